//! When a key says all that an inverse-functional data property does.
//!
//! A key holds for named individuals only. Any other object can take values of its own, unless an assertion or
//! a narrow range ties it to some.

use foldhash::{HashMap, HashSet};

use crate::model::{Axiom, Class, Expression, Name, Ontology, Range, Source};

/// The local names of datatypes that have infinitely many values in each of their Boolean combinations, or none.
const WIDE: [&str; 9] =
    ["Literal", "PlainLiteral", "langString", "string", "anyURI", "integer", "decimal", "dateTime", "date"];

/// Axioms under which only named individuals can be forced to share a value of one of `keys`.
pub(super) fn name_the_holders(keys: &[(Name, Source)], ontology: &mut Ontology) -> Vec<(Axiom, Source)> {
    let Some(&(_, source)) = keys.first() else { return Vec::new() };
    let related = related(keys, ontology);
    let is_tied = is_tied(&related, ontology);
    let holders = ontology.axioms.iter().filter_map(|(axiom, _)| match *axiom {
        Axiom::DataAssertion(property, holder, _) if related.contains(&property) => Some(holder),
        Axiom::ClassAssertion(_, member) if is_tied => Some(member),
        _ => None,
    });
    let mut holders: Vec<Name> = holders.collect();
    holders.sort_unstable();
    holders.dedup();
    let mut axioms = Vec::new();
    for &holder in &holders {
        if ontology.names.is_anonymous(holder) {
            let name = ontology.names.intern(&format!("urn:relowl:holder:{}", holder.0));
            axioms.push((Axiom::SameIndividual([holder, name].into()), source));
        }
    }
    if is_tied {
        holders.push(ontology.names.intern("urn:relowl:holder"));
        let named: Class = ontology.add_class(Expression::OneOf(holders.into()));
        axioms.extend(keys.iter().map(|&(key, source)| (Axiom::DataDomain(key, named), source)));
    }
    axioms
}

/// The keys, and the properties that inclusions connect them to.
fn related(keys: &[(Name, Source)], ontology: &Ontology) -> HashSet<Name> {
    let mut neighbours: HashMap<Name, Vec<Name>> = HashMap::default();
    for (axiom, _) in &ontology.axioms {
        let linked = match *axiom {
            Axiom::SubDataPropertyOf(sub, property) => &[sub, property][..],
            Axiom::EquivalentDataProperties(ref all) => all,
            _ => continue,
        };
        for pair in linked.windows(2) {
            neighbours.entry(pair[0]).or_default().push(pair[1]);
            neighbours.entry(pair[1]).or_default().push(pair[0]);
        }
    }
    let (mut related, mut open) = (HashSet::default(), Vec::from_iter(keys.iter().map(|&(key, _)| key)));
    while let Some(property) = open.pop() {
        related.insert(property);
        open.extend(neighbours.remove(&property).unwrap_or_default());
    }
    related
}

/// Whether a class expression can call for a value of these properties, and there may be few to choose from.
fn is_tied(related: &HashSet<Name>, ontology: &Ontology) -> bool {
    let is_narrow = |range| match range {
        Range::Named(name) => {
            let parts =
                ontology.names[name].strip_prefix("http://www.w3.org/").and_then(|rest| rest.split_once('#'));
            parts.is_none_or(|(_, local)| !WIDE.contains(&local))
        }
        Range::Expression(_) => true,
    };
    let mut is_called_for = false;
    for expression in ontology.expressions() {
        match *expression {
            Expression::DataHasValue(property, _) if related.contains(&property) => return true,
            Expression::DataSome(property, range)
            | Expression::DataAll(property, range)
            | Expression::DataCardinality(_, _, property, range)
                if related.contains(&property) =>
            {
                if is_narrow(range) {
                    return true;
                }
                is_called_for = true;
            }
            _ => {}
        }
    }
    let narrows = |axiom: &Axiom| matches!(*axiom, Axiom::DataRange(property, range) if related.contains(&property) && is_narrow(range));
    is_called_for && ontology.axioms.iter().any(|(axiom, _)| narrows(axiom))
}
