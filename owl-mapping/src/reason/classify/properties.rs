//! The hierarchies of object properties and of data properties, as hierarchies of sets.

use super::hierarchy::Hierarchy;
use super::place::Place;
use crate::map::Subject;
use crate::model::{Axiom, EntityKind, Property};
use crate::reason::session::Session;

impl Session {
    pub(super) fn find_object_properties(&mut self) -> Hierarchy {
        let properties = &self.signature().object_properties;
        let named = || properties.iter().map(|&name| Property::named(name));
        let subjects: Vec<Subject> =
            [Subject::EVERYTHING].into_iter().chain(named().map(Subject::Property)).collect();
        let inverted = named().map(|property| Subject::Property(property.inverted()));
        let targets: Vec<Subject> = subjects.iter().copied().chain(inverted).collect();
        let mut places = self.place("object properties", &subjects, &targets);
        // By item: the items whose inverses it is within.
        let count = properties.len() as u32;
        let within_inverses: Vec<Vec<u32>> = (places.iter_mut())
            .map(|place| place.within.split_off(place.within.partition_point(|&target| target <= count)))
            .map(|targets| targets.into_iter().map(|target| target - count).collect())
            .collect();
        let mut hierarchy = Hierarchy::new(EntityKind::ObjectProperty, properties, places);
        for (item, others) in (0..).zip(&within_inverses) {
            let is_mutual = |other: &u32| within_inverses[*other as usize].binary_search(&item).is_ok();
            hierarchy.inverses.push(others.iter().copied().find(is_mutual));
        }
        hierarchy
    }

    /// One property can be below another only if whatever has a value of it has one of the other. Only
    /// those pairs are tested.
    pub(super) fn find_data_properties(&mut self) -> Hierarchy {
        let properties = &self.signature().data_properties;
        let subjects: Vec<Subject> = properties.iter().map(|&name| Subject::HasData(name)).collect();
        let bounds = self.place("data properties", &subjects, &subjects);
        let mut places = vec![Place { within: vec![0], ..Place::default() }];
        let mut pairs = Vec::new();
        for (sub, bound) in bounds.iter().enumerate() {
            let within = if bound.is_empty { Vec::new() } else { vec![0, sub as u32 + 1] };
            places.push(Place { within, ..*bound });
            pairs
                .extend(bound.within.iter().map(|&sup| (sub, sup as usize)).filter(|&(sub, sup)| sub != sup));
        }
        let inclusion =
            |&(sub, sup): &(usize, usize)| Axiom::SubDataPropertyOf(properties[sub], properties[sup]);
        let inclusions: Vec<Axiom> = pairs.iter().map(inclusion).collect();
        for (&(sub, sup), follows) in pairs.iter().zip(self.follow(&inclusions)) {
            let place = &mut places[sub + 1];
            place.within.extend((follows == Some(true)).then_some(sup as u32 + 1));
            place.is_open |= follows.is_none();
        }
        places.iter_mut().for_each(|place| place.within.sort_unstable());
        Hierarchy::new(EntityKind::DataProperty, properties, places)
    }
}
