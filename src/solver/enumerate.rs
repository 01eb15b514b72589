//! Enumeration of all optimal sets.
//!
//! Each set found splits the rest of its part of the search space: part `i` agrees with the set on
//! the first `i` of some vertices, and differs on the next. Every part is solved afresh, so it does
//! no harm that presolve keeps only one optimum.

use std::fmt::{self, Debug};
use std::hash::Hash;
use std::time::Instant;

use super::instance::Instance;
use super::options::Solver;
use super::outcome::Outcome;
use super::report::{Report, Stop};
use super::run;
use crate::formulation::Goal;
use crate::formulation::Scale;
use crate::graph::VertexSet;
use crate::{DominationProblem, Error, Method};

/// Where weights have no exact common scale, values tie that differ by this share for each vertex:
/// what rounding a weight to the engines' scale can lose.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

impl Solver {
    /// Solves `problem`, and returns a lazy iterator over all its optimal sets, each once.
    ///
    /// A set costs up to one further solve per member and per vertex of weight 0. The time limit
    /// runs from this call to the last set; the iteration budget holds for each solve, and only the
    /// first solve reports progress. The gap limit plays no part.
    ///
    /// ```
    /// use domination::{Instance, Solver, problem::Dominating};
    /// use petgraph::graph::UnGraph;
    ///
    /// let cycle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0)]);
    /// let problem = Dominating::new();
    /// let mut sets = Solver::new().optimal_sets(&Instance::new(&cycle)?, &problem)?;
    /// assert_eq!(sets.by_ref().collect::<Result<Vec<_>, _>>()?.len(), 3);
    /// assert!(sets.is_complete());
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::solve_instance`], or a heuristic method, which proves nothing.
    pub fn optimal_sets<'a, N>(
        &self,
        instance: &Instance<N>,
        problem: &'a dyn DominationProblem,
    ) -> Result<OptimalSets<'a, N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        let (solver, began) = (self.exact_for("listing all optimal sets")?, Instant::now());
        let report = run::solve(&solver, instance, problem, began, None)?;
        let (optimum, mut part) = (report.outcome.value().unwrap_or(0.0), instance.clone());
        let tolerance = part.narrow_to(optimum, instance.formulate(problem)?.goal);
        Ok(OptimalSets {
            solver: Self { observer: None, ..solver },
            part,
            problem,
            began,
            tolerance,
            first: report.outcome.set().filter(|_| report.outcome.is_optimal()).map(<[N]>::to_vec),
            splits: Vec::new(),
            report,
        })
    }
}

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// Prepares for the search of further sets of the value `optimum`, and returns how far from it
    /// a value may be that ties.
    pub(super) fn narrow_to(&mut self, optimum: f64, goal: Goal) -> f64 {
        let rounding = ROUNDING * self.ids.len() as f64 * optimum;
        self.start = None;
        let counted = if goal == Goal::LeastWeight { &mut self.weights } else { &mut self.values };
        if let Some(weights) = counted.as_mut().filter(|_| goal != Goal::MostServed) {
            run::drop_heavier(optimum + rounding, goal, weights, &mut self.forbidden);
        }
        if Scale::of(&self.counted_weights(goal)).0.is_exact { 0.0 } else { rounding }
    }
}

impl Solver {
    /// Refuses a method that proves nothing for a `task` that needs proofs.
    pub(super) fn exact_for(&self, task: &str) -> Result<Self, Error> {
        if matches!(self.method, Method::Greedy | Method::Annealing | Method::LocalSearch) {
            return Err(Error::Unsupported(format!("{task} needs an exact method")));
        }
        Ok(Self { gap: None, ..self.clone() })
    }
}

/// The iterator of [`Solver::optimal_sets`]. It ends after an error or at a limit; ask
/// [`OptimalSets::is_complete`] whether it gave every set.
pub struct OptimalSets<'a, N> {
    solver: Solver,
    /// The instance, with the fixed vertices of the part that was solved last.
    part: Instance<N>,
    problem: &'a dyn DominationProblem,
    began: Instant,
    report: Report<N>,
    tolerance: f64,
    first: Option<Vec<N>>,
    splits: Vec<Split>,
}

/// The parts that are still to be solved around one optimal set.
struct Split {
    /// The fixings of the last part, but with its one difference from the set undone.
    required: VertexSet,
    forbidden: VertexSet,
    /// One vertex per part: the one on which it differs.
    vertices: Vec<usize>,
}

impl Split {
    /// The required and the forbidden vertices of the next part, the narrowest first.
    fn next_part(&mut self) -> Option<(VertexSet, VertexSet)> {
        let vertex = self.vertices.pop()?;
        let was_member = self.required.remove(vertex);
        self.forbidden.remove(vertex);
        let (mut required, mut forbidden) = (self.required.clone(), self.forbidden.clone());
        if was_member { &mut forbidden } else { &mut required }.insert(vertex);
        Some((required, forbidden))
    }
}

impl<N: Copy + Eq + Hash + Debug> OptimalSets<'_, N> {
    /// The outcome of the first solve. Unless it is optimal, the iterator gives no set.
    pub fn outcome(&self) -> &Outcome<N> {
        &self.report.outcome
    }

    /// The report of the first solve, with the reason to stop of the last that ended without a proof.
    pub fn report(&self) -> &Report<N> {
        &self.report
    }

    /// Whether it is proven that every optimal set has been given.
    pub fn is_complete(&self) -> bool {
        self.report.stop == Stop::Proof && self.first.is_none() && self.splits.is_empty()
    }

    /// Splits the current part around `set`. Another optimal set lacks a member of it, or adds
    /// vertices that weigh nothing.
    fn split_around(&mut self, set: &[N]) {
        let Instance { ids, weights, required, forbidden, terms, .. } = &self.part;
        let mut split =
            Split { required: required.clone(), forbidden: forbidden.clone(), vertices: Vec::new() };
        let mut members = set.iter().peekable();
        for (vertex, id) in ids.iter().enumerate() {
            let is_open = if members.next_if_eq(&id).is_some() {
                split.required.insert(vertex)
            } else {
                // Within a budget, a further member changes no value.
                let is_free = weights.as_ref().is_some_and(|weights| weights[vertex] <= self.tolerance);
                (is_free || terms.budget.is_some()) && split.forbidden.insert(vertex)
            };
            if is_open {
                split.vertices.push(vertex);
            }
        }
        self.splits.push(split);
    }

    fn search(&mut self) -> Result<Option<Vec<N>>, Error> {
        let limits = self.solver.limits(self.began);
        let optimum = self.outcome().value().unwrap_or(0.0);
        while let Some(split) = self.splits.last_mut() {
            let Some(fixings) = split.next_part() else {
                self.splits.pop();
                continue;
            };
            if limits.is_reached() {
                self.report.stop = Stop::at(&limits);
                break;
            }
            (self.part.required, self.part.forbidden) = fixings;
            let Report { outcome, stop, .. } =
                run::solve(&self.solver, &self.part, self.problem, self.began, None)?;
            if let Some(failure) = outcome.solution().and_then(|found| found.failure.clone()) {
                return Err(failure);
            }
            match outcome {
                Outcome::Optimal(found) | Outcome::Feasible(found)
                    if (found.value - optimum).abs() <= self.tolerance =>
                {
                    return Ok(Some(found.set));
                }
                Outcome::Optimal(_) | Outcome::Infeasible(_) => {}
                Outcome::Feasible(_) | Outcome::Unknown { .. } => self.report.stop = stop,
            }
        }
        Ok(None)
    }
}

impl<N: Copy + Eq + Hash + Debug> Iterator for OptimalSets<'_, N> {
    type Item = Result<Vec<N>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = self.first.take().map(Ok).or_else(|| self.search().transpose());
        match &found {
            Some(Ok(set)) => self.split_around(set),
            ending => {
                if ending.is_some() {
                    self.report.stop = Stop::Failure;
                }
                self.splits.clear();
            }
        }
        found
    }
}

impl<N: Copy + Eq + Hash + Debug> std::iter::FusedIterator for OptimalSets<'_, N> {}

impl<N: Debug> Debug for OptimalSets<'_, N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("OptimalSets").field("outcome", &self.report.outcome).finish_non_exhaustive()
    }
}
