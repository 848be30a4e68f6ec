//! Running jobs.
//!
//! A worker has `--workers` main slots and one express slot, which is used only while the others are busy. A job
//! may keep the express slot for a short while, and for less if another is waiting to be tried. Then it moves to a
//! main slot if one has come free, and otherwise goes back to the queue. So a small check never waits for a long job
//! to end.

mod attempt;
mod checker;
mod folders;
mod process;
mod trial;
mod unpack;

use std::sync::Arc;
use std::time::Duration;

pub use checker::Checker;
use folders::Folders;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio_util::task::TaskTracker;
use tracing::{Instrument, debug, error_span, info};
pub use trial::Trial;

use crate::options::SharedOptions;
use crate::queue::{Lane, POLL};
use crate::run::Node;

pub struct Worker {
    node: Arc<Node>,
    folders: Folders,
    main: Arc<Semaphore>,
    express: Arc<Semaphore>,
    /// How long each claim and each renewal keeps a job.
    term: Duration,
}

/// The right to run one job.
struct Slot {
    lane: Lane,
    _permit: OwnedSemaphorePermit,
}

impl Worker {
    pub fn new(node: Arc<Node>, options: &SharedOptions) -> Arc<Self> {
        let slots = options.slots();
        info!(workers = slots, memory = node.checker.memory, worker_id = %node.scratch.worker_id, "started");
        let (main, express) = (Arc::new(Semaphore::new(slots)), Arc::new(Semaphore::new(slots.min(1))));
        Arc::new(Self { node, folders: Folders::default(), main, express, term: options.lease })
    }

    /// Fills free slots until the drain starts, and then waits for the running jobs.
    pub async fn run(self: Arc<Self>) {
        let running = TaskTracker::new();
        while !self.node.draining.is_cancelled() {
            if !self.start_next(&running).await {
                tokio::select! {
                    () = self.node.queue.signals.work.notified() => {}
                    () = self.node.draining.cancelled() => {}
                    () = tokio::time::sleep(POLL) => {}
                }
            }
        }
        running.close();
        running.wait().await;
    }

    /// False if there is no free slot, or no job for it.
    async fn start_next(self: &Arc<Self>, running: &TaskTracker) -> bool {
        let Some(slot) = self.free_slot(Lane::Main).or_else(|| self.free_slot(Lane::Express)) else {
            return false;
        };
        let claimed = self.node.queue.claim(slot.lane, &self.node.scratch.worker_id, self.term).await;
        let Ok(Some(lease)) = claimed.inspect_err(|error| debug!(%error, "cannot claim a job")) else {
            return false;
        };
        // At the highest level, so that warnings carry the id whatever the log's level.
        let span = error_span!("job", job_id = %lease.id, attempt = lease.attempt);
        running.spawn(self.clone().attempt(lease, slot).instrument(span));
        true
    }

    fn free_slot(&self, lane: Lane) -> Option<Slot> {
        let slots = if lane == Lane::Main { &self.main } else { &self.express };
        Some(Slot { lane, _permit: slots.clone().try_acquire_owned().ok()? })
    }
}
