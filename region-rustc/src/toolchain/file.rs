//! A `.rs` file that is a crate by itself.

use std::ffi::OsString;
use std::fs::File;
use std::path::Path;

use region_report::read_text;

use super::dumping::Compilation;
use super::invocation::{Invocation, values_of};
use super::overlay::Overlay;
use super::process::Tool;
use crate::error::Error;
use crate::options::Options;

const DEFAULT_EDITION: &str = "2024";

/// Has `compile` deal with the file at `path`, as a program or else as a library. `flags` come after the user's own.
pub(crate) fn compile<T>(
    path: &Path,
    flags: &[OsString],
    options: &Options,
    compile: impl Fn(Overlay) -> Result<(Compilation, T), Error>,
) -> Result<(Compilation, T), Error> {
    let buffer = options.buffers.iter().find(|(buffered, _)| super::normalized(buffered) == super::normalized(path));
    let text = match buffer {
        Some((_, text)) => text.clone(),
        None => File::open(path).and_then(read_text).map_err(Error::reading(path))?,
    };
    let compile_as = |crate_type: &str| {
        let mut invocation = invocation(path, &text, crate_type, options)?;
        invocation.arguments.extend_from_slice(flags);
        if let Some(rule) = options.loan_rule {
            invocation.apply(rule)?;
        }
        compile(Overlay::new(invocation, &[], options.control.clone()))
    };
    // As a library, a program would have its `main` called dead code.
    if text.contains("fn main") {
        let program = compile_as("bin")?;
        let lacks_main = program.0.errors.iter().any(|error| error.code() == Some("E0601"));
        if !lacks_main {
            return Ok(program);
        }
    }
    compile_as("lib")
}

/// The value of an attribute such as `#![crate_type = "lib"]`.
fn crate_attribute<'t>(text: &'t str, name: &str) -> Option<&'t str> {
    let mut attributes =
        text.lines().filter(|line| line.trim_start().starts_with("#!")).flat_map(|line| line.split("#!"));
    attributes.find_map(|attribute| {
        let value = attribute
            .trim_start()
            .strip_prefix('[')?
            .trim_start()
            .strip_prefix(name)?
            .trim_start()
            .strip_prefix('=')?;
        value.split('"').nth(1)
    })
}

fn invocation(path: &Path, text: &str, crate_type: &str, options: &Options) -> Result<Invocation, Error> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name_from_file = stem.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    let defaults = [
        ("--crate-name", crate_attribute(text, "crate_name").unwrap_or(&name_from_file)),
        ("--crate-type", crate_attribute(text, "crate_type").unwrap_or(crate_type)),
        ("--edition", options.edition.as_deref().unwrap_or(DEFAULT_EDITION)),
    ];
    let mut arguments: Vec<OsString> = vec!["--error-format=json".into()];
    for (flag, value) in defaults {
        if values_of(&options.rustc_flags, flag).next().is_none() {
            arguments.push(format!("{flag}={value}").into());
        }
    }
    arguments.extend(options.rustc_flags.iter().cloned());
    let looks_like_a_flag = matches!(path.as_os_str().as_encoded_bytes(), [b'-' | b'@', ..]);
    let root_file = if looks_like_a_flag { Path::new(".").join(path) } else { path.to_owned() };
    arguments.push(root_file.clone().into());
    let directory = std::env::current_dir().map_err(Error::reading(Path::new(".")))?;
    Ok(Invocation {
        programs: vec![Tool::Rustc.program().into()],
        arguments,
        environment: Vec::new(),
        directory,
        root_file,
    })
}

/// What to do about the early errors of a file that was compiled alone.
pub(crate) fn advice(compilation: &Compilation) -> Option<&'static str> {
    let mut errors = compilation.errors.iter();
    errors.find_map(|error| {
        let message = &error.diagnostic.message;
        if message.starts_with("expected item, found") || message.starts_with("expected one of `!` or `::`") {
            Some("statements cannot stand outside a function: if this is a fragment, put it into `fn main() { … }`")
        } else if matches!(error.number(), Some(432 | 433 | 463)) && error.rendered().contains("crate") {
            Some(
                "a file alone has no dependencies: put it into a Cargo package that has them, or pass them after `--`, \
                 as in `-- --extern NAME=PATH`",
            )
        } else {
            None
        }
    })
}
