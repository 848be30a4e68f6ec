//! The OBO flat file format, versions 1.2 and 1.4, under its standard mapping to OWL.

mod faults;
mod identifiers;
mod stanzas;
mod syntax;
mod tags;

use foldhash::HashMap;
pub(super) use identifiers::Identifiers;
use identifiers::{OBO, is_url};
use relowl_budget::Budget;
use syntax::{Clause, unescape};

use super::iri::resolve;
use super::{Pace, ReadError, Result, excerpt, functional};
use crate::model::{Ontology, Source};

pub(crate) fn read(
    text: &str,
    document: u32,
    base: &str,
    ontology: &mut Ontology,
    budget: &Budget,
) -> Result<()> {
    let mut pace = Pace::new(budget);
    let wants_labels = ontology.wants_labels;
    // A file has few different tags, each on many lines.
    let mut resembling = HashMap::default();
    let keep = |stanza: &str, tag| match tag {
        "name" => wants_labels,
        _ => {
            tags::has_meaning(stanza, tag)
                || *resembling.entry(tag).or_insert_with(|| tags::meant_by(tag).is_some())
        }
    };
    let (header, stanzas) = syntax::split(text, &mut pace, keep)?;
    let tagged = |tag| header.iter().filter(move |clause| clause.tag == tag);
    if let Some(stray) = tagged("id").chain(tagged("is_a")).next() {
        return Err(stray.error("a line such as `[Term]` before it"));
    }

    for clause in &header {
        if let Some(meant) = tags::meant_in_header(clause.tag) {
            let message =
                format!("left out a line with the tag `{}`; did you mean `{meant}`?", excerpt(clause.tag));
            ontology.skip("unknown-tag", message, Source { document, line: clause.line });
        }
    }

    let embedded: Vec<_> = tagged("owl-axioms").collect();
    for clauses in embedded.chunk_by(|_, next| !starts_document(next)) {
        read_owl_axioms(clauses, document, base, ontology, budget)?;
    }

    let id = tagged("ontology").next().map(Clause::text);
    let ids = Identifiers::new(id.as_deref().unwrap_or("TEMP"), &header, &stanzas)?;
    let entry = &mut ontology.documents[document as usize];
    entry.iri = id.as_deref().map(|id| if is_url(id) { id.to_owned() } else { format!("{OBO}{id}.owl") });
    entry.version_iri = id
        .filter(|id| !is_url(id))
        .zip(tagged("data-version").next())
        .map(|(id, version)| format!("{OBO}{id}/{}/{id}.owl", version.text()));
    entry.imports.extend(tagged("import").map(|clause| (import_iri(&clause.text(), base), clause.line)));
    entry.prefixes = ids.idspaces.iter().map(|(prefix, iri)| (prefix.to_string(), iri.to_string())).collect();
    entry.prefixes.sort();

    stanzas::map(&stanzas, &ids, document, ontology, &mut pace)
}

/// An import is a URL, a path, or the short name of an ontology in the OBO library.
fn import_iri(written: &str, base: &str) -> String {
    if written.contains(['.', '/', ':']) {
        resolve(base, written).into_owned()
    } else {
        format!("{OBO}{written}.owl")
    }
}

fn starts_document(clause: &Clause<'_>) -> bool {
    clause.value.starts_with("Prefix(") || clause.value.starts_with("Ontology(")
}

/// Reads `owl-axioms` clauses: a whole document as the OWL API writes it, or bare axioms as specified.
fn read_owl_axioms(
    clauses: &[&Clause<'_>],
    document: u32,
    base: &str,
    ontology: &mut Ontology,
    budget: &Budget,
) -> Result<()> {
    let is_whole = starts_document(clauses[0]);
    let mut text = format!("Prefix(:=<{OBO}>) Prefix(dc:=<http://purl.org/dc/elements/1.1/>) ");
    text += "Prefix(oboInOwl:=<http://www.geneontology.org/formats/oboInOwl#>) ";
    text += if is_whole { "" } else { "Ontology(" };
    // Where each clause starts in `text`: its offset and its line.
    let mut starts = Vec::new();
    let mut line = 1;
    for clause in clauses {
        starts.push((text.len(), line));
        let plain = unescape(clause.value);
        line += 1 + plain.matches('\n').count() as u32;
        text.extend([&plain, "\n"]);
    }
    text += if is_whole { "" } else { ")" };
    let last_of = |count: usize| clauses[count.saturating_sub(1)];
    let relocate = |line: &mut u32| *line = last_of(starts.partition_point(|start| start.1 <= *line)).line;

    let (axioms, warnings) = (ontology.axioms.len(), ontology.warnings.len());
    let imports = ontology.documents[document as usize].imports.len();
    functional::read(&text, document, base, ontology, budget).map_err(|error| match error {
        ReadError::Syntax { offset, message, help } => ReadError::Syntax {
            offset: last_of(starts.partition_point(|start| start.0 <= offset)).offset,
            message: format!("in `owl-axioms`: {message}"),
            help,
        },
        exhausted @ ReadError::Exhausted(_) => exhausted,
    })?;
    ontology.axioms[axioms..].iter_mut().for_each(|(_, source)| relocate(&mut source.line));
    ontology.warnings[warnings..].iter_mut().filter_map(|warning| warning.line.as_mut()).for_each(relocate);
    ontology.documents[document as usize].imports[imports..].iter_mut().for_each(|(_, line)| relocate(line));
    Ok(())
}
