use std::sync::Arc;

use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::best_set::BestSet;
use super::blocks::Blocks;
use super::construct::{ball, depths_of};
use super::lns::has_regions;
use super::local_bfs::LocalBfs;
use super::probe::Probe;
use super::selection::Selection;
use super::weighting::{BackboneWeighting, WideBalls};
use super::{BackboneSearch, annealing, first_set, greedy, local_search, refiners};
use crate::formulation::{Formulation, Row, Structure};
use crate::graph::{Graph, VertexSet, generate};
use crate::problem::{Club, Connected, ConnectedTotal, KConnected, RobustClub};
use crate::reduce;
use crate::search::{Budget, EngineFactory, Incumbent, Limits, MILLISECOND, Random, Work};
use crate::testing::{Case, Kind, cases, drive, seeded};

/// An incumbent that fails the test when it is offered an infeasible set, or one with a spare vertex.
fn strict(case: &Case) -> Incumbent<'_> {
    Incumbent::new(|set| {
        for vertex in set.iter() {
            let mut rest = set.clone();
            rest.remove(vertex);
            assert_eq!(case.evaluate(&rest), None, "{set:?} can do without {vertex}");
        }
        Some(case.evaluate(set).expect("an offered set is feasible"))
    })
}

fn run_greedy(formulation: &Formulation, incumbent: &Incumbent<'_>) {
    greedy(formulation, incumbent, &mut Budget::new(&Limits::default(), Work::MAX));
}

fn improver(formulation: &Formulation) -> Vec<EngineFactory> {
    vec![local_search(&Arc::new(formulation.clone()))]
}

fn annealer(formulation: &Formulation) -> Vec<EngineFactory> {
    let formulation = Arc::new(formulation.clone());
    vec![first_set(&formulation), annealing(&formulation)]
}

/// Starts from a greedy set, as the plan does.
fn run(
    search: fn(&Formulation) -> Vec<EngineFactory>,
    formulation: &Formulation,
    seed: u64,
    incumbent: &Incumbent<'_>,
    work: Work,
) {
    run_greedy(formulation, incumbent);
    drive(search(formulation), incumbent, seed, work);
}

