//! Polonius Alpha: a loan is live only where it has really flowed.
//!
//! A node is a region at a point. A loan starts at its own region where it is issued, and flows:
//!
//! - from `'a` to `'b` at the point of a constraint `'a: 'b`, or at every point if it has none;
//! - forward along control flow, in a region that is live at the next point and is not contravariant;
//! - backward, in a region that is live at this point and is not covariant.
//!
//! A universal region is live everywhere, and goes only forward. The loan is live wherever it reaches a
//! region that is live there. The search takes runs of points at a time, so a long straight body costs
//! no more than the constraints in it.

use region_ir::{LoanFacts, Point, PointRun, PointSet, Region, Variance};
use rustc_hash::FxHashMap;

use crate::findings::step::{Cause, Step};
use crate::groundwork::located::LocatedGraph;
use crate::storage::cfg::Cfg;

/// Some nodes of one region that the loan reaches.
#[derive(Clone, Copy)]
struct Arrival {
    region: Region,
    points: PointRun,
    /// The index of the arrival that it comes from, and the constraint between the two unless that is control flow.
    source: Option<(usize, Option<Cause>)>,
}

/// All the nodes that one loan reaches.
pub(crate) struct Flows<'g> {
    graph: &'g LocatedGraph,
    cfg: &'g Cfg,
    /// In breadth-first order. No node is in two of them.
    arrivals: Vec<Arrival>,
    reached: FxHashMap<Region, PointSet>,
}

impl<'g> Flows<'g> {
    pub(super) fn search(graph: &'g LocatedGraph, cfg: &'g Cfg, loan: &LoanFacts) -> Self {
        let mut flows = Flows { graph, cfg, arrivals: Vec::new(), reached: FxHashMap::default() };
        flows.arrive(Arrival { region: loan.region, points: loan.issued.into(), source: None });
        let mut index = 0;
        while let Some(&Arrival { region, points, .. }) = flows.arrivals.get(index) {
            flows.follow_constraints(index, region, points);
            flows.follow_control_flow(index, region, points);
            index += 1;
        }
        flows
    }

    /// Keeps the nodes of `arrival` that are new.
    fn arrive(&mut self, arrival: Arrival) {
        let reached = self.reached.entry(arrival.region).or_default();
        self.arrivals.extend(reached.gaps_in(arrival.points).map(|points| Arrival { points, ..arrival }));
        reached.insert(arrival.points);
    }

    fn follow_constraints(&mut self, index: usize, region: Region, points: PointRun) {
        let edges = self.graph.edges.row(region.index());
        let (everywhere, located) = edges.split_at(edges.partition_point(|edge| edge.point.is_none()));
        for edge in everywhere {
            self.arrive(Arrival { region: edge.shorter, points, source: Some((index, Some(edge.cause))) });
        }
        for edge in &located[located.partition_point(|edge| edge.point < Some(points.first()))..] {
            let Some(point) = edge.point.filter(|&point| points.contains(point)) else { break };
            self.arrive(Arrival {
                region: edge.shorter,
                points: point.into(),
                source: Some((index, Some(edge.cause))),
            });
        }
    }

    /// Within a stretch, the neighbours of a run's inner points are in the run. So it is enough to go on from
    /// the two ends of each piece that lies in one stretch.
    fn follow_control_flow(&mut self, index: usize, region: Region, points: PointRun) {
        let (cfg, live, variance) = (self.cfg, &self.graph.live[region], self.graph.variances[region]);
        let source = Some((index, None));
        let mut rest = points;
        while let Some(end) = rest.last() {
            let (first, last) = (rest.first(), end.min(cfg.stretch(rest.first()).1));
            rest = PointRun::new(last + 1, end);
            if variance != Variance::Contravariant {
                for &next in cfg.successors(last) {
                    let Some(live_end) = live.run_at(next).and_then(PointRun::last) else { continue };
                    self.arrive(Arrival {
                        region,
                        points: PointRun::new(next, live_end.min(cfg.stretch(next).1)),
                        source,
                    });
                }
            }
            if variance != Variance::Covariant && live.contains(first) {
                for &previous in cfg.predecessors(first) {
                    // The region need not be live at `previous`, but the loan goes farther only if it is.
                    let start = live.run_at(previous).map_or(previous, |run| run.first().max(cfg.stretch(previous).0));
                    self.arrive(Arrival { region, points: PointRun::new(start, previous), source });
                }
            }
        }
    }

    /// The points at which the loan is live.
    pub(super) fn live_points(&self) -> PointSet {
        let mut live_points = Vec::new();
        for arrival in &self.arrivals {
            let live = &self.graph.live[arrival.region];
            let mut next = live.first_from(arrival.points.first());
            while let Some(first) = next.filter(|&first| arrival.points.contains(first)) {
                let end = live.run_at(first).map_or(0, |run| run.indices().end).min(arrival.points.indices().end);
                live_points.push(PointRun::from_indices(first.raw()..end));
                next = live.first_from(Point::from_raw(end));
            }
        }
        live_points.into_iter().collect()
    }

    /// The first region that has the loan at `point` and that `accepts` takes, with the constraints that bring it there.
    pub(crate) fn path_to<T>(
        &self,
        point: Point,
        accepts: impl Fn(Region) -> Option<T>,
    ) -> Option<(Vec<Step>, Region, T)> {
        let mut at_point = self.arrivals.iter().filter(|arrival| arrival.points.contains(point));
        let (last, accepted) = at_point.find_map(|arrival| Some((arrival, accepts(arrival.region)?)))?;
        let mut steps = Vec::new();
        let mut arrival = last;
        while let Some((index, cause)) = arrival.source {
            let earlier = &self.arrivals[index];
            steps.extend(cause.map(|cause| Step { longer: earlier.region, shorter: arrival.region, cause }));
            arrival = earlier;
        }
        steps.reverse();
        Some((steps, last.region, accepted))
    }
}
