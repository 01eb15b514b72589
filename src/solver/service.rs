//! Instances in which the edges alone do not say who serves whom, and who does serve whom.

use std::fmt::Debug;
use std::hash::Hash;

use petgraph::Directed;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use super::instance::Instance;
use crate::formulation::{Formulation, Goal};
use crate::graph::Graph;
use crate::graph::traversal::Bfs;
use crate::{DominationProblem, Error};

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// Copies a directed petgraph graph, in O(n + m log Δ). An arc from `u` to `v` lets `u` serve
    /// `v`, and not the reverse. The covering problems and maximum coverage take such an instance.
    ///
    /// ```
    /// use domination::{Instance, Solver, problem::Dominating};
    /// use petgraph::graphmap::DiGraphMap;
    ///
    /// let follows = DiGraphMap::<&str, ()>::from_edges([("ann", "cy"), ("bob", "cy")]);
    /// let outcome = Solver::new().solve_instance(&Instance::directed(&follows)?, &Dominating::new())?;
    /// assert_eq!(outcome.set(), Some(&["ann", "bob"][..]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A graph past the limits of [`Graph`].
    pub fn directed<G>(graph: G) -> Result<Self, Error>
    where
        G: IntoNodeIdentifiers<NodeId = N>
            + IntoEdgeReferences
            + NodeIndexable
            + GraphProp<EdgeType = Directed>,
    {
        let (mut instance, place) = Self::copy(graph)?;
        let arcs = graph.edge_references().map(|arc| (place(arc.source()), place(arc.target())));
        instance.graph = instance.graph.with_arcs(arcs);
        Ok(instance)
    }

    /// Copies a petgraph graph, directed or not, in which a member serves every vertex within a path
    /// of total length `reach`. It takes one bounded search for shortest paths from each vertex.
    ///
    /// ```
    /// use domination::{Instance, Solver, problem::Dominating};
    /// use petgraph::graphmap::UnGraphMap;
    ///
    /// let roads = UnGraphMap::<&str, f64>::from_edges([("a", "b", 4.0), ("b", "c", 5.0), ("c", "d", 9.0)]);
    /// let instance = Instance::within_reach(&roads, 9.0, |(_, _, &km)| km)?;
    /// assert_eq!(Solver::new().solve_instance(&instance, &Dominating::new())?.set(), Some(&["c"][..]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A length or a reach that is negative or NaN, or more pairs within reach than
    /// [`Graph::MAX_POWER_EDGES`].
    pub fn within_reach<G>(
        graph: G,
        reach: f64,
        mut length: impl FnMut(G::EdgeRef) -> f64,
    ) -> Result<Self, Error>
    where
        G: IntoNodeIdentifiers<NodeId = N> + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let (mut instance, place) = Self::copy(graph)?;
        let mut arcs = Vec::new();
        for edge in graph.edge_references() {
            let (source, target, length) = (edge.source(), edge.target(), length(edge));
            if length.is_nan() || length < 0.0 {
                let value = format!("{length}, from {source:?} to {target:?},");
                return Err(Error::InvalidParameter { name: "length", value, expected: "at least 0" });
            }
            arcs.push((place(source), place(target), length));
            arcs.extend((!graph.is_directed()).then(|| (place(target), place(source), length)));
        }
        instance.graph = instance.graph.with_lengths(arcs, reach)?;
        Ok(instance)
    }

    /// Lets only `sites` be chosen, by forbidding the rest.
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn sites(mut self, sites: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        self.forbidden.union_with(&self.locate(sites)?.complement(self.ids.len()));
        Ok(self)
    }

    /// Lets only `clients` need serving, or count towards the coverage. The covering problems, maximum
    /// coverage, relay networks, and connected and k-connected sets take such an instance.
    ///
    /// ```
    /// use domination::{Instance, Solver, problem::Dominating};
    /// use petgraph::graphmap::UnGraphMap;
    ///
    /// let sight = UnGraphMap::<&str, ()>::from_edges([("roof", "ann"), ("roof", "bob"), ("mast", "bob")]);
    /// let instance = Instance::new(&sight)?.sites(["roof", "mast"])?.clients(["ann", "bob"])?;
    /// assert_eq!(Solver::new().solve_instance(&instance, &Dominating::new())?.set(), Some(&["roof"][..]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn clients(mut self, clients: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        let clients = self.locate(clients)?;
        self.graph = self.graph.with_clients(clients);
        Ok(self)
    }

    /// Each client with the members of `set` that serve it, nearest first. A member serves itself
    /// unless the problem is a total one. It takes one bounded search from each member.
    ///
    /// ```
    /// use domination::{Instance, graph::Graph, problem::Dominating};
    ///
    /// let path = Instance::from(Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?);
    /// let served = path.served_by(&Dominating::new().within(2)?, [0, 3])?;
    /// assert_eq!(served[2], (2, vec![3, 0]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A vertex that is not in the graph, or a problem in which nearby members are not what serves
    /// a vertex, such as power domination.
    pub fn served_by(
        &self,
        problem: &dyn DominationProblem,
        set: impl IntoIterator<Item = N>,
    ) -> Result<Vec<(N, Vec<N>)>, Error> {
        let formulation = self.formulate(problem)?;
        let Formulation { graph, hops, demands, total, goal, .. } = &formulation;
        let has_demands = *goal != Goal::LeastWeight || demands.iter().any(|demand| demand.outside > 0);
        if !has_demands && !formulation.is_declarative() {
            return Err(Error::Unsupported("this problem does not say which members serve a vertex".into()));
        }
        let mut servers = vec![Vec::new(); graph.vertex_count()];
        let mut by_length = graph.lengths().filter(|_| *hops == 1).map(|lengths| lengths.search());
        let mut by_hops = Bfs::new(graph.vertex_count());
        for member in self.locate(set)?.iter() {
            let is_total = total.contains(member);
            let serve = |(vertex, distance): (usize, f64)| servers[vertex].push((distance, self.ids[member]));
            if let Some(search) = &mut by_length {
                search.run(member).skip(is_total.into()).for_each(serve);
            } else {
                by_hops.run(graph.outward(), [member], *hops, |_| true);
                let reached =
                    by_hops.order().iter().map(|&v| (v as usize, by_hops.distance(v as usize).into()));
                reached.skip(is_total.into()).for_each(serve);
            }
        }
        let list = |(vertex, mut servers): (usize, Vec<(f64, N)>)| {
            servers.sort_by(|a, b| a.0.total_cmp(&b.0));
            (self.ids[vertex], servers.into_iter().map(|(_, id)| id).collect())
        };
        Ok(servers.into_iter().enumerate().filter(|&(vertex, _)| graph.is_client(vertex)).map(list).collect())
    }
}

