//! How the members are joined, and the arcs that a spanning tree of them may use.

use std::sync::Arc;

use super::{Numbering, Siting};
use crate::containers::{Lists, NONE};
use crate::formulation::{Formulation, Structure};
use crate::graph::gateway_paths::GatewayPaths;
use crate::graph::traversal::Bfs;
use crate::graph::{GoOn, Graph, VertexSet};

#[derive(Clone)]
pub(crate) struct Backbone {
    /// One gateway, the root, has the links of all. The others have none.
    pub(crate) links: Graph,
    pub(crate) root: Option<usize>,
    /// The members that need no path.
    pub(crate) gateways: VertexSet,
    pub(crate) hops: Option<usize>,
    /// Each member has its path after one less than this many failures: to the root, or without one
    /// to every other member.
    pub(crate) paths: usize,
    pub(crate) least_size: usize,
    /// For each site, its possible parents in a breadth-first tree of some best set. The number of
    /// sites stands for the start, which is the parent of the tree's root.
    pub(crate) parents: Option<Arc<Lists<u32>>>,
}

impl Backbone {
    /// The backbone that `formulation` asks for, if any.
    pub(super) fn of(formulation: &Formulation, numbering: &Numbering) -> Option<Self> {
        let (count, among) = (numbering.count(), |set: &VertexSet| numbering.to_sites(set));
        let (gateways, hops, paths, least_size): (VertexSet, _, _, _) = match formulation.gateway_paths {
            Some(paths) => (among(&formulation.graph.gateways()), paths.hops, paths.failures + 1, 1),
            None => {
                let structure = Self::structure_of(formulation)?;
                let (paths, required): (_, VertexSet) =
                    (structure.connectivity(), among(&formulation.required));
                (required.iter().take(usize::from(paths == 1)).collect(), None, paths, structure.least_size())
            }
        };
        let root = gateways.iter().next();
        let end = |vertex: usize| {
            let site = numbering.site(vertex)?;
            Some(root.filter(|_| gateways.contains(site)).unwrap_or(site) as u32)
        };
        let pairs = formulation.graph.links().edges().filter_map(|(a, b)| end(a).zip(end(b)));
        let links = Graph::from_pairs(count, pairs.filter(|(a, b)| a != b).collect());
        let (hops, paths) = (hops.filter(|&hops| hops + 1 < count), paths.min(count + 1));
        Some(Self { links, root, gateways, hops, paths, least_size, parents: None })
    }

    /// The declared structure, if a backbone stands for it.
    pub(crate) fn structure_of(formulation: &Formulation) -> Option<Structure> {
        let is_connectivity =
            |structure: &Structure| matches!(structure, Structure::Connected | Structure::KConnected { .. });
        let declared = [formulation.structure, formulation.link_structure].into_iter().find(is_connectivity);
        declared.filter(|_| formulation.gateway_paths.is_none())
    }

    pub(crate) fn gateway_paths(&self) -> GatewayPaths {
        GatewayPaths { hops: self.hops, failures: self.paths - 1 }
    }

    /// The fewest links from the root to each site.
    pub(crate) fn least_depths(&self) -> Vec<u32> {
        let mut search = Bfs::new(self.links.vertex_count());
        search.run(&self.links, self.root, usize::MAX, |_| true);
        self.links.vertices().map(|site| search.distance(site)).collect()
    }

    /// The backbone without the links and arcs of `forbidden`.
    pub(super) fn without(&self, forbidden: &VertexSet) -> Self {
        let is_kept = |site: usize| !forbidden.contains(site);
        let pairs = self.links.edges().filter(|&(a, b)| is_kept(a) && is_kept(b));
        let links =
            Graph::from_pairs(self.links.vertex_count(), pairs.map(|(a, b)| (a as u32, b as u32)).collect());
        let trimmed = Self { links, parents: None, ..self.clone() };
        let Some(parents) = &self.parents else { return trimmed };
        let (depths, mut kept) = (trimmed.least_depths(), Lists::default());
        let is_in_time = |&parent: &u32| {
            self.hops.zip(depths.get(parent as usize)).is_none_or(|(hops, &depth)| (depth as usize) < hops)
        };
        for (site, list) in parents.iter().enumerate() {
            kept.extend(
                list.iter().copied().filter(|&u| is_kept(site) && is_kept(u as usize)).filter(is_in_time),
            );
            kept.close();
        }
        Self { parents: Some(kept.into()), ..trimmed }
    }
}

