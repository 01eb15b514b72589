//! Lower bounds from prices on the demands, for graphs of any size.

mod ascent;
mod connected;
mod cover;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(super) use self::connected::path_count;
use crate::formulation::Formulation;
use crate::search::{Cover, EngineFactory, Job, Purpose, Started, Turn, Work, resumable};

/// A turn holds about ten steps, so that the proof at its end is a small part of it.
const TURN_PER_ENTRY: usize = 30;
/// For each row or column: the point, its steps and the sums of a proof.
const BYTES_PER_LINE: usize = 50;

/// The engines that bound `formulation` by its demands and by its connectivity.
pub(crate) fn on_graph(formulation: &Arc<Formulation>) -> Vec<EngineFactory> {
    let (entries, count) = (formulation.entry_count(), formulation.vertex_count());
    let demands = EngineFactory::new("dual-bound", Purpose::Bound, formulation, |formulation, job, _| {
        by_cover(formulation, Cover::of_demands(formulation), job)
    });
    let mut engines =
        vec![demands.needing(16 * entries + 2 * BYTES_PER_LINE * count, TURN_PER_ENTRY * entries)];
    if let Some(paths) = path_count(formulation) {
        let arcs = EngineFactory::new("arc-bound", Purpose::Bound, formulation, |formulation, job, _| {
            by_cover(formulation, connected::cover_by_arcs(formulation), job)
        });
        engines.push(arcs.needing(16 * paths + (12 + BYTES_PER_LINE) * entries, TURN_PER_ENTRY * paths));
    }
    engines
}

pub(crate) fn on_cover(cover: &Arc<Cover>) -> EngineFactory {
    EngineFactory::new("dual-bound", Purpose::Bound, cover, |cover, job, _| {
        resumable(job, move |mut yielder| async move {
            cover::raise(cover, 0, &mut yielder).await;
            Turn::Spent
        })
    })
    .needing(
        BYTES_PER_LINE * (cover.row_count() + cover.column_count()),
        TURN_PER_ENTRY * cover.entry_count(),
    )
}

/// `cover` costs at most as much as the members of a feasible set that are not required.
fn by_cover<'a>(formulation: &Formulation, cover: Cover, job: Job<'a>) -> Started<'a> {
    let fixed = formulation.cost(&formulation.required);
    resumable(job, move |mut yielder| async move {
        yielder.spend(15 * cover.entry_count() as Work).await;
        cover::raise(&cover, fixed, &mut yielder).await;
        Turn::Spent
    })
}
