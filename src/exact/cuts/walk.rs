//! A tabu search for a few rows whose sum, divided by 2, 3 or more and rounded up, is a deep cut.
//!
//! With multipliers below the divisor `d`, the cut is violated by `d - 1` less the *loss*, over `d`.
//! The loss is what rounding adds to the left side at the point, plus the slacks, plus what it fails
//! to add to the bound. Elimination finds long sums with little loss; this finds short ones.

use rand::seq::SliceRandom;

use super::parity::MAX_COEFFICIENT;
use super::{Multipliers, Target, is_fractional};
use crate::containers::Lists;
use crate::search::{Random, Work, Yielder};

/// Residues are added up by table.
const MAX_DIVISOR: usize = 4;
/// A row that has changed stays as it is for so many steps.
const TENURE: usize = 3;
/// A walk ends after so many steps, or so many without a better sum.
const MAX_STEPS: usize = 30;
const PATIENCE: usize = 12;
/// The next step changes the bound's residue again, so it counts only in part.
const SIDE_WEIGHT: f32 = 0.5;

/// A row of the target, over the variables measured from their nearer bounds.
#[derive(Clone, Copy, Default)]
struct Line {
    row: usize,
    slack: f32,
    side: usize,
    /// The loss that adding each multiple of it would bring at first, and how that has changed.
    alone: [f32; MAX_DIVISOR],
    change: [f32; MAX_DIVISOR],
    multiplier: usize,
    /// The step before which it may not change again, or 0 while the walk has not come near it.
    free_at: usize,
}

struct Walk<const DIVISOR: usize> {
    lines: Vec<Line>,
    /// The fractional variables of each line with their residues, and the same by variable.
    terms: Lists<(u32, u8)>,
    holders: Lists<(u32, u8)>,
    distances: Vec<f32>,
    residues: Vec<u8>,
    near: Vec<usize>,
    work: Work,
}

