//! The graph of contexts: what is stored of each, and how one is found by its key.

use std::hash::BuildHasher;
use std::ops::{Index, IndexMut};

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::counting::Counting;
use super::facts::{Fact, Facts, Word};
use super::key::Key;
use super::label::Clash;
use crate::room::make_room;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ContextId(pub(super) u32);

/// How a context comes by the witness for a need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tie {
    /// Every such witness has the child's key, so the child's facts hold of it, and are pulled.
    Exact,
    /// The child has more than the witness must. It serves for as long as it asks nothing new of the parent.
    Borrowed,
    /// It is the base's witness, and the base answers for it.
    Inherited,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link {
    pub need: Fact,
    pub child: ContextId,
    pub tie: Tie,
}

/// What a context that can no longer change is good for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Seal {
    None,
    /// It unravels to a model.
    Whole,
    /// It reaches a clash, a flaw or an open choice.
    Spoiled,
}

/// Any element of `filler` that also has the facts of `key`.
pub(super) struct Context {
    pub filler: Fact,
    /// The context of the filler that has no key and makes no choice. A base is its own.
    pub base: ContextId,
    pub key: Key,
    /// 0 if it makes no choice, so that its facts are certain. Otherwise the order in which it chooses.
    pub order: u8,
    /// Its facts beyond those of its base; for a base, all.
    pub label: Box<[Word]>,
    /// In the order of their needs.
    pub links: Box<[Link]>,
    pub counting: Option<Box<Counting>>,
    pub clash: Option<Clash>,
    /// Whether it has something that only the search can satisfy.
    pub is_flawed: bool,
    pub has_open_choice: bool,
    /// Whether it may make keys, which a base does only once the other bases have settled.
    pub is_ripe: bool,
    /// Whether it was asked about, rather than only needed by another.
    pub is_asked: bool,
    /// Whether it is yet to see some change, and whether it waits for its turn to.
    pub is_stale: bool,
    pub is_queued: bool,
    pub seal: Seal,
    /// By [`Contexts::clock`]: when it was last processed, or 0, and when it last changed for its parents.
    pub processed: u32,
    pub changed: u32,
    /// The links to it that are not inherited. One without any is left alone until it is linked again.
    pub references: u32,
    /// The contexts that have such a link, and some that had one.
    pub parents: Vec<ContextId>,
}

impl Context {
    /// The place of the link for a need.
    pub fn link(&self, need: Fact) -> Option<usize> {
        self.links.binary_search_by_key(&need, |link| link.need).ok()
    }
}

/// A Bloom filter of some facts, in which all states of a walk count as one.
#[derive(Clone, Copy, Default)]
pub(super) struct Signature([u64; 4]);

impl Signature {
    pub fn of(facts: &Facts, words: &[Word]) -> Self {
        let mut lanes = [0; 4];
        for word in words {
            let block =
                if word.index < facts.pairs.start { word.index } else { facts.pair_word(word.index).block };
            let hash = block.wrapping_mul(0x9E37_79B1);
            lanes[hash as usize >> 30] |= word.bits.rotate_left(hash >> 24);
        }
        Self(lanes)
    }

    #[inline]
    pub fn may_include(self, other: Self) -> bool {
        self.0.iter().zip(other.0).fold(0, |missing, (own, other)| missing | other & !own) == 0
    }
}

/// The contexts of one filler.
#[derive(Clone, Default)]
pub(super) struct Family {
    pub base: Option<ContextId>,
    /// The others, oldest first.
    pub members: Vec<ContextId>,
    /// By member. It is empty until the member has been processed.
    pub signatures: Vec<Signature>,
    /// By link of the base: the key that its own facts give the witness, if the edge has one need and role.
    pub keys: Vec<Option<Box<[Word]>>>,
    /// Fillers with a lower rank do not depend on it, unless through a cycle. It is 0 until it is known.
    pub rank: u32,
    /// When the base last changed for its members.
    pub changed: u32,
}

#[derive(Default)]
pub(super) struct Contexts {
    all: Vec<Context>,
    /// By atom.
    pub families: Vec<Family>,
    by_key: HashTable<(u64, ContextId)>,
    /// The number of batches so far.
    pub clock: u32,
}

fn hash(filler: Fact, key: &Key, order: u8) -> u64 {
    FixedState::default().hash_one((filler, key, order))
}

impl Contexts {
    pub fn new(atoms: usize) -> Self {
        Self { families: vec![Family::default(); atoms], ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn base(&self, filler: Fact) -> Option<ContextId> {
        self.families[filler.index()].base
    }

    pub fn find(&self, filler: Fact, key: &Key, order: u8) -> Option<ContextId> {
        if key.is_empty() && order == 0 {
            return self.base(filler);
        }
        let hash = hash(filler, key, order);
        let is_it = |&(own, id): &(u64, ContextId)| {
            own == hash && (self[id].filler, &self[id].key, self[id].order) == (filler, key, order)
        };
        self.by_key.find(hash, is_it).map(|entry| entry.1)
    }

    /// The first context of a filler is its base.
    pub fn add(&mut self, filler: Fact, key: Key, order: u8) -> ContextId {
        let (id, family) = (ContextId(self.all.len() as u32), &mut self.families[filler.index()]);
        let base = *family.base.get_or_insert(id);
        if base != id {
            family.members.push(id);
            family.signatures.push(Signature::default());
            let hash = hash(filler, &key, order);
            self.by_key.insert_unique(hash, (hash, id), |entry| entry.0);
        }
        make_room(&mut self.all, 1);
        self.all.push(Context {
            filler,
            base,
            label: key.words(),
            key,
            order,
            links: Box::default(),
            counting: None,
            clash: None,
            is_flawed: false,
            has_open_choice: false,
            is_ripe: base != id,
            is_asked: base == id,
            is_stale: true,
            is_queued: false,
            seal: Seal::None,
            processed: 0,
            changed: 0,
            references: 0,
            parents: Vec::new(),
        });
        id
    }

    /// All facts of a context, as those of its base and the rest.
    #[inline]
    pub fn label(&self, id: ContextId) -> [&[Word]; 2] {
        let context = &self[id];
        [&self[context.base].label, if context.base == id { &[] } else { &context.label }]
    }

    pub fn has(&self, id: ContextId, fact: Fact) -> bool {
        self.label(id).iter().any(|words| fact.is_in(words))
    }
}

impl Index<ContextId> for Contexts {
    type Output = Context;

    #[inline]
    fn index(&self, id: ContextId) -> &Context {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<ContextId> for Contexts {
    #[inline]
    fn index_mut(&mut self, id: ContextId) -> &mut Context {
        &mut self.all[id.0 as usize]
    }
}
