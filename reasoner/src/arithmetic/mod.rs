//! Exact linear integer arithmetic, with explanations.
//!
//! Two searches take turns. [`branch`] and bound finds sparse solutions fast, but may walk along a thin
//! polytope for as long as the numbers are large. The [`lattice`] search is slower, but ends on every
//! problem, after a number of steps that the constants do not affect.

mod branch;
mod lattice;
mod linear;
mod simplex;

#[cfg(test)]
mod tests;

pub(crate) use linear::{Inequality, Sum};

use crate::data::Rational;
use crate::tuning::FIRST_TURN;
use crate::{Budget, Exhausted};

#[derive(Debug)]
pub(crate) enum Outcome {
    /// An integer for each variable.
    Feasible(Vec<Rational>),
    /// The indices of inequalities that have no solution together, sorted.
    Infeasible(Vec<usize>),
}

/// Why a search stopped without an outcome.
enum Stop {
    TurnOver,
    Exhausted(Exhausted),
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

/// Solves over the integers. Variables stay at zero unless they are needed, the lower-numbered first.
pub(crate) fn solve(variables: usize, problem: &[Inequality], budget: &Budget) -> Result<Outcome, Exhausted> {
    let mut nodes = FIRST_TURN;
    loop {
        for (search, nodes) in [(branch::search as fn(_, _, _, _) -> _, nodes), (lattice::search, nodes / 8)]
        {
            match search(variables, problem, nodes, budget) {
                Ok(outcome) => return Ok(outcome),
                Err(Stop::Exhausted(exhausted)) => return Err(exhausted),
                Err(Stop::TurnOver) => {}
            }
        }
        nodes = nodes.saturating_mul(4);
    }
}

/// A range for the sum of some variables.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub variables: Vec<usize>,
    pub at_least: u64,
    pub at_most: Option<u64>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Counts {
    Feasible(Vec<u64>),
    /// The indices of rows that have no solution together, sorted.
    Infeasible(Vec<usize>),
}

/// Solves over the natural numbers.
pub(crate) fn solve_counts(variables: usize, rows: &[Row], budget: &Budget) -> Result<Counts, Exhausted> {
    let sums = rows.iter().map(|row| Inequality {
        sum: row.variables.iter().map(|&variable| (variable, Rational::ONE)).collect(),
        lower: (row.at_least > 0).then(|| row.at_least.into()),
        upper: row.at_most.map(Rational::from),
    });
    let natural = (0..variables).map(|variable| Inequality::at_least(Sum::of(variable), Rational::ZERO));
    Ok(match solve(variables, &natural.chain(sums).collect::<Vec<_>>(), budget)? {
        Outcome::Feasible(values) => {
            // No row is helped by a count above the greatest lower bound.
            let enough = rows.iter().map(|row| row.at_least).max().unwrap_or(0);
            let count = |value: &Rational| value.to_u128().map_or(enough, |n| n.min(enough.into()) as u64);
            Counts::Feasible(values.iter().map(count).collect())
        }
        Outcome::Infeasible(core) => {
            Counts::Infeasible(core.into_iter().filter_map(|index| index.checked_sub(variables)).collect())
        }
    })
}
