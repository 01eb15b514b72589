use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::{Formulation, Structure};
use crate::graph::robustness::fragile_pair;
use crate::graph::{GoOn, Graph, VertexSet};

/// A low-latency backbone: the set dominates and induces a subgraph of diameter at most `s`
/// (Definition 7).
///
/// ```
/// use domination::{Solver, problem::Club};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let outcome = Solver::new().solve(&path, &Club::new(2)?)?;
/// assert_eq!(outcome.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Club {
    s: usize,
}

impl Club {
    /// The problem with greatest diameter `s`.
    ///
    /// # Errors
    /// `s = 0`.
    pub fn new(s: usize) -> Result<Self, Error> {
        Ok(Self { s: Error::positive("s", s)? })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        RobustClub { s: self.s, r: 1 }.test(graph, set, go_on)
    }
}

impl DominationProblem for Club {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        RobustClub { s: self.s, r: 1 }.formulate(graph)
    }

    checks_by_test!();
}

/// The set dominates and its members are all adjacent: a [`Club`] with `s = 1`.
///
/// ```
/// use domination::{Solver, problem::Clique};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let outcome = Solver::new().solve(&path, &Clique::new())?;
/// assert_eq!(outcome.value(), Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clique;

impl Clique {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        Club { s: 1 }.test(graph, set, go_on)
    }
}

impl Default for Clique {
    fn default() -> Self {
        Self::new()
    }
}

impl DominationProblem for Clique {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        Club { s: 1 }.formulate(graph)
    }

    checks_by_test!();
}

/// The set stays a dominating `s`-club after any `r - 1` or fewer members leave it.
///
/// The check takes up to O(s^(r-1)) searches per pair of members.
///
/// ```
/// use domination::{Solver, problem::RobustClub};
/// use petgraph::graph::UnGraph;
///
/// let cycle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]);
/// let outcome = Solver::new().solve(&cycle, &RobustClub::new(2, 2)?)?;
/// assert_eq!(outcome.value(), Some(4.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RobustClub {
    s: usize,
    r: usize,
}

impl RobustClub {
    /// The problem with greatest diameter `s` and robustness `r`.
    ///
    /// # Errors
    /// `s = 0` or `r = 0`.
    pub fn new(s: usize, r: usize) -> Result<Self, Error> {
        Ok(Self { s: Error::positive("s", s)?, r: Error::positive("r", r)? })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, 1, go_on, self.r)?;
        definitions::has_at_least(set, self.r)?;
        definitions::stays_connected(graph, set, Vec::new())?;
        match fragile_pair(graph, set, self.s, self.r - 1, go_on) {
            Some((pair, failed)) => Err(Violation::TooFarApart { pair, limit: self.s, failed }),
            None => Ok(()),
        }
    }
}

impl DominationProblem for RobustClub {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, self.r, 0)?;
        formulation.declare(Structure::Club { s: self.s, r: self.r })?;
        Ok(formulation)
    }

    checks_by_test!();
}
