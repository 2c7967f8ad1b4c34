//! A function that is named in the code: its path and its signature.

use region_report::Place;

use super::ty::{DefId, Name, Path, Signature, Ty};

#[derive(Clone, Debug)]
pub(crate) struct Callee {
    /// rustc leaves out the modules before a name that is unique.
    pub(crate) path: Path,
    /// With its generic arguments filled in.
    pub(crate) signature: Signature,
    /// Where the code names it.
    pub(crate) place: Option<Place>,
    /// Which item it is, where the dump tells. For a method of a trait, that is the trait's.
    pub(crate) id: Option<DefId>,
}

impl Callee {
    /// `None` unless `ty` is the type of one function.
    pub(crate) fn of(ty: &Ty) -> Option<Callee> {
        let Ty::Function(signature, Some(path)) = ty else { return None };
        Some(Callee { path: path.clone(), signature: (**signature).clone(), place: None, id: signature.declarer() })
    }

    pub(crate) fn name(&self) -> &str {
        self.path.last_word()
    }

    fn owner(&self) -> Option<&Name> {
        self.path.0.iter().nth_back(1).map(|segment| &segment.name)
    }

    /// The `T` of `<T as Trait>::f` and of `<impl T>::f`.
    pub(crate) fn self_type(&self) -> Option<&Ty> {
        match self.owner()? {
            Name::Qualified(ty, _) | Name::Impl(ty, _) => Some(ty),
            Name::Word(_) => None,
        }
    }

    /// The trait that declares it.
    pub(crate) fn trait_path(&self) -> Option<&Path> {
        match self.owner()? {
            Name::Qualified(_, path) | Name::Impl(_, path) => path.as_ref(),
            Name::Word(_) => None,
        }
    }

    /// Whether it is a method of one of these traits of the standard library.
    pub(crate) fn is_of_standard_trait(&self, names: &[&str]) -> bool {
        let Some(words) = self.trait_path().and_then(Path::words) else { return false };
        let is_standard = words.len() == 1 || ["std", "core"].contains(&words[0]);
        is_standard && !self.id.as_ref().is_some_and(DefId::is_local) && names.contains(&words[words.len() - 1])
    }

    /// Its name, and for one that says little alone, such as `new`, that of its type before it.
    pub(crate) fn written(&self) -> String {
        let owner = match self.owner() {
            Some(Name::Word(owner)) => owner,
            _ => self.self_type().and_then(Ty::as_path).map_or("", Path::last_word),
        };
        if ["new", "from"].contains(&self.name()) && !owner.is_empty() {
            format!("{owner}::{}", self.name())
        } else {
            self.name().to_owned()
        }
    }
}
