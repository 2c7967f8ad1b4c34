//! `cargo regions --fix`: saving what `region-rustc` has worked out, with the manners of `cargo fix`.

mod version_control;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use region_infer::LoanRule;
use region_ir::printable;
use region_rustc::{Repair, Repairer};

pub use version_control::Allowed;

/// Why nothing more was done.
pub enum Refusal {
    Tools(region_rustc::Error),
    /// The cause, and what to do about it.
    Ours(String, String),
}

pub fn run(arguments: &[OsString], loan_rule: Option<LoanRule>, allowed: Allowed) -> Result<(), Refusal> {
    let repairer = Repairer::new(arguments, loan_rule).map_err(Refusal::Tools)?;
    version_control::check(repairer.workspace_root(), allowed)?;
    let repair = repairer.repair().map_err(Refusal::Tools)?;
    save(&repair)?;
    for fix in &repair.fixes {
        let place = fix.patches.first().map(|patch| format!("{}:{}", patch.place.file, patch.place.line));
        eprintln!("{:>12} {}", "Fixed", printable(&format!("{}: {}", place.unwrap_or_default(), fix.message())));
        if let Some(name) = &fix.public_item {
            eprintln!("warning: the signature of `{}` has changed, and it is `pub`", printable(name));
        }
    }
    Ok(())
}

/// The edits were checked together, so all are saved or none. Each new file is whole on disk before the first takes
/// the place of an old one.
fn save(repair: &Repair) -> Result<(), Refusal> {
    let cannot_write = |path: &Path, error: io::Error| Refusal::Tools(region_rustc::Error::Write(path.into(), error));
    let mut prepared = Vec::new();
    for (path, (_, after)) in &repair.files {
        // A link stays a link.
        let real = path.canonicalize().map_err(|error| cannot_write(path, error))?;
        prepared.push((written_beside(&real, after).map_err(|error| cannot_write(path, error))?, real));
    }
    for (path, (before, _)) in &repair.files {
        if std::fs::read_to_string(path).ok().as_ref() != Some(before) {
            let cause = format!("no file was changed, since {} was saved while the fixes were checked", path.display());
            return Err(Refusal::Ours(cause, "run it again".to_owned()));
        }
    }
    for (file, path) in prepared {
        file.persist(&path).map_err(|error| cannot_write(&path, error.error))?;
    }
    Ok(())
}

fn written_beside(path: &Path, text: &str) -> io::Result<tempfile::NamedTempFile> {
    let permissions = path.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let mut file = tempfile::Builder::new().prefix(".regions-fix-").tempfile_in(path.parent().unwrap_or(path))?;
    file.write_all(text.as_bytes())?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    Ok(file)
}
