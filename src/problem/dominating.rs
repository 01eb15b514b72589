use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::Formulation;
use crate::graph::{GoOn, Graph, VertexSet};

/// Every vertex outside the set has a neighbour in it.
///
/// ```
/// use domination::{Solver, problem::Dominating};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let outcome = Solver::new().solve(&path, &Dominating::new().within(2)?)?;
/// assert_eq!(outcome.value(), Some(1.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dominating {
    distance: usize,
}

impl Dominating {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self { distance: 1 }
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, self.distance, go_on, 1)
    }
}

impl Default for Dominating {
    fn default() -> Self {
        Self::new()
    }
}

impl DominationProblem for Dominating {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, 1, 0)?;
        formulation.set_distance(self.distance)?;
        Ok(formulation)
    }

    checks_by_test!();
    takes_servers!();
}

/// Every vertex outside the set has `k` neighbours in it. Here `k` is a count; for a distance, see
/// [`Dominating::within`].
///
/// ```
/// use domination::{Solver, problem::KDominating};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let outcome = Solver::new().solve(&path, &KDominating::new(2)?)?;
/// assert_eq!(outcome.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KDominating {
    k: usize,
    distance: usize,
}

impl KDominating {
    /// The problem that asks for `k` chosen neighbours.
    ///
    /// # Errors
    /// `k = 0`.
    pub fn new(k: usize) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)?, distance: 1 })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, self.distance, go_on, self.k)
    }
}

impl DominationProblem for KDominating {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, self.k, 0)?;
        formulation.set_distance(self.distance)?;
        Ok(formulation)
    }

    checks_by_test!();
    takes_servers!();
}

at_a_distance!(Dominating, KDominating);
