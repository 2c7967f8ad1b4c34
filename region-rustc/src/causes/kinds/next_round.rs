//! The later use stands above the conflict, or the borrow below it. Only a loop puts them in that order.

use crate::causes::{Case, Words, places};

#[derive(Clone, Debug)]
pub(crate) struct NextRound {
    line: u32,
    /// Whether it is the borrow that comes from another round, and not the use.
    is_earlier_borrow: bool,
}

pub(super) fn find(case: &Case<'_>) -> Option<NextRound> {
    let (sides, code) = (case.sides.as_ref()?, case.body.code());
    // Within one statement, code does not run in the order in which it is written.
    let conflict = &code.statements_around(&sides.accessed_at).next()?.place;
    let is_earlier_borrow = sides.borrowed_at.start() >= conflict.end();
    let other = if is_earlier_borrow {
        sides.borrowed_at.clone()
    } else {
        places::place_of(case.body, case.later_use()?.1).filter(|used| used.end() <= conflict.start())?
    };
    let around =
        code.loops_around(conflict).find(|around| around.body.contains(&other) && around.body.contains(conflict))?;
    Some(NextRound { line: around.keyword.line, is_earlier_borrow })
}

impl NextRound {
    pub(crate) fn words(&self) -> Words {
        let what = if self.is_earlier_borrow {
            "the borrow is from the previous round"
        } else {
            "the later use is in the next round"
        };
        Words::default().noting(format!("{what} of the loop on line {}", self.line))
    }
}
