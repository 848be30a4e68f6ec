//! Ontologies that a program holds in horned-owl's model.

use horned_owl::model as h;
use relowl_budget::Budget;

use super::{Pace, ReadError, Result};
use crate::model::{
    Argument, Axiom, Bound, Characteristic, Class, Document, EntityKind, Expression, Key, Literal, LiteralId,
    Name, Ontology, Property, Range, RangeExpression, Rule, RuleAtom, Source,
};
use crate::{Error, Input, render};

impl Input {
    /// A copy of a horned-owl ontology, which messages call `name`.
    ///
    /// Its imports are looked for as those of [`Input::bytes`] are. Lines in reports refer to the copy, which
    /// is in the functional syntax. It fails if expressions nest more deeply than any reader allows.
    pub fn horned<A: h::ForIRI>(
        name: impl Into<String>,
        ontology: &impl h::Ontology<A>,
    ) -> std::result::Result<Self, Error> {
        let name = name.into();
        match convert(ontology.iter().map(|annotated| &annotated.component)) {
            Ok(ontology) => Ok(Self::bytes(name, render::whole_document(&ontology))),
            Err(ReadError::Syntax { message, .. }) => Err(Error::new(message).in_file(&name)),
            Err(ReadError::Exhausted(reason)) => Err(Error::new(reason.to_string()).in_file(&name)),
        }
    }
}

fn convert<'a, A: h::ForIRI + 'a>(components: impl Iterator<Item = &'a h::Component<A>>) -> Result<Ontology> {
    let budget = Budget::unlimited();
    let mut converter =
        Converter { ontology: Ontology::default(), header: Document::default(), pace: Pace::new(&budget) };
    // horned-owl keeps them in hash order, which would make each run explain a clash differently.
    let mut components: Vec<_> = components.collect();
    components.sort_unstable();
    for component in components {
        match converter.axiom(component)? {
            Some(axiom) => converter.ontology.add(axiom, Source { document: 0, line: 0 }),
            None => converter.non_logical(component),
        }
    }
    converter.ontology.documents.push(converter.header);
    Ok(converter.ontology)
}

struct Converter<'a> {
    ontology: Ontology,
    header: Document,
    pace: Pace<'a>,
}

