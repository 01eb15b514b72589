//! Rules that fix sites, and that drop or merge groups.

use super::building::GroupsBuilder;
use super::{Aim, Siting};
use crate::containers::NONE;
use crate::formulation::Cost;
use crate::graph::{GoOn, VertexSet};
use crate::search::Entry;

/// The rules run again while a round removes more than one entry in this many.
const WORTH_A_ROUND: usize = 20;

impl Siting {
    /// A smaller problem that still has a best set, or `None` if there is no set.
    pub(crate) fn presolved(&self, go_on: GoOn<'_>) -> Option<Self> {
        let mut siting = self.tightened(go_on)?.0;
        while siting.allows_exchanges() && go_on(0) {
            let before = siting.entry_count();
            siting.forbid_dominated(go_on);
            siting = siting.tightened(go_on)?.0;
            if siting.entry_count() >= before - before / WORTH_A_ROUND {
                break;
            }
        }
        if let Some(mut backbone) = siting.backbone.clone().filter(|backbone| backbone.paths == 1) {
            backbone.parents = Some(siting.parents(&backbone, go_on).into());
            siting.backbone = Some(backbone.without(&siting.forbidden));
        }
        Some(siting)
    }

    /// The same sets, with all that the fixed sites imply, or `None` if there is no set. For each old
    /// group it gives the new one, or [`NONE`] if every set serves it.
    pub(crate) fn tightened(&self, go_on: GoOn<'_>) -> Option<(Self, Vec<u32>)> {
        let mut siting = self.clone();
        siting.fix_sites(go_on)?;
        siting.backbone = siting.backbone.map(|backbone| backbone.without(&siting.forbidden));
        let mut names = siting.regroup(&[]);
        if siting.aim == Aim::All && siting.capacities.is_none() {
            let is_implied = siting.implied_groups(go_on);
            let renamed = siting.regroup(&is_implied);
            names.iter_mut().for_each(|name| *name = renamed.get(*name as usize).copied().unwrap_or(NONE));
        }
        go_on(30 * self.entry_count() as u64);
        Some((siting, names))
    }

    /// The most worth that may go unserved.
    pub(crate) fn most_lost(&self) -> Option<Cost> {
        match self.aim {
            Aim::All => None,
            Aim::Share { most_lost } => Some(most_lost),
            Aim::Budget { .. } => Some(Cost::MAX),
        }
    }

    /// Forbids the sites that are too dear or cut off, and requires those that a group cannot do without.
    fn fix_sites(&mut self, go_on: GoOn<'_>) -> Option<()> {
        let count = self.site_count();
        if let Aim::Budget { most } = self.aim {
            let left = most.checked_sub(self.required.iter().map(|site| self.prices[site]).sum())?;
            self.forbidden
                .extend((0..count).filter(|&v| self.prices[v] > left && !self.required.contains(v)));
        }
        if let Some(backbone) = self.backbone.as_ref().filter(|backbone| backbone.root.is_some()) {
            let paths = backbone.gateway_paths();
            let usable = paths.greatest_subset(&backbone.links, &backbone.gateways, self.allowed(), go_on);
            self.forbidden = usable.complement(count);
        }
        let (groups, most_lost) = (self.groups.clone(), self.most_lost());
        for group in
            (0..groups.count()).filter(|&group| most_lost.is_none_or(|most| groups.worths[group] > most))
        {
            let entries =
                groups.sites.get(group).iter().filter(|entry| !self.forbidden.contains(entry.index as usize));
            let supply: u64 = entries.clone().map(|entry| u64::from(entry.amount)).sum();
            let spare = supply.checked_sub(groups.demands[group].into())?;
            self.required.extend(
                entries.filter(|entry| u64::from(entry.amount) > spare).map(|entry| entry.index as usize),
            );
        }
        self.required.iter().all(|site| !self.forbidden.contains(site)).then_some(())
    }

