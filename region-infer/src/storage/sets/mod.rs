//! Immutable sets of indices, each named by one word, so that sharing a set is copying a word.
//!
//! A set of indices below 63 and a single run fit in the word itself. Anything else lies in a
//! store, as runs or, once runs stop paying, as a bitmap. A union that cannot be done within the
//! word is only noted, and worked out when it is settled: an SCC with thousands of successors is
//! merged once, not once for each.

mod bitmap;
mod set;
mod store;
mod view;

pub(crate) use set::Set;
pub(crate) use store::Sets;
pub(crate) use view::View;
