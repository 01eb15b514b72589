//! Covering by a dynamic program over a branch decomposition.
//!
//! A row may fall short at a penalty for each unit, which is enough to buy the missing columns
//! afterwards. The optimum stays the same, and a state can then dominate one with fewer needs.

mod decomposition;
mod table;
#[cfg(test)]
mod tests;

use self::decomposition::Decomposition;
use self::table::{JoinTable, Joiner};
use super::forecast::{Forecast, reach};
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Budget, Cover, Entry, Incumbent, Work};

/// Each state of each table takes 8 bytes for the way back to the set, and 32 until it is joined.
const MAX_ORIGINS: usize = 25_000_000;
/// Annealing seldom brings a first plan with a larger table within reach.
const MAX_FIRST_STATES: f64 = 1e10;

/// Settles `incumbent`, whose sets are columns of `cover`, or gives up: early if the expected work
/// is well above what is left of `budget`. It needs no set to start from.
pub(crate) fn solve_cover(cover: &Cover, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
    let Some(rows) = Rows::new(cover) else {
        return;
    };
    if rows.is_infeasible() {
        return incumbent.settle();
    }
    let set = if cover.row_count() == 0 {
        Some(VertexSet::default())
    } else {
        good_decomposition(&rows, incumbent, budget)
            .and_then(|decomposition| run(&rows, &decomposition, incumbent, budget))
    };
    if set.is_some_and(|set| incumbent.offer(&set)) {
        incumbent.settle();
    }
}

/// The work that [`solve_cover`] expects from its first plan, in near-linear time; `None` if the
/// cover is far too wide. Large figures are pessimistic, since it then looks for a better plan.
pub(crate) fn estimate_cover(cover: &Cover, budget: &mut Budget<'_>) -> Option<Work> {
    let rows = Rows::new(cover)?;
    if cover.row_count() == 0 || rows.is_infeasible() {
        return Some(0);
    }
    Some(Decomposition::new(cover, &rows.supplies, MAX_FIRST_STATES, budget)?.work() as Work)
}

struct Rows<'a> {
    cover: &'a Cover,
    /// What all columns together can give to each row.
    supplies: Vec<u32>,
    /// The price of each missing unit.
    penalties: Vec<Cost>,
}

impl<'a> Rows<'a> {
    /// `None` if a sum of amounts or of penalties could overflow.
    fn new(cover: &'a Cover) -> Option<Self> {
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

    fn is_infeasible(&self) -> bool {
        self.supplies.iter().zip(&self.cover.demands).any(|(supply, demand)| supply < demand)
    }

    /// What the other columns can give to `row`, when a group can give `supply`.
    fn outside(&self, row: u32, supply: u32) -> u32 {
        self.supplies[row as usize] - supply
    }
}

/// The cheapest column that meets the demand of `row` alone.
fn cheapest_whole(cover: &Cover, row: usize) -> Option<&Entry> {
    let whole = cover.row(row).iter().filter(|entry| entry.amount == cover.demands[row]);
    whole.min_by_key(|entry| cover.costs[entry.index as usize])
}

/// Anneals ever longer while that is cheap beside the work that the plan promises.
fn good_decomposition<'a>(
    rows: &'a Rows<'_>,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Option<Decomposition<'a>> {
    let mut best = Decomposition::new(rows.cover, &rows.supplies, MAX_FIRST_STATES, budget)?;
    let mut effort = 2_000 * rows.cover.column_count() as Work;
    // How many times cheaper the plan may yet get. The first rounds gain most.
    let mut hope: f64 = 1e6;
    while (effort as f64) < (best.work() / 4.0).min(reach(budget) / 8.0)
        && best.work() < hope * reach(budget)
        && !incumbent.is_settled()
    {
        let mut decomposition = best.clone();
        decomposition.anneal(effort, budget);
        if decomposition.work() < best.work() {
            best = decomposition;
        }
        effort *= 3;
        hope = (hope / 20.0).max(20.0);
    }
    Some(best)
}

/// An optimal set of a feasible cover.
fn run(
    rows: &Rows<'_>,
    decomposition: &Decomposition<'_>,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Option<VertexSet> {
    let order = decomposition.post_order();
    let mut joiner = Joiner::default();
    let mut tables: Vec<JoinTable> = Vec::new();
    let mut origins: Vec<Vec<[u32; 2]>> = Vec::new();
    let mut origin_count = 0;
    let mut forecast = Forecast::new(decomposition.work(), budget);
    for &node in &order {
        forecast.allows(decomposition.work_at(node), budget).then_some(())?;
        if decomposition.children(node).is_none() {
            tables.push(JoinTable::of_column(rows, node)?);
            continue;
        }
        let (second, first) = (tables.pop()?, tables.pop()?);
        let table = joiner.join(rows, [&first, &second], budget)?;
        origins.push(table.states.iter().map(|state| state.origin).collect());
        origin_count += table.states.len();
        tables.push(table);
        if origin_count > MAX_ORIGINS || incumbent.is_settled() {
            return None;
        }
    }
    // The root has one state. A lone column is no join, and is left to the repair.
    let mut picks = vec![0];
    let mut set = VertexSet::with_capacity(rows.cover.column_count());
    for &node in order.iter().rev() {
        let pick = picks.pop()?;
        if decomposition.children(node).is_some() {
            picks.extend(origins.pop()?[pick as usize]);
        } else if pick == 1 {
            set.insert(node);
        }
    }
    repair(rows.cover, &mut set);
    Some(set)
}

/// Buys what the rows that paid a penalty lack, for no more than that penalty.
fn repair(cover: &Cover, set: &mut VertexSet) {
    for row in 0..cover.row_count() {
        let entries = cover.row(row);
        let mut given: u32 =
            entries.iter().filter(|e| set.contains(e.index as usize)).map(|e| e.amount).sum();
        for entry in cheapest_whole(cover, row).into_iter().chain(entries) {
            if given < cover.demands[row] && set.insert(entry.index as usize) {
                given += entry.amount;
            }
        }
    }
}
