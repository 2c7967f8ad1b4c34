//! One crate with some of its text replaced, compiled as the user's own build would compile it, in a place of ours.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant, SystemTime};

use region_infer::LoanRule;
use region_report::Patch;

use super::invocation::{Invocation, joined, listed_sources};
use super::messages::Messages;
use super::mirror::{Mirror, normalized};
use super::process::Tool;
use super::scratch::{self, Scratch};
use super::sources::Sources;
use crate::control::Control;
use crate::error::Error;

/// A run with replaced text that takes longer is given up.
const TIME_LIMIT: Duration = Duration::from_secs(600);

/// The text of some files as they would be saved, by their [`normalized`] paths.
pub(crate) type Texts = BTreeMap<PathBuf, Arc<str>>;

#[derive(Clone, Debug)]
pub(crate) struct Overlay {
    pub(crate) invocation: Invocation,
    pub(crate) control: Control,
    /// The crate's files as rustc opens them, with its root first.
    files: Vec<PathBuf>,
    /// What those held when it was made, and what was laid over them since.
    texts: Texts,
    /// The files whose text is not the one on disk.
    replaced: Vec<PathBuf>,
    /// Where its incremental caches lie. A file alone has none.
    home: Option<PathBuf>,
    unstable: OnceLock<Invocation>,
    /// Keeps the build that has its dependencies, if that is temporary.
    _build: Option<Arc<Scratch>>,
}

/// How rustc is run. The two kinds cannot share an incremental cache.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    /// In the user's own environment, with the user's own messages.
    Plain,
    /// With `-Z` flags allowed, and types printed in full.
    Unstable,
}

pub(super) struct Run {
    pub(super) scratch: Scratch,
    pub(super) output: Output,
    pub(super) messages: Messages,
    /// The files that rustc read, as the user's own build would name them.
    pub(super) files: Vec<PathBuf>,
    pub(super) duration: Duration,
}

impl Run {
    pub(super) fn has_crashed(&self) -> bool {
        let has_errors = !self.messages.errors.is_empty();
        self.output.status.code() != Some(i32::from(has_errors))
    }
}

impl Overlay {
    /// Reads the `files` now, so that a later save changes nothing.
    pub(super) fn new(invocation: Invocation, files: &[PathBuf], control: Control) -> Self {
        let mut listed = vec![invocation.root_file.clone()];
        listed.extend(files.iter().filter(|&file| *file != invocation.root_file).cloned());
        let mut texts = Texts::new();
        for path in listed.iter().map(|file| invocation.directory.join(file)) {
            texts.extend(std::fs::read_to_string(&path).ok().map(|text| (normalized(&path), text.into())));
        }
        let (replaced, unstable) = Default::default();
        Overlay { invocation, control, files: listed, texts, replaced, home: None, unstable, _build: None }
    }

    pub(super) fn at_home(self, home: PathBuf, build: Option<Arc<Scratch>>) -> Self {
        Overlay { home: Some(home), _build: build, ..self }
    }

    /// The same, for a crate that has turned out to have these files.
    pub(super) fn with_files(&self, files: &[PathBuf]) -> Self {
        let mut overlay = Overlay::new(self.invocation.clone(), files, self.control.clone());
        overlay.texts.extend(self.texts.clone());
        Overlay { files: overlay.files, texts: overlay.texts, ..self.clone() }
    }

    pub(super) fn has_files(&self, files: &[PathBuf]) -> bool {
        files.iter().all(|file| self.files.contains(file))
    }

    /// The same with `texts` laid over it. One for a file that the crate does not have does no harm.
    pub(crate) fn with_texts(&self, texts: &Texts) -> Self {
        let mut overlay = self.clone();
        for (path, text) in texts {
            // The crate may know the file by another path, through a link.
            let real = path.canonicalize().ok();
            let is_it = |known: &&PathBuf| *known == path || (real.is_some() && known.canonicalize().ok() == real);
            let mut paths: Vec<PathBuf> = self.texts.keys().filter(is_it).cloned().collect();
            if paths.is_empty() && std::fs::read_to_string(path).ok().as_deref() != Some(text) {
                paths.push(path.clone());
            }
            for path in paths.into_iter().filter(|path| self.texts.get(path) != Some(text)) {
                overlay.texts.insert(path.clone(), text.clone());
                overlay.replaced.push(path);
            }
        }
        overlay
    }

