//! Adding a front end's short explanation to a compiler's diagnostic, without spoiling the compiler's own layout.

use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::finding::{Explanation, Fix};
use crate::source::Place;
use crate::text::wrapped;

/// A label that would end beyond this column goes below the source. That leaves room for the margin.
const LAST_COLUMN: usize = 106;

pub(crate) fn add_links(diagnostic: &mut Diagnostic, explanation: &Explanation) {
    let is_labelled = |end: &&Remark| diagnostic.tells(end);
    let mut ends = explanation.ends.iter().filter(is_labelled).cloned().collect::<Vec<_>>();
    let mut links: Vec<Remark> = Vec::new();
    for link in &explanation.links {
        links.push(fitted(diagnostic, &links, link.clone()));
    }
    // One label alone needs no number, and numbers that lead to nothing of ours say nothing.
    if links.is_empty() {
        return;
    }
    let cause = links.pop();
    let later_use = (ends.len() > 1).then(|| ends.remove(1));
    diagnostic.add_chain(ends.into_iter().chain(links).chain(later_use).chain(cause));
}

/// `link`, or the same below the source where it would cross another mark or be too wide.
fn fitted(diagnostic: &Diagnostic, earlier: &[Remark], link: Remark) -> Remark {
    let Some(place) = link.place.as_ref().filter(|_| !diagnostic.tells(&link)) else { return link };
    let mut others = diagnostic.remarks.iter().chain(earlier).filter_map(|other| other.place.as_ref());
    if others.any(|other| crosses(place, other)) {
        return Remark { text: format!("on line {}, {}", place.line, link.text), place: None, ..link };
    }
    if place.end_column as usize + link.text.chars().count() > LAST_COLUMN {
        return Remark { text: String::new(), footnote: Some(link.text.clone()), ..link };
    }
    link
}

/// Two marks on the same text can be drawn. One within another, or beside one that runs over several lines, cannot.
fn crosses(first: &Place, second: &Place) -> bool {
    if first.file != second.file || (first == second && first.line == first.end_line) {
        return false;
    }
    if first.line < first.end_line || second.line < second.end_line {
        return [first.line, first.end_line].iter().any(|line| [second.line, second.end_line].contains(line));
    }
    first.start() < second.end() && second.start() < first.end()
}

/// The notes, and then the fixes, ahead of the compiler's own suggestions unless one of those is the best.
pub(crate) fn add_notes_and_fixes(diagnostic: &mut Diagnostic, explanation: &Explanation) {
    for note in &explanation.notes {
        diagnostic.add(Level::Note, wrapped(note));
    }
    let help = |fix: &Fix| Diagnostic {
        patches: fix.patches.clone(),
        ..Diagnostic::new(Level::Help, wrapped(&fix.message()))
    };
    let is_advice = |child: &Diagnostic| child.level == Level::Help && child.has_snippet();
    let first_advice = diagnostic.children.iter().position(is_advice).filter(|_| !explanation.follows_the_compiler());
    let position = first_advice.unwrap_or(diagnostic.children.len());
    diagnostic
        .children
        .splice(position..position, explanation.fixes.iter().filter(|fix| !fix.is_the_compilers).map(help));
}
