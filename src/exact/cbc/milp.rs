//! One call of CBC: silent, away from signal handlers, and never in the way of a deadline.

use std::ffi::{CStr, CString, c_int};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use coin_cbc::raw::{Model, SecondaryStatus, Status};

use crate::Error;
use crate::exact::ffi::cbc::{self, CbcColumn};
use crate::formulation::{Cost, Row};
use crate::search::{Limits, Work};

/// CBC keeps state in statics, so its calls take turns.
static TURN: Mutex<()> = Mutex::new(());
/// The process whose threads hold [`TURN`] or wait for it, in the upper half, and their number.
static CALLERS: AtomicU64 = AtomicU64::new(0);

/// Counts a thread among the [`CALLERS`] while it lives.
struct Caller<'a>(&'a AtomicU64);

impl<'a> Caller<'a> {
    /// A process that was forked during a call has the lock and CBC's statics as they then were, and
    /// no thread to finish it.
    fn enter(callers: &'a AtomicU64, process: u32) -> Result<Self, Error> {
        let join = |old: u64| {
            let count = old as u32;
            (count == 0 || (old >> 32) as u32 == process)
                .then_some(u64::from(process) << 32 | u64::from(count + 1))
        };
        let message =
            "CBC was running when this process was forked, so it cannot run here: spawn the process instead";
        callers
            .fetch_update(Ordering::SeqCst, Ordering::SeqCst, join)
            .map_err(|_| Error::Engine(message.into()))?;
        Ok(Self(callers))
    }
}

impl Drop for Caller<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::SeqCst);
    }
}

/// A hundredth of the second within which a limit must be heeded.
const POLL: Duration = Duration::from_millis(10);
/// How long past the deadline CBC may take to hand over what it has found.
const GRACE: Duration = Duration::from_millis(400);
const STACK_BYTES: usize = 64 << 20;
/// CBC's objective value is above this while it has no solution.
const NO_VALUE: f64 = 1e29;
/// The most by which a bound from CBC is taken to be too high.
const BOUND_SLACK: f64 = 0.25;

const PARAMETERS: [(&CStr, &CStr); 5] = [
    (c"log", c"0"),
    (c"slog", c"0"),
    // This sets a hint on the LP solver. With no hint set, Clp swaps the SIGINT handler.
    (c"presolve", c"off"),
    // CBC 2.10's preprocessing can lose the optimum, and reports a time-out as infeasibility.
    (c"preprocess", c"off"),
    (c"timeMode", c"elapsed"),
];

/// Branch-and-bound without cuts, heuristics or strong branching.
const PLAIN: [(&CStr, &CStr); 4] = [
    (c"cuts", c"off"),
    (c"heuristicsOnOff", c"off"),
    (c"strongBranching", c"0"),
    (c"trustPseudoCosts", c"0"),
];

/// How far one call searches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// The greatest cost of a solution that is of interest.
    pub(super) cutoff: Option<Cost>,
    pub(super) nodes: u64,
    pub(super) is_plain: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    /// Small enough for CBC's tolerances not to matter.
    pub(super) cost: Cost,
    pub(super) lower: u64,
    pub(super) upper: u64,
    pub(super) is_integer: bool,
}

/// A minimization whose continuous columns cost nothing.
#[derive(Clone, Debug)]
pub(super) struct Milp {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
}

/// What one call found and proved.
#[derive(Debug, Default)]
pub(super) struct MilpAnswer {
    pub(super) point: Option<Vec<f64>>,
    /// No solution within the cutoff is cheaper; [`Cost::MAX`] if there is none.
    pub(super) bound: Cost,
    /// Whether `point` is optimal or, without one, the bound is infinite.
    pub(super) is_complete: bool,
    pub(super) work: Work,
}

