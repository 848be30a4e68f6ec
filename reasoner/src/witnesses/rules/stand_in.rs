//! Whether one witness's tree can take the place of another's.
//!
//! A stand-in need not have the same label, only a larger one that asks nothing more of the parent.
//! Where it pushes more to its parent, that is tried as a decision, which is always sound.

use crate::compile::{Action, Element, Restriction, Role, Set};
use crate::witnesses::Witnesses;
use crate::witnesses::graph::hash_of;
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Yes,
    No,
    /// It may fit once this element is in this set.
    If(Element, Set),
}

/// A witness's parent, and the roles of the edges up to it.
struct Uplink {
    parent: Element,
    roles: SmallVec<[Role; 4]>,
}

impl Witnesses<'_> {
    fn uplink(&self, element: Element) -> Option<Uplink> {
        let parent = self.node(element).parent?;
        let roles =
            self.graph.edges.iter(element).filter(|edge| edge.to == parent).map(|edge| edge.role).collect();
        Some(Uplink { parent, roles })
    }

    fn leads_up(&self, uplink: &Uplink, role: Role) -> bool {
        uplink.roles.iter().any(|&edge| self.program.roles.includes(edge, role))
    }

    /// Whether the parent helps to meet the at-least restriction `set`, or may count against the
    /// at-most restriction. `None` for any other set.
    fn parent_counts(&self, uplink: Option<&Uplink>, set: Set) -> Option<bool> {
        let action = self.program.behaviour(set).action;
        if !matches!(action, Action::Witness | Action::Link | Action::Many | Action::Limit) {
            return None;
        }
        let Restriction { role, filler, .. } = self.program.restriction(set);
        Some(uplink.filter(|uplink| self.leads_up(uplink, role)).is_some_and(|uplink| match action {
            Action::Limit => !self.is_outside(uplink.parent, filler),
            _ => self.holds(uplink.parent, filler).is_some(),
        }))
    }

    /// Whether `element` would keep to `limit` with a parent that counts, even if all its other
    /// successors did too.
    fn has_room(&self, element: Element, limit: Set) -> bool {
        let Restriction { count, role, .. } = self.program.restriction(limit);
        let is_other = |to: Element| Some(to) != self.node(element).parent;
        let others = self
            .graph
            .edges
            .iter(element)
            .filter(|edge| is_other(edge.to) && self.program.roles.includes(edge.role, role));
        others.count() as u64 + 1 < count
            && self
                .graph
                .counts
                .iter(element)
                .all(|fact| self.program.behaviour(fact.set).action == Action::Limit)
    }

    /// A hash of the label, and of which of its number restrictions count the parent.
    pub(super) fn signature(&self, element: Element) -> u64 {
        let uplink = self.uplink(element);
        let counting = self
            .graph
            .labels
            .iter(element)
            .filter(|fact| self.parent_counts(uplink.as_ref(), fact.set) == Some(true));
        counting
            .fold(self.node(element).hash, |hash, fact| hash.wrapping_add(hash_of(fact.set).rotate_left(17)))
    }

    /// Whether a copy of `stand_in`'s tree could hang below `element`'s parent in its place.
    pub(super) fn fit(&self, element: Element, stand_in: Element) -> Fit {
        if element == stand_in
            || !self.is_open(stand_in)
            || self.node(element).size > self.node(stand_in).size
            || self.graph.labels.iter(element).any(|fact| self.holds(stand_in, fact.set).is_none())
        {
            return Fit::No;
        }
        let (new, old) = (self.uplink(element), self.uplink(stand_in));
        let misfits = |set: Set| match self.program.behaviour(set).action {
            Action::Limit => {
                self.parent_counts(new.as_ref(), set) > self.parent_counts(old.as_ref(), set)
                    && !self.has_room(stand_in, set)
            }
            _ => {
                self.parent_counts(old.as_ref(), set) == Some(true)
                    && self.parent_counts(new.as_ref(), set) != Some(true)
            }
        };
        if self.graph.labels.iter(stand_in).any(|fact| misfits(fact.set)) {
            return Fit::No;
        }
        let Some(new) = new else { return Fit::Yes };
        // The copy's edges to a root must not fall together with those to its new parent.
        if self.node(new.parent).is_root()
            && self.node(stand_in).parent != Some(new.parent)
            && self.graph.edges.iter(stand_in).any(|edge| edge.to == new.parent)
        {
            return Fit::No;
        }
        let pushes =
            self.graph.pushers.iter(stand_in).flat_map(|fact| self.program.pushes.get(fact.set.index()));
        let pushed_up =
            pushes.filter(|push| self.leads_up(&new, push.role)).map(|push| (new.parent, push.target));
        let limits = self
            .graph
            .counts
            .iter(new.parent)
            .filter(|fact| self.program.behaviour(fact.set).action == Action::Limit);
        let counted = limits.map(|fact| self.program.restriction(fact.set)).filter(|limit| {
            self.leads_up(&new, limit.role.transposed())
                && self.program.behaviour(limit.filler).recognised
                && self.holds(stand_in, limit.filler).is_some()
        });
        let mut fit = Fit::Yes;
        for (other, set) in pushed_up.chain(counted.map(|limit| (element, limit.filler))) {
            match self.find_member(other, set).and_then(|literal| self.kernel.value(literal)) {
                Some(true) => {}
                Some(false) => return Fit::No,
                None => fit = Fit::If(other, set),
            }
        }
        fit
    }
}
