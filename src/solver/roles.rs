//! Which vertices are in every optimal set, in some and in none.
//!
//! A vertex is *open* while all optimal sets so far agree on it. Exchanges find most other sets. Then
//! the weights are tilted, by too little to change what is optimal, towards the set that differs on
//! most open vertices; once none differs, all are decided by one proof. Where that fails, each open
//! vertex gets a solve of its own.

use std::fmt::Debug;
use std::hash::Hash;
use std::time::Instant;

use rand::SeedableRng;

use super::instance::Instance;
use super::options::{Solver, WORK_PER_ITERATION};
use super::report::{Report, Stop};
use super::{run, swaps};
use crate::formulation::Scale;
use crate::formulation::{Cost, Formulation, Goal};
use crate::graph::VertexSet;
use crate::search::{Cover, Limits, Random};
use crate::{DominationProblem, Error};

/// Exchanges end after this many sweeps that decide nothing. A sweep costs a hundredth of a solve.
const IDLE_SWEEPS: usize = 8;
/// A tilted solve first gets this many times the work of the plain one.
const FIRST_ALLOWANCE: u64 = 4;
/// Tilted costs add up to less than this, so that the solver takes them as they are.
const MAX_TOTAL: Cost = 1 << 49;

/// The result of [`Solver::roles`]. The four lists hold each vertex once, in the graph's order.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Roles<N> {
    /// The report of the first solve, with the reason to stop if any vertex is undecided.
    pub report: Report<N>,
    /// The vertices in every optimal set, also called critical.
    pub always: Vec<N>,
    /// Those in some but not all, also called intermittent.
    pub sometimes: Vec<N>,
    /// Those in none, also called redundant. If the problem is infeasible, that is all of them.
    pub never: Vec<N>,
    /// Those that a limit left open.
    pub undecided: Vec<N>,
}

impl Solver {
    /// Solves `problem`, and finds the vertices that are in every optimal set, in some and in none,
    /// without listing the sets.
    ///
    /// On a sparse graph this takes some tens of solves, and at worst one for each vertex. The time
    /// limit holds for the whole call, and the iteration budget for each solve. The gap limit plays
    /// no part.
    ///
    /// ```
    /// use domination::{Instance, Solver, graph::Graph, problem::Dominating};
    ///
    /// let broom = Instance::from(Graph::from_edges(5, [(0, 2), (1, 2), (2, 3), (3, 4)])?);
    /// let roles = Solver::new().roles(&broom, &Dominating::new())?;
    /// assert_eq!((roles.always, roles.sometimes, roles.never), (vec![2], vec![3, 4], vec![0, 1]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::solve_instance`], or a heuristic method, which proves nothing.
    pub fn roles<N>(&self, instance: &Instance<N>, problem: &dyn DominationProblem) -> Result<Roles<N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        let (solver, began) = (self.exact_for("finding the roles")?, Instant::now());
        let mut report = run::solve(&solver, instance, problem, began, None)?;
        let all = VertexSet::full(instance.ids.len());
        let first = instance.locate(report.outcome.set().unwrap_or_default().iter().copied())?;
        let (open, varying) = if report.outcome.is_optimal() {
            let solver = Self { observer: None, ..solver };
            let optimum = report.outcome.value().unwrap_or(0.0);
            let mut search = RoleSearch::new(solver, instance.numbered(), problem, began, &first, optimum)?;
            let work: u64 = report.engines.iter().map(|engine| engine.work).sum();
            let ending =
                Error::contain("the search for roles", || search.take(work / WORK_PER_ITERATION + 1));
            report.stop = if search.open.is_empty() { Stop::Proof } else { search.stop };
            if let (Err(failure), crate::Outcome::Optimal(solution)) = (ending, &mut report.outcome) {
                (solution.failure, report.stop) = (Some(failure), Stop::Failure);
            }
            (search.open, search.varying)
        } else {
            (if report.outcome.is_infeasible() { VertexSet::default() } else { all }, VertexSet::default())
        };
        let (always, sometimes, never, undecided) = Default::default();
        let mut roles = Roles { report, always, sometimes, never, undecided };
        for (vertex, &id) in instance.ids.iter().enumerate() {
            match () {
                () if open.contains(vertex) => roles.undecided.push(id),
                () if varying.contains(vertex) => roles.sometimes.push(id),
                () if first.contains(vertex) => roles.always.push(id),
                () => roles.never.push(id),
            }
        }
        Ok(roles)
    }
}

