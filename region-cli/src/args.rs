//! The commands and their options.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgAction, Args, ColorChoice, Parser, Subcommand, ValueEnum};
use region_infer::{LoanRule, MemberPolicy, Solver};

const EXAMPLES: &str = "\
Examples:
  regions check src/main.rs                    the lifetime errors of a file, each with its reasons
  regions check --workspace                    the same for the Cargo workspace around you
  regions explain lib.rs --at lib.rs:12        the borrows that are alive on a line
  regions solve puzzle.regions --format json   every region's value
  regions verify mir_dump/                     our answers against rustc's
  regions report . --output regions.html       a page that shows lifetimes on the source

Exit code: 0 all is well, 1 errors or differences were found, 2 bad usage or unreadable input.";

/// Rust's region (lifetime) inference, outside rustc.
#[derive(Parser)]
#[command(name = "regions", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Log each pass to stderr; `RUST_LOG` does too
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "Terminal")]
    pub verbose: u8,
    /// When to use colour; `NO_COLOR` is honoured
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = "Terminal")]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print every region's value, the member choices, the requirements and the errors
    #[command(after_help = "Example:\n  regions solve puzzle.regions --members=search")]
    Solve(Solve),
    /// Print only the errors, and a summary
    #[command(after_help = "Example:\n  regions check src/lib.rs --edition 2021 -- --cfg test")]
    Check(Check),
    /// Hold our answers against those that rustc recorded, and print the differences
    #[command(after_help = "Example:\n  regions verify . --package syn --certify")]
    Verify(Verify),
    /// Say why a region has its value, or why a member got its choice
    #[command(after_help = "Example:\n  regions explain puzzle.regions --region \"'0\" --element \"end('a)\"")]
    Explain(Explain),
    /// Draw the constraint graph, the SCC DAG or the reverse SCC graph
    #[command(after_help = "Example:\n  regions graph lib.rs --fn pick --kind sccs --output pick.svg")]
    Graph(Graph),
    /// Write one self-contained HTML page
    #[command(after_help = "Example:\n  regions report src/lib.rs --output regions.html")]
    Report(Write),
    /// Compare two runs
    #[command(after_help = "Example:\n  regions diff before.json puzzle.regions")]
    Diff(Diff),
    /// Shrink a failing body to the few lines that make it fail
    #[command(after_help = "Example:\n  regions reduce lib.rs --fn pick --output pick.regions")]
    Reduce(Reduce),
    /// Write any input in the notation
    #[command(after_help = "Example:\n  regions convert mir_dump/ --fn pick")]
    Convert(Write),
    /// Serve lifetimes and fixes to an editor, by the Language Server Protocol on stdin and stdout
    #[command(after_help = "Example, as the command of a language server in your editor:\n  regions lsp")]
    Lsp {
        /// Changes nothing; some clients pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(regions completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    /// One object a line
    Json,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub style: Style,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct Check {
    /// Look for no fixes, each of which costs a run of rustc
    #[arg(long)]
    pub no_fixes: bool,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(Args, Clone, Copy)]
pub struct Style {
    /// How to print
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Fold nothing: show every step of every chain
    #[arg(long)]
    pub full: bool,
}

#[derive(Args)]
pub struct Verify {
    /// How to print
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct Explain {
    /// A region: `'?7`, its name in the source, or a variable. Without it, the errors are explained
    #[arg(long, value_name = "R")]
    pub region: Option<String>,
    /// An element of its value: a point, `end('a)` or a placeholder
    #[arg(long, value_name = "E", requires = "region")]
    pub element: Option<String>,
    /// Ask which borrows are alive on a line, or at a point, and why
    #[arg(long, value_name = "FILE:LINE", conflicts_with = "region")]
    pub at: Option<String>,
    #[command(flatten)]
    pub style: Style,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GraphKind {
    /// A node for each region, and an edge for each constraint
    Constraints,
    /// The SCC DAG, with the values
    #[value(alias = "scc")]
    Sccs,
    /// The SCC DAG turned round, with the upper bounds
    Reverse,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum GraphFormat {
    Dot,
    Mermaid,
    /// Needs Graphviz
    Svg,
}

#[derive(Args)]
pub struct Graph {
    /// Which graph
    #[arg(long, default_value = "constraints")]
    pub kind: GraphKind,
    /// Which language [default: by the extension of --output, or else dot]
    #[arg(long)]
    pub format: Option<GraphFormat>,
    /// Draw only the surroundings of this region
    #[arg(long, value_name = "REGION")]
    pub around: Option<String>,
    /// How many edges away from that region to go
    #[arg(long, value_name = "N", default_value_t = 2, requires = "around")]
    pub depth: usize,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Reduce {
    /// Keep this region holding --element, instead of keeping an error
    #[arg(long, value_name = "R", requires = "element")]
    pub region: Option<String>,
    /// A point, `end('a)` or a placeholder
    #[arg(long, value_name = "E", requires = "region")]
    pub element: Option<String>,
    /// Which of a body's errors to keep, in the order of `check`
    #[arg(long, value_name = "N", default_value = "1", conflicts_with = "region")]
    pub error: NonZeroUsize,
    #[command(flatten)]
    pub write: Write,
}

#[derive(Args)]
pub struct Write {
    /// Write to this file, whole or not at all, instead of stdout
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub job: Job,
}

#[derive(Args)]
pub struct Diff {
    /// Any input, or the saved JSON of `solve`
    pub old: PathBuf,
    /// Any input, or the saved JSON of `solve`
    pub new: PathBuf,
    /// How to print
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// The member policy of OLD alone
    #[arg(long, value_name = "POLICY")]
    pub old_members: Option<Members>,
    /// The member policy of NEW alone
    #[arg(long, value_name = "POLICY")]
    pub new_members: Option<Members>,
    /// The loan rule of OLD alone
    #[arg(long, value_name = "RULE")]
    pub old_checker: Option<Checker>,
    /// The loan rule of NEW alone
    #[arg(long, value_name = "RULE")]
    pub new_checker: Option<Checker>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct Job {
    /// A `.regions` file, `-`, an NLL dump, a facts directory, a directory of those, a `.rs` file or a Cargo package
    /// [default: the package around the current directory]
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args, Clone)]
pub struct Options {
    /// Only the bodies of this name, with their closures; else those whose name has it. `*` matches anything
    #[arg(long = "fn", value_name = "PATTERN")]
    pub patterns: Vec<String>,
    #[command(flatten)]
    pub solving: Solving,
    #[command(flatten)]
    pub rust: Rust,
    #[command(flatten)]
    pub cargo: Cargo,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Members {
    /// rustc's rule
    #[value(alias = "default")]
    Rustc,
    /// Where rustc's rule fails, search for choices that work
    Search,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Checker {
    /// A loan is live wherever its region is
    Nll,
    /// Polonius Alpha: a loan is live only where it has flowed
    Alpha,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Solving")]
pub struct Solving {
    /// How member constraints are settled
    #[arg(long, value_name = "POLICY", default_value = "rustc")]
    pub members: Members,
    /// The rule by which loans are checked [default: for Rust code that of the toolchain and its flags, or else nll]
    #[arg(long, value_name = "RULE")]
    pub checker: Option<Checker>,
    /// Also find uses of moved data, in facts and notation
    #[arg(long)]
    pub moves: bool,
    /// The steps that the search may take for one body
    #[arg(long, value_name = "STEPS", default_value_t = Solver::DEFAULT_SEARCH_LIMIT)]
    pub search_limit: u64,
    /// The memory that the values of one body may take
    #[arg(long, value_name = "MIB", default_value_t = Solver::DEFAULT_MEMORY_BUDGET >> 20)]
    pub memory_budget: usize,
    /// Have the independent checker confirm every solution
    #[arg(long)]
    pub certify: bool,
    /// How many threads solve [default: one for each core]
    #[arg(short, long, value_name = "N", alias = "threads")]
    pub jobs: Option<NonZeroUsize>,
}

impl Solving {
    pub fn policy(self) -> MemberPolicy {
        match self.members {
            Members::Rustc => MemberPolicy::Rustc,
            Members::Search => MemberPolicy::Search,
        }
    }

    pub fn loan_rule(self) -> Option<LoanRule> {
        self.checker.map(|checker| match checker {
            Checker::Nll => LoanRule::Nll,
            Checker::Alpha => LoanRule::Alpha,
        })
    }

    pub fn budget_in_bytes(self) -> usize {
        self.memory_budget.saturating_mul(1 << 20)
    }

    pub fn solver(self) -> Solver {
        let solver = Solver::new().members(self.policy()).loans(self.loan_rule().unwrap_or_default()).moves(self.moves);
        solver.search_limit(self.search_limit).memory_budget(self.budget_in_bytes())
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Rust code")]
pub struct Rust {
    /// Check `.rs` files alone, in this edition [default: that of their package, or else 2024]
    #[arg(long, value_name = "YEAR")]
    pub edition: Option<String>,
    /// Check loans in every body and in dumps, not only where rustc reports a borrow error
    #[arg(long)]
    pub loans: bool,
    /// Further flags for rustc
    #[arg(last = true, value_name = "RUSTC_FLAGS")]
    pub flags: Vec<OsString>,
}

macro_rules! cargo_options {
    (
        switches: $($(#[$switch_attribute:meta])* $switch:ident,)*;
        lists: $($(#[$list_attribute:meta])* $list:ident,)*
    ) => {
        #[derive(Args, Clone)]
        #[command(next_help_heading = "Cargo packages")]
        pub struct Cargo {
            $($(#[$list_attribute])* $list: Vec<String>,)*
            $($(#[$switch_attribute])* #[arg(long)] $switch: bool,)*
            /// Build in `regions/` under this directory [default: the package's target directory]
            #[arg(long, value_name = "DIR")]
            pub target_dir: Option<PathBuf>,
        }

        impl Cargo {
            /// The options that cargo gets as they were given.
            pub fn forwarded(&self) -> Vec<String> {
                let flag = |name: &str| format!("--{}", name.replace('_', "-"));
                let mut flags = Vec::new();
                $(if self.$switch {
                    flags.push(flag(stringify!($switch)));
                })*
                $(for value in &self.$list {
                    flags.push(format!("{}={value}", flag(stringify!($list))));
                })*
                flags
            }
        }
    };
}

cargo_options! {
    switches:
    /** Every package of the workspace */ workspace,
    /** The library */ lib,
    /** Every binary */ bins,
    /** Every example */ examples,
    /** Every test target */ tests,
    /** Every benchmark */ benches,
    /** Every target */ all_targets,
    /** Turn on every feature */ all_features,
    /** Turn off the default features */ no_default_features,
    /** Use the release profile */ release,
    /** Refuse if Cargo.lock is out of date */ locked,
    /** Use no network */ offline,
    /** Both --locked and --offline */ frozen,;
    lists:
    /** This package, which may be a dependency */ #[arg(short, long, value_name = "SPEC")] package,
    /** Not this package of the workspace */ #[arg(long, value_name = "SPEC")] exclude,
    /** This binary */ #[arg(long, value_name = "NAME")] bin,
    /** This example */ #[arg(long, value_name = "NAME")] example,
    /** This test target */ #[arg(long, value_name = "NAME")] test,
    /** This benchmark */ #[arg(long, value_name = "NAME")] bench,
    /** Turn on these features */ #[arg(short = 'F', long)] features,
    /** Check for this platform */ #[arg(long, value_name = "TRIPLE")] target,
    /** Use this profile */ #[arg(long, value_name = "NAME")] profile,
}
