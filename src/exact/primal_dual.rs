//! Steps of the primal-dual hybrid gradient method, reflected and drawn to their start as in Halpern's iteration.

use crate::containers::Lists;

/// A nonzero of the matrix: an index, with a coefficient unless that is 1.
pub(super) trait Term: Copy {
    fn times(self, values: &[f32]) -> f32;
}

impl Term for u32 {
    #[inline]
    fn times(self, values: &[f32]) -> f32 {
        values[self as usize]
    }
}

impl Term for (u32, f32) {
    #[inline]
    fn times(self, values: &[f32]) -> f32 {
        self.1 * values[self.0 as usize]
    }
}

/// The point or the prices during a round.
pub(super) struct Side<T> {
    /// For each entry, those of the other side that it meets.
    pub(super) meets: Lists<T>,
    entries: Vec<Entry>,
    /// The present iterate, the last step's result, and what the other side sees of it.
    now: Vec<f32>,
    pub(super) values: Vec<f32>,
    shown: Vec<f32>,
}

pub(super) struct Entry {
    /// It moves by `step` for each unit by which the sum that it meets is above `target`.
    pub(super) target: f32,
    pub(super) step: f32,
    pub(super) most: f32,
    pub(super) start: f32,
}

impl<T: Term> Side<T> {
    pub(super) fn new(meets: Lists<T>, entries: Vec<Entry>) -> Self {
        let values: Vec<f32> = entries.iter().map(|entry| entry.start).collect();
        Self { meets, entries, now: values.clone(), shown: values.clone(), values }
    }

    /// The other side is shown the reflection if this one `LEADS`, and otherwise the next iterate.
    fn step<const LEADS: bool>(&mut self, other: &[f32], pull: f32) {
        let results = self.now.iter_mut().zip(&mut self.values).zip(&mut self.shown);
        for ((entry, meets), ((now, value), shown)) in self.entries.iter().zip(self.meets.iter()).zip(results)
        {
            let (fours, rest) = meets.as_chunks::<4>();
            let sums = fours.iter().fold([0.0; 4], |sums, four| {
                std::array::from_fn(|lane| sums[lane] + four[lane].times(other))
            });
            let sum = sums.into_iter().chain(rest.iter().map(|term| term.times(other))).sum::<f32>();
            *value = (*now + entry.step * (sum - entry.target)).max(0.0).min(entry.most);
            let reflection = 2.0 * *value - *now;
            *now = reflection + pull * (entry.start - reflection);
            *shown = if LEADS { reflection } else { *now };
        }
    }
}

/// The step with this `number`, counted from the start of the round.
pub(super) fn step<T: Term>(point: &mut Side<T>, prices: &mut Side<T>, number: usize) {
    let pull = 1.0 / (number + 2) as f32;
    point.step::<true>(&prices.shown, pull);
    prices.step::<false>(&point.shown, pull);
}
