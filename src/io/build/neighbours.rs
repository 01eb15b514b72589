//! A graph given as the neighbours of each vertex, in any syntax.

use super::edges::Edges;
use super::label_index::LabelIndex;
use crate::graph::VertexSet;
use crate::io::Reader;
use crate::io::diagnostic::Result;
use crate::io::network::{Labels, Network, Way};

pub(crate) struct Neighbours<'a> {
    pub(crate) index: LabelIndex,
    pub(crate) edges: Edges<'a>,
    /// The vertices that have a list of their own.
    heads: VertexSet,
    pub(crate) lists: usize,
    current: u32,
}

impl<'a> Neighbours<'a> {
    pub(crate) fn new(options: &'a Reader) -> Self {
        let mut edges = Edges::new(options);
        (edges.is_mirrored, edges.is_two_mode) = (true, options.has_sides());
        Self { index: LabelIndex::default(), edges, heads: VertexSet::default(), lists: 0, current: 0 }
    }

    /// Begins the list of `head`, and returns whether it is that vertex's first.
    pub(crate) fn begin(&mut self, line: usize, head: &str) -> bool {
        self.current = self.index.place(line, head);
        self.lists += 1;
        self.heads.insert(self.current as usize)
    }

    pub(crate) fn add(&mut self, line: usize, neighbour: &str) {
        let other = self.index.place(line, neighbour);
        self.edges.add(self.current, other, Way::Unstated);
    }

    pub(crate) fn add_weighted(&mut self, line: usize, neighbour: &str, weight: Option<&str>) -> Result<()> {
        let other = self.index.place(line, neighbour);
        self.edges.add_weighted(line, [self.current, other], Way::Unstated, weight)
    }

    /// Adds a neighbour with attributes such as `{'weight': 2}`.
    pub(crate) fn add_with_map(&mut self, line: usize, neighbour: &str, map: &str) -> Result<()> {
        let other = self.index.place(line, neighbour);
        self.edges.add_with_map(line, [self.current, other], map)
    }

    pub(crate) fn has_list(&self, label: &str) -> bool {
        self.index.find(label).is_some_and(|place| self.heads.contains(place))
    }

    /// The number of vertices that are listed only as neighbours.
    pub(crate) fn strangers(&self) -> usize {
        self.index.len() - self.heads.len()
    }

    /// Whether some vertex with a list is also in another's.
    pub(crate) fn is_linked(&self) -> bool {
        self.edges.pairs().iter().any(|&[u, v]| u != v && self.heads.contains(v as usize))
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.edges.is_symmetric()
    }

    /// With sides, each list is a site with its clients, or else a set to meet with its elements.
    pub(crate) fn into_network(self) -> Result<Network> {
        let options = self.edges.options;
        if !options.has_sides() {
            return self.index.into_network(self.edges);
        }
        let heads: Vec<String> =
            self.heads.iter().filter_map(|head| self.index.get(head).map(String::from)).collect();
        let mut network = self.index.into_network(self.edges)?;
        let heads: VertexSet = heads.iter().filter_map(|head| network.vertex(head)).collect();
        let members: VertexSet = network.links.iter().map(|link| link.ends[1] as usize).collect();
        let mut sides = [heads.to_vec(), members.to_vec()];
        if !options.two_mode {
            sides.reverse();
            network.links.iter_mut().for_each(|link| link.ends.reverse());
            network.is_set_system = true;
        }
        network.split(&sides)?;
        if let (Labels::Sides(_, sides), true) = (&mut network.labels, network.is_set_system)
            && let Labels::Names(names) = &sides[0]
        {
            sides[0] = Labels::numbers_or(names.clone());
        }
        Ok(network)
    }
}
