//! When a run without a limit ends, if no engine can end it with a proof.

use crate::formulation::Cost;
use crate::search::{Incumbent, MILLISECOND, Work};

/// The first round's work for each vertex and edge: some hundred steps of a search, up to a second
/// in all, but never less than a few steps.
const FIRST_ROUND: Work = 20_000;
const LONGEST_FIRST_ROUND: Work = 1_000 * MILLISECOND;
const SHORTEST_ROUND: Work = 500;
/// A round must cut the cost by more than one part in this many to earn another.
const WORTHWHILE: Cost = 1_000;
/// So that the run ends within a few minutes, or a few seconds if it finds nothing.
const MOST_ROUNDS: u32 = 8;
const ROUNDS_WITHOUT_SET: u32 = 3;

/// Counts the searches' work in rounds that double in length.
#[derive(Clone, Copy)]
pub(super) struct Stall {
    round: u32,
    length: Work,
    spent: Work,
    saved: Cost,
}

impl Stall {
    /// For a graph with `size` vertices and edges.
    pub(super) fn new(size: Work) -> Self {
        let length = (FIRST_ROUND * size).min(LONGEST_FIRST_ROUND).max(SHORTEST_ROUND * size).max(1);
        Self { round: 1, length, spent: 0, saved: 0 }
    }

    /// Records a turn that `saved` some cost, and says whether it ends a round that gained too little.
    pub(super) fn ends_with(&mut self, work: Work, saved: Cost, root: &Incumbent<'_>) -> bool {
        (self.spent, self.saved) = (self.spent.saturating_add(work), self.saved.saturating_add(saved));
        if self.spent < self.length {
            return false;
        }
        let Self { round, length, saved, .. } = *self;
        *self = Self { round: round + 1, length: length.saturating_mul(2), spent: 0, saved: 0 };
        if root.has_set() {
            round >= MOST_ROUNDS || saved <= root.cost() / WORTHWHILE
        } else {
            round >= ROUNDS_WITHOUT_SET
        }
    }
}