impl Milp {
    /// Searches for the best solution.
    ///
    /// Nothing can interrupt CBC, and its root LP ignores the time limit. So it runs on a thread
    /// of its own, which is left to reach its node limit if `limits` end the wait first.
    pub(super) fn solve(&self, effort: Effort, limits: &Limits) -> Result<MilpAnswer, Error> {
        let is_constant = |row: &Row| row.terms().len() == 0;
        if self.rows.iter().any(|row| is_constant(row) && row.bound() > 0)
            || self.columns.iter().any(|column| column.lower > column.upper)
        {
            return Ok(MilpAnswer { bound: Cost::MAX, is_complete: true, ..MilpAnswer::default() });
        }
        if self.rows.iter().all(is_constant) {
            let point = Some(self.columns.iter().map(|column| column.lower as f64).collect());
            let bound = self.columns.iter().map(|column| column.cost * column.lower).sum();
            return Ok(MilpAnswer { point, bound, is_complete: true, work: 0 });
        }
        Error::at_most("nonzeros for CBC", self.nonzero_count(), c_int::MAX as usize)?;
        let (sender, receiver) = mpsc::channel();
        let (milp, own_limits) = (self.clone(), limits.clone());
        std::thread::Builder::new()
            .name("cbc".into())
            .stack_size(STACK_BYTES)
            .spawn(move || sender.send(milp.solve_in_turn(effort, &own_limits)).ok())
            .map_err(|error| Error::Engine(format!("no thread for CBC: {error}")))?;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::Engine("CBC gave no answer".into()));
                }
                Err(RecvTimeoutError::Timeout) => {
                    let is_late = |deadline| Instant::now().saturating_duration_since(deadline) > GRACE;
                    if limits.is_called_off() || limits.deadline.is_some_and(is_late) {
                        return Ok(MilpAnswer::default());
                    }
                }
            }
        }
    }

    /// The work of one simplex iteration.
    pub(super) fn iteration_work(&self) -> Work {
        20_000 + 10 * self.nonzero_count() as Work
    }

    fn nonzero_count(&self) -> usize {
        self.rows.iter().map(|row| row.terms().len()).sum()
    }

    fn solve_in_turn(&self, effort: Effort, limits: &Limits) -> Result<MilpAnswer, Error> {
        let _caller = Caller::enter(&CALLERS, std::process::id())?;
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        if limits.is_reached() {
            return Ok(MilpAnswer::default());
        }
        let mut numbers = Vec::new();
        let mut set = |name: &'static CStr, value: String| {
            numbers.push((name, CString::new(value).unwrap_or_default()))
        };
        set(c"maxNodes", effort.nodes.min(c_int::MAX as u64).to_string());
        if let Some(cutoff) = effort.cutoff {
            set(c"cutoff", format!("{cutoff}.5"));
        }
        if let Some(deadline) = limits.deadline {
            // CBC's clock is set to run out after ours, past which no proof of its is believed.
            let left = deadline.saturating_duration_since(Instant::now()) + POLL;
            set(c"seconds", format!("{:.3}", left.as_secs_f64().min(1e9)));
        }
        let fixed = PARAMETERS.iter().chain(PLAIN.iter().filter(|_| effort.is_plain)).copied();
        let parameters: Vec<_> =
            fixed.chain(numbers.iter().map(|(name, value)| (*name, value.as_c_str()))).collect();
        let model = cbc::solve(self.load()?, &parameters)?;
        self.read(&model, limits.deadline.is_none_or(|deadline| Instant::now() < deadline))
    }

    fn load(&self) -> Result<Model, Error> {
        let column = |column: &Column| CbcColumn {
            cost: column.cost as f64,
            range: [column.lower as f64, column.upper as f64],
            is_integer: column.is_integer,
            entries: Vec::new(),
        };
        let mut columns: Vec<CbcColumn> = self.columns.iter().map(column).collect();
        let mut bounds = Vec::new();
        for row in self.rows.iter().filter(|row| row.terms().len() > 0) {
            row.terms().for_each(|(column, value)| {
                columns[column].entries.push((bounds.len() as c_int, value as f64))
            });
            bounds.push(row.bound() as f64);
        }
        let mut model = cbc::load(&columns, &bounds)?;
        model.set_log_level(0);
        Ok(model)
    }

    fn read(&self, model: &Model, is_in_time: bool) -> Result<MilpAnswer, Error> {
        let point = (model.obj_value() < NO_VALUE).then(|| model.col_solution().to_vec());
        let is_complete = is_in_time && (model.is_proven_optimal() || model.is_proven_infeasible());
        let proven = |value: f64| (value - BOUND_SLACK).ceil() as Cost;
        let bound = match (model.status(), model.secondary_status()) {
            // On a time-out CBC may drop the node in hand, and then overstates its bound.
            (_, SecondaryStatus::StoppedOnTime) => 0,
            _ if !is_in_time => 0,
            _ if is_complete && point.is_some() => proven(model.obj_value()),
            _ if is_complete => Cost::MAX,
            (Status::Stopped, SecondaryStatus::StoppedOnNodes) => {
                Some(model.best_possible_value()).filter(|&value| value < NO_VALUE).map_or(0, proven)
            }
            status => return Err(Error::Engine(format!("CBC ended with the status {status:?}"))),
        };
        let iterations = 100 + model.iteration_count().max(0) as Work;
        Ok(MilpAnswer { point, bound, is_complete, work: iterations.saturating_mul(self.iteration_work()) })
    }
}

#[cfg(test)]
mod tests {
    use super::{AtomicU64, Caller};

    #[test]
    fn only_a_fork_during_a_call_is_refused() {
        let (callers, parent, child) = (AtomicU64::new(0), 7, 8);
        let calls = [parent; 2].map(|process| Caller::enter(&callers, process).unwrap());
        assert!(Caller::enter(&callers, child).is_err());
        drop(calls);
        assert!(Caller::enter(&callers, child).is_ok());
    }
}
