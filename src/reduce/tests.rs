use proptest::prelude::*;

use super::*;
use crate::graph::VertexSet;
use crate::search::Limits;
use crate::testing::{Case, Kind, cases, finish, seeded};

fn survives(formulation: &Formulation, set: &VertexSet) -> bool {
    formulation.required.is_subset(set) && set.is_subset(&formulation.allowed())
}

fn keeps_every_set(case: &Case, rule: impl FnOnce(&mut Formulation) -> Result<(), Infeasibility>) -> bool {
    let mut formulation = case.formulation.clone();
    let verdict = existence::check_sizes(&formulation).and_then(|()| rule(&mut formulation));
    case.feasible_sets().iter().all(|set| verdict.is_ok() && survives(&formulation, set))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn counting_keeps_every_set(case in cases(Kind::ALL, 8)) {
        prop_assert!(keeps_every_set(&case, demands::propagate));
    }

    #[test]
    fn cut_rules_keep_every_set(case in cases(Kind::BACKBONE, 8)) {
        let limits = Limits::default();
        prop_assert!(keeps_every_set(&case, |f| existence::check_and_fix_cuts(f, Work::MAX, &mut Budget::new(&limits, Work::MAX))));
    }

    #[test]
    fn small_cuts_prove_only_what_is_infeasible(case in cases(&[Kind::KConnected], 9)) {
        let incumbent = case.incumbent();
        finish(small_cuts(&case.shared()), &incumbent);
        prop_assert!(!incumbent.is_settled() || case.optimum() == Incumbent::INFINITE);
    }

    #[test]
    fn distance_rules_keep_every_set(case in cases(&[Kind::Club, Kind::RobustClub], 9)) {
        let Structure::Club { s, .. } = case.formulation.structure else { unreachable!() };
        let limits = Limits::default();
        prop_assert!(keeps_every_set(&case, |f| distances::fix(f, s, &mut Budget::new(&limits, Work::MAX))));
    }

    #[test]
    fn presolve_keeps_an_optimum(case in prop_oneof![cases(Kind::ALL, 8), cases(&[Kind::Connected, Kind::Club], 10)]) {
        let (mut formulation, incumbent, limits) = (case.formulation.clone(), case.incumbent(), Limits::default());
        if presolve(&mut formulation, &incumbent, &mut Budget::new(&limits, Work::MAX)).is_ok() {
            prop_assert!(incumbent.bound() <= case.optimum());
            for set in case.feasible_sets().iter().filter(|set| survives(&formulation, set)) {
                incumbent.offer(set);
            }
        }
        prop_assert_eq!(incumbent.cost(), case.optimum());
    }
}
