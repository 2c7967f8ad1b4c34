//! Why a member constraint took the choice that it took, or none.

use region_infer::{MemberPolicy, SearchOutcome, Solution, Verdict};
use region_ir::{MemberId, Region};

use crate::diagnostic::{Diagnostic, Level, Remark};
use crate::front_end::{Item, Topic};
use crate::report::Report;
use crate::text::abridged;

impl Report<'_> {
    pub(crate) fn verdict(&self, member: MemberId, choice: Region, verdict: Verdict) -> String {
        let member = self.region(self.problem.member(member).region);
        let choice = self.region(choice);
        match verdict {
            Verdict::Picked => format!("{choice} is taken"),
            Verdict::Outgrown(end) => {
                let end = self.region(end);
                format!("{choice} is taken, but then {member} must outlive {end}, and {choice} is not known to")
            }
            Verdict::LowerBound(end) => {
                let end = self.region(end);
                format!("{choice} is too short: {member} must outlive {end}, and {choice} is not known to")
            }
            Verdict::UpperBound(bound) => {
                let bound = self.region(bound);
                format!("{choice} is too long: {bound} must outlive {member}, and is not known to outlive {choice}")
            }
            Verdict::Incomparable(rival) => {
                format!("{choice} is left out: neither it nor {} is known to outlive the other", self.region(rival))
            }
            Verdict::PassedOver(taken) => format!("{choice} would fit, but {} is taken", self.region(taken)),
            Verdict::ReachesPlaceholder(placeholder) => {
                format!("{choice} is not tried: {member} outlives the placeholder {}", self.region(placeholder))
            }
            Verdict::NotUniversal => format!("{choice} cannot be taken: it equals no universal region"),
            _ => format!("{choice} is ruled out"),
        }
    }

    /// Adds a note for each choice, which cites the links of the bound that ruled it out.
    pub(crate) fn explain_choices(&self, diagnostic: &mut Diagnostic, member: MemberId) {
        let text = match self.solution.decision(member).choice() {
            Some(choice) => format!("this holds with {}", self.region(choice)),
            None => "no choice fits".to_owned(),
        };
        if diagnostic.remarks.is_empty() {
            diagnostic.remarks.push(Remark::new(text, self.place_of_constraint(Item::Member(member))).primary(true));
        }
        for ruling in self.solution.explain_member(member) {
            let mut note = self.verdict(member, ruling.choice, ruling.verdict);
            let mut links = Vec::new();
            if let Some(chain) = &ruling.chain {
                if matches!(ruling.verdict, Verdict::UpperBound(_)) {
                    links = self.front_end.tell(Topic::Start(chain.from, chain.steps.first())).unwrap_or_default();
                }
                links.extend(self.links(chain));
            }
            let numbers = diagnostic.add_chain(links.into_iter().map(|link| link.primary(false)));
            if !numbers.is_empty() {
                note += &format!("; see {}", abridged(numbers.iter().map(|number| format!("({number})")), usize::MAX));
            }
            diagnostic.add(Level::Note, note);
        }
    }

    /// A note on a member constraint's choices.
    pub(crate) fn choices(&self, member: MemberId) -> Diagnostic {
        let title = format!("the choices of {}", self.region(self.problem.member(member).region));
        let mut diagnostic = Diagnostic::new(Level::Note, title);
        self.explain_choices(&mut diagnostic, member);
        diagnostic
    }

    /// What a search for other member choices has to say of this body's errors.
    pub(crate) fn search_advice(&self) -> Option<String> {
        self.search_advice.get_or_init(|| self.search_for_advice()).clone()
    }

    fn search_for_advice(&self) -> Option<String> {
        self.problem.members().next()?;
        match self.solution.search_outcome() {
            SearchOutcome::NotRun => {
                let searched = self.solver().members(MemberPolicy::Search).solve(self.problem).ok()?;
                (searched.search_outcome() == SearchOutcome::Found).then(|| self.missed_solution(&searched))
            }
            SearchOutcome::NoSolution => {
                Some("the search found that no choices leave this body without an error".to_owned())
            }
            SearchOutcome::LimitReached => {
                let limit = self.search_limit;
                let remedy = self.switches.search_limit.map(|switch| format!("; raise it with `{switch}`"));
                let remedy = remedy.unwrap_or_default();
                Some(format!("the search reached its limit of {limit} steps, so choices that work may exist{remedy}"))
            }
            _ => None,
        }
    }

    fn missed_solution(&self, searched: &Solution<'_>) -> String {
        let mut changes = Vec::new();
        for (id, member) in self.problem.members() {
            let Some(choice) = searched.decision(id).choice() else { continue };
            let change = if self.is_program() {
                format!("{} for {}", self.region(choice), self.region(member.region))
            } else {
                format!("`{} = {}`", self.region_name(member.region), self.region_name(choice))
            };
            if Some(choice) != self.solution.decision(id).choice() && changes.last() != Some(&change) {
                changes.push(change);
            }
        }
        let remedy = self.switches.search.map(|switch| format!(", and `{switch}` finds it")).unwrap_or_default();
        format!("rustc's rule misses a solution: {} would work{remedy}", abridged(changes, 8))
    }
}
