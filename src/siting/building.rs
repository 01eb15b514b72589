//! From a formulation to its sites and groups, and back.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Aim, Backbone, Groups, Siting};
use crate::containers::{Lists, NONE};
use crate::formulation::{Cost, Cuts, Formulation, Goal, Quota, Row, Separator};
use crate::graph::{Graph, VertexSet};
use crate::search::Entry;

const CACHED_EDGES: usize = 100_000;

/// Collects groups, and merges those with the same demand and sites.
#[derive(Default)]
pub(super) struct GroupsBuilder {
    sites: Lists<Entry>,
    demands: Vec<u32>,
    worths: Vec<Cost>,
    by_hash: FxHashMap<u64, u32>,
}

impl GroupsBuilder {
    /// Adds clients whose `entries` are in rising order, and returns their group.
    pub(super) fn add(&mut self, entries: &[Entry], demand: u32, worth: Cost) -> u32 {
        let new = self.demands.len() as u32;
        let group = *self.by_hash.entry(FxBuildHasher.hash_one((entries, demand))).or_insert(new);
        if group != new && self.demands[group as usize] == demand && self.sites.get(group as usize) == entries
        {
            self.worths[group as usize] += worth;
            return group;
        }
        self.sites.extend(entries.iter().copied());
        self.sites.close();
        self.demands.push(demand);
        self.worths.push(worth);
        new
    }

    pub(super) fn build(self, site_count: usize) -> Arc<Groups> {
        let Self { sites, demands, worths, .. } = self;
        let by_site =
            sites.transposed(site_count, |group, entry| (entry.index, Entry { index: group, ..entry }));
        Groups { sites, by_site, demands, worths }.into()
    }
}

/// The map between the vertices of a formulation and its sites.
pub(crate) struct Numbering {
    vertices: Vec<usize>,
    sites: Vec<u32>,
    /// A set is filled up to this size, where further members cannot harm it.
    size: usize,
}

impl Numbering {
    pub(crate) fn to_sites(&self, set: &VertexSet) -> VertexSet {
        set.iter().filter_map(|vertex| self.site(vertex)).collect()
    }

    pub(crate) fn to_vertices(&self, set: &VertexSet) -> VertexSet {
        let spare = (0..self.vertices.len()).filter(|&site| !set.contains(site));
        set.iter()
            .chain(spare.take(self.size.saturating_sub(set.len())))
            .map(|site| self.vertices[site])
            .collect()
    }

    pub(super) fn count(&self) -> usize {
        self.vertices.len()
    }

    pub(super) fn site(&self, vertex: usize) -> Option<usize> {
        self.sites.get(vertex).filter(|&&site| site != NONE).map(|&site| site as usize)
    }

    /// A vertex that is no site is never chosen.
    fn row(&self, row: &Row) -> Row {
        Row::wide(row.terms().filter_map(|(vertex, c)| Some((self.site(vertex)?, c))), row.bound())
    }
}

/// Lets a separator that knows the vertices of `graph` work on the sites.
struct Renumbered {
    separator: Arc<dyn Separator>,
    graph: Graph,
    numbering: Arc<Numbering>,
}

impl Separator for Renumbered {
    fn name(&self) -> &str {
        self.separator.name()
    }

    fn enforce(&self, _: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        self.separator.enforce(&self.graph, &self.numbering.to_vertices(set), cuts);
        cuts.rewrite(|row| self.numbering.row(row));
    }

    fn strengthen(&self, _: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        let value = |vertex: usize| self.numbering.site(vertex).map_or(0.0, |site| point[site]);
        self.separator.strengthen(&self.graph, &self.graph.vertices().map(value).collect::<Vec<_>>(), cuts);
        cuts.rewrite(|row| self.numbering.row(row));
    }
}

impl Siting {
    /// Whether `formulation` is solved on this model.
    pub(crate) fn applies(formulation: &Formulation) -> bool {
        let has_own_links = !std::ptr::eq(formulation.graph.links(), &formulation.graph);
        formulation.terms.is_some()
            || formulation.gateway_paths.is_some()
            || formulation.goal != Goal::LeastWeight
            || formulation.has_links_or_terms()
                && (has_own_links || Backbone::structure_of(formulation).is_some())
    }

