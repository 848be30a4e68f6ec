//! The parts of a justification's axioms that play no role in it.
//!
//! Parts are left out, the outermost first, and stay out if the goal still follows. So all that are
//! found can be spared at once.

use foldhash::HashSet;
use relowl_reasoner::Outcome;

use crate::map::{Claim, Weakened, claims};
use crate::model::{Axiom, Class, Expression, Name, Ontology, Operand, Part};
use crate::reason::prove::{Evidence, Prover};

/// Each trial solves the justification again. They stop once they have had this many axioms in all.
const MOST_AXIOMS_TRIED: usize = 20_000;

/// A part of the axiom at a position in the justification.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Candidate {
    position: usize,
    part: Part,
}

struct Trials<'a> {
    prover: Prover<'a>,
    claims: Vec<(usize, Claim<'a>)>,
    axioms: Vec<Weakened>,
    left: usize,
}

/// Each of `axioms` with its idle parts. At a limit, those found so far.
pub(super) fn weaken(prover: Prover<'_>, goal: &[Axiom], axioms: &[usize]) -> Vec<Weakened> {
    let ontology = prover.ontology;
    let mut trials = Trials {
        prover,
        claims: claims(ontology, goal.iter()),
        axioms: axioms.iter().map(|&axiom| Weakened { axiom, idle: HashSet::default() }).collect(),
        left: MOST_AXIOMS_TRIED / (axioms.len() + goal.len()).max(1),
    };
    let mut level = Vec::new();
    for (position, &axiom) in axioms.iter().enumerate() {
        let parts = outermost_parts(ontology, &ontology.axioms[axiom].0);
        level.extend(parts.into_iter().map(|part| Candidate { position, part }));
    }
    let mut seen = HashSet::default();
    while !level.is_empty() && trials.left > 0 {
        level.retain(|&candidate| seen.insert(candidate));
        trials.leave_out(&level);
        let mut next = Vec::new();
        for Candidate { position, part } in level {
            if !trials.axioms[position].idle.contains(&part) {
                next.extend(
                    parts_of(ontology, part.operand).into_iter().map(|part| Candidate { position, part }),
                );
            }
        }
        level = next;
    }
    trials.axioms
}

impl Trials<'_> {
    /// All at once, or else by halves, so that a long list of which two members matter takes few trials.
    fn leave_out(&mut self, candidates: &[Candidate]) {
        if candidates.is_empty() || self.left == 0 {
            return;
        }
        self.left -= 1;
        for candidate in candidates {
            self.axioms[candidate.position].idle.insert(candidate.part);
        }
        let prover = Prover { axioms: Some(&[]), weakened: &self.axioms, ..self.prover };
        match prover.entailment(&self.claims, Evidence::None, None) {
            Ok(found) if found.overall() == Outcome::Unsatisfiable => return,
            Ok(_) => {}
            Err(_) => self.left = 0,
        }
        for candidate in candidates {
            self.axioms[candidate.position].idle.remove(&candidate.part);
        }
        if candidates.len() > 1 {
            let (first, second) = candidates.split_at(candidates.len() / 2);
            self.leave_out(second);
            self.leave_out(first);
        }
    }
}

/// The members of a list that could do with fewer, or else the parts of the axiom's classes.
fn outermost_parts(ontology: &Ontology, axiom: &Axiom) -> Vec<Part> {
    let mut operands = Vec::new();
    axiom.push_operands(&mut operands);
    let spare = match axiom {
        Axiom::DisjointUnion(..) => &operands[1..],
        Axiom::EquivalentClasses(_)
        | Axiom::DisjointClasses(_)
        | Axiom::EquivalentProperties(_)
        | Axiom::DisjointProperties(_)
        | Axiom::EquivalentDataProperties(_)
        | Axiom::DisjointDataProperties(_)
        | Axiom::SameIndividual(_)
        | Axiom::DifferentIndividuals(_)
            if operands.len() > 2 =>
        {
            &operands[..]
        }
        Axiom::HasKey(_) | Axiom::Rule(_) => &[],
        _ => return operands.iter().flat_map(|&operand| parts_of(ontology, operand)).collect(),
    };
    spare.iter().map(|&operand| Part { parent: None, operand }).collect()
}

fn parts_of(ontology: &Ontology, operand: Operand) -> Vec<Part> {
    let Operand::Class(Class::Expression(id)) = operand else { return Vec::new() };
    let classes = match &ontology[id] {
        Expression::And(parts) | Expression::Or(parts) => parts,
        Expression::Not(inner) => return parts_of(ontology, Operand::Class(*inner)),
        Expression::Some(_, filler) | Expression::All(_, filler) | Expression::Cardinality(.., filler) => {
            std::slice::from_ref(filler)
        }
        _ => &[],
    };
    let telling = classes.iter().filter(|class| !matches!(class, Class::Named(Name::THING | Name::NOTHING)));
    telling.map(|&class| Part { parent: Some(id), operand: Operand::Class(class) }).collect()
}
