//! At-most restrictions. A limit of one merges witnesses, with each other or with the parent. Any other
//! limit is only checked, and a context that exceeds one is left to the search.

use smallvec::SmallVec;

use super::contexts::{ContextId, Contexts, Tie};
use super::edges::{Edge, Witness};
use super::facts::Fact;
use super::label::{Clash, Label, within};
use super::process::{Shared, Visit};
use super::rules::Limit;
use crate::compile::{Program, Role};

/// An edge that some limit of its context counts.
#[derive(Debug, PartialEq, Eq)]
struct CountedEdge {
    roles: SmallVec<[Role; 2]>,
    /// There are none for the edge from the element to itself.
    fillers: SmallVec<[Fact; 2]>,
    /// How many witnesses the model has for it.
    copies: u64,
    /// Each with whether it is certain to count them.
    limits: SmallVec<[(Fact, bool); 2]>,
}

/// What a context's parent must know of its limits.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Counting {
    edges: Vec<CountedEdge>,
    /// Whether some need relies on the witnesses of several edges being distinct.
    shares_witnesses: bool,
    pub widened: Vec<(Fact, Role)>,
}

fn is_inside(limit: &Limit, has: impl Fn(Fact) -> bool) -> bool {
    limit.inside.is_some_and(has)
}

fn may_be_inside(limit: &Limit, has: impl Fn(Fact) -> bool) -> bool {
    limit.outside.map_or_else(|| is_inside(limit, &has), |outside| !has(outside))
}

fn counted_edges(contexts: &Contexts, id: ContextId) -> &[CountedEdge] {
    contexts[id].counting.as_ref().map_or(&[], |counting| &counting.edges)
}

fn includes_any(program: &Program, roles: &[Role], wide: Role) -> bool {
    roles.iter().any(|&role| program.roles.includes(role, wide))
}

impl Shared<'_> {
    /// The limits, among the facts that `has` accepts, on edges with any of these roles.
    fn limits_on(&self, roles: &[Role], has: impl Fn(Fact) -> bool) -> SmallVec<[Limit; 4]> {
        let mut limits: SmallVec<[Limit; 4]> = SmallVec::new();
        for limit in roles.iter().flat_map(|role| self.rules.limits.get(role.index())) {
            limits.extend((has(limit.fact) && !limits.contains(limit)).then_some(*limit));
        }
        limits
    }

    /// Whether a child keeps to its limits with `parent` as one more neighbour, at the start of an edge with
    /// `roles`. The parent takes the place of a witness where it can.
    pub fn has_room_for(&self, child: ContextId, roles: &[Role], parent: &Label) -> bool {
        let upward: SmallVec<[Role; 2]> = roles.iter().map(|role| role.transposed()).collect();
        let mut limits = self.limits_on(&upward, |fact| self.contexts.has(child, fact));
        limits.retain(|limit| may_be_inside(limit, |fact| parent.has(fact)));
        let is_replaced = |edge: &CountedEdge| {
            edge.copies > 0
                && !edge.fillers.is_empty()
                && edge.fillers.iter().all(|&filler| parent.has(filler))
                && edge.roles.iter().all(|&role| includes_any(self.program, &upward, role))
        };
        let edges = counted_edges(self.contexts, child);
        let shares = self.contexts[child].counting.as_ref().is_some_and(|counting| counting.shares_witnesses);
        limits.iter().all(|limit| {
            let counted = edges.iter().filter(|edge| edge.limits.iter().any(|entry| entry.0 == limit.fact));
            let others: u128 =
                counted.map(|edge| u128::from(edge.copies - u64::from(is_replaced(edge)))).sum();
            others < limit.most.into()
                && !(shares && edges.iter().filter(|edge| is_replaced(edge)).count() > 1)
        })
    }
}

