//! Vertex connectivity, cuts and distances of any undirected petgraph graph.
//!
//! A *vertex cut* is a set whose removal leaves two or more components. So a complete graph has
//! none, and the empty set is a cut of a disconnected graph. Every function fails on a graph past
//! the limits of [`Graph`], and on a vertex that is not in the graph.

use itertools::Itertools;

use super::{UndirectedGraph, all_vertices, named};
use crate::graph::connectivity::{self, cut_smaller_than, lightest_cut};
use crate::graph::flow::VertexFlow;
use crate::graph::traversal::{Bfs, components, far_pair};
use crate::graph::{Graph, VertexSet};
use crate::{Error, Instance};

/// The most vertices that [`minimal_cuts`] accepts.
pub const MAX_VERTICES_FOR_ALL_CUTS: usize = 20;
/// The most subsets that [`is_robust_cut`] tries.
pub const MAX_ROBUSTNESS_SUBSETS: usize = 1_000_000;

/// The result of [`vertex_connectivity`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Connectivity<N> {
    /// The size of a smallest cut; `n - 1` for a complete graph, and 0 for an empty one.
    pub value: usize,
    /// A smallest cut, unless the graph is complete.
    pub cut: Option<Vec<N>>,
}

/// The result of [`lightest_vertex_cut`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WeightedCut<N> {
    /// The total weight of the cut: the weighted vertex connectivity.
    pub weight: f64,
    /// The vertices of the cut.
    pub cut: Vec<N>,
}

/// The vertex connectivity κ, with a smallest cut. Takes O(κ n) maximum flows, and linear time if
/// the graph has a cut vertex or a vertex of degree 2.
///
/// ```
/// use domination::theory::structure::vertex_connectivity;
/// use petgraph::graphmap::UnGraphMap;
///
/// let bow_tie = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 3)]);
/// let connectivity = vertex_connectivity(&bow_tie)?;
/// assert_eq!((connectivity.value, connectivity.cut), (1, Some(vec![3])));
/// # Ok::<(), domination::Error>(())
/// ```
pub fn vertex_connectivity<G: UndirectedGraph>(graph: G) -> Result<Connectivity<G::NodeId>, Error> {
    let instance = Instance::new(graph)?;
    let graph = &instance.graph;
    let Some(sparsest) =
        graph.vertices().filter(|&v| !graph.is_universal(v)).min_by_key(|&v| graph.degree(v))
    else {
        return Ok(Connectivity { value: graph.vertex_count().saturating_sub(1), cut: None });
    };
    let cut = cut_smaller_than(graph, &all_vertices(graph), graph.degree(sparsest), &mut |_| true)
        .unwrap_or_else(|| graph.neighbors(sparsest).collect());
    Ok(Connectivity { value: cut.len(), cut: Some(named(&instance, cut)) })
}

/// A vertex cut of least weight, unless the graph is complete. This separates the cut rows (4.2).
/// Takes O(n²) maximum flows at worst.
///
/// ```
/// use domination::theory::structure::lightest_vertex_cut;
/// use petgraph::graphmap::UnGraphMap;
///
/// let square = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3), (3, 4), (4, 1)]);
/// let lightest = lightest_vertex_cut(&square, f64::from)?.unwrap();
/// assert_eq!((lightest.weight, lightest.cut), (4.0, vec![1, 3]));
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// A weight that is negative or not finite.
pub fn lightest_vertex_cut<G: UndirectedGraph>(
    graph: G,
    weight: impl FnMut(G::NodeId) -> f64,
) -> Result<Option<WeightedCut<G::NodeId>>, Error> {
    let instance = Instance::new(graph)?.weigh(weight)?;
    let weights = instance.weights.as_deref().unwrap_or_default();
    Ok(lightest_cut(&instance.graph, weights, f64::INFINITY, &mut |_| true).map(|cut| WeightedCut {
        weight: cut.iter().fold(0.0, |sum, &v| sum + weights[v]),
        cut: named(&instance, cut),
    }))
}

