//! What was left out or repaired, gathered so that a large file gives few warnings.

use std::rc::Rc;

use relowl_budget::Exhausted;

use super::Translator;
use super::reserved::{Usage, diagnose};
use super::strengthen::Vacuity;
use super::traits::Traits;
use crate::model::{Name, Ontology, Source};
use crate::read::excerpt;
use crate::read::iri::STANDARD_PREFIXES;
use crate::read::rdf::graph::{Term, Triple};

/// How many findings with one code are shown one by one.
const SHOWN: usize = 5;

/// Why a triple gave no axiom.
#[derive(Clone, Debug)]
pub(super) enum Fault {
    /// The triple is left out, and the others are read on.
    Skip(Code, Rc<str>),
    TooDeep,
    Exhausted(Exhausted),
}

pub(super) type Result<T> = std::result::Result<T, Fault>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Malformed,
    WrongKind,
    Reserved,
    UnknownTerm,
    // From here on, no meaning is lost.
    HarmlessUnknownTerm,
    Punned,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Self::Malformed => "malformed-rdf",
            Self::WrongKind => "wrong-kind",
            Self::Reserved => "reserved-vocabulary",
            Self::UnknownTerm => "unknown-vocabulary",
            Self::HarmlessUnknownTerm => "nonstandard-term",
            Self::Punned => "punned-property",
        }
    }

    fn loses_meaning(self) -> bool {
        !matches!(self, Self::HarmlessUnknownTerm | Self::Punned)
    }

    fn report(self, message: String, source: Source, ontology: &mut Ontology) {
        match self.loses_meaning() {
            true => ontology.skip_implied(self.name(), message, source, []),
            false => ontology.warn(self.name(), message, source),
        }
    }
}

#[derive(Default)]
pub(super) struct Findings {
    /// Each code with its count, and the place of the first finding that is not shown.
    counts: Vec<(Code, usize, Source)>,
}

impl Findings {
    pub fn has(&self, code: Code) -> bool {
        self.counts.iter().any(|entry| entry.0 == code)
    }

    /// Counts a finding, and tells whether to show it.
    fn count(&mut self, code: Code, source: Source) -> bool {
        if !self.has(code) {
            self.counts.push((code, 0, source));
        }
        self.counts.iter_mut().filter(|entry| entry.0 == code).any(|entry| {
            entry.1 += 1;
            if entry.1 == SHOWN + 1 {
                entry.2 = source;
            }
            entry.1 <= SHOWN
        })
    }

    pub fn sum_up(&self, ontology: &mut Ontology) {
        for &(code, count, source) in self.counts.iter().filter(|entry| entry.1 > SHOWN) {
            code.report(
                format!("{} more of this kind, the first of them here", count - SHOWN),
                source,
                ontology,
            );
        }
    }
}

