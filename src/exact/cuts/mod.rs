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

use itertools::Either;
use rounding::Rounder;
pub(super) use selection::{Cut, select};

use super::lp::{Constraint, Fixing, Lp, Origin, Rounding};
use crate::search::{Random, Yielder};

/// A value this close to 0 or 1 counts as whole.
const INTEGRALITY: f64 = 5e-4;
/// Gomory's cut from a value nearer to a whole number than this is mostly noise.
const LEAST_FRACTION: f64 = 0.02;
/// Real multipliers are rounded to whole numbers over this. Sums of rows then still fit 64 bits.
const DENOMINATOR: i64 = 1 << 34;

/// The rows of a sum, with their multipliers.
type Multipliers = Vec<(usize, i64)>;

/// A point to cut off. The cuts hold for every 0-1 point within `fixings` that meets `rows`.
#[derive(Clone, Copy)]
struct Target<'a> {
    rows: &'a [Arc<Constraint>],
    slacks: &'a [f64],
    point: &'a [f64],
    fixings: &'a [Fixing],
    /// The variables from this on need not be whole.
    whole_count: usize,
    /// Whether those points stay feasible when a variable rises.
    is_monotone: bool,
}

pub(super) fn is_fractional(value: f64) -> bool {
    (INTEGRALITY..=1.0 - INTEGRALITY).contains(&value)
}

fn is_monotone(rows: &[Arc<Constraint>]) -> bool {
    rows.iter().all(|row| row.terms().all(|(_, coefficient)| coefficient > 0))
}

fn has_whole_slack(row: &Constraint, whole_count: usize) -> bool {
    row.terms().last().is_none_or(|(last, _)| last < whole_count)
}

/// The search for rounding cuts at one vertex of an LP.
pub(super) struct RoundingCuts<'a> {
    /// Without an LP there is no tableau.
    rows: Either<&'a mut dyn Lp, &'a [Arc<Constraint>]>,
    point: &'a [f64],
    norms: &'a [f32],
    fixings: &'a [Fixing],
    slacks: Vec<f64>,
    whole_count: usize,
    is_monotone: bool,
    rounder: Rounder,
}

impl<'a> RoundingCuts<'a> {
    pub(super) fn new(
        lp: &'a mut dyn Lp,
        point: &'a [f64],
        norms: &'a [f32],
        fixings: &'a [Fixing],
        whole_count: usize,
    ) -> Self {
        let slacks = lp.rows().iter().map(|row| -row.violation(point)).collect();
        let is_monotone = is_monotone(lp.rows()) && whole_count == point.len();
        let rounder = Rounder::new(point.len());
        Self { rows: Either::Left(lp), point, norms, fixings, slacks, whole_count, is_monotone, rounder }
    }

    /// The search among `rows`, at a point that need not be a vertex.
    pub(super) fn among(
        rows: &'a [Arc<Constraint>],
        slacks: Vec<f64>,
        point: &'a [f64],
        fixings: &'a [Fixing],
        whole_count: usize,
    ) -> Self {
        let (is_monotone, rounder) =
            (is_monotone(rows) && whole_count == point.len(), Rounder::new(point.len()));
        Self {
            rows: Either::Right(rows),
            point,
            norms: &[],
            fixings,
            slacks,
            whole_count,
            is_monotone,
            rounder,
        }
    }

    /// About `count` cuts for each of the `runs` of `method`.
    pub(super) async fn find(
        &mut self,
        method: Rounding,
        runs: usize,
        count: usize,
        random: &mut Random,
        yielder: &mut Yielder<'_>,
    ) -> Vec<Arc<Constraint>> {
        let mut sums = if method == Rounding::Gomory {
            self.tableau_rows(runs * count / 3, yielder).await
        } else {
            Vec::new()
        };
        let Self { point, fixings, whole_count, is_monotone, .. } = *self;
        let rows = self.rows.as_ref().either(|lp| lp.rows(), |rows| rows);
        let target = Target { rows, slacks: &self.slacks, point, fixings, whole_count, is_monotone };
        let (sums, denominator) = match method {
            Rounding::ZeroHalf => {
                for _ in 0..runs {
                    sums.extend(parity::odd_sums(target, count, random, yielder).await);
                }
                (sums, 2)
            }
            Rounding::Mod2 => (walk::short_sums::<2>(target, runs * count, random, yielder).await, 2),
            Rounding::Mod3 => (walk::short_sums::<3>(target, runs * count, random, yielder).await, 3),
            Rounding::Mod4 => (walk::short_sums::<4>(target, runs * count, random, yielder).await, 4),
            Rounding::Gomory => (sums, DENOMINATOR),
        };
        let mut cuts = Vec::new();
        for sum in sums {
            if let Some(row) = self.rounder.cut(target, &sum, denominator) {
                let multipliers =
                    sum.iter().map(|&(row, times)| (Arc::downgrade(&target.rows[row]), times)).collect();
                cuts.push(Constraint::new(row, Origin::Rounding { method, multipliers, denominator }));
            }
            yielder.spend(std::mem::take(&mut self.rounder.work)).await;
        }
        cuts
    }

    /// The sums behind up to `count` rows of the tableau.
    async fn tableau_rows(&mut self, count: usize, yielder: &mut Yielder<'_>) -> Vec<Multipliers> {
        let Either::Left(lp) = &mut self.rows else { return Vec::new() };
        let (point, mut sums) = (self.point, Vec::new());
        let mut columns: Vec<usize> = (0..self.whole_count)
            .filter(|&column| (LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&point[column]))
            .collect();
        // A short row of the inverse makes a deep cut. Positive floats are ordered as their bits.
        columns.sort_by_cached_key(|&column| {
            (f64::from(self.norms[column]) / (point[column] * (1.0 - point[column]))).to_bits()
        });
        for column in columns.into_iter().take(count) {
            let reals = lp.multipliers(column, &mut yielder.budget);
            let whole = |(row, real): (usize, f64)| {
                let spare =
                    if has_whole_slack(&lp.rows()[row], self.whole_count) { real.round() } else { 0.0 };
                (row, ((real - spare) * DENOMINATOR as f64).round() as i64)
            };
            let sum = reals.into_iter().map(whole);
            sums.push(sum.filter(|&(_, multiplier)| multiplier != 0).collect());
            yielder.spend(0).await;
        }
        sums
    }
}
