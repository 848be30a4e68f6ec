//! What clients see of a job.

use std::fmt;

use relowl_owl_mapping::Report;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::problem::Problem;

/// The random name of a job.
pub type JobId = Uuid;

/// Whose jobs a request may see: a token's name, or the empty string where there are no tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Owner(pub String);

/// Where a job stands. The last three are final.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

impl Status {
    pub fn is_live(self) -> bool {
        matches!(self, Self::Queued | Self::Running)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// One check and its progress.
#[derive(Debug, Serialize, ToSchema)]
pub struct Job {
    /// Its place in the order of submission.
    #[serde(skip)]
    pub seq: i64,
    #[schema(value_type = String, format = "uuid")]
    pub id: JobId,
    /// The name of the first document checked. With `main=*`, that of the folder, or the number of files.
    pub name: String,
    pub status: Status,
    /// How often a worker has started it.
    pub attempts: i64,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>, format = DateTime, nullable = false)]
    pub started_at: Option<Timestamp>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>, format = DateTime, nullable = false)]
    pub finished_at: Option<Timestamp>,
    /// The verdict of a job that is done.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub verdict: Option<String>,
    /// How many unsatisfiable classes the report lists, if they were looked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub unsatisfiable_classes: Option<i64>,
    /// The report of a job that is done. Lists leave it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Report>, nullable = false)]
    pub result: Option<Box<RawValue>>,
    /// Why the job failed. Lists leave it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub error: Option<Problem>,
}

/// Milliseconds since 1970, written as RFC 3339.
#[derive(Clone, Copy, Debug)]
pub struct Timestamp(pub i64);

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let time = OffsetDateTime::UNIX_EPOCH + time::Duration::milliseconds(self.0);
        serializer.serialize_str(&time.format(&Rfc3339).map_err(serde::ser::Error::custom)?)
    }
}

/// How a job ends, unless it is cancelled.
#[derive(Debug)]
pub enum Outcome {
    /// The report is kept as the JSON text that the checker wrote.
    Done {
        verdict: String,
        unsatisfiable_classes: Option<i64>,
        report: String,
    },
    Failed(Problem),
}
