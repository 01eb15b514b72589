//! The compact club model of section 3.5, its variants, and the rising series of chapter 6.

use itertools::Itertools;

use super::{DominationRows, MAX_NONZEROS, Switches, closed_rows, counting_program, options, smallest};
use crate::Error;
use crate::exact::cbc;
use crate::formulation::{Cost, Row};
use crate::graph::{Graph, VertexSet};
use crate::problem::{Club, Total};
use crate::reduce::bounds::long_distance;
use crate::search::{Budget, Incumbent};
use crate::theory::structure::{diameter_of, is_critical};

pub(super) fn check_size(graph: &Graph, s: usize) -> Result<(), Error> {
    let count = graph.vertex_count();
    let per_length = (2 * count).saturating_mul(graph.edge_count() + 2 * count);
    Error::at_most(
        "nonzeros in the compact club model",
        per_length.saturating_mul(s.min(count)),
        MAX_NONZEROS,
    )
}

pub(super) fn solve(
    graph: &Graph,
    s: usize,
    switches: Switches,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Error> {
    let paths = Paths { graph, s: s.min(graph.vertex_count()) };
    let variable_count = paths.variable_count();
    let has_universal = graph.vertices().any(|v| graph.is_universal(v));
    let (mut rows, counters) = match switches.domination {
        DominationRows::Open if !has_universal => (open_rows(graph), 0),
        DominationRows::Counted if !has_universal => {
            (counted_rows(graph, variable_count, budget)?, graph.vertex_count())
        }
        _ => (closed_rows(graph), 0),
    };
    for (i, j) in graph.vertices().tuple_combinations().take_while(|_| !budget.limits().is_reached()) {
        paths.add_rows(i, j, &mut rows);
    }
    let mut program = counting_program(graph, variable_count + counters, rows);
    for v in graph.vertices() {
        if budget.limits().is_reached() {
            return Ok(());
        }
        if switches.critical_fixing && is_critical(graph, &VertexSet::from_iter([v]), s) {
            program.ones.insert(v);
        }
        if switches.inclusion_fixing && graph.vertices().any(|other| gives_way(graph, v, other)) {
            program.zeros.insert(v);
        }
    }
    // With whole vertex values, a walk variable can be positive only if its walk exists. So CBC need
    // not branch on those, which it would do to little effect.
    cbc::solve_by(&program, &options(graph.vertex_count(), &|_, _| Vec::new()), incumbent, budget)
}

/// Raises `s` until a smallest club has at most `s + 2` vertices. A connected set of fewer is an
/// `s`-club, so each round also gives a bound.
pub(super) fn solve_rising(
    graph: &Graph,
    switches: Switches,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Error> {
    check_size(graph, long_distance(graph).saturating_sub(2).max(1))?;
    let mut s = diameter_of(graph).unwrap_or(0).saturating_sub(2).max(1);
    while !incumbent.is_settled() && !budget.limits().is_reached() {
        check_size(graph, s)?;
        let problem = Club::new(s)?;
        let round = smallest(graph, &problem);
        if let Some(best) = incumbent.best() {
            round.offer(&best);
        }
        solve(graph, s, switches, &round, budget)?;
        if let Some(club) = round.best() {
            incumbent.offer(&club);
        }
        incumbent.raise_bound(round.bound().min(s as Cost + 2));
        // A club of `u` vertices is smallest if no (u - 2)-club has fewer, so go straight there.
        s = (s + 1).max(round.best().map_or(0, |club| club.len().saturating_sub(2)));
    }
    Ok(())
}

/// Whether the open or the closed neighbourhood of `v` lies in that of `other`; of two vertices
/// with the same one, the lower gives way.
fn gives_way(graph: &Graph, v: usize, other: usize) -> bool {
    (graph.degree(v), v) < (graph.degree(other), other)
        && graph.neighbors(v).all(|u| u == other || graph.has_edge(other, u))
}

fn open_rows(graph: &Graph) -> Vec<Row> {
    graph.vertices().map(|v| Row::at_least(graph.neighbors(v), 1)).collect()
}

/// Rows (6.1)-(6.3), where the count of vertex `v` is `1 + (degree - 1) · z[first + v]`.
fn counted_rows(graph: &Graph, first: usize, budget: &mut Budget<'_>) -> Result<Vec<Row>, Error> {
    let problem = Total::new(1)?;
    let total = smallest(graph, &problem);
    let program = counting_program(graph, graph.vertex_count(), open_rows(graph));
    cbc::solve_by(&program, &options(graph.vertex_count(), &|_, _| Vec::new()), &total, budget)?;
    let range = |v: usize| graph.degree(v) as i64 - 1;
    let count_row = |v| Row::wide(graph.neighbors(v).map(|u| (u, 1)).chain([(first + v, -range(v))]), 1);
    let sum_row = Row::wide(graph.vertices().map(|v| (first + v, range(v))), total.bound() as i64 - 2);
    Ok(graph.vertices().map(count_row).chain([sum_row]).collect())
}

/// The variables that say whether a walk of 2 to `s` edges inside the set joins a pair. They
/// follow the vertices' own, and a pair has the same one in both directions.
struct Paths<'a> {
    graph: &'a Graph,
    s: usize,
}

impl Paths<'_> {
    fn variable_count(&self) -> usize {
        let count = self.graph.vertex_count();
        count + count * (count - 1) / 2 * (self.s - 1)
    }

    fn variable(&self, i: usize, j: usize, length: usize) -> usize {
        let (low, high) = (i.min(j), i.max(j));
        self.graph.vertex_count() + (high * (high - 1) / 2 + low) * (self.s - 1) + length - 2
    }

    /// Rows (3.4)-(3.8) for the pair `i < j`.
    fn add_rows(&self, i: usize, j: usize, rows: &mut Vec<Row>) {
        let graph = self.graph;
        if !graph.has_edge(i, j) {
            let walks = (2..=self.s).map(|length| (self.variable(i, j, length), 1));
            rows.push(Row::wide(walks.chain([(i, -1), (j, -1)]), -1));
        }
        for length in 2..=self.s {
            let steps = graph.neighbors(i).filter(|&p| p != j);
            let walk = self.variable(i, j, length);
            if length == 2 {
                define(walk, &[i, j], &steps.filter(|&p| graph.has_edge(p, j)).collect_vec(), rows);
            } else {
                define(walk, &[i], &steps.map(|p| self.variable(p, j, length - 1)).collect_vec(), rows);
            }
        }
    }
}

/// Makes `variable` 1 exactly when all of `all` and one of `any` are.
fn define(variable: usize, all: &[usize], any: &[usize], rows: &mut Vec<Row>) {
    rows.extend(all.iter().map(|&other| Row::wide([(other, 1), (variable, -1)], 0)));
    rows.push(Row::wide(any.iter().map(|&other| (other, 1)).chain([(variable, -1)]), 0));
    let scale = any.len().max(1) as i64;
    let terms = any.iter().map(|&other| (other, -1)).chain(all.iter().map(|&other| (other, -scale)));
    rows.push(Row::wide(terms.chain([(variable, scale)]), -scale * all.len() as i64));
}
