//! The words for each hop of a chain, and for its two ends.

use region_infer::{Reason, Step};
use region_ir::{Loan, Point, Region, Variable};
use region_report::{Place, Remark, Role};

use super::case::Case;
use super::hops::{self, Exit, Hop, HopKind, Passage};
use super::kinds::{Tie, TiedResult};
use super::{places, regions};
use crate::lower::Lowered;
use crate::mir::{BorrowKind, Local, Ty};

/// An error without a known cause shows no more hops than this.
const MOST_HOPS: usize = 3;

/// Every hop of `steps` that has words.
pub(crate) fn all(body: &Lowered<'_>, steps: &[Step]) -> Vec<Remark> {
    let mut remarks: Vec<Remark> = Vec::new();
    for remark in hops::hops(body, steps).iter().filter_map(of_hop) {
        if !remarks.iter().any(|earlier| earlier.text == remark.text && earlier.place == remark.place) {
            remarks.push(remark);
        }
    }
    remarks
}

/// The last few hops that change who holds the borrow.
pub(crate) fn few(case: &Case<'_>) -> Vec<Remark> {
    let matters = |hop: &&Hop<'_>| match &hop.kind {
        HopKind::Call(passage) => {
            matches!(passage.exit, Exit::Stored(_)) || (hop.enters_as_reference() && !hop.is_implicit_call())
        }
        HopKind::Store(_) | HopKind::Capture(_) | HopKind::Field(..) | HopKind::Bound(Some(_)) => true,
        _ => false,
    };
    let mut remarks: Vec<Remark> = case.hops.iter().filter(matters).filter_map(of_hop).collect();
    remarks.dedup();
    remarks.split_off(remarks.len().saturating_sub(MOST_HOPS))
}

/// The first hop that the source does not show: a guard's `deref`, or the future of an `async fn`.
pub(crate) fn unseen(case: &Case<'_>) -> Option<Remark> {
    let is_unseen = |hop: &&Hop<'_>| {
        let callee = hop.passage().and_then(|passage| passage.call.callee.as_ref());
        let is_a_deref =
            hop.is_implicit_call() && callee.is_some_and(|it| it.is_of_standard_trait(&["Deref", "DerefMut"]));
        is_a_deref || TiedResult::of_hop(hop).is_some_and(|it| matches!(it.tie, Tie::Future))
    };
    case.hops.iter().filter(is_unseen).find_map(of_hop)
}

/// The first call whose result keeps the borrow that it is given.
pub(crate) fn keeping_call(case: &Case<'_>) -> Option<Remark> {
    let keeps_it = |hop: &&Hop<'_>| {
        let returns_it = hop.passage().is_some_and(|passage| matches!(passage.exit, Exit::Result(_)));
        returns_it && hop.enters_as_reference() && !hop.is_implicit_call()
    };
    case.hops.iter().filter(keeps_it).find_map(of_hop)
}

pub(crate) fn of_hop(hop: &Hop<'_>) -> Option<Remark> {
    let body = hop.body;
    let here = |text: String| Some(Remark::new(text, hop.place.clone().map(|place| places::first_line(body, place))));
    let step = |text: &str| here(text.to_owned()).map(|remark| remark.role(Role::Step));
    match &hop.kind {
        HopKind::Call(passage) => of_call(hop, passage),
        HopKind::Store(destination) if destination.projections.is_empty() => {
            let (name, declared) = places::variable(body, destination.local)?;
            // A `let` is marked at its variable, which leaves the expression free for other remarks.
            let is_its_let =
                body.mir().only_definition(destination.local).is_some() && declared.start() < hop.place.as_ref()?.end();
            let is_near = hop.place.as_ref()?.line <= declared.line + 1;
            let text = format!("stored in `{name}`");
            if is_its_let && is_near { Some(Remark::new(text, Some(declared))) } else { step(&text) }
        }
        HopKind::Store(destination) => {
            let written = places::text_at(body, hop.statement()?.place.as_ref()).unwrap_or_default();
            let target = written.split(" =").next().filter(|target| places::is_path(target)).map(str::to_owned);
            step(&format!("stored in `{}`", target.or_else(|| places::origin_name(body, destination))?))
        }
        HopKind::Return => step("returned here"),
        HopKind::Field(definition, field) => {
            let mut named = field.ty.slots.iter().filter(|slot| slot.name().is_some());
            let slot = named.next().filter(|first| named.all(|other| other.name() == first.name()))?;
            Some(Remark::new(
                format!("this field of `{}` holds it for `{}`", definition.name, slot.name()?),
                Some(slot.place.clone()),
            ))
        }
        HopKind::Capture(index) => {
            let (made, _) = hop.statement()?.closure()?;
            let capturer = match (made.is_async_function, made.is_coroutine) {
                (true, _) => "the future of this `async fn`",
                (_, true) => "this `async` block",
                _ => "this closure",
            };
            let Captured { name, is_borrowed, .. } = captured(hop, *index)?;
            let head = body.code().closure_at(hop.place.as_ref()?).map(|closure| closure.head.clone());
            let text = format!("{capturer} {} `{name}`", if is_borrowed { "borrows" } else { "captures" });
            if head.is_some() { Some(Remark::new(text, head)) } else { here(text) }
        }
        HopKind::Coerce(ty) => step(&format!("made a `{}` here, which keeps the borrow", ty.written())),
        HopKind::Bound(Some(bound)) if body.problem.kind(hop.steps[0].shorter).is_universal() => {
            let text = format!("this bound requires it to outlive {}", regions::describe(body, hop.steps[0].shorter));
            Some(Remark::new(text, Some(bound.clone())).role(Role::Bound))
        }
        HopKind::Annotation => {
            step(&format!("the type that is written here has {}", regions::describe(body, hop.steps[0].shorter)))
        }
        HopKind::InClosure => step("the closure's body passes it on here"),
        HopKind::Bound(_) | HopKind::Reborrow(_) | HopKind::Backflow(..) => None,
    }
}