    /// The model of `formulation`, whose pairs are listed, on its `usable` sites. `separators` enforce
    /// all that is not a share, a budget, a capacity or a [`Backbone`], each on its graph.
    pub(crate) fn of(
        formulation: &Formulation,
        usable: &VertexSet,
        separators: Vec<(Arc<dyn Separator>, Graph)>,
    ) -> (Self, Arc<Numbering>) {
        let order = by_locality(&formulation.graph);
        let vertices = order.iter().copied().filter(|&vertex| usable.contains(vertex)).collect();
        let mut numbering = Numbering { vertices, sites: vec![NONE; order.len()], size: 0 };
        numbering.vertices.iter().zip(0..).for_each(|(&vertex, site)| numbering.sites[vertex] = site);
        let count = numbering.vertices.len();
        let by_site = |list: &[Cost]| numbering.vertices.iter().map(|&v| list[v]).collect::<Vec<_>>();
        let terms = formulation.terms.as_deref();
        let (aim, prices) = match (formulation.goal, terms.map(|terms| (&terms.quota, terms.total()))) {
            (Goal::MostCovered { size }, _) => (Aim::Budget { most: size as Cost }, vec![1; count]),
            (_, Some((Quota::Budget { prices, most, .. }, _))) => {
                (Aim::Budget { most: *most }, by_site(prices))
            }
            (_, Some((Quota::Share(needed), total))) => {
                (Aim::Share { most_lost: total - needed }, by_site(&formulation.costs))
            }
            _ => (Aim::All, by_site(&formulation.costs)),
        };
        let capacities = terms.and_then(|terms| Some(by_site(terms.capacities.as_ref()?)));
        let (groups, mut rows) = clients(formulation, &order, &numbering, aim);
        rows.extend(
            formulation.rows.iter().chain(&formulation.independence_rows()).map(|row| numbering.row(row)),
        );
        let backbone = Backbone::of(formulation, &numbering);
        let least_size = formulation.structure.least_size().max(formulation.link_structure.least_size());
        if least_size > backbone.as_ref().map_or(0, |backbone| backbone.least_size) {
            rows.push(Row::at_least(0..count, least_size));
        }
        if let Goal::MostCovered { size } = formulation.goal {
            if rows.is_empty() && separators.is_empty() && backbone.is_none() {
                numbering.size = size;
            } else {
                rows.push(Row::at_least(0..count, size));
            }
        }
        let numbering = Arc::new(numbering);
        let renumbered =
            |(separator, graph)| Arc::new(Renumbered { separator, graph, numbering: numbering.clone() }) as _;
        let siting = Self {
            aim,
            prices,
            required: numbering.to_sites(&formulation.required),
            forbidden: VertexSet::with_capacity(count),
            groups,
            capacities,
            backbone,
            rows,
            separators: separators.into_iter().map(renumbered).collect(),
        };
        (siting, numbering)
    }
}

/// The vertices in an order in which those that lie near each other mostly come together, so that
/// a search finds them in the cache. A small graph fits there in any order, and keeps its own.
fn by_locality(graph: &Graph) -> Vec<usize> {
    if graph.edge_count() < CACHED_EDGES {
        return graph.vertices().collect();
    }
    let (mut order, mut is_listed, mut head) = (Vec::new(), vec![false; graph.vertex_count()], 0);
    for first in graph.vertices() {
        order.extend((!std::mem::replace(&mut is_listed[first], true)).then_some(first));
        while let Some(&vertex) = order.get(head) {
            head += 1;
            order.extend(
                graph.neighbors(vertex).filter(|&other| !std::mem::replace(&mut is_listed[other], true)),
            );
        }
    }
    order
}

/// The groups of the clients, and rows for the demands that no group can state.
fn clients(
    formulation: &Formulation,
    order: &[usize],
    numbering: &Numbering,
    aim: Aim,
) -> (Arc<Groups>, Vec<Row>) {
    let Formulation { graph, reach, demands, total, costs, goal, terms, .. } = formulation;
    let (mut groups, mut rows, mut entries) = (GroupsBuilder::default(), Vec::new(), Vec::new());
    let has_capacities = terms.as_ref().is_some_and(|terms| terms.capacities.is_some());
    for client in order.iter().copied().filter(|&v| graph.is_client(v)) {
        let (outside, inside) = (demands[client].outside, demands[client].inside);
        let is_coverage = matches!(goal, Goal::MostCovered { .. });
        if is_coverage || inside > outside {
            rows.extend(formulation.demand_row(client).map(|row| numbering.row(&row)));
        }
        let (demand, own, worth) = match terms {
            _ if is_coverage => (1, 1, costs[client]),
            Some(terms) => (outside, outside - inside, terms.worths[client]),
            None => (if inside > outside { 0 } else { outside }, outside.saturating_sub(inside), 0),
        };
        // A load needs a member in range, whatever the demand.
        let (demand, own) = match demand {
            0 if has_capacities && worth > 0 => (1, u32::from(!total.contains(client))),
            _ => (demand, own),
        };
        if demand == 0 || worth == 0 && aim != Aim::All {
            continue;
        }
        let entry =
            |vertex: usize, amount: u32| Some(Entry { index: numbering.site(vertex)? as u32, amount });
        entries.clear();
        entries.extend(reach.neighbors(client).filter_map(|vertex| entry(vertex, 1)));
        entries.extend(entry(client, own).filter(|_| own > 0));
        entries.sort_unstable_by_key(|entry| entry.index);
        groups.add(&entries, demand, worth);
    }
    (groups.build(numbering.vertices.len()), rows)
}
