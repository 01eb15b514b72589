use proptest::prelude::*;

use super::*;
use crate::DominationProblem;
use crate::graph::Graph;
use crate::problem::Dominating;
use crate::search::{Limits, Memory};
use crate::testing::{Kind, cases, cover_optimum, covers, seeded};

/// Solves in turns of `slice`, and checks the bound after each.
fn assert_proves(cover: &Cover, optimum: Cost, slice: Work) {
    let incumbent = Incumbent::new(|set| cover.evaluate(set));
    let memory = Memory::new(usize::MAX);
    let lease = memory.claim(0);
    let mut search = CoreSearch::new(cover, &lease);
    for turn in 1..10_000 {
        search.advance(&incumbent, &mut Budget::new(&Limits::default(), slice.saturating_mul(turn)));
        assert!(incumbent.bound() <= optimum);
        if incumbent.is_settled() {
            return assert_eq!(incumbent.cost(), optimum);
        }
    }
    panic!("no proof");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn covers_match_brute_force(cover in covers(12), is_paused in any::<bool>()) {
        assert_proves(&cover, cover_optimum(&cover), if is_paused { 1_000 } else { Work::MAX });
    }

    #[test]
    fn graph_problems_match_brute_force(case in cases(Kind::COVERING, 12), scale in 0..40u32) {
        let mut cover = Cover::of_demands(&case.formulation);
        cover.costs.iter_mut().step_by(2).for_each(|cost| *cost <<= scale);
        assert_proves(&cover, cover_optimum(&cover), Work::MAX);
    }
}

#[test]
fn proves_the_domination_number_of_a_grid() {
    let across = (0..64).filter(|v| v % 8 < 7).map(|v| (v, v + 1));
    let grid = Graph::from_edges(64, across.chain((0..56).map(|v| (v, v + 8)))).unwrap();
    assert_proves(&Cover::of_demands(&Dominating::new().formulate(&grid).unwrap()), 16, MILLISECOND);
}
