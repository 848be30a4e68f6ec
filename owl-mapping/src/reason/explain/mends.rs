//! Repairs for many classes, ranked by how many classes each mends.
//!
//! A repair cannot mend a class that keeps a known justification, or that still inherits from such a
//! class. That bounds its count from above without any reasoning. Candidates are tried in the order of
//! their bounds, each on the module of the classes that it may mend. Then the counts are checked, as far as an allowance goes.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use relowl_reasoner::{Exhausted, Outcome};

use super::justify::{Justifier, LARGEST_BATCH};
use super::roots::Cases;
use super::{Explainer, emptiness};
use crate::Mends;
use crate::model::{Axiom, EntityKind, Name};
use crate::reason::coherence::Inheritance;
use crate::reason::prove::Evidence;

/// What a phase may hand to the solver: so many axioms, and so many times the ontology's.
#[derive(Clone, Copy)]
struct Allowance {
    axioms: usize,
    ontologies: usize,
}

const TO_FIND: Allowance = Allowance { axioms: 500_000, ontologies: 3 };
const TO_COUNT: Allowance = Allowance { axioms: 150_000, ontologies: 1 };

/// What is known of the classes that the removal of some axioms mends.
struct Tally<'a> {
    inheritance: &'a Inheritance,
    /// By axiom: the roots that have it in their first justification, and the heirs that derive through it.
    users: HashMap<usize, Vec<Name>>,
    /// By heir.
    incoming: HashMap<Name, Vec<usize>>,
    /// The counts that have been checked.
    mended: HashMap<Vec<usize>, usize>,
    bounds: HashMap<Vec<usize>, usize>,
}

impl Explainer<'_> {
    pub(super) fn repair_many(
        &mut self,
        inheritance: &Inheritance,
        cases: &mut Cases,
    ) -> Result<(), Exhausted> {
        let mut tally = Tally::new(inheritance, cases);
        let outcome = self.find_repairs(&mut tally, cases).and_then(|()| self.count(&mut tally, cases));
        for class in cases.classes.clone() {
            let repairs = tally.ranked(class, cases, self.repairs);
            let explanation = &mut cases.get_mut(class).explanation;
            explanation.repairs = repairs.iter().map(|(axioms, _)| self.narrator.quote(axioms)).collect();
            explanation.mends = repairs.into_iter().map(|(_, mends)| mends).collect();
        }
        let lacking = cases.of.values().filter(|case| case.explanation.repairs.is_empty()).count();
        if lacking > 0 && outcome.is_ok() {
            self.report.add_message(format!(
                "the search for repairs was cut short for {lacking} of the classes; explain such a class alone to get one"
            ));
        }
        outcome
    }

    fn allow(&self, Allowance { axioms, ontologies }: Allowance) {
        self.justifier.allowance.set(axioms + ontologies * self.ontology.axioms.len());
    }

    /// Each class gets its first repair before any gets more.
    fn find_repairs(&self, tally: &mut Tally<'_>, cases: &mut Cases) -> Result<(), Exhausted> {
        self.allow(TO_FIND);
        for wanted in [1, self.repairs] {
            for class in cases.classes.clone().into_iter().take_while(|_| self.justifier.has_allowance()) {
                for axiom in tally.candidates(class, cases) {
                    if self.justifier.has_allowance()
                        && cases.of[&class].inquiry.is_worth_trying(axiom, wanted)
                    {
                        self.try_removing(axiom, class, cases)?;
                    }
                }
            }
        }
        for class in cases.classes.clone() {
            self.justifier.find_larger_repairs(&mut cases.get_mut(class).inquiry, self.repairs)?;
        }
        // More justifications are known now.
        tally.bounds.clear();
        Ok(())
    }

    /// For `class`, and in the same search for the others that it may mend.
    fn try_removing(&self, axiom: usize, class: Name, cases: &mut Cases) -> Result<(), Exhausted> {
        let is_hopeful =
            |other: &Name| *other != class && cases.of[other].inquiry.is_worth_trying(axiom, self.repairs);
        let others = cases.classes.iter().copied().filter(is_hopeful);
        let batch: Vec<Name> = [class].into_iter().chain(others).take(LARGEST_BATCH).collect();
        let goals: Vec<Axiom> = batch.iter().map(|&class| emptiness(EntityKind::Class, class)).collect();
        for (class, finding) in batch.into_iter().zip(self.justifier.test_each_without(&goals, &[axiom])?) {
            self.justifier.record(&mut cases.get_mut(class).inquiry, &[axiom], finding)?;
        }
        Ok(())
    }

    /// Checks the repairs that were found, and then the candidates whose bounds still promise more.
    fn count(&self, tally: &mut Tally<'_>, cases: &mut Cases) -> Result<(), Exhausted> {
        self.allow(TO_COUNT);
        let mut found: Vec<(Vec<usize>, Mends)> =
            cases.classes.iter().flat_map(|&class| tally.ranked(class, cases, self.repairs)).collect();
        found.sort_by_key(|(_, mends)| Reverse(mends.classes));
        for (repair, _) in found.iter().take_while(|_| self.justifier.has_allowance()) {
            tally.check(repair, cases, self.justifier)?;
        }
        for class in cases.classes.clone().into_iter().take_while(|_| self.justifier.has_allowance()) {
            for axiom in tally.candidates(class, cases) {
                let to_beat =
                    tally.ranked(class, cases, self.repairs).get(self.repairs - 1).map(|last| last.1.classes);
                if to_beat.is_some_and(|to_beat| tally.mends(&[axiom], cases).classes > to_beat) {
                    tally.check(&[axiom], cases, self.justifier)?;
                }
            }
        }
        Ok(())
    }
}

