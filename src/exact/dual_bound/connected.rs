//! A cover that relaxes connected domination more tightly than the demands do.
//!
//! Root a spanning tree of the set. A member dominates nothing new that its parent dominates too,
//! so the arc from `p` to `v` may stand for `v` and cover only `N[v] \ N[p]`. Where neighbourhoods
//! overlap, as in a wireless network, that is far less than `N[v]`.

use crate::formulation::Formulation;
use crate::search::{Cover, Entry};

/// Building the cover cannot be interrupted, and takes half a second for this many paths.
const MOST_PATHS: u64 = 20_000_000;

/// The paths of two edges, which bound the entries of [`cover_by_arcs`]; `None` if that does not
/// apply or would take too long.
pub(in crate::exact) fn path_count(formulation: &Formulation) -> Option<usize> {
    let graph = &formulation.graph;
    let paths: u64 = graph.vertices().map(|v| (graph.degree(v) as u64).pow(2)).sum();
    let applies = formulation.structure.connectivity() > 0;
    (applies && paths <= MOST_PATHS).then_some(paths as usize)
}

/// A cover that costs at most as much as the members of a feasible set that are not required.
pub(super) fn cover_by_arcs(formulation: &Formulation) -> Cover {
    let Formulation { graph, required, forbidden, costs, .. } = formulation;
    // Some member dominates `anchor`, so those that may do so are roots and keep all of `N[v]`.
    let anchor = graph.vertices().min_by_key(|&v| graph.degree(v)).unwrap_or(0);
    let is_root = |v: usize| v == anchor || graph.has_edge(anchor, v);
    let price = |v: usize| if required.contains(v) { 0 } else { costs[v] };
    let arc_costs = graph.vertices().flat_map(|v| std::iter::repeat_n(price(v), graph.degree(v)));
    let costs = arc_costs.chain(graph.vertices().map(price)).collect();
    let mut dominates = vec![usize::MAX; graph.vertex_count()];
    let rows = graph.vertices().map(|row| {
        let around = || graph.neighbors(row).chain([row]);
        around().for_each(|v| dominates[v] = row);
        let mut columns = Vec::new();
        for v in around().filter(|&v| !forbidden.contains(v)) {
            if is_root(v) {
                columns.push(2 * graph.edge_count() + v);
            } else {
                let parents = graph.neighbors(v).zip(graph.first_arc(v)..);
                columns.extend(
                    parents.filter(|&(p, _)| dominates[p] != row && !forbidden.contains(p)).map(|p| p.1),
                );
            }
        }
        (1, columns.into_iter().map(|column| Entry { index: column as u32, amount: 1 }))
    });
    Cover::new(costs, rows)
}
