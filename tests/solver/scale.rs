//! Large instances that are easy, and steps that could take long. Effort is counted, not timed.

use std::cell::Cell;

use domination::graph::{Graph, VertexSet, generate};
use domination::problem::*;
use domination::{CancelToken, DominationProblem, Instance, Method, Solver};

use crate::{cycle, path};

fn ladder(rungs: usize) -> Graph {
    let rails = (2..2 * rungs).map(|v| (v - 2, v));
    Graph::from_edges(2 * rungs, rails.chain((0..rungs).map(|rung| (2 * rung, 2 * rung + 1)))).unwrap()
}

fn weighted(graph: Graph) -> Instance<usize> {
    Instance::from(graph).weigh(|vertex| (1 + vertex * vertex % 97 + vertex % 5) as f64).unwrap()
}

#[track_caller]
fn assert_proven(instance: &Instance<usize>, problem: &dyn DominationProblem, iterations: u64) {
    let report = Solver::new().threads(1).iterations(iterations).report(instance, problem).unwrap();
    assert!(report.outcome.is_optimal(), "{:#?}", report.engines);
}

#[test]
fn narrow_graphs_are_proven_at_any_length() {
    assert_proven(&weighted(cycle(20_001)), &Connected::new(), 1_000_000);
    assert_proven(&weighted(ladder(50_000)), &Connected::new(), 5_000_000);
    assert_proven(&weighted(path(100_000)), &Dominating::new().within(5).unwrap(), 5_000_000);
    assert!(crate::solve(&ladder(10_001), &Connected::new()).is_optimal());
}

#[test]
fn fixed_vertices_do_not_count_against_a_proof() {
    let core = generate::random(70, 0.12, 1).unwrap();
    let tail = (0..21_000).flat_map(|step| [(68 + 2 * step, 70 + 2 * step), (70 + 2 * step, 71 + 2 * step)]);
    let caterpillar = Graph::from_edges(42_070, core.edges().chain(tail)).unwrap();
    assert!(crate::solve(&caterpillar, &Connected::new()).is_optimal());
}

#[test]
fn many_parts_all_get_their_bounds() {
    let part = generate::random(280, 0.03, 1).unwrap();
    let edges = (0..10).flat_map(|copy| part.edges().map(move |(u, v)| (280 * copy + u, 280 * copy + v)));
    let instance = Graph::from_edges(2_800, edges).unwrap().into();
    let solve = |method| {
        Solver::new()
            .method(method)
            .threads(1)
            .iterations(200_000)
            .solve_instance(&instance, &Dominating::new())
    };
    let (auto, greedy) = (solve(Method::Auto).unwrap(), solve(Method::Greedy).unwrap());
    assert!(auto.bound() >= greedy.bound() && auto.value() <= greedy.value());
}

#[test]
fn a_distance_needs_no_list_of_pairs_to_give_a_set() {
    let parent = |v: usize| if v < 20_000 { v % 5 } else { v - 20_000 };
    let tree =
        Graph::from_edges(100_000, (1..100_000).map(|v| (v, if v < 5 { v - 1 } else { parent(v) }))).unwrap();
    let (solver, problem) = (Solver::new().memory_limit(100_000_000), Dominating::new().within(2).unwrap());
    assert!(solver.solve_instance(&tree.clone().into(), &problem).unwrap().is_optimal());
    assert!(solver.solve_instance(&weighted(tree), &problem).unwrap().set().is_some());
}

#[test]
fn long_checks_ask_whether_to_stop() {
    let squared =
        Graph::from_edges(20_000, (0..20_000).flat_map(|v| [1, 2].map(|by| (v, (v + by) % 20_000)))).unwrap();
    let cases: [(Graph, &dyn DominationProblem); 3] = [
        (squared, &KConnected::new(3, 3).unwrap()),
        (cycle(1_000), &RobustClub::new(998, 2).unwrap()),
        (path(50_000), &KDominating::new(2).unwrap().within(9_000).unwrap()),
    ];
    for (graph, problem) in cases {
        let questions = Cell::new(0);
        let stop = || questions.replace(questions.get() + 1) >= 2;
        assert_eq!(problem.check_until(&graph, &VertexSet::full(graph.vertex_count()), &stop), None);
    }
}

#[test]
fn a_cancelled_run_leaves_even_the_check_of_its_start() {
    let token = CancelToken::new();
    token.cancel();
    let instance = Instance::from(cycle(3_000)).start(0..3_000).unwrap();
    let outcome =
        Solver::new().cancel_token(token).solve_instance(&instance, &RobustClub::new(2_998, 2).unwrap());
    assert!(outcome.is_ok_and(|outcome| outcome.set().is_none() && !outcome.is_infeasible()));
}