    /// Takes the fixed sites out of the groups, and drops those that `is_dropped` marks. Returns the new names.
    fn regroup(&mut self, is_dropped: &[bool]) -> Vec<u32> {
        let (groups, mut builder, mut entries) = (&self.groups, GroupsBuilder::default(), Vec::new());
        let rename = |group: usize| {
            let (mut demand, mut supply) = (groups.demands[group], 0u32);
            entries.clear();
            for &entry in groups.sites.get(group) {
                // A required site still has loads to carry.
                if self.capacities.is_none() && self.required.contains(entry.index as usize) {
                    demand = demand.saturating_sub(entry.amount);
                } else if !self.forbidden.contains(entry.index as usize) {
                    entries.push(entry);
                    supply = supply.saturating_add(entry.amount);
                }
            }
            entries.iter_mut().for_each(|entry| entry.amount = entry.amount.min(demand));
            match demand {
                0 => NONE,
                _ if is_dropped.get(group) == Some(&true) => NONE,
                _ if supply < demand => builder.add(&[], 1, groups.worths[group]),
                _ => builder.add(&entries, demand, groups.worths[group]),
            }
        };
        let names = (0..groups.count()).map(rename).collect();
        self.groups = builder.build(self.site_count());
        names
    }

    /// For each group, whether its demand is met whenever that of a smaller one is.
    pub(super) fn implied_groups(&self, go_on: GoOn<'_>) -> Vec<bool> {
        let groups = &self.groups;
        let mut order: Vec<usize> = (0..groups.count()).collect();
        order.sort_by_key(|&group| groups.near(group).len());
        let mut is_implied = vec![false; groups.count()];
        let (mut kept, mut amounts) = (vec![Vec::new(); self.site_count()], vec![0; self.site_count()]);
        for group in order {
            let (entries, mut work) = (groups.sites.get(group), 0);
            entries.iter().for_each(|entry| amounts[entry.index as usize] = entry.amount);
            let is_inside = |&Entry { index, amount }: &Entry| amount <= amounts[index as usize];
            is_implied[group] = groups.near(group).flat_map(|site| &kept[site]).any(|&other: &usize| {
                work += 10;
                groups.demands[other] >= groups.demands[group]
                    && groups.sites.get(other).iter().all(is_inside)
            });
            groups.near(group).for_each(|site| amounts[site] = 0);
            if let Some(site) =
                groups.near(group).min_by_key(|&site| kept[site].len()).filter(|_| !is_implied[group])
            {
                kept[site].push(group);
            }
            if !go_on(work + 8 * entries.len() as u64) {
                break;
            }
        }
        is_implied
    }

    /// Forbids each site for which another, that costs no more, has all its groups and links.
    fn forbid_dominated(&mut self, go_on: GoOn<'_>) {
        let (groups, links) = (&self.groups, self.backbone.as_ref().map(|backbone| &backbone.links));
        let linked = |site: usize| links.map_or(&[][..], |links| links.adjacent(site));
        let price = |site: usize| if self.required.contains(site) { 0 } else { self.prices[site] };
        let mut forbidden: VertexSet = self.forbidden.clone();
        for site in (0..self.site_count()).filter(|&site| self.is_free(site)) {
            let mut work = 4 * groups.of(site).len() as u64;
            let smallest = groups.of(site).min_by_key(|&group| groups.near(group).len());
            let mut stands_in = |rival: usize| {
                work += 10;
                let has_group = |group: usize| {
                    work += 10;
                    groups.sites.get(group).binary_search_by_key(&(rival as u32), |entry| entry.index).is_ok()
                };
                let has_link = |&v: &u32| v as usize == rival || linked(rival).binary_search(&v).is_ok();
                rival != site
                    && price(rival) <= price(site)
                    && !forbidden.contains(rival)
                    && groups.of(site).all(has_group)
                    && linked(site).iter().all(has_link)
            };
            let is_dominated = match smallest {
                Some(group) => groups.near(group).any(stands_in),
                None => links.is_none() || linked(site).iter().any(|&rival| stands_in(rival as usize)),
            };
            forbidden.extend(is_dominated.then_some(site));
            if !go_on(work) {
                break;
            }
        }
        self.forbidden = forbidden;
    }
}
