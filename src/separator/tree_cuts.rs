//! Sets of arcs of which a spanning tree, directed away from its root, holds one.
//!
//! The tree enters every region that holds a member, or all the sites of a served group. With a limit
//! on hops, a region holds each site up to some depth, and is a set in the graph of layers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::containers::{Lists, NONE};
use crate::formulation::{Cuts, Row, Separator};
use crate::graph::Graph;
use crate::graph::arc_flow::ArcFlow;
use crate::siting::{Backbone, Columns, Siting};

/// A smaller shortfall is not worth a row.
const MARGIN: f64 = 0.02;
/// A site with less than this in the point is no part of its support.
const LEAST_VALUE: f64 = 0.01;
/// A site with less is not tested by a flow of its own.
const LEAST_TESTED: f64 = 0.2;
/// An arc counts once in a row, though a cut may hold it in several layers. So a cut there is tried up
/// to this many times the weight that it should have.
const LAYERED_EXCESS: f64 = 1.3;
/// The flows of one call take about this much work for each arc and group, and the next call goes on from there.
const WORK_PER_LINE: u64 = 1_000;

pub(super) struct TreeCuts {
    siting: Arc<Siting>,
    parents: Arc<Lists<u32>>,
    /// The fewest links to each site, and the most that are allowed, if there is a limit.
    limit: Option<(Vec<u32>, u32)>,
    /// The terminal at which the next call starts its flows.
    next: AtomicUsize,
}

/// What a region is to hold: a site, or groups that have the same sites in the point's support.
enum Terminal {
    Site(usize),
    Groups(Vec<usize>),
}

/// The arcs of a point, between the layers of their ends if hops are limited. The last node is the start.
struct Layers {
    /// For each site, its first node. Each further one is a hop later.
    first: Vec<u32>,
    sites: Vec<u32>,
    flow: ArcFlow,
}

impl TreeCuts {
    pub(super) fn new(siting: &Arc<Siting>, backbone: &Backbone) -> Option<Self> {
        let limit = backbone.hops.map(|hops| (backbone.least_depths(), hops as u32));
        Some(Self { siting: siting.clone(), parents: backbone.parents.clone()?, limit, next: 0.into() })
    }

    /// The least depth of `site` in the layers, and how many layers hold it.
    fn layers_of(&self, site: usize, is_layered: bool) -> (u32, u32) {
        match self.limit.as_ref().filter(|_| is_layered) {
            Some((depths, hops)) if (1..=*hops).contains(&depths[site]) => {
                (depths[site], hops + 1 - depths[site])
            }
            _ => (0, 1),
        }
    }

    fn layers(&self, values: &[f64], is_layered: bool) -> Layers {
        let (count, mut first, mut sites) = (self.siting.site_count(), vec![0], Vec::new());
        let is_used = |site: usize| self.parents.range(site).any(|arc| values[arc] > 0.0);
        for site in 0..count {
            sites.extend(
                (0..if is_used(site) { self.layers_of(site, is_layered).1 } else { 1 }).map(|_| site as u32),
            );
            first.push(sites.len() as u32);
        }
        let mut arcs = Vec::new();
        for site in 0..count {
            let (nodes, least) = (first[site]..first[site + 1], self.layers_of(site, is_layered).0);
            arcs.extend(nodes.clone().skip(1).map(|node| (node - 1, node, 2.0)));
            for (arc, &parent) in
                self.parents.range(site).zip(self.parents.get(site)).filter(|&(arc, _)| values[arc] > 0.0)
            {
                let (parent, value) = (parent as usize, values[arc] as f32);
                if parent == count || least == 0 {
                    arcs.push((first[parent], nodes.start, value));
                    continue;
                }
                // The root is one node, and its children need no later layer than their first.
                let (parent_least, span) =
                    (self.layers_of(parent, true).0, first[parent + 1] - first[parent]);
                let heads = nodes.clone().skip((parent_least + 1).saturating_sub(least) as usize);
                arcs.extend(
                    (first[parent]..first[parent] + span).zip(heads).map(|(tail, head)| (tail, head, value)),
                );
            }
        }
        Layers { flow: ArcFlow::new(sites.len() + 1, arcs), first, sites }
    }

    /// The arcs into a region. It holds each of `sites` up to the depth in `labels`, and no other site.
    fn entering(&self, sites: &[usize], labels: &[u32], is_layered: bool) -> Vec<usize> {
        let mut arcs = Vec::new();
        for &site in sites {
            let enters = |&(_, &parent): &(usize, &u32)| match labels.get(parent as usize) {
                None => true,
                Some(&label) if !is_layered => label == NONE,
                Some(&NONE) => self.layers_of(parent as usize, true).0 < labels[site],
                Some(&label) => label + 1 < labels[site],
            };
            arcs.extend(
                self.parents.range(site).zip(self.parents.get(site)).filter(enters).map(|(arc, _)| arc),
            );
        }
        arcs
    }

