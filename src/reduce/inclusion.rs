//! Neighbourhood inclusion (Proposition 2), repeated on what still matters of each neighbourhood.
//!
//! The exchange assumes a set of three or more vertices, so smaller ones must have been tried.

use crate::formulation::{Formulation, Structure};
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Work};

/// Whether this is plain connected domination or a plain club, where one vertex can do the work of
/// two. With higher demands both may be needed.
pub(super) fn applies(formulation: &Formulation) -> bool {
    matches!(formulation.structure, Structure::Connected | Structure::Club { r: 1, .. })
        && formulation.has_plain_demands()
}

/// Forbids each vertex whose part can be played by another that costs no more: one that is next to
/// all its neighbours which can be chosen, or whose domination does not follow from another's.
pub(super) fn forbid_included(formulation: &mut Formulation, budget: &mut Budget<'_>) {
    let needy = needy_vertices(formulation, budget);
    let Formulation { graph, costs, required, forbidden, .. } = formulation;
    let mut served = Vec::new();
    for vertex in graph.vertices() {
        if required.contains(vertex) || forbidden.contains(vertex) {
            continue;
        }
        served.clear();
        served.extend(graph.neighbors(vertex).filter(|&u| needy.contains(u) || !forbidden.contains(u)));
        let mut work = 0;
        let may_replace =
            |other: usize| other != vertex && !forbidden.contains(other) && costs[other] <= costs[vertex];
        if next_to_all(graph, &served, may_replace, &mut work).next().is_some() {
            forbidden.insert(vertex);
        }
        if !budget.spend(work) {
            return;
        }
    }
}

/// Vertices whose domination by a connected set of two or more implies that of all others.
pub(crate) fn needy_vertices(formulation: &Formulation, budget: &mut Budget<'_>) -> VertexSet {
    let Formulation { graph, required, forbidden, .. } = formulation;
    let mut needy = VertexSet::full(graph.vertex_count());
    for v in required.iter().flat_map(|v| graph.neighbors(v).chain([v])) {
        needy.remove(v);
    }
    for vertex in graph.vertices() {
        if !needy.contains(vertex) {
            continue;
        }
        let candidates: Vec<usize> = graph.neighbors(vertex).filter(|&u| !forbidden.contains(u)).collect();
        let mut work = 0;
        let implied: Vec<usize> =
            next_to_all(graph, &candidates, |u| u != vertex && needy.contains(u), &mut work).collect();
        for other in implied {
            needy.remove(other);
        }
        if !budget.spend(work) {
            break;
        }
    }
    needy
}

/// The `eligible` vertices whose closed neighbourhood holds all of `group`, if that is not empty.
pub(crate) fn next_to_all<'a>(
    graph: &'a Graph,
    group: &'a [usize],
    eligible: impl Fn(usize) -> bool + 'a,
    work: &'a mut Work,
) -> impl Iterator<Item = usize> + 'a {
    *work += 50 + 5 * group.len() as Work;
    let pivot = group.iter().copied().min_by_key(|&v| graph.degree(v));
    pivot.into_iter().flat_map(|pivot| graph.neighbors(pivot).chain([pivot])).filter(move |&other| {
        *work += 3;
        graph.degree(other) + 1 >= group.len()
            && eligible(other)
            && group.iter().all(|&v| {
                *work += 15;
                v == other || graph.has_edge(other, v)
            })
    })
}
