//! The theories behind [`crate::Constraint::Holds`]: finite relations, cardinality, integers, functions and
//! quantifiers.
//!
//! They reach the kernel only as lemmas. Each round collects the [`branch`], which is the literals that the
//! input and the lemmas so far need, deciding what is still open. Then the first stage that finds a rule to
//! apply adds its instances as lemmas. When none does, the branch describes a model, and the evaluator
//! checks it. The rules are those of Meng, Reynolds, Tinelli and Barrett, *Relational Constraint Solving in
//! SMT*, and of Bansal, Reynolds, Barrett and Tinelli on finite sets with cardinality.

mod branch;
mod cardinality;
mod congruence;
mod counterexample;
mod datum;
mod evaluate;
mod facts;
mod integers;
mod lemmas;
mod model;
mod quantifiers;
mod rules;

use foldhash::HashMap;

pub use datum::{Datum, Interpretation};

use crate::compile::Why;
use crate::kernel::{Kernel, Progress, Search, Step, Theory, unless_progress};
use crate::term::Symbol;
use crate::tuning::MAX_BOUND;
use crate::{Budget, Constraint, Problem, Sort, Term, Terms, Type};
use branch::Branch;
use congruence::Classes;
use facts::Facts;
use lemmas::{Condition, Lemmas};

/// What outlives a round.
pub(crate) struct Finite {
    /// The problem's terms, and then those of the lemmas.
    terms: Terms,
    /// How many terms the problem has, and how many there were before the first lemma.
    own_terms: usize,
    input_terms: usize,
    assertions: Vec<Term>,
    /// The sorts that the assertions bind variables of.
    quantified: Vec<Sort>,
    lemmas: Lemmas,
    /// By term: how many rounds of witnesses and instances it took to build it.
    generations: Vec<u32>,
    /// By comprehension and tuple: the formula that the tuple is in it.
    meanings: HashMap<(Term, facts::Tuple), Term>,
    bound: Bound,
    /// How many rounds have instantiated a quantifier on a guess.
    guesses: u32,
    /// Integers below and above all those in the sets of the input, once a quantifier has needed them.
    horizon: Option<[Term; 2]>,
    pub kernel: Kernel<(), ()>,
    /// The model of the latest saturated branch. There is none if the theories gave up.
    pub model: Option<Interpretation>,
}

/// The assumption that a model is small, which makes every branch finite.
struct Bound {
    level: u32,
    assumption: Term,
    /// By sort and number: the elements that a late witness must be one of.
    slots: HashMap<(Sort, u32), Term>,
}

/// One look at one branch.
struct Round<'a> {
    finite: &'a mut Finite,
    branch: Branch,
    classes: Classes,
    facts: Facts,
}

impl Theory for Finite {
    type Atom = ();
    type Undo = ();

    fn kernel(&mut self) -> &mut Kernel<(), ()> {
        &mut self.kernel
    }

    fn advance(&mut self) -> Step<Progress> {
        unless_progress!(self.assume());
        while let Some(candidate) = self.kernel.next_candidate() {
            if candidate.is_active {
                return self.decide(candidate.literal);
            }
        }
        self.final_check()
    }
}

impl Finite {
    /// `None` if the problem has no formula.
    pub fn new(problem: &Problem, budget: &Budget) -> Option<Box<Self>> {
        let formulas =
            (0..).map(Why).zip(&problem.constraints).filter_map(|(why, constraint)| match constraint {
                Constraint::Holds(formula) => Some((why, *formula)),
                _ => None,
            });
        let mut formulas: Vec<_> = formulas.collect();
        if formulas.is_empty() {
            return None;
        }
        let (mut terms, mut lemmas) = (problem.terms.clone(), Lemmas::default());
        let mut done = HashMap::default();
        for (why, formula) in &mut formulas {
            *formula = terms.rewrite(*formula, &mut done, &mut |_, _| None);
            lemmas.add(&terms, Vec::new(), vec![*formula], *why);
        }
        let assertions: Vec<_> = formulas.into_iter().map(|(_, formula)| formula).collect();
        let bound = Bound { level: 1, assumption: terms.variable(Type::BOOLEAN), slots: HashMap::default() };
        Some(Box::new(Self {
            quantified: quantified_sorts(&terms, &assertions),
            own_terms: problem.terms.len(),
            input_terms: terms.len(),
            terms,
            assertions,
            lemmas,
            generations: Vec::new(),
            meanings: HashMap::default(),
            bound,
            guesses: 0,
            horizon: None,
            kernel: Kernel::new((), budget),
            model: None,
        }))
    }

