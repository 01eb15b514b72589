//! Makes an engine of straight-line code. The code is an `async` block, which the compiler turns
//! into a state machine that can stop at each `await`. There is no runtime and no waker.

use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use super::budget::{Budget, Work};
use super::engine::{Engine, Job, Started, Turn};
use super::incumbent::Incumbent;
use super::limits::Limits;
use super::lock;
use super::memory::Memory;
use super::subproblem::Subproblem;
use crate::Error;

/// What passes between the scheduler and the code at each pause.
#[derive(Default)]
struct TurnState {
    allowance: Work,
    allowance_in_run: Work,
    spent: Work,
    forecast: Option<f64>,
    /// How the turn ends, unless the code just goes on in the next.
    ending: Option<Turn>,
}

/// The budget of resumable code.
pub(crate) struct Yielder<'a> {
    pub(crate) job: Job<'a>,
    /// Counts the work of all turns, and is over when the present one is.
    pub(crate) budget: Budget<'a>,
    turn: Arc<Mutex<TurnState>>,
    forecast: Option<f64>,
    /// The time of the turns before this one, and when this one began.
    clock: (Duration, Instant),
}

impl<'a> Yielder<'a> {
    fn new(job: Job<'a>, allowance: Work, turn: Arc<Mutex<TurnState>>) -> Self {
        let clock = (Duration::ZERO, Instant::now());
        Self { job, budget: Budget::new(job.limits, allowance), turn, forecast: None, clock }
    }

    /// The time of its turns so far, for statistics.
    pub(crate) fn time(&self) -> Duration {
        self.clock.0 + self.clock.1.elapsed()
    }

    /// Records `work`, and waits for the next turn if this one is over. After the last turn of a
    /// run it never returns.
    #[inline]
    pub(crate) async fn spend(&mut self, work: Work) {
        if !self.budget.spend(work) {
            self.pause().await;
        }
    }

    /// Ends the turn.
    pub(crate) async fn pause(&mut self) {
        self.end_turn();
        let time = self.time();
        let mut has_waited = false;
        let wait = |_: &mut Context<'_>| {
            if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
        };
        std::future::poll_fn(wait).await;
        self.clock = (time, Instant::now());
        self.begin_turn();
    }

    /// Has the scheduler search `restriction` for `allowance`, which counts as this engine's work.
    pub(crate) async fn restrict(&mut self, restriction: Subproblem<'static>, allowance: Work) {
        lock(&self.turn).ending = Some(Turn::Restrict(restriction, allowance));
        self.pause().await;
        self.spend(0).await;
    }

    /// Ends the engine from any depth, without a claim.
    pub(crate) async fn give_up(&mut self, failure: Option<Error>) {
        lock(&self.turn).ending = Some(failure.map_or(Turn::Spent, Turn::Failed));
        self.pause().await;
    }

    /// Tells the scheduler how much more work a proof is expected to take.
    pub(crate) fn forecast(&mut self, work: f64) {
        self.forecast = Some(work);
    }

    fn end_turn(&self) {
        let mut turn = lock(&self.turn);
        (turn.spent, turn.forecast) = (self.budget.spent(), self.forecast);
    }

    fn begin_turn(&mut self) {
        let turn = lock(&self.turn);
        self.budget.renew(turn.allowance, turn.allowance_in_run);
    }
}

struct Resumable<'a> {
    code: Pin<Box<dyn Future<Output = Turn> + Send + 'a>>,
    turn: Arc<Mutex<TurnState>>,
}

impl Drop for Yielder<'_> {
    fn drop(&mut self) {
        self.end_turn();
    }
}

/// The engine that runs `code`, whose result is its last turn.
pub(crate) fn resumable<'a, F>(job: Job<'a>, code: impl FnOnce(Yielder<'a>) -> F + Send + 'a) -> Started<'a>
where
    F: Future<Output = Turn> + Send + 'a,
{
    let turn = Arc::new(Mutex::default());
    let mut yielder = Yielder::new(job, 0, Arc::clone(&turn));
    let code = Box::pin(async move {
        yielder.begin_turn();
        code(yielder).await
    });
    Some(Box::new(Resumable { code, turn }))
}

impl Engine for Resumable<'_> {
    fn advance(&mut self, _: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        let before = {
            let mut turn = lock(&self.turn);
            (turn.allowance, turn.allowance_in_run) = (budget.remaining(), budget.remaining_in_run());
            turn.spent
        };
        let state = self.code.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        budget.spend(lock(&self.turn).spent - before);
        match state {
            Poll::Ready(turn) => turn,
            Poll::Pending => lock(&self.turn).ending.take().unwrap_or(Turn::Again),
        }
    }

    fn forecast(&self) -> Option<f64> {
        lock(&self.turn).forecast
    }
}

/// The result of `code` and its work, if it ends within one turn of `allowance`.
pub(crate) fn in_one_turn<T>(
    incumbent: &Incumbent<'_>,
    limits: &Limits,
    allowance: Work,
    code: impl AsyncFnOnce(&mut Yielder<'_>) -> T,
) -> (Option<T>, Work) {
    let memory = Memory::new(usize::MAX);
    let job = Job { incumbent, limits, memory: &memory.claim(0), statistics: &Mutex::default(), seed: 0 };
    let mut yielder = Yielder::new(job, allowance, Arc::default());
    let state = std::pin::pin!(code(&mut yielder)).poll(&mut Context::from_waker(Waker::noop()));
    (if let Poll::Ready(result) = state { Some(result) } else { None }, yielder.budget.spent())
}