    /// The same with `patches` applied. `None` if they overlap, or are not all in files that can be read.
    pub(crate) fn patched(&self, sources: &Sources, patches: &[Patch]) -> Option<Self> {
        Some(self.with_texts(&sources.patched(patches)?))
    }

    /// Whether an edit of this file would be the user's to keep. A build script writes its output anew.
    pub(crate) fn is_editable(&self, path: &Path) -> bool {
        self.texts.contains_key(path)
            && self.invocation.variable("OUT_DIR").is_none_or(|output| !path.starts_with(output))
    }

    /// Whether one of its files passes `test`.
    pub(crate) fn reads(&self, test: impl Fn(&Path) -> bool) -> bool {
        self.texts.keys().any(|path| test(path))
    }

    pub(crate) fn is_as_saved(&self) -> bool {
        self.replaced.is_empty()
    }

    pub(crate) fn sources(&self) -> Sources {
        let roots = vec![self.invocation.directory.clone()];
        Sources::new(roots, self.invocation.remappings(), &self.files).with_texts(self.texts.clone())
    }

    /// Whether one of its files was written after `time`.
    pub(crate) fn has_changed_since(&self, time: SystemTime) -> bool {
        self.texts.keys().any(|path| last_change(path).is_some_and(|changed| changed > time))
    }

    pub(super) fn home(&self) -> Option<&Path> {
        self.home.as_deref()
    }

    /// What rustc says of it, in words that may show internals. `None` if it crashes.
    pub(crate) fn check(&self) -> Result<Option<Messages>, Error> {
        let manner = if self.home.is_some() { Manner::Unstable } else { Manner::Plain };
        let run = self.run(manner, true, |_| Vec::new())?;
        Ok((!run.has_crashed()).then_some(run.messages))
    }

    /// What rustc says of it under Polonius Alpha. `None` if it does not get that far.
    pub(crate) fn check_under_alpha(&self) -> Option<Messages> {
        let mut overlay = Overlay { unstable: OnceLock::new(), ..self.clone() };
        overlay.invocation.apply(LoanRule::Alpha).ok()?;
        // It has to be the text that was judged, whatever is on disk by now.
        overlay.replaced.push(normalized(&self.invocation.root_path()));
        overlay.run(Manner::Plain, false, |_| Vec::new()).ok().filter(|run| !run.has_crashed()).map(|run| run.messages)
    }

    fn invocation_for(&self, manner: Manner) -> Result<Invocation, Error> {
        if manner == Manner::Plain {
            return Ok(self.invocation.clone());
        }
        if self.unstable.get().is_none() {
            let mut unstable = self.invocation.clone();
            unstable.allow_unstable_flags()?;
            unstable.drop_flags_for_dumps();
            unstable
                .arguments
                .extend(["-Zverbose-internals", "-Zidentify-regions", "-Ztrack-diagnostics"].map(OsString::from));
            let _ = self.unstable.set(unstable);
        }
        Ok(self.unstable.get().cloned().unwrap_or_default())
    }

