use proptest::prelude::*;

use super::*;
use crate::formulation::{Cost, Cuts, Row, Separator};
use crate::graph::generate;
use crate::problem::{Dominating, Generalized, Independent, MaxCoverage};
use crate::search::{Limits, MILLISECOND};
use crate::testing::{Case, Kind, cases, cover_optimum, covers, drive, finish, seeded};
use crate::{DominationProblem, Method, Solver, reduce};

const UNCONNECTED: &[Kind] =
    &[Kind::Dominating, Kind::KDominating, Kind::Total, Kind::Selective, Kind::Independent, Kind::Dominating];

/// Runs `searches` until they reach `goal`, or give up.
fn run(searches: Vec<EngineFactory>, incumbent: &Incumbent<'_>, goal: Cost) {
    incumbent.raise_bound(goal);
    drive(searches, incumbent, 2, 40 * MILLISECOND);
}

/// Whether no member can leave the incumbent's set, if it has one.
fn is_minimal(incumbent: &Incumbent<'_>) -> bool {
    let set = incumbent.best().unwrap_or_default();
    set.iter().all(|v| incumbent.evaluate(&set.iter().filter(|&u| u != v).collect()).is_none())
}

fn presolved(case: &Case) -> Option<Arc<Formulation>> {
    let mut formulation = case.formulation.clone();
    let limits = Limits::default();
    reduce::presolve(&mut formulation, &case.incumbent(), &mut Budget::new(&limits, Work::MAX)).ok()?;
    Some(Arc::new(formulation))
}

/// No two chosen vertices are numbered one after the other.
struct Spaced;

impl Separator for Spaced {
    fn name(&self) -> &str {
        "spaced"
    }

    fn enforce(&self, _: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        set.iter().filter(|v| set.contains(v + 1)).for_each(|v| cuts.add(Row::at_most([v, v + 1], 1)));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn greedy_covers_are_feasible_and_minimal_on_any_budget(cover in covers(10), work in 1..500u64) {
        let incumbent = Incumbent::new(|set| cover.evaluate(set));
        match greedy::construct(&cover, None, &mut Budget::new(&Limits::default(), work)) {
            Some(set) => prop_assert!(incumbent.offer(&set) && is_minimal(&incumbent)),
            None => prop_assert_eq!(cover_optimum(&cover), Incumbent::INFINITE),
        }
    }

    #[test]
    fn any_start_is_completed_to_a_minimal_cover(cover in covers(10), mask: u16) {
        let incumbent = Incumbent::new(|set| cover.evaluate(set));
        match complete(&cover, (0..cover.column_count()).filter(|column| mask >> column & 1 == 1)) {
            Some(set) => prop_assert!(incumbent.offer(&set) && is_minimal(&incumbent)),
            None => prop_assert_eq!(cover_optimum(&cover), Incumbent::INFINITE),
        }
    }

    #[test]
    fn the_search_finds_the_optimum_of_a_small_cover(mut cover in covers(11), spread in 0..5u32) {
        cover.costs.iter_mut().zip(0..).for_each(|(cost, c)| *cost <<= c * spread);
        let (incumbent, optimum) = (Incumbent::new(|set| cover.evaluate(set)), cover_optimum(&cover));
        run(vec![local_search_on_cover(&Arc::new(cover.clone()))], &incumbent, optimum);
        prop_assert_eq!(incumbent.cost(), optimum);
        prop_assert!(is_minimal(&incumbent));
    }

    #[test]
    fn greedy_sets_are_minimal_and_exist_when_they_must(case in cases(UNCONNECTED, 10)) {
        if let Some(formulation) = presolved(&case) {
            let incumbent = case.incumbent();
            finish([greedy(&formulation)], &incumbent);
            prop_assert!(incumbent.best().is_some() || formulation.structure == Structure::Independent);
            prop_assert!(is_minimal(&incumbent));
        }
    }

    #[test]
    fn one_pass_gives_a_minimal_set(case in cases(Kind::COVERING, 10)) {
        if let Some(formulation) = presolved(&case) {
            let incumbent = case.incumbent();
            prop_assert!(incumbent.offer(&one_pass::covering(&formulation)) && is_minimal(&incumbent));
        }
    }

    #[test]
    fn the_searches_find_small_optima(case in cases(UNCONNECTED, 10)) {
        let optimum = case.optimum();
        for searches in presolved(&case).iter().flat_map(|f| [local_search(f), annealing(f)]) {
            let incumbent = case.incumbent();
            run(searches, &incumbent, optimum);
            prop_assert_eq!(incumbent.cost(), optimum);
            prop_assert!(is_minimal(&incumbent));
        }
    }

    #[test]
    fn rows_and_separators_of_the_caller_are_met(case in cases(Kind::ALL, 8), is_lazy: bool) {
        let mut formulation = case.formulation.clone();
        for v in 1..formulation.vertex_count() {
            match is_lazy {
                true if v == 1 => formulation.add_separator(Spaced),
                true => {}
                false => formulation.add_row(Row::at_most([v - 1, v], 1)).unwrap(),
            }
        }
        let evaluate = |set: &VertexSet| case.evaluate(set).filter(|_| !set.iter().any(|v| set.contains(v + 1)));
        let optimum = case.feasible_sets().iter().filter_map(evaluate).min();
        if let (Some(optimum), false) = (optimum, formulation.is_declarative()) {
            let incumbent = Incumbent::new(evaluate);
            run(local_search(&Arc::new(formulation)), &incumbent, optimum);
            prop_assert_eq!(incumbent.cost(), optimum);
            prop_assert!(is_minimal(&incumbent));
        }
    }
}

const METHODS: [Method; 3] = [Method::Greedy, Method::Annealing, Method::LocalSearch];

#[test]
fn no_method_keeps_a_spare_vertex_or_counts_a_covered_one() {
    let fan = Graph::from_edges(5, [(0, 1), (2, 3), (0, 4), (1, 4), (2, 4), (3, 4)]).unwrap();
    let kite = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (5, 6)];
    let kite = Graph::from_edges(7, kite).unwrap();
    for method in METHODS {
        let solve = |graph: &Graph| {
            Solver::new().method(method).solve_instance(&graph.clone().into(), &Dominating::new())
        };
        assert_eq!(solve(&fan).unwrap().set(), Some(&[4][..]));
        assert_eq!(solve(&kite).unwrap().value(), Some(2.0));
        assert!(solve(&kite).unwrap().is_optimal());
    }
}

