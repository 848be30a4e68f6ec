//! Blocking: a witness is not expanded if a copy of another's tree can take its place.
//!
//! A saturated branch then stands for its unravelling, which may be infinite. Blocking is a check on
//! the current branch and never a learned fact.
//!
//! A stand-in is looked up by the label that it had *when it was first expanded*, so a witness is
//! blocked as soon as it is made, and need not rediscover what its own successors would push up to it.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::guidance::Guided;
use super::stand_in::Fit;
use crate::compile::Element;
use crate::kernel::{Progress, Search, Step};
use crate::tuning::{STAND_INS_OF_A_SIGNATURE, SWEEP_INTERVAL, WIDE_SEARCH_FILTERS, WIDE_SEARCH_TRIES};
use crate::witnesses::Witnesses;
use crate::witnesses::graph::hash_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blocking {
    /// Not looked at yet.
    New,
    /// It is expanded. Roots always are.
    Open,
    /// The stand-in was last seen to fit at this time.
    By(Element, Option<u32>),
    /// A context of the saturation was seen to fit at this time.
    ByContext(u32),
    /// At this time it was seen to lead to a conflict. Once nothing else is left, the nearest of such witnesses
    /// is opened, and of those the least deep, as the others may only lead round a cycle.
    Doomed { distance: u32, time: u32 },
    /// An ancestor is blocked.
    Hidden,
}

#[derive(Default)]
pub(super) struct Blockers {
    /// By signature: witnesses that were open and had it.
    candidates: HashMap<u64, SmallVec<[Element; STAND_INS_OF_A_SIGNATURE]>>,
    /// Witnesses whose choices and children were made, each with the filter of its label at the time.
    settled: Vec<(u64, Element)>,
    opened_since_sweep: usize,
    open_at_sweep: usize,
}

