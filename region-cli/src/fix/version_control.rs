//! Whether the user could undo what `--fix` does.

use std::path::Path;
use std::process::Command;

use super::Refusal;

/// The directories by which `cargo fix` knows other systems than git. It does not ask those what has changed.
const OTHER_SYSTEMS: [&str; 4] = [".hg", ".jj", ".pijul", ".fossil"];
const MOST_LISTED: usize = 5;

#[derive(Clone, Copy)]
pub struct Allowed {
    pub dirty: bool,
    pub staged: bool,
    pub no_vcs: bool,
}

pub fn check(root: &Path, allowed: Allowed) -> Result<(), Refusal> {
    if allowed.no_vcs {
        return Ok(());
    }
    let git = |arguments: &[&str]| {
        let output = Command::new("git").arg("--no-optional-locks").args(arguments).current_dir(root).output();
        output.ok().filter(|output| output.status.success()).map(|output| output.stdout)
    };
    // A repository that ignores the workspace keeps nothing of it.
    let is_ignored = git(&["check-ignore", "--quiet", "Cargo.toml"]).is_some();
    let Some(status) = git(&["status", "--porcelain", "--no-renames", "-z"]).filter(|_| !is_ignored) else {
        if root.ancestors().any(|directory| OTHER_SYSTEMS.iter().any(|name| directory.join(name).exists())) {
            return Ok(());
        }
        let cause = format!("no version control was found for {}, and `--fix` changes files", root.display());
        return Err(Refusal::Ours(cause, "pass `--allow-no-vcs` to change them all the same".to_owned()));
    };

    // Each entry is `XY PATH`. A `Y` is a change that is not staged.
    let status = String::from_utf8_lossy(&status);
    let mut changed = Vec::new();
    for (marks, path) in status.split('\0').filter_map(|entry| entry.split_at_checked(3)) {
        let is_only_staged = marks.ends_with("  ");
        let is_allowed = allowed.dirty || (is_only_staged && allowed.staged);
        if !is_allowed {
            changed.push(format!("{path} ({})", if is_only_staged { "staged" } else { "dirty" }));
        }
    }
    if changed.is_empty() {
        return Ok(());
    }
    if changed.len() > MOST_LISTED {
        let others = changed.split_off(MOST_LISTED).len();
        changed.push(format!("and {others} more"));
    }
    let cause = format!("`--fix` changes files, and these changes are not committed: {}", changed.join(", "));
    Err(Refusal::Ours(cause, "commit them, or pass `--allow-dirty` or `--allow-staged`".to_owned()))
}
