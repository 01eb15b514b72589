//! A best set that differs little from an old one.
//!
//! A first solve finds the best value. Then the weights are tilted towards the old members, by too
//! little to change what is best. Where the weights are not what is optimized, or cannot be tilted,
//! a row limits the changes instead, and bisection finds the least limit that keeps the value.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::time::Instant;

use super::instance::Instance;
use super::options::{Solver, WORK_PER_ITERATION};
use super::outcome::{Outcome, Progress, Solution};
use super::report::{Report, Stop};
use super::run;
use crate::formulation::{Goal, Row, Scale};
use crate::graph::VertexSet;
use crate::problem::{Borrowed, Constrained};
use crate::{DominationProblem, Error, Verdict};

/// The first solve may take all of the time limit but one part in so many.
const TIME_PARTS: u32 = 5;
/// A later solve may take twice the iterations of the first, or so many.
const LEAST_ITERATIONS: u64 = 500_000;
/// Tilted weights add up to less than this, so that the solver takes them as they are.
const MAX_TOTAL: f64 = (1u64 << 49) as f64;

impl Solver {
    /// Solves `problem` from an `old` set, which is repaired if it no longer holds. With `max_new`,
    /// at most so many members are not in the old set.
    ///
    /// Among the sets of the best value, it prefers the one with the fewest members added or dropped.
    /// That takes a few more solves, whose work is limited by that of the first, so on a hard instance
    /// a nearer set may exist. The time limit holds for the whole call.
    ///
    /// ```
    /// use domination::{Instance, Solver, problem::Dominating};
    ///
    /// let ring = Instance::from_edges((0..6).map(|v| (v, (v + 1) % 6)))?;
    /// let report = Solver::new().near(&ring, &Dominating::new(), [2], None)?;
    /// assert_eq!(report.outcome.set(), Some(&[2, 5][..]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::solve_instance`], or an old member that is not in the graph.
    pub fn near<N>(
        &self,
        instance: &Instance<N>,
        problem: &dyn DominationProblem,
        old: impl IntoIterator<Item = N>,
        max_new: Option<usize>,
    ) -> Result<Report<N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        let (began, mut old) = (Instant::now(), instance.locate(old)?);
        let formulation = instance.formulate(problem)?;
        let mut new = formulation.allowed();
        old.intersect_with(&new);
        new.difference_with(&old);
        let limit = max_new.filter(|&most| most < new.len()).map(|most| Row::at_most(new.iter(), most));
        let problem = Constrained::new(Borrowed(problem), limit);
        let ids: Vec<N> = old.iter().map(|vertex| instance.ids[vertex]).collect();
        let mut started = instance.clone().following(&problem, &ids)?;
        started.start = instance.start.clone().or(started.start);

        let time_limit = self.time_limit.map(|limit| limit - limit / TIME_PARTS);
        let mut report = run::solve(&Self { time_limit, ..self.clone() }, &started, &problem, began, None)?;
        let (Outcome::Optimal(best) | Outcome::Feasible(best)) = &mut report.outcome else {
            return Ok(report);
        };
        let work: u64 = report.engines.iter().map(|engine| engine.work).sum();
        let iterations =
            LEAST_ITERATIONS.max(2 * work / WORK_PER_ITERATION).min(self.iterations.unwrap_or(u64::MAX));
        let mut search = Approach {
            solver: Self { iterations: Some(iterations), gap: None, observer: None, ..self.clone() },
            instance: started.numbered(),
            problem: &problem,
            sign: if formulation.goal == Goal::LeastWeight { 1.0 } else { -1.0 },
            set: instance.locate(best.set.iter().copied())?,
            value: best.value,
            began,
            old,
            new,
        };
        // The first answer stands, whatever goes wrong now.
        best.failure = best.failure.take().or(search.run().err());
        best.set = search.set.iter().map(|vertex| instance.ids[vertex]).collect();
        best.value = search.value;
        if let Outcome::Feasible(best @ Solution { value, bound, .. }) = &report.outcome
            && value == bound
        {
            (report.outcome, report.stop) = (Outcome::Optimal(best.clone()), Stop::Proof);
        }
        Ok(report)
    }
}

