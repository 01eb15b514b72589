//! A search on one scale of costs: presolve, the scheduler, and why it ended.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use super::checker::Checker;
use super::options::Solver;
use super::outcome::{Progress, gap};
use super::report::Stop;
use super::{reach, siting};
use crate::formulation::Scale;
use crate::formulation::{Cost, Formulation, Goal};
use crate::graph::{Graph, VertexSet};
use crate::schedule::{Plan, RunOptions, Scheduler, Statistics};
use crate::search::{Budget, Change, Incumbent, Memory, Relation, Subject, Subproblem, Work, lock};
use crate::siting::Siting;
use crate::{DominationProblem, Error, Infeasibility, Method, Violation, heuristic, reduce, separator};

/// For each vertex: its id and weight, and two formulations.
const BYTES_PER_VERTEX: usize = 64;
/// For each row: its copies in the problem and the formulations, and the piece that it may stand for.
const BYTES_PER_ROW: usize = 200;
/// A weight this many times the best set's has cost ten of the scale's fifty bits, which repays a restart.
const WORTH_RESCALING: f64 = 1_024.0;

/// Is shown each improvement, with the set if that is what improved.
pub(super) type Watcher<'a> = &'a (dyn Fn(&Progress, Option<&VertexSet>) -> ControlFlow<()> + Sync);

pub(super) struct Pass<'a> {
    pub(super) solver: &'a Solver,
    pub(super) problem: &'a dyn DominationProblem,
    pub(super) graph: &'a Graph,
    pub(super) watcher: Option<Watcher<'a>>,
    pub(super) began: Instant,
    pub(super) formulation: Formulation,
    /// The caller's weights, with 0 for those that are too heavy to matter, and the scale of their costs.
    pub(super) weights: Vec<f64>,
    pub(super) scale: Scale,
    /// A set that has passed the check, and a proven bound.
    pub(super) start: (Option<VertexSet>, Cost),
    /// A set to repair and start from.
    pub(super) hint: Option<&'a VertexSet>,
    /// A set that no bound or cut may rule out.
    pub(super) known: Option<&'a VertexSet>,
    /// What the observers heard last, perhaps in an earlier pass.
    pub(super) told: Mutex<Option<Progress>>,
}

pub(super) struct PassEnding {
    pub(super) set: Option<VertexSet>,
    pub(super) bound: Cost,
    pub(super) stop: Stop,
    /// Why no set exists, if that is proven.
    pub(super) infeasibility: Infeasibility,
    pub(super) failure: Option<Error>,
    pub(super) disagreement: Option<Violation>,
    /// Whether it ended because its scale is too coarse for the best set, and is to be run again.
    pub(super) needs_finer_scale: bool,
    pub(super) work: Work,
}

