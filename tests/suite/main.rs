//! Every test, in one binary. Those that need Graphviz, Chromium, an editor or much memory run with `-- --ignored`.

mod agreement;
mod alpha;
mod builder;
mod cargo;
mod cargo_regions;
mod cases;
mod causes;
mod certify;
mod diagnostics;
mod diff;
#[cfg(unix)]
mod disagreements;
mod dumps;
mod explain;
mod explanations;
mod facts;
#[cfg(unix)]
mod fixes;
mod graph;
mod libraries;
#[cfg(target_os = "linux")]
mod limits;
mod loans;
#[cfg(unix)]
mod lsp;
#[cfg(unix)]
mod manual;
mod members;
mod notation;
#[cfg(unix)]
mod overlay;
mod properties;
mod reduce;
mod report;
mod rust_files;
#[cfg(unix)]
mod same_as_cargo;
mod shapes;
mod structure;
mod terminal;
#[cfg(unix)]
mod workspace;

use region_ir::Problem;

/// The one body of some notation.
fn problem(text: &str) -> Problem {
    region_ir::formats::notation::read(text).unwrap().remove(0).into_problem()
}
