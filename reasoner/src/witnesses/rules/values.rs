//! The theory of data values.
//!
//! Values have no successors, so each element's restrictions are a problem of their own.

use std::rc::Rc;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::sets::Premises;
use crate::compile::{Element, Leaf, RangeId, Role, Set, Why};
use crate::data::Value;
use crate::kernel::{Literal, Progress, Search, Step, Stop};
use crate::tuning::MOST_TO_SHRINK;
use crate::value_cells::{Allotment, Bounds, KnownValue, ValueBound, ValueProblem, gather};
use crate::witnesses::Witnesses;
use crate::witnesses::atoms::Fact;
use crate::witnesses::graph::{List, ValueEdge};

/// A solution, or restrictions that have none.
type Answer = Result<Rc<[Allotment]>, Vec<Set>>;

#[derive(Default)]
pub(in crate::witnesses) struct Values {
    /// Values that the search named. They are numbered on from those of the terms.
    pub(super) named: Vec<Value>,
    pub(super) ids: HashMap<Value, u32>,
    /// By value and set variable: the literal that says that one is in the other.
    pub classifications: HashMap<(u32, u32), Literal>,
    /// By restrictions, for elements without known values.
    answers: HashMap<Vec<Set>, Answer>,
}

/// Why an element's values could not be worked out.
enum Hitch {
    Undecided(Literal),
    Stop(Stop),
}

impl<T: Into<Stop>> From<T> for Hitch {
    fn from(stop: T) -> Self {
        Self::Stop(stop.into())
    }
}

pub(super) type Restrictions = Bounds<Fact>;

