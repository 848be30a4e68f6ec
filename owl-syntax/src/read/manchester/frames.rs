//! Frames, their sections, and the axioms that stand outside any frame.

use super::lexer::{Kind, Lexer};
use super::sorts::{Role, Sort};
use super::{Parser, frame_kind};
use crate::model::{Axiom, Characteristic, Class, EntityKind, Key, Name, Property};
use crate::read::{ReadError, Result, functional};

#[rustfmt::skip]
const HEADINGS: &[&str] = &[
    "Prefix:", "Ontology:", "Import:", "Annotations:", "Class:", "ObjectProperty:", "DataProperty:",
    "AnnotationProperty:", "Datatype:", "Individual:", "SubClassOf:", "SuperClassOf:", "EquivalentTo:",
    "DisjointWith:", "DisjointUnionOf:", "HasKey:", "Individuals:", "Domain:", "Range:", "Characteristics:",
    "SubPropertyOf:", "SuperPropertyOf:", "InverseOf:", "SubPropertyChain:", "Types:", "Facts:", "SameAs:",
    "DifferentFrom:", "EquivalentClasses:", "DisjointClasses:", "EquivalentProperties:", "DisjointProperties:",
    "SameIndividual:", "DifferentIndividuals:", "Rule:",
];

/// What the current frame is about.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Ontology,
    Class(Class),
    Property(Property),
    DataProperty(Name),
    AnnotationProperty,
    Datatype(Name),
    Individual(Name),
}

impl Subject {
    fn name(self) -> Option<Name> {
        match self {
            Self::Class(Class::Named(name))
            | Self::Property(Property { name, inverse: false })
            | Self::DataProperty(name)
            | Self::Datatype(name)
            | Self::Individual(name) => Some(name),
            _ => None,
        }
    }
}

