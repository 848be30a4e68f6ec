//! The first pass: declarations, the index of structure, and how each name is used.

use super::Translator;
use super::findings::Result;
use super::reserved::{is_schematic, is_structural};
use super::traits::Traits;
use crate::model::{EntityKind, Name};
use crate::read::rdf::graph::Triple;

impl Translator<'_> {
    /// Learns kinds from what the other syntaxes, or an earlier translation, have put in the ontology.
    pub(super) fn survey_ontology(&mut self) -> Result<()> {
        for &(kind, name) in &self.ontology.declarations {
            self.traits[name] |= declared(kind);
        }
        for (count, (axiom, _)) in self.ontology.axioms.iter().enumerate() {
            self.poll(count)?;
            self.ontology.signature(axiom, |kind, name| self.traits[name] |= declared(kind));
        }
        Ok(())
    }

    /// Returns the positions of the triples that bear on the kinds of properties.
    pub(super) fn survey_graph(&mut self) -> Result<Vec<usize>> {
        let mut schema = Vec::new();
        for position in 0..self.graph.triples.len() {
            self.poll(position)?;
            self.survey(position, &mut schema);
        }
        Ok(schema)
    }

    #[inline]
    pub(super) fn survey(&mut self, position: usize, schema: &mut Vec<usize>) {
        let triple = self.graph.triples[position];
        let Triple { subject, predicate, object, .. } = triple;
        match (predicate, object.node()) {
            (Name::TYPE, Some(class)) if self.traits[class].has(Traits::SYNTAX) => {
                self.survey_type(position, triple, class, schema);
            }
            (Name::TYPE, Some(class)) => {
                self.traits[class] |= Traits::USED_AS_CLASS;
                self.traits[subject] |= Traits::INDIVIDUAL;
            }
            (_, node) => {
                self.traits[predicate] |=
                    if node.is_some() { Traits::HAS_NODES } else { Traits::HAS_LITERALS };
                let is_part = is_structural(predicate) || self.traits[predicate].has(Traits::FACET);
                if is_part && !self.structure.add(position, triple, self.ontology) {
                    return;
                }
                if is_schematic(predicate) || is_part && !matches!(predicate, Name::FIRST | Name::REST) {
                    schema.push(position);
                }
            }
        }
    }

    fn survey_type(&mut self, position: usize, triple: Triple, class: Name, schema: &mut Vec<usize>) {
        let subject = triple.subject;
        let is_blank = self.traits[subject].has(Traits::BLANK);
        match class {
            Name::CLASS | Name::RDFS_CLASS | Name::DEPRECATED_CLASS => {
                self.declare(EntityKind::Class, subject)
            }
            Name::RESTRICTION if !is_blank => self.declare(EntityKind::Class, subject),
            Name::DATATYPE | Name::OWL_DATA_RANGE => self.declare(EntityKind::Datatype, subject),
            Name::OBJECT_PROPERTY => self.declare(EntityKind::ObjectProperty, subject),
            Name::DATATYPE_PROPERTY => self.declare(EntityKind::DataProperty, subject),
            Name::ANNOTATION_PROPERTY | Name::ONTOLOGY_PROPERTY => {
                self.declare(EntityKind::AnnotationProperty, subject);
            }
            Name::NAMED_INDIVIDUAL => self.declare(EntityKind::Individual, subject),
            Name::PROPERTY | Name::DEPRECATED_PROPERTY => self.traits[subject] |= Traits::PROPERTY,
            Name::VARIABLE => self.traits[subject] |= Traits::VARIABLE,
            Name::ONTOLOGY | Name::AXIOM | Name::ANNOTATION | Name::IMP => {
                self.traits[subject] |= Traits::DOCUMENTARY;
            }
            _ if (Name::FUNCTIONAL_PROPERTY..=Name::TRANSITIVE_PROPERTY).contains(&class) => {
                schema.push(position)
            }
            _ if class == Name::RESTRICTION
                || (Name::INDIVIDUAL_PROPERTY_ATOM..=Name::DIFFERENT_INDIVIDUALS_ATOM).contains(&class) =>
            {
                self.structure.add(position, triple, self.ontology);
            }
            _ if (Name::ALL_DIFFERENT..=Name::NEGATIVE_PROPERTY_ASSERTION).contains(&class) => {
                self.traits[subject] |= Traits::DOCUMENTARY;
                self.structure.add(position, triple, self.ontology);
            }
            _ => {}
        }
    }

    fn declare(&mut self, kind: EntityKind, name: Name) {
        let (before, added) = (self.traits[name], declared(kind));
        // Older editors redeclare the standard terms that a file uses, often as something else.
        let is_fixed = before.has(Traits::RESERVED) && before.has(Traits::SYNTAX | Traits::ANNOTATION);
        if is_fixed || before & added == added {
            return;
        }
        self.traits[name] |= added;
        if !before.has(Traits::BLANK) {
            self.ontology.declarations.push((kind, name));
        }
    }
}

fn declared(kind: EntityKind) -> Traits {
    match kind {
        EntityKind::Class => Traits::CLASS,
        EntityKind::ObjectProperty => Traits::OBJECT | Traits::DECLARED,
        EntityKind::DataProperty => Traits::DATA | Traits::DECLARED,
        EntityKind::AnnotationProperty => Traits::ANNOTATION,
        EntityKind::Datatype => Traits::DATATYPE,
        EntityKind::Individual => Traits::INDIVIDUAL,
    }
}
