//! Analytical lower bounds: Theorems 4, 23 and 24, sharpened by each vertex's own degree and cost.

use std::cell::Cell;

use crate::formulation::{Cost, Formulation};
use crate::graph::Graph;
use crate::graph::nearby::Nearby;
use crate::graph::traversal::Bfs;
use crate::search::{Budget, Limits};

/// A lower bound on the cost of every set that `formulation` allows, in near-linear time.
pub(super) fn lower_bound(formulation: &Formulation, limits: &Limits) -> Cost {
    let Formulation { graph, reach, served, demands, structure, .. } = formulation;
    let degree = |v: usize| served.degree(v) as i64;
    let outside = |v: usize| i64::from(demands[v].outside).min(reach.degree(v) as i64 + 1);
    let inside = |v: usize| i64::from(demands[v].inside);
    let demand: i64 = graph.vertices().map(outside).sum();
    let least_size = || {
        structure
            .least_size()
            .max(long_distance_until(graph, limits).saturating_sub(1))
            .min(graph.vertex_count())
    };
    let bounds: [&dyn Fn() -> Cost; 4] = [
        // The ends of the members' edges meet all demands, and an edge meets one outside demand at most.
        &|| cheapest(formulation, demand, |v| degree(v) + outside(v) - inside(v)),
        &|| cheapest(formulation, demand - reach.edge_count() as i64, outside),
        // A spanning tree of the set takes up two edge ends for each member but one.
        &|| cheapest(formulation, demand - 2, |v| degree(v) + outside(v) - 2),
        &|| cheapest(formulation, least_size() as i64, |_| 1),
    ];
    let valid = match structure.connectivity() {
        _ if !graph.serves_along_edges() => &bounds[..1],
        0 => &bounds[..2],
        _ => &bounds,
    };
    let of_rows: &dyn Fn() -> Cost = &|| by_sum_of_rows(formulation);
    valid
        .iter()
        .chain([&of_rows])
        .take_while(|_| !limits.is_overdue())
        .map(|bound| bound())
        .max()
        .unwrap_or(0)
}

/// The least cost that meets the sum of the covering rows.
fn by_sum_of_rows(formulation: &Formulation) -> Cost {
    let (mut gains, mut needed) = (Vec::new(), 0);
    for row in formulation.rows.iter().filter(|row| row.bound() > 0 && row.is_covering()) {
        gains.resize(formulation.vertex_count(), 0);
        row.terms().for_each(|(vertex, coefficient)| gains[vertex] += coefficient.min(row.bound()));
        needed += row.bound();
    }
    cheapest(formulation, needed, |vertex| gains.get(vertex).copied().unwrap_or(0))
}

/// A lower bound that needs no list of the pairs within the distance: needy vertices more than twice
/// that far apart, taken in `order`, each have a member of their own.
pub(crate) fn packing(formulation: &Formulation, order: &[u32], budget: &mut Budget<'_>) -> Cost {
    let Formulation { graph, hops, demands, costs, forbidden, .. } = formulation;
    let mut packed = Nearby::new(graph, hops.saturating_mul(2), 1);
    let mut search = Bfs::new(graph.vertex_count());
    let mut bound = 0;
    for vertex in order.iter().map(|&v| v as usize).filter(|&v| demands[v].outside > 0) {
        if packed.count(vertex) == 0 {
            let ball = search.run(graph, [vertex], *hops, |_| true).iter().map(|&v| v as usize);
            bound += ball.filter(|&v| !forbidden.contains(v)).map(|v| costs[v]).min().unwrap_or(0);
            if !budget.spend(2 * packed.add(vertex)) {
                break;
            }
        }
    }
    bound
}

/// The distance between two vertices that two searches find far apart: at most the diameter.
pub(crate) fn long_distance(graph: &Graph) -> usize {
    long_distance_until(graph, &Limits::default())
}

/// A search that is cut short has still found true distances.
fn long_distance_until(graph: &Graph, limits: &Limits) -> usize {
    /// Vertices between two looks at the limits: well under a millisecond's worth.
    const INTERVAL: usize = 4_096;
    if graph.vertex_count() == 0 {
        return 0;
    }
    let mut search = Bfs::new(graph.vertex_count());
    let (mut farthest, seen) = (0, Cell::new(1usize));
    let goes_on = |_| {
        let goes_on = !seen.get().is_multiple_of(INTERVAL) || !limits.is_overdue();
        seen.set(seen.get() + usize::from(goes_on));
        goes_on
    };
    for _ in 0..2 {
        farthest = search.run(graph, [farthest], usize::MAX, goes_on).last().map_or(0, |&v| v as usize);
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
    use crate::graph::traversal::deepest_first;
    use crate::problem::{Connected, Dominating, KDominating};
    use crate::testing::{Kind, cases, seeded};

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn no_set_is_cheaper_than_the_bound(case in cases(Kind::ALL, 8)) {
            prop_assert!(lower_bound(&case.formulation, &Limits::default()) <= case.optimum());
            let order = deepest_first(&case.formulation.graph).0;
            let packed = packing(&case.formulation, &order, &mut Budget::new(&Limits::default(), u64::MAX));
            prop_assert!(packed <= case.optimum());
        }
    }

    #[test]
    fn the_bound_is_tight_on_a_cycle() {
        let cycle = Graph::from_edges(30, (0..30).map(|v| (v, (v + 1) % 30))).unwrap();
        let bound = |problem: &dyn DominationProblem| {
            lower_bound(&problem.formulate(&cycle).unwrap(), &Limits::default())
        };
        assert_eq!(bound(&Dominating::new()), 10);
        assert_eq!(bound(&KDominating::new(2).unwrap()), 15);
        assert_eq!(bound(&Connected::new()), 28);
    }
}
