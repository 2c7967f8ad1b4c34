//! The terminal and output files. Results go to stdout and failures to stderr; together they set the exit code.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressStyle};
use region_ir::printable;
use region_report::text::printable_lines;
use region_report::{Diagnostic, Level};

use crate::args::Format;
use crate::failure::{Failure, Outcome};

/// Stderr, for log lines, which can quote the input.
pub struct Log;

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Nothing can be done about a stderr that is gone.
        let _ = io::stderr().write_all(printable_lines(String::from_utf8_lossy(bytes).lines()).as_bytes());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Well = 0,
    Found = 1,
    Failed = 2,
}

pub struct Console {
    out: BufWriter<io::Stdout>,
    /// Whether stdout gets colour.
    color: bool,
    stderr_color: bool,
    status: Status,
    has_refusals: bool,
    /// Whether some of the input was passed over, with a warning.
    is_partial: bool,
    progress: Option<ProgressBar>,
}

impl Console {
    pub fn new(choice: ColorChoice) -> Self {
        let colored = |automatic| match choice {
            ColorChoice::Auto => automatic != anstream::ColorChoice::Never,
            fixed => fixed == ColorChoice::Always,
        };
        Console {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            color: colored(anstream::AutoStream::choice(&io::stdout())),
            stderr_color: colored(anstream::AutoStream::choice(&io::stderr())),
            status: Status::Well,
            has_refusals: false,
            is_partial: false,
            progress: None,
        }
    }

    /// How answers are to be written to stdout.
    pub fn format(&self, format: Format) -> region_report::Format {
        match format {
            Format::Text => region_report::Format::Text { color: self.color },
            Format::Json => region_report::Format::Json,
        }
    }

    /// Prints text that is safe to print.
    pub fn print(&mut self, text: &str) -> Outcome {
        let out = &mut self.out;
        let written = match &self.progress {
            Some(bar) if !text.is_empty() => bar.suspend(|| out.write_all(text.as_bytes()).and_then(|()| out.flush())),
            _ => out.write_all(text.as_bytes()),
        };
        written.map_err(stdout_failure)
    }

    /// Prints the whole result of a command, or replaces `file` by it. A file is left alone if any
    /// input failed, since the result then lacks something.
    pub fn deliver(&mut self, file: Option<&Path>, text: &str) -> Outcome {
        match file.filter(|&file| file != Path::new("-")) {
            None => self.print(text),
            Some(file) if self.has_failed() => Err(Failure::new(format_args!("{} was not written", file.display()))),
            Some(file) => replace(file, text).map_err(|error| Failure::writing(file, &error)),
        }
    }

    /// Notes that errors or differences were found.
    pub fn found(&mut self, any: bool) {
        self.status = self.status.max(if any { Status::Found } else { Status::Well });
    }

    pub fn has_failed(&self) -> bool {
        self.status == Status::Failed
    }

    /// Whether every body of the input has been looked at.
    pub fn has_seen_all(&self) -> bool {
        !self.has_failed() && !self.is_partial
    }

    /// Whether the independent checker has refused a solution.
    pub fn has_refusals(&self) -> bool {
        self.has_refusals
    }

    /// Reports a failure. The command can go on with its other inputs.
    pub fn fail(&mut self, failure: &Failure) {
        self.status = self.status.max(match failure {
            Failure::ClosedPipe => return,
            Failure::Uncertified(_) => Status::Found,
            _ => Status::Failed,
        });
        self.has_refusals |= matches!(failure, Failure::Uncertified(_));
        self.print_to_stderr(&failure.render(self.stderr_color));
    }

    pub fn warn(&mut self, title: String, help: &str) {
        let warning = Diagnostic::new(Level::Warning, title).with(Level::Help, help);
        self.print_to_stderr(&warning.render(|_| None, self.stderr_color));
    }

    /// A warning of one line.
    pub fn warn_briefly(&mut self, title: String) {
        self.print_to_stderr(&Diagnostic::new(Level::Warning, title).render(|_| None, self.stderr_color));
    }

    /// Warns that a part of the input is passed over.
    pub fn warn_of_omission(&mut self, title: String, help: &str) {
        self.is_partial = true;
        self.warn(title, help);
    }

    fn print_to_stderr(&mut self, text: &str) {
        // What came before it on stdout shows first. If that fails, the next print says so.
        let _ = self.out.flush();
        let write = || io::stderr().write_all(text.as_bytes());
        let _ = self.progress.as_ref().map_or_else(write, |bar| bar.suspend(write));
    }

    /// Shows on a terminal what is being done: a bar if the `total` is known, and else a spinner.
    pub fn start(&mut self, activity: &str, total: Option<usize>) {
        self.stop();
        if !io::stderr().is_terminal() || tracing::enabled!(tracing::Level::DEBUG) {
            return;
        }
        let (bar, template) = match total {
            Some(total) => (ProgressBar::new(total as u64), "{msg} {wide_bar} {pos}/{len}"),
            None => (ProgressBar::new_spinner(), "{spinner} {msg} {elapsed}"),
        };
        bar.set_style(ProgressStyle::with_template(template).expect("a valid template"));
        bar.set_message(printable(activity).into_owned());
        if total.is_none() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        self.progress = Some(bar);
    }

    pub fn progress(&self) -> Option<ProgressBar> {
        self.progress.clone()
    }

    pub fn stop(&mut self) {
        if let Some(bar) = self.progress.take() {
            bar.finish_and_clear();
        }
    }

    pub fn finish(mut self, result: Outcome) -> ExitCode {
        self.stop();
        if let Err(failure) = result.and_then(|()| self.out.flush().map_err(stdout_failure)) {
            self.fail(&failure);
        }
        ExitCode::from(self.status as u8)
    }
}

fn stdout_failure(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::writing(Path::new("to stdout"), &error),
    }
}

/// Writes beside the file and renames. A link is followed, and a device or a pipe is written to as it is.
fn replace(file: &Path, text: &str) -> io::Result<()> {
    let before = file.metadata().ok();
    if before.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return std::fs::write(file, text);
    }
    let file = file.canonicalize().or_else(|_| std::path::absolute(file))?;
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".regions").make_in(file.parent().unwrap_or(&file), create)?;
    draft.write_all(text.as_bytes())?;
    if let Some(before) = before {
        draft.as_file().set_permissions(before.permissions())?;
    }
    draft.persist(&file)?;
    Ok(())
}
