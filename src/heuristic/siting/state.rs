//! A changing set of sites, with all that it serves and breaks. Changes are tried, and then kept or undone.

use super::links::Links;
use super::loads::Loads;
use crate::containers::{IndexSet, Lists};
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Entry, Work};
use crate::siting::{Aim, Siting};

/// What a set costs and lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Totals {
    pub(super) price: Cost,
    /// The weights of the unserved groups. Where all must be served, each counts for every member that it lacks.
    pub(super) lost: f64,
    pub(super) overload: Cost,
    /// How far the rows fall short, each in units of its greatest coefficient, times their weights.
    pub(super) broken: f64,
    /// Whether a row, or a group that must be served, falls short.
    pub(super) has_faults: bool,
}

/// What a scan of a group needs, in one place.
#[derive(Clone, Copy)]
struct Tally {
    /// The demand, less the amounts of the members in range.
    lack: i32,
    weight: f32,
}

pub(super) struct State<'a> {
    pub(super) siting: &'a Siting,
    pub(super) chosen: Vec<bool>,
    pub(super) members: IndexSet,
    price: Cost,
    tallies: Vec<Tally>,
    /// The worth of the unserved groups, exactly.
    pub(super) unserved: Cost,
    lost: f64,
    /// The groups that must be served and are not.
    pub(super) open: IndexSet,
    /// For each site that is no member, by how much it would lower `lost`.
    pub(super) gains: Vec<f64>,
    /// For each site, its rows and coefficients; and for each row, how far it falls short, and its weight.
    terms: Lists<(u32, i64)>,
    shortfalls: Vec<(i64, f64)>,
    pub(super) broken_rows: IndexSet,
    pub(super) links: Option<Links<'a>>,
    pub(super) loads: Option<Loads<'a>>,
    /// The sites that have changed since the last commit.
    pub(super) changed: Vec<u32>,
    is_partial: bool,
    pub(super) work: Work,
}

impl<'a> State<'a> {
    /// The empty set. Where all groups must be served, each weighs `unit` at first, as each row does.
    pub(super) fn new(siting: &'a Siting, unit: f64) -> Self {
        let (count, groups, is_partial) = (siting.site_count(), &*siting.groups, siting.aim != Aim::All);
        let tally = |g: usize| Tally {
            lack: groups.demands[g] as i32,
            weight: if is_partial { groups.worths[g] as f32 } else { unit as f32 },
        };
        let (mut rows, mut shortfalls) = (Lists::default(), Vec::new());
        for row in &siting.rows {
            rows.extend(row.terms().map(|(site, c)| (site as u32, c)));
            rows.close();
            shortfalls.push((row.bound(), unit / row.terms().map(|(_, c)| c.abs()).fold(1, i64::max) as f64));
        }
        let mut state = Self {
            siting,
            chosen: vec![false; count],
            members: IndexSet::new(count),
            price: 0,
            tallies: (0..groups.count()).map(tally).collect(),
            unserved: groups.worths.iter().sum(),
            lost: 0.0,
            open: IndexSet::new(if is_partial { 0 } else { groups.count() }),
            gains: vec![0.0; count],
            terms: rows.transposed(count, |row, (site, c)| (site, (row, c))),
            broken_rows: IndexSet::new(shortfalls.len()),
            shortfalls,
            links: siting.backbone.as_ref().map(Links::new),
            loads: siting.capacities.as_deref().map(|capacities| Loads::new(groups, capacities)),
            changed: Vec::new(),
            is_partial,
            work: 10 * siting.entry_count() as Work,
        };
        for group in 0..groups.count() {
            let Tally { lack, weight } = state.tallies[group];
            state.lost += f64::from(weight) * state.penalty(lack);
            state.credit(group, 0, lack, weight);
            (!is_partial).then(|| state.open.set(group, true));
        }
        (0..siting.rows.len()).for_each(|row| state.broken_rows.set(row, state.shortfalls[row].0 > 0));
        state
    }

    pub(super) fn set(&self) -> VertexSet {
        self.members.items().iter().map(|&site| site as usize).collect()
    }

