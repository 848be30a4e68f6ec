//! The elements and what the current branch says of them.
//!
//! Constants and enumerators are *roots*, and may be linked in any way. Witnesses hang below them in
//! trees: a witness has edges only to its parent, its children, itself and roots.

use foldhash::HashMap;

use super::Witnesses;
use super::atoms::Fact;
use super::lists::Lists;
use super::rules::{Blocking, Membership};
use crate::compile::{Element, Role, Set};
use crate::kernel::Literal;
use crate::room::make_room;

/// In a merge, the element of the earlier kind survives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// A constant that rules range over.
    Named,
    Constant,
    /// One of the few neighbours that a root's at-most restriction allows it.
    Enumerator,
    Witness,
    /// A witness that stands for however many successors arithmetic puts in its region.
    Sample,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Life {
    /// Nothing on this branch calls for it. Facts about it fire no rule.
    Dormant,
    Live,
    /// It is that element, by that equality.
    Merged(Element, Literal),
    /// An ancestor was merged away.
    Pruned,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    pub life: Life,
    pub parent: Option<Element>,
    /// The set that it was made to be a witness in.
    pub filler: Set,
    pub depth: u32,
    pub blocking: Blocking,
    /// The number of facts in its label, and the sum of their hashes.
    pub size: u32,
    pub hash: u64,
    pub degree: u32,
    /// When its label or edges last changed, by [`Graph::clock`].
    pub changed: u32,
    pub on_agenda: bool,
    pub to_recount: bool,
    pub to_check_values: bool,
    /// Scratch space for a pass that must meet each element once.
    pub mark: u32,
}

impl Node {
    pub fn is_root(&self) -> bool {
        self.kind < Kind::Witness
    }

    pub fn is_live(&self) -> bool {
        self.life == Life::Live
    }
}

/// A true edge, seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub role: Role,
    pub to: Element,
    pub literal: Literal,
}

/// An edge to a data value. A negative literal says that there is no such edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ValueEdge {
    pub role: Role,
    pub value: u32,
    pub literal: Literal,
}

/// The lists that rules push to, and that the undo log therefore names.
#[derive(Clone, Copy, Debug)]
pub(crate) enum List {
    Pushers,
    Choices,
    Needs,
    Counts,
    ValueRestrictions,
    Groups,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// The memberships that the model relies on.
    pub labels: Lists<Fact>,
    pub edges: Lists<Edge>,
    pub values: Lists<ValueEdge>,
    /// The memberships that ask something of every successor.
    pub pushers: Lists<Fact>,
    /// The triggered inclusions that may still need a head chosen.
    pub choices: Lists<u32>,
    /// The at-least restrictions that may still need witnesses.
    pub needs: Lists<Fact>,
    /// At-most restrictions, large at-least restrictions, and what is known of regions.
    pub counts: Lists<Fact>,
    pub value_restrictions: Lists<Fact>,
    /// The groups of pairwise distinct elements that it has a place in.
    pub groups: Lists<Membership>,
    /// The witnesses of this branch, each after its parent.
    pub witnesses: Vec<Element>,
    pub clock: u32,
    /// Skolem terms: the element that a membership of another calls for, by its number.
    skolems: HashMap<(Element, Set, u32), Element>,
    last_mark: u32,
}

impl Graph {
    pub fn undo_push(&mut self, list: List, element: Element) {
        match list {
            List::Pushers => self.pushers.undo_push(element),
            List::Choices => self.choices.undo_push(element),
            List::Needs => self.needs.undo_push(element),
            List::Counts => self.counts.undo_push(element),
            List::ValueRestrictions => self.value_restrictions.undo_push(element),
            List::Groups => self.groups.undo_push(element),
        }
    }

    /// A mark that no node has yet.
    pub fn fresh_mark(&mut self) -> u32 {
        if self.last_mark == u32::MAX {
            self.nodes.iter_mut().for_each(|node| node.mark = 0);
            self.last_mark = 0;
        }
        self.last_mark += 1;
        self.last_mark
    }