impl Pass<'_> {
    pub(super) fn run(&self, allowance: Work, statistics: &mut Statistics) -> PassEnding {
        let limits = self.solver.limits(self.began);
        let checker = Checker::new(self.problem, self.graph, &self.formulation, &limits);
        let (asked, best_value) = (OnceLock::new(), Mutex::new(None));
        let heaviest = if self.scale.is_exact || self.formulation.goal == Goal::MostServed {
            0.0
        } else {
            self.weights.iter().copied().fold(0.0, f64::max)
        };
        let is_coarse = |factor: f64, bound: Cost| {
            self.most_weight(*lock(&best_value), bound).is_some_and(|most| heaviest > factor * most)
        };
        let on_change = |change: Change<'_>| {
            if let Some((set, cost)) = change.set {
                *lock(&best_value) = Some(self.value_of_set(set, cost));
            }
            let value = *lock(&best_value);
            if let ControlFlow::Break(stop) = self.tell(change, value) {
                asked.get_or_init(|| stop);
            }
            if asked.get().is_some() || is_coarse(WORTH_RESCALING, change.bound) {
                limits.halt();
            }
        };
        let incumbent = Incumbent::observed(|set| checker.check(set), on_change);
        let mut budget = Budget::new(&limits, allowance);
        let ending = Error::contain("presolve", || self.search(&incumbent, statistics, &mut budget));
        let stop = match asked.get() {
            _ if incumbent.is_settled() && !is_coarse(1.0, incumbent.bound()) => Stop::Proof,
            _ if ending.is_err() => Stop::Failure,
            Some(&stop) => stop,
            None if limits.cancel.is_cancelled() => Stop::Cancelled,
            None if limits.is_past_deadline() => Stop::TimeLimit,
            None if budget.remaining() == 0 => Stop::Iterations,
            None => Stop::Stalled,
        };
        PassEnding {
            set: incumbent.best(),
            bound: incumbent.bound(),
            stop,
            infeasibility: ending.clone().ok().flatten().unwrap_or(Infeasibility::Exhausted),
            failure: ending.err(),
            disagreement: checker.disagreement.get().cloned(),
            needs_finer_scale: stop == Stop::Stalled
                && is_coarse(if incumbent.is_settled() { 1.0 } else { WORTH_RESCALING }, incumbent.bound()),
            work: budget.spent(),
        }
    }

    /// No weight above this counts towards the value of an optimal set, given the `value` of the best
    /// set and the proven `bound`. It is `None` while there is no set.
    pub(super) fn most_weight(&self, value: Option<f64>, bound: Cost) -> Option<f64> {
        // The margin covers the rounding of the bound's conversion.
        let most_covered =
            |value: f64| value.max(self.value_of(bound.saturating_sub(self.weights.len() as Cost)));
        if self.formulation.goal == Goal::LeastWeight { value } else { value.map(most_covered) }
    }

    /// Returns the reason if presolve finds that no better set exists.
    fn search(
        &self,
        incumbent: &Incumbent<'_>,
        statistics: &mut Statistics,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Infeasibility>, Error> {
        let (solver, began) = (self.solver, Instant::now());
        if let Some(start) = &self.start.0 {
            incumbent.keep(start, self.formulation.cost(start));
        }
        self.known.into_iter().for_each(|set| incumbent.watch_for(set));
        incumbent.raise_bound(self.start.1);
        let mut formulation = self.formulation.clone();
        let memory = Memory::new(solver.memory_for(formulation.size()));
        let _input = memory.claim(
            self.graph.bytes()
                + BYTES_PER_VERTEX * formulation.vertex_count()
                + formulation.rows.iter().map(|row| row.bytes() + BYTES_PER_ROW).sum::<usize>(),
        );
        let is_listed = reach::list(&mut formulation, incumbent, &memory, budget)?;
        let _reach = memory.claim(if formulation.hops > 1 { formulation.reach.bytes() } else { 0 });
        let (mut reason, mut sited) = (None, None);
        if is_listed && Siting::applies(&formulation) {
            self.hint.inspect(|hint| _ = incumbent.offer(hint));
            (reason, sited) = siting::presolve(&formulation, solver, budget)
                .map_or_else(|reason| (Some(reason), None), |sited| (None, sited));
        } else if is_listed {
            self.offer_first_sets(&formulation, incumbent, budget);
            reason = reduce::presolve(&mut formulation, incumbent, budget).err();
        }
        if reason.is_some() {
            incumbent.settle();
        }
        statistics.record("presolve", began.elapsed(), budget.spent(), incumbent.take_credit());
        statistics.of("presolve").stepped_aside |= !is_listed && !incumbent.is_settled() && !budget.is_over();
        statistics.closed_by = incumbent.is_settled().then_some("presolve");
        if !is_listed || incumbent.is_settled() && sited.is_none() || budget.limits().is_reached() {
            return Ok(reason);
        }
        let separators = solver.separator_edit.as_ref().filter(|_| sited.is_none()).map(|edit| {
            let mut separators = separator::for_formulation(&formulation);
            edit(&mut separators);
            separators
        });
        let plan = Plan {
            method: solver.method,
            node_order: solver.node_order,
            lp_solver: solver.lp_solver,
            separators,
            ..Plan::default()
        };
        let stalls_on = (!solver.is_limited()).then(|| formulation.size());
        let options = RunOptions {
            plan: &plan,
            limits: budget.limits(),
            memory: &memory,
            threads: solver.threads,
            seed: solver.seed,
            stalls_on,
        };
        if let Some(sited) = sited {
            let schedule = |root| Scheduler::run(root, options, statistics, budget);
            return sited.search(incumbent, self.hint, options.limits, schedule).map(|()| None);
        }
        let listed = Arc::new(formulation);
        let model = Subject::Graph(listed.clone());
        let root = Subproblem { model, incumbent: incumbent.handle(), relation: Relation::Root, weight: 1.0 };
        Scheduler::run(root, options, statistics, budget)?;
        // A tree that was stopped may have left two levels on one vertex.
        if !self.formulation.rows.is_empty()
            && self.formulation.is_covering()
            && !incumbent.is_settled()
            && matches!(solver.method, Method::BranchAndCut | Method::Cbc)
            && let Some(mut set) = incumbent.best()
        {
            heuristic::drop_spare(&listed, &mut set);
            incumbent.offer(&set);
        }
        Ok(None)
    }

    /// Offers the repaired hint, and a rough set if there is none yet.
    fn offer_first_sets(
        &self,
        formulation: &Formulation,
        incumbent: &Incumbent<'_>,
        budget: &mut Budget<'_>,
    ) {
        if let Some(hint) = self.hint
            && !incumbent.offer(hint)
            && let Some(set) = heuristic::completed(formulation, hint, budget)
        {
            incumbent.offer(&set);
        }
        if !incumbent.has_set()
            && let Some(set) = heuristic::rough_set(formulation, budget)
                .or_else(|| heuristic::repaired_greedy(formulation, budget))
        {
            incumbent.offer(&set);
        }
    }

    /// Tells the observers of `change`, and says whether the run is to stop.
    fn tell(&self, change: Change<'_>, value: Option<f64>) -> ControlFlow<Stop> {
        let mut bound = self.value_of(change.bound);
        if self.solver.observer.is_some() || self.watcher.is_some() {
            let mut told = lock(&self.told);
            if let Some(last) = *told {
                bound = if self.formulation.goal == Goal::LeastWeight {
                    bound.max(last.bound)
                } else {
                    bound.min(last.bound)
                };
                if (value, bound) == (last.value, last.bound) {
                    return ControlFlow::Continue(());
                }
            }
            let progress = told.insert(Progress { value, bound, elapsed: self.began.elapsed() });
            self.solver.observer.iter().for_each(|observer| observer(progress));
            self.watcher
                .iter()
                .try_for_each(|watcher| watcher(progress, change.set.map(|(set, _)| set)))
                .map_break(|()| Stop::Cancelled)?;
        }
        match value.zip(self.solver.gap) {
            Some((value, most)) if gap(value, bound) <= most => ControlFlow::Break(Stop::Gap),
            _ => ControlFlow::Continue(()),
        }
    }

    /// The caller's value for `set`, whose `cost` may have been rounded down.
    pub(super) fn value_of_set(&self, set: &VertexSet, cost: Cost) -> f64 {
        self.scale.value_of_set(&self.formulation, &self.weights, set, cost)
    }

    /// The caller's value for an engine's cost.
    pub(super) fn value_of(&self, cost: Cost) -> f64 {
        self.scale.value(self.formulation.goal, cost)
    }
}
