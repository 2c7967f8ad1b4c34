//! Compiling candidates, within a budget.

use std::time::{Duration, Instant};

use region_report::{Patch, Place};

use super::{Candidate, Effect};
use crate::toolchain::{Class, Compilation, Messages, Overlay, RustcError, Texts};

/// The runs of rustc that the errors of one crate may take.
const MOST_RUNS: usize = 40;
/// No run is started after this long.
const MOST_TIME: Duration = Duration::from_secs(30);
/// After this long the search says that it is going on.
const SLOW: Duration = Duration::from_secs(3);
/// The candidates that are compiled for one error, and for one that an edit has moved on to.
const MOST_CANDIDATES: usize = 10;
const MOST_FOLLOWING: usize = 4;
/// How many times an error is followed on to another place.
const MOST_STEPS: usize = 3;
const MOST_FIXES: usize = 3;
/// In a crate with more source than this, the first fix for an error is enough.
const SMALL_CRATE_BYTES: usize = 20_000;

/// A candidate that has been compiled.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) candidate: Candidate,
    /// The indices of the errors that it removes.
    pub(crate) removes: Vec<usize>,
    /// Whether rustc suggests the same.
    pub(crate) is_rustcs_too: bool,
}

/// What rustc says of an edit.
#[derive(Clone)]
struct Outcome {
    removes: Vec<usize>,
    /// The errors that it may remove: there are fewer of those that cannot be told from them.
    may_remove: Vec<usize>,
    /// The errors that are new.
    added: Vec<RustcError>,
}

/// Gives the candidates for an error of the crate as it is with some edit.
type Follow<'a> = &'a dyn Fn(&Overlay, &RustcError) -> Vec<Candidate>;

