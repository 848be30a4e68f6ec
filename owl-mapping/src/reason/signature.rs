//! The entities that an ontology declares or uses.

use crate::model::{EntityKind, Name, Ontology};

/// Each list is in the order of its IRIs, and has no top, no bottom and no blank node.
#[derive(Default)]
pub(super) struct Signature {
    pub classes: Vec<Name>,
    pub object_properties: Vec<Name>,
    pub data_properties: Vec<Name>,
    pub individuals: Vec<Name>,
    pub datatypes: Vec<Name>,
}

/// The top and the bottom of the hierarchy of `kind`.
pub(super) fn extremes(kind: EntityKind) -> [Name; 2] {
    match kind {
        EntityKind::ObjectProperty => [Name::TOP_PROPERTY, Name::BOTTOM_PROPERTY],
        EntityKind::DataProperty => [Name::TOP_DATA_PROPERTY, Name::BOTTOM_DATA_PROPERTY],
        _ => [Name::THING, Name::NOTHING],
    }
}

impl Signature {
    pub fn of(ontology: &Ontology) -> Self {
        let (mut signature, mut seen) = (Self::default(), vec![0u8; ontology.names.len()]);
        let mut note = |kind: EntityKind, name: Name| {
            let (seen, bit) = (&mut seen[name.0 as usize], 1 << kind as u8);
            if *seen & bit == 0 && !extremes(kind).contains(&name) && !ontology.names.is_anonymous(name) {
                signature.list(kind).into_iter().for_each(|list| list.push(name));
            }
            *seen |= bit;
        };
        ontology.declarations.iter().for_each(|&(kind, name)| note(kind, name));
        ontology.axioms.iter().for_each(|(axiom, _)| ontology.signature(axiom, &mut note));
        let Self { classes, object_properties, data_properties, individuals, datatypes } = &mut signature;
        for list in [classes, object_properties, data_properties, individuals, datatypes] {
            // Declarations tend to come in order, which the stable sort makes use of.
            list.sort_by_key(|&name| &ontology.names[name]);
        }
        signature
    }

    pub fn of_kind(&self, kind: EntityKind) -> &[Name] {
        match kind {
            EntityKind::Class => &self.classes,
            EntityKind::ObjectProperty => &self.object_properties,
            EntityKind::DataProperty => &self.data_properties,
            EntityKind::Individual => &self.individuals,
            EntityKind::Datatype => &self.datatypes,
            EntityKind::AnnotationProperty => &[],
        }
    }

    fn list(&mut self, kind: EntityKind) -> Option<&mut Vec<Name>> {
        Some(match kind {
            EntityKind::Class => &mut self.classes,
            EntityKind::ObjectProperty => &mut self.object_properties,
            EntityKind::DataProperty => &mut self.data_properties,
            EntityKind::Individual => &mut self.individuals,
            EntityKind::Datatype => &mut self.datatypes,
            EntityKind::AnnotationProperty => return None,
        })
    }
}
