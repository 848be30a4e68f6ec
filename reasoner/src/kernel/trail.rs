//! The assignment: which literals are true, in what order, and why.

use super::clauses::ClauseId;
use super::{Kernel, Literal, Reason, Variable};
use crate::room::make_room;

/// Where a decision level begins in each log.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub literals: u32,
    pub undo: u32,
    pub late: u32,
    pub premises: u32,
}

pub(super) struct Trail<U> {
    pub literals: Vec<Literal>,
    /// How many of `literals` have fired their rules.
    pub propagated: usize,
    pub levels: Vec<Level>,
    pub undo: Vec<U>,
    /// Clauses that implied a literal at a higher level than they would have, had they existed earlier.
    pub late: Vec<ClauseId>,
}

impl<U> Default for Trail<U> {
    fn default() -> Self {
        Self { literals: Vec::new(), propagated: 0, levels: Vec::new(), undo: Vec::new(), late: Vec::new() }
    }
}

impl<A: Copy, U> Kernel<A, U> {
    pub fn fresh_variable(&mut self, atom: A) -> Literal {
        make_room(&mut self.variables, 1);
        make_room(&mut self.values, 2);
        self.variables.push(Variable {
            atom,
            reason: Reason::Decision,
            level: 0,
            position: 0,
            watched: 0,
            phase: false,
            seen: false,
            used: false,
        });
        self.values.extend([None; 2]);
        Literal::positive(self.variables.len() - 1)
    }

    #[inline]
    pub fn variable(&self, literal: Literal) -> &Variable<A> {
        &self.variables[literal.variable()]
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.values[literal.0 as usize]
    }

    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.value(literal) == Some(true)
    }

    #[inline]
    pub fn is_false(&self, literal: Literal) -> bool {
        self.value(literal) == Some(false)
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.trail.levels.len() as u32
    }

    #[inline]
    pub fn level_of(&self, literal: Literal) -> u32 {
        self.variables[literal.variable()].level
    }

    /// Logs how to take a change back. What happens at level zero never is.
    #[inline]
    pub fn on_backtrack(&mut self, undo: U) {
        if !self.trail.levels.is_empty() {
            self.trail.undo.push(undo);
        }
    }

    /// How many literals are true.
    pub fn trail_length(&self) -> usize {
        self.trail.literals.len()
    }

    /// Whether some true literal is yet to fire.
    pub fn has_news(&self) -> bool {
        self.trail.propagated < self.trail.literals.len()
    }

    /// Whether a true literal has fired.
    pub fn has_fired(&self, literal: Literal) -> bool {
        (self.variable(literal).position as usize) < self.trail.propagated
    }

    /// The literal that was decided at `level`.
    pub fn decision(&self, level: u32) -> Literal {
        self.trail.literals[self.trail.levels[level as usize - 1].literals as usize]
    }

    #[inline]
    pub(super) fn next_to_propagate(&mut self) -> Option<Literal> {
        let literal = *self.trail.literals.get(self.trail.propagated)?;
        self.trail.propagated += 1;
        Some(literal)
    }

    pub(super) fn open_level(&mut self) {
        self.statistics.decisions += 1;
        self.trail.levels.push(Level {
            literals: self.trail.literals.len() as u32,
            undo: self.trail.undo.len() as u32,
            late: self.trail.late.len() as u32,
            premises: self.premises.len() as u32,
        });
    }

    pub(super) fn store_premises(&mut self, premises: &[Literal]) -> (u32, u32) {
        debug_assert!(premises.iter().all(|&premise| self.is_true(premise)));
        let start = self.premises.len() as u32;
        self.premises.extend_from_slice(premises);
        (start, self.premises.len() as u32)
    }

    /// Adds the true literals from which `reason` concludes `literal`.
    pub fn antecedents(&self, literal: Literal, reason: Reason, out: &mut Vec<Literal>) {
        match reason {
            Reason::Decision => {}
            Reason::Rule(_, premises) => out.extend(premises),
            Reason::Witness(premise, _) => out.push(premise),
            Reason::LongRule(_, start, end) | Reason::Particular(_, start, end) => {
                out.extend(&self.premises[start as usize..end as usize]);
            }
            Reason::Clause(id) => {
                out.extend(
                    self.clauses[id].literals.iter().filter(|&&other| other != literal).map(|&other| !other),
                );
            }
        }
    }

    #[inline]
    pub(super) fn assign(&mut self, literal: Literal, reason: Reason) -> A {
        debug_assert_eq!(self.value(literal), None);
        self.statistics.assignments += 1;
        self.values[literal.0 as usize] = Some(true);
        self.values[(!literal).0 as usize] = Some(false);
        let (level, position) = (self.level(), self.trail.literals.len() as u32);
        let variable = &mut self.variables[literal.variable()];
        (variable.reason, variable.level, variable.position) = (reason, level, position);
        make_room(&mut self.trail.literals, 1);
        self.trail.literals.push(literal);
        variable.atom
    }

    /// Takes back the latest assignment.
    #[inline]
    pub(super) fn unassign(&mut self, literal: Literal) -> A {
        self.values[literal.0 as usize] = None;
        self.values[(!literal).0 as usize] = None;
        let variable = &mut self.variables[literal.variable()];
        variable.phase = !literal.is_negative();
        if variable.watched != 0 {
            self.activity.offer(variable.watched);
        }
        variable.atom
    }
}
