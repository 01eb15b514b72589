//! One engine on one problem, and that problem's place among the others.

use std::sync::{Arc, Mutex};

use self_cell::self_cell;

use super::share::{Account, Kind, hope, is_out_of_sight};
use crate::search::{
    Blueprint, Budget, Credit, Incumbent, Job, Lease, Limits, Link, Memory, Purpose, Relation, Started,
    Subproblem, Turn, Work, lock,
};

/// A problem that the scheduler has taken on.
pub(super) struct Posting<'a> {
    pub(super) problem: Subproblem<'a>,
    origin: Option<Origin<'a>>,
    /// Whether it is neither a relaxation nor a part of one.
    is_decisive: bool,
    kind: Kind,
    outlook: Mutex<Outlook>,
    _memory: Lease<'a>,
}

/// The problem that a subproblem was split from, and its index there.
pub(super) struct Origin<'a> {
    pub(super) parent: Arc<Posting<'a>>,
    pub(super) link: Arc<dyn Link>,
    pub(super) index: usize,
}

/// The work of all engines on a problem, and the forecasts of those that make one.
#[derive(Default)]
struct Outlook {
    spent: Work,
    forecasts: Vec<(&'static str, f64)>,
    is_out_of_sight: bool,
}

impl<'a> Posting<'a> {
    pub(super) fn new(problem: Subproblem<'a>, origin: Option<Origin<'a>>, memory: &'a Memory) -> Arc<Self> {
        let is_decisive = problem.relation != Relation::Relaxation
            && origin.as_ref().is_none_or(|origin| origin.parent.is_decisive);
        let _memory = memory.claim(problem.model.bytes());
        let kind = Kind::of(&problem.model);
        Arc::new(Self { problem, origin, is_decisive, kind, outlook: Mutex::default(), _memory })
    }

    /// Its claim on work, as a share of the root's.
    pub(super) fn weight(&self) -> f64 {
        let Some(Origin { parent, .. }) = &self.origin else { return self.problem.weight };
        let is_fallback =
            self.problem.relation == Relation::Relaxation && lock(&parent.outlook).is_out_of_sight;
        self.problem.weight * parent.weight() * if is_fallback { parent.kind.fallback() } else { 1.0 }
    }

    /// Whether work on it can still help the root.
    pub(super) fn is_open(&self) -> bool {
        !self.problem.incumbent.is_settled()
            && self.origin.as_ref().is_none_or(|origin| origin.parent.is_open())
    }

    /// Passes its set and bound up to the root after a turn of `work`, and returns the work of that.
    pub(super) fn report(&self, work: Work) -> Work {
        let Some(Origin { parent, link, index }) = &self.origin else { return 0 };
        link.report(*index, &self.problem.incumbent, &parent.problem.incumbent, work) + parent.report(work)
    }
}

/// All that a running engine borrows.
struct Workplace<'a> {
    blueprint: Blueprint,
    incumbent: Incumbent<'a>,
    memory: Lease<'a>,
    limits: &'a Limits,
}

self_cell!(
    struct Running<'a> {
        owner: Workplace<'a>,
        #[not_covariant]
        dependent: Started,
    }
);

pub(super) struct Task<'a> {
    pub(super) posting: Arc<Posting<'a>>,
    pub(super) blueprint: Blueprint,
    pub(super) stage: usize,
    /// Its number among the copies of a parallel engine, until the next copy is made.
    pub(super) copy: Option<usize>,
    pub(super) account: Account,
    hope: f64,
    reserved: Option<Lease<'a>>,
    running: Option<Running<'a>>,
}

impl<'a> Task<'a> {
    pub(super) fn new(posting: Arc<Posting<'a>>, blueprint: Blueprint, stage: usize, copy: usize) -> Self {
        let (account, copy) = (Account::new(&blueprint), blueprint.is_parallel.then_some(copy));
        let hope = posting.kind.need(blueprint.purpose, posting.is_decisive, true, 0.0);
        Self { posting, blueprint, stage, copy, account, hope, reserved: None, running: None }
    }

