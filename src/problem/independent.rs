use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::{Formulation, Structure};
use crate::graph::{GoOn, Graph, VertexSet};

/// The set dominates and has no edge inside.
///
/// ```
/// use domination::{Solver, problem::Independent};
/// use petgraph::graph::UnGraph;
///
/// let cycle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);
/// let outcome = Solver::new().solve(&cycle, &Independent::new())?;
/// assert_eq!(outcome.value(), Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Independent {
    distance: usize,
}

impl Independent {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self { distance: 1 }
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, self.distance, go_on, 1)?;
        for u in set.iter() {
            if let Some(v) = graph.neighbors(u).find(|&v| set.contains(v)) {
                return Err(Violation::Adjacent { pair: (u, v) });
            }
        }
        Ok(())
    }
}

impl Default for Independent {
    fn default() -> Self {
        Self::new()
    }
}

impl DominationProblem for Independent {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, 1, 0)?;
        formulation.set_distance(self.distance)?;
        formulation.declare(Structure::Independent)?;
        Ok(formulation)
    }

    checks_by_test!();
    takes_servers!();
}

at_a_distance!(Independent);
