//! Which object properties are simple, and which chains are regular (OWL 2 Syntax, section 11).
//!
//! Both hold of a property just if they hold of its inverse, so only names are followed.

use foldhash::{HashMap, HashSet};

use crate::model::{Axiom, Characteristic, Name, Ontology, Property};

type Graph = HashMap<Name, Vec<Name>>;

#[derive(Default)]
pub(super) struct PropertyOrder {
    /// By property: those that it is stated to be included in.
    above: Graph,
    /// By property: the steps of its chains that have to come before it.
    before: Graph,
    /// By property that is not simple: a composite one that it includes.
    pub composite_below: HashMap<Name, Name>,
}

impl PropertyOrder {
    pub fn of(ontology: &Ontology) -> Self {
        let mut order = Self::default();
        let mut composite = vec![Name::TOP_PROPERTY, Name::BOTTOM_PROPERTY];
        for (axiom, _) in &ontology.axioms {
            match axiom {
                Axiom::SubPropertyOf(sub, sup) => order.above.entry(sub.name).or_default().push(sup.name),
                Axiom::EquivalentProperties(all) => order.equate(all),
                Axiom::InverseProperties(left, right) => order.equate(&[*left, *right]),
                Axiom::Characteristic(Characteristic::Transitive, property) => composite.push(property.name),
                Axiom::PropertyChain(chain, implied) => {
                    composite.push(implied.name);
                    let steps = steps_before(chain, *implied).iter().map(|step| step.name);
                    order.before.entry(implied.name).or_default().extend(steps);
                }
                _ => {}
            }
        }
        order.composite_below = composite.iter().map(|&name| (name, name)).collect();
        while let Some(name) = composite.pop() {
            let cause = order.composite_below[&name];
            for &above in order.above.get(&name).into_iter().flatten() {
                order.composite_below.entry(above).or_insert_with(|| {
                    composite.push(above);
                    cause
                });
            }
        }
        order
    }

    fn equate(&mut self, all: &[Property]) {
        for (one, next) in all.iter().zip(all.iter().cycle().skip(1)) {
            self.above.entry(one.name).or_default().push(next.name);
        }
    }

    /// A step of the chain that would have to come both before and after what it implies.
    pub fn irregular_step(&self, chain: &[Property], implied: Property) -> Option<Name> {
        let above = reach(&self.above, implied.name);
        let mut steps = steps_before(chain, implied).iter().map(|step| step.name);
        steps.find(|&step| !reach(&self.before, step).is_disjoint(&above))
    }
}

fn steps_before(chain: &[Property], implied: Property) -> &[Property] {
    match chain {
        _ if implied.name == Name::TOP_PROPERTY || *chain == [implied; 2] => &[],
        [first, rest @ ..] if *first == implied => rest,
        [rest @ .., last] if *last == implied => rest,
        _ => chain,
    }
}

/// `start`, and all that it leads to.
fn reach(graph: &Graph, start: Name) -> HashSet<Name> {
    let (mut reached, mut waiting) = (HashSet::default(), vec![start]);
    while let Some(name) = waiting.pop() {
        if reached.insert(name) {
            waiting.extend(graph.get(&name).into_iter().flatten());
        }
    }
    reached
}
