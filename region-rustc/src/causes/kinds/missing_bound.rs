//! E0309, E0310 and E0311: a generic type has to outlive a lifetime, and none of its bounds says that it does.
//!
//! No dump lists these tests. So the type and the lifetime are those that rustc names, found among the declarations.

use region_report::{Place, Remark};

use crate::causes::Words;
use crate::items::{self, Function, SlotKind};
use crate::lower::Lowered;
use crate::mir::{Argument, Callee, Local, Statement, Ty};
use crate::toolchain::{Class, RustcError};

#[derive(Clone, Debug)]
pub(crate) struct MissingBound {
    pub(crate) subject: String,
    /// Where its bounds are listed.
    place: Place,
    /// `None` if it has no name.
    pub(crate) lifetime: Option<String>,
    /// What asks for it, if that is written in the crate and rustc does not show it.
    demand: Option<Remark>,
}

impl MissingBound {
    pub(crate) fn find(body: &Lowered<'_>, rustc: &RustcError) -> Option<MissingBound> {
        let function = body.enclosing_function().filter(|_| rustc.class() == Class::TypeTest)?;
        let subject = as_written(rustc.diagnostic.message.split('`').nth(1)?);
        let place = place_of_bounds(body, function, &subject)?;
        let marked = rustc.places();
        let mut declared = function.all_generics().flat_map(|generics| &generics.parameters);
        let lifetime = match rustc.number() {
            Some(310) => Some("'static".to_owned()),
            _ => declared.find(|(name, place)| name.starts_with('\'') && marked.contains(place)).map(|it| it.0.clone()),
        };
        let primary = rustc.primary();
        let mut statements = body.mir().statements().map(|(_, statement)| statement);
        let demand = statements.find_map(|statement| {
            statement.place.as_ref().filter(|&place| Some(place) == primary.first())?;
            let of_call = || of_callee(body, statement.call()?.callee.as_ref()?, &subject, lifetime.as_deref());
            of_call().or_else(|| of_result(body, statement, lifetime.as_deref()?))
        });
        let is_new = |remark: &Remark| remark.place.as_ref().is_some_and(|place| !rustc.marks_the_line_of(place));
        Some(MissingBound { subject, place, lifetime, demand: demand.filter(is_new) })
    }

    pub(crate) fn words(&self) -> Words {
        let text = match &self.lifetime {
            Some(lifetime) => format!("no bound makes `{}` outlive `{lifetime}`", self.subject),
            None => format!("no bound makes `{}` outlive that lifetime", self.subject),
        };
        let mut words = Words::at(&self.place, text);
        words.remarks.splice(..0, self.demand.clone());
        words
    }
}

/// rustc prints `I::Item` as `<I as Iterator>::Item`.
fn as_written(printed: &str) -> String {
    let short = || {
        let (ty, _) = printed.strip_prefix('<')?.split_once(" as ").filter(|(ty, _)| !ty.contains('<'))?;
        Some(format!("{ty}::{}", printed.rsplit_once(">::")?.1))
    };
    short().unwrap_or_else(|| printed.to_owned())
}

/// Its entry in a `where` clause, or else its declaration. The function's go before those of its `impl`.
fn place_of_bounds(body: &Lowered<'_>, function: &Function, subject: &str) -> Option<Place> {
    for generics in function.all_generics() {
        let mut entries = generics.subjects.iter().chain(&generics.parameters);
        if let Some((_, place)) = entries.find(|(written, _)| as_written(written) == subject) {
            return Some(place.clone());
        }
    }
    let slots = function.parameters.iter().flat_map(|parameter| &parameter.ty.slots);
    let mut alike = slots.filter(|slot| body.sources().text_at(&slot.place).as_deref() == Some(subject));
    let only = alike.next().filter(|slot| matches!(slot.kind, SlotKind::ImplTrait(_)) && alike.next().is_none())?;
    Some(only.place.clone())
}

/// The one outlives bound of a function of the crate whose type parameter stands for something with `subject` in it.
fn of_callee(body: &Lowered<'_>, callee: &Callee, subject: &str, lifetime: Option<&str>) -> Option<Remark> {
    let function = items::function_of(body.items, callee)?;
    let parameters = function.generics.parameters.iter().filter(|(name, _)| !name.starts_with('\''));
    let arguments = callee.path.arguments().iter().filter(|argument| !matches!(argument, Argument::Lifetime(_)));
    let is_the_subject = |ty: &Ty| ty.as_path().is_some_and(|path| path.last_word() == subject);
    let mut found = Vec::new();
    for ((parameter, _), argument) in parameters.zip(arguments) {
        if matches!(argument, Argument::Type(ty) if ty.has(is_the_subject)) {
            let bounds = function.generics.bounds.iter().filter(|bound| bound.subject == *parameter);
            found.extend(bounds.filter(|bound| matches!(&bound.slots[..], [slot] if slot.path().is_none())));
        }
    }
    let [bound] = found[..] else { return None };
    let is_the_same = (bound.slots[0].kind == SlotKind::Static) == (lifetime == Some("'static"));
    is_the_same.then(|| Remark::new(format!("`{}` asks for it here", function.name), Some(bound.place.clone())))
}

/// The `+ 'a` of a result that is an `impl Trait`, for the statement that gives the result its value.
fn of_result(body: &Lowered<'_>, statement: &Statement, lifetime: &str) -> Option<Remark> {
    statement.destination().filter(|destination| destination.local == Local::RESULT)?;
    let result = body.function()?.result.as_ref()?;
    let opaque = result.slots.first().filter(|slot| matches!(slot.kind, SlotKind::ImplTrait(_)))?;
    // A lifetime at the very end of it is a bound, and not an argument of its trait.
    let bound = result.slots.last().filter(|slot| slot.place.end() == opaque.place.end())?;
    let is_the_same = bound.name().unwrap_or(if bound.kind == SlotKind::Static { "'static" } else { "" }) == lifetime;
    is_the_same.then(|| Remark::new(format!("the result has to outlive `{lifetime}`"), Some(bound.place.clone())))
}
