//! Pictures as DOT, and through Graphviz as SVG.

use std::io::{Seek, Write};
use std::process::Command;

use super::{EdgeKind, FAILING, Picture, Role};
use crate::failure::{Failure, Outcome};
use crate::output::clean;

/// Graphviz refuses a very long string, and nobody could read it.
const LONGEST_LINE: usize = 200;

/// Besides quotes, Graphviz acts on backslashes and on HTML entities.
fn quoted<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let escaped = lines.into_iter().map(|line| {
        let line = clean(line);
        let short: String =
            line.chars().take(LONGEST_LINE).chain(line.chars().nth(LONGEST_LINE).map(|_| '…')).collect();
        short
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
    });
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}

pub fn dot(pictures: &[Picture]) -> String {
    let mut lines = Vec::from(
        [
            "digraph regions {",
            "  graph [fontname=\"monospace\", color=\"#bbbbbb\"];",
            "  node [fontname=\"monospace\", fontsize=11, shape=box, style=\"rounded,filled\"];",
            "  edge [fontname=\"monospace\", fontsize=9];",
        ]
        .map(str::to_owned),
    );
    for (body, picture) in pictures.iter().enumerate() {
        lines.push(format!("  subgraph cluster_{body} {{\n    label={};", quoted([&picture.title])));
        for (index, node) in picture.nodes.iter().enumerate() {
            let shape = match node.role {
                Role::Universal => ", peripheries=2",
                Role::Placeholder => ", shape=hexagon, style=filled",
                Role::Member | Role::Variable => "",
            };
            let failing = if node.is_failing { format!(", color=\"{FAILING}\", penwidth=2") } else { String::new() };
            lines.push(format!(
                "    n{body}_{index} [label={}, fillcolor=\"{}\"{shape}{failing}];",
                quoted(&node.lines),
                node.role.fill()
            ));
        }
        for edge in &picture.edges {
            let style = match edge.kind {
                EdgeKind::Stated => "",
                EdgeKind::Derived => ", style=dashed",
                EdgeKind::Choice => ", style=bold",
                EdgeKind::Rejected => ", style=dotted, arrowhead=none, constraint=false",
            };
            let label =
                if edge.label.is_empty() { String::new() } else { format!("label={}, ", quoted([&edge.label])) };
            let width = if edge.is_failing { ", penwidth=2" } else { "" };
            lines.push(format!(
                "    n{body}_{} -> n{body}_{} [{label}color=\"{}\"{style}{width}];",
                edge.from,
                edge.to,
                edge.color()
            ));
        }
        lines.push("  }".to_owned());
    }
    lines.join("\n") + "\n}\n"
}

pub fn svg(pictures: &[Picture]) -> Outcome<String> {
    let input = tempfile::tempfile().and_then(|mut file| {
        file.write_all(dot(pictures).as_bytes())?;
        file.rewind().map(|()| file)
    });
    let output = input.and_then(|it| Command::new("dot").arg("-Tsvg").stdin(it).output()).map_err(|error| {
        let help = "install Graphviz so that `dot` is on the PATH, or use `--format dot` or `--format mermaid`";
        Failure::with_help(format_args!("SVG needs Graphviz, and `dot` cannot be run: {error}"), help)
    })?;
    if !output.status.success() {
        let cause = format!("Graphviz ended with {}", output.status);
        return Err(Failure::Tool { said: String::from_utf8_lossy(&output.stderr).into_owned(), cause });
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
