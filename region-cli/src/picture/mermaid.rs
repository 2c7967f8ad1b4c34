//! Pictures as Mermaid flowcharts.

use super::{EdgeKind, FAILING, Picture, Role};
use crate::output::clean;

/// Mermaid reads HTML, Markdown, formulas and directives in a label, so all but the plainest
/// characters become entity codes.
fn quoted<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || " '?!,.=()[]{}…".contains(c);
    let escape = |c: char| if is_plain(c) { c.to_string() } else { format!("#{};", u32::from(c)) };
    let escaped: Vec<String> = lines.into_iter().map(|line| clean(line).chars().map(escape).collect()).collect();
    // An empty label is a syntax error.
    format!("\"{}\"", Some(escaped.join("<br>")).filter(|it| !it.is_empty()).as_deref().unwrap_or(" "))
}

pub fn mermaid(pictures: &[Picture]) -> String {
    let (mut lines, mut links) = (vec!["flowchart TD".to_owned()], 0..);
    for (body, picture) in pictures.iter().enumerate() {
        lines.push(format!("  subgraph b{body} [{}]", quoted([&picture.title])));
        for (index, node) in picture.nodes.iter().enumerate() {
            let (open, close) = match node.role {
                Role::Universal => ("[[", "]]"),
                Role::Placeholder => ("{{", "}}"),
                Role::Member | Role::Variable => ("(", ")"),
            };
            lines.push(format!("    n{body}_{index}{open}{}{close}", quoted(&node.lines)));
            let failing = if node.is_failing { format!(",stroke:{FAILING},stroke-width:2px") } else { String::new() };
            lines.push(format!("    style n{body}_{index} fill:{},color:#000000{failing}", node.role.fill()));
        }
        for (edge, link) in picture.edges.iter().zip(&mut links) {
            let arrow = match edge.kind {
                EdgeKind::Stated => "-->",
                EdgeKind::Derived => "-.->",
                EdgeKind::Choice => "==>",
                EdgeKind::Rejected => "-.-",
            };
            let label = if edge.label.is_empty() { String::new() } else { format!("|{}|", quoted([&edge.label])) };
            lines.push(format!("    n{body}_{} {arrow}{label} n{body}_{}", edge.from, edge.to));
            if edge.is_failing || edge.kind == EdgeKind::Choice {
                lines.push(format!("    linkStyle {link} stroke:{},stroke-width:2px", edge.color()));
            }
        }
        lines.push("  end".to_owned());
    }
    lines.join("\n") + "\n"
}