/// The search for a nearer set of the same value.
struct Approach<'a> {
    solver: Solver,
    instance: Instance<usize>,
    problem: &'a dyn DominationProblem,
    began: Instant,
    /// The vertices that can be chosen, in the old set and outside it.
    old: VertexSet,
    new: VertexSet,
    /// 1 if a lower value is better, and else -1.
    sign: f64,
    set: VertexSet,
    value: f64,
}

impl Approach<'_> {
    fn run(&mut self) -> Result<(), Error> {
        self.offer(self.old.clone())?;
        if self.changes(&self.set) == 0 || self.is_over() {
            return Ok(());
        }
        let Some(weights) = self.tilted_weights() else { return self.bisect() };
        let tilted = self.instance.clone().weights(weights)?.start(self.set.iter())?;
        let report = run::solve(&self.solver, &tilted, self.problem, self.began, None)?;
        report.outcome.into_set().map_or(Ok(()), |set| self.offer(set.into_iter().collect()))
    }

    fn is_over(&self) -> bool {
        self.solver.limits(self.began).is_reached()
    }

    fn changes(&self, set: &VertexSet) -> usize {
        set.len() + self.old.len() - 2 * set.iter().filter(|&vertex| self.old.contains(vertex)).count()
    }

    /// Takes `set` if it is better, or as good and nearer.
    fn offer(&mut self, set: VertexSet) -> Result<(), Error> {
        if let Verdict::Feasible(value) = self.instance.check(self.problem, set.iter())?
            && (self.sign * value, self.changes(&set)) < (self.sign * self.value, self.changes(&self.set))
        {
            (self.set, self.value) = (set, value);
        }
        Ok(())
    }

    /// Weights under which a change costs 1, and the least step of the true weights more than all changes.
    fn tilted_weights(&self) -> Option<Vec<f64>> {
        let (scale, costs) = Scale::of(&self.instance.counted_weights(Goal::LeastWeight));
        let step = self.changes(&self.set) as f64 + 1.0;
        let weight = |(vertex, &cost): (usize, &u64)| match () {
            () if self.instance.required.contains(vertex) => 0.0,
            () if self.old.contains(vertex) => cost as f64 * step - 1.0,
            () if self.new.contains(vertex) => cost as f64 * step + 1.0,
            () => 0.0,
        };
        let weights: Vec<f64> = costs.iter().enumerate().map(weight).collect();
        let fits = weights.iter().all(|&weight| weight >= 0.0) && weights.iter().sum::<f64>() < MAX_TOTAL;
        (self.sign > 0.0 && scale.is_exact && fits).then_some(weights)
    }

    fn bisect(&mut self) -> Result<(), Error> {
        self.instance.start = None;
        let mut least = 1;
        while least < self.changes(&self.set) && !self.is_over() {
            let most = least.midpoint(self.changes(&self.set) - 1);
            let terms = self.old.iter().map(|v| (v, 1)).chain(self.new.iter().map(|v| (v, -1)));
            let limited = Constrained::new(
                Borrowed(self.problem),
                [Row::new(terms, self.old.len() as i32 - most as i32)],
            );
            let (sign, wanted) = (self.sign, self.sign * self.value);
            let watcher = |progress: &Progress, _: Option<&VertexSet>| {
                let is_decided = progress.value.is_some_and(|value| sign * value <= wanted)
                    || sign * progress.bound > wanted;
                if is_decided { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let report = run::solve(&self.solver, &self.instance, &limited, self.began, Some(&watcher))?;
            report.outcome.into_set().map_or(Ok(()), |set| self.offer(set.into_iter().collect()))?;
            if self.changes(&self.set) > most {
                least = most + 1;
            }
        }
        Ok(())
    }
}
