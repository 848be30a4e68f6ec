//! Which constraints a refutation rests on.
//!
//! Every constraint that any conflict resolved on is noted, rather than a proof for each clause. That
//! costs nothing, and solving the core again soon sheds what was noted needlessly.

use super::{Kernel, Literal, Reason, Why};

impl<A: Copy, U> Kernel<A, U> {
    pub fn note_used(&mut self, reason: Reason) {
        match reason {
            Reason::Rule(why, _) | Reason::LongRule(why, ..) | Reason::Particular(why, ..) => {
                self.note_why(why)
            }
            Reason::Clause(id) => {
                self.clauses[id].recently_used = true;
                self.note_why(self.clauses[id].why);
            }
            Reason::Decision | Reason::Witness(..) => {}
        }
    }

    pub fn note_why(&mut self, why: Why) {
        if let Some(index) = why.constraint() {
            if index >= self.used.len() {
                self.used.resize(index + 1, false);
            }
            self.used[index] = true;
        }
    }

    /// Whether `literal` is false on every branch. What that rests on is noted for the core.
    pub fn is_excluded(&mut self, literal: Literal) -> bool {
        if !self.is_false(literal) {
            return false;
        }
        let (mut open, mut seen) = (vec![!literal], foldhash::HashSet::default());
        while let Some(literal) = open.pop() {
            match self.variables[literal.variable()].reason {
                _ if self.level_of(literal) == 0 => self.variables[literal.variable()].used = true,
                _ if !seen.insert(literal) => {}
                Reason::Decision => return false,
                reason => {
                    self.note_used(reason);
                    self.antecedents(literal, reason, &mut open);
                }
            }
        }
        true
    }

    /// The tags that the refutation may rest on.
    pub fn used_whys(&mut self) -> Vec<Why> {
        let fixed =
            self.trail.levels.first().map_or(self.trail.literals.len(), |first| first.literals as usize);
        let mut antecedents = Vec::new();
        for position in (0..fixed).rev() {
            let literal = self.trail.literals[position];
            let variable = self.variables[literal.variable()];
            if variable.used {
                self.note_used(variable.reason);
                self.antecedents(literal, variable.reason, &mut antecedents);
                antecedents
                    .drain(..)
                    .for_each(|antecedent| self.variables[antecedent.variable()].used = true);
            }
        }
        (0..).zip(&self.used).filter(|(_, used)| **used).map(|(index, _)| Why(index)).collect()
    }
}
