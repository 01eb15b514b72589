//! Cuts that follow from integer rows alone. Floating point only suggests which rows to combine:
//! each cut is then derived in integers.

pub(super) mod knapsack;
mod parity;
mod rounding;
mod selection;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;

use rounding::Rounder;
pub(super) use selection::Cut;

use super::lp::{Fixing, Revised};
use crate::formulation::Row;
use crate::search::{Pacer, Random, Work};

/// A value this close to 0 or 1 counts as whole.
pub(super) const INTEGRALITY: f64 = 1e-4;
/// Gomory's cut from a value nearer to a whole number than this is mostly noise.
const LEAST_FRACTION: f64 = 0.02;
/// Real multipliers are rounded to whole numbers over this. Sums of rows then still fit 64 bits.
const DENOMINATOR: i64 = 1 << 34;

/// A way to find rows whose sum rounds to a violated cut.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    /// Zero-half cuts, by elimination modulo 2.
    Elimination,
    /// Sums of a few rows over 2, 3 and 4, by a tabu search.
    Halves,
    Thirds,
    Quarters,
    /// Gomory's mixed-integer cuts.
    Tableau,
}

impl Source {
    pub(super) const ALL: [Self; 5] =
        [Self::Elimination, Self::Halves, Self::Thirds, Self::Quarters, Self::Tableau];
}

/// The rows of a sum, with their multipliers.
type Multipliers = Vec<(usize, i64)>;

/// A point to cut off. The cuts hold for every 0-1 point within `fixings` that meets `rows`.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) rows: &'a [Arc<Row>],
    pub(super) slacks: &'a [f64],
    pub(super) point: &'a [f64],
    pub(super) fixings: &'a [Fixing],
    /// Whether those points stay feasible when a variable rises.
    pub(super) is_monotone: bool,
}

pub(super) fn is_fractional(value: f64) -> bool {
    (INTEGRALITY..=1.0 - INTEGRALITY).contains(&value)
}

/// The cuts of one round.
pub(super) struct Round<'a> {
    target: Target<'a>,
    rounder: Rounder,
    cuts: Vec<Cut>,
}

impl<'a> Round<'a> {
    pub(super) fn new(target: Target<'a>) -> Self {
        Self { target, rounder: Rounder::new(target.point.len()), cuts: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.cuts.len()
    }

    /// Adds those of `rows` that the point violates.
    pub(super) fn offer<'r>(&mut self, rows: impl IntoIterator<Item = &'r Arc<Row>>) -> Work {
        let mut work = 0;
        for row in rows {
            work += 20 + 2 * row.terms().len() as Work;
            self.cuts.extend(Cut::of(row.clone(), None, self.target.point));
        }
        work
    }

    pub(super) fn add_knapsack_covers(&mut self, rows: &[Arc<Row>]) -> Work {
        let point = self.target.point;
        let cuts = rows.iter().filter_map(|row| knapsack::cut(row, point, INTEGRALITY));
        self.cuts.extend(cuts.filter_map(|row| Cut::of(Arc::new(row), None, point)));
        rows.iter().map(|row| 50 + 10 * row.terms().len() as Work).sum()
    }

    /// Adds about `count` cuts for each of the `runs` of `source`.
    pub(super) async fn add(
        &mut self,
        source: Source,
        runs: usize,
        count: usize,
        lp: &mut Revised,
        random: &mut Random,
        pacer: &mut Pacer<'_>,
    ) {
        let (target, mut sums) = (self.target, Vec::new());
        let denominator = match source {
            Source::Elimination => {
                for _ in 0..runs {
                    sums.extend(parity::odd_sums(target, count, random, pacer).await);
                }
                2
            }
            Source::Halves => {
                sums = walk::short_sums::<2>(target, runs * count, random, pacer).await;
                2
            }
            Source::Thirds => {
                sums = walk::short_sums::<3>(target, runs * count, random, pacer).await;
                3
            }
            Source::Quarters => {
                sums = walk::short_sums::<4>(target, runs * count, random, pacer).await;
                4
            }
            Source::Tableau => return self.add_gomory(runs * count / 3, lp, pacer).await,
        };
        for multipliers in sums {
            pacer.spend(self.round(source, &multipliers, denominator)).await;
        }
    }

    /// Adds Gomory's mixed-integer cuts from up to `count` rows of the tableau of `lp`.
    async fn add_gomory(&mut self, count: usize, lp: &mut Revised, pacer: &mut Pacer<'_>) {
        let point = self.target.point;
        let mut columns: Vec<usize> = (0..point.len())
            .filter(|&column| (LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&point[column]))
            .collect();
        // A short row of the inverse makes a deep cut. Positive floats are ordered as their bits.
        columns.sort_by_cached_key(|&column| {
            (lp.mobility(column) / (point[column] * (1.0 - point[column]))).to_bits()
        });
        for column in columns.into_iter().take(count) {
            let whole = |(row, real): (usize, f64)| {
                (row, ((real - real.round()) * DENOMINATOR as f64).round() as i64)
            };
            let multipliers: Multipliers = lp
                .multipliers(column)
                .into_iter()
                .map(whole)
                .filter(|&(_, multiplier)| multiplier != 0)
                .collect();
            pacer.spend(self.round(Source::Tableau, &multipliers, DENOMINATOR) + lp.take_work()).await;
        }
    }

    fn round(&mut self, source: Source, multipliers: &[(usize, i64)], denominator: i64) -> Work {
        let row = self.rounder.cut(self.target, multipliers, denominator);
        self.cuts.extend(row.and_then(|row| Cut::of(Arc::new(row), Some(source), self.target.point)));
        std::mem::take(&mut self.rounder.work)
    }

    /// Up to `count` deep cuts that differ in direction, and the work of choosing them.
    pub(super) fn best(self, count: usize) -> (Vec<Cut>, Work) {
        selection::select(self.cuts, self.target.point, count)
    }
}
