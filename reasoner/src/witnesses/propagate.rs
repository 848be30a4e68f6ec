//! Hands each true literal to the rules that it triggers.

use super::Witnesses;
use super::atoms::{Atom, Fact};
use super::graph::Life;
use super::rules::Blocking;
use super::theory::Undo;
use crate::compile::{Element, Set, Why};
use crate::kernel::{Literal, Reason, Search, Step};

impl Witnesses<'_> {
    /// Concludes a membership by a rule with up to two premises.
    #[inline]
    pub(super) fn derive(&mut self, element: Element, set: Set, why: Why, premises: [Literal; 2]) -> Step {
        let literal = self.member(element, set);
        self.imply(literal, Reason::Rule(why, premises))
    }

    /// Fires the rules that a true literal triggers.
    #[inline]
    pub(super) fn fire_rules(&mut self, literal: Literal) -> Step {
        match (self.kernel.variable(literal).atom, literal.is_negative()) {
            (Atom::Member(element, base), negative) if self.is_live(element) => {
                self.fire_member(element, Fact { set: if negative { !base } else { base }, literal })
            }
            (Atom::Edge(from, role, to), false) if self.is_live(from) && self.is_live(to) => {
                self.fire_edge(from, role, to, literal)
            }
            (Atom::Value(element, role, _), _) if self.is_live(element) => {
                self.fire_value(element, role, literal)
            }
            (Atom::Equal(left, right), false) => self.merge(left, right, literal),
            (Atom::Member(..) | Atom::Value(..), _) | (Atom::Edge(..), false) => self.forward(literal),
            _ => Ok(()),
        }
    }

    /// Brings a dormant element to life, and fires what clauses have already said of it. That may
    /// merge it away at once.
    pub(super) fn awaken(&mut self, element: Element) -> Step {
        debug_assert_eq!(self.node(element).life, Life::Dormant);
        self.node_mut(element).life = Life::Live;
        self.kernel.on_backtrack(Undo::Awakened(element));
        if !self.node(element).is_root() {
            self.node_mut(element).blocking = Blocking::New;
            self.graph.witnesses.push(element);
            self.schedule(element);
        }
        let memberships = self.graph.labels.iter(element).map(|fact| fact.literal);
        let edges = self.graph.edges.iter(element).map(|edge| edge.literal);
        let values = self.graph.values.iter(element).map(|edge| edge.literal);
        let missed: Vec<Literal> = memberships
            .chain(edges)
            .chain(values)
            .filter(|&literal| self.kernel.has_fired(literal))
            .collect();
        self.fire_member(element, Fact { set: Set::UNIVERSE, literal: Literal::TRUE })?;
        missed.into_iter().try_for_each(|literal| self.fire_rules(literal))
    }
}
