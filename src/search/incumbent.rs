//! The best checked set and the best proven bound.

use std::fmt::Display;
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use super::lock;
use crate::formulation::{Cost, Row};
use crate::graph::VertexSet;

/// A better set counts this many times as much as a better bound, which doubles its engine's work:
/// when a limit ends a run, the set is what a caller uses.
const SET_CREDIT: f64 = 4.0;
/// A bound that trails the best one counts by this power of the ratio of their gaps. With twice the
/// gap, its engine gets a quarter of the work.
const LAG_POWER: i32 = 4;

/// What the check of a set says.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CheckResult {
    Feasible(Cost),
    Infeasible,
    /// The check was cut short, or contradicts the formulation. An engine would take the set for
    /// infeasible, so no bound is believed from then on.
    Inconclusive,
}

/// An improvement, as an observer sees it.
#[derive(Clone, Copy)]
pub(crate) struct Change<'a> {
    /// The best set and its cost, if that is what changed.
    pub(crate) set: Option<(&'a VertexSet, Cost)>,
    pub(crate) bound: Cost,
}

/// What came through one handle.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Credit {
    pub(crate) sets: u64,
    pub(crate) bounds: u64,
    /// How far its sets lowered the cost.
    pub(crate) saved: Cost,
    /// The shares of the gap that it closed, added up. Its bounds count against its own earlier
    /// ones, so that an engine which is catching up is seen to gain.
    pub(crate) progress: f64,
}

struct SharedBest<'a> {
    check: Box<dyn Fn(&VertexSet) -> CheckResult + Send + Sync + 'a>,
    on_change: Box<dyn Fn(Change<'_>) + Send + Sync + 'a>,
    best: Mutex<Option<VertexSet>>,
    cost: AtomicU64,
    bound: AtomicU64,
    is_bound_frozen: AtomicBool,
    /// A feasible set that the engines are not shown, with its cost.
    known: OnceLock<(VertexSet, Cost)>,
}

/// A handle on the best set and bound of one problem. Each engine has its own.
pub(crate) struct Incumbent<'a> {
    shared: Arc<SharedBest<'a>>,
    own_bound: AtomicU64,
    credit: Mutex<Credit>,
}

impl<'a> Incumbent<'a> {
    /// The cost while there is no set, and the bound of an infeasible problem.
    pub(crate) const INFINITE: Cost = Cost::MAX;

    /// `evaluate` checks a set, and gives its cost if it is feasible.
    pub(crate) fn new(evaluate: impl Fn(&VertexSet) -> Option<Cost> + Send + Sync + 'a) -> Self {
        Self::observed(
            move |set| evaluate(set).map_or(CheckResult::Infeasible, CheckResult::Feasible),
            |_| {},
        )
    }

