//! Random problems that are valid by construction.

mod borrows;
mod members;
mod opaques;
mod places;
mod plan;
mod type_tests;

pub use borrows::BorrowProgram;
pub use members::MemberProgram;
pub use opaques::OpaqueProgram;
pub use places::PlaceProgram;
pub use plan::{Plan, Role, anything, with_loans, with_members};
pub use type_tests::TypeTestProgram;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The same cases on every run. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` ask for others.
pub fn config(cases: u32) -> Config {
    let asked = Config::default();
    Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { asked.cases } else { cases },
        rng_seed: if asked.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { asked.rng_seed },
        failure_persistence: None,
        ..asked
    }
}

/// Cases for a test that has to look at many at once.
pub fn sample<S: Strategy>(strategy: S, cases: u32) -> Vec<S::Value> {
    let mut runner = TestRunner::new(config(cases));
    (0..runner.config().cases).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}
