//! The reasons to stop that all threads of a run share.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// How long a check may go on past a limit, so that the last set is not lost. It leaves the rest of
/// the promised second for the engines to stop and free their memory.
const GRACE: Duration = Duration::from_millis(400);

/// Stops a running solve from another thread or a signal handler. Clones share one flag.
///
/// ```
/// use domination::{CancelToken, Solver};
///
/// let token = CancelToken::new();
/// let solver = Solver::new().cancel_token(token.clone());
/// token.cancel(); // `solver` now returns at once, with the best that it has
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every solve that holds this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`CancelToken::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Wraps a flag that something else sets, such as a signal handler.
impl From<Arc<AtomicBool>> for CancelToken {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: CancelToken,
    pub(crate) halt: Arc<Halt>,
}

/// The run's own reason to stop.
#[derive(Debug, Default)]
pub(crate) struct Halt {
    is_raised: AtomicBool,
    /// When a check first noticed a limit other than the deadline.
    noticed: OnceLock<Instant>,
}

impl Limits {
    /// Stops every thread of the run, and leaves the caller's token alone.
    pub(crate) fn halt(&self) {
        self.halt.is_raised.store(true, Ordering::Relaxed);
    }

    /// Whether the caller or the run itself has asked to stop.
    pub(crate) fn is_called_off(&self) -> bool {
        self.cancel.is_cancelled() || self.halt.is_raised.load(Ordering::Relaxed)
    }

    pub(crate) fn is_past_deadline(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn is_reached(&self) -> bool {
        self.is_called_off() || self.is_past_deadline()
    }

    /// Whether a limit was reached so long ago that even a check must stop.
    pub(crate) fn is_overdue(&self) -> bool {
        self.deadline.is_some_and(|deadline| deadline.elapsed() > GRACE)
            || self.is_called_off() && self.halt.noticed.get_or_init(Instant::now).elapsed() > GRACE
    }
}
