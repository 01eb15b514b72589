//! Simulated annealing. The backbone stays whole, and all else that a set lacks has a price.

use rand::Rng;

use super::REACH;
use super::state::{State, Totals};
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::heuristic::pick;
use crate::search::{Random, Work, Yielder};
use crate::siting::Aim;

/// Temperatures, as shares of a typical member's price.
pub(super) const HOT: f64 = 0.16;
const COLD: f64 = 0.025;
/// Past the share or the budget each unit counts this much more, and within it this much less.
const KINK: f64 = 0.25;
/// Each sweep changes the price of a lost unit by this share, so that the set stays near the limit.
const ADAPTATION: f64 = 0.004;
/// The first weight of a group that must be served, and what a sweep adds while it is not, in typical prices.
pub(super) const FIRST_WEIGHT: f64 = 0.5;
const MORE_WEIGHT: f64 = 0.05;
/// An exchange tries the links of at most so many sites.
const TRIES: usize = 3;

/// A set that the search has passed, as the sites that have changed since.
#[derive(Default)]
struct Mark {
    totals: Totals,
    since: Vec<u32>,
}

pub(super) struct Annealing<'a> {
    pub(super) state: State<'a>,
    pub(super) random: Random,
    /// A typical member's price, and the price of a unit of worth or load that is lost.
    pub(super) unit: f64,
    pub(super) rate: f64,
    least_rate: f64,
    /// The best feasible set, which is behind by the changes in `unsaved`.
    best: VertexSet,
    unsaved: Vec<u32>,
    pub(super) best_cost: Cost,
    /// The set of least energy in this cooling.
    kept: Mark,
    /// The groups whose weights have risen in this cooling.
    weighted: Vec<u32>,
    /// For each site, what it gains from the member that is about to leave.
    regains: Vec<f64>,
    candidates: Vec<u32>,
}

impl<'a> Annealing<'a> {
    pub(super) fn new(state: State<'a>, unit: f64, rate: f64, random: Random) -> Self {
        Self {
            least_rate: rate * if state.siting.aim == Aim::All { 0.1 } else { 1e-3 },
            best: state.set(),
            regains: vec![0.0; state.chosen.len()],
            state,
            random,
            unit,
            rate,
            unsaved: Vec::new(),
            best_cost: Cost::MAX,
            kept: Mark::default(),
            weighted: Vec::new(),
            candidates: Vec::new(),
        }
    }

    pub(super) fn best(&self) -> &VertexSet {
        &self.best
    }

    #[inline]
    fn energy_of(&self, price: f64, lost: f64, overload: f64) -> f64 {
        let kinked = |excess: f64| excess + KINK * excess.abs();
        match self.state.siting.aim {
            Aim::All => price + lost + self.rate * overload,
            Aim::Share { most_lost } => price + self.rate * kinked(lost + overload - most_lost as f64),
            Aim::Budget { most } => kinked(price - most as f64) + self.rate * (lost + overload),
        }
    }

    pub(super) fn energy(&self, totals: Totals) -> f64 {
        self.energy_of(totals.price as f64, totals.lost, totals.overload as f64) + totals.broken
    }

    /// Whether the share, the budget and the capacities are kept, and the cost.
    fn judge(&self, totals: Totals) -> (bool, Cost) {
        let lost = self.state.unserved + totals.overload;
        match self.state.siting.aim {
            Aim::All => (totals.overload == 0, totals.price),
            Aim::Share { most_lost } => (lost <= most_lost, totals.price),
            Aim::Budget { most } => (totals.price <= most, lost),
        }
    }

    /// Whether `totals` may stand at the end of a cooling.
    fn is_sound(&self, totals: Totals) -> bool {
        !totals.has_faults && (self.state.siting.aim != Aim::All || totals.overload == 0)
    }

    /// Whether its present set is the better one to go on from.
    pub(super) fn is_ahead_of(&self, other: &Self) -> bool {
        let (own, theirs) = (self.state.totals(), other.state.totals());
        self.is_sound(own) && (!self.is_sound(theirs) || other.energy(own) <= other.energy(theirs))
    }

    /// Goes on from `set`, which is joined as it should be.
    pub(super) fn move_to(&mut self, set: &VertexSet) {
        let differs = |&site: &usize| set.contains(site) != self.state.chosen[site];
        let changed: Vec<u32> = (0..self.regains.len()).filter(differs).map(|site| site as u32).collect();
        self.state.force(changed.iter().map(|&site| site as usize));
        self.state.balance_all(usize::MAX);
        self.note(&changed);
    }

