//! rustc's NLL dumps (`-Zdump-mir=nll`) and the `.dot` files beside them (`-Zdump-mir-graphviz`).
//!
//! A dump is a header, whose lines begin with `|`, and then the MIR. [`Header::read`] takes the
//! header, and [`Header::finish`] splits it into the [`Problem`] and what rustc [`Recorded`] as
//! the answer. The format is not a stable interface: unknown sections are skipped, and anything
//! else that is not understood is refused.

mod constraint;
mod dot;
mod header;
mod mir;
mod placeholders;
mod recorded;

pub use header::{Header, body_name, header_length};
pub use mir::{Local, Mir, Statement};
pub use recorded::{Recorded, RecordedRequirement, RecordedValue};

use crate::points::leading_number;
use crate::{BodyKind, BuildError, Category, Problem, ProblemBuilder, Region, RegionKind, Universe};

/// Why a dump or a `.dot` file was refused. `Display` gives the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DumpError {
    /// The first line is not that of a MIR dump.
    #[error("this is not a MIR dump: it does not start with `// MIR for`")]
    NotADump,
    /// It is a dump of the named pass, which has no regions.
    #[error("this is a MIR dump of the pass `{0}`, not of `nll`; make one with `-Zdump-mir=nll`")]
    OtherPass(String),
    /// The text ends at this line, before the MIR starts.
    #[error("the dump is cut short: it ends within its header; dump it again")]
    Truncated(usize),
    /// A section that every dump has is missing.
    #[error("the dump has no section `{0}`; dump it again")]
    MissingSection(&'static str),
    /// A line cannot be understood.
    #[error("expected {expected}")]
    #[non_exhaustive]
    Malformed {
        /// The line, counted from 1.
        line: usize,
        /// What should be there.
        expected: &'static str,
    },
    /// A `.dot` file does not list the regions of its dump.
    #[error("the graph is cut short or belongs to another dump; dump both again, or delete it")]
    GraphMismatch,
    /// The dump does not describe a valid problem.
    #[error(transparent)]
    Invalid(#[from] BuildError),
}

impl DumpError {
    /// The line at fault, counted from 1, where there is one.
    pub fn line(&self) -> Option<usize> {
        match self {
            DumpError::NotADump | DumpError::OtherPass(_) => Some(1),
            DumpError::Truncated(line) | DumpError::Malformed { line, .. } => Some(*line),
            _ => None,
        }
    }
}

/// Whether rustc's name for a body is that of a closure, a coroutine or an inline constant.
pub(crate) fn is_closure_name(name: &str) -> bool {
    let last = name.rfind('{').map_or("", |start| &name[start..]);
    name.ends_with('}') && ["{closure", "{constant", "{coroutine", "{generator"].iter().any(|it| last.starts_with(it))
}

/// The `'?7` that `text` starts with, and the rest.
#[inline]
fn leading_region(text: &str) -> Option<(Region, &str)> {
    let (index, rest) = leading_number(text.strip_prefix("'?")?)?;
    Some((Region::from_raw(index), rest))
}

impl<'t> Header<'t> {
    /// Whether the body has placeholders. If not, `regioncx.all.dot` adds only labels.
    pub fn has_placeholders(&self) -> bool {
        !self.placeholder_universes.is_empty()
    }

    /// Takes each region's own universe, its name in the source and whether it is a placeholder
    /// from the text of `….regioncx.all.dot`.
    ///
    /// # Errors
    /// If the graph does not list this dump's regions.
    pub fn read_regions_graph(&mut self, text: &'t str) -> Result<(), DumpError> {
        self.nodes = Some(dot::regions(text, self.value_of.len())?);
        Ok(())
    }

    /// Takes rustc's SCCs from the text of `….regioncx.scc.dot`.
    ///
    /// # Errors
    /// If the graph does not list this dump's regions.
    pub fn read_scc_graph(&mut self, text: &str) -> Result<(), DumpError> {
        self.sccs = Some(dot::sccs(text, self.value_of.len())?);
        Ok(())
    }

    /// The problem, and apart from it rustc's answer.
    ///
    /// Where the regions' own universes are known, the edges that rustc derived from them are left
    /// out, for the solver to derive again.
    ///
    /// # Errors
    /// If the dump does not describe a valid problem.
    pub fn finish(mut self) -> Result<(Problem, Recorded), DumpError> {
        let (placeholders, inferred) = placeholders::identify(&self)?;
        let is_closure = is_closure_name(self.name) || self.universals.contains(&RegionKind::External);
        let mut body = ProblemBuilder::new(self.name, if is_closure { BodyKind::Closure } else { BodyKind::Function });
        body.name(Region::STATIC, "'?0");
        body.label(Region::STATIC, "'static");

        // Without the graph, variables go to the top universe, where they cause no new edges.
        let top = self.placeholder_universes.iter().copied().max().unwrap_or_default();
        let mut declared: Vec<_> = placeholders.iter().copied().zip(&self.placeholder_universes).collect();
        declared.sort_unstable();
        for region in self.value_of.indices().skip(1) {
            let node = self.nodes.as_ref().map(|nodes| nodes[region]);
            let placeholder = declared.binary_search_by_key(&region, |it| it.0);
            match (self.universals.get(region.index()), placeholder) {
                (Some(&kind), _) => body.region(kind, Universe::ROOT),
                (None, Ok(index)) => body.placeholder(*declared[index].1),
                (None, Err(_)) => body.variable_in(node.map_or(top, |it| it.universe)),
            };
            if let Some(label) = node.and_then(|it| it.label) {
                body.label(region, &format!("'{label}"));
            }
        }
        body.set_points(std::mem::take(&mut self.points));
        self.known.iter().for_each(|it| body.known(it.longer, it.shorter));
        self.live.iter().for_each(|&(region, run)| body.live(region, run));
        for (it, origin) in &self.outlives {
            if self.nodes.is_none() || origin.category != Some(Category::Universe) {
                body.outlives_from(it.longer, it.shorter, *origin);
            }
        }
        for value in &mut self.values {
            value.placeholders.iter_mut().for_each(|it| *it = placeholders[it.index()]);
            value.placeholders.sort_unstable();
        }
        let recorded = Recorded {
            knows_universes: self.nodes.is_some() || placeholders.is_empty(),
            inferred_placeholders: inferred,
            values: self.values,
            value_of: self.value_of,
            sccs: self.sccs,
            requirements: self.requirements,
        };
        Ok((body.build()?, recorded))
    }
}
