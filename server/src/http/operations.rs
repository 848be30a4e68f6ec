//! Probes and metrics. They need no token, and tell nothing of any one job.

use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use tokio::time::timeout;

use crate::os::blocking;
use crate::problem::Problem;
use crate::run::Node;

/// How long the queue has to answer a probe.
const PATIENCE: Duration = Duration::from_secs(2);

/// Whether the process is alive
#[utoipa::path(get, path = "/healthz", tag = "operations", responses(
    (status = 200, description = "It is", body = String, content_type = "text/plain"),
))]
pub async fn health() -> &'static str {
    "ok\n"
}

/// Whether the process takes jobs
#[utoipa::path(get, path = "/readyz", tag = "operations", responses(
    (status = 200, description = "It does", body = String, content_type = "text/plain"),
    (status = 503, description = "It is shutting down, or its queue, work folder or checker fails"),
))]
pub async fn readiness(State(node): State<Arc<Node>>) -> Result<&'static str, Problem> {
    if node.draining.is_cancelled() {
        return Err(Problem::stopping());
    }
    let queue = timeout(PATIENCE, node.queue.probe()).await;
    queue
        .map_err(not_ready("the job queue does not answer"))?
        .map_err(not_ready("the job queue cannot be written to"))?;
    let own = node.clone();
    blocking(move || own.scratch.probe()).await.map_err(not_ready("the work folder cannot be written to"))?;
    if let Some(trial) = &node.trial {
        trial
            .pass(&node.checker, &node.scratch.path)
            .await
            .map_err(not_ready("the checker does not work"))?;
    }
    Ok("ready\n")
}

/// The cause goes to the log alone, since it may name the server's files and hosts.
fn not_ready<E: Display>(fault: &str) -> impl Fn(E) -> Problem {
    move |error| {
        tracing::warn!(fault, %error, "not ready");
        Problem::new(StatusCode::SERVICE_UNAVAILABLE, fault)
    }
}

/// Prometheus metrics
#[utoipa::path(get, path = "/metrics", tag = "operations", responses(
    (status = 200, description = "The text format", body = String, content_type = "text/plain"),
))]
pub async fn metrics(State(node): State<Arc<Node>>) -> impl IntoResponse {
    // The other figures matter most when the queue is unreachable.
    if let Ok(Ok(depth)) = timeout(PATIENCE, node.queue.depth()).await {
        node.metrics.queued.set(depth.queued);
        node.metrics.running.set(depth.running);
        node.metrics.longest_wait.set(depth.longest_wait.as_secs_f64());
    }
    node.metrics.memory.set(crate::os::resident_bytes(std::process::id()).unwrap_or(0).cast_signed());
    ([(CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], node.metrics.render())
}
