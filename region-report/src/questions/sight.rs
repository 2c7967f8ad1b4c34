//! What there is to say of the thing that someone points at in the source.

use region_infer::{Chain, Reason};
use region_ir::{Element, Loan, PointSet, Position, Region};

use super::borrows;
use super::lookup;
use super::stretches;
use super::stretches::stretches;
use super::variable;
use crate::diagnostic::Remark;
use crate::front_end::{Item, SourceVariable};
use crate::report::Report;
use crate::source::Place;
use crate::text::conjoined;
use crate::wording::loans;
use crate::wording::names;

/// More borrows of one variable are only counted.
const MOST_BORROWS: usize = 6;

/// A variable, a named lifetime or a borrow, and how long it borrows or is borrowed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sight {
    /// What is pointed at.
    pub place: Place,
    /// What the stretches are of, such as ``the borrow of `x` ``.
    pub subject: String,
    /// A few sentences, of which the first is the heading. Backticks mark code.
    pub sentences: Vec<String>,
    /// The source over which the borrows are alive.
    pub stretches: Vec<Place>,
    /// The uses that keep them alive for so long.
    pub reasons: Vec<Remark>,
}

pub(crate) fn sight(report: &Report<'_>, file: &str, position: Position) -> Option<Sight> {
    let source = report.front_end.file(file)?;
    let (text, offset) = (source.text(), source.offset(position)?);
    let is_in_a_word = |next: char| next.is_alphanumeric() || next == '_';
    let offset = offset + usize::from(text[offset..].starts_with('\''));
    let mut start = text[..offset].trim_end_matches(is_in_a_word).len();
    let end = text.len() - text[offset..].trim_start_matches(is_in_a_word).len();
    start -= usize::from(text[..start].ends_with('\''));
    let (word, place) = (&text[start..end], source.place(start..end));

    let is_a_member = text[..start].ends_with('.') && !text[..start].ends_with("..");
    let by_word = match word {
        "" => None,
        _ if is_a_member => None,
        _ if word.starts_with('\'') => of_lifetime(report, word, place),
        _ => variable_at(report, word, &place).map(|variable| of_variable(report, &variable, place)),
    };
    // In `&list[0]`, what is borrowed may be `list` alone.
    let operand = text[start..].trim_start_matches('&').trim_start_matches("mut ").trim_start_matches('*');
    let operand = source.place(text.len() - operand.len()..text.len()).start();
    by_word.or_else(|| borrow_at(report, file, position)).or_else(|| borrow_at(report, file, operand))
}

fn borrow_at(report: &Report<'_>, file: &str, position: Position) -> Option<Sight> {
    let is_around = |it: &Place| it.file == file && it.start() <= position && position < it.end();
    let borrows =
        loans::loans(report).filter_map(|loan| Some((loans::borrow(report, loan).place.filter(is_around)?, loan)));
    let (place, loan) = borrows.min_by_key(|(it, _)| (std::cmp::Reverse(it.start()), it.end()))?;
    Some(of_borrow(report, loan, place))
}

fn variable_at(report: &Report<'_>, name: &str, word: &Place) -> Option<SourceVariable> {
    let variables = lookup::variables_called(report, name);
    let declares_it = |variable: &&SourceVariable| variable.place.as_ref().is_some_and(|place| place.contains(word));
    let by_use = || {
        let declared = report.front_end.variable_at(name, word)?;
        variables.iter().find(|variable| variable.place.as_ref() == Some(&declared))
    };
    variables.iter().find(declares_it).or_else(by_use).cloned()
}

fn of_variable(report: &Report<'_>, variable: &SourceVariable, place: Place) -> Sight {
    let name = &variable.name;
    if variable.regions.is_empty() {
        let heading = format!("`{name}` {}", variable::how_borrowed(report, variable));
        let mut sight = Sight::new(place, format!("the borrows of `{name}`"), heading);
        add_borrows(report, &mut sight, &variable.loans);
        return sight;
    }
    let (borrowed, loans) = variable::what_is_borrowed(report, variable);
    let mut sight = Sight::new(place, format!("the borrow in `{name}`"), format!("`{name}` borrows {borrowed}"));
    for &loan in loans.iter().take(MOST_BORROWS) {
        sight.say(on_its_line(&loans::borrow(report, loan)));
    }
    add_duration(report, &mut sight, &variable.regions);
    sight
}

