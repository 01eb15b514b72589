//! The best set and the bound of a search for a radius, who is told of them, and what the search took.

use std::ops::ControlFlow;
use std::time::Instant;

use crate::schedule::Statistics;
use crate::search::{Credit, TreeStatistics, Work};
use crate::solver::outcome::gap;
use crate::{Error, Infeasibility, Outcome, Progress, Report, Solution, Solver, Stop};

/// Is shown each improvement, with the vertices of the set if that is what improved.
pub(super) type Watcher<'a> = &'a mut dyn FnMut(&Progress, Option<&[usize]>) -> ControlFlow<()>;

pub(super) struct Standing<'a> {
    solver: &'a Solver,
    watcher: Watcher<'a>,
    began: Instant,
    shown: fn(f64) -> f64,
    /// The vertices of the best set, and its radius.
    best: Option<(Vec<usize>, f64)>,
    /// No set has a smaller radius.
    pub(super) lower: f64,
    /// The best set has this radius. A path's length depends in its last digits on the end from which
    /// it is added up, so this may be a little below that of `best`.
    pub(super) upper: f64,
    /// A reason to stop that the caller has given.
    pub(super) asked: Option<Stop>,
    statistics: Statistics,
}

impl<'a> Standing<'a> {
    pub(super) fn new(
        solver: &'a Solver,
        watcher: Watcher<'a>,
        began: Instant,
        shown: fn(f64) -> f64,
    ) -> Self {
        let (lower, upper, statistics) = (0.0, f64::INFINITY, Statistics::default());
        Self { solver, watcher, began, shown, best: None, lower, upper, asked: None, statistics }
    }

    pub(super) fn is_settled(&self) -> bool {
        self.lower >= self.upper
    }

    /// Keeps `set` if its `radius` is the least so far.
    pub(super) fn offer(&mut self, set: impl Iterator<Item = usize>, radius: f64) {
        if radius < self.upper {
            let mut set: Vec<usize> = set.collect();
            set.sort_unstable();
            (self.best, self.upper) = (Some((set, radius)), radius);
            self.tell(Credit { sets: 1, ..Credit::default() });
        }
    }

    pub(super) fn raise_bound(&mut self, lower: f64) {
        if lower > self.lower {
            self.lower = lower;
            self.tell(Credit { bounds: 1, ..Credit::default() });
        }
    }

    fn progress(&self) -> Progress {
        let value = self.best.as_ref().map(|best| (self.shown)(best.1));
        let bound = value.filter(|_| self.is_settled()).unwrap_or_else(|| (self.shown)(self.lower));
        Progress { value, bound, elapsed: self.began.elapsed() }
    }

    fn tell(&mut self, credit: Credit) {
        let progress = self.progress();
        let set = self.best.as_ref().filter(|_| credit.sets > 0).map(|best| &best.0[..]);
        self.statistics.record(NAME, Default::default(), 0, credit);
        if progress.bound.is_infinite() {
            return;
        }
        self.solver.observer.iter().for_each(|observer| observer(&progress));
        if (self.watcher)(&progress, set).is_break() {
            self.asked.get_or_insert(Stop::Cancelled);
        } else if progress
            .value
            .zip(self.solver.gap)
            .is_some_and(|(value, most)| gap(value, progress.bound) <= most)
        {
            self.asked.get_or_insert(Stop::Gap);
        }
    }

    /// Adds what the engines did for one cover, and returns their work.
    pub(super) fn record(&mut self, report: Report<usize>) -> Work {
        for engine in &report.engines {
            let credit = Credit { sets: engine.sets, bounds: engine.bounds, ..Credit::default() };
            self.statistics.record(engine.name, engine.time, engine.work, credit);
            self.statistics.of(engine.name).stepped_aside |= engine.stepped_aside;
        }
        self.statistics.tree.add(TreeStatistics {
            nodes: report.nodes,
            root_bound: None,
            separators: report.separators,
        });
        report.engines.iter().map(|engine| engine.work).sum()
    }

    /// Adds what an engine did that ran by itself.
    pub(super) fn record_engine(&mut self, name: &'static str, began: Instant, work: Work, credit: Credit) {
        self.statistics.record(name, began.elapsed(), work, credit);
    }

    pub(super) fn note_lack_of_memory(&mut self) {
        self.statistics.of(NAME).stepped_aside = true;
    }

    /// The report of a search that took `work` in all, and would have ended for this `reason` without a proof.
    pub(super) fn report(
        mut self,
        reason: Result<Stop, Error>,
        infeasibility: Option<Infeasibility>,
        work: Work,
    ) -> Result<Report<usize>, Error> {
        let Progress { value, bound, elapsed } = self.progress();
        let is_proven = self.is_settled() || infeasibility.is_some();
        let stop = if is_proven { Stop::Proof } else { reason.clone().unwrap_or(Stop::Failure) };
        let solution = |((set, _), value)| Solution { set, value, bound, failure: reason.clone().err() };
        let outcome = match self.best.zip(value).map(solution) {
            Some(solution) if is_proven => Outcome::Optimal(solution),
            Some(solution) => Outcome::Feasible(solution),
            None if is_proven => Outcome::Infeasible(infeasibility.unwrap_or(Infeasibility::Exhausted)),
            None => reason.map(|_| Outcome::Unknown { bound })?,
        };
        let engines = &self.statistics.engines;
        let time = elapsed.saturating_sub(engines.iter().map(|engine| engine.time).sum());
        let work = work.saturating_sub(engines.iter().map(|engine| engine.work).sum());
        self.statistics.record(NAME, time, work, Credit::default());
        let Statistics { engines, tree: TreeStatistics { nodes, separators, .. }, .. } = self.statistics;
        let closed_by = is_proven.then_some(NAME);
        Ok(Report { outcome, stop, engines, closed_by, nodes, root_bound: None, separators })
    }
}

/// What the statistics call the work between the covers.
const NAME: &str = "bisection";
