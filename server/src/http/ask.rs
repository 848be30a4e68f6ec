//! What every route that asks a question does: take the upload, queue the job and wait for its report.

use std::io::Seek;
use std::time::Duration;

use axum::Json;
use axum::body::HttpBody;
use axum::extract::Request;
use axum::http::header::{CONTENT_LOCATION, EXPECT, LOCATION};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use relowl_owl_mapping::Format;
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};

use super::{Api, parameters};
use crate::job::{Job, JobId, Owner};
use crate::problem::Problem;
use crate::queue::{Admission, Bytes, Idempotency, Submission};
use crate::task::{Member, Task};
use crate::upload::{self, Bundle, names};

/// How long a request waits for its report unless the client prefers otherwise.
const USUAL_WAIT: Duration = Duration::from_secs(30);

/// A body up to this size is read sooner than the queue is asked whether it has room.
const SHORT_BODY: u64 = 64 << 10;

/// The parameters that say what to read and for how long, as the client gave them.
pub struct Intake {
    pub timeout: Option<Duration>,
    pub format: Option<String>,
    pub name: Option<String>,
    pub main: Option<String>,
    pub upload: Option<JobId>,
}

impl Intake {
    fn picks_main(&self) -> bool {
        self.main.as_deref() == Some("*")
    }

    fn named_main(&self) -> Option<&str> {
        self.main.as_deref().filter(|main| !main.is_empty() && !self.picks_main())
    }
}

/// The files of a request.
struct Upload {
    files: Vec<Member>,
    roots: Vec<String>,
    pick_main: bool,
    bytes: Bytes,
    digest: Sha256,
}

impl Api {
    /// Answers with the job while it is live, and else with what `present` makes of its report.
    ///
    /// `question` lacks the files, and what `intake` has.
    pub async fn ask(
        &self,
        owner: Owner,
        question: Task,
        intake: Intake,
        request: Request,
        present: impl FnOnce(Box<RawValue>) -> Response,
    ) -> Result<Response, Problem> {
        let wait = parameters::preferred_wait(request.headers()).unwrap_or(USUAL_WAIT);
        let id = self.submit(&owner, question, intake, request).await?;
        tracing::Span::current().record("job_id", tracing::field::display(id));
        let location = format!("/jobs/{id}");
        Ok(match self.node.queue.wait(&owner, id, wait, &self.node.closing).await? {
            Some(job) if job.status.is_live() || wait.is_zero() => {
                (StatusCode::ACCEPTED, [(LOCATION, location)], Json(job)).into_response()
            }
            Some(Job { result: Some(report), .. }) => {
                ([(CONTENT_LOCATION, location)], present(report)).into_response()
            }
            Some(Job { error: Some(problem), .. }) => problem.into_response(),
            _ => Problem::new(StatusCode::CONFLICT, "the job was cancelled").into_response(),
        })
    }

    async fn submit(
        &self,
        owner: &Owner,
        question: Task,
        intake: Intake,
        request: Request,
    ) -> Result<JobId, Problem> {
        let (queue, longest, capacity) =
            (&self.node.queue, self.limits.timeout, self.limits.max_queued.get());
        if self.node.draining.is_cancelled() {
            return Err(Problem::stopping());
        }
        if intake.timeout == Some(Duration::ZERO) {
            return Err(Problem::bad_request("bad query parameter: timeout: expected more than 0 seconds"));
        }
        let format = intake.format.as_deref().map(str::parse::<Format>).transpose()?;
        let key = parameters::idempotency_key(request.headers())?;
        let is_short = request.body().size_hint().upper().is_some_and(|size| size <= SHORT_BODY);
        if (!is_short || awaits_continue(request.headers()))
            && !queue.may_admit(owner, key.as_deref(), capacity).await?
        {
            return Err(Problem::full(capacity));
        }
        let Upload { files, roots, pick_main, bytes, digest } = match intake.upload {
            Some(job) => self.kept_upload(owner, job, &intake, request).await?,
            None => self.new_upload(&intake, request).await?,
        };
        let task = Task {
            catalog: names::catalog(&files),
            files,
            roots,
            pick_main,
            timeout: intake.timeout.map_or(longest, |asked| asked.min(longest)),
            format: format.map(|format| format.to_string()),
            ..question
        };
        let idempotency = key.map(|key| {
            // With the timeout as asked for, since servers on one queue may have different limits.
            let asked = Task { timeout: intake.timeout.unwrap_or_default(), ..task.clone() };
            let request = digest.chain_update(serde_json::json!(asked).to_string()).finalize();
            Idempotency { key, fingerprint: parameters::digest(request) }
        });
        match queue.submit(Submission { owner: owner.clone(), task, bytes, idempotency }, capacity).await? {
            Admission::Accepted(id) => Ok(id),
            Admission::KeyConflict => {
                let detail = "this Idempotency-Key was used for a different request";
                Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, detail))
            }
            Admission::Full => Err(Problem::full(capacity)),
            Admission::FilesGone => Err(no_kept_upload()),
        }
    }

    async fn new_upload(&self, intake: &Intake, request: Request) -> Result<Upload, Problem> {
        let name = intake.name.as_deref().unwrap_or(upload::UNNAMED);
        let Bundle { files, mut bytes, digest, dead_links, .. } =
            upload::receive(request, name, &self.node.scratch.path, self.limits.max_upload).await?;
        bytes.rewind()?;
        if !intake.picks_main() {
            names::refuse_dead_links(&dead_links, intake.named_main())?;
        }
        let roots = names::roots(&files, intake.named_main())?;
        Ok(Upload {
            files,
            roots,
            pick_main: intake.picks_main(),
            bytes: Bytes::Sent(Box::new(bytes)),
            digest,
        })
    }

    /// The files of an earlier job. Without `main`, the same ones are checked as then.
    async fn kept_upload(
        &self,
        owner: &Owner,
        job: JobId,
        intake: &Intake,
        request: Request,
    ) -> Result<Upload, Problem> {
        if intake.name.is_some() || axum::body::to_bytes(request.into_body(), 0).await.is_err() {
            return Err(Problem::bad_request("a request with `upload` takes neither a body nor a `name`"));
        }
        let earlier = self.node.queue.kept_task(owner, job).await?.ok_or_else(no_kept_upload)?;
        let (roots, pick_main) = match intake.main {
            Some(_) => (names::roots(&earlier.files, intake.named_main())?, intake.picks_main()),
            None => (earlier.roots, earlier.pick_main),
        };
        Ok(Upload {
            files: earlier.files,
            roots,
            pick_main,
            bytes: Bytes::Kept(job),
            digest: Sha256::new_with_prefix(job),
        })
    }
}

fn awaits_continue(headers: &HeaderMap) -> bool {
    headers.get(EXPECT).is_some_and(|value| value.as_bytes().eq_ignore_ascii_case(b"100-continue"))
}

fn no_kept_upload() -> Problem {
    let detail =
        "`upload` must name a job that was submitted with `keep`, and has not been deleted or expired";
    Problem::new(StatusCode::NOT_FOUND, detail)
}
