//! A chain of constraints as remarks on the source. Each remark is a link of the chain that people see.

use region_infer::{Cause, Chain, LoanRule, Reason, Step, Weight};
use region_ir::{Category, Origin, OutlivesId, Region};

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

impl Report<'_> {
    /// The steps of a chain that are worth telling. The one to blame is primary.
    pub(crate) fn links(&self, chain: &Chain) -> Vec<Remark> {
        let weights = chain.weights(self.problem);
        let mut links = Vec::with_capacity(chain.steps.len());
        let mut start = 0;
        for steps in chain.steps.chunk_by(|step, next| is_stated(step) && is_stated(next)) {
            self.add_links(&mut links, steps, &weights[start..start + steps.len()]);
            start += steps.len();
        }
        let shown = if self.is_full { links } else { shortened(links, self.switches) };
        let in_words = |link| match link {
            Link::Worded(remark) => *remark,
            Link::Step { step, is_key } => self.step(&step).primary(is_key),
        };
        shown.into_iter().map(in_words).collect()
    }

    /// The steps of a chain, each universe step preceded by those of the chains behind it.
    pub(crate) fn all_steps(&self, chain: &Chain) -> Vec<Step> {
        let mut steps = Vec::new();
        for step in &chain.steps {
            if step.cause == Cause::Universe {
                steps.extend(
                    self.solution.explain_universe(step.longer).into_iter().flatten().flat_map(|behind| behind.steps),
                );
            }
            steps.push(*step);
        }
        steps
    }

    /// `steps` are one derived step, or several that the problem states.
    fn add_links(&self, links: &mut Vec<Link>, steps: &[Step], weights: &[Weight]) {
        if steps[0].cause == Cause::Universe {
            // The chains behind a universe step have no such steps of their own, so this recurses once.
            for behind in self.solution.explain_universe(steps[0].longer).into_iter().flatten() {
                links.extend(self.links(&behind).into_iter().map(|link| Link::worded(link.primary(false))));
            }
        }
        let told = if is_stated(&steps[0]) { self.front_end.tell(Topic::Steps(steps)) } else { None };
        match told {
            Some(mut told) if !self.is_full => {
                if let Some(key) = weights.iter().position(|&weight| weight == Weight::Key) {
                    self.mark_key(&mut told, &steps[key]);
                }
                links.extend(told.into_iter().map(Link::worded));
            }
            _ => {
                for (step, &weight) in steps.iter().zip(weights) {
                    if self.is_full || weight != Weight::Filler {
                        links.push(Link::Step { step: *step, is_key: weight == Weight::Key });
                    }
                }
                // What the front end knows beyond the steps themselves, such as a signature, is still told.
                links.extend(told.into_iter().flatten().filter(|link| link.role != Role::Step).map(Link::worded));
            }
        }
    }

    /// Makes the front end's link for the `key` step primary.
    fn mark_key(&self, links: &mut [Remark], key: &Step) {
        let Some(key_place) = self.step(key).place else { return };
        let is_there = |link: &&mut Remark| link.place.as_ref().is_some_and(|place| key_place.contains(place));
        if let Some(link) = links.iter_mut().rfind(is_there) {
            link.is_primary = true;
        }
    }

    /// One step in general words.
    pub(crate) fn step(&self, step: &Step) -> Remark {
        let (longer, shorter) = (self.region(step.longer), self.region(step.shorter));
        match step.cause {
            Cause::Outlives(id) => self.constraint(id, &longer, &shorter),
            Cause::Member(id) => {
                let member_is_longer = self.problem.member(id).region == step.longer;
                let (member, choice) = if member_is_longer { (longer, shorter) } else { (shorter, longer) };
                Remark::new(format!("{member} takes the choice {choice}"), self.place_of_constraint(Item::Member(id)))
            }
            Cause::Universe => Remark::new(self.universe_step(step.longer), None),
            _ => Remark::new(format!("{longer} outlives everything, {shorter} too"), None),
        }
    }

    /// Why a region that reaches a placeholder has to outlive `'static`.
    fn universe_step(&self, region: Region) -> String {
        let subject = self.region(region);
        let Some([to_placeholder, to_outer]) = self.solution.explain_universe(region) else {
            return format!("{subject} must outlive a placeholder that it cannot name, so it must be `'static`");
        };
        let (placeholder, outer) = (self.region(to_placeholder.to), self.region(to_outer.to));
        if self.is_program() && !self.is_full {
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

    fn constraint(&self, id: OutlivesId, longer: &str, shorter: &str) -> Remark {
        let origin = self.problem.origin(id);
        let action = action(origin);
        if !self.is_program() {
            let mut text = format!("{longer} must outlive {shorter}");
            // Only this rule cares where a constraint holds.
            if let (LoanRule::Alpha, Some(point)) = (self.solution.loan_rule(), origin.point) {
                text += &format!(" {}", self.at(point));
            }
            if let Some(action) = action {
                text += &format!(": {}", action.without_place());
            }
            return Remark::new(text, self.front_end.place(Item::Outlives(id)));
        }
        let mut text = action.map(|action| action.with_place()).unwrap_or_else(|| {
            if longer == shorter {
                "passed on here".to_owned()
            } else {
                format!("{longer} must outlive {shorter} here")
            }
        });
        if self.is_full {
            let outlives = self.problem.constraint(id);
            text += &format!(" ({}: {})", self.region_name(outlives.longer), self.region_name(outlives.shorter));
        }
        let mut remark = Remark::new(text, self.place_of_constraint(Item::Outlives(id))).role(Role::Step);
        if self.is_full {
            remark.code = origin.point.and_then(|point| self.front_end.name(Item::Point(point)));
        }
        remark
    }

    /// Why a chain ends where it does. `subject` is what a destructor may use.
    pub(crate) fn ending(&self, chain: &Chain, subject: &str) -> Vec<Remark> {
        let region = self.region(chain.to);
        let declared = self.front_end.place(Item::Region(chain.to));
        let told_or = |topic, general: Remark| self.front_end.tell(topic).unwrap_or_else(|| vec![general]);
        match chain.reason {
            Reason::Live(point) => {
                vec![self.remark_at(point, Item::Live(chain.to), format!("{region} is live {}", self.here(point)))]
            }
            Reason::Used { variable, at } => {
                let text = format!("{} is used later {}", self.variable(variable), self.here(at));
                told_or(Topic::Use(variable, at), self.remark_at(at, Item::Variable(variable), text).role(Role::Use))
            }
            Reason::Dropped { variable, at } => {
                let (name, here) = (self.variable(variable), self.here(at));
                let text = format!("{name} is dropped {here}, and its destructor may use {subject}");
                told_or(Topic::Drop(variable, at), self.remark_at(at, Item::Variable(variable), text).role(Role::Use))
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
    pub(crate) fn links_and_ending(&self, chain: &Chain, subject: &str) -> Vec<Remark> {
        [self.links(chain), self.ending(chain, subject)].concat()
    }

    /// The links of a chain between two regions of the signature, and where those are declared.
    pub(crate) fn links_between(&self, chain: &Chain) -> Vec<Remark> {
        let start = self.front_end.tell(Topic::Start(chain.from, chain.steps.first()));
        let end = self.front_end.tell(Topic::End(chain.to, chain.steps.last()));
        [start.unwrap_or_default(), self.links(chain), end.unwrap_or_default()].concat()
    }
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
