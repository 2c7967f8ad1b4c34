//! Graphs to look at: what is in them, and apart from that the languages that draw them.

mod bounds;
mod dot;
mod draw;
mod mermaid;

pub use dot::{dot, svg};
pub use draw::draw;
pub use mermaid::mermaid;

/// How many regions or elements a node spells out.
const MOST_LISTED: usize = 6;

pub struct Picture {
    pub title: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

pub struct Node {
    pub lines: Vec<String>,
    pub role: Role,
    pub is_failing: bool,
}

/// For an SCC, the greatest role of its regions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Variable,
    Member,
    Placeholder,
    Universal,
}

impl Role {
    fn fill(self) -> &'static str {
        match self {
            Role::Variable => "#ffffff",
            Role::Member => "#d7f0d2",
            Role::Placeholder => "#fdeab8",
            Role::Universal => "#d3e4fb",
        }
    }
}

pub struct Edge {
    /// Indices of nodes.
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub kind: EdgeKind,
    pub is_failing: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeKind {
    Stated,
    /// From the rule of universes, or from `'static`.
    Derived,
    /// Between a member and the choice that it took.
    Choice,
    /// From a member to a choice that it did not take.
    Rejected,
}

const FAILING: &str = "#cc2222";

impl Edge {
    fn color(&self) -> &'static str {
        match self.kind {
            _ if self.is_failing => FAILING,
            EdgeKind::Choice => "#22863a",
            EdgeKind::Rejected => "#999999",
            EdgeKind::Stated | EdgeKind::Derived => "#444444",
        }
    }
}
