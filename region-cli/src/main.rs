//! The `regions` command line. It finds inputs, spreads the work over threads, and prints.
//! What it prints comes from `region-report`, and Rust code comes in through `region-rustc`.

#![allow(unreachable_pub, reason = "a binary exports nothing")]

mod args;
mod commands;
mod failure;
mod input;
mod lsp;
mod output;
mod session;
mod signals;

use std::process::ExitCode;

use clap::Parser;
use tracing_subscriber::EnvFilter;

fn main() -> ExitCode {
    let cli = args::Cli::parse();
    start_logging(cli.verbose);
    let mut console = output::Console::new(cli.color);
    let result = commands::run(cli.command, &mut console);
    console.finish(result)
}

fn start_logging(verbosity: u8) {
    let filter = match verbosity {
        0 if std::env::var_os("RUST_LOG").is_none() => return,
        0 => EnvFilter::from_default_env(),
        1 => EnvFilter::new("debug"),
        _ => EnvFilter::new("trace"),
    };
    let passes = tracing_subscriber::fmt::format::FmtSpan::CLOSE;
    tracing_subscriber::fmt().with_env_filter(filter).with_span_events(passes).with_writer(|| output::Log).init();
}
