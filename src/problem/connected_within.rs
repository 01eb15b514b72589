use super::{DominationProblem, Violation, definitions};
use crate::formulation::{Condition, Cost, Formulation, Row};
use crate::graph::{GoOn, Graph, VertexSet};
use crate::separator::DistantCuts;
use crate::{Error, Infeasibility, heuristic, reduce};

/// The set induces a connected subgraph, and every vertex is at most `hops` away from it. With one
/// hop, this is [`Connected`](super::Connected).
///
/// ```
/// use domination::{Solver, problem::ConnectedWithin};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges((0..6).map(|v| (v, v + 1)));
/// assert_eq!(Solver::new().solve(&path, &ConnectedWithin::new(2)?)?.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConnectedWithin {
    hops: usize,
}

impl ConnectedWithin {
    /// The problem in which a member dominates up to `hops` away.
    ///
    /// # Errors
    /// `hops = 0`.
    pub fn new(hops: usize) -> Result<Self, Error> {
        Ok(Self { hops: Error::positive("distance", hops)? })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, self.hops, go_on, 1)?;
        definitions::stays_connected(graph, set, Vec::new())
    }
}

impl DominationProblem for ConnectedWithin {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        if self.hops == 1 {
            return super::Connected::new().formulate(graph);
        }
        let mut formulation = Formulation::uniform(graph, 1, 0)?;
        formulation.set_distance(self.hops)?;
        // The demands rule out the empty set on any other graph.
        formulation.rows.extend((graph.vertex_count() == 0).then(|| Row::at_least([], 1)));
        formulation.add_separator(DistantCuts { hops: self.hops });
        formulation.set_condition(*self);
        Ok(formulation)
    }

    checks_by_test!();
}

impl Condition for ConnectedWithin {
    fn holds(&self, graph: &Graph, set: &VertexSet) -> bool {
        definitions::stays_connected(graph, set, Vec::new()).is_ok()
    }

    fn repair(&self, formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
        heuristic::join_up(formulation, set, go_on);
    }

    fn presolve(&self, formulation: &mut Formulation, _: Cost, _: GoOn<'_>) -> Result<(), Infeasibility> {
        reduce::check_connected(&formulation.graph)
    }
}
