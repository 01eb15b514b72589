//! Fixings that follow from counting the neighbours that can still be chosen.

use crate::formulation::{Formulation, Infeasibility, Structure};
use crate::graph::VertexSet;

/// Applies the counting rules to a fixed point, in O(n + m). Every feasible set survives.
pub(super) fn propagate(formulation: &mut Formulation) -> Result<(), Infeasibility> {
    let Formulation { graph, reach, served, demands, required, forbidden, structure, .. } = formulation;
    let mut available: Vec<usize> = reach.vertices().map(|v| reach.degree(v)).collect();
    for v in forbidden.iter() {
        served.neighbors(v).for_each(|u| available[u] -= 1);
    }
    let mut pending: Vec<usize> = graph.vertices().rev().collect();
    let mut newly_forbidden = Vec::new();
    let mut isolated = VertexSet::with_capacity(graph.vertex_count());
    while let Some(vertex) = pending.pop() {
        let (outside, inside) = (demands[vertex].outside as usize, demands[vertex].inside as usize);
        let needed = match (required.contains(vertex), forbidden.contains(vertex)) {
            (true, _) => inside,
            (_, true) => outside,
            _ => inside.min(outside),
        };
        if available[vertex] < needed {
            return Err(Infeasibility::TooFewNeighbors { vertex, needed, available: available[vertex] });
        }
        if available[vertex] == needed {
            pending.extend(reach.neighbors(vertex).filter(|&u| !forbidden.contains(u) && required.insert(u)));
        }
        if available[vertex] < outside && required.insert(vertex) {
            pending.push(vertex);
        }
        if available[vertex] < inside {
            newly_forbidden.push(vertex);
        }
        if *structure == Structure::Independent && required.contains(vertex) && isolated.insert(vertex) {
            if let Some(other) = graph.neighbors(vertex).find(|&u| required.contains(u)) {
                return Err(Infeasibility::AdjacentRequired { pair: (vertex.min(other), vertex.max(other)) });
            }
            newly_forbidden.extend(graph.neighbors(vertex));
        }
        for v in newly_forbidden.drain(..).filter(|&v| forbidden.insert(v)) {
            served.neighbors(v).for_each(|u| available[u] -= 1);
            pending.extend(served.neighbors(v).chain([v]));
        }
    }
    Ok(())
}
