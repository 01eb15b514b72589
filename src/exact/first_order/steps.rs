//! Steps of the primal-dual hybrid gradient method, reflected and drawn to their start as in
//! Halpern's iteration. Each value and each price moves in proportion to its size, so no scale is assumed.

use super::{FirstOrder, IDLE_ROUNDS};
use crate::containers::{Lists, NONE};
use crate::search::{Work, Yielder};

/// A value moves as if it were this much greater, and a price as if it were greater by this share of a typical one.
const LEAST_VALUE: f32 = 0.1;
const LEAST_PRICE: f32 = 0.6;

/// The point or the prices during a round.
struct Side {
    /// For each entry, those of the other side that it meets, with the coefficients.
    meets: Lists<(u32, f32)>,
    entries: Vec<Entry>,
    /// The last step's result, and what the other side sees of it.
    values: Vec<f32>,
    shown: Vec<f32>,
}

struct Entry {
    /// It moves by `step` for each unit by which the sum that it meets is above `target`.
    target: f32,
    step: f32,
    start: f32,
    now: f32,
}

fn dot(terms: &[(u32, f32)], values: &[f32]) -> f32 {
    let term = |(index, c): (u32, f32)| c * values[index as usize];
    let (fours, rest) = terms.as_chunks::<4>();
    let sums =
        fours.iter().fold([0.0; 4], |sums, four| std::array::from_fn(|lane| sums[lane] + term(four[lane])));
    rest.iter().fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, &last| sum + term(last))
}

impl Side {
    /// `sizes` are how far the entries of this side and the other are expected to move. Steps that are
    /// their ratio to the sum that they meet are short enough for any sizes.
    fn new(
        meets: Lists<(u32, f32)>,
        lines: impl Iterator<Item = (f32, f32)>,
        sizes: [&[f32]; 2],
        sign: f32,
    ) -> Self {
        let entry = |(place, (target, start)): (usize, (f32, f32))| {
            let (terms, size) = (meets.get(place), sizes[0][place]);
            let met: f32 = terms.iter().map(|&(index, c)| c.abs() * sizes[1][index as usize]).sum();
            Entry { target, step: sign * size / met.max(0.1 * target.abs()).max(1e-9), start, now: start }
        };
        let entries: Vec<Entry> = lines.enumerate().map(entry).collect();
        let values: Vec<f32> = entries.iter().map(|entry| entry.start).collect();
        Self { meets, entries, shown: values.clone(), values }
    }

    /// The other side is shown the reflection if this one is the point, and otherwise the next iterate.
    fn step<const IS_POINT: bool>(&mut self, other: &[f32], pull: f32) {
        let results = self.values.iter_mut().zip(&mut self.shown);
        for ((entry, meets), (value, shown)) in self.entries.iter_mut().zip(self.meets.iter()).zip(results) {
            let moved = (entry.now + entry.step * (dot(meets, other) - entry.target)).max(0.0);
            *value = moved.min(if IS_POINT { 1.0 } else { 1e30 });
            let reflection = 2.0 * *value - entry.now;
            entry.now = reflection + pull * (entry.start - reflection);
            *shown = if IS_POINT { reflection } else { entry.now };
        }
    }
}

impl FirstOrder<'_> {
    pub(super) async fn take_steps(&mut self, steps: usize, yielder: &mut Yielder<'_>) {
        let is_active = |&column: &usize| self.fixings[column].is_none() && self.idle[column] < IDLE_ROUNDS;
        let columns: Vec<usize> = (0..self.point.len()).filter(is_active).collect();
        let rows: Vec<usize> =
            (0..self.lines.len()).filter(|&row| self.lines[row].idle < IDLE_ROUNDS).collect();
        let [mut point, mut prices] = self.sides(&columns, &rows);
        let work = 2 * prices.meets.item_count() + 8 * (columns.len() + rows.len());
        yielder.spend((8 * work + 2 * self.entry_count()) as Work).await;
        for step in 0..steps {
            let pull = 1.0 / (step + 2) as f32;
            point.step::<true>(&prices.shown, pull);
            prices.step::<false>(&point.shown, pull);
            yielder.spend(work as Work).await;
        }
        columns.iter().zip(point.values).for_each(|(&column, value)| self.point[column] = value.into());
        rows.iter().zip(prices.values).for_each(|(&row, price)| self.lines[row].price = price.into());
    }

    fn sides(&self, columns: &[usize], rows: &[usize]) -> [Side; 2] {
        let mut places = vec![NONE; self.point.len()];
        columns.iter().zip(0..).for_each(|(&column, place)| places[column] = place);
        let (mut by_row, lines) = (Lists::default(), || rows.iter().map(|&row| &self.lines[row]));
        for line in lines() {
            let terms = line.terms.iter().map(|&(column, c)| (places[column as usize], c));
            by_row.extend(terms.filter(|&(place, _)| place != NONE));
            by_row.close();
        }
        let by_column = by_row.transposed(columns.len(), |row, (place, c)| (place, (row, c)));
        let least_price = LEAST_PRICE * self.typical_price();
        let price_sizes: Vec<f32> =
            lines().map(|line| line.price as f32 + least_price / line.scale).collect();
        let value_sizes: Vec<f32> =
            columns.iter().map(|&column| self.point[column] as f32 + LEAST_VALUE).collect();
        let point =
            columns.iter().map(|&column| (self.program.costs[column] as f32, self.point[column] as f32));
        let prices = lines().map(|line| (line.bound as f32, line.price as f32));
        [
            Side::new(by_column, point, [&value_sizes, &price_sizes], 1.0),
            Side::new(by_row, prices, [&price_sizes, &value_sizes], -1.0),
        ]
    }

    /// The mean of the positive prices of rows whose greatest coefficient is 1, or a guess from the costs.
    fn typical_price(&self) -> f32 {
        let mean = |amounts: &mut dyn Iterator<Item = f64>| {
            let (sum, count) = amounts
                .filter(|&amount| amount > 0.0)
                .fold((0.0, 0), |(sum, n), amount| (sum + amount.ln(), n + 1));
            (count > 0).then(|| (sum / f64::from(count)).exp() as f32)
        };
        let cost = mean(&mut self.program.costs.iter().map(|&cost| cost as f64)).unwrap_or(1.0);
        let price = mean(&mut self.lines.iter().map(|line| line.price * f64::from(line.scale)));
        price.unwrap_or(0.3 * cost).max(0.01 * cost)
    }
}
