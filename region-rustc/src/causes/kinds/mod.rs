//! The kinds of cause, one to a file: what it is made of, how it is found, and what is said of it.

mod argument;
mod caller_chosen;
mod capture;
mod cursor;
mod guard;
mod hidden;
mod holder;
mod invariance;
mod missing_bound;
mod next_round;
mod not_general;
mod one_for_two;
mod reborrow;
mod returns_local;
mod self_for_type;
mod static_demand;
mod temporary;
mod tied_result;
mod unrelated;
mod whole_borrow;

pub(crate) use argument::Argument;
pub(crate) use caller_chosen::CallerChosen;
pub(crate) use capture::Capture;
pub(crate) use cursor::Cursor;
pub(crate) use guard::Guard;
pub(crate) use hidden::Hidden;
pub(crate) use holder::Holder;
pub(crate) use invariance::Invariance;
pub(crate) use missing_bound::MissingBound;
pub(crate) use next_round::NextRound;
pub(crate) use not_general::NotGeneral;
pub(crate) use one_for_two::OneForTwo;
pub(crate) use reborrow::Reborrow;
pub(crate) use returns_local::ReturnsLocal;
pub(crate) use self_for_type::SelfForType;
pub(crate) use static_demand::{Declarer, StaticDemand};
pub(crate) use temporary::Temporary;
pub(crate) use tied_result::{Tie, TiedResult};
pub(crate) use unrelated::Unrelated;
pub(crate) use whole_borrow::WholeBorrow;

use super::{Case, Words, steps};

macro_rules! causes {
    ($($kind:ident = $name:literal,)*) => {
        #[derive(Clone, Debug)]
        pub(crate) enum Cause {
            $($kind($kind),)*
        }

        impl Cause {
            pub(crate) fn words(&self) -> Words {
                match self {
                    $(Cause::$kind(cause) => cause.words(),)*
                }
            }

            /// What JSON and the manual call its kind.
            pub(crate) fn name(&self) -> &'static str {
                match self {
                    $(Cause::$kind(_) => $name,)*
                }
            }
        }
    };
}

causes! {
    Argument = "argument",
    CallerChosen = "caller-chosen",
    Capture = "capture",
    Cursor = "cursor",
    Guard = "guard",
    Hidden = "impl-trait",
    Holder = "holder",
    Invariance = "invariance",
    MissingBound = "missing-bound",
    NextRound = "next-round",
    NotGeneral = "not-general",
    OneForTwo = "one-for-two",
    Reborrow = "reborrow",
    ReturnsLocal = "returns-local",
    SelfForType = "self-for-type",
    StaticDemand = "static",
    Temporary = "temporary",
    TiedResult = "tied-result",
    Unrelated = "unrelated",
    WholeBorrow = "whole-borrow",
}

impl Cause {
    /// Its words, after the steps by which the borrow gets there if a reader would not see those.
    pub(crate) fn words_in(&self, case: &Case<'_>) -> Words {
        let mut words = self.words();
        let step = match self {
            Cause::Holder(_) if words.remarks.len() == 1 => steps::unseen(case).or_else(|| steps::keeping_call(case)),
            Cause::ReturnsLocal(_) | Cause::StaticDemand(_) => steps::unseen(case),
            _ => None,
        };
        words.remarks.splice(..0, step);
        if let (Cause::StaticDemand(_), Some(missing)) = (self, MissingBound::find(case.body, case.rustc)) {
            words.remarks.splice(..0, missing.words().remarks.pop());
        }
        if words.remarks.is_empty() && words.note.is_none() {
            words.remarks = steps::few(case);
        }
        words
    }

    /// Whether it is a mistake whatever the signature of the function with the error says.
    pub(crate) fn is_wrong_in_itself(&self) -> bool {
        matches!(self, Cause::SelfForType(_) | Cause::OneForTwo(_) | Cause::Reborrow(_))
    }

    /// All that hold of a case. Each is true, and the first is the one to tell.
    pub(crate) fn all(case: &Case<'_>) -> Vec<Cause> {
        let (with_a_choice, plain): (Vec<_>, Vec<_>) =
            tied_result::find(case).into_iter().partition(TiedResult::could_differ);
        let mut causes = Vec::new();
        // Signatures that ask for more than a body can need. They break code far from where they stand.
        causes.extend(self_for_type::find(case).map(Cause::SelfForType));
        causes.extend(one_for_two::find(case).map(Cause::OneForTwo));
        causes.extend(not_general::find(case).map(Cause::NotGeneral));
        // Where both hold, the missing bound is told as a step towards the `'static`.
        let missing_bound = || MissingBound::find(case.body, case.rustc).map(Cause::MissingBound);
        causes.extend(static_demand::find(case).map(Cause::StaticDemand).or_else(missing_bound));
        causes.extend(caller_chosen::find(case).map(Cause::CallerChosen));
        // Shapes of code in which the two sides of the conflict do not really meet.
        causes.extend(reborrow::find(case).map(Cause::Reborrow));
        causes.extend(guard::find(case).map(Cause::Guard));
        causes.extend(whole_borrow::find(case).map(Cause::WholeBorrow));
        causes.extend(argument::find(case).map(Cause::Argument));
        // A callee that had another lifetime to give. rustc shows the body's own signature, but never this one.
        causes.extend(with_a_choice.into_iter().map(Cause::TiedResult));
        // What makes the borrow last, from the most particular.
        causes.extend(hidden::find(case).map(Cause::Hidden));
        causes.extend(capture::find(case).map(Cause::Capture));
        causes.extend(cursor::find(case).map(Cause::Cursor));
        causes.extend(returns_local::find(case).map(Cause::ReturnsLocal));
        causes.extend(temporary::find(case).map(Cause::Temporary));
        causes.extend(invariance::find(case).map(Cause::Invariance));
        causes.extend(unrelated::find(case).map(Cause::Unrelated));
        causes.extend(plain.into_iter().map(Cause::TiedResult));
        causes.extend(holder::find(case).map(Cause::Holder));
        causes.extend(next_round::find(case).map(Cause::NextRound));
        causes
    }
}
