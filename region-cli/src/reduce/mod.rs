//! Shrinking a body while something stays true of it, until no single statement can go.
//!
//! It starts from the constraints that the explanation cites, and then removes ever smaller chunks.
//! A plain path is tried as one piece, so a chain of 20,000 links costs a few solves, not 20,000.

mod atoms;
mod rebuild;

use region_infer::{Cause, RegionError, Solution, Solver};
use region_ir::{BuildError, Element, Problem, Region};
use rustc_hash::FxHashSet;

use atoms::Atom;
use rebuild::Part;

#[derive(Clone, Copy)]
pub enum Goal {
    Fails(RegionError),
    Holds(Region, Element),
}

pub fn reduce(solution: &Solution<'_>, goal: Goal, solver: &Solver) -> Result<Problem, BuildError> {
    let (problem, mut solver) = (solution.problem(), solver.clone());
    let mut holds = |atoms: &[Atom]| Part::new(problem, atoms, goal).is_ok_and(|it| it.meets_goal(&mut solver));
    let mut kept = atoms::all(problem);

    let cited: FxHashSet<Cause> = match goal {
        Goal::Fails(error) => solution.cited_by_error(error).collect(),
        Goal::Holds(region, element) => {
            solution.explain(region, element).iter().flat_map(|it| solution.cited_by_chain(it)).collect()
        }
    };
    let is_cited = |atom: &Atom| !matches!(*atom, Atom::Outlives(id) if !cited.contains(&Cause::Outlives(id)));
    let start: Vec<Atom> = kept.iter().copied().filter(is_cited).collect();
    if holds(&start) {
        kept = start;
    }
    // Links go last: until the rest is gone, few of them form plain paths.
    let others = kept.iter().filter(|it| !it.is_link()).map(|&it| vec![it]).collect();
    remove_chunks(&mut kept, others, &mut holds);
    // A removal can make an earlier one possible, as members and `known` are not monotone.
    loop {
        let (before, pieces) = (kept.len(), atoms::pieces(problem, &kept, goal));
        remove_chunks(&mut kept, pieces, &mut holds);
        if kept.len() == before {
            return Ok(Part::new(problem, &kept, goal)?.problem);
        }
    }
}

/// Tries without all `pieces`, and where that fails without each half, down to each piece.
fn remove_chunks(kept: &mut Vec<Atom>, pieces: Vec<Vec<Atom>>, holds: &mut impl FnMut(&[Atom]) -> bool) {
    let mut chunks = vec![&pieces[..]];
    while let Some(chunk) = chunks.pop() {
        let doomed: FxHashSet<&Atom> = chunk.iter().flatten().collect();
        let rest: Vec<Atom> = kept.iter().copied().filter(|it| !doomed.contains(it)).collect();
        if holds(&rest) {
            *kept = rest;
        } else if chunk.len() > 1 {
            let (first, second) = chunk.split_at(chunk.len() / 2);
            chunks.extend([first, second]);
        }
    }
}