/// What the closure that `hop` makes has at `index` of its captures.
pub(crate) fn captured(hop: &Hop<'_>, index: usize) -> Option<Captured> {
    let (body, source) = (hop.body, hop.statement()?.closure()?.1.fields.get(index)?.place()?);
    let own = body.mir().root(source)?;
    if let Some(name) = places::variable_name(body, own) {
        return Some(Captured { name, ty: own.ty.clone(), is_borrowed: false });
    }
    let (_, definition) = body.mir().only_definition(source.local)?;
    let variable = body.mir().root(definition.value()?.source()?)?;
    let name = places::variable_name(body, variable)?;
    Some(Captured { name, ty: variable.ty.clone(), is_borrowed: definition.borrow().is_some() })
}

/// A variable that a closure or an `async` block captures, as a whole or in part.
#[derive(Clone, Debug)]
pub(crate) struct Captured {
    pub(crate) name: String,
    pub(crate) ty: Ty,
    pub(crate) is_borrowed: bool,
}

fn of_call(hop: &Hop<'_>, passage: &Passage<'_>) -> Option<Remark> {
    let (body, call) = (hop.body, passage.call);
    let argument_name = |index: usize| places::origin_name(body, call.arguments.get(index)?.place()?);
    let place = hop.place.clone().map(|place| places::first_line(body, place));
    let callee = call.callee.as_ref()?;
    if let Some((name, call)) = hop.point.and_then(|point| places::macro_call(body, point)) {
        return Some(Remark::new(format!("passed through `{name}!` here"), Some(places::first_line(body, call))));
    }
    if hop.is_implicit_call() {
        let text = match callee.trait_path()?.last_word() {
            "Deref" | "DerefMut" if !is_plain_container(callee.self_type()?) => {
                format!(
                    "an implicit `{}` of the `{}` keeps it borrowed",
                    callee.name(),
                    callee.self_type()?.as_path()?.last_word()
                )
            }
            "Index" | "IndexMut" => format!("indexing calls `{}`, whose result keeps it borrowed", callee.name()),
            "IntoIterator" => "the `for` loop keeps it in its iterator".to_owned(),
            "FromResidual" => "`?` returns it as the error".to_owned(),
            _ => return None,
        };
        return Some(Remark::new(text, place));
    }
    if let Some(tie) = TiedResult::of_hop(hop) {
        return tie.words().remarks.pop();
    }
    let name = callee.written();
    let text = match passage.exit {
        Exit::Stored(index) if passage.entry.is_some_and(|(entry, _)| entry != index) => {
            format!(
                "`{name}` stores it in {}",
                argument_name(index).map_or("another argument".to_owned(), |it| format!("`{it}`"))
            )
        }
        Exit::Result(_) if hop.enters_as_reference() => format!("the result of `{name}` keeps it borrowed"),
        Exit::Result(_) => format!("`{name}` passes it on"),
        _ => format!("passed to `{name}` here"),
    };
    Some(Remark::new(text, callee.place.clone().filter(|place| body.sources().is_own(&place.file)).or(place)))
}

/// Whether its `deref` to its contents surprises nobody.
pub(crate) fn is_plain_container(ty: &Ty) -> bool {
    let is_standard = |words: &Vec<&str>| words.len() == 1 || words[0] == "std";
    let words = ty.as_path().and_then(|path| path.words()).filter(is_standard).unwrap_or_default();
    words.last().is_some_and(|name| ["String", "Vec", "Box", "PathBuf", "OsString", "CString"].contains(name))
}

