//! Drops the constraints that cannot take part in a conflict.
//!
//! A variable that no kept constraint bounds from above may be the whole universe. A constraint that
//! this makes true is dropped, and so bounds nothing either. A hierarchy without disjointness
//! vanishes altogether, along with every assertion about it.

use foldhash::HashMap;

use super::Why;
use super::point::Point;
use crate::term::Operator;
use crate::{Budget, Constraint, Exhausted, Pattern, Problem, Term, Terms, Type};

const GROWING: u8 = 1;
const SHRINKING: u8 = 2;

pub(crate) struct Relevance {
    /// By constraint.
    kept: Vec<bool>,
    /// A model of all the constraints with one object, which spares the search.
    pub point: Option<Point>,
}

impl Relevance {
    pub fn everything(problem: &Problem) -> Self {
        Self { kept: vec![true; problem.constraints.len()], point: None }
    }

    pub fn of(problem: &Problem, budget: &Budget) -> Result<Self, Exhausted> {
        let terms = &problem.terms;
        let mut pass =
            Pass { terms, signs: vec![0; terms.len()], supports: Vec::new(), bounded: Vec::new(), fuel: 0 };
        let mut kept = vec![false; problem.constraints.len()];
        let mut waiting: HashMap<Term, Vec<u32>> = HashMap::default();
        let is_plain_assertion = |index: &usize| match problem.constraints[*index] {
            Constraint::Member(_, set) => terms.operator(set) == Operator::Variable,
            ref other => matches!(other, Constraint::Related(..)),
        };
        problem.probes.iter().for_each(|&probe| pass.occurs(probe, GROWING));
        problem.targets.iter().for_each(|&target| pass.occurs(target, SHRINKING));
        let mut open: Vec<u32> =
            (0..kept.len()).filter(|index| !is_plain_assertion(index)).map(|index| index as u32).collect();
        let mut steps = 0u64;
        while let Some(index) = open.pop() {
            let constraint = &problem.constraints[index as usize];
            if kept[index as usize] {
                continue;
            }
            if pass.is_trivial(constraint) {
                pass.supports.iter().for_each(|&support| waiting.entry(support).or_default().push(index));
            } else {
                kept[index as usize] = true;
                pass.keep(constraint);
                open.extend(
                    pass.bounded.drain(..).filter_map(|variable| waiting.remove(&variable)).flatten(),
                );
            }
            steps += 1;
            if steps.is_multiple_of(4096) {
                budget.check()?;
            }
        }
        for index in (0..kept.len()).filter(is_plain_assertion) {
            kept[index] = !pass.is_trivial(&problem.constraints[index]);
        }
        let constraints =
            problem.constraints.iter().zip(&kept).filter_map(|(one, &kept)| kept.then_some(one));
        let point = Point::satisfying(terms, constraints, |term| pass.is_unbounded(term));
        Ok(Self { kept, point })
    }

    pub fn keeps(&self, why: Why) -> bool {
        why.constraint().is_none_or(|index| self.keeps_index(index))
    }

    pub fn keeps_index(&self, constraint: usize) -> bool {
        self.kept[constraint]
    }
}

struct Pass<'a> {
    terms: &'a Terms,
    /// By term: whether a kept constraint is helped by its growing, by its shrinking, or both.
    signs: Vec<u8>,
    /// The variables whose being the universe made the last constraint trivial.
    supports: Vec<Term>,
    /// The variables that have just been bounded from above.
    bounded: Vec<Term>,
    /// Terms may share operands, so a walk over one is cut short: the constraint is then kept.
    fuel: u32,
}

impl Pass<'_> {
    fn is_unbounded(&self, variable: Term) -> bool {
        self.signs[variable.index()] & SHRINKING == 0
    }

    fn is_trivial(&mut self, constraint: &Constraint) -> bool {
        self.supports.clear();
        self.fuel = 64;
        match *constraint {
            Constraint::Member(_, set) | Constraint::Related(_, set, _) => self.is(set, true),
            Constraint::Subset(sub, set) => self.is(set, true) || self.is(sub, false),
            Constraint::Equal(left, right) => self.is(left, true) && self.is(right, true),
            _ => false,
        }
    }

    /// Whether `term` is the universe, or with `full` unset empty, when the unbounded variables are full.
    fn is(&mut self, term: Term, full: bool) -> bool {
        let terms = self.terms;
        let operands = terms.operands(term);
        if self.fuel == 0 {
            return false;
        }
        self.fuel -= 1;
        match (terms.operator(term), full) {
            (Operator::Universe, true) | (Operator::Empty, false) => true,
            (Operator::Variable, true) => {
                let is_free =
                    matches!(terms.type_of(term), Type::SET | Type::RELATION | Type::VALUE_RELATION)
                        && self.is_unbounded(term);
                self.supports.extend(is_free.then_some(term));
                is_free
            }
            (Operator::Complement, _) => self.is(operands[0], !full),
            (Operator::Transpose | Operator::Loops, _) => self.is(operands[0], full),
            (Operator::Union, true)
            | (Operator::Intersection | Operator::Join | Operator::AtLeast(_), false) => {
                operands.iter().any(|&operand| self.is(operand, full))
            }
            (Operator::Join, true)
                if terms.type_of(term) == Type::SET && terms.operator(operands[1]) == Operator::Singleton =>
            {
                terms.columns(operands[1]).len() == 1 && self.is(operands[0], true)
            }
            (Operator::Union, false) | (Operator::Intersection | Operator::Join, true) => {
                operands.iter().all(|&operand| self.is(operand, full))
            }
            _ => false,
        }
    }

    fn keep(&mut self, constraint: &Constraint) {
        match *constraint {
            Constraint::Member(_, set) | Constraint::Related(_, set, _) => self.occurs(set, GROWING),
            Constraint::Subset(sub, set) => {
                self.occurs(sub, SHRINKING);
                self.occurs(set, GROWING);
            }
            Constraint::Equal(left, right) => {
                [left, right].into_iter().for_each(|side| self.occurs(side, GROWING | SHRINKING))
            }
            Constraint::Disjoint(ref sets) => sets.iter().for_each(|&set| self.occurs(set, SHRINKING)),
            Constraint::Distinct(_) | Constraint::Holds(_) => {}
            Constraint::Rule(ref rule) => {
                for (patterns, sign) in [(&rule.body, SHRINKING), (&rule.head, GROWING)] {
                    for pattern in patterns {
                        if let Pattern::Member(_, set) | Pattern::Related(_, set, _) = *pattern {
                            self.occurs(set, sign);
                        }
                    }
                }
            }
        }
    }

    fn occurs(&mut self, term: Term, signs: u8) {
        let new = signs & !self.signs[term.index()];
        if new == 0 {
            return;
        }
        self.signs[term.index()] |= new;
        let inner = match self.terms.operator(term) {
            Operator::Variable if new & SHRINKING != 0 => return self.bounded.push(term),
            Operator::Complement if new != GROWING | SHRINKING => new ^ (GROWING | SHRINKING),
            _ => new,
        };
        self.terms.operands(term).iter().for_each(|&operand| self.occurs(operand, inner));
    }
}
