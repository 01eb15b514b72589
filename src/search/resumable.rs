//! Makes an engine of straight-line code. The code is an `async` block, which the compiler turns
//! into a state machine that can stop at each `await`. There is no runtime and no waker.

use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use super::budget::{Budget, Work};
use super::engine::{Engine, Job, Started, Turn};
use super::incumbent::Incumbent;
use super::lock;
use super::subproblem::Subproblem;

/// What passes between the scheduler and the code at each pause.
#[derive(Default)]
struct Handover {
    allowance: Work,
    allowance_in_run: Work,
    spent: Work,
    forecast: Option<f64>,
    /// How the turn ends, unless the code just goes on in the next.
    ending: Option<Turn>,
}

/// The budget of resumable code.
pub(crate) struct Pacer<'a> {
    pub(crate) job: Job<'a>,
    /// Counts the work of all turns, and is over when the present one is.
    pub(crate) budget: Budget<'a>,
    handover: Arc<Mutex<Handover>>,
    forecast: Option<f64>,
}

impl Pacer<'_> {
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
        self.hand_over();
        let mut has_waited = false;
        let wait = |_: &mut Context<'_>| {
            if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
        };
        std::future::poll_fn(wait).await;
        self.take_over();
    }

    /// Has the scheduler search `restriction` for `allowance`, which counts as this engine's work.
    pub(crate) async fn restrict(&mut self, restriction: Subproblem<'static>, allowance: Work) {
        lock(&self.handover).ending = Some(Turn::Restrict(restriction, allowance));
        self.pause().await;
        self.spend(0).await;
    }

    /// Ends the engine from any depth, without a claim.
    pub(crate) async fn give_up(&mut self) {
        lock(&self.handover).ending = Some(Turn::Spent);
        self.pause().await;
    }

    /// Tells the scheduler how much more work a proof is expected to take.
    pub(crate) fn forecast(&mut self, work: f64) {
        self.forecast = Some(work);
    }

    fn hand_over(&self) {
        let mut handover = lock(&self.handover);
        (handover.spent, handover.forecast) = (self.budget.spent(), self.forecast);
    }

    fn take_over(&mut self) {
        let handover = lock(&self.handover);
        self.budget.renew(handover.allowance, handover.allowance_in_run);
    }
}

struct Resumable<'a> {
    code: Pin<Box<dyn Future<Output = Turn> + Send + 'a>>,
    handover: Arc<Mutex<Handover>>,
}

impl Drop for Pacer<'_> {
    fn drop(&mut self) {
        self.hand_over();
    }
}

/// The engine that runs `code`, whose result is its last turn.
pub(crate) fn resumable<'a, F>(job: Job<'a>, code: impl FnOnce(Pacer<'a>) -> F + Send + 'a) -> Started<'a>
where
    F: Future<Output = Turn> + Send + 'a,
{
    let handover = Arc::new(Mutex::default());
    let mut pacer =
        Pacer { job, budget: Budget::new(job.limits, 0), handover: Arc::clone(&handover), forecast: None };
    let code = Box::pin(async move {
        pacer.take_over();
        code(pacer).await
    });
    Some(Box::new(Resumable { code, handover }))
}

impl Engine for Resumable<'_> {
    fn advance(&mut self, _: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        let before = {
            let mut handover = lock(&self.handover);
            (handover.allowance, handover.allowance_in_run) = (budget.remaining(), budget.remaining_in_run());
            handover.spent
        };
        let state = self.code.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        budget.spend(lock(&self.handover).spent - before);
        match state {
            Poll::Ready(turn) => turn,
            Poll::Pending => lock(&self.handover).ending.take().unwrap_or(Turn::Again),
        }
    }

    fn forecast(&self) -> Option<f64> {
        lock(&self.handover).forecast
    }
}

/// The result of `code` and its work, if it ends within one turn of `allowance`.
#[cfg(test)]
pub(crate) fn in_one_turn<T>(
    incumbent: &Incumbent<'_>,
    allowance: Work,
    code: impl AsyncFnOnce(&mut Pacer<'_>) -> T,
) -> (Option<T>, Work) {
    let (limits, memory) = (super::Limits::default(), super::Memory::new(usize::MAX));
    let job = Job { incumbent, limits: &limits, memory: &memory.claim(0), seed: 0 };
    let mut pacer =
        Pacer { job, budget: Budget::new(&limits, allowance), handover: Arc::default(), forecast: None };
    let state = std::pin::pin!(code(&mut pacer)).poll(&mut Context::from_waker(Waker::noop()));
    (if let Poll::Ready(result) = state { Some(result) } else { None }, pacer.budget.spent())
}
