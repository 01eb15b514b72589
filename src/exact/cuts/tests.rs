use proptest::prelude::*;
use rand::SeedableRng;

use super::*;
use crate::exact::lp::{Backend, Basis, LpStatus, SafeBound};
use crate::formulation::Row;
use crate::graph::VertexSet;
use crate::search::{Incumbent, Program, Work, in_one_turn};
use crate::testing::{Kind, cases, seeded, subsets};

const COUNT: usize = 7;

/// The points that `target` promises to keep.
fn points(target: Target<'_>) -> impl Iterator<Item = VertexSet> {
    subsets(target.point.len()).filter(move |set| {
        target
            .fixings
            .iter()
            .enumerate()
            .all(|(v, fixing)| fixing.is_none_or(|value| value == set.contains(v)))
            && target.rows.iter().all(|row| row.holds_for(set))
    })
}

/// Solves and cuts the LP of `program` for some rounds, checks each cut, and returns the LP's value.
fn cut_with(methods: &[Rounding], program: &Program, backend: Backend) -> f64 {
    let costs: Vec<f64> = program.costs.iter().map(|&cost| cost as f64).collect();
    let fixing = |column| {
        program.ones.contains(column).then_some(true).or(program.zeros.contains(column).then_some(false))
    };
    let fixings: Vec<Fixing> = (0..costs.len()).map(fixing).collect();
    let own = Constraint::definitions(program.rows.clone());
    let (mut lp, mut proof, mut random) =
        (backend.start(&costs), SafeBound::default(), Random::seed_from_u64(1));
    lp.load(Basis::default().with_rows(&own), &fixings);
    in_one_turn(&Incumbent::new(|_| None), &Default::default(), Work::MAX, async |yielder| {
        for _ in 0..5 {
            if lp.solve(&fixings, 1e4, &mut 1000, &mut yielder.budget) != LpStatus::Optimal {
                return;
            }
            proof.derive(&*lp, &costs, &fixings);
            let mut point: Vec<f64> = fixings.iter().map(|&fixing| f64::from(fixing == Some(true))).collect();
            let (mut norms, mut cuts) = (vec![1.0; costs.len()], Vec::new());
            lp.point(&mut point, &mut norms);
            let mut search = RoundingCuts::new(&mut *lp, &point, &norms, &fixings, point.len());
            for &method in methods {
                cuts.extend(search.find(method, 2, 10, &mut random, yielder).await);
            }
            for set in points(Target {
                rows: &own,
                slacks: &[],
                point: &point,
                fixings: &fixings,
                whole_count: point.len(),
                is_monotone: false,
            }) {
                cuts.iter().for_each(|cut| assert!(cut.holds_for(&set), "{cut} cuts off {set:?}"));
            }
            let chosen: Vec<_> = select(cuts, &point, 10).0.into_iter().map(|cut| cut.row).collect();
            lp.replace_rows(&|_, _| false, &chosen, &fixings);
        }
    });
    proof.bound
}

