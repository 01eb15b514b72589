//! The solver through its public interface.

mod agreement;
mod composition;
mod counterexamples;
mod derived;
mod driver;
mod failures;
mod inputs;
mod limits;
mod oracle;
mod planning;
mod questions;
mod reports;
mod scale;
mod shortcuts;
mod variants;

use domination::graph::Graph;
use domination::{DominationProblem, Instance, Method, NodeOrder, Outcome, Solver};
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

const EXACT_METHODS: &[Method] = &[
    Method::Auto,
    Method::BranchAndCut,
    #[cfg(feature = "cbc")]
    Method::Cbc,
];

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2013),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn graph(count: usize, edges: &[(usize, usize)]) -> Graph {
    Graph::from_edges(count, edges.iter().copied()).unwrap()
}

fn path(count: usize) -> Graph {
    Graph::from_edges(count, (1..count).map(|v| (v - 1, v))).unwrap()
}

fn cycle(count: usize) -> Graph {
    Graph::from_edges(count, (0..count).map(|v| (v, (v + 1) % count))).unwrap()
}

fn complete(count: usize) -> Graph {
    Graph::from_edges(count, (0..count).flat_map(|u| (0..u).map(move |v| (u, v)))).unwrap()
}

fn solve(graph: &Graph, problem: &dyn DominationProblem) -> Outcome<usize> {
    Solver::new().solve_instance(&graph.clone().into(), problem).unwrap()
}

/// The proven optimum, `None` if infeasible, on which all exact methods must agree.
#[track_caller]
fn optimum(instance: impl Into<Instance<usize>>, problem: &dyn DominationProblem) -> Option<f64> {
    let instance = instance.into();
    // An edit of the separators skips the exhaustive opening, which would answer most small graphs.
    let others = [
        Solver::new().separators(|_| {}),
        Solver::new().method(Method::BranchAndCut).node_order(NodeOrder::BestBound),
        #[cfg(feature = "cbc")]
        Solver::new().method(Method::BranchAndCut).lp_solver(domination::LpSolver::Clp),
    ];
    let value = |(index, solver): (usize, Solver)| {
        let outcome = solver.solve_instance(&instance, problem).unwrap();
        assert!(outcome.is_optimal() || outcome.is_infeasible(), "solver {index} ended with {outcome:?}");
        assert_eq!(outcome.bound(), outcome.value());
        outcome.value()
    };
    let solvers = EXACT_METHODS.iter().map(|&method| Solver::new().method(method)).chain(others);
    let values: Vec<Option<f64>> = solvers.enumerate().map(value).collect();
    assert!(values.iter().all(|value| *value == values[0]), "the methods disagree: {values:?}");
    values[0]
}
