//! The HTTP service of relowl: a durable job queue, workers that run each job in a child process, and a
//! web page.
//!
//! A request passes through the modules in this order:
//!
//! ```text
//! http (access, routes) → upload (stream, unpack) → queue (SQLite or PostgreSQL) → worker → checker process
//! ```
//!
//! The entry points are [`serve`] and [`work`]. Both block until the process is told to stop.

mod cgroup;
mod error;
mod http;
mod job;
mod metrics;
mod options;
mod os;
mod problem;
mod queue;
mod run;
mod scratch;
mod task;
mod upload;
mod worker;

pub use error::Error;
pub use options::{ServeOptions, WorkerOptions};
pub use run::{serve, work};