/// A smallest set of other vertices that parts `a` from `b`; none exists if they are adjacent or
/// the same. Takes one maximum flow.
///
/// ```
/// use domination::theory::structure::minimum_separator;
/// use petgraph::graphmap::UnGraphMap;
///
/// let square = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3), (3, 4), (4, 1)]);
/// assert_eq!(minimum_separator(&square, 1, 3)?, Some(vec![2, 4]));
/// assert_eq!(minimum_separator(&square, 1, 2)?, None);
/// # Ok::<(), domination::Error>(())
/// ```
pub fn minimum_separator<G: UndirectedGraph>(
    graph: G,
    a: G::NodeId,
    b: G::NodeId,
) -> Result<Option<Vec<G::NodeId>>, Error> {
    let (instance, ends) = with_set(graph, [a, b])?;
    let graph = &instance.graph;
    let Some((a, b)) = ends.iter().collect_tuple().filter(|&(a, b)| !graph.has_edge(a, b)) else {
        return Ok(None);
    };
    let capacities = vec![1.0; graph.vertex_count()];
    let is_sink = |v: usize| graph.has_edge(b, v);
    let cut =
        VertexFlow::new(graph).lightest_separator(&capacities, graph.adjacent(a), is_sink, f64::INFINITY);
    Ok(cut.map(|cut| named(&instance, cut.into_iter().sorted())))
}

/// A minimal cut inside `cut`, or `None` if that is no cut (Remark 3). A cut is minimal if it is
/// returned whole. Takes near-linear time.
///
/// ```
/// use domination::theory::structure::minimal_cut;
/// use petgraph::graphmap::UnGraphMap;
///
/// let path = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3), (3, 4)]);
/// assert_eq!(minimal_cut(&path, [1, 3])?, Some(vec![3]));
/// assert_eq!(minimal_cut(&path, [1])?, None);
/// # Ok::<(), domination::Error>(())
/// ```
pub fn minimal_cut<G: UndirectedGraph>(
    graph: G,
    cut: impl IntoIterator<Item = G::NodeId>,
) -> Result<Option<Vec<G::NodeId>>, Error> {
    let (instance, cut) = with_set(graph, cut)?;
    Ok(connectivity::minimal_cut(&instance.graph, &cut).map(|cut| named(&instance, cut.iter())))
}

/// Every minimal vertex cut, the smaller first, by the test of Lemma 2. Takes O(2ⁿ (n + m)).
///
/// ```
/// use domination::theory::structure::minimal_cuts;
/// use petgraph::graphmap::UnGraphMap;
///
/// let square = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3), (3, 4), (4, 1)]);
/// assert_eq!(minimal_cuts(&square)?, [[1, 3], [2, 4]]);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// More than [`MAX_VERTICES_FOR_ALL_CUTS`] vertices.
pub fn minimal_cuts<G: UndirectedGraph>(graph: G) -> Result<Vec<Vec<G::NodeId>>, Error> {
    let instance = Instance::new(graph)?;
    let graph = &instance.graph;
    Error::at_most("vertices to list all minimal cuts", graph.vertex_count(), MAX_VERTICES_FOR_ALL_CUTS)?;
    let is_minimal = |cut: &VertexSet| {
        let parts = components(graph, &cut.complement(graph.vertex_count()));
        parts.len() > 1 && parts.iter().all(|part| connectivity::boundary(graph, part) == *cut)
    };
    let subsets = graph.vertices().powerset().map(VertexSet::from_iter);
    Ok(subsets.filter(is_minimal).map(|cut| named(&instance, cut.iter())).collect())
}

