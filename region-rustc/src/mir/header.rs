//! What a dump's header says beyond the problem: its borrows, the bounds behind its constraints, and
//! whose functions it calls.

use region_ir::{Outlives, Point, PointName, Points, Region, Span};
use region_report::Place;
use rustc_hash::FxHashMap;

use super::scan::regions_in;
use super::ty::DefId;

#[derive(Debug, Default)]
pub(crate) struct Header {
    /// Each loan's point and region, in rustc's order.
    pub(crate) loans: Vec<(Point, Region)>,
    /// For a constraint that a bound demands, where the bound is written.
    pub(crate) bounds: FxHashMap<Outlives, Place>,
    /// The function that is called at a point, if a constraint names it.
    pub(super) callees: FxHashMap<Point, DefId>,
}

impl Header {
    pub(super) fn read(dump: &str, points: &Points) -> Self {
        let mut header = Header::default();
        let lines = dump.lines().skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
        for line in lines.filter_map(|line| line.strip_prefix("| ")) {
            header.read_line(line, points);
        }
        header
    }

    fn read_line(&mut self, line: &str, points: &Points) -> Option<()> {
        let point = |name: &str| Some(points.find(PointName::parse(name))?.first());
        if line.starts_with("bw") {
            let (issued, region) = line.split_once(": issued at ")?.1.split_once(" in ")?;
            self.loans.push((point(issued)?, regions_in(region).next()?));
            return Some(());
        }
        let (relation, cause) = line.split_once(" due to ")?;
        if let Some(rest) = cause.strip_prefix("Predicate(") {
            let mut regions = regions_in(relation);
            let outlives = Outlives { longer: regions.next()?, shorter: regions.next()? };
            self.bounds.insert(outlives, Span::parse(rest.split_once(" (#")?.0)?.into());
        } else {
            let callee = DefId::find(cause.strip_prefix("CallArgument(Some(FnDef(")?)?;
            self.callees.insert(point(cause.rsplit_once(" at Single(")?.1.split_once(')')?.0)?, callee);
        }
        Some(())
    }
}
