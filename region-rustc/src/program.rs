//! A file or a package, compiled: the way into this crate.

use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use crate::compile::compile;
use crate::context::{Compiled, Context};
use crate::error::Error;
use crate::group::Group;
use crate::grouping::Grouping;
use crate::items::Items;
use crate::mir::function_name;
use crate::options::{Focus, Options};
use crate::toolchain::cargo::{Package, shown};
use crate::toolchain::{Compilation, Overlay, Scratch, file, joined};

/// The bodies of a `.rs` file or a Cargo package, as the installed rustc has dumped them.
///
/// ```
/// use region_rustc::{Options, Program};
///
/// let program = Program::of_source("two.rs", "pub fn one() {} pub fn two() {}", &Options::default())?;
/// assert_eq!(program.groups.len(), 2);
/// assert!(program.failures.is_empty());
/// # Ok::<(), region_rustc::Error>(())
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Program {
    /// The bodies, in the order of the source. The dumps are removed when the last group is dropped.
    pub groups: Vec<Group>,
    /// Why some of the code never reached the borrow checker, as after a type error.
    pub failures: Vec<Error>,
    /// The targets that cargo did not check, since a crate that they need has errors.
    pub left_out: Vec<String>,
}

impl Program {
    /// Compiles a `.rs` file: as part of the target of a package that it belongs to, or else alone.
    /// Of a module's file, only its own bodies are given.
    ///
    /// # Errors
    /// If the file cannot be read, or rustc or cargo cannot be run.
    pub fn of_file(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref();
        if options.edition.is_none()
            && options.rustc_flags.is_empty()
            && let Some(package) = Package::around(path, options)
        {
            return Program::of_checked(&package, options);
        }
        with_focus(options, |options| Program::of_lone(path, &path.display().to_string(), &[], options))
    }

    /// Compiles source text as a crate by itself. Its spans call it `name`.
    ///
    /// # Errors
    /// If rustc cannot be run.
    pub fn of_source(name: &str, text: &str, options: &Options) -> Result<Self, Error> {
        let scratch = Scratch::new()?;
        let path = scratch.path().join("input.rs");
        std::fs::write(&path, text).map_err(Error::writing(&path))?;
        let mut remapping = joined("--remap-path-prefix=", &path);
        remapping.push(format!("={name}"));
        // The overlay keeps the text when its file is gone.
        Program::of_lone(&path, name, &[remapping], &Options { focus: Focus::Everything, ..options.clone() })
    }

    /// Checks the package or the workspace that has this `Cargo.toml`.
    ///
    /// # Errors
    /// If cargo cannot be run, or refuses the manifest.
    pub fn of_package(manifest: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Program::of_checked(&Package::open(manifest.as_ref(), options)?, options)
    }

    fn of_lone(path: &Path, name: &str, flags: &[std::ffi::OsString], options: &Options) -> Result<Self, Error> {
        let compiled =
            file::compile(path, flags, options, |overlay| compile(&overlay, name.to_owned(), None, options, true))?;
        let (mut program, help) = (Program::default(), file::advice(&compiled.0));
        program.add(&mut Grouping::default(), compiled, options, help)?;
        Ok(program)
    }

    pub(crate) fn of_checked(package: &Package, options: &Options) -> Result<Self, Error> {
        let checked = package.check(options)?;
        let mut units: Vec<_> = checked.units.iter().collect();
        match &options.focus {
            Focus::Line(file, _) => units.retain(|unit| file.canonicalize().map_or(true, |file| unit.includes(&file))),
            Focus::Errors if options.buffers.is_empty() => units.retain(|unit| unit.failure.is_some()),
            _ => {}
        }
        let is_root = |file: &Path| {
            units.iter().any(|unit| unit.invocation.root_path().canonicalize().is_ok_and(|root| root == file))
        };
        let overlays: Vec<Overlay> = units.iter().map(|unit| unit.overlay(&options.control)).collect();
        let mut program = with_focus(options, |options| {
            let mut program = Program::default();
            let mut grouping = Grouping::default();
            grouping.only_file = package.file.clone().filter(|file| !is_root(file));
            for (unit, overlay) in units.iter().zip(&overlays) {
                // What cargo's rustc said is about another text if a file has been saved since.
                let verdict = (!overlay.has_changed_since(unit.judged_at)).then(|| unit.verdict());
                let compiled = compile(overlay, shown(&unit.invocation.root_path()), verdict, options, true)?;
                program.add(&mut grouping, compiled, options, None)?;
            }
            Ok(program)
        })?;
        program.failures.extend(checked.failure);
        program.left_out = checked.left_out;
        Ok(program)
    }

    pub(crate) fn add(
        &mut self,
        grouping: &mut Grouping,
        (compilation, items): (Compilation, Items),
        options: &Options,
        help: Option<&str>,
    ) -> Result<(), Error> {
        let cause = format!("rustc cannot borrow-check all of {}", compilation.name);
        let grouped = grouping.add(&compilation, &items)?;
        let (options, failing) = (options.clone(), grouped.failing());
        let compiled = Arc::new(Compiled { compilation, items, options, failing, explanations: OnceLock::new() });
        grouping.earlier.push(compiled.clone());
        self.groups.extend(
            grouped.groups.into_iter().map(|entries| Group { context: Context::Compiled(compiled.clone()), entries }),
        );
        if !grouped.early_errors.is_empty() {
            self.failures.push(Error::NotChecked {
                cause,
                output: grouped.early_errors,
                help: help.map(str::to_owned),
            });
        }
        Ok(())
    }

    /// Whether a file of one of its crates has been written since `time`, so that its answers may be outdated.
    pub fn has_changed_since(&self, time: SystemTime) -> bool {
        let mut crates: Vec<&Compilation> = self.groups.iter().filter_map(|it| it.context.compilation()).collect();
        crates.dedup_by(|next, kept| std::ptr::eq(*next, *kept));
        crates.iter().any(|compilation| compilation.overlay.has_changed_since(time))
    }

    fn has_function(&self, name: &str) -> bool {
        let entries = self.groups.iter().flat_map(|group| &group.entries);
        entries.filter_map(|entry| entry.content.name()).any(|body| function_name(&body) == name)
    }
}

/// Has `compile` dump only the functions in focus. If one of them does not turn up, and no error accounts for
/// that, it dumps all.
fn with_focus(options: &Options, compile: impl Fn(&Options) -> Result<Program, Error>) -> Result<Program, Error> {
    let program = compile(options)?;
    let is_whole = match &options.focus {
        Focus::Functions(names) => names.iter().all(|name| program.has_function(name)),
        Focus::Line(..) => !program.groups.is_empty() || !program.failures.is_empty(),
        Focus::Everything | Focus::Errors => true,
    };
    if is_whole { Ok(program) } else { compile(&Options { focus: Focus::Everything, ..options.clone() }) }
}
