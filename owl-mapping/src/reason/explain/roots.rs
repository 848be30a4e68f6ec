//! Explains the root causes of an incoherent ontology, or all its unsatisfiable classes, in one go.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use relowl_reasoner::Exhausted;

use super::argument::only_relates_properties;
use super::justify::{Finding, LARGEST_BATCH};
use super::{Case, Explainer, emptiness};
use crate::model::{EntityKind, Name};
use crate::reason::coherence::Inheritance;
use crate::reason::session::Session;
use crate::{Cause, Unsatisfiable};

/// The case of each class that has a justification, the roots first.
#[derive(Default)]
pub(super) struct Cases {
    pub classes: Vec<Name>,
    pub of: HashMap<Name, Case>,
}

impl Cases {
    pub fn get_mut(&mut self, class: Name) -> &mut Case {
        self.of.get_mut(&class).expect("each of the classes has a case")
    }
}

impl Session {
    pub(in crate::reason) fn explain_unsatisfiable(&mut self, inheritance: &Inheritance) {
        let which = self.options.unsatisfiable.unwrap_or(Unsatisfiable::Roots);
        if self.options.justifications > 0 && !inheritance.roots.is_empty() {
            self.explainer(|explainer| explainer.explain_many(inheritance, which));
        }
    }
}

impl Explainer<'_> {
    fn explain_many(&mut self, inheritance: &Inheritance, which: Unsatisfiable) {
        self.drafts.publish(self.report.clone(), self.ontology);
        let mut cases = Cases::default();
        let mut outcome = self.justify_roots(inheritance, &mut cases);
        self.group_by_cause(inheritance, &mut cases);
        let mut wanted = inheritance.roots.len();
        if which == Unsatisfiable::All {
            wanted = inheritance.classes.len();
            outcome = outcome.and_then(|()| self.justify_heirs(inheritance, &mut cases));
        }
        self.write_document(cases.of.values().flat_map(|case| &case.thread).copied().collect());
        if outcome.is_ok() && self.repairs > 0 {
            self.report.explanations =
                cases.classes.iter().map(|class| cases.of[class].explanation.clone()).collect();
            self.drafts.publish(self.report.clone(), self.ontology);
            outcome = self.repair_many(inheritance, &mut cases);
        }
        let explained = cases.classes.iter().filter_map(|class| cases.of.remove(class));
        self.report.explanations = explained.map(|case| case.explanation).collect();
        let missing = format!("{} of {wanted} classes have no justification", wanted - cases.classes.len());
        match (outcome, cases.classes.len() < wanted) {
            (Ok(()), false) => {}
            (Ok(()), true) => self.report.add_message(missing),
            (Err(limit), false) => self.report.add_message(format!("{limit}, so there may be more to find")),
            (Err(limit), true) => self.report.add_message(format!("{limit}, so {missing}")),
        }
    }

    /// Those with the most heirs come first, in case a limit is reached.
    fn justify_roots(&mut self, inheritance: &Inheritance, cases: &mut Cases) -> Result<(), Exhausted> {
        let heirs = |root: Name| inheritance.descendants(&[root], |_, _| true).len() - 1;
        let mut roots: Vec<(Name, usize)> =
            inheritance.roots.iter().map(|&root| (root, heirs(root))).collect();
        roots.sort_by_key(|&(_, heirs)| Reverse(heirs));
        for batch in roots.chunks(LARGEST_BATCH) {
            let goals: Vec<_> = batch.iter().map(|&(root, _)| emptiness(EntityKind::Class, root)).collect();
            for (&(root, heirs), finding) in batch.iter().zip(self.justifier.test_each_without(&goals, &[])?)
            {
                if let Finding::Core(core) = finding {
                    self.open_case(root, Some(heirs), core, cases)?;
                }
            }
        }
        Ok(())
    }

    /// The links that lead back to roots, and the justifications of those, are a core that needs no search.
    fn justify_heirs(&mut self, inheritance: &Inheritance, cases: &mut Cases) -> Result<(), Exhausted> {
        for &heir in inheritance.classes.iter().filter(|class| inheritance.derivations.contains_key(class)) {
            let (mut core, mut open, mut seen) = (Vec::new(), vec![heir], HashSet::default());
            while let Some(class) = open.pop() {
                if let Some(case) = cases.of.get(&class) {
                    core.extend(&case.thread);
                } else if let Some(&link) = inheritance.derivations.get(&class) {
                    core.push(inheritance.links[link].axiom);
                    open.extend(inheritance.links[link].causes.iter().filter(|&&cause| seen.insert(cause)));
                }
            }
            core.sort_unstable();
            core.dedup();
            self.open_case(heir, None, core, cases)?;
        }
        Ok(())
    }

    fn open_case(
        &mut self,
        class: Name,
        heirs: Option<usize>,
        core: Vec<usize>,
        cases: &mut Cases,
    ) -> Result<(), Exhausted> {
        let mut case = Case::new(vec![emptiness(EntityKind::Class, class)]);
        (case.explanation.subject, case.explanation.heirs) = (self.introduce(class), heirs);
        let outcome = self.find_justifications(&mut case, core, |_, _| {});
        cases.classes.push(class);
        cases.of.insert(class, case);
        outcome
    }

    /// The axiom that the most roots share makes the first group, and so on among the rest. The cases
    /// are put in the order of the groups, those with the most classes first.
    fn group_by_cause(&mut self, inheritance: &Inheritance, cases: &mut Cases) {
        let mut sharers: HashMap<usize, Vec<Name>> = HashMap::default();
        for root in &cases.classes {
            let telling = cases.of[root].thread.iter();
            for &axiom in telling.filter(|&&axiom| !only_relates_properties(&self.ontology.axioms[axiom].0)) {
                sharers.entry(axiom).or_default().push(*root);
            }
        }
        let (mut groups, mut grouped) = (Vec::new(), HashSet::<Name>::default());
        loop {
            sharers.retain(|_, roots| {
                roots.retain(|root| !grouped.contains(root));
                roots.len() > 1
            });
            let most_shared = sharers.iter().max_by_key(|&(&axiom, roots)| (roots.len(), Reverse(axiom)));
            let Some((_, roots)) = most_shared else { break };
            grouped.extend(roots);
            groups.push(roots.clone());
        }
        groups.extend(cases.classes.iter().filter(|root| !grouped.contains(root)).map(|&root| vec![root]));

        let mut causes: Vec<(Cause, Vec<Name>)> =
            groups.into_iter().map(|roots| (self.cause(&roots, inheritance, cases), roots)).collect();
        causes.sort_by_key(|(cause, _)| Reverse(cause.classes));
        cases.classes = causes.iter().flat_map(|(_, roots)| roots).copied().collect();
        self.report.causes = causes.into_iter().map(|(cause, _)| cause).collect();
    }

    fn cause(&self, roots: &[Name], inheritance: &Inheritance, cases: &Cases) -> Cause {
        let mut shared = if roots.len() > 1 { cases.of[&roots[0]].thread.clone() } else { Vec::new() };
        shared.retain(|axiom| roots.iter().all(|root| cases.of[root].thread.contains(axiom)));
        Cause {
            roots: roots.iter().map(|&root| self.ontology.names[root].to_owned()).collect(),
            classes: inheritance.descendants(roots, |_, _| true).len(),
            shared: self.narrator.quote(&shared),
        }
    }
}
