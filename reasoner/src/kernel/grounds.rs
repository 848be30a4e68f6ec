//! Which true literals rest on no decision, or on only one.

use super::{Kernel, Literal, Reason};

/// The grounds of each literal of a branch.
pub(crate) struct Grounds<'k, A, U> {
    kernel: &'k Kernel<A, U>,
    /// By place on the trail, from the first decision on: the one decision that the literal rests on.
    /// [`Literal::TRUE`] stands for none, and [`Literal::FALSE`] for several.
    decisions: Vec<Literal>,
    first: usize,
}

impl<A: Copy, U> Grounds<'_, A, U> {
    fn of(&self, literal: Literal) -> Literal {
        let position = self.kernel.variable(literal).position as usize;
        position.checked_sub(self.first).map_or(Literal::TRUE, |place| self.decisions[place])
    }

    /// Whether a true literal follows from `premise` alone, if that is a decision, or from nothing.
    pub fn rests_only_on(&self, literal: Literal, premise: Literal) -> bool {
        [Literal::TRUE, premise].contains(&self.of(literal))
    }
}

impl<A: Copy, U> Kernel<A, U> {
    /// Reads the reasons of the whole branch once.
    pub fn grounds(&self) -> Grounds<'_, A, U> {
        let first = self.trail.levels.first().map_or(self.trail_length(), |level| level.literals as usize);
        let (mut grounds, mut antecedents) =
            (Grounds { kernel: self, decisions: Vec::new(), first }, Vec::new());
        for &literal in &self.trail.literals[first..] {
            let reason = self.variable(literal).reason;
            let mut decision = if let Reason::Decision = reason { literal } else { Literal::TRUE };
            self.antecedents(literal, reason, &mut antecedents);
            for other in antecedents.drain(..).map(|antecedent| grounds.of(antecedent)) {
                if other != Literal::TRUE && other != decision {
                    decision = if decision == Literal::TRUE { other } else { Literal::FALSE };
                }
            }
            grounds.decisions.push(decision);
        }
        grounds
    }
}
