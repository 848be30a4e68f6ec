//! Drops the literals of a nogood that its other literals imply.

use super::{Kernel, Literal, Nogood, Reason};
use crate::tuning::MINIMIZE_EFFORT;

impl<A: Copy, U> Kernel<A, U> {
    /// A general nogood is kept true of all elements: only general reasons are used on it, and level
    /// zero is not taken for granted.
    pub fn minimize(&mut self, nogood: &mut Nogood) {
        let (general, nogood) = (nogood.general, &mut nogood.literals);
        let mut marked = nogood.clone();
        marked.iter().for_each(|literal| self.variables[literal.variable()].seen = true);
        let levels = marked.iter().fold(0u64, |levels, &literal| levels | 1 << (self.level_of(literal) % 64));
        let (first, mut open) = (nogood[0], Vec::new());
        nogood.retain(|&literal| {
            literal == first || !self.is_redundant(literal, general, levels, &mut marked, &mut open)
        });
        self.unmark(&marked);
    }

    /// `marked` holds the literals that are in the nogood or implied by it; `levels` filters theirs.
    fn is_redundant(
        &mut self,
        literal: Literal,
        general: bool,
        levels: u64,
        marked: &mut Vec<Literal>,
        open: &mut Vec<Literal>,
    ) -> bool {
        let known = marked.len();
        open.clear();
        let mut next = Some(literal);
        while let Some(literal) = next {
            let reason = self.variables[literal.variable()].reason;
            let is_usable = match reason {
                Reason::Decision => false,
                Reason::Witness(..) => !general,
                _ => !general || self.is_general(reason),
            };
            let is_in_reach = general || levels >> (self.level_of(literal) % 64) & 1 == 1;
            if !is_usable || !is_in_reach || marked.len() > known + MINIMIZE_EFFORT {
                marked.drain(known..).for_each(|literal| self.variables[literal.variable()].seen = false);
                return false;
            }
            self.note_used(reason);
            self.antecedents(literal, reason, open);
            next = std::iter::from_fn(|| open.pop()).find(|antecedent| {
                let variable = &mut self.variables[antecedent.variable()];
                let is_granted = *antecedent == Literal::TRUE || variable.level == 0 && !general;
                variable.used |= is_granted;
                !is_granted && !std::mem::replace(&mut variable.seen, true)
            });
            marked.extend(next);
        }
        true
    }
}
