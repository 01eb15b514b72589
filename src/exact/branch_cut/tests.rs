use proptest::prelude::*;

use super::endgame::{Endgame, Enumerated};
use super::*;
use crate::exact::lp::Backend;
use crate::exact::simd::Simd;
use crate::formulation::{Cost, Row};
use crate::graph::generate;
use crate::problem::{Club, Connected, Dominating, DominationProblem, KConnected, KDominating, Total};
use crate::separator;
use crate::testing::{Case, Kind, any_cases, cases, cover_optimum, covers, drive, finish, seeded, subsets};

/// Every combination of the choices, but without the endgame, which would finish small cases before any LP.
fn settings() -> impl Strategy<Value = Settings> {
    let orders = prop::sample::select(vec![NodeOrder::DepthFirst, NodeOrder::BestBound]);
    (orders, prop::sample::select(Backend::all()), any::<bool>()).prop_map(|(order, backend, is_thorough)| {
        Settings { order, backend, is_thorough, has_endgame: false }
    })
}

fn driver(case: &Case, settings: Settings) -> EngineFactory {
    on_graph(&case.shared(), separator::for_formulation(&case.formulation), settings, &Symmetries::default())
        .unwrap()
}

/// The cost that so many workers prove.
fn settled(engine: EngineFactory, workers: usize, incumbent: Incumbent<'_>) -> Option<Cost> {
    finish(vec![engine; workers], &incumbent);
    incumbent.is_settled().then(|| incumbent.cost())
}

fn program_of(case: &Case) -> Program {
    Program::of_formulation(&case.formulation, separator::for_formulation(&case.formulation))
}

/// The least cost that enumeration alone finds, if it applies.
fn enumerate(case: &Case, simd: Simd) -> Option<Cost> {
    let (program, incumbent) = (program_of(case), case.incumbent());
    let domain = Domain::new(&program, Incumbent::INFINITE);
    let mut endgame = Endgame::new(&program, &domain)?;
    endgame.simd = simd;
    // Rising budgets meet the bound where it is tight, which is where a wrong one would show.
    let picks = (0..=domain.with(None).len())
        .find(|&picks| endgame.enumerate(&domain, picks, &incumbent, Work::MAX).0 == Enumerated::Improved);
    Some(picks.map_or(Incumbent::INFINITE, |picks| (program.ones.len() + picks) as Cost))
}

#[test]
fn enumeration_agrees_with_the_lp_on_every_width() {
    for (count, density) in [(40, 0.15), (70, 0.3), (150, 0.6), (210, 0.7), (250, 0.8)] {
        let graph = generate::random(count, density, 1).unwrap();
        let problems: [Box<dyn DominationProblem>; 3] = [
            Box::new(Total::new(1).unwrap()),
            Box::new(KConnected::new(1 + 70 / count, 1 + 70 / count).unwrap()),
            Box::new(Club::new(3).unwrap()),
        ];
        for case in problems.map(|problem| Case::of(problem, &graph)) {
            let optimum = settled(
                driver(&case, Settings { has_endgame: false, ..Settings::quick_nodes() }),
                1,
                case.incumbent(),
            );
            for simd in Simd::available() {
                assert_eq!(enumerate(&case, simd), optimum, "{count} {simd:?}");
            }
        }
    }
}

fn rows() -> impl Strategy<Value = Row> {
    (prop::collection::vec(-3..6i32, 6), -3..9i32)
        .prop_map(|(coefficients, bound)| Row::new(coefficients.into_iter().enumerate(), bound))
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn every_setting_agrees_with_brute_force(
        case in any_cases(10).prop_filter("fixings", Case::is_consistent),
        settings in settings(),
        has_endgame in prop::bool::weighted(0.2),
        workers in 1..4usize,
    ) {
        let engine = driver(&case, Settings { has_endgame, ..settings });
        prop_assert_eq!(settled(engine, workers, case.incumbent()), Some(case.optimum()));
    }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn enumeration_agrees_with_brute_force(mut case in cases(Kind::ALL, 12).prop_filter("fixings", Case::is_consistent)) {
        case.formulation.costs.fill(1);
        let optimum = std::cell::LazyCell::new(|| case.optimum());
        for simd in Simd::available() {
            if let Some(cost) = enumerate(&case, simd) {
                prop_assert_eq!(cost, *optimum, "{:?}", simd);
            }
        }
    }

    #[test]
    fn the_check_alone_makes_the_search_exact(case in cases(Kind::BACKBONE, 7), settings in settings()) {
        let engine = on_graph(&case.shared(), Vec::new(), settings, &Symmetries::default()).unwrap();
        prop_assert_eq!(settled(engine, 1, case.incumbent()), Some(case.optimum()));
    }

    #[test]
    fn costs_of_any_range_stay_exact(mut cover in covers(11), shift in 0..45u32, settings in settings()) {
        cover.costs.iter_mut().enumerate().for_each(|(column, cost)| *cost += (column as u64 % 3) << shift);
        let (optimum, cover) = (cover_optimum(&cover), Arc::new(cover));
        let engine = on_cover(&cover, settings, &Symmetries::default()).unwrap();
        prop_assert_eq!(settled(engine, 1, Incumbent::new(|set| cover.evaluate(set))), Some(optimum));
    }

    #[test]
    fn a_stopped_search_leaves_a_true_bound(case in cases(Kind::ALL, 9), settings in settings(), allowance in 0..100_000u64) {
        let incumbent = case.incumbent();
        drive([driver(&case, settings)], &incumbent, 0, allowance);
        prop_assert!(incumbent.bound() <= case.optimum());
    }

    #[test]
    fn the_relaxation_is_a_lower_bound(case in cases(Kind::ALL, 8)) {
        let bound = relaxation_bound(program_of(&case), &Limits::default(), Work::MAX);
        prop_assert!(bound.map_or(Incumbent::INFINITE, |bound| bound.ceil() as Cost) <= case.optimum());
    }

    #[test]
    fn essential_rows_keep_the_same_points(rows in prop::collection::vec(rows(), 1..4), fixings in prop::collection::vec(any::<Option<bool>>(), 6)) {
        let kept = domain::essential_rows(&rows, &fixings, usize::MAX);
        for set in subsets(6).filter(|set| (0..6).all(|v| fixings[v].is_none_or(|value| value == set.contains(v)))) {
            prop_assert_eq!(rows.iter().all(|row| row.holds_for(&set)), kept.iter().all(|row| row.holds_for(&set)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    /// Brute force does not reach the sizes at which cuts leave a tree to search and to share.
    #[test]
    fn no_cut_or_bound_of_a_real_tree_rules_out_a_known_optimum(
        (count, kind, is_weighted, seed) in (40..65usize, 0..4, any::<bool>(), any::<u64>()),
        settings in settings(),
        workers in 1..4usize,
    ) {
        let graph = generate::random(count, 0.15, seed).unwrap();
        let mut case = match kind {
            0 => Case::of(Dominating::new(), &graph),
            1 => Case::of(KDominating::new(2).unwrap(), &graph),
            2 => Case::of(Connected::new(), &graph),
            _ => Case::of(Total::new(1).unwrap(), &graph),
        };
        if is_weighted {
            case.formulation.costs.iter_mut().zip(0..).for_each(|(cost, v)| *cost = 20 + v * v % 17);
        }
        let (first, second) = (case.incumbent(), case.incumbent());
        finish([driver(&case, Settings::quick_nodes())], &first);
        first.best().inspect(|best| second.watch_for(best));
        prop_assert_eq!(settled(driver(&case, settings), workers, second), Some(first.cost()));
    }
}