    /// Notes the present set, in which `changed` have changed.
    pub(super) fn note(&mut self, changed: &[u32]) {
        let totals = self.state.totals();
        let (is_kept, cost) = self.judge(totals);
        self.unsaved.extend(changed);
        self.kept.since.extend(changed);
        if is_kept && !totals.has_faults && cost < self.best_cost {
            self.best_cost = cost;
            for site in self.unsaved.drain(..).map(|site| site as usize) {
                _ = self.best.insert(site) || self.best.remove(site);
            }
        } else if self.unsaved.len() > 4 * self.regains.len() {
            self.unsaved = odd_ones(&mut self.unsaved);
        }
        let is_lower = || self.energy(totals) <= self.energy(self.kept.totals);
        if !self.is_sound(self.kept.totals) || self.is_sound(totals) && is_lower() {
            self.kept.totals = totals;
            self.kept.since.clear();
        } else if self.kept.since.len() > 4 * self.regains.len() {
            self.kept.since = odd_ones(&mut self.kept.since);
        }
    }

    /// Starts a cooling, which ends at the present set unless it finds a better one.
    pub(super) fn begin(&mut self) {
        self.kept = Mark { totals: self.state.totals(), since: Vec::new() };
    }

    /// Cools the sites of `window` from `hot` in so many `sweeps`.
    pub(super) async fn cool(&mut self, window: &[u32], hot: f64, sweeps: usize, yielder: &mut Yielder<'_>) {
        for sweep in 0..sweeps {
            let temperature = self.unit * hot * (COLD / hot).powf(sweep as f64 / sweeps as f64);
            for part in window.chunks(256) {
                for &site in part {
                    self.visit(site as usize, temperature);
                }
                yielder.spend(self.state.take_work() + 12 * part.len() as Work).await;
            }
            self.mend(temperature);
        }
    }

    /// Returns to the set of least energy since [`Annealing::begin`].
    pub(super) fn end(&mut self) {
        let changed = odd_ones(&mut self.kept.since);
        self.state.force(changed.iter().map(|&site| site as usize));
        if self.state.totals().overload > self.kept.totals.overload {
            self.state.balance_all(usize::MAX);
        }
        self.unsaved.extend(changed);
        self.note(&[]);
        if !self.state.totals().has_faults {
            for group in self.weighted.drain(..) {
                self.state.weigh_group(group as usize, -(MORE_WEIGHT * self.unit) as f32);
            }
        }
    }

    /// The most energy that the next set may have.
    fn ceiling(&mut self, now: Totals, temperature: f64) -> f64 {
        self.energy(now) - temperature * f64::from(self.random.random::<f32>().max(1e-9).ln())
    }

    #[inline]
    fn visit(&mut self, site: usize, temperature: f64) {
        if self.state.chosen[site] {
            return self.exchange(site, temperature);
        }
        let (now, price) = (self.state.totals(), self.state.siting.prices[site] as f64);
        let with =
            self.energy_of(now.price as f64 + price, now.lost - self.state.gains[site], now.overload as f64);
        let rise = with + now.broken - self.energy(now);
        if rise < 8.0 * temperature {
            let ceiling = self.ceiling(now, temperature);
            _ = with + now.broken <= ceiling && self.add(site, ceiling);
        }
    }

    fn add(&mut self, site: usize, ceiling: f64) -> bool {
        self.join(site) && self.settle(ceiling)
    }

    /// Links `site`, if the backbone is whole with it.
    fn join(&mut self, site: usize) -> bool {
        let state = &mut self.state;
        if state.links.as_ref().is_some_and(|links| !links.may_join(site))
            || state.siting.forbidden.contains(site)
        {
            return false;
        }
        state.link(site);
        let is_joined = state.is_joined();
        (!is_joined).then(|| state.unlink());
        is_joined
    }

    /// Keeps the linked changes if the energy stays within `ceiling`.
    fn settle(&mut self, ceiling: f64) -> bool {
        self.state.follow();
        if self.state.loads.is_some() {
            let allowed = (ceiling - self.energy(Totals { overload: 0, ..self.state.totals() }))
                / self.rate
                / (1.0 - KINK);
            self.state.loads.iter_mut().for_each(|loads| loads.balance(REACH, allowed));
        }
        let is_kept = self.energy(self.state.totals()) <= ceiling;
        if is_kept {
            let changed = std::mem::take(&mut self.state.changed);
            self.note(&changed);
            self.state.changed = changed;
            self.state.commit();
        } else {
            self.state.undo();
        }
        is_kept
    }

