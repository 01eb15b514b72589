//! A first set at a distance, found without listing the pairs within it. On a tree without weights
//! it is a least dominating set.

use std::cmp::Reverse;

use crate::formulation::{Formulation, Goal, Structure};
use crate::graph::VertexSet;
use crate::graph::nearby::Nearby;
use crate::graph::traversal::Bfs;
use crate::search::Budget;

/// Serves the vertices of a breadth-first forest in `order`, deepest first, from as high up as the
/// distance allows; for coverage, it takes unserved vertices of high degree. The set may be infeasible. `None` if `budget` ends.
pub(crate) fn first_set(
    formulation: &Formulation,
    order: &[u32],
    parents: &[u32],
    budget: &mut Budget<'_>,
) -> Option<VertexSet> {
    let Formulation { graph, hops, demands, required, forbidden, structure, goal, .. } = formulation;
    let mut order = order.to_vec();
    let (room, least_need, climb) = match *goal {
        Goal::LeastWeight | Goal::MostServed => (usize::MAX, 0, *hops),
        Goal::MostCovered { size } => {
            order.sort_by_key(|&v| Reverse(graph.degree(v as usize)));
            (size.saturating_sub(required.len()), 1, 0)
        }
    };
    // What a vertex needs within the distance, itself included.
    let need = |v: usize, set: &VertexSet| {
        let is_chosen = set.contains(v);
        (demands[v].when(is_chosen) + usize::from(is_chosen)).max(least_need)
    };
    let enough = demands.iter().map(|demand| demand.outside.max(demand.inside + 1)).max()?;
    let (mut set, mut nearby) = (required.clone(), Nearby::new(graph, *hops, enough as usize));
    required.iter().all(|member| budget.spend(nearby.add(member))).then_some(())?;
    let (mut search, mut added) = (Bfs::new(graph.vertex_count()), 0);
    for vertex in order.iter().map(|&v| v as usize) {
        let mut is_widened = false;
        let mut candidates = Vec::new();
        while nearby.count(vertex) < need(vertex, &set) && added < room {
            if candidates.is_empty() && !is_widened {
                let parent = |&v: &usize| Some(parents[v] as usize).filter(|&parent| parent != v);
                candidates.extend(std::iter::successors(Some(vertex), parent).take(climb.saturating_add(1)));
                budget.spend(5 * candidates.len() as u64);
            }
            let Some(next) = candidates.pop() else { break };
            let clashes = *structure == Structure::Independent && graph.neighbors_in(next, &set) > 0;
            if !clashes && !forbidden.contains(next) && set.insert(next) {
                added += 1;
                budget.spend(nearby.add(next)).then_some(())?;
            }
            let is_short = nearby.count(vertex) < need(vertex, &set);
            if is_short && candidates.is_empty() && !std::mem::replace(&mut is_widened, true) {
                candidates
                    .extend(search.run(graph, [vertex], *hops, |_| true).iter().rev().map(|&v| v as usize));
                budget.spend(search.work(graph, *hops)).then_some(())?;
            }
        }
    }
    if *goal != Goal::LeastWeight {
        formulation.allowed().iter().filter(|&v| set.insert(v)).take(room - added).for_each(drop);
    }
    Some(set)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graph::traversal::deepest_first;
    use crate::search::{Incumbent, Limits};
    use crate::testing::{Kind, cases, seeded};

    const KINDS: &[Kind] = &[Kind::Dominating, Kind::KDominating, Kind::Total];

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn the_set_is_feasible_if_any_is(case in cases(KINDS, 10)) {
            let (order, parents) = deepest_first(&case.formulation.graph);
            let set = first_set(&case.formulation, &order, &parents, &mut Budget::new(&Limits::default(), u64::MAX));
            prop_assert_eq!(case.evaluate(&set.unwrap()).is_some(), case.optimum() != Incumbent::INFINITE);
        }
    }
}
