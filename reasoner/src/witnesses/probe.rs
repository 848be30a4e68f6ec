//! Finds out which sets can have an element, many on one branch.
//!
//! Each probe is a witness without a parent, put into its set by a decision. It shares the branch with
//! the constants and the other probes, whose trees stand in for its own.

use super::Witnesses;
use super::graph::{Kind, Life};
use super::theory::Undo;
use crate::compile::{Element, Set};
use crate::kernel::{Literal, Progress, Search, Step};

#[derive(Default)]
pub(super) struct Probes {
    wanted: Vec<(Element, Literal)>,
    tried: usize,
    /// A probe that is decided before anything else, so that only level zero can exclude it.
    insisted: Option<Literal>,
}

impl Probes {
    pub fn step_back(&mut self) {
        self.tried -= 1;
    }
}

impl Witnesses<'_> {
    /// Asks that the next saturated branch have an element in `set`, if it comes easily.
    pub fn add_probe(&mut self, set: Set) -> Literal {
        let element = self.new_element(Kind::Witness, None);
        let literal = self.member(element, set);
        self.probes.wanted.push((element, literal));
        literal
    }

    /// Asks that the next saturated branch make this probe true, if any does.
    pub fn insist_on(&mut self, probe: Literal) {
        self.drop_probes();
        if let Some((element, _)) = self.as_member(probe) {
            self.probes.wanted.push((element, probe));
            self.probes.insisted = Some(probe);
        }
    }

    /// Goes back to level zero and asks for nothing.
    pub fn drop_probes(&mut self) {
        self.backtrack(0);
        self.probes = Probes::default();
    }

    pub fn is_insisting(&self) -> bool {
        self.probes.insisted.is_some()
    }

    pub(super) fn assume(&mut self) -> Step<Progress> {
        match self.probes.insisted {
            Some(probe) if self.kernel.value(probe).is_none() => self.decide(probe),
            _ => Ok(Progress::None),
        }
    }

    pub(super) fn try_next_probe(&mut self) -> Step<Progress> {
        while let Some(&(element, literal)) = self.probes.wanted.get(self.probes.tried) {
            match self.kernel.value(literal) {
                None => return self.decide(literal),
                Some(true) if self.node(element).life == Life::Dormant => {
                    return self.awaken(element).map(|()| Progress::Made);
                }
                _ => {
                    self.probes.tried += 1;
                    self.kernel.on_backtrack(Undo::ProbeTried);
                }
            }
        }
        Ok(Progress::None)
    }

    /// The sets that a saturated branch shows a probe to be in.
    pub fn sets_of_probe(&self, probe: Literal) -> impl Iterator<Item = Set> {
        let element = self.as_member(probe).map(|(element, _)| self.find(element));
        element.into_iter().flat_map(|element| self.graph.labels.iter(element)).map(|fact| fact.set)
    }
}
