use proptest::prelude::*;

use super::*;
use crate::graph::{Graph, generate};
use crate::problem::Connected;
use crate::search::{Incumbent, MILLISECOND, in_one_turn};
use crate::testing::{Case, Kind, cases, finish, seeded};

fn connected(graph: &Graph) -> Case {
    Case::of(Connected::new(), graph)
}

/// Runs the program on `case` with every vertex needy, and returns the work.
fn run(case: &Case, incumbent: &Incumbent<'_>, allowance: Work) -> Work {
    let needy = VertexSet::full(case.formulation.vertex_count());
    in_one_turn(incumbent, &Default::default(), allowance, async |yielder| {
        solve(&case.formulation, &needy, yielder).await
    })
    .1
}

/// The proven optimum, unless the program gives up.
fn optimum(case: &Case, allowance: Work) -> Option<Cost> {
    let incumbent = case.incumbent();
    run(case, &incumbent, allowance);
    incumbent.is_settled().then(|| incumbent.cost())
}

fn grid(rows: usize, columns: usize) -> Graph {
    let count = rows * columns;
    let across = (0..count).filter(|v| v % columns > 0).map(|v| (v - 1, v));
    Graph::from_edges(count, across.chain((columns..count).map(|v| (v - columns, v)))).unwrap()
}

/// The optimum of a graph of up to 20 vertices, by brute force on bit masks.
fn optimum_by_masks(formulation: &Formulation) -> Cost {
    let Formulation { graph, required, forbidden, costs, .. } = formulation;
    let mask_of = |set: &VertexSet| set.iter().map(|v| 1 << v).sum::<usize>();
    let (required, forbidden, all) = (mask_of(required), mask_of(forbidden), (1 << graph.vertex_count()) - 1);
    let closed: Vec<usize> =
        graph.vertices().map(|v| mask_of(&graph.neighbors(v).chain([v]).collect())).collect();
    let mut reach = vec![0usize; all + 1];
    let mut best = Incumbent::INFINITE;
    for set in 1..=all {
        reach[set] = reach[set & (set - 1)] | closed[set.trailing_zeros() as usize];
        if reach[set] == all && set & required == required && set & forbidden == 0 {
            let grow = |&part: &usize| Some(reach[part] & set).filter(|&grown| grown != part);
            if std::iter::successors(Some(1 << set.trailing_zeros()), grow).last() == Some(set) {
                best = best.min(crate::containers::ones(set).map(|v| costs[v]).sum());
            }
        }
    }
    best
}

/// Sparse and geometric graphs, on which sets have many components along the way.
fn sparse_cases() -> impl Strategy<Value = Case> {
    let per_vertex = prop::collection::vec((0..9u64, 0..16u8), 12..=17);
    (per_vertex, any::<(u64, bool, bool, bool)>()).prop_map(
        |(per_vertex, (seed, geometric, weighted, fixed))| {
            let count = per_vertex.len();
            let graph = if geometric {
                generate::unit_disk(count, 0.42, seed).unwrap().0
            } else {
                let chords = generate::random(count, 0.1, seed).unwrap();
                Graph::from_edges(count, chords.edges().chain((0..count).map(|v| (v, (v + 1) % count))))
                    .unwrap()
            };
            let mut case = connected(&graph);
            for (v, &(cost, fixing)) in per_vertex.iter().enumerate() {
                case.formulation.costs[v] = if weighted { cost } else { 1 };
                match (fixed, fixing) {
                    (true, 0..3) => case.formulation.require(v).unwrap(),
                    (true, 3) => case.formulation.forbid(v).unwrap(),
                    _ => {}
                }
            }
            case
        },
    )
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn matches_brute_force(case in cases(&[Kind::Connected], 8)) {
        prop_assert_eq!(optimum(&case, Work::MAX), Some(case.optimum()));
    }

    #[test]
    fn matches_brute_force_on_sparse_graphs(case in sparse_cases()) {
        prop_assert_eq!(optimum(&case, Work::MAX), Some(optimum_by_masks(&case.formulation)));
    }

    #[test]
    fn improves_or_proves_any_start(case in cases(&[Kind::Connected], 7), pick: prop::sample::Index) {
        let (incumbent, sets) = (case.incumbent(), case.feasible_sets());
        if !sets.is_empty() {
            incumbent.offer(pick.get(&sets));
        }
        run(&case, &incumbent, Work::MAX);
        prop_assert!(incumbent.is_settled());
        prop_assert_eq!(incumbent.cost(), case.optimum());
    }

    #[test]
    fn pausing_changes_nothing(case in sparse_cases()) {
        let incumbent = case.incumbent();
        finish(on_graph(&case.shared()), &incumbent);
        prop_assert_eq!(incumbent.bound(), optimum_by_masks(&case.formulation));
        prop_assert!(incumbent.is_settled());
    }
}

/// Too large for brute force, but an unsound dominance would make the optimum depend on the order.
#[test]
fn relabelling_keeps_the_optimum() {
    const COUNT: usize = 60;
    let mut feasible = 0;
    for seed in 0..12 {
        let graph = generate::unit_disk(COUNT, 0.23, seed).unwrap().0;
        let optima = [1, 7, 49].map(|factor| {
            let label = |v: usize| v * factor % COUNT;
            let edges = graph.edges().map(|(u, v)| (label(u), label(v)));
            let mut case = connected(&Graph::from_edges(COUNT, edges).unwrap());
            (0..COUNT).for_each(|v| case.formulation.costs[label(v)] = 1 + v as Cost % (1 + seed % 3));
            optimum(&case, Work::MAX).unwrap()
        });
        assert_eq!(optima, [optima[0]; 3]);
        feasible += usize::from(optima[0] < Incumbent::INFINITE);
    }
    assert!(feasible >= 4);
}

#[test]
fn a_lone_vertex_that_serves_the_needy_is_not_taken_for_a_set() {
    // On the path 0-1-2-3 without its ends, any two vertices that dominate 0 dominate all.
    let mut case = connected(&grid(1, 4));
    case.formulation.forbidden.extend([0, 3]);
    let incumbent = case.incumbent();
    let needy = [0].into_iter().collect();
    in_one_turn(&incumbent, &Default::default(), Work::MAX, async |yielder| {
        solve(&case.formulation, &needy, yielder).await
    });
    assert_eq!((incumbent.cost(), incumbent.bound()), (2, 2));
}

#[test]
fn solves_long_graphs() {
    assert_eq!(optimum(&connected(&grid(10_000, 2)), Work::MAX), Some(10_000));
    let mut path = connected(&grid(1, 50_000));
    path.formulation.required.extend((1..49_999).step_by(2));
    assert_eq!(optimum(&path, Work::MAX), Some(49_998));
}

#[test]
fn gives_up_cheaply_on_wide_graphs() {
    for graph in
        [grid(60, 60), generate::random(200, 0.05, 1).unwrap(), generate::random(200, 0.5, 1).unwrap()]
    {
        let case = connected(&graph);
        let incumbent = case.incumbent();
        assert!(finish(on_graph(&case.shared()), &incumbent) < 20 * MILLISECOND);
        assert!(!incumbent.is_settled());
    }
}

#[test]
fn claims_nothing_when_the_budget_ends() {
    let case = connected(&grid(4, 4));
    for allowance in (0..40).map(|step| step * step * 200) {
        assert!(optimum(&case, allowance).is_none_or(|cost| cost == 7));
    }
    assert_eq!(optimum(&case, 0), None);
}
