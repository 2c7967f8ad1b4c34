//! What the bodies of one input share, and where each is read from.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use region_report::Explanation;
use rustc_hash::FxHashMap;

use crate::items::{Conditions, Items};
use crate::lower::Dump;
use crate::options::Options;
use crate::toolchain::{Compilation, Overlay, RustcError, Sources};

/// The name of the body that holds those errors of rustc's that lie in no other.
pub(crate) const WHOLE_CRATE: &str = "(crate)";

#[derive(Clone, Debug)]
pub(crate) enum Context {
    /// We ran rustc.
    Compiled(Arc<Compiled>),
    /// The user did, and gave us what it wrote. The flag says whether loans are to be checked.
    Given(Arc<Items>, bool),
}

/// A crate that we have compiled.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub(crate) compilation: Compilation,
    pub(crate) items: Items,
    pub(crate) options: Options,
    /// The bodies that have errors, in the groups and the order in which they are reported.
    pub(crate) failing: Vec<Vec<Entry>>,
    /// What is said of each error, by its index. That takes all of them, so it is worked out once, on first need.
    pub(crate) explanations: OnceLock<FxHashMap<usize, Explanation>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) content: Content,
    /// The errors that rustc places in it.
    pub(crate) errors: Vec<RustcError>,
}

/// Where a body is read from.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Dump { dump: Dump, facts: Option<PathBuf> },
    Facts { name: String, directory: PathBuf },
    WholeCrate,
}

impl Context {
    pub(crate) fn items(&self) -> &Items {
        match self {
            Context::Compiled(compiled) => &compiled.items,
            Context::Given(items, _) => items,
        }
    }

    pub(crate) fn compiled(&self) -> Option<&Compiled> {
        if let Context::Compiled(compiled) = self { Some(compiled) } else { None }
    }

    pub(crate) fn compilation(&self) -> Option<&Compilation> {
        Some(&self.compiled()?.compilation)
    }
}

impl Content {
    pub(crate) fn name(&self) -> Option<String> {
        match self {
            Content::Dump { dump, .. } => dump.name(),
            Content::Facts { name, .. } => Some(name.clone()),
            Content::WholeCrate => Some(WHOLE_CRATE.to_owned()),
        }
    }
}

pub(crate) fn items_of(overlay: &Overlay, sources: Arc<Sources>) -> Items {
    let conditions = Conditions { settings: Some(overlay.invocation.settings()) };
    Items::new(sources, Some(overlay.invocation.edition()), conditions)
}