    /// `check` checks each set, and `on_change` hears of each improvement, in order.
    pub(crate) fn observed(
        check: impl Fn(&VertexSet) -> CheckResult + Send + Sync + 'a,
        on_change: impl Fn(Change<'_>) + Send + Sync + 'a,
    ) -> Self {
        Self::on(Arc::new(SharedBest {
            check: Box::new(check),
            on_change: Box::new(on_change),
            best: Mutex::new(None),
            cost: Self::INFINITE.into(),
            bound: 0.into(),
            is_bound_frozen: false.into(),
            known: OnceLock::new(),
        }))
    }

    fn on(shared: Arc<SharedBest<'a>>) -> Self {
        Self { shared, own_bound: 0.into(), credit: Mutex::default() }
    }

    /// Another handle on the same set and bound, with no credit.
    pub(crate) fn handle(&self) -> Self {
        Self::on(self.shared.clone())
    }

    /// The credit since the last call.
    pub(crate) fn take_credit(&self) -> Credit {
        std::mem::take(&mut lock(&self.credit))
    }

    /// Checks `set`, keeps it if it is the best so far, and says whether it is feasible. The check
    /// takes at least linear time, so a heuristic on a large graph offers once per turn.
    pub(crate) fn offer(&self, set: &VertexSet) -> bool {
        self.evaluate(set).inspect(|&cost| self.keep(set, cost)).is_some()
    }

    /// Keeps `set`, which is known to pass the check at `cost`, if it is the best so far.
    pub(crate) fn keep(&self, set: &VertexSet, cost: Cost) {
        let mut best = lock(&self.shared.best);
        let (before, bound) = (self.cost(), self.bound());
        if cost < before {
            *best = Some(set.clone());
            self.shared.cost.store(cost, Ordering::SeqCst);
            let mut credit = lock(&self.credit);
            credit.sets += 1;
            credit.saved += if before == Self::INFINITE { 0 } else { before - cost };
            credit.progress += SET_CREDIT * (before - cost) as f64 / (before - bound.min(cost)) as f64;
            drop(credit);
            (self.shared.on_change)(Change { set: Some((set, cost)), bound: self.bound() });
        }
    }

    /// Checks `set`, and takes it in place of the best one if it is as good.
    pub(crate) fn prefer(&self, set: &VertexSet) {
        if self.evaluate(set) == Some(self.cost()) {
            *lock(&self.shared.best) = Some(set.clone());
        }
    }

    /// The cost of `set` if it is feasible, without keeping it.
    pub(crate) fn evaluate(&self, set: &VertexSet) -> Option<Cost> {
        match (self.shared.check)(set) {
            CheckResult::Feasible(cost) => return Some(cost),
            CheckResult::Infeasible => {}
            CheckResult::Inconclusive => self.shared.is_bound_frozen.store(true, Ordering::SeqCst),
        }
        None
    }

    /// Records a proof that no set cheaper than the best one costs less than `bound`.
    pub(crate) fn raise_bound(&self, bound: Cost) {
        let own = self.own_bound.fetch_max(bound, Ordering::Relaxed);
        if bound <= own || self.shared.is_bound_frozen.load(Ordering::SeqCst) {
            return;
        }
        debug_assert!(
            self.known().is_none_or(|&(_, cost)| bound <= cost),
            "the bound {bound} is above the known set"
        );
        let cost = self.cost();
        let is_best = self.shared.bound.fetch_max(bound, Ordering::SeqCst) < bound.min(cost);
        let mut credit = lock(&self.credit);
        credit.bounds += u64::from(is_best);
        // Without a set, the bound itself is the only scale.
        let top = if cost == Self::INFINITE { bound } else { cost };
        let closed = bound.min(top).saturating_sub(own) as f64 / top.saturating_sub(own).max(1) as f64;
        credit.progress += closed * self.closeness_below(top);
        drop(credit);
        if is_best && self.bound() != Self::INFINITE {
            // Holding the lock keeps the observer's reports in order.
            let _best = lock(&self.shared.best);
            (self.shared.on_change)(Change { set: None, bound: self.bound() });
        }
    }

    /// In a debug build, makes each bound or cut that rules out the feasible `set` fail where it is made.
    pub(crate) fn watch_for(&self, set: &VertexSet) {
        if cfg!(debug_assertions)
            && let Some(cost) = self.evaluate(set)
        {
            self.shared.known.get_or_init(|| (set.clone(), cost));
        }
    }

    /// The set that is watched for, while it is better than the best one.
    pub(crate) fn known(&self) -> Option<&(VertexSet, Cost)> {
        self.shared.known.get().filter(|&&(_, cost)| cfg!(debug_assertions) && cost < self.cost())
    }

    /// Checks that `cuts`, which are to hold within `fixings`, keep the known set.
    pub(crate) fn audit_cuts(
        &self,
        cuts: &[Arc<impl Deref<Target = Row> + Display>],
        fixings: &[Option<bool>],
    ) {
        let is_inside =
            |set: &VertexSet| fixings.iter().enumerate().all(|(v, fixing)| *fixing != Some(!set.contains(v)));
        if let Some((set, _)) = self.known().filter(|(set, _)| is_inside(set)) {
            cuts.iter().for_each(|cut| assert!(cut.holds_for(set), "{cut} cuts off the known set"));
        }
    }

    /// Records a proof that no set is cheaper than the best one or, without one, that none exists.
    pub(crate) fn settle(&self) {
        self.raise_bound(Self::INFINITE);
    }

    /// The cost of the best set, or [`Incumbent::INFINITE`].
    #[inline]
    pub(crate) fn cost(&self) -> Cost {
        self.shared.cost.load(Ordering::SeqCst)
    }

    pub(crate) fn has_set(&self) -> bool {
        self.cost() != Self::INFINITE
    }

    /// The proven bound, which is never above the cost.
    #[inline]
    pub(crate) fn bound(&self) -> Cost {
        self.shared.bound.load(Ordering::SeqCst).min(self.cost())
    }

    /// The share of the cost that is not proven.
    pub(crate) fn gap(&self) -> f64 {
        let cost = self.cost();
        cost.saturating_sub(self.bound()) as f64 / cost.max(1) as f64
    }

    /// 1 if the proven bound came through this handle, or one as good did, and less the more its own trails.
    pub(crate) fn closeness(&self) -> f64 {
        let top = if self.has_set() { self.cost() } else { self.bound() };
        if self.own_bound.load(Ordering::Relaxed) == 0 { 0.0 } else { self.closeness_below(top) }
    }

    fn closeness_below(&self, top: Cost) -> f64 {
        let [own, best] = [self.own_bound.load(Ordering::Relaxed), self.bound()]
            .map(|bound| top.saturating_sub(bound) as f64);
        ((best + 1.0) / (own + 1.0)).powi(LAG_POWER)
    }

    /// Whether the bound has met the cost, so that every engine can stop.
    #[inline]
    pub(crate) fn is_settled(&self) -> bool {
        self.shared.bound.load(Ordering::SeqCst) >= self.cost()
    }

    pub(crate) fn best(&self) -> Option<VertexSet> {
        lock(&self.shared.best).clone()
    }
}
