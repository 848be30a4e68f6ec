//! Errors as RFC 9457 problem documents.

use std::io;

use axum::Json;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use relowl_owl_mapping::Excerpt;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::queue::QueueError;

pub const MEDIA_TYPE: &str = "application/problem+json";

/// Why a request or a job failed (RFC 9457).
#[derive(Debug, Serialize, Deserialize, ToSchema, thiserror::Error)]
#[error("{detail}")]
pub struct Problem {
    /// Always `about:blank`: the status tells the kinds apart.
    #[serde(rename = "type")]
    kind: String,
    title: String,
    pub status: u16,
    /// The cause, for a person to read.
    pub detail: String,
    #[serde(flatten)]
    #[schema(inline)]
    place: Box<Place>,
}

/// Where input is unreadable, and what to do about it.
#[derive(Debug, Default, Serialize, Deserialize, ToSchema)]
struct Place {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    excerpt: Option<Box<Excerpt>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        Self {
            kind: "about:blank".to_owned(),
            title: status.canonical_reason().unwrap_or_default().to_owned(),
            status: status.as_u16(),
            detail: detail.into(),
            place: Box::default(),
        }
    }

    pub fn bad_request(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, detail)
    }

    pub fn internal(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, detail)
    }

    pub fn too_large(limit: u64) -> Self {
        let detail = format!("the upload is past the limit of {limit} bytes, as sent or unpacked");
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, detail)
    }

    pub fn too_many_files(limit: usize) -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, format!("the upload is past the limit of {limit} files"))
    }

    pub fn full(capacity: u32) -> Self {
        Self::new(StatusCode::TOO_MANY_REQUESTS, format!("the queue is full, at {capacity} jobs"))
    }

    pub fn stopping() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "the server is shutting down")
    }
}

impl From<relowl_owl_mapping::Error> for Problem {
    fn from(error: relowl_owl_mapping::Error) -> Self {
        let relowl_owl_mapping::Error { message, file, line, column, excerpt, help, .. } = error;
        Self { place: Box::new(Place { file, line, column, excerpt, help }), ..Self::bad_request(message) }
    }
}

/// The cause goes to the log alone, since it may name the server's files and hosts.
impl From<QueueError> for Problem {
    fn from(error: QueueError) -> Self {
        tracing::error!(%error, "storage failed");
        match error {
            QueueError::DiskFull => Self::new(StatusCode::INSUFFICIENT_STORAGE, "the server's disk is full"),
            QueueError::Unavailable(_) => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, "the job queue is unavailable; try again shortly")
            }
            QueueError::Broken(_) => Self::internal("storage failed; the server's log has the cause"),
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        QueueError::from(error).into()
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let mut response = (status, [(CONTENT_TYPE, MEDIA_TYPE)], Json(self)).into_response();
        let (name, value) = match status {
            StatusCode::UNAUTHORIZED => (WWW_AUTHENTICATE, "Bearer"),
            StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => (RETRY_AFTER, "2"),
            _ => return response,
        };
        response.headers_mut().insert(name, HeaderValue::from_static(value));
        response
    }
}
