//! Finite models, for when a saturated branch is not proof enough or the caller wants one.

use super::Solver;
use crate::compile::{Action, Set};
use crate::kernel::Search;
use crate::model::{Evaluator, Sharing, build};
use crate::tuning::{MOST_EXTRA_OBJECTS, SMALL_MODEL_EFFORT};
use crate::{Constraint, Exhausted, Model, Term, Type};

impl Solver<'_> {
    /// Whether the saturated branch is sure to stand for a model, as it is within the decided fragment.
    pub(super) fn is_branch_exact(&mut self) -> Result<bool, Exhausted> {
        let program = &self.search.program;
        let is_inexact = |set: Set| {
            program.behaviour(set).action == Action::Limit
                && program.roles.of(program.restriction(set).role).composite
        };
        if program.weakened || !self.limitations.is_empty() && self.search.counting_sets().any(is_inexact) {
            return Ok(false);
        }
        if cfg!(debug_assertions) && self.limitations.is_empty() && self.search.is_small_and_finite() {
            assert!(
                self.folded_model(&[])?.is_some(),
                "a branch without blocking is no model of:\n{}",
                self.problem
            );
        }
        Ok(true)
    }

    /// A model made from the branch, with an element in each of `wanted`.
    pub(super) fn folded_model(&mut self, wanted: &[Term]) -> Result<Option<Model>, Exhausted> {
        let Some(outline) = self.search.outline() else { return Ok(None) };
        for sharing in [Sharing::Freely, Sharing::AfterRepeats(1), Sharing::AfterRepeats(3)] {
            if let Some(model) =
                build(self.problem, &self.search.program, &self.ids, &outline, sharing, &self.budget)?
                && self.satisfies(&model, wanted)?
            {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    fn satisfies(&self, model: &Model, wanted: &[Term]) -> Result<bool, Exhausted> {
        let mut evaluator = Evaluator::new(&self.problem.terms, model, &self.budget);
        for &set in wanted {
            if evaluator.members(set)?.iter().next().is_none() {
                return Ok(false);
            }
        }
        let mut kept = self
            .problem
            .constraints
            .iter()
            .enumerate()
            .filter(|(index, _)| self.relevance.keeps_index(*index));
        kept.try_fold(true, |all, (_, constraint)| Ok(all && evaluator.satisfies(constraint)?))
    }

    /// Solves again with the universe confined to the constants and a few more. Every element is then
    /// a root, and among roots the rules are exact.
    pub(super) fn small_model(&self, wanted: Option<Term>) -> Result<Option<Model>, Exhausted> {
        let terms = &self.problem.terms;
        let constants: Vec<_> = terms.iter().filter(|&term| terms.type_of(term) == Type::ATOM).collect();
        for extra in std::iter::successors(Some(1), |extra| Some(2 * extra))
            .take_while(|&extra| extra <= MOST_EXTRA_OBJECTS)
        {
            let mut problem = self.problem.clone();
            let mut objects: Vec<_> = (0..extra).map(|_| problem.terms.variable(Type::ATOM)).collect();
            problem.constraints.extend(wanted.map(|set| Constraint::Member(objects[0], set)));
            objects.extend(&constants);
            let singletons: Vec<_> =
                objects.iter().map(|&object| problem.terms.singleton(&[object])).collect();
            let (universe, all) =
                (problem.terms.universe(Type::SET), problem.terms.union(Type::SET, &singletons));
            problem.constraints.push(Constraint::Subset(universe, all));
            let mut solver = Solver::new(&problem, &self.options, &self.budget)?;
            match solver.search.solve_within(SMALL_MODEL_EFFORT + 100 * problem.constraints.len() as u64)? {
                Some(true) => return solver.folded_model(&[]),
                Some(false) => {}
                None => break,
            }
        }
        Ok(None)
    }
}
