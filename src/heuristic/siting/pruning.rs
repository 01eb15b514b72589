//! A first set: all the sites that can be joined, less those that are worth least for their price.

use super::REACH;
use super::state::{State, Totals};
use crate::graph::connectivity::cut_smaller_than;
use crate::graph::traversal::components;
use crate::graph::{GoOn, VertexSet};
use crate::search::Yielder;
use crate::siting::{Aim, Siting};

/// Each pass accepts this many times as much loss for the price saved as the one before.
const GROWTH: f64 = 1.3;
/// A member leaves with at most so many that depend on it, at first.
const DEPENDENTS: usize = 3;

/// A set of allowed sites that is joined as it should be. It is the greatest, if there is a root.
pub(super) fn joined_sites(siting: &Siting, go_on: GoOn<'_>) -> Option<VertexSet> {
    let mut set = siting.allowed();
    let Some(backbone) = siting.backbone.as_ref().filter(|backbone| backbone.root.is_none()) else {
        return Some(set);
    };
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
    while let Some(cut) = cut_smaller_than(&backbone.links, &set, backbone.paths, go_on) {
        let size = set.len();
        set.difference_with(&cut.iter().copied().collect());
        set =
            components(&backbone.links, &set).into_iter().max_by_key(merit)?.into_iter().chain(cut).collect();
        (set.len() < size).then_some(())?;
    }
    (go_on(0) && set.len() >= backbone.least_size && siting.required.is_subset(&set)).then_some(set)
}

impl State<'_> {
    /// Takes out `member` and up to `dependents` others that lose their paths, if that `is_better`.
    fn drop_if(
        &mut self,
        member: usize,
        dependents: usize,
        allowed: f64,
        is_better: impl Fn(Totals) -> bool,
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
    pub(super) async fn drop_least_worth(&mut self, order: &[usize], yielder: &mut Yielder<'_>) -> f64 {
        let (aim, prices) = (self.siting.aim, &self.siting.prices);
        let total = self.siting.groups.worths.iter().sum::<u64>().max(1) as f64;
        let mut rate = 0.05 * total / self.totals().price.max(1) as f64;
        let (mut dependents, mut is_at_share) = (DEPENDENTS, false);
        while aim != Aim::All && !is_at_share && rate < 1e3 * total {
            let mut has_dropped = false;
            for &member in order {
                let before = self.totals();
                let lost = |totals: Totals| totals.lost + totals.overload as f64;
                if matches!(aim, Aim::Budget { most } if before.price <= most) {
                    return rate;
                }
                let most = rate * prices[member] as f64 * if self.links.is_some() { 2.0 } else { 1.0 };
                if self.chosen[member] && self.loss(member, |_, _| {}) <= most {
                    let is_over = std::cell::Cell::new(false);
                    has_dropped |= self.drop_if(member, dependents, f64::INFINITY, |after| {
                        let is_cheap =
                            lost(after) - lost(before) <= rate * (before.price - after.price) as f64;
                        is_over.set(
                            is_cheap
                                && matches!(aim, Aim::Share { most_lost } if lost(after) > most_lost as f64),
                        );
                        is_cheap && !is_over.get() && after.broken <= before.broken
                    });
                    is_at_share |= is_over.get();
                }
                yielder.spend(self.take_work()).await;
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