impl Converter<'_> {
    fn non_logical<A: h::ForIRI>(&mut self, component: &h::Component<A>) {
        use h::Component as C;
        let (kind, iri) = match component {
            C::DeclareClass(entity) => (EntityKind::Class, &entity.0.0),
            C::DeclareObjectProperty(entity) => (EntityKind::ObjectProperty, &entity.0.0),
            C::DeclareDataProperty(entity) => (EntityKind::DataProperty, &entity.0.0),
            C::DeclareAnnotationProperty(entity) => (EntityKind::AnnotationProperty, &entity.0.0),
            C::DeclareDatatype(entity) => (EntityKind::Datatype, &entity.0.0),
            C::DeclareNamedIndividual(entity) => (EntityKind::Individual, &entity.0.0),
            C::Import(import) => return self.header.imports.push((import.0.to_string(), 0)),
            C::OntologyID(id) => {
                self.header.iri = id.iri.as_ref().map(ToString::to_string);
                self.header.version_iri = id.viri.as_ref().map(ToString::to_string);
                return;
            }
            C::AnnotationAssertion(h::AnnotationAssertion {
                subject: h::AnnotationSubject::IRI(subject),
                ann,
            }) => {
                if let h::AnnotationValue::Literal(label) = &ann.av
                    && self.name(&ann.ap.0) == Name::LABEL
                {
                    let label = (self.name(subject), self.literal(label));
                    self.ontology.labels.push(label);
                }
                return;
            }
            _ => return,
        };
        let name = self.name(iri);
        self.ontology.declarations.push((kind, name));
    }

    fn axiom<A: h::ForIRI>(&mut self, component: &h::Component<A>) -> Result<Option<Axiom>> {
        use {Characteristic as Is, h::Component as C};
        Ok(Some(match component {
            C::SubClassOf(a) => Axiom::SubClassOf(self.class(&a.sub)?, self.class(&a.sup)?),
            C::EquivalentClasses(a) => Axiom::EquivalentClasses(self.classes(&a.0)?),
            C::DisjointClasses(a) => Axiom::DisjointClasses(self.classes(&a.0)?),
            C::DisjointUnion(a) => Axiom::DisjointUnion(self.name(&a.0.0), self.classes(&a.1)?),
            C::SubObjectPropertyOf(a) => {
                let chain = match &a.sub {
                    h::SubObjectPropertyExpression::ObjectPropertyChain(chain) => &chain[..],
                    h::SubObjectPropertyExpression::ObjectPropertyExpression(only) => {
                        std::slice::from_ref(only)
                    }
                };
                Axiom::chain(self.all(chain, Self::property), self.property(&a.sup))
            }
            C::EquivalentObjectProperties(a) => Axiom::EquivalentProperties(self.all(&a.0, Self::property)),
            C::DisjointObjectProperties(a) => Axiom::DisjointProperties(self.all(&a.0, Self::property)),
            C::InverseObjectProperties(a) => Axiom::InverseProperties(
                Property::named(self.name(&a.0.0)),
                Property::named(self.name(&a.1.0)),
            ),
            C::ObjectPropertyDomain(a) => Axiom::Domain(self.property(&a.ope), self.class(&a.ce)?),
            C::ObjectPropertyRange(a) => Axiom::Range(self.property(&a.ope), self.class(&a.ce)?),
            C::FunctionalObjectProperty(a) => Axiom::Characteristic(Is::Functional, self.property(&a.0)),
            C::InverseFunctionalObjectProperty(a) => {
                Axiom::Characteristic(Is::InverseFunctional, self.property(&a.0))
            }
            C::ReflexiveObjectProperty(a) => Axiom::Characteristic(Is::Reflexive, self.property(&a.0)),
            C::IrreflexiveObjectProperty(a) => Axiom::Characteristic(Is::Irreflexive, self.property(&a.0)),
            C::SymmetricObjectProperty(a) => Axiom::Characteristic(Is::Symmetric, self.property(&a.0)),
            C::AsymmetricObjectProperty(a) => Axiom::Characteristic(Is::Asymmetric, self.property(&a.0)),
            C::TransitiveObjectProperty(a) => Axiom::Characteristic(Is::Transitive, self.property(&a.0)),
            C::SubDataPropertyOf(a) => Axiom::SubDataPropertyOf(self.data(&a.sub), self.data(&a.sup)),
            C::EquivalentDataProperties(a) => Axiom::EquivalentDataProperties(self.all(&a.0, Self::data)),
            C::DisjointDataProperties(a) => Axiom::DisjointDataProperties(self.all(&a.0, Self::data)),
            C::DataPropertyDomain(a) => Axiom::DataDomain(self.data(&a.dp), self.class(&a.ce)?),
            C::DataPropertyRange(a) => Axiom::DataRange(self.data(&a.dp), self.range(&a.dr)?),
            C::FunctionalDataProperty(a) => Axiom::FunctionalData(self.data(&a.0)),
            C::DatatypeDefinition(a) => {
                Axiom::DatatypeDefinition(self.name(&a.kind.0), self.range(&a.range)?)
            }
            C::HasKey(a) => Axiom::HasKey(Box::new(self.key(a)?)),
            C::SameIndividual(a) => Axiom::SameIndividual(self.all(&a.0, Self::individual)),
            C::DifferentIndividuals(a) => Axiom::DifferentIndividuals(self.all(&a.0, Self::individual)),
            C::ClassAssertion(a) => Axiom::ClassAssertion(self.class(&a.ce)?, self.individual(&a.i)),
            C::ObjectPropertyAssertion(a) => Axiom::PropertyAssertion(
                self.property(&a.ope),
                self.individual(&a.from),
                self.individual(&a.to),
            ),
            C::NegativeObjectPropertyAssertion(a) => {
                let (from, to) = (self.individual(&a.from), self.individual(&a.to));
                Axiom::NegativePropertyAssertion(self.property(&a.ope), from, to)
            }
            C::DataPropertyAssertion(a) => {
                Axiom::DataAssertion(self.data(&a.dp), self.individual(&a.from), self.literal(&a.to))
            }
            C::NegativeDataPropertyAssertion(a) => {
                Axiom::NegativeDataAssertion(self.data(&a.dp), self.individual(&a.from), self.literal(&a.to))
            }
            C::Rule(a) => {
                Axiom::Rule(Box::new(Rule { body: self.atoms(&a.body)?, head: self.atoms(&a.head)? }))
            }
            C::OntologyID(_)
            | C::DocIRI(_)
            | C::Import(_)
            | C::OntologyAnnotation(_)
            | C::DeclareClass(_)
            | C::DeclareObjectProperty(_)
            | C::DeclareAnnotationProperty(_)
            | C::DeclareDataProperty(_)
            | C::DeclareNamedIndividual(_)
            | C::DeclareDatatype(_)
            | C::AnnotationAssertion(_)
            | C::SubAnnotationPropertyOf(_)
            | C::AnnotationPropertyDomain(_)
            | C::AnnotationPropertyRange(_) => return Ok(None),
        }))
    }

    fn key<A: h::ForIRI>(&mut self, axiom: &h::HasKey<A>) -> Result<Key> {
        let mut key =
            Key { class: self.class(&axiom.ce)?, properties: Vec::new(), data_properties: Vec::new() };
        for property in &axiom.vpe {
            match property {
                h::PropertyExpression::ObjectPropertyExpression(r) => key.properties.push(self.property(r)),
                h::PropertyExpression::DataProperty(d) => key.data_properties.push(self.data(d)),
                h::PropertyExpression::AnnotationProperty(other) => {
                    return Err(ReadError::syntax(
                        0,
                        format!("a key holds the annotation property <{}>", other.0),
                    ));
                }
            }
        }
        Ok(key)
    }

    fn atoms<A: h::ForIRI>(&mut self, atoms: &[h::Atom<A>]) -> Result<Vec<RuleAtom>> {
        atoms.iter().map(|atom| self.atom(atom)).collect()
    }

    fn atom<A: h::ForIRI>(&mut self, atom: &h::Atom<A>) -> Result<RuleAtom> {
        Ok(match atom {
            h::Atom::ClassAtom { pred, arg } => RuleAtom::Class(self.class(pred)?, self.object(arg)),
            h::Atom::DataRangeAtom { pred, arg } => RuleAtom::Range(self.range(pred)?, self.value(arg)),
            h::Atom::ObjectPropertyAtom { pred, args: (x, y) } => {
                RuleAtom::Property(self.property(pred), self.object(x), self.object(y))
            }
            h::Atom::DataPropertyAtom { pred, args: (x, y) } => {
                RuleAtom::DataProperty(self.data(pred), self.value(x), self.value(y))
            }
            h::Atom::SameIndividualAtom(x, y) => RuleAtom::Same(self.object(x), self.object(y)),
            h::Atom::DifferentIndividualsAtom(x, y) => RuleAtom::Different(self.object(x), self.object(y)),
            h::Atom::BuiltInAtom { pred, args } => {
                RuleAtom::BuiltIn(self.name(pred), self.all(args, Self::value).into())
            }
        })
    }

    fn object<A: h::ForIRI>(&mut self, argument: &h::IArgument<A>) -> Argument {
        match argument {
            h::IArgument::Individual(individual) => Argument::Individual(self.individual(individual)),
            h::IArgument::Variable(variable) => Argument::Variable(self.name(&variable.0)),
        }
    }

    fn value<A: h::ForIRI>(&mut self, argument: &h::DArgument<A>) -> Argument {
        match argument {
            h::DArgument::Literal(literal) => Argument::Literal(self.literal(literal)),
            h::DArgument::Variable(variable) => Argument::Variable(self.name(&variable.0)),
        }
    }

    fn classes<A: h::ForIRI>(&mut self, classes: &[h::ClassExpression<A>]) -> Result<Box<[Class]>> {
        classes.iter().map(|class| self.class(class)).collect()
    }

    fn class<A: h::ForIRI>(&mut self, class: &h::ClassExpression<A>) -> Result<Class> {
        use h::ClassExpression as E;
        let bound = match class {
            E::ObjectMinCardinality { .. } | E::DataMinCardinality { .. } => Bound::Min,
            E::ObjectMaxCardinality { .. } | E::DataMaxCardinality { .. } => Bound::Max,
            _ => Bound::Exact,
        };
        self.pace.descend(0)?;
        let expression = match class {
            E::Class(named) => {
                self.pace.ascend();
                return Ok(Class::Named(self.name(&named.0)));
            }
            E::ObjectIntersectionOf(all) => Expression::And(self.classes(all)?),
            E::ObjectUnionOf(all) => Expression::Or(self.classes(all)?),
            E::ObjectComplementOf(class) => Expression::Not(self.class(class)?),
            E::ObjectOneOf(all) => Expression::OneOf(self.all(all, Self::individual)),
            E::ObjectSomeValuesFrom { ope, bce } => Expression::Some(self.property(ope), self.class(bce)?),
            E::ObjectAllValuesFrom { ope, bce } => Expression::All(self.property(ope), self.class(bce)?),
            E::ObjectHasValue { ope, i } => Expression::HasValue(self.property(ope), self.individual(i)),
            E::ObjectHasSelf(ope) => Expression::HasSelf(self.property(ope)),
            E::ObjectMinCardinality { n, ope, bce }
            | E::ObjectMaxCardinality { n, ope, bce }
            | E::ObjectExactCardinality { n, ope, bce } => {
                Expression::Cardinality(bound, u64::from(*n), self.property(ope), self.class(bce)?)
            }
            E::DataSomeValuesFrom { dp, dr } => Expression::DataSome(self.data(dp), self.range(dr)?),
            E::DataAllValuesFrom { dp, dr } => Expression::DataAll(self.data(dp), self.range(dr)?),
            E::DataHasValue { dp, l } => Expression::DataHasValue(self.data(dp), self.literal(l)),
            E::DataMinCardinality { n, dp, dr }
            | E::DataMaxCardinality { n, dp, dr }
            | E::DataExactCardinality { n, dp, dr } => {
                Expression::DataCardinality(bound, u64::from(*n), self.data(dp), self.range(dr)?)
            }
        };
        self.pace.ascend();
        Ok(self.ontology.add_class(expression))
    }

    fn range<A: h::ForIRI>(&mut self, range: &h::DataRange<A>) -> Result<Range> {
        use h::DataRange as R;
        self.pace.descend(0)?;
        let mut ranges = |all: &[R<A>]| all.iter().map(|range| self.range(range)).collect::<Result<_>>();
        let expression = match range {
            R::Datatype(named) => {
                self.pace.ascend();
                return Ok(Range::Named(self.name(&named.0)));
            }
            R::DataIntersectionOf(all) => RangeExpression::And(ranges(all)?),
            R::DataUnionOf(all) => RangeExpression::Or(ranges(all)?),
            R::DataComplementOf(range) => RangeExpression::Not(self.range(range)?),
            R::DataOneOf(all) => RangeExpression::OneOf(self.all(all, Self::literal)),
            R::DatatypeRestriction(datatype, facets) => RangeExpression::Restriction(
                self.name(&datatype.0),
                self.all(facets, |this, facet| (this.name(facet.f.as_ref()), this.literal(&facet.l))),
            ),
        };
        self.pace.ascend();
        Ok(self.ontology.add_range(expression))
    }

    fn all<T, U>(&mut self, items: &[T], convert: fn(&mut Self, &T) -> U) -> Box<[U]> {
        items.iter().map(|item| convert(self, item)).collect()
    }

    fn name(&mut self, iri: &str) -> Name {
        self.ontology.names.intern(iri)
    }

    fn data<A: h::ForIRI>(&mut self, property: &h::DataProperty<A>) -> Name {
        self.name(&property.0)
    }

    fn property<A: h::ForIRI>(&mut self, property: &h::ObjectPropertyExpression<A>) -> Property {
        match property {
            h::ObjectPropertyExpression::ObjectProperty(r) => Property::named(self.name(&r.0)),
            h::ObjectPropertyExpression::InverseObjectProperty(r) => {
                Property::named(self.name(&r.0)).inverted()
            }
        }
    }

    fn individual<A: h::ForIRI>(&mut self, individual: &h::Individual<A>) -> Name {
        match individual {
            h::Individual::Named(named) => self.name(&named.0),
            h::Individual::Anonymous(label) => {
                self.ontology.names.anonymous(0, label.trim_start_matches("_:"))
            }
        }
    }

    fn literal<A: h::ForIRI>(&mut self, literal: &h::Literal<A>) -> LiteralId {
        let (lexical, datatype, language) = match literal {
            h::Literal::Simple { literal } => (literal, Name::STRING, ""),
            h::Literal::Language { literal, lang } => (literal, Name::LANG_STRING, &lang[..]),
            h::Literal::Datatype { literal, datatype_iri } => (literal, self.name(datatype_iri), ""),
        };
        self.ontology.add_literal(Literal { lexical, datatype, language })
    }
}
