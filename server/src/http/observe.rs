//! A log line and a count for each request.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::middleware::Next;
use axum::response::Response;
use tracing::{Instrument, debug, error_span, field, info};

use crate::run::Node;

/// Routes that machines poll, which are logged at the debug level only.
const POLLED: [&str; 3] = ["/healthz", "/readyz", "/metrics"];

/// A client may choose its request's id, but not fill the log with it.
const MAX_ID: usize = 128;

pub async fn observe(State(node): State<Arc<Node>>, request: Request, next: Next) -> Response {
    // The route rather than the path, so that clients cannot make up new series of metrics.
    let route = request.extensions().get().map_or("other", MatchedPath::as_str).to_owned();
    let id = request.headers().get("x-request-id").and_then(|id| id.to_str().ok()).unwrap_or_default();
    let request_id = &id[..id.len().min(MAX_ID)];
    let span = error_span!("request", request_id, method = %request.method(), route, token = field::Empty, job_id = field::Empty);
    let started = Instant::now();
    let response = next.run(request).instrument(span.clone()).await;
    let (status, took) = (response.status().as_u16(), started.elapsed());
    let _entered = span.enter();
    if POLLED.contains(&route.as_str()) {
        debug!(status, ms = took.as_millis() as u64, "answered");
    } else {
        info!(status, ms = took.as_millis() as u64, "answered");
    }
    node.metrics.requests.get_or_create(&[("route", route.clone()), ("status", status.to_string())]).inc();
    node.metrics.request_seconds.get_or_create(&[("route", route)]).observe(took.as_secs_f64());
    response
}
