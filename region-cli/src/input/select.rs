//! `--fn`.

use wildmatch::WildMatch;

use super::Batch;
use crate::failure::{Failure, Outcome};

/// Which of the `names` the patterns select.
pub fn matching(names: &[&str], patterns: &[String]) -> Outcome<Vec<bool>> {
    let mut selected = vec![false; names.len()];
    for pattern in patterns {
        let whole = [pattern.clone(), format!("*::{pattern}")];
        let with_closures = whole.iter().flat_map(|it| [WildMatch::new(it), WildMatch::new(&format!("{it}::{{*"))]);
        let globs: Vec<_> = with_closures.collect();
        let is_named = |name: &str| globs.iter().any(|it| it.matches(name));
        let by_name = names.iter().any(|it| is_named(it));
        let matches = |name: &str| if by_name { is_named(name) } else { name.contains(pattern) };
        if !names.iter().any(|it| matches(it)) {
            let cause = format!("`--fn {pattern}` matches no body");
            return Err(Failure::unknown(cause, pattern, names.iter().map(|it| (*it).to_owned())));
        }
        selected.iter_mut().zip(names).for_each(|(selected, name)| *selected |= matches(name));
    }
    Ok(selected)
}

pub fn apply(batches: &mut Vec<Batch>, patterns: &[String]) -> Outcome {
    let names: Vec<Option<String>> = batches.iter().flat_map(|it| &it.entries).map(|it| it.unit.name()).collect();
    let readable: Vec<&str> = names.iter().flatten().map(String::as_str).collect();
    if readable.is_empty() && !names.is_empty() {
        return Ok(());
    }
    let mut selected = matching(&readable, patterns)?.into_iter();
    for (entry, name) in batches.iter_mut().flat_map(|it| &mut it.entries).zip(&names) {
        // One whose name cannot be read stays, to be reported when it is loaded.
        entry.is_selected = name.is_none() || selected.next() == Some(true);
    }
    batches.retain(|batch| batch.entries.iter().any(|it| it.is_selected));
    Ok(())
}
