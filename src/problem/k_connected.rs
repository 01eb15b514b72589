use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::{Formulation, Structure};
use crate::graph::connectivity::cut_smaller_than;
use crate::graph::{GoOn, Graph, VertexSet};

/// A fault-tolerant backbone: the set has more than `k` vertices, stays connected when any `k - 1`
/// of them fail, and gives every other vertex `d` neighbours (Definition 9). With
/// [clients](crate::Instance::clients), only those need the `d`, and the [links](crate::Instance::links) join the set.
///
/// ```
/// use domination::{Solver, problem::KConnected};
/// use petgraph::graph::UnGraph;
///
/// let cycle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);
/// let outcome = Solver::new().solve(&cycle, &KConnected::new(2, 2)?)?;
/// assert_eq!(outcome.value(), Some(5.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KConnected {
    k: usize,
    d: usize,
}

impl KConnected {
    /// The `k`-connected `d`-dominating problem; `d` may be below, at or above `k`.
    ///
    /// # Errors
    /// `k = 0` or `d = 0`.
    pub fn new(k: usize, d: usize) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)?, d: Error::positive("d", d)? })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, 1, go_on, self.d)?;
        definitions::has_at_least(set, self.k.saturating_add(1))?;
        let (inside, members) = graph.links().induced(set);
        let cut = cut_smaller_than(&inside, &VertexSet::full(members.len()), self.k, go_on);
        cut.map_or(Ok(()), |cut| {
            definitions::stays_connected(graph.links(), set, cut.into_iter().map(|v| members[v]).collect())
        })
    }
}

impl DominationProblem for KConnected {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, self.d, 0)?;
        formulation.declare(Structure::KConnected { k: self.k })?;
        Ok(formulation)
    }

    checks_by_test!();

    takes_servers!();
}
