//! A finite model as Turtle: every membership and every pair, with blank nodes for unnamed objects.

use relowl_reasoner::Model;

use crate::Format;
use crate::datatypes::spelling;
use crate::map::Entities;
use crate::model::{EntityKind, Name, Ontology};
use crate::render::{Graph, Node};

pub(super) fn write(ontology: &Ontology, entities: &Entities, model: &Model) -> String {
    let mut graph = Graph::default();
    let is_a = || Node::term(Name::TYPE);
    graph.add(Node::Blank(model.size()), is_a(), Node::term(Name::ONTOLOGY));
    let mut objects: Vec<Node<'_>> = (0..model.size()).map(Node::Blank).collect();
    for (name, term) in entities.of_kind(EntityKind::Individual) {
        let Some(object) = model.object(term).filter(|_| !ontology.names.is_anonymous(name)) else {
            continue;
        };
        let individual = Node::iri(&ontology.names[name]);
        match &mut objects[object as usize] {
            unnamed @ Node::Blank(_) => *unnamed = individual,
            named => graph.add(named.clone(), Node::term(Name::SAME_AS), individual),
        }
    }
    let object = |number: u32| objects[number as usize].clone();
    for number in 0..model.size() {
        graph.add(object(number), is_a(), Node::term(Name::THING));
    }
    for (kind, name, term) in entities.iter() {
        let entity = || Node::iri(&ontology.names[name]);
        match kind {
            EntityKind::Class => {
                graph.add(entity(), is_a(), Node::term(Name::CLASS));
                for &member in model.members(term) {
                    graph.add(object(member), is_a(), entity());
                }
            }
            EntityKind::ObjectProperty => {
                graph.add(entity(), is_a(), Node::term(Name::OBJECT_PROPERTY));
                for (from, to) in model.pairs(term) {
                    graph.add(object(from), entity(), object(to));
                }
            }
            EntityKind::DataProperty => {
                graph.add(entity(), is_a(), Node::term(Name::DATATYPE_PROPERTY));
                for (from, value) in model.value_pairs(term) {
                    let (lexical, datatype, language) = spelling(value);
                    graph.add(object(from), entity(), Node::literal(lexical, datatype, language));
                }
            }
            _ => {}
        }
    }
    let triples = graph.write(Format::Turtle, &[]).expect("Turtle can hold any triple");
    let size = model.size();
    format!(
        "# A finite model with {size} objects, all different. What is not stated here is false in it.\n{triples}"
    )
}
