//! Starting, keeping house and stopping.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use tokio::net::TcpListener;
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;
use tracing::{Level, info, warn};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::error::{Context, Error};
use crate::metrics::Metrics;
use crate::options::{LogFormat, ServeOptions, SharedOptions, WorkerOptions};
use crate::os::StopSignals;
use crate::queue::{POLL, Queue, SQLITE_FILE};
use crate::scratch::{Scratch, starting_alone};
use crate::worker::{Checker, Trial, Worker};
use crate::{http, os};

/// How long each step after the drain may take: giving jobs back, and sending the last answers.
const LAST_WORDS: Duration = Duration::from_secs(5);

/// How long a worker waits for a server that was started beside it to make the SQLite queue.
const HEAD_START: Duration = Duration::from_secs(2);

/// What the routes and the worker of one process share.
pub struct Node {
    pub queue: Queue,
    pub scratch: Scratch,
    pub checker: Checker,
    /// Absent in a process that runs no jobs.
    pub trial: Option<Trial>,
    pub metrics: Metrics,
    /// Fires on SIGTERM: no job is accepted or started from then on.
    pub draining: CancellationToken,
    /// Fires when the drain is over: whatever still runs or waits must stop.
    pub closing: CancellationToken,
}

/// Serves HTTP and runs jobs until SIGTERM or Ctrl-C, then drains.
///
/// Jobs run in processes of the current executable, which must therefore be `relowl`, unless the options
/// name a checker.
pub fn serve(options: ServeOptions) -> Result<(), Error> {
    let address = resolve(&options.listen)?;
    if options.probe {
        return probe(address);
    }
    let access = Arc::new(http::Access::new(&options.access, address)?);
    block_on(&options.shared, async {
        let reloaded = access.clone();
        os::on_hangup(move || reloaded.reload()).context("cannot catch signals")?;
        let listener = bind(address).await?;
        let node = open(&options.shared).await?;
        tokio::spawn(sweep(node.clone(), options.limits.retention));
        let router = http::service(node.clone(), access, options.limits.clone());
        run(node, &options.shared, Some((listener, router, options.limits.client_timeout))).await
    })
}

/// Runs jobs from a queue that [`serve`] fills, until SIGTERM or Ctrl-C, then drains.
pub fn work(options: WorkerOptions) -> Result<(), Error> {
    if options.shared.workers == Some(0) {
        return Err(Error("a worker needs --workers of at least 1".to_owned()));
    }
    block_on(&options.shared, async {
        os::on_hangup(|| info!("a worker has nothing to reload")).context("cannot catch signals")?;
        if options.shared.database_url.is_none() {
            find_queue(&options.shared.data_dir).await?;
        }
        let listener = match &options.listen {
            Some(address) => Some(bind(resolve(address)?).await?),
            None => None,
        };
        let node = open(&options.shared).await?;
        let probes = listener.map(|listener| (listener, http::probes(node.clone()), LAST_WORDS));
        run(node, &options.shared, probes).await
    })
}

/// A queue that a worker made for itself would never get a job.
async fn find_queue(folder: &Path) -> Result<(), Error> {
    warn!(folder = %folder.display(), "without --database-url, jobs come only from a server with this --data-dir");
    let appears = async {
        while !folder.join(SQLITE_FILE).exists() {
            sleep(POLL / 10).await;
        }
    };
    timeout(HEAD_START, appears).await.map_err(|_| {
        let advice = "give --database-url, or the --data-dir of a server on this machine";
        Error(format!("there is no queue in {}: {advice}", folder.display()))
    })
}

fn block_on(options: &SharedOptions, main: impl Future<Output = Result<(), Error>>) -> Result<(), Error> {
    let log = tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_target(false);
    // A log that can no longer be written, as on a full disk, must not stop the service.
    let log = log.log_internal_errors(false);
    let log = match options.log_format {
        LogFormat::Text => log.boxed(),
        LogFormat::Json => log.json().flatten_event(true).with_span_list(false).boxed(),
    };
    let filter = Targets::new().with_default(Level::WARN).with_target("relowl_server", options.log_level);
    // A program that embeds the service may have set up its own subscriber.
    let _ = tracing_subscriber::registry().with(log.with_filter(filter)).try_init();
    os::raise_descriptor_limit();
    let runtime = tokio::runtime::Runtime::new().context("cannot start the runtime")?;
    let result = runtime.block_on(main);
    runtime.shutdown_timeout(LAST_WORDS);
    result
}