    pub fn find_skolem(&self, owner: Element, set: Set, number: u32) -> Option<Element> {
        self.skolems.get(&(owner, set, number)).copied()
    }
}

/// What a set adds to the hash of a label.
pub(super) fn hash_of(set: Set) -> u64 {
    let spread = (u64::from(set.0) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (spread ^ spread >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}

impl Witnesses<'_> {
    #[inline]
    pub(crate) fn node(&self, element: Element) -> &Node {
        &self.graph.nodes[element.index()]
    }

    #[inline]
    pub(super) fn node_mut(&mut self, element: Element) -> &mut Node {
        &mut self.graph.nodes[element.index()]
    }

    #[inline]
    pub(super) fn is_live(&self, element: Element) -> bool {
        self.node(element).is_live()
    }

    pub(super) fn new_element(&mut self, kind: Kind, parent: Option<Element>) -> Element {
        let depth = parent.map_or(0, |parent| self.node(parent).depth + 1);
        self.index.add_element();
        make_room(&mut self.graph.nodes, 1);
        self.graph.nodes.push(Node {
            kind,
            life: Life::Dormant,
            parent,
            filler: Set::UNIVERSE,
            depth,
            blocking: Blocking::Open,
            size: 0,
            hash: 0,
            degree: 0,
            changed: 0,
            on_agenda: false,
            to_recount: false,
            to_check_values: false,
            mark: 0,
        });
        Element(self.graph.nodes.len() as u32 - 1)
    }

    /// The same element on every branch, so that clauses learned about it outlive a backjump.
    pub(super) fn skolem(&mut self, kind: Kind, owner: Element, set: Set, number: u32) -> Element {
        self.graph.find_skolem(owner, set, number).unwrap_or_else(|| {
            let element = self.new_element(kind, (kind != Kind::Enumerator).then_some(owner));
            self.graph.skolems.insert((owner, set, number), element);
            element
        })
    }

    /// The edges from `element` to live elements along `role` or a role below it.
    pub(crate) fn successors(&self, element: Element, role: Role) -> impl Iterator<Item = Edge> {
        let follows =
            move |edge: &Edge| self.program.roles.includes(edge.role, role) && self.is_live(edge.to);
        self.graph.edges.iter(element).filter(follows)
    }

    /// The edges between two elements, seen from `from` and found from the end that has fewer.
    pub(super) fn edges_between(&self, from: Element, to: Element) -> impl Iterator<Item = Edge> {
        let backwards = self.node(to).degree < self.node(from).degree;
        let (near, far) = if backwards { (to, from) } else { (from, to) };
        let turn = move |edge: Edge| {
            if backwards { Edge { role: edge.role.transposed(), to, ..edge } } else { edge }
        };
        self.graph.edges.iter(near).filter(move |edge| edge.to == far).map(turn)
    }

    /// The true edge that puts `⟨from, to⟩` in `role`, if any.
    pub(super) fn linked(&self, from: Element, role: Role, to: Element) -> Option<Literal> {
        self.edges_between(from, to)
            .find(|edge| self.program.roles.includes(edge.role, role))
            .map(|edge| edge.literal)
    }

    /// Whether `neighbour` is a witness in a tree other than `element`'s own, and so may stand for
    /// any number of elements, or for none.
    pub(super) fn is_stranger(&self, element: Element, neighbour: Element) -> bool {
        let node = self.node(neighbour);
        self.node(element).is_root() && !node.is_root() && node.parent != Some(element)
    }

    /// Whether `neighbour` is a sample of `element`'s successors, and so is counted by arithmetic alone.
    pub(super) fn is_sample_of(&self, element: Element, neighbour: Element) -> bool {
        let node = self.node(neighbour);
        node.kind == Kind::Sample && node.parent == Some(element)
    }
}
