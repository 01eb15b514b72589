//! Named bounds on the optimum of any problem.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::exact::branch_cut::relaxation_bound;
use crate::formulation::{Cost, Formulation, Goal, Structure};
use crate::graph::until;
use crate::problem::{Connected, Dominating, Total};
use crate::reduce::bounds::long_distance;
use crate::search::{Limits, MILLISECOND, Program, Work};
use crate::siting::Siting;
use crate::{DominationProblem, Error, Infeasibility, Instance, Method, Outcome, Solver, separator};

/// What [`Solver::iterations`] allows the easier problem that a theorem compares with.
const EASIER_ITERATIONS: u64 = 500_000;
const LP_WORK: Work = 5_000 * MILLISECOND;
/// Past this many edges the LP would not get far, and building it would overrun a deadline.
const MAX_LP_EDGES: usize = 500_000;

/// The side of the optimum on which a bound lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Side {
    /// The optimum is at least the bound.
    Lower,
    /// The optimum is at most the bound.
    Upper,
}

/// One bound on the optimum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Bound {
    /// Where it comes from: see [`bounds`].
    pub name: &'static str,
    /// Its side.
    pub side: Side,
    /// Its value, as a weight or as a number of covered vertices.
    pub value: f64,
}

/// The result of [`bounds`], in the caller's node ids `N`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Bounds<N> {
    /// The best lower bound, with the LP's rounded to a value that a set can have.
    pub lower: Option<f64>,
    /// The best upper bound, likewise.
    pub upper: Option<f64>,
    /// Each bound that applies.
    pub named: Vec<Bound>,
    /// Why no set is feasible, if that came to light. There are no bounds then.
    pub infeasibility: Option<Infeasibility<N>>,
}

impl<N> Bounds<N> {
    /// The value of the bound called `name`, if it applies.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.named.iter().find(|bound| bound.name == name).map(|bound| bound.value)
    }

    fn none(infeasibility: Option<Infeasibility<N>>) -> Self {
        Self { lower: None, upper: None, named: Vec::new(), infeasibility }
    }

    fn add(&mut self, name: &'static str, side: Side, value: f64, rounded: f64) {
        self.named.push(Bound { name, side, value });
        match side {
            Side::Lower => self.lower = Some(self.lower.map_or(rounded, |best| best.max(rounded))),
            Side::Upper => self.upper = Some(self.upper.map_or(rounded, |best| best.min(rounded))),
        }
    }
}

/// The bounds that apply to `problem`. Below, every vertex outside the set needs at least `c`
/// chosen neighbours, and Δ is the greatest degree.
///
/// | Name | Applies to | The set's size is at least |
/// | --- | --- | --- |
/// | `theorem_4` | connected sets | a long distance in the graph, less 1 |
/// | `theorem_6` | clubs, connected and total domination | the optimum of the next of these, or γ |
/// | `corollary_1` | `k`-connected sets with `d ≥ k ≥ 2`, robust clubs | γ_c + k - 1 |
/// | `theorem_22` | 2 ≤ c ≤ Δ | γ + c - 2 |
/// | `corollary_2` | 3 ≤ c ≤ Δ | γ + 1 |
/// | `theorem_23` | c ≥ 1 | c n / (Δ + c) |
/// | `theorem_24` | c ≥ 1 | n - m / c |
///
/// With weights, a size stands for that many of the lightest vertices. Where a theorem needs another
/// optimum, such as the domination number γ, it gets the bound that half a second's work proves.
/// Every problem also has `presolve` (the solver's counting bounds and a short dual ascent), `lp`
/// (the relaxation with the separators' cuts, as far as five seconds' work takes it, up to 500,000
/// edges) and, on the other side, `greedy` if that finds a set. `time_limit` can only weaken them.
///
/// ```
/// use domination::{Instance, problem::KDominating, theory};
/// use petgraph::graph::UnGraph;
///
/// let cycle = UnGraph::<(), ()>::from_edges((0..10).map(|v| (v, (v + 1) % 10)));
/// let bounds = theory::bounds(&Instance::new(&cycle)?, &KDominating::new(2)?, None)?;
/// assert_eq!(bounds.get("theorem_22"), Some(4.0));
/// assert_eq!(bounds.lower, Some(5.0));
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// Those of [`Solver::solve_instance`].
pub fn bounds<N>(
    instance: &Instance<N>,
    problem: &dyn DominationProblem,
    time_limit: Option<Duration>,
) -> Result<Bounds<N>, Error>
where
    N: Copy + Eq + Hash + Debug,
{
    let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let limits = Limits { deadline, ..Limits::default() };
    let greedy = solver(&limits).method(Method::Greedy).solve_instance(instance, problem)?;
    if let Outcome::Infeasible(reason) = greedy {
        return Ok(Bounds::none(Some(reason)));
    }
    let mut formulation = instance.formulate(problem)?;
    let is_minimized = formulation.goal == Goal::LeastWeight;
    let goal = formulation.goal;
    let (scale, costs) = formulation.scale(&instance.counted_weights(goal));
    formulation.costs = costs;
    let value_of = |cost: Cost| scale.value(goal, cost);
    let (proven, found) = if is_minimized { (Side::Lower, Side::Upper) } else { (Side::Upper, Side::Lower) };

    let mut bounds = Bounds::none(None);
    let listing = until(&|| limits.is_overdue(), |go_on| formulation.list_reach(usize::MAX, go_on));
    let is_listed = listing == Some(Ok(true));
    if is_minimized && is_listed && instance.graph.is_plain() {
        let mut lightest = formulation.costs.clone();
        lightest.sort_unstable();
        for (name, size) in least_sizes(&formulation, &limits)? {
            let value = value_of(lightest.iter().take(size).sum());
            bounds.add(name, proven, value, value);
        }
    }
    if let Some(value) = greedy.bound() {
        bounds.add("presolve", proven, value, value);
    }
    if is_listed && formulation.reach.edge_count() <= MAX_LP_EDGES && !limits.is_reached() {
        let program = if Siting::applies(&formulation) {
            let separators = separator::beside_siting(&formulation, |_| {});
            Arc::new(Siting::of(&formulation, &formulation.allowed(), separators).0).program()
        } else {
            Program::of_formulation(&formulation, separator::for_formulation(&formulation))
        };
        let Some(cost) = relaxation_bound(program, &limits, LP_WORK) else {
            return Ok(Bounds::none(Some(Infeasibility::Exhausted)));
        };
        let value = scale.value_between(goal, cost);
        bounds.add("lp", proven, value, value_of(cost.ceil() as Cost));
    }
    if let Some(value) = greedy.value() {
        bounds.add("greedy", found, value, value);
    }
    Ok(bounds)
}

