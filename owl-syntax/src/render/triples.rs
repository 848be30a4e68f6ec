//! The OWL 2 mapping from axioms to triples, and that of SWRL.

use foldhash::HashMap;

use super::document::{Layout, blank_iri};
use super::keywords::{cardinality_term, characteristic_term, entity_term};
use super::{Graph, Node};
use crate::model::{Axiom, Class, Expression, Name, Ontology, Operand, Range, RangeExpression, RuleAtom};

const NON_NEGATIVE_INTEGER: &str = "http://www.w3.org/2001/XMLSchema#nonNegativeInteger";

pub(super) fn graph<'a>(layout: &Layout<'a>) -> Graph<'a> {
    let ontology = layout.ontology;
    // The numbers below these are those of anonymous individuals.
    // Numbered from the last anonymous name, so that a further IRI does not change every blank node's label.
    let blanks =
        (0..ontology.names.len() as u32).rfind(|&at| ontology.names.is_anonymous(Name(at))).unwrap_or(0);
    let mut mapper = Mapper { ontology, graph: Graph::default(), blanks, written: HashMap::default() };
    let header = layout.iri.map_or_else(|| mapper.blank(), Node::iri);
    mapper.add(&header, Name::TYPE, Node::term(Name::ONTOLOGY));
    if let Some(iri) = layout.version_iri {
        mapper.add(&header, Name::VERSION_IRI, Node::iri(iri));
    }
    for iri in layout.imports {
        mapper.add(&header, Name::IMPORTS, Node::iri(iri));
    }
    for &(kind, name) in &layout.declarations {
        mapper.add(&mapper.entity(name), Name::TYPE, Node::term(entity_term(kind)));
    }
    for &(name, label) in &layout.labels {
        let label = mapper.node(Operand::Literal(label));
        mapper.add(&mapper.entity(name), Name::LABEL, label);
    }
    for axiom in &layout.axioms {
        mapper.axiom(axiom);
    }
    mapper.graph
}

struct Mapper<'a> {
    ontology: &'a Ontology,
    graph: Graph<'a>,
    blanks: u32,
    /// The node of each expression and variable so far. An expression that axioms share is written once.
    written: HashMap<Operand, Node<'a>>,
}

impl<'a> Mapper<'a> {
    fn axiom(&mut self, axiom: &Axiom) {
        let mut operands = Vec::new();
        match axiom {
            Axiom::Rule(rule) => {
                let (body, head) = (self.atoms(&rule.body), self.atoms(&rule.head));
                self.describe(Name::IMP, [(Name::BODY, body), (Name::HEAD, head)]);
                return;
            }
            // A predicate cannot be an inverse.
            &Axiom::PropertyAssertion(r, a, b) if r.inverse => {
                return self.axiom(&Axiom::PropertyAssertion(r.inverted(), b, a));
            }
            _ => axiom.push_operands(&mut operands),
        }
        let nodes = self.nodes(&operands);
        match axiom {
            Axiom::SubClassOf(..) => self.link(Name::SUB_CLASS_OF, &nodes),
            Axiom::EquivalentClasses(_) | Axiom::DatatypeDefinition(..) => {
                self.link(Name::EQUIVALENT_CLASS, &nodes)
            }
            Axiom::DisjointClasses(_) => self.apart(Name::DISJOINT_WITH, Name::ALL_DISJOINT_CLASSES, &nodes),
            Axiom::DisjointUnion(..) => self.add_list(&nodes[0], Name::DISJOINT_UNION_OF, &nodes[1..]),
            Axiom::SubPropertyOf(..) | Axiom::SubDataPropertyOf(..) => {
                self.link(Name::SUB_PROPERTY_OF, &nodes)
            }
            Axiom::PropertyChain(chain, _) => {
                self.add_list(&nodes[chain.len()], Name::PROPERTY_CHAIN_AXIOM, &nodes[..chain.len()]);
            }
            Axiom::EquivalentProperties(_) | Axiom::EquivalentDataProperties(_) => {
                self.link(Name::EQUIVALENT_PROPERTY, &nodes);
            }
            Axiom::DisjointProperties(_) | Axiom::DisjointDataProperties(_) => {
                self.apart(Name::PROPERTY_DISJOINT_WITH, Name::ALL_DISJOINT_PROPERTIES, &nodes);
            }
            // The node of an inverse has its one `owl:inverseOf` already.
            &Axiom::InverseProperties(r, s) if r.inverse => {
                self.axiom(&Axiom::EquivalentProperties([r.inverted(), s].into()));
            }
            Axiom::InverseProperties(..) => self.link(Name::INVERSE_OF, &nodes),
            Axiom::Domain(..) | Axiom::DataDomain(..) => self.link(Name::DOMAIN, &nodes),
            Axiom::Range(..) | Axiom::DataRange(..) => self.link(Name::RANGE, &nodes),
            Axiom::Characteristic(which, _) => {
                self.add(&nodes[0], Name::TYPE, Node::term(characteristic_term(*which)))
            }
            Axiom::FunctionalData(_) => {
                self.add(&nodes[0], Name::TYPE, Node::term(Name::FUNCTIONAL_PROPERTY))
            }
            Axiom::HasKey(_) => self.add_list(&nodes[0], Name::HAS_KEY, &nodes[1..]),
            Axiom::SameIndividual(_) => self.link(Name::SAME_AS, &nodes),
            Axiom::DifferentIndividuals(_) => self.apart(Name::DIFFERENT_FROM, Name::ALL_DIFFERENT, &nodes),
            Axiom::ClassAssertion(..) => self.add(&nodes[1], Name::TYPE, nodes[0].clone()),
            Axiom::PropertyAssertion(..) | Axiom::DataAssertion(..) => {
                self.graph.add(nodes[1].clone(), nodes[0].clone(), nodes[2].clone());
            }
            Axiom::NegativePropertyAssertion(..) => self.negative(Name::TARGET_INDIVIDUAL, nodes),
            Axiom::NegativeDataAssertion(..) => self.negative(Name::TARGET_VALUE, nodes),
            Axiom::Rule(_) => unreachable!("it was written above"),
        }
    }

