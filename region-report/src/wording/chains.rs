//! A chain of constraints as remarks on the source. Each remark is a link of the chain that people see.

use region_infer::{Cause, Chain, LoanRule, Reason, Step, Weight};
use region_ir::{Category, Origin, OutlivesId, Region};

use super::names;
use crate::diagnostic::{Remark, Role};
use crate::front_end::{Item, Topic};
use crate::report::Report;
use crate::switches::{Switches, folded};

/// A longer chain is shown by its two ends and its key step, unless the report is full.
const MOST_LINKS: usize = 12;

/// A part of a chain that is worth telling. Most of a very long chain is left out, so a step is put into words last.
enum Link {
    Worded(Box<Remark>),
    Step { step: Step, is_key: bool },
}

impl Link {
    fn worded(remark: Remark) -> Self {
        Link::Worded(Box::new(remark))
    }

    fn is_primary(&self) -> bool {
        match self {
            Link::Worded(remark) => remark.is_primary,
            Link::Step { is_key, .. } => *is_key,
        }
    }
}

/// The steps of a chain that are worth telling. The one to blame is primary.
pub(crate) fn links(report: &Report<'_>, chain: &Chain) -> Vec<Remark> {
    let weights = chain.weights(report.problem);
    let mut links = Vec::with_capacity(chain.steps.len());
    let mut start = 0;
    for steps in chain.steps.chunk_by(|step, next| is_stated(step) && is_stated(next)) {
        add_links(report, &mut links, steps, &weights[start..start + steps.len()]);
        start += steps.len();
    }
    let shown = if report.is_full { links } else { shortened(links, report.switches) };
    let in_words = |link| match link {
        Link::Worded(remark) => *remark,
        Link::Step { step: plain, is_key } => step(report, &plain).primary(is_key),
    };
    shown.into_iter().map(in_words).collect()
}

/// The steps of a chain, each universe step preceded by those of the chains behind it.
pub(crate) fn all_steps(report: &Report<'_>, chain: &Chain) -> Vec<Step> {
    let mut steps = Vec::new();
    for step in &chain.steps {
        if step.cause == Cause::Universe {
            steps.extend(
                report.solution.explain_universe(step.longer).into_iter().flatten().flat_map(|behind| behind.steps),
            );
        }
        steps.push(*step);
    }
    steps
}

/// `steps` are one derived step, or several that the problem states.
fn add_links(report: &Report<'_>, links: &mut Vec<Link>, steps: &[Step], weights: &[Weight]) {
    if steps[0].cause == Cause::Universe {
        // The chains behind a universe step have no such steps of their own, so this recurses once.
        for behind in report.solution.explain_universe(steps[0].longer).into_iter().flatten() {
            links.extend(self::links(report, &behind).into_iter().map(|link| Link::worded(link.primary(false))));
        }
    }
    let told = if is_stated(&steps[0]) { report.front_end.tell(Topic::Steps(steps)) } else { None };
    match told {
        Some(mut told) if !report.is_full => {
            if let Some(key) = weights.iter().position(|&weight| weight == Weight::Key) {
                mark_key(report, &mut told, &steps[key]);
            }
            links.extend(told.into_iter().map(Link::worded));
        }
        _ => {
            for (step, &weight) in steps.iter().zip(weights) {
                if report.is_full || weight != Weight::Filler {
                    links.push(Link::Step { step: *step, is_key: weight == Weight::Key });
                }
            }
            // What the front end knows beyond the steps themselves, such as a signature, is still told.
            links.extend(told.into_iter().flatten().filter(|link| link.role != Role::Step).map(Link::worded));
        }
    }
}

/// Makes the front end's link for the `key` step primary.
fn mark_key(report: &Report<'_>, links: &mut [Remark], key: &Step) {
    let Some(key_place) = step(report, key).place else { return };
    let is_there = |link: &&mut Remark| link.place.as_ref().is_some_and(|place| key_place.contains(place));
    if let Some(link) = links.iter_mut().rfind(is_there) {
        link.is_primary = true;
    }
}

