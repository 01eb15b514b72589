//! When the weighted search merges with the record, changes its manner, and starts afresh.

use super::CoverMoves;
use super::matrix::CompactCover;
use super::record::BestCover;
use super::weighting::RowWeighting;
use crate::formulation::Cost;
use crate::search::{Random, Work};

/// The odds in 256 that a step may not undo the one before. Meshes and large graphs want low
/// odds and small dense ones high, so the search moves on whenever it stalls.
const TABU_PROBABILITIES: [u8; 4] = [16, 112, 32, 4];
/// A phase has a step for each column, but at least this many, and ends in a merge.
const SHORTEST_PHASE: usize = 500;
/// Phases without a record before the next odds are tried.
const PHASES_PER_PROBABILITY: u64 = 16;
/// Phases without a record before the first fresh start.
const FIRST_PATIENCE: u64 = 512;

pub(super) struct Phases<const SINGLE: bool> {
    search: RowWeighting<SINGLE>,
    steps: usize,
    /// The cost of the record at the end of the last phase, and the phases since it fell.
    cost: Cost,
    idle_phases: u64,
    phases: u64,
    patience: u64,
    tabu: usize,
}

impl<const SINGLE: bool> Phases<SINGLE> {
    pub(super) fn new(matrix: &CompactCover, record: &BestCover, is_tabu: bool) -> Self {
        let search = RowWeighting::new(matrix, record, is_tabu);
        Self {
            search,
            steps: 0,
            cost: record.cost,
            idle_phases: 0,
            phases: 0,
            patience: FIRST_PATIENCE,
            tabu: 0,
        }
    }

    fn end_lap(&mut self, matrix: &CompactCover, record: &mut BestCover) {
        if self.phases % 8 == 7 {
            self.search.state.audit(matrix);
        }
        self.search.state.merge_into(matrix, record);
        self.search.follow(matrix, record);
        self.idle_phases = if record.cost < self.cost { 0 } else { self.idle_phases + 1 };
        (self.cost, self.steps, self.phases) = (record.cost, 0, self.phases + 1);
        if self.idle_phases % PHASES_PER_PROBABILITY == PHASES_PER_PROBABILITY - 1 {
            self.tabu = (self.tabu + 1) % TABU_PROBABILITIES.len();
        }
        // Weights that last blur which sets are good, and only have to lead out of the present one.
        if self.search.is_tabu && self.phases.is_multiple_of(2) {
            self.search.forget(matrix);
        }
        if self.search.is_worn || self.idle_phases >= self.patience.max(self.phases / 2) {
            let work = self.search.state.work;
            *self = Self {
                patience: self.patience + self.patience / 4,
                ..Self::new(matrix, record, self.search.is_tabu)
            };
            self.search.state.work += work;
        }
    }
}

impl<const SINGLE: bool> CoverMoves for Phases<SINGLE> {
    fn advance(&mut self, matrix: &CompactCover, record: &mut BestCover, random: &mut Random) -> Work {
        self.search.step(matrix, record, TABU_PROBABILITIES[self.tabu], random);
        self.steps += 1;
        if self.search.is_worn || self.steps >= matrix.column_count().max(SHORTEST_PHASE) {
            self.end_lap(matrix, record);
        }
        std::mem::take(&mut self.search.state.work)
    }

    fn follow(&mut self, matrix: &CompactCover, record: &BestCover) {
        self.search.follow(matrix, record);
    }
}
