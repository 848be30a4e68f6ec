//! Finite models, for when a saturated branch is not proof enough or the caller wants one.

use foldhash::HashMap;

use super::placements::Placements;
use super::saturate::Test;
use super::{Outcome, Solver};
use crate::model::{Evaluator, Sharing, build};
use crate::tuning::{MOST_EXTRA_OBJECTS, SMALL_MODEL_EFFORT};
use crate::{Constraint, Exhausted, Model, Type};

impl Solver<'_> {
    /// Whether the saturated branch is sure to stand for a model, as it is within the decided fragment.
    pub(super) fn is_branch_exact(&mut self) -> Result<bool, Exhausted> {
        let program = &self.stage.search.program;
        let search = &self.stage.search;
        let miscounts = || {
            program
                .walks
                .as_ref()
                .map_or_else(|| search.may_miscount(), |walks| search.has_member(walks.uncounted))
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

    /// After a branch that is not exact: only a finite model proves anything, or a conflict with more rules.
    pub(super) fn decide_beyond_rules(&mut self) -> Result<Outcome, Exhausted> {
        if self.stage.search.guide.is_some() {
            self.leave_saturation()?;
            return self.decide();
        }
        if self.folded_model()?.is_some() {
            return Ok(Outcome::Satisfiable);
        }
        if self.hand_over_for_exactness()? {
            return self.decide();
        }
        if let Some(core) = self.refute_by_naming(None)? {
            (self.turns.core, self.turns.is_refuted) = (core, true);
            return Ok(Outcome::Unsatisfiable);
        }
        Ok(if self.small_model(None)?.is_some() { Outcome::Satisfiable } else { Outcome::Undecided })
    }

    /// Reads what it can from a finite model, in which the tests that the branch passed should pass too. Only a
    /// test that is alone is worth searches of its own.
    pub(super) fn place_beyond_rules(
        &mut self,
        passed: &[Test],
        is_alone: bool,
        placements: &mut Placements<'_>,
    ) -> Result<(), Exhausted> {
        if let Some(model) = self.folded_model()? {
            self.read_model(&model, placements)?;
        }
        let test = passed.first().copied();
        if let Some(test) = test {
            if !is_alone || !placements.is_open(test) || self.hand_over_for_exactness()? {
                return Ok(());
            }
            if let Some(core) = self.refute_by_naming(Some(test))? {
                self.turns.core.extend(core);
                self.note_refutation_aside(test, placements);
                return Ok(());
            }
        }
        self.small_model(test)?.map_or(Ok(()), |model| self.read_model(&model, placements))
    }

    pub(super) fn read_model(&self, model: &Model, placements: &mut Placements<'_>) -> Result<(), Exhausted> {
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

    pub(super) fn satisfies(&self, model: &Model) -> Result<bool, Exhausted> {
        let mut evaluator = Evaluator::new(&self.problem.terms, model, &self.budget);
        let mut constraints = self.binding_constraints().map(|index| &self.problem.constraints[index]);
        constraints.try_fold(true, |all, constraint| Ok(all && evaluator.satisfies(constraint)?))
    }

    /// The grounder is the better at few objects, and the search at many constants and at data values.
    pub(super) fn small_model(&self, test: Option<Test>) -> Result<Option<Model>, Exhausted> {
        // Fewer objects are no help with values.
        if self.unfinished_rule().is_some() {
            return Ok(None);
        }
        let grounded = self.grounded_model(test, SMALL_MODEL_EFFORT)?;
        grounded.map_or_else(|| self.confined_model(test), |model| Ok(Some(model)))
    }

    /// Solves again with the universe confined to the constants and a few more. Every element is then
    /// a root, and among roots the rules are exact.
    fn confined_model(&self, test: Option<Test>) -> Result<Option<Model>, Exhausted> {
        let extras = std::iter::successors(Some(1), |extra| Some(2 * extra));
        for extra in extras.take_while(|&extra| extra <= MOST_EXTRA_OBJECTS) {
            let mut problem = self.problem_with(test);
            let terms = &mut problem.terms;
            (0..extra).for_each(|_| _ = terms.variable(Type::ATOM));
            let objects: Vec<_> = terms.iter().filter(|&term| terms.type_of(term) == Type::ATOM).collect();
            let singletons: Vec<_> = objects.iter().rev().map(|&object| terms.singleton(&[object])).collect();
            let (universe, all) = (terms.universe(Type::SET), terms.union(Type::SET, &singletons));
            problem.constraints.push(Constraint::Subset(universe, all));
            let (mut solver, has_branch) = self.search_briefly(&problem)?;
            match has_branch {
                Some(true) => return solver.folded_model(),
                Some(false) => {}
                None => break,
            }
        }
        Ok(None)
    }
}
