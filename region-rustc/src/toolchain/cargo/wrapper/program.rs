//! The `rustc-wrapper` through which cargo compiles for `regions`.
//!
//! This file is a program of its own. The user's cargo builds it, so it needs only `std`. It finds its
//! orders in its own directory, and so nothing is added to the environment of build scripts. It writes
//! down how each crate is compiled, for `regions` to do the same again with dumps. rustc itself is run
//! just as cargo asks.
//!
//! All its files are lists of words, each ended by a NUL. A word is a key, `=` and a value.

use std::collections::hash_map::DefaultHasher;
use std::ffi::{OsStr, OsString};
use std::hash::{Hash, Hasher};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::{env, fs};

struct Orders {
    directory: PathBuf,
    words: Vec<String>,
}

impl Orders {
    fn read() -> io::Result<Orders> {
        let directory = env::current_exe()?.with_file_name("");
        let text = fs::read_to_string(directory.join("orders"))?;
        Ok(Orders { directory, words: text.split('\0').map(str::to_owned).collect() })
    }

    fn values<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.words.iter().filter_map(move |word| word.strip_prefix(key)?.strip_prefix('='))
    }
}

/// One call of rustc, as cargo wants it.
struct Call {
    /// The user's wrappers, and rustc.
    programs: Vec<OsString>,
    arguments: Vec<OsString>,
    /// The same, with each `@file` replaced by its lines.
    expanded: Vec<OsString>,
    /// The user's `RUSTC_WRAPPER`, which was hidden from cargo, and `RUSTC_BOOTSTRAP` if a loan rule needs it.
    variables: Vec<(OsString, OsString)>,
}

impl Call {
    fn read(orders: &Orders) -> Call {
        let mut programs: Vec<OsString> = orders.values("wrapper").map(OsString::from).collect();
        let mut arguments = Vec::new();
        for word in env::args_os().skip(1) {
            // cargo's first argument for rustc is always a flag or a file of them.
            if arguments.is_empty() && !word.to_string_lossy().starts_with(['-', '@']) {
                programs.push(word);
            } else {
                arguments.push(word);
            }
        }
        let mut expanded = Vec::new();
        for argument in &arguments {
            match argument.to_str().and_then(|word| fs::read_to_string(word.strip_prefix('@')?).ok()) {
                Some(lines) => expanded.extend(lines.lines().map(OsString::from)),
                None => expanded.push(argument.clone()),
            }
        }
        // When the arguments are in a file, a workspace wrapper's rustc is its first line.
        if expanded.first().is_some_and(|first| !first.to_string_lossy().starts_with('-')) {
            let program_count = expanded.iter().take_while(|word| !word.to_string_lossy().starts_with('-')).count();
            programs.extend(expanded.drain(..program_count));
            arguments = expanded.clone();
        }
        let variables = orders.values("hidden-wrapper").map(|value| ("RUSTC_WRAPPER".into(), value.into())).collect();
        Call { programs, arguments, expanded, variables }
    }

    fn after(&self, flag: &str) -> Option<&OsStr> {
        self.expanded.iter().skip_while(|argument| *argument != flag).nth(1).map(OsString::as_os_str)
    }

    fn with_prefix(&self, prefix: &str) -> Option<&str> {
        self.expanded.iter().find_map(|argument| argument.to_str()?.strip_prefix(prefix))
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.programs[0]);
        command.args(&self.programs[1..]).args(&self.arguments);
        command.envs(self.variables.iter().cloned());
        command
    }

    /// Puts `flag`, which may be empty, in the place of any `-Zpolonius`.
    fn set_loan_rule(&mut self, flag: &str, orders: &Orders) {
        let mut arguments: Vec<OsString> = Vec::new();
        for argument in &self.expanded {
            let word = argument.to_string_lossy();
            if word.starts_with("polonius") && arguments.last().is_some_and(|last| last == "-Z") {
                arguments.pop();
            } else if !word.starts_with("-Zpolonius") {
                arguments.push(argument.clone());
            }
        }
        if !flag.is_empty() {
            arguments.push(flag.into());
            if orders.values("stable").next().is_some() {
                arguments.push("-Zallow-features=".into());
                self.variables.push(("RUSTC_BOOTSTRAP".into(), self.after("--crate-name").unwrap_or_default().into()));
            }
        }
        self.arguments.clone_from(&arguments);
        self.expanded = arguments;
    }

    /// What tells this crate from all others, unless it is a probe or the work of another cargo.
    fn unit(&self, orders: &Orders) -> Option<String> {
        let is_ours = Path::new(self.after("--out-dir")?).parent()?.starts_with(orders.values("target").next()?);
        let is_from_a_build_script = env::var_os("NUM_JOBS").is_some() && env::var_os("OPT_LEVEL").is_some();
        let is_nested = is_from_a_build_script && orders.values("within-build-script").next().is_none();
        let name = self.after("--crate-name")?.to_str()?;
        (is_ours && !is_nested).then(|| format!("{name}{}", self.with_prefix("extra-filename=").unwrap_or_default()))
    }

    /// The environment may hold secrets, so only what cargo added to it is written down.
    fn record(&self, orders: &Orders) -> io::Result<Vec<u8>> {
        let mut record = Vec::new();
        let mut add =
            |key: &str, value: &OsStr| record.extend([key.as_bytes(), b"=", value.as_encoded_bytes(), b"\0"].concat());
        add("directory", env::current_dir()?.as_os_str());
        for program in &self.programs {
            add("program", program);
        }
        for argument in &self.expanded {
            add("argument", argument);
        }
        for (name, value) in env::vars_os().chain(self.variables.iter().cloned()) {
            let mut hasher = DefaultHasher::new();
            (name.to_string_lossy(), value.to_string_lossy()).hash(&mut hasher);
            let hash = hasher.finish().to_string();
            if !orders.values("inherited").any(|inherited| inherited == hash) {
                add("variable", &[name, "=".into(), value].into_iter().collect::<OsString>());
            }
        }
        Ok(record)
    }
}