    /// Relates each node to the next.
    fn link(&mut self, predicate: Name, nodes: &[Node<'a>]) {
        for pair in nodes.windows(2) {
            self.add(&pair[0], predicate, pair[1].clone());
        }
    }

    fn apart(&mut self, of_two: Name, of_more: Name, nodes: &[Node<'a>]) {
        if nodes.len() <= 2 {
            return self.link(of_two, nodes);
        }
        let members = self.list(nodes, None);
        self.describe(of_more, [(Name::MEMBERS, members)]);
    }

    fn negative(&mut self, target: Name, nodes: Vec<Node<'a>>) {
        let predicates = [Name::ASSERTION_PROPERTY, Name::SOURCE_INDIVIDUAL, target];
        self.describe(Name::NEGATIVE_PROPERTY_ASSERTION, predicates.into_iter().zip(nodes));
    }

    fn atoms(&mut self, atoms: &[RuleAtom]) -> Node<'a> {
        let atoms: Vec<_> = atoms.iter().map(|atom| self.atom(atom)).collect();
        self.list(&atoms, Some(Name::ATOM_LIST))
    }

    fn atom(&mut self, atom: &RuleAtom) -> Node<'a> {
        let mut operands = Vec::new();
        atom.push_operands(&mut operands);
        let nodes = self.nodes(&operands);
        let (class, predicate) = match atom {
            RuleAtom::Class(..) => (Name::CLASS_ATOM, Some(Name::CLASS_PREDICATE)),
            RuleAtom::Range(..) => (Name::DATA_RANGE_ATOM, Some(Name::DATA_RANGE)),
            RuleAtom::Property(..) => (Name::INDIVIDUAL_PROPERTY_ATOM, Some(Name::PROPERTY_PREDICATE)),
            RuleAtom::DataProperty(..) => (Name::DATAVALUED_PROPERTY_ATOM, Some(Name::PROPERTY_PREDICATE)),
            RuleAtom::Same(..) => (Name::SAME_INDIVIDUAL_ATOM, None),
            RuleAtom::Different(..) => (Name::DIFFERENT_INDIVIDUALS_ATOM, None),
            RuleAtom::BuiltIn(..) => {
                let parts =
                    [(Name::BUILTIN, nodes[0].clone()), (Name::ARGUMENTS, self.list(&nodes[1..], None))];
                return self.describe(Name::BUILTIN_ATOM, parts);
            }
        };
        self.describe(class, predicate.into_iter().chain([Name::ARGUMENT1, Name::ARGUMENT2]).zip(nodes))
    }

