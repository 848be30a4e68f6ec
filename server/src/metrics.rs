//! What `/metrics` shows.

use std::sync::atomic::AtomicU64;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

type Labels<const N: usize> = [(&'static str, String); N];

pub struct Metrics {
    registry: Registry,
    pub requests: Family<Labels<2>, Counter>,
    pub request_seconds: Family<Labels<1>, Histogram>,
    pub finished: Family<Labels<1>, Counter>,
    pub crashes: Counter,
    pub wait_seconds: Histogram,
    pub run_seconds: Histogram,
    pub queued: Gauge,
    pub running: Gauge,
    pub longest_wait: Gauge<f64, AtomicU64>,
    pub memory: Gauge,
}

/// Buckets from a millisecond to 17 minutes.
fn seconds() -> Histogram {
    Histogram::new(exponential_buckets(0.001, 4.0, 11))
}

fn add<M: Metric + Clone>(registry: &mut Registry, name: &str, help: &str, metric: M) -> M {
    registry.register(name, help, metric.clone());
    metric
}

impl Default for Metrics {
    fn default() -> Self {
        let mut registry = Registry::with_prefix("relowl");
        let all = &mut registry;
        let by_route = Family::new_with_constructor(seconds as fn() -> Histogram);
        Self {
            requests: add(all, "http_requests", "Requests answered", Family::default()),
            request_seconds: add(all, "http_request_seconds", "Time to answer a request", by_route),
            finished: add(all, "jobs_finished", "Jobs that this process finished", Family::default()),
            crashes: add(all, "checker_crashes", "Checks that died without a report", Counter::default()),
            wait_seconds: add(all, "job_wait_seconds", "Time from submission to the first start", seconds()),
            run_seconds: add(all, "job_run_seconds", "Time that a finished job ran", seconds()),
            queued: add(all, "jobs_queued", "Jobs waiting in the whole queue", Gauge::default()),
            running: add(all, "jobs_running", "Jobs running on all workers", Gauge::default()),
            longest_wait: add(
                all,
                "oldest_queued_job_seconds",
                "Age of the oldest waiting job",
                Gauge::default(),
            ),
            memory: add(all, "resident_memory_bytes", "Memory of this process alone", Gauge::default()),
            registry,
        }
    }
}

impl Metrics {
    /// The Prometheus text format.
    pub fn render(&self) -> String {
        let mut text = String::new();
        prometheus_client::encoding::prometheus_text::encode(&mut text, &self.registry)
            .expect("writing to a string cannot fail");
        text
    }
}