pub(crate) fn of_borrow(body: &Lowered<'_>, loan: Loan) -> Option<Remark> {
    let issued = body.problem.flow()?.loan(loan).issued;
    let borrow = body.mir().statement(issued)?.borrow()?;
    let subject = match places::borrowed(body, loan) {
        Some(name) => format!("`{name}`"),
        None if borrow.place.has_deref() => "what this refers to".to_owned(),
        None => "a temporary".to_owned(),
    };
    let text = match borrow.kind {
        BorrowKind::Shared => format!("{subject} is borrowed here"),
        BorrowKind::Mutable => format!("{subject} is borrowed mutably here"),
        BorrowKind::Fake | BorrowKind::DeepFake => {
            format!("{subject} is matched on here, and must not change in a guard")
        }
    };
    Some(Remark::new(text, places::place_of(body, issued)).role(Role::Borrow))
}

pub(crate) fn local_of(body: &Lowered<'_>, variable: Variable) -> Option<Local> {
    Local::named(&body.problem.flow()?.variable(variable).name)
}

/// What to say is used when `local` is. For a temporary, that is the variable that it was made from.
pub(crate) fn user(body: &Lowered<'_>, local: Local) -> String {
    match places::origin_name(body, &local.into()) {
        Some(name) => format!("`{name}`"),
        None => holder(body, local, "the borrow"),
    }
}

fn holder(body: &Lowered<'_>, local: Local, otherwise: &str) -> String {
    match places::local_name(body, local) {
        Some(name) => format!("`{name}`"),
        None if local == Local::RESULT => "the result".to_owned(),
        None if places::is_loop_iterator(body, local) => "the loop's iterator".to_owned(),
        None => otherwise.to_owned(),
    }
}

pub(crate) fn of_use(body: &Lowered<'_>, variable: Variable, point: Point) -> Option<Remark> {
    let text = format!("{} is used later here", holder(body, local_of(body, variable)?, "the borrow"));
    Some(Remark::new(text, places::place_of(body, point)).role(Role::Use))
}

pub(crate) fn of_drop(body: &Lowered<'_>, variable: Variable, point: Point) -> Option<Remark> {
    let text = format!(
        "{} is dropped here, and its destructor may use the borrow",
        holder(body, local_of(body, variable)?, "a temporary")
    );
    Some(Remark::new(text, places::place_of(body, point)).role(Role::Use))
}

/// The use or the drop at which a case's chain ends.
pub(crate) fn of_ending(case: &Case<'_>) -> Option<Remark> {
    match case.chain.reason {
        Reason::Used { variable, at } => of_use(case.body, variable, at),
        Reason::Dropped { variable, at } => of_drop(case.body, variable, at),
        _ => None,
    }
}

/// Where the signature has the lifetime at one end of `step`.
fn in_signature(body: &Lowered<'_>, universal: Region, step: Option<&Step>) -> Option<(Local, Option<Place>)> {
    let step = step.filter(|step| places::origin_of(body, step).category == Some(region_ir::Category::Signature))?;
    let region = if step.longer == universal { step.shorter } else { step.longer };
    let local =
        body.mir().owner(region).or_else(|| regions::declared_at(body, &places::origin_of(body, step).span?.into()))?;
    let slot = regions::site(body, local, region, universal).map(|site| site.slot.place);
    Some((local, slot.or_else(|| body.mir().locals.get(&local)?.place.clone())))
}

/// Where a chain starts at a lifetime of the signature.
pub(crate) fn of_start(body: &Lowered<'_>, region: Region, first: Option<&Step>) -> Option<Remark> {
    let (local, place) = in_signature(body, region, first)?;
    let name = places::local_name(body, local)?;
    let text = match regions::label(body, region) {
        Some(label) => format!("`{name}` comes in with `{label}`"),
        None => format!("the caller chooses {}", regions::describe(body, region)),
    };
    Some(Remark::new(text, place).role(Role::Lifetime))
}

/// Where a chain ends at a lifetime of the signature.
pub(crate) fn of_end(body: &Lowered<'_>, region: Region, last: Option<&Step>) -> Option<Remark> {
    let lifetime = regions::describe(body, region);
    let (text, place) = match in_signature(body, region, last) {
        Some((Local::RESULT, place)) if body.function().is_some() => {
            (format!("the result must be valid for {lifetime}"), place)
        }
        _ if region == Region::STATIC || !body.problem.kind(region).is_universal() => return None,
        found => (
            format!("{lifetime} outlasts the body"),
            found.and_then(|(_, place)| place).or_else(|| regions::region_place(body, region)),
        ),
    };
    Some(Remark::new(text, Some(place?)).role(Role::Lifetime))
}
