//! Sites and clients in compact form: the model of every problem with a share, a budget, capacities
//! or links. Clients with the same sites in range are merged into one group.

mod backbone;
mod building;
mod program;
mod reduction;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex};

pub(crate) use backbone::Backbone;
pub(crate) use building::Numbering;
pub(crate) use program::Columns;

use crate::containers::Lists;
use crate::formulation::{Cost, Row, Separator};
use crate::graph::VertexSet;
use crate::search::Entry;

/// What is optimized, and how much may go unserved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// The least price that serves every group.
    All,
    /// The least price that leaves at most this worth unserved.
    Share { most_lost: Cost },
    /// The least worth unserved, for at most this price.
    Budget { most: Cost },
}

#[derive(Clone)]
pub(crate) struct Siting {
    pub(crate) aim: Aim,
    pub(crate) prices: Vec<Cost>,
    pub(crate) required: VertexSet,
    pub(crate) forbidden: VertexSet,
    pub(crate) groups: Arc<Groups>,
    /// With these, a group's worth is its load, and only what is carried counts as served.
    pub(crate) capacities: Option<Vec<Cost>>,
    pub(crate) backbone: Option<Backbone>,
    /// Further conditions on the sites.
    pub(crate) rows: Vec<Row>,
    pub(crate) separators: Vec<Arc<dyn Separator>>,
}

/// The clients. A group is served when the amounts of the members in range meet its demand.
pub(crate) struct Groups {
    /// By group, the sites in rising order, and by site, the groups.
    pub(crate) sites: Lists<Entry>,
    pub(crate) by_site: Lists<Entry>,
    /// All at least 1.
    pub(crate) demands: Vec<u32>,
    pub(crate) worths: Vec<Cost>,
}

/// What a relaxation tells the other engines.
#[derive(Clone, Default)]
pub(crate) struct Guide(pub(crate) Arc<Mutex<Advice>>);

#[derive(Clone, Default)]
pub(crate) struct Advice {
    /// A fractional value for each site.
    pub(crate) point: Option<Arc<[f64]>>,
    /// The problem without the sites that no better set holds.
    pub(crate) kernel: Option<Arc<Siting>>,
    /// Cuts of the program without arcs, which every better set meets.
    pub(crate) cuts: Arc<[Row]>,
}

impl Groups {
    pub(crate) fn count(&self) -> usize {
        self.demands.len()
    }

    /// The sites in range of `group`.
    pub(crate) fn near(&self, group: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.sites.get(group).iter().map(|entry| entry.index as usize)
    }

    /// The fewest members that can serve `group`, or less.
    pub(crate) fn least_members(&self, group: usize) -> usize {
        self.sites
            .get(group)
            .iter()
            .map(|entry| self.demands[group].div_ceil(entry.amount))
            .min()
            .unwrap_or(0) as usize
    }

    /// The groups in range of `site`.
    pub(crate) fn of(&self, site: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.by_site.get(site).iter().map(|entry| entry.index as usize)
    }
}

impl Siting {
    pub(crate) fn site_count(&self) -> usize {
        self.prices.len()
    }

    pub(crate) fn is_free(&self, site: usize) -> bool {
        !self.required.contains(site) && !self.forbidden.contains(site)
    }

    pub(crate) fn allowed(&self) -> VertexSet {
        self.forbidden.complement(self.site_count())
    }

    /// The pairs in range, the links in both directions, the terms of the rows, and the sites.
    pub(crate) fn entry_count(&self) -> usize {
        let links = self.backbone.as_ref().map_or(0, |backbone| 2 * backbone.links.edge_count());
        let terms: usize = self.rows.iter().map(|row| row.terms().len()).sum();
        self.groups.sites.item_count() + links + terms + self.site_count()
    }

    /// About the value that the caller sees for `cost`.
    pub(crate) fn size_of_value(&self, cost: f64) -> f64 {
        match self.aim {
            Aim::Budget { .. } => (self.groups.worths.iter().sum::<Cost>() as f64 - cost).max(0.0),
            _ => cost,
        }
    }

    /// The group with the fewest sites, if all must be served.
    pub(crate) fn smallest_served_group(&self) -> Option<usize> {
        (0..self.groups.count())
            .filter(|_| self.aim == Aim::All)
            .min_by_key(|&group| self.groups.near(group).len())
    }

    pub(crate) fn bytes(&self) -> usize {
        16 * self.entry_count() + 20 * self.groups.count()
    }

    /// Whether a site can stand in for another that has no more clients and links, as exchange
    /// arguments assume.
    fn allows_exchanges(&self) -> bool {
        self.capacities.is_none()
            && self.rows.is_empty()
            && self.separators.is_empty()
            && self.groups.demands.iter().all(|&demand| demand == 1)
            && self.backbone.as_ref().is_none_or(|backbone| backbone.paths == 1 && backbone.least_size <= 1)
    }
}