impl<'a> Tally<'a> {
    fn new(inheritance: &'a Inheritance, cases: &Cases) -> Self {
        let (mut users, mut incoming): (HashMap<_, Vec<_>>, HashMap<_, Vec<_>>) = Default::default();
        for root in &inheritance.roots {
            for &axiom in cases.of.get(root).iter().flat_map(|case| &case.thread) {
                users.entry(axiom).or_default().push(*root);
            }
        }
        for (index, link) in inheritance.links.iter().enumerate() {
            incoming.entry(link.heir).or_default().push(index);
            if inheritance.derivations.get(&link.heir) == Some(&index) {
                users.entry(link.axiom).or_default().push(link.heir);
            }
        }
        Self { inheritance, users, incoming, mended: HashMap::default(), bounds: HashMap::default() }
    }

    /// The axioms that are in every known justification of `class`, the most promising first.
    fn candidates(&mut self, class: Name, cases: &Cases) -> Vec<usize> {
        let case = &cases.of[&class];
        let mut axioms = case.thread.clone();
        axioms.retain(|&axiom| case.inquiry.survivor(&[axiom]).is_none());
        axioms.sort_by_cached_key(|&axiom| Reverse(self.mends(&[axiom], cases).classes));
        axioms
    }

    /// The best of the smallest known repairs of `class`.
    fn ranked(&mut self, class: Name, cases: &Cases, wanted: usize) -> Vec<(Vec<usize>, Mends)> {
        let repairs = cases.of[&class].inquiry.smallest_repairs();
        let mut ranked: Vec<_> = repairs.map(|repair| (repair.clone(), self.mends(repair, cases))).collect();
        ranked.sort_by_key(|(_, mends)| Reverse((mends.classes, mends.checked)));
        ranked.truncate(wanted);
        ranked
    }

    fn mends(&mut self, removed: &[usize], cases: &Cases) -> Mends {
        if let Some(&classes) = self.mended.get(removed) {
            return Mends { classes, checked: true };
        }
        if !self.bounds.contains_key(removed) {
            self.bounds.insert(removed.to_vec(), self.hopeful(removed, cases).len());
        }
        Mends { classes: self.bounds[removed], checked: false }
    }

    /// The classes that are not known to stay unsatisfiable without `removed`.
    fn hopeful(&self, removed: &[usize], cases: &Cases) -> HashSet<Name> {
        let inheritance = self.inheritance;
        let users: Vec<Name> =
            removed.iter().filter_map(|axiom| self.users.get(axiom)).flatten().copied().collect();
        let mut hopeful = inheritance
            .descendants(&users, |index, link| inheritance.derivations.get(&link.heir) == Some(&index));
        let mut open: Vec<Name> = hopeful.iter().copied().collect();
        while let Some(class) = open.pop() {
            let mut links =
                self.incoming.get(&class).into_iter().flatten().map(|&index| &inheritance.links[index]);
            let stays = cases.of.get(&class).is_some_and(|case| case.inquiry.survivor(removed).is_some())
                || links.any(|link| {
                    !removed.contains(&link.axiom) && link.causes.iter().all(|cause| !hopeful.contains(cause))
                });
            if stays && hopeful.remove(&class) {
                let heirs = inheritance.links_from(class).map(|(_, link)| link.heir);
                open.extend(heirs.filter(|heir| hopeful.contains(heir)));
            }
        }
        hopeful
    }

    /// Finds which of the hopeful classes are mended, in one search, and adds the repair to their cases.
    fn check(
        &mut self,
        removed: &[usize],
        cases: &mut Cases,
        justifier: &Justifier<'_>,
    ) -> Result<(), Exhausted> {
        if self.mended.contains_key(removed) || !justifier.has_allowance() {
            return Ok(());
        }
        let mut hopeful: Vec<Name> = self.hopeful(removed, cases).into_iter().collect();
        hopeful.sort_unstable();
        let goal: Vec<Axiom> = hopeful.iter().map(|&class| emptiness(EntityKind::Class, class)).collect();
        let claims = justifier.test_without(&goal, removed, Evidence::None)?.claims;
        if claims.iter().any(|claim| claim.outcome == Outcome::Undecided) {
            return Ok(());
        }
        let satisfiable = claims.iter().filter(|claim| claim.outcome == Outcome::Satisfiable);
        let mended: Vec<Name> = satisfiable.map(|claim| hopeful[claim.claim]).collect();
        for class in &mended {
            if let Some(case) = cases.of.get_mut(class)
                && !case.inquiry.repairs.iter().any(|known| known == removed)
            {
                case.inquiry.repairs.push(removed.to_vec());
            }
        }
        self.mended.insert(removed.to_vec(), mended.len());
        Ok(())
    }
}
