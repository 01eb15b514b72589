use std::time::{Duration, Instant};

use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::*;
use crate::exact::branch_cut::{self, Settings};
use crate::search::{Cover, Entry, Limits, MILLISECOND, Random, Work};
use crate::separator;
use crate::testing::{Case, Kind, cases, cover_optimum, covers, finish, seeded};

fn solve_case(case: &Case, plain_nodes: u64) -> (Cost, bool) {
    let (incumbent, limits) = (case.incumbent(), Limits::default());
    let program = Program::of_formulation(&case.formulation, separator::for_formulation(&case.formulation));
    let enforce = &|set: &VertexSet, budget: &mut Budget<'_>| program.enforce(set, budget);
    let options = CbcOptions { integer_count: program.costs.len(), enforce, plain_nodes };
    solve_by(&program, &options, &incumbent, &mut Budget::new(&limits, Work::MAX)).unwrap();
    (incumbent.cost(), incumbent.is_settled())
}

fn solve(program: &Program, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Result<(), Error> {
    let options = CbcOptions {
        integer_count: program.costs.len(),
        enforce: &|_, _| Vec::new(),
        plain_nodes: FIRST_NODES,
    };
    solve_by(program, &options, incumbent, budget)
}

/// The cost and the bound.
fn solve_cover(cover: &Cover, limits: &Limits, allowance: Work) -> (Cost, Cost) {
    let incumbent = Incumbent::new(|set| cover.evaluate(set));
    solve(&Program::of_cover(cover), &incumbent, &mut Budget::new(limits, allowance)).unwrap();
    (incumbent.cost(), incumbent.bound())
}

/// A feasible cover with a wide gap to its relaxation.
fn random_cover(columns: usize, seed: u64, mut cost: impl FnMut(&mut Random) -> Cost) -> Cover {
    let mut random = Random::seed_from_u64(seed);
    let costs = (0..columns).map(|_| cost(&mut random)).collect();
    let rows = (0..4 * columns).map(|_| {
        let mut row: Vec<u32> = (0..4).map(|_| random.random_range(0..columns as u32)).collect();
        row.sort_unstable();
        row.dedup();
        (1, row.into_iter().map(|index| Entry { index, amount: 1 }))
    });
    Cover::new(costs, rows)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_problem_agrees_with_brute_force(case in cases(Kind::ALL, 10)) {
        let expected = (case.optimum(), true);
        prop_assert_eq!([solve_case(&case, 0), solve_case(&case, u64::MAX)], [expected; 2]);
    }

    #[test]
    fn the_check_alone_makes_the_search_exact(case in cases(Kind::BACKBONE, 6)) {
        let (incumbent, limits) = (case.incumbent(), Limits::default());
        let program = Program::of_formulation(&case.formulation, Vec::new());
        solve(&program, &incumbent, &mut Budget::new(&limits, Work::MAX)).unwrap();
        prop_assert_eq!((incumbent.cost(), incumbent.bound()), (case.optimum(), case.optimum()));
    }

    #[test]
    fn covers_agree_with_brute_force(cover in covers(12)) {
        let optimum = cover_optimum(&cover);
        prop_assert_eq!(solve_cover(&cover, &Limits::default(), Work::MAX), (optimum, optimum));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn wide_costs_are_told_apart_to_the_last_bit(seed: u64, high in 10..44u32, low in 1..44u32) {
        let cost = |random: &mut Random| (random.random_range(1..3) << high) + random.random_range(0..1 << low);
        let cover = random_cover(11, seed, cost);
        let optimum = cover_optimum(&cover);
        prop_assert_eq!(solve_cover(&cover, &Limits::default(), Work::MAX), (optimum, optimum));
    }
}

/// Large enough to reach the node limits, and for CBC's cuts and heuristics to act.
#[test]
fn larger_covers_agree_with_branch_and_cut() {
    let limits = Limits::default();
    for seed in 0..3 {
        let most: Cost = [1, 60_000, 1 << 44][seed as usize];
        let cover = random_cover([40, 30, 20][seed as usize], seed, |random| {
            most - random.random_range(0..most.min(1 << 20).div_ceil(8))
        });
        let reference = Incumbent::new(|set| cover.evaluate(set));
        finish(
            branch_cut::on_cover(&Arc::new(cover.clone()), Settings::quick_nodes(), &Default::default()),
            &reference,
        );
        assert_eq!(solve_cover(&cover, &limits, Work::MAX), (reference.cost(), reference.cost()));
    }
}

#[test]
fn a_program_without_columns_is_solved() {
    let empty = Cover::new(Vec::new(), Vec::<(u32, Vec<Entry>)>::new());
    assert_eq!(solve_cover(&empty, &Limits::default(), Work::MAX), (0, 0));
}

#[test]
fn a_limit_never_reads_as_a_proof() {
    let cover = random_cover(150, 1, |_| 1);
    for milliseconds in [0, 1, 5, 30, 150] {
        let deadline = Some(Instant::now() + Duration::from_millis(milliseconds));
        let (cost, bound) = solve_cover(&cover, &Limits { deadline, ..Limits::default() }, Work::MAX);
        assert!(bound < cost);
    }
}

#[test]
fn counted_work_stops_the_search_with_a_true_bound() {
    let cover = random_cover(40, 2, |_| 1);
    let (cost, bound) = solve_cover(&cover, &Limits::default(), MILLISECOND);
    assert!(0 < bound && bound < cost);
}

#[test]
fn threads_get_the_same_answer() {
    let cover = random_cover(12, 3, |random| random.random_range(1..9));
    let optimum = cover_optimum(&cover);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope
                .spawn(|| assert_eq!(solve_cover(&cover, &Limits::default(), Work::MAX), (optimum, optimum)));
        }
    });
}

#[test]
#[cfg(target_os = "linux")]
fn no_sigint_handler_is_ever_installed() {
    let is_caught = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    let solver = std::thread::spawn(|| {
        let deadline = Some(Instant::now() + Duration::from_millis(300));
        solve_cover(&random_cover(300, 4, |_| 1), &Limits { deadline, ..Limits::default() }, Work::MAX)
    });
    while !solver.is_finished() {
        assert!(!is_caught());
        std::thread::sleep(Duration::from_micros(500));
    }
    assert!(solver.join().is_ok() && !is_caught());
}

/// C++ writes past the harness's capture, so a child process runs some of the tests above.
#[test]
fn nothing_is_printed() {
    let tests = ["cbc::tests::every_problem", "cbc::tests::counted_work", "cbc::tests::a_limit_never"];
    let child = std::process::Command::new(std::env::current_exe().unwrap()).args(tests).output().unwrap();
    let text = String::from_utf8([child.stdout, child.stderr].concat()).unwrap();
    let is_from_harness =
        |line: &str| line.is_empty() || line == "running 3 tests" || line.starts_with("test ");
    assert!(text.contains("3 passed") && text.lines().all(is_from_harness), "{text}");
}
