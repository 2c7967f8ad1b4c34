//! A message with remarks on the source, before it is drawn on a terminal or a page.

use crate::source::Place;

/// How grave a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Something is wrong.
    Error,
    /// Something may be wrong or missing.
    Warning,
    /// Information.
    Note,
    /// What to do.
    Help,
}

/// What a [`Remark`] is about. Where a compiler's own label and a link of our chain have the same
/// role and place, the label gets the link's number and the link is not shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A borrow is taken.
    Borrow,
    /// A value is passed on, which needs a constraint.
    Step,
    /// A later use or drop keeps a borrow alive.
    Use,
    /// A lifetime of the signature is introduced.
    Lifetime,
    /// A bound demands something.
    Bound,
    /// Anything else. It is never taken to repeat another remark.
    Other,
}

/// Some words about a place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// The words. Backticks mark code.
    pub text: String,
    /// Without a place, it is shown below the source.
    pub place: Option<Place>,
    /// What it is about.
    pub role: Role,
    /// Whether the diagnostic points here.
    pub is_primary: bool,
    /// Its position in the chain of reasons.
    pub number: Option<usize>,
    /// Code to show in place of the source, if that is not at hand.
    pub code: Option<String>,
    /// More words than fit beside the source, to be shown below it.
    pub footnote: Option<String>,
}

impl Remark {
    /// A remark with the role [`Role::Other`].
    pub fn new(text: impl Into<String>, place: Option<Place>) -> Self {
        let text = text.into();
        Remark { text, place, role: Role::Other, is_primary: false, number: None, code: None, footnote: None }
    }

    /// Sets its role.
    #[must_use]
    pub fn role(self, role: Role) -> Self {
        Remark { role, ..self }
    }

    /// Sets whether the diagnostic points here.
    #[must_use]
    pub fn primary(self, is_primary: bool) -> Self {
        Remark { is_primary, ..self }
    }

    /// Its text, behind its number if it has one.
    pub fn numbered_text(&self) -> String {
        match self.number {
            Some(number) => format!("({number}) {}", self.text),
            None => self.text.clone(),
        }
    }

    /// Whether `other`, which is about the same text or a part of it, tells what this one does.
    fn is_told_by(&self, other: &Remark) -> bool {
        let (Some(place), Some(other_place)) = (&self.place, &other.place) else { return false };
        self.role != Role::Other && self.role == other.role && place.nests_with(other_place)
    }
}

/// A suggested change to the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    /// The text to replace; empty for an insertion.
    pub place: Place,
    /// What to put there.
    pub replacement: String,
}

/// A title, remarks on the source, and the notes and helps that follow.
///
/// ```
/// use region_report::{Diagnostic, Level};
///
/// let diagnostic = Diagnostic::new(Level::Error, "no such file").with(Level::Help, "check its name");
/// assert_eq!(diagnostic.render(|_| None, false), "error: no such file\n  |\n  = help: check its name\n");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How grave it is.
    pub level: Level,
    /// A code such as `E0502`.
    pub code: Option<String>,
    /// Its first line.
    pub title: String,
    /// What it marks in the source.
    pub remarks: Vec<Remark>,
    /// The changes that it suggests.
    pub patches: Vec<Patch>,
    /// The notes and helps that follow it.
    pub children: Vec<Diagnostic>,
}

impl Diagnostic {
    /// A title alone.
    pub fn new(level: Level, title: impl Into<String>) -> Self {
        let title = title.into();
        Diagnostic { level, code: None, title, remarks: Vec::new(), patches: Vec::new(), children: Vec::new() }
    }

    /// Adds a note or a help.
    #[must_use]
    pub fn with(mut self, level: Level, text: impl Into<String>) -> Self {
        self.add(level, text);
        self
    }

    /// Adds a note or a help below the main snippet, ahead of the children that have snippets of their own.
    pub(crate) fn add(&mut self, level: Level, text: impl Into<String>) {
        let position = self.children.iter().position(Diagnostic::has_snippet).unwrap_or(self.children.len());
        self.children.insert(position, Diagnostic::new(level, text));
    }

    pub(crate) fn has_snippet(&self) -> bool {
        !self.remarks.is_empty() || !self.patches.is_empty()
    }

    /// Where it points: at its primary remark, or else at the last one that has a place.
    pub fn place(&self) -> Option<&Place> {
        let placed = || self.remarks.iter().filter(|remark| remark.place.is_some());
        placed().find(|remark| remark.is_primary).or_else(|| placed().next_back())?.place.as_ref()
    }

    /// Adds the links of a chain, numbered on from the last, and returns their numbers. Nothing is
    /// said twice: a link of an earlier chain keeps its number, and a label that tells what a link
    /// tells is numbered in its place.
    pub(crate) fn add_chain(&mut self, links: impl IntoIterator<Item = Remark>) -> Vec<usize> {
        let earlier = self.remarks.len();
        let mut last_number = self.all_remarks().filter_map(|remark| remark.number).max().unwrap_or(0);
        let mut numbers = Vec::new();
        for link in links {
            let is_repeat = |remark: &&Remark| remark.text == link.text && remark.place == link.place;
            if let Some(number) = self.remarks[..earlier].iter().find(is_repeat).and_then(|remark| remark.number) {
                numbers.push(number);
                continue;
            }
            // One expression can take several steps, which its reader sees as one.
            let was_just_told = |remark: &Remark| {
                remark.number == Some(last_number) && remark.place == link.place && link.is_told_by(remark)
            };
            if link.footnote.is_none() && self.all_remarks().any(was_just_told) {
                continue;
            }
            last_number += 1;
            numbers.push(last_number);
            match self.label_that_tells(&link) {
                Some(label) => {
                    if label.text.is_empty() {
                        label.text = link.text;
                    }
                    label.number = Some(last_number);
                    label.footnote = link.footnote;
                }
                None => self.remarks.push(Remark { number: Some(last_number), ..link }),
            }
        }
        numbers
    }

    /// Whether one of its labels says what `link` does.
    pub(crate) fn tells(&self, link: &Remark) -> bool {
        self.all_remarks().any(|label| link.is_told_by(label))
    }

    fn all_remarks(&self) -> impl Iterator<Item = &Remark> {
        self.remarks.iter().chain(self.children.iter().flat_map(|child| &child.remarks))
    }

    /// A remark without a number that tells what `link` does; best one at exactly its place.
    fn label_that_tells(&mut self, link: &Remark) -> Option<&mut Remark> {
        let labels = self.remarks.iter_mut().chain(self.children.iter_mut().flat_map(|child| &mut child.remarks));
        labels
            .filter(|label| label.number.is_none() && link.is_told_by(label))
            .min_by_key(|label| label.place != link.place)
    }
}
