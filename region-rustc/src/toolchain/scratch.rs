//! Temporary directories and locks.
//!
//! A process that is killed cannot remove its directories. So each has a lock, and the next run removes those whose
//! lock is free.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use super::process::PATIENCE;
use crate::control::Control;
use crate::error::Error;

const PREFIX: &str = "regions-";
const LOCK: &str = ".regions-lock";

static DIRECTORIES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn directories() -> MutexGuard<'static, Vec<PathBuf>> {
    DIRECTORIES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes this process's directories. No other is made while the result is kept.
pub(super) fn remove_all() -> MutexGuard<'static, Vec<PathBuf>> {
    let directories = directories();
    for directory in directories.iter() {
        let _ = std::fs::remove_dir_all(directory);
    }
    directories
}

/// Has `directory` removed if we are interrupted.
pub(super) fn remove_on_interrupt(directory: &Path) {
    let mut directories = directories();
    directories.retain(|earlier| earlier.exists() && earlier != directory);
    directories.push(directory.to_owned());
}

/// `None` where the file system has no locks.
fn try_lock(file: &File) -> Option<bool> {
    #[cfg(unix)]
    return match rustix::fs::flock(file, rustix::fs::FlockOperation::NonBlockingLockExclusive) {
        Ok(()) => Some(true),
        Err(error) => (error == rustix::io::Errno::WOULDBLOCK).then_some(false),
    };
    #[cfg(not(unix))]
    None
}

/// Waits until no other process works in `directory`, and says so meanwhile. The lock lasts as long as the file.
pub(super) fn lock(directory: &Path, what: &str, control: &Control) -> Result<File, Error> {
    let file = std::fs::create_dir_all(directory).and_then(|()| File::create(directory.join(LOCK)));
    let file = file.map_err(Error::writing(directory))?;
    let mut has_told = false;
    // A file system without locks is no reason to stop; cargo goes on there too.
    while try_lock(&file) == Some(false) {
        if !std::mem::replace(&mut has_told, true) {
            control.tell(&format!("waiting for file lock on {what}"));
        }
        if control.is_cancelled() {
            return Err(Error::Cancelled);
        }
        std::thread::sleep(PATIENCE);
    }
    Ok(file)
}

/// Removes what runs that were killed have left. Once for each process is enough.
pub(super) fn sweep() {
    static SWEPT: Once = Once::new();
    SWEPT.call_once(|| {
        for entry in std::fs::read_dir(std::env::temp_dir()).into_iter().flatten().flatten() {
            let is_ours = entry.file_name().to_string_lossy().starts_with(PREFIX)
                && entry.file_type().is_ok_and(|kind| kind.is_dir());
            if is_ours && File::open(entry.path().join(LOCK)).is_ok_and(|file| try_lock(&file) == Some(true)) {
                let _ = std::fs::remove_dir_all(entry.path());
            }
        }
    });
}

/// A temporary directory, removed when it is dropped.
#[derive(Debug)]
pub(crate) struct Scratch {
    content: PathBuf,
    _directory: tempfile::TempDir,
    _lock: File,
}

impl Scratch {
    pub(crate) fn new() -> Result<Self, Error> {
        sweep();
        let make = || {
            let mut directories = directories();
            let parent = std::path::absolute(std::env::temp_dir())?;
            let directory = tempfile::Builder::new().prefix(PREFIX).tempdir_in(parent)?;
            directories.retain(|earlier| earlier.exists());
            directories.push(directory.path().to_owned());
            // The lock gets its name only once it is held, or another run could take the directory for abandoned.
            let (unnamed, content) = (directory.path().join("lock"), directory.path().join("work"));
            let lock = File::create(&unnamed)?;
            try_lock(&lock);
            std::fs::rename(unnamed, directory.path().join(LOCK))?;
            std::fs::create_dir(&content)?;
            Ok(Scratch { content, _directory: directory, _lock: lock })
        };
        make().map_err(Error::NoScratch)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.content
    }
}
