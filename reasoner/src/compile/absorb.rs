//! Absorption: turns "every element is in one of these sets" into a rule with a trigger.
//!
//! A set is *recognisable* when Horn rules can derive it for every element that is in it. A disjunct
//! whose complement is recognisable becomes a guard of the rule. Any other disjunct stays a head, but
//! may still lend the rule a guard: a recognisable set that its complement is a subset of.

use smallvec::SmallVec;

use super::program::{Inclusion, Restriction, Shape};
use super::{Compiler, Set, Style, Unsupported, Why};
use crate::Term;
use crate::tuning::{LARGEST_PAIRWISE_GROUP, MOST_PAIRS};

pub(super) type Sets = SmallVec<[Set; 8]>;

/// A rule in the making.
struct Draft<'t> {
    /// Sets that need no upward rules, since only a derived membership has to trigger the rule.
    triggers: &'t [Set],
    guards: Sets,
    heads: Sets,
    /// The head of an upward rule, which is taken as it is.
    recognised: Option<Set>,
}

impl Draft<'_> {
    fn has_trigger(&self) -> bool {
        !self.triggers.is_empty() || !self.guards.is_empty()
    }

    fn choices(&self) -> usize {
        self.heads.len() + usize::from(self.recognised.is_some())
    }
}

impl Compiler<'_> {
    pub(super) fn absorb_inclusion(&mut self, sub: Set, set: Set, why: Why) {
        let (alternatives, mut parts) = (self.conjuncts(!sub), self.conjuncts(set));
        if alternatives.len() > 1 && parts.len() > 1 {
            parts = Sets::from_slice(&[set]);
        }
        let told = match self.program.shape(sub) {
            Shape::Defined { meaning, .. } if !sub.is_complement() => self.conjuncts(meaning),
            _ => Sets::new(),
        };
        for &outside in &alternatives {
            for &part in parts.iter().filter(|part| !told.contains(part)) {
                self.absorb(&[], &[outside, part], why);
            }
        }
    }

    pub(super) fn keep_disjoint(&mut self, terms: &[Term]) -> Result<(), Unsupported> {
        let sets = terms.iter().map(|&term| self.set(term)).collect::<Result<Vec<_>, _>>()?;
        let why = self.why;
        let (mut grouped, mut paired): (Vec<Set>, Vec<Set>) = (Vec::new(), Vec::new());
        for &set in &sets {
            let is_special = set.uncomplemented() == Set::UNIVERSE;
            let fits_group = self.is_recognisable(set) || paired.len() * sets.len() > MOST_PAIRS;
            if sets.len() > LARGEST_PAIRWISE_GROUP && fits_group && !is_special {
                &mut grouped
            } else {
                &mut paired
            }
            .push(set);
        }
        for (place, &set) in paired.iter().enumerate() {
            for &other in paired[..place].iter().chain(&grouped) {
                self.absorb(&[], &[!set, !other], why);
            }
        }
        grouped.sort_unstable();
        for copies in grouped.chunk_by(|left, right| left == right) {
            let member = self.watch(copies[0]);
            self.program.disjoint_groups.add(member.index(), why);
            if copies.len() > 1 {
                self.absorb(&[], &[!copies[0]], why);
            }
        }
        Ok(())
    }

    /// Every element that has been derived to be in all of `triggers` is in one of `disjuncts`.
    pub(super) fn absorb(&mut self, triggers: &[Set], disjuncts: &[Set], why: Why) {
        let Some(mut draft) = self.draft(triggers, disjuncts, None) else { return };
        self.take_guards(&mut draft);
        if !draft.has_trigger() {
            match *draft.heads {
                [head] if let Some(Restriction { role, filler, .. }) = self.as_join(!head) => {
                    self.expand(!filler);
                    return self.program.for_all(Set::UNIVERSE, role, !filler, why);
                }
                [first, second] => [(first, second), (second, first)]
                    .into_iter()
                    .for_each(|(unless, head)| self.take_short_cut(!unless, head, why)),
                _ => {}
            }
        }
        self.emit(draft, why);
    }

    /// The upward rule by which every element that is not in `outside` is derived to be in `set`.
    pub(super) fn absorb_upward(&mut self, outside: Set, set: Set, why: Why) {
        let is_negated_variable =
            |set: Set| set.is_complement() && self.program.shape(set) == Shape::Variable;
        if self.style == Style::Walks
            && let Some(join) = self.as_join(!outside).filter(|join| is_negated_variable(join.filler))
        {
            return self.choose_at_far_end(join, outside, set, why);
        }
        if let Some(mut draft) = self.draft(&[], &[outside], Some(set)) {
            self.take_guards(&mut draft);
            self.emit(draft, why);
        }
    }

    /// JOIN UP for `R ⋈ ¬A`: each successor chooses between `A` and a proxy of `¬A`, which is passed back.
    ///
    /// A choice at the near end would push `A` along every path of `R`, and the saturation would copy all that
    /// those reach for each combination of such sets. Only an element that is denied `set` does that.
    fn choose_at_far_end(&mut self, join: Restriction, outside: Set, set: Set, why: Why) {
        let proxy = self.program.intern(Shape::Proxy(join.filler));
        if !std::mem::replace(&mut self.program.behaviours[proxy.index()].recognised, true) {
            self.program.supersets.add(join.filler.index(), (proxy, Why::CALCULUS));
        }
        let either = !self.program.intersection(&[join.filler, !proxy]);
        self.expand(either);
        self.program.for_all(Set::UNIVERSE, join.role, either, Why::CALCULUS);
        self.program.for_all(proxy, join.role.transposed(), set, why);
        self.absorb(&[!set], &[outside], why);
    }

    /// `None` if the rule holds of every element.
    fn draft<'t>(
        &self,
        triggers: &'t [Set],
        disjuncts: &[Set],
        recognised: Option<Set>,
    ) -> Option<Draft<'t>> {
        let mut heads: Sets =
            disjuncts.iter().flat_map(|&set| self.conjuncts(!set)).map(|set| !set).collect();
        heads.sort_unstable();
        heads.dedup();
        (!heads.contains(&Set::UNIVERSE)).then_some(Draft {
            triggers,
            guards: Sets::new(),
            heads,
            recognised,
        })
    }

    /// Moves the heads whose complement is recognisable to the guards.
    ///
    /// A last compound head stays if the rule can do without it: `A ⊑ ¬(R ⋈ B)` is cheaper to push
    /// from the elements of `A` than to watch for from all those of `B`.
    fn take_guards(&mut self, draft: &mut Draft<'_>) {
        for compound in [false, true] {
            let mut left = draft.choices();
            for head in std::mem::take(&mut draft.heads) {
                let is_compound = matches!(
                    self.program.shape(head),
                    Shape::AtLeast(_) | Shape::AtLeastValues { .. } | Shape::Intersection(_)
                );
                let stays =
                    is_compound && left == 1 && (draft.has_trigger() || self.as_join(!head).is_some());
                if is_compound == compound && !stays && self.is_recognisable(!head) {
                    draft.guards.push(!head);
                    left -= 1;
                } else {
                    draft.heads.push(head);
                }
            }
        }
    }

    /// `A ⊑ B` for a defined `A` that is not recognisable waits for `A`'s guards. An element that is
    /// known to be in `A` need not.
    fn take_short_cut(&mut self, set: Set, head: Set, why: Why) {
        if self.is_defined(set) && self.guard(set) != Set::UNIVERSE {
            self.program.supersets.add(set.index(), (head, why));
        }
    }

    /// Gives a rule that offers a choice, or has no trigger, what guards its heads can lend it.
    fn borrow_guards(&mut self, draft: &mut Draft<'_>) {
        if draft.choices() > 1 || !draft.has_trigger() {
            for &head in &draft.heads {
                let guard = self.guard(!head);
                draft.guards.extend(self.conjuncts(guard));
            }
        }
        // As a last resort wait for a defined set: one choice on every element then serves all its rules.
        if !draft.has_trigger()
            && let Some(place) = draft.heads.iter().position(|&head| self.is_defined(!head))
        {
            draft.guards.push(!draft.heads.remove(place));
        }
        draft.guards.sort_unstable();
        draft.guards.dedup();
    }

    fn emit(&mut self, mut draft: Draft<'_>, why: Why) {
        self.borrow_guards(&mut draft);
        let Draft { triggers, mut guards, mut heads, recognised } = draft;
        heads.iter().for_each(|&head| self.expand(head));
        heads.extend(recognised);
        // JOIN UP: a rule whose only guard is a join can be pushed back along the edge.
        if let ([], &[guard], [] | [_]) = (triggers, &*guards, &*heads) {
            let head = heads.first().copied().unwrap_or(Set::EMPTY);
            match self.program.shape(guard) {
                Shape::AtLeast(Restriction { role, filler, .. }) => {
                    let filler = self.watch(filler);
                    return self.program.for_all(filler, role.transposed(), head, why);
                }
                Shape::AtLeastValues { role, .. } => {
                    return self.program.for_all(Set::UNIVERSE, role.transposed(), head, why);
                }
                _ => {}
            }
        }
        guards.iter_mut().for_each(|guard| *guard = self.watch(*guard));
        guards.extend_from_slice(triggers);
        heads.sort_by_key(|&head| self.cost(head));
        self.add_rule(&guards, &heads, why);
        self.add_hint(&guards, &heads, why);
    }

    /// A choice that waits for `R ⋈ B` says nothing while there is no successor. Should all its heads
    /// be false by then, the successor had better be told to stay out of `B` than be left to find out.
    fn add_hint(&mut self, guards: &[Set], heads: &[Set], why: Why) {
        let (joins, others): (Vec<Set>, Vec<Set>) =
            guards.iter().partition(|&&guard| self.as_join(guard).is_some());
        if let ([join], [_, ..], [_, _, ..]) = (&joins[..], &others[..], heads)
            && self.as_join(*join).is_some_and(|join| self.program.shape(join.filler) == Shape::Variable)
        {
            self.expand(!*join);
            let (guards, heads) =
                (self.program.store(&others), self.program.store(&[heads, &[!*join]].concat()));
            self.program.inclusions.push(Inclusion { guards, heads, is_hint: true, why });
        }
    }

    fn add_rule(&mut self, guards: &[Set], heads: &[Set], why: Why) {
        if let ([] | [_], [] | [_]) = (guards, heads) {
            let sub = guards.first().copied().unwrap_or(Set::UNIVERSE);
            self.program.supersets.add(sub.index(), (heads.first().copied().unwrap_or(Set::EMPTY), why));
        } else {
            let (guards, heads) = (self.program.store(guards), self.program.store(heads));
            self.program.inclusions.push(Inclusion { guards, heads, is_hint: false, why });
        }
    }

    /// How much work choosing `head` is likely to cause. Cheaper heads are tried first.
    fn cost(&self, head: Set) -> u8 {
        match (self.program.shape(head), head.is_complement()) {
            (Shape::AtLeastValues { .. }, true) => 0,
            (Shape::AtLeast(_), true) => 1,
            (Shape::Variable | Shape::Loops(_) | Shape::Singleton(_), _) => 2,
            (Shape::Defined { .. } | Shape::Intersection(_) | Shape::AtLeastValues { .. }, _) => 3,
            (Shape::Proxy(_), _) => 5,
            _ => 4,
        }
    }

    /// The sets that `set` is the intersection of; none for the universe.
    pub(super) fn conjuncts(&self, set: Set) -> Sets {
        let (mut found, mut open) = (Sets::new(), Sets::from_slice(&[set]));
        while let Some(set) = open.pop() {
            match self.program.shape(set) {
                Shape::Intersection(parts) if !set.is_complement() => {
                    open.extend(self.program.sets(parts).iter().rev().copied())
                }
                _ if set == Set::UNIVERSE => {}
                _ => found.push(set),
            }
        }
        found
    }

    fn as_join(&self, set: Set) -> Option<Restriction> {
        match self.program.shape(set) {
            Shape::AtLeast(restriction) if restriction.count == 1 && !set.is_complement() => {
                Some(restriction)
            }
            _ => None,
        }
    }

    fn is_defined(&self, set: Set) -> bool {
        matches!(self.program.shape(set), Shape::Defined { .. }) && !set.is_complement()
    }
}
