//! A round of steps. Each value and each price moves in proportion to its size, so no scale is assumed.

use super::{FirstOrder, IDLE_ROUNDS};
use crate::containers::{Lists, NONE};
use crate::exact::primal_dual::{self, Entry, Side};
use crate::search::{Work, Yielder};

/// A value moves as if it were this much greater, and a price as if it were greater by this share of a typical one.
const LEAST_VALUE: f32 = 0.1;
const LEAST_PRICE: f32 = 0.6;

/// Keeps a price of a row that no point meets from overflowing.
const MOST_PRICE: f32 = 1e30;

type Terms = Lists<(u32, f32)>;

/// The side whose entries have these targets and starts. `sizes` are how far its entries and those of the other side
/// are expected to move. Steps that are their ratio to the sum that they meet are short enough for any sizes.
fn side(
    meets: Terms,
    lines: impl Iterator<Item = (f32, f32)>,
    sizes: [&[f32]; 2],
    is_point: bool,
) -> Side<(u32, f32)> {
    let (sign, most) = if is_point { (1.0, 1.0) } else { (-1.0, MOST_PRICE) };
    let entry = |(place, (target, start)): (usize, (f32, f32))| {
        let met: f32 = meets.get(place).iter().map(|&(index, c)| c.abs() * sizes[1][index as usize]).sum();
        Entry { target, step: sign * sizes[0][place] / met.max(0.1 * target.abs()).max(1e-9), most, start }
    };
    let entries = lines.enumerate().map(entry).collect();
    Side::new(meets, entries)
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
            primal_dual::step(&mut point, &mut prices, step);
            yielder.spend(work as Work).await;
        }
        columns.iter().zip(point.values).for_each(|(&column, value)| self.point[column] = value.into());
        rows.iter().zip(prices.values).for_each(|(&row, price)| self.lines[row].price = price.into());
    }

    fn sides(&self, columns: &[usize], rows: &[usize]) -> [Side<(u32, f32)>; 2] {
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
            side(by_column, point, [&value_sizes, &price_sizes], true),
            side(by_row, prices, [&price_sizes, &value_sizes], false),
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
