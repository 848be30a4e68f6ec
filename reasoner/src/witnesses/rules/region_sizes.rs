//! Integer sizes for the regions of a Venn diagram, which is only drawn where it has to be.
//!
//! A region that leaves some features open is given the benefit of the doubt: it counts towards every
//! lower bound that it might, and against only the upper bounds that it must. If even that has no
//! solution there is none. Otherwise the regions that the solution uses are split, until they are whole.

use crate::arithmetic::{Counts, Row, solve_counts};
use crate::{Budget, Exhausted};

/// For each feature: whether the region's elements have it, if that is settled.
pub(super) type Cube = Vec<Option<bool>>;

/// Features, each with whether an element has it.
pub(super) type Traits = Vec<(usize, bool)>;

/// A bound on the number of elements that have all the traits of one of `alternatives`.
#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub alternatives: Vec<Traits>,
    pub is_upper: bool,
    /// Known elements may have overdrawn it.
    pub amount: i128,
}

impl Bound {
    pub fn surely_counts(&self, cube: &[Option<bool>]) -> bool {
        self.alternatives.iter().any(|traits| traits.iter().all(|&(feature, has)| cube[feature] == Some(has)))
    }

    fn may_count(&self, cube: &[Option<bool>]) -> bool {
        self.alternatives
            .iter()
            .any(|traits| traits.iter().all(|&(feature, has)| cube[feature] != Some(!has)))
    }

    fn counts(&self, cube: &[Option<bool>]) -> bool {
        if self.is_upper { self.surely_counts(cube) } else { self.may_count(cube) }
    }
}

pub(super) enum Sizes {
    /// The whole regions that are not empty.
    Found(Vec<(Cube, u64)>),
    /// Some of the bounds that cannot all be met.
    Impossible(Vec<usize>),
}

pub(super) struct Diagram<'a> {
    pub features: usize,
    /// Pairs of features: whatever has the first has the second.
    pub implications: &'a [(usize, usize)],
    pub bounds: &'a [Bound],
}

impl Diagram<'_> {
    pub fn solve(&self, budget: &Budget) -> Result<Sizes, Exhausted> {
        let mut regions = vec![vec![None; self.features]];
        // A bound on a run of leading features comes from an earlier split, so make that split at once.
        for traits in self.bounds.iter().filter(|bound| bound.is_upper).flat_map(|bound| &bound.alternatives)
        {
            if traits.iter().enumerate().all(|(place, &(feature, _))| place == feature)
                && let Some(place) =
                    regions.iter().position(|cube| traits.iter().all(|&(at, has)| cube[at] != Some(!has)))
            {
                self.refine(&mut regions, place, traits.len(), |cube, feature| {
                    cube[feature] == Some(traits[feature].1)
                });
            }
        }
        loop {
            budget.check()?;
            regions.retain(|cube| self.merit(cube).0 > 0);
            regions.sort_by_cached_key(|cube| (cube.contains(&None), std::cmp::Reverse(self.merit(cube))));
            let rows: Vec<Row> = self.bounds.iter().map(|bound| row(bound, &regions)).collect();
            let sizes = match solve_counts(regions.len(), &rows, budget)? {
                Counts::Infeasible(core) => return Ok(Sizes::Impossible(core)),
                Counts::Feasible(sizes) => sizes,
            };
            let used = || (0..sizes.len()).filter(|&place| sizes[place] > 0);
            let open: Vec<usize> = used().filter(|&place| regions[place].contains(&None)).collect();
            if open.is_empty() {
                return Ok(Sizes::Found(
                    used().map(|place| (regions[place].clone(), sizes[place])).collect(),
                ));
            }
            for place in open {
                self.refine(&mut regions, place, self.features, |cube, feature| {
                    let mut other = cube.clone();
                    other[feature] = cube[feature].map(|has| !has);
                    self.merit(cube) > self.merit(&other)
                });
            }
        }
    }

    /// Splits a region on its open features below `end`. Each time the half with the feature is split
    /// further if `follows` says so of it, and the other half is if not.
    fn refine(
        &self,
        regions: &mut Vec<Cube>,
        place: usize,
        end: usize,
        follows: impl Fn(&Cube, usize) -> bool,
    ) {
        for feature in 0..end {
            if regions[place][feature].is_none() {
                let [with, without] = [true, false].map(|has| self.settled(&regions[place], feature, has));
                let (next, other) = if follows(&with, feature) { (with, without) } else { (without, with) };
                regions[place] = next;
                regions.push(other);
            }
        }
    }

    fn settled(&self, cube: &Cube, feature: usize, has: bool) -> Cube {
        let mut cube = cube.clone();
        cube[feature] = Some(has);
        for &(narrow, wide) in self.implications {
            match has {
                true if narrow == feature => cube[wide] = Some(true),
                false if wide == feature => cube[narrow] = Some(false),
                _ => {}
            }
        }
        cube
    }

    /// How many lower bounds a region may help, and minus how many upper bounds it strains.
    fn merit(&self, cube: &Cube) -> (usize, isize) {
        let count = |is_upper| {
            self.bounds.iter().filter(|bound| bound.is_upper == is_upper && bound.counts(cube)).count()
        };
        (count(false), -(count(true) as isize))
    }
}

fn row(bound: &Bound, regions: &[Cube]) -> Row {
    let variables = (0..regions.len()).filter(|&place| bound.counts(&regions[place])).collect();
    match (u64::try_from(bound.amount), bound.is_upper) {
        (Ok(amount), true) => Row { variables, at_least: 0, at_most: Some(amount) },
        (Err(_), true) => Row { variables: Vec::new(), at_least: 1, at_most: None },
        (amount, false) => Row { variables, at_least: amount.unwrap_or(0), at_most: None },
    }
}
