//! The search for light vertex cuts that several separators share.

use super::by_falling_value;
use crate::formulation::Cuts;
use crate::graph::connectivity::{boundary, cut_smaller_than, cut_vertices, minimal_cut};
use crate::graph::flow::VertexFlow;
use crate::graph::traversal::{Bfs, components};
use crate::graph::{Graph, VertexSet};

/// A cut must be this much too light to count.
pub(super) const MARGIN: f64 = 0.02;
/// One point yields at most this many cuts, or on a large graph one for so many vertices. More are mostly
/// near copies.
const MAX_CUTS: usize = 12;
const VERTICES_PER_CUT: usize = 4;

/// Groups of components into which fewer than `k` failures split `set`.
pub(super) fn splits(graph: &Graph, set: &VertexSet, k: usize, cuts: &mut Cuts<'_>) -> Vec<Vec<Vec<usize>>> {
    let without = |failed: &[usize]| {
        let mut left = set.clone();
        left.intersect_with(&VertexSet::full(graph.vertex_count()));
        left.difference_with(&failed.iter().copied().collect());
        components(graph, &left)
    };
    let parts = without(&[]);
    if parts.len() != 1 {
        return vec![parts];
    }
    let set: VertexSet = parts[0].iter().copied().collect();
    let weak: Vec<usize> = if k > 1 {
        cut_vertices(graph, &set, &mut |_| true).iter().take(MAX_CUTS).collect()
    } else {
        Vec::new()
    };
    if weak.is_empty() && k > 2 {
        return cut_smaller_than(graph, &set, k, &mut |work| cuts.go_on(work))
            .iter()
            .map(|cut| without(cut))
            .collect();
    }
    weak.into_iter().map(|v| without(&[v])).collect()
}

/// For each component beyond the boundary of the connected `side`, that component and the part of
/// the boundary next to it, which is a minimal separator.
pub(super) fn separators_around(
    graph: &Graph,
    side: &[usize],
) -> impl Iterator<Item = (Vec<usize>, VertexSet)> {
    let mut near = boundary(graph, side);
    near.extend(side.iter().copied());
    components(graph, &near.complement(graph.vertex_count())).into_iter().map(|beyond| {
        let separator = boundary(graph, &beyond);
        (beyond, separator)
    })
}

/// Minimal vertex cuts that weigh less than `k` under `point`. It finds one whenever one exists
/// that misses one of the `k` heaviest vertices.
pub(super) fn light_cuts(graph: &Graph, point: &[f64], k: usize, cuts: &mut Cuts<'_>) -> Vec<VertexSet> {
    let mut found: Vec<VertexSet> = Vec::new();
    let mut flow = VertexFlow::new(graph);
    let mut search = Bfs::new(graph.vertex_count());
    for root in by_falling_value(point).into_iter().take(k) {
        let mut anchored: VertexSet = graph.neighbors(root).collect();
        // Once the support is anchored, the other vertices seldom need a flow.
        let order = search.run(graph, [root], usize::MAX, |_| true)[1 + graph.degree(root)..]
            .iter()
            .map(|&v| v as usize);
        for far in order.clone().filter(|&v| point[v] > 0.0).chain(order.filter(|&v| point[v] <= 0.0)) {
            let direct: f64 = graph.neighbors(far).filter(|&v| anchored.contains(v)).map(|v| point[v]).sum();
            let limit = k as f64 - MARGIN;
            if direct < limit
                && let Some(cut) =
                    flow.lightest_separator(point, graph.adjacent(far), |v| anchored.contains(v), limit)
            {
                let cut = cut.into_iter().filter(|&v| v != far && v != root).collect();
                found.extend(minimal_cut(graph, &cut).filter(|cut| !found.contains(cut)));
                cuts.spend(10 * graph.edge_count() as u64);
            }
            anchored.insert(far);
            if found.len() >= MAX_CUTS.max(graph.vertex_count() / VERTICES_PER_CUT)
                || (direct < limit && cuts.is_done())
            {
                break;
            }
        }
        if !found.is_empty() {
            break;
        }
    }
    cuts.spend(3 * flow.scanned);
    found
}
