//! The state of the enumeration at one depth, and its Lagrangian bound.
//!
//! Give each open row a weight. The picks must gain the weighted sum of the needs, and each gains
//! only the weight of its open rows, so the best few gains bound what can be done. Subgradient steps
//! look for weights that show this. All of it is exact integer arithmetic.

use super::matrix::BitMatrix;
use super::simd::{Arithmetic, Tallies};
use crate::containers::bits::{Bits, CAPACITY};
use crate::search::Work;

/// The highest demand that the layers of a [`Level`] can hold.
pub(super) const MAX_DEMAND: usize = 6;
/// Weights are scaled to sum to about this, so that any gain fits in sixteen bits.
pub(super) const WEIGHT_SUM: f32 = 12_000.0;
/// The share of its last direction that a step keeps, out of 2¹⁵.
const MOMENTUM: i32 = 24_576;
/// How far past the pruning bound a step aims, in picks.
const OVERSHOOT: f32 = 0.12;
/// Directions are counted in sixteenths.
const DIRECTION_SCALE: i16 = 16;
/// What a column earns each time that it is among the best. Old votes fade.
const VOTE: i16 = 64;

static ONES: Tallies = Tallies([1; CAPACITY]);
static MINUS_ONES: Tallies = Tallies([-1; CAPACITY]);

#[derive(Clone, Copy)]
pub(super) struct Level {
    /// The rows that need more than 0, 1, … picks.
    pub(super) needs: [Bits; MAX_DEMAND + 1],
    pub(super) chosen: Bits,
    pub(super) candidates: Bits,
    /// The depth whose weights are in force, and its rows of positive weight.
    pub(super) weights_at: usize,
    pub(super) weighted: Bits,
    /// The weighted sum of the needs.
    pub(super) total: i32,
    pub(super) gains: Tallies,
    // The rest holds only once `weights_at` is this level's own depth.
    pub(super) weights: Tallies,
    need_counts: Tallies,
    direction: Tallies,
    votes: Tallies,
    scratch: Tallies,
}

/// The best gains among the candidates.
pub(super) struct Best {
    columns: Bits,
    sum: i32,
}

impl Level {
    pub(super) const EMPTY: Self = Self {
        needs: [Bits::EMPTY; MAX_DEMAND + 1],
        chosen: Bits::EMPTY,
        candidates: Bits::EMPTY,
        weights_at: 0,
        weighted: Bits::EMPTY,
        total: 0,
        gains: Tallies::ZERO,
        weights: Tallies::ZERO,
        need_counts: Tallies::ZERO,
        direction: Tallies::ZERO,
        votes: Tallies::ZERO,
        scratch: Tallies::ZERO,
    };

    /// Whether some row needs more than `picks`.
    #[inline(always)]
    pub(super) fn needs_more_than(&self, picks: usize) -> bool {
        self.needs.get(picks).is_some_and(|rows| !rows.is_empty())
    }

    #[inline(always)]
    fn gaining<A: Arithmetic>(&self, least: i32) -> Bits {
        self.candidates & A::at_least(&self.gains, least.clamp(0, i16::MAX.into()) as i16)
    }

    /// The candidates that gain at least an equal share of the total; one of them must be picked.
    #[inline(always)]
    pub(super) fn heavy<A: Arithmetic>(&self, picks: usize) -> Bits {
        self.gaining::<A>((self.total + picks as i32 - 1) / picks.max(1) as i32)
    }

    /// The one of `options` that the steps have favoured most.
    #[inline(always)]
    pub(super) fn best_column<A: Arithmetic>(&mut self, options: Bits) -> Bits {
        for column in 0..A::WIDTH {
            self.scratch.0[column] = (self.gains.0[column] >> 4) + self.votes.0[column];
        }
        let best = options & A::at_least(&self.scratch, A::greatest(&self.scratch, options));
        best.iter().next().map_or(Bits::EMPTY, Bits::single)
    }

