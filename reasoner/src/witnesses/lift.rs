//! Turns a conflict that used nothing particular to one element into a lemma for all elements.
//!
//! The conflict is traced back until only memberships of one element, the anchor, are left. If each
//! step on the way holds of all elements, and none says where the anchor itself came from, then any
//! other element and its witnesses could take the place of the anchor and its own.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::Witnesses;
use crate::compile::{Element, Set};
use crate::kernel::{Literal, Nogood, Reason};
use crate::tuning::{LONGEST_LEMMA, LONGEST_SUMMARY, MOST_LEMMAS_OF_A_SET};

/// By set: lists of other sets that no element of it is in all of.
#[derive(Default)]
pub(super) struct Lemmas(HashMap<Set, Vec<Box<[Set]>>>);

pub(super) struct Lifted {
    /// Whether the conflict was among the anchor's witnesses.
    summary: bool,
}

impl Witnesses<'_> {
    /// Replaces the nogood by one about a single element that holds of all, if there is one.
    pub(super) fn lift(&mut self, nogood: &mut Nogood) -> Option<Lifted> {
        // As it stands it takes level zero for granted, so it is not general unless this succeeds.
        let (first, may_lift) = (nogood.literals[0], std::mem::take(&mut nogood.general));
        let (anchor, _) = self.as_member(first).filter(|_| may_lift)?;
        let mut visited = Vec::new();
        let outcome =
            self.trace_to(anchor, first, 4 * (nogood.steps + nogood.literals.len()) + 200, &mut visited);
        self.kernel.unmark(&visited);
        let (literals, lifted) = outcome?;
        (nogood.literals, nogood.general) = (literals, true);
        Some(lifted)
    }

    fn trace_to(
        &mut self,
        anchor: Element,
        first: Literal,
        effort: usize,
        visited: &mut Vec<Literal>,
    ) -> Option<(Vec<Literal>, Lifted)> {
        let made_anchor = |reason| matches!(reason, Reason::Witness(_, witness) if witness == anchor.0);
        if made_anchor(self.kernel.conflict_reason()) {
            return None;
        }
        let (mut kept, mut summary, level) = (vec![first], false, self.kernel.level_of(first));
        let mut open = self.kernel.conflict_literals();
        while let Some(literal) = open.pop() {
            if literal == Literal::TRUE || literal == first || !self.kernel.mark(literal) {
                continue;
            }
            visited.push(literal);
            let variable = self.kernel.variable(literal);
            let (reason, is_earlier) = (variable.reason, variable.level < level);
            if is_earlier && self.as_member(literal).is_some_and(|(element, _)| element == anchor) {
                kept.push(literal);
            } else if self.kernel.is_general(reason) && !made_anchor(reason) && visited.len() < effort {
                summary |= matches!(reason, Reason::Witness(..));
                self.kernel.note_used(reason);
                self.kernel.antecedents(literal, reason, &mut open);
            } else {
                return None;
            }
        }
        Some((kept, Lifted { summary }))
    }

    /// Files the lemma under the set that came last, which is likely to come last again.
    pub(super) fn publish(&mut self, nogood: &[Literal], lifted: Lifted) {
        if nogood.len() > if lifted.summary { LONGEST_SUMMARY } else { LONGEST_LEMMA } {
            return;
        }
        let sets: Vec<Set> = nogood.iter().filter_map(|&literal| Some(self.as_member(literal)?.1)).collect();
        let mut others: Box<[Set]> = sets[1..].into();
        others.sort_unstable();
        let lemmas = self.lemmas.0.entry(sets[0]).or_default();
        if !lemmas.contains(&others) {
            if lemmas.len() == MOST_LEMMAS_OF_A_SET {
                lemmas.remove(0);
            }
            lemmas.push(others);
            self.program.behaviours[sets[0].index()].has_lemmas = true;
            self.kernel.statistics.lemmas += 1;
        }
    }

    /// Memberships of `element` that a lemma forbids together with `set`.
    pub(super) fn lemma_against(&self, element: Element, set: Set) -> Option<SmallVec<[Literal; 8]>> {
        if !self.program.behaviour(set).has_lemmas {
            return None;
        }
        self.lemmas.0[&set]
            .iter()
            .rev()
            .find_map(|others| others.iter().map(|&other| self.holds(element, other)).collect())
    }
}
