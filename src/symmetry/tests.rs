use proptest::prelude::*;

use super::*;
use crate::exact::branch_cut::{self, Settings};
use crate::exact::deepening;
use crate::graph::{Graph, VertexSet};
use crate::problem::{Dominating, KDominating, Total};
use crate::search::{Budget, Cover, Limits, Work, in_one_turn};
use crate::testing::{Case, Kind, cases_on, drive, finish, seeded};
use crate::{heuristic, separator};

/// Rings of `order` vertices, joined so that turning them all together is a symmetry.
fn wheels(order: usize, rings: usize, dice: &[u8], density: u8) -> Graph {
    let links =
        (0..rings).flat_map(|a| (0..=a).flat_map(move |b| (0..order).map(move |shift| (a, b, shift))));
    let links = links.zip(dice).filter(|&(_, &die)| die < density);
    let edges = links.flat_map(|((a, b, shift), _)| {
        (0..order).map(move |turn| (a * order + turn, b * order + (turn + shift) % order))
    });
    Graph::from_edges(order * rings, edges.filter(|(u, v)| u != v)).unwrap()
}

/// Cases whose costs and fixed vertices mostly keep a symmetry of the graph.
fn symmetric_cases() -> impl Strategy<Value = Case> {
    (2..7usize, prop::collection::vec(0..100u8, 60), 15..70u8, 0..4u8).prop_flat_map(
        |(order, dice, density, spoil)| {
            cases_on(Just(wheels(order, 12 / order, &dice, density)), Kind::ALL, 12).prop_map(
                move |mut case| {
                    let formulation = &mut case.formulation;
                    let model = |v: usize| if spoil == 0 && v < 2 { v } else { v - v % order };
                    let spread = |set: &VertexSet| {
                        (0..12 / order * order).filter(|&v| set.contains(model(v))).collect()
                    };
                    (formulation.required, formulation.forbidden) =
                        (spread(&formulation.required), spread(&formulation.forbidden));
                    let own = case.problem.formulate(&formulation.graph).unwrap();
                    formulation.forbidden.union_with(&own.forbidden);
                    formulation.costs =
                        (0..formulation.costs.len()).map(|v| 1 + formulation.costs[model(v)]).collect();
                    case
                },
            )
        },
    )
}

/// Runs the engine that finds them, for long enough to offer some symmetric sets.
fn symmetries_of(case: &Case) -> Symmetries {
    let symmetries = Symmetries::default();
    drive(heuristic::symmetric::on_graph(&case.shared(), &symmetries), &case.incumbent(), 0, 3_000_000);
    symmetries
}

fn group_of(graph: &Graph) -> Group {
    let case = Case::of(Dominating::new(), graph);
    let pattern = Pattern { cover: &Cover::of_demands(&case.formulation), formulation: None };
    in_one_turn(&case.incumbent(), &Default::default(), Work::MAX, async |yielder| {
        Symmetries::default().find(pattern, yielder).await
    })
    .0
    .unwrap()
}

fn cube(dimension: usize) -> Graph {
    Graph::from_edges(
        1 << dimension,
        (0..1 << dimension).flat_map(|v| (0..dimension).map(move |bit| (v, v ^ 1 << bit))),
    )
    .unwrap()
}

/// The cover has more symmetries than the graph: a centre may swap with a neighbour.
#[test]
fn finds_the_orbits_of_a_cube_and_of_its_stabilizers() {
    let (group, limits) = (group_of(&cube(6)), Limits::default());
    let budget = &mut Budget::new(&limits, Work::MAX);
    let corner = group.fixing(0, budget);
    assert_eq!(
        [&group, &corner, &corner.fixing(1, budget)].map(|group| 1 + group.images(0b110).len()),
        [64, 21, 10]
    );
}

#[test]
fn a_graph_without_symmetry_has_none() {
    assert!(group_of(&crate::graph::generate::random(200, 0.05, 1).unwrap()).is_trivial());
}

#[test]
fn unions_of_orbits_find_a_perfect_code() {
    let case = Case::of(Dominating::new(), &cube(7));
    let incumbent = case.incumbent();
    drive(heuristic::symmetric::on_graph(&case.shared(), &Symmetries::default()), &incumbent, 0, 100_000_000);
    assert_eq!(incumbent.cost(), 16);
}

/// What each engine that branches on orbits proves.
fn proofs(case: &Case, symmetries: &Symmetries) -> Vec<(u64, u64)> {
    let formulation = &case.shared();
    let engines = [
        branch_cut::on_graph(
            formulation,
            separator::for_formulation(formulation),
            Settings::quick_nodes(),
            symmetries,
        ),
        branch_cut::on_graph(
            formulation,
            separator::for_formulation(formulation),
            Settings::strong_nodes(),
            symmetries,
        ),
        deepening::on_graph(formulation, symmetries),
    ];
    let prove = |engine| {
        let incumbent = case.incumbent();
        finish([engine], &incumbent);
        (incumbent.cost(), incumbent.bound())
    };
    engines.into_iter().flatten().map(prove).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn symmetries_keep_every_set_and_the_optimum(case in symmetric_cases().prop_filter("fixings", Case::is_consistent)) {
        let (symmetries, optimum) = (symmetries_of(&case), case.optimum());
        for set in case.feasible_sets().into_iter().step_by(7) {
            for images in symmetries.group().generators() {
                prop_assert_eq!(case.evaluate(&set.iter().map(|v| images[v] as usize).collect()), case.evaluate(&set));
            }
        }
        prop_assert!(proofs(&case, &symmetries).into_iter().all(|proof| proof == (optimum, optimum)));
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn deeper_trees_prove_the_same_with_orbits(order in 4..13usize, dice in prop::collection::vec(0..100u8, 400), kind in 0..3, spread in 1..4u64) {
        let graph = wheels(order, 48 / order, &dice, 13);
        let mut case = match kind {
            0 => Case::of(Dominating::new(), &graph),
            1 => Case::of(KDominating::new(2).unwrap(), &graph),
            _ => Case::of(Total::new(1).unwrap(), &graph),
        };
        case.formulation.costs.iter_mut().enumerate().for_each(|(v, cost)| *cost = 5 + (v / order) as u64 % spread);
        prop_assert_eq!(proofs(&case, &symmetries_of(&case)), proofs(&case, &Symmetries::default()));
    }
}
