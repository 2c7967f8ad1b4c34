//! This program as cargo's `RUSTC_WRAPPER`: it makes the selected packages dump, and leaves their
//! dependencies as they are.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use serde::{Deserialize, Serialize};

use super::dumping::Invocation;

/// Holds the [`Orders`], as JSON.
pub(super) const VARIABLE: &str = "REGIONS_WRAPPER";
/// In the directory of each crate, its `Compilation` as JSON.
pub(super) const RESULT: &str = "compilation.json";

#[derive(Serialize, Deserialize)]
pub(super) struct Orders {
    /// Gets a directory for each crate.
    pub directory: PathBuf,
    /// Paths are shown relative to this.
    pub shown_from: PathBuf,
    pub loans_everywhere: bool,
    pub flags: Vec<OsString>,
}

pub fn run_if_called_by_cargo() -> Option<ExitCode> {
    let orders: Orders = serde_json::from_str(&std::env::var(VARIABLE).ok()?).ok()?;
    let mut args = std::env::args_os().skip(1);
    let rustc = args.next()?;
    Some(match wrap(&orders, &rustc, args.collect()) {
        Ok(code) => ExitCode::from(code.unwrap_or(101) as u8),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: cannot run `{}`: {error}", rustc.display());
            ExitCode::FAILURE
        }
    })
}

/// The value of `--flag value` or `--flag=value`.
pub(super) fn value_of<'a>(args: &'a [OsString], flag: &str) -> Option<&'a str> {
    args.iter().enumerate().find_map(|(index, arg)| match arg.to_str()?.strip_prefix(flag)? {
        "" => args.get(index + 1)?.to_str(),
        rest => rest.strip_prefix('='),
    })
}

fn wrap(orders: &Orders, rustc: &OsStr, mut args: Vec<OsString>) -> io::Result<Option<i32>> {
    // What is linked is a build script or serves one, and the package is also checked without that.
    let is_check = value_of(&args, "--emit").is_some_and(|it| !it.contains("link"));
    let selected = std::env::var_os("CARGO_PRIMARY_PACKAGE").and(std::env::var("CARGO_CRATE_NAME").ok());
    let Some(crate_name) = selected.filter(|_| is_check) else {
        return Ok(Command::new(rustc).args(args).status()?.code());
    };
    let stem = format!("{crate_name}{}", value_of(&args, "extra-filename").unwrap_or_default());
    let directory = orders.directory.join(&stem);
    std::fs::create_dir_all(&directory)?;
    let root_file = args.iter().map(Path::new).find(|it| it.extension().is_some_and(|it| it == "rs"));
    let root_file = std::env::current_dir()?.join(root_file.unwrap_or(Path::new(&crate_name)));
    args.extend(orders.flags.iter().cloned());

    let invocation = Invocation {
        rustc,
        args: &args,
        crate_name: &crate_name,
        source: root_file.strip_prefix(&orders.shown_from).unwrap_or(&root_file).display().to_string(),
        directory: &directory,
        loans_everywhere: orders.loans_everywhere,
        run: Command::output,
    };
    let (compilation, output) = invocation.compile()?;
    std::fs::write(directory.join(RESULT), serde_json::to_vec(&compilation)?)?;
    if let Some(out) = value_of(&args, "--out-dir").filter(|_| output.status.success()) {
        // A crate that cargo thinks fresh dumps nothing, so it is made to depend on what never holds.
        let mut dependencies = std::fs::File::options().append(true).open(Path::new(out).join(stem + ".d"))?;
        writeln!(dependencies, "# env-dep:{VARIABLE}=stale")?;
    }
    io::stdout().write_all(&output.stdout)?;
    io::stderr().write_all(&output.stderr)?;
    Ok(output.status.code())
}
