//! Asks the solver which sets include which. Hierarchies, types, values and queries all come down to that.

use std::sync::atomic::Ordering;

use relowl_reasoner::{Exhausted, Outcome};

use crate::map::{Mapping, Opaque, Subject, claims};
use crate::model::Axiom;
use crate::reason::compiled::{Compiled, Keep};
use crate::reason::findings::Findings;
use crate::reason::prove::Evidence;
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
        let mut findings = Findings::default();
        let places = self.within_limits(|session| {
            let mut distinct =
                session.compile_to_place(Opaque::Distinct, subjects, targets, Some(&mut findings))?;
            let Some(possible) = session.run(task, subjects.len(), &mut distinct)? else { return Ok(None) };
            findings.statistics = Some(distinct.statistics());
            session.stages.consistency = Some(Outcome::Satisfiable);
            if !distinct.has_opaque_literals {
                return Ok(Some(possible));
            }
            // An inclusion may rest on taking two opaque literals for different values.
            drop(distinct);
            let mut vague = session.compile_to_place(Opaque::Vague, subjects, targets, None)?;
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

    fn compile_to_place(
        &self,
        opaque: Opaque,
        subjects: &[Subject],
        targets: &[Subject],
        findings: Option<&mut Findings>,
    ) -> Result<Compiled, Exhausted> {
        let terms = |mapping: &mut Mapping<'_>, subjects: &[Subject]| {
            let terms = subjects.iter().map(|&subject| mapping.subject(subject));
            terms.collect::<Result<_, _>>().expect("a query is refused if it cannot be mapped")
        };
        self.prover().compile(opaque, Keep::Relevant, findings, |mapping| {
            mapping.problem.probes = terms(mapping, subjects);
            mapping.problem.targets = terms(mapping, targets);
        })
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