struct RoleSearch<'a> {
    solver: Solver,
    /// The instance, with what is decided as its fixed vertices.
    instance: Instance<usize>,
    problem: &'a dyn DominationProblem,
    formulation: Formulation,
    began: Instant,
    limits: Limits,
    optimum: f64,
    tolerance: f64,
    /// The optimal set that was found last.
    latest: VertexSet,
    open: VertexSet,
    varying: VertexSet,
    /// The cover of a covering problem.
    cover: Option<Cover>,
    random: Random,
    stop: Stop,
}

impl<'a> RoleSearch<'a> {
    fn new(
        solver: Solver,
        mut instance: Instance<usize>,
        problem: &'a dyn DominationProblem,
        began: Instant,
        first: &VertexSet,
        optimum: f64,
    ) -> Result<Self, Error> {
        let goal = instance.formulate(problem)?.goal;
        let tolerance = instance.narrow_to(optimum, goal);
        let mut formulation = instance.formulate(problem)?;
        formulation.costs = Scale::of(&instance.counted_weights(goal)).1;
        let limits = solver.limits(began);
        let is_listed = formulation.is_covering()
            && formulation.list_reach(usize::MAX, &mut |_| !limits.is_reached()) == Ok(true);
        let mut open = formulation.allowed();
        open.difference_with(&formulation.required);
        Ok(Self {
            cover: is_listed.then(|| Cover::of_demands(&formulation)),
            random: Random::seed_from_u64(solver.seed),
            latest: first.clone(),
            varying: VertexSet::default(),
            stop: Stop::Stalled,
            solver,
            instance,
            problem,
            formulation,
            began,
            limits,
            optimum,
            tolerance,
            open,
        })
    }

    /// Decides what it can, where one solve has taken so many `iterations`.
    fn take(&mut self, iterations: u64) -> Result<(), Error> {
        let mut with_free = self.latest.clone();
        with_free.extend(self.open.iter().filter(|&vertex| self.formulation.costs[vertex] == 0));
        self.note_if_feasible(with_free);
        let mut allowance = FIRST_ALLOWANCE * iterations;
        while self.formulation.goal == Goal::LeastWeight && allowance <= self.open.len() as u64 * iterations {
            self.exchange();
            match self.perturb(allowance)? {
                Some(true) => {}
                Some(false) => allowance *= 2,
                None => break,
            }
        }
        for vertex in self.open.clone().iter() {
            if self.open.contains(vertex) && self.goes_on() {
                self.ask(vertex)?;
            }
        }
        Ok(())
    }

    fn goes_on(&mut self) -> bool {
        if self.limits.is_reached() {
            self.stop = Stop::at(&self.limits);
            return false;
        }
        true
    }

    /// Records the feasible `set` if it is optimal, and says whether it decides anything.
    fn note(&mut self, set: VertexSet) -> bool {
        let counted_weights = self.instance.counted_weights(self.formulation.goal);
        let value: f64 = self.formulation.counted(&set).iter().map(|vertex| counted_weights[vertex]).sum();
        let is_optimal = if self.tolerance == 0.0 || self.formulation.goal == Goal::MostServed {
            self.formulation.cost(&set) == self.formulation.cost(&self.latest)
        } else {
            (value - self.optimum).abs() <= self.tolerance
        };
        if !is_optimal {
            return false;
        }
        let differing: VertexSet =
            self.open.iter().filter(|&v| set.contains(v) != self.latest.contains(v)).collect();
        self.open.difference_with(&differing);
        self.varying.union_with(&differing);
        self.latest = set;
        !differing.is_empty()
    }

