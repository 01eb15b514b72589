use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::*;
use crate::exact::lp::Certificate;
use crate::search::{Limits, Random};
use crate::testing::seeded;

const CUTOFF: f64 = 1e5;

/// Solves, and checks that the duals prove the value of a feasible point, or that there is none.
fn solve_and_check(lp: &mut Revised, costs: &[f64], rows: &[Arc<Row>], fixings: &[Fixing]) -> bool {
    let status = lp.solve(CUTOFF, 100_000, &mut Budget::new(&Limits::default(), Work::MAX));
    let mut certificate = Certificate::default();
    lp.duals(&mut certificate.duals);
    certificate.derive_from(costs, lp.rows(), fixings);
    if status != LpStatus::Optimal {
        assert!(
            status == LpStatus::CutOff && certificate.bound > 0.9 * CUTOFF,
            "{status:?} {}",
            certificate.bound
        );
        return false;
    }
    let point: Vec<f64> = (0..costs.len()).map(|column| lp.value(column)).collect();
    let cost: f64 = point.iter().zip(costs).map(|(value, cost)| value * cost).sum();
    assert!(rows.iter().all(|row| row.violation(&point) < 1e-4));
    assert!(
        point
            .iter()
            .zip(fixings)
            .all(|(&value, fixing)| (value - fixing.map_or(value.clamp(0.0, 1.0), f64::from)).abs() < 1e-4)
    );
    assert!((cost - certificate.bound).abs() < 1e-3 * (1.0 + cost), "{cost} {}", certificate.bound);
    true
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_solve_of_a_dive_is_optimal(count in 2..150usize, length in 2..12usize, dearest in 1..9u32, seed: u64) {
        let mut random = Random::seed_from_u64(seed);
        let costs: Vec<f64> = (0..count).map(|_| random.random_range(u32::from(dearest < 8)..=dearest).into()).collect();
        let mut rows: Vec<Arc<Row>> = Vec::new();
        let (mut lp, mut basis, mut fixings) = (Revised::new(&costs), Basis::default(), vec![None; count]);
        for _ in 0..4 {
            for _ in 0..=count / 3 {
                let terms = (0..length).map(|_| (random.random_range(0..count), [1, 1, 1, 1, 1, 2, 3, -1][random.random_range(0..8)]));
                let terms: Vec<(usize, i32)> = terms.collect();
                let most: i32 = terms.iter().map(|(_, coefficient)| coefficient).sum();
                rows.push(Arc::new(Row::new(terms, most.min(random.random_range(1..3)))));
                basis.add_rows(rows.last().cloned());
            }
            lp.load(basis, &fixings);
            if !solve_and_check(&mut lp, &costs, &rows, &fixings) {
                break;
            }
            lp.save();
            let mut tried = fixings.clone();
            for column in (0..3).map(|_| random.random_range(0..count)).filter(|&column| fixings[column].is_none()) {
                lp.fix(column, *tried[column].get_or_insert(column % 2 == 0));
            }
            solve_and_check(&mut lp, &costs, &rows, &tried);
            lp.restore();
            prop_assert!(solve_and_check(&mut lp, &costs, &rows, &fixings));
            (basis, fixings) = (lp.basis(|_| false), tried);
        }
    }
}

#[test]
fn a_singular_basis_is_mended() {
    let rows = [[0, 1], [0, 1], [1, 2]].map(|columns| Arc::new(Row::at_least(columns, 1)));
    let (costs, fixings) = ([1.0, 3.0, 1.0], [None; 3]);
    for (tight, basic) in [(2, 2), (3, 1), (1, 3), (3, 3)] {
        let tight_rows =
            rows.iter().enumerate().map(|(index, row)| (row.clone(), (index >= tight).then_some(1.0)));
        let mut lp = Revised::new(&costs);
        lp.load(
            Basis { rows: tight_rows.collect(), columns: (0..basic).map(|column| (column, 1.0)).collect() },
            &fixings,
        );
        assert!(solve_and_check(&mut lp, &costs, &rows, &fixings));
    }
}
