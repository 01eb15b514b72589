//! Mixed-integer rounding of a weighted sum of rows, in exact arithmetic.
//!
//! With its slacks, which are whole numbers too, the sum is an equation `Σ a z = b` in integers
//! `z ≥ 0`. For any denominator `d`, and `r = b mod d > 0`, it implies
//! `Σ (r ⌊a / d⌋ + min(r, a mod d)) z ≥ r ⌈b / d⌉`. A variable or a slack that need not be whole
//! has the coefficient `max(a, 0)` instead.

use num_integer::Integer;

use super::{Target, has_whole_slack};
use crate::formulation::Row;
use crate::search::Work;

/// No coefficient of a cut is greater, which keeps the LP well scaled.
const MAX_COEFFICIENT: i64 = 1 << 15;
/// What `r` is scaled to, the finest first. With many divisors, simple fractions stay exact.
const RESOLUTIONS: [i64; 7] = [5040, 2520, 840, 360, 120, 12, 1];
/// A remainder below one part in this many is taken for the noise of the multipliers.
const NOISE: i64 = 200;
/// The absolute values in a sum add up to less than this, so that nothing derived from it overflows.
const MAX_MAGNITUDE: f64 = (1u64 << 60) as f64;

pub(super) struct Rounder {
    /// Zeros between two cuts.
    sums: Vec<i64>,
    is_listed: Vec<bool>,
    listed: Vec<usize>,
    pub(super) work: Work,
}

impl Rounder {
    pub(super) fn new(columns: usize) -> Self {
        Self { sums: vec![0; columns], is_listed: vec![false; columns], listed: Vec::new(), work: 0 }
    }

    /// The cut from `(row, multiplier)` pairs over `denominator`.
    pub(super) fn cut(
        &mut self,
        target: Target<'_>,
        multipliers: &[(usize, i64)],
        denominator: i64,
    ) -> Option<Row> {
        let rounded = self.round(target, multipliers, denominator);
        self.work += 300 + 25 * self.listed.len() as Work;
        let mut terms = Vec::with_capacity(self.listed.len());
        for column in self.listed.drain(..) {
            terms.push((column, std::mem::take(&mut self.sums[column])));
            self.is_listed[column] = false;
        }
        let (mut bound, remainder) = rounded?;
        terms.retain(|&(column, coefficient)| {
            // In a monotone problem a variable can be raised to 1 where that makes the cut harder.
            let fixing = target.fixings[column].or((target.is_monotone && coefficient < 0).then_some(true));
            bound -= if fixing == Some(true) { coefficient } else { 0 };
            fixing.is_none() && coefficient != 0
        });
        saturate(&mut terms, &mut bound, target.whole_count)?;
        let is_whole = terms.iter().all(|&(column, _)| column < target.whole_count);
        let greatest = terms.iter().map(|(_, coefficient)| coefficient.abs()).max()?;
        if greatest > MAX_COEFFICIENT {
            let mut steps = RESOLUTIONS.iter().map(|resolution| (remainder / resolution).max(1));
            coarsen(
                &mut terms,
                &mut bound,
                steps.find(|step| greatest / step < MAX_COEFFICIENT)?,
                target.point,
            );
            bound -= i64::from(!is_whole);
            saturate(&mut terms, &mut bound, target.whole_count)?;
        }
        let common =
            terms.iter().fold(0, |common, (_, c)| if common == 1 { 1 } else { c.gcd(&common) }).max(1);
        self.work += 25 * terms.len() as Work;
        Some(Row::wide(
            terms.into_iter().map(|(column, c)| (column, c / common)),
            if is_whole { Integer::div_ceil(&bound, &common) } else { Integer::div_floor(&bound, &common) },
        ))
    }

