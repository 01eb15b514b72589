use std::sync::Arc;

use super::{Cover, Limits};
use crate::formulation::{Cost, Cuts, Formulation, Goal, Row, Separator, Structure};
use crate::graph::{Graph, VertexSet};

/// A 0-1 program with lazily separated rows: what the LP-based engines solve.
#[derive(Clone)]
pub(crate) struct Program {
    pub(crate) costs: Vec<Cost>,
    /// Variables below this are the members of the set; later ones only help to price it.
    pub(crate) member_count: usize,
    pub(crate) rows: Vec<Row>,
    pub(crate) ones: VertexSet,
    pub(crate) zeros: VertexSet,
    /// What the separators look at.
    pub(crate) graph: Graph,
    pub(crate) structure: Structure,
    pub(crate) separators: Vec<Arc<dyn Separator>>,
}

impl Program {
    /// The program of `formulation`, where `separators` enforce what its rows do not.
    pub(crate) fn of_formulation(formulation: &Formulation, separators: Vec<Arc<dyn Separator>>) -> Self {
        let Formulation { graph, reach, .. } = formulation;
        let count = graph.vertex_count();
        let mut costs = formulation.costs.clone();
        let mut rows = formulation.rows.clone();
        for (v, demand) in formulation.demands.iter().enumerate() {
            // Any demand above the degree says the same, and small coefficients are tighter.
            let cap = |need: u32| i64::from(need).min(reach.degree(v) as i64 + 1);
            let (outside, inside) = (cap(demand.outside), cap(demand.inside));
            if outside.max(inside) > 0 {
                let terms = reach.neighbors(v).map(|u| (u, 1)).chain([(v, outside - inside)]);
                rows.push(Row::wide(terms, outside));
            }
        }
        if formulation.structure == Structure::Independent {
            rows.extend(cliques_covering_edges(graph).into_iter().map(|clique| Row::at_most(clique, 1)));
        }
        if let Goal::MostCovered { size } = formulation.goal {
            // Variable `count + v` is 1 when `v` is left uncovered.
            let worthwhile = graph.vertices().filter(|&v| formulation.costs[v] > 0);
            costs = [vec![0; count], costs].concat();
            rows.extend(worthwhile.map(|v| Row::at_least(reach.neighbors(v).chain([v, count + v]), 1)));
            rows.extend([Row::at_least(0..count, size), Row::at_most(0..count, size)]);
        }
        let (ones, zeros) = (formulation.required.clone(), formulation.forbidden.clone());
        Self {
            costs,
            member_count: count,
            rows,
            ones,
            zeros,
            graph: graph.clone(),
            structure: formulation.structure,
            separators,
        }
    }

    pub(crate) fn of_cover(cover: &Cover) -> Self {
        let row = |index: usize| {
            let terms = cover.row(index).iter().map(|entry| (entry.index as usize, entry.amount.into()));
            Row::wide(terms, cover.demands[index].into())
        };
        Self {
            costs: cover.costs.clone(),
            member_count: cover.column_count(),
            rows: (0..cover.row_count()).map(row).collect(),
            ones: VertexSet::default(),
            zeros: (0..cover.column_count()).filter(|&column| cover.column(column).is_empty()).collect(),
            graph: Graph::from_pairs(0, Vec::new()),
            structure: Structure::Free,
            separators: Vec::new(),
        }
    }

    /// The rows that the separators hold against the candidate `set`.
    pub(crate) fn enforce(&self, set: &VertexSet, limits: &Limits) -> Vec<Row> {
        let stop = || limits.is_reached();
        let mut rows = Vec::new();
        for separator in &self.separators {
            let mut cuts = Cuts::until(&stop);
            separator.enforce(&self.graph, set, &mut cuts);
            rows.extend(cuts.into_rows().into_iter().filter(|row| self.knows(row) && !row.holds_for(set)));
        }
        rows
    }

    /// Whether every variable of a separator's `row` is a vertex.
    pub(crate) fn knows(&self, row: &Row) -> bool {
        row.terms().all(|(variable, _)| variable < self.member_count)
    }

    /// The row that excludes `set` and nothing else.
    pub(crate) fn excluding(&self, set: &VertexSet) -> Row {
        let terms = (0..self.member_count).map(|v| (v, if set.contains(v) { -1 } else { 1 }));
        Row::wide(terms, 1 - set.len() as i64)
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
