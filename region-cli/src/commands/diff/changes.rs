//! What changed in one body. SCC numbers, spans and messages are no change.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::elements::Elements;
use crate::record::{ErrorKind, ErrorRecord, Record, RegionRecord};

#[derive(Default, Serialize)]
pub struct Changes {
    /// Whether a name no longer means the same region.
    renumbered: bool,
    values: Vec<ValueChange>,
    /// Regions that only one side has; if renumbered, values that only one side has.
    regions: Lists,
    choices: Lists,
    requirements: Lists,
    errors: Lists,
}

#[derive(Serialize)]
struct ValueChange {
    region: String,
    #[serde(flatten)]
    elements: Lists,
}

#[derive(Default, Serialize)]
struct Lists {
    removed: Vec<String>,
    added: Vec<String>,
}

impl Lists {
    /// The difference of two multisets.
    fn new(old: impl IntoIterator<Item = String>, new: impl IntoIterator<Item = String>) -> Self {
        let mut balance = BTreeMap::<String, isize>::new();
        for (item, change) in old.into_iter().map(|it| (it, -1)).chain(new.into_iter().map(|it| (it, 1))) {
            *balance.entry(item).or_default() += change;
        }
        let side = |sign: isize| {
            balance.iter().flat_map(|(item, &it)| vec![item.clone(); (sign * it).max(0) as usize]).collect()
        };
        Lists { removed: side(-1), added: side(1) }
    }

    fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }

    fn signed(&self) -> impl Iterator<Item = (char, &String)> {
        self.removed.iter().map(|it| ('-', it)).chain(self.added.iter().map(|it| ('+', it)))
    }
}

/// Stands for any region that cannot be identified across a renumbering.
const ANONYMOUS: &str = "'_";

/// One run's record, with the names under which its regions are compared.
struct Side<'a> {
    record: &'a Record,
    regions: &'a [RegionRecord],
    /// After a renumbering, only the labels that are unique still identify regions.
    labels: Option<FxHashMap<&'a str, &'a str>>,
}

impl<'a> Side<'a> {
    fn new(record: &'a Record, with_values: bool) -> Self {
        Side { record, regions: record.regions.as_deref().filter(|_| with_values).unwrap_or_default(), labels: None }
    }

    fn by_label(self) -> Self {
        let mut owners = FxHashMap::<&str, Vec<&str>>::default();
        for region in self.regions {
            let stable = region.label.as_deref().or(Some(region.name.as_str()).filter(|it| !is_numbered(it)));
            stable.into_iter().for_each(|it| owners.entry(it).or_default().push(&region.name));
        }
        let labels = owners.into_iter().filter(|it| it.1.len() == 1).map(|(label, names)| (names[0], label));
        Side { labels: Some(labels.collect()), ..self }
    }

    fn rename(&self, name: &str) -> String {
        match &self.labels {
            Some(labels) => {
                labels.get(name).copied().unwrap_or(if is_numbered(name) { ANONYMOUS } else { name }).to_owned()
            }
            None => name.to_owned(),
        }
    }

    fn values(&self) -> impl Iterator<Item = (String, Elements)> {
        self.regions.iter().map(|it| (self.rename(&it.name), Elements::new(it, |name| self.rename(name))))
    }

    fn choices(&self) -> impl Iterator<Item = String> {
        self.record.choices.iter().map(|it| format!("{} = {}", self.rename(&it.member), self.rename(&it.choice)))
    }

    fn requirements(&self) -> impl Iterator<Item = String> {
        self.record.requirements.iter().map(|it| format!("{}: {}", self.rename(&it.longer), self.rename(&it.shorter)))
    }

