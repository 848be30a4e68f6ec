//! Transpose, product, join, identity and join image.

use foldhash::HashMap;

use crate::finite::Round;
use crate::finite::facts::{Fact, Tuple};
use crate::finite::lemmas::Condition;
use crate::{Exhausted, Term};

impl Round<'_> {
    /// TRANSP UP and TRANSP DOWN: a tuple in a relation is in its transpose when reversed.
    pub(super) fn transp(&mut self, from: Term, to: Term) {
        let reversed = |tuple: &[Term]| tuple.iter().rev().copied().collect::<Tuple>();
        for fact in self.members_where(from, |tuple| !self.has(&reversed(tuple), to)) {
            self.conclude(self.because(&fact, from), &reversed(&fact.tuple), &[to]);
        }
    }

    /// PROD UP: `⟨x…⟩ ∈ R` and `⟨y…⟩ ∈ S` give `⟨x…, y…⟩ ∈ R * S`.
    pub(super) fn prod_up(&mut self, product: Term, left: Term, right: Term) -> Result<(), Exhausted> {
        let seconds = self.members(right).to_vec();
        for first in self.members(left).to_vec() {
            self.finite.kernel.budget.check()?;
            seconds.iter().for_each(|second| self.combine((&first, left), (second, right), 0, product));
        }
        Ok(())
    }

    /// PROD DOWN: `⟨x…, y…⟩ ∈ R * S` gives `⟨x…⟩ ∈ R` and `⟨y…⟩ ∈ S`.
    pub(super) fn prod_down(&mut self, product: Term, left: Term, right: Term) {
        let (middle, end) = (self.terms().columns(left).len(), self.terms().columns(product).len());
        for (factor, columns) in [(left, 0..middle), (right, middle..end)] {
            for fact in self.members_where(product, |tuple| !self.has(&tuple[columns.clone()], factor)) {
                self.conclude(self.because(&fact, product), &fact.tuple[columns.clone()], &[factor]);
            }
        }
    }

    /// JOIN UP: `⟨x…, z⟩ ∈ R` and `⟨z, y…⟩ ∈ S` give `⟨x…, y…⟩ ∈ R ⋈ S`.
    pub(super) fn join_up(&mut self, join: Term, left: Term, right: Term) -> Result<(), Exhausted> {
        let continuations = self.by_first_element(right);
        for first in self.members(left).to_vec() {
            self.finite.kernel.budget.check()?;
            for second in continuations.get(&first.tuple[first.tuple.len() - 1]).into_iter().flatten() {
                self.combine((&first, left), (second, right), 1, join);
            }
        }
        Ok(())
    }

    /// JOIN DOWN: `⟨x…, y…⟩ ∈ R ⋈ S` gives `⟨x…, z⟩ ∈ R` and `⟨z, y…⟩ ∈ S` for a witness `z`.
    pub(super) fn join_down(&mut self, join: Term, left: Term, right: Term) {
        let middle = self.terms().columns(left).len() - 1;
        let mut links: HashMap<&[Term], Vec<Term>> = HashMap::default();
        for fact in self.members(left) {
            links.entry(&fact.tuple[..middle]).or_default().push(fact.tuple[middle]);
        }
        let is_met = |tuple: &[Term]| {
            let mut links = links.get(&tuple[..middle]).into_iter().flatten();
            links.any(|&link| self.has(&[&[link], &tuple[middle..]].concat(), right))
        };
        for fact in self.members_where(join, |tuple| !is_met(tuple)) {
            let membership = self.finite.terms.membership(&fact.tuple, join);
            let link = self.finite.witness(membership, 0, self.terms().columns(right)[0]);
            let (before, after) = fact.tuple.split_at(middle);
            self.conclude(self.because(&fact, join), &[before, &[link]].concat(), &[left]);
            self.conclude(self.because(&fact, join), &[&[link], after].concat(), &[right]);
        }
    }

    /// IDEN UP: `⟨x⟩ ∈ R` gives `⟨x, x⟩ ∈ iden R`.
    pub(super) fn iden_up(&mut self, identity: Term, relation: Term) {
        for fact in self.members_where(relation, |tuple| !self.has(&tuple.repeat(2), identity)) {
            self.conclude(self.because(&fact, relation), &fact.tuple.repeat(2), &[identity]);
        }
    }

    /// IDEN DOWN: `⟨x, y⟩ ∈ iden R` gives `x ≈ y` and `⟨x⟩ ∈ R`.
    pub(super) fn iden_down(&mut self, identity: Term, relation: Term) {
        let middle = self.terms().columns(relation).len();
        let is_met =
            |tuple: &[Term]| tuple[..middle] == tuple[middle..] && self.has(&tuple[..middle], relation);
        for fact in self.members_where(identity, |tuple| !is_met(tuple)) {
            let same = self.finite.terms.equal_tuples(&fact.tuple[..middle], &fact.tuple[middle..]);
            self.finite.lemma(self.because(&fact, identity), vec![same]);
            self.conclude(self.because(&fact, identity), &fact.tuple[..middle], &[relation]);
        }
    }

    /// IMAGE UP: `n` edges from `x` put it in the `n`-image, unless two of them end in one element.
    pub(super) fn image_up(&mut self, image: Term, relation: Term, count: u64) {
        let successors = self.by_first_element(relation);
        for source in self.members(relation).iter().map(|fact| fact.tuple[0]).collect::<Vec<_>>() {
            let edges = &successors[&source];
            if edges.len() as u64 >= count && !self.has(&[source], image) {
                let distinct = self.known_distinct(edges);
                let edges =
                    &(if distinct.len() as u64 >= count { &distinct } else { edges })[..count as usize];
                let mut premises: Vec<_> =
                    edges.iter().flat_map(|edge| self.because(edge, relation)).collect();
                premises.push(Condition::live(image));
                let mut alternatives = vec![self.finite.terms.membership(&[source], image)];
                alternatives.extend(self.coincidences(edges.iter().map(|edge| &edge.tuple[1..])));
                self.finite.lemma(premises, alternatives);
            }
        }
    }

    /// IMAGE DOWN: `x` in the `n`-image has edges to `n` different witnesses.
    pub(super) fn image_down(&mut self, image: Term, relation: Term, count: u64) -> Result<(), Exhausted> {
        let successors = self.by_first_element(relation);
        let is_met = |source| successors.get(&source).is_some_and(|edges| edges.len() as u64 >= count);
        for fact in self.members_where(image, |tuple| !is_met(tuple[0])) {
            let membership = self.finite.terms.membership(&fact.tuple, image);
            let mut targets = Vec::new();
            // One more witness than there are edges is enough for now, however large the count.
            for index in 0..=successors.get(&fact.tuple[0]).map_or(0, Vec::len) {
                self.finite.kernel.budget.check()?;
                let target = self.finite.witness(membership, index, self.terms().columns(relation)[1]);
                let mut demands = vec![self.finite.terms.membership(&[fact.tuple[0], target], relation)];
                demands.extend(targets.iter().map(|&earlier| self.finite.unequal(earlier, target)));
                let demands = self.finite.terms.and(&demands);
                self.finite.lemma(self.because(&fact, image), vec![demands]);
                targets.push(target);
            }
        }
        Ok(())
    }

    /// A greedy choice of facts whose tuples the branch keeps apart.
    pub(in crate::finite) fn known_distinct(&self, facts: &[Fact]) -> Vec<Fact> {
        let mut chosen: Vec<Fact> = Vec::new();
        for fact in facts {
            if chosen.iter().all(|earlier| self.known_to_differ(&earlier.tuple, &fact.tuple)) {
                chosen.push(fact.clone());
            }
        }
        chosen
    }

    /// For each two of the tuples, the formula that they are equal.
    pub(in crate::finite) fn coincidences<'t>(
        &mut self,
        tuples: impl Iterator<Item = &'t [Term]>,
    ) -> Vec<Term> {
        let tuples: Vec<_> = tuples.collect();
        let pairs = (0..tuples.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        pairs.map(|(earlier, later)| self.finite.terms.equal_tuples(tuples[earlier], tuples[later])).collect()
    }

    pub(super) fn by_first_element(&self, relation: Term) -> HashMap<Term, Vec<Fact>> {
        let mut groups: HashMap<Term, Vec<Fact>> = HashMap::default();
        self.members(relation)
            .iter()
            .for_each(|fact| groups.entry(fact.tuple[0]).or_default().push(fact.clone()));
        groups
    }

    /// Concludes that two tuples make one of `result`, once each has lost `shared` elements where they meet.
    pub(super) fn combine(
        &mut self,
        first: (&Fact, Term),
        second: (&Fact, Term),
        shared: usize,
        result: Term,
    ) {
        let (before, after) = (&first.0.tuple, &second.0.tuple);
        let tuple: Tuple = before[..before.len() - shared].iter().chain(&after[shared..]).copied().collect();
        if !self.has(&tuple, result) {
            self.conclude(
                [self.because(first.0, first.1), self.because(second.0, second.1)].concat(),
                &tuple,
                &[result],
            );
        }
    }
}
