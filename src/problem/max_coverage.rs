use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::{Formulation, Goal};
use crate::graph::{Graph, VertexSet};

/// The set has `k` vertices, and as many vertices as possible are in it or next to it (model 6.4).
///
/// This is the one maximization: the value counts the covered vertices, or adds up their
/// [values](crate::Instance::values). The bound is an upper one, and weights play no part.
///
/// ```
/// use domination::{Solver, problem::MaxCoverage};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let outcome = Solver::new().solve(&path, &MaxCoverage::new(1)?)?;
/// assert_eq!(outcome.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaxCoverage {
    k: usize,
    distance: usize,
}

impl MaxCoverage {
    /// The problem of placing exactly `k` vertices.
    ///
    /// # Errors
    /// `k = 0`.
    pub fn new(k: usize) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)?, distance: 1 })
    }
}

impl DominationProblem for MaxCoverage {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::new(graph);
        formulation.set_distance(self.distance)?;
        formulation.goal = Goal::MostCovered { size: self.k };
        Ok(formulation)
    }

    fn check(&self, _graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        definitions::has_at_least(set, self.k)?;
        match set.len() {
            found if found > self.k => Err(Violation::TooLarge { allowed: self.k, found }),
            _ => Ok(()),
        }
    }

    takes_servers!();
}

at_a_distance!(MaxCoverage);
