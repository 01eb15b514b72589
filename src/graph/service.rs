//! Who can serve whom, where the edges alone do not say it.

use std::sync::Arc;

use super::lengths::Lengths;
use super::{Graph, VertexSet};
use crate::Error;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Service {
    arcs: Option<Arcs>,
    clients: Option<VertexSet>,
    links: Option<Graph>,
    gateways: VertexSet,
}

/// A relation that need not be symmetric, as one-way lists in each direction.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Arcs {
    inward: Graph,
    outward: Graph,
    /// The links whose paths these arcs stand for, if they do.
    lengths: Option<Lengths>,
}

impl Graph {
    /// The other vertices that can serve `vertex`, in rising order. They are its neighbours, unless
    /// the instance is [directed](crate::Instance::directed) or has a
    /// [reach](crate::Instance::within_reach).
    pub fn servers(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.inward().neighbors(vertex)
    }

    /// Whether `vertex` needs serving. All do, unless the instance names its
    /// [clients](crate::Instance::clients).
    #[inline]
    pub fn is_client(&self, vertex: usize) -> bool {
        let clients = self.service.as_ref().and_then(|service| service.clients.as_ref());
        clients.map_or(vertex < self.vertex_count(), |clients| clients.contains(vertex))
    }

    /// The graph on which members are joined. It is this one, unless the instance names its
    /// [links](crate::Instance::links).
    pub fn links(&self) -> &Self {
        self.service.as_ref().and_then(|service| service.links.as_ref()).unwrap_or(self)
    }

    /// Whether `vertex` is one of the instance's [gateways](crate::Instance::gateways).
    pub fn is_gateway(&self, vertex: usize) -> bool {
        self.service.as_ref().is_some_and(|service| service.gateways.contains(vertex))
    }

    pub(crate) fn gateways(&self) -> VertexSet {
        self.service.as_ref().map(|service| service.gateways.clone()).unwrap_or_default()
    }

    /// `links` has the same vertices.
    pub(crate) fn with_links(self, links: Self) -> Self {
        self.serving(|service| service.links = Some(links))
    }

    pub(crate) fn with_gateways(self, gateways: &VertexSet) -> Self {
        self.serving(|service| service.gateways.union_with(gateways))
    }

    /// The same graph, no longer [plain](Graph::is_plain).
    pub(crate) fn with_service(self) -> Self {
        self.serving(|_| {})
    }

    /// Lets the first end of each arc serve the second, and nothing else. The ends are vertices.
    pub(crate) fn with_arcs(self, arcs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let outward = Self::one_way(self.vertex_count(), arcs);
        self.with_lists(outward, None)
    }

    /// Lets a vertex serve those that a path of `arcs` reaches within a total length of `reach`.
    pub(crate) fn with_lengths(
        self,
        arcs: impl IntoIterator<Item = (usize, usize, f64)>,
        reach: f64,
    ) -> Result<Self, Error> {
        let lengths = Lengths::new(self.vertex_count(), arcs, reach)?;
        Ok(self.with_lists(lengths.pairs()?, Some(lengths)))
    }

    pub(crate) fn with_clients(self, clients: VertexSet) -> Self {
        self.serving(|service| service.clients = Some(clients))
    }

    fn with_lists(self, outward: Self, lengths: Option<Lengths>) -> Self {
        let inward = outward.reversed();
        let inward = if inward == outward { outward.clone() } else { inward };
        self.serving(|service| service.arcs = Some(Arcs { inward, outward, lengths }))
    }

    fn serving(mut self, edit: impl FnOnce(&mut Service)) -> Self {
        edit(Arc::make_mut(self.service.get_or_insert_default()));
        self
    }

    fn arcs(&self) -> Option<&Arcs> {
        self.service.as_ref()?.arcs.as_ref()
    }

    /// Whether each vertex is a client, and is served by just its neighbours.
    pub(crate) fn is_plain(&self) -> bool {
        self.service.is_none()
    }

    /// Whether the edges say who serves whom.
    pub(crate) fn serves_along_edges(&self) -> bool {
        self.arcs().is_none()
    }

    /// For each vertex, the list of those that can serve it.
    pub(crate) fn inward(&self) -> &Self {
        self.arcs().map_or(self, |arcs| &arcs.inward)
    }

    /// For each vertex, the list of those that it can serve.
    pub(crate) fn outward(&self) -> &Self {
        self.arcs().map_or(self, |arcs| &arcs.outward)
    }

    pub(crate) fn lengths(&self) -> Option<&Lengths> {
        self.arcs()?.lengths.as_ref()
    }

    /// The edges or arcs that end at `vertex`, however far a member reaches.
    pub(crate) fn in_degree(&self, vertex: usize) -> usize {
        self.lengths().map_or(self.inward().degree(vertex), |lengths| lengths.in_degree(vertex))
    }
}
