//! Which loan rule rustc applies, and how to make it apply the other.

use std::process::Command;

use region_infer::LoanRule;

use super::invocation::{Invocation, joined, remove_flag, values_of};
use super::process::Tool;
use super::scratch::Scratch;
use crate::error::Error;

/// Only Polonius Alpha accepts this.
const CONDITIONAL_RETURN: &str = "\
#![no_std]
pub fn probe(number: &mut u8) -> &u8 {
    let borrowed = &*number;
    if *borrowed > 0 { return borrowed; }
    *number = 1;
    number
}";

/// The rule of a compiler that is given no flag. Its version does not tell, since a wrapper may stand before it.
fn default_rule(mut rustc: Command) -> Result<LoanRule, Error> {
    let scratch = Scratch::new()?;
    let probe = scratch.path().join("probe.rs");
    std::fs::write(&probe, CONDITIONAL_RETURN).map_err(Error::writing(&probe))?;
    rustc.args(["--crate-name=probe", "--crate-type=lib", "--edition=2021", "--emit=metadata"]);
    let output = Tool::Rustc.run(rustc.arg(joined("--out-dir=", scratch.path())).arg(&probe))?;
    Ok(if output.status.success() { LoanRule::Alpha } else { LoanRule::Nll })
}

/// The flag that makes `rustc` apply `rule`, unless it does so anyway. Older compilers refuse `-Zpolonius=off`.
pub(crate) fn flag_for(rule: LoanRule, rustc: Command) -> Result<Option<&'static str>, Error> {
    if default_rule(rustc)? == rule {
        return Ok(None);
    }
    Ok(Some(if rule == LoanRule::Alpha { "-Zpolonius=next" } else { "-Zpolonius=off" }))
}

impl Invocation {
    /// The rule that it applies.
    pub(super) fn loan_rule(&self) -> Result<LoanRule, Error> {
        match values_of(&self.arguments, "-Z").filter_map(|option| option.strip_prefix("polonius")).last() {
            Some("=off" | "=no" | "=n" | "=false") => Ok(LoanRule::Nll),
            Some(_) => Ok(LoanRule::Alpha),
            None => default_rule(self.bare_command()),
        }
    }

    /// Makes it apply `rule`, whatever its flags said.
    pub(super) fn apply(&mut self, rule: LoanRule) -> Result<(), Error> {
        remove_flag(&mut self.arguments, "-Z", "polonius");
        if let Some(flag) = flag_for(rule, self.bare_command())? {
            self.arguments.push(flag.into());
            self.allow_unstable_flags()?;
        }
        Ok(())
    }
}