impl Siting {
    /// The same problem, with a program in the sites alone.
    pub(crate) fn without_arcs(&self) -> Self {
        let backbone = self.backbone.clone().map(|backbone| Backbone { parents: None, ..backbone });
        Self { backbone, ..self.clone() }
    }

    /// The possible parents of each site.
    ///
    /// Where exchanges are allowed, a child is left out if a sibling that costs no more has all the
    /// groups and links that it adds to their parent's. In a breadth-first tree that sibling can take
    /// its place, which makes no member deeper and changes nothing nearer to the root.
    pub(super) fn parents(&self, backbone: &Backbone, go_on: GoOn<'_>) -> Lists<u32> {
        let (count, links, starts) = (self.site_count(), &backbone.links, self.tree_roots(backbone));
        let mut has_exchanges = self.allows_exchanges();
        let mut additions = Additions::new(count + self.groups.count());
        let mut children = Lists::default();
        let assets =
            |site: usize| links.neighbors(site).chain([site]).chain(self.groups.of(site).map(|g| count + g));
        for parent in 0..count {
            let mut candidates: Vec<usize> =
                links.neighbors(parent).filter(|&v| Some(v) != backbone.root).collect();
            if has_exchanges {
                let price = |v: usize| if self.required.contains(v) { 0 } else { self.prices[v] };
                let work = additions.list(assets(parent), candidates.iter().map(|&v| assets(v)));
                let mut order: Vec<usize> = (0..candidates.len()).collect();
                order.sort_by_cached_key(|&place| (price(candidates[place]), !additions.size(place)));
                let mut kept: Vec<usize> = Vec::new();
                for place in order {
                    let is_needed =
                        additions.size(place) > 0 && !kept.iter().any(|&rival| additions.holds(rival, place));
                    kept.extend((is_needed || self.required.contains(candidates[place])).then_some(place));
                }
                has_exchanges = go_on(work + 5 * (kept.len() * candidates.len()) as u64);
                candidates = kept.into_iter().map(|place| candidates[place]).collect();
            }
            children.extend(candidates.into_iter().map(|child| child as u32));
            children.close();
        }
        children.extend(starts.into_iter().map(|site| site as u32));
        children.close();
        children.transposed(count, |parent, child| (child, parent))
    }

    /// A few sites of which every set holds one.
    fn tree_roots(&self, backbone: &Backbone) -> Vec<usize> {
        match (backbone.root, self.smallest_served_group()) {
            (Some(_), _) => backbone.gateways.to_vec(),
            (None, Some(group)) => self.groups.near(group).collect(),
            (None, None) => self.allowed().to_vec(),
        }
    }
}

/// What each of a few sets adds to a base set, as rows of bits.
struct Additions {
    /// The bit of each element.
    places: Vec<u32>,
    bits: Vec<u64>,
    words: usize,
}

impl Additions {
    const IN_BASE: u32 = NONE - 1;

    fn new(universe: usize) -> Self {
        Self { places: vec![NONE; universe], bits: Vec::new(), words: 0 }
    }

    /// Returns the work.
    fn list<S: Iterator<Item = usize>>(
        &mut self,
        base: S,
        sets: impl ExactSizeIterator<Item = S> + Clone,
    ) -> u64 {
        let mut seen: Vec<usize> = base.collect();
        seen.iter().for_each(|&element| self.places[element] = Self::IN_BASE);
        let (base_size, mut work) = (seen.len(), 0);
        sets.clone().flatten().for_each(|element| {
            work += 4;
            if self.places[element] == NONE {
                self.places[element] = (seen.len() - base_size) as u32;
                seen.push(element);
            }
        });
        self.words = (seen.len() - base_size) / 64 + 1;
        self.bits.clear();
        self.bits.resize(self.words * sets.len(), 0);
        for (row, set) in self.bits.chunks_mut(self.words).zip(sets) {
            let places = set.map(|element| self.places[element]).filter(|&place| place != Self::IN_BASE);
            places.for_each(|place| row[place as usize / 64] |= 1 << (place % 64));
        }
        seen.into_iter().for_each(|element| self.places[element] = NONE);
        work
    }

    fn row(&self, set: usize) -> &[u64] {
        &self.bits[set * self.words..][..self.words]
    }

    fn size(&self, set: usize) -> u32 {
        self.row(set).iter().map(|word| word.count_ones()).sum()
    }

    /// Whether `outer` adds all that `inner` does.
    fn holds(&self, outer: usize, inner: usize) -> bool {
        self.row(outer).iter().zip(self.row(inner)).all(|(outer, inner)| inner & !outer == 0)
    }
}
