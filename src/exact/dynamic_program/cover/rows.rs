//! What the rows of a cover can get, and what it costs them to fall short.

use crate::formulation::Cost;
use crate::search::{Cover, Entry};

pub(super) struct Rows<'a> {
    pub(super) cover: &'a Cover,
    /// What all columns together can give to each row.
    pub(super) supplies: Vec<u32>,
    /// The price of each missing unit.
    pub(super) penalties: Vec<Cost>,
}

impl<'a> Rows<'a> {
    /// `None` if a sum of amounts or of penalties could overflow.
    pub(super) fn new(cover: &'a Cover) -> Option<Self> {
        let (mut supplies, mut penalties) = (Vec::new(), Vec::new());
        let mut total: Cost = cover.costs.iter().sum();
        for row in 0..cover.row_count() {
            let entries = cover.row(row);
            supplies.push(entries.iter().try_fold(0u32, |sum, entry| sum.checked_add(entry.amount))?);
            let cost = |entry: &Entry| cover.costs[entry.index as usize];
            let dearest = || entries.iter().map(cost).max().unwrap_or(0);
            let penalty = cheapest_whole(cover, row).map_or_else(dearest, cost);
            total = total.checked_add(penalty.checked_mul(cover.demands[row].into())?)?;
            penalties.push(penalty);
        }
        Some(Self { cover, supplies, penalties })
    }

    pub(super) fn is_infeasible(&self) -> bool {
        self.supplies.iter().zip(&self.cover.demands).any(|(supply, demand)| supply < demand)
    }

    /// What the other columns can give to `row`, when a group can give `supply`.
    pub(super) fn outside(&self, row: u32, supply: u32) -> u32 {
        self.supplies[row as usize] - supply
    }
}

/// The cheapest column that meets the demand of `row` alone.
pub(super) fn cheapest_whole(cover: &Cover, row: usize) -> Option<&Entry> {
    let whole = cover.row(row).iter().filter(|entry| entry.amount == cover.demands[row]);
    whole.min_by_key(|entry| cover.costs[entry.index as usize])
}