/// The theorems' lower bounds on the size of a feasible set.
fn least_sizes(formulation: &Formulation, limits: &Limits) -> Result<Vec<(&'static str, usize)>, Error> {
    let Formulation { graph, reach, demands, structure, .. } = formulation;
    let optimum = |easier: &dyn DominationProblem| -> Result<usize, Error> {
        if limits.is_reached() {
            return Ok(0);
        }
        let solver = solver(limits).iterations(EASIER_ITERATIONS);
        Ok(solver.solve_instance(&Instance::from(reach.clone()), easier)?.bound().unwrap_or(0.0) as usize)
    };
    let count = graph.vertex_count();
    let c = demands.iter().map(|demand| demand.outside as usize).min().unwrap_or(0);
    let max_degree = reach.vertices().map(|v| reach.degree(v)).max().unwrap_or(0);
    let is_total = demands.iter().all(|demand| demand.inside > 0);
    let mut sizes = Vec::new();
    if structure.connectivity() > 0 {
        sizes.push(("theorem_4", long_distance(graph).saturating_sub(1)));
    }
    match structure {
        Structure::Club { .. } | Structure::Latency { .. } => {
            sizes.push(("theorem_6", optimum(&Connected::new())?))
        }
        Structure::Connected if is_total => sizes.push(("theorem_6", optimum(&Total::new(1)?)?)),
        Structure::Connected | Structure::Free if c > 0 && (is_total || structure.connectivity() > 0) => {
            sizes.push(("theorem_6", optimum(&Dominating::new())?));
        }
        _ => {}
    }
    if formulation.cut_demand() >= 2 {
        sizes.push(("corollary_1", optimum(&Connected::new())? + formulation.cut_demand() - 1));
    }
    if (2..=max_degree).contains(&c) {
        let domination_number = optimum(&Dominating::new())?;
        sizes.push(("theorem_22", domination_number + c - 2));
        sizes.extend((c >= 3).then_some(("corollary_2", domination_number + 1)));
    }
    if c > 0 {
        let share = (c as u64 * count as u64).div_ceil(max_degree as u64 + c as u64);
        sizes.push(("theorem_23", share as usize));
        sizes.push(("theorem_24", count.saturating_sub(reach.edge_count() / c)));
    }
    Ok(sizes)
}

/// A repeatable solver that stops at the deadline.
fn solver(limits: &Limits) -> Solver {
    let solver = Solver::new().threads(1);
    match limits.deadline {
        Some(deadline) => solver.time_limit(deadline.saturating_duration_since(Instant::now())),
        None => solver,
    }
}
