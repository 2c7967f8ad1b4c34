//! A single `.rs` file.

use std::ffi::OsString;
use std::path::Path;

use super::dumping::Invocation;
use super::{Compilation, Scratch, cannot_run, cleanup, tool};
use crate::args::Rust;
use crate::failure::{Failure, Outcome};

pub fn file(path: &Path, options: &Rust, scratch: &Scratch) -> Outcome<Compilation> {
    let text = crate::source::read_file(path).map_err(|error| Failure::reading(path, &error))?;
    // As a library, a program would have its `main` called dead code.
    if text.contains("fn main") {
        let program = compile(path, options, "bin", &scratch.path().join("bin"))?;
        if !program.errors.iter().any(|it| it.code.as_deref() == Some("E0601")) {
            return Ok(program);
        }
    }
    compile(path, options, "lib", &scratch.path().join("lib"))
}

fn compile(path: &Path, options: &Rust, crate_type: &str, directory: &Path) -> Outcome<Compilation> {
    std::fs::create_dir_all(directory).map_err(|error| Failure::writing(directory, &error))?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name: String = stem.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    let crate_name = super::wrapper::value_of(&options.flags, "--crate-name").unwrap_or(&name);

    let mut args: Vec<OsString> = vec!["--error-format=json".into(), "--emit=metadata".into()];
    args.extend(["--out-dir".into(), directory.into()]);
    for (flag, value) in [("--crate-name", crate_name), ("--crate-type", crate_type), ("--edition", &options.edition)] {
        if super::wrapper::value_of(&options.flags, flag).is_none() {
            args.push(format!("{flag}={value}").into());
        }
    }
    args.extend(options.flags.iter().cloned());
    let looks_like_a_flag =
        path.as_os_str().as_encoded_bytes().starts_with(b"-") || path.as_os_str().as_encoded_bytes().starts_with(b"@");
    args.push(if looks_like_a_flag { Path::new(".").join(path).into() } else { path.into() });

    let rustc = tool("RUSTC", "rustc");
    let invocation = Invocation {
        rustc: rustc.get_program(),
        args: &args,
        crate_name,
        source: path.display().to_string(),
        directory,
        loans_everywhere: options.loans,
        run: cleanup::supervised,
    };
    Ok(invocation.compile().map_err(|error| cannot_run(&rustc, "RUSTC", &error))?.0)
}
