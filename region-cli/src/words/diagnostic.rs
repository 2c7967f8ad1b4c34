//! A message with remarks on the source, before it is drawn on a terminal or a page.

use crate::source::Place;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    Error,
    Note,
}

#[derive(Clone, Default)]
pub struct Remark {
    pub text: String,
    pub place: Option<Place>,
    /// The MIR or the constraint, to show where the source cannot be.
    pub code: Option<String>,
    pub is_primary: bool,
    /// Its position in the chain of reasons.
    pub number: Option<usize>,
}

impl Remark {
    pub fn new(text: impl Into<String>, place: Option<Place>) -> Self {
        Remark { text: text.into(), place, ..Remark::default() }
    }

    #[must_use]
    pub fn primary(self, is_primary: bool) -> Self {
        Remark { is_primary, ..self }
    }
}

#[derive(Default)]
pub struct Diagnostic {
    pub level: Level,
    pub code: Option<String>,
    pub title: String,
    pub remarks: Vec<Remark>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

impl Diagnostic {
    pub fn new(level: Level, title: impl Into<String>) -> Self {
        Diagnostic { level, title: title.into(), ..Diagnostic::default() }
    }

    /// Adds the links of a chain, numbered on from the last, and returns their numbers. A link that
    /// an earlier chain has keeps its number.
    pub fn chain(&mut self, links: impl IntoIterator<Item = Remark>) -> Vec<usize> {
        let earlier = self.remarks.len();
        let mut last = self.remarks.iter().filter_map(|it| it.number).max().unwrap_or(0);
        let number = |link: Remark| {
            let same = self.remarks[..earlier].iter().find(|it| it.text == link.text && it.place == link.place);
            same.and_then(|it| it.number).unwrap_or_else(|| {
                last += 1;
                self.remarks.push(Remark { number: Some(last), ..link });
                last
            })
        };
        links.into_iter().map(number).collect()
    }

    /// Where it points.
    pub fn place(&self) -> Option<&Place> {
        let placed = || self.remarks.iter().filter(|it| it.place.is_some());
        placed().find(|it| it.is_primary).or_else(|| placed().next_back())?.place.as_ref()
    }
}
