use super::{DominationProblem, Violation, definitions};
use crate::formulation::{Condition, Cost, Formulation, Row};
use crate::graph::{GoOn, Graph, VertexSet};
use crate::{Error, Infeasibility, heuristic};

/// Every vertex outside the set has a neighbour in it and a neighbour outside it.
///
/// ```
/// use domination::{Solver, problem::Restrained};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// assert_eq!(Solver::new().solve(&graph, &Restrained::new())?.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Restrained;

impl Restrained {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self
    }
}

impl DominationProblem for Restrained {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, 1, 0)?;
        formulation.rows.extend(graph.vertices().map(|vertex| not_enclosed(graph, vertex)));
        formulation.set_condition(*self);
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, 1, &mut |_| true, 1)?;
        enclosed(graph, set).next().map_or(Ok(()), |vertex| Err(Violation::Enclosed { vertex }))
    }
}

impl Condition for Restrained {
    fn holds(&self, graph: &Graph, set: &VertexSet) -> bool {
        enclosed(graph, set).next().is_none()
    }

    fn repair(&self, formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
        let graph = &formulation.graph;
        set.union_with(&enclosed(graph, set).collect());
        grow_outside(formulation, set, go_on);
    }

    fn presolve(&self, formulation: &mut Formulation, _: Cost, _: GoOn<'_>) -> Result<(), Infeasibility> {
        let leaves = require_leaves(formulation, |_| true);
        leaves.map_or(Ok(()), |vertex| Err(Infeasibility::Unservable { vertex }))
    }
}

/// The vertices outside `set` whose neighbours are all in it.
fn enclosed<'a>(graph: &'a Graph, set: &'a VertexSet) -> impl Iterator<Item = usize> + 'a {
    graph.vertices().filter(|&v| !set.contains(v) && graph.neighbors(v).all(|u| set.contains(u)))
}

/// `vertex` is chosen, or one of its neighbours is not.
pub(super) fn not_enclosed(graph: &Graph, vertex: usize) -> Row {
    Row::wide(graph.neighbors(vertex).map(|u| (u, -1)).chain([(vertex, 1)]), 1 - graph.degree(vertex) as i64)
}

/// Requires the vertices that need a neighbour outside and cannot have one beside a neighbour
/// inside. Returns such a vertex that is forbidden.
pub(super) fn require_leaves(
    formulation: &mut Formulation,
    needs_company: impl Fn(usize) -> bool,
) -> Option<usize> {
    let Formulation { graph, required, forbidden, .. } = formulation;
    required.extend(graph.vertices().filter(|&v| graph.degree(v) <= 1 && needs_company(v)));
    let surrounded: VertexSet = enclosed(graph, required).filter(|&v| needs_company(v)).collect();
    required.union_with(&surrounded);
    required.iter().find(|&v| forbidden.contains(v))
}

/// Drops the members that no demand needs and that have a neighbour outside, until none is left.
pub(super) fn grow_outside(formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
    let mut borders = |set: &VertexSet, v: usize| formulation.graph.neighbors(v).any(|u| !set.contains(u));
    while go_on(10 * formulation.size() as u64) && heuristic::drop_spare_where(formulation, set, &mut borders)
    {
    }
}
