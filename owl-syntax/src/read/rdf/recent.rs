//! A small cache from names as written to what they stand for.
//!
//! A document repeats a few hundred predicates and classes. A hit saves expanding the name, hashing the
//! long IRI and probing a table that is too large for the processor's cache.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::model::Name;

const SLOTS: usize = 512;

pub(super) struct Recent<'a> {
    /// The written form, the `epoch` in which it was stored, and its meaning.
    slots: Box<[(&'a str, u32, Name)]>,
    epoch: u32,
}

impl<'a> Recent<'a> {
    pub fn new() -> Self {
        Self { slots: vec![("", 0, Name::THING); SLOTS].into(), epoch: 1 }
    }

    /// Call this when a prefix or the base changes.
    pub fn forget(&mut self) {
        self.epoch += 1;
    }

    #[inline]
    pub fn get_or<E>(&mut self, written: &'a str, find: impl FnOnce() -> Result<Name, E>) -> Result<Name, E> {
        let slot = &mut self.slots[FixedState::default().hash_one(written) as usize % SLOTS];
        if slot.1 != self.epoch || slot.0 != written {
            *slot = (written, self.epoch, find()?);
        }
        Ok(slot.2)
    }
}
