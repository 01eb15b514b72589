//! What the weighted search asks of a structure.

use super::super::blocks::Blocks;
use super::super::local_bfs::LocalBfs;
use super::super::probe::diameter::Depths;
use super::super::selection::Selection;
use super::Weight;
use crate::search::Random;

/// A member stays if more visits than this are needed to see that it may leave.
const VISIT_LIMIT: usize = 300;

/// How a search deals with the structure: by refusing changes, or by weighted faults of its own.
pub(in super::super) trait StructureTracker: Send {
    /// The most members that it can follow.
    const CAPACITY: usize = usize::MAX;

    /// Follows the addition or removal of `vertex`.
    fn flipped(&mut self, _set: &Selection<'_>, _vertex: usize) {}

    /// How far its penalty falls when `vertex` joins; `None` if it may not.
    fn gain(&self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        (set.count(vertex) > 0 || set.len() == 0).then_some(0)
    }

    /// The weight of the faults that end when `vertex` leaves; `None` if it is known that it may not.
    fn relief(&self, _vertex: usize) -> Option<Weight> {
        Some(0)
    }

    /// The weight of the faults that begin when `vertex` leaves; `None` if it may not. This may be
    /// slow, so it is only asked of promising vertices.
    fn damage(&mut self, _set: &Selection<'_>, _vertex: usize) -> Option<Weight> {
        Some(0)
    }

    /// The number of known faults.
    fn faults(&self) -> usize {
        0
    }

    /// Looks for unknown faults in a set that meets its demands, and says whether there is none.
    fn confirm(&mut self, _set: &Selection<'_>, _random: &mut Random) -> bool {
        true
    }

    /// Lists vertices whose addition helps with the fault of this `index`.
    fn remedies(&self, _set: &Selection<'_>, _index: usize, _candidates: &mut Vec<u32>) {}

    fn raise_faults(&mut self) {}

    fn fade(&mut self) {}

    /// Whether what it keeps up agrees with a recount.
    fn is_consistent(&self, _set: &Selection<'_>) -> bool {
        true
    }
}

/// Keeps the set connected at all times.
impl StructureTracker for Blocks {
    fn flipped(&mut self, set: &Selection<'_>, vertex: usize) {
        if set.contains(vertex) { self.added(set, vertex) } else { self.removed(set, vertex) }
    }

    fn relief(&self, vertex: usize) -> Option<Weight> {
        (!self.is_cut(vertex)).then_some(0)
    }

    fn is_consistent(&self, set: &Selection<'_>) -> bool {
        Blocks::is_consistent(self, set)
    }
}

/// Keeps a large set connected, at a cost that does not grow with its blocks.
impl StructureTracker for LocalBfs {
    fn damage(&mut self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        self.rejoin(set, vertex, VISIT_LIMIT)?.then_some(0)
    }
}

/// Keeps a large club within its radius.
impl StructureTracker for Depths {
    fn flipped(&mut self, set: &Selection<'_>, vertex: usize) {
        if set.contains(vertex) {
            self.added(set, vertex);
        }
    }

    fn gain(&self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        self.allows_add(set, vertex).then_some(0)
    }

    fn damage(&mut self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        self.allows_drop(set, vertex).then_some(0)
    }
}