pub(crate) struct Search<'a> {
    compilation: &'a Compilation,
    follow: Follow<'a>,
    tried: Vec<(Texts, Option<Outcome>)>,
    runs: usize,
    started: Instant,
    is_small: bool,
    /// Whether the budget has kept a candidate from being compiled.
    pub(crate) is_exhausted: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(compilation: &'a Compilation, follow: Follow<'a>) -> Self {
        let sources = &compilation.sources;
        let bytes: usize = sources.crate_files().iter().filter_map(|name| Some(sources.get(name)?.saved.len())).sum();
        let (tried, started) = (Vec::new(), Instant::now());
        Search {
            compilation,
            follow,
            tried,
            runs: 0,
            started,
            is_small: bytes < SMALL_CRATE_BYTES,
            is_exhausted: false,
        }
    }

    /// The fixes for `error`, best first, and the titles of rustc's suggestions that were seen not to compile.
    pub(crate) fn fixes(&mut self, error: &RustcError, candidates: &[Candidate]) -> (Vec<Found>, Vec<String>) {
        let texts_of = |patches: &[Patch]| self.compilation.sources.patched(patches);
        let suggestions = error.suggestions();
        let theirs: Vec<Texts> = suggestions.iter().filter_map(|(_, patches)| texts_of(patches)).collect();
        let mut found: Vec<Found> = Vec::new();
        let mut moved_on = Vec::new();
        for candidate in candidates.iter().take(MOST_CANDIDATES) {
            // A second fix is worth showing only if it is another idea.
            let is_a_variant =
                found.iter().any(|it| (it.candidate.cause, it.candidate.effect) == (candidate.cause, candidate.effect));
            if found.len() >= if self.is_small { MOST_FIXES } else { 1 } || is_a_variant {
                continue;
            }
            let Some(outcome) = self.compile(&candidate.patches).filter(|it| it.removes.contains(&error.index)) else {
                continue;
            };
            if outcome.added.is_empty() {
                let ours = self.compilation.sources.patched(&candidate.patches);
                let is_rustcs_too = ours.is_some_and(|ours| theirs.iter().any(|it| says_the_same(&ours, it)));
                found.push(Found { candidate: candidate.clone(), removes: outcome.removes, is_rustcs_too });
            } else if candidate.effect == Effect::Lifetimes && outcome.added.iter().all(RustcError::is_about_lifetimes)
            {
                moved_on.push((candidate.clone(), outcome));
            }
        }
        if found.is_empty() {
            moved_on.sort_by_key(|(_, outcome)| outcome.added.len());
            found.extend(
                moved_on.into_iter().take(2).find_map(|(candidate, outcome)| self.follow_on(error, candidate, outcome)),
            );
        }

        // In a large crate, only those are worth a run that the reader would try before the one that works.
        let best = found
            .first()
            .map(|best| best.candidate.patches.clone())
            .and_then(|it| self.compilation.sources.patched(&it));
        let count = match best {
            Some(ours) if !self.is_small => theirs.iter().position(|it| says_the_same(&ours, it)).unwrap_or(0),
            _ => suggestions.len(),
        };
        let mut failing = Vec::new();
        for (title, patches) in suggestions.into_iter().take(count) {
            if self.compile(&patches).is_some_and(|it| !it.may_remove.contains(&error.index) || !it.added.is_empty()) {
                failing.push(title);
            }
        }
        (found, failing)
    }

    /// Adds further edits of lifetimes for the errors that `candidate` has brought, as long as each lessens them.
    fn follow_on(&mut self, error: &RustcError, mut candidate: Candidate, mut outcome: Outcome) -> Option<Found> {
        for _ in 0..MOST_STEPS {
            let edited = self.compilation.overlay.patched(&self.compilation.sources, &candidate.patches)?;
            if !self.may_run() {
                return None;
            }
            let further = (self.follow)(&edited, outcome.added.first()?);
            let of_lifetimes = further.iter().filter(|next| next.effect == Effect::Lifetimes).take(MOST_FOLLOWING);
            let mut best: Option<(Candidate, Outcome)> = None;
            for next in of_lifetimes {
                let Some(patches) = self.together(&edited, &candidate.patches, &next.patches) else { continue };
                let Some(result) = self.compile(&patches).filter(|it| it.removes.contains(&error.index)) else {
                    continue;
                };
                let has_moved_on = result
                    .added
                    .iter()
                    .all(|it| it.is_about_lifetimes() && key(it, &[]) != key(&outcome.added[0], &[]));
                if has_moved_on && best.as_ref().is_none_or(|(_, best)| result.added.len() < best.added.len()) {
                    let public_item = candidate.public_item.clone().or(next.public_item.clone());
                    let title = joined_title(&candidate, next);
                    best = Some((Candidate { title, patches, public_item, ..candidate.clone() }, result));
                }
                if best.as_ref().is_some_and(|(_, best)| best.added.is_empty()) {
                    break;
                }
            }
            (candidate, outcome) = best?;
            if outcome.added.is_empty() {
                return Some(Found { candidate, removes: outcome.removes, is_rustcs_too: false });
            }
        }
        None
    }

    /// One edit of the user's text that does `first` and then `second`. Edits of lifetimes keep every line.
    fn together(&self, edited: &Overlay, first: &[Patch], second: &[Patch]) -> Option<Vec<Patch>> {
        let finished = edited.patched(&edited.sources(), second)?.sources();
        let mut lines: Vec<(&String, u32)> =
            first.iter().chain(second).map(|it| (&it.place.file, it.place.line)).collect();
        lines.sort();
        lines.dedup();
        let mut patches = Vec::new();
        for (file, line) in lines {
            let old: Vec<char> = self.compilation.sources.get(file)?.file.line(line)?.chars().collect();
            let new: Vec<char> = finished.get(file)?.file.line(line)?.chars().collect();
            let start = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
            let rest =
                old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(old, new)| old == new).count();
            let place = Place {
                file: file.clone(),
                line,
                column: start as u32 + 1,
                end_line: line,
                end_column: (old.len() - rest) as u32 + 1,
            };
            patches.extend(
                (old != new).then(|| Patch { place, replacement: new[start..new.len() - rest].iter().collect() }),
            );
        }
        Some(patches)
    }

    fn may_run(&mut self) -> bool {
        let control = &self.compilation.overlay.control;
        self.is_exhausted |= self.runs >= MOST_RUNS || self.started.elapsed() > MOST_TIME;
        if self.is_exhausted || control.is_cancelled() {
            return false;
        }
        self.runs += 1;
        if self.started.elapsed() > SLOW {
            control.tell(&format!("compiling edit {} of at most {MOST_RUNS} for {}", self.runs, self.compilation.name));
        }
        true
    }

    /// `None` if the edit was not compiled.
    fn compile(&mut self, patches: &[Patch]) -> Option<Outcome> {
        let Compilation { overlay, sources, errors, .. } = self.compilation;
        let texts = sources.patched(patches).filter(|texts| texts.keys().all(|path| overlay.is_editable(path)))?;
        if let Some((_, outcome)) = self.tried.iter().find(|(tried, _)| *tried == texts) {
            return outcome.clone();
        }
        let messages = self.may_run().then(|| overlay.with_texts(&texts).check())?;
        let outcome = messages.ok().flatten().map(|messages| compare(errors, messages, patches));
        self.tried.push((texts, outcome.clone()));
        outcome
    }
}

