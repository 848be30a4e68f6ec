//! The vocabulary of RDF, RDFS, OWL and SWRL, and its misspellings.

use super::traits::Traits;
use crate::model::{Name, WELL_KNOWN};

/// Each namespace without its scheme and its `#`, which people get wrong, and whether an unknown term
/// in it is likely to have been meant as logic.
const NAMESPACES: [(&str, bool); 12] = [
    ("www.w3.org/2002/07/owl", true),
    ("www.w3.org/2000/01/rdf-schema", false),
    ("www.w3.org/1999/02/22-rdf-syntax-ns", false),
    ("www.w3.org/2003/11/swrl#", true),
    // Forerunners of the standards.
    ("www.w3.org/2006/12/owl11#", true),
    ("www.w3.org/2006/12/owl2#", true),
    ("www.w3.org/TR/1999/PR-rdf-schema-19990303#", false),
    ("www.daml.org/2001/03/daml+oil#", true),
    ("www.daml.org/2000/12/daml+oil#", true),
    // A prefix where none is expanded, as in `rdf:resource="owl:Nothing"`.
    ("owl:", true),
    ("rdfs:", false),
    ("rdf:", false),
];

const METADATA: [&str; 6] = [
    "purl.org/dc/",
    "purl.org/vocab/vann/",
    "purl.obolibrary.org/obo/IAO_",
    "www.geneontology.org/formats/oboInOwl#",
    "www.w3.org/2004/02/skos/core#",
    "swrl.stanford.edu/ontologies/",
];

const FACETS: [&str; 12] = [
    "length",
    "minLength",
    "maxLength",
    "pattern",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
    "totalDigits",
    "fractionDigits",
    "whiteSpace",
    "enumeration",
];

/// What is known about a name before any triple is read.
pub(super) fn traits(name: Name, iri: &str) -> Traits {
    if (name.0 as usize) < WELL_KNOWN.len() {
        return standard(name);
    }
    let address = address(iri);
    if !["www.w3.org/", "www.daml.org/", "owl:", "rdf"].iter().any(|start| address.starts_with(start)) {
        let is_metadata = METADATA.iter().any(|namespace| address.starts_with(namespace));
        return Traits::BLANK.when(iri.starts_with("_:")) | Traits::METADATA.when(is_metadata);
    }
    if let Some(local) = address.strip_prefix("www.w3.org/2001/XMLSchema#") {
        return if FACETS.contains(&local) { Traits::FACET } else { Traits::DATATYPE };
    }
    match split(address) {
        Some(("dirLangString", _)) => Traits::DATATYPE,
        Some(("reifies", _)) => Traits::RESERVED | Traits::ANNOTATION,
        Some((local, _)) if local.starts_with('_') => Traits::RESERVED | Traits::PROPERTY,
        Some(_) => Traits::RESERVED | Traits::UNKNOWN,
        None => Traits::METADATA.when(METADATA.iter().any(|namespace| address.starts_with(namespace))),
    }
}

fn standard(name: Name) -> Traits {
    match name {
        Name::THING | Name::NOTHING => Traits::CLASS,
        Name::TOP_PROPERTY | Name::BOTTOM_PROPERTY => Traits::OBJECT | Traits::DECLARED,
        Name::TOP_DATA_PROPERTY | Name::BOTTOM_DATA_PROPERTY => Traits::DATA | Traits::DECLARED,
        Name::STRING | Name::BOOLEAN | Name::INTEGER | Name::DECIMAL | Name::DOUBLE => Traits::DATATYPE,
        Name::REAL | Name::RATIONAL | Name::LITERAL => Traits::DATATYPE,
        Name::LANG_STRING | Name::PLAIN_LITERAL | Name::XML_LITERAL | Name::HTML | Name::JSON => {
            Traits::DATATYPE
        }
        Name::LANG_RANGE => Traits::FACET,
        Name::FIRST | Name::REST | Name::VALUE | Name::MEMBER => Traits::RESERVED | Traits::PROPERTY,
        Name::SUBJECT | Name::PREDICATE | Name::OBJECT => Traits::RESERVED | Traits::PROPERTY,
        _ if is_annotation(name) => Traits::RESERVED | Traits::ANNOTATION,
        _ => Traits::RESERVED | Traits::SYNTAX,
    }
}

fn is_annotation(name: Name) -> bool {
    (Name::DEPRECATED..=Name::INCOMPATIBLE_WITH).contains(&name)
        || (Name::LABEL..=Name::IS_DEFINED_BY).contains(&name)
}

/// Whether a standard class has its members asserted as any other class does.
pub(super) fn is_ordinary_class(class: Name) -> bool {
    matches!(
        class,
        Name::RESOURCE | Name::STATEMENT | Name::LIST | Name::CONTAINER | Name::BAG | Name::SEQ | Name::ALT
    )
}

/// Whether a predicate gives one part of something that takes several triples to write.
#[inline]
pub(super) fn is_structural(predicate: Name) -> bool {
    (Name::INTERSECTION_OF..=Name::ANNOTATED_TARGET).contains(&predicate)
        || (Name::BODY..=Name::ARGUMENTS).contains(&predicate)
        || matches!(predicate, Name::FIRST | Name::REST | Name::INVERSE_OF)
}

