//! Liveness, loans and moves: beside `polonius-engine`, and with many loans beside one.

use std::hint::black_box;

use region_infer::Solver;
use region_ir::formats::facts::Tuples;
use tests::peers::polonius::{Algorithm, Facts, solve_tuples};
use tests::{corpus, shapes};

use crate::child;
use crate::clock::{Clock, shown};
use crate::processes::peak;
use crate::solving::solve_each;

/// Both sides start from the same tuples in memory, and end with their errors in the tuples' numbers.
pub fn beside_polonius(clock: &mut Clock) {
    if !clock.wants("polonius") {
        return;
    }
    let whole: Vec<Facts> =
        tests::files(corpus::facts("serde_json"), "").iter().map(|directory| Facts::read(directory)).collect();
    let reduced: Vec<Facts> = whole.iter().map(Facts::without_moves).collect();
    for (group, bodies, checks_moves) in [("polonius/no-moves", reduced, false), ("polonius/moves", whole, true)] {
        if !clock.wants(group) {
            continue;
        }
        let tuples: Vec<Tuples> = bodies.iter().map(Facts::tuples).collect();
        let mut solver = Solver::new().moves(checks_moves);
        for (facts, tuples) in bodies.iter().zip(&tuples) {
            // It ignores where a loan starts and where it is killed, so it has all our loan errors and more.
            let (ours, theirs) =
                (solve_tuples(tuples, &mut solver), facts.their_answers(Algorithm::LocationInsensitive));
            assert!(ours.moves == theirs.moves && ours.loans.is_subset(&theirs.loans));
        }
        let mut by_us = || {
            for tuples in &tuples {
                black_box(solve_tuples(tuples, &mut solver));
            }
        };
        let mut by_polonius = || {
            for facts in &bodies {
                black_box(facts.their_answers(Algorithm::LocationInsensitive));
            }
        };
        let [ours, theirs] = clock.race(group, [("regions", &mut by_us), ("LocationInsensitive", &mut by_polonius)]);
        clock.row(
            group,
            format!(
                "serde_json, {} bodies: {}, {:.1}x as fast as LocationInsensitive",
                bodies.len(),
                shown(ours),
                theirs / ours
            ),
        );
    }
}

pub fn many_loans(clock: &mut Clock) {
    let group = "loans";
    if !clock.wants(group) {
        return;
    }
    let [one, many] = [1, 4000].map(|count| {
        let problems = [shapes::long_loans(count, 8000)];
        assert_eq!(region_infer::solve(&problems[0]).errors().len(), count);
        let mut solver = Solver::new();
        clock.time(group, &count.to_string(), || solve_each(&mut solver, &problems))
    });
    clock.row(group, format!("4000 loans in 8000 points: {}, {:.0}x the time of one", shown(many), many / one));
}

/// Stating the places, deriving the rest, and solving.
pub fn many_places(clock: &mut Clock) {
    let group = "places";
    if !clock.wants(group) {
        return;
    }
    let sizes = [10_000, 100_000];
    let [small, large] =
        sizes.map(|size| clock.time(group, &size.to_string(), || assert_eq!(shapes::check_places(size), 1)));
    let idle = peak(&child::command(&["idle"]));
    let [less, more] = sizes.map(|size| peak(&child::command(&["places", &size.to_string()])) - idle);
    let growth = format!("{:.1}x the time and {:.1}x the memory of a tenth", large / small, more / less);
    clock.row(group, format!("{} borrowed variables: {}, {more:.0} MB, {growth}", sizes[1], shown(large)));
}
