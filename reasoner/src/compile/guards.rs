//! Which sets Horn rules can recognise, and recognisable supersets of the others.

use super::absorb::Sets;
use super::program::{Restriction, Shape};
use super::{Compiler, RangeId, Set};
use crate::tuning::MOST_LENT_GUARDS;

impl Compiler<'_> {
    pub(super) fn is_recognisable(&mut self, set: Set) -> bool {
        if let Some(known) = self.polarity.of(set).recognisable {
            return known;
        }
        let recognisable = match (self.program.shape(set), set.is_complement()) {
            (Shape::Universe, _) | (Shape::Variable | Shape::Singleton(_) | Shape::Loops(_), false) => true,
            (Shape::Defined { meaning, .. }, false) => self.is_recognisable(meaning),
            (Shape::Intersection(parts), flip) => parts.positions().all(|at| {
                let part = self.program.members[at];
                self.is_recognisable(if flip { !part } else { part })
            }),
            (Shape::AtLeast(Restriction { count: 1, filler, .. }), false) => self.is_recognisable(filler),
            (Shape::AtLeastValues { count: 1, range: RangeId::ALL, .. }, false) => true,
            _ => false,
        };
        self.polarity.of(set).recognisable = Some(recognisable);
        recognisable
    }

    /// A recognisable superset of `set`; the universe if no smaller one is evident.
    pub(super) fn guard(&mut self, set: Set) -> Set {
        if self.is_recognisable(set) {
            return set;
        }
        if let Some(known) = self.polarity.of(set).guard {
            return known;
        }
        let guard = match (self.program.shape(set), set.is_complement()) {
            (Shape::Defined { meaning, .. }, false) => self.guard(meaning),
            (Shape::Intersection(parts), false) => {
                let guards: Sets = parts.positions().map(|at| self.guard(self.program.members[at])).collect();
                let mut flat: Sets = guards.iter().flat_map(|&guard| self.conjuncts(guard)).collect();
                flat.sort_unstable();
                flat.dedup();
                flat.truncate(MOST_LENT_GUARDS);
                self.program.intersection(&flat)
            }
            (Shape::Intersection(parts), true) => {
                let outside: Sets =
                    parts.positions().map(|at| !self.guard(!self.program.members[at])).collect();
                !self.program.intersection(&outside)
            }
            (Shape::AtLeast(Restriction { role, filler, .. }), false) => {
                let filler = self.guard(filler);
                self.program.at_least(1, role, filler)
            }
            (Shape::AtLeastValues { role, .. }, false) => {
                self.program.intern(Shape::AtLeastValues { count: 1, role, range: RangeId::ALL })
            }
            _ => Set::UNIVERSE,
        };
        self.polarity.of(set).guard = Some(guard);
        guard
    }
}
