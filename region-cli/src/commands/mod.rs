//! One module for each command.

mod convert;
mod diff;
mod explain;
mod graph;
mod reduce;
mod report;
mod solve;
mod verify;

use clap::CommandFactory;

use crate::args::{Cli, Command};
use crate::failure::Outcome;
use crate::input::Needs;
use crate::output::Console;

pub fn run(command: Command, console: &mut Console) -> Outcome {
    match command {
        Command::Solve(args) => solve::run(&args, solve::Detail::Values, Needs::default(), console),
        Command::Check(args) => {
            let needs = Needs { fixes: !args.no_fixes, only_errors: true, ..Needs::default() };
            solve::run(&args.solve, solve::Detail::Errors, needs, console)
        }
        Command::Verify(args) => verify::run(&args, console),
        Command::Explain(args) => explain::run(&args, console),
        Command::Graph(args) => graph::run(&args, console),
        Command::Report(args) => report::run(&args, console),
        Command::Diff(args) => diff::run(&args, console),
        Command::Reduce(args) => reduce::run(&args, console),
        Command::Convert(args) => convert::run(&args, console),
        Command::Lsp { .. } => crate::lsp::run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "regions", &mut script);
            console.print(&String::from_utf8_lossy(&script))
        }
    }
}
