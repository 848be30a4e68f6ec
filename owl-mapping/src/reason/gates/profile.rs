//! The restrictions of OWL 2 DL (OWL 2 Syntax, sections 3, 5 and 11), whether or not reasoning needs them.

use foldhash::{HashMap, HashSet};

use super::properties::PropertyOrder;
use super::{Finding, Gate};
use crate::Warning;
use crate::model::{
    Axiom, Characteristic, Class, EntityKind, Expression, Name, Ontology, Operand, Property, Range,
    RangeExpression, Source,
};
use crate::reason::lookup::describe;
use crate::reason::signature::extremes;
use crate::render::Manchester;

const RESERVED: [&str; 4] = [
    "http://www.w3.org/2001/XMLSchema#",
    "http://www.w3.org/2002/07/owl#",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "http://www.w3.org/2000/01/rdf-schema#",
];

/// The local names of the OWL 2 datatype map, by reserved namespace. RDF 1.1 gave tagged text `langString`.
const DATATYPE_MAP: [&str; 4] = [
    "decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte \
     unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token language Name \
     NCName NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp",
    "real rational",
    "PlainLiteral XMLLiteral langString",
    "Literal",
];

/// The warnings about input that has no reading in OWL 2 DL, and so never became an axiom.
const LEFT_OUT: [&str; 7] = [
    "malformed-rdf",
    "wrong-kind",
    "reserved-vocabulary",
    "unknown-vocabulary",
    "n-ary-data-range",
    "ill-typed-literal",
    "unsupported-facet",
];

pub fn is_reserved(iri: &str) -> bool {
    RESERVED.iter().any(|namespace| iri.starts_with(namespace))
}

fn is_in_datatype_map(iri: &str) -> bool {
    RESERVED.iter().zip(DATATYPE_MAP).any(|(namespace, known)| {
        iri.strip_prefix(namespace).is_some_and(|local| known.split(' ').any(|name| name == local))
    })
}

pub(super) fn left_out(ontology: &Ontology) -> impl Iterator<Item = Warning> {
    ontology.warnings.iter().filter(|warning| LEFT_OUT.contains(&&*warning.code)).cloned().map(
        |mut warning| {
            warning.code = Gate::OutsideDl.to_string();
            warning
        },
    )
}

pub(super) fn violations(ontology: &Ontology) -> Vec<Finding> {
    let mut inspector = Inspector {
        ontology,
        manchester: Manchester::new(ontology),
        order: PropertyOrder::of(ontology),
        definitions: HashMap::default(),
        kinds: HashMap::default(),
        punned: HashSet::default(),
        used: HashSet::default(),
        entered: HashSet::default(),
        source: Source { document: 0, line: 0 },
        findings: Vec::new(),
    };
    for &(kind, name) in &ontology.declarations {
        inspector.kinds.entry(name).or_default().push(kind);
    }
    for (axiom, _) in &ontology.axioms {
        if let Axiom::DatatypeDefinition(name, range) = *axiom {
            inspector.definitions.entry(name).or_default().push(range);
        }
    }
    for (axiom, source) in &ontology.axioms {
        inspector.source = *source;
        inspector.axiom(axiom);
        inspector.operands(axiom);
        ontology.signature(axiom, |kind, name| inspector.entity(kind, name));
    }
    // A declaration has no line of its own.
    inspector.source = Source { document: 0, line: 0 };
    ontology.declarations.iter().for_each(|&(kind, name)| inspector.declaration(kind, name));
    inspector.findings
}

struct Inspector<'a> {
    ontology: &'a Ontology,
    manchester: Manchester<'a>,
    order: PropertyOrder,
    definitions: HashMap<Name, Vec<Range>>,
    /// By name: what it is declared as, or has been used as so far.
    kinds: HashMap<Name, Vec<EntityKind>>,
    /// The names whose kinds have been reported to clash.
    punned: HashSet<Name>,
    used: HashSet<(EntityKind, Name)>,
    entered: HashSet<Operand>,
    source: Source,
    findings: Vec<Finding>,
}

