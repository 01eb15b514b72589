//! Sets of indices with constant-time insertion, removal and random choice.

use std::ops::Deref;

/// No index, or no place in a list.
pub(crate) const NONE: u32 = u32::MAX;

/// What a table holds for each index. It includes the index's place in a [`SparseSet`], which so
/// shares a cache line with the rest.
pub(crate) trait Placed {
    /// [`NONE`] while the index is not in the set.
    fn place(&mut self) -> &mut u32;
}

impl Placed for u32 {
    #[inline]
    fn place(&mut self) -> &mut u32 {
        self
    }
}

/// The members in no particular order. Every call must pass the same table.
#[derive(Clone, Debug, Default)]
pub(crate) struct SparseSet(Vec<u32>);

impl SparseSet {
    /// Adds `index`, which is not a member.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize, table: &mut [impl Placed]) {
        *table[index].place() = self.0.len() as u32;
        self.0.push(index as u32);
    }

    /// Takes out the member `index`.
    #[inline]
    pub(crate) fn remove(&mut self, index: usize, table: &mut [impl Placed]) {
        let place = *table[index].place();
        *table[self.0[self.0.len() - 1] as usize].place() = place;
        *table[index].place() = NONE;
        self.0.swap_remove(place as usize);
    }

    /// Puts `index` in the set or takes it out, wherever it was.
    #[inline]
    pub(crate) fn set(&mut self, index: usize, is_member: bool, table: &mut [impl Placed]) {
        match (*table[index].place() != NONE, is_member) {
            (false, true) => self.insert(index, table),
            (true, false) => self.remove(index, table),
            _ => {}
        }
    }
}

impl Deref for SparseSet {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.0
    }
}

/// A [`SparseSet`] with a table of its own.
pub(crate) struct IndexSet {
    members: SparseSet,
    places: Vec<u32>,
}

impl IndexSet {
    /// The empty set for the indices `0..capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        Self { members: SparseSet::default(), places: vec![NONE; capacity] }
    }

    pub(crate) fn items(&self) -> &[u32] {
        &self.members
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, is_member: bool) {
        self.members.set(index, is_member, &mut self.places);
    }
}
