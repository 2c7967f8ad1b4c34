//! From a built problem to every value and the checks, on one thread.

use std::hint::black_box;

use region_infer::Solver;
use region_ir::Problem;
use tests::peers::bitsets::{Bitsets, Effort, derived_edges};
use tests::peers::polonius::{Algorithm, Facts};
use tests::{corpus, peers, rustc, shapes};

use crate::clock::{Clock, shown};

/// About 99 in 100 real bodies have no more regions than this.
const TYPICAL: usize = 200;
const LARGEST: usize = 10;

/// Its name is what callgrind is told to count.
#[inline(never)]
pub fn solve_each(solver: &mut Solver, problems: &[Problem]) {
    for problem in problems {
        let solution = black_box(solver.solve(problem).unwrap());
        solver.recycle(solution);
    }
}

/// Our seconds, and words for how they stand to those of the peers and of the floor.
fn race(clock: &mut Clock, group: &str, problems: &[Problem]) -> (f64, String) {
    let (mut solver, mut words, mut derived) = (Solver::new(), Vec::new(), Vec::new());
    let mut peers = [Effort::Plain, Effort::Tuned].map(|effort| (effort, Bitsets::new(effort)));
    for problem in problems {
        let solution = solver.solve(problem).unwrap();
        derived.push(derived_edges(&solution));
        for (_, peer) in &mut peers {
            peer.solve(problem, &derived[derived.len() - 1]);
            assert!(peer.agrees_with(&solution), "the peer differs on {}", problem.name());
        }
    }
    let ours = clock.time(group, "regions", || solve_each(&mut solver, problems));
    let [plain, tuned] = peers.map(|(effort, mut peer)| {
        let work =
            || problems.iter().zip(&derived).for_each(|(problem, edges)| black_box(&mut peer).solve(problem, edges));
        clock.time(group, &format!("petgraph {effort:?}"), work) / ours
    });
    let floor = clock.time(group, "floor", || problems.iter().for_each(|it| peers::floor(it, black_box(&mut words))));
    let ratios =
        format!("{plain:.1}x faster than plain petgraph, {tuned:.1}x than tuned, {:.1}x the floor", ours / floor);
    (ours, format!("{}, {ratios}", shown(ours)))
}

pub fn real_bodies(clock: &mut Clock) {
    if !clock.wants("real") {
        return;
    }
    let all: Vec<Problem> = corpus::CRATES.into_iter().flat_map(corpus::problems).collect();
    let mut sizes: Vec<usize> = all.iter().map(Problem::region_count).collect();
    sizes.sort_unstable();
    let large = sizes[sizes.len() - LARGEST];
    for (group, sizes) in
        [("real/all", 0..usize::MAX), ("real/typical", 0..TYPICAL + 1), ("real/largest", large..usize::MAX)]
    {
        if clock.wants(group) {
            let problems: Vec<Problem> = all.iter().filter(|it| sizes.contains(&it.region_count())).cloned().collect();
            let regions: usize = problems.iter().map(Problem::region_count).sum();
            let (_, words) = race(clock, group, &problems);
            clock.row(group, format!("{} bodies, {regions} regions: {words}", problems.len()));
        }
    }
}

pub fn shapes(clock: &mut Clock) {
    for shape in shapes::ALL {
        let group = format!("shapes/{}", shape.name);
        if clock.wants(&group) {
            let [small, large] =
                [shape.size / 10, shape.size].map(|it| race(clock, &format!("{group}/{it}"), &[(shape.build)(it)]));
            clock.row(&group, format!("{}: {}", shape.size / 10, small.1));
            clock.row(&group, format!("{}: {}; {:.1}x the time of a tenth", shape.size, large.1, large.0 / small.0));
        }
    }
}

/// Liveness, values and loans, from facts that are already in memory.
pub fn loans(clock: &mut Clock) {
    let group = "loans/serde_json";
    if !clock.wants(group) {
        return;
    }
    let directories = tests::files(corpus::facts("serde_json"), "");
    let problems: Vec<Problem> = directories.iter().map(|it| rustc::read_facts(it)).collect();
    let facts: Vec<Facts> = directories.iter().map(|it| Facts::read(it)).collect();
    let mut solver = Solver::new();
    let ours = clock.time(group, "regions", || solve_each(&mut solver, &problems));
    let [insensitive, optimised] = [Algorithm::LocationInsensitive, Algorithm::DatafrogOpt].map(|algorithm| {
        let work = || facts.iter().for_each(|it| drop(black_box(it.loan_errors(algorithm))));
        clock.time(group, &format!("{algorithm:?}"), work) / ours
    });
    let ratios = format!("{insensitive:.0}x faster than LocationInsensitive, {optimised:.0}x than DatafrogOpt");
    clock.row(group, format!("{} bodies: {}, {ratios}", problems.len(), shown(ours)));
}
