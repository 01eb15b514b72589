//! Two-mode networks: sites, which are the first vertices, and then clients.

use super::edges::{Edges, graph_of};
use crate::graph::VertexSet;
use crate::io::Reader;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, counted, listed, quote};
use crate::io::network::{Labels, Network, Way};

/// The setting that reads a file as sites and clients.
pub(crate) fn two_mode(effect: &str) -> Choice {
    Choice::new(ReadOption::TwoMode, "", effect)
}

impl Reader {
    /// Refuses to look for sites in a format that lists each edge without an order of its ends.
    pub(crate) fn refuse_two_mode(&self, format: &str) -> Result<()> {
        if self.two_mode {
            return Err(ReadError::unsupported(format!("{format} cannot tell sites from clients")));
        }
        Ok(())
    }
}

impl Edges<'_> {
    /// The network of these edges, each from a site to a client. Clients are numbered after the sites.
    pub(crate) fn into_two_mode(
        self,
        line: usize,
        [sites, clients]: [usize; 2],
        labels: [Labels; 2],
    ) -> Result<Network> {
        self.into_network(line, sites.saturating_add(clients), Labels::sides(sites, labels))
    }
}

impl Network {
    /// Makes the first ends of the links sites and the second ends clients. A vertex that is both
    /// becomes two.
    pub(crate) fn split_by_ends(&mut self) -> Result<()> {
        let [mut sites, clients]: [VertexSet; 2] =
            [0, 1].map(|end| self.links.iter().map(|link| link.ends[end] as usize).collect());
        let name = |vertex| quote(&self.label(vertex).map(|label| label.to_string()).unwrap_or_default());
        let idle: Vec<usize> = self
            .graph
            .vertices()
            .filter(|&vertex| !sites.contains(vertex) && !clients.contains(vertex))
            .collect();
        let shared = || sites.iter().filter(|&vertex| clients.contains(vertex));
        // A table may number both sides from 1, but a file that declares each node once means one node.
        let is_declared = self.links.iter().any(|link| link.way != Way::Unstated);
        let notes = [
            (!idle.is_empty()).then(|| {
                let names = listed(idle.iter().map(|&vertex| name(vertex)));
                format!("no edge shows the side of {names}, so each is read as a site")
            }),
            (is_declared && shared().next().is_some()).then(|| {
                let (count, names) = (counted(shared().count(), "node"), listed(shared().map(name)));
                format!("split {count} into a site and a client, as both a first and a second end: {names}")
            }),
        ];
        notes.into_iter().flatten().for_each(|note| _ = self.account.note(note));
        sites.extend(idle);
        self.split(&[sites.to_vec(), clients.to_vec()])
    }

    /// Makes the first `count` vertices sites, as a file declares on `line`.
    pub(crate) fn split_after(&mut self, line: usize, count: usize) -> Result<()> {
        self.links.iter_mut().for_each(|link| link.ends.sort_unstable());
        let mut ends = self.links.iter().map(|link| link.ends.map(|end| end as usize));
        if let Some([u, v]) = ends.find(|&[u, v]| u >= count || v < count) {
            let message = format!("an edge joins {} and {}, which this line puts on one side", u + 1, v + 1);
            return Err(ReadError::malformed(line, message));
        }
        self.split(&[(0..count).collect(), (count..self.graph.vertex_count()).collect()])
    }

    /// Renumbers everything, given the old vertices behind the sites and the clients in rising order.
    pub(crate) fn split(&mut self, sides: &[Vec<usize>; 2]) -> Result<()> {
        let site_count = sides[0].len();
        let mut places = vec![0; self.graph.vertex_count()];
        for (end, first) in [(0, 0), (1, site_count as u32)] {
            sides[end].iter().zip(first..).for_each(|(&vertex, place)| places[vertex] = place);
            self.links.iter_mut().for_each(|link| link.ends[end] = places[link.ends[end] as usize]);
        }
        self.graph = graph_of(site_count + sides[1].len(), &self.links)?;
        for labels in [&mut self.labels].into_iter().chain(&mut self.aliases) {
            *labels = Labels::sides(site_count, sides.each_ref().map(|side| labels.select(side)));
        }
        fn rearrange<T: Clone>(values: &mut Vec<T>, sides: &[Vec<usize>; 2]) {
            *values = sides.iter().flatten().map(|&vertex| values[vertex].clone()).collect();
        }
        self.captions.iter_mut().for_each(|captions| rearrange(captions, sides));
        self.weights.iter_mut().for_each(|weights| rearrange(weights, sides));
        self.positions.iter_mut().for_each(|(_, points)| rearrange(points, sides));
        Ok(())
    }
}
