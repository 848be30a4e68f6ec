//! Axioms in horned-owl's model, from which it writes OWL/XML and Manchester syntax.

mod expressions;

use std::collections::BTreeSet;
use std::fmt::Display;

use horned_owl::io::{StreamComponent, omn, owx};
use horned_owl::model::{self as h, RcStr};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;

use super::{Manchester, standard_name};
use crate::Error;
use crate::model::{
    Argument, Axiom, Characteristic, Class, EntityKind, LiteralId, Name, Ontology, Operand, Property, Range,
    RuleAtom,
};
use crate::read::iri::STANDARD_PREFIXES;
use crate::render::document::{Layout, blank_iri, finish_xml, unwritable};

type Result<T> = std::result::Result<T, Error>;

/// It is given no prefixes, as it would put prefixed names where readers expect full IRIs.
pub(super) fn owl_xml(layout: &Layout<'_>) -> Result<String> {
    let components = components(layout)?
        .into_iter()
        .map(|component| Ok(StreamComponent::Component(h::RcAnnotatedComponent::new(component.into()))));
    finish_xml(text(owx::writer::write_stream(Vec::new(), components))?)
}

/// Only axioms between names, as in a hierarchy: horned-owl leaves out brackets that expressions need.
pub(super) fn manchester(mut layout: Layout<'_>) -> Result<String> {
    if let Some(axiom) = layout.axioms.iter().find(|axiom| !is_between_names(axiom)) {
        let axiom = Manchester::new(layout.ontology).axiom(axiom);
        return Err(unwritable(format!(
            "only axioms between names are written in Manchester syntax, not `{axiom}`"
        )));
    }
    // The OWL API wants a frame even for what is built in.
    for axiom in &layout.axioms {
        layout.ontology.signature(axiom, |kind, name| {
            if standard_name(&layout.ontology.names[name]).is_some() {
                layout.declarations.push((kind, name));
            }
        });
    }
    let ontology: RcComponentMappedOntology =
        components(&layout)?.into_iter().map(h::AnnotatedComponent::from).collect();
    let frames = text(omn::writer::write(Vec::new(), &ontology, None))?;
    // The OWL API knows the syntax by its first line.
    let mut text = format!("Prefix: owl: <{}>\n", STANDARD_PREFIXES[0].1);
    if layout.iri.is_none() && layout.imports.is_empty() {
        text += "Ontology:\n";
    }
    Ok(text + &frames)
}

fn is_between_names(axiom: &Axiom) -> bool {
    let mut operands = Vec::new();
    axiom.push_operands(&mut operands);
    operands.iter().all(|operand| match operand {
        Operand::Class(Class::Expression(_)) | Operand::Range(Range::Expression(_)) => false,
        Operand::Property(property) => !property.inverse,
        _ => !matches!(axiom, Axiom::Rule(_)),
    })
}

fn text(written: std::result::Result<Vec<u8>, impl Display>) -> Result<String> {
    let failed = |cause: &dyn Display| unwritable(format!("the axioms cannot be written: {cause}"));
    String::from_utf8(written.map_err(|cause| failed(&cause))?).map_err(|cause| failed(&cause))
}

fn components(layout: &Layout<'_>) -> Result<Vec<h::Component<RcStr>>> {
    let mut converter = Converter {
        ontology: layout.ontology,
        build: h::Build::new_rc(),
        iris: vec![None; layout.ontology.names.len()],
        expressions: 0,
    };
    let iri = |iri: &str| converter.build.iri(iri);
    let mut all = vec![h::OntologyID { iri: layout.iri.map(iri), viri: layout.version_iri.map(iri) }.into()];
    all.extend(layout.imports.iter().map(|import| h::Import(iri(import)).into()));
    for &(kind, name) in &layout.declarations {
        all.push(converter.declaration(kind, name));
    }
    for &(name, label) in &layout.labels {
        let av = h::AnnotationValue::Literal(converter.literal(label));
        let ann = h::Annotation { ap: converter.named(Name::LABEL), av, ann: BTreeSet::new() };
        all.push(h::AnnotationAssertion { subject: converter.iri(name).into(), ann }.into());
    }
    for axiom in &layout.axioms {
        all.push(converter.axiom(axiom)?);
    }
    Ok(all)
}

struct Converter<'a> {
    ontology: &'a Ontology,
    build: h::Build<RcStr>,
    /// By name, those that were needed so far.
    iris: Vec<Option<h::IRI<RcStr>>>,
    expressions: usize,
}

