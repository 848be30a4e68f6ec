//! Orders and indents a justification so that it reads as an argument, from the subject to the clash.
//!
//! Each axiom is read as leading from some entities to others, and goes below the step that brought up
//! the last of those that it starts from. What only forbids comes at the end.

use foldhash::HashSet;

use crate::map::Weakened;
use crate::model::{Axiom, Characteristic, Class, Expression, Name, Ontology, Operand, Part};

/// Beyond this, a justification is listed in the order of its source, since ordering it is quadratic.
const MOST_TO_ORDER: usize = 2000;

/// The place of an axiom in the argument.
pub(super) struct Move {
    /// Its position in the justification.
    pub position: usize,
    pub depth: u32,
    /// Whether the argument passes through it from right to left.
    pub is_backward: bool,
}

/// One way to pass through an axiom.
struct Reading {
    from: Vec<Name>,
    is_backward: bool,
}

/// An axiom that has not been told yet. Its idle parts count for nothing.
struct Untold<'a> {
    position: usize,
    axiom: &'a Axiom,
    entities: Vec<Name>,
    readings: Vec<Reading>,
}

pub(super) fn argue(ontology: &Ontology, goal: &[Axiom], justification: &[Weakened]) -> Vec<Move> {
    let aside = |position| Move { position, depth: 0, is_backward: false };
    if justification.len() > MOST_TO_ORDER {
        return (0..justification.len()).map(aside).collect();
    }
    let (clashes, mut untold): (Vec<_>, Vec<_>) = (justification.iter().enumerate())
        .map(|(position, one)| {
            Reader { ontology, idle: &one.idle }.read(position, &ontology.axioms[one.axiom].0)
        })
        .partition(|untold| only_forbids(ontology, untold.axiom));
    untold.sort_by_key(|untold| precedence(untold.axiom));

    let whole = Reader { ontology, idle: &HashSet::default() };
    let starts = goal.iter().filter_map(|axiom| whole.readings(axiom).into_iter().next());
    let topic: Vec<Name> = starts.flat_map(|reading| reading.from).collect();
    let mut known: HashSet<Name> = topic.iter().copied().collect();
    // What the goal brings up, and then each step that is still being built on.
    let mut thread = vec![topic];
    let mut moves = Vec::new();
    while !untold.is_empty() {
        let latest = &thread[thread.len() - 1];
        let follows = |reading: &Reading| {
            reading.from.iter().any(|name| latest.contains(name))
                && reading.from.iter().all(|name| known.contains(name))
        };
        let next = match find(&untold, follows) {
            Some(next) => next,
            None if thread.len() > 1 => {
                thread.pop();
                continue;
            }
            None => find(&untold, |reading| reading.from.iter().all(|name| known.contains(name)))
                .unwrap_or_else(|| opening(&untold, &known)),
        };
        let told = untold.remove(next.axiom);
        let reading = &told.readings[next.reading];
        let depth = thread.len() as u32 - 1;
        moves.push(Move { position: told.position, depth, is_backward: reading.is_backward });
        // What else is said of a new subject goes beside this step, and the rest below it.
        thread[depth as usize].extend(reading.from.iter().filter(|&&name| known.insert(name)));
        known.extend(&told.entities);
        thread.push(told.entities.into_iter().filter(|name| !reading.from.contains(name)).collect());
    }
    moves.extend(clashes.iter().map(|clash| aside(clash.position)));
    moves
}

/// Positions among the untold axioms, and among the readings of that one.
struct Choice {
    axiom: usize,
    reading: usize,
}

