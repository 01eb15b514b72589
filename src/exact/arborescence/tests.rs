use proptest::prelude::*;

use super::*;
use crate::formulation::Cost;
use crate::graph::generate;
use crate::problem::Connected;
use crate::search::Incumbent;
use crate::testing::{Case, Kind, cases, finish, seeded};

fn bound_of(case: &Case) -> Cost {
    let incumbent = Incumbent::new(|_| None);
    finish(bound(&case.shared()), &incumbent);
    incumbent.bound()
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn no_bound_passes_the_optimum(mut case in cases(&[Kind::Connected], 12), magnitude in prop_oneof![Just(0), 0..44u32]) {
        case.formulation.costs.iter_mut().zip(0..).for_each(|(cost, v)| *cost <<= magnitude * (v % 2));
        prop_assert!(bound_of(&case) <= case.optimum());
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Brute force does not reach the sizes at which regions are more than neighbourhoods.
    #[test]
    fn it_is_near_the_optimum_of_a_wireless_network(count in 50..90usize, is_weighted: bool, seed: u64) {
        let mut case = Case::of(Connected::new(), &generate::unit_disk(count, 0.22, seed).unwrap().0);
        if is_weighted {
            case.formulation.costs.iter_mut().zip(0..).for_each(|(cost, v)| *cost = 20 + v * v % 47);
        }
        let exact = case.incumbent();
        finish(crate::exact::dynamic_program::on_graph(&case.shared()), &exact);
        if exact.has_set() {
            prop_assert!((exact.cost() * 4 / 5..=exact.cost()).contains(&bound_of(&case)));
        }
    }
}
