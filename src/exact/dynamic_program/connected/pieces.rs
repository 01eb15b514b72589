//! Splits connected domination into independent pieces at its required cut vertices.

use crate::containers::NONE;
use crate::formulation::{Cost, Formulation};
use crate::graph::low_link::LowLink;
use crate::graph::traversal::components;
use crate::graph::{Graph, VertexSet};

/// Choose a connected set of `graph` that holds every hub and meets every row.
pub(super) struct Piece {
    /// The free vertices come first. The others are hubs: components of the required vertices.
    pub(super) graph: Graph,
    /// The formulation's vertex for each free one.
    pub(super) originals: Vec<usize>,
    /// Of the free vertices.
    pub(super) costs: Vec<Cost>,
    pub(super) rows: Vec<NeedyRow>,
}

/// The free vertices that can dominate a needy one.
pub(super) struct NeedyRow {
    pub(super) members: Vec<u32>,
    /// The needy vertex, if it is free.
    pub(super) owner: Option<u32>,
}

/// The graph of the free and the needy vertices, with each hub contracted into one of its members.
pub(super) struct Skeleton<'a> {
    formulation: &'a Formulation,
    needy: VertexSet,
    graph: Graph,
    /// The vertices that `graph` uses.
    nodes: VertexSet,
    /// Each vertex's number in the piece at hand.
    local: Vec<u32>,
}

impl<'a> Skeleton<'a> {
    pub(super) fn new(formulation: &'a Formulation, needy: &VertexSet) -> Self {
        let Formulation { graph, required, forbidden, .. } = formulation;
        let count = graph.vertex_count();
        // `needy` speaks for sets of two or more, so it will not do if one vertex serves it all.
        let needed = needy.len();
        let serves_all = |v: usize| graph.neighbors_in(v, needy) + usize::from(needy.contains(v)) == needed;
        let mut needy = if graph.vertices().any(serves_all) { VertexSet::full(count) } else { needy.clone() };
        let mut nodes = formulation.allowed();
        let mut image: Vec<u32> = (0..count as u32).collect();
        for hub in components(graph, required) {
            for &member in &hub {
                image[member] = hub[0] as u32;
                nodes.remove(member);
                graph.neighbors(member).chain([member]).for_each(|v| _ = needy.remove(v));
            }
            nodes.insert(hub[0]);
        }
        nodes.union_with(&needy);
        let matters =
            |u: usize, v: usize| !forbidden.contains(u) && (!forbidden.contains(v) || needy.contains(v));
        let edges = graph.edges().filter(|&(u, v)| matters(u, v) || matters(v, u));
        let pairs = edges.map(|(u, v)| (image[u], image[v])).filter(|(u, v)| u != v).collect();
        Self { formulation, graph: Graph::from_pairs(count, pairs), needy, nodes, local: vec![NONE; count] }
    }

    /// The vertices of each piece, without its hubs. `None` if no connected set can dominate.
    pub(super) fn split(&self) -> Option<Vec<Vec<usize>>> {
        let Formulation { required, forbidden, .. } = self.formulation;
        let root = self.nodes.iter().find(|&v| !forbidden.contains(v))?;
        let mut search = LowLink::new(self.graph.vertex_count());
        search.run(root, |v| self.graph.adjacent(v), |_| true, |v| required.contains(v), |_| true);
        let free = |block: &[u32]| -> Vec<usize> {
            block.iter().map(|&v| v as usize).filter(|&v| !required.contains(v)).collect()
        };
        let (at_hubs, at_root): (Vec<_>, Vec<_>) =
            search.blocks().partition(|&(head, _)| required.contains(head));
        let mut pieces: Vec<Vec<usize>> = at_hubs.into_iter().map(|(_, block)| free(block)).collect();
        pieces.push(
            free(&[root as u32])
                .into_iter()
                .chain(at_root.into_iter().flat_map(|(_, block)| free(block)))
                .collect(),
        );
        pieces.retain(|piece| !piece.is_empty());
        self.nodes.iter().all(|v| search.has_entered(v)).then_some(pieces)
    }

    /// The piece on one of the lists of [`Skeleton::split`].
    pub(super) fn piece(&mut self, vertices: &[usize]) -> Piece {
        let Formulation { forbidden, costs, .. } = self.formulation;
        let originals: Vec<usize> = vertices.iter().copied().filter(|&v| !forbidden.contains(v)).collect();
        for (number, &vertex) in originals.iter().enumerate() {
            self.local[vertex] = number as u32;
        }
        let (mut hubs, mut pairs) = (Vec::new(), Vec::new());
        for &vertex in &originals {
            for other in self.graph.neighbors(vertex).filter(|&v| !forbidden.contains(v)) {
                if self.local[other] == NONE {
                    self.local[other] = (originals.len() + hubs.len()) as u32;
                    hubs.push(other);
                }
                if self.local[vertex] < self.local[other] {
                    pairs.push((self.local[vertex], self.local[other]));
                }
            }
        }
        let free = |v: usize| (!forbidden.contains(v)).then_some(self.local[v]);
        let rows = vertices.iter().filter(|&&v| self.needy.contains(v)).map(|&v| NeedyRow {
            members: self.graph.neighbors(v).chain([v]).filter_map(free).collect(),
            owner: free(v),
        });
        let rows = rows.collect();
        hubs.iter().for_each(|&hub| self.local[hub] = NONE);
        Piece {
            graph: Graph::from_pairs(originals.len() + hubs.len(), pairs),
            costs: originals.iter().map(|&v| costs[v]).collect(),
            originals,
            rows,
        }
    }
}

impl Piece {
    pub(super) fn free_count(&self) -> usize {
        self.originals.len()
    }

    pub(super) fn hub_count(&self) -> usize {
        self.graph.vertex_count() - self.free_count()
    }
}
