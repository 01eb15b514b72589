use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::Formulation;
use crate::graph::{GoOn, Graph, VertexSet};

/// Every vertex, chosen or not, has `k` neighbours in the set (Definitions 3 and 4).
///
/// ```
/// use domination::{Solver, problem::Total};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let outcome = Solver::new().solve(&path, &Total::new(1)?)?;
/// assert_eq!(outcome.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Total {
    k: usize,
    distance: usize,
}

impl Total {
    /// The problem that asks for `k` chosen neighbours; 1 gives ordinary total domination.
    ///
    /// # Errors
    /// `k = 0`.
    pub fn new(k: usize) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)?, distance: 1 })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates(graph, set, self.distance, go_on, |_| self.k)
    }
}

impl DominationProblem for Total {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, self.k, self.k)?;
        formulation.set_distance(self.distance)?;
        Ok(formulation)
    }

    checks_by_test!();
    takes_servers!();
}

at_a_distance!(Total);
