//! Analysis within a scope: the model is grounded to a circuit, and the kernel searches for its inputs.

mod bounds;
mod formulas;
mod integers;
mod orderings;
mod relations;
mod sharing;
mod sizes;
mod skolem;

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use relowl_reasoner::ground::{Assignment, Bit, Circuit, Clauses, Matrix, Word};
use relowl_reasoner::{Budget, Exhausted};

use self::orderings::Order;
use self::sharing::{Key, Sharing};
use self::sizes::Sizes;
use self::skolem::Skolem;
use crate::evaluate;
use crate::instance::{Atom, Instance, Tuples, Witness};
use crate::model::{Command, Model, Scope, Variable};
use crate::outcome::Outcome;

/// The bits that arithmetic has beyond the bit width, where it must not wrap.
const SPARE_BITS: u32 = 8;

/// The assignments that a search may make before the other has its turn.
const SHORTEST_TURN: u64 = 300_000;
/// The first search's turns grow to this many times the second's.
const LONGEST_TURN: u64 = 8;

/// What a search within limited work finds.
pub(crate) enum Bounded {
    /// It has not been evaluated.
    Instance(Instance),
    /// With the indices of the facts that the proof used.
    None(Vec<usize>),
    OutOfWork,
    Refused(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    /// As in the Analyzer.
    Wrapping,
    /// It seldom wraps, and a result beyond the bit width is no atom. This is for finding instances that hold
    /// of the mathematical integers too.
    Wide,
}

/// Answers a command as the Analyzer would. It fails if the scope contradicts the model.
pub(crate) fn solve(
    model: &Model,
    command: &Command,
    scope: &Scope,
    budget: &Budget,
) -> Result<Outcome, String> {
    let sizes = Sizes::new(model, command, scope)?;
    let found = Grounder::new(model, command, sizes, u64::MAX, budget).run(Arithmetic::Wrapping, budget);
    Ok(match found.or_else(Stop::into_finding) {
        Ok(Bounded::Instance(instance)) => match evaluate::check(model, command, &instance, budget) {
            Ok(()) => Outcome::Sat(instance),
            Err(why) => Outcome::Unknown(format!("an instance was found, but not confirmed: {why}")),
        },
        Ok(Bounded::None(facts)) => Outcome::Unsat(facts),
        Ok(Bounded::OutOfWork) => Outcome::Unknown(Exhausted::Time.to_string()),
        Ok(Bounded::Refused(why)) => Outcome::Unknown(why),
        Err(limit) => Outcome::Unknown(limit.to_string()),
    })
}

/// Looks for an instance, until the circuit's size and the kernel's assignments add up to `work`.
///
/// An ordered signature that the scope does not make exact has any size from 1 up.
pub(crate) fn search(
    model: &Model,
    command: &Command,
    scope: &Scope,
    arithmetic: Arithmetic,
    work: u64,
    budget: &Budget,
) -> Result<Bounded, Exhausted> {
    match Sizes::new(model, command, scope) {
        Ok(sizes) => Grounder::new(model, command, sizes, work, budget)
            .run(arithmetic, budget)
            .or_else(Stop::into_finding),
        Err(why) => Ok(Bounded::Refused(why)),
    }
}

enum Stop {
    OutOfWork,
    Refused(String),
    Exhausted(Exhausted),
}

impl Stop {
    fn into_finding(self) -> Result<Bounded, Exhausted> {
        match self {
            Self::OutOfWork => Ok(Bounded::OutOfWork),
            Self::Refused(why) => Ok(Bounded::Refused(why)),
            Self::Exhausted(limit) => Err(limit),
        }
    }
}

impl From<Exhausted> for Stop {
    fn from(limit: Exhausted) -> Self {
        Self::Exhausted(limit)
    }
}

type Grounded<T> = Result<T, Stop>;

/// Atoms are numbered: those of the signatures, then the strings, then the integers in order.
struct Grounder<'a> {
    model: &'a Model,
    command: &'a Command,
    sizes: Sizes,
    circuit: Circuit,
    atoms: u32,
    first_string: u32,
    first_integer: u32,
    /// Of arithmetic.
    width: u32,
    /// Runs of atoms that nothing tells apart.
    blocks: Vec<Block>,
    signatures: Vec<Matrix>,
    fields: Vec<Matrix>,
    orders: Vec<Order>,
    /// What the signatures' declarations and the scope require.
    structure: Vec<Bit>,
    skolems: Vec<Skolem>,
    /// The variables in scope, the innermost last. A value is an atom, or past the atoms a Skolem constant.
    values: Vec<(Variable, u32)>,
    singletons: Vec<Option<Matrix>>,
    sharing: Sharing,
    matrices: HashMap<Key, Matrix>,
    words: HashMap<Key, Word>,
    bits: HashMap<Key, Bit>,
    /// Skolemised formulas, each with the truth that it should have.
    established: HashMap<(Key, bool), Bit>,
    work: u64,
    steps: u64,
}

struct Block {
    atoms: Range<u32>,
    /// How many Skolem constants may lie in it.
    skolems: u32,
}

