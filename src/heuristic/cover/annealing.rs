//! Simulated annealing (SA) by single flips. Each unit of open demand is fined the cost of the
//! cheapest column in its row, so a set can slide through infeasible states at no charge.

use rand::RngCore;

use super::CoverMoves;
use super::matrix::CompactCover;
use super::record::BestCover;
use super::state::ScoredSet;
use crate::formulation::Cost;
use crate::search::{Random, Work};

/// The mean cost of a chosen column, on the scale of prices.
const UNIT: f64 = 4096.0;
/// Temperatures, in such mean costs. Unequal costs differ by less than that, so need more cold.
const HOT: f64 = 0.2;
const COLD: f64 = 0.09;
const COLD_IF_WEIGHTED: f64 = 0.03;
const SWEEPS_PER_MERGE: u64 = 16;
const WORK_PER_CALL: Work = 4_000;

pub(super) struct CoverAnnealing<const SINGLE: bool> {
    state: ScoredSet<SINGLE>,
    prices: Vec<i32>,
    cold: f64,
    /// The length of this cooling in sweeps, the sweeps done, and the next column of the sweep.
    sweeps: u64,
    sweep: u64,
    next: usize,
}

impl<const SINGLE: bool> CoverAnnealing<SINGLE> {
    pub(super) fn new(matrix: &CompactCover, record: &BestCover) -> Self {
        let scale = UNIT * record.members().count() as f64 / record.cost.max(1) as f64;
        let price = |cost: Cost| (cost as f64 * scale).clamp(1.0, 1e9) as i32;
        let is_weighted = matrix.costs.windows(2).any(|pair| pair[0] != pair[1]);
        Self {
            state: ScoredSet::new(matrix, record.chosen.clone(), |row| price(matrix.cheapest(row))),
            prices: matrix.costs.iter().map(|&cost| price(cost)).collect(),
            cold: if is_weighted { COLD_IF_WEIGHTED } else { COLD },
            sweeps: SWEEPS_PER_MERGE,
            sweep: 0,
            next: 0,
        }
    }

    /// Offers the next columns a flip each, by the heat-bath rule.
    fn sweep_on(&mut self, matrix: &CompactCover, random: &mut Random) {
        let temperature = HOT + (self.cold - HOT) * (self.sweep + 1) as f64 / self.sweeps as f64;
        // The bits of a float are nearly 2^23 times its binary logarithm, plus a constant.
        let heat = (temperature * UNIT * std::f64::consts::LN_2 * 512.0) as i64;
        let logarithm = |value: u32| i64::from((value as f32).to_bits());
        while self.next < matrix.column_count() && self.state.work < WORK_PER_CALL {
            let column = self.next;
            self.next += 1;
            self.state.work += 5;
            let draw = random.next_u32() | 1;
            let noise = ((logarithm(draw) - logarithm(draw.wrapping_neg())) * heat) >> 32;
            let wants_in = self.state.scores[column] - i64::from(self.prices[column]) > noise;
            if wants_in != self.state.chosen[column] {
                self.state.flip(matrix, column);
            }
        }
    }
}

/// Cools again and again, each time half as fast.
impl<const SINGLE: bool> CoverMoves for CoverAnnealing<SINGLE> {
    fn advance(&mut self, matrix: &CompactCover, record: &mut BestCover, random: &mut Random) -> Work {
        self.sweep_on(matrix, random);
        if self.next == matrix.column_count() {
            (self.next, self.sweep) = (0, self.sweep + 1);
            if self.sweep.is_multiple_of(SWEEPS_PER_MERGE) && 3 * self.sweep > self.sweeps {
                self.state.merge_into(matrix, record);
            }
            if self.sweep == self.sweeps {
                self.state.audit(matrix);
                (self.sweep, self.sweeps) = (0, 2 * self.sweeps);
            }
        }
        std::mem::take(&mut self.state.work)
    }
}