    fn note_if_feasible(&mut self, set: VertexSet) -> bool {
        set != self.latest && self.instance.violation(self.problem, &set).is_none() && self.note(set)
    }

    fn exchange(&mut self) {
        let mut idle = 0;
        while idle < IDLE_SWEEPS && !self.limits.is_reached() {
            let (Some(cover), mut set) = (&self.cover, self.latest.clone()) else { return };
            swaps::sweep(cover, &mut set, &self.open, &mut self.random);
            idle = if self.note_if_feasible(set) { 0 } else { idle + 1 };
        }
    }

    /// Fixes `vertex` as it is in every optimal set.
    fn decide(&mut self, vertex: usize) {
        let Instance { required, forbidden, .. } = &mut self.instance;
        if self.latest.contains(vertex) { required } else { forbidden }.insert(vertex);
        self.open.remove(vertex);
    }

    fn solve(
        &mut self,
        solver: &Solver,
        instance: &Instance<usize>,
    ) -> Result<(Option<VertexSet>, bool), Error> {
        let Report { outcome, stop, .. } = run::solve(solver, instance, self.problem, self.began, None)?;
        if let Some(failure) = outcome.solution().and_then(|found| found.failure.clone()) {
            return Err(failure);
        }
        self.stop = if stop == Stop::Proof { self.stop } else { stop };
        Ok((outcome.set().map(|set| set.iter().copied().collect()), stop == Stop::Proof))
    }

    /// Solves with tilted weights for at most `allowance` iterations. Says whether that decided
    /// anything, or `None` if more work would not help.
    fn perturb(&mut self, allowance: u64) -> Result<Option<bool>, Error> {
        let Formulation { costs, .. } = &self.formulation;
        let total = costs.iter().sum::<Cost>().max(1);
        // Rounded costs are cut down, and the perturbation then has to outweigh what that loses.
        let (factor, shift, step) = if self.tolerance == 0.0 {
            ((self.open.len() as Cost + 1).min(MAX_TOTAL / total), 0, 1)
        } else {
            (1, 2, 4 * costs.len() as Cost)
        };
        let mut weights: Vec<Cost> = costs.iter().map(|&cost| (cost * factor) >> shift).collect();
        let is_tiltable = |&v: &usize| self.latest.contains(v) || weights[v] >= step;
        let tilted: Vec<usize> = self.open.iter().filter(is_tiltable).collect();
        if factor == 0 || tilted.is_empty() || !self.goes_on() {
            return Ok(None);
        }
        for &v in &tilted {
            weights[v] = if self.latest.contains(v) { weights[v] + step } else { weights[v] - step };
        }
        let mut instance = self.instance.clone().weights(weights.into_iter().map(|weight| weight as f64))?;
        instance.start = Some(self.latest.clone());
        let most = self.solver.iterations.unwrap_or(u64::MAX);
        let (Some(set), is_proven) =
            self.solve(&self.solver.clone().iterations(allowance.min(most)), &instance)?
        else {
            return Ok(None);
        };
        if is_proven && tilted.iter().all(|&v| set.contains(v) == self.latest.contains(v)) {
            tilted.into_iter().for_each(|vertex| self.decide(vertex));
            return Ok(Some(true));
        }
        Ok(if self.note(set) { Some(true) } else { (!is_proven && allowance < most).then_some(false) })
    }

    /// Solves with `vertex` fixed the other way.
    fn ask(&mut self, vertex: usize) -> Result<(), Error> {
        let mut instance = self.instance.clone();
        if self.latest.contains(vertex) { &mut instance.forbidden } else { &mut instance.required }
            .insert(vertex);
        let (set, is_proven) = self.solve(&self.solver.clone(), &instance)?;
        if set.is_some_and(|set| self.note(set)) {
            self.exchange();
        } else if is_proven {
            self.decide(vertex);
        }
        Ok(())
    }
}
