//! One attempt at one job, from the claim to the record of how it ended.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::time::{sleep, timeout};
use tracing::{debug, info, warn};

use super::checker::Exit;
use super::unpack::unpack;
use super::{Slot, Worker};
use crate::job::Outcome;
use crate::problem::Problem;
use crate::queue::{Lane, Lease, POLL, QueueError, Release};

/// How long a job may keep the express slot.
const EXPRESS_TIME: Duration = Duration::from_secs(2);

/// How long it may keep it while a small job waits for its own first turn.
const FIRST_TURN: Duration = Duration::from_millis(250);

/// A backlog of larger jobs cuts no turn short, since few of them would end within a first turn either.
const SMALL_UPLOAD: i64 = 1 << 20;

/// A job fails when its checker has died this often.
const MAX_CRASHES: i64 = 3;

/// A job fails when this many workers have vanished while running it. Mostly that is not the job's doing.
const MAX_LAPSES: i64 = 10;

const POSTPONED: Ending = Ending::Release(Release::Postponed(Duration::from_secs(5)));

enum Ending {
    Finish(Outcome),
    Release(Release),
    /// The job was cancelled, or handed to another worker.
    Lost,
}

impl Worker {
    pub(super) async fn attempt(self: Arc<Self>, lease: Lease, mut slot: Slot) {
        debug!(lane = ?slot.lane, "job started");
        if lease.attempt == 1 {
            self.node.metrics.wait_seconds.observe(lease.waited.as_secs_f64());
        }
        let started = Instant::now();
        let folder = self.folders.take(&self.node.scratch.path);
        // Whichever comes first drops the check, which kills its process.
        let ending = tokio::select! {
            ending = self.check(&lease, &folder) => ending,
            () = self.lose(&lease) => Ending::Lost,
            reason = self.outstay(&mut slot) => Ending::Release(reason),
            () = self.node.closing.cancelled() => Ending::Release(Release::Drained),
        };
        // First, because on a full disk the record needs the space.
        let may_reuse = matches!(ending, Ending::Finish(_)) && !self.node.checker.is_wrapper;
        self.folders.clear(folder, may_reuse).await;
        drop(slot);
        self.node.queue.signals.work.notify_one();
        self.record(&lease, ending, started.elapsed()).await;
    }

    async fn check(&self, lease: &Lease, folder: &std::path::Path) -> Ending {
        if lease.lapses >= MAX_LAPSES {
            let detail = format!("{MAX_LAPSES} workers were lost while running this job");
            return Ending::Finish(Outcome::Failed(Problem::internal(detail)));
        }
        let exit = match unpack(&self.node.queue, lease, folder).await {
            Ok(()) => self.node.checker.run(&lease.task, folder).await.map_err(|error| error.to_string()),
            Err(QueueError::Broken(cause)) => Ok(Exit::Crashed(cause)),
            Err(error) => Err(error.to_string()),
        };
        match exit {
            Ok(Exit::Answered(outcome)) => Ending::Finish(outcome),
            Ok(Exit::Crashed(cause)) => self.crashed(lease, &cause),
            Err(error) => {
                warn!(error, "cannot start the job just now");
                POSTPONED
            }
        }
    }

    fn crashed(&self, lease: &Lease, cause: &str) -> Ending {
        // A service manager may send its SIGTERM to the children too.
        if self.node.draining.is_cancelled() {
            return Ending::Release(Release::Drained);
        }
        warn!(cause, "the checker died");
        self.node.metrics.crashes.inc();
        if lease.crashes + 1 < MAX_CRASHES {
            return Ending::Release(Release::Crashed);
        }
        let detail = format!("the checker died {MAX_CRASHES} times on this job; the last time: {cause}");
        Ending::Finish(Outcome::Failed(Problem::internal(detail)))
    }

    /// Renews the lease for as long as that works. While the database is away, the job runs on.
    async fn lose(&self, lease: &Lease) {
        let queue = &self.node.queue;
        loop {
            let _ = timeout(POLL.min(self.term / 3), queue.signals.ended(lease.id).notified()).await;
            if let Ok(false) = queue.renew(lease, self.term).await {
                return;
            }
        }
    }

    /// Returns when the job must leave the express slot and no main slot is free.
    async fn outstay(&self, slot: &mut Slot) -> Release {
        let started = Instant::now();
        while slot.lane == Lane::Express {
            sleep(FIRST_TURN).await;
            if let Some(main) = self.free_slot(Lane::Main) {
                *slot = main;
                self.node.queue.signals.work.notify_one();
            } else if started.elapsed() >= EXPRESS_TIME {
                return Release::Slow;
            } else if let Ok(true) = self.node.queue.has_untried(SMALL_UPLOAD).await {
                return Release::Displaced;
            }
        }
        std::future::pending().await
    }

    /// Writes down the ending, and keeps trying while the database is away or full.
    async fn record(&self, lease: &Lease, mut ending: Ending, ran: Duration) {
        let (queue, metrics) = (&self.node.queue, &self.node.metrics);
        let mut may_replace = matches!(ending, Ending::Finish(_));
        let held = loop {
            let written = match &ending {
                Ending::Finish(outcome) => queue.finish(lease, outcome).await,
                Ending::Release(reason) => queue.release(lease, *reason).await,
                Ending::Lost => Ok(false),
            };
            match written {
                Ok(held) => break held,
                Err(QueueError::Broken(error)) if std::mem::take(&mut may_replace) => {
                    warn!(error, "the database refuses the job's result");
                    let detail = "the database refused to store the result; the worker's log has the cause";
                    ending = Ending::Finish(Outcome::Failed(Problem::internal(detail)));
                    continue;
                }
                Err(QueueError::Broken(error)) => return warn!(error, "left the job to lapse"),
                Err(error) => warn!(%error, "cannot record the job's end yet"),
            }
            sleep(POLL).await;
        };
        match &ending {
            Ending::Finish(outcome) if held => {
                let outcome = match outcome {
                    Outcome::Done { verdict, .. } => verdict,
                    Outcome::Failed(problem) if problem.status == 400 => "unreadable",
                    Outcome::Failed(_) => "failed",
                };
                metrics.finished.get_or_create(&[("outcome", outcome.to_owned())]).inc();
                metrics.run_seconds.observe(ran.as_secs_f64());
                info!(outcome, ms = ran.as_millis() as u64, "job finished");
            }
            Ending::Release(reason) if held => info!(?reason, "job returned to the queue"),
            _ => info!("job was cancelled or handed on"),
        }
    }
}