/// Whether `cut` is a vertex cut, and stays one without any `r - 1` or fewer of its vertices
/// (Definition 11). Takes O(n + m) for each such subset.
///
/// ```
/// use domination::theory::structure::is_robust_cut;
/// use petgraph::graphmap::UnGraphMap;
///
/// let hexagon = UnGraphMap::<u8, ()>::from_edges((0..6).map(|v| (v, (v + 1) % 6)));
/// assert!(is_robust_cut(&hexagon, [0, 2, 4], 2)?);
/// assert!(!is_robust_cut(&hexagon, [0, 2], 2)?);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// `r = 0`, or more than [`MAX_ROBUSTNESS_SUBSETS`] subsets to try.
pub fn is_robust_cut<G: UndirectedGraph>(
    graph: G,
    cut: impl IntoIterator<Item = G::NodeId>,
    r: usize,
) -> Result<bool, Error> {
    let (Instance { graph, .. }, cut) = with_set(graph, cut)?;
    let members = cut.to_vec();
    let most_spared = (Error::positive("r", r)? - 1).min(members.len());
    let (mut subsets, mut of_this_size) = (1usize, 1usize);
    for size in 1..=most_spared {
        of_this_size = of_this_size.saturating_mul(members.len() + 1 - size) / size;
        subsets = subsets.saturating_add(of_this_size);
        Error::at_most("subsets of the cut to try", subsets, MAX_ROBUSTNESS_SUBSETS)?;
    }
    let rest = cut.complement(graph.vertex_count());
    Ok(members.into_iter().powerset().take(subsets).all(|spared| {
        let mut left = rest.clone();
        left.extend(spared);
        components(&graph, &left).len() > 1
    }))
}

/// The greatest distance between two vertices; `None` if the graph is disconnected or empty.
/// Takes O(n (n + m)).
///
/// ```
/// use petgraph::graphmap::UnGraphMap;
///
/// let path = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3), (3, 4)]);
/// assert_eq!(domination::theory::structure::diameter(&path)?, Some(3));
/// # Ok::<(), domination::Error>(())
/// ```
pub fn diameter<G: UndirectedGraph>(graph: G) -> Result<Option<usize>, Error> {
    Ok(diameter_of(&Instance::new(graph)?.graph))
}

/// Whether the graph without `set` is disconnected or has a diameter of `s + 3` or more, so that
/// every dominating `s`-club meets `set` (Proposition 3). Takes O(n (n + m)) at worst.
///
/// ```
/// use domination::theory::structure::is_diameter_critical;
/// use petgraph::graphmap::UnGraphMap;
///
/// let hexagon = UnGraphMap::<u8, ()>::from_edges((0..6).map(|v| (v, (v + 1) % 6)));
/// assert!(is_diameter_critical(&hexagon, [0], 1)?);
/// assert!(!is_diameter_critical(&hexagon, [0], 2)?);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// `s = 0`.
pub fn is_diameter_critical<G: UndirectedGraph>(
    graph: G,
    set: impl IntoIterator<Item = G::NodeId>,
    s: usize,
) -> Result<bool, Error> {
    let (instance, set) = with_set(graph, set)?;
    Ok(is_critical(&instance.graph, &set, Error::positive("s", s)?))
}

pub(super) fn is_critical(graph: &Graph, set: &VertexSet, s: usize) -> bool {
    let hops = s.min(graph.vertex_count()) + 2;
    far_pair(graph, &set.complement(graph.vertex_count()), hops, &mut |_| true).is_some()
}

pub(super) fn diameter_of(graph: &Graph) -> Option<usize> {
    let mut search = Bfs::new(graph.vertex_count());
    let mut longest = None;
    for source in graph.vertices() {
        let last = *search.run(graph, [source], usize::MAX, |_| true).get(graph.vertex_count() - 1)?;
        longest = longest.max(Some(search.distance(last as usize) as usize));
    }
    longest
}

fn with_set<G: UndirectedGraph>(
    graph: G,
    set: impl IntoIterator<Item = G::NodeId>,
) -> Result<(Instance<G::NodeId>, VertexSet), Error> {
    let mut instance = Instance::new(graph)?.require(set)?;
    let set = std::mem::take(&mut instance.required);
    Ok((instance, set))
}
