//! What a reasoner holds: the ontology, what is known of it, and the report on the question at hand.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use relowl_reasoner::{Budget, Exhausted, Statistics};

use super::classify::Gaps;
use super::findings::Findings;
use super::prove::Prover;
use super::stages::Stages;
use super::worker::Drafts;
use crate::load::edit::EDIT;
use crate::load::{LoadError, LoadOptions, load, main_file_first};
use crate::map::expressivity;
use crate::model::{Expression, Ontology};
use crate::report::{Document, Effort, Reason, Report, Summary, Verdict};
use crate::{Error, Input, Options};

/// Why a question was not answered to the end.
pub(super) type Halt = LoadError;

/// Fills in the report of a session whose ontology has been read.
pub(super) type Question = Box<dyn FnOnce(&mut Session) -> Result<(), Halt> + Send>;

/// How long a session is to last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Span {
    OneQuestion,
    ManyQuestions,
}

enum Reading {
    Waiting(Vec<Input>),
    Done(Summary),
    Refused(Error),
    CutShort(Exhausted),
}

pub(super) struct Session {
    pub span: Span,
    pub load_options: LoadOptions,
    reading: Reading,
    /// If one of the inputs is to be picked: their names, with that one first.
    main_files: Option<Vec<String>>,
    pub ontology: Ontology,
    pub stages: Stages,
    /// Of the question at hand, as are the budget and the report.
    pub options: Options,
    pub budget: Budget,
    pub report: Report,
    pub gaps: Gaps,
    /// Tells the caller that at a limit there will be a partial result.
    pub is_worth_waiting: Arc<AtomicBool>,
    pub drafts: Drafts,
}

impl Reason {
    pub(super) fn of(limit: Exhausted) -> Self {
        match limit {
            Exhausted::Memory => Self::Memory,
            Exhausted::Cancelled => Self::Cancelled,
            _ => Self::Timeout,
        }
    }
}

impl Report {
    pub(super) fn give_up(&mut self, limit: Exhausted) {
        self.unknown(Reason::of(limit), limit.to_string());
    }

    pub(super) fn unknown(&mut self, reason: Reason, message: String) {
        (self.verdict, self.reason, self.message) = (Verdict::Unknown, Some(reason), Some(message));
    }
}

impl Session {
    pub fn new(inputs: Vec<Input>, options: Options, span: Span) -> Self {
        let explains = options.justifications > 0 || span == Span::ManyQuestions;
        let load_options = LoadOptions {
            format: options.format,
            catalog: options.catalog.clone(),
            fetch_imports: options.fetch_imports,
            guess_imports: options.lenient,
            import_cache: None,
            confine_to: options.confine_to.clone(),
            labels: explains || options.coherence || !options.deny.is_empty(),
            texts: explains,
        };
        Self {
            span,
            load_options,
            reading: Reading::Waiting(inputs),
            main_files: options.pick_main.then(Vec::new),
            ontology: Ontology::default(),
            stages: Stages::default(),
            options,
            budget: Budget::unlimited(),
            report: Report::default(),
            gaps: Gaps::default(),
            is_worth_waiting: Arc::default(),
            drafts: Drafts::default(),
        }
    }

    pub fn answer(&mut self, question: Question, options: Options, budget: Budget) -> Result<Report, Error> {
        let started = Instant::now();
        (self.options, self.budget, self.report) = (options, budget, Report::default());
        self.gaps = Gaps::default();
        let outcome = self.read();
        self.report.timings_ms.read = milliseconds(started);
        match outcome.and_then(|()| question(self)) {
            Ok(()) => {}
            Err(LoadError::Input(error)) => return Err(error),
            Err(LoadError::Exhausted(limit)) => self.report.give_up(limit),
        }
        if self.report.ontology.is_some() {
            let timings = &mut self.report.timings_ms;
            let rest = milliseconds(started) - timings.read - timings.map;
            [timings.map, timings.solve] =
                [timings.map, rest.max(0.0)].map(|sum| (sum * 1000.0).round() / 1000.0);
        }
        // A question that has read more than the ontology has given its warnings already.
        if self.report.warnings.is_empty() {
            self.report.warnings.clone_from(&self.ontology.warnings);
        }
        if self.report.documents.is_empty() {
            self.report.documents = documents(&self.ontology);
        }
        Ok(std::mem::take(&mut self.report))
    }