impl Witnesses<'_> {
    pub(in crate::witnesses) fn fire_value(
        &mut self,
        element: Element,
        role: Role,
        literal: Literal,
    ) -> Step {
        if !self.graph.value_restrictions.is_empty(element) || self.program.roles.of(role).in_disjoint {
            self.check_values_later(element);
        }
        if literal.is_negative() { Ok(()) } else { self.push_to_end(role.transposed(), element, literal) }
    }

    pub(super) fn restrict_values(&mut self, element: Element, fact: Fact) -> Step {
        self.file(List::ValueRestrictions, element, fact);
        self.check_values_later(element);
        let bound = ValueBound::of(&self.program, fact.set);
        if bound.is_upper { Ok(()) } else { self.push_to_end(bound.role.transposed(), element, fact.literal) }
    }

    /// Finds a conflict among `element`'s values, and schedules it if they need a decision.
    pub(in crate::witnesses) fn check_values(&mut self, element: Element) -> Step {
        match self.is_live(element).then(|| self.allot_values(element)) {
            Some(Err(Hitch::Stop(stop))) => return Err(stop),
            Some(Err(Hitch::Undecided(_))) => self.schedule(element),
            Some(Ok(_)) | None => {}
        }
        Ok(())
    }

    /// Takes the next decision that `element`'s values need.
    pub(in crate::witnesses) fn settle_values(&mut self, element: Element) -> Step<Progress> {
        let may_need_one = self.program.ranges.has_variables || !self.program.horn_rules.is_empty();
        match (may_need_one && !self.graph.value_restrictions.is_empty(element))
            .then(|| self.allot_values(element))
        {
            Some(Err(Hitch::Stop(stop))) => Err(stop),
            Some(Err(Hitch::Undecided(literal))) => self.decide(literal),
            Some(Ok(_)) | None => Ok(Progress::None),
        }
    }

    /// The values that a saturated branch leaves unnamed, in independent batches.
    pub(in crate::witnesses) fn unnamed_values(&mut self, element: Element) -> Option<Vec<Rc<[Allotment]>>> {
        self.allot_values(element).ok()
    }

    fn allot_values(&mut self, element: Element) -> Result<Vec<Rc<[Allotment]>>, Hitch> {
        let restrictions: Restrictions = self
            .graph
            .value_restrictions
            .iter(element)
            .map(|fact| (ValueBound::of(&self.program, fact.set), fact))
            .collect();
        let mut edges: SmallVec<[ValueEdge; 16]> = self.graph.values.iter(element).collect();
        edges.sort_unstable_by_key(|edge| edge.value);
        self.check_shared_values(&edges)?;
        let mut unmet = Restrictions::new();
        for &(bound, fact) in &restrictions {
            let mut premises = Premises::from_slice(&[fact.literal]);
            match (self.has_enough(bound, &edges, &mut premises)?, bound.is_upper) {
                (true, true) => self.clash(Why::CALCULUS, &premises)?,
                (false, false) => unmet.push((bound, fact)),
                _ => {}
            }
        }
        let mut batches = Vec::new();
        while let Some(first) = unmet.pop() {
            let system = gather(&self.program.roles, first, &mut unmet, &restrictions);
            let allotments = self.solve_values(&system, &edges)?;
            if let Some(literal) = self.value_to_name(element, &system, &allotments) {
                return Err(Hitch::Undecided(literal));
            }
            batches.push(allotments);
        }
        Ok(batches)
    }

    /// One value cannot be on disjoint roles, or on a role that it is known not to be on.
    fn check_shared_values(&mut self, edges: &[ValueEdge]) -> Step {
        for edges in edges.chunk_by(|left, right| left.value == right.value) {
            for (edge, other) in edges.iter().flat_map(|edge| edges.iter().map(move |other| (edge, other))) {
                let roles = &self.program.roles;
                let why = match (edge.literal.is_negative(), other.literal.is_negative()) {
                    (false, false) if roles.of(edge.role).in_disjoint => {
                        roles.disjointness(edge.role, other.role)
                    }
                    (false, true) => roles.includes(edge.role, other.role).then_some(Why::CALCULUS),
                    _ => None,
                };
                if let Some(why) = why {
                    return self.clash(why, &[edge.literal, other.literal]);
                }
            }
        }
        Ok(())
    }

    /// Whether the known values reach the bound's count. If so, `premises` gets why.
    fn has_enough(
        &mut self,
        bound: ValueBound,
        edges: &[ValueEdge],
        premises: &mut Premises,
    ) -> Result<bool, Hitch> {
        let (mut found, mut last) = (0, None);
        for edge in edges {
            if edge.literal.is_negative()
                || last == Some(edge.value)
                || !self.program.roles.includes(edge.role, bound.role)
            {
                continue;
            }
            last = Some(edge.value);
            let is_within = match self.program.ranges.known(bound.range) {
                Some(range) => bound.range == RangeId::ALL || range.contains(self.value_of(edge.value)),
                None => {
                    let variables = self.classify(edge.value, &[bound], premises)?;
                    self.program.ranges.holds(bound.range, &|leaf| match leaf {
                        Leaf::Variable(range) => variables.contains(&range),
                        Leaf::Known(range) => self
                            .program
                            .ranges
                            .known(range)
                            .is_some_and(|set| set.contains(self.value_of(edge.value))),
                    })
                }
            };
            if is_within {
                premises.push(edge.literal);
                found += 1;
                if found == bound.count {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The set variables of `bounds` that a value is in. `premises` gets why, and why not the others.
    fn classify(
        &mut self,
        value: u32,
        bounds: &[ValueBound],
        premises: &mut Premises,
    ) -> Result<Vec<RangeId>, Hitch> {
        let (mut leaves, mut within) = (Vec::new(), Vec::new());
        bounds.iter().for_each(|bound| self.program.ranges.collect_leaves(bound.range, &mut leaves));
        for leaf in leaves {
            let Leaf::Variable(range) = leaf else { continue };
            let literal = self.classification(value, range.0);
            let is_in = self.kernel.value(literal).ok_or(Hitch::Undecided(literal))?;
            premises.push(literal.negated_if(!is_in));
            within.extend(is_in.then_some(range));
        }
        Ok(within)
    }

    fn solve_values(&mut self, system: &Restrictions, edges: &[ValueEdge]) -> Result<Rc<[Allotment]>, Hitch> {
        let bounds: Vec<ValueBound> = system.iter().map(|&(bound, _)| bound).collect();
        let mut premises = Premises::new();
        let known = self.known_values(&bounds, edges, &mut premises)?;
        let sets: Vec<Set> = system.iter().map(|(_, fact)| fact.set).collect();
        let answer = match self.rules.values.answers.get(&sets).filter(|_| known.is_empty()) {
            Some(answer) => answer.clone(),
            None => {
                let answer = self.answer(&sets, &known)?;
                if known.is_empty() {
                    self.rules.values.answers.insert(sets, answer.clone());
                }
                answer
            }
        };
        let core = match answer {
            Ok(allotments) => return Ok(allotments),
            Err(core) => core,
        };
        premises
            .extend(system.iter().filter(|(_, fact)| core.contains(&fact.set)).map(|(_, fact)| fact.literal));
        let roles =
            bounds.iter().map(|bound| bound.role).chain(known.iter().flat_map(|known| known.present.clone()));
        for (left, right) in roles.clone().flat_map(|left| roles.clone().map(move |right| (left, right))) {
            self.kernel.note_why(self.program.roles.disjointness(left, right).unwrap_or(Why::CALCULUS));
        }
        Ok(self.clash(Why::CALCULUS, &premises)?)
    }

    fn answer(&self, sets: &[Set], known: &[KnownValue]) -> Step<Answer> {
        let solve = |sets: &[Set]| {
            let bounds: Vec<ValueBound> =
                sets.iter().map(|&set| ValueBound::of(&self.program, set)).collect();
            ValueProblem { program: &self.program, bounds: &bounds, known, budget: &self.kernel.budget }
                .solve()
        };
        if let Some(allotments) = solve(sets)? {
            return Ok(Ok(allotments.into()));
        }
        let mut core = sets.to_vec();
        for &set in sets.iter().filter(|_| sets.len() <= MOST_TO_SHRINK) {
            let rest: Vec<Set> = core.iter().copied().filter(|&other| other != set).collect();
            if rest.iter().any(|set| !set.is_complement()) && solve(&rest)?.is_none() {
                core = rest;
            }
        }
        Ok(Err(core))
    }

    /// The known values that bear on `bounds`. `premises` gets the literals that make them known.
    fn known_values(
        &mut self,
        bounds: &[ValueBound],
        edges: &[ValueEdge],
        premises: &mut Premises,
    ) -> Result<Vec<KnownValue>, Hitch> {
        let mut known = Vec::new();
        for edges in edges.chunk_by(|left, right| left.value == right.value) {
            let roles = &self.program.roles;
            let bears = |edge: &&ValueEdge| {
                bounds.iter().any(|bound| match edge.literal.is_negative() {
                    true => !bound.is_upper && roles.includes(bound.role, edge.role),
                    false => {
                        roles.includes(edge.role, bound.role)
                            || roles.disjointness(edge.role, bound.role).is_some()
                    }
                })
            };
            let (absent, present): (Vec<&ValueEdge>, Vec<_>) =
                edges.iter().filter(bears).partition(|edge| edge.literal.is_negative());
            if absent.is_empty() && present.is_empty() {
                continue;
            }
            premises.extend(absent.iter().chain(&present).map(|edge| edge.literal));
            let [absent, present] =
                [absent, present].map(|edges| edges.iter().map(|edge| edge.role).collect());
            let id = edges[0].value;
            let variables = self.classify(id, bounds, premises)?;
            known.push(KnownValue { id, value: self.value_of(id).clone(), present, absent, variables });
        }
        Ok(known)
    }
}
