use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::Formulation;
use crate::graph::{GoOn, Graph, VertexSet};

/// Every vertex has `k` members among itself and its neighbours; `k = 2` is double domination.
///
/// ```
/// use domination::{Solver, problem::KTuple};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
/// assert_eq!(Solver::new().solve(&graph, &KTuple::new(2)?)?.value(), Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KTuple {
    k: usize,
    distance: usize,
}

impl KTuple {
    /// The problem that asks for `k` members in each closed neighbourhood.
    ///
    /// # Errors
    /// `k = 0`.
    pub fn new(k: usize) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)?, distance: 1 })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates(graph, set, self.distance, go_on, |v| self.k - usize::from(set.contains(v)))
    }
}

impl DominationProblem for KTuple {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, self.k, self.k - 1)?;
        formulation.set_distance(self.distance)?;
        Ok(formulation)
    }

    checks_by_test!();
    takes_servers!();
}

at_a_distance!(KTuple);
