//! `polonius-engine`, with a reader of facts that streams and interns.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

pub use polonius_engine::Algorithm;
use polonius_engine::{AllFacts, FactTypes, Output};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(u32);

impl From<usize> for Atom {
    fn from(index: usize) -> Self {
        Atom(index as u32)
    }
}

impl From<Atom> for usize {
    fn from(atom: Atom) -> Self {
        atom.0 as usize
    }
}

impl polonius_engine::Atom for Atom {
    fn index(self) -> usize {
        self.into()
    }
}

impl FactTypes for Atom {
    type Origin = Atom;
    type Loan = Atom;
    type Point = Atom;
    type Variable = Atom;
    type Path = Atom;
}

/// Each as its loan and its point.
pub type LoanErrors = BTreeSet<(String, String)>;

pub struct Facts {
    facts: AllFacts<Atom>,
    names: Vec<String>,
}

#[derive(Default)]
struct Interner {
    atoms: FxHashMap<String, Atom>,
    names: Vec<String>,
}

impl Interner {
    fn rows<const N: usize, T: From<[Atom; N]>>(&mut self, directory: &Path, relation: &str) -> Vec<T> {
        let mut file =
            BufReader::with_capacity(1 << 16, File::open(directory.join(format!("{relation}.facts"))).unwrap());
        let (mut rows, mut line) = (Vec::new(), String::new());
        while file.read_line(&mut line).unwrap() > 0 {
            let mut columns = line.trim_end().split('\t');
            rows.push(std::array::from_fn(|_| self.atom(columns.next().unwrap().trim_matches('"'))).into());
            line.clear();
        }
        rows
    }

    fn atom(&mut self, name: &str) -> Atom {
        self.atoms.get(name).copied().unwrap_or_else(|| {
            self.names.push(name.to_owned());
            *self.atoms.entry(name.to_owned()).or_insert(Atom::from(self.names.len() - 1))
        })
    }
}

impl Facts {
    pub fn read(directory: &Path) -> Self {
        let mut interner = Interner::default();
        let universal: Vec<(Atom,)> = interner.rows(directory, "universal_region");
        macro_rules! facts {
            ($($relation:ident)*) => {
                AllFacts {
                    universal_region: universal.into_iter().map(|it| it.0).collect(),
                    $($relation: interner.rows(directory, stringify!($relation)),)*
                }
            };
        }
        let facts = facts!(
            cfg_edge subset_base placeholder known_placeholder_subset loan_issued_at loan_killed_at loan_invalidated_at
            var_used_at var_defined_at var_dropped_at use_of_var_derefs_origin drop_of_var_derefs_origin
            child_path path_is_var path_assigned_at_base path_moved_at_base path_accessed_at_base
        );
        Facts { facts, names: interner.names }
    }

    pub fn loan_errors(&self, algorithm: Algorithm) -> LoanErrors {
        let name = |atom: Atom| self.names[usize::from(atom)].clone();
        let errors = Output::compute(&self.facts, algorithm, false).errors;
        errors.into_iter().flat_map(|(point, loans)| loans.into_iter().map(move |it| (name(it), name(point)))).collect()
    }
}
