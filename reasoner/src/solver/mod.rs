//! The solver's public face: a problem in, a verdict, core or model out.

mod core;
mod probes;
mod values;
mod verify;

pub use values::ValueFact;

use crate::compile::{Compiled, Ids, Relevance, Set, compile};
use crate::finite::Finite;
use crate::kernel::{Search, Statistics};
use crate::witnesses::Witnesses;
use crate::{Budget, Exhausted, Interpretation, Model, Problem};

/// Settings for a [`Solver`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// An at-least restriction up to this number gets one witness for each; a larger one, arithmetic.
    pub most_witnesses: u64,
    /// Keeps the constraints that cannot take part in a conflict. [`Solver::model`] needs them.
    pub keep_irrelevant: bool,
    /// Answers for the other constraints when some are [`Limitation::Unsupported`].
    pub ignore_unsupported: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { most_witnesses: 3, keep_irrelevant: false, ignore_unsupported: false }
    }
}

/// Whether the constraints have a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// They do, though perhaps only an infinite one.
    Satisfiable,
    /// They do not.
    Unsatisfiable,
    /// No conflict was found, and no finite model. One of [`Solver::limitations`] stood in the way, or
    /// formulas called for ever more elements or instances.
    Undecided,
}

/// A place where the problem leaves the fragment that the solver always decides.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limitation {
    /// A constraint counts or compares the pairs of a relation that a chain implies.
    CompositeRelation {
        /// That constraint.
        constraint: usize,
        /// The inclusions that lead down from the relation to the chain, and the chain.
        because: Vec<usize>,
    },
    /// Chains imply each other in a way that no finite automaton can follow.
    IrregularChains {
        /// The inclusions on the cycle.
        cycle: Vec<usize>,
    },
    /// A constraint has a form that the solver has no rules for, and is left out.
    Unsupported {
        /// That constraint.
        constraint: usize,
    },
}

/// A compiled problem, and what the search has learned about it.
pub struct Solver<'a> {
    problem: &'a Problem,
    options: Options,
    budget: Budget,
    relevance: Relevance,
    ids: Ids,
    probes: Vec<Set>,
    limitations: Vec<Limitation>,
    search: Witnesses<'a>,
    /// The formulas share no term with the other constraints, and so have a search of their own.
    finite: Option<Box<Finite>>,
}

impl<'a> Solver<'a> {
    /// Compiles `problem`. Deeply nested terms need a correspondingly deep stack.
    pub fn new(problem: &'a Problem, options: &Options, budget: &Budget) -> Result<Self, Exhausted> {
        let mut relevance = if options.keep_irrelevant {
            Relevance::everything(problem)
        } else {
            Relevance::of(problem, budget)?
        };
        let Compiled { program, ids, givens, probes, limitations } =
            compile(problem, &relevance, options, budget)?;
        for limitation in &limitations {
            if let Limitation::Unsupported { constraint } = *limitation {
                relevance.drop(constraint);
            }
        }
        let mut search = Witnesses::new(program, &problem.terms, budget);
        search.assert(&givens)?;
        Ok(Self {
            problem,
            options: options.clone(),
            budget: budget.clone(),
            relevance,
            ids,
            probes,
            limitations,
            search,
            finite: Finite::new(problem, budget),
        })
    }

    /// Decides whether the constraints have a model.
    pub fn solve(&mut self) -> Result<Outcome, Exhausted> {
        if self.relevance.point.is_some() {
            debug_assert_ne!(self.search.solve(), Ok(false), "one object is no model of:\n{}", self.problem);
            return Ok(Outcome::Satisfiable);
        }
        if !self.search.solve()? {
            return Ok(Outcome::Unsatisfiable);
        }
        if let Some(finite) = &mut self.finite {
            if !finite.solve()? {
                return Ok(Outcome::Unsatisfiable);
            }
            if finite.model.is_none() {
                return Ok(Outcome::Undecided);
            }
        }
        let is_proved = !self.has_unsupported() && (self.is_branch_exact()? || self.model()?.is_some());
        Ok(if is_proved { Outcome::Satisfiable } else { Outcome::Undecided })
    }

    /// Replaces the budget, for the calls from now on. A solver that has once run out must be dropped.
    pub fn set_budget(&mut self, budget: &Budget) {
        self.budget = budget.clone();
        self.search.kernel.budget = budget.clone();
        self.finite.iter_mut().for_each(|finite| finite.kernel.budget = budget.clone());
    }

    /// Where the problem leaves the fragment that is always decided.
    pub fn limitations(&self) -> &[Limitation] {
        &self.limitations
    }

    /// What the search has done so far.
    pub fn statistics(&self) -> Statistics {
        let of_formulas = self.finite.as_ref().map(|finite| finite.kernel.statistics);
        self.search.statistics().plus(of_formulas.unwrap_or_default())
    }

    /// After [`Outcome::Unsatisfiable`]: constraints that have no model either, in order. They need
    /// not all be necessary.
    pub fn core(&mut self) -> Vec<usize> {
        let mut used = self.search.kernel.used_whys();
        used.extend(self.finite.iter_mut().flat_map(|finite| finite.kernel.used_whys()));
        let is_refuted = self.search.kernel.is_refuted()
            || self.finite.as_ref().is_some_and(|finite| finite.kernel.is_refuted());
        let core = core::complete(self.problem, &self.search.program, &self.ids, used);
        if cfg!(debug_assertions) && is_refuted && self.limitations.is_empty() {
            let constraints = core.iter().map(|&index| self.problem.constraints[index].clone()).collect();
            let problem = Problem { constraints, ..self.problem.clone() };
            let outcome =
                Solver::new(&problem, &self.options, &self.budget).and_then(|mut solver| solver.solve());
            assert_ne!(outcome, Ok(Outcome::Satisfiable), "the core {core:?} has a model:\n{}", self.problem);
        }
        core
    }

    /// After [`Outcome::Satisfiable`]: a finite model that has passed the evaluator, if one is found.
    ///
    /// Unless [`Options::keep_irrelevant`] is set, it may violate the constraints that were dropped.
    pub fn model(&mut self) -> Result<Option<Model>, Exhausted> {
        if self.has_unsupported() || !self.catch_up()? {
            return Ok(None);
        }
        self.folded_model(&[])?.map_or_else(|| self.small_model(None), |model| Ok(Some(model)))
    }

    /// After [`Outcome::Satisfiable`]: the model of the formulas, which has passed the evaluator.
    pub fn interpretation(&self) -> Option<&Interpretation> {
        self.finite.as_ref()?.model.as_ref()
    }

    /// Saturates the branch if the model with one object made that needless so far.
    fn catch_up(&mut self) -> Result<bool, Exhausted> {
        Ok(self.relevance.point.is_none() || self.search.solve()?)
    }

    fn has_unsupported(&self) -> bool {
        !self.options.ignore_unsupported
            && self.limitations.iter().any(|limitation| matches!(limitation, Limitation::Unsupported { .. }))
    }
}
