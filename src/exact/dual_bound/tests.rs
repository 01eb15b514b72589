use proptest::prelude::*;

use super::*;
use crate::DominationProblem;
use crate::formulation::Cost;
use crate::graph::Graph;
use crate::problem::{Connected, Dominating};
use crate::search::Incumbent;
use crate::testing::{any_cases, cover_optimum, covers, drive, seeded};

fn bound_of(formulation: &Formulation, allowance: Work) -> Cost {
    let incumbent = Incumbent::new(|_| None);
    drive(on_graph(&Arc::new(formulation.clone())), &incumbent, 0, allowance);
    incumbent.bound()
}

/// `copies` cycles of `length` vertices, in which vertices up to `span` apart are joined.
fn rings(copies: usize, length: usize, span: usize) -> Graph {
    let edges =
        (0..copies * length).flat_map(|v| (1..=span).map(move |by| (v, v - v % length + (v + by) % length)));
    Graph::from_edges(copies * length, edges).unwrap()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_bound_passes_the_optimum_of_a_cover(mut cover in covers(9), magnitude in 0..47u32, work in 1..200_000u64) {
        cover.costs.iter_mut().zip(0..).for_each(|(cost, c)| *cost = (*cost << magnitude).saturating_sub(c % 2));
        let incumbent = Incumbent::new(|_| None);
        drive([on_cover(&Arc::new(cover.clone()))], &incumbent, 0, work);
        prop_assert!(incumbent.bound() <= cover_optimum(&cover));
    }

    #[test]
    fn no_bound_passes_the_optimum_of_a_problem(case in any_cases(9)) {
        prop_assert!(bound_of(&case.formulation, 200_000) <= case.optimum());
    }
}

#[test]
fn each_component_is_rounded_up_to_a_cost_that_it_can_have() {
    let mut formulation = Dominating::new().formulate(&rings(10, 4, 1)).unwrap();
    assert_eq!(bound_of(&formulation, Work::MAX), 20);
    formulation.costs[..4].fill(1 << 40);
    assert_eq!(bound_of(&formulation, Work::MAX), 18 + (2 << 40));
}

#[test]
fn connectivity_lifts_the_bound_above_that_of_the_demands() {
    // Domination takes every seventh vertex, and a backbone nearly every third.
    let bound = bound_of(&Connected::new().formulate(&rings(1, 210, 3)).unwrap(), Work::MAX);
    assert!((65..=69).contains(&bound), "{bound}");
}