    /// The row that `arcs` hold one of the tree if `terminal` is in it. For several groups it is their
    /// sum by worth, since none alone may be worth a path.
    fn row(&self, arcs: &[usize], terminal: &Terminal) -> Row {
        let (columns, worths) = (Columns::of(&self.siting), &self.siting.groups.worths);
        let arcs = |weight: i64| arcs.iter().map(move |&arc| (columns.first_arc + arc, weight));
        match terminal {
            Terminal::Site(site) => Row::wide(arcs(1).chain([(*site, -1)]), 0),
            Terminal::Groups(groups) => {
                let unit = groups.iter().map(|&group| worths[group]).max().unwrap_or(0) / 16 + 1;
                let weight =
                    |group: usize| if groups.len() == 1 { 1 } else { (worths[group] / unit + 1) as i64 };
                let unserved: Vec<_> =
                    groups.iter().filter_map(|&g| Some((columns.unserved(g)?, weight(g)))).collect();
                let total = unserved.iter().map(|term| term.1).sum::<i64>().max(1);
                Row::wide(arcs(total).chain(unserved), total).coarsened()
            }
        }
    }

    /// The regions that are just the sites of a group, and the rows that an arc needs its tail.
    /// Returns the terminals for which these are not enough.
    fn nearest(&self, point: &[f64], labels: &mut [u32], cuts: &mut Cuts<'_>) -> Vec<Terminal> {
        let (Self { siting, parents, .. }, columns) = (self, Columns::of(&self.siting));
        let (groups, values) = (&siting.groups, &point[columns.first_arc..]);
        let used = parents.filtered(|arc, _| values[arc] > 0.0);
        let amounts: Vec<f64> =
            values[..parents.item_count()].iter().copied().filter(|&value| value > 0.0).collect();
        let mut violated = Vec::new();
        let mut classes: FxHashMap<Vec<usize>, Vec<usize>> = FxHashMap::default();
        let is_gateway =
            |site: usize| siting.backbone.as_ref().is_some_and(|backbone| backbone.gateways.contains(site));
        for group in (0..groups.count())
            .filter(|&g| columns.served(g, point) > MARGIN && !groups.near(g).any(is_gateway))
        {
            groups.near(group).for_each(|site| labels[site] = 0);
            let arcs = groups.near(group).flat_map(|site| used.range(site).zip(used.get(site)));
            let is_outside = |&(_, &parent): &(usize, &u32)| {
                labels.get(parent as usize).is_none_or(|&label| label == NONE)
            };
            let shortfall = columns.served(group, point)
                - arcs.filter(is_outside).map(|(arc, _)| amounts[arc]).sum::<f64>();
            groups.near(group).for_each(|site| labels[site] = NONE);
            if shortfall > MARGIN {
                violated.push((shortfall, group));
            } else {
                classes
                    .entry(groups.near(group).filter(|&site| point[site] > LEAST_VALUE).collect())
                    .or_default()
                    .push(group);
            }
            cuts.spend(100 + 12 * groups.near(group).len() as u64);
        }
        for (site, list) in parents.iter().enumerate() {
            for (arc, &parent) in parents.range(site).zip(list).filter(|&(arc, _)| values[arc] > MARGIN) {
                let Some(others) =
                    (parent as usize != siting.site_count()).then(|| parents.get(parent as usize))
                else {
                    continue;
                };
                let back = others
                    .binary_search(&(site as u32))
                    .ok()
                    .map(|place| parents.range(parent as usize).start + place);
                if values[arc] + back.map_or(0.0, |back| values[back]) > point[parent as usize] + MARGIN {
                    let arcs = back.into_iter().chain([arc]).map(|arc| (columns.first_arc + arc, -1));
                    cuts.add(Row::wide(arcs.chain([(parent as usize, 1)]), 0));
                }
            }
        }
        cuts.make_room();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        for &(_, group) in violated.iter().take(cuts.room() * 2 / 3) {
            let sites: Vec<usize> = groups.near(group).collect();
            sites.iter().for_each(|&site| labels[site] = 0);
            cuts.add(self.row(&self.entering(&sites, labels, false), &Terminal::Groups(vec![group])));
            sites.iter().for_each(|&site| labels[site] = NONE);
        }
        let sites = (0..siting.site_count()).filter(|&site| point[site] > LEAST_TESTED && !is_gateway(site));
        classes.into_values().map(Terminal::Groups).chain(sites.map(Terminal::Site)).collect()
    }