impl Parser<'_> {
    pub(super) fn frames(&mut self) -> Result<()> {
        let mut subject = Subject::Ontology;
        self.find_framed_keywords();
        while self.lexer.kind != Kind::End {
            self.pace.step()?;
            if self.lexer.kind != Kind::Heading {
                self.functional_axiom()?;
            } else if self.lexer.is("Annotations:") {
                self.annotations(subject.name())?;
            } else if let Some(kind) = frame_kind(&self.lexer) {
                self.lexer.advance()?;
                self.annotations(None)?;
                subject = self.subject(kind)?;
            } else if self.directive()? {
                self.find_framed_keywords();
            } else {
                self.section(subject)?;
            }
        }
        Ok(())
    }

    /// horned-owl writes what Manchester syntax cannot say in the functional syntax, at the end.
    fn functional_axiom(&mut self) -> Result<()> {
        if !self.lexer.at_functional_axiom() {
            let expected = "`,`, a keyword such as `SubClassOf:`, or the next frame";
            return Err(self.lexer.unexpected(expected));
        }
        let place = (self.lexer.rewind(), self.document, self.base);
        let rest = functional::read_embedded(place, &mut self.prefixes, self.ontology, self.pace.budget)?;
        self.lexer = Lexer::resume(rest)?;
        self.find_framed_keywords();
        Ok(())
    }

    fn subject(&mut self, kind: EntityKind) -> Result<Subject> {
        Ok(match kind {
            EntityKind::Class => Subject::Class(self.class()?),
            EntityKind::ObjectProperty => Subject::Property(self.property()?),
            EntityKind::DataProperty => Subject::DataProperty(self.data_property()?),
            EntityKind::AnnotationProperty => self.name().map(|_| Subject::AnnotationProperty)?,
            EntityKind::Datatype => Subject::Datatype(self.frame_name(kind)?),
            EntityKind::Individual => Subject::Individual(self.individual()?),
        })
    }

    pub(super) fn section(&mut self, subject: Subject) -> Result<()> {
        use Subject as S;
        let offset = self.lexer.offset;
        let heading = self.lexer.advance()?;
        match (subject, heading) {
            (S::Class(c), "SubClassOf:") => self.each(|p| Ok(Axiom::SubClassOf(c, p.class()?))),
            (S::Class(c), "SuperClassOf:") => self.each(|p| Ok(Axiom::SubClassOf(p.class()?, c))),
            (S::Class(c), "EquivalentTo:") => {
                self.each(|p| Ok(Axiom::EquivalentClasses([c, p.class()?].into())))
            }
            (S::Class(c), "DisjointWith:") => {
                self.each(|p| Ok(Axiom::DisjointClasses([c, p.class()?].into())))
            }
            (S::Class(Class::Named(name)), "DisjointUnionOf:") => {
                self.one(|p| Ok(Axiom::DisjointUnion(name, p.separated(Self::class)?)))
            }
            (S::Class(c), "HasKey:") => self.one(|p| p.key(c)),
            (S::Class(c), "Individuals:") => self.each(|p| Ok(Axiom::ClassAssertion(c, p.individual()?))),

            (S::Property(r), "Domain:") => self.each(|p| Ok(Axiom::Domain(r, p.class()?))),
            (S::Property(r), "Range:") => self.each(|p| Ok(Axiom::Range(r, p.class()?))),
            (S::Property(r), "Characteristics:") => {
                self.each(|p| Ok(Axiom::Characteristic(p.characteristic()?, r)))
            }
            (S::Property(r), "SubPropertyOf:") => self.each(|p| Ok(Axiom::SubPropertyOf(r, p.property()?))),
            (S::Property(r), "SuperPropertyOf:") => self.each(|p| Ok(Axiom::SubPropertyOf(p.property()?, r))),
            (S::Property(r), "InverseOf:") => self.each(|p| Ok(Axiom::InverseProperties(r, p.property()?))),
            (S::Property(r), "SubPropertyChain:") => self.each(|p| p.property_chain(r)),
            (S::Property(r), "EquivalentTo:") => {
                self.each(|p| Ok(Axiom::EquivalentProperties([r, p.property()?].into())))
            }
            (S::Property(r), "DisjointWith:") => {
                self.each(|p| Ok(Axiom::DisjointProperties([r, p.property()?].into())))
            }

            (S::DataProperty(d), "Domain:") => self.each(|p| Ok(Axiom::DataDomain(d, p.class()?))),
            (S::DataProperty(d), "Range:") => self.each(|p| Ok(Axiom::DataRange(d, p.range()?))),
            (S::DataProperty(d), "Characteristics:") => {
                self.each(|p| p.lexer.expect("Functional").map(|()| Axiom::FunctionalData(d)))
            }
            (S::DataProperty(d), "SubPropertyOf:") => {
                self.each(|p| Ok(Axiom::SubDataPropertyOf(d, p.data_property()?)))
            }
            (S::DataProperty(d), "SuperPropertyOf:") => {
                self.each(|p| Ok(Axiom::SubDataPropertyOf(p.data_property()?, d)))
            }
            (S::DataProperty(d), "EquivalentTo:") => {
                self.each(|p| Ok(Axiom::EquivalentDataProperties([d, p.data_property()?].into())))
            }
            (S::DataProperty(d), "DisjointWith:") => {
                self.each(|p| Ok(Axiom::DisjointDataProperties([d, p.data_property()?].into())))
            }

            (S::AnnotationProperty, "Domain:" | "Range:" | "SubPropertyOf:" | "SuperPropertyOf:") => {
                self.separated(|p| p.annotations(None).and_then(|()| p.skip_name("an IRI"))).map(drop)
            }
            (S::Datatype(name), "EquivalentTo:") => {
                self.each(|p| Ok(Axiom::DatatypeDefinition(name, p.range()?)))
            }

            (S::Individual(a), "Types:") => self.each(|p| Ok(Axiom::ClassAssertion(p.class()?, a))),
            (S::Individual(a), "Facts:") => self.each(|p| p.fact(a)),
            (S::Individual(a), "SameAs:") => {
                self.each(|p| Ok(Axiom::SameIndividual([a, p.individual()?].into())))
            }
            (S::Individual(a), "DifferentFrom:") => {
                self.each(|p| Ok(Axiom::DifferentIndividuals([a, p.individual()?].into())))
            }

            (_, "EquivalentClasses:") => self.one(|p| p.separated(Self::class).map(Axiom::EquivalentClasses)),
            (_, "DisjointClasses:") => self.one(|p| p.separated(Self::class).map(Axiom::DisjointClasses)),
            (_, "EquivalentProperties:") => {
                self.one(|p| p.properties(Axiom::EquivalentProperties, Axiom::EquivalentDataProperties))
            }
            (_, "DisjointProperties:") => {
                self.one(|p| p.properties(Axiom::DisjointProperties, Axiom::DisjointDataProperties))
            }
            (_, "SameIndividual:") => self.one(|p| p.separated(Self::individual).map(Axiom::SameIndividual)),
            (_, "DifferentIndividuals:") => {
                self.one(|p| p.separated(Self::individual).map(Axiom::DifferentIndividuals))
            }
            (_, "Rule:") => self.one(Self::rule),

            _ if HEADINGS.contains(&heading) => {
                Err(ReadError::syntax(offset, format!("`{heading}` does not belong in this frame")))
            }
            _ => Err(ReadError::unknown_word(offset, heading, "a keyword of Manchester syntax", HEADINGS)),
        }
    }

    pub(super) fn characteristic(&mut self) -> Result<Characteristic> {
        let characteristic = match self.lexer.text {
            "Functional" => Characteristic::Functional,
            "InverseFunctional" => Characteristic::InverseFunctional,
            "Reflexive" => Characteristic::Reflexive,
            "Irreflexive" => Characteristic::Irreflexive,
            "Symmetric" => Characteristic::Symmetric,
            "Asymmetric" => Characteristic::Asymmetric,
            "Transitive" => Characteristic::Transitive,
            _ => return Err(self.lexer.unexpected("a characteristic, such as `Functional` or `Transitive`")),
        };
        self.lexer.advance()?;
        Ok(characteristic)
    }

    fn property_chain(&mut self, implied: Property) -> Result<Axiom> {
        let mut chain = vec![self.property()?];
        while self.lexer.eat("o")? {
            chain.push(self.property()?);
        }
        Ok(Axiom::chain(chain.into(), implied))
    }

    /// The specification puts spaces between a key's properties, and the OWL API commas.
    fn key(&mut self, class: Class) -> Result<Axiom> {
        let mut key = Key { class, properties: Vec::new(), data_properties: Vec::new() };
        loop {
            match self.property_sort()? {
                Some(Sort::Data) => key.data_properties.push(self.data_property()?),
                _ => key.properties.push(self.property()?),
            }
            if !self.lexer.eat(",")? && self.lexer.ends_section() {
                return Ok(Axiom::HasKey(Box::new(key)));
            }
        }
    }

    pub(super) fn fact(&mut self, a: Name) -> Result<Axiom> {
        let is_negative = self.lexer.eat("not")?;
        let is_data = match self.property_sort()? {
            Some(sort) => sort == Sort::Data,
            None => self.is_value(&self.lexer.following()?),
        };
        Ok(match (is_data, is_negative) {
            (false, false) => Axiom::PropertyAssertion(self.property()?, a, self.individual()?),
            (false, true) => Axiom::NegativePropertyAssertion(self.property()?, a, self.individual()?),
            (true, false) => Axiom::DataAssertion(self.data_property()?, a, self.literal()?),
            (true, true) => Axiom::NegativeDataAssertion(self.data_property()?, a, self.literal()?),
        })
    }

    /// A list of properties, which has the sort of the first one whose sort is known.
    fn properties(
        &mut self,
        objects: fn(Box<[Property]>) -> Axiom,
        data: fn(Box<[Name]>) -> Axiom,
    ) -> Result<Axiom> {
        let start = self.lexer;
        let mut open = Vec::new();
        let sort = loop {
            if let Some(sort) = self.property_sort()? {
                break Some(sort);
            }
            open.push((Role::Property, self.name()?));
            if !self.lexer.eat(",")? {
                self.sorts.group(open);
                break None;
            }
        };
        self.lexer = start;
        match sort {
            Some(Sort::Data) => self.separated(Self::data_property).map(data),
            _ => self.separated(Self::property).map(objects),
        }
    }
}
