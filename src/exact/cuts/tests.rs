use proptest::prelude::*;
use rand::SeedableRng;

use super::*;
use crate::exact::lp::{Basis, LpStatus};
use crate::graph::VertexSet;
use crate::search::{Incumbent, Program, in_one_turn};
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

fn is_monotone(rows: &[Arc<Row>]) -> bool {
    rows.iter().all(|row| row.terms().all(|(_, coefficient)| coefficient > 0))
}

/// Solves and cuts the LP of `program` for some rounds, checks each cut, and returns the LP's value.
fn cut_with(sources: &[Source], program: &Program) -> f64 {
    let (fixings, costs) = crate::exact::lp::prepare::root(program, Incumbent::INFINITE);
    let own: Vec<Arc<Row>> = program.rows.iter().cloned().map(Arc::new).collect();
    let (mut lp, mut basis, mut random) = (Revised::new(&costs), Basis::default(), Random::seed_from_u64(1));
    basis.add_rows(own.iter().cloned());
    in_one_turn(&Incumbent::new(|_| None), Work::MAX, async |pacer| {
        for _ in 0..5 {
            lp.load(std::mem::take(&mut basis), &fixings);
            if lp.solve(1e4, 1000, &mut pacer.budget) != LpStatus::Optimal {
                return;
            }
            let (rows, point) =
                (lp.rows().to_vec(), (0..costs.len()).map(|column| lp.value(column)).collect::<Vec<_>>());
            let slacks: Vec<f64> = (0..rows.len()).map(|row| lp.slack(row)).collect();
            let target = Target {
                rows: &rows,
                slacks: &slacks,
                point: &point,
                fixings: &fixings,
                is_monotone: is_monotone(&own),
            };
            let mut round = Round::new(target);
            for &source in sources {
                round.add(source, 2, 10, &mut lp, &mut random, pacer).await;
            }
            for set in points(Target { rows: &own, ..target }) {
                assert!(round.cuts.iter().all(|cut| cut.row.holds_for(&set)), "{set:?} is cut off");
            }
            basis = lp.basis(|_| false);
            basis.add_rows(round.best(10).0.into_iter().map(|cut| cut.row));
        }
    });
    lp.objective()
}

#[test]
fn every_source_closes_the_gap_of_a_cycle() {
    use crate::problem::{Dominating, DominationProblem, Total};
    let cycle = |count: usize| {
        crate::graph::Graph::from_edges(count, (0..count).map(|v| (v, (v + 1) % count))).unwrap()
    };
    let pairs = Program::of_formulation(&Total::new(1).unwrap().formulate(&cycle(5)).unwrap(), Vec::new());
    let triples = Program::of_formulation(&Dominating::new().formulate(&cycle(4)).unwrap(), Vec::new());
    assert!(cut_with(&[], &pairs) < 2.6 && cut_with(&[], &triples) < 1.4);
    for source in [Source::Elimination, Source::Halves, Source::Tableau] {
        assert!(cut_with(&[source], &pairs) > 2.99, "{source:?}");
    }
    for source in [Source::Thirds, Source::Tableau] {
        assert!(cut_with(&[source], &triples) > 1.99, "{source:?}");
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
        let rows: Vec<Arc<Row>> = rows.iter().map(|(row, bound, _)| Arc::new(Row::new(terms(row), *bound))).collect();
        let (point, fixings): (Vec<f64>, Vec<Fixing>) = columns.into_iter().unzip();
        let target = Target { rows: &rows, slacks: &[], point: &point, fixings: &fixings, is_monotone: is_monotone(&rows) };
        if let Some(cut) = Rounder::new(COUNT).cut(target, &multipliers, denominator) {
            prop_assert!(points(target).all(|set| cut.holds_for(&set)), "{:?}", cut);
        }
    }

    #[test]
    fn rounds_of_cuts_keep_every_set(case in cases(Kind::LINEAR, 10)) {
        cut_with(&Source::ALL, &Program::of_formulation(&case.formulation, Vec::new()));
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
    let rows = [Arc::new(Row::wide([(0, i64::MAX / 4), (1, 3)], i64::MAX / 8))];
    let target =
        Target { rows: &rows, slacks: &[], point: &[0.5; 2], fixings: &[None; 2], is_monotone: true };
    assert_eq!(Rounder::new(2).cut(target, &[(0, DENOMINATOR / 3)], DENOMINATOR), None);
}