    /// Decides the bound before anything else, and raises it once it is refuted.
    fn assume(&mut self) -> Step<Progress> {
        loop {
            let literal = self.lemmas.literal(&self.terms, &mut self.kernel, self.bound.assumption);
            match self.kernel.value(literal) {
                Some(true) => return Ok(Progress::None),
                None => return self.decide(literal),
                Some(false) => {
                    self.bound.level += 1;
                    self.bound.assumption = self.terms.variable(Type::BOOLEAN);
                }
            }
        }
    }

    /// Runs rounds until a lemma contradicts the branch, or no rule applies.
    fn final_check(&mut self) -> Step<Progress> {
        self.kernel.statistics.final_checks += 1;
        self.model = None;
        let mut branch = Branch::default();
        while self.bound.level <= MAX_BOUND {
            self.kernel.budget.check()?;
            branch.extend(self)?;
            let known = self.lemmas.len();
            let mut round = Round::new(self, branch);
            let model = round.apply_rules(known)?;
            branch = round.branch;
            if self.lemmas.len() == known {
                self.model = model;
                break;
            }
        }
        Ok(Progress::None)
    }

    /// Adds the lemma that one of the alternatives holds whenever all the conditions do.
    fn lemma(&mut self, conditions: Vec<Condition>, alternatives: Vec<Term>) {
        self.lemmas.add(&self.terms, conditions, alternatives, Why::CALCULUS);
    }

    /// An element that is named by the formula it is a witness for, so lemmas about it stay true.
    fn witness(&mut self, of: Term, index: usize, sort: Sort) -> Term {
        let generation = self.generation(of) + 1;
        self.witness_of_generation(of, index, sort, generation)
    }

    fn witness_of_generation(&mut self, of: Term, index: usize, sort: Sort, generation: u32) -> Term {
        let of_type = self.terms.element_type(sort);
        self.terms.apply_symbol(Symbol::Witness { index: index as u32, generation }, of_type, &[of])
    }

    fn generation(&mut self, term: Term) -> u32 {
        while self.generations.len() <= term.index() {
            let next = Term::at(self.generations.len());
            let parts = self.terms.operands(next).iter().map(|operand| self.generations[operand.index()]);
            let inherited = parts.max().unwrap_or(0);
            self.generations.push(match self.terms.symbol(next) {
                _ if next.index() < self.input_terms => 0,
                Some(Symbol::Witness { generation, .. }) => generation,
                Some(Symbol::Apply | Symbol::Sum) if self.terms.type_of(next) != Type::BOOLEAN => {
                    inherited + 1
                }
                _ => inherited,
            });
        }
        self.generations[term.index()]
    }

    /// One of the elements that the bound allows for late witnesses.
    fn slot(&mut self, sort: Sort, number: u32) -> Term {
        let of_type = self.terms.element_type(sort);
        *self.bound.slots.entry((sort, number)).or_insert_with(|| self.terms.variable(of_type))
    }
}

fn quantified_sorts(terms: &Terms, formulas: &[Term]) -> Vec<Sort> {
    let (mut open, mut seen, mut sorts) = (formulas.to_vec(), vec![false; terms.len()], Vec::new());
    while let Some(term) = open.pop() {
        if !std::mem::replace(&mut seen[term.index()], true) {
            open.extend(terms.operands(term));
            sorts.extend(terms.split_binder(term).0.iter().map(|&variable| terms.sort(variable)));
        }
    }
    sorts.sort_unstable();
    sorts.dedup();
    sorts
}

impl<'a> Round<'a> {
    fn new(finite: &'a mut Finite, branch: Branch) -> Self {
        let classes = Classes::of(finite, &branch);
        let facts = Facts::of(&finite.terms, &branch, &classes);
        Self { finite, branch, classes, facts }
    }

    /// Runs the stages, cheapest first, until there are more lemmas than `known`.
    fn apply_rules(&mut self, known: usize) -> Step<Option<Interpretation>> {
        macro_rules! stage {
            ($rules:expr) => {{
                let outcome = $rules;
                if self.finite.lemmas.len() > known {
                    return Ok(None);
                }
                outcome
            }};
        }
        stage!(self.eq_unsat());
        stage!(self.propagate_memberships()?);
        stage!(self.keep_within_horizon());
        let Some(mut solution) = stage!(self.solve_integers()?) else { return Ok(None) };
        stage!(self.enforce_bound());
        stage!({
            self.introduce_witnesses()?;
            if self.finite.lemmas.len() > known {
                self.instantiate_early(&solution)?;
                // Sizes too may rule out what would otherwise unfold for ever.
                self.count_sets(&mut solution, false)?;
            }
        });
        stage!(self.count_sets(&mut solution, true)?);
        solution.spread();
        let candidate = stage!(self.candidate_model(&solution));
        stage!(self.instantiate_quantifiers(&self.universal_formulas(), &candidate)?);
        Ok(self.verified(candidate)?)
    }

    fn terms(&self) -> &Terms {
        &self.finite.terms
    }
}