/// One step in general words.
pub(crate) fn step(report: &Report<'_>, step: &Step) -> Remark {
    let (longer, shorter) = (names::region(report, step.longer), names::region(report, step.shorter));
    match step.cause {
        Cause::Outlives(id) => constraint(report, id, &longer, &shorter),
        Cause::Member(id) => {
            let member_is_longer = report.problem.member(id).region == step.longer;
            let (member, choice) = if member_is_longer { (longer, shorter) } else { (shorter, longer) };
            Remark::new(
                format!("{member} takes the choice {choice}"),
                names::place_of_constraint(report, Item::Member(id)),
            )
        }
        Cause::Universe => Remark::new(universe_step(report, step.longer), None),
        _ => Remark::new(format!("{longer} outlives everything, {shorter} too"), None),
    }
}

/// Why a region that reaches a placeholder has to outlive `'static`.
fn universe_step(report: &Report<'_>, region: Region) -> String {
    let subject = names::region(report, region);
    let Some([to_placeholder, to_outer]) = report.solution.explain_universe(region) else {
        return format!("{subject} must outlive a placeholder that it cannot name, so it must be `'static`");
    };
    let (placeholder, outer) = (names::region(report, to_placeholder.to), names::region(report, to_outer.to));
    if report.is_program() && !report.is_full {
        format!("it must outlive {placeholder}, which can be any lifetime, and only `'static` does that")
    } else if to_outer.to == region {
        format!("{subject} must outlive {placeholder} but cannot name it, so it must be `'static`")
    } else if to_placeholder.to == region {
        format!("{outer} cannot name {subject}, so only `'static` is sure to outlive it")
    } else {
        format!(
            "{subject} must outlive both {placeholder} and {outer}, which cannot name that, so it must be `'static`"
        )
    }
}

fn constraint(report: &Report<'_>, id: OutlivesId, longer: &str, shorter: &str) -> Remark {
    let origin = report.problem.origin(id);
    let action = action(origin);
    if !report.is_program() {
        let mut text = format!("{longer} must outlive {shorter}");
        // Only this rule cares where a constraint holds.
        if let (LoanRule::Alpha, Some(point)) = (report.solution.loan_rule(), origin.point) {
            text += &format!(" {}", names::at(report, point));
        }
        if let Some(action) = action {
            text += &format!(": {}", action.without_place());
        }
        return Remark::new(text, report.front_end.place(Item::Outlives(id)));
    }
    let mut text = action.map(|action| action.with_place()).unwrap_or_else(|| {
        if longer == shorter { "passed on here".to_owned() } else { format!("{longer} must outlive {shorter} here") }
    });
    if report.is_full {
        let outlives = report.problem.constraint(id);
        text += &format!(
            " ({}: {})",
            names::region_name(report, outlives.longer),
            names::region_name(report, outlives.shorter)
        );
    }
    let mut remark = Remark::new(text, names::place_of_constraint(report, Item::Outlives(id))).role(Role::Step);
    if report.is_full {
        remark.code = origin.point.and_then(|point| report.front_end.name(Item::Point(point)));
    }
    remark
}

