//! The sizes of finite sets.
//!
//! A set holds its named members, which the membership rules look after, and anonymous ones, which are
//! only counted. Each operator is first counted on its own, as that refutes most branches cheaply and with
//! few premises. The exact count takes all linked sets together, in a [`graph`] of regions.

mod flow;
mod graph;
mod links;

use std::rc::Rc;

use foldhash::HashMap;

use super::Round;
use super::facts::Tuple;
use super::integers::{Solution, Source, System};
use super::lemmas::Condition;
use crate::arithmetic::Sum;
use crate::data::Rational;
use crate::term::{Operator, Symbol};
use crate::tuning::{FIRST_WIDTH, MEMBERS_PER_GENERATION};
use crate::{Exhausted, Term, Type};
use links::Family;

/// Anonymous elements that are in just these classes of sets.
pub(super) struct Region {
    pub sets: Vec<Term>,
    pub size: Rational,
}

/// What an inequality about sizes takes for granted.
#[derive(Clone)]
#[expect(private_interfaces, reason = "only this module looks inside")]
pub(super) enum Assumption {
    Links(Rc<Family>),
    /// The tuples all differ, and are in just those of the sets that the branch puts them in.
    Members {
        tuples: Vec<Tuple>,
        sets: Rc<[Term]>,
    },
    /// The set has no members but the named ones.
    AllNamed(Term),
}

