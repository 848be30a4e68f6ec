//! Finite models, for when a saturated branch is not proof enough or the caller wants one.

use foldhash::HashMap;

use super::placements::Placements;
use super::saturate::Test;
use super::{Limitation, Options, Solver};
use crate::compile::{Action, Set};
use crate::kernel::Search;
use crate::model::{Evaluator, Sharing, build};
use crate::tuning::{MOST_EXTRA_OBJECTS, SMALL_MODEL_EFFORT};
use crate::{Constraint, Exhausted, Model, Type};

impl Solver<'_> {
    /// Whether the saturated branch is sure to stand for a model, as it is within the decided fragment.
    pub(super) fn is_branch_exact(&mut self) -> Result<bool, Exhausted> {
        let program = &self.stage.search.program;
        let is_inexact =
            |set: Set| program.behaviour(set).action == Action::Limit && program.may_miscount(set);
        let search = &self.stage.search;
        let miscounts = || {
            program.walks.as_ref().map_or_else(
                || search.counting_sets().any(is_inexact),
                |walks| search.has_member(walks.uncounted),
            )
        };
        if program.weakened || !self.limitations.is_empty() && miscounts() {
            return Ok(false);
        }
        if cfg!(debug_assertions) && self.limitations.is_empty() && self.stage.search.is_small_and_finite() {
            assert!(
                self.folded_model()?.is_some(),
                "a branch without blocking is no model of:\n{}",
                self.problem
            );
        }
        Ok(true)
    }

    /// Reads what it can from a finite model, in which the tests that the branch passed should pass too. Only a
    /// test that is alone is worth a search for a small one.
    pub(super) fn place_by_finite_model(
        &mut self,
        passed: &[Test],
        is_alone: bool,
        placements: &mut Placements<'_>,
    ) -> Result<(), Exhausted> {
        if let Some(model) = self.folded_model()? {
            self.read_model(&model, placements)?;
        }
        if (passed.is_empty() || is_alone && placements.is_open(passed[0]))
            && let Some(model) = self.small_model(passed.first().copied())?
        {
            self.read_model(&model, placements)?;
        }
        Ok(())
    }

    fn read_model(&self, model: &Model, placements: &mut Placements<'_>) -> Result<(), Exhausted> {
        let mut evaluator = Evaluator::new(&self.problem.terms, model, &self.budget);
        let mut targets_of: HashMap<u32, Vec<u32>> = HashMap::default();
        for (target, &term) in (0..).zip(&self.problem.targets) {
            evaluator
                .members(term)?
                .iter()
                .for_each(|object| targets_of.entry(object).or_default().push(target));
        }
        for (placement, &term) in placements
            .all
            .iter_mut()
            .zip(&self.problem.probes)
            .filter(|(placement, _)| !placement.is_complete())
        {
            for object in evaluator.members(term)?.iter() {
                placement.narrow(targets_of.get(&object).map_or(&[], Vec::as_slice));
            }
        }
        Ok(())
    }

    /// A model made from the branch.
    pub(super) fn folded_model(&mut self) -> Result<Option<Model>, Exhausted> {
        let Some(outline) = self.stage.search.outline() else { return Ok(None) };
        for sharing in [Sharing::Freely, Sharing::AfterRepeats(1), Sharing::AfterRepeats(3)] {
            if let Some(model) = build(
                self.problem,
                &self.stage.search.program,
                &self.stage.ids,
                &outline,
                sharing,
                &self.budget,
            )? && self.satisfies(&model)?
            {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    fn satisfies(&self, model: &Model) -> Result<bool, Exhausted> {
        let mut evaluator = Evaluator::new(&self.problem.terms, model, &self.budget);
        let mut kept = self.problem.constraints.iter().enumerate().filter(|&(constraint, _)| {
            self.relevance.keeps_index(constraint)
                && !self.limitations.contains(&Limitation::Unsupported { constraint })
        });
        kept.try_fold(true, |all, (_, constraint)| Ok(all && evaluator.satisfies(constraint)?))
    }

    /// Solves again with the universe confined to the constants and a few more. Every element is then
    /// a root, and among roots the rules are exact.
    pub(super) fn small_model(&self, wanted: Option<Test>) -> Result<Option<Model>, Exhausted> {
        let terms = &self.problem.terms;
        let constants: Vec<_> = terms.iter().filter(|&term| terms.type_of(term) == Type::ATOM).collect();
        for extra in std::iter::successors(Some(1), |extra| Some(2 * extra))
            .take_while(|&extra| extra <= MOST_EXTRA_OBJECTS)
        {
            let mut problem = self.problem.clone();
            let mut objects: Vec<_> = (0..extra).map(|_| problem.terms.variable(Type::ATOM)).collect();
            problem
                .constraints
                .extend(wanted.map(|test| Constraint::Member(objects[0], problem.probes[test.probe])));
            if let Some(target) = wanted.and_then(|test| test.outside) {
                let outside = problem.terms.complement(problem.targets[target as usize]);
                problem.constraints.push(Constraint::Member(objects[0], outside));
            }
            objects.extend(&constants);
            let singletons: Vec<_> =
                objects.iter().map(|&object| problem.terms.singleton(&[object])).collect();
            let (universe, all) =
                (problem.terms.universe(Type::SET), problem.terms.union(Type::SET, &singletons));
            problem.constraints.push(Constraint::Subset(universe, all));
            let mut solver =
                Solver::new(&problem, &Options { patience: None, ..self.options.clone() }, &self.budget)?;
            match solver
                .stage
                .search
                .solve_within(SMALL_MODEL_EFFORT + 100 * problem.constraints.len() as u64)?
            {
                Some(true) => return solver.folded_model(),
                Some(false) => {}
                None => break,
            }
        }
        Ok(None)
    }
}
