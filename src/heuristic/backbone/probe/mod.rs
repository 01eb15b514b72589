//! Tests of whether a feasible set keeps its structure when one vertex joins or leaves.

pub(super) mod diameter;
mod failures;
mod hops;

use self::diameter::Depths;
use self::hops::Hops;
use super::blocks::Blocks;
use super::fans::Fans;
use super::local_bfs::LocalBfs;
use super::selection::Selection;
use crate::formulation::{Formulation, Structure};

/// One way to test. All take the demands as met, before and after the change.
pub(super) enum Probe {
    /// Connected: immediate answers, but a change costs as much as the blocks that it touches.
    Blocks(Blocks),
    /// Connected: a search for each answer, and nothing to keep up.
    LocalBfs(LocalBfs),
    Fans(Fans),
    Hops(Box<Hops>),
    /// A club that is too large for exact tests.
    Depths(Depths),
}

impl Probe {
    /// The exact test for the structure, which does not depend on a set.
    pub(super) fn of(formulation: &Formulation) -> Self {
        let connectivity = Self::connectivity(formulation);
        if formulation.structure.diameter().is_some() {
            Self::Hops(Box::new(Hops::new(connectivity, formulation.vertex_count())))
        } else {
            connectivity
        }
    }

    /// The test for the structure's connectivity alone.
    pub(super) fn connectivity(formulation: &Formulation) -> Self {
        match formulation.structure.connectivity() {
            k @ 2.. => Self::Fans(Fans::new(formulation.vertex_count(), k)),
            _ => Self::LocalBfs(LocalBfs::new(formulation.vertex_count())),
        }
    }

    /// Adds `vertex` if the structure allows it, and says whether it did.
    pub(super) fn try_add(&mut self, set: &mut Selection<'_>, vertex: usize) -> bool {
        if matches!(self, Self::Depths(depths) if !depths.allows_add(set, vertex)) {
            return false;
        }
        set.add(vertex);
        match self {
            Self::Blocks(blocks) => blocks.added(set, vertex),
            Self::Depths(depths) => depths.added(set, vertex),
            Self::Hops(hops) => hops.undo_if_far(set, vertex),
            _ => {}
        }
        set.contains(vertex)
    }

    /// As [`Self::try_add`], where a drop follows that is undone along with this if its test fails.
    pub(super) fn add_before_drop(&mut self, set: &mut Selection<'_>, vertex: usize) -> bool {
        if let Structure::Club { r: 2.., .. } = set.formulation.structure {
            set.add(vertex);
            return true;
        }
        self.try_add(set, vertex)
    }

    /// Replaces the member `vertex` of a club by `other`, which meets the same demands, if that is next
    /// to all its chosen neighbours. No path is lost then, which saves the test.
    pub(super) fn swap_twins(&self, set: &mut Selection<'_>, vertex: usize, other: usize) -> bool {
        let are_twins = matches!((self, set.formulation.structure), (Self::Hops(_), Structure::Club { .. }))
            && set.around(vertex).iter().all(|v| set.around(other).contains(v));
        if are_twins {
            set.add(other);
            set.remove(if set.can_spare(vertex) { vertex } else { other });
        }
        are_twins
    }

    /// Removes `vertex` if the structure allows it, and says whether it did; `None` if searches of
    /// `limit` visits do not decide it.
    pub(super) fn try_drop(&mut self, set: &mut Selection<'_>, vertex: usize, limit: usize) -> Option<bool> {
        let may_leave = match self {
            Self::Blocks(blocks) => !blocks.is_cut(vertex),
            Self::LocalBfs(bfs) => bfs.rejoin(set, vertex, limit)?,
            Self::Fans(fans) => fans.survive(set, vertex, limit)?,
            Self::Depths(depths) => depths.allows_drop(set, vertex),
            Self::Hops(hops) => return hops.try_drop(set, vertex, limit),
        };
        if may_leave {
            self.drop(set, vertex);
        }
        Some(!set.contains(vertex))
    }

    /// Removes `vertex` without a test, as when it has just been added.
    pub(super) fn drop(&mut self, set: &mut Selection<'_>, vertex: usize) {
        set.remove(vertex);
        if let Self::Blocks(blocks) = self {
            blocks.removed(set, vertex);
        }
    }

    /// Whether the member `vertex` is known to hold the set together.
    pub(super) fn is_known_cut(&self, vertex: usize) -> bool {
        matches!(self, Self::Blocks(blocks) if blocks.is_cut(vertex))
    }
}
