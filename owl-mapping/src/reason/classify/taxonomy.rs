//! From all that is above each item to a hierarchy: nodes of equivalent items, and direct edges.

use std::cmp::Reverse;

use super::place::Place;

/// Items are numbered from the top, which is 0. A node has the number of its first item.
pub(in crate::reason) struct Taxonomy {
    /// By item: all that it is within, itself and the top included.
    pub places: Vec<Place>,
    /// By item: its node, or [`Taxonomy::BOTTOM`].
    pub nodes: Vec<u32>,
}

/// Finds the lowest of some nodes, in time that does not depend on how many others there are.
pub(super) struct Lowest<'a> {
    taxonomy: &'a Taxonomy,
    /// By item: the last round in which it was above a node.
    above: Vec<u32>,
    round: u32,
}

impl Taxonomy {
    pub const TOP: u32 = 0;
    pub const BOTTOM: u32 = u32::MAX;

    /// `places` speak of the items themselves as targets.
    pub fn new(mut places: Vec<Place>) -> Self {
        if places.iter().any(|place| place.is_open) {
            close(&mut places);
        }
        // What is above an item has no more above it, and as much only if the two are equivalent.
        let sizes: Vec<usize> = places.iter().map(|place| place.within.len()).collect();
        let node = |place: &Place| {
            let first = place.within.iter().find(|&&above| sizes[above as usize] == place.within.len());
            first.copied().unwrap_or(Self::BOTTOM)
        };
        Self { nodes: places.iter().map(node).collect(), places }
    }

    pub fn is_complete(&self) -> bool {
        !self.places.iter().any(|place| place.is_open)
    }

    /// The items that are empty.
    pub fn bottom(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&item| self.nodes[item] == Self::BOTTOM)
    }

    pub(super) fn lowest(&self) -> Lowest<'_> {
        Lowest { taxonomy: self, above: vec![0; self.nodes.len()], round: 0 }
    }
}

impl Lowest<'_> {
    /// The nodes directly above `node`, in order.
    pub fn parents(&mut self, node: u32) -> Vec<u32> {
        let Taxonomy { places, nodes } = self.taxonomy;
        self.of(places[node as usize].within.iter().copied().filter(|&above| nodes[above as usize] != node))
    }

    /// The nodes of `items` that are above no other of them, in order.
    pub fn of(&mut self, items: impl Iterator<Item = u32>) -> Vec<u32> {
        let Taxonomy { places, nodes } = self.taxonomy;
        let mut found: Vec<u32> =
            items.map(|item| nodes[item as usize]).filter(|&node| node != Taxonomy::BOTTOM).collect();
        // A node comes before all that are above it. The first is usually below most of the others.
        let depth = |node: &u32| places[*node as usize].within.len();
        let Some(deepest) = found.iter().copied().max_by_key(depth) else { return found };
        self.round += 1;
        self.claim(deepest);
        found.retain(|&node| self.above[node as usize] != self.round);
        found.sort_unstable_by_key(|node| Reverse(depth(node)));
        found.retain(|&node| self.claim(node));
        found.push(deepest);
        found.sort_unstable();
        found
    }

    /// Unless `node` is above one that was claimed before, notes all that is above it.
    fn claim(&mut self, node: u32) -> bool {
        let is_lowest = self.above[node as usize] != self.round;
        if is_lowest {
            for &above in &self.taxonomy.places[node as usize].within {
                self.above[above as usize] = self.round;
            }
        }
        is_lowest
    }
}

/// Gives each open place what follows from the others.
fn close(places: &mut [Place]) {
    let mut reached_from = vec![usize::MAX; places.len()];
    for item in 0..places.len() {
        if !places[item].is_open {
            continue;
        }
        let (mut within, mut is_empty) = (Vec::new(), false);
        let mut waiting = vec![Taxonomy::TOP, item as u32];
        while let Some(next) = waiting.pop() {
            if std::mem::replace(&mut reached_from[next as usize], item) == item {
                continue;
            }
            within.push(next);
            let place = &places[next as usize];
            is_empty |= place.is_empty;
            waiting.extend(place.within.iter().filter(|&&above| reached_from[above as usize] != item));
        }
        within.sort_unstable();
        places[item] = if is_empty {
            Place { is_empty, ..Place::default() }
        } else {
            Place { within, ..Place::UNKNOWN }
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn taxonomy(rows: &[&[u32]], is_open: bool) -> Taxonomy {
        let place = |row: &&[u32]| Place { within: row.to_vec(), is_empty: false, is_open };
        Taxonomy::new(rows.iter().map(place).collect())
    }

    #[test]
    fn equivalent_items_share_a_node_and_only_direct_edges_are_left() {
        let diamond =
            taxonomy(&[&[0], &[0, 1, 2], &[0, 1, 2], &[0, 3], &[0, 1, 2, 3, 4], &[0, 1, 2, 3, 4, 5]], false);
        assert_eq!(diamond.nodes, [0, 1, 1, 3, 4, 5]);
        let mut lowest = diamond.lowest();
        assert_eq!([0, 1, 4, 5].map(|node| lowest.parents(node)), [&[][..], &[0], &[1, 3], &[4]]);
    }

    #[test]
    fn a_partial_result_is_closed_first() {
        let partial = taxonomy(&[&[], &[2], &[3], &[2], &[]], true);
        assert_eq!(partial.nodes, [0, 1, 2, 2, 4]);
        assert_eq!(partial.places[1].within, [0, 1, 2, 3]);
    }
}
