//! rustc's own answer. It is no part of the problem, so no solver can see it.

use index_vec::IndexVec;

use crate::{Outlives, PointSet, Region, Scc};

/// What rustc recorded as the answer for a body.
#[derive(Clone, Debug)]
pub struct Recorded {
    /// Each different value once.
    pub(super) values: Vec<RecordedValue>,
    pub(super) value_of: IndexVec<Region, u32>,
    pub(super) sccs: Option<IndexVec<Region, Scc>>,
    pub(super) requirements: Vec<RecordedRequirement>,
    pub(super) knows_universes: bool,
    pub(super) inferred_placeholders: bool,
}

/// The value that rustc gave a region.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RecordedValue {
    /// Its points.
    pub points: PointSet,
    /// The universal regions whose ends it holds, in order.
    pub ends: Vec<Region>,
    /// The placeholders that it holds, in order.
    pub placeholders: Vec<Region>,
}

/// What rustc required of a closure's creator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecordedRequirement {
    /// One region must outlive another.
    Region(Outlives),
    /// A type must outlive a region. The type test behind it is not in the dump.
    Type(String, Region),
}

impl Recorded {
    /// The value of `region`.
    pub fn value(&self, region: Region) -> &RecordedValue {
        &self.values[self.value_of[region] as usize]
    }

    /// rustc's number for the SCC of `region`, if the SCC graph was read.
    pub fn scc(&self, region: Region) -> Option<Scc> {
        Some(self.sccs.as_ref()?[region])
    }

    /// The requirements as listed, repeats included.
    pub fn requirements(&self) -> impl Iterator<Item = &RecordedRequirement> {
        self.requirements.iter()
    }

    /// False if the body has placeholders and the regions' universes were not given, so that the
    /// problem had to keep the edges that rustc derived from them.
    pub fn knows_universes(&self) -> bool {
        self.knows_universes
    }

    /// Whether the placeholders were not marked, and had to be told from rustc's values.
    pub fn inferred_placeholders(&self) -> bool {
        self.inferred_placeholders
    }
}
