//! Learns a clause from a conflict, and goes back to where it forces a literal.

use std::collections::BinaryHeap;

use super::clauses::{Clause, imply_if_unit};
use super::{Kernel, Literal, Reason, Search, Theory, Why};
use crate::tuning::LONGEST_BACKJUMP;

/// True literals that cannot all be true. The first is alone on the highest level.
pub(crate) struct Nogood {
    pub literals: Vec<Literal>,
    /// Whether only rules that hold of all elements were resolved on.
    pub general: bool,
    /// The number of resolution steps that it took.
    pub steps: usize,
}

pub(super) fn analyze<T: Theory>(theory: &mut T) {
    let kernel = theory.kernel();
    kernel.statistics.conflicts += 1;
    let Some(mut nogood) = kernel.first_unique_implication_point(T::may_deny) else {
        kernel.refuted = true;
        return;
    };
    theory.refine(&mut nogood);
    let kernel = theory.kernel();
    let conflict_level = kernel.level_of(nogood.literals[0]);
    let mut levels: Vec<u32> = nogood.literals[1..].iter().map(|&literal| kernel.level_of(literal)).collect();
    levels.sort_unstable();
    levels.dedup();
    let jump = levels.last().copied().unwrap_or(0);
    let target = if conflict_level - jump > LONGEST_BACKJUMP { conflict_level - 1 } else { jump };
    kernel.restarts.note_conflict(target);
    kernel.activity.decay();
    theory.backtrack(target);
    let id = theory.kernel().clauses.store(Clause {
        literals: nogood.literals.iter().map(|&literal| !literal).collect(),
        why: Why::CALCULUS,
        glue: levels.len() as u32 + 1,
        general: nogood.general,
        recently_used: true,
    });
    theory.kernel().watch(id);
    imply_if_unit(theory, id).expect("the learned clause has an unassigned literal");
}

impl<A: Copy, U> Kernel<A, U> {
    /// Whether a step holds of all elements, and not only of those that it names.
    pub fn is_general(&self, reason: Reason) -> bool {
        match reason {
            Reason::Rule(..) | Reason::LongRule(..) | Reason::Witness(..) => true,
            Reason::Clause(id) => self.clauses[id].general,
            Reason::Decision | Reason::Particular(..) => false,
        }
    }

    /// Marks a variable for a walk back through reasons, and says whether it was unmarked. The walk must
    /// leave none marked.
    pub fn mark(&mut self, literal: Literal) -> bool {
        !std::mem::replace(&mut self.variables[literal.variable()].seen, true)
    }

    pub fn unmark(&mut self, literals: &[Literal]) {
        literals.iter().for_each(|literal| self.variables[literal.variable()].seen = false);
    }

    /// The step that concluded a false literal.
    pub fn conflict_reason(&self) -> Reason {
        self.conflict.1
    }

    /// The true literals that make up the conflict.
    pub fn conflict_literals(&self) -> Vec<Literal> {
        let (literal, reason) = self.conflict;
        let mut literals = vec![!literal];
        self.antecedents(literal, reason, &mut literals);
        literals
    }

    /// Resolves from the newest literal back. `None` if the conflict rests on no decision.
    fn first_unique_implication_point(&mut self, may_deny: impl Fn(A, Reason) -> bool) -> Option<Nogood> {
        let mut nogood = Nogood { literals: Vec::new(), general: self.is_general(self.conflict.1), steps: 0 };
        self.note_used(self.conflict.1);
        let mut positions = BinaryHeap::new();
        let mut found = self.conflict_literals();
        loop {
            for literal in found.drain(..) {
                let variable = &mut self.variables[literal.variable()];
                if variable.level == 0 {
                    variable.used = true;
                } else if !std::mem::replace(&mut variable.seen, true) {
                    positions.push(variable.position);
                    self.bump(literal);
                }
            }
            let newest = self.trail.literals[positions.pop()? as usize];
            self.variables[newest.variable()].seen = false;
            let (level, reason) = (self.level_of(newest), self.variables[newest.variable()].reason);
            self.antecedents(newest, reason, &mut found);
            let is_alone = positions
                .peek()
                .is_none_or(|&next| self.level_of(self.trail.literals[next as usize]) < level);
            if is_alone
                && may_deny(self.variable(newest).atom, reason)
                && self.is_worth_denying(newest, &found)
            {
                nogood.literals.push(newest);
                nogood
                    .literals
                    .extend(positions.into_iter().map(|position| self.trail.literals[position as usize]));
                self.unmark(&nogood.literals);
                return Some(nogood);
            }
            self.note_used(reason);
            nogood.general &= self.is_general(reason);
            nogood.steps += 1;
        }
    }

    /// Denying a literal that earlier levels imply would only bring the conflict back.
    fn is_worth_denying(&self, literal: Literal, antecedents: &[Literal]) -> bool {
        let variable = self.variable(literal);
        matches!(variable.reason, Reason::Decision)
            || antecedents.iter().any(|&antecedent| self.level_of(antecedent) == variable.level)
    }
}
