//! A multimap from dense keys to sorted runs of one flat vector.

use std::ops::{Index, Range};

/// Entries are added in bulk and become visible at the next [`Table::seal`].
#[derive(Debug)]
pub(crate) struct Table<T> {
    spans: Vec<(u32, u32)>,
    items: Vec<T>,
    pending: Vec<(u32, T)>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { spans: Vec::new(), items: Vec::new(), pending: Vec::new() }
    }
}

impl<T: Copy + Ord> Table<T> {
    pub fn add(&mut self, key: usize, item: T) {
        self.pending.push((key as u32, item));
    }

    /// The entries that wait for the next seal.
    pub fn unsealed(&self) -> impl Iterator<Item = T> {
        self.pending.iter().map(|entry| entry.1)
    }

    /// Gives each key with pending entries its run. A key is sealed only once.
    pub fn seal(&mut self) {
        self.seal_merging(|item, next| *item == next);
    }

    /// The same, but an entry is dropped if `merge` has taken it into the one before.
    pub fn seal_merging(&mut self, merge: impl Fn(&mut T, T) -> bool) {
        let mut pending = std::mem::take(&mut self.pending);
        pending.sort_unstable();
        pending.dedup_by(|next, kept| next.0 == kept.0 && merge(&mut kept.1, next.1));
        if let Some(&(last, _)) = pending.last() {
            self.spans.resize(self.spans.len().max(last as usize + 1), (0, 0));
        }
        for run in pending.chunk_by(|left, right| left.0 == right.0) {
            let (key, start) = (run[0].0 as usize, self.items.len() as u32);
            debug_assert!(self.span(key).is_empty(), "a key was sealed twice");
            self.items.extend(run.iter().map(|entry| entry.1));
            self.spans[key] = (start, self.items.len() as u32);
        }
    }

    /// The positions of a key's entries, for loops that must not borrow the table.
    #[inline]
    pub fn span(&self, key: usize) -> Range<usize> {
        self.spans.get(key).map_or(0..0, |&(start, end)| start as usize..end as usize)
    }

    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.items[self.span(key)]
    }

    /// The positions within `span` whose `sort_key` is `wanted`.
    pub fn narrow<K: Ord>(&self, span: Range<usize>, wanted: K, sort_key: impl Fn(&T) -> K) -> Range<usize> {
        let items = &self.items[span.clone()];
        let skipped = items.partition_point(|item| sort_key(item) < wanted);
        let length = items[skipped..].iter().take_while(|item| sort_key(item) == wanted).count();
        span.start + skipped..span.start + skipped + length
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = T;

    fn index(&self, position: usize) -> &T {
        &self.items[position]
    }
}

#[cfg(test)]
mod tests {
    use super::Table;

    #[test]
    fn runs_are_sorted_and_later_keys_can_join() {
        let mut table = Table::default();
        for (key, item) in [(2, 9), (0, 1), (2, 3), (2, 9)] {
            table.add(key, item);
        }
        table.seal();
        table.add(5, 7);
        table.seal();
        assert_eq!([table.get(0), table.get(1), table.get(2), table.get(5)], [&[1][..], &[], &[3, 9], &[7]]);
        assert_eq!(table.narrow(table.span(2), 9, |item| *item).map(|at| table[at]).collect::<Vec<_>>(), [9]);
    }
}
