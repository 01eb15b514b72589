//! One solve from start to end: the costs, one pass or a few, and the outcome.

use std::fmt::Debug;
use std::hash::Hash;
use std::time::Instant;

use super::instance::{Instance, check_fixings};
use super::options::Solver;
use super::outcome::{Outcome, Solution};
use super::pass::{Pass, PassEnding, Watcher};
use super::report::{Report, Stop};
use crate::formulation::Scale;
use crate::formulation::{Formulation, Goal, Separator};
use crate::graph::VertexSet;
use crate::schedule::{Method, Statistics};
use crate::search::{MILLISECOND, Work};
use crate::{DominationProblem, Error, LpSolver};

/// To rule sets out one by one settles a small graph within this much work, and a large one never.
const WORK_AFTER_DISAGREEMENT: Work = 3_000 * MILLISECOND;

/// Stands for the rows that only the problem's check knows.
struct Unstated;

impl Separator for Unstated {
    fn name(&self) -> &str {
        "unstated"
    }
}

pub(super) fn solve<N: Copy + Eq + Hash + Debug>(
    solver: &Solver,
    instance: &Instance<N>,
    problem: &dyn DominationProblem,
    began: Instant,
    watcher: Option<Watcher<'_>>,
) -> Result<Report<N>, Error> {
    validate(solver)?;
    let formulation = Error::contain("the formulation", || instance.formulate(problem))?;
    let start =
        Error::contain("the check", || checked_start(solver, instance, problem, &formulation, began))?;
    let weights = instance.counted_weights(formulation.goal);
    let (scale, costs) = formulation.scale(&weights);
    let (graph, formulation) = (&instance.graph, Formulation { costs, ..formulation });
    // Rows for coverage have variables that a set does not show.
    let known = instance.known.as_ref().filter(|_| formulation.goal == Goal::LeastWeight);
    let mut pass = Pass {
        solver,
        problem,
        graph,
        watcher,
        began,
        formulation,
        weights,
        scale,
        start: (start, 0),
        hint: instance.hint.as_ref(),
        known,
        told: None.into(),
    };
    let mut allowance = solver.allowance();
    let (mut statistics, mut disagreement, mut is_patience_short) = (Statistics::default(), None, false);
    loop {
        let mut ending = pass.run(allowance, &mut statistics);
        allowance = allowance.saturating_sub(ending.work);
        if let Some(violation) = ending.disagreement.take() {
            disagreement = Some(Error::Disagreement { violation: instance.named(violation).to_string() });
            if ending.stop == Stop::Stalled {
                is_patience_short = solver.method == Method::Auto && !solver.is_limited();
                allowance = if is_patience_short { WORK_AFTER_DISAGREEMENT } else { allowance };
                pass.formulation.add_separator(Unstated);
                pass.start = (ending.set, ending.bound);
                continue;
            }
        }
        if let Some(set) = ending.set.take_if(|_| ending.needs_finer_scale) {
            let value = pass.value_of_set(&set, pass.formulation.cost(&set));
            let most = pass.most_weight(Some(value), ending.bound).unwrap_or(value);
            let Formulation { goal, forbidden, .. } = &mut pass.formulation;
            drop_heavier(most, *goal, &mut pass.weights, forbidden);
            (pass.scale, pass.formulation.costs) = Scale::of(&pass.weights);
            (pass.start, statistics.tree.root_bound) = ((Some(set), 0), None);
            continue;
        }
        if ending.stop != Stop::Proof {
            ending.failure = ending.failure.or(disagreement);
            if is_patience_short && ending.stop == Stop::Iterations {
                ending.stop = Stop::Failure;
            }
        }
        let Statistics { engines, tree, closed_by } = statistics;
        return Ok(Report {
            stop: ending.stop,
            closed_by: closed_by.filter(|_| ending.stop == Stop::Proof),
            outcome: outcome(instance, &pass, ending)?,
            engines,
            nodes: tree.nodes,
            root_bound: tree.root_bound.map(|cost| pass.scale.value_between(pass.formulation.goal, cost)),
            separators: tree.separators,
        });
    }
}

pub(super) fn validate(solver: &Solver) -> Result<(), Error> {
    if solver.method == Method::Cbc && !cfg!(feature = "cbc") {
        return Err(Error::Unsupported("the cbc method needs the `cbc` cargo feature".into()));
    }
    if solver.lp_solver == LpSolver::Clp && !cfg!(feature = "cbc") {
        return Err(Error::Unsupported("the Clp solver needs the `cbc` cargo feature".into()));
    }
    match solver.gap.filter(|gap| gap.is_nan() || *gap < 0.0) {
        Some(gap) => {
            Err(Error::InvalidParameter { name: "gap", value: gap.to_string(), expected: "at least 0" })
        }
        None => Ok(()),
    }
}

/// The starting set, unless a limit ends its check.
fn checked_start<N: Copy + Eq + Hash + Debug>(
    solver: &Solver,
    instance: &Instance<N>,
    problem: &dyn DominationProblem,
    formulation: &Formulation,
    began: Instant,
) -> Result<Option<VertexSet>, Error> {
    let Some(start) = &instance.start else { return Ok(None) };
    let limits = solver.limits(began);
    let check = match check_fixings(&instance.required, &instance.forbidden, start) {
        Ok(()) => formulation.check(problem, &instance.graph, start, &|| limits.is_overdue()),
        refusal => Some(refusal),
    };
    match check {
        Some(Err(violation)) => Err(Error::InvalidStart { violation: instance.named(violation).to_string() }),
        Some(Ok(())) if check_fixings(&formulation.required, &formulation.forbidden, start).is_ok() => {
            Ok(Some(start.clone()))
        }
        _ => Ok(None),
    }
}

/// Gives 0 to the weights above `most`, which no optimal set counts, so that they do not blur the
/// others. Where a weight is the cost of choosing a vertex, that vertex is forbidden.
pub(super) fn drop_heavier(most: f64, goal: Goal, weights: &mut [f64], forbidden: &mut VertexSet) {
    for (vertex, weight) in weights.iter_mut().enumerate().filter(|(_, weight)| **weight > most) {
        *weight = 0.0;
        forbidden.extend((goal == Goal::LeastWeight).then_some(vertex));
    }
}

fn outcome<N: Copy + Eq + Hash + Debug>(
    instance: &Instance<N>,
    pass: &Pass<'_>,
    ending: PassEnding,
) -> Result<Outcome<N>, Error> {
    let (is_proven, failure) = (ending.stop == Stop::Proof, ending.failure);
    let Some(set) = ending.set else {
        return match failure {
            Some(failure) => Err(failure),
            None if is_proven => {
                Ok(Outcome::Infeasible(ending.infeasibility.map(|vertex| instance.ids[vertex])))
            }
            None => Ok(Outcome::Unknown { bound: pass.value_of(ending.bound) }),
        };
    };
    let value = pass.value_of_set(&set, pass.formulation.cost(&set));
    let bound = if is_proven { value } else { pass.value_of(ending.bound) };
    let solution =
        Solution { set: set.iter().map(|vertex| instance.ids[vertex]).collect(), value, bound, failure };
    Ok(if is_proven { Outcome::Optimal(solution) } else { Outcome::Feasible(solution) })
}
