//! The rules of the calculus, each under its name in the paper.
//!
//! A rule applies only where its conclusion is not yet in the branch. It is instantiated on
//! representatives, so the equalities that lead to them are among its premises.

mod bound;
mod closure;
mod expand;
mod relations;
mod sets;

use super::Round;
use super::facts::{Fact, Tuple};
use super::lemmas::Condition;
use crate::term::{Operator, Symbol};
use crate::{Exhausted, Term};

impl Round<'_> {
    /// The rules that need no new element.
    pub(super) fn propagate_memberships(&mut self) -> Result<(), Exhausted> {
        for place in 0..self.branch.literals.len() {
            let (atom, truth) = self.branch.literals[place];
            if truth && self.terms().symbol(atom) == Some(Symbol::Subset) {
                self.subset_down(atom);
            }
        }
        for set in self.compound_sets() {
            self.finite.kernel.budget.check()?;
            let operands: Tuple = self.terms().operands(set).into();
            match (self.terms().operator(set), &*operands) {
                (Operator::Empty, _) => self.empty_unsat(set),
                (Operator::Singleton, _) => self.single_down(set, &operands),
                (Operator::Union, _) => {
                    self.union_up(set, &operands);
                    self.union_down(set, &operands);
                }
                (Operator::Intersection, _) => {
                    self.inter_up(set, &operands);
                    self.inter_down(set, &operands);
                }
                (Operator::Finite(Symbol::Difference), &[left, right]) => {
                    self.diff_up(set, left, right);
                    self.diff_down(set, left, right);
                }
                (Operator::Transpose, &[relation]) => {
                    self.transp(relation, set);
                    self.transp(set, relation);
                }
                (Operator::Finite(Symbol::Product), &[left, right]) => {
                    self.prod_up(set, left, right)?;
                    self.prod_down(set, left, right);
                }
                (Operator::Finite(Symbol::Identity), &[relation]) => {
                    self.iden_up(set, relation);
                    self.iden_down(set, relation);
                }
                (Operator::Join, &[left, right]) => self.join_up(set, left, right)?,
                (Operator::Finite(Symbol::Image(count)), &[relation]) => self.image_up(set, relation, count),
                (Operator::Finite(Symbol::Closure), &[relation]) => self.tclos_up(set, relation)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// The downward rules that introduce elements.
    pub(super) fn introduce_witnesses(&mut self) -> Result<(), Exhausted> {
        for set in self.compound_sets() {
            let operands: Tuple = self.terms().operands(set).into();
            match (self.terms().operator(set), &*operands) {
                (Operator::Join, &[left, right]) => self.join_down(set, left, right),
                (Operator::Finite(Symbol::Image(count)), &[relation]) => {
                    self.image_down(set, relation, count)?
                }
                (Operator::Finite(Symbol::Closure), &[relation]) => self.tclos_down(set, relation),
                (Operator::Finite(Symbol::Comprehension(_)), _) => self.comprehension_down(set),
                _ => {}
            }
        }
        Ok(())
    }

    fn compound_sets(&self) -> Vec<Term> {
        let terms = self.terms();
        let is_compound =
            |&term: &Term| !terms.columns(term).is_empty() && terms.operator(term) != Operator::Variable;
        self.branch.live.iter().copied().filter(is_compound).collect()
    }

    /// The members of `set` that a rule still has to be applied to.
    fn members_where(&self, set: Term, applies: impl Fn(&[Term]) -> bool) -> Vec<Fact> {
        self.members(set).iter().filter(|fact| applies(&fact.tuple)).cloned().collect()
    }

    /// Adds the lemma that the premises put `tuple` in one of the sets.
    fn conclude(&mut self, mut premises: Vec<Condition>, tuple: &[Term], sets: &[Term]) {
        premises.extend(sets.iter().map(|&set| Condition::live(set)));
        let alternatives = sets.iter().map(|&set| self.finite.terms.membership(tuple, set)).collect();
        self.finite.lemma(premises, alternatives);
    }
}
