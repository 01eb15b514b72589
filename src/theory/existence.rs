//! Whether a feasible set exists, in polynomial time and with a witness.

use std::fmt::Debug;
use std::hash::Hash;

use super::{UndirectedGraph, all_vertices, disconnection, named};
use crate::formulation::{Goal, Structure};
use crate::graph::traversal::{Bfs, far_pair};
use crate::graph::{Graph, VertexSet};
use crate::{DominationProblem, Error, Infeasibility, Instance, Violation};

/// The result of [`decide`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Existence<N> {
    /// This set, of all the vertices that may be chosen, is feasible.
    Feasible(Vec<N>),
    /// That set fails in this way, and so no set is feasible.
    Infeasible(Violation<N>),
}

/// Decides a problem whose feasible sets stay feasible as they grow, by one check of the largest
/// set. That covers `k`-connected `d`-domination with `d ≥ k` (Theorem 8), the selective variants,
/// and plain, `k`-, total, generalized and connected domination.
///
/// ```
/// use domination::theory::existence::{Existence, decide};
/// use domination::{Instance, problem::KConnected};
/// use petgraph::graph::UnGraph;
///
/// let square = Instance::new(&UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]))?;
/// assert!(matches!(decide(&square, &KConnected::new(2, 2)?)?, Existence::Feasible(_)));
/// assert!(matches!(decide(&square, &KConnected::new(3, 3)?)?, Existence::Infeasible(_)));
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// Parameters that do not fit the graph, or a problem of another kind.
pub fn decide<N>(instance: &Instance<N>, problem: &dyn DominationProblem) -> Result<Existence<N>, Error>
where
    N: Copy + Eq + Hash + Debug,
{
    let formulation = instance.formulate(problem)?;
    let survives_growth = formulation.is_declarative()
        && formulation.goal == Goal::LeastWeight
        && matches!(
            formulation.structure,
            Structure::Free | Structure::Connected | Structure::KConnected { .. }
        )
        && formulation.demands.iter().all(|demand| demand.inside <= demand.outside);
    if !survives_growth {
        return Err(Error::Unsupported(
            "existence is decided only where a feasible set stays feasible as it grows; solve the problem instead"
                .into(),
        ));
    }
    let largest = formulation.allowed();
    Ok(match instance.violation(problem, &largest) {
        Some(violation) => Existence::Infeasible(violation),
        None => Existence::Feasible(named(instance, largest.iter())),
    })
}

/// The result of [`club_or_obstruction`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClubWitness<N> {
    /// A dominating `s`-club, which need not be a smallest one.
    Club(Vec<N>),
    /// An induced path of `s + 4` vertices, in order. A dominating `s`-club may still exist.
    InducedPath(Vec<N>),
    /// An induced cycle of `s + 4` vertices, in order. A dominating `s`-club may still exist.
    InducedCycle(Vec<N>),
    /// The graph is empty or disconnected.
    Infeasible(Infeasibility<N>),
}

/// Builds a dominating `s`-club, or finds the induced path or cycle of `s + 4` vertices that stops
/// the construction (Theorems 2 and 3). Takes O(n² m) at worst.
///
/// ```
/// use domination::theory::existence::{ClubWitness, club_or_obstruction};
/// use petgraph::graphmap::UnGraphMap;
///
/// let hexagon = UnGraphMap::<u8, ()>::from_edges((0..6).map(|v| (v, (v + 1) % 6)));
/// assert!(matches!(club_or_obstruction(&hexagon, 2)?, ClubWitness::InducedCycle(_)));
/// assert!(matches!(club_or_obstruction(&hexagon, 3)?, ClubWitness::Club(_)));
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// `s = 0`.
pub fn club_or_obstruction<G: UndirectedGraph>(graph: G, s: usize) -> Result<ClubWitness<G::NodeId>, Error> {
    Error::positive("s", s)?;
    let instance = Instance::new(graph)?;
    if let Some(reason) = disconnection(&instance) {
        return Ok(ClubWitness::Infeasible(reason));
    }
    Ok(match grow_club(&instance.graph, s) {
        Ok(club) => ClubWitness::Club(named(&instance, club.iter())),
        Err(walk) if instance.graph.has_edge(walk[0], walk[s + 3]) => {
            ClubWitness::InducedCycle(named(&instance, walk))
        }
        Err(walk) => ClubWitness::InducedPath(named(&instance, walk)),
    })
}

