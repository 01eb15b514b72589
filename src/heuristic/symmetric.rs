//! The engine that finds a problem's symmetries for all the others, and then seeks symmetric sets.

use std::sync::Arc;

use super::cover::{CoverInput, orbits};
use super::{Family, SEARCH_BYTES};
use crate::formulation::Formulation;
use crate::search::{Cover, EngineFactory, Purpose, Start, Turn, Yielder, linear, resumable};
use crate::symmetry::{Pattern, Symmetries};

/// A turn's work for each nonzero. A graph without symmetry needs only part of one.
const TURN_PER_ENTRY: usize = 100;
/// For each nonzero and each column: the colours along two paths, and a quotient.
const BYTES: [usize; 2] = [40, 900];

pub(crate) fn on_cover(cover: &Arc<Cover>, symmetries: &Symmetries) -> EngineFactory {
    factory(
        (cover.clone(), symmetries.clone()),
        cover.entry_count(),
        cover.column_count(),
        |(cover, symmetries), job, _| {
            resumable(job, move |mut yielder| async move {
                run(Pattern { cover, formulation: None }, Some((&**cover).into()), symmetries, &mut yielder)
                    .await
            })
        },
    )
}

/// `None` where the formulation holds more than a [`Pattern`] shows.
pub(crate) fn on_graph(formulation: &Arc<Formulation>, symmetries: &Symmetries) -> Option<EngineFactory> {
    let is_monotone = formulation.demands.iter().all(|demand| demand.inside <= demand.outside);
    let is_plain = formulation.is_declarative() && is_monotone;
    let (entries, count) = (formulation.entry_count(), formulation.vertex_count());
    is_plain.then(|| {
        factory(
            (formulation.clone(), symmetries.clone()),
            entries,
            count,
            |(formulation, symmetries), job, _| {
                resumable(job, move |mut yielder| async move {
                    let cover = &Cover::of_demands(formulation);
                    yielder.spend(15 * cover.entry_count() as u64).await;
                    let fixed = (formulation.required.clone(), formulation.cost(&formulation.required));
                    let task = match Family::of(formulation) {
                        Family::Cover { conflicts } => Some(CoverInput { cover, conflicts, fixed }),
                        _ => None,
                    };
                    run(Pattern { cover, formulation: Some(formulation) }, task, symmetries, &mut yielder)
                        .await
                })
            },
        )
    })
}

fn factory<M: Send + Sync + 'static>(
    model: M,
    entries: usize,
    columns: usize,
    start: Start<M>,
) -> EngineFactory {
    let bytes = linear(BYTES, entries, columns) + linear(SEARCH_BYTES, entries, columns);
    EngineFactory::new("symmetry", Purpose::Detection, &Arc::new(model), start)
        .needing(bytes, TURN_PER_ENTRY * entries)
}

async fn run(
    pattern: Pattern<'_>,
    task: Option<CoverInput<'_>>,
    symmetries: &Symmetries,
    yielder: &mut Yielder<'_>,
) -> Turn {
    let group = symmetries.find(pattern, yielder).await;
    if let Some(task) = task.filter(|_| !group.is_trivial()) {
        orbits::search(task, group, yielder).await;
    }
    Turn::Spent
}
