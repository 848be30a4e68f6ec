//! What a client can do with its jobs once they are in.

use std::time::Duration;

use serde::Deserialize;
use serde::de::IntoDeserializer;
use serde_json::value::RawValue;
use tokio::time::{Instant, sleep_until};
use tokio_util::sync::CancellationToken;

use super::database::{Row, values};
use super::{POLL, Queue, QueueError};
use crate::job::{Job, JobId, Owner, Status, Timestamp};
use crate::task::Task;

const SUMMARY: &str =
    "seq, id, name, status, attempts, created_at, started_at, finished_at, verdict, unsatisfiable_classes";

#[derive(Debug)]
pub enum Removal {
    Cancelled(Box<Job>),
    Deleted,
    NotFound,
}

impl Queue {
    pub async fn job(&self, owner: &Owner, id: JobId) -> Result<Option<Job>, QueueError> {
        let sql = format!("SELECT {SUMMARY}, outcome FROM relowl_jobs WHERE id = $1 AND owner = $2");
        self.database.one(&sql, values![id, owner]).await?.map(read_job).transpose()
    }

    /// The task of a job whose files are kept.
    pub async fn kept_task(&self, owner: &Owner, id: JobId) -> Result<Option<Task>, QueueError> {
        let sql = "SELECT task FROM relowl_jobs WHERE id = $1 AND owner = $2 AND keep = 1";
        let Some(mut row) = self.database.one(sql, values![id, owner]).await? else { return Ok(None) };
        Ok(Some(serde_json::from_str(&row.text()?)?))
    }

    /// The job as it stands when it ends, `patience` runs out or `interrupt` fires.
    ///
    /// The wait outlasts an outage of the database. If the outage does not end, the answer is the job as it was
    /// last seen.
    pub async fn wait(
        &self,
        owner: &Owner,
        id: JobId,
        patience: Duration,
        interrupt: &CancellationToken,
    ) -> Result<Option<Job>, QueueError> {
        let deadline = Instant::now() + patience;
        let mut last_seen = None;
        loop {
            // Made before the look, so that an end right after it is not missed.
            let ended = self.signals.ended(id).notified();
            let last_look = Instant::now() >= deadline || interrupt.is_cancelled();
            match self.job(owner, id).await {
                Ok(Some(job)) if job.status.is_live() && !last_look => last_seen = Some(job),
                Err(QueueError::Unavailable(_)) if !last_look => {}
                Err(QueueError::Unavailable(_)) if last_seen.is_some() => return Ok(last_seen),
                answer => return answer,
            }
            tokio::select! {
                () = ended => {}
                () = interrupt.cancelled() => {}
                () = sleep_until(deadline.min(Instant::now() + POLL)) => {}
            }
        }
    }

    /// Up to `limit` jobs submitted before the one at `before`, newest first, without their outcomes.
    pub async fn list(
        &self,
        owner: &Owner,
        status: Option<Status>,
        before: i64,
        limit: u16,
    ) -> Result<Vec<Job>, QueueError> {
        let sql = format!(
            "SELECT {SUMMARY} FROM relowl_jobs WHERE owner = $1 AND seq < $2 AND ($3 IS NULL OR status = $3)
             ORDER BY seq DESC LIMIT $4"
        );
        let parameters = values![owner, before, status.map(|status| status.to_string()), i64::from(limit)];
        self.database.run(&sql, parameters).await?.into_iter().map(read_job).collect()
    }

    /// Cancels a live job or deletes a finished one.
    pub async fn remove(&self, owner: &Owner, id: JobId) -> Result<Removal, QueueError> {
        let cancel = format!(
            "UPDATE relowl_jobs SET status = 'cancelled', finished_at = {{now}}
             WHERE id = $1 AND owner = $2 AND finished_at IS NULL RETURNING {SUMMARY}"
        );
        let delete = "DELETE FROM relowl_jobs WHERE id = $1 AND owner = $2 RETURNING seq";
        let removal = if let Some(row) = self.database.one(&cancel, values![id, owner]).await? {
            self.signals.ended(id).notify_waiters();
            Removal::Cancelled(Box::new(read_job(row)?))
        } else if self.database.one(delete, values![id, owner]).await?.is_some() {
            Removal::Deleted
        } else {
            return Ok(Removal::NotFound);
        };
        self.database.flush().await?;
        if let Err(error) = self.database.purge().await {
            tracing::warn!(%error, "left the job's traces to the next sweep");
        }
        Ok(removal)
    }
}

/// Reads the [`SUMMARY`] columns, and the outcome if it follows them.
fn read_job(mut row: Row) -> Result<Job, QueueError> {
    let mut job = Job {
        seq: row.integer()?,
        id: row.id()?,
        name: row.name()?,
        status: Status::deserialize(IntoDeserializer::<serde_json::Error>::into_deserializer(row.text()?))?,
        attempts: row.integer()?,
        created_at: Timestamp(row.integer()?),
        started_at: row.maybe_integer().map(Timestamp),
        finished_at: row.maybe_integer().map(Timestamp),
        verdict: row.maybe_text(),
        unsatisfiable_classes: row.maybe_integer(),
        result: None,
        error: None,
    };
    match row.maybe_text() {
        Some(report) if job.status == Status::Done => job.result = Some(RawValue::from_string(report)?),
        Some(problem) => job.error = Some(serde_json::from_str(&problem)?),
        None => {}
    }
    Ok(job)
}
