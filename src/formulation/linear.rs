//! The rows that stand for a formulation's demands and for independence.

use super::{Formulation, Row, Structure};
use crate::graph::Graph;

impl Formulation {
    /// The row of the demand of `vertex`, if it has one. The pairs are listed.
    pub(crate) fn demand_row(&self, vertex: usize) -> Option<Row> {
        // Any demand above the degree says the same, and small coefficients are tighter.
        let cap = |need: u32| i64::from(need).min(self.reach.degree(vertex) as i64 + 1);
        let (outside, inside) = (cap(self.demands[vertex].outside), cap(self.demands[vertex].inside));
        let terms = self.reach.neighbors(vertex).map(|u| (u, 1)).chain([(vertex, outside - inside)]);
        (outside.max(inside) > 0).then(|| Row::wide(terms, outside))
    }

    pub(crate) fn independence_rows(&self) -> Vec<Row> {
        if self.structure != Structure::Independent {
            return Vec::new();
        }
        cliques_covering_edges(&self.graph).into_iter().map(|clique| Row::at_most(clique, 1)).collect()
    }
}

/// Greedy maximal cliques that together hold every edge.
fn cliques_covering_edges(graph: &Graph) -> Vec<Vec<usize>> {
    let arc =
        |u: usize, v: usize| graph.first_arc(u) + graph.adjacent(u).partition_point(|&w| (w as usize) < v);
    let mut covered = vec![false; 2 * graph.edge_count()];
    let mut cliques = Vec::new();
    for (u, v) in graph.edges() {
        if covered[arc(u, v)] {
            continue;
        }
        let mut clique = vec![u, v];
        for w in graph.neighbors(if graph.degree(u) < graph.degree(v) { u } else { v }) {
            if clique.iter().all(|&member| graph.has_edge(member, w)) {
                clique.push(w);
            }
        }
        for &a in &clique {
            for &b in clique.iter().filter(|&&b| a < b) {
                covered[arc(a, b)] = true;
            }
        }
        cliques.push(clique);
    }
    cliques
}
