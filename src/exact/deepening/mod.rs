//! Iterative deepening on a dense cover, where a few picks meet all rows and an LP bounds little.
//! It raises the cost that it allows step by step, so each finished pass is a bound.

mod matrix;
mod search;
mod simd;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use matrix::PickMatrix;
use search::{Advance, Enumeration, Stop};

use super::simd::Simd;
use crate::formulation::{Cost, Formulation, Structure};
use crate::graph::{Graph, VertexSet};
use crate::search::{Cover, EngineFactory, Purpose, Start, Turn, Work, Yielder, resumable};
use crate::symmetry::Symmetries;

/// The enumeration is hopeless where even the longest columns take more picks than this.
const MOST_PICKS: u64 = 8;
/// For each pair of a row and a column: the bytes, and the planes of some levels.
const BYTES_PER_CELL: usize = 4;
/// A pass takes at least this many times as long as the one with a pick less.
const LEAST_GROWTH: f64 = 20.0;

/// A cover as a part of the incumbent's problem, whose check has the last word on each set.
struct Task<'a> {
    cover: &'a Cover,
    free: Vec<usize>,
    conflicts: Option<&'a Graph>,
    fixed: (VertexSet, Cost),
    symmetries: &'a Symmetries,
    simd: Simd,
}

pub(crate) fn on_cover(cover: &Arc<Cover>, symmetries: &Symmetries) -> Option<EngineFactory> {
    let columns = 0..cover.column_count();
    let supply =
        |column: usize| cover.column(column).iter().map(|entry| u64::from(entry.amount)).sum::<u64>();
    let need: u64 = cover.demands.iter().map(|&demand| u64::from(demand)).sum();
    let is_suited = need <= MOST_PICKS * columns.map(supply).max()?
        && cover.demands.iter().all(|&demand| u64::from(demand) <= MOST_PICKS)
        && !cover.costs.contains(&0);
    let size = [cover.row_count(), cover.column_count(), cover.entry_count()];
    is_suited.then(|| {
        factory((cover.clone(), symmetries.clone()), size, |(cover, symmetries), job, _| {
            let free = (0..cover.column_count()).collect();
            let task = Task {
                cover,
                free,
                conflicts: None,
                fixed: Default::default(),
                symmetries,
                simd: Simd::fastest(),
            };
            resumable(job, move |mut yielder| async move { task.run(&mut yielder).await })
        })
    })
}

/// `None` also where sets that meet the demands would mostly fail the check.
pub(crate) fn on_graph(formulation: &Arc<Formulation>, symmetries: &Symmetries) -> Option<EngineFactory> {
    let Formulation { reach, demands, required, forbidden, costs, structure, .. } = &**formulation;
    let is_free = |v: usize| !required.contains(v) && !forbidden.contains(v);
    let need: u64 = demands.iter().map(|demand| u64::from(demand.outside)).sum();
    let is_suited = formulation.is_declarative()
        && structure.diameter().is_none()
        && need <= MOST_PICKS * (reach.vertices().map(|v| reach.degree(v)).max()? as u64 + 1)
        && demands.iter().all(|demand| u64::from(demand.outside.max(demand.inside)) <= MOST_PICKS)
        && reach.vertices().all(|v| costs[v] > 0 || !is_free(v));
    let size = [demands.len(), demands.len(), formulation.entry_count()];
    is_suited.then(|| {
        factory((formulation.clone(), symmetries.clone()), size, |(formulation, symmetries), job, _| {
            resumable(job, move |mut yielder| async move {
                let Formulation { graph, required, forbidden, structure, .. } = &**formulation;
                let task = Task {
                    cover: &Cover::of_demands(formulation),
                    free: graph
                        .vertices()
                        .filter(|&v| !required.contains(v) && !forbidden.contains(v))
                        .collect(),
                    conflicts: (*structure == Structure::Independent).then_some(graph),
                    fixed: (required.clone(), formulation.cost(required)),
                    symmetries,
                    simd: Simd::fastest(),
                };
                task.run(&mut yielder).await
            })
        })
    })
}

fn factory<M: Send + Sync + 'static>(
    model: M,
    [rows, columns, entries]: [usize; 3],
    start: Start<M>,
) -> EngineFactory {
    let cells = rows.saturating_mul(columns);
    EngineFactory::new("enumeration", Purpose::Proof, &Arc::new(model), start)
        .needing(cells.saturating_mul(BYTES_PER_CELL).saturating_add(16 * entries), 10 * entries)
}

impl Task<'_> {
    async fn run(self, yielder: &mut Yielder<'_>) -> Turn {
        let (incumbent, fixed_cost) = (yielder.job.incumbent, self.fixed.1);
        if self.free.is_empty() {
            incumbent.offer(&self.fixed.0);
            incumbent.settle();
            return Turn::Spent;
        }
        let matrix = PickMatrix::new(self.cover, self.free.clone(), self.conflicts);
        yielder.spend(10 * self.cover.entry_count() as Work).await;
        let total: Cost = matrix.costs.iter().sum();
        // The highest cost of picks that would improve on the incumbent.
        let target = || Some((incumbent.cost().checked_sub(fixed_cost + 1)? / matrix.unit).min(total));
        // With equal costs a pass allows one more pick, and otherwise about half of a cheap one. Where
        // even that is next to nothing, it allows a share more.
        let cheap = matrix.costs[matrix.costs.len() / 16];
        let (step, mut limit, mut last_work) = (cheap.div_ceil(2), 0, 0.0);
        let mut growth = LEAST_GROWTH;
        while let Some(highest) = target() {
            // A pass just short of the last one would be wasted.
            limit = if limit + step / 2 >= highest { highest } else { limit };
            let began = yielder.budget.spent();
            let mut search = Enumeration::new(&matrix, limit, matrix.translate(&self.symmetries.group()));
            yielder.budget.spend((self.cover.row_count() * (10 + matrix.rows.stride)) as Work);
            while let Some(highest) = target() {
                search.limit = search.limit.min(highest);
                match simd::run(Advance(&mut search, &mut yielder.budget), self.simd) {
                    Stop::Exhausted => break,
                    Stop::Covered => {
                        incumbent.offer(
                            &search
                                .picks()
                                .map(|column| matrix.names[column])
                                .chain(self.fixed.0.iter())
                                .collect(),
                        );
                        yielder.budget.spend(2 * self.cover.entry_count() as Work);
                    }
                    Stop::Paused => {
                        let done = (yielder.budget.spent() - began) as f64;
                        // Later branches have fewer candidates, so they take less than their share.
                        let whole = (done / (2.0 * search.progress()).min(0.9))
                            .min((3.0 * done).max(last_work * growth.powf(step as f64 / cheap as f64)));
                        let picks_left = (highest - search.limit) as f64 / cheap as f64;
                        // The best set is often a pick too large, and the pass that finds a better one is the last.
                        let passes =
                            growth.powf(if picks_left <= 1.0 { picks_left / 4.0 } else { picks_left - 0.75 });
                        yielder.forecast((whole * passes - done).min(1e100));
                        yielder.pause().await;
                    }
                }
            }
            if target().is_none_or(|highest| search.limit >= highest) {
                break;
            }
            incumbent.raise_bound(fixed_cost + (limit + 1) * matrix.unit);
            let work = (yielder.budget.spent() - began) as f64;
            growth = (work / last_work.max(1e5)).powf(cheap as f64 / step as f64).clamp(LEAST_GROWTH, 200.0);
            (limit, last_work) = (limit + step.max(limit / 16), work);
        }
        incumbent.settle();
        Turn::Spent
    }
}
