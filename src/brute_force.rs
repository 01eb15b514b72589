//! Tests a problem's formulation against its check, by trying every set of small graphs.
//!
//! ```
//! use domination::{brute_force, problem::Connected};
//!
//! brute_force::compare(|_graph| Ok(Connected::new()))?;
//! # Ok::<(), domination::Error>(())
//! ```

use std::fmt::Debug;
use std::hash::Hash;

use itertools::Itertools;
use rand::{Rng, SeedableRng};

use crate::formulation::Goal;
use crate::graph::{Graph, VertexSet, generate};
use crate::search::Random;
use crate::{DominationProblem, Error, Instance, Method, Outcome, Solver};

/// The most vertices of which every set is tried.
pub const MAX_VERTICES: usize = 24;

const CASES: u64 = 400;
const LARGEST_CASE: u64 = 10;
/// `Auto` would settle graphs this small by the check alone, so the others test the formulation.
const METHODS: [Method; 3] = [Method::Auto, Method::BranchAndCut, Method::LocalSearch];
/// Enough for a search to meet sets that the formulation wrongly allows.
const HEURISTIC_ITERATIONS: u64 = 200;

/// The best value of a set that passes the problem's check, or `None` if none does. It runs 2ⁿ checks.
///
/// ```
/// use domination::{Instance, brute_force, problem::Dominating};
///
/// let path = Instance::from_edges([(1, 2), (2, 3), (3, 4)])?;
/// assert_eq!(brute_force::optimum(&path, &Dominating::new())?, Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// More than [`MAX_VERTICES`] vertices, or parameters that do not fit the graph.
pub fn optimum<N>(instance: &Instance<N>, problem: &dyn DominationProblem) -> Result<Option<f64>, Error>
where
    N: Copy + Eq + Hash + Debug,
{
    Ok(best(&instance.numbered(), problem)?.map(|(_, value)| value))
}

fn best(
    instance: &Instance<usize>,
    problem: &dyn DominationProblem,
) -> Result<Option<(VertexSet, f64)>, Error> {
    let count = instance.ids.len();
    Error::at_most("vertices for brute force", count, MAX_VERTICES)?;
    let formulation = instance.formulate(problem)?;
    let sign = if formulation.goal == Goal::LeastWeight { 1.0 } else { -1.0 };
    let value_of = instance.valuation(formulation);
    let sets = (0..1u32 << count).map(|mask| (0..count).filter(|v| mask >> v & 1 == 1).collect());
    Ok(sets
        .filter(|set| instance.violation(problem, set).is_none())
        .map(|set| (value_of(&set), set))
        .min_by(|one, other| (sign * one.0).total_cmp(&(sign * other.0)))
        .map(|(value, set)| (set, value)))
}

/// Solves the problem that `problem_on` makes for each of 400 seeded graphs of 1 to 10 vertices, and
/// compares the answers with [`optimum`]. Half of the graphs have weights, and a third fixed
/// vertices. It takes about a second, and is the same on every run.
///
/// # Errors
/// [`Error::Mismatch`] for the smallest graph on which they differ, or the error of `problem_on`.
pub fn compare<P: DominationProblem>(
    mut problem_on: impl FnMut(&Graph) -> Result<P, Error>,
) -> Result<(), Error> {
    (0..CASES).try_for_each(|seed| {
        let instance = draw(seed)?;
        compare_on(&instance, &problem_on(&instance.graph)?)
    })
}

fn draw(seed: u64) -> Result<Instance<usize>, Error> {
    let mut random = Random::seed_from_u64(seed);
    let count = (1 + seed * LARGEST_CASE / CASES) as usize;
    let mut instance = Instance::from(generate::random(count, random.random_range(0.1..0.9), seed)?);
    if seed % 2 == 1 {
        instance = instance.weigh(|_| random.random_range(0..6u8).into())?;
    }
    if seed % 3 == 2 {
        let dice: Vec<u8> = (0..count).map(|_| random.random_range(0..10)).collect();
        let with = |face| dice.iter().positions(move |&die| die == face);
        instance = instance.require(with(0))?.forbid(with(1))?;
    }
    Ok(instance)
}

fn compare_on(instance: &Instance<usize>, problem: &dyn DominationProblem) -> Result<(), Error> {
    let best = best(instance, problem)?;
    let expected = best.as_ref().map(|(_, value)| *value);
    for method in METHODS {
        let solver = Solver::new().threads(1).method(method);
        let is_exact = method != Method::LocalSearch;
        let solver = if is_exact { solver } else { solver.iterations(HEURISTIC_ITERATIONS) };
        let found = match solver.solve_instance(instance, problem) {
            Ok(outcome) => match outcome.solution().and_then(|solution| solution.failure.as_ref()) {
                Some(failure) => failure.to_string(),
                None if agrees(&outcome, expected, is_exact) => continue,
                None => outcome.to_string(),
            },
            Err(error) => error.to_string(),
        };
        let expected =
            best.map_or("no set".into(), |(set, value)| format!("value {value}: {:?}", set.to_vec()));
        let found = format!("{found} (by {method:?})");
        return Err(Error::Mismatch { instance: describe(instance), expected, found });
    }
    Ok(())
}

fn agrees(outcome: &Outcome<usize>, optimum: Option<f64>, must_prove: bool) -> bool {
    match (outcome, optimum) {
        (Outcome::Optimal(_) | Outcome::Infeasible(_), _) => outcome.value() == optimum,
        (Outcome::Feasible(best), Some(optimum)) => {
            !must_prove && (best.value - optimum) * (best.bound - optimum) <= 0.0
        }
        _ => !must_prove,
    }
}

fn describe(instance: &Instance<usize>) -> String {
    let edges = instance.graph.edges().collect::<Vec<_>>();
    let mut text = format!("{} vertices with the edges {edges:?}", instance.ids.len());
    text.extend(instance.weights.iter().map(|weights| format!(", the weights {weights:?}")));
    for (what, set) in [("required", &instance.required), ("forbidden", &instance.forbidden)] {
        text.extend((!set.is_empty()).then(|| format!(", {:?} {what}", set.to_vec())));
    }
    text
}