    /// The row of the least region around `terminal` that the point enters too little, if there is one.
    fn farther(
        &self,
        terminal: &Terminal,
        point: &[f64],
        layers: &mut Layers,
        labels: &mut [u32],
    ) -> Option<Row> {
        let (columns, groups) = (Columns::of(&self.siting), &self.siting.groups);
        let (mut sites, need): (Vec<usize>, f64) = match terminal {
            Terminal::Site(site) => (vec![*site], point[*site]),
            Terminal::Groups(list) => {
                let kept = if columns.unserved(0).is_some() { list.len() } else { 1 };
                let need = list.iter().map(|&group| columns.served(group, point)).fold(0.0, f64::max);
                (list[..kept].iter().flat_map(|&group| groups.near(group)).collect(), need)
            }
        };
        sites.sort_unstable();
        sites.dedup();
        let Layers { first, sites: owners, flow } = layers;
        let is_layered = owners.len() > self.siting.site_count();
        let enough = if is_layered { need * LAYERED_EXCESS } else { need - MARGIN };
        let last_nodes = sites.iter().map(|&site| first[site + 1] as usize - 1);
        let region = flow.light_region(last_nodes, enough as f32, |node| node == owners.len())?;
        let own = sites.len();
        let depth = |site: usize, node: u32| {
            let (least, span) = self.layers_of(site, is_layered);
            // A site without flow has one node for all its layers.
            least + if node + 1 == first[site + 1] { span - 1 } else { node - first[site] }
        };
        sites.iter().for_each(|&site| labels[site] = depth(site, first[site + 1] - 1));
        for (&node, site) in region.iter().zip(region.iter().map(|&node| owners[node as usize] as usize)) {
            sites.extend((labels[site] == NONE).then_some(site));
            labels[site] = depth(site, node).max(labels[site].wrapping_add(1).saturating_sub(1));
        }
        let arcs = self.entering(&sites, labels, is_layered);
        let inflow: f64 = arcs.iter().map(|&arc| point[columns.first_arc + arc]).sum();
        let is_short = |group: &usize| columns.served(*group, point) > inflow + MARGIN / 2.0;
        let row = match terminal {
            Terminal::Groups(list) if columns.unserved(0).is_some() => {
                let is_deepest = |site: usize| labels[site] == depth(site, first[site + 1] - 1);
                let others = sites[own..]
                    .iter()
                    .filter(|&&site| point[site] > LEAST_VALUE)
                    .flat_map(|&site| groups.of(site));
                let mut inside: Vec<usize> = list.iter().copied().chain(others).collect();
                inside.sort_unstable();
                inside.dedup();
                inside.retain(|group| is_short(group) && groups.near(*group).all(is_deepest));
                (!inside.is_empty()).then(|| self.row(&arcs, &Terminal::Groups(inside)))
            }
            _ => (inflow + MARGIN / 2.0 < need).then(|| self.row(&arcs, terminal)),
        };
        sites.iter().for_each(|&site| labels[site] = NONE);
        row
    }
}

impl Separator for TreeCuts {
    fn name(&self) -> &str {
        "tree-cuts"
    }

    fn strengthen(&self, _: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        let mut labels = vec![NONE; self.siting.site_count()];
        let terminals = self.nearest(point, &mut labels, cuts);
        let values = &point[Columns::of(&self.siting).first_arc..];
        let mut graphs = vec![self.layers(values, false)];
        graphs.extend(self.limit.is_some().then(|| self.layers(values, true)));
        let mut left = WORK_PER_LINE * (self.parents.item_count() + self.siting.groups.count()) as u64;
        let mut seen = FxHashSet::default();
        for _ in 0..terminals.len() {
            let terminal = &terminals[self.next.fetch_add(1, Ordering::Relaxed) % terminals.len()];
            let row = graphs.iter_mut().find_map(|layers| self.farther(terminal, point, layers, &mut labels));
            let work = graphs.iter_mut().map(|layers| layers.flow.take_work()).sum::<u64>();
            let work = work + 500 + row.as_ref().map_or(0, |row| 30 * row.terms().len() as u64);
            row.filter(|row| seen.insert(row.clone())).into_iter().for_each(|row| cuts.add(row));
            left = left.saturating_sub(work);
            if left == 0 || !cuts.go_on(work) || cuts.is_done() {
                return;
            }
        }
    }
}
