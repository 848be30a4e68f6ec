//! The hierarchy of one kind of entity, and how a report shows it.

use foldhash::HashSet;

use super::place::Place;
use super::taxonomy::Taxonomy;
use super::told::Told;
use crate::inferences::{Link, Node};
use crate::model::{EntityKind, Name, Ontology};
use crate::reason::signature::extremes;

pub(in crate::reason) struct Hierarchy {
    kind: EntityKind,
    /// By item: the top, and then the entities in the order of their IRIs.
    pub names: Vec<Name>,
    /// By name: its item.
    items: Vec<Option<u32>>,
    pub taxonomy: Taxonomy,
    /// Of object properties, by item: one that is its inverse.
    pub inverses: Vec<Option<u32>>,
}

impl Hierarchy {
    /// There is a place for the top, and then one for each of `entities`.
    pub fn new(kind: EntityKind, entities: &[Name], places: Vec<Place>) -> Self {
        let names = [&extremes(kind)[..1], entities].concat();
        let mut items = vec![None; names.iter().map(|name| name.0 as usize + 1).max().unwrap_or(0)];
        (0..).zip(&names).for_each(|(item, name)| items[name.0 as usize] = Some(item));
        Self { kind, names, items, taxonomy: Taxonomy::new(places), inverses: Vec::new() }
    }

    pub fn item(&self, name: Name) -> Option<u32> {
        *self.items.get(name.0 as usize)?
    }

    pub fn node(&self, name: Name) -> Option<u32> {
        self.item(name).map(|item| self.taxonomy.nodes[item as usize])
    }

    /// The entities that can have no member.
    pub fn unsatisfiable(&self) -> impl Iterator<Item = Name> {
        self.taxonomy.bottom().map(|item| self.names[item])
    }

    /// A link to `node`. One to the top is a tautology.
    pub fn link(&self, ontology: &Ontology, node: u32, is_told: bool) -> Link {
        let iri = ontology.names[self.names[node as usize]].to_owned();
        Link { iri, inferred: !is_told && node != Taxonomy::TOP }
    }

    pub fn report(&self, ontology: &Ontology) -> Vec<Node> {
        let (told, bottom) = (Told::of(ontology, self.kind), extremes(self.kind)[1]);
        let between_nodes = |&(one, other): &(Name, Name)| self.node(one).zip(self.node(other));
        let told_edges: HashSet<(u32, u32)> = told.inclusions.iter().filter_map(between_nodes).collect();
        let told_inverses: HashSet<(u32, u32)> = told.inverses.iter().filter_map(between_nodes).collect();
        let told_empty: HashSet<Name> =
            told.inclusions.iter().filter_map(|&(sub, sup)| (sup == bottom).then_some(sub)).collect();
        let mut lowest = self.taxonomy.lowest();
        let mut nodes: Vec<Node> = Vec::with_capacity(self.names.len() + 1);
        let mut empty = Node { iri: ontology.names[bottom].to_owned(), ..Node::default() };
        // By item: the position of its node.
        let mut positions = vec![0; self.names.len()];
        for (item, &name) in self.names.iter().enumerate() {
            let (node, iri) = (self.taxonomy.nodes[item], ontology.names[name].to_owned());
            let open = self.taxonomy.places[item].is_open;
            if node == Taxonomy::BOTTOM {
                let inferred = !told_empty.contains(&name) && !told.equates(name, bottom);
                empty.equivalents.push(Link { iri, inferred });
            } else if node as usize != item {
                let first = &mut nodes[positions[node as usize]];
                first
                    .equivalents
                    .push(Link { iri, inferred: !told.equates(name, self.names[node as usize]) });
                first.open |= open;
            } else {
                let link =
                    |other, told: &HashSet<_>| self.link(ontology, other, told.contains(&(node, other)));
                let parents =
                    lowest.parents(node).into_iter().map(|parent| link(parent, &told_edges)).collect();
                let inverse = self.inverses.get(item).copied().flatten().filter(|_| node != Taxonomy::TOP);
                let inverse = inverse.map(|other| link(self.taxonomy.nodes[other as usize], &told_inverses));
                positions[item] = nodes.len();
                nodes.push(Node { iri, equivalents: Vec::new(), parents, inverse, open });
            }
        }
        nodes.extend((!empty.equivalents.is_empty()).then_some(empty));
        nodes
    }
}