fn of_lifetime(report: &Report<'_>, name: &str, place: Place) -> Option<Sight> {
    report.front_end.place(Item::Body).filter(|body| body.contains(&place))?;
    let region = report.problem.universals().find(|&region| report.problem.label(region) == Some(name))?;
    let origin = if region == Region::STATIC { "lasts as long as the program" } else { "is chosen by the caller" };
    let mut sight = Sight::new(place, format!("`{name}`"), format!("`{name}` {origin}, and outlasts the body"));
    let mut borrowed: Vec<String> = Vec::new();
    for loan in loans::loans(report) {
        if report.solution.contains(loans::loan_facts(report, loan).region, Element::End(region)) {
            borrowed.extend(loans::borrowed(report, loan).filter(|name| !borrowed.contains(name)));
        }
    }
    if !borrowed.is_empty() {
        sight.say(format!("the body borrows {} for all of it", conjoined(&borrowed)));
    }
    sight.stretches = stretches(report, &report.solution.value(region).runs().collect());
    Some(sight)
}

fn of_borrow(report: &Report<'_>, loan: Loan, place: Place) -> Sight {
    let mut sight = Sight::new(place, loans::loan_name(report, loan), loans::borrow(report, loan).text);
    sight.stretches = stretches::loan_stretches(report, loan);
    if let Some(lines) = lines(&sight.stretches) {
        sight.say(format!("the borrow is alive {lines}"));
    }
    if let Some(live) = borrows::loan_at_its_end(report, loan) {
        add_reason(report, &mut sight, &live.chain);
    }
    sight
}

/// The borrows of a variable that owns its value.
fn add_borrows(report: &Report<'_>, sight: &mut Sight, loans: &[Loan]) {
    for &loan in loans.iter().take(MOST_BORROWS) {
        let (Some(borrowed), Some(lines)) =
            (loans::borrowed(report, loan), lines(&stretches::loan_stretches(report, loan)))
        else {
            continue;
        };
        sight.say(format!(
            "{}, so {borrowed} cannot be assigned to or moved {lines}",
            on_its_line(&loans::borrow(report, loan))
        ));
        let reason = borrows::loan_at_its_end(report, loan).and_then(|live| borrows::later_use(report, &live.chain));
        sight.reasons.extend(reason.filter(|reason| !sight.reasons.contains(reason)));
    }
    if loans.len() > MOST_BORROWS {
        sight.say(format!("and {} more", loans.len() - MOST_BORROWS));
    }
    let scopes: Vec<PointSet> = loans.iter().map(|&loan| report.solution.loan_scope(loan)).collect();
    sight.stretches = stretches(report, &scopes.iter().flat_map(|scope| scope.runs()).collect());
}

fn add_duration(report: &Report<'_>, sight: &mut Sight, regions: &[Region]) {
    let (duration, reason) = variable::duration(report, regions);
    sight.say(duration);
    if let Some(reason) = reason {
        sight.say(on_its_line(&reason));
        sight.reasons.push(reason);
    }
    let alive: PointSet = regions.iter().flat_map(|&region| report.solution.value(region).runs()).collect();
    sight.stretches = stretches(report, &alive);
    // In `let x = f(&y);` the variable comes alive after its value, and is written before it.
    sight.stretches.dedup_by(|next, kept| {
        let is_on_one_line = next.file == kept.file && next.line == kept.end_line;
        if is_on_one_line {
            (kept.end_line, kept.end_column) = (next.end_line, next.end_column);
        }
        is_on_one_line
    });
}

fn add_reason(report: &Report<'_>, sight: &mut Sight, chain: &Chain) {
    if let Some(reason) = borrows::later_use(report, chain) {
        sight.say(on_its_line(&reason));
        sight.reasons.push(reason);
    } else if chain.reason == Reason::Universal {
        sight.say(format!("it lasts for all of {}, which outlasts the body", names::region(report, chain.to)));
    }
}

/// A remark, for a reader who is not shown its place.
fn on_its_line(remark: &Remark) -> String {
    match &remark.place {
        Some(place) => remark.text.replacen(" here", &format!(" on line {}", place.line), 1),
        None => remark.text.clone(),
    }
}

/// "on lines 3 to 5 and 8".
fn lines(stretches: &[Place]) -> Option<String> {
    let mut runs: Vec<(u32, u32)> = Vec::new();
    for place in stretches {
        match runs.last_mut() {
            Some((_, last)) if place.line <= *last + 1 => *last = place.end_line,
            _ => runs.push((place.line, place.end_line)),
        }
    }
    let written =
        |&(first, last): &(u32, u32)| if first == last { first.to_string() } else { format!("{first} to {last}") };
    let word = if runs.first()?.0 == runs.last()?.1 { "line" } else { "lines" };
    Some(format!("on {word} {}", conjoined(&Vec::from_iter(runs.iter().map(written)))))
}

impl Sight {
    fn new(place: Place, subject: String, heading: String) -> Self {
        Sight { place, subject, sentences: vec![heading], stretches: Vec::new(), reasons: Vec::new() }
    }

    fn say(&mut self, sentence: String) {
        if !self.sentences.contains(&sentence) {
            self.sentences.push(sentence);
        }
    }
}
