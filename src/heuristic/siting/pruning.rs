//! A first set: sites that serve all that can be served, and others that join them, less those that
//! are worth least for their price.

use std::collections::BinaryHeap;

use super::REACH;
use super::links::Links;
use super::state::{State, Totals};
use crate::graph::connectivity::cut_smaller_than;
use crate::graph::traversal::components;
use crate::graph::{GoOn, VertexSet};
use crate::search::Yielder;
use crate::siting::{Aim, Siting};

/// Each pass accepts this many times as much loss for the price saved as the one before.
const GROWTH: f64 = 1.3;
/// A site of full merit must lose less by this share to be dropped.
const MERIT: f64 = 0.9;
/// A member leaves with at most so many that depend on it, at first.
const DEPENDENTS: usize = 3;

/// A subset of `set` that holds the required sites and is joined as it should be. It is the greatest,
/// if there is a root.
pub(super) fn joined_sites(siting: &Siting, mut set: VertexSet, go_on: GoOn<'_>) -> Option<VertexSet> {
    let Some(backbone) = &siting.backbone else { return Some(set) };
    if backbone.root.is_some() {
        set = backbone.gateway_paths().greatest_subset(&backbone.links, &backbone.gateways, set, go_on);
    }
    let merit = |part: &Vec<usize>| {
        let mut groups: Vec<usize> = part.iter().flat_map(|&site| siting.groups.of(site)).collect();
        groups.sort_unstable();
        groups.dedup();
        let worth = if siting.aim == Aim::All {
            0
        } else {
            groups.iter().map(|&group| siting.groups.worths[group]).sum()
        };
        (part.iter().filter(|&&site| siting.required.contains(site)).count(), worth, groups.len(), part.len())
    };
    while backbone.root.is_none()
        && let Some(cut) = cut_smaller_than(&backbone.links, &set, backbone.paths, go_on)
    {
        let size = set.len();
        set.difference_with(&cut.iter().copied().collect());
        set =
            components(&backbone.links, &set).into_iter().max_by_key(merit)?.into_iter().chain(cut).collect();
        (set.len() < size).then_some(())?;
    }
    (go_on(0) && set.len() >= backbone.least_size && siting.required.is_subset(&set)).then_some(set)
}

/// Sites of `order`, the last first, that serve as much as all of them do, or that cost twice the budget.
pub(super) async fn serving_sites(siting: &Siting, order: &[usize], yielder: &mut Yielder<'_>) -> VertexSet {
    let unlinked = Siting { backbone: None, ..siting.clone() };
    let (mut state, mut ranks) = (State::new(&unlinked, 1.0), vec![0; siting.site_count()]);
    order.iter().zip(1..).for_each(|(&site, rank)| ranks[site] = rank);
    state.force(siting.required.iter());
    for &site in order.iter().rev() {
        if !state.chosen[site] && state.is_wanted(site) {
            state.force([site].into_iter());
        }
        yielder.spend(state.take_work()).await;
    }
    // A new member may take a part of the overload on with it, and the last round finds none that can help.
    let (mut has_grown, mut is_hopeless) = (true, vec![false; siting.site_count()]);
    while std::mem::take(&mut has_grown) {
        for member in
            state.loads.iter().flat_map(|loads| loads.overloaded.items().to_vec()).collect::<Vec<_>>()
        {
            while !matches!(siting.aim, Aim::Budget { most } if state.totals().price / 2 > most)
                && let Some(loads) = &mut state.loads
            {
                loads.wake(member);
                loads.balance(REACH, f64::INFINITY);
                let rank = |site: usize| if state.chosen[site] { 0 } else { ranks[site] };
                let better = |best: Option<usize>, site| {
                    if rank(site) > best.map_or(0, rank) { Some(site) } else { best }
                };
                let is_over = loads.excess(member as usize) > 0;
                let Some(site) =
                    is_over.then(|| loads.relief(member as usize, &mut is_hopeless, better)).flatten()
                else {
                    break;
                };
                state.force([site].into_iter());
                has_grown = true;
                yielder.spend(state.take_work()).await;
            }
            yielder.spend(state.take_work()).await;
        }
    }
    state.set()
}

/// `set`, and as few of the other sites of `order`, the last first, as keep it joined.
pub(super) async fn joining_sites(
    siting: &Siting,
    set: VertexSet,
    order: &[usize],
    yielder: &mut Yielder<'_>,
) -> VertexSet {
    let Some(backbone) = &siting.backbone else { return set };
    let (mut links, mut chosen) = (Links::new(backbone), vec![false; siting.site_count()]);
    // Each site gets its depth once if the root comes last.
    let (gateways, others): (Vec<usize>, Vec<usize>) =
        order.iter().partition(|&&site| backbone.gateways.contains(site));
    for site in others.into_iter().chain(gateways) {
        links.insert(site);
        chosen[site] = true;
    }
    for &site in order.iter().filter(|&&site| !set.contains(site)) {
        links.remove(site);
        chosen[site] = false;
        if !links.is_large_enough()
            || links.has_late()
            || links.weak_member(&[site as u32], &chosen).is_some()
        {
            links.insert(site);
            chosen[site] = true;
        }
        yielder.spend(std::mem::take(&mut links.work)).await;
    }
    order.iter().copied().filter(|&site| chosen[site]).collect()
}