    /// Drops `member`, or puts another site in its place.
    fn exchange(&mut self, member: usize, temperature: f64) {
        let siting = self.state.siting;
        if !siting.is_free(member) {
            return;
        }
        let now = self.state.totals();
        let ceiling = self.ceiling(now, temperature);
        let Self { state, regains, candidates, random, .. } = self;
        candidates.clear();
        let mut list = |site: usize, gain: f64| {
            candidates.extend((regains[site] == 0.0).then_some(site as u32));
            regains[site] += gain + f64::MIN_POSITIVE;
        };
        let lost = now.lost + state.loss(member, &mut list);
        if let Some(links) = &state.links {
            let neighbor = pick(links.near(member), random).map_or(member, |&neighbor| neighbor as usize);
            links.backbone.links.neighbors(neighbor).for_each(|site| list(site, 0.0));
        }
        if let Some(entry) = pick(siting.groups.by_site.get(member), random).filter(|_| state.loads.is_some())
        {
            siting.groups.near(entry.index as usize).for_each(|site| list(site, 0.0));
        }
        list(random.random_range(0..siting.site_count()), 0.0);
        state.work += 60 + 6 * candidates.len() as Work;
        let price = (now.price - siting.prices[member]) as f64;
        // With overload, a move may lower it, which only the flow can tell.
        let overload = now.overload as f64 - (now.overload as f64).min(0.2 * self.unit / self.rate);
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.retain(|&site| {
            let site = site as usize;
            let lost = lost - self.state.gains[site] - std::mem::take(&mut self.regains[site]);
            !self.state.chosen[site]
                && self.energy_of(price + siting.prices[site] as f64, lost, overload) <= ceiling
        });
        let may_drop = self.energy_of(price, lost, overload) <= ceiling;
        if may_drop || !candidates.is_empty() {
            self.replace(member, may_drop, &mut candidates, ceiling);
        }
        self.candidates = candidates;
    }

    fn replace(&mut self, member: usize, may_drop: bool, candidates: &mut Vec<u32>, ceiling: f64) {
        self.state.link(member);
        // A drop that only the flow refuses must leave the exchanges their turn.
        let tries_drop = may_drop
            && (self.state.loads.is_none() || candidates.is_empty() || self.random.random_ratio(1, 3));
        if tries_drop && self.state.is_joined() {
            self.settle(ceiling);
            return;
        }
        if let Some(links) = &self.state.links {
            self.state.work += 10 * candidates.len() as Work;
            candidates.retain(|&site| links.may_join(site as usize));
        }
        for _ in 0..TRIES.min(candidates.len()) {
            let site = candidates.swap_remove(self.random.random_range(0..candidates.len()));
            if self.add_in_place(site as usize, ceiling) {
                return;
            }
        }
        self.state.unlink();
    }

    /// Says whether the move has ended, kept or not.
    fn add_in_place(&mut self, site: usize, ceiling: f64) -> bool {
        self.join(site) && {
            self.settle(ceiling);
            true
        }
    }

    /// Raises the price of what the set lacks, and tries the moves that only the flow or the rows can judge.
    fn mend(&mut self, temperature: f64) {
        let (siting, now) = (self.state.siting, self.state.totals());
        let has_too_few = match (siting.aim, self.judge(now).0) {
            (Aim::Budget { .. }, is_kept) => is_kept,
            (_, is_kept) => !is_kept,
        };
        let change = if siting.aim == Aim::All { 5.0 * ADAPTATION } else { ADAPTATION };
        self.rate =
            (self.rate * if has_too_few { 1.0 + change } else { 1.0 - change }).clamp(self.least_rate, 1e30);
        for place in 0..self.state.open.items().len() {
            let group = self.state.open.items()[place];
            self.state.weigh_group(group as usize, (MORE_WEIGHT * self.unit) as f32);
            self.weighted.push(group);
        }
        for row in self.state.broken_rows.items().to_vec() {
            self.state.weigh_row(row as usize, 1.1);
            let helps =
                |&(site, c): &(usize, i64)| (c > 0) != self.state.chosen[site] && siting.is_free(site);
            let sites: Vec<usize> =
                siting.rows[row as usize].terms().filter(helps).map(|(site, _)| site).collect();
            self.state.work += 4 * siting.rows[row as usize].terms().len() as Work;
            pick(&sites, &mut self.random).inspect(|&&site| self.try_any(site, temperature));
        }
        let overloaded = self.state.loads.as_ref().map_or(&[][..], |loads| loads.overloaded.items());
        let (count, member) = (overloaded.len(), pick(overloaded, &mut self.random).copied());
        if let Some((loads, member)) = self.state.loads.as_mut().zip(member) {
            loads.wake(member);
            loads.balance(REACH + count, f64::INFINITY);
            loads.commit();
            self.note(&[]);
            let group = pick(siting.groups.by_site.get(member as usize), &mut self.random);
            let site =
                group.and_then(|group| pick(siting.groups.sites.get(group.index as usize), &mut self.random));
            site.inspect(|site| self.try_any(site.index as usize, temperature));
        }
    }

    fn try_any(&mut self, site: usize, temperature: f64) {
        if self.state.chosen[site] {
            self.exchange(site, temperature);
        } else {
            let ceiling = self.ceiling(self.state.totals(), temperature);
            self.add(site, ceiling);
        }
    }
}

/// The sites that are in `sites` an odd number of times. It empties the list.
fn odd_ones(sites: &mut Vec<u32>) -> Vec<u32> {
    sites.sort_unstable();
    let odd = sites.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect();
    sites.clear();
    odd
}
