#![doc = include_str!("../README.md")]

// What all stages use.
mod control;
mod error;
mod options;
mod parser_thread;

// The stages. Each takes only from those above it.
mod toolchain;

mod mir;

mod items;

mod lower;

mod causes;

mod fixes;

// What runs the stages, and the public types.
mod alpha;
mod body;
mod body_name;
mod compile;
mod context;
mod diagnosis;
mod explained;
mod family;
mod front_end;
mod given;
mod group;
mod grouping;
mod original;
mod pairing;
mod program;
mod repair;
mod second_opinion;
mod sniff;
mod surroundings;
mod verify;

pub use body::Body;
pub use body_name::BodyName;
pub use control::Control;
pub use error::Error;
pub use explained::{explain_failure, explain_failure_with};
pub use group::Group;
pub use mir::reprint_type;
pub use options::{Focus, Loans, Options};
pub use program::Program;
pub use repair::{Repair, Repairer};
pub use sniff::looks_like_rust;
pub use surroundings::{Surroundings, surroundings};
pub use toolchain::cargo::{cargo_check, find_manifest};
#[doc(hidden)]
pub use toolchain::exit_on_interrupt;
pub use verify::{Comparison, Gap, HOW_TO_REPORT};
pub use {region_infer as infer, region_report as report};