/// Runs long enough for merges, and so for the debug build's replays of the scores.
#[test]
fn searches_beat_greedy_and_repeat_on_a_larger_graph() {
    let instance = generate::unit_disk(600, 0.08, 1).unwrap().0.into();
    let problems: [&dyn DominationProblem; 4] = [
        &Dominating::new(),
        &Generalized::ratio(1, 2).unwrap(),
        &Independent::new(),
        &MaxCoverage::new(45).unwrap(),
    ];
    for (problem, sign) in problems.into_iter().zip([1.0, 1.0, 1.0, -1.0]) {
        let solve = |method, threads| {
            let solver = Solver::new().method(method).threads(threads).iterations(20_000);
            solver.solve_instance(&instance, problem).unwrap()
        };
        let first = sign * solve(Method::Greedy, 1).value().unwrap();
        for method in [Method::Annealing, Method::LocalSearch] {
            let outcome = solve(method, 1);
            assert!(sign * outcome.value().unwrap() < first);
            assert_eq!(outcome.set(), solve(method, 1).set());
            assert!(sign * solve(method, 3).value().unwrap() < first);
        }
    }
}

#[test]
fn an_unlimited_run_ends_with_a_gap_open() {
    let instance = generate::random(60, 0.15, 1).unwrap().into();
    for method in METHODS {
        let outcome = Solver::new()
            .method(method)
            .solve_instance(&instance, &Generalized::ratio(1, 2).unwrap())
            .unwrap();
        assert!(outcome.value().is_some() && !outcome.is_optimal());
    }
}

#[test]
fn the_tabu_search_improves_on_the_greedy_up_to_the_optimum() {
    let graph = generate::random(160, 0.3, 1).unwrap();
    let cover = Arc::new(Cover::of_demands(&Dominating::new().formulate(&graph).unwrap()));
    let [exact, found] = [(); 2].map(|()| Incumbent::new(|set| cover.evaluate(set)));
    finish(crate::exact::deepening::on_cover(&cover, &Default::default()), &exact);
    found.offer(&complete(&cover, 0..4).unwrap());
    assert!(found.cost() > exact.cost());
    found.raise_bound(exact.cost());
    drive(tabu_search(&cover), &found, 0, 2_000 * MILLISECOND);
    assert_eq!(found.cost(), exact.cost());
}