/// Runs rustc and holds its messages back. Only the news of a finished file goes on at once, since cargo starts
/// other crates on it.
fn run(mut command: Command) -> io::Result<(ExitStatus, Vec<u8>)> {
    let mut child = command.stderr(Stdio::piped()).spawn()?;
    let mut messages = Vec::new();
    for line in BufReader::new(child.stderr.take().expect("stderr is piped")).split(b'\n') {
        let line = [&line?[..], b"\n"].concat();
        if line.starts_with(br#"{"$message_type":"artifact""#) {
            io::stderr().write_all(&line)?;
        } else {
            messages.extend(line);
        }
    }
    Ok((child.wait()?, messages))
}

fn compile(mut call: Call, unit: &str, orders: &Orders) -> io::Result<ExitStatus> {
    let is_check = call.with_prefix("--emit=").is_some_and(|outputs| !outputs.contains("link"));
    if is_check && env::var_os("CARGO_PRIMARY_PACKAGE").is_some() {
        call.arguments.extend(orders.values("flag").map(OsString::from));
        call.expanded.extend(orders.values("flag").map(OsString::from));
    }
    // cargo caps the lints of what it has downloaded, and that compiles under either rule. The user's flags may cap
    // all lints, but only a member of the workspace has its root file named by a relative path.
    let is_member =
        call.expanded.iter().any(|word| Path::new(word).is_relative() && word.to_string_lossy().ends_with(".rs"));
    if let Some(flag) = orders.values("rule").next().filter(|_| is_member || call.after("--cap-lints").is_none()) {
        call.set_loan_rule(flag, orders);
    }
    let record = orders.directory.join("units").join(unit);
    fs::write(&record, call.record(orders)?)?;

    let (status, mut messages) = run(call.command())?;
    if !status.success() {
        fs::write(orders.directory.join("failed").join(unit), &messages)?;
        let explainer: Vec<&str> = orders.values("explainer").collect();
        if let Some((program, arguments)) = explainer.split_first() {
            // Whatever goes wrong here, the user still gets rustc's own messages.
            let explained = Command::new(program).args(arguments).arg(&record).stderr(Stdio::inherit()).output().ok();
            if let Some(output) = explained.filter(|output| output.status.success()) {
                messages = output.stdout;
            }
        }
    }
    io::stderr().write_all(&messages)?;
    Ok(status)
}

fn wrap() -> io::Result<ExitStatus> {
    let orders = Orders::read()?;
    let call = Call::read(&orders);
    match call.unit(&orders) {
        _ if call.programs.is_empty() => Err(io::Error::other("no compiler was named")),
        Some(unit) => compile(call, &unit, &orders),
        None => call.command().status(),
    }
}

/// As a build script, it puts itself beside its package and writes down what cargo tells it.
fn install(package: &Path) -> io::Result<()> {
    let (draft, name) = (package.with_file_name("draft"), format!("regions-wrapper{}", env::consts::EXE_SUFFIX));
    fs::copy(env::current_exe()?, &draft)?;
    fs::rename(draft, package.with_file_name(name))?;
    let [rustc, wrapper] = ["RUSTC", "RUSTC_WRAPPER"].map(|name| env::var(name).unwrap_or_default());
    // A file that is not there makes cargo run the script each time.
    println!("cargo:rerun-if-changed=always");
    fs::write(package.with_file_name("configuration"), format!("{rustc}\0{wrapper}"))
}

fn main() {
    if let (1, Some(package)) = (env::args_os().len(), env::var_os("CARGO_MANIFEST_DIR")) {
        return install(Path::new(&package)).expect("the build directory can be written");
    }
    match wrap() {
        Ok(status) if status.code().is_some() => std::process::exit(status.code().unwrap_or_default()),
        Ok(status) => eprintln!("error: rustc ended with {status}"),
        Err(error) => eprintln!("error: cannot run rustc for `regions`: {error}"),
    }
    std::process::exit(101);
}
