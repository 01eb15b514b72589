//! Existence tests from sizes and vertex cuts (Theorem 8), and cut-vertex fixing (Proposition 1).

use petgraph::unionfind::UnionFind;

use crate::formulation::{Formulation, Goal, Infeasibility, Structure};
use crate::graph::Graph;
use crate::graph::connectivity::{cut_smaller_than, cut_vertices, minimal_cut};

const SAMPLED_EDGES: usize = 2;
/// Cuts of two or more vertices need flows, which cannot be interrupted.
const MAX_FLOW_WORK: usize = 2_000_000;

/// A root per vertex of the cut, and as many paths from each vertex.
fn flow_work(graph: &Graph, size: usize) -> usize {
    graph.edge_count().saturating_mul(size).saturating_mul(size)
}

pub(super) fn check_sizes(formulation: &Formulation) -> Result<(), Infeasibility> {
    let Formulation { required, forbidden, .. } = formulation;
    if let Some(vertex) = required.iter().find(|&v| forbidden.contains(v)) {
        return Err(Infeasibility::RequiredAndForbidden { vertex });
    }
    let needed = match (formulation.goal, formulation.structure) {
        (Goal::MostCovered { size }, _) if required.len() > size => {
            return Err(Infeasibility::TooManyRequired { size, required: required.len() });
        }
        (Goal::MostCovered { size }, _) => size,
        (_, Structure::KConnected { k }) => k.saturating_add(1),
        (_, structure) => structure.connectivity(),
    };
    let available = formulation.vertex_count() - forbidden.len();
    if available < needed {
        return Err(Infeasibility::TooFewVertices { needed, available });
    }
    Ok(())
}

pub(super) fn check_connected(graph: &Graph) -> Result<(), Infeasibility> {
    // Reading the edges in sequence is much faster than a search once the graph outgrows the cache.
    let mut groups = UnionFind::<u32>::new(graph.vertex_count());
    for u in graph.vertices() {
        for &v in graph.adjacent(u).iter().step_by(graph.degree(u) / SAMPLED_EDGES + 1) {
            groups.union(u as u32, v);
        }
    }
    // A few edges each join most vertices, and only the others need all of theirs.
    let hub = (0..graph.vertex_count() as u32).max_by_key(|&v| graph.degree(v as usize)).unwrap_or(0);
    for u in 0..graph.vertex_count() as u32 {
        if groups.find_mut(u) != groups.find_mut(hub) {
            for &v in graph.adjacent(u as usize) {
                groups.union(u, v);
            }
        }
    }
    match graph.vertices().find(|&vertex| groups.find_mut(vertex as u32) != groups.find_mut(0)) {
        Some(apart) => Err(Infeasibility::Disconnected { pair: (0, apart) }),
        None => Ok(()),
    }
}

/// For a connected structure on a connected graph, where every vertex cut holds `cut_demand`
/// members of every set.
pub(super) fn check_and_fix_cuts(formulation: &mut Formulation) -> Result<(), Infeasibility> {
    let graph = &formulation.graph;
    let allowed = formulation.allowed();
    let needed = formulation.cut_demand();
    let sought = if needed > 2 && flow_work(graph, needed) > MAX_FLOW_WORK { 2 } else { needed };
    if (sought > 1 || !formulation.forbidden.is_empty())
        && let Some(small) = cut_smaller_than(graph, &allowed, sought, &mut |_| true)
    {
        let mut cut = formulation.forbidden.clone();
        cut.extend(small);
        return Err(Infeasibility::SmallCut {
            cut: minimal_cut(graph, &cut).unwrap_or(cut).to_vec(),
            needed,
        });
    }
    if needed == 1 {
        formulation.required.union_with(&cut_vertices(graph, &allowed, &mut |_| true));
    }
    Ok(())
}
