#![doc = include_str!("../README.md")]

mod answers;
mod certify;
mod findings;
mod groundwork;
mod passes;
mod solution;
mod solver;
mod storage;

pub use answers::by_point::ByPoint;
pub use answers::explain::{Chain, Reason, Ruling, Weight};
pub use answers::requirements::Applied;
pub use certify::{Claim, ClaimedValue, Flaw, certify, certify_with};
pub use findings::outcome::{LoanRule, RegionError, Requirement, Warning};
pub use findings::step::{Cause, Step};
pub use region_graph as graph;
pub use region_ir as ir;
pub use solution::Solution;
pub use solution::decision::{Decision, MemberPolicy, SearchOutcome, Verdict};
pub use solution::value::Value;
pub use solver::{Solver, solve};
pub use storage::budget::OverBudget;