    /// When its next turn is due, on a scale common to all tasks.
    pub(super) fn due(&self) -> f64 {
        self.account.due(self.hope) / self.posting.weight()
    }

    /// Whether it can be expected to end the run with a proof, given time.
    pub(super) fn may_prove(&self) -> bool {
        self.blueprint.purpose == Purpose::Proof && self.posting.is_decisive
    }

    /// Sets memory aside for a search or a bound, so that a proof which starts sooner cannot take it.
    pub(super) fn reserving(self, memory: &'a Memory) -> Self {
        let is_essential = matches!(self.blueprint.purpose, Purpose::Search | Purpose::Bound);
        let reserved = is_essential.then(|| memory.claim(0)).filter(|lease| lease.hold(self.blueprint.bytes));
        Self { reserved, ..self }
    }

    /// Sets the engine up unless it is running, and says whether there was memory for that.
    pub(super) fn start(
        &mut self,
        memory: &'a Memory,
        seed: impl FnOnce() -> u64,
        budget: &mut Budget<'a>,
    ) -> bool {
        if self.running.is_none() {
            let memory = self.reserved.take().unwrap_or_else(|| memory.claim(0));
            if !memory.hold(self.blueprint.bytes) {
                return false;
            }
            let (blueprint, incumbent) = (self.blueprint.clone(), self.posting.problem.incumbent.handle());
            let workplace = Workplace { blueprint, incumbent, memory, limits: budget.limits() };
            self.running =
                Some(Running::new(workplace, |Workplace { blueprint, incumbent, memory, limits }| {
                    blueprint.start(Job { incumbent, limits, memory, seed: seed() }, budget)
                }));
        }
        true
    }

    pub(super) fn advance(&mut self, budget: &mut Budget<'_>) -> Turn {
        let advance = |running: &mut Running<'a>| {
            running.with_dependent_mut(|workplace, engine| {
                Some(engine.as_mut()?.advance(&workplace.incumbent, budget))
            })
        };
        self.running.as_mut().and_then(advance).unwrap_or(Turn::Spent)
    }

    pub(super) fn lacks_memory(&self) -> bool {
        self.running.as_ref().is_none_or(|running| running.borrow_owner().memory.was_refused())
    }

    /// Brings its promise up to date after a turn of `work`, and returns what that turn gave.
    pub(super) fn settle_account(&mut self, work: Work, goes_on: bool) -> Credit {
        let Some(running) = &self.running else { return Credit::default() };
        let credit = running.borrow_owner().incumbent.take_credit();
        self.account.record(work, credit.progress);
        let forecast = running.with_dependent(|_, engine| engine.as_ref()?.forecast()).filter(|_| goes_on);
        let mut outlook = lock(&self.posting.outlook);
        outlook.spent = outlook.spent.saturating_add(work);
        outlook.forecasts.retain(|&(name, _)| name != self.blueprint.name);
        outlook.forecasts.extend(forecast.map(|forecast| (self.blueprint.name, forecast)));
        let best = outlook.forecasts.iter().fold(f64::INFINITY, |best, &(_, forecast)| best.min(forecast));
        self.hope = forecast.map_or(0.0, |forecast| hope(forecast, best, outlook.spent));
        outlook.is_out_of_sight = is_out_of_sight(best, outlook.spent);
        let (Posting { problem, kind, is_decisive, .. }, purpose) = (&*self.posting, self.blueprint.purpose);
        let (best_hope, has_set) = (hope(best, best, outlook.spent), problem.incumbent.has_set());
        if purpose == Purpose::Proof {
            let closeness = running.borrow_owner().incumbent.closeness();
            self.hope = self.hope.max(kind.lead(*is_decisive, closeness, best_hope));
        } else {
            self.hope += kind.need(purpose, *is_decisive, has_set, best_hope);
        }
        if outlook.is_out_of_sight && *is_decisive && has_set {
            self.hope += kind.urgency(purpose, problem.incumbent.gap());
        }
        credit
    }
}
