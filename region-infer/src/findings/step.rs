//! An edge of the constraint graph, with what it stands for.

use region_ir::{MemberId, OutlivesId, Region};

/// Why one region outlives another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// A constraint of the problem says so.
    Outlives(OutlivesId),
    /// One of the two is a member region, and the other its choice.
    Member(MemberId),
    /// The longer one is `'static`.
    Static,
    /// The longer one reaches a placeholder that it cannot name, so it outlives `'static`.
    /// [`Solution::explain_universe`](crate::Solution::explain_universe) has the details.
    Universe,
}

/// `longer: shorter`, with its cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The region that outlives the other.
    pub longer: Region,
    /// The region that is outlived.
    pub shorter: Region,
    /// Why.
    pub cause: Cause,
}
