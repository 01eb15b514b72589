//! Sets of sites that lie between the gateways and a member or a client.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{ShortPaths, point_of};
use crate::formulation::{Cuts, Row, Separator};
use crate::graph::flow::VertexFlow;
use crate::graph::traversal::Bfs;
use crate::graph::{Graph, VertexSet};
use crate::siting::{Backbone, Columns, Siting};

/// A smaller shortfall is not worth a row.
const MARGIN: f64 = 0.03;
/// Each cut for a set takes a pass over the graph.
const MOST_FOR_A_SET: usize = 10;

/// `x(C) ≥ r x_v` where `C` meets every path, of at most `s` links, from the root to `v`; and the same
/// for a group, with the part of it that is served. Without a root, the paths end at a group that must be served.
pub(super) struct GatewayCuts {
    siting: Arc<Siting>,
    backbone: Backbone,
    ends: Vec<usize>,
    /// How many disjoint paths a member has to the ends.
    paths: usize,
}

impl GatewayCuts {
    pub(super) fn new(siting: &Arc<Siting>, backbone: &Backbone) -> Option<Self> {
        let (ends, paths) = match (backbone.root, siting.smallest_served_group()) {
            (Some(root), _) => (vec![root], backbone.paths),
            (None, group) => (
                siting.groups.near(group?).collect(),
                siting.groups.least_members(group?).min(backbone.paths),
            ),
        };
        Some(Self { siting: siting.clone(), backbone: backbone.clone(), ends, paths })
    }

    fn row(&self, cut: impl IntoIterator<Item = usize>, site: usize) -> Row {
        Row::wide(cut.into_iter().map(|v| (v, 1)).chain([(site, -(self.paths as i64))]), 0)
    }

    fn hops(&self) -> usize {
        self.backbone.hops.unwrap_or(self.siting.site_count())
    }

    /// Tests the sites and the groups by flows, nearest to the ends first. A site that has its paths is
    /// as good an end for the next.
    fn by_flows(&self, point: &[f64], cuts: &mut Cuts<'_>) {
        let (Self { siting, backbone, ends, .. }, columns) = (self, Columns::of(&self.siting));
        let (links, groups, paths) = (&backbone.links, &siting.groups, self.paths as f64);
        let mut capacities = point[..siting.site_count()].to_vec();
        backbone.root.inspect(|&root| capacities[root] = paths);
        let (mut flow, mut is_safe) = (VertexFlow::new(links), vec![false; links.vertex_count()]);
        ends.iter().for_each(|&end| is_safe[end] = true);
        let mut search = Bfs::new(links.vertex_count());
        let order = search.run(links, ends.iter().copied(), usize::MAX, |_| true)[ends.len()..].iter();
        let order = order.map(|&site| site as usize).filter(|&site| point[site] > MARGIN);
        for site in order {
            let mut lightest = |limit: f64| {
                flow.lightest_separator(&capacities, links.adjacent(site), |v| is_safe[v], limit)
            };
            match lightest(paths * (1.0 - MARGIN)) {
                None => is_safe[site] = true,
                Some(cut) => {
                    let row = self.row(cut.into_iter().filter(|&v| v != site), site);
                    (row.violation(point) > MARGIN).then(|| cuts.add(row));
                }
            }
            if !cuts.go_on(5 * std::mem::take(&mut flow.scanned)) || cuts.is_done() {
                return;
            }
        }
        let mut seen = FxHashSet::default();
        for group in (0..groups.count()).filter(|&group| columns.served(group, point) > MARGIN) {
            let sites: Vec<u32> = groups.near(group).map(|site| site as u32).collect();
            let support: Vec<u32> =
                sites.iter().copied().filter(|&site| point[site as usize] > 0.0).collect();
            let need = groups.least_members(group).min(self.paths) as u32;
            if groups.near(group).any(|site| backbone.gateways.contains(site)) || !seen.insert(support) {
                continue;
            }
            let limit = f64::from(need) * columns.served(group, point) - MARGIN;
            if let Some(cut) = flow.lightest_separator(&capacities, &sites, |v| is_safe[v], limit) {
                let unserved = columns.unserved(group).map(|column| (column, need.into()));
                cuts.add(Row::wide(cut.into_iter().map(|site| (site, 1)).chain(unserved), need.into()));
            }
            if !cuts.go_on(200 + 5 * std::mem::take(&mut flow.scanned)) || cuts.is_done() {
                return;
            }
        }
    }

    /// Tests the heaviest sites against the limit on hops, by a greedy choice of the cut.
    fn by_short_paths(&self, root: usize, point: &[f64], cuts: &mut Cuts<'_>) {
        let (depths, mut paths) =
            (self.backbone.least_depths(), ShortPaths::new(&self.backbone.links, point));
        let mut sites = paths.heaviest(|value| value > 0.5);
        sites.retain(|&site| !self.backbone.gateways.contains(site));
        sites.sort_by_key(|&site| !depths[site]);
        for site in sites {
            let limit = self.backbone.paths as f64 * point[site] - MARGIN;
            paths
                .light_cut((root, site), self.hops(), limit)
                .into_iter()
                .for_each(|cut| cuts.add(self.row(cut, site)));
            if !cuts.go_on(std::mem::take(&mut paths.work)) || cuts.is_done() {
                return;
            }
        }
    }
}

impl Separator for GatewayCuts {
    fn name(&self) -> &str {
        "gateway-cuts"
    }

    fn enforce(&self, _: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        let Some(root) = self.backbone.root else { return };
        let (Backbone { links, gateways, .. }, mut outages) = (&self.backbone, Vec::new());
        self.backbone.gateway_paths().outages(
            links,
            gateways,
            set,
            &mut |work| cuts.go_on(work),
            &mut |member, failed| {
                outages.push((member, failed.to_vec()));
                ControlFlow::Continue(())
            },
        );
        for (member, failed) in outages.iter().step_by(outages.len() / MOST_FOR_A_SET + 1) {
            let mut point = point_of(set, links.vertex_count());
            failed.iter().for_each(|&site| point[site] = 0.0);
            let mut paths = ShortPaths::new(links, &point);
            let cut = paths.light_cut((root, *member), self.hops(), 0.5);
            cut.into_iter().for_each(|cut| cuts.add(self.row(cut, *member)));
            cuts.spend(paths.work);
        }
    }

    fn strengthen(&self, _: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        // Where there are arcs, their cuts are stronger.
        if self.backbone.parents.is_none() {
            self.by_flows(point, cuts);
            if let Some((root, _)) = self.backbone.root.zip(self.backbone.hops) {
                self.by_short_paths(root, &point[..self.siting.site_count()], cuts);
            }
        }
    }
}
