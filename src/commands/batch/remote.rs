//! Checks by a relowl service, for `--server`.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use relowl_owl_syntax::load::network;
use serde_json::Value;
use ureq::http::{Response, Uri};
use ureq::{Agent, Body, RequestBuilder};

use super::closure::Closure;
use super::local::Settings;
use super::row::{Row, located};
use super::upload::Upload;
use crate::commands::stop;

/// How long a service may be away, as in a restart, before the run stops.
const PATIENCE: Duration = Duration::from_secs(60);
/// How often a request may be answered with 500, and a job fail with it, before the file is given up.
const ATTEMPTS: u32 = 3;
/// The seconds for which one request waits for a job. A signal to stop is noticed between requests.
const WAIT: u32 = 2;
/// The time to cancel the jobs in, after a signal. Docker allows ten seconds.
pub const GRACE: Duration = Duration::from_secs(8);

/// The `reason` of a row for which the service, not the file, is to blame.
pub const FAULT: &str = "service";

pub struct Server {
    agent: Agent,
    url: String,
    token: Option<String>,
    route: &'static str,
    query: Vec<(&'static str, String)>,
    stop: stop::Request,
}

struct Answer {
    status: u16,
    json: Value,
}

impl Server {
    pub fn connect(url: &str, settings: &Settings, stop: &stop::Request) -> Result<Self> {
        ensure!(url.contains("://"), "--server needs a URL, such as http://{url}");
        let address: Uri = url.parse().with_context(|| format!("{url} is not a URL"))?;
        let config = network::client(&address)
            .map_err(|why| anyhow!("cannot reach {url}: {why}"))?
            .http_status_as_error(false)
            .timeout_connect(Some(Duration::from_secs(10)))
            .timeout_global(Some(Duration::from_secs(900)));
        let server = Self {
            agent: config.build().new_agent(),
            url: url.trim_end_matches('/').trim_end_matches("/consistency").to_owned(),
            token: std::env::var("RELOWL_TOKEN").ok(),
            route: settings.task.route(),
            query: settings
                .options()
                .map(|(name, value)| (name, value.unwrap_or("true".to_owned())))
                .collect(),
            stop: stop.clone(),
        };
        let health = server.authorised(server.agent.get(format!("{}/healthz", server.url))).call();
        let status = health.with_context(|| format!("cannot reach {url}"))?.status();
        ensure!(status.is_success(), "{url} is not a relowl service: /healthz answers {status}");
        Ok(server)
    }

    /// The file's row, and the report. A fault that every file would meet is an `Err`, which stops the run.
    pub fn check(&self, path: &Path, closure: &Closure) -> Result<(Row, Value)> {
        let start = Instant::now();
        let upload = match Upload::new(path, closure) {
            Ok(upload) => upload,
            Err(error) => return Ok((Row::unreadable(&format!("{}: {error}", path.display())), Value::Null)),
        };
        let mut answer = self.run_job(&upload)?;
        for _ in 1..ATTEMPTS {
            if answer.has_crashed() {
                answer = self.run_job(&upload)?;
            }
        }
        let row = answer.row()?;
        let message = row.message.as_deref().map(|message| upload.in_local_terms(message));
        Ok((Row { message, ..row.timed(start.elapsed()) }, answer.into_report()))
    }

    fn run_job(&self, upload: &Upload) -> Result<Answer> {
        let _delay = self.stop.delay();
        let mut answer = self.submit(upload)?;
        let job = format!("{}/jobs/{}", self.url, answer.json["id"].as_str().unwrap_or_default());
        while matches!(answer.job_status(), Some("queued" | "running")) {
            let next = self.persist(|| self.authorised(self.agent.get(format!("{job}?wait={WAIT}"))).call());
            if !next.as_ref().is_ok_and(|next| next.status < 300) {
                // Nobody will fetch its result. If the service is away, the job ends at its time limit.
                let _ = self.authorised(self.agent.delete(&job)).call();
            }
            answer = next?;
        }
        Ok(answer)
    }