#[test]
fn every_source_closes_the_gap_of_a_cycle() {
    use crate::problem::{Dominating, DominationProblem, Total};
    let cycle = |count: usize| {
        crate::graph::Graph::from_edges(count, (0..count).map(|v| (v, (v + 1) % count))).unwrap()
    };
    let pairs = Program::of_formulation(&Total::new(1).unwrap().formulate(&cycle(5)).unwrap(), Vec::new());
    let triples = Program::of_formulation(&Dominating::new().formulate(&cycle(4)).unwrap(), Vec::new());
    for backend in [Backend::Revised, Backend::Dense(crate::exact::simd::Simd::fastest())] {
        assert!(cut_with(&[], &pairs, backend) < 2.6 && cut_with(&[], &triples, backend) < 1.4);
        for method in [Rounding::ZeroHalf, Rounding::Mod2, Rounding::Gomory] {
            assert!(cut_with(&[method], &pairs, backend) > 2.99, "{method:?} {backend:?}");
        }
        for method in [Rounding::Mod3, Rounding::Gomory] {
            assert!(cut_with(&[method], &triples, backend) > 1.99, "{method:?} {backend:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_rounded_sum_keeps_every_point(
        rows in prop::collection::vec((prop::collection::vec(-2..5i32, COUNT), -2..7i32, -1.0..1.0f64), 1..5),
        columns in prop::collection::vec((0.0..1.0f64, prop::option::weighted(0.15, any::<bool>())), COUNT),
        denominator in prop::sample::select(vec![2, 3, 4, 7, 1 << 20, DENOMINATOR]),
        is_covering: bool,
    ) {
        let multipliers: Vec<(usize, i64)> = rows.iter().map(|row| (row.2 * denominator as f64) as i64).enumerate().collect();
        let terms = |row: &[i32]| row.iter().map(|&c| if is_covering { c.max(0) } else { c }).enumerate().collect::<Vec<_>>();
        let rows = Constraint::definitions(rows.iter().map(|(row, bound, _)| Row::new(terms(row), *bound)).collect());
        let (point, fixings): (Vec<f64>, Vec<Fixing>) = columns.into_iter().unzip();
        let target = Target { rows: &rows, slacks: &[], point: &point, fixings: &fixings, whole_count: COUNT, is_monotone: is_monotone(&rows) };
        if let Some(cut) = Rounder::new(COUNT).cut(target, &multipliers, denominator) {
            prop_assert!(points(target).all(|set| cut.holds_for(&set)), "{:?}", cut);
        }
    }

    #[test]
    fn rounds_of_cuts_keep_every_set(case in cases(Kind::LINEAR, 10), backend in prop::sample::select(Backend::all())) {
        cut_with(&Rounding::ALL, &Program::of_formulation(&case.formulation, Vec::new()), backend);
    }

    #[test]
    fn knapsack_cuts_keep_every_point(coefficients in prop::collection::vec(1..5i32, 6), bound in 2..9i32, point in prop::collection::vec(0.0..1.0f64, 6)) {
        let row = Row::new(coefficients.into_iter().enumerate(), bound);
        if let Some(cut) = knapsack::cut(&row, &point, f64::MIN) {
            prop_assert!(subsets(6).all(|set| !row.holds_for(&set) || cut.holds_for(&set)));
        }
    }
}

#[test]
fn a_sum_that_would_overflow_gives_no_cut() {
    let rows = Constraint::definitions(vec![Row::wide([(0, i64::MAX / 4), (1, 3)], i64::MAX / 8)]);
    let target = Target {
        rows: &rows,
        slacks: &[],
        point: &[0.5; 2],
        fixings: &[None; 2],
        whole_count: 2,
        is_monotone: true,
    };
    assert_eq!(Rounder::new(2).cut(target, &[(0, DENOMINATOR / 3)], DENOMINATOR), None);
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// The last two variables need not be whole, and are tried at each eighth.
    #[test]
    fn rounding_keeps_the_points_with_real_variables(
        rows in prop::collection::vec((prop::collection::vec(-4..7i32, 5), -3..7i32, -9..10i64), 1..4),
        point in prop::collection::vec(0.0..1.0f64, 5),
        denominator in 2..12i64,
    ) {
        let multipliers: Vec<_> = rows.iter().map(|row| row.2).enumerate().collect();
        let rows = Constraint::definitions(rows.into_iter().map(|row| Row::new(row.0.into_iter().enumerate(), row.1)).collect());
        let target = Target { rows: &rows, slacks: &[], point: &point, fixings: &[None; 5], whole_count: 3, is_monotone: false };
        let Some(cut) = Rounder::new(5).cut(target, &multipliers, denominator) else { return Ok(()) };
        for code in 0..8 * 81 {
            let at = [code & 1, code >> 1 & 1, code >> 2 & 1].map(f64::from);
            let at = [at[0], at[1], at[2], f64::from(code / 8 % 9) / 8.0, f64::from(code / 72) / 8.0];
            prop_assert!(cut.violation(&at) <= 0.0 || rows.iter().any(|row| row.violation(&at) > 0.0));
        }
    }
}
