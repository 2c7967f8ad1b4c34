//! Values as they are saved, compared element by element.

use std::collections::{BTreeMap, BTreeSet};

use region_ir::{PointName, PointRun, PointSet};

use crate::record::RegionRecord;

#[derive(Default, PartialEq, Eq)]
pub struct Elements {
    /// For each block, the indices of its statements.
    statements: BTreeMap<u32, PointSet>,
    others: BTreeSet<String>,
}

impl Elements {
    /// `rename` gives the name under which a region is compared.
    pub fn new(record: &RegionRecord, rename: impl Fn(&str) -> String) -> Self {
        let mut it = Elements::default();
        for point in &record.points {
            match PointName::parse(point) {
                PointName::Statements { block, first, last } if last < u32::MAX => {
                    it.statements.entry(block).or_default().extend([PointRun::from_indices(first..last + 1)]);
                }
                _ => it.others.extend([point.clone()]),
            }
        }
        it.others.extend(record.ends.iter().map(|it| format!("end({})", rename(it))));
        it.others.extend(record.placeholders.iter().map(|it| rename(it)));
        it
    }

    /// What `other` lacks, with neighbouring statements as runs.
    pub fn without(&self, other: &Elements) -> Vec<String> {
        let mut spelled = Vec::new();
        for (&block, own) in &self.statements {
            let left = other.statements.get(&block).map_or_else(|| own.clone(), |it| own.difference(it));
            let runs = left.runs().map(PointRun::indices);
            spelled
                .extend(runs.map(|it| PointName::Statements { block, first: it.start, last: it.end - 1 }.to_string()));
        }
        spelled.extend(self.others.difference(&other.others).cloned());
        spelled
    }

    pub fn spelled(&self) -> String {
        format!("{{{}}}", self.without(&Elements::default()).join(", "))
    }
}
