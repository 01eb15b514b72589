//! The linear program of a [`Siting`].

use std::sync::Arc;

use super::{Aim, Siting};
use crate::containers::NONE;
use crate::formulation::{Row, Separator, Structure};
use crate::graph::Graph;
use crate::search::Program;
use crate::separator::{self, PairSeparators};

/// The columns are the sites, then the arcs of a spanning tree, and then the part of each group that
/// goes unserved, unless all must be served.
#[derive(Clone, Copy)]
pub(crate) struct Columns {
    pub(crate) first_arc: usize,
    first_group: usize,
    pub(crate) count: usize,
}

impl Columns {
    pub(crate) fn of(siting: &Siting) -> Self {
        let parents = siting.backbone.as_ref().and_then(|backbone| backbone.parents.as_ref());
        let first_group = siting.site_count() + parents.map_or(0, |parents| parents.item_count());
        let groups = if siting.aim == Aim::All { 0 } else { siting.groups.count() };
        Self { first_arc: siting.site_count(), first_group, count: first_group + groups }
    }

    pub(crate) fn unserved(self, group: usize) -> Option<usize> {
        Some(self.first_group + group).filter(|&column| column < self.count)
    }

    /// The place here of a column of the program without arcs.
    pub(crate) fn with_arcs(self, column: usize) -> usize {
        if column < self.first_arc { column } else { column - self.first_arc + self.first_group }
    }

    /// The part of `group` that `point` serves.
    pub(crate) fn served(self, group: usize, point: &[f64]) -> f64 {
        self.unserved(group).map_or(1.0, |column| 1.0 - point[column])
    }
}

impl Siting {
    pub(crate) fn program(self: &Arc<Self>) -> Program {
        let (count, columns, groups) = (self.site_count(), Columns::of(self), &self.groups);
        let unserved = || (0..groups.count()).filter_map(|g| Some((columns.unserved(g)?, groups.worths[g])));
        let mut costs = vec![0; columns.count];
        let mut rows = self.demand_rows(columns);
        rows.extend(self.backbone_rows(columns));
        rows.extend(self.rows.iter().cloned());
        match self.aim {
            Aim::All => costs[..count].copy_from_slice(&self.prices),
            Aim::Share { most_lost } => {
                costs[..count].copy_from_slice(&self.prices);
                rows.push(Row::wide(
                    unserved().map(|(column, worth)| (column, -(worth as i64))),
                    -(most_lost as i64),
                ));
            }
            Aim::Budget { most } => {
                unserved().for_each(|(column, worth)| costs[column] = worth);
                let prices =
                    self.allowed().iter().map(|site| (site, -(self.prices[site] as i64))).collect::<Vec<_>>();
                rows.push(Row::wide(prices, -(most as i64)));
            }
        }
        let mut separators = separator::for_siting(self);
        let inner_separators = separators.len();
        let unrooted = self.backbone.as_ref().filter(|backbone| backbone.root.is_none());
        separators.extend(
            unrooted.map(|backbone| Arc::new(PairSeparators::new(backbone.paths)) as Arc<dyn Separator>),
        );
        separators.extend(self.separators.iter().cloned());
        let graph = self.backbone.as_ref().map(|backbone| backbone.links.clone());
        Program {
            costs,
            member_count: count,
            whole_count: if self.capacities.is_some() { columns.first_group } else { columns.count },
            rows: rows.into_iter().map(Row::coarsened).collect(),
            guess: Default::default(),
            ones: self.required.clone(),
            zeros: self.forbidden.clone(),
            graph: graph.unwrap_or_else(|| Graph::from_pairs(count, Vec::new())),
            structure: Structure::Free,
            separators,
            inner_separators,
        }
    }

