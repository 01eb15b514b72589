//! Repairs a set that leaves some pairs too far apart.

use super::probe::diameter::weakness;
use super::selection::Selection;
use crate::formulation::{Cost, Formulation};
use crate::graph::traversal::{Bfs, UNREACHED};
use crate::search::Budget;

/// Adds shortest paths between the pairs that are too far apart, and says whether `set` is then feasible.
/// A path that is shorter than it must be also serves the pairs around its ends.
pub(super) fn shorten(set: &mut Selection<'_>, budget: &mut Budget<'_>) -> bool {
    let Formulation { graph, forbidden, costs, structure, .. } = set.formulation;
    let (mut search, hops) = (Bfs::new(graph.vertex_count()), structure.diameter().unwrap_or(usize::MAX));
    // The least that a shortest path to each vertex adds, and the vertex before it there.
    let mut ways: Vec<(Cost, usize)> = vec![(0, 0); graph.vertex_count()];
    while budget.spend(set.take_work()) {
        let Some(found) = weakness(set) else { break };
        let Some(((a, b), failed)) = found else { return set.meets_demands() };
        search.run(graph, [a], hops, |v| v == b || !(forbidden.contains(v) || failed.contains(&v)));
        if search.distance(b) == UNREACHED {
            break;
        }
        ways[a] = (0, a);
        for vertex in search.order()[1..].iter().map(|&v| v as usize) {
            let nearer = graph.neighbors(vertex).filter(|&v| search.distance(v) < search.distance(vertex));
            let (cost, before) = nearer.map(|v| (ways[v].0, v)).min().unwrap_or((0, a));
            ways[vertex] = (cost + if set.contains(vertex) { 0 } else { costs[vertex] + 1 }, before);
        }
        set.charge(3 * search.work(graph, hops) as usize);
        for vertex in std::iter::successors(Some(ways[b].1), |&v| Some(ways[v].1)).take_while(|&v| v != a) {
            if !set.contains(vertex) {
                set.add(vertex);
            }
        }
    }
    false
}
