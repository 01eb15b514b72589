//! Instances from what a caller has at hand: weights on the nodes, or plain pairs of ids.

use std::fmt::Debug;
use std::hash::Hash;

use indexmap::IndexSet;
use petgraph::Undirected;
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};
use rustc_hash::FxBuildHasher;

use super::instance::Instance;
use crate::Error;
use crate::graph::{Graph, VertexSet};

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// As [`Instance::new`], where each vertex weighs what `weight` makes of the data on its node.
    ///
    /// ```
    /// use domination::{Instance, problem::Dominating};
    ///
    /// let mut graph = petgraph::graph::UnGraph::<u32, ()>::new_undirected();
    /// let [dear, cheap] = [9, 2].map(|price| graph.add_node(price));
    /// graph.add_edge(dear, cheap, ());
    /// let outcome = Instance::weighted(&graph, |&price| price)?.solve(&Dominating::new())?;
    /// assert_eq!(outcome.into_set(), Some(vec![cheap]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Instance::new`] and [`Instance::weights`].
    pub fn weighted<G, W: Into<f64>>(
        graph: G,
        mut weight: impl FnMut(&G::NodeWeight) -> W,
    ) -> Result<Self, Error>
    where
        G: IntoNodeReferences<NodeId = N>
            + IntoEdgeReferences
            + NodeIndexable
            + GraphProp<EdgeType = Undirected>,
    {
        let (instance, place) = Self::copy(graph)?;
        let mut weights = vec![1.0; instance.ids.len()];
        for node in graph.node_references() {
            if let Some(slot) = weights.get_mut(place(node.id())) {
                *slot = weight(node.weight()).into();
            }
        }
        instance.weights(weights)
    }

    /// The graph of these edges, with its vertices in the order of their first use. It takes
    /// O(m log Δ). A loop adds just its vertex.
    ///
    /// ```
    /// let instance = domination::Instance::from_edges([("ann", "bob"), ("cy", "bob")])?;
    /// assert_eq!(instance.ids(), ["ann", "bob", "cy"]);
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A graph past the limits of [`Graph`].
    pub fn from_edges(edges: impl IntoIterator<Item = (N, N)>) -> Result<Self, Error> {
        Ok(Self::number(edges)?.0)
    }

    /// The instance in which each pair says that a site can serve a client, in O(m log Δ). Only sites
    /// can be chosen, and only clients need serving. An id on both sides is one vertex, which serves
    /// itself. The covering problems and maximum coverage take such an instance.
    ///
    /// ```
    /// use domination::{Instance, problem::Dominating};
    ///
    /// let sight = Instance::serving([("roof", "ann"), ("roof", "bob"), ("mast", "bob")])?;
    /// assert_eq!(sight.solve(&Dominating::new())?.into_set(), Some(vec!["roof"]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A graph past the limits of [`Graph`].
    pub fn serving(pairs: impl IntoIterator<Item = (N, N)>) -> Result<Self, Error> {
        let (mut instance, arcs) = Self::number(pairs)?;
        let (sites, clients): (VertexSet, VertexSet) =
            (arcs.iter().map(|arc| arc.0).collect(), arcs.iter().map(|arc| arc.1).collect());
        instance.forbidden = sites.complement(instance.ids.len());
        instance.graph = instance.graph.with_arcs(arcs).with_clients(clients);
        Ok(instance)
    }

    /// The instance of `pairs`, and the same pairs as its vertices.
    fn number(pairs: impl IntoIterator<Item = (N, N)>) -> Result<(Self, Vec<(usize, usize)>), Error> {
        let mut ids = IndexSet::<N, FxBuildHasher>::default();
        let pairs: Vec<_> =
            pairs.into_iter().map(|(u, v)| (ids.insert_full(u).0, ids.insert_full(v).0)).collect();
        let graph = Graph::from_edges(ids.len(), pairs.iter().copied())?;
        Ok((Self::with_ids(ids.into_iter().collect(), graph), pairs))
    }
}
