//! Transitive closure.

use foldhash::{HashMap, HashSet};

use crate::finite::Round;
use crate::finite::facts::{Fact, parts};
use crate::finite::lemmas::Condition;
use crate::term::Symbol;
use crate::{Exhausted, Term};

impl Round<'_> {
    /// TCLOS UP I: `R ⊑ R⁺`. TCLOS UP II: `⟨x, y⟩ ∈ R⁺` and `⟨y, z⟩ ∈ R⁺` give `⟨x, z⟩ ∈ R⁺`.
    pub(super) fn tclos_up(&mut self, closure: Term, relation: Term) -> Result<(), Exhausted> {
        for fact in self.members_where(relation, |tuple| !self.has(tuple, closure)) {
            self.conclude(self.because(&fact, relation), &fact.tuple, &[closure]);
        }
        let (continuations, mut derived) = (self.by_first_element(closure), HashSet::default());
        for first in self.members(closure).to_vec() {
            self.finite.kernel.budget.check()?;
            for second in continuations.get(&first.tuple[1]).into_iter().flatten() {
                if derived.insert((first.tuple[0], second.tuple[1])) {
                    self.combine((&first, closure), (second, closure), 1, closure);
                }
            }
        }
        Ok(())
    }

    /// TCLOS DOWN: `⟨x, y⟩ ∈ R⁺` needs one edge, or two, or an edge at each end of a path `⟨z₁, z₂⟩ ∈ R⁺`.
    ///
    /// The witnesses lie on a shortest path, so they differ from all that went before. Without that, the
    /// inner pair could be the outer one again, and nothing would ever call for an edge between them.
    pub(super) fn tclos_down(&mut self, closure: Term, relation: Term) {
        let Some(fact) = self.pair_without_path(closure, relation) else { return };
        let sort = self.terms().columns(relation)[0];
        let mut premises = self.because(&fact, closure);
        let mut key = self.finite.terms.membership(&fact.tuple, closure);
        let mut path = fact.tuple.to_vec();
        while let [.., from, to] = *path {
            let [middle, first, last] = [0, 1, 2].map(|index| self.finite.witness(key, index, sort));
            let mut edge = |from, to| self.finite.terms.membership(&[from, to], relation);
            let (one_edge, two_edges) = (edge(from, to), [edge(from, middle), edge(middle, to)]);
            let mut longer = vec![
                edge(from, first),
                edge(last, to),
                self.finite.terms.membership(&[first, last], closure),
            ];
            for inner in [first, last] {
                longer.extend(path.iter().map(|&outer| self.finite.unequal(outer, inner)));
                path.push(inner);
            }
            key = self.finite.terms.and(&longer);
            let two_edges = self.finite.terms.and(&two_edges);
            self.finite.lemma(premises, vec![one_edge, two_edges, key]);
            premises = vec![Condition::is(self.terms(), key, true)];
            if !self.branch.has(premises[0]) {
                break;
            }
        }
        if path.len() > 4 {
            self.tclos_induction(&fact, closure, relation);
        }
    }

    /// Induction along a path, which no finite unfolding can replace. If `⟨x, y⟩ ∈ R⁺` and a membership
    /// `P(y)` is false, then some edge `⟨u, v⟩ ∈ R` has `P(v)` false, and `u ≈ x` or `P(u)` true.
    fn tclos_induction(&mut self, fact: &Fact, closure: Term, relation: Term) {
        let (start, end, sort) = (fact.tuple[0], fact.tuple[1], self.terms().columns(relation)[0]);
        let denied = self.branch.literals.iter().filter(|&&(atom, truth)| {
            !truth
                && self.terms().symbol(atom) == Some(Symbol::Member)
                && self.finite.generations[atom.index()] == 0
        });
        for atom in denied.map(|literal| literal.0).collect::<Vec<_>>() {
            let (elements, set) = parts(self.terms(), atom);
            let Some(column) = elements.iter().rposition(|&element| self.classes.find(element) == end) else {
                continue;
            };
            let mut elements = elements.to_vec();
            let mut premises = self.because(fact, closure);
            premises.push(Condition::is(self.terms(), atom, false));
            self.explain(elements[column], end, &mut premises);

            let membership = self.finite.terms.membership(&fact.tuple, closure);
            let key = self.finite.terms.and(&[membership, atom]);
            let [inside, outside] = [3, 4].map(|index| self.finite.witness(key, 2 * column + index, sort));
            let terms = &mut self.finite.terms;
            let [holds_inside, holds_outside] = [inside, outside].map(|element| {
                elements[column] = element;
                terms.membership(&elements, set)
            });
            let is_start = terms.equal(inside, start);
            let crossing = [
                terms.membership(&[inside, outside], relation),
                terms.or(&[is_start, holds_inside]),
                terms.not(holds_outside),
            ];
            let crossing = terms.and(&crossing);
            self.finite.lemma(premises, vec![crossing]);
        }
    }

    /// The earliest pair of the closure that the edges of the branch do not connect.
    fn pair_without_path(&self, closure: Term, relation: Term) -> Option<Fact> {
        let edges = self.by_first_element(relation);
        let reach = |start| {
            let (mut reached, mut open) = (HashSet::default(), vec![start]);
            while let Some(element) = open.pop() {
                let targets = edges.get(&element).into_iter().flatten().map(|edge| edge.tuple[1]);
                open.extend(targets.filter(|&target| reached.insert(target)));
            }
            reached
        };
        let mut reached = HashMap::default();
        let mut is_connected = |from, to| reached.entry(from).or_insert_with(|| reach(from)).contains(&to);
        self.members(closure).iter().find(|fact| !is_connected(fact.tuple[0], fact.tuple[1])).cloned()
    }
}
