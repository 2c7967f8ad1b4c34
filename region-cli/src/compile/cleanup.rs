//! What must be undone when the program ends, by itself or by an interrupt.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

use crate::failure::{Failure, Outcome};

struct Pending {
    /// The process group of the compiler that is running.
    child: Option<u32>,
    directories: Vec<PathBuf>,
    /// A file that cargo may write, and what it held before.
    preserved: Option<(PathBuf, Option<Vec<u8>>)>,
}

static PENDING: Mutex<Pending> = Mutex::new(Pending { child: None, directories: Vec::new(), preserved: None });

fn pending() -> MutexGuard<'static, Pending> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        if let Err(error) = ctrlc::set_handler(interrupted) {
            tracing::warn!(%error, "an interrupt will leave temporary files behind");
        }
    });
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps the lock to the end, so that no other thread starts anything new.
fn interrupted() {
    let mut pending = pending();
    #[cfg(unix)]
    if let Some(group) = pending.child.and_then(|it| rustix::process::Pid::from_raw(it as i32)) {
        let _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
    }
    // A process that is being killed can still finish creating a file.
    std::thread::sleep(Duration::from_millis(100));
    for directory in &pending.directories {
        let _ = std::fs::remove_dir_all(directory);
    }
    pending.restore();
    std::process::exit(130);
}

impl Pending {
    fn restore(&mut self) {
        let Some((file, before)) = self.preserved.take() else { return };
        if std::fs::read(&file).ok() != before {
            let restored = before.map_or_else(|| std::fs::remove_file(&file), |it| std::fs::write(&file, it));
            if let Err(error) = restored {
                tracing::warn!(%error, file = %file.display(), "cannot restore");
            }
        }
    }
}

/// Runs `work`, and then puts `file` back as it was, or removes it if it was not there.
pub fn preserving<T>(file: PathBuf, work: impl FnOnce() -> T) -> T {
    let before = match std::fs::read(&file) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => return work(),
        read => read.ok(),
    };
    pending().preserved = Some((file, before));
    let result = work();
    pending().restore();
    result
}

/// Runs a compiler in a process group of its own, which an interrupt kills as a whole.
pub fn supervised(command: &mut Command) -> io::Result<Output> {
    tracing::debug!(?command, "running");
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let child = {
        let mut pending = pending();
        let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        pending.child = Some(child.id());
        child
    };
    let output = child.wait_with_output();
    pending().child = None;
    output
}

/// A temporary directory, removed when it is dropped.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Outcome<Self> {
        let mut pending = pending();
        let directory = tempfile::Builder::new().prefix("regions-").tempdir().map_err(|error| {
            Failure::with_help(
                format_args!("cannot make a temporary directory: {error}"),
                "set TMPDIR to another place",
            )
        })?;
        pending.directories.push(directory.path().to_owned());
        Ok(Scratch(directory))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}
