#![doc = include_str!("../README.md")]

mod answers;
mod certify;
mod passes;
mod solver;
mod storage;

pub use answers::by_point::ByPoint;
pub use answers::decision::{Decision, MemberPolicy, SearchOutcome, Verdict};
pub use answers::explain::{Chain, Reason, Ruling, Weight};
pub use answers::outcome::{LoanRule, RegionError, Requirement, Warning};
pub use answers::requirements::Applied;
pub use answers::solution::Solution;
pub use answers::step::{Cause, Step};
pub use answers::value::Value;
pub use certify::{Claim, ClaimedValue, Flaw, certify, certify_with};
pub use region_graph as graph;
pub use region_ir as ir;
pub use solver::{Solver, solve};
pub use storage::budget::OverBudget;
