use proptest::prelude::*;

use super::*;
use crate::formulation::Cuts;
use crate::graph::VertexSet;
use crate::search::Limits;
use crate::testing::{Case, Kind, any_cases, cases, finish, seeded, subsets};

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
    fn counting_keeps_every_set(case in any_cases(8)) {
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
    fn tightened_rows_and_cuts_keep_a_better_set(case in cases(Kind::LAZY, 8), slack in 1..4u64) {
        let (mut formulation, optimum) = (case.formulation.clone(), case.optimum());
        let condition = formulation.condition().cloned().unwrap();
        let verdict = condition.presolve(&mut formulation, optimum.saturating_add(slack), &mut |_| true);
        let (graph, mut cuts) = (&formulation.graph, Cuts::new().with_room_for(1 << 20));
        for set in subsets(graph.vertex_count()) {
            let point: Vec<f64> = graph.vertices().map(|v| if set.contains(v) { 0.6 } else { 0.1 }).collect();
            for separator in &formulation.separators {
                separator.enforce(graph, &set, &mut cuts);
                separator.strengthen(graph, &point, &mut cuts);
            }
        }
        let is_kept = |set: &&VertexSet| {
            survives(&formulation, set) && cuts.rows().iter().chain(&formulation.rows).all(|row| row.holds_for(set))
        };
        let best = case.feasible_sets().iter().filter(is_kept).map(|set| formulation.cost(set)).min();
        prop_assert_eq!(best.filter(|_| verdict.is_ok()).unwrap_or(Incumbent::INFINITE), optimum);
    }

    #[test]
    fn presolve_keeps_an_optimum(case in prop_oneof![any_cases(8), cases(Kind::LAZY, 10), cases(&[Kind::Connected, Kind::Club], 10)]) {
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
