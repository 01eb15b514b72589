//! One engine on one problem, and that problem's place among the others.

use std::sync::{Arc, Mutex};

use self_cell::self_cell;

use super::priority::{Forecasts, Usage};
use crate::search::{
    Budget, Credit, EngineFactory, Incumbent, Job, Lease, Limits, Link, Memory, Purpose, Relation, Started,
    Subproblem, TreeStatistics, Turn, Work, lock,
};

/// A relaxation counts this many times as much once no proof is expected, since the bound may well be its.
const WITHOUT_PROOF: f64 = 5.0;
/// While the side constraints reject no better set, the problem without them counts this many times as much.
const NOT_BINDING: f64 = 16.0;

/// A problem that the scheduler has taken on.
pub(super) struct SubproblemState<'a> {
    pub(super) problem: Subproblem<'a>,
    origin: Option<Origin<'a>>,
    /// Whether its sets count for the caller's problem, as those of a mere relaxation do not.
    is_decisive: bool,
    forecasts: Mutex<Forecasts>,
    _memory: Lease<'a>,
}

/// The problem that a subproblem was split from, and its index there.
pub(super) struct Origin<'a> {
    pub(super) parent: Arc<SubproblemState<'a>>,
    pub(super) link: Arc<dyn Link>,
    pub(super) index: usize,
}

impl<'a> SubproblemState<'a> {
    pub(super) fn new(problem: Subproblem<'a>, origin: Option<Origin<'a>>, memory: &'a Memory) -> Arc<Self> {
        let is_decisive = problem.relation != Relation::Relaxation
            && origin.as_ref().is_none_or(|origin| origin.parent.is_decisive);
        let _memory = memory.claim(problem.model.bytes());
        Arc::new(Self { problem, origin, is_decisive, forecasts: Mutex::default(), _memory })
    }

    /// Its claim on work, as a share of the root's.
    pub(super) fn weight(&self) -> f64 {
        let Some(Origin { parent, .. }) = &self.origin else { return self.problem.weight };
        let factor = match self.problem.relation {
            Relation::Relaxation if lock(&parent.forecasts).expects_no_proof() => WITHOUT_PROOF,
            Relation::WithoutSideConstraints
                if self.problem.incumbent.cost() >= parent.problem.incumbent.cost() =>
            {
                NOT_BINDING
            }
            _ => 1.0,
        };
        self.problem.weight * parent.weight() * factor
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
struct Borrowed<'a> {
    factory: EngineFactory,
    incumbent: Incumbent<'a>,
    memory: Lease<'a>,
    limits: &'a Limits,
    statistics: Mutex<TreeStatistics>,
}

self_cell!(
    struct Running<'a> {
        owner: Borrowed<'a>,
        #[not_covariant]
        dependent: Started,
    }
);

pub(super) struct Task<'a> {
    pub(super) subproblem: Arc<SubproblemState<'a>>,
    pub(super) factory: EngineFactory,
    pub(super) stage: usize,
    /// Its number among the copies of a parallel engine, until the next copy is made.
    pub(super) copy: Option<usize>,
    pub(super) usage: Usage,
    reserved: Option<Lease<'a>>,
    running: Option<Running<'a>>,
}

impl<'a> Task<'a> {
    pub(super) fn new(
        subproblem: Arc<SubproblemState<'a>>,
        factory: EngineFactory,
        stage: usize,
        copy: usize,
    ) -> Self {
        let (usage, copy) = (Usage::new(&factory), factory.is_parallel.then_some(copy));
        Self { subproblem, factory, stage, copy, usage, reserved: None, running: None }
    }

    /// When its next turn is due, on a scale common to all tasks.
    pub(super) fn due(&self) -> f64 {
        self.usage.due() / self.subproblem.weight()
    }

    /// Whether it can be expected to end the run with a proof, given time.
    pub(super) fn may_prove(&self) -> bool {
        self.factory.purpose.proves() && self.subproblem.is_decisive
    }

    /// Sets memory aside for a search or a bound, so that a proof which starts sooner cannot take it.
    pub(super) fn reserving(self, memory: &'a Memory) -> Self {
        let is_essential = matches!(self.factory.purpose, Purpose::Search | Purpose::Bound);
        let reserved = is_essential.then(|| memory.claim(0)).filter(|lease| lease.hold(self.factory.bytes));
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
            if !memory.hold(self.factory.bytes) {
                return false;
            }
            let (factory, incumbent) = (self.factory.clone(), self.subproblem.problem.incumbent.handle());
            let borrowed = Borrowed {
                factory,
                incumbent,
                memory,
                limits: budget.limits(),
                statistics: Mutex::default(),
            };
            self.running = Some(Running::new(
                borrowed,
                |Borrowed { factory, incumbent, memory, limits, statistics }| {
                    factory.start(Job { incumbent, limits, memory, statistics, seed: seed() }, budget)
                },
            ));
        }
        true
    }

    pub(super) fn advance(&mut self, budget: &mut Budget<'_>) -> Turn {
        let advance = |running: &mut Running<'a>| {
            running.with_dependent_mut(|borrowed, engine| {
                Some(engine.as_mut()?.advance(&borrowed.incumbent, budget))
            })
        };
        self.running.as_mut().and_then(advance).unwrap_or(Turn::Spent)
    }

    pub(super) fn lacks_memory(&self) -> bool {
        self.running.as_ref().is_none_or(|running| running.borrow_owner().memory.was_refused())
    }

    /// What the driver has counted since the last call.
    pub(super) fn take_statistics(&self) -> TreeStatistics {
        self.running
            .as_ref()
            .map(|running| std::mem::take(&mut *lock(&running.borrow_owner().statistics)))
            .unwrap_or_default()
    }

    /// Brings its priority up to date after a turn of `work`, and returns what that turn gave.
    pub(super) fn record_turn(&mut self, work: Work, goes_on: bool) -> Credit {
        let Some(running) = &self.running else { return Credit::default() };
        let incumbent = &running.borrow_owner().incumbent;
        let credit = incumbent.take_credit();
        self.usage.record(work, credit.progress);
        let forecast = running.with_dependent(|_, engine| engine.as_ref()?.forecast()).filter(|_| goes_on);
        let mut forecasts = lock(&self.subproblem.forecasts);
        forecasts.record(self.factory.name, work, forecast);
        self.usage.bonus = forecasts.bonus(
            self.factory.purpose,
            &self.usage,
            forecast,
            incumbent,
            self.subproblem.is_decisive,
        );
        credit
    }
}
