//! One stack for each element, all linked through one vector, so that undoing a push is a pop.

use crate::compile::Element;
use crate::room::make_room;

/// A place in one element's list. It stays valid while items are pushed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cursor(u32);

pub(super) struct Lists<T> {
    /// Only as long as the last element that has had an item.
    heads: Vec<Cursor>,
    /// A cursor is an index into these plus one.
    links: Vec<(T, Cursor)>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { heads: Vec::new(), links: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    #[inline]
    pub fn push(&mut self, element: Element, item: T) {
        if element.index() >= self.heads.len() {
            self.heads.resize(element.index() + 1, Cursor::default());
        }
        make_room(&mut self.links, 1);
        self.links.push((item, self.heads[element.index()]));
        self.heads[element.index()] = Cursor(self.links.len() as u32);
    }

    /// Undoes the latest push, which was for `element`.
    #[inline]
    pub fn undo_push(&mut self, element: Element) {
        debug_assert_eq!(self.heads[element.index()].0 as usize, self.links.len());
        self.heads[element.index()] = self.links.pop().expect("there was a push").1;
    }

    /// The newest item comes first.
    #[inline]
    pub fn start(&self, element: Element) -> Cursor {
        self.heads.get(element.index()).copied().unwrap_or_default()
    }

    /// Makes the list begin at `cursor`: skips items that are done with, or brings them back.
    pub fn set_start(&mut self, element: Element, cursor: Cursor) {
        self.heads[element.index()] = cursor;
    }

    #[inline]
    pub fn next(&self, cursor: &mut Cursor) -> Option<T> {
        let (item, rest) = *self.links.get((cursor.0 as usize).wrapping_sub(1))?;
        *cursor = rest;
        Some(item)
    }

    #[inline]
    pub fn iter(&self, element: Element) -> impl Iterator<Item = T> {
        let mut cursor = self.start(element);
        std::iter::from_fn(move || self.next(&mut cursor))
    }

    #[inline]
    pub fn is_empty(&self, element: Element) -> bool {
        self.start(element) == Cursor::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_separate_and_undo_in_order() {
        let mut lists = Lists::default();
        for (element, item) in [(1, 'a'), (0, 'b'), (1, 'c'), (1, 'd')] {
            lists.push(Element(element), item);
        }
        lists.undo_push(Element(1));
        let items = |element| lists.iter(Element(element)).collect::<String>();
        assert_eq!([items(0), items(1), items(2)], ["b", "ca", ""]);
    }
}
