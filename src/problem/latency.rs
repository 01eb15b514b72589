use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::{Formulation, Structure};
use crate::graph::robustness::weak_pair;
use crate::graph::{GoOn, Graph, VertexSet};

/// A backbone that relays between any two vertices of the graph in at most `s` hops, even after any
/// `r - 1` or fewer members leave it (Validi and Buchanan, 2020). A [`Club`](super::Club) bounds the hops
/// between members only.
///
/// The check takes up to one search from each vertex for each choice of failures, and usually far fewer.
///
/// ```
/// use domination::{Solver, problem::Latency};
/// use petgraph::graph::UnGraph;
///
/// let cycle = UnGraph::<(), ()>::from_edges((0..6).map(|v| (v, (v + 1) % 6)));
/// assert_eq!(Solver::new().solve(&cycle, &Latency::new(5, 1)?)?.value(), Some(4.0));
/// assert_eq!(Solver::new().solve(&cycle, &Latency::new(3, 1)?)?.value(), Some(6.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Latency {
    s: usize,
    r: usize,
}

impl Latency {
    /// The problem with at most `s` hops and robustness `r`, which is 1 if no member may fail.
    ///
    /// # Errors
    /// `s = 0` or `r = 0`.
    pub fn new(s: usize, r: usize) -> Result<Self, Error> {
        Ok(Self { s: Error::positive("s", s)?, r: Error::positive("r", r)? })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::has_at_least(set, self.r)?;
        match weak_pair(graph, set, self.s, self.r - 1, go_on) {
            Some((pair, failed)) => Err(Violation::Unjoined { pair, limit: self.s, failed }),
            None => Ok(()),
        }
    }
}

impl DominationProblem for Latency {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::new(graph);
        formulation.declare(Structure::Latency { s: self.s, r: self.r })?;
        Ok(formulation)
    }

    checks_by_test!();
}
