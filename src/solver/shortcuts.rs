//! One call for each of the commonest questions.

use std::fmt::Debug;
use std::hash::Hash;

use petgraph::Undirected;
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use super::{Instance, Outcome, Solver};
use crate::problem::{Connected, Dominating};
use crate::{DominationProblem, Error};

/// A smallest dominating set of an undirected petgraph graph. It runs until it has a proof, which
/// may take exponential time; a [`Solver`] takes limits.
///
/// ```
/// let star = petgraph::graphmap::UnGraphMap::<_, ()>::from_edges([("hub", "a"), ("hub", "b")]);
/// assert_eq!(domination::dominating_set(&star)?, ["hub"]);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// Those of [`Solver::solve`], or a graph on which no engine can go on to a proof.
pub fn dominating_set<G>(graph: G) -> Result<Vec<G::NodeId>, Error>
where
    G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Undirected>,
    G::NodeId: Eq + Hash + Debug,
{
    // All the vertices together always dominate.
    Ok(proven(&Instance::new(graph)?, &Dominating::new())?.unwrap_or_default())
}

/// The size of a [smallest dominating set](dominating_set), at the same cost.
///
/// ```
/// let cycle = petgraph::graph::UnGraph::<(), ()>::from_edges((0..7).map(|v| (v, (v + 1) % 7)));
/// assert_eq!(domination::domination_number(&cycle)?, 3);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// Those of [`dominating_set`].
pub fn domination_number<G>(graph: G) -> Result<usize, Error>
where
    G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Undirected>,
    G::NodeId: Eq + Hash + Debug,
{
    Ok(dominating_set(graph)?.len())
}

/// As [`dominating_set`], for a set that is connected. It is `None` if the graph has none.
///
/// ```
/// let path = petgraph::graphmap::UnGraphMap::<_, ()>::from_edges([(1, 2), (2, 3), (3, 4)]);
/// assert_eq!(domination::connected_dominating_set(&path)?, Some(vec![2, 3]));
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// Those of [`dominating_set`].
pub fn connected_dominating_set<G>(graph: G) -> Result<Option<Vec<G::NodeId>>, Error>
where
    G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Undirected>,
    G::NodeId: Eq + Hash + Debug,
{
    proven(&Instance::new(graph)?, &Connected::new())
}

fn proven<N>(instance: &Instance<N>, problem: &dyn DominationProblem) -> Result<Option<Vec<N>>, Error>
where
    N: Copy + Eq + Hash + Debug,
{
    match instance.solve(problem)? {
        Outcome::Optimal(best) => Ok(Some(best.set)),
        Outcome::Infeasible(_) => Ok(None),
        outcome => Err(outcome.solution().and_then(|best| best.failure.clone()).unwrap_or_else(|| {
            Error::Unsupported("no proof is within reach; a `Solver` gives the best set and its gap".into())
        })),
    }
}

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// Solves `problem` as [`Solver::new`] does: on all cores and with no limit, which may take
    /// exponential time.
    ///
    /// ```
    /// use domination::{Instance, problem::Total};
    ///
    /// let outcome = Instance::from_edges([('a', 'b'), ('b', 'c'), ('c', 'd')])?.solve(&Total::new(1)?)?;
    /// assert_eq!(outcome.to_string(), "optimal, value 2: ['b', 'c']");
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::solve_instance`].
    pub fn solve(&self, problem: &dyn DominationProblem) -> Result<Outcome<N>, Error> {
        Solver::new().solve_instance(self, problem)
    }
}
