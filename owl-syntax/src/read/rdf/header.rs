//! Which ontology an RDF document is, and what it imports.
//!
//! A document may type as `owl:Ontology` others that it cites, imports or has merged, and an index lists
//! many without being any of them.

use foldhash::{HashMap, HashSet};

use super::graph::{Term, Triple};
use crate::model::{Name, Ontology};

/// What a document says about one ontology.
#[derive(Clone, Copy, Default)]
struct Description {
    has_imports: bool,
    has_version: bool,
    is_annotated: bool,
    /// The description of another ontology points to it.
    is_cited: bool,
    /// A term is described whose IRI extends its own.
    has_terms: bool,
    /// A term is `rdfs:isDefinedBy` it.
    defines_terms: bool,
}

impl Description {
    /// Whether its content is in the document too. A header alone is what OWL 1 wrote for every import, and
    /// editors declare the imported terms that they use.
    fn is_merged(self) -> bool {
        let is_versioned = self.has_version || self.has_imports;
        self.defines_terms && (self.is_annotated || is_versioned) || self.has_terms && is_versioned
    }
}

/// Fills in the header of a document from its triples.
pub(super) fn record(triples: &[Triple], document: u32, ontology: &mut Ontology) {
    let text = |term: Term| match term.split() {
        Ok(name) => ontology.names[name].to_owned(),
        Err(literal) => ontology.literal(literal).lexical.trim().to_owned(),
    };
    let header: Vec<Triple> = triples.iter().copied().filter(is_header).collect();
    let about = |predicate| header.iter().filter(move |triple| triple.predicate == predicate);
    let imports = about(Name::IMPORTS).map(|triple| (text(triple.object), triple.line)).collect();

    let mut seen = HashSet::default();
    let subjects = about(Name::TYPE).chain(about(Name::IMPORTS)).map(|triple| triple.subject);
    let ontologies: Vec<Name> = subjects.filter(|&subject| seen.insert(subject)).collect();
    let (mut own, mut is_doubtful, mut merged) = (ontologies.first().copied(), false, Vec::new());
    if ontologies.len() > 1 {
        let described = describe(&ontologies, triples, ontology);
        let has_content = triples.iter().any(|triple| {
            !described.contains_key(&triple.subject) && !ontology.names.is_anonymous(triple.subject)
        });
        let uncited: Vec<Name> = ontologies.iter().copied().filter(|one| !described[one].is_cited).collect();
        let contenders = if uncited.is_empty() { &ontologies } else { &uncited };
        let sole = |test: &dyn Fn(Description) -> bool| {
            let mut passing = contenders.iter().copied().filter(|one| test(described[one]));
            passing.next().filter(|_| passing.next().is_none())
        };
        let chosen = sole(&|_| true)
            .or_else(|| sole(&|one| has_content && one.has_imports))
            .or_else(|| sole(&|one| one.has_terms || one.defines_terms))
            .or_else(|| sole(&|one| has_content && one.has_version))
            .or_else(|| sole(&|one| one.is_annotated && (one.has_terms || one.defines_terms)));
        (own, is_doubtful) = (chosen.or(Some(contenders[0])), chosen.is_none());
        let others = ontologies.iter().filter(|&&one| Some(one) != chosen && described[&one].is_merged());
        merged = others.map(|&one| text(one.into())).collect();
    }
    let own = own.filter(|&own| !ontology.names.is_anonymous(own));
    let version = about(Name::VERSION_IRI).find(|triple| Some(triple.subject) == own);
    let (iri, version_iri) = (own.map(|name| text(name.into())), version.map(|triple| text(triple.object)));

    let document = &mut ontology.documents[document as usize];
    (document.iri, document.version_iri, document.imports) = (iri, version_iri, imports);
    (document.is_iri_doubtful, document.merged) = (is_doubtful, merged);
}

fn is_header(triple: &Triple) -> bool {
    match triple.predicate {
        Name::TYPE => triple.object == Name::ONTOLOGY.into(),
        predicate => matches!(predicate, Name::IMPORTS | Name::VERSION_IRI),
    }
}

fn describe(ontologies: &[Name], triples: &[Triple], ontology: &Ontology) -> HashMap<Name, Description> {
    let mut described: HashMap<Name, Description> =
        ontologies.iter().map(|&name| (name, Description::default())).collect();
    let mut namespaces = HashSet::default();
    for &Triple { subject, predicate, object, .. } in triples {
        let is_about_ontology = described.contains_key(&subject);
        if let Some(other) =
            object.node().filter(|&node| node != subject).and_then(|node| described.get_mut(&node))
        {
            other.is_cited |= is_about_ontology;
            other.defines_terms |= !is_about_ontology && predicate == Name::IS_DEFINED_BY;
        }
        match (described.get_mut(&subject), predicate) {
            (Some(this), Name::IMPORTS) => this.has_imports = true,
            (Some(this), Name::VERSION_IRI) => this.has_version = true,
            (Some(this), _) => this.is_annotated |= predicate != Name::TYPE,
            (None, _) => {
                namespaces.extend(ontology.names[subject].rsplit_once(['#', '/']).map(|parts| parts.0))
            }
        }
    }
    for (&name, description) in &mut described {
        description.has_terms = namespaces.contains(ontology.names[name].trim_end_matches(['#', '/']));
    }
    described
}
