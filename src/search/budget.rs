//! Counted work.

use super::limits::Limits;

/// Counted effort, about a nanosecond a unit. Schedules use it in place of the clock, so that one
/// thread and one seed always give one answer.
pub(crate) type Work = u64;

pub(crate) const MILLISECOND: Work = 1_000_000;

/// Work between two looks at the clock, which then cost about a thousandth of the time.
const POLL_INTERVAL: Work = 50_000;

/// One thread's allowance. An engine reports its work here and stops when told to.
pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    allowance: Work,
    /// The allowance of a step that cannot pause: what is left of the whole run.
    ceiling: Work,
    spent: Work,
    next_poll: Work,
    interrupted: bool,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(limits: &'a Limits, allowance: Work) -> Self {
        Self {
            limits,
            allowance,
            ceiling: allowance,
            spent: 0,
            next_poll: 0,
            interrupted: limits.is_reached(),
        }
    }

    pub(crate) fn limits(&self) -> &'a Limits {
        self.limits
    }

    /// Records `work`, and says whether to go on. Cheap enough to call on every step.
    #[inline]
    pub(crate) fn spend(&mut self, work: Work) -> bool {
        self.spent = self.spent.saturating_add(work);
        if self.spent >= self.next_poll {
            self.poll();
        }
        !self.is_over()
    }

    #[inline]
    pub(crate) fn is_over(&self) -> bool {
        self.interrupted || self.spent >= self.allowance
    }

    pub(crate) fn spent(&self) -> Work {
        self.spent
    }

    pub(crate) fn remaining(&self) -> Work {
        self.allowance.saturating_sub(self.spent)
    }

    pub(super) fn remaining_in_run(&self) -> Work {
        self.ceiling.saturating_sub(self.spent)
    }

    /// Allows `allowance` more work from now on, and `in_run` for a step that cannot pause.
    pub(super) fn renew(&mut self, allowance: Work, in_run: Work) {
        self.allowance = self.spent.saturating_add(allowance);
        self.ceiling = self.spent.saturating_add(in_run);
        self.interrupted = self.limits.is_reached();
    }

    /// Runs `task` on at most `allowance` of this budget.
    pub(crate) fn portion<T>(&mut self, allowance: Work, task: impl FnOnce(&mut Budget<'a>) -> T) -> T {
        self.lend(allowance.min(self.remaining()), task)
    }

    /// Runs `task`, which could not be resumed, to its end even if the turn is shorter.
    pub(crate) fn overtime<T>(&mut self, task: impl FnOnce(&mut Budget<'a>) -> T) -> T {
        self.lend(self.remaining_in_run(), task)
    }

    fn lend<T>(&mut self, allowance: Work, task: impl FnOnce(&mut Budget<'a>) -> T) -> T {
        let mut part = Budget { ceiling: self.remaining_in_run(), ..Budget::new(self.limits, allowance) };
        let result = task(&mut part);
        self.interrupted |= part.interrupted;
        self.spend(part.spent);
        result
    }

    /// Looks at the limits now.
    #[cold]
    pub(crate) fn poll(&mut self) {
        self.interrupted |= self.limits.is_reached();
        self.next_poll = self.spent.saturating_add(POLL_INTERVAL);
    }
}
