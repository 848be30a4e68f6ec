//! `/jobs`.

use std::num::NonZeroU16;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{FromRequestParts, Path, State};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::Api;
use super::parameters::{self, LONGEST_WAIT, Parameters};
use crate::job::{Job, JobId, Owner, Status};
use crate::problem::Problem;
use crate::queue::Removal;

const USUAL_PAGE: u16 = 50;
const LARGEST_PAGE: u16 = 1000;

/// The job that the path names.
#[derive(IntoParams)]
#[into_params(names("id"), parameter_in = Path)]
pub struct Named(#[param(value_type = String, format = "uuid")] pub JobId);

impl<S: Send + Sync> FromRequestParts<S> for Named {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Path(text) = Path::<String>::from_request_parts(parts, state).await.map_err(|_| not_found())?;
        let id: JobId = text.parse().map_err(|_| not_found())?;
        tracing::Span::current().record("job_id", tracing::field::display(id));
        Ok(Self(id))
    }
}

/// Also the answer about another token's job.
pub fn not_found() -> Problem {
    Problem::new(StatusCode::NOT_FOUND, "there is no such job; it may have been deleted or have expired")
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct ShowQuery {
    /// Seconds to wait for the job to end. More than 300 counts as 300.
    #[serde(default, deserialize_with = "parameters::seconds")]
    #[param(value_type = Option<f64>, minimum = 0)]
    wait: Option<Duration>,
}

/// Get a job, or wait for it
#[utoipa::path(get, path = "/jobs/{id}", tag = "checks", params(Named, ShowQuery), responses(
    (status = 200, description = "The job", body = Job),
    (status = 400, description = "A parameter is wrong"),
    (status = 404, description = "The caller has no such job"),
))]
pub async fn show(
    State(api): State<Arc<Api>>,
    Extension(owner): Extension<Owner>,
    Named(id): Named,
    Parameters(query): Parameters<ShowQuery>,
) -> Result<Json<Job>, Problem> {
    let wait = query.wait.unwrap_or_default().min(LONGEST_WAIT);
    api.node.queue.wait(&owner, id, wait, &api.node.closing).await?.map(Json).ok_or_else(not_found)
}

/// Cancel a live job, or delete a finished one
#[utoipa::path(delete, path = "/jobs/{id}", tag = "checks", params(Named), responses(
    (status = 200, description = "The job is cancelled", body = Job),
    (status = 204, description = "The job is deleted"),
    (status = 404, description = "The caller has no such job"),
    (status = 507, description = "The server's disk is full"),
))]
pub async fn remove(
    State(api): State<Arc<Api>>,
    Extension(owner): Extension<Owner>,
    Named(id): Named,
) -> Result<Response, Problem> {
    match api.node.queue.remove(&owner, id).await? {
        Removal::Cancelled(job) => Ok(Json(job).into_response()),
        Removal::Deleted => Ok(StatusCode::NO_CONTENT.into_response()),
        Removal::NotFound => Err(not_found()),
    }
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct ListQuery {
    /// Jobs on a page: 50 unless given. More than 1000 counts as 1000.
    #[param(value_type = Option<u16>, minimum = 1, maximum = 65535)]
    limit: Option<NonZeroU16>,
    /// The `next` of the page before.
    cursor: Option<i64>,
    /// Only jobs of this status.
    #[param(inline)]
    status: Option<Status>,
}

/// Jobs, newest first.
#[derive(Serialize, ToSchema)]
pub struct JobPage {
    jobs: Vec<Job>,
    /// The `cursor` of the next page, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    next: Option<i64>,
}

/// List the caller's jobs
#[utoipa::path(get, path = "/jobs", tag = "checks", params(ListQuery), responses(
    (status = 200, description = "One page", body = JobPage),
    (status = 400, description = "A parameter is wrong"),
))]
pub async fn list(
    State(api): State<Arc<Api>>,
    Extension(owner): Extension<Owner>,
    Parameters(query): Parameters<ListQuery>,
) -> Result<Json<JobPage>, Problem> {
    let limit = query.limit.map_or(USUAL_PAGE, |asked| asked.get().min(LARGEST_PAGE));
    let before = query.cursor.unwrap_or(i64::MAX);
    let mut jobs = api.node.queue.list(&owner, query.status, before, limit + 1).await?;
    let more = jobs.len() > limit.into();
    jobs.truncate(limit.into());
    let next = jobs.last().filter(|_| more).map(|job| job.seq);
    Ok(Json(JobPage { jobs, next }))
}
