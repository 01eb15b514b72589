//! The choices within branch-and-cut, and what it reports.

use std::sync::Arc;

use domination::formulation::{Row, Separator};
use domination::graph::generate;
use domination::problem::{Connected, Constrained, Dominating, KConnected, KDominating, MaxCoverage};
use domination::{DominationProblem, Instance, Method, NodeOrder, Report, Solver};

struct Idle;

impl Separator for Idle {
    fn name(&self) -> &str {
        "idle"
    }
}

fn weighted(count: usize, density: f64) -> Instance<usize> {
    Instance::from(generate::random(count, density, 3).unwrap()).weigh(|v| (20 + v * v % 17) as f64).unwrap()
}

fn work(report: &Report<usize>) -> u64 {
    report.engines.iter().map(|engine| engine.work).sum()
}

#[test]
fn either_node_order_proves_the_same_on_any_number_of_threads() {
    let instance = weighted(90, 0.12);
    let problems: [Box<dyn DominationProblem>; 3] = [
        Box::new(KDominating::new(2).unwrap()),
        Box::new(Connected::new()),
        Box::new(MaxCoverage::new(6).unwrap()),
    ];
    for problem in problems {
        let mut values = Vec::new();
        for (order, threads) in itertools::iproduct!([NodeOrder::DepthFirst, NodeOrder::BestBound], [1, 3]) {
            let solver = Solver::new().method(Method::BranchAndCut).node_order(order).threads(threads);
            let report = solver.report(&instance, &problem).unwrap();
            assert!(report.outcome.is_optimal() && report.nodes > 1, "{order:?} {threads}");
            values.push(report.outcome.value());
        }
        assert!(values.iter().all(|value| *value == values[0]), "{values:?}");
    }
}

#[test]
fn the_report_shows_what_a_separator_adds_to_the_root_bound() {
    let instance =
        Instance::from(generate::unit_disk(60, 0.3, 1).unwrap().0).weigh(|v| (3 + v % 4) as f64).unwrap();
    let (solver, problem) =
        (Solver::new().method(Method::BranchAndCut).threads(1), KConnected::new(2, 2).unwrap());
    let with = solver.report(&instance, &problem).unwrap();
    let solver =
        solver.separators(|list| list.retain(|separator| separator.name() != "weighted-connectivity"));
    let without = solver.report(&instance, &problem).unwrap();
    assert_eq!((with.outcome.value(), with.closed_by), (without.outcome.value(), Some("branch-and-cut")));
    assert!(without.root_bound < with.root_bound && with.root_bound <= with.outcome.value());
    let cuts = |report: &Report<usize>| {
        report
            .separators
            .iter()
            .find(|separator| separator.name == "weighted-connectivity")
            .map(|separator| separator.cuts)
    };
    assert!(cuts(&with) > Some(0) && cuts(&without).is_none());
}

#[test]
fn an_idle_separator_or_a_slack_row_leaves_the_other_engines_their_work() {
    let instance = Instance::from(generate::unit_disk(300, 0.11, 2).unwrap().0);
    let problems: [fn() -> Box<dyn DominationProblem>; 2] =
        [|| Box::new(Dominating::new()), || Box::new(Connected::new())];
    let solver = Solver::new().threads(1);
    for problem in problems {
        let plain = solver.report(&instance, &problem()).unwrap();
        let idle = solver
            .clone()
            .separators(|list| list.push(Arc::new(Idle)))
            .report(&instance, &problem())
            .unwrap();
        let slack =
            solver.report(&instance, &Constrained::new(problem(), [Row::at_most(0..300, 150)])).unwrap();
        for other in [idle, slack] {
            assert!(other.outcome.is_optimal() && other.outcome.value() == plain.outcome.value());
            assert!(work(&other) <= 3 * work(&plain), "{} {}", work(&other), work(&plain));
        }
    }
}

#[test]
#[cfg(not(feature = "cbc"))]
fn clp_is_refused_without_its_feature() {
    let refusal = Solver::new()
        .lp_solver(domination::LpSolver::Clp)
        .solve_instance(&weighted(5, 0.5), &Dominating::new());
    assert!(refusal.unwrap_err().to_string().contains("`cbc`"));
}
