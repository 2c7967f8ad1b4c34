//! What every fuzz target does with a problem that its reader has accepted.

use region_infer::{Claim, MemberPolicy, Solver, certify};
use region_ir::Problem;
use region_ir::formats::notation;

/// Solves it under both policies, has the checker confirm that, explains it, and reads its notation back.
pub fn exercise(problem: &Problem) {
    // The checker is slow on purpose, and a few bytes can stand for millions of points.
    if problem.points().count() > 2000 {
        return;
    }
    let again = notation::read(&notation::write(problem)).expect("written notation reads back");
    for policy in [MemberPolicy::Rustc, MemberPolicy::Search] {
        let mut solver = Solver::new().members(policy).search_limit(100_000);
        let (solution, reread) = (solver.solve(problem).unwrap(), solver.solve(again[0].problem()).unwrap());
        assert_eq!(certify(problem, &Claim::from(&solution)), Ok(()));
        assert_eq!(solution.errors().len(), reread.errors().len());
        solution.errors().take(8).for_each(|it| drop(solution.cited_by_error(it)));
        for region in problem.regions().take(16) {
            assert!(solution.value(region).elements().take(4).all(|it| solution.explain(region, it).is_some()));
        }
    }
}
