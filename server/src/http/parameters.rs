//! Reading query parameters and headers.

use std::time::Duration;

use axum::extract::{FromRequestParts, Query};
use axum::http::HeaderMap;
use axum::http::request::Parts;
use relowl_owl_mapping::Gate;
use serde::de::{DeserializeOwned, Error, IntoDeserializer};
use serde::{Deserialize, Deserializer};
use sha2::{Digest, Sha256};

use crate::problem::Problem;

/// The longest that a request is held open for a job.
pub const LONGEST_WAIT: Duration = Duration::from_secs(300);

const MAX_KEY: usize = 255;

/// A query string. One that does not fit is refused with a problem document.
pub struct Parameters<T>(pub T);

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for Parameters<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        Query::try_from_uri(&parts.uri).map(|Query(query)| Self(query)).map_err(|rejection| {
            let text = rejection.body_text();
            let cause = text.split_once(": ").map_or(text.as_str(), |(_, cause)| cause);
            Problem::bad_request(format!("bad query parameter: {cause}"))
        })
    }
}

/// Reads a switch. Its bare name, as in `?explain`, turns it on.
pub fn flag<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    match String::deserialize(deserializer)?.to_ascii_lowercase().as_str() {
        "" | "true" | "1" | "yes" | "on" => Ok(true),
        "false" | "0" | "no" | "off" => Ok(false),
        _ => Err(D::Error::custom("expected true or false")),
    }
}

/// Reads a number of repairs, or a switch for the usual number.
pub fn repairs<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u16>, D::Error> {
    let text = String::deserialize(deserializer)?;
    let usual = |_| flag(text.as_str().into_deserializer()).map(|is_on| if is_on { 3 } else { 0 });
    text.parse()
        .or_else(usual)
        .map(Some)
        .map_err(|_: D::Error| D::Error::custom("expected a number, true or false"))
}

/// Reads the names of gates, with commas between them.
pub fn gates<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Gate>, D::Error> {
    let gates = String::deserialize(deserializer)?.split(',').map(str::parse).collect::<Result<_, _>>();
    gates.map_err(|error: relowl_owl_mapping::Error| {
        D::Error::custom(format!("{}; {}", error.message, error.help.unwrap_or_default()))
    })
}

pub fn seconds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Duration>, D::Error> {
    match String::deserialize(deserializer)?.parse::<f64>() {
        Ok(value) if value.is_finite() && value >= 0.0 => {
            Ok(Some(Duration::try_from_secs_f64(value).unwrap_or(Duration::MAX)))
        }
        _ => Err(D::Error::custom("expected a number of seconds")),
    }
}

/// How long the client prefers to wait (RFC 7240), if it says.
pub fn preferred_wait(headers: &HeaderMap) -> Option<Duration> {
    let values = headers.get_all("prefer").iter().filter_map(|value| value.to_str().ok());
    let waits = values.flat_map(|value| value.split(',')).filter_map(|preference| {
        match preference.split(';').next()?.replace([' ', '\t', '"'], "").to_ascii_lowercase().as_str() {
            "respond-async" => Some(0),
            other => other.strip_prefix("wait=")?.parse().ok(),
        }
    });
    waits.max().map(|wait| Duration::from_secs(wait).min(LONGEST_WAIT))
}

pub fn idempotency_key(headers: &HeaderMap) -> Result<Option<String>, Problem> {
    let Some(value) = headers.get("idempotency-key") else { return Ok(None) };
    match value.to_str() {
        Ok(key) if (1..=MAX_KEY).contains(&key.len()) => Ok(Some(key.to_owned())),
        _ => Err(Problem::bad_request(format!("Idempotency-Key must be 1 to {MAX_KEY} ASCII characters"))),
    }
}

/// SHA-256, in hexadecimal.
pub fn digest(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn preferences_set_the_wait() {
        let cases = [
            ("respond-async", Some(0)),
            ("handling=lenient, Respond-Async; x=y", Some(0)),
            ("respond-async, wait=10", Some(10)),
            ("wait = 99999", Some(300)),
            ("wait=soon", None),
        ];
        for (value, seconds) in cases {
            let headers = HeaderMap::from_iter([("prefer".parse().unwrap(), value.parse().unwrap())]);
            assert_eq!(preferred_wait(&headers), seconds.map(Duration::from_secs), "{value}");
        }
    }
}
