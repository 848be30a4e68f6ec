//! Downloads imports, and keeps them in a cache. Nothing else in the crate opens a connection.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use oxiri::Iri;
use percent_encoding::{AsciiSet, CONTROLS, percent_encode, utf8_percent_encode};
use relowl_budget::{Budget, Exhausted};
use ureq::Body;
use ureq::http::{Response, Uri};

use super::{LoadError, input, network};
use crate::Error;

const ACCEPT: &str = "application/rdf+xml, text/turtle, application/owl+xml, text/owl-functional, \
    application/n-triples;q=0.9, text/owl-manchester;q=0.8, application/ld+json;q=0.7, \
    application/xml;q=0.5, */*;q=0.1";

/// The characters of an IRI that a URL cannot hold, besides those beyond ASCII.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`').add(b'^');

const MAX_REDIRECTS: u32 = 10;
const BUDGET_POLL: Duration = Duration::from_millis(20);

#[derive(Clone)]
pub(super) struct Fetcher {
    pub cache: Option<PathBuf>,
    /// How long a cached document is used without asking the server.
    pub max_age: Duration,
    pub max_size: u64,
    /// The time for a server to answer, and the time for the whole download.
    pub patience: (Duration, Duration),
}

pub(super) struct Download {
    /// The URL after redirects.
    pub base: String,
    pub bytes: Vec<u8>,
    pub provenance: Provenance,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Provenance {
    Network,
    Cache,
    /// From the cache though too old, because the download failed for this reason.
    Stale(String),
}

impl Fetcher {
    /// Without a `cache`, it uses the user's usual folder for one.
    pub fn new(cache: Option<PathBuf>) -> Self {
        let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let usual = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        Self {
            cache: cache.or_else(|| Some(usual()?.join("relowl/imports"))),
            max_age: Duration::from_hours(24),
            max_size: 1 << 30,
            patience: (Duration::from_secs(30), Duration::from_mins(10)),
        }
    }

    /// The document at an HTTP IRI, or why there is none.
    pub fn get(&self, iri: &str, budget: &Budget) -> Result<Result<Download, String>, Exhausted> {
        let cached = self.recall(iri, budget);
        if let Some((download, false)) = cached {
            return Ok(Ok(download));
        }
        // A socket cannot poll the budget, so another thread waits on it.
        let (sender, receiver) = mpsc::channel();
        let (fetcher, url, shared) = (self.clone(), url(iri), budget.clone());
        thread::spawn(move || sender.send(fetcher.download(&url, &shared)));
        let result = loop {
            let received = receiver.recv_timeout(BUDGET_POLL);
            budget.check()?;
            match received {
                Ok(result) => break result,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break Err(Error::new("the download broke off").into()),
            }
        };
        Ok(match (result, cached) {
            (Err(LoadError::Exhausted(reason)), _) => return Err(reason),
            (Err(LoadError::Input(why)), Some((old, _))) => {
                Ok(Download { provenance: Provenance::Stale(why.message), ..old })
            }
            (Err(LoadError::Input(why)), None) => Err(why.message),
            (Ok(download), _) => Ok(download),
        })
    }

    fn download(&self, url: &str, budget: &Budget) -> Result<Download, LoadError> {
        let deadline = Instant::now() + self.patience.1;
        let mut base = url.to_owned();
        for _ in 0..=MAX_REDIRECTS {
            let response = self.request(&base, deadline).map_err(Error::new)?;
            let status = response.status();
            match response.headers().get("location") {
                _ if status.is_success() => return self.receive(response, base, budget),
                Some(location) if status.is_redirection() => base = redirected(&base, location.as_bytes())?,
                _ => {
                    return Err(
                        Error::new(format!("the server answered with status {}", status.as_u16())).into()
                    );
                }
            }
        }
        Err(Error::new("too many redirects").into())
    }

    fn request(&self, url: &str, deadline: Instant) -> Result<Response<Body>, String> {
        let url: Uri = url.parse().map_err(|_| format!("{url} is not a URL"))?;
        let config = network::client(&url)?
            .accept(ACCEPT)
            .accept_encoding("gzip")
            .http_status_as_error(false)
            .timeout_connect(Some(self.patience.0))
            .timeout_recv_response(Some(self.patience.0))
            .timeout_global(Some(deadline.saturating_duration_since(Instant::now())));
        config.build().new_agent().get(url).call().map_err(|error| error.to_string())
    }

    fn receive(
        &self,
        response: Response<Body>,
        base: String,
        budget: &Budget,
    ) -> Result<Download, LoadError> {
        let length = response.body().content_length().unwrap_or(0);
        let bytes = input::read_up_to(response.into_body().into_reader(), length, self.max_size, budget)?;
        let bytes =
            bytes.ok_or_else(|| Error::new(format!("it is over the limit of {} bytes", self.max_size)))?;
        Ok(Download { base, bytes, provenance: Provenance::Network })
    }

    /// An entry in the cache is the URL and the base on a line each, then the document.
    pub fn remember(&self, iri: &str, download: &Download) -> io::Result<()> {
        let (Some(folder), Provenance::Network) = (&self.cache, &download.provenance) else { return Ok(()) };
        fs::create_dir_all(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        writeln!(file, "{}\n{}", url(iri), download.base)?;
        file.write_all(&download.bytes)?;
        file.persist(folder.join(entry_name(iri)))?;
        Ok(())
    }

    /// The cached document, and whether it is too old.
    fn recall(&self, iri: &str, budget: &Budget) -> Option<(Download, bool)> {
        let path = self.cache.as_ref()?.join(entry_name(iri));
        let age = path.metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default();
        let mut bytes = input::read_file(&path, budget).ok()?;
        let end = memchr::memchr_iter(b'\n', &bytes).nth(1)?;
        let header = String::from_utf8(bytes.drain(..=end).collect()).ok()?;
        let base = header.strip_prefix(&url(iri))?.strip_prefix('\n')?.trim_end().to_owned();
        Some((Download { base, bytes, provenance: Provenance::Cache }, age >= self.max_age))
    }
}

/// Where a `Location` header leads.
fn redirected(from: &str, location: &[u8]) -> Result<String, Error> {
    let location = percent_encode(location, ESCAPED).to_string();
    let target = Iri::parse_unchecked(from).resolve_unchecked(&location).into_inner();
    if !is_fetchable(&target.to_ascii_lowercase()) {
        return Err(Error::new(format!("the server redirects to {target}, which is not HTTP")));
    }
    Ok(url(&target))
}

/// Two IRIs may get one name, so an entry is checked when it is read.
fn entry_name(iri: &str) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(url(iri).as_bytes());
    format!("{:08x}", checksum.sum())
}

pub(super) fn is_fetchable(iri: &str) -> bool {
    iri.starts_with("http://") || iri.starts_with("https://")
}

fn url(iri: &str) -> String {
    utf8_percent_encode(iri.split('#').next().unwrap_or(iri), ESCAPED).to_string()
}