impl Converter<'_> {
    fn declaration(&mut self, kind: EntityKind, name: Name) -> h::Component<RcStr> {
        match kind {
            EntityKind::Class => h::DeclareClass(self.named(name)).into(),
            EntityKind::ObjectProperty => h::DeclareObjectProperty(self.named(name)).into(),
            EntityKind::DataProperty => h::DeclareDataProperty(self.named(name)).into(),
            EntityKind::AnnotationProperty => h::DeclareAnnotationProperty(self.named(name)).into(),
            EntityKind::Datatype => h::DeclareDatatype(self.named(name)).into(),
            EntityKind::Individual => h::DeclareNamedIndividual(self.named(name)).into(),
        }
    }

    fn axiom(&mut self, axiom: &Axiom) -> Result<h::Component<RcStr>> {
        use h::SubObjectPropertyExpression as Sub;
        Ok(match *axiom {
            Axiom::SubClassOf(sub, sup) => {
                h::SubClassOf { sub: self.class(sub)?, sup: self.class(sup)? }.into()
            }
            Axiom::EquivalentClasses(ref all) => h::EquivalentClasses(self.each(all, Self::class)?).into(),
            Axiom::DisjointClasses(ref all) => h::DisjointClasses(self.each(all, Self::class)?).into(),
            Axiom::DisjointUnion(whole, ref parts) => {
                h::DisjointUnion(self.named(whole), self.each(parts, Self::class)?).into()
            }
            Axiom::SubPropertyOf(r, s) => h::SubObjectPropertyOf {
                sub: Sub::ObjectPropertyExpression(self.property(r)),
                sup: self.property(s),
            }
            .into(),
            Axiom::PropertyChain(ref chain, s) => h::SubObjectPropertyOf {
                sub: Sub::ObjectPropertyChain(self.all(chain, Self::property)),
                sup: self.property(s),
            }
            .into(),
            Axiom::EquivalentProperties(ref all) => {
                h::EquivalentObjectProperties(self.all(all, Self::property)).into()
            }
            Axiom::DisjointProperties(ref all) => {
                h::DisjointObjectProperties(self.all(all, Self::property)).into()
            }
            // horned-owl takes only names here.
            Axiom::InverseProperties(r, s) if r.inverse != s.inverse => {
                return self
                    .axiom(&Axiom::EquivalentProperties([r.name, s.name].map(Property::named).into()));
            }
            Axiom::InverseProperties(r, s) => {
                h::InverseObjectProperties(self.named(r.name), self.named(s.name)).into()
            }
            Axiom::Domain(r, class) => {
                h::ObjectPropertyDomain { ope: self.property(r), ce: self.class(class)? }.into()
            }
            Axiom::Range(r, class) => {
                h::ObjectPropertyRange { ope: self.property(r), ce: self.class(class)? }.into()
            }
            Axiom::Characteristic(which, r) => characteristic(which, self.property(r)),
            Axiom::SubDataPropertyOf(d, e) => {
                h::SubDataPropertyOf { sub: self.named(d), sup: self.named(e) }.into()
            }
            Axiom::EquivalentDataProperties(ref all) => {
                h::EquivalentDataProperties(self.all(all, Self::named)).into()
            }
            Axiom::DisjointDataProperties(ref all) => {
                h::DisjointDataProperties(self.all(all, Self::named)).into()
            }
            Axiom::DataDomain(d, class) => {
                h::DataPropertyDomain { dp: self.named(d), ce: self.class(class)? }.into()
            }
            Axiom::DataRange(d, range) => {
                h::DataPropertyRange { dp: self.named(d), dr: self.range(range)? }.into()
            }
            Axiom::FunctionalData(d) => h::FunctionalDataProperty(self.named(d)).into(),
            Axiom::DatatypeDefinition(name, range) => {
                h::DatatypeDefinition { kind: self.named(name), range: self.range(range)? }.into()
            }
            Axiom::HasKey(ref key) => {
                let mut vpe = self.all(&key.properties, |this, r| {
                    h::PropertyExpression::ObjectPropertyExpression(this.property(r))
                });
                vpe.extend(
                    self.all(&key.data_properties, |this, d| {
                        h::PropertyExpression::DataProperty(this.named(d))
                    }),
                );
                h::HasKey { ce: self.class(key.class)?, vpe }.into()
            }
            Axiom::SameIndividual(ref all) => h::SameIndividual(self.all(all, Self::individual)).into(),
            Axiom::DifferentIndividuals(ref all) => {
                h::DifferentIndividuals(self.all(all, Self::individual)).into()
            }
            Axiom::ClassAssertion(class, a) => {
                h::ClassAssertion { ce: self.class(class)?, i: self.individual(a) }.into()
            }
            Axiom::PropertyAssertion(r, a, b) | Axiom::NegativePropertyAssertion(r, a, b) => {
                let (ope, from, to) = (self.property(r), self.individual(a), self.individual(b));
                match axiom {
                    Axiom::PropertyAssertion(..) => h::ObjectPropertyAssertion { ope, from, to }.into(),
                    _ => h::NegativeObjectPropertyAssertion { ope, from, to }.into(),
                }
            }
            Axiom::DataAssertion(d, a, value) | Axiom::NegativeDataAssertion(d, a, value) => {
                let (dp, from, to) = (self.named(d), self.individual(a), self.literal(value));
                match axiom {
                    Axiom::DataAssertion(..) => h::DataPropertyAssertion { dp, from, to }.into(),
                    _ => h::NegativeDataPropertyAssertion { dp, from, to }.into(),
                }
            }
            Axiom::Rule(ref rule) => {
                h::Rule { body: self.atoms(&rule.body)?, head: self.atoms(&rule.head)? }.into()
            }
        })
    }

    fn atoms(&mut self, atoms: &[RuleAtom]) -> Result<Vec<h::Atom<RcStr>>> {
        atoms.iter().map(|atom| self.atom(atom)).collect()
    }

    fn atom(&mut self, atom: &RuleAtom) -> Result<h::Atom<RcStr>> {
        Ok(match *atom {
            RuleAtom::Class(class, x) => {
                h::Atom::ClassAtom { pred: self.class(class)?, arg: self.object(x)? }
            }
            RuleAtom::Range(range, x) => {
                h::Atom::DataRangeAtom { pred: self.range(range)?, arg: self.value(x)? }
            }
            RuleAtom::Property(r, x, y) => h::Atom::ObjectPropertyAtom {
                pred: self.property(r),
                args: (self.object(x)?, self.object(y)?),
            },
            RuleAtom::DataProperty(d, x, y) => {
                h::Atom::DataPropertyAtom { pred: self.named(d), args: (self.value(x)?, self.value(y)?) }
            }
            RuleAtom::Same(x, y) => h::Atom::SameIndividualAtom(self.object(x)?, self.object(y)?),
            RuleAtom::Different(x, y) => h::Atom::DifferentIndividualsAtom(self.object(x)?, self.object(y)?),
            RuleAtom::BuiltIn(name, ref all) => {
                h::Atom::BuiltInAtom { pred: self.iri(name), args: self.each(all, Self::value)? }
            }
        })
    }

    fn object(&mut self, argument: Argument) -> Result<h::IArgument<RcStr>> {
        match argument {
            Argument::Variable(name) => Ok(h::IArgument::Variable(self.named(name))),
            Argument::Individual(name) => Ok(h::IArgument::Individual(self.individual(name))),
            Argument::Literal(_) => {
                Err(unwritable("a rule has a literal where horned-owl takes an individual"))
            }
        }
    }

    fn value(&mut self, argument: Argument) -> Result<h::DArgument<RcStr>> {
        match argument {
            Argument::Variable(name) => Ok(h::DArgument::Variable(self.named(name))),
            Argument::Literal(id) => Ok(h::DArgument::Literal(self.literal(id))),
            Argument::Individual(_) => {
                Err(unwritable("a rule has an individual where horned-owl takes a literal"))
            }
        }
    }

    fn property(&mut self, property: Property) -> h::ObjectPropertyExpression<RcStr> {
        match self.named(property.name) {
            named if property.inverse => h::ObjectPropertyExpression::InverseObjectProperty(named),
            named => h::ObjectPropertyExpression::ObjectProperty(named),
        }
    }

    fn individual(&mut self, name: Name) -> h::Individual<RcStr> {
        if self.ontology.names.is_anonymous(name) {
            h::Individual::Anonymous(self.build.anon(format!("b{}", name.0)))
        } else {
            h::Individual::Named(self.named(name))
        }
    }

    fn literal(&mut self, id: LiteralId) -> h::Literal<RcStr> {
        let written = self.ontology.literal(id);
        let literal = written.lexical.to_owned();
        match written.datatype {
            _ if !written.language.is_empty() => {
                h::Literal::Language { literal, lang: written.language.to_owned() }
            }
            Name::STRING => h::Literal::Simple { literal },
            datatype => h::Literal::Datatype { literal, datatype_iri: self.iri(datatype) },
        }
    }

    fn named<T: From<h::IRI<RcStr>>>(&mut self, name: Name) -> T {
        self.iri(name).into()
    }

    fn iri(&mut self, name: Name) -> h::IRI<RcStr> {
        let (names, build) = (&self.ontology.names, &self.build);
        let make =
            || if names.is_anonymous(name) { build.iri(blank_iri(name)) } else { build.iri(&names[name]) };
        self.iris[name.0 as usize].get_or_insert_with(make).clone()
    }

    fn all<T: Copy, U>(&mut self, items: &[T], convert: fn(&mut Self, T) -> U) -> Vec<U> {
        items.iter().map(|&item| convert(self, item)).collect()
    }

    fn each<T: Copy, U>(&mut self, items: &[T], convert: fn(&mut Self, T) -> Result<U>) -> Result<Vec<U>> {
        items.iter().map(|&item| convert(self, item)).collect()
    }
}

fn characteristic(which: Characteristic, r: h::ObjectPropertyExpression<RcStr>) -> h::Component<RcStr> {
    match which {
        Characteristic::Functional => h::FunctionalObjectProperty(r).into(),
        Characteristic::InverseFunctional => h::InverseFunctionalObjectProperty(r).into(),
        Characteristic::Reflexive => h::ReflexiveObjectProperty(r).into(),
        Characteristic::Irreflexive => h::IrreflexiveObjectProperty(r).into(),
        Characteristic::Symmetric => h::SymmetricObjectProperty(r).into(),
        Characteristic::Asymmetric => h::AsymmetricObjectProperty(r).into(),
        Characteristic::Transitive => h::TransitiveObjectProperty(r).into(),
    }
}