/// Two vertices more than `s + 2` hops apart, which prove that no dominating `s`-club exists
/// (Theorem 4). Takes O(n (n + m)) at worst.
///
/// ```
/// use domination::theory::existence::too_far_for_a_club;
/// use petgraph::graphmap::UnGraphMap;
///
/// let path = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3), (3, 4), (4, 5)]);
/// assert_eq!(too_far_for_a_club(&path, 1)?, Some((1, 5)));
/// assert_eq!(too_far_for_a_club(&path, 2)?, None);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// `s = 0`.
#[expect(clippy::type_complexity, reason = "a pair of ids needs no name")]
pub fn too_far_for_a_club<G: UndirectedGraph>(
    graph: G,
    s: usize,
) -> Result<Option<(G::NodeId, G::NodeId)>, Error> {
    let Instance { graph, ids, .. } = Instance::new(graph)?;
    let hops = Error::positive("s", s)?.min(ids.len()) + 2;
    Ok(far_pair(&graph, &all_vertices(&graph), hops, &mut |_| true).map(|(a, b)| (ids[a], ids[b])))
}

/// Dominates one more vertex at a time: a neighbour of it joins the club, and the members that are
/// then `s + 1` hops from that neighbour leave. The error is an induced path or cycle.
fn grow_club(graph: &Graph, s: usize) -> Result<VertexSet, Vec<usize>> {
    let mut search = Bfs::new(graph.vertex_count());
    let order = search.run(graph, [0], usize::MAX, |_| true).to_vec();
    let mut club = VertexSet::from_iter([0]);
    for joining in order.into_iter().map(|v| v as usize) {
        // Earlier rounds have dominated `joining`, and this one dominates all its neighbours.
        let is_undominated = |&v: &usize| !club.contains(v) && graph.neighbors_in(v, &club) == 0;
        let Some(target) = graph.neighbors(joining).find(is_undominated) else { continue };
        search.run(graph, [joining], usize::MAX, |v| club.contains(v));
        let leaving: Vec<usize> = club.iter().filter(|&v| search.distance(v) as usize > s).collect();
        if let Some(path) = obstruction(graph, &search, &leaving) {
            return Err([vec![target], path].concat());
        }
        club.difference_with(&leaving.into_iter().collect());
        club.insert(joining);
    }
    Ok(club)
}

/// An induced path from the source of `search` to a vertex of `leaving` and one step further.
/// Without one, the way to each such vertex dominates its neighbours and replaces it in paths.
fn obstruction(graph: &Graph, search: &Bfs, leaving: &[usize]) -> Option<Vec<usize>> {
    let nearer = |v: usize| graph.neighbors(v).filter(move |&u| search.distance(u) < search.distance(v));
    let mut steps: Vec<(usize, usize)> =
        leaving.iter().flat_map(|&far| nearer(far).map(move |before| (before, far))).collect();
    steps.sort_unstable();
    steps.chunk_by(|a, b| a.0 == b.0).find_map(|steps| {
        let way: Vec<usize> = std::iter::successors(Some(steps[0].0), |&v| nearer(v).next()).collect();
        let beside: VertexSet = way.iter().flat_map(|&v| graph.neighbors(v)).collect();
        let beyond = |far: usize| graph.neighbors(far).find(|&v| !beside.contains(v));
        let ending = steps.iter().find_map(|&(_, far)| Some([far, beyond(far)?]))?;
        Some(way.into_iter().rev().chain(ending).collect())
    })
}
