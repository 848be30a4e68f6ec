//! The branch's arithmetic, as a system of inequalities of which each can be explained.

use foldhash::HashMap;

use super::Round;
use super::cardinality::{Assumption, Region};
use super::lemmas::Condition;
use crate::arithmetic::{self, Inequality, Outcome, Sum};
use crate::data::Rational;
use crate::term::Symbol;
use crate::{Budget, Exhausted, Term, Terms, Type};

/// The variable that is fixed at 1, so that constants are terms like any other.
const ONE: usize = 0;

/// Why an inequality holds.
#[derive(Clone)]
pub(super) enum Source {
    Always,
    Literal(Condition),
    /// Two terms are in one class.
    Equal(Term, Term),
    Sets(Assumption),
}

#[derive(Clone)]
pub(super) struct System {
    variables: usize,
    inequalities: Vec<Inequality>,
    sources: Vec<Source>,
}

/// Values for the integer terms, and how many elements the sets need beyond their named members.
pub(super) struct Solution {
    pub system: System,
    /// The terms that arithmetic has a say in.
    pub sums: HashMap<Term, Sum>,
    /// The variables of the terms that are neither sums nor sizes.
    unknowns: Vec<usize>,
    pub values: Vec<Rational>,
    pub regions: Vec<Region>,
}

impl System {
    pub fn variable(&mut self) -> Sum {
        self.variables += 1;
        Sum::of(self.variables - 1)
    }

    /// A variable that is not negative.
    pub fn natural(&mut self) -> Sum {
        let variable = self.variable();
        self.bound(&variable, Some(0), None, Source::Always);
        variable
    }

    pub fn bound(&mut self, sum: &Sum, lower: Option<u64>, upper: Option<u64>, source: Source) {
        let constant = sum.coefficient(ONE).unwrap_or(&Rational::ZERO);
        let [lower, upper] = [lower, upper].map(|bound| Some(&Rational::from(bound?) - constant));
        let sum = sum.terms().iter().filter(|term| term.0 != ONE).cloned().collect();
        self.inequalities.push(Inequality { sum, lower, upper });
        self.sources.push(source);
    }

    pub fn equate(&mut self, left: &Sum, right: &Sum, source: Source) {
        self.bound(&difference(left, right), Some(0), Some(0), source);
    }

    /// Values for the variables, or the sources of a contradiction.
    pub fn solve(&self, budget: &Budget) -> Result<Result<Vec<Rational>, Vec<Source>>, Exhausted> {
        Ok(match arithmetic::solve(self.variables, &self.inequalities, budget)? {
            Outcome::Feasible(mut values) => {
                values[ONE] = Rational::ONE;
                Ok(values)
            }
            Outcome::Infeasible(core) => {
                Err(core.into_iter().map(|index| self.sources[index].clone()).collect())
            }
        })
    }
}

impl Solution {
    /// Moves variables off values that other terms have, as far as the inequalities leave them room.
    /// The simplex method likes equal values, and each such accident would cost a case split.
    pub fn spread(&mut self) {
        let mut holders = HashMap::<_, u32>::default();
        self.sums.values().for_each(|sum| *holders.entry(sum.evaluate(&self.values)).or_default() += 1);
        let mut mentions = vec![Vec::new(); self.system.variables];
        for inequality in &self.system.inequalities {
            inequality.sum.terms().iter().for_each(|term| mentions[term.0].push(inequality));
        }
        for &variable in &self.unknowns {
            let start = self.values[variable].clone();
            if holders[&start] == 1 {
                continue;
            }
            for step in [1, -1] {
                while holders.contains_key(&self.values[variable]) {
                    self.values[variable] += &step.into();
                }
                if mentions[variable]
                    .iter()
                    .all(|inequality| inequality.admits(&inequality.sum.evaluate(&self.values)))
                {
                    holders.entry(start).and_modify(|count| *count -= 1);
                    holders.insert(self.values[variable].clone(), 1);
                    break;
                }
                self.values[variable] = start.clone();
            }
        }
    }

