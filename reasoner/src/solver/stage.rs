//! When the solver turns from the search alone to the saturation, and back.

use super::{Limitation, Options, Solver};
use crate::compile::{Compiled, Ids, Relevance, Set, Style, compile};
use crate::kernel::Search;
use crate::saturation::Saturation;
use crate::tuning::PATIENCE_OF_A_CONSTANT;
use crate::witnesses::{Guide, Witnesses};
use crate::{Budget, Exhausted, Problem};

/// One compilation of the problem, with its search.
pub(super) struct Stage<'a> {
    pub search: Witnesses<'a>,
    pub ids: Ids,
    pub probes: Vec<Set>,
    pub targets: Vec<Set>,
}

impl<'a> Stage<'a> {
    pub fn new(
        problem: &'a Problem,
        relevance: &Relevance,
        options: &Options,
        style: Style,
        budget: &Budget,
    ) -> Result<(Self, Vec<Limitation>), Exhausted> {
        let (mut stage, limitations) = Self::unguided(problem, relevance, options, style, budget)?;
        let saturation = Saturation::new(&stage.search.program);
        stage.search.guide = saturation.map(|saturation| Box::new(Guide { saturation, gives_lemmas: true }));
        Ok((stage, limitations))
    }

    pub fn unguided(
        problem: &'a Problem,
        relevance: &Relevance,
        options: &Options,
        style: Style,
        budget: &Budget,
    ) -> Result<(Self, Vec<Limitation>), Exhausted> {
        let Compiled { program, ids, givens, probes, targets, limitations } =
            compile(problem, relevance, options, style, budget)?;
        let mut search = Witnesses::new(program, &problem.terms, budget);
        search.assert(&givens)?;
        Ok((Self { search, ids, probes, targets }, limitations))
    }
}

impl Solver<'_> {
    /// Searches for a saturated branch, with the saturation's help once the search alone has stalled.
    ///
    /// Without chains or probes its trees are no larger than the saturation's graph would be.
    pub(super) fn search_branch(&mut self) -> Result<bool, Exhausted> {
        if self.stage.search.program.roles.chains.is_empty() {
            return self.stage.search.solve();
        }
        match self.search_patiently()? {
            Some(is_saturated) => Ok(is_saturated),
            None => self.stage.search.solve(),
        }
    }

    /// `None` if the search stalled, and a new stage with the saturation has taken its place.
    pub(super) fn search_patiently(&mut self) -> Result<Option<bool>, Exhausted> {
        let search = &mut self.stage.search;
        let Some(patience) = self.options.patience.filter(|_| !self.has_saturated) else {
            return search.solve().map(Some);
        };
        let most_facts = patience + PATIENCE_OF_A_CONSTANT * search.program.named.len();
        while search.facts_of_witnesses() <= most_facts {
            let so_far = search.kernel.statistics.assignments;
            if let Some(is_saturated) = search.solve_within(so_far + most_facts as u64 / 4 + so_far / 8)? {
                return Ok(Some(is_saturated));
            }
        }
        self.has_saturated = true;
        let (stage, _) =
            Stage::new(self.problem, &self.relevance, &self.options, Style::Walks, &self.budget)?;
        if stage.search.guide.is_none() {
            return self.stage.search.solve().map(Some);
        }
        self.earlier = self.earlier.plus(std::mem::replace(&mut self.stage, stage).search.statistics());
        Ok(None)
    }

    /// Goes back to the search alone, as only its branches can be folded into finite models.
    pub(super) fn leave_saturation(&mut self) -> Result<(), Exhausted> {
        if self.stage.search.guide.is_some() {
            let (stage, _) =
                Stage::new(self.problem, &self.relevance, &self.options, Style::Unfolded, &self.budget)?;
            self.earlier = self.earlier.plus(std::mem::replace(&mut self.stage, stage).search.statistics());
        }
        Ok(())
    }
}
