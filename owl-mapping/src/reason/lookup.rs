//! The entity that a user's words mean.

use foldhash::HashSet;

use crate::Error;
use crate::model::{EntityKind, Name, Ontology};

/// The class that `text` means: an IRI, a prefixed name, a label or a local name, tried in that order.
pub(super) fn find_class(ontology: &Ontology, text: &str) -> Result<Name, Error> {
    let mut classes: HashSet<Name> = ontology
        .declarations
        .iter()
        .filter(|entity| entity.0 == EntityKind::Class)
        .map(|entity| entity.1)
        .collect();
    for (axiom, _) in &ontology.axioms {
        ontology.signature(axiom, |kind, name| classes.extend((kind == EntityKind::Class).then_some(name)));
    }
    let unwrapped = |open, close| text.strip_prefix(open).and_then(|rest: &str| rest.strip_suffix(close));
    let text = unwrapped('<', '>').or(unwrapped('\'', '\'')).unwrap_or(text);
    let (prefix, local) = text.split_once(':').unwrap_or(("", text));
    let prefixes =
        ontology.documents.iter().flat_map(|document| &document.prefixes).filter(|known| known.0 == prefix);
    let expanded = prefixes.map(|(_, namespace)| format!("{namespace}{local}"));
    let as_obo = format!("http://purl.obolibrary.org/obo/{prefix}_{local}");
    let labelled = |same: fn(&str, &str) -> bool| -> Vec<Name> {
        ontology
            .labels
            .iter()
            .filter(|label| same(ontology.literal(label.1).lexical.trim(), text))
            .map(|label| label.0)
            .collect()
    };
    let local_name = |class: Name| ontology.names[class].rsplit(['#', '/']).next().unwrap_or_default();
    let readings = [
        ontology.names.get(text).into_iter().collect(),
        expanded
            .chain([as_obo])
            .filter(|_| text.contains(':'))
            .filter_map(|iri| ontology.names.get(&iri))
            .collect(),
        labelled(|label, text| label == text),
        classes.iter().copied().filter(|&class| local_name(class) == text).collect(),
        labelled(str::eq_ignore_ascii_case),
    ];
    for mut found in readings {
        found.retain(|name: &Name| classes.contains(name));
        found.sort_unstable();
        found.dedup();
        match *found {
            [] => {}
            [class] => return Ok(class),
            _ => {
                let iris: Vec<String> =
                    found.iter().take(5).map(|&class| format!("<{}>", &ontology.names[class])).collect();
                return Err(Error::new(format!("more than one class is called `{text}`"))
                    .with_help(format!("give the IRI: {}", iris.join(", "))));
            }
        }
    }
    let labels = ontology
        .labels
        .iter()
        .filter(|label| classes.contains(&label.0))
        .map(|label| ontology.literal(label.1).lexical);
    let nearest = classes
        .iter()
        .map(|&class| local_name(class))
        .chain(labels)
        .min_by_key(|name| (strsim::osa_distance(name, text), *name));
    let help = match nearest.filter(|name| strsim::osa_distance(name, text) <= 1 + text.len() / 4) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "give an IRI, a prefixed name or a label".to_owned(),
    };
    Err(Error::new(format!("no class is called `{text}`")).with_help(help))
}
