use proptest::prelude::*;

use super::*;
use crate::formulation::{Cost, Formulation};
use crate::graph::Graph;
use crate::search::{Incumbent, MILLISECOND};
use crate::testing::{cover_optimum, covers, drive, finish, seeded};

/// The proven optimum, unless the program gives up.
fn optimum(cover: &Cover, allowance: Work) -> Option<Cost> {
    let incumbent = Incumbent::new(|set| cover.evaluate(set));
    drive([on_cover(&Arc::new(cover.clone()))], &incumbent, 0, allowance);
    incumbent.is_settled().then(|| incumbent.cost())
}

fn domination(graph: &Graph, demand: usize) -> Cover {
    Cover::of_demands(&Formulation::uniform(graph, demand, 0).unwrap())
}

fn grid(side: usize) -> Graph {
    let across = (0..side * side).filter(|v| v % side > 0).map(|v| (v - 1, v));
    Graph::from_edges(side * side, across.chain((side..side * side).map(|v| (v - side, v)))).unwrap()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn matches_brute_force(cover in covers(11)) {
        prop_assert_eq!(optimum(&cover, Work::MAX), Some(cover_optimum(&cover)));
    }
}

#[test]
fn finds_the_domination_numbers_of_grids() {
    for (side, expected) in [(6, 10), (8, 16), (10, 24)] {
        assert_eq!(optimum(&domination(&grid(side), 1), Work::MAX), Some(expected));
    }
}

#[test]
fn solves_a_long_path() {
    let path = Graph::from_edges(30_001, (0..30_000).map(|v| (v, v + 1))).unwrap();
    assert_eq!(optimum(&domination(&path, 1), Work::MAX), Some(10_001));
    assert_eq!(optimum(&domination(&path, 2), Work::MAX), Some(15_001));
}

#[test]
fn gives_up_cheaply_on_a_wide_cover() {
    let cover = domination(&grid(100), 1);
    let incumbent = Incumbent::new(|set| cover.evaluate(set));
    let work = finish([on_cover(&Arc::new(cover.clone()))], &incumbent);
    assert!(!incumbent.is_settled() && work < 200 * MILLISECOND);
}

#[test]
fn claims_nothing_when_the_budget_ends() {
    let cover = domination(&grid(6), 1);
    for allowance in (0..40).map(|step| step * step * 2_000) {
        assert!(optimum(&cover, allowance).is_none_or(|cost| cost == 10));
    }
    assert_eq!(optimum(&cover, 0), None);
}
