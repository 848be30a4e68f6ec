//! Variants of the problem, each with a solver of its own.

use super::saturate::Test;
use super::{Options, Solver};
use crate::kernel::Search;
use crate::tuning::{SMALL_MODEL_EFFORT, VARIANT_EFFORT_OF_A_CONSTRAINT};
use crate::{Constraint, Exhausted, Problem, Type};

impl Solver<'_> {
    /// The problem, with a constant that passes the test.
    pub(super) fn problem_with(&self, test: Option<Test>) -> Problem {
        let mut problem = self.problem.clone();
        let Some(test) = test else { return problem };
        let constant = problem.terms.variable(Type::ATOM);
        problem.constraints.push(Constraint::Member(constant, problem.probes[test.probe]));
        if let Some(target) = test.outside {
            let outside = problem.terms.complement(problem.targets[target as usize]);
            problem.constraints.push(Constraint::Member(constant, outside));
        }
        problem
    }

    /// Gives the search alone a short try at `variant`. Returns its solver, and whether it found a saturated branch
    /// or a refutation, if either.
    pub(super) fn search_briefly<'v>(
        &self,
        variant: &'v Problem,
    ) -> Result<(Solver<'v>, Option<bool>), Exhausted> {
        let options = Options { patience: None, ..self.options.clone() };
        let mut solver = Solver::new(variant, &options, &self.budget)?;
        let work = SMALL_MODEL_EFFORT + VARIANT_EFFORT_OF_A_CONSTRAINT * variant.constraints.len() as u64;
        let has_branch = solver.stage.search.solve_within(work)?;
        Ok((solver, has_branch))
    }
}