    /// Drops the candidates that cannot be in a solution. `None` if the bound leaves no solution.
    #[inline(always)]
    pub(super) fn bound<A: Arithmetic>(&mut self, picks: usize) -> Option<Best> {
        let mut best = Best { columns: Bits::EMPTY, sum: 0 };
        let (mut left, mut last) = (picks, 0);
        while left > 0 {
            let rest = self.candidates - best.columns;
            let greatest = A::greatest(&self.gains, rest);
            let ties = rest & A::at_least(&self.gains, greatest);
            let count = ties.len().min(left);
            last = i32::from(greatest);
            if count == 0 {
                break;
            }
            best.sum += last * count as i32;
            best.columns |= if count == ties.len() { ties } else { ties.iter().take(count).collect() };
            left -= count;
        }
        if best.sum < self.total {
            return None;
        }
        self.candidates = self.gaining::<A>(self.total - (best.sum - last));
        Some(best)
    }

    /// Prepares this level for steps of its own, from the `inherited` weights if there are any.
    #[inline(always)]
    pub(super) fn own_weights<A: Arithmetic>(&mut self, matrix: &BitMatrix, inherited: Option<&Tallies>) {
        let layers = Bits([(1 << matrix.max_demand) - 1, 0, 0, 0]);
        A::subtract(&mut self.need_counts, &Tallies::ZERO, layers, &self.needs, &MINUS_ONES);
        if let Some(inherited) = inherited {
            for row in 0..A::WIDTH {
                self.weights.0[row] = inherited.0[row] & -i16::from(self.need_counts.0[row] > 0);
            }
        }
        self.direction.0[..A::WIDTH].fill(0);
        self.votes.0[..A::WIDTH].fill(0);
    }

    /// Moves weight towards the rows that the `best` columns leave short.
    #[inline(always)]
    pub(super) fn step<A: Arithmetic>(&mut self, matrix: &BitMatrix, best: &Best, picks: usize) {
        A::subtract(&mut self.scratch, &self.need_counts, best.columns, &*matrix.columns, &ONES);
        let mut norm = 1i32;
        for row in 0..A::WIDTH {
            let kept = ((i32::from(self.direction.0[row]) * MOMENTUM) >> 15) as i16;
            let direction = DIRECTION_SCALE * self.scratch.0[row] + kept;
            let direction = direction & -i16::from((self.weights.0[row] > 0) | (direction > 0));
            self.direction.0[row] = direction;
            norm += i32::from(direction) * i32::from(direction);
        }
        for column in 0..A::WIDTH {
            self.votes.0[column] -= self.votes.0[column] >> 3;
        }
        for column in best.columns.iter() {
            self.votes.0[column] += VOTE;
        }
        // Polyak's step length.
        let excess = (best.sum - self.total) as f32 + OVERSHOOT * self.total as f32 / picks as f32;
        let length = (256.0 * f32::from(DIRECTION_SCALE) * excess / norm as f32).min(4000.0) as i16;
        for row in 0..A::WIDTH {
            let change = (i32::from(self.direction.0[row]) * i32::from(length) + 128) >> 8;
            self.weights.0[row] = (i32::from(self.weights.0[row]) + change).clamp(0, i16::MAX.into()) as i16;
        }
    }

    /// Computes the gains and the total from this level's own weights, and returns the work.
    #[inline(always)]
    pub(super) fn weigh<A: Arithmetic>(&mut self, matrix: &BitMatrix) -> Work {
        let weights = &mut self.weights.0[..A::WIDTH];
        let sum: i32 = weights.iter().map(|&weight| i32::from(weight)).sum();
        if !(WEIGHT_SUM as i32 / 2..=i16::MAX.into()).contains(&sum) {
            let scale = WEIGHT_SUM / sum.max(1) as f32;
            weights.iter_mut().for_each(|weight| *weight = (f32::from(*weight) * scale) as i16);
        }
        self.total = 0;
        for row in 0..A::WIDTH {
            self.total += i32::from(self.weights.0[row]) * i32::from(self.need_counts.0[row]);
            self.scratch.0[row] = -self.weights.0[row];
        }
        self.weighted = A::at_least(&self.weights, 1);
        A::subtract(&mut self.gains, &Tallies::ZERO, self.weighted, &*matrix.rows, &self.scratch);
        120 + matrix.work_per_row * self.weighted.len() as Work
    }
}
