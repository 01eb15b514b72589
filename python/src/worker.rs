//! A call on a thread of its own. The caller's thread waits without the GIL, and wakes to run signal
//! handlers, which only it may do.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use domination::front::{Call, Failure, Host, Item, Reply, respell};
use domination::io::Network;
use domination::{CancelToken, Progress, Solver};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Often enough for a signal to be answered promptly, and for progress to look live.
const TICK: Duration = Duration::from_millis(50);
/// How many sets or graphs may be found ahead of their use.
const BACKLOG: usize = 16;
/// That of a main thread, on which the command line runs.
const STACK_BYTES: usize = 8 << 20;

/// What is wanted of a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Answer,
    Sets,
    Read,
    ReadEach,
}

pub enum Event {
    Progress(Progress),
    Set(Item),
    /// One of several, with its notes.
    Graph(Arc<Network>, Vec<String>),
    Done(Result<Ending, Failure>),
}

pub enum Ending {
    Answer(Vec<Reply>),
    Graph(Arc<Network>),
    /// Whether every set or graph was given.
    List(bool),
}

#[derive(Default)]
struct Shared {
    cancel: CancelToken,
    deadline: Option<Instant>,
    has_searched: AtomicBool,
    notes: Mutex<Vec<String>>,
    /// The newest progress that the caller has not seen, if it wants any.
    progress: Option<Arc<Mutex<Option<Progress>>>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    /// Those that have come since the last call.
    fn take_notes(&self) -> Vec<String> {
        std::mem::take(&mut *lock(&self.notes)).iter().map(|note| respell(note)).collect()
    }

    fn run(
        &self,
        task: Task,
        call: &Call,
        began: Instant,
        send: &dyn Fn(Event) -> ControlFlow<()>,
    ) -> Result<Ending, Failure> {
        Ok(match task {
            Task::Answer => Ending::Answer(call.run(self, began)?),
            Task::Sets => Ending::List(call.each_set(self, &mut |set| send(Event::Set(set)))?),
            Task::Read => Ending::Graph(call.read(self)?),
            Task::ReadEach => {
                for network in call.read_each(self)? {
                    if send(Event::Graph(network?.into(), self.take_notes())).is_break() {
                        return Ok(Ending::List(false));
                    }
                }
                Ending::List(true)
            }
        })
    }
}

impl Host for Shared {
    fn note(&self, message: String) {
        lock(&self.notes).push(message);
    }

    fn begin(&self, solver: Solver) -> Solver {
        self.has_searched.store(true, Ordering::Relaxed);
        let mut solver = solver.cancel_token(self.cancel.clone());
        if let Some(deadline) = self.deadline {
            solver = solver.time_limit(deadline.saturating_duration_since(Instant::now()));
        }
        match self.progress.clone() {
            Some(newest) => solver.on_progress(move |progress| *lock(&newest) = Some(*progress)),
            None => solver,
        }
    }
}

/// Dropping it calls the work off.
pub struct Worker {
    shared: Arc<Shared>,
    /// `None` once the last has come.
    events: Option<Receiver<Event>>,
    /// The last event, while the progress before it is told.
    last: Option<Event>,
    /// A process that is forked from this one has no thread.
    process: u32,
}

impl Worker {
    pub fn start(
        py: Python<'_>,
        task: Task,
        call: Call,
        began: Instant,
        has_progress: bool,
    ) -> PyResult<Self> {
        let progress = has_progress.then(Arc::default);
        let shared = Arc::new(Shared { deadline: call.deadline(began), progress, ..Shared::default() });
        let mut worker = Self { shared: shared.clone(), events: None, last: None, process: process::id() };
        // A thread would cost more than the solve.
        if task == Task::Answer && !has_progress && call.is_instant() {
            worker.last =
                Some(Event::Done(py.detach(|| shared.run(task, &call, began, &|_| ControlFlow::Break(())))));
            return Ok(worker);
        }
        let (sender, events) = mpsc::sync_channel(BACKLOG);
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            // If this fails, nobody is waiting any more.
            let send = |event| sender.send(event).map_or(ControlFlow::Break(()), ControlFlow::Continue);
            _ = send(Event::Done(shared.run(task, &call, began, &send)));
        })?;
        worker.events = Some(events);
        Ok(worker)
    }

    /// Waits for an event. An exception from a signal handler ends only the wait.
    pub fn next(&mut self, py: Python<'_>) -> PyResult<Event> {
        if self.process != process::id() {
            return Err(PyRuntimeError::new_err(
                "this search belongs to the process that began it: begin it again after the fork",
            ));
        }
        loop {
            py.check_signals()?;
            let newest = self.shared.progress.as_ref().and_then(|newest| lock(newest).take());
            if let Some(event) = newest.map(Event::Progress).or_else(|| self.last.take()) {
                return Ok(event);
            }
            let events = self.events.as_mut().ok_or_else(|| PyRuntimeError::new_err("the call has ended"))?;
            match py.detach(move || events.recv_timeout(TICK)) {
                Ok(event @ Event::Done(_)) => (self.events, self.last) = (None, Some(event)),
                Ok(event) => return Ok(event),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the solver panicked"));
                }
            }
        }
    }

    /// Whether a search has begun, and its end is yet to be taken.
    pub fn is_searching(&self) -> bool {
        self.shared.has_searched.load(Ordering::Relaxed) && (self.events.is_some() || self.last.is_some())
    }

    pub fn cancel(&self) {
        self.shared.cancel.cancel();
    }

    pub fn notes(&self) -> Vec<String> {
        self.shared.take_notes()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.cancel();
        if self.process != process::id() {
            // The lost thread may hold the lock of the channel.
            std::mem::forget(self.events.take());
        }
    }
}