impl Instance<usize> {
    /// A set system on the elements `0..count`, whose dominating sets are its hitting sets. The
    /// elements are the sites, and the vertex `count + i` is a client that stands for set `i`. It
    /// takes O(t log t) for t members of sets in all.
    ///
    /// ```
    /// use domination::{Instance, Solver, problem::Dominating};
    ///
    /// let system = Instance::from_sets(5, [vec![0, 1, 2], vec![2, 3], vec![3, 4]])?;
    /// assert_eq!(Solver::new().solve_instance(&system, &Dominating::new())?.value(), Some(2.0));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// An element that is not below `count`, or a size past the limits of [`Graph`].
    pub fn from_sets(
        count: usize,
        sets: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
    ) -> Result<Self, Error> {
        Error::at_most("vertices", count, Graph::MAX_VERTICES)?;
        let (mut edges, mut end) = (Vec::new(), count);
        for set in sets {
            edges.extend(set.into_iter().map(|element| (element, end)));
            end += 1;
        }
        if let Some(&(element, _)) = edges.iter().find(|&&(element, _)| element >= count) {
            return Err(Error::unknown_vertex(element));
        }
        let graph = Graph::from_edges(end, edges)?.with_clients((count..end).collect());
        let mut instance = Self::from(graph);
        instance.forbidden.extend(count..end);
        Ok(instance)
    }
}
