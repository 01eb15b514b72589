use std::sync::Arc;

use super::{Budget, Cover};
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

/// What a separator is asked to cut off.
#[derive(Clone, Copy)]
pub(crate) enum Candidate<'a> {
    Set(&'a VertexSet),
    Point(&'a [f64]),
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
        if formulation.link_structure != Structure::Free {
            rows.push(Row::at_least(0..count, formulation.link_structure.least_size()));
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

    /// The violated rows that the separator with this `index` has against `candidate`, with room for
    /// `extra` more than the usual round. Every engine calls separators through this, so that their work is counted.
    pub(crate) fn separate(
        &self,
        index: usize,
        candidate: Candidate<'_>,
        extra: usize,
        budget: &mut Budget<'_>,
    ) -> Vec<Row> {
        let (separator, limits) = (&self.separators[index], budget.limits());
        let stop = || limits.is_reached();
        let mut cuts = Cuts::until(&stop).with_room_for(extra);
        match candidate {
            Candidate::Set(set) => separator.enforce(&self.graph, set, &mut cuts),
            Candidate::Point(point) => {
                separator.strengthen(&self.graph, &point[..self.member_count], &mut cuts)
            }
        }
        budget.spend(cuts.work(&self.graph));
        let mut rows = cuts.into_rows();
        rows.retain(|row| {
            row.terms().all(|(variable, _)| variable < self.member_count)
                && match candidate {
                    Candidate::Set(set) => !row.holds_for(set),
                    Candidate::Point(point) => row.violation(point) > 0.0,
                }
        });
        rows
    }

    /// The rows that all the separators hold against `set`.
    pub(crate) fn enforce(&self, set: &VertexSet, budget: &mut Budget<'_>) -> Vec<Row> {
        (0..self.separators.len())
            .flat_map(|index| self.separate(index, Candidate::Set(set), 0, budget))
            .collect()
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