    fn nodes(&mut self, operands: &[Operand]) -> Vec<Node<'a>> {
        operands.iter().map(|&operand| self.node(operand)).collect()
    }

    fn node(&mut self, operand: Operand) -> Node<'a> {
        let ontology = self.ontology;
        if let Some(node) = self.written.get(&operand) {
            return node.clone();
        }
        let node = match operand {
            Operand::Individual(name) if ontology.names.is_anonymous(name) => return Node::Blank(name.0),
            Operand::Class(Class::Named(name))
            | Operand::Range(Range::Named(name))
            | Operand::Individual(name)
            | Operand::DataProperty(name)
            | Operand::Iri(name) => return self.entity(name),
            Operand::Property(r) if r.inverse => {
                let inverse = self.blank();
                self.add(&inverse, Name::INVERSE_OF, self.entity(r.name));
                return inverse;
            }
            Operand::Property(r) => return self.entity(r.name),
            Operand::Number(number) => {
                return Node::literal(number.to_string(), NON_NEGATIVE_INTEGER, String::new());
            }
            Operand::Literal(id) => {
                let literal = ontology.literal(id);
                return Node::literal(literal.lexical, &ontology.names[literal.datatype], literal.language);
            }
            Operand::Variable(name) => {
                self.add(&self.entity(name), Name::TYPE, Node::term(Name::VARIABLE));
                self.entity(name)
            }
            Operand::Class(Class::Expression(id)) => self.class(&ontology[id]),
            Operand::Range(Range::Expression(id)) => self.range(&ontology[id]),
        };
        self.written.insert(operand, node.clone());
        node
    }

    fn class(&mut self, expression: &Expression) -> Node<'a> {
        let mut operands = Vec::new();
        expression.push_operands(&mut operands);
        let mut nodes = self.nodes(&operands);
        let is_qualified = nodes.len() == 3;
        let predicates = match *expression {
            Expression::And(_) => return self.listing(Name::CLASS, Name::INTERSECTION_OF, &nodes),
            Expression::Or(_) => return self.listing(Name::CLASS, Name::UNION_OF, &nodes),
            Expression::OneOf(_) => return self.listing(Name::CLASS, Name::ONE_OF, &nodes),
            Expression::Not(_) => {
                return self.describe(Name::CLASS, [(Name::COMPLEMENT_OF, nodes.remove(0))]);
            }
            Expression::Some(..) | Expression::DataSome(..) => {
                vec![Name::ON_PROPERTY, Name::SOME_VALUES_FROM]
            }
            Expression::All(..) | Expression::DataAll(..) => vec![Name::ON_PROPERTY, Name::ALL_VALUES_FROM],
            Expression::HasValue(..) | Expression::DataHasValue(..) => {
                vec![Name::ON_PROPERTY, Name::HAS_VALUE]
            }
            Expression::HasSelf(_) => {
                nodes.push(Node::literal("true", &self.ontology.names[Name::BOOLEAN], ""));
                vec![Name::ON_PROPERTY, Name::HAS_SELF]
            }
            Expression::Cardinality(bound, ..) => {
                vec![cardinality_term(bound, is_qualified), Name::ON_PROPERTY, Name::ON_CLASS]
            }
            Expression::DataCardinality(bound, ..) => {
                vec![cardinality_term(bound, is_qualified), Name::ON_PROPERTY, Name::ON_DATA_RANGE]
            }
        };
        self.describe(Name::RESTRICTION, predicates.into_iter().zip(nodes))
    }

    fn range(&mut self, range: &RangeExpression) -> Node<'a> {
        let mut operands = Vec::new();
        range.push_operands(&mut operands);
        let mut nodes = self.nodes(&operands);
        match range {
            RangeExpression::And(_) => self.listing(Name::DATATYPE, Name::INTERSECTION_OF, &nodes),
            RangeExpression::Or(_) => self.listing(Name::DATATYPE, Name::UNION_OF, &nodes),
            RangeExpression::OneOf(_) => self.listing(Name::DATATYPE, Name::ONE_OF, &nodes),
            RangeExpression::Not(_) => {
                self.describe(Name::DATATYPE, [(Name::DATATYPE_COMPLEMENT_OF, nodes.remove(0))])
            }
            RangeExpression::Restriction(..) => {
                let mut facets = Vec::new();
                for facet_and_value in nodes[1..].chunks(2) {
                    let facet = self.blank();
                    self.graph.add(facet.clone(), facet_and_value[0].clone(), facet_and_value[1].clone());
                    facets.push(facet);
                }
                let parts = [
                    (Name::ON_DATATYPE, nodes.remove(0)),
                    (Name::WITH_RESTRICTIONS, self.list(&facets, None)),
                ];
                self.describe(Name::DATATYPE, parts)
            }
        }
    }

    fn entity(&self, name: Name) -> Node<'a> {
        let names = &self.ontology.names;
        if names.is_anonymous(name) { Node::Iri(blank_iri(name).into()) } else { Node::iri(&names[name]) }
    }

    /// A new blank node of `class`, with the given predicates and objects.
    fn describe(&mut self, class: Name, parts: impl IntoIterator<Item = (Name, Node<'a>)>) -> Node<'a> {
        let node = self.blank();
        self.add(&node, Name::TYPE, Node::term(class));
        for (predicate, object) in parts {
            self.add(&node, predicate, object);
        }
        node
    }

    /// A new blank node of `class`, whose `predicate` is the list of `items`.
    fn listing(&mut self, class: Name, predicate: Name, items: &[Node<'a>]) -> Node<'a> {
        let list = self.list(items, None);
        self.describe(class, [(predicate, list)])
    }

    fn add_list(&mut self, subject: &Node<'a>, predicate: Name, items: &[Node<'a>]) {
        let list = self.list(items, None);
        self.add(subject, predicate, list);
    }

    fn list(&mut self, items: &[Node<'a>], class_of_cells: Option<Name>) -> Node<'a> {
        let mut rest = Node::term(Name::NIL);
        for item in items.iter().rev() {
            let cell = self.blank();
            if let Some(class) = class_of_cells {
                self.add(&cell, Name::TYPE, Node::term(class));
            }
            self.add(&cell, Name::FIRST, item.clone());
            self.add(&cell, Name::REST, rest);
            rest = cell;
        }
        rest
    }

    fn blank(&mut self) -> Node<'a> {
        self.blanks += 1;
        Node::Blank(self.blanks)
    }

    fn add(&mut self, subject: &Node<'a>, predicate: Name, object: Node<'a>) {
        self.graph.add(subject.clone(), Node::term(predicate), object);
    }
}
