//! The inequalities that a graph of regions imposes, and the regions of a solution.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::graph::Graph;
use super::links::Family;
use super::{Assumption, Region};
use crate::arithmetic::Sum;
use crate::data::Rational;
use crate::finite::Round;
use crate::finite::facts::Tuple;
use crate::finite::integers::{Source, System};
use crate::{Exhausted, Term};

/// A family, with the number of elements that go along each edge of its graph.
pub(super) struct Flow {
    family: Rc<Family>,
    pub graph: Graph,
    /// By layer, node and side.
    edges: Vec<Vec<[Sum; 2]>>,
    /// The memberships of each named element.
    paths: Vec<Vec<bool>>,
}

impl Round<'_> {
    /// Adds to `system` that the sizes of the family's sets come from one population of elements.
    pub(super) fn flow(
        &self,
        family: &Rc<Family>,
        sizes: &HashMap<Term, Sum>,
        width: usize,
        with_members: bool,
        system: &mut System,
    ) -> Result<Flow, Exhausted> {
        let mut seen = HashSet::default();
        let members = family.sets.iter().filter(|_| with_members).flat_map(|&set| self.members(set));
        let named: Vec<&Tuple> =
            members.map(|fact| &fact.tuple).filter(|&tuple| seen.insert(tuple)).collect();
        let paths: Vec<Vec<bool>> =
            named.iter().map(|tuple| family.sets.iter().map(|&set| self.has(tuple, set)).collect()).collect();
        let clauses = self.clauses(family);
        let graph = Graph::new(family.sets.len(), &clauses, &paths, width, &self.finite.kernel.budget)?;
        let edges = conserve(&graph, system);
        for (set, layer) in family.sets.iter().zip(&edges) {
            let inside = layer.iter().flat_map(|node| node[1].terms()).cloned().collect();
            system.equate(&sizes[set], &inside, Source::Sets(Assumption::Links(family.clone())));
        }

        // An edge is told by its own set, and by the earlier ones that share a clause with it or a later one.
        let mut reach: Vec<usize> = (0..family.sets.len()).collect();
        for clause in &clauses {
            clause.iter().for_each(|sign| reach[sign.0] = reach[sign.0].max(clause[clause.len() - 1].0));
        }
        let mut travellers = vec![Vec::new(); edges.len()];
        for (tuple, path) in named.iter().zip(&paths) {
            graph
                .follow(path)
                .enumerate()
                .for_each(|(layer, node)| travellers[layer].push(((node, path[layer]), *tuple)));
        }
        for (layer, mut travellers) in travellers.into_iter().enumerate() {
            travellers.sort_by_key(|traveller| traveller.0);
            let deciding: Rc<[Term]> =
                (0..=layer).filter(|&set| reach[set] >= layer).map(|set| family.sets[set]).collect();
            for group in travellers.chunk_by(|a, b| a.0 == b.0) {
                let ((node, inside), tuples) =
                    (group[0].0, group.iter().map(|traveller| traveller.1.clone()).collect());
                let assumption = Assumption::Members { tuples, sets: deciding.clone() };
                system.bound(
                    &edges[layer][node][usize::from(inside)],
                    Some(group.len() as u64),
                    None,
                    Source::Sets(assumption),
                );
            }
        }
        Ok(Flow { family: family.clone(), graph, edges, paths })
    }
}

/// A variable for each edge out of a node that splits, which together carry what comes in.
fn conserve(graph: &Graph, system: &mut System) -> Vec<Vec<[Sum; 2]>> {
    let mut edges = Vec::new();
    let mut arriving = vec![system.natural()];
    for (index, layer) in graph.layers.iter().enumerate() {
        let mut next = vec![Sum::default(); graph.layers.get(index + 1).map_or(1, Vec::len)];
        let mut split = |(targets, total): (&[Option<usize>; 2], Sum)| {
            let parts = match targets {
                [Some(_), Some(_)] => {
                    let inside = system.natural();
                    let mut outside = total;
                    outside.add(&(-1).into(), &inside);
                    system.bound(&outside, Some(0), None, Source::Always);
                    [outside, inside]
                }
                [_, None] => [total, Sum::default()],
                [None, _] => [Sum::default(), total],
            };
            for (target, part) in targets.iter().zip(&parts) {
                target.inspect(|&target| next[target].add(&Rational::ONE, part));
            }
            parts
        };
        edges.push(layer.iter().zip(arriving).map(&mut split).collect());
        arriving = next;
    }
    edges
}

impl Flow {
    /// Splits what the named elements leave of a solution into paths.
    pub fn regions(&self, values: &[Rational]) -> Vec<Region> {
        let evaluated = |layer: &Vec<[Sum; 2]>| {
            layer.iter().map(|node| node.each_ref().map(|sum| sum.evaluate(values))).collect()
        };
        let mut left: Vec<Vec<[Rational; 2]>> = self.edges.iter().map(evaluated).collect();
        let take = |left: &mut Vec<Vec<[Rational; 2]>>, path: &[bool], count: &Rational| {
            for (layer, node) in self.graph.follow(path).enumerate() {
                left[layer][node][usize::from(path[layer])] += &-count;
            }
        };
        self.paths.iter().for_each(|path| take(&mut left, path, &Rational::ONE));
        let mut regions = Vec::new();
        while let Some((path, size)) = self.next_path(&left) {
            take(&mut left, &path, &size);
            let sets: Vec<_> =
                self.family.sets.iter().zip(path).filter(|step| step.1).map(|step| *step.0).collect();
            regions.extend((!sets.is_empty()).then_some(Region { sets, size }));
        }
        regions
    }

    fn next_path(&self, left: &[Vec<[Rational; 2]>]) -> Option<(Vec<bool>, Rational)> {
        let (mut node, mut path, mut amounts) = (0, Vec::new(), Vec::new());
        for (layer, left) in self.graph.layers.iter().zip(left) {
            let side = left[node].iter().position(|amount| !amount.is_zero())?;
            path.push(side == 1);
            amounts.push(&left[node][side]);
            node = layer[node][side]?;
        }
        Some((path, amounts.into_iter().min()?.clone()))
    }
}
