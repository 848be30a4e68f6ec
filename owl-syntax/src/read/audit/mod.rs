//! What can be checked or completed only when all the documents of a closure have been read.

mod kinds;
mod obo;
mod repeats;
mod survey;
#[cfg(test)]
mod tests;

use relowl_budget::{Budget, Exhausted};

use crate::Warning;
use crate::model::{Name, Ontology, Property, Source, Strengthening};
use crate::read::excerpt;
use crate::read::iri::STANDARD_PREFIXES;
use crate::read::rdf::Role;

/// What readers leave for the audit, besides the axioms.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    /// The properties of annotation assertions outside RDF, each with an early one.
    pub annotating: Vec<(Name, Source)>,
    /// The positions of the axioms that OBO's cardinality qualifiers have gone into.
    pub counting: Vec<usize>,
    pub chain_definitions: Vec<ChainDefinition>,
}

/// An `equivalent_to_chain` of OBO.
#[derive(Clone, Debug)]
pub(crate) struct ChainDefinition {
    pub defined: Property,
    pub first: Property,
    pub last: Property,
    pub source: Source,
}

/// What was wrong with an ontology before anything was found that depends on all its axioms. An edit goes
/// back to this.
#[derive(Clone, Debug, Default)]
pub(crate) struct AsRead {
    warnings: Vec<Warning>,
    incomplete: bool,
    omissions: Vec<usize>,
    strengthening: Strengthening,
    annotating: Vec<(Name, Source)>,
}

impl AsRead {
    /// The warnings and omissions of `ontology` as they are now.
    pub fn of(ontology: &Ontology) -> Self {
        Self {
            warnings: ontology.warnings.clone(),
            incomplete: ontology.incomplete,
            omissions: ontology.omissions.clone(),
            strengthening: ontology.strengthening.clone(),
            annotating: ontology.as_read.annotating.clone(),
        }
    }

    pub fn restore(self, ontology: &mut Ontology) {
        (ontology.warnings, ontology.omissions) = (self.warnings, self.omissions);
        (ontology.incomplete, ontology.strengthening) = (self.incomplete, self.strengthening);
    }
}

/// Audits the axioms from `start` on. Those before it are the premises of these, or what these are added to.
pub(crate) fn run(
    ontology: &mut Ontology,
    start: usize,
    role: Role,
    budget: &Budget,
) -> Result<(), Exhausted> {
    let remarks = std::mem::take(&mut ontology.remarks);
    obo::complete(ontology, &remarks);
    repeats::remove(ontology, start, budget)?;
    match role {
        Role::Premise => {
            ontology.as_read = AsRead::of(ontology);
            ontology.as_read.annotating.extend(remarks.annotating);
            check_kinds(ontology, budget)
        }
        Role::Conclusion => kinds::check(ontology, start, &remarks.annotating, budget),
        Role::Query => {
            kinds::read_equalities(ontology, start);
            Ok(())
        }
    }
}

/// Checks all the axioms of an ontology that has only the warnings of [`Ontology::as_read`].
pub(crate) fn check_kinds(ontology: &mut Ontology, budget: &Budget) -> Result<(), Exhausted> {
    let annotating = ontology.as_read.annotating.clone();
    kinds::check(ontology, 0, &annotating, budget)
}

/// Holds the warnings with one code to a few, and a count of the rest.
#[derive(Default)]
pub(crate) struct Few(Vec<(String, Source)>);

impl Few {
    const SHOWN: usize = 5;

    pub fn push(&mut self, message: String, source: Source) {
        self.0.push((message, source));
    }

    /// `how` is [`Ontology::warn`] or [`Ontology::skip`].
    pub fn report(
        mut self,
        code: &str,
        ontology: &mut Ontology,
        how: fn(&mut Ontology, &str, String, Source),
    ) {
        if self.0.len() > Self::SHOWN + 1 {
            self.0[Self::SHOWN].0 =
                format!("{} more of this kind, the first of them here", self.0.len() - Self::SHOWN);
            self.0.truncate(Self::SHOWN + 1);
        }
        for (message, source) in self.0 {
            how(ontology, code, message, source);
        }
    }
}

fn show(ontology: &Ontology, name: Name) -> String {
    let iri = &ontology.names[name];
    match STANDARD_PREFIXES
        .iter()
        .find_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)))
    {
        Some((prefix, local)) => format!("{prefix}:{}", excerpt(local)),
        None => format!("<{}>", &iri[..iri.floor_char_boundary(300)]),
    }
}
