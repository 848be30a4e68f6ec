//! The names of a conclusion that its premise does not have, which is mostly a slip in a prefix.

use foldhash::HashSet;

use crate::model::{Axiom, EntityKind, Name, Ontology, Source};

const MOST_SHOWN: usize = 5;

/// Warns of the names in `axioms` that are not among the first `known` of the ontology.
pub(super) fn warn<'a>(
    axioms: impl Iterator<Item = &'a (Axiom, Source)>,
    known: usize,
    ontology: &mut Ontology,
) {
    let (mut unheard, mut seen) = (Vec::new(), HashSet::default());
    for (axiom, source) in axioms {
        ontology.signature(axiom, |kind, name| {
            let is_standard =
                kind == EntityKind::Datatype && ontology.names[name].starts_with("http://www.w3.org/");
            if name.0 as usize >= known
                && !is_standard
                && !ontology.names.is_anonymous(name)
                && seen.insert(name)
            {
                unheard.push((name, *source));
            }
        });
    }
    for (position, &(name, source)) in unheard.iter().enumerate().take(MOST_SHOWN) {
        let (names, iri) = (&ontology.names, &ontology.names[name]);
        let mut message = format!("the premise does not mention <{iri}>");
        let mut others = (0..known as u32).rev().map(|other| &names[Name(other)]);
        if let Some(alike) = others.find(|other| local_name(other).eq_ignore_ascii_case(local_name(iri))) {
            message += &format!("; did you mean <{alike}>?");
        }
        if position + 1 == MOST_SHOWN && unheard.len() > MOST_SHOWN {
            message += &format!(" (and {} more like it)", unheard.len() - MOST_SHOWN);
        }
        ontology.warn("unknown-name", message, source);
    }
}

fn local_name(iri: &str) -> &str {
    iri.rsplit(['#', '/', ':']).find(|part| !part.is_empty()).unwrap_or(iri)
}
