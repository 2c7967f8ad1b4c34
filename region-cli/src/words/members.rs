//! Why a member constraint took the choice that it took, or none.

use region_infer::{MemberPolicy, SearchOutcome, Verdict};
use region_ir::formats::notation::Item;
use region_ir::{MemberId, Region};

use super::{Diagnostic, Remark, Scene};

impl Scene<'_> {
    pub fn verdict(&self, member: MemberId, choice: Region, verdict: Verdict) -> String {
        let (member, choice) = (self.region(self.problem.member(member).region), self.region(choice));
        let other = |region| self.region(region);
        match verdict {
            Verdict::Picked => format!("{choice} is taken"),
            Verdict::Outgrown(it) => {
                format!("{choice} is taken, but then {member} must outlive {}, and {choice} is not known to", other(it))
            }
            Verdict::LowerBound(it) => {
                format!("{choice} is too short: {member} must outlive {}, and {choice} is not known to", other(it))
            }
            Verdict::UpperBound(it) => {
                format!(
                    "{choice} is too long: {} must outlive {member}, and is not known to outlive {choice}",
                    other(it)
                )
            }
            Verdict::Incomparable(it) => {
                format!("{choice} is left out: neither it nor {} is known to outlive the other", other(it))
            }
            Verdict::PassedOver(it) => format!("{choice} would fit, but {} is taken", other(it)),
            Verdict::ReachesPlaceholder(it) => {
                format!("{choice} is not tried: {member} outlives the placeholder {}", other(it))
            }
            Verdict::NotUniversal => format!("{choice} cannot be taken: it equals no universal region"),
            _ => format!("{choice} is ruled out"),
        }
    }

    /// A note for each choice, which cites the links of the bound that ruled it out.
    pub fn rulings(&self, it: &mut Diagnostic, member: MemberId) {
        let choice = self.solution.decision(member).choice();
        let text =
            choice.map_or_else(|| "no choice fits".to_owned(), |it| format!("this holds with {}", self.region(it)));
        let is_first = it.remarks.is_empty();
        it.remarks.push(Remark::new(text, self.body.place(Item::Member(member))).primary(is_first));
        for ruling in self.solution.explain_member(member) {
            let links = ruling.chain.iter().flat_map(|it| self.links(it)).map(|it| it.primary(false));
            let numbers: Vec<String> = it.chain(links).iter().map(|it| format!("({it})")).collect();
            let cited = if numbers.is_empty() { String::new() } else { format!("; see {}", numbers.join(", ")) };
            it.notes.push(self.verdict(member, ruling.choice, ruling.verdict) + &cited);
        }
    }

    /// What a search for other choices has to say of this body's errors.
    pub fn search_advice(&self) -> Option<String> {
        self.advice.get_or_init(|| self.search_for_advice()).clone()
    }

    fn search_for_advice(&self) -> Option<String> {
        let solving = self.solved.solving;
        self.problem.members().next()?;
        match self.solution.search_outcome() {
            SearchOutcome::NoSolution => {
                Some("the search found that no choices leave this body without an error".to_owned())
            }
            SearchOutcome::LimitReached => Some(format!(
                "the search reached its limit of {} steps, so choices that work may exist; raise it with `--search-limit`",
                solving.search_limit
            )),
            _ => {
                let searched = solving.solver().members(MemberPolicy::Search).solve(self.problem).ok();
                let found = searched.filter(|it| it.search_outcome() == SearchOutcome::Found)?;
                let changed = self.problem.members().filter_map(|(id, member)| {
                    let choice =
                        found.decision(id).choice().filter(|&it| Some(it) != self.solution.decision(id).choice())?;
                    Some(format!("{} = {}", self.problem.region_name(member.region), self.problem.region_name(choice)))
                });
                let mut choices: Vec<String> = changed.collect();
                choices.dedup();
                let choices = super::values::abridged(choices.iter().map(|it| format!("`{it}`")), 8);
                Some(format!("rustc's rule misses a solution: {choices} would work, and `--members=search` finds it"))
            }
        }
    }
}