impl<'a> Grounder<'a> {
    fn new(model: &'a Model, command: &'a Command, sizes: Sizes, work: u64, budget: &Budget) -> Self {
        Self {
            model,
            command,
            width: sizes.bit_width,
            sizes,
            circuit: Circuit::new(budget),
            atoms: 0,
            first_string: 0,
            first_integer: 0,
            blocks: Vec::new(),
            signatures: Vec::new(),
            fields: Vec::new(),
            orders: Vec::new(),
            structure: Vec::new(),
            skolems: Vec::new(),
            values: Vec::new(),
            singletons: Vec::new(),
            sharing: Sharing::new(model, command),
            matrices: HashMap::default(),
            words: HashMap::default(),
            bits: HashMap::default(),
            established: HashMap::default(),
            work,
            steps: 0,
        }
    }

    fn run(mut self, arithmetic: Arithmetic, budget: &Budget) -> Grounded<Bounded> {
        self.bound_signatures()?;
        if arithmetic == Arithmetic::Wide {
            self.width += SPARE_BITS;
        } else if self.width == 0 {
            // Without integers, the Analyzer still counts, in about this many bits.
            self.width = f64::from(self.atoms.max(1)).ln().ceil() as u32 + 1;
        }
        self.bound_relations()?;
        // The goal comes first, so that its Skolem constants get the first atoms.
        let goal = self.establish(&self.command.goal)?;
        let facts = self
            .model
            .facts
            .iter()
            .map(|fact| self.establish(&fact.formula))
            .collect::<Grounded<Vec<_>>>()?;
        let symmetry = self.break_symmetry()?;
        self.structure.push(goal);
        self.take_turns(&facts, symmetry, budget)
    }

    /// Breaking symmetry shortens a refutation, but can hide instances that are easy to find without it. So a
    /// second search does without, once the first has taken a turn, and gets an ever smaller share.
    fn take_turns(&self, facts: &[Bit], symmetry: Bit, budget: &Budget) -> Grounded<Bounded> {
        let turn = SHORTEST_TURN.max(4 * self.circuit.size() as u64);
        let (mut left, mut searches) = (self.work.saturating_sub(self.spent()), [None, None]);
        for round in 1.. {
            let first = (symmetry, turn * LONGEST_TURN.min(round));
            let plans =
                [first, (Bit::TRUE, turn)].into_iter().take(if symmetry == Bit::TRUE { 1 } else { 2 });
            for (search, (symmetry, work)) in searches.iter_mut().zip(plans) {
                let clauses = match search {
                    Some(clauses) => clauses,
                    None => search.insert(self.clauses(facts, symmetry, budget)?),
                };
                match clauses.solve_within(work.min(left))? {
                    Some(true) => {
                        return Ok(Bounded::Instance(self.instance(&clauses.assignment(&self.circuit))));
                    }
                    Some(false) => {
                        return Ok(Bounded::None(clauses.core().iter().map(|&fact| fact as usize).collect()));
                    }
                    None => left = left.checked_sub(work).ok_or(Stop::OutOfWork)?,
                }
            }
        }
        Err(Stop::OutOfWork)
    }

    fn clauses(&self, facts: &[Bit], symmetry: Bit, budget: &Budget) -> Grounded<Clauses> {
        let mut clauses = Clauses::new(budget);
        for &bit in self.structure.iter().chain([&symmetry]) {
            clauses.require(&self.circuit, bit, None)?;
        }
        for (index, &bit) in (0..).zip(facts) {
            clauses.require(&self.circuit, bit, Some(index))?;
        }
        Ok(clauses)
    }

    fn spent(&self) -> u64 {
        self.steps + self.circuit.size() as u64
    }

    fn step(&mut self) -> Grounded<()> {
        self.steps += 1;
        self.circuit.poll()?;
        if self.spent() > self.work { Err(Stop::OutOfWork) } else { Ok(()) }
    }

    fn with<T>(&mut self, variable: Variable, value: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        self.values.push((variable, value));
        let result = work(self);
        self.values.pop();
        result
    }

    fn value_of(&self, variable: Variable) -> u32 {
        self.values.iter().rev().find(|(known, _)| *known == variable).expect("facts and goals are closed").1
    }

    fn instance(&self, assignment: &Assignment) -> Instance {
        let atom = |atom: u32| match atom {
            _ if atom >= self.first_integer => Atom::Int(self.integer_at(atom.into())),
            _ if atom >= self.first_string => Atom::Text((atom - self.first_string) as usize),
            _ => Atom::Object(atom as usize),
        };
        let tuples = |matrix: &Matrix| -> Tuples {
            matrix.value(assignment).into_iter().map(|tuple| tuple.into_iter().map(atom).collect()).collect()
        };
        let witness = |skolem: &Skolem| {
            let is_outermost = skolem.is_outermost && assignment.holds(skolem.serves);
            Some(Witness { variable: skolem.variable?, value: tuples(&skolem.value), is_outermost })
        };
        let literals = &self.command.strings;
        let spare =
            (0..).map(|number| Arc::from(format!("String{number}"))).filter(|name| !literals.contains(name));
        Instance {
            signatures: self
                .signatures
                .iter()
                .map(|set| tuples(set).into_iter().flatten().collect())
                .collect(),
            fields: self.fields.iter().map(tuples).collect(),
            orders: self.orders.iter().map(|order| order.value(assignment).map(atom).collect()).collect(),
            witnesses: self.skolems.iter().filter_map(witness).collect(),
            strings: literals.iter().cloned().chain(spare).take(self.sizes.strings).collect(),
            bit_width: Some(if self.sizes.bit_width == 0 { self.width } else { self.sizes.bit_width }),
            lacks_integers: self.sizes.bit_width == 0,
            sequence_length: Some(self.sizes.sequence_length),
        }
    }
}
