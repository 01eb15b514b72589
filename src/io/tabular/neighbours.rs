//! A graph given as the neighbours of each vertex, in any syntax.

use super::edge_list;
use crate::graph::VertexSet;
use crate::io::edges::{Edges, Way};
use crate::io::error::Result;
use crate::io::roster::Roster;
use crate::io::{Network, Reader};

pub(in crate::io) struct Neighbours<'a> {
    pub(super) roster: Roster,
    pub(super) edges: Edges<'a>,
    /// The vertices that have a list of their own.
    heads: VertexSet,
    pub(super) lists: usize,
    current: u32,
}

impl<'a> Neighbours<'a> {
    pub(in crate::io) fn new(options: &'a Reader) -> Self {
        let mut edges = Edges::new(options);
        edges.is_mirrored = true;
        Self { roster: Roster::default(), edges, heads: VertexSet::default(), lists: 0, current: 0 }
    }

    /// Begins the list of `head`, and returns whether it is that vertex's first.
    pub(in crate::io) fn begin(&mut self, line: usize, head: &str) -> bool {
        self.current = self.roster.place(line, head);
        self.lists += 1;
        self.heads.insert(self.current as usize)
    }

    pub(in crate::io) fn add(&mut self, line: usize, neighbour: &str) {
        let other = self.roster.place(line, neighbour);
        self.edges.add(self.current, other, Way::Unstated);
    }

    pub(in crate::io) fn add_weighted(
        &mut self,
        line: usize,
        neighbour: &str,
        weight: Option<&str>,
    ) -> Result<()> {
        let other = self.roster.place(line, neighbour);
        self.edges.add_weighted(line, [self.current, other], Way::Unstated, weight)
    }

    /// Adds a neighbour with attributes such as `{'weight': 2}`.
    pub(in crate::io) fn add_with_map(&mut self, line: usize, neighbour: &str, map: &str) -> Result<()> {
        let other = self.roster.place(line, neighbour);
        edge_list::add_with_map(&mut self.edges, line, [self.current, other], map)
    }

    pub(super) fn has_list(&self, label: &str) -> bool {
        self.roster.find(label).is_some_and(|place| self.heads.contains(place))
    }

    /// The number of vertices that are listed only as neighbours.
    pub(super) fn strangers(&self) -> usize {
        self.roster.len() - self.heads.len()
    }

    /// Whether some vertex with a list is also in another's.
    pub(in crate::io) fn is_linked(&self) -> bool {
        self.edges.pairs().iter().any(|&[u, v]| u != v && self.heads.contains(v as usize))
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.edges.is_symmetric()
    }

    pub(in crate::io) fn into_network(self) -> Result<Network> {
        self.roster.into_network(self.edges)
    }
}