    /// Asks for the job's id at once, to be able to cancel it. The key keeps a repeat from making a second job.
    fn submit(&self, upload: &Upload) -> Result<Answer> {
        let key = random_name();
        self.persist(|| {
            let mut request = self.authorised(self.agent.post(format!("{}/{}", self.url, self.route)));
            request = request.header("Prefer", "respond-async").header("Idempotency-Key", &key);
            // Asking first lets a refusal arrive as an answer, not as a broken upload.
            if upload.body.len() > 1 << 16 {
                request = request.header("Expect", "100-continue");
            }
            let query = self.query.iter().map(|(name, value)| (*name, value.as_str()));
            request
                .query_pairs(query)
                .query("main", &upload.main)
                .content_type(&upload.content_type)
                .send(&upload.body[..])
        })
    }

    /// Repeats a request for as long as the queue is full, for a while if the service is away, and a few times
    /// if it fails.
    fn persist(&self, request: impl Fn() -> Result<Response<Body>, ureq::Error>) -> Result<Answer> {
        let (mut away_since, mut failures) = (None, 0);
        loop {
            ensure!(!self.stop.is_made(), "stopped by a signal");
            let fault = match request() {
                Ok(response) if response.status() == 429 => {
                    let advice = response.headers().get("retry-after").and_then(|value| value.to_str().ok());
                    self.pause(advice.and_then(|seconds| seconds.parse().ok()).unwrap_or(1).clamp(1, 60));
                    away_since = None;
                    continue;
                }
                Ok(response) if response.status() == 500 && failures + 1 < ATTEMPTS => {
                    failures += 1;
                    anyhow!(response.status())
                }
                Ok(response) if matches!(response.status().as_u16(), 408 | 502..=504 | 507) => {
                    anyhow!(response.status())
                }
                Ok(mut response) => match response.body_mut().with_config().limit(128 << 20).read_to_vec() {
                    Ok(body) => {
                        let json = serde_json::from_slice(&body).unwrap_or_default();
                        return Ok(Answer { status: response.status().as_u16(), json });
                    }
                    Err(error) => error.into(),
                },
                Err(error) => error.into(),
            };
            if away_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                return Err(fault.context(format!("lost {}; continue later with --resume", self.url)));
            }
            self.pause(1);
        }
    }

    fn pause(&self, seconds: u32) {
        for _ in (0..seconds).take_while(|_| !self.stop.is_made()) {
            sleep(Duration::from_secs(1));
        }
    }

    fn authorised<B>(&self, request: RequestBuilder<B>) -> RequestBuilder<B> {
        match &self.token {
            Some(token) => request.header("Authorization", format!("Bearer {}", token.trim())),
            None => request,
        }
    }
}

impl Answer {
    fn job_status(&self) -> Option<&str> {
        self.json["status"].as_str().filter(|_| self.status < 300)
    }

    /// Whether the job failed, and not for its input.
    fn has_crashed(&self) -> bool {
        self.job_status() == Some("failed") && self.json["error"]["status"].as_u64() >= Some(500)
    }

    fn row(&self) -> Result<Row> {
        let Self { status, json } = self;
        let complaint = || format!("the service answered {status}: {}", located(json));
        Ok(match (status, self.job_status()) {
            _ if self.has_crashed() => Row::without_answer("error", "crashed", &located(&json["error"])),
            (_, Some("failed")) => Row::unreadable(&located(&json["error"])),
            (_, Some("cancelled")) => bail!("a job was cancelled on the service"),
            (200 | 202, _) => Row::from_report(json.get("result").unwrap_or(json)).with_context(complaint)?,
            (400 | 413 | 500, _) => Row::without_answer("error", FAULT, &complaint()),
            (401 | 403, _) => bail!("the service refused us: {}; set RELOWL_TOKEN", located(json)),
            _ => bail!(complaint()),
        })
    }

    /// A service that does not heed `Prefer` answers with the report itself.
    fn into_report(mut self) -> Value {
        self.json.get_mut("result").map(Value::take).unwrap_or(self.json)
    }
}

pub fn random_name() -> String {
    let [high, low] = [0, 1].map(|half: u8| RandomState::new().hash_one(half));
    format!("{high:016x}{low:016x}")
}
