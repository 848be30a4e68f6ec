//! The samples that stand for regions of successors.
//!
//! "There are at least `k` successors in this region" is a set like any other, so the search decides
//! it, learns when it is false, and arithmetic takes that as a bound. `k` exceeds one only when
//! earlier samples turned out to be roots, which cannot be copied.

use super::sets::Premises;
use crate::compile::{Action, Element, Role, Set, Shape, Why};
use crate::kernel::{Progress, Reason, Search, Step};
use crate::witnesses::Witnesses;
use crate::witnesses::atoms::{Atom, Fact};
use crate::witnesses::graph::{Kind, Life, List};
use foldhash::HashMap;

/// Something that a successor has or lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Feature {
    Role(Role),
    /// Never a complement.
    Set(Set),
}

pub(super) type Description = Box<[(Feature, bool)]>;

#[derive(Default)]
pub(in crate::witnesses) struct Regions {
    descriptions: Vec<Description>,
    ids: HashMap<Description, u32>,
    /// By sample: the family of roles whose arithmetic counts it.
    families: HashMap<Element, u32>,
    /// By sample: how many successors it stands for in the latest solution.
    pub sizes: HashMap<Element, u64>,
}

impl Witnesses<'_> {
    pub(super) fn is_counted_by_arithmetic(&self, sample: Element, role: Role) -> bool {
        self.rules.regions.families.get(&sample) == Some(&self.program.roles.family(role))
    }

    /// A sample of the region that is not a root. `None` after a step towards one.
    pub(super) fn free_sample(
        &mut self,
        element: Element,
        description: Description,
    ) -> Step<Option<Element>> {
        let first = self.region_set(1, description);
        let Shape::Region { cube, .. } = self.program.shape(first) else { unreachable!("not a region") };
        for count in 1.. {
            let set = self.numbered_region(count, cube);
            let inhabited = self.member(element, set);
            match (self.kernel.value(inhabited), self.graph.find_skolem(element, set, 0)) {
                (None, _) => _ = self.decide(inhabited)?,
                (Some(true), Some(sample)) if self.is_live(sample) => return Ok(Some(sample)),
                (Some(true), Some(sample)) if self.node(sample).life != Life::Dormant => continue,
                // A clause gave it its value while the element was dormant, so it was never filed.
                (Some(value), _) => {
                    let fact = if value {
                        Fact { set, literal: inhabited }
                    } else {
                        Fact { set: !set, literal: !inhabited }
                    };
                    debug_assert!(self.graph.counts.iter(element).all(|filed| filed != fact));
                    self.file(List::Counts, element, fact);
                }
            }
            break;
        }
        Ok(None)
    }

    pub(super) fn was_first_sample_merged(&mut self, element: Element, description: Description) -> bool {
        let region = self.region_set(1, description);
        self.graph.find_skolem(element, region, 0).is_some_and(|sample| self.find(sample) != sample)
    }

    /// Makes the sample that a region fact calls for, and keeps it off the edges that the region lacks.
    pub(super) fn keep_sample(&mut self, element: Element, region: Fact) -> Step<Progress> {
        let sample = self.skolem(Kind::Sample, element, region.set, 0);
        if self.node(sample).life == Life::Dormant {
            return self.make_sample(element, region, sample).map(|()| Progress::Made);
        }
        let (mut premises, assigned) = (Premises::from_slice(&[region.literal]), self.kernel.trail_length());
        let found = self.find_explained(sample, &mut premises);
        for place in 0..self.region(region.set).1.len() {
            let (Feature::Role(role), false) = self.region(region.set).1[place] else { continue };
            let edge = self
                .linked(element, role, found)
                .unwrap_or_else(|| self.atom(Atom::edge(element, role, found)));
            self.conclude_particular(!edge, Why::CALCULUS, &premises)?;
        }
        Ok(if self.kernel.trail_length() > assigned { Progress::Made } else { Progress::None })
    }

    fn make_sample(&mut self, element: Element, region: Fact, sample: Element) -> Step {
        let description: Description = self.region(region.set).1.into();
        let first = self.region_set(1, description.clone());
        let first = self.skolem(Kind::Sample, element, first, 0);
        self.join_witness_group(sample, first, region.literal);
        self.awaken(sample)?;
        for (feature, has) in description {
            match feature {
                Feature::Set(set) => {
                    self.put_witness_in(if has { set } else { !set }, sample, region.literal)?
                }
                Feature::Role(role) => {
                    self.rules.regions.families.insert(sample, self.program.roles.family(role));
                    let edge = self.atom(Atom::edge(element, role, sample));
                    self.imply(edge.negated_if(!has), Reason::Witness(region.literal, sample.0))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn region(&self, set: Set) -> (u64, &[(Feature, bool)]) {
        let Shape::Region { count, cube } = self.program.shape(set) else { unreachable!("not a region") };
        (count, &self.rules.regions.descriptions[cube as usize])
    }

    pub(super) fn region_set(&mut self, count: u64, description: Description) -> Set {
        let Regions { descriptions, ids, .. } = &mut self.rules.regions;
        let cube = *ids.entry(description).or_insert_with_key(|description| {
            descriptions.push(description.clone());
            descriptions.len() as u32 - 1
        });
        self.numbered_region(count, cube)
    }

    fn numbered_region(&mut self, count: u64, cube: u32) -> Set {
        let set = self.program.intern(Shape::Region { count, cube });
        [set, !set]
            .into_iter()
            .for_each(|side| self.program.behaviours[side.index()].action = Action::Region);
        set
    }
}
