use std::sync::Arc;

use petgraph::graph::UnGraph;

use super::service::Service;
use super::traversal::Bfs;
use super::{GoOn, VertexSet};
use crate::Error;

/// An immutable simple undirected graph on the vertices `0..n`. Cloning, the counts and a degree take
/// O(1), and a list takes time linear in its length.
///
/// ```
/// use domination::graph::Graph;
///
/// let path = Graph::from_edges(3, [(0, 1), (1, 2), (2, 1), (2, 2)])?;
/// assert_eq!(path.edge_count(), 2);
/// assert_eq!(path.neighbors(1).collect::<Vec<_>>(), [0, 2]);
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    starts: Arc<[u32]>,
    targets: Arc<[u32]>,
    pub(super) service: Option<Arc<Service>>,
}

impl Graph {
    /// The most vertices that a graph may have.
    pub const MAX_VERTICES: usize = 100_000_000;
    /// The most edges that a graph may have.
    pub const MAX_EDGES: usize = 500_000_000;
    /// The most edges that [`Graph::power`] builds.
    pub const MAX_POWER_EDGES: usize = 50_000_000;

    /// Builds a graph in O(n + m log Δ). Loops and repeated edges are dropped.
    ///
    /// # Errors
    /// An end that is not below `vertex_count`, or a size past the limits above.
    pub fn from_edges(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        Error::at_most("vertices", vertex_count, Self::MAX_VERTICES)?;
        let mut pairs = Vec::new();
        for (u, v) in edges {
            if u.max(v) >= vertex_count {
                return Err(Error::unknown_vertex(u.max(v)));
            }
            if u != v {
                Error::at_most("edges", pairs.len() + 1, Self::MAX_EDGES)?;
                pairs.push((u as u32, v as u32));
            }
        }
        Ok(Self::from_pairs(vertex_count, pairs))
    }

    /// As [`Graph::from_edges`], for pairs known to be in range and free of loops.
    pub(crate) fn from_pairs(vertex_count: usize, pairs: Vec<(u32, u32)>) -> Self {
        Self::from_arcs(vertex_count, pairs, |(u, v)| [(u, v), (v, u)])
    }

    /// Lists that need not be symmetric, and so are a graph only to routines that follow them forwards.
    pub(super) fn one_way(vertex_count: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let arcs = arcs.into_iter().filter(|(u, v)| u != v).map(|(u, v)| (u as u32, v as u32));
        Self::from_arcs(vertex_count, arcs.collect(), |arc| [arc])
    }

    /// The same lists the other way round.
    pub(crate) fn reversed(&self) -> Self {
        Self::one_way(
            self.vertex_count(),
            self.vertices().flat_map(|u| self.neighbors(u).map(move |v| (v, u))),
        )
    }

    pub(super) fn from_lists(starts: &[u32], targets: &[u32]) -> Self {
        Self { starts: starts.into(), targets: targets.into(), service: None }
    }

    fn from_arcs<const WAYS: usize>(
        vertex_count: usize,
        pairs: Vec<(u32, u32)>,
        arcs: impl Fn((u32, u32)) -> [(u32, u32); WAYS],
    ) -> Self {
        let mut ends = vec![0u32; vertex_count + 1];
        for &pair in &pairs {
            arcs(pair).into_iter().for_each(|(from, _)| ends[from as usize + 1] += 1);
        }
        for v in 0..vertex_count {
            ends[v + 1] += ends[v];
        }
        let mut targets = vec![0u32; WAYS * pairs.len()];
        for pair in pairs {
            for (from, to) in arcs(pair) {
                targets[ends[from as usize] as usize] = to;
                ends[from as usize] += 1;
            }
        }
        let mut starts = Vec::with_capacity(vertex_count + 1);
        let (mut begin, mut kept) = (0, 0);
        for &end in &ends[..vertex_count] {
            starts.push(kept as u32);
            targets[begin..end as usize].sort_unstable();
            let mut previous = None;
            for position in begin..end as usize {
                if previous != Some(targets[position]) {
                    previous = Some(targets[position]);
                    targets[kept] = targets[position];
                    kept += 1;
                }
            }
            begin = end as usize;
        }
        starts.push(kept as u32);
        Self::from_lists(&starts, &targets[..kept])
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.targets.len() / 2
    }

    /// The vertices `0..n`.
    pub fn vertices(&self) -> std::ops::Range<usize> {
        0..self.vertex_count()
    }

