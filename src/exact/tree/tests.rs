use proptest::prelude::*;

use super::*;
use crate::exact::lp::prepare;
use crate::formulation::Row;
use crate::search::{Budget, Incumbent, Limits, in_one_turn};
use crate::separator;
use crate::testing::{Case, Kind, cases, cover_optimum, covers, drive, finish, seeded, subsets};

fn program_of(case: &Case) -> Program {
    Program::of_formulation(&case.formulation, separator::for_formulation(&case.formulation))
}

/// The settled cost on one back end, from no starting set.
fn settle<L: LpSolver>(
    program: &Program,
    incumbent: Incumbent<'_>,
    new_lp: impl Fn(&[f64]) -> L + Sync,
) -> Option<Cost> {
    // The endgame would finish these small cases before any LP.
    let known = Knowledge { endgame: None, ..Knowledge::new(Arc::new(program.clone()), Incumbent::INFINITE) };
    let tree = Tree {
        program: Box::new(|| unreachable!()),
        frontier: Frontier::default(),
        symmetries: Symmetries::default(),
        template: OnceLock::new(),
    };
    let (lp, seat) = (new_lp(&known.costs), tree.frontier.join(&incumbent));
    in_one_turn(&incumbent, Work::MAX, async |pacer| tree.walk(known, lp, seat, None, pacer).await.unwrap());
    incumbent.is_settled().then(|| incumbent.cost())
}

/// The least cost that enumeration alone finds, if it applies.
fn enumerate(program: &Program, incumbent: Incumbent<'_>, simd: Simd) -> Option<Cost> {
    let known = Knowledge::new(Arc::new(program.clone()), Incumbent::INFINITE);
    let mut endgame = known.endgame?;
    endgame.simd = simd;
    // Rising budgets meet the bound where it is tight, which is where a wrong one would show.
    for picks in 0..=known.assignment.with(None).len() {
        if endgame.enumerate(&known.assignment, picks, &[], &incumbent, Work::MAX).0
            == endgame::Enumerated::Improved
        {
            return Some((program.ones.len() + picks) as Cost);
        }
    }
    Some(Incumbent::INFINITE)
}

#[test]
fn enumeration_agrees_with_the_lp_on_every_width() {
    use crate::problem::{Club, DominationProblem, KConnected, Total};
    for (count, density) in [(40, 0.15), (70, 0.3), (150, 0.6), (210, 0.7), (250, 0.8)] {
        let graph = crate::graph::generate::random(count, density, 1).unwrap();
        let problems: [Box<dyn DominationProblem>; 3] = [
            Box::new(Total::new(1).unwrap()),
            Box::new(KConnected::new(1 + 70 / count, 1 + 70 / count).unwrap()),
            Box::new(Club::new(3).unwrap()),
        ];
        for problem in problems {
            let case = Case { formulation: problem.formulate(&graph).unwrap(), problem };
            let program = program_of(&case);
            let optimum = settle(&program, case.incumbent(), |costs| Dense::new(costs, Simd::fastest()));
            for simd in Simd::available() {
                assert_eq!(enumerate(&program, case.incumbent(), simd), optimum, "{count} {simd:?}");
            }
        }
    }
}

fn rows() -> impl Strategy<Value = Row> {
    (prop::collection::vec(-3..6i32, 6), -3..9i32)
        .prop_map(|(coefficients, bound)| Row::new(coefficients.into_iter().enumerate(), bound))
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn every_back_end_agrees_with_brute_force(case in cases(Kind::ALL, 9).prop_filter("fixings", Case::is_consistent)) {
        let (program, optimum) = (program_of(&case), Some(case.optimum()));
        for simd in Simd::available() {
            prop_assert_eq!(settle(&program, case.incumbent(), |costs| Dense::new(costs, simd)), optimum, "{:?}", simd);
        }
        #[cfg(feature = "cbc")]
        prop_assert_eq!(settle(&program, case.incumbent(), crate::exact::lp::Sparse::new), optimum);
    }

    #[test]
    fn enumeration_agrees_with_brute_force(mut case in cases(Kind::ALL, 12).prop_filter("fixings", Case::is_consistent)) {
        case.formulation.costs.fill(1);
        let (program, optimum) = (program_of(&case), std::cell::LazyCell::new(|| case.optimum()));
        for simd in Simd::available() {
            if let Some(cost) = enumerate(&program, case.incumbent(), simd) {
                prop_assert_eq!(cost, *optimum, "{:?}", simd);
            }
        }
    }

    #[test]
    fn the_check_alone_makes_the_search_exact(case in cases(Kind::BACKBONE, 7)) {
        let program = Program::of_formulation(&case.formulation, Vec::new());
        prop_assert_eq!(settle(&program, case.incumbent(), |costs| Dense::new(costs, Simd::fastest())), Some(case.optimum()));
    }

    #[test]
    fn costs_beyond_single_precision_stay_exact(mut cover in covers(10), shift in 0..45u32) {
        for (column, cost) in cover.costs.iter_mut().enumerate() {
            *cost += (column as u64 % 3) << shift;
        }
        let (program, incumbent) = (Program::of_cover(&cover), || Incumbent::new(|set| cover.evaluate(set)));
        prop_assert_eq!(settle(&program, incumbent(), |costs| Dense::new(costs, Simd::fastest())), Some(cover_optimum(&cover)));
        #[cfg(feature = "cbc")]
        prop_assert_eq!(settle(&program, incumbent(), crate::exact::lp::Sparse::new), Some(cover_optimum(&cover)));
    }

    #[test]
    fn a_stopped_search_leaves_a_true_bound(case in cases(Kind::ALL, 9), allowance in 0..60_000u64) {
        let incumbent = case.incumbent();
        drive(on_graph(&case.shared(), separator::for_formulation(&case.formulation), &Symmetries::default()), &incumbent, 0, allowance);
        prop_assert!(incumbent.bound() <= case.optimum());
    }

    #[test]
    fn copies_that_pause_share_one_search(case in cases(Kind::ALL, 10).prop_filter("fixings", Case::is_consistent)) {
        let incumbent = case.incumbent();
        let tree = on_graph(&case.shared(), separator::for_formulation(&case.formulation), &Symmetries::default()).unwrap();
        finish(vec![tree; 3], &incumbent);
        prop_assert_eq!((incumbent.cost(), incumbent.bound()), (case.optimum(), case.optimum()));
    }

    #[test]
    fn the_relaxation_is_a_lower_bound(case in cases(Kind::ALL, 8)) {
        let bound = relaxation_bound(program_of(&case), &mut Budget::new(&Limits::default(), Work::MAX));
        prop_assert!(bound.map_or(Incumbent::INFINITE, |bound| bound.ceil() as Cost) <= case.optimum());
    }

    #[test]
    fn essential_rows_keep_the_same_points(rows in prop::collection::vec(rows(), 1..4), fixings in prop::collection::vec(any::<Option<bool>>(), 6)) {
        let kept = prepare::essential_rows(&rows, &fixings);
        for set in subsets(6).filter(|set| (0..6).all(|v| fixings[v].is_none_or(|value| value == set.contains(v)))) {
            prop_assert_eq!(rows.iter().all(|row| row.holds_for(&set)), kept.iter().all(|row| row.holds_for(&set)));
        }
    }
}
