//! Limits, cancellation, starting sets, observers and the caller's separators.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use domination::formulation::{Cuts, Separator};
use domination::graph::{Graph, VertexSet, generate};
use domination::problem::*;
use domination::{CancelToken, Instance, Method, Outcome, Solver};

use crate::{EXACT_METHODS, optimum};

/// Far beyond proof.
fn hard() -> Instance<usize> {
    generate::random(600, 0.04, 1).unwrap().into()
}

fn problems() -> [Box<dyn DominationProblem>; 4] {
    [
        Box::new(Dominating::new()),
        Box::new(Connected::new()),
        Box::new(Club::new(6).unwrap()),
        Box::new(Independent::new()),
    ]
}

#[test]
fn a_limit_of_zero_is_never_a_proof() {
    for (problem, &method) in
        problems().iter().flat_map(|problem| EXACT_METHODS.iter().map(move |method| (problem, method)))
    {
        let outcome =
            Solver::new().method(method).time_limit(Duration::ZERO).solve_instance(&hard(), problem).unwrap();
        assert!(matches!(outcome, Outcome::Feasible(_) | Outcome::Unknown { .. }), "{method:?}");
    }
}

#[test]
fn a_stopped_solve_keeps_its_starting_set() {
    let instance = hard().start(0..600).unwrap();
    let outcome =
        Solver::new().time_limit(Duration::ZERO).solve_instance(&instance, &Connected::new()).unwrap();
    assert!(outcome.value().is_some_and(|value| value <= 600.0));
}

#[test]
fn cancelling_returns_the_last_reported_set() {
    for problem in problems() {
        let (token, reports) = (CancelToken::new(), Arc::new(Mutex::new(Vec::new())));
        let (cancel, log) = (token.clone(), reports.clone());
        let solver = Solver::new().cancel_token(token).on_progress(move |progress| {
            let mut log = log.lock().unwrap();
            log.extend(progress.value.map(|value| (value, progress.bound)));
            if log.len() >= 2 {
                cancel.cancel();
            }
        });
        let outcome = solver.solve_instance(&hard(), &problem).unwrap();
        let reports = reports.lock().unwrap();
        assert!(reports.is_sorted_by(|a, b| a.0 >= b.0 && a.1 <= b.1), "{reports:?}");
        assert!(matches!(outcome, Outcome::Feasible(_)));
        assert_eq!(outcome.value(), reports.last().map(|report| report.0));
    }
}

#[test]
fn one_thread_and_one_seed_give_one_answer() {
    for problem in problems() {
        let solve =
            || Solver::new().threads(1).seed(7).iterations(20_000).solve_instance(&hard(), &problem).unwrap();
        assert_eq!(solve(), solve());
    }
}

struct Counting(Arc<AtomicUsize>);

impl Separator for Counting {
    fn name(&self) -> &str {
        "counting"
    }

    fn enforce(&self, _graph: &Graph, _set: &VertexSet, _cuts: &mut Cuts<'_>) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    fn strengthen(&self, _graph: &Graph, _point: &[f64], _cuts: &mut Cuts<'_>) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

#[test]
fn the_caller_can_replace_every_separator() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let solver = Solver::new().method(Method::Auto).separators(move |list| {
        assert_eq!(list[0].name(), "minimal-vertex-cuts");
        *list = vec![Arc::new(Counting(counter.clone()))];
    });
    // Unequal weights keep the search on the LP, where separators are asked.
    let instance = Instance::from(generate::random(20, 0.22, 1).unwrap())
        .weigh(|vertex| 3.0 + (vertex % 3) as f64)
        .unwrap();
    let outcome = solver.solve_instance(&instance, &Connected::new()).unwrap();
    assert!(outcome.is_optimal());
    assert_eq!(outcome.value(), optimum(instance, &Connected::new()));
    assert!(calls.load(Ordering::Relaxed) > 0);
}

#[test]
fn the_greedy_for_a_connected_set_at_a_distance_takes_linear_work() {
    let work = |count: usize| {
        let graph = generate::unit_disk(count, (7.0 / count as f64).sqrt(), 1).unwrap().0;
        let report = Solver::new()
            .method(Method::Greedy)
            .report(&graph.into(), &ConnectedWithin::new(3).unwrap())
            .unwrap();
        assert!(report.outcome.set().is_some());
        report.engines.iter().map(|engine| engine.work).sum::<u64>()
    };
    assert!(work(16_000) < 6 * work(4_000));
}

#[test]
fn two_blocks_of_which_neither_dominates_are_infeasible_at_once() {
    // Two cycles that share the vertex 0.
    let edges = [1, 300]
        .into_iter()
        .flat_map(|first| (first..first + 298).map(|v| (v, v + 1)).chain([(0, first), (0, first + 298)]));
    let instance = Instance::from(Graph::from_edges(599, edges).unwrap());
    let outcome =
        Solver::new().iterations(1_000).solve_instance(&instance, &KConnected::new(2, 1).unwrap()).unwrap();
    assert_eq!(outcome, Outcome::Infeasible(domination::Infeasibility::SmallCut { cut: vec![0], needed: 2 }));
}

#[test]
fn a_large_problem_with_a_repair_gets_a_set_before_any_engine_starts() {
    let instance = Instance::from(generate::unit_disk(25_000, 0.017, 1).unwrap().0);
    let problems: [Box<dyn domination::DominationProblem>; 3] =
        [Box::new(Power::new()), Box::new(Restrained::new()), Box::new(OuterConnected::new())];
    for problem in problems {
        assert!(Solver::new().iterations(1).solve_instance(&instance, &problem).unwrap().set().is_some());
    }
}
