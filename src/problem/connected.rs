use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::{Formulation, Structure};
use crate::graph::{Graph, VertexSet};

/// The set dominates and induces a connected subgraph; one vertex is enough (Definition 5). With
/// [clients](crate::Instance::clients), it serves those and is connected by its [links](crate::Instance::links).
///
/// ```
/// use domination::{Solver, problem::Connected};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let outcome = Solver::new().solve(&path, &Connected::new())?;
/// assert_eq!(outcome.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Connected;

impl Connected {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self
    }
}

impl Default for Connected {
    fn default() -> Self {
        Self::new()
    }
}

impl DominationProblem for Connected {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, 1, 0)?;
        formulation.declare(Structure::Connected)?;
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, 1, &mut |_| true, 1)?;
        definitions::stays_connected(graph.links(), set, Vec::new())
    }

    takes_servers!();
}

/// The set is connected, and every vertex has `k` neighbours in it (Definition 6).
///
/// ```
/// use domination::{Solver, problem::ConnectedTotal};
/// use petgraph::graph::UnGraph;
///
/// let cycle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);
/// let outcome = Solver::new().solve(&cycle, &ConnectedTotal::new(2)?)?;
/// assert_eq!(outcome.value(), Some(5.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConnectedTotal {
    k: usize,
}

impl ConnectedTotal {
    /// The problem that asks for `k` chosen neighbours.
    ///
    /// # Errors
    /// `k = 0`.
    pub fn new(k: usize) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)? })
    }
}

impl DominationProblem for ConnectedTotal {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, self.k, self.k)?;
        formulation.declare(Structure::Connected)?;
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        definitions::dominates(graph, set, 1, &mut |_| true, |_| self.k)?;
        definitions::stays_connected(graph, set, Vec::new())
    }
}