    fn read(&mut self) -> Result<(), Halt> {
        if let Reading::Waiting(inputs) = &mut self.reading {
            if let Some(names) = self.main_files.as_mut().filter(|names| names.is_empty()) {
                let files = main_file_first(inputs, &self.load_options, &self.budget)?;
                *names = files.iter().map(|file| file.display().to_string()).collect();
                if let Some(main) = files.first() {
                    *inputs = vec![Input::file(main)];
                }
            }
            self.reading = match load(inputs, &self.load_options, &self.budget) {
                Ok(ontology) => {
                    self.ontology = ontology;
                    Reading::Done(summary(&self.ontology, self.ontology.expressions().iter()))
                }
                Err(LoadError::Input(error)) => Reading::Refused(error),
                Err(LoadError::Exhausted(limit)) if inputs.iter().any(Input::is_stream) => {
                    Reading::CutShort(limit)
                }
                Err(limit) => return Err(limit),
            };
        }
        self.report.main_files = self.main_files.clone().unwrap_or_default();
        match &self.reading {
            Reading::Done(summary) => self.report.ontology = Some(summary.clone()),
            Reading::Refused(error) => return Err(error.clone().into()),
            Reading::CutShort(limit) => return Err((*limit).into()),
            Reading::Waiting(_) => unreachable!("it has just been read"),
        }
        Ok(())
    }

    /// After an edit, when the axioms use only some of the ontology's expressions.
    pub fn summarise(&mut self, is_used: &[bool]) {
        let expressions = self.ontology.expressions().iter().zip(is_used);
        let used = expressions.filter(|(_, is_used)| **is_used).map(|(expression, _)| expression);
        self.reading = Reading::Done(summary(&self.ontology, used));
    }

    /// A prover for the whole ontology.
    pub fn prover(&self) -> Prover<'_> {
        Prover { ontology: &self.ontology, axioms: None, weakened: &[], budget: &self.budget }
    }

    /// Passes on what came up while the whole ontology was mapped, compiled and searched.
    pub fn note(&mut self, findings: Findings) {
        self.report.timings_ms.map += findings.mapping_time.as_micros() as f64 / 1000.0;
        if let Some(Statistics { elements, assignments, decisions, conflicts, .. }) = findings.statistics {
            self.report.search = Some(Effort { elements, assignments, decisions, conflicts });
        }
        self.stages.has_findings |= !findings.is_empty();
        self.stages.classified.is_partial |= findings.has_unsupported;
        findings.report_to(&mut self.ontology);
    }
}

fn summary<'a>(ontology: &Ontology, expressions: impl Iterator<Item = &'a Expression>) -> Summary {
    let first = ontology.documents.first();
    Summary {
        iri: first.and_then(|document| document.iri.clone()),
        format: first.map_or("", |document| document.format).to_owned(),
        axioms: ontology.axioms.len(),
        expressivity: expressivity(ontology, expressions),
    }
}

pub(super) fn documents(ontology: &Ontology) -> Vec<Document> {
    let listed =
        ontology.documents.iter().filter(|document| document.found != EDIT).map(|document| Document {
            file: document.file.clone(),
            iri: document.iri.clone(),
            version_iri: document.version_iri.clone(),
            found: document.found.to_owned(),
            imported_by: document.importers.first().map(|&at| ontology.documents[at as usize].file.clone()),
        });
    listed.collect()
}

pub(super) fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_micros() as f64 / 1000.0
}