fn resolve(address: &str) -> Result<SocketAddr, Error> {
    let attempt = format!("cannot listen on `{address}`, which should look like 127.0.0.1:8080");
    let found = address.to_socket_addrs().context(&attempt)?;
    found.min_by_key(SocketAddr::is_ipv6).ok_or(Error(attempt))
}

async fn bind(address: SocketAddr) -> Result<TcpListener, Error> {
    TcpListener::bind(address).await.context(format_args!("cannot listen on {address}"))
}

async fn open(options: &SharedOptions) -> Result<Arc<Node>, Error> {
    let folder = &options.data_dir;
    let unusable = format!("cannot use the data folder {}", folder.display());
    let checker = Checker::new(options)?;
    let _alone = starting_alone(folder).context(&unusable)?;
    let queue = match &options.database_url {
        Some(url) => Queue::postgres(url).await.context("cannot use the database of --database-url")?,
        None => {
            Queue::sqlite(folder).context(format_args!("cannot open the queue in {}", folder.display()))?
        }
    };
    let (scratch, dead_workers) = Scratch::create(folder).context(&unusable)?;
    for worker in dead_workers {
        queue.reclaim(Some(worker)).await.context("cannot recover interrupted jobs")?;
    }
    let trial = (options.slots() > 0).then(Trial::default);
    let (draining, closing) = Default::default();
    Ok(Arc::new(Node { queue, scratch, checker, trial, metrics: Metrics::default(), draining, closing }))
}

async fn run(
    node: Arc<Node>,
    options: &SharedOptions,
    routes: Option<(TcpListener, Router, Duration)>,
) -> Result<(), Error> {
    let mut signals = StopSignals::catch().context("cannot catch signals")?;
    let worker = Worker::new(node.clone(), options);
    let mut working = tokio::spawn(worker.run());
    let serving = routes.map(|(listener, router, patience)| {
        tokio::spawn(http::listen(listener, router, patience, node.closing.clone()))
    });
    tokio::spawn(reclaim(node.clone()));
    tokio::spawn(restore_scratch(node.clone()));

    signals.next().await;
    info!("draining; a second signal returns running jobs to the queue at once");
    node.draining.cancel();
    let drained = tokio::select! {
        _ = &mut working => true,
        () = sleep(options.drain) => false,
        () = signals.next() => false,
    };
    node.closing.cancel();
    if !drained {
        let _ = timeout(LAST_WORDS, working).await;
    }
    if let Some(serving) = serving {
        let _ = timeout(LAST_WORDS, serving).await;
    }
    info!("stopped");
    Ok(())
}

async fn reclaim(node: Arc<Node>) {
    loop {
        sleep(POLL).await;
        if let Err(error) = node.queue.reclaim(None).await {
            warn!(%error, "the queue is unavailable");
            // No worker could renew its lease either. Let them do so first when the database is back.
            while node.queue.probe().await.is_err() {
                sleep(POLL).await;
            }
            sleep(2 * POLL).await;
        }
    }
}

async fn restore_scratch(node: Arc<Node>) {
    loop {
        sleep(10 * POLL).await;
        let node = node.clone();
        match os::blocking(move || node.scratch.restore()).await {
            Ok(false) => {}
            Ok(true) => warn!("the work folder was gone, and has been made again"),
            Err(error) => warn!(%error, "cannot make the work folder"),
        }
    }
}

async fn sweep(node: Arc<Node>, retention: Duration) {
    loop {
        if let Err(error) = node.queue.sweep(retention).await {
            warn!(%error, "cannot delete old jobs");
        }
        sleep(retention.clamp(POLL, 60 * POLL)).await;
    }
}

/// Asks `/readyz`, since a small image has no HTTP client for its health check.
fn probe(mut address: SocketAddr) -> Result<(), Error> {
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() {
            Ipv4Addr::LOCALHOST.into()
        } else {
            Ipv6Addr::LOCALHOST.into()
        });
    }
    let mut status_line = [0; b"HTTP/1.0 200".len()];
    let asked = TcpStream::connect_timeout(&address, LAST_WORDS).and_then(|mut stream| {
        stream.set_read_timeout(Some(LAST_WORDS))?;
        stream.write_all(b"GET /readyz HTTP/1.0\r\nHost: localhost\r\n\r\n")?;
        stream.read_exact(&mut status_line)
    });
    asked.context(format_args!("no answer from {address}"))?;
    if status_line.ends_with(b"200") { Ok(()) } else { Err(Error(format!("{address} is not ready"))) }
}
