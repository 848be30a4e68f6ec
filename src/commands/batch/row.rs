//! One file's result, and how it is drawn from a check's JSON.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The fields are the columns, in order. Scripts depend on them, so add new ones at the end.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Row {
    pub file: String,
    /// `consistent`, `inconsistent`, `unknown` or `error`.
    pub verdict: String,
    pub reason: Option<String>,
    pub bytes: Option<u64>,
    pub axioms: Option<u64>,
    pub expressivity: Option<String>,
    pub read_ms: Option<f64>,
    pub map_ms: Option<f64>,
    pub solve_ms: Option<f64>,
    pub wall_ms: Option<f64>,
    pub peak_memory_bytes: Option<u64>,
    pub format: Option<String>,
    pub warnings: Option<usize>,
    pub unsatisfiable_classes: Option<usize>,
    pub message: Option<String>,
    pub fingerprint: Option<String>,
    pub undecided_classes: Option<usize>,
    pub subsumptions: Option<usize>,
    pub types: Option<usize>,
    pub inferences: Option<String>,
}

impl Row {
    /// The row of a report, or `None` if the JSON is not one.
    pub fn from_report(report: &Value) -> Option<Self> {
        let text = |pointer| report.pointer(pointer)?.as_str().map(one_line);
        let time = |phase| report["timings_ms"][phase].as_f64().map(to_microsecond);
        let verdict = text("/verdict")?;
        Some(Self {
            reason: text("/reason"),
            axioms: report["ontology"]["axioms"].as_u64(),
            expressivity: text("/ontology/expressivity"),
            read_ms: time("read"),
            map_ms: time("map"),
            solve_ms: time("solve"),
            format: text("/ontology/format"),
            warnings: Some(report["warnings"].as_array().map_or(0, Vec::len)),
            unsatisfiable_classes: report["unsatisfiable_classes"].as_array().map(Vec::len),
            undecided_classes: report["undecided_classes"].as_array().map(Vec::len),
            message: text("/message")
                .or_else(|| text("/warnings/0/message").filter(|_| verdict == "unknown")),
            verdict,
            ..Self::default()
        })
    }

    pub fn without_answer(verdict: &str, reason: &str, message: &str) -> Self {
        let (reason, message) = (Some(reason.to_owned()), Some(one_line(message)));
        Self { verdict: verdict.to_owned(), reason, message, ..Self::default() }
    }

    pub fn unreadable(message: &str) -> Self {
        Self::without_answer("error", "unreadable", message)
    }

    pub fn timed(self, wall: Duration) -> Self {
        Self { wall_ms: Some(to_microsecond(wall.as_secs_f64() * 1000.0)), ..self }
    }

    pub fn is_unreadable(&self) -> bool {
        self.reason.as_deref() == Some("unreadable")
    }

    /// Whether higher limits might have told more.
    pub fn is_cut_short(&self) -> bool {
        matches!(self.reason.as_deref(), Some("timeout" | "memory"))
    }

    /// The verdict, with `coherent` or `incoherent` for `consistent` where the classes tell which.
    pub fn finding(&self) -> &str {
        match (self.verdict.as_str(), self.unsatisfiable_classes, self.undecided_classes) {
            ("consistent", Some(1..), _) => "incoherent",
            ("consistent", Some(0), None | Some(0)) if self.reason.is_none() => "coherent",
            (verdict, ..) => verdict,
        }
    }

    /// The finding with its cause, as in `unknown (timeout)`.
    pub fn outcome(&self) -> String {
        let cause = match (self.finding(), self.unsatisfiable_classes, self.undecided_classes) {
            ("incoherent", Some(count), _) => Some(format!("{count} unsatisfiable")),
            ("consistent", _, Some(count @ 1..)) => Some(format!("{count} undecided")),
            _ => self.reason.clone(),
        };
        cause.map_or(self.finding().to_owned(), |cause| format!("{} ({cause})", self.finding()))
    }

    pub fn infers_otherwise_than(&self, other: &Self) -> bool {
        self.inferences.is_some() && other.inferences.is_some() && self.inferences != other.inferences
    }

    pub fn says_the_same_as(&self, other: &Self) -> bool {
        (&self.verdict, &self.reason, self.axioms) == (&other.verdict, &other.reason, other.axioms)
            && self.inferences == other.inferences
            && (self.verdict != "consistent" || self.unsatisfiable_classes == other.unsatisfiable_classes)
    }
}

/// A line such as `12 files: 10 consistent (3 of them incoherent), 2 error`.
pub fn tally(rows: &[Row]) -> String {
    let mut counts = BTreeMap::<&str, usize>::new();
    for row in rows {
        *counts.entry(&row.verdict).or_default() += 1;
    }
    let incoherent = rows.iter().filter(|row| row.finding() == "incoherent").count();
    let undecided = rows
        .iter()
        .filter(|row| {
            row.finding() == "consistent" && (row.reason.is_some() || row.undecided_classes > Some(0))
        })
        .count();
    let caveats = match (incoherent, undecided) {
        (0, 0) => String::new(),
        (_, 0) => format!(" ({incoherent} of them incoherent)"),
        _ => format!(" ({incoherent} of them incoherent, {undecided} with undecided classes)"),
    };
    let phrase = |(&verdict, count)| {
        format!("{count} {verdict}{}", if verdict == "consistent" { &caveats } else { "" })
    };
    let counts: Vec<_> = counts.iter().map(phrase).collect();
    format!("{} {}: {}", rows.len(), if rows.len() == 1 { "file" } else { "files" }, counts.join(", "))
}

pub fn is_answer(verdict: &str) -> bool {
    matches!(verdict, "consistent" | "inconsistent")
}

/// An error, a warning or a problem document as `file:line:column: cause`.
pub fn located(diagnostic: &Value) -> String {
    let file = diagnostic["file"].as_str().map(str::to_owned);
    let numbers =
        ["line", "column"].into_iter().filter_map(|key| diagnostic[key].as_u64().map(|n| n.to_string()));
    let place = file.into_iter().chain(numbers).collect::<Vec<_>>().join(":");
    let cause =
        diagnostic["message"].as_str().or(diagnostic["detail"].as_str()).unwrap_or("no cause was given");
    one_line(&if place.is_empty() { cause.to_owned() } else { format!("{place}: {cause}") })
}

fn one_line(text: &str) -> String {
    text.trim().replace(char::is_control, " ")
}

fn to_microsecond(milliseconds: f64) -> f64 {
    (milliseconds * 1000.0).round() / 1000.0
}
