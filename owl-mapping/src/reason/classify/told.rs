//! What the axioms state outright about named entities, which tells the asserted from the inferred.

use foldhash::{HashMap, HashSet};

use crate::model::{Axiom, Characteristic, Class, EntityKind, Name, Ontology, Property};

#[derive(Default)]
pub(in crate::reason) struct Told {
    /// Each entity with one that it is stated to be below, or for an individual to be in.
    pub inclusions: Vec<(Name, Name)>,
    /// Both ways round.
    pub inverses: HashSet<(Name, Name)>,
    /// By entity: the axioms that equate it with others.
    equations: HashMap<Name, Vec<usize>>,
}

impl Told {
    pub fn of(ontology: &Ontology, kind: EntityKind) -> Self {
        use EntityKind as K;
        let mut told = Self::default();
        let class = |class: &Class| if let Class::Named(name) = *class { Some(name) } else { None };
        let property = |property: &Property| (!property.inverse).then_some(property.name);
        for (position, (axiom, _)) in ontology.axioms.iter().enumerate() {
            let mut equate = |name| told.equations.entry(name).or_default().push(position);
            match (kind, axiom) {
                (K::Class, Axiom::SubClassOf(sub, sup)) => told.inclusions.extend(class(sub).zip(class(sup))),
                (K::Class, Axiom::EquivalentClasses(all)) => all.iter().filter_map(class).for_each(equate),
                (K::ObjectProperty, Axiom::SubPropertyOf(sub, sup)) => {
                    told.inclusions.extend(property(sub).zip(property(sup)))
                }
                (K::ObjectProperty, Axiom::EquivalentProperties(all)) => {
                    all.iter().filter_map(property).for_each(equate)
                }
                (K::ObjectProperty, Axiom::InverseProperties(left, right))
                    if left.inverse == right.inverse =>
                {
                    told.inverses.extend([(left.name, right.name), (right.name, left.name)])
                }
                (K::ObjectProperty, Axiom::Characteristic(Characteristic::Symmetric, both)) => {
                    told.inverses.insert((both.name, both.name));
                }
                (K::DataProperty, &Axiom::SubDataPropertyOf(sub, sup)) => told.inclusions.push((sub, sup)),
                (K::DataProperty, Axiom::EquivalentDataProperties(all))
                | (K::Individual, Axiom::SameIndividual(all)) => all.iter().for_each(|&name| equate(name)),
                (K::Individual, &Axiom::ClassAssertion(Class::Named(class), individual)) => {
                    told.inclusions.push((individual, class))
                }
                _ => {}
            }
        }
        told
    }

    /// Whether one axiom equates the two.
    pub fn equates(&self, one: Name, other: Name) -> bool {
        let [one, other] = [one, other].map(|name| self.equations.get(&name).map_or(&[][..], Vec::as_slice));
        let (fewer, more) = if one.len() < other.len() { (one, other) } else { (other, one) };
        fewer.iter().any(|axiom| more.binary_search(axiom).is_ok())
    }
}
