//! The types of individuals, who is the same as whom, and the values of object properties.

use foldhash::HashSet;

use super::hierarchy::Hierarchy;
use super::place::Place;
use super::taxonomy::Taxonomy;
use super::told::Told;
use crate::inferences::{Individual, Link, ObjectValue};
use crate::map::Subject;
use crate::model::{Axiom, EntityKind, Name};
use crate::reason::session::Session;

impl Session {
    pub(super) fn singletons(&mut self) -> Vec<Subject> {
        self.signature().individuals.iter().map(|&name| Subject::Individual(name)).collect()
    }

    /// Here and below, `report` has an entry for each individual of the signature.
    pub(super) fn report_types(&mut self, classes: &Hierarchy, types: &[Place], report: &mut [Individual]) {
        let signature = self.signature();
        let told = Told::of(&self.ontology, EntityKind::Individual).inclusions;
        let told: HashSet<(Name, u32)> = told
            .into_iter()
            .filter_map(|(individual, class)| Some((individual, classes.node(class)?)))
            .collect();
        let mut lowest = classes.taxonomy.lowest();
        for ((&individual, place), entry) in signature.individuals.iter().zip(types).zip(report) {
            let direct = lowest.of(place.within.iter().copied().chain([Taxonomy::TOP]));
            let link = |node| classes.link(&self.ontology, node, told.contains(&(individual, node)));
            entry.types = direct.into_iter().map(link).collect();
            entry.open |= place.is_open;
        }
    }

    /// A first pass finds who is the same as whom, and who has any value of which property. Each such
    /// pair then gets a set for its values, and a second pass finds who is in those.
    pub(super) fn report_object_values(&mut self, report: &mut [Individual]) {
        let (signature, singletons) = (self.signature(), self.singletons());
        let (individuals, properties) = (&signature.individuals, &signature.object_properties);
        let has_any = properties.iter().map(|&property| Subject::HasObject(property));
        let targets: Vec<Subject> = singletons.iter().copied().chain(has_any).collect();
        let places = self.place("same individuals", &singletons, &targets);
        let told = Told::of(&self.ontology, EntityKind::Individual);
        let mut askers = Vec::new();
        for (from, place) in places.iter().enumerate() {
            for target in place.within.iter().map(|&target| target as usize).filter(|&target| target != from)
            {
                match individuals.get(target) {
                    Some(&other) => {
                        let inferred = !told.equates(individuals[from], other);
                        report[from]
                            .same_as
                            .push(Link { iri: self.ontology.names[other].to_owned(), inferred });
                    }
                    None => askers.push((from, properties[target - individuals.len()])),
                }
            }
            report[from].open |= place.is_open;
        }
        if askers.is_empty() {
            return;
        }
        let value_sets: Vec<Subject> =
            askers.iter().map(|&(from, property)| Subject::ValuesOf(individuals[from], property)).collect();
        let places = self.place("property values", &singletons, &value_sets);
        let mut values = vec![Vec::new(); askers.len()];
        for (&to, place) in individuals.iter().zip(&places) {
            place.within.iter().for_each(|&set| values[set as usize].push(to));
        }
        let (is_open, told) = (places.iter().any(|place| place.is_open), self.told_edges());
        for (&(from, property), values) in askers.iter().zip(values) {
            report[from].open |= is_open;
            report[from].object_values.extend(values.into_iter().map(|to| ObjectValue {
                property: self.ontology.names[property].to_owned(),
                individual: self.ontology.names[to].to_owned(),
                inferred: !told.contains(&[individuals[from], property, to]),
            }));
        }
    }

    /// The asserted triples between individuals.
    fn told_edges(&self) -> HashSet<[Name; 3]> {
        let edges = self.ontology.axioms.iter().filter_map(|(axiom, _)| match *axiom {
            Axiom::PropertyAssertion(property, to, from) if property.inverse => {
                Some([from, property.name, to])
            }
            Axiom::PropertyAssertion(property, from, to) => Some([from, property.name, to]),
            _ => None,
        });
        edges.collect()
    }
}
