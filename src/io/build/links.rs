//! The links between sites, from their positions or from a graph of their own.

use std::ops::ControlFlow::Continue;

use super::points;
use crate::graph::Graph;
use crate::graph::kd_tree::KdTree;
use crate::io::diagnostic::{ReadError, Result, quote};
use crate::io::network::{Network, Side};

impl Network {
    /// Makes the edges of `links` say which sites can talk to each other. Its vertices are matched
    /// to the sites by their labels. It takes O(n log n + m log Δ) for the size of `links`.
    ///
    /// ```
    /// use domination::io::Reader;
    ///
    /// let serving = Reader::new().two_mode(true).read("roof ann\nmast ann\n".as_bytes())?.single()?;
    /// let network = serving.with_links(&Reader::new().read("from to\nmast roof\n".as_bytes())?.single()?)?;
    /// assert_eq!(network.graph().links().edges().collect::<Vec<_>>(), [(0, 1)]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// An end of a link that is no site.
    pub fn with_links(self, links: &Self) -> Result<Self> {
        let links = Graph::from_edges(self.graph.vertex_count(), self.site_pairs(links)?)?;
        Ok(Self { graph: self.graph.with_links(links), ..self })
    }

    /// The edges of `links`, between the sites that have the same labels.
    pub(crate) fn site_pairs(&self, links: &Self) -> Result<Vec<(usize, usize)>> {
        let site = |vertex: usize| match links.text_of(vertex) {
            _ if links.graph.degree(vertex) == 0 => Ok(0),
            label => self.linked_site(&label, &|| quote(&label)),
        };
        let sites: Vec<usize> = links.graph.vertices().map(site).collect::<Result<_>>()?;
        Ok(links.graph.edges().map(|(u, v)| (sites[u], sites[v])).collect())
    }

    /// The site with this `label`, which an error calls by its `name`.
    pub(crate) fn linked_site(&self, label: &str, name: &dyn Fn() -> String) -> Result<usize> {
        self.find(label, Side::Site).ok_or_else(|| {
            let fault = if self.vertex(label).is_some() { "a client" } else { "not in the graph" };
            ReadError::unsupported(format!("a link joins two sites, and {} is {fault}", name()))
        })
    }

    /// Links the sites that are at most `radius` apart.
    pub(crate) fn link_within(&mut self, radius: f64) -> Result<()> {
        let count = self.graph.vertex_count();
        let places: Option<Vec<_>> = (0..self.site_count().unwrap_or(count)).map(|v| self.place(v)).collect();
        let (Some(places), Ok(space)) = (places, points::space_of(self)) else {
            return Err(ReadError::unsupported("a link radius needs positions, and this file has none"));
        };
        let (tree, radius) = (KdTree::new(&places), points::straight(radius, space));
        tree.refuse_crowds("pairs of sites within the link radius", &places, radius)?;
        let mut pairs = Vec::new();
        for (&place, site) in places.iter().zip(0..) {
            _ = tree.each_within(place, radius, &mut |other| {
                pairs.extend((other > site).then_some((site, other)));
                Continue(())
            });
        }
        self.graph = self.graph.clone().with_links(Graph::from_pairs(count, pairs));
        Ok(())
    }
}