/// An edit at the very places of the one before takes that back.
fn joined_title(first: &Candidate, next: &Candidate) -> String {
    let starts = |it: &Candidate| Vec::from_iter(it.patches.iter().map(|patch| patch.place.start()));
    if starts(first) == starts(next) {
        next.title.clone()
    } else if first.title.contains(&next.title) {
        first.title.clone()
    } else {
        format!("{}, and {}", first.title, next.title)
    }
}

/// Whether two edits differ at most in their spaces and in the order of a list of lifetimes, as `use<'a, 'b>` and `use<'b, 'a>`.
fn says_the_same(ours: &Texts, theirs: &Texts) -> bool {
    let lists = |text: &str| -> Vec<Vec<String>> {
        let sorted = |list: &str| {
            let mut items: Vec<String> = list.split(',').map(|item| item.split_whitespace().collect()).collect();
            if items.iter().all(|item| item.starts_with('\'')) {
                items.sort();
            }
            items
        };
        text.split(['<', '>']).map(sorted).collect()
    };
    ours.keys().eq(theirs.keys())
        && ours.values().zip(theirs.values()).all(|(ours, theirs)| lists(ours) == lists(theirs))
}

/// What tells an error before and after an edit: its code, and the line that it is on once `patches` are applied.
fn key(error: &RustcError, patches: &[Patch]) -> (Option<String>, Option<(String, i64)>) {
    let line = |place: Place| {
        let earlier =
            patches.iter().filter(|patch| patch.place.file == place.file && patch.place.end() <= place.start());
        let growth = |patch: &Patch| {
            patch.replacement.matches('\n').count() as i64 - i64::from(patch.place.end_line - patch.place.line)
        };
        let line = i64::from(place.line) + earlier.map(growth).sum::<i64>();
        (place.file, line)
    };
    // One expression can lack a bound for several types, and only the messages say which.
    let kind = if error.class() == Class::TypeTest { Some(&error.diagnostic.message[..]) } else { error.code() };
    (kind.map(str::to_owned), error.primary().pop().map(line))
}

/// Where two errors cannot be told apart, neither counts as removed while one is left.
fn compare(before: &[RustcError], after: Messages, patches: &[Patch]) -> Outcome {
    let remaining: Vec<_> = after.errors.iter().map(|error| key(error, &[])).collect();
    let removes =
        before.iter().filter(|error| !remaining.contains(&key(error, patches))).map(|error| error.index).collect();
    let mut unmatched: Vec<_> = before.iter().map(|error| key(error, patches)).collect();
    let mut added = Vec::new();
    for (error, key) in after.errors.into_iter().zip(remaining) {
        match unmatched.iter().position(|old| *old == key) {
            Some(position) => _ = unmatched.swap_remove(position),
            None => added.push(error),
        }
    }
    let may_remove =
        before.iter().filter(|error| unmatched.contains(&key(error, patches))).map(|it| it.index).collect();
    Outcome { removes, may_remove, added }
}