/// Whether a predicate states an axiom about classes or properties.
#[inline]
pub(super) fn is_schematic(predicate: Name) -> bool {
    (Name::EQUIVALENT_CLASS..=Name::HAS_KEY).contains(&predicate)
        || (Name::SUB_CLASS_OF..=Name::RANGE).contains(&predicate)
}

/// Whether a predicate that is no part of a restriction may have been meant as one.
pub(super) fn may_qualify(predicate: Name, iri: &str, traits: Traits) -> bool {
    let local = iri.rsplit(['#', '/', ':']).next().unwrap_or_default();
    match predicate {
        Name::TYPE | Name::SAME_AS | Name::DIFFERENT_FROM => false,
        Name::RANGE => true,
        _ if traits.has(Traits::SYNTAX) => !is_schematic(predicate) && !is_structural(predicate),
        _ if traits.has(Traits::FACET | Traits::ANNOTATION) => false,
        _ if traits.has(Traits::DATATYPE)
            || traits.has(Traits::UNKNOWN) && diagnose(iri, Usage::Predicate).1 =>
        {
            true
        }
        _ => ["onClass", "onDataRange", "withRestrictions"]
            .iter()
            .chain(&FACETS)
            .any(|part| part.eq_ignore_ascii_case(local)),
    }
}

/// The place of a term in a triple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Predicate,
    /// The object of `rdf:type`.
    Type,
    /// A class, a datatype or a property that an axiom speaks of.
    Operand,
}

/// For an unknown term: the standard one that it resembles, and whether logic may have been meant.
pub(super) fn diagnose(iri: &str, usage: Usage) -> (Option<Name>, bool) {
    let (local, is_logical) = split(address(iri)).unwrap_or_default();
    let (lowercase, tolerance) = (local.to_lowercase(), local.len().saturating_sub(2) / 4);
    // An operand can only be meant as owl:Thing, a top property or their opposites.
    let last = if usage == Usage::Operand { Name::BOTTOM_DATA_PROPERTY } else { Name::ARGUMENTS };
    let similar = (0..=last.0).map(Name).zip(WELL_KNOWN).filter_map(|(name, known)| {
        let known =
            known.rsplit('#').next().filter(|known| known.len().abs_diff(local.len()) <= tolerance.min(3))?;
        let distance = strsim::osa_distance(&known.to_lowercase(), &lowercase);
        (distance <= tolerance).then_some((distance, known != local, name))
    });
    let nearest = similar.min().map(|entry| entry.2);
    let sounds_logical = match usage {
        Usage::Predicate => true,
        Usage::Type => {
            ["Property", "Properties", "Assertion", "Restriction"].iter().any(|end| local.ends_with(end))
        }
        Usage::Operand => false,
    };
    (nearest, nearest.map_or(is_logical && sounds_logical, has_logic))
}

/// What the standards make of a name, for the syntaxes that are not RDF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Ordinary,
    Datatype,
    /// It is for writing axioms in RDF.
    Syntax,
    /// It only looks standard.
    Unknown {
        nearest: Option<Name>,
        has_logic: bool,
    },
}

/// `is_predicate` is for a property that the ontology does not declare as its own.
pub(crate) fn standing(name: Name, iri: &str, is_predicate: bool) -> Standing {
    let traits = traits(name, iri);
    if traits.has(Traits::UNKNOWN) {
        let (nearest, has_logic) =
            diagnose(iri, if is_predicate { Usage::Predicate } else { Usage::Operand });
        Standing::Unknown { nearest, has_logic }
    } else if traits.has(Traits::SYNTAX) && (name == Name::RESOURCE || !is_ordinary_class(name)) {
        Standing::Syntax
    } else if traits.has(Traits::DATATYPE) {
        Standing::Datatype
    } else {
        Standing::Ordinary
    }
}

/// Whether a misspelling of the name loses an axiom, rather than a declaration or an annotation.
fn has_logic(name: Name) -> bool {
    name <= Name::BOTTOM_DATA_PROPERTY
        || (Name::FUNCTIONAL_PROPERTY..=Name::NEGATIVE_PROPERTY_ASSERTION).contains(&name)
        || is_structural(name)
        || is_schematic(name)
        || matches!(name, Name::IMPORTS | Name::SAME_AS | Name::DIFFERENT_FROM | Name::TYPE | Name::VARIABLE)
        || (Name::ABOUT..=Name::PARSE_TYPE).contains(&name)
}

fn address(iri: &str) -> &str {
    iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://")).unwrap_or(iri)
}

/// The local name in a reserved namespace, with that namespace's entry in [`NAMESPACES`].
fn split(address: &str) -> Option<(&str, bool)> {
    NAMESPACES.iter().find_map(|&(namespace, is_logical)| {
        let local = address.strip_prefix(namespace)?.trim_start_matches(['#', '/']);
        (!local.is_empty()).then_some((local, is_logical))
    })
}
