//! A loan error: the borrow, the conflict, the later use, and what connects them.

use region_infer::{Cause, Chain, Reason};
use region_ir::formats::notation::Item;
use region_ir::{BodyKind, Category, Element, Loan, Point};

use super::{Diagnostic, Remark, Scene};
use crate::mir_text;
use crate::source::Place;

/// What the program does to borrowed data.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    /// Its scope or the body ends.
    End,
    /// Its owner's destructor runs, which may reach through to it.
    Destroy,
    Assign,
    Move,
    BorrowMutably,
    Borrow,
    Read,
    Yield,
}

/// An invalidation of a loan in Rust code.
pub struct Conflict {
    pub loan: Loan,
    pub point: Point,
    pub place: Option<Place>,
    pub is_cleanup: bool,
    access: Access,
    /// The borrowed local.
    root: String,
}

impl Conflict {
    /// `None` without MIR.
    pub fn new(scene: &Scene<'_>, loan: Loan, point: Point) -> Option<Self> {
        let issued = scene.statement(scene.problem.flow()?.loan(loan).issued)?;
        let (borrow, statement) = (mir_text::borrow(issued.text)?, scene.statement(point)?);
        let (root, text) = (mir_text::root(borrow.place)?, statement.text);
        let is_target = |text| mir_text::assignment(text).is_some_and(|it| mir_text::root(it.0) == Some(root));
        let is_replaced = || {
            scene.mir().is_some_and(|mir| mir.statements().any(|it| it.span == statement.span && is_target(it.text)))
        };
        let access = match mir_text::borrow(text).filter(|it| mir_text::root(it.place) == Some(root)) {
            Some(second) if second.is_mutable => Access::BorrowMutably,
            Some(_) => Access::Borrow,
            None if text.starts_with("drop(")
                && statement.span.is_some()
                && scene.local_of(root)?.span != statement.span
                && is_replaced() =>
            {
                Access::Assign
            }
            None if text.starts_with("drop(")
                && borrow.place.contains('*')
                && !scene.local_of(root)?.ty.contains("Box<") =>
            {
                Access::Destroy
            }
            None if ["drop(", "StorageDead(", "return", "resume", "coroutine_drop"]
                .iter()
                .any(|it| text.starts_with(it)) =>
            {
                Access::End
            }
            None if is_target(text) => Access::Assign,
            None if mir_text::moves(text, root) => Access::Move,
            None if mir_text::locals(text).any(|it| it == root) => Access::Read,
            // A two-phase borrow takes effect at the call that uses it.
            None if text.contains(") -> ") => Access::BorrowMutably,
            None => Access::Yield,
        };
        let place = scene.place_of(point);
        Some(Conflict { loan, point, place, is_cleanup: statement.is_cleanup, access, root: root.to_owned() })
    }

    fn is_final(&self) -> bool {
        matches!(self.access, Access::End | Access::Destroy)
    }

    /// Whether a programmer would see the two as one mistake.
    pub fn repeats(&self, other: &Conflict) -> bool {
        match (&self.place, &other.place) {
            _ if self.root != other.root || self.is_final() != other.is_final() => false,
            _ if self.is_final() => true,
            (Some(a), Some(b)) => a == b || (self.loan == other.loan && a.line == b.line && a.nests_with(b)),
            _ => self.point == other.point,
        }
    }
}