fn find(untold: &[Untold<'_>], fits: impl Fn(&Reading) -> bool) -> Option<Choice> {
    let fitting = |(axiom, one): (usize, &Untold<'_>)| {
        one.readings.iter().position(&fits).map(|reading| Choice { axiom, reading })
    };
    untold.iter().enumerate().find_map(fitting)
}

/// Where to start a new line of argument: at an assertion, and at what no other step leads to.
fn opening(untold: &[Untold<'_>], known: &HashSet<Name>) -> Choice {
    let mut led_to: HashSet<Name> = HashSet::default();
    for one in untold {
        led_to.extend(one.entities.iter().filter(|name| !one.readings[0].from.contains(name)));
    }
    let distance = |&axiom: &usize| {
        let (one, from) = (&untold[axiom], &untold[axiom].readings[0].from);
        (
            precedence(one.axiom) != Precedence::Assertion,
            from.iter().any(|name| led_to.contains(name) && !known.contains(name)),
            !one.entities.iter().any(|name| known.contains(name)),
            precedence(one.axiom) == Precedence::Property,
        )
    };
    Choice { axiom: (0..untold.len()).min_by_key(distance).unwrap_or(0), reading: 0 }
}

struct Reader<'a> {
    ontology: &'a Ontology,
    idle: &'a HashSet<Part>,
}

impl Reader<'_> {
    fn read<'a>(&self, position: usize, axiom: &'a Axiom) -> Untold<'a> {
        let mut readings = self.readings(axiom);
        if readings.is_empty() {
            readings.push(Reading { from: Vec::new(), is_backward: false });
        }
        Untold { position, axiom, entities: self.entities(&operands(axiom)), readings }
    }

    fn readings(&self, axiom: &Axiom) -> Vec<Reading> {
        let operands = operands(axiom);
        let start = match axiom {
            Axiom::EquivalentClasses(_)
            | Axiom::DisjointUnion(..)
            | Axiom::EquivalentProperties(_)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::InverseProperties(..)
            | Axiom::SameIndividual(_) => {
                let kept = (0..).zip(&operands).filter(|&(_, &operand)| !self.is_idle(operand));
                let reading =
                    |(at, &operand)| Reading { from: self.entities(&[operand]), is_backward: at > 0 };
                return kept.map(reading).collect();
            }
            Axiom::ClassAssertion(..)
            | Axiom::PropertyAssertion(..)
            | Axiom::NegativePropertyAssertion(..)
            | Axiom::DataAssertion(..)
            | Axiom::NegativeDataAssertion(..) => &operands[1..2],
            Axiom::PropertyChain(chain, _) => &operands[..chain.len()],
            Axiom::HasKey(_) => &operands[..],
            Axiom::Rule(rule) => {
                let mut body = Vec::new();
                rule.body.iter().for_each(|atom| atom.push_operands(&mut body));
                &operands[..body.len()]
            }
            _ => &operands[..operands.len().min(1)],
        };
        vec![Reading { from: self.entities(start), is_backward: false }]
    }

    fn is_idle(&self, operand: Operand) -> bool {
        self.idle.contains(&Part { parent: None, operand })
    }

    /// The classes, properties and individuals in these operands of an axiom.
    fn entities(&self, operands: &[Operand]) -> Vec<Name> {
        let mut open: Vec<Part> = operands.iter().map(|&operand| Part { parent: None, operand }).collect();
        let (mut entities, mut seen) = (Vec::new(), HashSet::default());
        while let Some(part) = open.pop() {
            match part.operand {
                _ if self.idle.contains(&part) || !seen.insert(part.operand) => {}
                Operand::Class(Class::Expression(id)) => {
                    let mut inner = Vec::new();
                    self.ontology[id].push_operands(&mut inner);
                    open.extend(inner.into_iter().map(|operand| Part { parent: Some(id), operand }));
                }
                Operand::Class(Class::Named(Name::THING | Name::NOTHING)) => {}
                Operand::Class(Class::Named(name))
                | Operand::DataProperty(name)
                | Operand::Individual(name) => entities.push(name),
                Operand::Property(property) => entities.push(property.name),
                _ => {}
            }
        }
        entities
    }
}

fn operands(axiom: &Axiom) -> Vec<Operand> {
    let mut operands = Vec::new();
    axiom.push_operands(&mut operands);
    operands
}

/// Of the axioms that could come next, the short asides go first, and a change of individual last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Property,
    Class,
    Assertion,
}

fn precedence(axiom: &Axiom) -> Precedence {
    match axiom {
        Axiom::ClassAssertion(..)
        | Axiom::PropertyAssertion(..)
        | Axiom::DataAssertion(..)
        | Axiom::SameIndividual(_) => Precedence::Assertion,
        _ if only_relates_properties(axiom) => Precedence::Property,
        _ => Precedence::Class,
    }
}

/// Whether it lets edges imply edges. Such axioms turn up in the justifications of unrelated faults.
pub(super) fn only_relates_properties(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SubPropertyOf(..)
            | Axiom::PropertyChain(..)
            | Axiom::EquivalentProperties(_)
            | Axiom::InverseProperties(..)
            | Axiom::SubDataPropertyOf(..)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::Characteristic(
                Characteristic::Transitive | Characteristic::Symmetric | Characteristic::Reflexive,
                _
            )
    )
}

fn only_forbids(ontology: &Ontology, axiom: &Axiom) -> bool {
    match *axiom {
        Axiom::SubClassOf(Class::Named(_), Class::Expression(id)) => {
            matches!(ontology[id], Expression::Not(Class::Named(_)))
        }
        Axiom::DisjointClasses(_)
        | Axiom::DisjointProperties(_)
        | Axiom::DisjointDataProperties(_)
        | Axiom::DifferentIndividuals(_)
        | Axiom::NegativePropertyAssertion(..)
        | Axiom::NegativeDataAssertion(..)
        | Axiom::FunctionalData(_)
        | Axiom::Characteristic(Characteristic::Irreflexive | Characteristic::Asymmetric, _) => true,
        _ => false,
    }
}