/// Why a chain ends where it does. `subject` is what a destructor may use.
pub(crate) fn ending(report: &Report<'_>, chain: &Chain, subject: &str) -> Vec<Remark> {
    let region = names::region(report, chain.to);
    let declared = report.front_end.place(Item::Region(chain.to));
    let told_or = |topic, general: Remark| report.front_end.tell(topic).unwrap_or_else(|| vec![general]);
    match chain.reason {
        Reason::Live(point) => {
            vec![names::remark_at(
                report,
                point,
                Item::Live(chain.to),
                format!("{region} is live {}", names::here(report, point)),
            )]
        }
        Reason::Used { variable, at } => {
            let text = format!("{} is used later {}", names::variable(report, variable), names::here(report, at));
            told_or(
                Topic::Use(variable, at),
                names::remark_at(report, at, Item::Variable(variable), text).role(Role::Use),
            )
        }
        Reason::Dropped { variable, at } => {
            let (name, here) = (names::variable(report, variable), names::here(report, at));
            let text = format!("{name} is dropped {here}, and its destructor may use {subject}");
            told_or(
                Topic::Drop(variable, at),
                names::remark_at(report, at, Item::Variable(variable), text).role(Role::Use),
            )
        }
        Reason::Universal => {
            let general = if chain.to == Region::STATIC {
                Remark::new("`'static` lasts for ever", None)
            } else {
                Remark::new(format!("{region} outlasts the body"), declared)
            };
            told_or(Topic::End(chain.to, chain.steps.last()), general)
        }
        Reason::Placeholder => vec![Remark::new(format!("{region} stands for any lifetime at all"), declared)],
        _ => Vec::new(),
    }
}

/// The links of a chain and its ending.
pub(crate) fn links_and_ending(report: &Report<'_>, chain: &Chain, subject: &str) -> Vec<Remark> {
    [links(report, chain), ending(report, chain, subject)].concat()
}

/// The links of a chain between two regions of the signature, and where those are declared.
pub(crate) fn links_between(report: &Report<'_>, chain: &Chain) -> Vec<Remark> {
    let start = report.front_end.tell(Topic::Start(chain.from, chain.steps.first()));
    let end = report.front_end.tell(Topic::End(chain.to, chain.steps.last()));
    [start.unwrap_or_default(), links(report, chain), end.unwrap_or_default()].concat()
}

fn is_stated(step: &Step) -> bool {
    matches!(step.cause, Cause::Outlives(_))
}

/// Leaves out the middle of a long chain, except for its key step.
fn shortened(links: Vec<Link>, switches: Switches) -> Vec<Link> {
    let middle = MOST_LINKS / 2..links.len().saturating_sub(MOST_LINKS / 2);
    let mut kept = Vec::new();
    let mut left_out = 0;
    for (index, link) in links.into_iter().enumerate() {
        if middle.contains(&index) && !link.is_primary() {
            left_out += 1;
            continue;
        }
        if left_out > 0 {
            kept.push(Link::worded(Remark::new(folded(&format!("{left_out} more"), switches), None)));
            left_out = 0;
        }
        kept.push(link);
    }
    kept
}

/// What the program does that needs a constraint.
enum Action<'a> {
    /// Our words for a category.
    Known(String),
    /// The words of the problem's author.
    Stated(&'a str),
}

impl Action<'_> {
    fn with_place(self) -> String {
        match self {
            Action::Known(words) => words + " here",
            Action::Stated(words) => words.to_owned(),
        }
    }

    fn without_place(self) -> String {
        match self {
            Action::Known(words) => words,
            Action::Stated(words) => words.to_owned(),
        }
    }
}

fn action(origin: Origin<'_>) -> Option<Action<'_>> {
    let by_category = match origin.category {
        Some(Category::CallArgument) => match origin.reason {
            Some(callee) => return Some(Action::Known(format!("passed to `{callee}`"))),
            None => "passed to a call",
        },
        Some(Category::Return) => "returned",
        Some(Category::Yield) => "yielded",
        Some(Category::Assignment | Category::Capture) => "assigned",
        Some(Category::Cast) => "coerced",
        Some(Category::TypeAnnotation) => "required by the type written",
        Some(Category::Predicate) => "required by a bound",
        Some(Category::OpaqueType) => "hidden behind an opaque type",
        Some(Category::ClosureBounds) => "required by the closure's body",
        Some(Category::Constant) => "made the value of a constant",
        Some(Category::Usage) => "put into a new value",
        _ => return origin.reason.map(Action::Stated),
    };
    Some(Action::Known(by_category.to_owned()))
}