impl State<'_> {
    /// Takes out `member` and up to `dependents` others that lose their paths, if that `is_better`.
    fn drop_if(
        &mut self,
        member: usize,
        dependents: usize,
        allowed: f64,
        is_better: impl FnOnce(Totals) -> bool,
    ) -> bool {
        let mut leaving = Some(member);
        while let Some(site) =
            leaving.filter(|&site| self.siting.is_free(site) && self.changed.len() <= dependents)
        {
            self.link(site);
            leaving = self.weak_member();
        }
        if leaving.is_some() || !self.links.as_ref().is_none_or(|links| links.is_large_enough()) {
            (0..self.changed.len()).for_each(|_| self.unlink());
            return false;
        }
        self.follow();
        self.loads.iter_mut().for_each(|loads| loads.balance(REACH, allowed));
        let is_kept = is_better(self.totals());
        if is_kept {
            self.commit()
        } else {
            self.undo()
        }
        is_kept
    }

    /// Adds the sites that gain most for their price, until the share is served or the budget is spent.
    /// Returns the gain for a unit of price at that point.
    pub(super) async fn add_most_worth(&mut self, merits: &[f64], yielder: &mut Yielder<'_>) -> f64 {
        let siting = self.siting;
        let ratio = |state: &Self, site: usize| state.gains[site] / (siting.prices[site] as f64).max(1e-9);
        // Positive floats are ordered as their bits.
        let key = |state: &Self, site: usize| {
            ((ratio(state, site) / (1.0 - MERIT * merits[site].min(1.0))).to_bits(), site)
        };
        self.force(siting.required.iter());
        let useful = |&site: &usize| siting.is_free(site) && self.gains[site] > 0.0;
        let mut heap: BinaryHeap<_> =
            (0..siting.site_count()).filter(useful).map(|site| key(self, site)).collect();
        let (mut rate, mut is_full) = (1.0, false);
        while let Some((old, site)) = heap.pop() {
            match siting.aim {
                Aim::Share { most_lost } if self.unserved <= most_lost => break,
                _ if self.gains[site] <= 0.0 => {}
                Aim::Budget { most } if self.totals().price + siting.prices[site] > most => is_full = true,
                _ if key(self, site).0 < old => heap.push(key(self, site)),
                _ => {
                    rate = if is_full || siting.prices[site] == 0 { rate } else { ratio(self, site) };
                    self.force([site].into_iter());
                }
            }
            yielder.spend(50 + self.take_work()).await;
        }
        rate
    }

    /// Drops the members of `order` in turn, unless anything is lost by it.
    pub(super) async fn drop_spare(&mut self, order: &[usize], yielder: &mut Yielder<'_>) {
        // A member that only a later one needed is spare in the next pass.
        for _ in 0..if self.links.is_some() { 2 } else { 1 } {
            for &member in order {
                if self.chosen[member] && self.loss(member, |_, _| {}) == 0.0 {
                    let before = self.totals();
                    let is_harmless = |after: Totals| {
                        after.lost <= before.lost
                            && after.overload <= before.overload
                            && after.broken <= before.broken
                    };
                    self.drop_if(member, DEPENDENTS, before.overload as f64, is_harmless);
                }
                yielder.spend(self.take_work()).await;
            }
        }
    }

    /// Drops the members that lose least for their price, until the share or the budget stops it.
    /// Returns the loss for a unit of price at that point.
    pub(super) async fn drop_least_worth(
        &mut self,
        order: &[usize],
        merits: &[f64],
        yielder: &mut Yielder<'_>,
    ) -> f64 {
        let (aim, prices) = (self.siting.aim, &self.siting.prices);
        let total = self.siting.groups.worths.iter().sum::<u64>().max(1) as f64;
        let mut rate = 0.05 * total / self.totals().price.max(1) as f64;
        let (mut dependents, mut is_at_share) = (DEPENDENTS, false);
        // What each member lost for its price when it was last tried. With loads, a try is dear.
        let mut known_rates = vec![0.0; prices.len()];
        let lost = |totals: Totals| totals.lost + totals.overload as f64;
        while aim != Aim::All && !is_at_share && rate < 1e3 * total {
            let mut has_dropped = false;
            for &member in order {
                let (before, own_rate) = (self.totals(), rate * (1.0 - MERIT * merits[member].min(1.0)));
                if matches!(aim, Aim::Budget { most } if before.price <= most) {
                    return rate;
                }
                let most = own_rate * prices[member] as f64 * if self.links.is_some() { 2.0 } else { 1.0 };
                if self.chosen[member]
                    && known_rates[member] <= own_rate
                    && self.loss(member, |_, _| {}) <= most
                {
                    let has_loads = self.loads.is_some();
                    has_dropped |= self.drop_if(member, dependents, f64::INFINITY, |after| {
                        let (loss, saved) = (lost(after) - lost(before), (before.price - after.price) as f64);
                        let is_over =
                            matches!(aim, Aim::Share { most_lost } if lost(after) > most_lost as f64);
                        known_rates[member] = if has_loads && saved > 0.0 { loss / saved } else { 0.0 };
                        is_at_share |= is_over && loss <= own_rate * saved;
                        loss <= own_rate * saved && !is_over && after.broken <= before.broken
                    });
                }
                yielder.spend(10 + self.take_work()).await;
            }
            rate *= if has_dropped { GROWTH.sqrt() } else { GROWTH };
            dependents = if has_dropped {
                dependents + 1
            } else {
                dependents.saturating_add(dependents / 2).min(order.len())
            };
        }
        rate
    }
}