impl Visit<'_> {
    /// Whether a limit may count an edge with this role, at either end.
    pub fn is_counted(&self, role: Role) -> bool {
        [role, role.transposed()].iter().any(|role| !self.shared.rules.limits.get(role.index()).is_empty())
    }

    /// Whether every witness for the edge is known to have a fact.
    fn witness_has(&self, edge: &Edge, fact: Fact) -> bool {
        let Shared { rules, contexts, .. } = self.shared;
        fact == rules.top
            || edge.needs.iter().any(|&need| {
                let filler = rules.needs[need.index()].filler;
                let linked = self.own_link(need).filter(|link| link.tie == Tie::Exact).map(|link| link.child);
                filler == fact || linked.or(contexts.base(filler)).is_some_and(|id| contexts.has(id, fact))
            })
    }

    /// Merges the edges that one limit of one counts, and finds an edge that is too much for a limit alone.
    pub fn merge(&self, edges: &mut Vec<Edge>) -> Result<(), Clash> {
        let mut place = 0;
        while place < edges.len() {
            let counts = |limit: &Limit, edge: &Edge| {
                includes_any(self.shared.program, &edge.roles, limit.role)
                    && is_inside(limit, |fact| self.witness_has(edge, fact))
            };
            let mut partner = None;
            for limit in self.shared.limits_on(&edges[place].roles, |fact| self.worker.label.has(fact)) {
                if counts(&limit, &edges[place]) {
                    if edges[place].count > limit.most {
                        return Err(Clash(0));
                    }
                    let is_partner = |&other: &usize| {
                        other != place && edges[other].count == 1 && counts(&limit, &edges[other])
                    };
                    partner =
                        partner.or_else(|| (0..edges.len()).filter(|_| limit.most == 1).find(is_partner));
                }
            }
            let Some(partner) = partner else {
                place += 1;
                continue;
            };
            let gone = edges.remove(partner.max(place));
            place = place.min(partner);
            let kept = &mut edges[place];
            kept.needs.extend(gone.needs);
            kept.roles.extend(gone.roles);
            kept.roles.sort_unstable();
            kept.roles.dedup();
        }
        Ok(())
    }

    /// Whether the element is its own witness for an edge, as it can be or as a limit of one makes it.
    pub fn loops_back(&mut self, edge: &Edge) -> bool {
        let (Shared { rules, program, .. }, label) = (self.shared, &self.worker.label);
        if edge.count > 1 || !edge.roles.iter().all(|&role| includes_any(program, &label.loops, role)) {
            return false;
        }
        let mut fillers = edge.needs.iter().map(|need| rules.needs[need.index()].filler);
        let counts_both = |limit: &Limit| {
            limit.most == 1 && is_inside(limit, |fact| label.has(fact) && self.witness_has(edge, fact))
        };
        if self.shared.limits_on(&edge.roles, |fact| label.has(fact)).iter().any(counts_both) {
            fillers.clone().for_each(|filler| self.worker.label.add(filler.word()));
        }
        fillers.all(|filler| self.worker.label.has(filler))
    }

    /// Where the child may have only one neighbour of a kind, and both this element and one of its own
    /// witnesses are of it, this element is that witness.
    pub fn take_merges(&mut self, child: ContextId, edge: &Edge) {
        let Shared { rules, contexts, program, .. } = self.shared;
        if counted_edges(contexts, child).is_empty() {
            return;
        }
        let upward: SmallVec<[Role; 2]> = edge.roles.iter().map(|role| role.transposed()).collect();
        let mut limits = self.shared.limits_on(&upward, |fact| contexts.has(child, fact));
        limits.retain(|limit| limit.most == 1 && is_inside(limit, |fact| self.worker.label.has(fact)));
        for merged in counted_edges(contexts, child) {
            if !limits.iter().any(|limit| merged.limits.contains(&(limit.fact, true))) {
                continue;
            }
            // The witness is the child itself.
            if merged.fillers.is_empty() {
                let fillers = edge.needs.iter().map(|need| rules.needs[need.index()].filler);
                let loops =
                    contexts.label(child).into_iter().flat_map(|label| within(label, &rules.facts().loops));
                fillers.chain(loops).for_each(|fact| self.worker.label.add(fact.word()));
                continue;
            }
            merged.fillers.iter().for_each(|filler| self.worker.label.add(filler.word()));
            for &role in merged.roles.iter().filter(|&&role| !includes_any(program, &upward, role)) {
                let widening = (edge.needs[0], role.transposed());
                self.widened.extend((!self.widened.contains(&widening)).then_some(widening));
            }
        }
    }

    /// Tallies the edges, and says whether the limits at both of their ends are kept.
    pub fn count(&mut self, edges: &[Edge]) -> (Option<Box<Counting>>, bool) {
        let Shared { rules, contexts, .. } = self.shared;
        let is_counted = |roles: &[Role]| roles.iter().any(|&role| self.is_counted(role));
        if !edges.iter().any(|edge| is_counted(&edge.roles)) && !is_counted(&self.worker.label.loops) {
            return (None, true);
        }
        let copies = self.fewest_copies(edges);
        let label = &self.worker.label;
        let mut counting = Counting { widened: self.widened.clone(), ..Counting::default() };
        let (mut tallies, mut is_kept): (Vec<(Fact, u128)>, bool) = (Vec::new(), true);
        let mut tally = |roles: &[Role], fillers, copies: u64, has: &dyn Fn(Fact) -> bool| {
            let mut limits = self.shared.limits_on(roles, |fact| label.has(fact));
            limits.retain(|limit| may_be_inside(limit, has));
            for limit in &limits {
                tallies.push((limit.fact, copies.into()));
                is_kept &=
                    tallies.iter().filter(|entry| entry.0 == limit.fact).map(|entry| entry.1).sum::<u128>()
                        <= limit.most.into();
            }
            let limits: SmallVec<_> =
                limits.iter().map(|limit| (limit.fact, is_inside(limit, has))).collect();
            if !limits.is_empty() {
                counting.edges.push(CountedEdge { roles: roles.into(), fillers, copies, limits });
            }
        };
        tally(&label.loops, SmallVec::new(), 1, &|fact| label.has(fact));
        let mut has_room = true;
        for (edge, &copies) in edges.iter().zip(&copies) {
            let child = if let Witness::Found(child, _) = edge.witness { Some(child) } else { None };
            let fillers = edge.needs.iter().map(|need| rules.needs[need.index()].filler).collect();
            tally(&edge.roles, fillers, copies, &|fact| {
                self.witness_has(edge, fact) || child.is_some_and(|child| contexts.has(child, fact))
            });
            has_room &=
                copies == 0 || child.is_none_or(|child| self.shared.has_room_for(child, &edge.roles, label));
        }
        counting.shares_witnesses = edges.iter().zip(&copies).any(|(edge, &copies)| copies < edge.count);
        (Some(Box::new(counting)), is_kept && has_room)
    }

    /// By edge: its number of witnesses, less those that the witnesses of other edges make needless.
    fn fewest_copies(&mut self, edges: &[Edge]) -> Vec<u64> {
        let mut copies: Vec<u64> = edges.iter().map(|edge| edge.count).collect();
        let large: Vec<usize> = (0..edges.len()).filter(|&place| edges[place].count > 1).collect();
        let mut helpers = Vec::new();
        for &place in &large {
            let need = edges[place].needs[0];
            let mut helps = |other: usize| {
                other == place || edges[other].needs.iter().any(|&own| self.served_by(own).contains(&need))
            };
            helpers.push((0..edges.len()).filter(|&other| helps(other)).collect::<Vec<_>>());
        }
        for &place in &large {
            let helped = large.iter().zip(&helpers).filter(|(_, helpers)| helpers.contains(&place));
            let spare = helped.map(|(&own, helpers)| {
                helpers.iter().map(|&helper| u128::from(copies[helper])).sum::<u128>()
                    - u128::from(edges[own].count)
            });
            copies[place] -= spare.min().unwrap_or(0).min(copies[place].into()) as u64;
        }
        copies
    }
}
