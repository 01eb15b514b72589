//! The clauses that the problems' checks are made of.

use super::Violation;
use crate::graph::nearby::first_short;
use crate::graph::traversal::components;
use crate::graph::{GoOn, Graph, VertexSet};

/// Each vertex has `needed(vertex)` other members of `set` within `distance` hops.
pub(super) fn dominates(
    graph: &Graph,
    set: &VertexSet,
    distance: usize,
    go_on: GoOn<'_>,
    needed: impl Fn(usize) -> usize,
) -> Result<(), Violation> {
    match first_short(graph, set, distance, &needed, go_on) {
        Some((vertex, found)) => Err(Violation::Undominated { vertex, needed: needed(vertex), found }),
        None => Ok(()),
    }
}

/// Each vertex outside `set` has `needed` members within `distance` hops.
pub(super) fn dominates_outside(
    graph: &Graph,
    set: &VertexSet,
    distance: usize,
    go_on: GoOn<'_>,
    needed: usize,
) -> Result<(), Violation> {
    dominates(graph, set, distance, go_on, |vertex| if set.contains(vertex) { 0 } else { needed })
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