impl Inspector<'_> {
    fn report(&mut self, name: Name, fault: &str) {
        let message = format!("{} {fault}", self.manchester.name(name));
        self.findings.push(Finding { source: self.source, message });
    }

    fn axiom(&mut self, axiom: &Axiom) {
        use Characteristic::{Asymmetric, Functional, InverseFunctional, Irreflexive};
        match *axiom {
            Axiom::Characteristic(Functional | InverseFunctional, property) => {
                self.simple(property, "be functional")
            }
            Axiom::Characteristic(Irreflexive, property) => self.simple(property, "be irreflexive"),
            Axiom::Characteristic(Asymmetric, property) => self.simple(property, "be asymmetric"),
            Axiom::DisjointProperties(ref all) => all.iter().for_each(|&one| self.simple(one, "be disjoint")),
            Axiom::PropertyChain(ref chain, implied) => {
                if let Some(step) = self.order.irregular_step(chain, implied) {
                    let step = self.manchester.name(step);
                    self.report(
                        implied.name,
                        &format!("is implied by a chain whose step {step} depends on it"),
                    );
                }
            }
            Axiom::SameIndividual(ref all) | Axiom::DifferentIndividuals(ref all) => self.named(all),
            Axiom::NegativePropertyAssertion(_, from, to) => self.named(&[from, to]),
            Axiom::NegativeDataAssertion(_, from, _) => self.named(&[from]),
            Axiom::DatatypeDefinition(name, _) if is_reserved(&self.ontology.names[name]) => {
                self.report(name, "is reserved, and cannot be defined")
            }
            Axiom::DatatypeDefinition(name, range) if self.definitions[&name][0] != range => {
                self.report(name, "is defined more than once")
            }
            Axiom::DatatypeDefinition(name, _) if self.is_cyclic(name) => {
                self.report(name, "is defined in terms of itself")
            }
            _ => {}
        }
    }

    /// Looks at each expression within `axiom` that no earlier axiom has.
    fn operands(&mut self, axiom: &Axiom) {
        let (ontology, mut waiting) = (self.ontology, Vec::new());
        axiom.push_operands(&mut waiting);
        waiting.truncate(if matches!(axiom, Axiom::SubDataPropertyOf(..)) { 1 } else { usize::MAX });
        while let Some(operand) = waiting.pop() {
            match operand {
                Operand::Class(Class::Expression(id)) if self.entered.insert(operand) => {
                    match ontology[id] {
                        Expression::Cardinality(_, _, property, _) => self.simple(property, "be counted"),
                        Expression::HasSelf(property) => self.simple(property, "be used with Self"),
                        Expression::OneOf(ref all) => self.named(all),
                        Expression::HasValue(_, individual) => self.named(&[individual]),
                        _ => {}
                    }
                    ontology[id].push_operands(&mut waiting);
                }
                Operand::Range(Range::Expression(id)) if self.entered.insert(operand) => {
                    if let RangeExpression::Restriction(datatype, _) = ontology[id] {
                        self.undefined(datatype, "facets");
                    }
                    ontology[id].push_operands(&mut waiting);
                }
                Operand::Literal(literal) => self.undefined(ontology.literal(literal).datatype, "literals"),
                Operand::DataProperty(name @ Name::TOP_DATA_PROPERTY) => {
                    self.report(name, "may only be used as a super-property")
                }
                _ => {}
            }
        }
    }

    fn entity(&mut self, kind: EntityKind, name: Name) {
        if !self.used.insert((kind, name)) {
            return;
        }
        let iri = &self.ontology.names[name];
        if kind == EntityKind::Datatype && !is_in_datatype_map(iri) && !self.definitions.contains_key(&name) {
            self.report(name, "is not in the OWL 2 datatype map, and has no definition");
        } else if kind != EntityKind::Datatype && is_reserved(iri) && !extremes(kind).contains(&name) {
            self.report(name, &format!("is reserved, and cannot be {}", describe(kind)));
        } else if kind != EntityKind::Individual && self.ontology.names.is_anonymous(name) {
            self.report(name, &format!("is a blank node, and cannot be {}", describe(kind)));
        }
        self.kinds.entry(name).or_default().push(kind);
        self.declaration(kind, name);
    }

    fn declaration(&mut self, kind: EntityKind, name: Name) {
        let family = |kind| match kind {
            EntityKind::Class | EntityKind::Datatype => EntityKind::Class,
            EntityKind::Individual => EntityKind::Individual,
            _ => EntityKind::ObjectProperty,
        };
        if let Some(&other) =
            self.kinds[&name].iter().find(|&&other| other != kind && family(other) == family(kind))
            && self.punned.insert(name)
        {
            self.report(name, &format!("cannot be both {} and {}", describe(kind), describe(other)));
        }
    }

    fn simple(&mut self, property: Property, what: &str) {
        let Some(&cause) = self.order.composite_below.get(&property.name) else { return };
        let includes = match cause == property.name {
            true => String::new(),
            false => format!(", as it includes {}", self.manchester.name(cause)),
        };
        self.report(property.name, &format!("is not simple{includes}, and so cannot {what}"));
    }

    fn named(&mut self, individuals: &[Name]) {
        if let Some(&anonymous) = individuals.iter().find(|&&name| self.ontology.names.is_anonymous(name)) {
            self.report(anonymous, "is anonymous, and only a named individual is allowed here");
        }
    }

    fn undefined(&mut self, datatype: Name, what: &str) {
        if self.definitions.contains_key(&datatype) {
            self.report(datatype, &format!("is a defined datatype, and so has no {what}"));
        }
    }

    fn is_cyclic(&self, datatype: Name) -> bool {
        let (mut seen, mut waiting) = (HashSet::default(), vec![datatype]);
        while let Some(name) = waiting.pop() {
            for &range in self.definitions.get(&name).into_iter().flatten() {
                self.ontology.signature(&Axiom::DataRange(Name::TOP_DATA_PROPERTY, range), |_, part| {
                    waiting.extend(seen.insert(part).then_some(part));
                });
            }
        }
        seen.contains(&datatype)
    }
}