    fn error(&self, error: &ErrorRecord) -> String {
        let name = |it: &String| self.rename(it);
        match &error.kind {
            ErrorKind::Universal { longer, shorter } => format!("universal {}: {}", name(longer), name(shorter)),
            ErrorKind::Placeholder { placeholder, .. } => format!("placeholder {}", name(placeholder)),
            ErrorKind::Member { member, choices } => {
                format!("member {} of [{}]", name(member), choices.iter().map(name).collect::<Vec<_>>().join(", "))
            }
            ErrorKind::TypeTest { r#type, region } => format!("type-test {type}: {}", name(region)),
            ErrorKind::Loan(_) if self.labels.is_some() => "loan".to_owned(),
            ErrorKind::Loan(it) => format!("loan {} at {}", it.loan, it.point),
            ErrorKind::Rustc { .. } => format!("rustc {}", error.message),
            ErrorKind::Unknown => error.message.clone(),
        }
    }
}

/// `'?7`, `'7`, `'#7`, or `'_#7r` of old facts.
fn is_numbered(name: &str) -> bool {
    name.trim_start_matches(['\'', '?', '#', '_']).trim_end_matches('r').parse::<u32>().is_ok()
}

/// A compiler numbers regions densely, so one more or less shifts the rest. By hand, a region is
/// simply added. Either way, a label that moved or values that mostly just changed hands give it away.
fn is_renumbered(old: &Side<'_>, new: &Side<'_>) -> bool {
    let names = |side: &Side<'_>| -> BTreeSet<String> {
        side.regions.iter().map(|it| it.name.clone()).filter(|it| is_numbered(it)).collect()
    };
    let (old_names, new_names) = (names(old), names(new));
    if old_names != new_names {
        let is_dense = old_names.iter().chain(&new_names).all(|it| it.starts_with("'?"));
        return is_dense || !(old_names.is_subset(&new_names) || new_names.is_subset(&old_names));
    }
    let labels: FxHashMap<_, _> = old.regions.iter().filter_map(|it| Some((&it.name, it.label.as_ref()?))).collect();
    let has_moved = |it: &RegionRecord| {
        it.label
            .as_ref()
            .is_some_and(|label| labels.get(&it.name) != Some(&label) && labels.values().any(|it| *it == label))
    };
    let anonymous = |side: &Side<'_>| -> Vec<(String, String)> {
        side.values().filter(|it| it.0.starts_with("'?")).map(|(name, value)| (name, value.spelled())).collect()
    };
    let (before, after) = (anonymous(old), anonymous(new));
    let lost =
        |key: fn(&(String, String)) -> String| Lists::new(before.iter().map(key), after.iter().map(key)).removed.len();
    let (by_name, by_value) = (lost(|it| format!("{}{}", it.0, it.1)), lost(|it| it.1.clone()));
    new.regions.iter().any(has_moved) || by_name > 3 * by_value
}

impl Changes {
    pub fn between(old: &Record, new: &Record) -> Self {
        let with_values = old.regions.is_some() && new.regions.is_some();
        let (mut old, mut new) = (Side::new(old, with_values), Side::new(new, with_values));
        let renumbered = is_renumbered(&old, &new);
        if renumbered {
            (old, new) = (old.by_label(), new.by_label());
        }
        let (anonymous, named): (Vec<_>, Vec<_>) = old.values().partition(|it| renumbered && it.0 == ANONYMOUS);
        let mut named: BTreeMap<String, Elements> = named.into_iter().collect();
        let (mut values, mut only_new) = (Vec::new(), Vec::new());
        for (region, after) in new.values() {
            match named.remove(&region) {
                Some(before) if before == after => {}
                Some(before) => values.push(ValueChange {
                    region,
                    elements: Lists { removed: before.without(&after), added: after.without(&before) },
                }),
                None => only_new.push((region, after)),
            }
        }
        let whole = |(region, value): (String, Elements)| format!("{region} = {}", value.spelled());
        Changes {
            renumbered,
            values,
            regions: Lists::new(named.into_iter().chain(anonymous).map(whole), only_new.into_iter().map(whole)),
            choices: Lists::new(old.choices(), new.choices()),
            requirements: Lists::new(old.requirements(), new.requirements()),
            errors: Lists::new(
                old.record.errors.iter().map(|it| old.error(it)),
                new.record.errors.iter().map(|it| new.error(it)),
            ),
        }
    }

    fn lists(&self) -> [(&'static str, &Lists); 4] {
        [
            ("region", &self.regions),
            ("choice", &self.choices),
            ("requirement", &self.requirements),
            ("error", &self.errors),
        ]
    }

    pub fn is_empty(&self) -> bool {
        !self.renumbered && self.values.is_empty() && self.lists().iter().all(|it| it.1.is_empty())
    }

    pub fn lines(&self) -> Vec<String> {
        let note = format!(
            "its regions were renumbered: named ones are compared by name, and the others, shown as {ANONYMOUS}, by value"
        );
        let mut lines = Vec::from_iter(self.renumbered.then_some(note));
        for it in &self.values {
            let elements: Vec<String> = it.elements.signed().map(|(sign, it)| format!("{sign}{it}")).collect();
            lines.push(format!("{}: {}", it.region, elements.join(" ")));
        }
        for (what, lists) in self.lists() {
            lines.extend(lists.signed().map(|(sign, it)| format!("{sign} {what} {it}")));
        }
        lines
    }
}
