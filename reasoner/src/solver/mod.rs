//! The solver's public face: a problem in, a verdict, core or model out.

mod core;
mod naming;
mod placements;
mod probes;
mod saturate;
mod stage;
mod turns;
mod values;
mod variants;
mod verify;

pub use placements::{Placement, Supersets};
pub use values::ValueFact;

use crate::compile::{Relevance, Style};
use crate::finite::Formulas;
use crate::kernel::Statistics;
use crate::tuning::{FIRST_SEARCH_TURN, MANY_PROBES, PATIENCE};
use crate::{Budget, Exhausted, Interpretation, Model, Problem};
use stage::Stage;
use turns::Turns;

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
    /// Refutes formulas only if that does not rest on a set of integers being finite.
    pub endless_integer_sets: bool,
    /// How many facts the search may derive about witnesses before the saturation starts. Tests compare the
    /// two with 0, which starts it at once, and `None`, which never does.
    #[doc(hidden)]
    pub patience: Option<usize>,
    /// How much work the search may do before the grounder has a turn, with 0 and `None` as above.
    #[doc(hidden)]
    pub first_turn: Option<u64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            most_witnesses: 3,
            keep_irrelevant: false,
            ignore_unsupported: false,
            endless_integer_sets: false,
            patience: Some(PATIENCE),
            first_turn: Some(FIRST_SEARCH_TURN),
        }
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

/// A compiled problem, and what its stages have learned about it.
pub struct Solver<'a> {
    problem: &'a Problem,
    options: Options,
    budget: Budget,
    relevance: Relevance,
    limitations: Vec<Limitation>,
    stage: Stage<'a>,
    /// What the stages before this one did.
    earlier: Statistics,
    /// Whether the saturation has had its turn, so that not every refutation has left its reasons.
    has_saturated: bool,
    /// Whether the saturation's automata have been asked if the rules can be made exact.
    has_asked_automata: bool,
    turns: Turns<'a>,
    /// Whether the constraints are known to have a model, beside which a context's tree can stand.
    is_satisfiable: bool,
    /// The probes that were found to be empty.
    refuted: Vec<usize>,
    /// The formulas share no term with the other constraints, and so have a search of their own.
    finite: Option<Box<Formulas>>,
}

impl<'a> Solver<'a> {
    /// Compiles `problem`. Deeply nested terms need a correspondingly deep stack.
    pub fn new(problem: &'a Problem, options: &Options, budget: &Budget) -> Result<Self, Exhausted> {
        let relevance = if options.keep_irrelevant {
            Relevance::everything(problem)
        } else {
            Relevance::of(problem, budget)?
        };
        let is_easy =
            |probe: &&crate::Term| relevance.point.as_ref().is_some_and(|point| point.is_in(**probe));
        let asks_much = !problem.targets.is_empty()
            || problem.probes.iter().filter(|probe| !is_easy(probe)).count() >= MANY_PROBES;
        let has_saturated = options.patience.is_some_and(|patience| asks_much || patience == 0);
        let style = if has_saturated { Style::Walks } else { Style::Unfolded };
        let (stage, limitations) = Stage::new(problem, &relevance, options, style, budget)?;
        Ok(Self {
            problem,
            options: options.clone(),
            budget: budget.clone(),
            relevance,
            limitations,
            stage,
            earlier: Statistics::default(),
            has_saturated,
            has_asked_automata: false,
            turns: Turns::new(problem, options),
            is_satisfiable: false,
            refuted: Vec::new(),
            finite: Formulas::new(problem, options, budget),
        })
    }

    /// Decides whether the constraints have a model.
    pub fn solve(&mut self) -> Result<Outcome, Exhausted> {
        let outcome = self.decide()?;
        self.is_satisfiable = outcome == Outcome::Satisfiable;
        Ok(outcome)
    }

    /// [`Self::solve`], but `None` once the formulas have had this much work in all. A later call goes on from
    /// there. Work is counted in steps, so the answer is the same on every run.
    pub fn solve_formulas_within(&mut self, work: u64) -> Result<Option<Outcome>, Exhausted> {
        if let Some(finite) = &mut self.finite
            && !finite.solve_within(work)?
        {
            return Ok(None);
        }
        self.solve().map(Some)
    }

    fn decide(&mut self) -> Result<Outcome, Exhausted> {
        if self.relevance.point.is_some() {
            debug_assert_ne!(
                self.search_in_turns(true),
                Ok(false),
                "one object is no model of:\n{}",
                self.problem
            );
            return Ok(Outcome::Satisfiable);
        }
        if !self.search_in_turns(true)? {
            return Ok(Outcome::Unsatisfiable);
        }
        if let Some(finite) = &mut self.finite {
            finite.solve_within(u64::MAX)?;
            if finite.refutation().is_some() {
                return Ok(Outcome::Unsatisfiable);
            }
            if finite.model().is_none() {
                return Ok(Outcome::Undecided);
            }
        }
        if self.has_unsupported() {
            return Ok(Outcome::Undecided);
        }
        if self.turns.model.is_some() || self.is_branch_exact()? {
            return Ok(Outcome::Satisfiable);
        }
        self.decide_beyond_rules()
    }

    /// Replaces the budget, for the calls from now on. A solver that has once run out must be dropped.
    pub fn set_budget(&mut self, budget: &Budget) {
        self.budget = budget.clone();
        self.stage.search.kernel.budget = budget.clone();
        self.turns.drop_groundings();
        self.finite.iter_mut().for_each(|finite| finite.set_budget(budget));
    }

    /// Where the problem leaves the fragment that is always decided.
    pub fn limitations(&self) -> &[Limitation] {
        &self.limitations
    }

    /// The first rule that the search stopped applying, by its position, and why.
    pub fn unfinished_rule(&self) -> Option<(usize, crate::RuleLimit)> {
        self.stage.search.unfinished_rule()
    }

    /// What the search has done so far.
    pub fn statistics(&self) -> Statistics {
        let of_formulas = self.finite.as_ref().map(|finite| finite.statistics());
        self.stage.search.statistics().plus(self.earlier).plus(of_formulas.unwrap_or_default())
    }

    /// After [`Outcome::Satisfiable`]: a finite model that has passed the evaluator, if one is found.
    ///
    /// Unless [`Options::keep_irrelevant`] is set, it may violate the constraints that were dropped.
    pub fn model(&mut self) -> Result<Option<Model>, Exhausted> {
        self.leave_saturation()?;
        if self.has_unsupported() || !self.search_in_turns(false)? {
            return Ok(None);
        }
        if self.turns.model.is_some() {
            return Ok(self.turns.model.clone());
        }
        self.folded_model()?.map_or_else(|| self.small_model(None), |model| Ok(Some(model)))
    }

    /// After [`Outcome::Satisfiable`]: the model of the formulas, which has passed the evaluator.
    pub fn interpretation(&self) -> Option<&Interpretation> {
        self.finite.as_ref()?.model()
    }

    fn has_unsupported(&self) -> bool {
        !self.options.ignore_unsupported
            && self.limitations.iter().any(|limitation| matches!(limitation, Limitation::Unsupported { .. }))
    }
}