/// A torus of `side` by `side` vertices, each joined to the eight around it.
fn torus(side: usize) -> Graph {
    let steps = [(0, 1), (1, 0), (1, 1), (1, side - 1)];
    let edges = |v: usize| steps.map(|(x, y)| (v, (v / side + x) % side * side + (v + y) % side));
    Graph::from_edges(side * side, (0..side * side).flat_map(edges)).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 50, ..seeded(1500) })]

    #[test]
    fn greedy_finds_a_minimal_set_if_all_allowed_vertices_are_one(case in cases(Kind::BACKBONE, 14)) {
        let incumbent = strict(&case);
        run_greedy(&case.formulation, &incumbent);
        prop_assert!(incumbent.best().is_some() || case.evaluate(&case.formulation.allowed()).is_none());
    }

    #[test]
    fn local_search_reaches_the_optimum(case in cases(Kind::BACKBONE, 9), seed: u64) {
        let (incumbent, optimum) = (strict(&case), case.optimum());
        let is_feasible = optimum != Incumbent::INFINITE;
        incumbent.raise_bound(if is_feasible { optimum } else { 0 });
        let work = if is_feasible { 50 * MILLISECOND } else { MILLISECOND / 5 };
        run(improver, &case.formulation, seed, &incumbent, work);
        prop_assert_eq!(incumbent.cost(), optimum);
    }

    #[test]
    fn searches_go_on_safely_past_the_optimum(case in cases(Kind::BACKBONE, 14), seed: u64) {
        for search in [improver, annealer] {
            let incumbent = strict(&case);
            run(search, &case.formulation, seed, &incumbent, MILLISECOND / 2);
            prop_assert!(incumbent.best().is_some() || case.evaluate(&case.formulation.allowed()).is_none());
        }
    }

    #[test]
    fn searches_take_over_a_set_that_presolve_rules_out(case in cases(Kind::BACKBONE, 12), seed: u64) {
        let (incumbent, limits) = (case.incumbent(), Limits::default());
        let mut formulation = case.formulation.clone();
        let _ = reduce::presolve(&mut formulation, &case.incumbent(), &mut Budget::new(&limits, Work::MAX));
        prop_assume!(!formulation.required.iter().any(|v| formulation.forbidden.contains(v)));
        run_greedy(&case.formulation, &incumbent);
        let first = incumbent.cost();
        run(improver, &formulation, seed, &incumbent, MILLISECOND);
        prop_assert!(incumbent.cost() <= first);
    }

    #[test]
    fn a_ball_is_feasible(case in cases(&[Kind::Club], 14)) {
        let Structure::Club { s, .. } = case.formulation.structure else { unreachable!() };
        if let Some((set, _)) = ball(&case.formulation, s, &mut Budget::new(&Limits::default(), Work::MAX)) {
            prop_assert!(case.evaluate(&set.to_set()).is_some());
        }
    }

    #[test]
    fn probes_agree_with_the_definition(case in cases(Kind::BACKBONE, 16), seed: u64) {
        let incumbent = case.incumbent();
        run_greedy(&case.formulation, &incumbent);
        let Some(start) = incumbent.best() else { return Ok(()) };
        let mut random = Random::seed_from_u64(seed);
        let mut set = Selection::new(&case.formulation, &start);
        let mut probe = match Probe::of(&case.formulation) {
            Probe::LocalBfs(_) if random.random() => Probe::Blocks(Blocks::new(&set)),
            probe => probe,
        };
        for _ in 0..100 {
            let vertex = random.random_range(0..case.formulation.vertex_count());
            let mut changed = set.to_set();
            let moved = if changed.remove(vertex) {
                set.can_spare(vertex) && probe.try_drop(&mut set, vertex, usize::MAX).unwrap()
            } else {
                changed.insert(vertex);
                set.can_join(vertex) && probe.try_add(&mut set, vertex)
            };
            prop_assert_eq!(moved, case.evaluate(&changed).is_some());
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// The sets take several words of searches.
    #[test]
    fn single_failures_agree_with_the_definition_on_large_sets(side in 8..15usize, slack in 1..4usize, seed: u64) {
        let (case, count) = (Case::of(RobustClub::new(side / 2 + slack, 2).unwrap(), &torus(side)), side * side);
        let (mut set, mut probe) = (Selection::new(&case.formulation, &VertexSet::full(count)), Probe::of(&case.formulation));
        let mut random = Random::seed_from_u64(seed);
        for _ in 0..2 * count {
            let (vertex, mut changed) = (random.random_range(0..count), set.to_set());
            if changed.remove(vertex) {
                let moved = set.can_spare(vertex) && probe.try_drop(&mut set, vertex, usize::MAX).unwrap();
                prop_assert_eq!(moved, case.evaluate(&changed).is_some());
            } else if set.can_join(vertex) && random.random_ratio(1, 4) {
                changed.insert(vertex);
                prop_assert_eq!(probe.try_add(&mut set, vertex), case.evaluate(&changed).is_some());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_swap_of_twins_keeps_a_club(case in cases(&[Kind::Club, Kind::RobustClub], 9)) {
        let (formulation, mut substitutes) = (&case.formulation, super::substitutes::Substitutes::default());
        let mut random = Random::seed_from_u64(1);
        for start in case.feasible_sets() {
            for vertex in start.iter() {
                let mut set = Selection::new(formulation, &start);
                substitutes.examine(&set, vertex);
                if let Some(other) = substitutes.replacement(&set, vertex, false, &mut random) {
                    Probe::of(formulation).swap_twins(&mut set, vertex, other);
                    prop_assert!(case.evaluate(&set.to_set()).is_some());
                }
            }
        }
    }
}

#[test]
fn a_club_of_two_words_is_improved() {
    let case = Case::of(Club::new(20).unwrap(), &torus(19));
    assert_improves(&case, |start| {
        assert!((65..=WideBalls::MAX_START).contains(&start.len()), "{}", start.len());
        let set = Selection::new(&case.formulation, start);
        let balls = WideBalls::new(&set, 20);
        BackboneWeighting::new(set, balls, 1)
    });
}

#[test]
fn both_searches_improve_on_greedy_and_offer_minimal_sets() {
    let graph = generate::unit_disk(120, 0.22, 1).unwrap().0;
    let cases = [
        Case::of(Connected::new(), &graph),
        Case::of(KConnected::new(2, 1).unwrap(), &graph),
        Case::of(KConnected::new(2, 3).unwrap(), &graph),
        Case::of(Club::new(7).unwrap(), &graph),
        Case::of(RobustClub::new(4, 2).unwrap(), &generate::random(40, 0.2, 1).unwrap()),
    ];
    for case in &cases {
        for search in [improver, annealer] {
            let incumbent = strict(case);
            run_greedy(&case.formulation, &incumbent);
            let first = incumbent.cost();
            incumbent.raise_bound(first - 1);
            run(search, &case.formulation, 1, &incumbent, 500 * MILLISECOND);
            assert!(incumbent.cost() < first, "{:?}", case.formulation.structure);
        }
    }
}

#[test]
fn pruning_is_exact_where_cycles_are_longer_than_a_local_search() {
    let ring = |v: usize| [(v, (v + 1) % 700), (v, (v + 2) % 700)];
    let graph = Graph::from_edges(700, (0..700).flat_map(ring)).unwrap();
    for case in [Case::of(Connected::new(), &graph), Case::of(KConnected::new(2, 1).unwrap(), &graph)] {
        let mut set = Selection::new(&case.formulation, &VertexSet::full(700));
        let limits = Limits::default();
        super::prune::prune(
            &mut set,
            &mut Probe::of(&case.formulation),
            &mut Budget::new(&limits, Work::MAX),
        );
        assert!(strict(&case).offer(&set.to_set()));
    }
}

/// Gives `case` costs, some of them 0, and fixes a few vertices.
fn roughen(mut case: Case) -> Case {
    let mut random = Random::seed_from_u64(3);
    for vertex in case.formulation.graph.vertices() {
        case.formulation.costs[vertex] = random.random_range(0..6);
        match random.random_range(0..40) {
            0 => case.formulation.require(vertex).unwrap(),
            1 => case.formulation.forbid(vertex).unwrap(),
            _ => {}
        }
    }
    case
}

/// Checks that the engine that `build` makes from the greedy set finds a better one.
fn assert_improves<E: BackboneSearch>(case: &Case, build: impl Fn(&VertexSet) -> E) {
    let incumbent = Incumbent::new(|set| Some(case.evaluate(set).expect("an offered set is feasible")));
    run_greedy(&case.formulation, &incumbent);
    let (first, limits) = (incumbent.cost(), Limits::default());
    let mut best_set = BestSet::new(&case.formulation, &incumbent);
    let mut budget = Budget::new(&limits, 40 * MILLISECOND);
    build(&incumbent.best().unwrap()).run(&mut best_set, &mut budget);
    best_set.flush(&mut budget);
    assert!(incumbent.cost() < first, "{:?}", case.formulation.structure);
}

#[test]
fn the_searches_for_large_connected_sets_improve_on_greedy() {
    let graph = torus(60);
    for case in
        [Case::of(Connected::new(), &graph), Case::of(ConnectedTotal::new(2).unwrap(), &graph)].map(roughen)
    {
        let formulation = &case.formulation;
        let incumbent = Incumbent::new(|set| Some(case.evaluate(set).expect("an offered set is feasible")));
        run_greedy(formulation, &incumbent);
        let first = incumbent.cost();
        drive(
            refiners(&case.shared()).into_iter().filter(|search| search.name == "lns"),
            &incumbent,
            1,
            40 * MILLISECOND,
        );
        assert!(incumbent.cost() < first);
        assert_improves(&case, |start| {
            BackboneWeighting::new(Selection::new(formulation, start), LocalBfs::new(3_600), 1)
        });
    }
}

#[test]
fn a_large_club_is_found_and_improved_around_a_centre() {
    let case = roughen(Case::of(Club::new(30).unwrap(), &torus(30)));
    let limits = Limits::default();
    assert_improves(&case, |_| {
        let (set, depths) = ball(&case.formulation, 30, &mut Budget::new(&limits, Work::MAX)).unwrap();
        BackboneWeighting::new(set, depths, 1)
    });
}

#[test]
fn meshes_have_regions_and_random_graphs_have_none() {
    assert!(has_regions(&torus(100)));
    assert!(!has_regions(&generate::random(10_000, 0.001, 1).unwrap()));
}

#[test]
fn depths_keep_a_club_through_random_changes() {
    let (case, limits) = (Case::of(Club::new(10).unwrap(), &torus(10)), Limits::default());
    let mut set = Selection::new(&case.formulation, &VertexSet::full(100));
    let mut probe = Probe::Depths(depths_of(&set, 10, &mut Budget::new(&limits, Work::MAX)).unwrap());
    let mut random = Random::seed_from_u64(1);
    for _ in 0..3_000 {
        let vertex = random.random_range(0..100);
        if set.contains(vertex) && set.can_spare(vertex) {
            probe.try_drop(&mut set, vertex, 0);
        } else if set.can_join(vertex) && random.random_ratio(1, 8) {
            probe.try_add(&mut set, vertex);
        }
        assert!(case.evaluate(&set.to_set()).is_some());
    }
    assert!(set.len() < 60);
}

#[test]
fn a_row_of_the_problems_own_does_not_stall_the_search() {
    let mut case = Case::of(Connected::new(), &torus(5));
    let row = Row::at_least([0, 12], 2);
    case.formulation.add_row(row.clone()).unwrap();
    let incumbent = Incumbent::new(|set| case.evaluate(set).filter(|_| row.holds_for(set)));
    run(improver, &case.formulation, 1, &incumbent, 20 * MILLISECOND);
    assert!(incumbent.cost() <= 6);
}

#[test]
fn one_seed_gives_one_answer() {
    let case = Case::of(KConnected::new(2, 2).unwrap(), &torus(12));
    let answer = || {
        let incumbent = case.incumbent();
        run(improver, &case.formulation, 7, &incumbent, 5 * MILLISECOND);
        incumbent.best().unwrap()
    };
    assert_eq!(answer(), answer());
}