impl Scene<'_> {
    /// What a loan borrows, or `None` if that is a temporary.
    pub fn borrowed(&self, loan: Loan) -> Option<String> {
        let issued = self.problem.flow()?.loan(loan).issued;
        let borrow = mir_text::borrow(self.statement(issued)?.text)?;
        let variable = self.variable_name(self.local_of(borrow.place)?);
        let written = self.place_of(issued).and_then(|it| self.source_text(&it)).unwrap_or_default();
        let path = written.trim_start_matches('&').trim_start_matches("mut ");
        let is_path = path.len() < 40 && path.chars().all(|c| c.is_alphanumeric() || "_.*[]".contains(c));
        let first = format!("`{}`", path.trim_start_matches('*').split(['.', '[']).next().unwrap_or_default());
        if is_path && variable.as_ref() == Some(&first) { Some(format!("`{path}`")) } else { variable }
    }

    pub fn loan_name(&self, loan: Loan) -> String {
        match (self.borrowed(loan), self.problem.flow()) {
            (Some(borrowed), _) => format!("the borrow of {borrowed}"),
            (None, Some(flow)) if !self.is_rust() => format!("the loan `{}`", flow.loan(loan).name),
            (None, _) => "the borrow of a temporary".to_owned(),
        }
    }

    pub fn issue(&self, loan: Loan) -> Option<Remark> {
        let facts = self.problem.flow()?.loan(loan);
        let text = match self.statement(facts.issued).and_then(|it| mir_text::borrow(it.text)) {
            Some(borrow) => {
                let subject = self.borrowed(loan).unwrap_or_else(|| "a temporary".to_owned());
                format!("{subject} is borrowed{} here", if borrow.is_mutable { " mutably" } else { "" })
            }
            None => format!("`{}` is issued {}, in {}", facts.name, self.here(facts.issued), self.region(facts.region)),
        };
        Some(self.remark_at(facts.issued, Item::Loan(loan), text))
    }

    /// What keeps a loan alive at `point`. If that is the result, the chain goes on to the caller's lifetime.
    pub fn keeper(&self, loan: Loan, point: Point) -> Option<Chain> {
        let flow = self.problem.flow()?;
        let region = flow.loan(loan).region;
        let chain = self.solution.explain_alive(region, point)?;
        let is_result = |variable| self.is_rust() && flow.variable(variable).name == "_0";
        let ends = self.solution.value(region).ends().filter_map(|it| self.solution.explain(region, Element::End(it)));
        match chain.reason {
            Reason::Used { variable, .. } if is_result(variable) => {
                ends.min_by_key(|it| it.steps.len()).or(Some(chain))
            }
            _ => Some(chain),
        }
    }

    fn is_returned(&self, loan: Loan, point: Point) -> bool {
        let is_return =
            |cause| matches!(cause, Cause::Outlives(id) if self.problem.origin(id).category == Some(Category::Return));
        self.keeper(loan, point)
            .is_some_and(|chain| chain.reason == Reason::Universal && chain.steps.iter().any(|it| is_return(it.cause)))
    }

    pub(super) fn loan_title(&self, loan: Loan, point: Point) -> String {
        let Some(conflict) = Conflict::new(self, loan, point) else {
            return format!(
                "{} is invalidated at {} while it is in scope",
                self.loan_name(loan),
                self.point_name(point)
            );
        };
        let borrowed = self.borrowed(loan);
        let it = borrowed.as_deref().unwrap_or("a temporary");
        match conflict.access {
            Access::End if self.is_returned(loan, point) => {
                format!("cannot return a value that borrows {it}, which the function owns")
            }
            Access::End if borrowed.is_none() => "a temporary is dropped while it is borrowed".to_owned(),
            Access::End => format!("{it} does not live long enough"),
            Access::Destroy => format!("{it} is still borrowed when its owner's destructor runs"),
            Access::Assign => format!("cannot assign to {it} while it is borrowed"),
            Access::Move => format!("cannot move out of {it} while it is borrowed"),
            Access::BorrowMutably => format!("cannot borrow {it} mutably while it is borrowed"),
            Access::Borrow => format!("cannot borrow {it} while it is borrowed mutably"),
            Access::Read => format!("cannot use {it} while it is borrowed mutably"),
            Access::Yield => format!("{it} is still borrowed when the coroutine yields"),
        }
    }

    pub(super) fn loan_error(&self, it: &mut Diagnostic, loan: Loan, point: Point) {
        let conflict = Conflict::new(self, loan, point);
        let access = conflict.as_ref().map(|it| it.access);
        let blames_return = access == Some(Access::End) && self.is_returned(loan, point);
        let blames_borrow = conflict.as_ref().is_some_and(Conflict::is_final) && !blames_return;
        let chain = self.keeper(loan, point);

        let mut links = chain.as_ref().map(|it| self.links(it)).unwrap_or_default();
        links.iter_mut().for_each(|it| it.is_primary &= blames_return);
        let mut reason =
            chain.as_ref().and_then(|it| self.reason(it, if self.is_rust() { "the borrow" } else { "the loan" }));
        let here = self.place_of(point);
        if let Some((Remark { text, place: Some(later), .. }, here)) = reason.as_mut().zip(here.as_ref())
            && matches!(chain.as_ref().map(|it| it.reason), Some(Reason::Used { .. }))
            && later.file == here.file
            && later.end_line < here.line
            && self.is_in_a_loop(loan, point)
        {
            text.push_str(", when the loop comes round");
        }
        let mut issue = self.issue(loan).map(|it| it.primary(blames_borrow));
        if let Some((Remark { text, place: Some(borrow), .. }, here)) = issue.as_mut().zip(here.as_ref())
            && borrow.file == here.file
            && (borrow.line > here.end_line || borrow == here)
            && !conflict.as_ref().is_some_and(Conflict::is_final)
            && self.is_in_a_loop(loan, point)
        {
            text.push_str(", in an earlier round of the loop");
        }
        it.chain(issue.into_iter().chain(links).chain(reason));

        let owner = conflict.as_ref().and_then(|it| self.variable_name(self.local_of(&it.root)?));
        let text = match access {
            None => format!("it is invalidated {}", self.here(point)),
            Some(Access::End | Access::Destroy) => {
                format!("{} is dropped here, while still borrowed", owner.as_deref().unwrap_or("the temporary"))
            }
            Some(Access::Assign) => "it is assigned here, while still borrowed".to_owned(),
            Some(Access::Move) => "it is moved here, while still borrowed".to_owned(),
            Some(Access::BorrowMutably) => "it is borrowed mutably here, while the first borrow is alive".to_owned(),
            Some(Access::Borrow) => "it is borrowed here, while the first borrow is alive".to_owned(),
            Some(Access::Read) => "it is used here, while still borrowed".to_owned(),
            Some(Access::Yield) => "the coroutine goes on here after a `yield`, and may have moved".to_owned(),
        };
        it.remarks
            .push(self.remark_at(point, Item::Invalidation(loan), text).primary(!blames_return && !blames_borrow));
        if let Some(Reason::Dropped { at, .. }) = chain.map(|it| it.reason)
            && access == Some(Access::End)
            && self.place_of(at) == here
        {
            it.helps.push("variables are dropped in the reverse order of their declarations: swap the two".to_owned());
        }
        if self.body.is_from_facts() && self.problem.body_kind() == BodyKind::Closure {
            it.notes.push(
                "if this is an `async` body, its facts alone overstate what a `yield` invalidates; check its source"
                    .to_owned(),
            );
        }
    }

    /// Whether the loan's scope leads from `point` back to an earlier one.
    fn is_in_a_loop(&self, loan: Loan, point: Point) -> bool {
        let scope = self.solution.loan_scope(loan);
        let mut edges = self.problem.flow().into_iter().flat_map(|it| it.edges());
        edges.any(|(from, to)| to <= point && to < from && scope.contains(from) && scope.contains(to))
    }
}