    /// `flags` is given a directory for what rustc writes. Without a cache, text that is as saved is read in its place.
    pub(super) fn run(
        &self,
        manner: Manner,
        uses_cache: bool,
        flags: impl FnOnce(&Path) -> Vec<OsString>,
    ) -> Result<Run, Error> {
        let scratch = Scratch::new()?;
        let mut invocation = self.invocation_for(manner)?;
        invocation.write_only_to(scratch.path());
        invocation.arguments.extend(flags(scratch.path()));

        let home = self.home.as_ref().filter(|_| uses_cache);
        let _lock = home.map(|home| scratch::lock(home, "the cache of regions", &self.control)).transpose()?;
        if let Some(home) = home {
            let cache = home.join(if manner == Manner::Plain { "plain" } else { "unstable" });
            invocation.arguments.push(joined("-Cincremental=", &cache));
        }
        let mut mirror = None;
        if home.is_some() || !self.is_as_saved() || !self.invocation.root_path().exists() {
            // The cache serves only runs in one directory.
            let root = home.map_or(scratch.path(), PathBuf::as_path).join("mirror");
            let built = Mirror::build(root.clone(), &normalized(&invocation.directory), &self.texts);
            self.redirect(&mut invocation, mirror.insert(built.map_err(Error::writing(&root))?));
        }

        let (started, limit) = (Instant::now(), mirror.is_some().then_some(TIME_LIMIT));
        let output = Tool::Rustc.run_within(&mut command(&invocation, &scratch)?, &self.control, limit)?;
        let is_dep_info = |file: &PathBuf| file.extension().is_some_and(|extension| extension == "d");
        let mut written = std::fs::read_dir(scratch.path()).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut files = written.find(is_dep_info).map(|file| listed_sources(&file)).unwrap_or_default();
        if let Some(mirror) = &mirror {
            if let Some(missed) =
                files.iter().find(|file| file.is_absolute() && self.replaced.contains(&normalized(file)))
            {
                let cause =
                    format!("{} is included by an absolute path, so its text cannot be replaced", missed.display());
                return Err(Error::NotChecked { cause, output: String::new(), help: None });
            }
            files = files.iter().map(|file| mirror.original_of(file)).collect();
        }
        Ok(Run { messages: Messages::read(&output.stderr), output, files, scratch, duration: started.elapsed() })
    }

    /// Makes rustc read from the mirror, and name what it reads as it would have without.
    fn redirect(&self, invocation: &mut Invocation, mirror: &Mirror) {
        let directory = normalized(&invocation.directory);
        let is_relative = |path: &PathBuf| {
            self.files.iter().any(|file| file.is_relative() && normalized(&directory.join(file)) == *path)
        };
        // A macro finds a file by this variable. It is left alone unless some replaced text needs that.
        let package = invocation.variable("CARGO_MANIFEST_DIR").filter(|_| !self.replaced.iter().all(is_relative));
        if let Some(package) = &package {
            invocation.environment.push(("CARGO_MANIFEST_DIR".into(), mirror.path_of(Path::new(package)).into()));
        }
        let root_file = invocation.root_file.clone();
        for argument in
            invocation.arguments.iter_mut().filter(|argument| root_file.is_absolute() && **argument == root_file)
        {
            *argument = mirror.path_of(&root_file).into();
        }
        if package.is_some() || root_file.is_absolute() {
            let theirs = invocation.remappings().into_iter().filter(|remapping| remapping.real.is_absolute());
            let pairs = [("/".into(), "/".into())].into_iter().chain(theirs.map(|it| (it.real, it.shown)));
            for (real, shown) in pairs.collect::<Vec<(PathBuf, PathBuf)>>() {
                let mut flag = joined("--remap-path-prefix=", &mirror.path_of(&real));
                flag.push(joined("=", &shown));
                invocation.arguments.push(flag);
            }
        }
        invocation.directory = mirror.path_of(&directory);
    }
}

/// When the file's content or name last changed. Unlike the time of modification, no program can set this.
#[cfg(unix)]
fn last_change(path: &Path) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    let metadata = path.metadata().ok()?;
    Some(
        SystemTime::UNIX_EPOCH
            + Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?),
    )
}

#[cfg(not(unix))]
fn last_change(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

/// A command line that is too long for the system goes into a file, as it did for cargo.
fn command(invocation: &Invocation, scratch: &Scratch) -> Result<Command, Error> {
    const LONGEST_COMMAND_LINE: usize = 30_000;
    let (mut command, arguments) = (invocation.bare_command(), &invocation.arguments);
    if arguments.iter().map(|argument| argument.len() + 1).sum::<usize>() < LONGEST_COMMAND_LINE {
        command.args(arguments);
        return Ok(command);
    }
    let file = scratch.path().join("arguments");
    let lines: Vec<&[u8]> = arguments.iter().map(|argument| argument.as_encoded_bytes()).collect();
    std::fs::write(&file, lines.join(&b'\n')).map_err(Error::writing(&file))?;
    command.arg(joined("@", &file));
    Ok(command)
}