    /// Leaves the cut's coefficients in `sums`, and returns its bound and `r`.
    fn round(
        &mut self,
        target: Target<'_>,
        multipliers: &[(usize, i64)],
        denominator: i64,
    ) -> Option<(i64, i64)> {
        let (mut side, mut magnitude) = (0i64, 0.0);
        for &(row, multiplier) in multipliers {
            let row = &target.rows[row];
            let mut size = row.bound().unsigned_abs();
            for (column, coefficient) in row.terms() {
                if !std::mem::replace(&mut self.is_listed[column], true) {
                    self.listed.push(column);
                }
                self.sums[column] = self.sums[column].wrapping_add(multiplier.wrapping_mul(coefficient));
                size = size.saturating_add(coefficient.unsigned_abs());
            }
            side = side.wrapping_add(multiplier.wrapping_mul(row.bound()));
            magnitude += multiplier.unsigned_abs() as f64 * size as f64;
            self.work += 10 + 2 * row.terms().len() as Work;
        }
        if magnitude + denominator as f64 * self.listed.len() as f64 > MAX_MAGNITUDE {
            return None;
        }
        // A variable near 1 is measured from there.
        let is_high = |column: usize| target.fixings[column].unwrap_or(target.point[column] > 0.5);
        side -= self
            .listed
            .iter()
            .filter(|&&column| is_high(column))
            .map(|&column| self.sums[column])
            .sum::<i64>();
        let remainder = side.rem_euclid(denominator);
        if remainder.min(denominator - remainder) <= denominator / NOISE {
            return None;
        }
        let rounded = |value: i64| {
            let quotient = if denominator.count_ones() == 1 {
                value >> denominator.trailing_zeros()
            } else {
                value.div_euclid(denominator)
            };
            remainder * quotient + remainder.min(value - quotient * denominator)
        };
        let mut bound = rounded(side);
        for &column in &self.listed {
            let sum = &mut self.sums[column];
            let rounded =
                |value: i64| if column < target.whole_count { rounded(value) } else { value.max(0) };
            *sum = if is_high(column) { -rounded(-*sum) } else { rounded(*sum) };
            bound += if is_high(column) { *sum } else { 0 };
        }
        for &(row, multiplier) in multipliers {
            let row = &target.rows[row];
            let factor = if has_whole_slack(row, target.whole_count) {
                rounded(-multiplier)
            } else {
                (-multiplier).max(0)
            };
            if factor != 0 {
                row.terms().for_each(|(column, coefficient)| self.sums[column] += factor * coefficient);
                bound += factor * row.bound();
                self.work += row.terms().len() as Work;
            }
        }
        Some((bound, remainder))
    }
}

/// Makes no coefficient greater than it needs to be. `None` if every point meets the row.
fn saturate(terms: &mut [(usize, i64)], bound: &mut i64, whole_count: usize) -> Option<()> {
    let least =
        |terms: &[(usize, i64)]| terms.iter().map(|&(_, coefficient)| coefficient.min(0)).sum::<i64>();
    let demand = Some(*bound - least(terms)).filter(|&demand| demand > 0)?;
    let whole = terms.iter_mut().filter(|(column, _)| *column < whole_count);
    whole.for_each(|(_, coefficient)| *coefficient = (*coefficient).clamp(-demand, demand));
    *bound = demand + least(terms);
    Some(())
}

/// Divides the row by `step`. A coefficient is rounded up, or down at the bound's expense, whichever
/// loses less at `point`.
fn coarsen(terms: &mut Vec<(usize, i64)>, bound: &mut i64, step: i64, point: &[f64]) {
    terms.retain_mut(|(column, coefficient)| {
        let (quotient, rest) = coefficient.div_mod_floor(&step);
        let goes_down = rest <= step / NOISE
            || (rest as f64) < point[*column] * step as f64 && rest < step - step / NOISE;
        *bound -= if goes_down { rest } else { 0 };
        *coefficient = quotient + i64::from(!goes_down);
        *coefficient != 0
    });
    *bound = Integer::div_ceil(bound, &step);
}
