//! An error's cause and its fixes, as JSON.

use serde::{Deserialize, Serialize};

use crate::finding::{Explanation, Fix};
use crate::source::Place;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct CauseRecord {
    kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<Place>,
}

impl CauseRecord {
    pub(super) fn new(explanation: &Explanation) -> Option<Self> {
        Some(CauseRecord { kind: explanation.kind?.to_owned(), span: explanation.place.clone() })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct FixRecord {
    title: String,
    keeps_behaviour: bool,
    removes: usize,
    edits: Vec<EditRecord>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct EditRecord {
    span: Place,
    replacement: String,
}

impl FixRecord {
    pub(super) fn new(fix: &Fix) -> Self {
        let edits = fix
            .patches
            .iter()
            .map(|patch| EditRecord { span: patch.place.clone(), replacement: patch.replacement.clone() });
        FixRecord {
            title: fix.title.clone(),
            keeps_behaviour: fix.keeps_behaviour,
            removes: fix.removes,
            edits: edits.collect(),
        }
    }
}
