//! When a verdict that is about all of the input has to give way to `unknown`.

use super::findings::place;
use super::session::Session;
use crate::model::Ontology;
use crate::report::{Reason, Verdict};

impl Session {
    /// Gives `verdict`, unless it could be overturned by something that was left out.
    pub(super) fn promise(&mut self, verdict: Verdict, is_partial: bool, of_the_rest: &str) {
        if !is_partial || self.options.lenient {
            self.report.verdict = verdict;
            return;
        }
        self.report.unknown(Reason::SkippedInput, format!("{}; {of_the_rest}", omissions(&self.ontology)));
    }

    pub(super) fn outside_dl(&mut self, outcome: &str) {
        self.report.unknown(
            Reason::OutsideOwl2Dl,
            format!("the input is outside OWL 2 DL, as the warnings say, and {outcome}"),
        );
    }
}

/// Names the first thing that was left out and where it is, and counts the other warnings of that sort.
fn omissions(ontology: &Ontology) -> String {
    let Some(first) = ontology.omissions.first().and_then(|&at| ontology.warnings.get(at)) else {
        return "part of the input was left out".to_owned();
    };
    let at = first.file.as_ref().map_or(String::new(), |file| format!(" at {}", place(file, first.line)));
    match ontology.omissions.len() {
        0 | 1 => format!("part of the input was left out{at} ({})", first.message),
        count => format!("parts of the input were left out, the first of {count}{at} ({})", first.message),
    }
}
