//! Limits on time and memory, which every long loop polls.

mod stack;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

#[doc(hidden)]
pub use stack::{on_deep_stack, stack_bytes};

/// Asking the system for the resident size is a system call, so it is done at most this often.
const MEMORY_POLL_MILLIS: u64 = 5;

/// The time and memory that a piece of work may use. Clones share one clock.
#[derive(Clone, Debug)]
pub struct Budget {
    start: Instant,
    time: Option<Duration>,
    memory: Option<u64>,
    next_memory_poll: Arc<AtomicU64>,
    is_cancelled: Option<Arc<AtomicBool>>,
}

/// The limit that was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exhausted {
    /// The time limit.
    Time,
    /// The memory limit.
    Memory,
    /// The work was called off.
    Cancelled,
}

impl Budget {
    /// A budget whose clock starts now. `memory` bounds the resident bytes of the whole process.
    pub fn new(time: Option<Duration>, memory: Option<u64>) -> Self {
        Self { start: Instant::now(), time, memory, next_memory_poll: Arc::default(), is_cancelled: None }
    }

    /// The same budget, which also runs out once `flag` is set.
    pub fn until(self, flag: Arc<AtomicBool>) -> Self {
        Self { is_cancelled: Some(flag), ..self }
    }

    /// A budget that never runs out.
    pub fn unlimited() -> Self {
        Self::new(None, None)
    }

    /// Fails once a limit is reached. It reads the clock, so call it every few thousand cheap steps.
    pub fn check(&self) -> Result<(), Exhausted> {
        if self.is_cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Exhausted::Cancelled);
        }
        if self.time.is_none() && self.memory.is_none() {
            return Ok(());
        }
        let elapsed = self.start.elapsed();
        if self.time.is_some_and(|time| elapsed >= time) {
            return Err(Exhausted::Time);
        }
        let now = elapsed.as_millis() as u64;
        if let Some(limit) = self.memory
            && now >= self.next_memory_poll.load(Ordering::Relaxed)
        {
            if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem as u64 > limit) {
                return Err(Exhausted::Memory);
            }
            self.next_memory_poll.store(now + MEMORY_POLL_MILLIS, Ordering::Relaxed);
        }
        Ok(())
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::unlimited()
    }
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "the time limit was reached",
            Self::Memory => "the memory limit was reached",
            Self::Cancelled => "the call was cancelled",
        })
    }
}

impl std::error::Error for Exhausted {}
