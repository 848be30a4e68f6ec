//! Chores that any process may do, at any time and any number of times.

use std::time::Duration;

use super::database::values;
use super::{Queue, QueueError};

/// Bytes that have had no job for this long belong to a submission that was cut off.
const ORPHAN_AGE: Duration = Duration::from_secs(3600);

/// Old jobs are deleted this many at a time, so that other statements get their turn.
const BATCH: usize = 1000;

#[derive(Debug, PartialEq, Eq)]
pub struct Depth {
    pub queued: i64,
    pub running: i64,
    /// How long ago the oldest queued job was submitted.
    pub longest_wait: Duration,
}

impl Queue {
    pub async fn depth(&self) -> Result<Depth, QueueError> {
        let sql = "SELECT (SELECT count(*) FROM relowl_jobs WHERE status = 'queued'),
                          (SELECT count(*) FROM relowl_jobs WHERE status = 'running'),
                          (SELECT {now} - created_at FROM relowl_jobs WHERE status = 'queued' ORDER BY seq LIMIT 1)";
        let mut row = self.database.run(sql, values![]).await?.swap_remove(0);
        let (queued, running) = (row.integer()?, row.integer()?);
        let longest_wait = Duration::from_millis(row.maybe_integer().unwrap_or(0).try_into().unwrap_or(0));
        Ok(Depth { queued, running, longest_wait })
    }

    /// Fails unless both tables can be written to. It changes no row.
    pub async fn probe(&self) -> Result<(), QueueError> {
        if !self.database.exists().await {
            return Err(QueueError::Unavailable("the queue's file has been deleted".to_owned()));
        }
        self.database.run("UPDATE relowl_jobs SET due_at = 0 WHERE seq = -1", values![]).await?;
        self.database.run("DELETE FROM relowl_chunks WHERE job = ''", values![]).await?;
        Ok(())
    }

    /// Requeues the jobs whose leases have run out, and those of a worker that is known to be dead.
    pub async fn reclaim(&self, dead_worker: Option<String>) -> Result<usize, QueueError> {
        let sql = "
            UPDATE relowl_jobs SET status = 'queued', started_at = NULL, lapses = lapses + 1, due_at = 0
            WHERE seq IN (SELECT seq FROM relowl_jobs
                          WHERE status = 'running' AND (due_at < {now} OR worker = $1) {skip_locked})
            RETURNING id";
        let rows = self.database.run(sql, values![dead_worker]).await?;
        let count = rows.len();
        for mut row in rows {
            tracing::warn!(job_id = %row.id()?, "requeued the job of a lost worker");
            self.signals.work.notify_one();
        }
        Ok(count)
    }

    /// Deletes the jobs that ended more than `retention` ago, and bytes that belong to no job.
    pub async fn sweep(&self, retention: Duration) -> Result<(), QueueError> {
        let expired = "
            DELETE FROM relowl_jobs
            WHERE seq IN (SELECT seq FROM relowl_jobs WHERE finished_at <= {now} - $1 LIMIT $2 {skip_locked})
            RETURNING seq";
        while self.database.run(expired, values![retention, BATCH as i64]).await?.len() == BATCH {}
        let orphans = "
            DELETE FROM relowl_chunks
            WHERE created_at < {now} - $1 AND NOT EXISTS (SELECT 1 FROM relowl_jobs WHERE id = job)";
        self.database.run(orphans, values![ORPHAN_AGE]).await?;
        self.database.purge().await
    }
}
