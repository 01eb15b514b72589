//! Why a run ends, what its engines did, and the observer that sees the sets.

use std::ops::ControlFlow;
use std::time::Duration;

use domination::graph::generate;
use domination::problem::*;
use domination::{CancelToken, Error, Instance, Method, Solver, Stop, Verdict};

use crate::cycle;

fn hard() -> Instance<usize> {
    generate::random(600, 0.04, 1).unwrap().into()
}

#[test]
fn each_reason_to_stop_is_named() {
    let cancelled = CancelToken::new();
    cancelled.cancel();
    for (solver, stop) in [
        (Solver::new().time_limit(Duration::from_millis(20)), Stop::TimeLimit),
        (Solver::new().iterations(5_000), Stop::Iterations),
        (Solver::new().gap(0.6), Stop::Gap),
        (Solver::new().cancel_token(cancelled), Stop::Cancelled),
        (Solver::new().method(Method::Greedy), Stop::Stalled),
    ] {
        assert_eq!(solver.report(&hard(), &Dominating::new()).unwrap().stop, stop);
    }
    assert_eq!(Solver::new().report(&cycle(9).into(), &Connected::new()).unwrap().stop, Stop::Proof);
}

#[test]
fn a_gap_limit_is_met_and_a_bad_one_is_refused() {
    for threads in [1, 2] {
        let outcome =
            Solver::new().threads(threads).gap(0.4).solve_instance(&hard(), &Connected::new()).unwrap();
        assert!(outcome.solution().is_some_and(|solution| solution.gap() <= 0.4));
    }
    for gap in [-0.1, f64::NAN] {
        let error = Solver::new().gap(gap).solve_instance(&hard(), &Connected::new()).unwrap_err();
        assert!(matches!(error, Error::InvalidParameter { name: "gap", .. }));
    }
}

#[test]
fn the_engines_account_for_the_work_whatever_the_time_limit() {
    let work = |solver: Solver| {
        let report = solver.threads(1).iterations(50_000).report(&hard(), &Connected::new()).unwrap();
        report.engines.iter().map(|engine| (engine.name, engine.work)).collect::<Vec<_>>()
    };
    let shares = work(Solver::new());
    assert!(
        (50_000_000..60_000_000).contains(&shares.iter().map(|share| share.1).sum::<u64>()),
        "{shares:?}"
    );
    assert_eq!(shares, work(Solver::new().time_limit(Duration::from_secs(3_600))));
}

#[test]
fn the_observer_sees_each_checked_set_and_can_stop_the_run() {
    let (instance, problem, mut sets) = (hard(), Connected::new(), Vec::new());
    let report = Solver::new().watch(&instance, &problem, |progress, set| {
        sets.extend(set.map(|set| (set.to_vec(), progress.value.unwrap())));
        if sets.len() < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let report = report.unwrap();
    assert_eq!((report.stop, report.outcome.set()), (Stop::Cancelled, sets.last().map(|last| &last.0[..])));
    for (set, value) in sets {
        assert_eq!(instance.check(&problem, set).unwrap(), Verdict::Feasible(value));
    }
}

#[test]
fn seeds_that_differ_in_high_bits_give_other_searches() {
    let set = |seed: u64| {
        let solver = Solver::new().method(Method::LocalSearch).threads(1).seed(seed).iterations(10_000);
        solver.solve_instance(&hard(), &Connected::new()).unwrap().set().unwrap().to_vec()
    };
    assert_ne!(set(0), set(1 << 32));
}

#[test]
fn a_low_memory_limit_costs_the_proof_but_not_the_set() {
    let instance = Instance::from(cycle(5_000)).weigh(|v| (1 + v * v % 17) as f64).unwrap();
    let solve = |solver: Solver| solver.iterations(300_000).report(&instance, &Connected::new()).unwrap();
    let tight = solve(Solver::new().memory_limit(2_000_000));
    assert!(tight.outcome.set().is_some() && tight.engines.iter().any(|engine| engine.stepped_aside));
    assert!(solve(Solver::new().memory_limit(0)).outcome.set().is_some());
    assert!(solve(Solver::new()).outcome.is_optimal());
}

#[test]
fn a_run_without_limits_ends_once_memory_has_stopped_every_proof() {
    let instance = generate::random(200, 0.05, 1).unwrap().into();
    let problems: [&dyn domination::DominationProblem; 2] =
        [&Connected::new(), &KDominating::new(3).unwrap()];
    for (problem, method) in
        problems.into_iter().flat_map(|problem| [(problem, Method::Auto), (problem, Method::BranchAndCut)])
    {
        let report =
            Solver::new().method(method).threads(2).memory_limit(800_000).report(&instance, problem).unwrap();
        assert!(report.stop == Stop::Stalled && report.outcome.set().is_some(), "{report:?}");
    }
}

#[test]
fn one_huge_weight_blurs_neither_the_gap_nor_a_request_to_stop() {
    let instance = hard().weigh(|v| if v == 0 { 1e30 } else { 1.0 + (v as f64).sqrt().fract() }).unwrap();
    let outcome = Solver::new().gap(0.55).solve_instance(&instance, &Dominating::new()).unwrap();
    assert!(outcome.solution().is_some_and(|solution| solution.gap() <= 0.55), "{outcome:?}");
    let mut has_asked = false;
    let once = |_: &_, set: Option<&[usize]>| {
        if set.is_some() && !std::mem::replace(&mut has_asked, true) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let report = Solver::new().iterations(100_000).watch(&instance, &Dominating::new(), once).unwrap();
    assert!(report.stop == Stop::Cancelled && !report.outcome.is_optimal());
}
