//! From the edges that a file lists to who serves whom: thresholds, directions and reach.

use super::edges::graph_of;
use crate::io::Reader;
use crate::io::diagnostic::{Result, counted};
use crate::io::network::{Link, Network, Way, nearest};

impl Reader {
    /// Gives the graph the service that the options ask for, and lets the links go.
    pub(crate) fn apply_links(&self, network: &mut Network) -> Result<()> {
        let mut links = std::mem::take(&mut network.links);
        if self.wants_values() && links.iter().any(|link| link.value.is_nan()) {
            let gaps = links.extract_if(.., |link| link.value.is_nan()).count();
            network.graph = graph_of(network.graph.vertex_count(), &links)?;
            network
                .account
                .leave_out("made no edge of", format!("{} without a finite number", counted(gaps, "pair")));
        }
        if self.has_threshold() {
            self.apply_thresholds(network, &mut links)?;
        }
        let sites = network.site_count().filter(|&sites| {
            links.iter().all(|link| link.ends.map(|end| (end as usize) < sites) == [true, false])
        });
        let is_one_way = |link: &Link| self.directed && (link.way != Way::Both || sites.is_some());
        let arcs = || {
            links.iter().filter(|link| link.ends[0] != link.ends[1]).flat_map(|link| {
                let ([u, v], value) = (link.ends.map(|end| end as usize), link.value);
                [(u, v, value), (v, u, value)].into_iter().take(if is_one_way(link) { 1 } else { 2 })
            })
        };
        let directed = links.iter().any(is_one_way);
        let directed = directed.then(|| network.graph.clone().with_arcs(arcs().map(|(u, v, _)| (u, v))));
        let mut graph = match self.reach.filter(|_| !self.for_distances) {
            Some(reach) => network.graph.clone().with_lengths(arcs(), reach)?,
            None => directed.as_ref().unwrap_or(&network.graph).clone(),
        };
        if let Some(sites) = network.site_count() {
            graph = graph.with_clients((sites..network.graph.vertex_count()).collect());
        }
        if links.first().is_some_and(|link| !link.value.is_nan()) {
            network.has_similarities = self.has_similarities();
            network.remoteness = nearest::remoteness(&graph, arcs(), network.has_similarities);
            network.is_cost_table |= sites.is_some() && self.client_labels.is_none();
        }
        if self.directed && directed.is_none() && graph.edge_count() > 0 {
            network.account.note("the file gives its edges no direction, so each serves both ways");
        }
        (network.graph, network.arcs) = (graph, directed.map(|graph| graph.outward().clone()));
        Ok(())
    }

    /// Drops the edges whose number fails a threshold.
    fn apply_thresholds(&self, network: &mut Network, links: &mut Vec<Link>) -> Result<()> {
        let (edges, listed) = (network.graph.edge_count(), links.len());
        links.retain(|link| self.passes(link.value));
        network.graph = graph_of(network.graph.vertex_count(), links)?;
        let (before, after, what) = if self.directed {
            (listed, links.len(), "arc")
        } else {
            (edges, network.graph.edge_count(), "edge")
        };
        if after < before {
            let part = format!("{} of {} by the threshold", before - after, counted(before, what));
            network.account.leave_out("dropped", part);
        }
        Ok(())
    }
}