    fn demand_rows(&self, columns: Columns) -> Vec<Row> {
        // Groups that others imply are still there for their loads.
        let has_implied = self.aim == Aim::All && self.capacities.is_some();
        let is_implied = if has_implied { self.implied_groups(&mut |_| true) } else { Vec::new() };
        let row = |group: usize| {
            let demand = i64::from(self.groups.demands[group]);
            let sites =
                self.groups.sites.get(group).iter().map(|entry| (entry.index as usize, entry.amount.into()));
            Row::wide(sites.chain(columns.unserved(group).map(|column| (column, demand))), demand)
        };
        (0..self.groups.count()).filter(|&group| is_implied.get(group) != Some(&true)).map(row).collect()
    }

    fn backbone_rows(&self, columns: Columns) -> Vec<Row> {
        let Some(backbone) = &self.backbone else { return Vec::new() };
        let (count, links, mut rows) = (self.site_count(), &backbone.links, Vec::new());
        if backbone.least_size > self.required.len() {
            rows.push(Row::at_least(0..count, backbone.least_size));
        }
        let Some(parents) = &backbone.parents else {
            let is_safe = |v: usize| {
                backbone.gateways.contains(v) || backbone.root.is_some_and(|root| links.has_edge(v, root))
            };
            let degree = |v: usize| {
                Row::wide(links.neighbors(v).map(|u| (u, 1)).chain([(v, -(backbone.paths as i64))]), 0)
            };
            let may_be_alone = backbone.root.is_none() && backbone.least_size <= 1;
            rows.extend(self.allowed().iter().filter(|&site| !is_safe(site) && !may_be_alone).map(degree));
            return rows;
        };
        let mut starts = Vec::new();
        for site in self.allowed().iter() {
            let arcs = parents.range(site).map(|arc| columns.first_arc + arc);
            // A member has one parent, and no other site has any.
            rows.extend(
                [1, -1].map(|sign| Row::wide(arcs.clone().map(|arc| (arc, sign)).chain([(site, -sign)]), 0)),
            );
            starts.extend(
                arcs.zip(parents.get(site))
                    .filter(|&(_, &parent)| parent as usize == count)
                    .map(|(arc, _)| arc),
            );
        }
        rows.extend(backbone.root.is_none().then(|| Row::at_most(starts, 1)));
        rows
    }

    /// The problem with these columns of its program fixed, and the new place of each column, which is
    /// [`NONE`] for one that is 0. `None` if no set is left.
    pub(crate) fn with_fixings(&self, fixings: &[Option<bool>]) -> Option<(Self, Vec<u32>)> {
        let (mut fixed, old) = (self.clone(), Columns::of(self));
        let with = |value: bool| (0..self.site_count()).filter(move |&site| fixings[site] == Some(value));
        fixed.required.extend(with(true));
        fixed.forbidden.extend(with(false));
        let parents = |siting: &Self| siting.backbone.as_ref()?.parents.clone();
        if let Some((backbone, all)) = fixed.backbone.as_mut().zip(parents(self)) {
            let kept = all.filtered(|arc, _| fixings[old.first_arc + arc] != Some(false));
            let orphans = (0..self.site_count()).filter(|&site| kept.get(site).is_empty());
            fixed.forbidden.extend(orphans);
            backbone.parents = Some(kept.into());
        }
        let (fixed, names) = fixed.tightened(&mut |_| true)?;
        let (new, mut places): (_, Vec<u32>) = (Columns::of(&fixed), (0..self.site_count() as u32).collect());
        if let Some((all, kept)) = parents(self).zip(parents(&fixed)) {
            for (site, list) in all.iter().enumerate() {
                let place = |parent| {
                    Some(new.first_arc + kept.range(site).start + kept.get(site).binary_search(parent).ok()?)
                };
                places.extend(list.iter().map(|parent| place(parent).map_or(NONE, |place| place as u32)));
            }
        }
        places.extend(
            names.iter().map(|&name| new.unserved(name as usize).map_or(NONE, |column| column as u32)),
        );
        Some((fixed, places))
    }
}
