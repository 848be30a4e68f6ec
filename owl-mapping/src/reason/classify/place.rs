//! Asks the solver which sets include which. Hierarchies, types, values and queries all come down to that.

use std::rc::Rc;
use std::sync::atomic::Ordering;

use relowl_reasoner::{Exhausted, Outcome, Term};

use crate::map::{Mapping, Opaque, Subject, claims};
use crate::model::{Axiom, Class, Expression, Name, Property};
use crate::reason::compiled::{Compiled, Keep};
use crate::reason::findings::Findings;
use crate::reason::module::Modules;
use crate::reason::prove::{Evidence, Prover};
use crate::reason::session::Session;

/// What is known to include one subject.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::reason) struct Place {
    /// The sorted positions of the targets that include it. An empty subject lists none.
    pub within: Vec<u32>,
    pub is_empty: bool,
    /// Whether it may be empty, or within more.
    pub is_open: bool,
}

impl Place {
    pub const UNKNOWN: Self = Self { within: Vec::new(), is_empty: false, is_open: true };

    pub fn is_within(&self, target: usize) -> bool {
        self.is_empty || self.within.binary_search(&(target as u32)).is_ok()
    }
}

/// What the question at hand has had to leave open.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::reason) struct Gaps {
    pub any: bool,
    /// Once one is reached, nothing more is searched for.
    pub limit: Option<Exhausted>,
}

impl Session {
    /// For each of `subjects`, the `targets` that include it. Unless the ontology is consistent, and past
    /// a limit, places are open; [`Session::gaps`] notes that.
    pub(in crate::reason) fn place(
        &mut self,
        task: &str,
        subjects: &[Subject],
        targets: &[Subject],
    ) -> Vec<Place> {
        if subjects.is_empty() {
            return Vec::new();
        }
        if let Some(overlaps) = self.overlaps(subjects, targets) {
            return self.place_in_complement(task, subjects, &overlaps);
        }
        let Some(modules) = self.settled_modules() else { return self.search(task, subjects, targets, None) };
        let recalled = self.stages.classified.recall(subjects, targets, &self.ontology, &modules);
        let unknown = subjects.iter().zip(&recalled).filter(|(_, place)| place.is_none());
        let unknown: Vec<Subject> = unknown.map(|(&subject, _)| subject).collect();
        let mut found = self.search_module(task, &unknown, targets, &modules).into_iter();
        recalled.into_iter().filter_map(|place| place.or_else(|| found.next())).collect()
    }

    /// If the subjects are named classes and the one target is a complement: what each has outside that.
    fn overlaps(&self, subjects: &[Subject], targets: &[Subject]) -> Option<Vec<Subject>> {
        let [Subject::Class(Class::Expression(target))] = *targets else { return None };
        let Expression::Not(outside) = self.ontology[target] else { return None };
        let overlap = |subject: &Subject| match *subject {
            Subject::Class(class @ Class::Named(_)) => Some(Subject::Both(class, outside)),
            _ => None,
        };
        subjects.iter().map(overlap).collect()
    }

    /// A complement as a target is a choice on every element. To ask which overlaps are empty needs none.
    fn place_in_complement(&mut self, task: &str, subjects: &[Subject], overlaps: &[Subject]) -> Vec<Place> {
        let (mut places, overlaps) = (self.place(task, subjects, &[]), self.place(task, overlaps, &[]));
        for (place, overlap) in places.iter_mut().zip(overlaps).filter(|(place, _)| !place.is_empty) {
            place.within.extend(overlap.is_empty.then_some(0));
            place.is_open |= overlap.is_open;
        }
        places
    }

    /// As [`Session::modules`], and forgets what edits have outdated.
    pub(super) fn settled_modules(&mut self) -> Option<Rc<Modules>> {
        // Past a limit, what is known can still be recalled.
        let is_known = self.stages.consistency.is_some();
        let modules = if is_known { self.modules().ok() } else { self.within_limits(Self::modules) }??;
        self.stages.classified.settle(&self.ontology, &modules);
        Some(modules)
    }

    /// A named class outside the module can be empty, so it is no target worth a test.
    fn search_module(
        &mut self,
        task: &str,
        subjects: &[Subject],
        targets: &[Subject],
        modules: &Modules,
    ) -> Vec<Place> {
        if subjects.is_empty() {
            return Vec::new();
        }
        let named = |target: &Subject| {
            if let Subject::Class(Class::Named(name)) = *target { Some(name) } else { None }
        };
        let seeds = subjects.iter().chain(targets.iter().filter(|target| named(target).is_none()));
        let goal: Vec<Axiom> = seeds.map(|&seed| mention(seed)).collect();
        let module = modules.of(&self.ontology, &goal, &[]);
        let is_outside = |name| name != Name::THING && !module.signature.contains(&name);
        let (positions, targets): (Vec<u32>, Vec<Subject>) = (0..)
            .zip(targets.iter().copied())
            .filter(|(_, target)| !named(target).is_some_and(is_outside))
            .unzip();
        let mut places = self.search(task, subjects, &targets, Some(&module.axioms));
        for target in places.iter_mut().flat_map(|place| &mut place.within) {
            *target = positions[*target as usize];
        }
        places
    }

