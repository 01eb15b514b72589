//! The tasks that no thread is running.

use std::collections::BTreeMap;

use super::task::Task;

/// Closed problems are swept out once there may be one for this many tasks, which frees their
/// memory soon and takes constant time for each.
const TASKS_PER_SWEEP: usize = 16;

#[derive(Default)]
pub(super) struct TaskQueue<'a> {
    /// By when they are due, then by arrival. The bits of positive floats sort as the floats do.
    ready: BTreeMap<(u64, u64), Box<Task<'a>>>,
    arrivals: u64,
    /// Those that wait for memory or for a set.
    parked: Vec<Task<'a>>,
    closed: usize,
}

impl<'a> TaskQueue<'a> {
    pub(super) fn push(&mut self, task: Task<'a>) {
        self.arrivals += 1;
        self.ready.insert((task.due().to_bits(), self.arrivals), Box::new(task));
    }

    /// The task that is due first.
    pub(super) fn pop(&mut self) -> Option<Task<'a>> {
        std::iter::from_fn(|| self.ready.pop_first())
            .map(|(_, task)| *task)
            .find(|task| task.subproblem.is_open())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ready.is_empty()
    }

    pub(super) fn park(&mut self, task: Task<'a>) {
        self.parked.push(task);
    }

    /// Lets the parked tasks try again that `may_go_on`.
    pub(super) fn wake(&mut self, may_go_on: impl Fn(&Task<'a>) -> bool) {
        let woken: Vec<Task<'a>> =
            self.parked.extract_if(.., |task| !task.subproblem.is_open() || may_go_on(task)).collect();
        woken.into_iter().for_each(|task| self.push(task));
    }

    /// Notes that a problem has been settled.
    pub(super) fn close_one(&mut self) {
        self.closed += 1;
        if self.closed * TASKS_PER_SWEEP >= self.ready.len() {
            self.ready.retain(|_, task| task.subproblem.is_open());
            self.closed = 0;
        }
    }

    pub(super) fn may_prove(&self) -> bool {
        self.ready.values().any(|task| task.may_prove() && task.subproblem.is_open())
    }
}
