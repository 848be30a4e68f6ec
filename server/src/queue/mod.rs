//! The durable job queue.
//!
//! ```text
//!  submit            claim             finish
//! ───────→ queued ──────────→ running ────────→ done | failed
//!            │  ↑ release, lapse │
//!            │  └────────────────┤
//!            └───────────────────┴── cancel ──→ cancelled
//! ```
//!
//! Each arrow is one SQL statement that names the state it starts from. So no crash leaves a job between two
//! states, and of two racing arrows only one is taken.

mod database;
mod lease;
mod lookup;
mod signals;
mod submit;
#[cfg(test)]
mod tests;
mod upkeep;

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use database::Database;
pub use database::SQLITE_FILE;
pub use lease::{Lane, Lease, Release};
pub use lookup::Removal;
use signals::Signals;
pub use submit::{Admission, Bytes, Idempotency, Submission};

/// How often the database is asked for news that no signal brought.
pub const POLL: Duration = Duration::from_secs(1);

pub struct Queue {
    database: Database,
    pub signals: Arc<Signals>,
}

impl Queue {
    /// Opens the queue in a folder, and creates or migrates its schema.
    pub fn sqlite(folder: &Path) -> Result<Self, QueueError> {
        Ok(Self { database: Database::sqlite(folder)?, signals: Arc::default() })
    }

    /// Connects to a shared queue, and creates or migrates its schema.
    pub async fn postgres(url: &str) -> Result<Self, QueueError> {
        let signals = Arc::<Signals>::default();
        Ok(Self { database: Database::postgres(url, signals.clone()).await?, signals })
    }
}

#[derive(Debug, thiserror::Error)]
pub enum QueueError {
    #[error("the disk is full")]
    DiskFull,
    /// Trying again later may work.
    #[error("{0}")]
    Unavailable(String),
    #[error("{0}")]
    Broken(String),
}

impl From<io::Error> for QueueError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::Broken(error.to_string()),
        }
    }
}

impl From<serde_json::Error> for QueueError {
    fn from(error: serde_json::Error) -> Self {
        Self::Broken(format!("a stored job is unreadable: {error}"))
    }
}
