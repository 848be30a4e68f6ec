//! Minimal justifications, and repairs.
//!
//! A core from the solver is shrunk by leaving out one axiom at a time. Further justifications and the
//! repairs both come from Reiter's hitting-set tree: remove one axiom of each known justification, and
//! either the fault is gone, which is a repair, or what is left holds a new justification.

use std::collections::VecDeque;

use foldhash::HashSet;
use relowl_reasoner::{Exhausted, Outcome};

use super::argument;
use super::prove::{Evidence, Prover};
use super::session::Session;
use crate::map::Claim;
use crate::render::functional_document;

const MOST_REPAIRS: usize = 3;

/// The breadth-first search for smallest repairs checks the whole ontology at most this often.
const MOST_CHECKS_FOR_REPAIRS: usize = 48;

/// Which repairs to look for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repairs {
    None,
    Smallest,
}

struct Justifier<'a> {
    prover: Prover<'a>,
    goal: &'a [(usize, Claim<'a>)],
    /// The last may still be being shrunk.
    justifications: Vec<Vec<usize>>,
    /// By justification: whether each of its axioms was shown to be needed.
    minimal: Vec<bool>,
    repairs: Vec<Vec<usize>>,
    checks: usize,
}

impl Session {
    /// Reports justifications for `goal`, or with no goal for the inconsistency, starting from `core`.
    pub(super) fn justify(
        &mut self,
        goal: &[(usize, Claim<'_>)],
        core: Vec<usize>,
        repairs: Repairs,
    ) -> Result<(), Exhausted> {
        let wanted = self.options.justifications;
        if wanted == 0 {
            return Ok(());
        }
        let mut justifier = Justifier {
            prover: self.prover(),
            goal,
            justifications: Vec::new(),
            minimal: Vec::new(),
            repairs: Vec::new(),
            checks: 0,
        };
        let outcome = justifier.shrink(core).and_then(|()| {
            justifier.explore(wanted, if repairs == Repairs::Smallest { MOST_REPAIRS } else { 0 })
        });
        let Justifier { mut justifications, mut minimal, repairs, .. } = justifier;
        if outcome.is_err() && minimal.len() > 1 && minimal.last() == Some(&false) {
            minimal.pop();
        }
        minimal.truncate(wanted);
        justifications.truncate(minimal.len());
        let (ontology, report) = (&self.ontology, &mut self.report);
        report.justification_document =
            Some(functional_document(ontology, justifications[0].iter().map(|&at| &ontology.axioms[at].0)));
        let narrator = argument::Narrator::new(ontology);
        report.justifications = justifications.iter().map(|axioms| narrator.argue(axioms, goal)).collect();
        report.repairs = repairs
            .iter()
            .map(|axioms| narrator.list(axioms.iter().map(|&at| &ontology.axioms[at])))
            .collect();
        report.minimal = Some(minimal.iter().all(|&minimal| minimal));
        if let Err(limit) = outcome {
            let loss = if report.minimal == Some(true) {
                "there may be more to find"
            } else {
                "the justification is not minimal"
            };
            report.message = Some(format!("{limit}, so {loss}"));
        }
        Ok(())
    }
}

impl Justifier<'_> {
    /// Whether `axioms` have the fault, and if so a part of them that has.
    fn test(&self, axioms: &[usize]) -> Result<(Outcome, Vec<usize>), Exhausted> {
        let found =
            Prover { axioms: Some(axioms), ..self.prover }.entailment(self.goal, Evidence::Core, None)?;
        Ok((found.overall(), found.core))
    }

    /// Adds `core` as a justification, and shrinks it in place so that a limit leaves the best so far.
    fn shrink(&mut self, core: Vec<usize>) -> Result<(), Exhausted> {
        let last = self.justifications.len();
        self.justifications.push(core);
        self.minimal.push(false);
        if self.test(&self.justifications[last])?.0 != Outcome::Unsatisfiable {
            // Only outside OWL 2 DL, where what is found depends on which constants there are.
            self.justifications[last] = (0..self.prover.ontology.axioms.len()).collect();
        }
        let (mut needed, mut is_certain) = (HashSet::default(), true);
        let mut stride = self.justifications[last].len() / 8;
        loop {
            let current = &self.justifications[last];
            let doubtful: Vec<usize> = current
                .iter()
                .rev()
                .copied()
                .filter(|axiom| !needed.contains(axiom))
                .take(stride.max(1))
                .collect();
            if doubtful.is_empty() {
                self.minimal[last] = is_certain;
                return Ok(());
            }
            let rest: Vec<usize> = current
                .iter()
                .copied()
                .filter(|axiom| axiom < &doubtful[doubtful.len() - 1] || needed.contains(axiom))
                .collect();
            match self.test(&rest)? {
                (Outcome::Unsatisfiable, core) => {
                    let is_sound = core.len() == rest.len() || self.test(&core)?.0 == Outcome::Unsatisfiable;
                    self.justifications[last] = if is_sound { core } else { rest };
                    stride = (2 * stride).min(self.justifications[last].len() / 8);
                }
                _ if doubtful.len() > 1 => stride /= 2,
                (outcome, _) => {
                    is_certain &= outcome == Outcome::Satisfiable;
                    needed.insert(doubtful[0]);
                }
            }
        }
    }

    /// A justification that has none of `removed`. `None` if that mends the fault or leaves it undecided.
    fn justification_without(&mut self, removed: &[usize]) -> Result<Option<usize>, Exhausted> {
        if let Some(known) =
            self.justifications.iter().position(|axioms| !removed.iter().any(|axiom| axioms.contains(axiom)))
        {
            return Ok(Some(known));
        }
        self.checks += 1;
        let rest: Vec<usize> =
            (0..self.prover.ontology.axioms.len()).filter(|axiom| !removed.contains(axiom)).collect();
        match self.test(&rest)? {
            (Outcome::Unsatisfiable, core) => {
                return self.shrink(core).map(|()| Some(self.justifications.len() - 1));
            }
            (Outcome::Satisfiable, _) => self.repairs.push(removed.to_vec()),
            _ => {}
        }
        Ok(None)
    }

    /// Breadth first, so that the first repairs are the smallest.
    fn explore(&mut self, justifications: usize, repairs: usize) -> Result<(), Exhausted> {
        let mut open = VecDeque::from([Vec::new()]);
        let mut visited = HashSet::default();
        while let Some(removed) = open.pop_front() {
            self.prover.budget.check()?;
            let is_smallest = self.repairs.first().is_none_or(|first| first.len() == removed.len());
            let is_worth_it =
                self.checks < MOST_CHECKS_FOR_REPAIRS && visited.len() < 100 * MOST_CHECKS_FOR_REPAIRS;
            if self.justifications.len() >= justifications
                && !(self.repairs.len() < repairs && is_smallest && is_worth_it)
            {
                break;
            }
            if self.repairs.iter().any(|repair| repair.iter().all(|axiom| removed.contains(axiom))) {
                continue;
            }
            let Some(place) = self.justification_without(&removed)? else { continue };
            for &axiom in &self.justifications[place] {
                let mut next = [&removed[..], &[axiom]].concat();
                next.sort_unstable();
                open.extend(visited.insert(next.clone()).then_some(next));
            }
        }
        if repairs > 0 && self.repairs.is_empty() {
            self.repair_greedily()?;
        }
        let smallest = self.repairs.first().map_or(0, Vec::len);
        self.repairs.retain(|repair| repair.len() == smallest);
        self.repairs.truncate(repairs);
        Ok(())
    }

    /// With many independent faults, removes the axiom that the most justifications share until none is left.
    fn repair_greedily(&mut self) -> Result<(), Exhausted> {
        let mut removed = Vec::new();
        while let Some(place) = self.justification_without(&removed)? {
            let shared_by =
                |axiom: &&usize| self.justifications.iter().filter(|axioms| axioms.contains(axiom)).count();
            let Some(&axiom) = self.justifications[place].iter().max_by_key(shared_by) else { break };
            removed.push(axiom);
        }
        Ok(())
    }
}
