//! Which body of one run is which of the other.

use rustc_hash::FxHashMap;

use super::changes::Changes;
use crate::record::Record;

type Likeness<'a> = &'a dyn Fn(&Record, &Record) -> bool;

/// A name without the places in it: `<impl at a.rs:3:1: 3:9>::get` is `<impl>::get`.
fn placeless(name: &str) -> String {
    let (mut rest, mut out) = (name, String::new());
    while let Some(start) = [" at ", "@"].iter().filter_map(|it| rest.find(it)).min() {
        let is_span = |end: &usize| region_ir::Span::parse(&rest[start..*end]).is_some();
        let Some(end) = rest[start..].match_indices(['>', '}']).map(|it| start + it.0).find(is_span) else { break };
        out += &rest[..start];
        rest = &rest[end..];
    }
    out + rest
}

/// The bodies of the new run in order, each with its old self; then those that are gone.
///
/// Several can have one name. Those with equal answers pair up first, so that a body that was
/// inserted among them does not make all the later ones differ.
pub fn pairs<'a>(old: Vec<&'a Record>, new: Vec<&'a Record>) -> Vec<(Option<&'a Record>, Option<&'a Record>)> {
    let mut unpaired = FxHashMap::<String, Vec<usize>>::default();
    old.iter().enumerate().for_each(|(index, it)| unpaired.entry(placeless(&it.heading.body)).or_default().push(index));
    let is_equal = |a: &Record, b: &Record| Changes::between(a, b).is_empty();
    let is_namesake = |a: &Record, b: &Record| a.heading.body == b.heading.body;
    let is_in_place = |a: &Record, b: &Record| is_namesake(a, b) && a.heading.source == b.heading.source;
    let tests: [Likeness<'_>; 5] =
        [&|a, b| is_in_place(a, b) && is_equal(a, b), &is_equal, &is_in_place, &is_namesake, &|_, _| true];
    let mut partners = vec![None; new.len()];
    for test in tests {
        for (record, partner) in new.iter().zip(&mut partners).filter(|it| it.1.is_none()) {
            let Some(candidates) = unpaired.get_mut(&placeless(&record.heading.body)) else { continue };
            *partner = candidates.iter().position(|&it| test(old[it], record)).map(|it| old[candidates.remove(it)]);
        }
    }
    let mut gone: Vec<usize> = unpaired.into_values().flatten().collect();
    gone.sort_unstable();
    partners
        .into_iter()
        .zip(new.into_iter().map(Some))
        .chain(gone.into_iter().map(|it| (Some(old[it]), None)))
        .collect()
}
