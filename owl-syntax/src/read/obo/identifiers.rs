//! From OBO identifiers to IRIs.

use std::borrow::Cow;

use foldhash::HashMap;

use super::syntax::{Clause, Stanza};
use crate::read::Result;
use crate::read::iri::STANDARD_PREFIXES;

pub(super) const OBO: &str = "http://purl.obolibrary.org/obo/";

pub(in crate::read) struct Identifiers<'a> {
    /// What an identifier with no prefix is appended to.
    local_namespace: String,
    pub idspaces: HashMap<Cow<'a, str>, Cow<'a, str>>,
    /// Relations such as `part_of`, each with the identifier that its `xref` gives it.
    shorthands: HashMap<Cow<'a, str>, Cow<'a, str>>,
}

pub(super) fn is_url(id: &str) -> bool {
    id.split_once(':')
        .is_some_and(|(scheme, rest)| rest.starts_with("//") || matches!(scheme, "urn" | "file"))
}

impl<'a> Identifiers<'a> {
    pub(super) fn new(ontology: &str, header: &[Clause<'a>], stanzas: &[Stanza<'a>]) -> Result<Self> {
        let mut ids = Self::standard(ontology);
        for clause in header.iter().filter(|clause| clause.tag == "idspace") {
            let mut words = clause.parse()?.words.into_iter();
            let (prefix, namespace) =
                words.next().zip(words.next()).ok_or_else(|| clause.error("a prefix and an IRI"))?;
            ids.idspaces.insert(prefix, namespace);
        }
        for stanza in stanzas.iter().filter(|stanza| stanza.heading.tag == "Typedef") {
            let id = stanza.id()?;
            let xrefs = stanza.all("xref").filter_map(|xref| xref.parse().ok()?.words.into_iter().next());
            // Stanzas with one `id` are one frame.
            let xrefs = ids.shorthands.remove(&id).into_iter().chain(xrefs);
            let best = xrefs.filter(|xref| xref.contains(':')).min_by_key(|xref| ids.precedence(xref));
            if let Some(xref) = best.filter(|_| !id.contains(':')) {
                ids.shorthands.insert(id, xref);
            }
        }
        Ok(ids)
    }

    fn precedence(&self, xref: &str) -> u8 {
        match xref.split(':').next().unwrap_or_default() {
            "BFO" | "RO" => 0,
            prefix if self.idspaces.contains_key(prefix) => 1,
            _ => 2,
        }
    }

    /// The identifiers of a file that has no header.
    pub fn standard(ontology: &str) -> Self {
        let local_namespace =
            if is_url(ontology) { format!("{ontology}#") } else { format!("{OBO}{ontology}#") };
        Self { local_namespace, idspaces: HashMap::default(), shorthands: HashMap::default() }
    }

    pub fn iri(&self, id: &str) -> String {
        let id = self.shorthands.get(id).map_or(id, |full| full);
        let Some((prefix, local)) = id.split_once(':') else { return [&self.local_namespace, id].concat() };
        let standard = || STANDARD_PREFIXES.iter().find(|entry| entry.0 == prefix).map(|entry| entry.1);
        match self.idspaces.get(prefix).map(|namespace| &**namespace).or_else(standard) {
            _ if is_url(id) => id.to_owned(),
            Some(namespace) => [namespace, local].concat(),
            // As the OWL API has it, so that a file and its conversion to OWL agree.
            None if local.contains('_') => [OBO, prefix, "#_", local].concat(),
            None => [OBO, prefix, "_", local].concat(),
        }
    }
}
