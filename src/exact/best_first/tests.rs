use proptest::prelude::*;

use super::*;
use crate::exact::tree;
use crate::graph::generate;
use crate::problem::{Dominating, KDominating, Total};
use crate::search::Incumbent;
use crate::separator::for_cutting_planes;
use crate::testing::{Case, Kind, cases, cover_optimum, covers, drive, finish, seeded};

fn settled(engine: Option<Blueprint>, incumbent: Incumbent<'_>) -> Option<u64> {
    finish(engine, &incumbent);
    incumbent.is_settled().then(|| incumbent.cost())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn agrees_with_brute_force(case in cases(Kind::LINEAR, 11).prop_filter("fixings", Case::is_consistent)) {
        let engine = on_graph(&case.shared(), Vec::new(), &Symmetries::default());
        prop_assert_eq!(settled(engine, case.incumbent()), Some(case.optimum()));
    }

    #[test]
    fn agrees_with_brute_force_on_backbones(case in cases(Kind::BACKBONE, 11).prop_filter("fixings", Case::is_consistent)) {
        let engine = on_graph(&case.shared(), for_cutting_planes(&case.formulation), &Symmetries::default());
        prop_assert_eq!(settled(engine, case.incumbent()), Some(case.optimum()));
    }

    #[test]
    fn costs_of_any_range_stay_exact(mut cover in covers(11), shift in 0..45u32) {
        cover.costs.iter_mut().enumerate().for_each(|(column, cost)| *cost += (column as u64 % 3) << shift);
        let (optimum, cover) = (cover_optimum(&cover), Arc::new(cover));
        let engine = on_cover(&cover, &Symmetries::default());
        prop_assert_eq!(settled(engine, Incumbent::new(|set| cover.evaluate(set))), Some(optimum));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Brute force does not reach the sizes at which cuts leave a tree to search.
    #[test]
    fn agrees_with_the_depth_first_tree(count in 40..70usize, kind in 0..3, is_weighted: bool, seed: u64, allowance in 0..20_000_000u64) {
        let graph = generate::random(count, 0.15, seed).unwrap();
        let mut case = match kind {
            0 => Case::of(Dominating::new(), &graph),
            1 => Case::of(KDominating::new(2).unwrap(), &graph),
            _ => Case::of(Total::new(1).unwrap(), &graph),
        };
        if is_weighted {
            case.formulation.costs.iter_mut().zip(0..).for_each(|(cost, v)| *cost = 20 + v * v % 17);
        }
        let none = &Symmetries::default();
        let optimum = settled(tree::on_graph(&case.shared(), Vec::new(), none), case.incumbent());
        prop_assert_eq!(settled(on_graph(&case.shared(), Vec::new(), none), case.incumbent()), optimum);
        let stopped = case.incumbent();
        drive(on_graph(&case.shared(), Vec::new(), none), &stopped, 0, allowance);
        prop_assert!(Some(stopped.bound()) <= optimum);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn no_cut_or_bound_rules_out_a_known_optimum(count in 50..80usize, seed: u64) {
        let case = Case::of(KDominating::new(2).unwrap(), &generate::unit_disk(count, 0.25, seed).unwrap().0);
        let (first, second) = (case.incumbent(), case.incumbent());
        finish(on_graph(&case.shared(), Vec::new(), &Symmetries::default()), &first);
        second.watch_for(&first.best().unwrap());
        prop_assert_eq!(settled(on_graph(&case.shared(), Vec::new(), &Symmetries::default()), second), Some(first.cost()));
    }
}
