//! Which region each placeholder element of rustc's values stands for.
//!
//! rustc lists the elements in the order in which it made their regions, so marks in the regions
//! graph settle it. Without marks, a placeholder is a region that every holder of its element
//! reaches. That costs a search for each placeholder.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::{DumpError, Header};
use crate::{Region, Universe};

/// The region of each element, and whether the values had to tell.
pub(super) fn identify(header: &Header<'_>) -> Result<(Vec<Region>, bool), DumpError> {
    let universes = &header.placeholder_universes;
    let nodes = header.nodes.iter().flat_map(|nodes| nodes.iter_enumerated());
    let marked: Vec<_> = nodes.filter(|it| it.1.is_placeholder).map(|it| (it.0, it.1.universe)).collect();
    if marked.iter().map(|it| &it.1).eq(universes) {
        return Ok((marked.into_iter().map(|it| it.0).collect(), false));
    }

    let mut forward: IndexVec<Region, Vec<Region>> = index_vec![Vec::new(); header.value_of.len()];
    let mut backward = forward.clone();
    let implicit = header.value_of.indices().map(|region| (Region::STATIC, region));
    for (longer, shorter) in header.outlives.iter().map(|it| (it.0.longer, it.0.shorter)).chain(implicit) {
        forward[longer].push(shorter);
        backward[shorter].push(longer);
    }
    let mut found: Vec<Region> = Vec::new();
    for (element, &universe) in universes.iter().enumerate() {
        let holds = |region: Region| {
            header.values[header.value_of[region] as usize].placeholders.contains(&Region::new(element))
        };
        // The last holder that reaches no earlier one is reached by all of them.
        let mut seen = FxHashSet::default();
        let holders = header.value_of.indices().filter(|&it| holds(it));
        let sink = holders.filter(|&it| spread(it, &backward, &holds, &mut seen)).last();
        let mut cycle = FxHashSet::default();
        if let Some(sink) = sink {
            spread(sink, &forward, &holds, &mut cycle);
        }
        let free = cycle.into_iter().filter(|it| *it >= header.universals.len() && !found.contains(it));
        let region = free.min_by_key(|&it| unlikeliness(header, it, universe, found.last()));
        found.push(region.ok_or(DumpError::GraphMismatch)?);
    }
    Ok((found, true))
}

/// Adds the holders that `start` leads to, and tells whether `start` was new.
fn spread(
    start: Region,
    edges: &IndexVec<Region, Vec<Region>>,
    holds: &impl Fn(Region) -> bool,
    seen: &mut FxHashSet<Region>,
) -> bool {
    let new = seen.insert(start);
    let mut stack = if new { vec![start] } else { Vec::new() };
    while let Some(region) = stack.pop() {
        stack.extend(edges[region].iter().filter(|&&it| holds(it) && seen.insert(it)));
    }
    new
}

/// Among equal regions, the placeholder is in its own universe, is never live, comes after the
/// placeholder before it, and was made before the variables that were equated with it.
fn unlikeliness(
    header: &Header<'_>,
    region: Region,
    universe: Universe,
    previous: Option<&Region>,
) -> impl Ord + use<> {
    let elsewhere = header.nodes.as_ref().is_some_and(|nodes| nodes[region].universe != universe);
    let live = header.live.binary_search_by_key(&region, |it| it.0).is_ok();
    (elsewhere, live, Some(&region) < previous, region)
}
