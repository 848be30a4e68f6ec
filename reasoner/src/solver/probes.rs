//! Which sets can have an element.

use foldhash::HashMap;

use super::{Outcome, Solver};
use crate::compile::Set;
use crate::kernel::{Literal, Search};
use crate::tuning::{FIRST_PROBE_BATCH, LARGEST_PROBE_BATCH, LONGEST_KEPT_TRAIL};
use crate::{Exhausted, Term};

impl Solver<'_> {
    /// After [`Outcome::Satisfiable`]: for each of [`Problem::probes`], whether some model has an
    /// element in it.
    pub fn inhabited(&mut self) -> Result<Vec<Outcome>, Exhausted> {
        let mut outcomes: Vec<Option<Outcome>> = vec![None; self.search.program.behaviours.len()];
        if let Some(point) = &self.relevance.point {
            for (set, _) in
                self.probes.iter().zip(&self.problem.probes).filter(|(_, term)| point.is_in(**term))
            {
                outcomes[set.index()] = Some(Outcome::Satisfiable);
            }
        }
        let mut waiting = self.most_specific_first().into_iter();
        let (mut batch_size, mut contested) = (FIRST_PROBE_BATCH, Vec::new());
        loop {
            let batch: Vec<Set> =
                waiting.by_ref().filter(|set| outcomes[set.index()].is_none()).take(batch_size).collect();
            if batch.is_empty() {
                break;
            }
            if self.search.kernel.trail_length() > LONGEST_KEPT_TRAIL {
                self.search.drop_probes();
            }
            let probes: Vec<(Set, Literal)> =
                batch.into_iter().map(|set| (set, self.search.add_probe(set))).collect();
            self.settle(&probes, &mut outcomes)?;
            contested.extend(probes);
            batch_size = (2 * batch_size).min(LARGEST_PROBE_BATCH);
        }
        // These lost out to the decisions of others, or spoiled the model of their batch.
        for (set, probe) in contested {
            if outcomes[set.index()].is_none() {
                self.search.insist_on(probe);
                self.settle(&[(set, probe)], &mut outcomes)?;
            }
        }
        Ok(self.probes.iter().map(|set| outcomes[set.index()].unwrap_or(Outcome::Undecided)).collect())
    }

    fn settle(
        &mut self,
        probes: &[(Set, Literal)],
        outcomes: &mut [Option<Outcome>],
    ) -> Result<(), Exhausted> {
        let is_saturated = self.search.solve()? && !self.has_unsupported();
        let mut found = Vec::new();
        for &(set, probe) in probes {
            if is_saturated && self.search.kernel.is_true(probe) {
                found.push((set, probe));
            } else if self.search.kernel.is_excluded(probe) {
                outcomes[set.index()] = Some(Outcome::Unsatisfiable);
            }
        }
        let inhabited: Vec<Set> = if found.is_empty() || self.is_branch_exact()? {
            let labels = found.iter().flat_map(|&(set, probe)| self.search.sets_of_probe(probe).chain([set]));
            labels.filter(|&set| self.search.program.behaviour(set).expanded).collect()
        } else {
            let terms: HashMap<Set, Term> =
                self.probes.iter().copied().zip(self.problem.probes.iter().copied()).collect();
            let wanted: Vec<Term> = found.iter().map(|(set, _)| terms[set]).collect();
            let is_alone = self.search.is_insisting();
            let is_shown = self.folded_model(&wanted)?.is_some()
                || is_alone && self.small_model(Some(wanted[0]))?.is_some();
            found.into_iter().map(|(set, _)| set).filter(|_| is_shown).collect()
        };
        // The search makes sets of its own, which no probe asks about.
        for set in inhabited.into_iter().filter(|set| set.index() < outcomes.len()).collect::<Vec<_>>() {
            outcomes[set.index()] = Some(Outcome::Satisfiable);
        }
        Ok(())
    }

    /// A probe also answers for its supersets, so those wait until the end.
    fn most_specific_first(&self) -> Vec<Set> {
        let program = &self.search.program;
        let mut is_superset = vec![false; program.behaviours.len()];
        let supersets = self.probes.iter().flat_map(|set| program.supersets.get(set.index()));
        supersets.for_each(|(superset, _)| is_superset[superset.index()] = true);
        let mut probes = self.probes.clone();
        probes.sort_by_key(|set| is_superset[set.index()]);
        probes
    }
}
