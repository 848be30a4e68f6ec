//! Growth for the vectors that hold one item for each fact.

/// Makes room for `more` items. A large vector grows eightfold: the part that is never written takes
/// no memory, while each move writes all of it to fresh pages.
#[inline]
pub(crate) fn make_room<T>(items: &mut Vec<T>, more: usize) {
    const LARGE: usize = 1 << 17;
    if items.capacity() - items.len() < more && size_of_val(&items[..]) >= LARGE {
        // If the system refuses that much, the usual doubling follows.
        _ = items.try_reserve(more + 7 * items.len());
    }
}