    /// Places `subjects` by these `axioms`, or by all.
    pub(super) fn search(
        &mut self,
        task: &str,
        subjects: &[Subject],
        targets: &[Subject],
        axioms: Option<&[usize]>,
    ) -> Vec<Place> {
        let compile = |session: &Self, opaque, findings: Option<&mut Findings>| {
            Prover { axioms, ..session.prover() }.compile(opaque, Keep::Relevant, findings, |mapping| {
                mapping.problem.probes = terms(mapping, subjects);
                mapping.problem.targets = terms(mapping, targets);
            })
        };
        let mut findings = Findings::default();
        let places = self.within_limits(|session| {
            if session.stages.consistency == Some(Outcome::Unsatisfiable) {
                return Ok(None);
            }
            let mut distinct = compile(session, Opaque::Distinct, Some(&mut findings))?;
            let Some(possible) = session.run(task, subjects.len(), &mut distinct)? else { return Ok(None) };
            findings.statistics = Some(distinct.statistics());
            session.stages.consistency = Some(Outcome::Satisfiable);
            if !distinct.has_opaque_literals {
                return Ok(Some(possible));
            }
            // An inclusion may rest on taking two opaque literals for different values.
            drop(distinct);
            let mut vague = compile(session, Opaque::Vague, None)?;
            let Some(mut certain) = session.run(task, subjects.len(), &mut vague)? else { return Ok(None) };
            for (certain, possible) in certain.iter_mut().zip(&possible) {
                certain.is_open = false;
                certain.is_open = certain != possible && !certain.is_empty;
            }
            Ok(Some(certain))
        });
        self.note(findings);
        let places = places.flatten().unwrap_or_else(|| vec![Place::UNKNOWN; subjects.len()]);
        self.gaps.any |= places.iter().any(|place| place.is_open);
        places
    }

    /// For each of `axioms`, whether it follows; `None` if that stays open.
    pub(in crate::reason) fn follow(&mut self, axioms: &[Axiom]) -> Vec<Option<bool>> {
        let mut answers = vec![None; axioms.len()];
        if axioms.is_empty() {
            return answers;
        }
        let goal = claims(&self.ontology, axioms.iter());
        if let Some(found) = self.within_limits(|session| session.entailment(&goal, Evidence::None)) {
            for claim in found.claims.iter().filter(|claim| claim.outcome != Outcome::Undecided) {
                answers[goal[claim.claim].0] = Some(claim.outcome == Outcome::Unsatisfiable);
            }
            found.unmappable.iter().for_each(|unmappable| answers[goal[unmappable.claim].0] = Some(false));
        }
        self.gaps.any |= answers.contains(&None);
        answers
    }

    /// Does `work` unless a limit has been reached, and notes a limit that it reaches.
    pub(super) fn within_limits<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Option<T> {
        match self.gaps.limit.map_or_else(|| work(self), Err) {
            Ok(done) => return Some(done),
            Err(limit) => self.wind_up(limit),
        }
        None
    }

    fn wind_up(&mut self, limit: Exhausted) {
        self.gaps = Gaps { any: true, limit: Some(limit) };
        self.is_worth_waiting.store(true, Ordering::Relaxed);
    }

    /// `None` unless the solver finds the ontology consistent.
    fn run(
        &mut self,
        task: &str,
        total: usize,
        compiled: &mut Compiled,
    ) -> Result<Option<Vec<Place>>, Exhausted> {
        let progress =
            |done| self.options.progress.iter().for_each(|progress| progress.tell(task, done, total));
        progress(0);
        if compiled.consistency()? != Outcome::Satisfiable {
            return Ok(None);
        }
        self.is_worth_waiting.store(true, Ordering::Relaxed);
        let supersets = compiled.supersets(&progress);
        if let Some(limit) = supersets.exhausted {
            self.wind_up(limit);
        }
        let places = supersets.of_probes.into_iter().map(|placement| Place {
            is_open: !placement.is_complete(),
            is_empty: placement.outcome == Outcome::Unsatisfiable,
            within: placement.known,
        });
        Ok(Some(places.collect()))
    }
}

fn terms(mapping: &mut Mapping<'_>, subjects: &[Subject]) -> Vec<Term> {
    let terms = subjects.iter().map(|&subject| mapping.subject(subject));
    terms.collect::<Result<_, _>>().expect("a query is refused if it cannot be mapped")
}

/// An axiom that has the names of `subject`.
fn mention(subject: Subject) -> Axiom {
    let thing = Class::Named(Name::THING);
    match subject {
        Subject::Class(class) => Axiom::SubClassOf(class, thing),
        Subject::Both(one, other) => Axiom::SubClassOf(one, other),
        Subject::Individual(individual) => Axiom::ClassAssertion(thing, individual),
        Subject::Property(property) => Axiom::Domain(property, thing),
        Subject::HasObject(property) => Axiom::Domain(Property::named(property), thing),
        Subject::HasData(property) => Axiom::DataDomain(property, thing),
        Subject::ValuesOf(individual, property) => {
            Axiom::PropertyAssertion(Property::named(property), individual, individual)
        }
    }
}
