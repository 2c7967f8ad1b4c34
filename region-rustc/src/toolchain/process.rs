//! Child processes, which must not run on after us.
//!
//! They stay in our process group, so that an editor that kills the group kills them too. When we are to stop them
//! ourselves, we find them by their parents.

use std::io;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::scratch;
use crate::control::Control;
use crate::error::Error;

/// How often a wait looks whether it should end.
pub(super) const PATIENCE: Duration = Duration::from_millis(20);

static CHILDREN: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn children() -> MutexGuard<'static, Vec<u32>> {
    CHILDREN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills the compilers that are running, removes their dumps, and ends the process with `exit_code`.
#[doc(hidden)]
pub fn exit_on_interrupt(exit_code: i32) -> ! {
    // The locks are kept to the end, so that no other thread starts anything new.
    let children = children();
    children.iter().for_each(|&child| kill_with_descendants(child));
    if !children.is_empty() {
        // A process that is being killed can still finish creating a file.
        std::thread::sleep(Duration::from_millis(100));
    }
    let _directories = scratch::remove_all();
    std::process::exit(exit_code)
}

/// Each process is stopped before its children are listed, so that it cannot start another meanwhile.
#[cfg(unix)]
fn kill_with_descendants(root: u32) {
    use rustix::process::{Pid, Signal, kill_process};
    let signal = |id: u32, signal| Pid::from_raw(id as i32).map(|process| kill_process(process, signal));
    let (mut doomed, mut newest) = (Vec::new(), vec![root]);
    while !newest.is_empty() {
        newest.iter().for_each(|&id| _ = signal(id, Signal::STOP));
        doomed.extend_from_slice(&newest);
        newest = parents().into_iter().filter(|(_, parent)| newest.contains(parent)).map(|(id, _)| id).collect();
    }
    doomed.into_iter().for_each(|id| _ = signal(id, Signal::KILL));
}

#[cfg(not(unix))]
fn kill_with_descendants(root: u32) {
    let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &root.to_string()]).output();
}

/// Every process with its parent.
#[cfg(unix)]
fn parents() -> Vec<(u32, u32)> {
    let of_entry = |entry: std::fs::DirEntry| {
        let id = entry.file_name().to_str()?.parse().ok()?;
        // `ID (NAME) STATE PARENT …`, where the name can hold anything.
        let status = std::fs::read_to_string(entry.path().join("stat")).ok()?;
        Some((id, status.rsplit_once(')')?.1.split_whitespace().nth(1)?.parse().ok()?))
    };
    let listed: Vec<(u32, u32)> =
        std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(of_entry).collect();
    if !listed.is_empty() {
        return listed;
    }
    let table = Command::new("ps").args(["-A", "-o", "pid=", "-o", "ppid="]).output().map(|output| output.stdout);
    let table = String::from_utf8_lossy(&table.unwrap_or_default()).into_owned();
    let numbers: Vec<u32> = table.split_whitespace().filter_map(|number| number.parse().ok()).collect();
    numbers.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect()
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Tool {
    Rustc,
    Cargo,
}

impl Tool {
    fn variable(self) -> &'static str {
        match self {
            Tool::Rustc => "RUSTC",
            Tool::Cargo => "CARGO",
        }
    }

    /// The path that its environment variable gives, made independent of the current directory.
    pub(crate) fn configured_path(self) -> Option<PathBuf> {
        let path = PathBuf::from(std::env::var_os(self.variable()).filter(|path| !path.is_empty())?);
        let is_bare_name = path.components().count() == 1;
        Some(if is_bare_name { path } else { std::path::absolute(&path).unwrap_or(path) })
    }

    pub(crate) fn program(self) -> PathBuf {
        self.configured_path().unwrap_or_else(|| self.variable().to_lowercase().into())
    }

    fn cannot_run(self, command: &Command, source: io::Error) -> Error {
        Error::CannotRun { program: command.get_program().into(), variable: self.variable(), source }
    }

    fn start(self, command: &mut Command) -> Result<Child, Error> {
        tracing::debug!(program = ?command.get_program(), arguments = ?command.get_args(), "running");
        let mut children = children();
        let child = command.spawn().map_err(|error| self.cannot_run(command, error))?;
        children.push(child.id());
        Ok(child)
    }

    /// Runs `command` to its end on our terminal.
    pub(crate) fn run_openly(self, command: &mut Command) -> Result<ExitStatus, Error> {
        let mut child = self.start(command)?;
        let status = child.wait();
        children().retain(|&other| other != child.id());
        status.map_err(|error| self.cannot_run(command, error))
    }

    /// Runs `command` to its end, and keeps what it prints.
    pub(crate) fn run(self, command: &mut Command) -> Result<Output, Error> {
        self.run_within(command, &Control::default(), None)
    }

    /// The same, unless the work is cancelled or takes longer than `limit`.
    pub(crate) fn run_within(
        self,
        command: &mut Command,
        control: &Control,
        limit: Option<Duration>,
    ) -> Result<Output, Error> {
        let child = self.start(command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()))?;
        let (id, started) = (child.id(), Instant::now());
        let (sender, receiver) = mpsc::channel();
        let waiter = std::thread::Builder::new().spawn(move || sender.send(child.wait_with_output()));
        let result = loop {
            let reason_to_stop = match (receiver.recv_timeout(PATIENCE), limit) {
                (Ok(output), _) => break output.map_err(|error| self.cannot_run(command, error)),
                (Err(RecvTimeoutError::Disconnected), _) => {
                    self.cannot_run(command, waiter.err().unwrap_or_else(|| io::Error::other("it was lost")))
                }
                _ if control.is_cancelled() => Error::Cancelled,
                (_, Some(limit)) if started.elapsed() > limit => Error::TimedOut(limit),
                _ => continue,
            };
            kill_with_descendants(id);
            let _ = receiver.recv_timeout(Duration::from_secs(1));
            break Err(reason_to_stop);
        };
        children().retain(|&other| other != id);
        result
    }
}