    pub(super) fn totals(&self) -> Totals {
        let broken = self.broken_rows.items().iter().map(|&row| self.shortfalls[row as usize]);
        Totals {
            price: self.price,
            lost: match (self.is_partial, self.open.items().is_empty()) {
                (true, _) => self.unserved as f64,
                (false, is_met) => {
                    if is_met {
                        0.0
                    } else {
                        self.lost
                    }
                }
            },
            overload: self.loads.as_ref().map_or(0, |loads| loads.overload),
            broken: broken.map(|(shortfall, weight)| shortfall as f64 * weight).sum(),
            has_faults: !self.open.items().is_empty() || !self.broken_rows.items().is_empty(),
        }
    }

    pub(super) fn take_work(&mut self) -> Work {
        let links = self.links.as_mut().map_or(0, |links| std::mem::take(&mut links.work));
        let loads = self.loads.as_mut().map_or(0, |loads| std::mem::take(&mut loads.work));
        std::mem::take(&mut self.work) + links + loads
    }

    /// How many times the weight of a group with this `lack` is lost.
    #[inline]
    fn penalty(&self, lack: i32) -> f64 {
        f64::from(lack.clamp(0, if self.is_partial { 1 } else { i32::MAX }))
    }

    /// What a site with this `amount` gains on a group with this `lack`, in its weights.
    #[inline]
    fn gain(&self, lack: i32, amount: u32) -> f64 {
        self.penalty(lack) - self.penalty(lack - amount as i32)
    }

    /// Updates the gains of the sites of `group`, whose lack has gone from `before` to `after`.
    #[inline]
    fn credit(&mut self, group: usize, before: i32, after: i32, weight: f32) {
        let (sites, weight) = (self.siting.groups.sites.get(group), f64::from(weight));
        let unit = weight * (self.gain(after, 1) - self.gain(before, 1));
        for &Entry { index, amount } in sites {
            self.gains[index as usize] += if amount == 1 {
                unit
            } else {
                weight * (self.gain(after, amount) - self.gain(before, amount))
            };
        }
        self.work += 10 + 3 * sites.len() as Work / 2;
    }

    /// Adds `more` to the weight of a group that must be served.
    pub(super) fn weigh_group(&mut self, group: usize, more: f32) {
        let Tally { lack, weight } = self.tallies[group];
        self.tallies[group].weight += more;
        if lack > 0 {
            let more = self.tallies[group].weight - weight;
            self.lost += f64::from(more) * self.penalty(lack);
            self.credit(group, 0, lack, more);
        }
    }

    pub(super) fn weigh_row(&mut self, row: usize, factor: f64) {
        self.shortfalls[row].1 = (self.shortfalls[row].1 * factor).min(1e30);
    }

    /// Whether a group in range of `site` is not served.
    pub(super) fn is_wanted(&mut self, site: usize) -> bool {
        self.work += 20 + 2 * self.siting.groups.of(site).len() as Work;
        self.siting.groups.of(site).any(|group| self.tallies[group].lack > 0)
    }

    /// What is lost if `member` leaves. `regain` hears what each site would then gain beyond its present gain.
    #[inline]
    pub(super) fn loss(&mut self, member: usize, mut regain: impl FnMut(usize, f64)) -> f64 {
        let (groups, mut loss) = (&*self.siting.groups, 0.0);
        for &Entry { index, amount } in groups.by_site.get(member) {
            let Tally { lack, weight } = self.tallies[index as usize];
            let after = lack + amount as i32;
            if after > 0 {
                let (sites, weight) = (groups.sites.get(index as usize), f64::from(weight));
                loss += weight * self.gain(after, amount);
                let more = |amount: u32| weight * (self.gain(after, amount) - self.gain(lack, amount));
                let unit = more(1);
                sites.iter().for_each(|entry| {
                    regain(entry.index as usize, if entry.amount == 1 { unit } else { more(entry.amount) })
                });
                self.work += 10 + 2 * sites.len() as Work;
            }
        }
        self.work += 20 + 2 * groups.of(member).len() as Work;
        loss
    }

    /// Starts to put `site` in the set or take it out: only the links follow, until [`State::follow`].
    pub(super) fn link(&mut self, site: usize) {
        self.toggle_links(site);
        self.changed.push(site as u32);
    }

    fn toggle_links(&mut self, site: usize) {
        self.chosen[site] ^= true;
        match &mut self.links {
            Some(links) if self.chosen[site] => links.insert(site),
            Some(links) => links.remove(site),
            None => {}
        }
    }

