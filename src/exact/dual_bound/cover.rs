//! The bound of a cover's linear relaxation.
//!
//! Any row prices `y >= 0` prove `Σ demand · y - Σ max(0, load - cost)`, where a column's load is
//! `Σ amount · y`. A primal-dual hybrid gradient method finds good prices in floating point; the
//! bound is then worked out in integers, so rounding can weaken it but never make it wrong.

use petgraph::unionfind::UnionFind;

use super::ascent::{Ascent, climb};
use crate::formulation::Cost;
use crate::search::{Cover, Entry, Work, Yielder};

/// Entering a list costs about as much as reading four of its entries.
const WORK_PER_LIST: Work = 8;

/// Raises the bound to `fixed` plus a lower bound on the cost of `cover`, in steps that are linear
/// in the entries.
pub(super) async fn raise(cover: &Cover, fixed: Cost, yielder: &mut Yielder<'_>) {
    if (0..cover.row_count()).any(|row| supply(cover.row(row)) < u64::from(cover.demands[row])) {
        return yielder.job.incumbent.settle();
    }
    let lists = (cover.row_count() + cover.column_count()) as Work;
    let step_work = 2 * cover.entry_count() as Work + WORK_PER_LIST * lists;
    let point = Point::new(cover);
    yielder.spend(5 * step_work).await;
    climb(CoverPrices { cover, point, ledger: Ledger::new(cover) }, fixed, step_work, yielder).await;
}

struct CoverPrices<'a> {
    cover: &'a Cover,
    point: Point,
    ledger: Ledger,
}

impl Ascent for CoverPrices<'_> {
    fn step(&mut self) {
        self.point.step(self.cover);
    }

    fn prove(&mut self) -> (Cost, f64) {
        let level = self.ledger.record(self.cover, &self.point.prices);
        (self.ledger.bound(), level)
    }
}

fn supply(entries: &[Entry]) -> u64 {
    entries.iter().map(|entry| u64::from(entry.amount)).sum()
}

#[inline]
fn weighted_sum(entries: &[Entry], values: &[f32]) -> f32 {
    entries.iter().map(|entry| entry.amount as f32 * values[entry.index as usize]).sum()
}

/// Fractional choices and row prices, with a step size for each.
struct Point {
    choices: Vec<f32>,
    /// The choices, carried as far again as their last step.
    ahead: Vec<f32>,
    prices: Vec<f32>,
    choice_steps: Vec<f32>,
    price_steps: Vec<f32>,
}

impl Point {
    /// Starts from a feasible point on each side. Their sizes also scale the steps, which keeps the
    /// method stable and its speed independent of the scale of the costs.
    fn new(cover: &Cover) -> Self {
        let (rows, columns) = (0..cover.row_count(), 0..cover.column_count());
        let rate = |c: usize| (cover.costs[c] as f32).max(1e-3) / supply(cover.column(c)) as f32;
        let rates: Vec<f32> = columns.clone().map(rate).collect();
        let shares: Vec<f32> =
            rows.clone().map(|r| cover.demands[r] as f32 / supply(cover.row(r)) as f32).collect();
        let cheapest = |r| cover.row(r).iter().map(|e| rates[e.index as usize]).fold(f32::MAX, f32::min);
        let prices: Vec<f32> = rows.clone().map(cheapest).collect();
        let neediest = |c| cover.column(c).iter().map(|e| shares[e.index as usize]).fold(0.0, f32::max);
        let choices: Vec<f32> = columns.clone().map(neediest).collect();
        let choice_step = |c: usize| choices[c] / weighted_sum(cover.column(c), &prices).max(1e-20);
        Self {
            choice_steps: columns.map(choice_step).collect(),
            price_steps: rows.map(|r| prices[r] / weighted_sum(cover.row(r), &choices)).collect(),
            ahead: choices.clone(),
            choices,
            prices,
        }
    }

    fn step(&mut self, cover: &Cover) {
        for (column, choice) in self.choices.iter_mut().enumerate() {
            let profit = weighted_sum(cover.column(column), &self.prices) - cover.costs[column] as f32;
            let moved = (*choice + self.choice_steps[column] * profit).clamp(0.0, 1.0);
            self.ahead[column] = 2.0 * moved - *choice;
            *choice = moved;
        }
        for (row, price) in self.prices.iter_mut().enumerate() {
            let lack = cover.demands[row] as f32 - weighted_sum(cover.row(row), &self.ahead);
            *price = (*price + self.price_steps[row] * lack).max(0.0);
        }
    }
}

/// The best bound of each component, in fixed point.
struct Ledger {
    /// The component of each column.
    parts: Vec<u32>,
    /// The greatest common divisor of each component's costs.
    units: Vec<Cost>,
    best: Vec<u128>,
    /// Binary places; prices then fit 64 bits, so no sum overflows 128.
    places: u32,
}

impl Ledger {
    fn new(cover: &Cover) -> Self {
        let mut links = UnionFind::<u32>::new(cover.column_count());
        for pair in (0..cover.row_count()).flat_map(|row| cover.row(row).windows(2)) {
            links.union(pair[0].index, pair[1].index);
        }
        let parts = links.into_labeling();
        let mut units = vec![0; parts.len()];
        for (&part, &cost) in parts.iter().zip(&cover.costs) {
            units[part as usize] = num_integer::gcd(units[part as usize], cost);
        }
        let dearest = cover.costs.iter().copied().max().unwrap_or(0);
        Self { best: vec![0; parts.len()], parts, units, places: dearest.leading_zeros().saturating_sub(4) }
    }

    /// Keeps what `prices` prove for each component, and returns their sum, unrounded.
    fn record(&mut self, cover: &Cover, prices: &[f32]) -> f64 {
        let one = (1u64 << self.places) as f32;
        let fixed = |row: usize| u128::from((prices[row] * one) as u64);
        let (mut earned, mut owed) = (vec![0u128; self.best.len()], vec![0u128; self.best.len()]);
        for (row, &demand) in cover.demands.iter().enumerate() {
            earned[self.parts[cover.row(row)[0].index as usize] as usize] += u128::from(demand) * fixed(row);
        }
        for (column, &cost) in cover.costs.iter().enumerate() {
            let load: u128 =
                cover.column(column).iter().map(|e| u128::from(e.amount) * fixed(e.index as usize)).sum();
            owed[self.parts[column] as usize] += load.saturating_sub(u128::from(cost) << self.places);
        }
        let mut total = 0;
        for ((best, earned), owed) in self.best.iter_mut().zip(earned).zip(owed) {
            *best = earned.saturating_sub(owed).max(*best);
            total += earned.saturating_sub(owed);
        }
        total as f64
    }

    /// The sum over the components, each rounded up to a cost that it can have.
    fn bound(&self) -> Cost {
        let rounded =
            |(&best, &unit): (&u128, &Cost)| best.div_ceil(u128::from(unit) << self.places) as Cost * unit;
        self.best.iter().zip(&self.units).filter(|(best, unit)| **best > 0 && **unit > 0).map(rounded).sum()
    }
}