impl Witnesses<'_> {
    /// Leaves `element` open, blocked or hidden, unless a decision comes first.
    pub(in crate::witnesses) fn try_to_block(&mut self, element: Element) -> Step<Progress> {
        let node = *self.node(element);
        if node.is_root() {
            return Ok(Progress::None);
        }
        if !self.has_open_parent(element) {
            self.node_mut(element).blocking = Blocking::Hidden;
            return Ok(Progress::None);
        }
        let graph = &self.graph;
        let has_choices = !graph.choices.is_empty(element);
        if !has_choices
            && graph.needs.is_empty(element)
            && graph.counts.is_empty(element)
            && !self.has_children(element)
        {
            self.node_mut(element).blocking = Blocking::Open;
            return Ok(Progress::None);
        }
        // An open witness gets one more chance, between making its choices and making its children.
        if node.blocking == Blocking::Open && (has_choices || self.has_children(element)) {
            return Ok(Progress::None);
        }
        let signature = self.signature(element);
        let mut candidates = self.rules.blockers.candidates.get(&signature).cloned().unwrap_or_default();
        match node.blocking {
            Blocking::Open if candidates.contains(&element) => return Ok(Progress::None),
            Blocking::By(stand_in, _) => candidates.insert(0, stand_in),
            _ => {}
        }
        match self.try_context(element)? {
            Guided::Settled => return Ok(Progress::None),
            Guided::Changed => return Ok(Progress::Made),
            Guided::Unsettled => {}
        }
        let current = |candidate| {
            if let Blocking::By(further, _) = self.node(candidate).blocking { further } else { candidate }
        };
        let mut alike = candidates
            .into_iter()
            .map(|candidate| (current(candidate), self.fit(element, current(candidate))));
        let may_block = node.parent.is_some() || !self.probes.need_labels;
        match may_block
            .then(|| alike.find(|(_, fit)| *fit != Fit::No).or_else(|| self.search_widely(element)))
            .flatten()
        {
            Some((stand_in, Fit::Yes)) => {
                self.block(element, stand_in);
                return Ok(Progress::None);
            }
            Some((stand_in, Fit::If(other, set))) => {
                self.node_mut(element).blocking = Blocking::By(stand_in, None);
                let literal = self.member(other, set);
                return self.decide(literal);
            }
            _ => {}
        }
        self.agenda.note_opened();
        self.node_mut(element).blocking = Blocking::Open;
        self.offer_as_stand_in(element, signature);
        let blockers = &mut self.rules.blockers;
        blockers.opened_since_sweep += 1;
        if blockers.opened_since_sweep > blockers.open_at_sweep.max(SWEEP_INTERVAL) {
            self.sweep();
        }
        Ok(Progress::None)
    }

    /// Offers a finished tree under its final label too.
    pub(in crate::witnesses) fn note_settled(&mut self, element: Element) {
        if !self.node(element).is_root() && self.has_children(element) {
            self.offer_as_stand_in(element, self.signature(element));
            let (filter, nodes) = (self.label_filter(element), &self.graph.nodes);
            let settled = &mut self.rules.blockers.settled;
            if settled.len() == WIDE_SEARCH_FILTERS {
                settled.sort_unstable_by_key(|entry| entry.1);
                settled.dedup_by_key(|entry| entry.1);
                settled.retain(|entry| {
                    nodes[entry.1.index()].is_live() && nodes[entry.1.index()].blocking == Blocking::Open
                });
                settled.truncate(WIDE_SEARCH_FILTERS / 2);
            }
            settled.push((filter, element));
        }
    }

    /// In a sprawling tree, looks for a stand-in among all witnesses with a larger label, not only among
    /// those that began alike.
    fn search_widely(&self, element: Element) -> Option<(Element, Fit)> {
        let wanted = self.agenda.is_sprawling().then(|| self.label_filter(element))?;
        let larger = self
            .rules
            .blockers
            .settled
            .iter()
            .filter(|&&(filter, other)| wanted & !filter == 0 && self.is_open(other));
        let mut conditional = None;
        for &(_, other) in larger.take(WIDE_SEARCH_TRIES) {
            match self.fit(element, other) {
                Fit::Yes => return Some((other, Fit::Yes)),
                Fit::No => {}
                fit => conditional = conditional.or(Some((other, fit))),
            }
        }
        conditional
    }

    /// A Bloom filter of the label.
    fn label_filter(&self, element: Element) -> u64 {
        self.graph.labels.iter(element).fold(0, |filter, fact| filter | 1 << (hash_of(fact.set) >> 58))
    }

    /// Reopens the witnesses whose stand-in no longer fits, and hides those below blocked ones.
    pub(in crate::witnesses) fn review_blocking(&mut self) -> Step<Progress> {
        let (mut progress, mut doubtful, mut doomed) = (Progress::None, Vec::new(), Vec::new());
        for place in 0..self.graph.witnesses.len() {
            let element = self.graph.witnesses[place];
            self.kernel.poll()?;
            match self.node(element).blocking {
                _ if !self.is_live(element) => {}
                blocking if !self.has_open_parent(element) => {
                    self.node_mut(element).blocking = Blocking::Hidden;
                    if blocking == Blocking::Open {
                        progress = Progress::Made;
                    }
                }
                Blocking::Open => {}
                Blocking::ByContext(time) if self.is_unchanged_since(element, time) => {}
                Blocking::Doomed { distance, time } if self.is_unchanged_since(element, time) => {
                    doomed.push((distance, self.node(element).depth, element))
                }
                Blocking::By(stand_in, Some(time))
                    if self.is_open(stand_in)
                        && [element, stand_in].iter().all(|&own| self.is_unchanged_since(own, time)) => {}
                Blocking::By(stand_in, _) if matches!(self.fit(element, stand_in), Fit::Yes) => {
                    self.block(element, stand_in)
                }
                _ => doubtful.push(element),
            }
        }
        if let Some(&(.., nearest)) = doomed.iter().min().filter(|_| doubtful.is_empty()) {
            self.node_mut(nearest).blocking = Blocking::Open;
            doubtful.push(nearest);
        }
        doubtful.iter().rev().for_each(|&element| self.schedule(element));
        Ok(if doubtful.is_empty() { progress } else { Progress::Made })
    }

    /// Blocks each open witness that has come to look like an earlier one. There are only so many
    /// signatures, so this is what makes every branch finite.
    fn sweep(&mut self) {
        let mut first_with = HashMap::default();
        for place in 0..self.graph.witnesses.len() {
            let element = self.graph.witnesses[place];
            if !self.is_open(element) {
                continue;
            }
            if !self.has_open_parent(element) {
                self.node_mut(element).blocking = Blocking::Hidden;
                continue;
            }
            let first = *first_with.entry(self.signature(element)).or_insert(element);
            if matches!(self.fit(element, first), Fit::Yes) {
                self.block(element, first);
            }
        }
        (self.rules.blockers.opened_since_sweep, self.rules.blockers.open_at_sweep) = (0, first_with.len());
    }

    fn block(&mut self, element: Element, stand_in: Element) {
        self.node_mut(element).blocking = Blocking::By(stand_in, Some(self.graph.clock));
        self.graph.clock += 1;
    }

    fn offer_as_stand_in(&mut self, element: Element, signature: u64) {
        let nodes = &self.graph.nodes;
        let candidates = self.rules.blockers.candidates.entry(signature).or_default();
        candidates.retain(|other| *other != element && nodes[other.index()].is_live());
        candidates.truncate(STAND_INS_OF_A_SIGNATURE - 1);
        candidates.push(element);
    }

    pub(super) fn is_open(&self, element: Element) -> bool {
        self.is_live(element) && self.node(element).blocking == Blocking::Open
    }

    fn has_open_parent(&self, element: Element) -> bool {
        self.node(element).parent.is_none_or(|parent| self.node(parent).blocking == Blocking::Open)
    }

    fn has_children(&self, element: Element) -> bool {
        self.graph
            .edges
            .iter(element)
            .any(|edge| self.node(edge.to).parent == Some(element) && self.is_live(edge.to))
    }

    /// Whether neither a witness nor its parent has changed.
    fn is_unchanged_since(&self, element: Element, time: u32) -> bool {
        self.node(element).parent.into_iter().chain([element]).all(|own| self.node(own).changed <= time)
    }
}
