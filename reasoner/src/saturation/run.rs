//! Runs to the fixpoint: processes a batch of contexts side by side, and then stores the results in turn.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Saturation;
use super::contexts::{ContextId, Link, Signature, Tie};
use super::edges::{Edge, Witness};
use super::facts::{Fact, Word};
use super::key::Key;
use super::label::Clash;
use super::process::{Halt, Shared, Update, Worker, process};
use crate::compile::Program;
use crate::tuning::{MOST_THREADS, SMALLEST_SHARED_BATCH};
use crate::{Budget, Exhausted};

type Processed = (usize, Result<Option<Update>, Halt>);

impl Saturation {
    pub(super) fn run(&mut self, program: &Program, budget: &Budget) -> Result<(), Exhausted> {
        loop {
            let batch = self.queue.take(&mut self.contexts);
            if batch.is_empty() {
                return Ok(());
            }
            budget.check()?;
            self.contexts.clock += 1;
            let results = self.process_all(program, budget, &batch);
            for (place, result) in results {
                match result {
                    Ok(Some(update)) => self.store(batch[place], update),
                    Ok(None) => self.contexts[batch[place]].processed = self.contexts.clock,
                    Err(Halt::Clash(clash)) => self.store_clash(batch[place], clash),
                    Err(Halt::Exhausted(limit)) => return Err(limit),
                }
            }
        }
    }

