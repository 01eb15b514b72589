//! A call on a thread of its own. The caller's thread waits without the GIL, and wakes to run signal
//! handlers, which only it may do, and the progress callback.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use domination::front::{Call, Failure, Host, Item, Reply, respell};
use domination::{CancelToken, Progress, Solver};
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyStopIteration};
use pyo3::prelude::*;

use crate::outward::{error, object};

/// Often enough for a signal to be answered promptly, and for progress to look live.
const TICK: Duration = Duration::from_millis(50);
/// A second Ctrl-C within this time is raised, so that a loop of solves can be left.
const INSISTENCE: Duration = Duration::from_secs(2);
/// How many sets may be found ahead of their use.
const BACKLOG: usize = 16;
/// That of a main thread, on which the command line runs.
const STACK_BYTES: usize = 8 << 20;

static LAST_INTERRUPT: Mutex<Option<Instant>> = Mutex::new(None);

pub enum Event<T> {
    Set(Item),
    Done(Result<T, Failure>),
}

#[derive(Default)]
struct Shared {
    cancel: CancelToken,
    deadline: Option<Instant>,
    has_searched: AtomicBool,
    notes: Mutex<Vec<String>>,
    /// The newest progress that the callback has not seen, if there is a callback.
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
}

/// The result of `call`, with its notes.
pub fn run(
    py: Python<'_>,
    call: Call,
    began: Instant,
    callback: Option<Py<PyAny>>,
) -> PyResult<(Reply, Vec<String>)> {
    // A thread would cost more than the solve.
    if callback.is_none() && call.is_instant() {
        let host = Shared { deadline: call.deadline(began), ..Shared::default() };
        return Ok((py.detach(|| call.run(&host, began)).map_err(error)?, host.take_notes()));
    }
    let mut worker = Worker::start(call, began, callback, move |call, host, _| call.run(host, began))?;
    Ok((worker.finish(py)?, worker.notes()))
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
pub struct Worker<T> {
    shared: Arc<Shared>,
    events: Receiver<Event<T>>,
    callback: Option<Py<PyAny>>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn start(
        call: Call,
        began: Instant,
        callback: Option<Py<PyAny>>,
        task: impl FnOnce(&Call, &dyn Host, &dyn Fn(Item) -> ControlFlow<()>) -> Result<T, Failure>
        + Send
        + 'static,
    ) -> PyResult<Self> {
        let progress = callback.as_ref().map(|_| Arc::default());
        let shared = Arc::new(Shared { deadline: call.deadline(began), progress, ..Shared::default() });
        let ((sender, events), host): ((SyncSender<_>, _), _) = (mpsc::sync_channel(BACKLOG), shared.clone());
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let send =
                |set| sender.send(Event::Set(set)).map_or(ControlFlow::Break(()), ControlFlow::Continue);
            let result = task(&call, &*host, &send);
            // If this fails, nobody is waiting any more.
            _ = sender.send(Event::Done(result));
        })?;
        Ok(Self { shared, events, callback })
    }

    /// Waits for an event. An exception from a signal handler or the callback ends only the wait.
    pub fn next(&mut self, py: Python<'_>) -> PyResult<Event<T>> {
        loop {
            py.check_signals()?;
            self.report(py)?;
            let events = &mut self.events;
            match py.detach(move || events.recv_timeout(TICK)) {
                Ok(event) => return Ok(event),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the solver panicked"));
                }
            }
        }
    }

    /// Waits for the result. Ctrl-C, or `StopIteration` from the callback, ends a search with its best set.
    fn finish(&mut self, py: Python<'_>) -> PyResult<T> {
        let result = loop {
            match self.next(py) {
                Ok(Event::Done(result)) => break result.map_err(error)?,
                Ok(Event::Set(_)) => {}
                Err(exception) => self.stop_for(py, exception)?,
            }
        };
        self.report(py).or_else(|exception| self.stop_for(py, exception))?;
        Ok(result)
    }

    fn stop_for(&mut self, py: Python<'_>, exception: PyErr) -> PyResult<()> {
        if exception.is_instance_of::<PyKeyboardInterrupt>(py) {
            let last = lock(&LAST_INTERRUPT).replace(Instant::now());
            let insists =
                last.is_some_and(|last| last.elapsed() < INSISTENCE) || self.shared.cancel.is_cancelled();
            if insists || !self.shared.has_searched.load(Ordering::Relaxed) {
                return Err(exception);
            }
            self.shared
                .note("interrupted, so this is the best answer so far; Ctrl-C twice leaves a loop".into());
        } else if !exception.is_instance_of::<PyStopIteration>(py) {
            return Err(exception);
        }
        self.shared.cancel.cancel();
        self.callback = None;
        Ok(())
    }

    fn report(&self, py: Python<'_>) -> PyResult<()> {
        let newest = self.shared.progress.as_ref().and_then(|newest| lock(newest).take());
        let Some((callback, Progress { value, bound, elapsed, .. })) = self.callback.as_ref().zip(newest)
        else {
            return Ok(());
        };
        let [value, bound] = [value.into(), bound.into()].map(|number| object(py, number, None));
        callback.call1(py, (value?, bound?, elapsed.as_secs_f64())).map(drop)
    }

    pub fn notes(&self) -> Vec<String> {
        self.shared.take_notes()
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.shared.cancel.cancel();
    }
}
