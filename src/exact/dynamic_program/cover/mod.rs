//! Covering by a dynamic program over a branch decomposition.
//!
//! A row may fall short at a penalty for each unit, which is enough to buy the missing columns
//! afterwards. The optimum stays the same, and a state can then dominate one with fewer needs.

mod decomposition;
mod rows;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::decomposition::Decomposition;
use self::rows::{Rows, cheapest_whole};
use self::table::{JoinState, JoinTable, Joiner};
use super::forecast::{Forecast, MAX_WORK};
use crate::graph::VertexSet;
use crate::search::{Cover, EngineFactory, Purpose, Turn, Work, Yielder, resumable};

/// Annealing seldom brings a first decomposition with a larger table within reach.
const MAX_FIRST_STATES: f64 = 1e10;
/// The first round of annealing tries each rotation a few times, and each later one is three times
/// as long.
const FIRST_EFFORT: Work = 2_000;
/// How many times cheaper annealing can make a first decomposition, how that falls with each round,
/// and the least that it falls to. They are the best gains seen on road graphs and meshes.
const FIRST_GAIN: f64 = 1e6;
const LAST_GAIN: f64 = 20.0;
/// The usual gain is about this many times smaller than the best.
const USUAL_SHORTFALL: f64 = 10.0;

/// The engine that settles a cover by joining tables. It needs no set to start from.
pub(crate) fn on_cover(cover: &Arc<Cover>) -> EngineFactory {
    EngineFactory::new("dynamic-program", Purpose::Proof, cover, |cover, job, _| {
        resumable(job, move |mut yielder| async move {
            solve(cover, &mut yielder).await;
            Turn::Spent
        })
    })
    .needing(24 * cover.entry_count() + 200 * cover.column_count(), 20 * cover.entry_count())
}

async fn solve(cover: &Cover, yielder: &mut Yielder<'_>) -> Option<()> {
    let (rows, incumbent) = (Rows::new(cover)?, yielder.job.incumbent);
    // A first decomposition takes about this, and shows whether the cover is narrow.
    yielder.forecast((FIRST_EFFORT * cover.column_count() as Work) as f64 / 10.0);
    if !rows.is_infeasible() {
        let mut set = VertexSet::default();
        if cover.row_count() > 0 {
            let decomposition = good_decomposition(&rows, yielder).await?;
            set = run(&rows, &decomposition, yielder).await?;
        }
        incumbent.offer(&set).then_some(())?;
    }
    incumbent.settle();
    Some(())
}

/// Anneals ever longer while that is cheap beside the work that the decomposition promises.
async fn good_decomposition<'a>(rows: &'a Rows<'_>, yielder: &mut Yielder<'_>) -> Option<Decomposition<'a>> {
    let mut best = Decomposition::new(rows.cover, &rows.supplies, MAX_FIRST_STATES, yielder).await?;
    let mut effort = FIRST_EFFORT * rows.cover.column_count() as Work;
    let mut gain = FIRST_GAIN;
    while (effort as f64) < best.work() / 4.0 {
        // At best, this round is the last and gains all that it can.
        let forecast = (4.0 * effort as f64).max(best.work() / gain);
        (forecast <= MAX_WORK && yielder.job.memory.hold(2 * best.bytes())).then_some(())?;
        yielder.forecast(forecast * USUAL_SHORTFALL);
        let mut decomposition = best.clone();
        decomposition.anneal(effort, yielder).await;
        if decomposition.work() < best.work() {
            best = decomposition;
        }
        effort *= 3;
        gain = (gain / LAST_GAIN).max(LAST_GAIN);
    }
    Some(best)
}

/// An optimal set of a feasible cover.
async fn run(
    rows: &Rows<'_>,
    decomposition: &Decomposition<'_>,
    yielder: &mut Yielder<'_>,
) -> Option<VertexSet> {
    let order = decomposition.post_order();
    let mut joiner = Joiner::default();
    let mut tables: Vec<JoinTable> = Vec::new();
    let mut origins: Vec<Vec<[u32; 2]>> = Vec::new();
    let bytes = |table: &JoinTable| size_of::<JoinState>() * table.states.len();
    let mut held = decomposition.bytes();
    let mut forecast = Forecast::new(decomposition.work(), yielder);
    for &node in &order {
        forecast.allows(decomposition.work_at(node), yielder).then_some(())?;
        let table = if decomposition.children(node).is_none() {
            JoinTable::of_column(rows, node)?
        } else {
            let (second, first) = (tables.pop()?, tables.pop()?);
            let table = joiner.join(rows, [&first, &second], held, yielder).await?;
            origins.push(table.states.iter().map(|state| state.origin).collect());
            held = held + size_of::<[u32; 2]>() * (table.states.len() + 4) - bytes(&first) - bytes(&second);
            table
        };
        held += bytes(&table);
        tables.push(table);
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
