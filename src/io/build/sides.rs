//! Two-mode networks: sites, which are the first vertices, and then clients.

use itertools::Itertools;

use super::edges::{Edges, graph_of};
use crate::graph::VertexSet;
use crate::io::Reader;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, counted, listed, quote};
use crate::io::network::{Label, Labels, Link, Network, Way};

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
        let name = |vertex| quote(&self.text_of(vertex));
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

    /// Makes the vertices with these `labels` the clients, and the others the sites. Only paths
    /// within a reach can use an edge inside one side. An error calls a vertex by its `name`.
    pub(crate) fn split_off(
        &mut self,
        labels: &[(usize, String)],
        options: &Reader,
        name: &dyn Fn(Label<'_>) -> String,
    ) -> Result<()> {
        if self.site_count().is_some() {
            return Err(ReadError::unsupported(
                "the graph has sites and clients already, so it takes no list of clients",
            ));
        }
        let find = |(line, label): &(usize, String)| {
            self.vertex_on(*line, label)
                .map_err(|error| ReadError::unsupported(error.message()).about("among the clients".into()))
        };
        let clients: VertexSet = labels.iter().map(find).collect::<Result<_>>()?;
        let sides = |link: &Link| link.ends.map(|end| clients.contains(end as usize));
        let inner = self.links.iter().find(|link| sides(link)[0] == sides(link)[1]);
        if let Some(link) = inner.filter(|_| !options.follows_paths()) {
            let [u, v] = link.ends.map(|end| self.label(end as usize).map(name).unwrap_or_default());
            let side = if sides(link)[0] { "clients" } else { "sites" };
            let error = ReadError::unsupported(format!("an edge joins {u} and {v}, which are both {side}"));
            return Err(error.offer(
                ReadOption::Reach,
                "L",
                "lets a site serve the clients within a path of length L",
            ));
        }
        // Streets keep their direction, and a mere list of who serves whom has none.
        let is_one_way = |link: &Link| link.way != Way::Both && options.directed && options.follows_paths();
        let keeps_arcs =
            inner.is_some() || !self.links.iter().filter(|link| is_one_way(link)).map(sides).all_equal();
        self.links
            .iter_mut()
            .filter(|link| !keeps_arcs && sides(link)[0])
            .for_each(|link| link.ends.reverse());
        self.split(&[clients.complement(self.graph.vertex_count()).to_vec(), clients.to_vec()])
    }

    /// Renumbers everything, given the old vertices behind the sites and the clients in rising order.
    pub(crate) fn split(&mut self, sides: &[Vec<usize>; 2]) -> Result<()> {
        let site_count = sides[0].len();
        let mut places = vec![0; self.graph.vertex_count()];
        for end in 0..2 {
            // A vertex of both sides is a site as a first end, and a client as a second.
            for side in [1 - end, end] {
                sides[side]
                    .iter()
                    .zip((side * site_count) as u32..)
                    .for_each(|(&vertex, place)| places[vertex] = place);
            }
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
