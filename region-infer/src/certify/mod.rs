//! An independent checker of solutions.
//!
//! It sees only a problem and a claim, and uses none of the solver's code: no SCCs, no shared sets.
//! It applies the rules as they are written, with plain searches and a worklist, and so is slower.

mod claim;
mod fixpoint;
mod flow;
mod members;
mod rules;

use region_ir::{Outlives, Problem, Region};

pub use claim::{Claim, ClaimedValue, Flaw};

use crate::solution::decision::MemberPolicy;
use fixpoint::Graph;
use flow::FlowCheck;

/// Confirms that every constraint holds of `claim`, that no value holds an element without a
/// reason, and that its errors and requirements are the right ones.
///
/// Any choices that settle all member constraints are accepted. A claim with a member error must
/// have the choices of rustc's rule. [`certify_with`] can demand them of every claim.
///
/// # Errors
/// The first flaw found.
pub fn certify(problem: &Problem, claim: &Claim) -> Result<(), Flaw> {
    certify_with(problem, claim, MemberPolicy::Search)
}

/// Like [`certify`], and also confirms that the member choices are ones that `policy` can make.
///
/// Under [`MemberPolicy::Rustc`] each must be the least choice within its bounds. That takes a search
/// of the graph for each member constraint.
///
/// # Errors
/// The first flaw found.
pub fn certify_with(problem: &Problem, claim: &Claim, policy: MemberPolicy) -> Result<(), Flaw> {
    if claim.values.len() != problem.region_count() || claim.choices.len() != problem.members().len() {
        return Err(Flaw::WrongShape);
    }
    let (starts, known) = (fixpoint::starts(problem), rules::Known::new(problem));
    let mut derived = members::check(problem, &starts, &known, &claim.choices, policy)?;
    let edges: Vec<Outlives> = problem.outlives().chain(derived.iter().copied()).collect();

    let claimed = |region: Region| &claim.values[region.index()];
    if let Some(&edge) = edges.iter().find(|edge| claimed(edge.shorter).beyond(claimed(edge.longer)).is_some()) {
        return Err(Flaw::Violated(edge));
    }
    let mut graph = Graph::new(problem, &edges);
    for (region, least) in problem.regions().zip(&graph.solve(problem, &starts)) {
        if let Some(element) = least.beyond(claimed(region)) {
            return Err(Flaw::Missing(region, element));
        }
        if let Some(element) = claimed(region).beyond(least) {
            return Err(Flaw::Unfounded(region, element));
        }
    }

    derived.extend(graph.universe_edges);
    let mut flow_errors = Vec::new();
    if let Some(flow) = FlowCheck::new(problem) {
        flow_errors = flow.loan_errors(claim, &starts, &derived);
        if claim.checks_moves {
            flow_errors.extend(flow.move_errors());
        }
    }
    rules::check(problem, &known, claim, flow_errors)
}
