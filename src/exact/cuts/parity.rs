//! Finds the sets of rows that give violated zero-half cuts.
//!
//! Half the sum of some rows, rounded up, is violated if their bounds add up to an odd number and
//! its *loss* is below 1: their slacks, plus the distance from a whole number of each variable with
//! an odd sum. Gaussian elimination modulo 2 cancels the dearest variables first.

use rand::Rng;
use rustc_hash::FxHashSet;

use super::{Multipliers, Target, is_fractional};
use crate::containers::{NONE, members};
use crate::search::{Random, Work, Yielder};

/// A sum with more loss gives too shallow a cut.
const MAX_LOSS: f32 = 0.9;
/// Losses are blurred by up to this share, so that each run finds other sums.
const NOISE: f32 = 0.5;
/// In a row with greater coefficients, half a unit is too little to gain.
pub(super) const MAX_COEFFICIENT: i64 = 30;
/// The sums are bitsets over rows and variables, which take up to this many words (64 MB).
const MAX_WORDS: usize = 8 << 20;

/// A sum of rows modulo 2.
struct Sum {
    /// The fractional variables with an odd sum, and from the next whole word on the rows.
    bits: Vec<u64>,
    is_odd: bool,
    /// The terms of its rows, which stand for the length of its cut.
    size: u32,
    is_pivot: bool,
}

struct System {
    sums: Vec<Sum>,
    /// By bit.
    losses: Vec<f32>,
    first_row_word: usize,
    /// The target's row for each row bit, and its number of terms.
    rows: Vec<(usize, u32)>,
    /// The row bits of the violated sums, with their merits.
    found: Vec<(f32, Vec<u64>)>,
    seen: FxHashSet<u64>,
    work: Work,
}

/// Up to `count` sets of rows, those that promise the deepest cuts first.
pub(super) async fn odd_sums(
    target: Target<'_>,
    count: usize,
    random: &mut Random,
    yielder: &mut Yielder<'_>,
) -> Vec<Multipliers> {
    let Some(mut system) = System::new(target) else { return Vec::new() };
    (0..system.sums.len()).for_each(|sum| system.examine(sum));
    let mut bits: Vec<(f32, usize)> = (system.losses.iter().enumerate())
        .filter(|&(_, &loss)| loss > 1e-3)
        .map(|(bit, loss)| (loss * (1.0 + NOISE * random.random::<f32>()), bit))
        .collect();
    bits.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, bit) in bits {
        system.eliminate(bit);
        system.keep_best(count, 4 * count);
        yielder.spend(std::mem::take(&mut system.work)).await;
    }
    system.keep_best(count, count);
    system
        .found
        .iter()
        .map(|(_, words)| members(words).map(|bit| (system.rows[bit].0, 1)).collect())
        .collect()
}

impl System {
    fn new(Target { rows, slacks, point, .. }: Target<'_>) -> Option<Self> {
        let (mut places, mut losses) = (vec![NONE; point.len()], Vec::new());
        for (column, &value) in point.iter().enumerate().filter(|&(_, &value)| is_fractional(value)) {
            places[column] = losses.len() as u32;
            losses.push(value.min(1.0 - value) as f32);
        }
        let first_row_word = losses.len().div_ceil(64);
        losses.resize(64 * first_row_word, 0.0);
        let is_useful = |&row: &usize| {
            (slacks[row] as f32) < MAX_LOSS
                && rows[row].terms().all(|(_, c)| c.abs() <= MAX_COEFFICIENT)
                && rows[row].terms().any(|(column, _)| places[column] != NONE)
        };
        let useful: Vec<(usize, u32)> =
            (0..rows.len()).filter(is_useful).map(|row| (row, rows[row].terms().len() as u32)).collect();
        let words = first_row_word + useful.len().div_ceil(64);
        if words * useful.len() > MAX_WORDS {
            return None;
        }
        let (mut sums, mut work) = (Vec::new(), 5 * point.len());
        for &(row, size) in &useful {
            let mut sum =
                Sum { bits: vec![0; words], is_odd: rows[row].bound() & 1 == 1, size, is_pivot: false };
            let mut set = |bit: usize| sum.bits[bit / 64] |= 1 << (bit % 64);
            set(losses.len());
            losses.push(slacks[row].max(0.0) as f32);
            for (column, _) in rows[row].terms().filter(|(_, coefficient)| coefficient & 1 == 1) {
                sum.is_odd ^= point[column] > 0.5;
                if places[column] != NONE {
                    set(places[column] as usize);
                }
            }
            work += 50 + words + 6 * size as usize;
            sums.push(sum);
        }
        Some(Self {
            sums,
            losses,
            first_row_word,
            rows: useful,
            found: Vec::new(),
            seen: FxHashSet::default(),
            work: work as Work,
        })
    }

    /// Cancels `bit` in all sums but one.
    fn eliminate(&mut self, bit: usize) {
        let holders: Vec<usize> = (0..self.sums.len())
            .filter(|&sum| self.sums[sum].bits[bit / 64] >> (bit % 64) & 1 == 1)
            .collect();
        self.work += 50 + 2 * self.sums.len() as Work;
        let unused = holders.iter().copied().filter(|&sum| !self.sums[sum].is_pivot);
        let Some(pivot) = unused.min_by_key(|&sum| self.sums[sum].size) else { return };
        self.sums[pivot].is_pivot = true;
        for other in holders {
            let Ok([sum, pivot]) = self.sums.get_disjoint_mut([other, pivot]) else { continue };
            sum.bits.iter_mut().zip(&pivot.bits).for_each(|(word, other)| *word ^= other);
            sum.is_odd ^= pivot.is_odd;
            sum.size = sum.size.saturating_add(pivot.size);
            self.work += 15 + sum.bits.len() as Work / 2;
            self.examine(other);
        }
    }

    fn examine(&mut self, index: usize) {
        let sum = &mut self.sums[index];
        if !sum.is_odd {
            return;
        }
        let mut loss = 0.0;
        self.work += 20 + sum.bits.len() as Work / 2;
        for bit in members(&sum.bits) {
            loss += self.losses[bit];
            self.work += 3;
            if loss > MAX_LOSS {
                return;
            }
        }
        let words = &sum.bits[self.first_row_word..];
        sum.size = members(words).map(|bit| self.rows[bit].1).sum();
        self.work += 100 + 2 * words.len() as Work;
        if self.seen.insert(std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, words)) {
            self.found.push(((1.0 - loss) / (sum.size as f32).powf(0.75), words.to_vec()));
        }
    }

    /// Keeps the best `count` sums if there are more than `most`.
    fn keep_best(&mut self, count: usize, most: usize) {
        if self.found.len() > most {
            self.found.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
            self.found.truncate(count);
        }
    }
}
