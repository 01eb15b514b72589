//! Connected domination by a dynamic program on a path decomposition of each piece between cut vertices.

mod beam;
mod boundary;
mod order;
mod pieces;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::pieces::Skeleton;
use self::table::PathEnding;
use crate::formulation::{Cost, Formulation};
use crate::graph::VertexSet;
use crate::reduce::needy_vertices;
use crate::search::{EngineFactory, Purpose, Turn, Work, Yielder, resumable};

/// With more edges for each free vertex, the boundary has no room for the neighbourhoods.
const MAX_DENSITY: usize = 24;
/// The work of the skeleton for each vertex and edge, and the most that is spent on the needy vertices.
const SETUP_WORK: usize = 40;
const NEEDY_WORK: usize = 200;
/// About the work of a first order, which shows whether the graph is narrow.
const FIRST_ORDER_WORK: usize = 100;

/// The engine that settles plain connected domination.
pub(crate) fn on_graph(formulation: &Arc<Formulation>) -> Option<EngineFactory> {
    let factory =
        EngineFactory::new("dynamic-program", Purpose::Proof, formulation, |formulation, job, budget| {
            (!is_dense(formulation)).then_some(())?;
            let needy = budget.portion((NEEDY_WORK * formulation.size()) as Work, |budget| {
                needy_vertices(formulation, budget)
            });
            resumable(job, move |mut yielder| async move {
                solve(formulation, &needy, &mut yielder).await;
                Turn::Spent
            })
        });
    formulation
        .is_plain_connected()
        .then(|| factory.needing(setup_bytes(formulation), SETUP_WORK * formulation.size()))
}

/// The skeleton, a piece, its nets and a beam.
fn setup_bytes(formulation: &Formulation) -> usize {
    400 * formulation.vertex_count() + 60 * formulation.graph.edge_count()
}

/// Finds a cheapest connected dominating set that keeps the fixings, raises the bound to its cost
/// and offers it, unless a piece is too wide.
///
/// A connected set of two or more vertices that keeps the fixings and dominates `needy` must
/// dominate the graph.
async fn solve(formulation: &Formulation, needy: &VertexSet, yielder: &mut Yielder<'_>) {
    let incumbent = yielder.job.incumbent;
    yielder.forecast((FIRST_ORDER_WORK * formulation.size()) as f64);
    let mut skeleton = Skeleton::new(formulation, needy);
    yielder.spend((SETUP_WORK * formulation.size()) as Work).await;
    let Some(mut pieces) = skeleton.split() else {
        return incumbent.settle();
    };
    // The largest piece comes last, when most is known of what it may cost.
    pieces.sort_by_key(Vec::len);
    let mut set = formulation.required.clone();
    let mut cost: Cost = set.iter().map(|v| formulation.costs[v]).sum();
    for vertices in &pieces {
        incumbent.raise_bound(cost);
        yielder.spend(200 * vertices.len() as Work).await;
        let piece = skeleton.piece(vertices);
        if piece.rows.is_empty() && piece.hub_count() <= 1 {
            continue;
        }
        let Some(order) = order::find(&piece, yielder).await else { return };
        match table::run(&piece, &order, cost, setup_bytes(formulation), yielder).await {
            Some(PathEnding::Best(chosen)) => {
                cost += chosen.iter().map(|&v| piece.costs[v]).sum::<Cost>();
                set.extend(chosen.iter().map(|&v| piece.originals[v]));
            }
            Some(PathEnding::NothingCheaper) => return incumbent.settle(),
            None => return,
        }
    }
    incumbent.offer(&set);
    incumbent.raise_bound(cost);
}

fn is_dense(formulation: &Formulation) -> bool {
    let mut free = formulation.allowed();
    free.difference_with(&formulation.required);
    free.iter().map(|v| formulation.graph.neighbors_in(v, &free)).sum::<usize>()
        > 2 * MAX_DENSITY * free.len()
}
