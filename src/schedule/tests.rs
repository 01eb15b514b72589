use std::sync::Mutex;

use proptest::prelude::*;

use super::*;
use crate::exact::branch_cut::{self, Settings};
use crate::formulation::Cost;
use crate::graph::{Graph, generate};
use crate::problem::{Connected, Dominating, KDominating, Total};
use crate::reduce::presolve;
use crate::search::{
    Budget, CheckResult, Incumbent, Limits, MILLISECOND, Memory, Relation, Subject, Subproblem, Work,
};
use crate::testing::{Case, any_cases, finish, seeded};

/// Runs the plan without its exhaustive search, which would settle every small case by itself.
fn run_within(
    case: &Case,
    incumbent: &Incumbent<'_>,
    threads: usize,
    allowance: Work,
    bytes: usize,
) -> Statistics {
    let (limits, memory, mut statistics) = (Limits::default(), Memory::new(bytes), Statistics::default());
    let (mut formulation, mut budget) = (case.formulation.clone(), Budget::new(&limits, allowance));
    if presolve(&mut formulation, incumbent, &mut budget).is_err() {
        incumbent.settle();
    }
    let model = Subject::Graph(formulation.into());
    let root = Subproblem { model, incumbent: incumbent.handle(), relation: Relation::Root, weight: 1.0 };
    let plan = Plan { skips_exhaustive: true, starts_threads_at_once: true, ..Plan::default() };
    let options =
        RunOptions { plan: &plan, limits: &limits, memory: &memory, threads, seed: 7, stalls_on: None };
    Scheduler::run(root, options, &mut statistics, &mut budget).unwrap();
    statistics
}

fn run(case: &Case, incumbent: &Incumbent<'_>, threads: usize, allowance: Work) -> Statistics {
    run_within(case, incumbent, threads, allowance, usize::MAX)
}

fn side_by_side(graphs: &[Graph]) -> Graph {
    let (mut count, mut edges) = (0, Vec::new());
    for graph in graphs {
        edges.extend(graph.edges().map(|(u, v)| (count + u, count + v)));
        count += graph.vertex_count();
    }
    Graph::from_edges(count, edges).unwrap()
}

/// The optimum by branch-and-cut alone, which sees no reduction.
fn optimum_by_tree(case: &Case) -> Cost {
    let incumbent = case.incumbent();
    finish(
        branch_cut::on_graph(&case.shared(), Vec::new(), Settings::quick_nodes(), &Default::default()),
        &incumbent,
    );
    assert!(incumbent.is_settled());
    incumbent.cost()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn matches_brute_force_and_leaves_nothing_to_drop(case in any_cases(11), threads in 1..3usize) {
        let (incumbent, optimum) = (case.incumbent(), case.optimum());
        run(&case, &incumbent, threads, Work::MAX);
        prop_assert!(incumbent.is_settled());
        prop_assert_eq!(incumbent.cost(), optimum);
        let set = incumbent.best().unwrap_or_default();
        for member in set.iter().filter(|_| case.formulation.is_covering()) {
            prop_assert_eq!(case.evaluate(&set.iter().filter(|&v| v != member).collect()), None);
        }
    }

    #[test]
    fn any_limit_on_work_or_memory_leaves_a_true_bound(
        case in any_cases(10),
        allowance in 0..2 * MILLISECOND,
        bytes in 0..40_000usize,
    ) {
        let incumbent = case.incumbent();
        run_within(&case, &incumbent, 1, allowance, bytes);
        prop_assert!(incumbent.bound() <= case.optimum());
    }
}

#[test]
fn parts_of_every_shape_add_up_on_any_number_of_threads() {
    let graphs = [(50, 0.3), (70, 0.07), (60, 0.1)]
        .map(|(count, density)| generate::random(count, density, 3).unwrap());
    for demand in 1..=2 {
        let weighted = |graph: &Graph| {
            let mut case = Case::of(KDominating::new(demand).unwrap(), graph);
            case.formulation.costs = graph.vertices().map(|v| 4 + graph.degree(v) as Cost % 3).collect();
            case
        };
        let optimum: Cost = graphs.iter().map(|graph| optimum_by_tree(&weighted(graph))).sum();
        let case = weighted(&side_by_side(&graphs));
        for threads in [1, 3] {
            let bounds = Mutex::new(Vec::new());
            let incumbent = Incumbent::observed(
                |set| case.evaluate(set).map_or(CheckResult::Infeasible, CheckResult::Feasible),
                |change| bounds.lock().unwrap().push(change.bound),
            );
            run(&case, &incumbent, threads, Work::MAX);
            assert_eq!((incumbent.cost(), incumbent.bound()), (optimum, optimum));
            assert!(bounds.lock().unwrap().iter().any(|bound| (1..optimum).contains(bound)));
        }
    }
}

#[test]
fn a_vertex_cover_in_disguise_is_proven() {
    let base = generate::random(60, 0.5, 1).unwrap();
    let edges =
        base.edges().enumerate().flat_map(|(index, (u, v))| [(u, v), (u, 60 + index), (v, 60 + index)]);
    let case = Case::of(Dominating::new(), &Graph::from_edges(60 + base.edge_count(), edges).unwrap());
    let incumbent = case.incumbent();
    run(&case, &incumbent, 1, 100 * MILLISECOND);
    assert!(incumbent.is_settled());
}

#[test]
fn a_hopeless_case_ends_with_a_true_gap_and_repeats() {
    let case = Case::of(Total::new(2).unwrap(), &generate::random(1_500, 0.02, 5).unwrap());
    let [first, second] = [(); 2].map(|()| {
        let incumbent = case.incumbent();
        run(&case, &incumbent, 1, 150 * MILLISECOND);
        (incumbent.best().unwrap(), incumbent.bound())
    });
    assert_eq!(first, second);
    assert!((90..first.0.len() as Cost).contains(&first.1));
}

#[test]
fn an_engine_that_would_pass_the_memory_limit_steps_aside() {
    let case = Case::of(Connected::new(), &generate::random(400, 0.03, 1).unwrap());
    let incumbent = case.incumbent();
    let mut statistics = run_within(&case, &incumbent, 2, 50 * MILLISECOND, 600_000);
    assert!(statistics.of("branch-and-cut").stepped_aside && statistics.of("branch-and-cut").work == 0);
    assert!(statistics.of("local-search").sets > 0);
}

#[test]
fn a_start_reaches_the_parts() {
    let case = Case::of(Dominating::new(), &generate::unit_disk(3_000, 0.04, 1).unwrap().0);
    let good = case.incumbent();
    run(&case, &good, 1, 300 * MILLISECOND);
    let mut worse = good.best().unwrap();
    worse.extend(case.formulation.graph.vertices().step_by(100));
    let [cold, warm] = [None, Some(&worse)].map(|start| {
        let incumbent = case.incumbent();
        start.map(|start| incumbent.offer(start));
        run(&case, &incumbent, 1, 45 * MILLISECOND);
        incumbent.cost()
    });
    assert!(warm <= good.cost() + 3 && warm < cold, "{warm} {cold} {}", good.cost());
}
