use std::sync::Arc;

use super::{Budget, Cover};
use crate::formulation::{Cost, Cuts, Formulation, Row, Separator, Structure};
use crate::graph::{Graph, VertexSet};

/// A 0-1 program with lazily separated rows: what the LP-based engines solve.
#[derive(Clone)]
pub(crate) struct Program {
    pub(crate) costs: Vec<Cost>,
    /// Variables below this are the members of the set; later ones only help to price it.
    pub(crate) member_count: usize,
    /// Variables from this on need not be whole.
    pub(crate) whole_count: usize,
    pub(crate) rows: Vec<Row>,
    pub(crate) guess: Guess,
    pub(crate) ones: VertexSet,
    pub(crate) zeros: VertexSet,
    /// What the separators look at.
    pub(crate) graph: Graph,
    pub(crate) structure: Structure,
    pub(crate) separators: Vec<Arc<dyn Separator>>,
    /// So many of the first separators see every variable, and the others only the members.
    pub(crate) inner_separators: usize,
}

/// A basis that may be near the best one of the relaxation.
#[derive(Clone, Default)]
pub(crate) struct Guess {
    /// Rows that every better set meets, over the free variables. They need not be the program's own.
    pub(crate) tight_rows: Vec<Row>,
    pub(crate) basic_columns: Vec<usize>,
}

/// What a separator is asked to cut off.
#[derive(Clone, Copy)]
pub(crate) enum Candidate<'a> {
    Set(&'a VertexSet),
    Point(&'a [f64]),
}

impl Program {
    /// The program of `formulation`, which is none for a [`Siting`](crate::siting::Siting), where `separators` enforce what its rows do not.
    pub(crate) fn of_formulation(formulation: &Formulation, separators: Vec<Arc<dyn Separator>>) -> Self {
        let graph = &formulation.graph;
        let count = graph.vertex_count();
        let costs = formulation.costs.clone();
        let mut rows = formulation.rows.clone();
        rows.extend(graph.vertices().filter_map(|v| formulation.demand_row(v)));
        rows.extend(formulation.independence_rows());
        if formulation.link_structure != Structure::Free {
            rows.push(Row::at_least(0..count, formulation.link_structure.least_size()));
        }
        let (ones, zeros) = (formulation.required.clone(), formulation.forbidden.clone());
        Self {
            whole_count: costs.len(),
            guess: Guess::default(),
            inner_separators: 0,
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
            whole_count: cover.column_count(),
            guess: Guess::default(),
            inner_separators: 0,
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
        let seen = if index < self.inner_separators { self.costs.len() } else { self.member_count };
        match candidate {
            Candidate::Set(set) => separator.enforce(&self.graph, set, &mut cuts),
            Candidate::Point(point) => separator.strengthen(&self.graph, &point[..seen], &mut cuts),
        }
        budget.spend(cuts.work(&self.graph));
        let mut rows = cuts.into_rows();
        rows.retain(|row| {
            row.terms().all(|(variable, _)| variable < seen)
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
