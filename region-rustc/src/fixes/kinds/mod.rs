//! The edits that each kind of cause suggests.

mod bounds;
mod copy;
mod drop_static;
mod expression;
mod name_lifetime;
mod own_capture;
mod own_result;
mod read_first;
mod split_lifetime;
mod statement;

pub(crate) use bounds::outlives;

use super::Candidate;
use crate::causes::{Case, Cause};

/// Those for the first cause come first, except that an edit of lifetimes goes before any of code, and one that
/// copies comes last.
pub(crate) fn candidates(case: &Case<'_>, causes: &[Cause]) -> Vec<Candidate> {
    let items = case.body.items;
    let mut all: Vec<Candidate> = Vec::new();
    let mut add = |cause: usize, found: Vec<Candidate>| {
        for candidate in found {
            if !candidate.patches.is_empty() && !all.iter().any(|earlier| earlier.patches == candidate.patches) {
                all.push(Candidate { cause, ..candidate });
            }
        }
    };
    for (index, cause) in causes.iter().enumerate() {
        let found = match cause {
            Cause::SelfForType(cause) => split_lifetime::of_self(items, cause),
            Cause::OneForTwo(cause) => split_lifetime::of_parameter(items, cause),
            Cause::TiedResult(cause) => name_lifetime::of_callee(items, cause),
            Cause::Unrelated(cause) => name_lifetime::of_own_signature(case, cause),
            Cause::StaticDemand(cause) => drop_static::edits(case, cause),
            Cause::CallerChosen(cause) => Vec::from_iter(bounds::for_every_lifetime(cause)),
            Cause::Hidden(cause) => bounds::capture(items, cause),
            Cause::MissingBound(_) => bounds::outlives(case.body, case.rustc),
            Cause::NotGeneral(cause) => Vec::from_iter(bounds::parameter_type(cause)),
            Cause::Capture(cause) => {
                expression::add_move(case, cause).into_iter().chain(own_capture::edits(case, cause)).collect()
            }
            Cause::Reborrow(cause) => expression::take(case, cause),
            Cause::WholeBorrow(cause) => {
                expression::use_field(case, cause).into_iter().chain(read_first::of_other_fields(case, cause)).collect()
            }
            Cause::Temporary(cause) => {
                [statement::bind_temporary(case, cause), statement::declare_temporary_outside(case, cause)]
                    .into_iter()
                    .flatten()
                    .collect()
            }
            Cause::Argument(cause) => Vec::from_iter(statement::hoist_argument(case, cause)),
            Cause::Guard(cause) => Vec::from_iter(statement::reborrow_guard(case, cause)),
            Cause::Holder(cause) => {
                let edits = statement::declare_in_loop(case, cause).into_iter().chain(copy::assigned(case, cause));
                edits.chain(copy::stored(case, cause)).collect()
            }
            Cause::ReturnsLocal(cause) => own_result::edits(case, cause),
            Cause::Cursor(_) | Cause::Invariance(_) | Cause::NextRound(_) => Vec::new(),
        };
        add(index, found);
    }
    // These follow from the shape of the error, whatever its cause.
    let general = [
        bounds::outlives(case.body, case.rustc),
        name_lifetime::of_static_parameter(case),
        Vec::from_iter(statement::declare_earlier(case)),
        Vec::from_iter(statement::hoist_last_use(case)),
        read_first::of_next_statement(case),
        Vec::from_iter(statement::move_after_use(case)),
        copy::held(case),
        Vec::from_iter(copy::borrowed(case)),
        Vec::from_iter(copy::moved(case)),
        copy::closure_result(case),
    ];
    add(causes.len(), general.concat());
    all.sort_by_key(|candidate| candidate.effect);
    all
}