    fn process_all(&mut self, program: &Program, budget: &Budget, batch: &[ContextId]) -> Vec<Processed> {
        let is_shared = batch.len() >= SMALLEST_SHARED_BATCH;
        if is_shared && self.helpers.is_none() {
            let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
            self.helpers = Some((1..threads).map(|_| Worker::new(&self.rules)).collect());
        }
        let (shared, next) =
            (Shared { program, rules: &self.rules, contexts: &self.contexts, budget }, AtomicUsize::new(0));
        let work = |worker: &mut Worker| -> Vec<Processed> {
            let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            places
                .take_while(|&place| place < batch.len())
                .map(|place| (place, process(shared, worker, batch[place])))
                .collect()
        };
        if !is_shared {
            return work(&mut self.worker);
        }
        let mut results = std::thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let spawn = |worker| std::thread::Builder::new().spawn_scoped(scope, || work(worker)).ok();
            let threads: Vec<_> = self.helpers.iter_mut().flatten().filter_map(spawn).collect();
            let mut results = work(&mut self.worker);
            for thread in threads {
                results.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_unstable_by_key(|result| result.0);
        results
    }

    fn store(&mut self, id: ContextId, update: Update) {
        let Update { label, edges, counting, mut is_flawed, has_open_choice, is_postponed } = update;
        let (mut links, mut keys) = (Vec::with_capacity(edges.len()), Vec::new());
        let (filler, is_base) = (self.contexts[id].filler, self.contexts[id].base == id);
        for Edge { needs, witness, key, .. } in edges {
            let found = match witness {
                Witness::Found(child, tie) => Some((child, tie)),
                Witness::Awaited(filler) => Some((self.base(filler), Tie::Exact)),
                Witness::New { filler, key, order } => {
                    self.context(filler, key, order).map(|child| (child, Tie::Exact))
                }
            };
            is_flawed |= found.is_none();
            links.extend(found.map(|(child, tie)| Link { need: needs[0], child, tie }));
            keys.extend((is_base && found.is_some()).then_some(key));
        }
        let signature = Signature::of(self.rules.facts(), label.as_ref().unwrap_or(&self.contexts[id].label));
        let family = &mut self.contexts.families[filler.index()];
        match family.members.binary_search(&id) {
            Ok(place) => family.signatures[place] = signature,
            Err(_) => family.keys = keys,
        }
        let has_new_links = *self.contexts[id].links != *links;
        if has_new_links {
            self.relink(id, links.into());
        }
        let context = &self.contexts[id];
        let concerns_parents = context.processed == 0
            || context.counting != counting
            || label.as_ref().is_some_and(|label| !self.exported(label).eq(self.exported(&context.label)));
        let concerns_members = has_new_links || label.is_some();
        let clock = self.contexts.clock;
        let context = &mut self.contexts[id];
        label.into_iter().for_each(|label| context.label = label);
        (context.counting, context.is_flawed, context.has_open_choice) =
            (counting, is_flawed, has_open_choice);
        context.processed = clock;
        self.queue.postponed.extend(is_postponed.then_some(id));
        self.announce(id, concerns_parents, concerns_members);
    }

    fn store_clash(&mut self, id: ContextId, clash: Clash) {
        self.relink(id, Box::default());
        let clock = self.contexts.clock;
        let context = &mut self.contexts[id];
        (context.clash, context.processed, context.is_stale) = (Some(clash), clock, false);
        self.announce(id, true, true);
    }

    /// The part of a label that a parent looks at: the pairs, and what limits are about.
    fn exported<'w>(&'w self, label: &'w [Word]) -> impl Iterator<Item = Word> + 'w {
        let masked = |word: &Word| Word {
            bits: word.bits & self.rules.counted.get(word.index as usize).unwrap_or(&!0),
            ..*word
        };
        label.iter().map(masked).filter(|word| word.bits != 0)
    }

    fn relink(&mut self, id: ContextId, links: Box<[Link]>) {
        let (old, clock) = (std::mem::take(&mut self.contexts[id].links), self.contexts.clock);
        let is_own = |link: &&Link| link.tie != Tie::Inherited;
        for link in links.iter().filter(is_own) {
            let before = old.binary_search_by_key(&link.need, |link| link.need).ok().map(|at| &old[at]);
            let child = &mut self.contexts[link.child];
            child.references += 1;
            if before.filter(is_own).is_none_or(|before| before.child != link.child) {
                child.parents.push(id);
                // It may have changed earlier in this batch, when it did not know of this parent yet.
                let (is_stale, base) = (child.is_stale, child.base);
                if [link.child, base].iter().any(|&other| self.contexts[other].changed == clock) {
                    self.queue.push(&mut self.contexts, id);
                }
                if is_stale {
                    self.queue.push(&mut self.contexts, link.child);
                }
            }
        }
        old.iter().filter(is_own).for_each(|link| self.contexts[link.child].references -= 1);
        self.contexts[id].links = links;
    }

    /// Queues those that a change concerns. A base's facts are also those of the other members of its family.
    fn announce(&mut self, id: ContextId, to_parents: bool, to_members: bool) {
        let (filler, clock) = (self.contexts[id].filler, self.contexts.clock);
        if to_parents {
            self.contexts[id].changed = clock;
            self.queue_parents(id);
        }
        if self.contexts[id].base != id || !(to_parents || to_members) {
            return;
        }
        if to_members {
            self.contexts.families[filler.index()].changed = clock;
        }
        for place in 0..self.contexts.families[filler.index()].members.len() {
            let member = self.contexts.families[filler.index()].members[place];
            if to_members {
                self.queue.push(&mut self.contexts, member);
            }
            if to_parents {
                self.queue_parents(member);
            }
        }
    }

    fn queue_parents(&mut self, id: ContextId) {
        let mut parents = std::mem::take(&mut self.contexts[id].parents);
        parents.retain(|&parent| {
            let context = &self.contexts[parent];
            let is_linked = context.is_queued
                || context.links.iter().any(|link| link.child == id && link.tie != Tie::Inherited);
            if is_linked {
                self.queue.push(&mut self.contexts, parent);
            }
            is_linked
        });
        self.contexts[id].parents = parents;
    }

    /// `None` if it would be one too many.
    pub(super) fn context(&mut self, filler: Fact, key: Key, order: u8) -> Option<ContextId> {
        let is_allowed = self.contexts.len() < self.most_contexts;
        self.contexts
            .find(filler, &key, order)
            .or_else(|| is_allowed.then(|| self.contexts.add(filler, key, order)))
    }

    /// The base of a filler. With a new one come those of the fillers that it plainly leads to, each ranked
    /// after all that it leads to itself.
    pub(super) fn base(&mut self, filler: Fact) -> ContextId {
        if let Some(base) = self.contexts.base(filler) {
            return base;
        }
        let (mut open, mut fillers) = (vec![(filler, false)], vec![filler]);
        while let Some((atom, is_leaving)) = open.pop() {
            let rank = &mut self.contexts.families[atom.index()].rank;
            if is_leaving {
                self.ranked += 1;
                *rank = self.ranked;
            } else if *rank == 0 {
                *rank = u32::MAX;
                open.push((atom, true));
                let needed = self.rules.needs.get(atom.index()).map(|need| need.filler);
                let atoms = self
                    .rules
                    .consequences
                    .get(atom.index())
                    .iter()
                    .filter(|word| word.index < self.rules.facts().pairs.start);
                open.extend(atoms.flat_map(|word| word.facts()).chain(needed).map(|next| (next, false)));
                fillers.extend(needed);
            }
        }
        for filler in fillers {
            if self.contexts.base(filler).is_none() {
                let base = self.contexts.add(filler, Key::default(), 0);
                self.queue.push(&mut self.contexts, base);
            }
        }
        self.contexts.base(filler).expect("it was just made")
    }
}
