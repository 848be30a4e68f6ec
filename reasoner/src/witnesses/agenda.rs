//! The order in which elements are visited.
//!
//! A tree of witnesses is finished, depth first, before the next root is begun: its decisions are then
//! next to each other on the trail, and it can stand in for later trees. A tree that keeps growing is
//! *sprawling*. It is then grown breadth first and in turn with the roots, so that a conflict near the
//! top does not wait behind it.

use std::collections::VecDeque;

use super::Witnesses;
use crate::compile::Element;
use crate::tuning::{ROOT_TURN, SPRAWL};

#[derive(Default)]
pub(super) struct Agenda {
    /// Visited before all others, the latest first.
    urgent: Vec<Element>,
    roots: Vec<Element>,
    witnesses: VecDeque<Element>,
    /// The element being visited, which keeps its turn until it needs nothing more.
    pub current: Option<Element>,
    opened: u32,
    turn: u32,
}

impl Agenda {
    pub fn next(&mut self) -> Option<Element> {
        self.current = self.current.or_else(|| self.urgent.pop()).or_else(|| {
            if self.witnesses.is_empty() {
                self.opened = 0;
                return self.roots.pop();
            }
            if !self.is_sprawling() {
                return self.witnesses.pop_back();
            }
            self.turn = (self.turn + 1) % ROOT_TURN;
            self.roots.pop_if(|_| self.turn == 0).or_else(|| self.witnesses.pop_front())
        });
        self.current
    }

    pub fn note_opened(&mut self) {
        self.opened = self.opened.saturating_add(1);
    }

    pub fn is_sprawling(&self) -> bool {
        self.opened > SPRAWL
    }
}

impl Witnesses<'_> {
    #[inline]
    pub(super) fn schedule(&mut self, element: Element) {
        let node = self.node_mut(element);
        match (std::mem::replace(&mut node.on_agenda, true), node.is_root()) {
            (true, _) => {}
            (false, true) => self.agenda.roots.push(element),
            (false, false) => self.agenda.witnesses.push_back(element),
        }
    }

    /// Puts `element` first, even if it is already waiting.
    pub(super) fn schedule_urgently(&mut self, element: Element) {
        self.node_mut(element).on_agenda = true;
        if self.agenda.urgent.last() != Some(&element) {
            self.agenda.urgent.push(element);
        }
    }

    /// Puts the element being visited back, behind whatever a backjump reopens.
    pub(super) fn leave_current_element(&mut self) {
        if let Some(element) = self.agenda.current.take() {
            self.node_mut(element).on_agenda = false;
            self.schedule(element);
        }
    }
}