/// Up to `count` lists of `(row, multiplier)`, those that promise the deepest cuts first.
pub(super) async fn short_sums<const DIVISOR: usize>(
    target: Target<'_>,
    count: usize,
    random: &mut Random,
    yielder: &mut Yielder<'_>,
) -> Vec<Multipliers> {
    let mut walk = Walk::<DIVISOR>::new(target);
    let mut seeds: Vec<usize> = (0..walk.lines.len()).filter(|&line| walk.lines[line].slack < 1e-3).collect();
    seeds.shuffle(random);
    let mut found = Vec::new();
    for seed in seeds.into_iter().take(2 * count) {
        found.extend(walk.from(seed, rand::Rng::random_range(random, 1..DIVISOR)));
        yielder.spend(std::mem::take(&mut walk.work)).await;
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    found.dedup_by(|a, b| a.1 == b.1);
    found.into_iter().take(count).map(|(_, multipliers)| multipliers).collect()
}

impl<const DIVISOR: usize> Walk<DIVISOR> {
    /// What rounding `residue` up to the divisor adds.
    fn gap(residue: usize) -> f32 {
        ((DIVISOR - residue % DIVISOR) % DIVISOR) as f32
    }

    fn new(Target { rows, slacks, point, .. }: Target<'_>) -> Self {
        let distances: Vec<f32> = point.iter().map(|value| value.min(1.0 - value) as f32).collect();
        let (mut lines, mut terms, mut work) = (Vec::new(), Lists::default(), 10 * point.len());
        for (index, row) in
            rows.iter().enumerate().filter(|&(index, _)| slacks[index] < 0.6 * (DIVISOR - 1) as f64)
        {
            work += 50 + 8 * row.terms().len();
            if row.terms().any(|(_, coefficient)| coefficient.abs() > MAX_COEFFICIENT) {
                continue;
            }
            let (mut line, mut side) =
                (Line { row: index, slack: slacks[index].max(0.0) as f32, ..Line::default() }, row.bound());
            for (column, coefficient) in row.terms().filter(|&(column, _)| point[column] > 0.0) {
                let is_high = point[column] > 0.5;
                side -= if is_high { coefficient } else { 0 };
                let residue =
                    (if is_high { -coefficient } else { coefficient }).rem_euclid(DIVISOR as i64) as usize;
                if residue != 0 && is_fractional(point[column]) {
                    terms.push((column as u32, residue as u8));
                    (1..DIVISOR).for_each(|times| {
                        line.alone[times] += distances[column] * Self::gap(times * residue)
                    });
                }
            }
            terms.close();
            lines.push(Line { side: side.rem_euclid(DIVISOR as i64) as usize, ..line });
        }
        let holders = terms.transposed(point.len(), |line, (column, residue)| (column, (line, residue)));
        Self {
            lines,
            terms,
            holders,
            distances,
            residues: vec![0; point.len()],
            near: Vec::new(),
            work: work as Work,
        }
    }

    /// The best violated sum that a walk from `times` the line `seed` meets, with its merit.
    fn from(&mut self, seed: usize, times: usize) -> Option<(f32, Multipliers)> {
        let (mut loss, mut side, mut size, mut best) = (0.0, 0, 0f32, None);
        let mut next = (seed, times);
        self.near.push(seed);
        let mut idle = 0;
        for step in 1..=MAX_STEPS {
            let (index, times) = next;
            let line = self.lines[index];
            loss += Self::added_loss(&line, times);
            side = (side + times * line.side) % DIVISOR;
            self.add(index, times);
            self.lines[index].free_at = if index == seed { usize::MAX } else { step + TENURE };
            size += f32::from(self.lines[index].multiplier > 0) - f32::from(line.multiplier > 0);
            let merit = (Self::gap(side) - loss) / size.sqrt();
            idle += 1;
            if Self::gap(side) - loss > 0.05 * DIVISOR as f32
                && best.as_ref().is_none_or(|&(most, _)| merit > most)
            {
                let used = self.near.iter().map(|&line| self.lines[line]).filter(|line| line.multiplier > 0);
                best = Some((merit, used.map(|line| (line.row, line.multiplier as i64)).collect::<Vec<_>>()));
                idle = 0;
            }
            let Some(chosen) = self.best_move(side, step).filter(|_| idle < PATIENCE) else { break };
            next = chosen;
        }
        for index in self.near.drain(..) {
            let line = &mut self.lines[index];
            if line.free_at > 1 {
                self.terms.get(index).iter().for_each(|&(column, _)| self.residues[column as usize] = 0);
            }
            (line.multiplier, line.free_at, line.change) = (0, 0, [0.0; MAX_DIVISOR]);
        }
        best.iter_mut().for_each(|(_, multipliers)| multipliers.sort_unstable());
        best
    }

    #[inline]
    fn added_loss(line: &Line, times: usize) -> f32 {
        let more = ((line.multiplier + times) % DIVISOR) as f32 - line.multiplier as f32;
        line.alone[times] + line.change[times] + more * line.slack
    }

    fn best_move(&mut self, side: usize, step: usize) -> Option<(usize, usize)> {
        let (mut least, mut best) = (f32::MAX, None);
        for &index in &self.near {
            let line = &self.lines[index];
            for times in 1..DIVISOR {
                let loss = Self::added_loss(line, times) - SIDE_WEIGHT * Self::gap(side + times * line.side);
                if loss < least && line.free_at <= step {
                    (least, best) = (loss, Some((index, times)));
                }
            }
        }
        self.work += 100 + (self.near.len() * 2 * DIVISOR) as Work;
        best
    }

    fn add(&mut self, index: usize, times: usize) {
        let line = &mut self.lines[index];
        (line.multiplier, line.free_at) = ((line.multiplier + times) % DIVISOR, 2);
        for &(column, residue) in self.terms.get(index) {
            let (column, before) = (column as usize, usize::from(self.residues[column as usize]));
            let after = (before + times * usize::from(residue)) % DIVISOR;
            self.residues[column] = after as u8;
            let rise = |from: usize, by: usize| Self::gap(from + by) - Self::gap(from);
            let changes: [[f32; MAX_DIVISOR]; DIVISOR] = std::array::from_fn(|residue| {
                std::array::from_fn(|times| {
                    self.distances[column] * (rise(after, times * residue) - rise(before, times * residue))
                })
            });
            for &(other, residue) in self.holders.get(column) {
                let line = &mut self.lines[other as usize];
                line.change =
                    std::array::from_fn(|times| line.change[times] + changes[usize::from(residue)][times]);
                if line.free_at == 0 {
                    line.free_at = 1;
                    self.near.push(other as usize);
                }
            }
            self.work += (10 * DIVISOR + 2 * self.holders.get(column).len()) as Work;
        }
    }
}