    /// Takes back the last [`State::link`].
    pub(super) fn unlink(&mut self) {
        self.changed.pop().inspect(|&site| self.toggle_links(site as usize));
    }

    /// A member whose paths the changes have broken.
    pub(super) fn weak_member(&mut self) -> Option<usize> {
        self.links.as_mut()?.weak_member(&self.changed, &self.chosen)
    }

    pub(super) fn is_joined(&mut self) -> bool {
        self.links.as_ref().is_none_or(|links| links.is_large_enough() && !links.has_late())
            && self.weak_member().is_none()
    }

    /// Lets the groups, the rows and the loads follow the links, new members first.
    pub(super) fn follow(&mut self) {
        for place in (0..self.changed.len()).rev() {
            let site = self.changed[place] as usize;
            self.count(site, self.chosen[site]);
            if let Some(loads) = &mut self.loads {
                let (is_member, first) = (self.chosen[site], self.siting.groups.by_site.range(site).start);
                let entries = self.siting.groups.by_site.get(site);
                loads.follow(site, is_member, |place, group| {
                    let (lack, amount) = (self.tallies[group].lack, entries[place - first].amount as i32);
                    if is_member { lack <= 0 && lack + amount > 0 } else { lack > 0 && lack - amount <= 0 }
                });
            }
        }
    }

    fn count(&mut self, site: usize, is_member: bool) {
        let (siting, sign) = (self.siting, if is_member { 1 } else { -1 });
        self.members.set(site, is_member);
        self.price =
            if is_member { self.price + siting.prices[site] } else { self.price - siting.prices[site] };
        for &Entry { index, amount } in siting.groups.by_site.get(site) {
            let group = index as usize;
            let Tally { lack: before, weight } = self.tallies[group];
            let after = before - sign * amount as i32;
            self.tallies[group].lack = after;
            if before.max(after) <= 0 {
                continue;
            }
            self.lost += f64::from(weight) * (self.penalty(after) - self.penalty(before));
            self.credit(group, before, after, weight);
            if before.min(after) <= 0 {
                let worth = siting.groups.worths[group];
                self.unserved = if is_member { self.unserved - worth } else { self.unserved + worth };
                (!self.is_partial).then(|| self.open.set(group, !is_member));
            }
        }
        for &(row, coefficient) in self.terms.get(site) {
            self.shortfalls[row as usize].0 -= i64::from(sign) * coefficient;
            self.broken_rows.set(row as usize, self.shortfalls[row as usize].0 > 0);
        }
        self.loads.iter_mut().for_each(|loads| loads.list(site, is_member));
        self.work += 30 + 3 * (siting.groups.of(site).len() + 2 * self.terms.get(site).len()) as Work;
    }

    /// Keeps the changes, which have been [followed](State::follow).
    pub(super) fn commit(&mut self) {
        self.changed.clear();
        self.loads.iter_mut().for_each(Loads::commit);
    }

    /// Takes back the changes, which have been [followed](State::follow).
    pub(super) fn undo(&mut self) {
        for place in 0..self.changed.len() {
            let site = self.changed[place] as usize;
            self.count(site, !self.chosen[site]);
        }
        self.loads.iter_mut().for_each(Loads::undo);
        while !self.changed.is_empty() {
            self.unlink();
        }
    }

    /// Puts each of `sites` in the set or takes it out, whatever that breaks.
    pub(super) fn force(&mut self, sites: impl Iterator<Item = usize>) {
        let (leaving, coming): (Vec<usize>, Vec<usize>) = sites.partition(|&site| self.chosen[site]);
        for site in coming.into_iter().chain(leaving) {
            self.link(site);
            self.follow();
            self.loads.iter_mut().for_each(|loads| loads.balance(super::REACH, f64::INFINITY));
            self.commit();
        }
    }

    /// Makes the overload as small as it can be.
    pub(super) fn balance_all(&mut self, reach: usize) {
        if let Some(loads) = &mut self.loads {
            loads.overloaded.items().to_vec().into_iter().for_each(|member| loads.wake(member));
            loads.balance(reach, f64::INFINITY);
            loads.commit();
        }
    }
}
