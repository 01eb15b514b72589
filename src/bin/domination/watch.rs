//! What goes on beside a search: signals, the live line, and input that never comes.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use domination::front::{Failure, Host};
use domination::{CancelToken, Progress, Solver, Stop};
use serde_json::Value;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::status::{Status, note, report, tell};

/// Often enough for the line to look live, and for a signal to be answered promptly.
const TICK: Duration = Duration::from_millis(100);
/// `timeout` and shells deliver one signal twice, so only a later one ends the process at once.
const FORCE_AFTER: Duration = Duration::from_secs(1);
const ERASE_LINE: &str = "\r\x1b[K";

#[derive(Default)]
struct State {
    is_reading: bool,
    /// Printed if the run ends before the input does.
    fallback: Option<Value>,
    search: Option<LiveLine>,
}

struct LiveLine {
    began: Instant,
    progress: Option<Progress>,
    is_shown: bool,
}

#[derive(Clone)]
pub struct Watch {
    cancel: CancelToken,
    deadline: Option<Instant>,
    is_live: bool,
    state: Arc<Mutex<State>>,
}

impl Watch {
    /// Catches SIGINT and SIGTERM. Reading may go on for `grace` after one of them or the deadline;
    /// then the process prints `fallback` and ends.
    pub fn start(
        deadline: Option<Instant>,
        grace: Duration,
        fallback: Option<Value>,
    ) -> Result<Self, Failure> {
        let (cancelled, forced) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
        let failed = |error: io::Error| Failure::from(format!("cannot watch for signals: {error}"));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_conditional_default(signal, forced.clone()).map_err(failed)?;
            signal_hook::flag::register(signal, cancelled.clone()).map_err(failed)?;
        }
        let state = Arc::new(Mutex::new(State { is_reading: true, fallback, search: None }));
        let is_live =
            io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let watch = Self { cancel: cancelled.into(), deadline, is_live, state };
        let watcher = watch.clone();
        thread::Builder::new().spawn(move || watcher.keep(grace, &forced)).map_err(failed)?;
        Ok(watch)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a signal has come, or the deadline passed more than `grace` ago.
    pub fn is_over(&self, grace: Duration) -> bool {
        self.cancel.is_cancelled() || self.deadline.is_some_and(|deadline| deadline.elapsed() > grace)
    }

    /// Runs `task`, which may wait for input for ever.
    pub fn read<T>(&self, task: impl FnOnce() -> T) -> T {
        self.state().is_reading = true;
        let result = task();
        self.state().is_reading = false;
        result
    }

    fn keep(&self, grace: Duration, forced: &AtomicBool) {
        let (mut signalled, mut stopped) = (None, None);
        loop {
            thread::sleep(TICK);
            if self.cancel.is_cancelled()
                && signalled.get_or_insert_with(Instant::now).elapsed() > FORCE_AFTER
            {
                forced.store(true, Ordering::Relaxed);
            }
            let is_late =
                self.is_over(Duration::ZERO) && stopped.get_or_insert_with(Instant::now).elapsed() > grace;
            let mut state = self.state();
            if is_late && state.is_reading {
                note("stopped before the end of the input");
                let stop = if self.cancel.is_cancelled() { Stop::Cancelled } else { Stop::TimeLimit };
                let printed = state.fallback.take().map_or(Ok(()), |mut answer| {
                    answer["stop"] = stop.to_string().into();
                    crate::output::print(&format!("{answer}\n"))
                });
                printed.map_or_else(report, |()| Status::NotFound).exit();
            }
            if let Some(search) =
                state.search.as_mut().filter(|search| self.is_live && search.began.elapsed() > TICK)
            {
                search.is_shown = true;
                tell(format_args!("{ERASE_LINE}{}", search.line()));
            }
        }
    }
}

impl Host for Watch {
    fn note(&self, message: String) {
        note(message);
    }

    fn begin(&self, solver: Solver) -> Solver {
        let mut solver = solver.cancel_token(self.cancel.clone());
        if let Some(deadline) = self.deadline {
            solver = solver.time_limit(deadline.saturating_duration_since(Instant::now()));
        }
        if self.is_live {
            let watch = self.clone();
            solver = solver.on_progress(move |progress| {
                if let Some(search) = &mut watch.state().search {
                    search.progress = Some(*progress);
                }
            });
        }
        let search = LiveLine { began: Instant::now(), progress: None, is_shown: false };
        *self.state() = State { search: Some(search), ..State::default() };
        solver
    }

    fn end(&self) {
        if self.state().search.take().is_some_and(|search| search.is_shown) {
            tell(ERASE_LINE);
        }
    }
}

impl LiveLine {
    fn line(&self) -> String {
        let show =
            |value: Option<f64>| value.map_or("-".into(), |value| ((value * 1e4).round() / 1e4).to_string());
        let (best, bound) =
            (self.progress.and_then(|progress| progress.value), self.progress.map(|progress| progress.bound));
        format!(
            "{:.1} s  best {}  bound {}  (Ctrl-C stops)",
            self.began.elapsed().as_secs_f64(),
            show(best),
            show(bound)
        )
    }
}
