//! Analytical lower bounds: Theorems 4, 23 and 24, sharpened by each vertex's own degree and cost.

use crate::formulation::{Cost, Formulation, Structure};
use crate::graph::Graph;
use crate::graph::traversal::Bfs;

/// A lower bound on the cost of every set that `formulation` allows, in near-linear time.
pub(super) fn lower_bound(formulation: &Formulation) -> Cost {
    let Formulation { graph, reach, demands, structure, .. } = formulation;
    let degree = |v: usize| reach.degree(v) as i64;
    let outside = |v: usize| i64::from(demands[v].outside).min(degree(v) + 1);
    let inside = |v: usize| i64::from(demands[v].inside);
    let demand: i64 = graph.vertices().map(outside).sum();
    // The ends of the members' edges meet all demands, and an edge meets one outside demand at most.
    let mut bound = cheapest(formulation, demand, |v| degree(v) + outside(v) - inside(v)).max(cheapest(
        formulation,
        demand - reach.edge_count() as i64,
        outside,
    ));
    if structure.connectivity() > 0 {
        let least_size = match *structure {
            Structure::KConnected { k } => k.saturating_add(1),
            _ => structure.connectivity(),
        };
        let span = if graph.edge_count() > super::LARGE { 0 } else { long_distance(graph) };
        let size = least_size.max(span.saturating_sub(1)).min(graph.vertex_count());
        // A spanning tree of the set takes up two edge ends for each member but one.
        bound = bound.max(cheapest(formulation, demand - 2, |v| degree(v) + outside(v) - 2)).max(cheapest(
            formulation,
            size as i64,
            |_| 1,
        ));
    }
    bound
}

/// The distance between two vertices that two searches find far apart: at most the diameter.
pub(crate) fn long_distance(graph: &Graph) -> usize {
    if graph.vertex_count() == 0 {
        return 0;
    }
    let mut search = Bfs::new(graph.vertex_count());
    let mut farthest = 0;
    for _ in 0..2 {
        farthest = search.run(graph, [farthest], usize::MAX, |_| true).last().map_or(0, |&v| v as usize);
    }
    search.distance(farthest) as usize
}

/// A lower bound on the cost of a set whose members' gains add up to `needed`.
fn cheapest(formulation: &Formulation, mut needed: i64, gain: impl Fn(usize) -> i64) -> Cost {
    let Formulation { costs, required, forbidden, .. } = formulation;
    let mut total = formulation.cost(required);
    needed -= required.iter().map(&gain).sum::<i64>();
    if needed <= 0 {
        return total;
    }
    let is_useful = |&v: &usize| !required.contains(v) && !forbidden.contains(v) && gain(v) > 0;
    let mut offers: Vec<(Cost, u64)> =
        (0..costs.len()).filter(is_useful).map(|v| (costs[v], gain(v) as u64)).collect();
    let product = |cost: Cost, gain: u64| u128::from(cost) * u128::from(gain);
    offers.sort_unstable_by(|a, b| product(a.0, b.1).cmp(&product(b.0, a.1)));
    let mut left = needed as u64;
    for (cost, gain) in offers {
        if gain >= left {
            return total + product(cost, left).div_ceil(gain.into()) as Cost;
        }
        total += cost;
        left -= gain;
    }
    total
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::DominationProblem;
    use crate::formulation::Goal;
    use crate::problem::{Connected, Dominating, KDominating};
    use crate::testing::{Kind, cases, seeded};

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn no_set_is_cheaper_than_the_bound(case in cases(Kind::ALL, 8)) {
            let is_minimized = case.formulation.goal == Goal::LeastWeight;
            prop_assert!(!is_minimized || lower_bound(&case.formulation) <= case.optimum());
        }
    }

    #[test]
    fn the_bound_is_tight_on_a_cycle() {
        let cycle = Graph::from_edges(30, (0..30).map(|v| (v, (v + 1) % 30))).unwrap();
        let bound = |problem: &dyn DominationProblem| lower_bound(&problem.formulate(&cycle).unwrap());
        assert_eq!(bound(&Dominating::new()), 10);
        assert_eq!(bound(&KDominating::new(2).unwrap()), 15);
        assert_eq!(bound(&Connected::new()), 28);
    }
}
