//! Readers for the three ways a [`Problem`](crate::Problem) is written down, and a writer for one.

pub mod dump;
pub mod facts;
mod natural;
pub mod notation;

pub use natural::natural_order;
