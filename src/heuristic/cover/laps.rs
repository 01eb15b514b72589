//! When the weighted search merges with the record, changes its manner, and starts afresh.

use super::CoverMoves;
use super::matrix::CompactCover;
use super::record::BestCover;
use super::weighting::RowWeighting;
use crate::formulation::Cost;
use crate::search::{Random, Work};

/// The odds in 256 that a step may not undo the one before. Meshes and large graphs want low
/// odds and small dense ones high, so the search moves on whenever it stalls.
const CAUTIONS: [u8; 4] = [16, 112, 32, 4];
/// A lap has a step for each column, but at least this many, and ends in a merge.
const SHORTEST_LAP: usize = 500;
/// Laps without a record before the next odds are tried.
const LAPS_PER_CAUTION: u64 = 16;
/// Laps without a record before the first fresh start.
const FIRST_PATIENCE: u64 = 512;

pub(super) struct Laps<const SINGLE: bool> {
    search: RowWeighting<SINGLE>,
    steps: usize,
    /// The cost of the record at the end of the last lap, and the laps since it fell.
    cost: Cost,
    idle_laps: u64,
    laps: u64,
    patience: u64,
    caution: usize,
}

impl<const SINGLE: bool> Laps<SINGLE> {
    pub(super) fn new(matrix: &CompactCover, record: &BestCover, is_tabu: bool) -> Self {
        let search = RowWeighting::new(matrix, record, is_tabu);
        Self {
            search,
            steps: 0,
            cost: record.cost,
            idle_laps: 0,
            laps: 0,
            patience: FIRST_PATIENCE,
            caution: 0,
        }
    }

    fn end_lap(&mut self, matrix: &CompactCover, record: &mut BestCover) {
        if self.laps % 8 == 7 {
            self.search.state.audit(matrix);
        }
        self.search.state.merge_into(matrix, record);
        self.search.follow(matrix, record);
        self.idle_laps = if record.cost < self.cost { 0 } else { self.idle_laps + 1 };
        (self.cost, self.steps, self.laps) = (record.cost, 0, self.laps + 1);
        if self.idle_laps % LAPS_PER_CAUTION == LAPS_PER_CAUTION - 1 {
            self.caution = (self.caution + 1) % CAUTIONS.len();
        }
        // Weights that last blur which sets are good, and only have to lead out of the present one.
        if self.search.is_tabu && self.laps.is_multiple_of(2) {
            self.search.forget(matrix);
        }
        if self.search.is_worn || self.idle_laps >= self.patience.max(self.laps / 2) {
            let work = self.search.state.work;
            *self = Self {
                patience: self.patience + self.patience / 4,
                ..Self::new(matrix, record, self.search.is_tabu)
            };
            self.search.state.work += work;
        }
    }
}

impl<const SINGLE: bool> CoverMoves for Laps<SINGLE> {
    fn advance(&mut self, matrix: &CompactCover, record: &mut BestCover, random: &mut Random) -> Work {
        self.search.step(matrix, record, CAUTIONS[self.caution], random);
        self.steps += 1;
        if self.search.is_worn || self.steps >= matrix.column_count().max(SHORTEST_LAP) {
            self.end_lap(matrix, record);
        }
        std::mem::take(&mut self.search.state.work)
    }

    fn follow(&mut self, matrix: &CompactCover, record: &BestCover) {
        self.search.follow(matrix, record);
    }
}
