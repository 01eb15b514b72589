//! Connected domination by a dynamic program that sweeps over each piece between cut vertices.

mod beam;
mod boundary;
mod order;
mod pieces;
mod sweep;
#[cfg(test)]
mod tests;

use self::pieces::Skeleton;
use self::sweep::SweepEnding;
use crate::formulation::{Cost, Formulation};
use crate::graph::VertexSet;
use crate::search::{Budget, Incumbent, Work};

/// With more edges for each free vertex, the boundary has no room for the neighbourhoods.
const MAX_DENSITY: usize = 24;

/// Finds a cheapest connected dominating set that keeps the fixings, raises the bound to its cost
/// and offers it. That settles `incumbent` if the formulation asks for no more; any formulation
/// with a connected structure may be given. It gives up early if the expected work is well above
/// what is left of `budget`.
///
/// A connected set of two or more vertices that keeps the fixings and dominates `needy` must
/// dominate the graph.
pub(crate) fn solve_connected(
    formulation: &Formulation,
    incumbent: &Incumbent<'_>,
    needy: &VertexSet,
    budget: &mut Budget<'_>,
) {
    let pass = 40 * (formulation.vertex_count() + formulation.graph.edge_count()) as Work;
    if budget.is_over() || budget.remaining() < 2 * pass || is_dense(formulation) {
        return;
    }
    let mut skeleton = Skeleton::new(formulation, needy);
    if !budget.spend(pass) {
        return;
    }
    let Some(mut pieces) = skeleton.split() else {
        return incumbent.settle();
    };
    // The largest piece comes last, when most is known of what it may cost.
    pieces.sort_by_key(Vec::len);
    let mut set = formulation.required.clone();
    let mut cost: Cost = set.iter().map(|v| formulation.costs[v]).sum();
    for vertices in &pieces {
        if !budget.spend(200 * vertices.len() as Work) {
            return incumbent.raise_bound(cost);
        }
        let piece = skeleton.piece(vertices);
        if piece.rows.is_empty() && piece.hub_count() <= 1 {
            continue;
        }
        let limit = incumbent.cost().saturating_sub(cost);
        match order::find(&piece, budget)
            .and_then(|order| sweep::run(&piece, &order, limit, incumbent, budget))
        {
            Some(SweepEnding::Best(chosen)) => {
                cost += chosen.iter().map(|&v| piece.costs[v]).sum::<Cost>();
                set.extend(chosen.iter().map(|&v| piece.originals[v]));
            }
            Some(SweepEnding::NothingCheaper) => return incumbent.settle(),
            None => return incumbent.raise_bound(cost),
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
