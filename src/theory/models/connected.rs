//! The two models of connected domination in the appendix.

use super::{closed_rows, counting_program, options};
use crate::Error;
use crate::exact::cbc;
use crate::formulation::Row;
use crate::graph::connectivity::{boundary, minimal_cut};
use crate::graph::traversal::components;
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Incumbent, Limits};

/// Variable `n + e` is the share of edge `e` in a spanning tree of the set.
pub(super) fn solve_spanning_tree(
    graph: &Graph,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Error> {
    let count = graph.vertex_count();
    let edges = || (count..).zip(graph.edges());
    let mut rows = closed_rows(graph);
    for sign in [1, -1] {
        let terms = graph.vertices().map(|v| (v, sign)).chain(edges().map(|(edge, _)| (edge, -sign)));
        rows.push(Row::wide(terms, sign));
    }
    rows.extend(edges().flat_map(|(edge, (u, v))| [u, v].map(|end| Row::wide([(end, 1), (edge, -1)], 0))));
    let subtour_row = |region: &VertexSet, root: usize| {
        let inner = edges().filter(|(_, (u, v))| region.contains(*u) && region.contains(*v));
        let members = region.iter().filter(|&v| v != root).map(|v| (v, 1));
        Row::wide(members.chain(inner.map(|(edge, _)| (edge, -1))), 0)
    };
    let limits = budget.limits();
    // The rows of all components together leave the tree short of edges. A region stays violated
    // when it takes in vertices outside the set, and then binds more of the sets to come.
    let enforce = |set: &VertexSet, _: &mut Budget<'_>| {
        let mut rows = Vec::new();
        for part in parts_in_time(graph, set, limits) {
            let mut region: VertexSet = part.iter().copied().collect();
            rows.push(subtour_row(&region, part[0]));
            region.union_with(&boundary(graph, &part));
            rows.push(subtour_row(&region, part[0]));
            region.union_with(&set.complement(count));
            rows.push(subtour_row(&region, part[0]));
        }
        rows
    };
    let program = counting_program(graph, count + graph.edge_count(), rows);
    cbc::solve_by(&program, &options(count, &enforce), incumbent, budget)
}

pub(super) fn solve_vertex_cuts(
    graph: &Graph,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Error> {
    let limits = budget.limits();
    // What surrounds a component of the set, or a vertex that it misses, is a cut that avoids it.
    let enforce = |set: &VertexSet, _: &mut Budget<'_>| {
        let is_missed = |&v: &usize| !set.contains(v) && graph.neighbors_in(v, set) == 0;
        let missed = graph.vertices().filter(is_missed).take_while(|_| !limits.is_reached());
        let sides = parts_in_time(graph, set, limits).chain(missed.map(|v| vec![v]));
        let cuts = sides.filter_map(|side| minimal_cut(graph, &boundary(graph, &side)));
        cuts.map(|cut| Row::at_least(cut.iter(), 1)).collect()
    };
    let program = counting_program(graph, graph.vertex_count(), vec![Row::at_least(graph.vertices(), 1)]);
    cbc::solve_by(&program, &options(graph.vertex_count(), &enforce), incumbent, budget)
}

fn parts_in_time(graph: &Graph, set: &VertexSet, limits: &Limits) -> impl Iterator<Item = Vec<usize>> {
    components(graph, set).into_iter().take_while(|_| !limits.is_reached())
}