    /// Every edge once, as `(u, v)` with `u < v`.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.vertices().flat_map(move |u| self.neighbors(u).filter(move |&v| u < v).map(move |v| (u, v)))
    }

    /// The neighbours of `vertex` in rising order; none for a vertex that is not in the graph.
    #[inline]
    pub fn neighbors(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.adjacent(vertex).iter().map(|&v| v as usize)
    }

    /// The number of neighbours of `vertex`.
    #[inline]
    pub fn degree(&self, vertex: usize) -> usize {
        self.adjacent(vertex).len()
    }

    /// Whether `u` and `v` are adjacent, in O(log Δ).
    pub fn has_edge(&self, u: usize, v: usize) -> bool {
        u32::try_from(v).is_ok_and(|v| self.adjacent(u).binary_search(&v).is_ok())
    }

    /// The graph that joins vertices at most `hops` apart, by one bounded search per vertex.
    ///
    /// # Errors
    /// `hops = 0`, or a result of more than [`Graph::MAX_POWER_EDGES`] edges.
    pub fn power(&self, hops: usize) -> Result<Self, Error> {
        let power =
            self.power_within(Error::positive("distance", hops)?, Self::MAX_POWER_EDGES, &mut |_| true)?;
        Ok(power.unwrap_or_else(|| self.clone()))
    }

    /// As [`Graph::power`], with at most `most_edges`. `None` if it is stopped.
    pub(crate) fn power_within(
        &self,
        hops: usize,
        most_edges: usize,
        go_on: GoOn<'_>,
    ) -> Result<Option<Self>, Error> {
        if hops == 1 {
            return Ok(Some(self.clone()));
        }
        let mut search = Bfs::new(self.vertex_count());
        // Counting first refuses an oversized power before any of it is allocated.
        let mut arcs = 0;
        for v in self.vertices() {
            arcs += search.run(self, [v], hops, |_| true).len() - 1;
            Error::at_most("pairs of vertices within the distance", arcs / 2, most_edges)?;
            if !go_on(search.work(self, hops)) {
                return Ok(None);
            }
        }
        let (mut starts, mut targets) = (vec![0], Vec::with_capacity(arcs));
        for v in self.vertices() {
            let begin = targets.len();
            targets.extend_from_slice(&search.run(self, [v], hops, |_| true)[1..]);
            targets[begin..].sort_unstable();
            starts.push(targets.len() as u32);
            if !go_on(2 * search.work(self, hops)) {
                return Ok(None);
            }
        }
        Ok(Some(Self::from_lists(&starts, &targets)))
    }

    /// The subgraph induced by `set`, and the vertex of this graph behind each of its vertices.
    /// Takes O(n + m).
    pub fn induced(&self, set: &VertexSet) -> (Self, Vec<usize>) {
        let members: Vec<usize> = set.iter().take_while(|&v| v < self.vertex_count()).collect();
        let mut place = vec![0u32; self.vertex_count()];
        for (index, &v) in members.iter().enumerate() {
            place[v] = index as u32;
        }
        let (mut starts, mut targets) = (vec![0], Vec::new());
        for &v in &members {
            targets.extend(self.neighbors(v).filter(|&u| set.contains(u)).map(|u| place[u]));
            starts.push(targets.len() as u32);
        }
        (Self::from_lists(&starts, &targets), members)
    }

    /// The same graph as a petgraph graph, in which vertex `v` has node index `v`. Takes O(n + m).
    pub fn to_petgraph(&self) -> UnGraph<(), ()> {
        let mut graph = UnGraph::with_capacity(self.vertex_count(), self.edge_count());
        for _ in self.vertices() {
            graph.add_node(());
        }
        graph.extend_with_edges(self.edges().map(|(u, v)| (u as u32, v as u32)));
        graph
    }

    /// The sorted neighbours as a slice, for inner loops.
    #[inline]
    pub(crate) fn adjacent(&self, vertex: usize) -> &[u32] {
        if vertex >= self.vertex_count() {
            return &[];
        }
        &self.targets[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    /// Where the arcs of `vertex` start in a table with one entry per arc.
    #[inline]
    pub(crate) fn first_arc(&self, vertex: usize) -> usize {
        self.starts[vertex] as usize
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.targets)
    }

    /// Whether `vertex` is adjacent to all others.
    pub(crate) fn is_universal(&self, vertex: usize) -> bool {
        self.degree(vertex) + 1 == self.vertex_count()
    }

    /// How many neighbours of `vertex` are in `set`.
    pub(crate) fn neighbors_in(&self, vertex: usize, set: &VertexSet) -> usize {
        self.neighbors(vertex).filter(|&u| set.contains(u)).count()
    }
}
