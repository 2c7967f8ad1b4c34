//! What holds of every problem, tried on seeded random ones.

mod explanations;
mod graphs;
mod loans;
mod places;
mod point_sets;
mod search;
mod values;

use std::collections::BTreeMap;

use region_infer::{Cause, MemberPolicy, RegionError, Solver, Verdict, solve};
use tests::generate;

#[test]
fn the_generators_reach_the_hard_cases() {
    let mut counts = BTreeMap::<&str, usize>::new();
    let plans = [generate::sample(generate::anything(), 1500), generate::sample(generate::with_members(), 1500)];
    for problem in plans.iter().flatten().map(generate::Plan::build) {
        let solution = solve(&problem);
        let searched = Solver::new().members(MemberPolicy::Search).solve(&problem).unwrap();
        let mut steps = problem.regions().flat_map(|region| solution.steps(region));
        let verdicts =
            || problem.members().flat_map(|(id, _)| solution.decision(id).verdicts()).map(|(_, verdict)| verdict);
        let is_variable = |region| !problem.kind(region).is_universal();
        let is_cycle = |scc| solution.sccs().regions(scc).len() > 1 && solution.sccs().regions(scc).all(is_variable);
        let cases = [
            ("a cycle of variables", solution.sccs().all().any(is_cycle)),
            ("an edge of the universe rule", steps.any(|step| step.cause == Cause::Universe)),
            ("a scattered value", problem.regions().any(|region| solution.value(region).points().count() > 30)),
            ("an end past the first word", problem.universals().any(|region| region.index() > 63)),
            ("no error", solution.errors().len() == 0),
            ("a universal error", solution.errors().any(|error| matches!(error, RegionError::Universal { .. }))),
            ("a placeholder error", solution.errors().any(|error| matches!(error, RegionError::Placeholder { .. }))),
            ("a member error", solution.errors().any(|error| matches!(error, RegionError::Member(_)))),
            ("a type-test error", solution.errors().any(|error| matches!(error, RegionError::TypeTest(_)))),
            ("a loan error", solution.errors().any(|error| matches!(error, RegionError::Loan { .. }))),
            ("a requirement", solution.requirements().len() > 0),
            ("an upper bound", verdicts().any(|verdict| matches!(verdict, Verdict::UpperBound(_)))),
            ("incomparable choices", verdicts().any(|verdict| matches!(verdict, Verdict::Incomparable(_)))),
            ("a solution that only the search finds", searched.errors().len() < solution.errors().len()),
        ];
        for (case, is_reached) in cases {
            *counts.entry(case).or_default() += usize::from(is_reached);
        }
    }
    assert!(counts.values().all(|&count| count >= 30), "{counts:#?}");
}
