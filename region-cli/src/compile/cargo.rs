//! A Cargo package or workspace. It is built apart from the user's own build, with its lock file put back afterwards.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use cargo_metadata::Message;

use super::wrapper::{self, Orders};
use super::{Compilation, RustcError, Scratch, cannot_run, cleanup, tool};
use crate::args::Options;
use crate::failure::{Failure, Outcome};

/// The crates that were compiled, and why the build failed if their own errors do not say.
pub fn package(manifest: &Path, options: &Options, scratch: &Scratch) -> Outcome<(Vec<Compilation>, Option<Failure>)> {
    let unreadable = |error| Failure::reading(manifest, &error);
    let absolute = manifest.canonicalize().map_err(unreadable)?;
    let failed = |said: String| Failure::Tool { said, cause: format!("cargo cannot build {}", manifest.display()) };
    let stderr = |output: &Output| String::from_utf8_lossy(&output.stderr).into_owned();

    let located = run(cargo("locate-project", &absolute).args(["--workspace", "--message-format=plain"]))?;
    if !located.status.success() {
        return Err(failed(stderr(&located)));
    }
    let lock_file = Path::new(String::from_utf8_lossy(&located.stdout).trim_end()).with_file_name("Cargo.lock");

    let orders = Orders {
        directory: std::path::absolute(scratch.path().join("crates")).map_err(unreadable)?,
        shown_from: std::env::current_dir().map_err(unreadable)?,
        loans_everywhere: options.rust.loans,
        flags: options.rust.flags.clone(),
    };
    let target = std::path::absolute(target_directory(&absolute, options, scratch)).map_err(unreadable)?;
    let mut check = cargo("check", &absolute);
    check.args(["--quiet", "--keep-going", "--message-format=json"]).args(options.cargo.forwarded());
    check.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target).env("CARGO_INCREMENTAL", "0");
    check.env("RUSTC_WRAPPER", std::env::current_exe().map_err(unreadable)?).env("RUSTC_WORKSPACE_WRAPPER", "");
    check.env(wrapper::VARIABLE, serde_json::to_string(&orders).map_err(Failure::new)?);
    let output = cleanup::preserving(lock_file, || run(&mut check))?;

    let compilations = collect(&orders.directory)?;
    let is_ours = |error: &RustcError| compilations.iter().any(|it| it.errors.contains(error));
    let foreign: String = errors(&output).filter(|it| !is_ours(it)).map(|it| it.rendered).collect();
    let rejected = compilations.iter().filter(|it| !it.errors.is_empty() || it.crash.is_some()).count();
    let is_cargo_error = |line: &str| line.starts_with("error") && !line.starts_with("error: could not compile");
    let said = stderr(&output);
    let explained = rejected > 0 && foreign.is_empty() && !said.lines().any(is_cargo_error);
    let failure = (!output.status.success() && !explained).then(|| failed(foreign + &said));
    Ok((compilations, failure))
}

/// It runs in the package, whose configuration and toolchain file then apply.
fn cargo(subcommand: &str, manifest: &Path) -> Command {
    let mut command = tool("CARGO", "cargo");
    command.arg(subcommand).arg("--color=never").arg("--manifest-path").arg(manifest);
    command.current_dir(manifest.parent().unwrap_or(manifest));
    command
}

fn run(command: &mut Command) -> Outcome<Output> {
    cleanup::supervised(command).map_err(|error| cannot_run(command, "CARGO", &error))
}

/// A crate that was built as a dependency would be fresh when it is selected later, and dump
/// nothing. So a directory that is kept serves one selection only.
fn target_directory(manifest: &Path, options: &Options, scratch: &Scratch) -> PathBuf {
    let Some(kept) = &options.cargo.target_dir else { return scratch.path().join("target") };
    let selection = rustc_hash::FxBuildHasher.hash_one((manifest, options.cargo.forwarded()));
    kept.join("regions").join(format!("{selection:016x}"))
}

fn errors(output: &Output) -> impl Iterator<Item = RustcError> {
    Message::parse_stream(&output.stdout[..]).filter_map(|message| match message {
        Ok(Message::CompilerMessage(it)) => RustcError::new(it.message),
        _ => None,
    })
}

fn collect(directory: &Path) -> Outcome<Vec<Compilation>> {
    let results =
        std::fs::read_dir(directory).into_iter().flatten().flatten().map(|it| it.path().join(wrapper::RESULT));
    let read = |path: PathBuf| {
        let compilation = std::fs::read(&path).and_then(|it| Ok(serde_json::from_slice(&it)?));
        compilation.map_err(|error| Failure::reading(&path, &error))
    };
    let mut compilations: Vec<Compilation> = results.filter(|it| it.exists()).map(read).collect::<Outcome<_>>()?;
    compilations.sort_by(|a, b| (&a.source, a.is_test, &a.dumps).cmp(&(&b.source, b.is_test, &b.dumps)));
    Ok(compilations)
}
