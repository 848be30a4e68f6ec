//! The entities and expressions that a user's words mean.

use foldhash::HashSet;
use relowl_owl_syntax::typed::{self, Dictionary};
use relowl_reasoner::Budget;

use super::gates::is_reserved;
use super::session::{Halt, Session};
use super::signature::{Signature, extremes};
use crate::Error;
use crate::model::{Axiom, Class, EntityKind, Name, Ontology};
use crate::render::Manchester;

const KINDS: [EntityKind; 5] = [
    EntityKind::Class,
    EntityKind::ObjectProperty,
    EntityKind::DataProperty,
    EntityKind::Individual,
    EntityKind::Datatype,
];

impl Session {
    /// A class expression in Manchester syntax, over the ontology's own entities.
    pub(super) fn read_class(&mut self, text: &str) -> Result<Class, Halt> {
        let entities = entities(&self.signature(), &KINDS);
        let class = self.read_typed(&entities, text, typed::read_class)?;
        check_kinds(&self.ontology, &entities, &Axiom::SubClassOf(class, class))?;
        Ok(class)
    }

    /// Likewise, an axiom or a list of them.
    pub(super) fn read_axioms(&mut self, text: &str) -> Result<Vec<Axiom>, Halt> {
        let entities = entities(&self.signature(), &KINDS);
        let axioms = self.read_typed(&entities, text.trim(), typed::read_axioms)?;
        axioms.iter().try_for_each(|axiom| check_kinds(&self.ontology, &entities, axiom))?;
        Ok(axioms)
    }

    fn read_typed<T>(
        &mut self,
        entities: &[(EntityKind, Name)],
        text: &str,
        read: fn(&str, Dictionary<'_>, &mut Ontology, &Budget) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let names: HashSet<Name> = entities.iter().map(|&(_, name)| name).collect();
        let find = |ontology: &Ontology, text: &str| find(ontology, &names, "entity", text);
        read(text, Dictionary { entities, find: &find }, &mut self.ontology, &self.budget)
    }
}

/// Those of these kinds, with the top and bottom of each.
fn entities(signature: &Signature, kinds: &[EntityKind]) -> Vec<(EntityKind, Name)> {
    let mut entities = Vec::new();
    for &kind in kinds {
        entities.extend(signature.of_kind(kind).iter().map(|&name| (kind, name)));
        if !matches!(kind, EntityKind::Individual | EntityKind::Datatype) {
            entities.extend(extremes(kind).map(|name| (kind, name)));
        }
    }
    entities
}

/// Refuses typed text that uses a name as something that it is not in the ontology.
fn check_kinds(ontology: &Ontology, entities: &[(EntityKind, Name)], axiom: &Axiom) -> Result<(), Error> {
    let mut misused = None;
    ontology.signature(axiom, |kind, name| {
        let is_built_in = kind == EntityKind::Datatype && is_reserved(&ontology.names[name]);
        if misused.is_none() && !is_built_in && !entities.contains(&(kind, name)) {
            misused = Some(format!("{} is not {}", Manchester::new(ontology).name(name), describe(kind)));
        }
    });
    misused.map_or(Ok(()), |message| Err(Error::new(message)))
}

pub(super) fn describe(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "a class",
        EntityKind::ObjectProperty => "an object property",
        EntityKind::DataProperty => "a data property",
        EntityKind::AnnotationProperty => "an annotation property",
        EntityKind::Datatype => "a datatype",
        EntityKind::Individual => "an individual",
    }
}

pub(super) fn find_class(ontology: &Ontology, text: &str) -> Result<Name, Error> {
    find_entity(ontology, &[EntityKind::Class], "class", text)
}

/// The entity of one of `kinds` that `text` means. An error calls it a `noun`.
pub(super) fn find_entity(
    ontology: &Ontology,
    kinds: &[EntityKind],
    noun: &str,
    text: &str,
) -> Result<Name, Error> {
    let names = entities(&Signature::of(ontology), kinds).into_iter().map(|(_, name)| name).collect();
    find(ontology, &names, noun, text)
}

/// The one of `names` that `text` means: an IRI, a prefixed name, a label or a local name, tried in that order.
fn find(ontology: &Ontology, names: &HashSet<Name>, noun: &str, text: &str) -> Result<Name, Error> {
    let unwrapped = |open, close| text.strip_prefix(open).and_then(|rest: &str| rest.strip_suffix(close));
    let unquoted = unwrapped('\'', '\'').map(|label| label.replace("\\'", "'").replace("\\\\", "\\"));
    let text = unwrapped('<', '>').or(unquoted.as_deref()).unwrap_or(text);
    let (prefix, local) = text.split_once(':').unwrap_or(("", text));
    let prefixes =
        ontology.documents.iter().flat_map(|document| &document.prefixes).filter(|known| known.0 == prefix);
    let expanded = prefixes.map(|(_, namespace)| format!("{namespace}{local}"));
    let implied = match prefix {
        "owl" => format!("http://www.w3.org/2002/07/owl#{local}"),
        _ => format!("http://purl.obolibrary.org/obo/{prefix}_{local}"),
    };
    let labelled = |same: fn(&str, &str) -> bool| -> Vec<Name> {
        ontology
            .labels
            .iter()
            .filter(|label| same(ontology.literal(label.1).lexical.trim(), text))
            .map(|label| label.0)
            .collect()
    };
    let local_name = |name: Name| ontology.names[name].rsplit(['#', '/', ':']).next().unwrap_or_default();
    let with_local_name = |is_built_in: bool| -> Vec<Name> {
        let fits =
            |&name: &Name| local_name(name) == text && is_reserved(&ontology.names[name]) == is_built_in;
        names.iter().copied().filter(fits).collect()
    };
    let readings = [
        ontology.names.get(text).into_iter().collect(),
        expanded
            .chain([implied])
            .filter(|_| text.contains(':'))
            .filter_map(|iri| ontology.names.get(&iri))
            .collect(),
        labelled(|label, text| label == text),
        with_local_name(false),
        with_local_name(true),
        labelled(str::eq_ignore_ascii_case),
    ];
    for mut found in readings {
        found.retain(|name: &Name| names.contains(name));
        found.sort_unstable();
        found.dedup();
        match *found {
            [] => {}
            [name] => return Ok(name),
            _ => {
                let iris: Vec<String> =
                    found.iter().take(5).map(|&name| format!("<{}>", &ontology.names[name])).collect();
                return Err(Error::new(format!("more than one {noun} is called `{text}`"))
                    .with_help(format!("give the IRI: {}", iris.join(", "))));
            }
        }
    }
    // Output tells entities that share a label apart as `label (name)`.
    if let Some((_, name)) = text.strip_suffix(')').and_then(|text| text.rsplit_once(" ("))
        && let Ok(name) = find(ontology, names, noun, name)
    {
        return Ok(name);
    }
    let labels = ontology
        .labels
        .iter()
        .filter(|label| names.contains(&label.0))
        .map(|label| ontology.literal(label.1).lexical);
    let nearest = names
        .iter()
        .map(|&name| local_name(name))
        .chain(labels)
        .min_by_key(|name| (strsim::osa_distance(name, text), *name));
    let help = match nearest.filter(|name| strsim::osa_distance(name, text) <= 1 + text.len() / 4) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "give an IRI, a prefixed name or a label".to_owned(),
    };
    Err(Error::new(format!("no {noun} is called `{text}`")).with_help(help))
}
