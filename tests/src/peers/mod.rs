//! What we are measured and checked against.

pub mod bitsets;
pub mod polonius;

use region_ir::Problem;

/// The floor of any solver: it reads each constraint and each run of liveness, and writes a word
/// for each region.
pub fn floor(problem: &Problem, words: &mut Vec<u64>) {
    words.clear();
    words.resize(problem.region_count(), 0);
    for (region, run) in problem.liveness() {
        words[region.index()] ^= u64::from(run.indices().start) << 32 | u64::from(run.indices().end);
    }
    for it in problem.outlives() {
        words[it.longer.index()] ^= u64::from(it.shorter.raw());
    }
}
