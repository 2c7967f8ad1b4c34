//! The places of a body, as a tree for each variable. Each place is stored once, so equal places have one index.

#![allow(deprecated, reason = "the macro of index_vec 0.1.4 calls `u32::max_value`")]

use index_vec::IndexVec;
use region_ir::Region;
use rustc_hash::FxHashMap;

index_vec::define_index_type! {
    /// A variable, a part of one, or what one refers to.
    pub struct Place = u32;
    DEBUG_FORMAT = "{}";
}

/// What kind of thing a dereference goes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pointer {
    /// `&'r T`. Nothing behind it can change, so a borrow through it is no loan.
    Shared(Region),
    /// `&'r mut T`
    Mutable(Region),
    /// It owns what it points to.
    Box,
    /// It is not checked, so a borrow through it is no loan.
    Raw,
}

/// Which elements of an array or a slice a place is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Position {
    /// One that is known only when the program runs.
    Any,
    /// The one that a pattern for at least `of` elements has at this offset. The first is 0.
    FromStart {
        /// The offset.
        offset: u32,
        /// The least length.
        of: u32,
    },
    /// Likewise from the end. The last is 1.
    FromEnd {
        /// The offset.
        offset: u32,
        /// The least length.
        of: u32,
    },
    /// Those from `start` up to `end`, of an array.
    Range {
        /// The first.
        start: u32,
        /// The one after the last.
        end: u32,
    },
    /// All but some at either end, of a slice.
    Rest {
        /// How many come before.
        before: u32,
        /// How many come after.
        after: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Projection {
    Field(u32),
    UnionField(u32),
    Variant(u32),
    Elements(Position),
    Deref(Pointer),
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// What it is a part of, and which. A variable has none.
    pub(crate) parent: Option<(Place, Projection)>,
    /// The index of its variable.
    pub(crate) variable: usize,
    pub(crate) label: Option<Box<str>>,
    pub(crate) has_destructor: bool,
    /// One of the ways in which it is taken apart.
    first_projection: Option<Projection>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub(crate) nodes: IndexVec<Place, Node>,
    children: FxHashMap<(Place, Projection), Place>,
}

impl Tree {
    pub(crate) fn add_variable(&mut self, variable: usize, label: &str) -> Place {
        let label = Some(label.into());
        self.nodes.push(Node { parent: None, variable, label, has_destructor: false, first_projection: None })
    }

    /// `None` if `base` already has a part of another kind.
    pub(crate) fn project(&mut self, base: Place, projection: Projection) -> Option<Place> {
        let first = *self.nodes[base].first_projection.get_or_insert(projection);
        let is_alike = match (first, projection) {
            (Projection::Deref(first), Projection::Deref(second)) => first == second,
            _ => std::mem::discriminant(&first) == std::mem::discriminant(&projection),
        };
        let (parent, variable) = (Some((base, projection)), self.nodes[base].variable);
        let node = Node { parent, variable, label: None, has_destructor: false, first_projection: None };
        is_alike.then(|| *self.children.entry((base, projection)).or_insert_with(|| self.nodes.push(node)))
    }

    /// Each place that `place` lies within and the projection from it, from `place` inwards to its variable.
    pub(crate) fn ancestors(&self, place: Place) -> impl Iterator<Item = (Place, Projection)> + '_ {
        std::iter::successors(self.nodes[place].parent, |&(base, _)| self.nodes[base].parent)
    }

    /// The same from its variable outwards.
    pub(crate) fn path(&self, place: Place) -> Vec<(Place, Projection)> {
        let mut path: Vec<_> = self.ancestors(place).collect();
        path.reverse();
        path
    }

    /// As Rust would have it: `(*list).items[_]`.
    pub(crate) fn name(&self, place: Place) -> String {
        let path = self.path(place);
        let mut places = path.iter().map(|&(base, _)| base).chain([place]);
        let label = |place: Option<Place>| place.and_then(|place| self.nodes[place].label.as_deref());
        let mut name = label(places.next()).unwrap_or_default().to_owned();
        for &(_, projection) in &path {
            if name.starts_with('*') && !matches!(projection, Projection::Deref(_)) {
                name = format!("({name})");
            }
            name = match (projection, label(places.next())) {
                (Projection::Deref(_), _) => format!("*{name}"),
                (Projection::Elements(Position::FromStart { offset, .. }), _) => format!("{name}[{offset}]"),
                (Projection::Elements(Position::Range { .. } | Position::Rest { .. }), _) => format!("{name}[..]"),
                (Projection::Elements(_), _) => format!("{name}[_]"),
                (Projection::Variant(_), None) => name,
                (Projection::Variant(_), Some(label)) => format!("({name} as {label})"),
                (_, Some(label)) => format!("{name}.{label}"),
                (Projection::Field(index) | Projection::UnionField(index), None) => format!("{name}.{index}"),
            };
        }
        name
    }
}