impl Round<'_> {
    /// Adds a lemma if the sizes are impossible. With `exactly`, it otherwise makes the solution agree with the sets.
    pub(super) fn count_sets(&mut self, solution: &mut Solution, exactly: bool) -> Result<(), Exhausted> {
        let sizes = self.branch.live.iter().filter(|&&term| self.terms().symbol(term) == Some(Symbol::Size));
        let sized: Vec<_> = sizes.map(|&size| (size, self.terms().operands(size)[0])).collect();
        if sized.is_empty() {
            return Ok(());
        }
        let classes: Vec<_> = sized.iter().map(|pair| self.classes.find(pair.1)).collect();
        let families: Vec<_> = self.families(&classes).into_iter().map(Rc::new).collect();
        let system = &mut solution.system;
        let sizes: HashMap<_, _> =
            families.iter().flat_map(|family| &family.sets).map(|&set| (set, system.natural())).collect();
        for (&(size, set), class) in sized.iter().zip(classes) {
            system.equate(&solution.sums[&size], &sizes[&class], Source::Equal(set, class));
        }
        for &singleton in
            self.branch.live.iter().filter(|&&term| self.terms().operator(term) == Operator::Singleton)
        {
            let class = self.classes.find(singleton);
            sizes
                .get(&class)
                .inspect(|size| system.bound(size, Some(1), Some(1), Source::Equal(singleton, class)));
        }
        let outcome = match self.count_locally(&families, &sizes, system.clone())? {
            Ok(()) if !exactly => return Ok(()),
            Ok(()) => self.count_exactly(&families, &sizes, system)?,
            Err(sources) => Err(sources),
        };
        match outcome {
            Ok(found) => (solution.values, solution.regions) = found,
            Err(sources) => self.arithmetic_contradiction(sources),
        }
        Ok(())
    }

    fn count_locally(
        &self,
        families: &[Rc<Family>],
        sizes: &HashMap<Term, Sum>,
        mut system: System,
    ) -> Result<Result<(), Vec<Source>>, Exhausted> {
        for &link in families.iter().flat_map(|family| &family.links) {
            self.flow(&Rc::new(self.neighbourhood(link)), sizes, usize::MAX, false, &mut system)?;
        }
        // PROPAGATE MINSIZE, first without MEMBERS ARRANGEMENT.
        for presuming in [false, true] {
            let mut is_new = !presuming;
            for &set in families.iter().flat_map(|family| &family.sets) {
                let (all, distinct) = (self.members(set), self.known_distinct(self.members(set)));
                if !presuming || distinct.len() < all.len() {
                    let tuples: Vec<_> = (if presuming { all } else { &distinct })
                        .iter()
                        .map(|fact| fact.tuple.clone())
                        .collect();
                    let count = Some(tuples.len() as u64);
                    system.bound(
                        &sizes[&set],
                        count,
                        None,
                        Source::Sets(Assumption::Members { tuples, sets: [set].into() }),
                    );
                    is_new = true;
                }
            }
            if is_new && let Err(sources) = system.solve(&self.finite.kernel.budget)? {
                return Ok(Err(sources));
            }
        }
        Ok(Ok(()))
    }

    #[expect(clippy::type_complexity, reason = "a limit, a contradiction, or values and regions")]
    fn count_exactly(
        &self,
        families: &[Rc<Family>],
        sizes: &HashMap<Term, Sum>,
        base: &System,
    ) -> Result<Result<(Vec<Rational>, Vec<Region>), Vec<Source>>, Exhausted> {
        let is_rigid = self.rigid_sets();
        let rigid: Vec<_> =
            families.iter().flat_map(|family| &family.sets).copied().filter(|&set| is_rigid(set)).collect();
        let mut width = FIRST_WIDTH;
        loop {
            let mut system = base.clone();
            let flows = families.iter().map(|family| self.flow(family, sizes, width, true, &mut system));
            let flows = flows.collect::<Result<Vec<_>, _>>()?;
            let is_exact = !flows.iter().any(|flow| flow.graph.has_guesses);
            if is_exact
                && !rigid.is_empty()
                && let Err(sources) = system.solve(&self.finite.kernel.budget)?
            {
                return Ok(Err(sources));
            }
            for &set in &rigid {
                system.bound(
                    &sizes[&set],
                    None,
                    Some(self.members(set).len() as u64),
                    Source::Sets(Assumption::AllNamed(set)),
                );
            }
            match system.solve(&self.finite.kernel.budget)? {
                Ok(values) => {
                    let regions = flows.iter().flat_map(|flow| flow.regions(&values)).collect();
                    return Ok(Ok((values, regions)));
                }
                Err(sources) if is_exact => return Ok(Err(sources)),
                Err(_) => width *= 4,
            }
        }
    }

    /// Adds the premises of an assumption, and the ways in which it may be wrong.
    pub(super) fn explain_assumption(
        &mut self,
        assumption: &Assumption,
        premises: &mut Vec<Condition>,
        alternatives: &mut Vec<Term>,
    ) {
        match assumption {
            Assumption::Links(family) => self.explain_family(family, premises),
            Assumption::Members { tuples, sets } => {
                alternatives.extend(self.coincidences(tuples.iter().map(Tuple::as_slice)));
                for (tuple, &set) in tuples.iter().flat_map(|tuple| sets.iter().map(move |set| (tuple, set)))
                {
                    match self.fact(tuple, set) {
                        Some(fact) => premises.extend(self.because(fact, set)),
                        None => alternatives.push(self.finite.terms.membership(tuple, set)),
                    }
                }
            }
            &Assumption::AllNamed(set) => {
                premises.extend(
                    self.members(set)
                        .iter()
                        .flat_map(|fact| &fact.tuple)
                        .chain([&set])
                        .map(|&term| Condition::live(term)),
                );
                alternatives.push(self.another_member(set));
                self.relate_sizes();
            }
        }
    }

    /// The formula that a witness is in the set and is none of its named members.
    fn another_member(&mut self, set: Term) -> Term {
        let named: Vec<_> = self.members(set).iter().map(|fact| fact.tuple.clone()).collect();
        let singletons: Vec<_> = named.iter().map(|tuple| self.finite.terms.singleton(tuple)).collect();
        let listed = self.finite.terms.union(self.terms().type_of(set), &singletons);
        let key = self.finite.terms.apply_symbol(Symbol::Subset, Type::BOOLEAN, &[set, listed]);
        let generation = self.finite.generation(key).max(1 + (named.len() / MEMBERS_PER_GENERATION) as u32);
        let columns = self.terms().columns(set).to_vec().into_iter().enumerate();
        let witness: Tuple = columns
            .map(|(index, sort)| self.finite.witness_of_generation(key, index, sort, generation))
            .collect();
        let terms = &mut self.finite.terms;
        let repeats: Vec<_> = named.iter().map(|tuple| terms.equal_tuples(tuple, &witness)).collect();
        let repeats = terms.or(&repeats);
        let claims = [terms.membership(&witness, set), terms.not(repeats)];
        terms.and(&claims)
    }

    /// What the relational operators say of sizes, which naming members one by one would never show.
    fn relate_sizes(&mut self) {
        for place in 0..self.branch.live.len() {
            let (relation, terms) = (self.branch.live[place], &mut self.finite.terms);
            let operator = terms.operator(relation);
            if let Operator::Transpose
            | Operator::Finite(Symbol::Identity | Symbol::Closure | Symbol::Image(_)) = operator
            {
                let [outer, inner] = [relation, terms.operands(relation)[0]].map(|set| terms.size(set));
                let claim = match operator {
                    Operator::Finite(Symbol::Closure) => terms.less_or_equal(inner, outer),
                    Operator::Finite(Symbol::Image(count)) => {
                        let edges = terms.scale(count, outer);
                        terms.less_or_equal(edges, inner)
                    }
                    _ => terms.equal(outer, inner),
                };
                self.finite.lemma(vec![Condition::live(relation)], vec![claim]);
            }
        }
    }
}
