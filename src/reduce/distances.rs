//! What distances say about clubs: Theorem 4 and diameter-critical fixing (Proposition 3).

use crate::formulation::{Formulation, Infeasibility};
use crate::graph::VertexSet;
use crate::graph::traversal::{Bfs, UNREACHED};
use crate::search::{Budget, Work};

/// Diameter-critical fixing is tried on this many far pairs, whose short paths are the fewest.
const CRITICAL_PAIRS: usize = 8;

/// Forbids each vertex whose `s`-ball cannot hold a dominating club, and requires each vertex
/// without which two others would be too far apart. Every feasible set survives.
pub(super) fn fix(
    formulation: &mut Formulation,
    s: usize,
    budget: &mut Budget<'_>,
) -> Result<(), Infeasibility> {
    let Formulation { graph, required, forbidden, .. } = formulation;
    let sweep = 10 * (graph.vertex_count() + graph.edge_count()) as Work;
    let limit = s.saturating_add(2);
    let mut search = Bfs::new(graph.vertex_count());
    let mut far_pairs = Vec::new();
    let mut hopeless = VertexSet::with_capacity(graph.vertex_count());
    for source in graph.vertices() {
        // Paths run through allowed vertices, but may end anywhere.
        search.run(graph, [source], limit, |v| !forbidden.contains(v));
        let distance = |v: usize| match search.distance(v) {
            UNREACHED => graph
                .neighbors(v)
                .map(|u| search.distance(u))
                .min()
                .map_or(UNREACHED, |d| d.saturating_add(1)),
            reached => reached,
        };
        let Some((reach, farthest)) = graph.vertices().map(|v| (distance(v), v)).max() else { break };
        if reach == UNREACHED || reach as usize > limit {
            // Around forbidden vertices, the pair may be nearer in the graph than this says.
            let reason =
                Infeasibility::TooFarApart { pair: (source.min(farthest), source.max(farthest)), limit };
            return Err(if forbidden.is_empty() { reason } else { Infeasibility::Exhausted });
        }
        far_pairs.push((reach, source, farthest));
        if reach as usize == limit || required.iter().any(|v| distance(v) as usize > s) {
            hopeless.insert(source);
        }
        if !budget.spend(sweep) {
            break;
        }
    }
    far_pairs.sort_unstable_by(|a, b| b.cmp(a));
    for &(_, source, target) in far_pairs.iter().take(CRITICAL_PAIRS) {
        let usable = |v: usize| v == target || !forbidden.contains(v);
        search.run(graph, [source], limit, usable);
        let nearer =
            |&v: &usize| graph.neighbors(v).find(|&u| u != source && search.distance(u) < search.distance(v));
        let path: Vec<usize> = std::iter::successors(Some(target), nearer).skip(1).collect();
        for vertex in path {
            if !budget.spend(sweep) {
                break;
            }
            search.run(graph, [source], limit, |v| v != vertex && usable(v));
            if search.distance(target) == UNREACHED {
                required.insert(vertex);
            }
        }
    }
    if required.iter().any(|v| hopeless.contains(v)) {
        return Err(Infeasibility::Exhausted);
    }
    forbidden.union_with(&hopeless);
    Ok(())
}
