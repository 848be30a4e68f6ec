//! Ranks the variables that occur in clauses by how recently they took part in conflicts (VSIDS).

use super::{Kernel, Literal};
use crate::tuning::ACTIVITY_DECAY;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    literal: Literal,
    score: f64,
    /// Its place in the heap.
    place: u32,
    /// Whether a branch is only saturated once it has a value.
    required: bool,
}

/// A max-heap over the variables' `watched` indexes, of which 0 is unused.
pub(super) struct Activity {
    entries: Vec<Entry>,
    heap: Vec<u32>,
    increment: f64,
}

impl Default for Activity {
    fn default() -> Self {
        let unused = Entry { literal: Literal::TRUE, score: 0.0, place: ABSENT, required: false };
        Self { entries: vec![unused], heap: Vec::new(), increment: 1.0 }
    }
}

impl Activity {
    /// Makes a variable a candidate for the next decision.
    pub fn offer(&mut self, index: u32) {
        if self.entries[index as usize].place == ABSENT {
            self.heap.push(index);
            self.sift_up(self.heap.len() - 1);
        }
    }

    fn pop(&mut self) -> Option<Entry> {
        let top = *self.heap.first()?;
        self.heap.swap_remove(0);
        if !self.heap.is_empty() {
            self.sift_down(0);
        }
        let entry = &mut self.entries[top as usize];
        entry.place = ABSENT;
        Some(*entry)
    }

    pub fn decay(&mut self) {
        self.increment /= ACTIVITY_DECAY;
        if self.increment > 1e100 {
            self.increment *= 1e-100;
            self.entries.iter_mut().for_each(|entry| entry.score *= 1e-100);
        }
    }

    fn bump(&mut self, index: u32) {
        let entry = &mut self.entries[index as usize];
        entry.score += self.increment;
        if entry.place != ABSENT {
            let place = entry.place as usize;
            self.sift_up(place);
        }
    }

    fn score(&self, place: usize) -> f64 {
        self.entries[self.heap[place] as usize].score
    }

    fn put(&mut self, place: usize, index: u32) {
        self.heap[place] = index;
        self.entries[index as usize].place = place as u32;
    }

    fn sift_up(&mut self, mut place: usize) {
        let (index, score) = (self.heap[place], self.score(place));
        while place > 0 && self.score((place - 1) / 2) < score {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, index);
    }

    fn sift_down(&mut self, mut place: usize) {
        let (index, score) = (self.heap[place], self.score(place));
        loop {
            let left = 2 * place + 1;
            let child =
                left + usize::from(left + 1 < self.heap.len() && self.score(left + 1) > self.score(left));
            if child >= self.heap.len() || self.score(child) <= score {
                return self.put(place, index);
            }
            self.put(place, self.heap[child]);
            place = child;
        }
    }
}

/// An unassigned variable that may be decided next.
pub(crate) struct Candidate {
    /// In the phase that it had last.
    pub literal: Literal,
    /// Whether a branch is only saturated once it has a value.
    pub is_required: bool,
    /// Whether it has ever taken part in a conflict.
    pub is_active: bool,
}

impl<A: Copy, U> Kernel<A, U> {
    /// Takes the most active candidate off the heap. It returns there when it is next unassigned.
    #[inline]
    pub fn next_candidate(&mut self) -> Option<Candidate> {
        let entry = loop {
            let entry = self.activity.pop()?;
            if self.value(entry.literal).is_none() {
                break entry;
            }
        };
        let literal = entry.literal.negated_if(!self.variable(entry.literal).phase);
        Some(Candidate { literal, is_required: entry.required, is_active: entry.score > 0.0 })
    }

    /// Puts a candidate back.
    pub fn offer(&mut self, literal: Literal) {
        let index = self.watched_index(literal);
        self.activity.offer(index);
    }

    /// The variable's index among those that have a score and watches.
    pub(super) fn watched_index(&mut self, literal: Literal) -> u32 {
        let variable = &mut self.variables[literal.variable()];
        if variable.watched == 0 {
            variable.watched = self.activity.entries.len() as u32;
            let literal = Literal::positive(literal.variable());
            self.activity.entries.push(Entry { literal, score: 0.0, place: ABSENT, required: false });
        }
        variable.watched
    }

    pub(super) fn bump(&mut self, literal: Literal) {
        let index = self.watched_index(literal);
        self.activity.bump(index);
    }

    /// From now on no branch is saturated while the variable has no value. `literal` is tried first.
    pub fn require_decision(&mut self, literal: Literal) {
        let index = self.watched_index(literal);
        if !std::mem::replace(&mut self.activity.entries[index as usize].required, true) {
            self.variables[literal.variable()].phase = !literal.is_negative();
        }
        self.activity.offer(index);
    }
}
