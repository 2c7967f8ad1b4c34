//! Types, as far as regions go, and the constraints that relate them.

use region_ir::{Origin, ProblemBuilder, Region, Variance};
use rustc_hash::FxHashMap;

use crate::error::PlaceError;

/// The regions of a type from left to right, each with its variance there.
///
/// ```
/// use region_places::Type;
/// use region_places::ir::{BodyKind, Origin, ProblemBuilder};
///
/// let mut body = ProblemBuilder::new("f", BodyKind::Function);
/// let (outer, inner) = (body.variable(), body.variable());
/// let value = Type::mutable(outer, &Type::shared(inner, &Type::PLAIN)); // &'outer mut &'inner u8
/// let variable = value.renewed(&mut body);
/// value.flows_into(&variable, &mut body, Origin::default())?;
/// // One constraint for `'outer`, and one in each direction for `'inner`.
/// assert_eq!(body.build()?.outlives().len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Type(Vec<(Region, Variance)>);

impl Type {
    /// A type without regions.
    pub const PLAIN: Type = Type(Vec::new());

    /// A region as a generic argument, for [`of_parts`](Self::of_parts).
    pub fn region(region: Region) -> Type {
        Type(vec![(region, Variance::Covariant)])
    }

    /// `&'region referent`
    pub fn shared(region: Region, referent: &Type) -> Type {
        Type::of_parts([(Variance::Covariant, &Type::region(region)), (Variance::Covariant, referent)])
    }

    /// `&'region mut referent`
    pub fn mutable(region: Region, referent: &Type) -> Type {
        Type::of_parts([(Variance::Covariant, &Type::region(region)), (Variance::Invariant, referent)])
    }

    /// A tuple, a function type, or a named type with these generic arguments.
    pub fn of_parts<'t>(parts: impl IntoIterator<Item = (Variance, &'t Type)>) -> Type {
        let mut regions = Vec::new();
        for (outer, part) in parts {
            regions.extend(part.0.iter().map(|&(region, inner)| (region, outer.compose(inner))));
        }
        Type(regions)
    }

    /// Its regions, each with its variance.
    pub fn regions(&self) -> impl Iterator<Item = (Region, Variance)> + '_ {
        self.0.iter().copied()
    }

    /// The same type with a new inference variable for each region, as a new variable should have.
    #[must_use]
    pub fn renewed(&self, body: &mut ProblemBuilder) -> Type {
        self.mapped(|_| body.variable())
    }

    fn mapped(&self, mut map: impl FnMut(Region) -> Region) -> Type {
        Type(self.0.iter().map(|&(region, variance)| (map(region), variance)).collect())
    }

    /// Requires it to be a subtype of `target`, as an assignment does.
    ///
    /// # Errors
    /// If the two have different shapes.
    pub fn flows_into(&self, target: &Type, body: &mut ProblemBuilder, origin: Origin<'_>) -> Result<(), PlaceError> {
        if !self.0.iter().map(|(_, variance)| variance).eq(target.0.iter().map(|(_, variance)| variance)) {
            return Err(PlaceError::DifferentShapes);
        }
        for (&(source, variance), &(target, _)) in self.0.iter().zip(&target.0) {
            if variance != Variance::Contravariant {
                body.outlives_from(source, target, origin);
            }
            if variance != Variance::Covariant {
                body.outlives_from(target, source, origin);
            }
        }
        Ok(())
    }
}

/// The type of a function. Its regions are its own, and can have any numbers, except that 0 is `'static`.
///
/// ```
/// use region_places::ir::{BodyKind, Origin, ProblemBuilder, Region};
/// use region_places::{Signature, Type};
///
/// // fn shorten<'a: 'b, 'b>(x: &'a u8) -> &'b u8
/// let (a, b) = (Region::new(1), Region::new(2));
/// let shorten = Signature::new([Type::shared(a, &Type::PLAIN)], Type::shared(b, &Type::PLAIN)).bound(a, b);
///
/// let mut body = ProblemBuilder::new("caller", BodyKind::Function);
/// let argument = Type::shared(body.variable(), &Type::PLAIN);
/// let result = shorten.call(&[argument], &mut body, Origin::default())?;
/// assert_eq!((result.regions().count(), body.build()?.outlives().len()), (1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Signature {
    parameters: Vec<Type>,
    result: Type,
    bounds: Vec<(Region, Region)>,
}

impl Signature {
    /// A signature without bounds.
    pub fn new(parameters: impl IntoIterator<Item = Type>, result: Type) -> Self {
        Signature { parameters: parameters.into_iter().collect(), result, bounds: Vec::new() }
    }

    /// Adds `where longer: shorter`.
    #[must_use]
    pub fn bound(mut self, longer: Region, shorter: Region) -> Self {
        self.bounds.push((longer, shorter));
        self
    }

    /// States one call in `body`, with a new region for each of the signature's. Returns the type of its result.
    ///
    /// # Errors
    /// If the arguments do not match the parameters.
    pub fn call(&self, arguments: &[Type], body: &mut ProblemBuilder, origin: Origin<'_>) -> Result<Type, PlaceError> {
        if arguments.len() != self.parameters.len() {
            return Err(PlaceError::ArgumentCount { parameters: self.parameters.len(), arguments: arguments.len() });
        }
        let mut renewed = FxHashMap::from_iter([(Region::STATIC, Region::STATIC)]);
        let mut renew = |region, body: &mut ProblemBuilder| *renewed.entry(region).or_insert_with(|| body.variable());
        for (argument, parameter) in arguments.iter().zip(&self.parameters) {
            argument.flows_into(&parameter.mapped(|region| renew(region, body)), body, origin)?;
        }
        for &(longer, shorter) in &self.bounds {
            let (longer, shorter) = (renew(longer, body), renew(shorter, body));
            body.outlives_from(longer, shorter, origin);
        }
        Ok(self.result.mapped(|region| renew(region, body)))
    }
}
