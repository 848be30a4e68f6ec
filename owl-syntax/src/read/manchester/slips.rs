//! Names that have no frame.
//!
//! The specification refuses them, but people write them, and any bare word reads as one. So such a name is
//! taken as it stands, and counts as a guess if it looks like a slip for another.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

use super::sorts::{Role, is_standard_datatype};
use super::terms::BARE_TYPES;
use crate::model::{Name, Ontology, Source, WELL_KNOWN};
use crate::read::audit::Few;
use crate::read::excerpt;

/// Local names with more characters are compared whole, and not for near misses.
const LONGEST: usize = 64;

#[derive(Default)]
pub(super) struct Slips {
    frameless: Vec<Use>,
    seen: HashSet<(Role, Name)>,
    /// The entities, by the [`label_key`] of each label.
    labelled: HashMap<u64, Name>,
}

/// The first use of a name.
struct Use {
    role: Role,
    name: Name,
    /// Whether it has the default prefix, which is what a bare word gets.
    is_own: bool,
    source: Source,
}

impl Slips {
    pub fn note(&mut self, role: Role, name: Name, is_own: bool, source: Source) {
        if self.seen.insert((role, name)) {
            self.frameless.push(Use { role, name, is_own, source });
        }
    }

    pub fn note_label(&mut self, label: &str, entity: Name) {
        self.labelled.entry(label_key(label)).or_insert(entity);
    }

    /// Reports the names that look like slips. The first `earlier` axioms are from other syntaxes.
    pub fn report(mut self, ontology: &mut Ontology, earlier: usize) {
        let names = &ontology.names;
        self.frameless
            .retain(|used| !names.is_anonymous(used.name) && !is_standard_datatype(&names[used.name]));
        if self.frameless.is_empty() {
            return;
        }
        let mut known: Vec<_> =
            ontology.declarations.iter().map(|&(kind, name)| (Role::of(kind), name)).collect();
        for (axiom, _) in &ontology.axioms[..earlier] {
            ontology.signature(axiom, |kind, name| known.push((Role::of(kind), name)));
        }
        let mut distinct = HashSet::default();
        known.retain(|&entry| distinct.insert(entry));
        self.frameless.retain(|used| {
            !distinct.contains(&(used.role, used.name)) && used.name.0 as usize >= WELL_KNOWN.len()
        });

        let spellings = Spellings::new(&known, ontology);
        let mut slips = Few::default();
        for used in &self.frameless {
            let local = split(&names[used.name]).1;
            let labelled =
                self.labelled.get(&label_key(local)).filter(|&&entity| used.is_own && entity != used.name);
            let meant = match (spellings.nearest(used), labelled) {
                (Some(iri), _) => format!("<{}>", excerpt(iri)),
                (None, Some(&entity)) => format!("<{}>, which has that label", excerpt(&names[entity])),
                (None, None) => match built_in(used, local) {
                    Some(word) => format!("`{word}`"),
                    None => continue,
                },
            };
            slips.push(
                format!(
                    "`{}` has no frame, and may be a slip for {meant}; if not, give it one",
                    excerpt(local)
                ),
                used.source,
            );
        }
        slips.report("doubtful-name", ontology, Ontology::skip);
    }
}

/// The known names, under keys that two names share if they are one slip of the hand apart.
struct Spellings<'a> {
    ontology: &'a Ontology,
    near: HashMap<u64, Name>,
    /// By the local name alone, for a prefix that was forgotten or mixed up.
    by_local_name: HashMap<(Role, &'a str), Name>,
    namespaces: HashSet<&'a str>,
}

impl<'a> Spellings<'a> {
    fn new(known: &[(Role, Name)], ontology: &'a Ontology) -> Self {
        let (near, by_local_name, namespaces) = Default::default();
        let mut spellings = Self { ontology, near, by_local_name, namespaces };
        for &(role, name) in known {
            let (namespace, local) = split(&ontology.names[name]);
            spellings.namespaces.insert(namespace);
            spellings.by_local_name.entry((role, local)).or_insert(name);
            for key in keys(role, namespace, local) {
                spellings.near.entry(key).or_insert(name);
            }
        }
        spellings
    }

    fn nearest(&self, used: &Use) -> Option<&'a str> {
        let names = &self.ontology.names;
        let (namespace, local) = split(&names[used.name]);
        // An individual needs no frame, and short names of people are often alike.
        let shortest = if used.role == Role::Individual { 5 } else { 3 };
        let mut near = keys(used.role, namespace, local).into_iter().filter_map(|key| self.near.get(&key));
        let elsewhere = self
            .by_local_name
            .get(&(used.role, local))
            .filter(|_| used.is_own || self.namespaces.contains(namespace));
        near.find(|&&name| is_slip(local, split(&names[name]).1, shortest))
            .or(elsewhere)
            .map(|&name| &names[name])
    }
}

/// The name in lower case, whole and without each one of its characters.
fn keys(role: Role, namespace: &str, local: &str) -> Vec<u64> {
    let local = local.to_lowercase();
    let context = FixedState::default().hash_one((role, namespace));
    let key = |text: &str| FixedState::default().hash_one((context, text));
    let mut keys = vec![key(&local)];
    if local.len() <= LONGEST {
        keys.extend(
            local.char_indices().map(|(at, c)| key(&[&local[..at], &local[at + c.len_utf8()..]].concat())),
        );
    }
    keys
}

/// Whether two names differ in case, or in one character if they are long enough. Numbered ones are a series.
fn is_slip(written: &str, meant: &str, shortest: usize) -> bool {
    let (written, meant) = (written.to_lowercase(), meant.to_lowercase());
    let is_series = written.replace(char::is_numeric, "") == meant.replace(char::is_numeric, "");
    let is_long = written.chars().count().max(meant.chars().count()) >= shortest;
    written == meant
        || is_long
            && !is_series
            && written.len() <= LONGEST + 4
            && strsim::osa_distance(&written, &meant) == 1
}

/// The keyword or standard type that a bare word may have been meant as.
fn built_in(used: &Use, local: &str) -> Option<&'static str> {
    const PREFIXED: [&str; 12] = [
        "xsd:long",
        "xsd:short",
        "xsd:byte",
        "xsd:nonNegativeInteger",
        "xsd:positiveInteger",
        "xsd:negativeInteger",
        "xsd:nonPositiveInteger",
        "xsd:unsignedInt",
        "xsd:anyURI",
        "xsd:date",
        "xsd:dateTimeStamp",
        "rdf:PlainLiteral",
    ];
    let candidates = match used.role {
        _ if !used.is_own => return None,
        Role::Type => [BARE_TYPES, &PREFIXED, &["Self"]].concat(),
        Role::Property => vec![
            "owl:topObjectProperty",
            "owl:bottomObjectProperty",
            "owl:topDataProperty",
            "owl:bottomDataProperty",
        ],
        Role::Individual => vec!["true", "false"],
    };
    // `Date` and `String` are common names of classes.
    let fits = |meant: &str| {
        meant.starts_with(char::is_uppercase)
            || !local.starts_with(char::is_uppercase)
            || used.role != Role::Type
    };
    candidates
        .into_iter()
        .find(|word| word.rsplit(':').next().is_some_and(|meant| fits(meant) && is_slip(local, meant, 5)))
}

fn split(iri: &str) -> (&str, &str) {
    iri.split_at(iri.rfind(['#', '/', ':']).map_or(0, |at| at + 1))
}

/// The same for `old Billy`, `old_billy` and `OldBilly`.
fn label_key(text: &str) -> u64 {
    let letters: String = text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    FixedState::default().hash_one(letters)
}
