//! The clauses that the problems' checks are made of.

use super::Violation;
use crate::graph::traversal::{Bfs, components};
use crate::graph::{Graph, VertexSet};

/// Each vertex has `needed(vertex)` other members of `set` within `distance` hops.
pub(super) fn dominates(
    graph: &Graph,
    set: &VertexSet,
    distance: usize,
    needed: impl Fn(usize) -> usize,
) -> Result<(), Violation> {
    let mut seen = vec![0u32; graph.vertex_count()];
    let mut search = Bfs::new(if distance > 1 { graph.vertex_count() } else { 0 });
    for member in set.iter().take_while(|&v| v < graph.vertex_count()) {
        let reached = if distance > 1 {
            &search.run(graph, [member], distance, |_| true)[1..]
        } else {
            graph.adjacent(member)
        };
        for &vertex in reached {
            seen[vertex as usize] += 1;
        }
    }
    for vertex in graph.vertices() {
        let (needed, found) = (needed(vertex), seen[vertex] as usize);
        if found < needed {
            return Err(Violation::Undominated { vertex, needed, found });
        }
    }
    Ok(())
}

/// Each vertex outside `set` has `needed` members within `distance` hops.
pub(super) fn dominates_outside(
    graph: &Graph,
    set: &VertexSet,
    distance: usize,
    needed: usize,
) -> Result<(), Violation> {
    dominates(graph, set, distance, |vertex| if set.contains(vertex) { 0 } else { needed })
}

pub(super) fn has_at_least(set: &VertexSet, needed: usize) -> Result<(), Violation> {
    let found = set.len();
    if found < needed {
        return Err(Violation::TooSmall { needed, found });
    }
    Ok(())
}

/// What is left of `set` without `failed` is connected and not empty.
pub(super) fn stays_connected(graph: &Graph, set: &VertexSet, failed: Vec<usize>) -> Result<(), Violation> {
    let mut left = set.clone();
    left.difference_with(&failed.iter().copied().collect());
    has_at_least(&left, 1)?;
    match components(graph, &left).as_slice() {
        [first, second, ..] => Err(Violation::Disconnected { pair: (first[0], second[0]), failed }),
        _ => Ok(()),
    }
}
