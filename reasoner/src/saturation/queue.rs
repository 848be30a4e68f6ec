//! The order in which contexts are processed.
//!
//! Bases come first, without keys, and each after those that it needs. Then new contexts go depth first, and
//! repeats last, so that a context is not processed again for each of its children.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::contexts::{ContextId, Contexts};
use crate::tuning::{CONTEXT_BATCH, MOST_WAITING_REPEATS};

/// Goes through contexts by rank, again and again. One whose turn has passed waits for the next sweep.
#[derive(Default)]
struct Sweeps {
    this: BinaryHeap<Reverse<(u32, ContextId)>>,
    next: Vec<Reverse<(u32, ContextId)>>,
    rank: u32,
}

impl Sweeps {
    fn push(&mut self, rank: u32, id: ContextId) {
        if rank > self.rank {
            self.this.push(Reverse((rank, id)))
        } else {
            self.next.push(Reverse((rank, id)))
        }
    }

    fn take(&mut self, batch: &mut Vec<ContextId>) {
        if self.this.is_empty() {
            (self.this, self.rank) = (std::mem::take(&mut self.next).into(), 0);
        }
        while batch.len() < CONTEXT_BATCH
            && let Some(Reverse((rank, id))) = self.this.pop()
        {
            self.rank = rank;
            batch.push(id);
        }
    }
}

#[derive(Default)]
pub(super) struct Queue {
    unripe: Sweeps,
    /// The bases that wait to make keys.
    pub postponed: Vec<ContextId>,
    new: Vec<ContextId>,
    repeats: Sweeps,
    /// Whether the repeats have their turn, which lasts until there are none.
    is_repeating: bool,
}

impl Queue {
    /// Notes that a context has a change to see. It gets its turn if anything needs it.
    pub fn push(&mut self, contexts: &mut Contexts, id: ContextId) {
        let rank = contexts.families[contexts[id].filler.index()].rank;
        let context = &mut contexts[id];
        context.is_stale = context.clash.is_none();
        if !context.is_stale
            || context.references == 0 && !context.is_asked
            || std::mem::replace(&mut context.is_queued, true)
        {
            return;
        }
        match (context.is_ripe, context.processed) {
            (false, _) => self.unripe.push(rank, id),
            (true, 0) => self.new.push(id),
            (true, _) => self.repeats.push(rank, id),
        }
    }

    /// The next contexts to process. There are none at the fixpoint.
    pub fn take(&mut self, contexts: &mut Contexts) -> Vec<ContextId> {
        let mut batch = Vec::new();
        loop {
            self.unripe.take(&mut batch);
            if batch.is_empty() {
                self.ripen(contexts);
                if !self.repeats_go_first(contexts) {
                    batch.extend(self.new.drain(self.new.len().saturating_sub(CONTEXT_BATCH)..).rev());
                }
            }
            if batch.is_empty() {
                self.repeats.take(&mut batch);
            }
            let is_done = batch.is_empty();
            batch.retain(|&id| {
                let context = &mut contexts[id];
                context.is_queued = false;
                context.is_stale = context.clash.is_none() && context.references == 0 && !context.is_asked;
                context.clash.is_none() && !context.is_stale
            });
            if is_done || !batch.is_empty() {
                return batch;
            }
        }
    }

    /// Between one base and the next, repeats get their turn once there are many.
    fn repeats_go_first(&mut self, contexts: &Contexts) -> bool {
        let is_base_next = self.new.last().is_some_and(|&id| contexts[id].base == id);
        let waiting = self.repeats.this.len() + self.repeats.next.len();
        if is_base_next {
            self.is_repeating = waiting > if self.is_repeating { 0 } else { MOST_WAITING_REPEATS };
        }
        is_base_next && self.is_repeating
    }

    fn ripen(&mut self, contexts: &mut Contexts) {
        self.postponed
            .sort_unstable_by_key(|&id| Reverse(contexts.families[contexts[id].filler.index()].rank));
        for id in self.postponed.drain(..) {
            if !std::mem::replace(&mut contexts[id].is_ripe, true) && contexts[id].clash.is_none() {
                (contexts[id].is_stale, contexts[id].is_queued) = (true, true);
                let filler = contexts[id].filler;
                contexts.families[filler.index()].changed = contexts.clock;
                self.new.push(id);
            }
        }
    }
}