    fn sum(&mut self, terms: &Terms, term: Term) -> Sum {
        if let Some(known) = self.sums.get(&term) {
            return known.clone();
        }
        let mut sum = Sum::default();
        match (terms.symbol(term), terms.operands(term), terms.as_numeral(term)) {
            (_, _, Some(constant)) => sum.add(constant, &Sum::of(ONE)),
            (Some(Symbol::Sum), parts, _) => {
                parts.iter().for_each(|&part| sum.add(&Rational::ONE, &self.sum(terms, part)))
            }
            (Some(Symbol::Scale), &[factor, part], _) => {
                sum.add(terms.as_numeral(factor).expect("a factor is a constant"), &self.sum(terms, part));
            }
            (Some(Symbol::Size), ..) => sum = self.system.natural(),
            _ => {
                self.unknowns.push(self.system.variables);
                sum = self.system.variable();
            }
        }
        self.sums.insert(term, sum.clone());
        sum
    }
}

fn difference(left: &Sum, right: &Sum) -> Sum {
    let mut difference = left.clone();
    difference.add(&(-1).into(), right);
    difference
}

impl Round<'_> {
    /// Solves the comparisons and equalities. Disequalities wait until a model breaks one.
    pub(super) fn solve_integers(&mut self) -> Result<Option<Solution>, Exhausted> {
        let system = System { variables: 1, inequalities: Vec::new(), sources: Vec::new() };
        let mut solution = Solution {
            system,
            sums: HashMap::default(),
            unknowns: Vec::new(),
            values: Vec::new(),
            regions: Vec::new(),
        };
        let terms = self.terms();
        for &(atom, truth) in &self.branch.literals {
            if let (Some(Symbol::AtMost), &[left, right]) = (terms.symbol(atom), terms.operands(atom)) {
                let excess = difference(&solution.sum(terms, left), &solution.sum(terms, right));
                let (lower, upper) = if truth { (None, Some(0)) } else { (Some(1), None) };
                solution.system.bound(
                    &excess,
                    lower,
                    upper,
                    Source::Literal(Condition::is(terms, atom, truth)),
                );
            }
        }
        let integers =
            || self.branch.live.iter().copied().filter(|&term| terms.type_of(term) == Type::INTEGER);
        for term in integers() {
            if matches!(
                terms.symbol(term),
                Some(Symbol::Constant | Symbol::Sum | Symbol::Scale | Symbol::Size)
            ) {
                solution.sum(terms, term);
            }
        }
        let mut firsts = HashMap::default();
        for term in integers().filter(|term| solution.sums.contains_key(term)) {
            let first = *firsts.entry(self.classes.find(term)).or_insert(term);
            if first != term {
                solution.system.equate(
                    &solution.sums[&first],
                    &solution.sums[&term],
                    Source::Equal(first, term),
                );
            }
        }
        match solution.system.solve(&self.finite.kernel.budget)? {
            Ok(values) => Ok(Some(Solution { values, ..solution })),
            Err(sources) => {
                self.arithmetic_contradiction(sources);
                Ok(None)
            }
        }
    }

    /// ARITHMETIC CONTRADICTION: one of the sources, or of the presumptions in them, must give way.
    pub(super) fn arithmetic_contradiction(&mut self, sources: Vec<Source>) {
        let (mut premises, mut alternatives) = (Vec::new(), Vec::new());
        for source in sources {
            match source {
                Source::Always => {}
                Source::Literal(literal) => premises.push(literal),
                Source::Equal(left, right) => self.explain(left, right, &mut premises),
                Source::Sets(assumption) => {
                    self.explain_assumption(&assumption, &mut premises, &mut alternatives)
                }
            }
        }
        let mut seen = foldhash::HashSet::default();
        alternatives.retain(|&alternative| seen.insert(alternative));
        self.finite.lemma(premises, alternatives);
    }
}
