//! The logical axioms.

use super::{Keyword, Parser, Token, Tokens};
use crate::model::{Axiom, Characteristic, EntityKind, Key};
use crate::read::{ReadError, Result};

impl<T: Tokens> Parser<'_, T> {
    /// The operands of the axiom that `keyword` opened at `offset`.
    pub(super) fn axiom(&mut self, keyword: Keyword, offset: usize) -> Result<Axiom> {
        use Keyword as K;
        Ok(match keyword {
            K::SubClassOf => Axiom::SubClassOf(self.class()?, self.class()?),
            K::EquivalentClasses => Axiom::EquivalentClasses(self.list(Self::class)?),
            K::DisjointClasses => Axiom::DisjointClasses(self.list(Self::class)?),
            K::DisjointUnion => {
                Axiom::DisjointUnion(self.entity(EntityKind::Class)?, self.list(Self::class)?)
            }

            K::SubObjectPropertyOf => self.sub_property()?,
            K::EquivalentObjectProperties => Axiom::EquivalentProperties(self.list(Self::property)?),
            K::DisjointObjectProperties => Axiom::DisjointProperties(self.list(Self::property)?),
            K::InverseObjectProperties => Axiom::InverseProperties(self.property()?, self.property()?),
            K::ObjectPropertyDomain => Axiom::Domain(self.property()?, self.class()?),
            K::ObjectPropertyRange => Axiom::Range(self.property()?, self.class()?),
            K::FunctionalObjectProperty => self.characteristic(Characteristic::Functional)?,
            K::InverseFunctionalObjectProperty => self.characteristic(Characteristic::InverseFunctional)?,
            K::ReflexiveObjectProperty => self.characteristic(Characteristic::Reflexive)?,
            K::IrreflexiveObjectProperty => self.characteristic(Characteristic::Irreflexive)?,
            K::SymmetricObjectProperty => self.characteristic(Characteristic::Symmetric)?,
            K::AsymmetricObjectProperty => self.characteristic(Characteristic::Asymmetric)?,
            K::TransitiveObjectProperty => self.characteristic(Characteristic::Transitive)?,

            K::SubDataPropertyOf => Axiom::SubDataPropertyOf(self.data_property()?, self.data_property()?),
            K::EquivalentDataProperties => Axiom::EquivalentDataProperties(self.list(Self::data_property)?),
            K::DisjointDataProperties => Axiom::DisjointDataProperties(self.list(Self::data_property)?),
            K::DataPropertyDomain => Axiom::DataDomain(self.data_property()?, self.class()?),
            K::DataPropertyRange => Axiom::DataRange(self.data_property()?, self.range()?),
            K::FunctionalDataProperty => Axiom::FunctionalData(self.data_property()?),
            K::DatatypeDefinition => {
                Axiom::DatatypeDefinition(self.entity(EntityKind::Datatype)?, self.range()?)
            }
            K::HasKey => Axiom::HasKey(Box::new(self.key()?)),

            K::SameIndividual => Axiom::SameIndividual(self.list(Self::individual)?),
            K::DifferentIndividuals => Axiom::DifferentIndividuals(self.list(Self::individual)?),
            K::ClassAssertion => Axiom::ClassAssertion(self.class()?, self.individual()?),
            K::ObjectPropertyAssertion => {
                Axiom::PropertyAssertion(self.property()?, self.individual()?, self.individual()?)
            }
            K::NegativeObjectPropertyAssertion => {
                Axiom::NegativePropertyAssertion(self.property()?, self.individual()?, self.individual()?)
            }
            K::DataPropertyAssertion => {
                Axiom::DataAssertion(self.data_property()?, self.individual()?, self.literal()?)
            }
            K::NegativeDataPropertyAssertion => {
                Axiom::NegativeDataAssertion(self.data_property()?, self.individual()?, self.literal()?)
            }
            K::DLSafeRule => Axiom::Rule(Box::new(self.rule()?)),
            _ => return Err(ReadError::expected(offset, "an axiom", Some(&format!("{keyword:?}")))),
        })
    }

    fn characteristic(&mut self, characteristic: Characteristic) -> Result<Axiom> {
        Ok(Axiom::Characteristic(characteristic, self.property()?))
    }

    fn sub_property(&mut self) -> Result<Axiom> {
        if !self.eat(Token::Open(Keyword::ObjectPropertyChain))? {
            return Ok(Axiom::SubPropertyOf(self.property()?, self.property()?));
        }
        if self.at_close() {
            return Err(self.unexpected("an object property"));
        }
        let chain = self.list(Self::property)?;
        self.close()?;
        Ok(Axiom::chain(chain, self.property()?))
    }

    /// The functional syntax groups the two kinds of property; OWL/XML marks each with its kind.
    fn key(&mut self) -> Result<Key> {
        let mut key = Key { class: self.class()?, properties: Vec::new(), data_properties: Vec::new() };
        if self.eat(Token::Group)? {
            key.properties = self.list(Self::property)?.into();
            self.close()?;
            self.expect(Token::Group, "`(` and the key's data properties")?;
            key.data_properties = self.list(Self::data_property)?.into();
            self.close()?;
            return Ok(key);
        }
        while !self.at_close() {
            match self.tokens.token() {
                Token::Name(None) => return Err(self.unexpected("`(` and the key's object properties")),
                Token::Name(Some(EntityKind::DataProperty)) => {
                    key.data_properties.push(self.data_property()?)
                }
                _ => key.properties.push(self.property()?),
            }
        }
        Ok(key)
    }
}