impl Translator<'_> {
    /// Reports a finding at the current triple.
    pub(super) fn report(&mut self, code: Code, message: impl Fn(&Self) -> String) {
        if code.loses_meaning() && self.ontology.strengthening.unbounded.is_none() {
            let warning = self.ontology.warning(code.name(), message(self), self.source);
            self.ontology.strengthening.unbounded = Some(warning);
        }
        self.report_bounded(code, message);
    }

    /// Reports a finding that the strengthening covers.
    pub(super) fn report_bounded(&mut self, code: Code, message: impl Fn(&Self) -> String) {
        if self.findings.count(code, self.source) {
            code.report(message(self), self.source, self.ontology);
        }
    }

    pub(super) fn leave_out(&mut self, triple: Triple, code: Code, reason: &str) {
        let vacuity = self.vacuity(triple).filter(|_| code != Code::Malformed);
        self.report_unless(vacuity, code, |this| {
            format!("`{}` was left out: {reason}", this.show_triple(triple))
        });
    }

    /// Reports a term that only looks standard, once. It is then read as any other name is.
    #[inline]
    pub(super) fn check_known(&mut self, name: Name, usage: Usage) {
        if self.traits[name].has(Traits::UNKNOWN) && self.traits.insert(name, Traits::DIAGNOSED) {
            self.report_unknown(name, usage);
        }
    }

    #[cold]
    fn report_unknown(&mut self, name: Name, usage: Usage) {
        // A file that declares or constrains the term has only borrowed the namespace.
        let own =
            Traits::CLASS | Traits::DATATYPE | Traits::IN_HIERARCHY | Traits::DECLARED | Traits::CONSTRAINED;
        let usage = if self.traits[name].has(own) { Usage::Operand } else { usage };
        let (nearest, has_logic) = diagnose(&self.ontology.names[name], usage);
        let code = if has_logic { Code::UnknownTerm } else { Code::HarmlessUnknownTerm };
        let is_corrected = has_logic && nearest.is_some_and(|nearest| self.correct(name, nearest));
        self.report_unless(is_corrected.then_some(Vacuity::Always), code, |this| {
            let advice = nearest.map(|nearest| format!("; did you mean {}?", this.show(nearest)));
            let iri = excerpt(&this.ontology.names[name]);
            format!(
                "<{iri}> is no term of RDF or OWL 2, and was read as an ordinary name{}",
                advice.unwrap_or_default()
            )
        });
    }

    /// The fault of a node that does not have the triples that it needs.
    #[cold]
    pub(super) fn malformed(&self, node: Name, what: &str, problem: &str) -> Fault {
        self.structure.consume_all(node);
        let first = self.structure.of(node).last().map(|entry| self.graph.source(entry.triple as usize).line);
        let place = match first {
            _ if !self.traits[node].has(Traits::BLANK) => format!(" {}", self.show(node)),
            Some(line @ 1..) if line != self.source.line => format!(" on line {line}"),
            _ => String::new(),
        };
        Fault::Skip(Code::Malformed, format!("the {what}{place} {problem}").into())
    }

    #[cold]
    pub(super) fn wrong_kind(&self, term: impl Into<Term>, wanted: &str) -> Fault {
        let term = term.into();
        let traits = term.node().map(|node| self.traits[node]);
        let actual = match traits {
            None => "a literal",
            Some(traits) if traits.has(Traits::SYNTAX) && wanted.ends_with("property") => {
                let reason =
                    format!("{} is part of the syntax, and OWL 2 DL has no axioms about it", self.show(term));
                return Fault::Skip(Code::Reserved, reason.into());
            }
            Some(traits) if traits.only_annotates() => "an annotation property",
            Some(traits) if traits.has(Traits::OBJECT) => "an object property",
            Some(traits) if traits.has(Traits::DATA) => "a data property",
            Some(traits) if traits.has(Traits::DATATYPE) => "a datatype",
            Some(traits) if traits.has(Traits::CLASS | Traits::USED_AS_CLASS) => "a class",
            Some(traits) if traits.has(Traits::BLANK) => "a blank node",
            Some(_) => "an IRI",
        };
        Fault::Skip(
            Code::WrongKind,
            format!("{} is {actual}, where {wanted} is needed", self.show(term)).into(),
        )
    }

    pub(super) fn show_triple(&self, triple: Triple) -> String {
        [triple.subject.into(), triple.predicate.into(), triple.object].map(|term| self.show(term)).join(" ")
    }

    /// A term in Turtle, with the prefixes of the current document.
    pub(super) fn show(&self, term: impl Into<Term>) -> String {
        let term = term.into();
        let Some(name) = term.node() else {
            let lexical = term.literal().map_or("", |literal| self.ontology.literal(literal).lexical);
            return format!("\"{}\"", excerpt(lexical));
        };
        if self.traits[name].has(Traits::BLANK) {
            return if self.structure.peek(name, Name::FIRST).is_some() { "(...)" } else { "[...]" }
                .to_owned();
        }
        let iri = &self.ontology.names[name];
        let declared = &self.ontology.documents[self.source.document as usize].prefixes;
        let declared =
            declared.iter().take(100).map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        let short = STANDARD_PREFIXES.into_iter().chain(declared).find_map(|(prefix, namespace)| {
            let local = iri.strip_prefix(namespace).filter(|local| !local.contains(['/', '#']))?;
            Some(format!("{prefix}:{}", excerpt(local)))
        });
        short.unwrap_or_else(|| format!("<{}>", &iri[..iri.floor_char_boundary(300)]))
    }
}
