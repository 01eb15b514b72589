use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::*;
use crate::formulation::Row;
use crate::search::{Limits, Random, Work};
use crate::testing::seeded;

const CUTOFF: f64 = 1e4;

impl Backend {
    pub(in crate::exact) fn all() -> Vec<Self> {
        let others = [
            Self::Revised,
            #[cfg(feature = "cbc")]
            Self::Clp,
        ];
        Simd::available().into_iter().map(Self::Dense).chain(others).collect()
    }
}

/// Solves, and checks that the duals prove the value of a feasible point, or that there is none.
fn solve_and_check(lp: &mut dyn Lp, costs: &[f64], rows: &[Arc<Constraint>], fixings: &[Fixing]) -> bool {
    let status = lp.solve(fixings, CUTOFF, &mut 100_000, &mut Budget::new(&Limits::default(), Work::MAX));
    let mut proof = SafeBound::default();
    proof.derive(lp, costs, fixings);
    if proof.bound > costs.iter().sum() {
        return false;
    }
    assert_eq!(status, LpStatus::Optimal);
    let mut point: Vec<f64> = fixings.iter().map(|&fixing| f64::from(fixing == Some(true))).collect();
    lp.point(&mut point, &mut vec![0.0; costs.len()]);
    let cost: f64 = point.iter().zip(costs).map(|(value, cost)| value * cost).sum();
    assert!(rows.iter().all(|row| row.violation(&point) < 2e-3));
    let is_within = |(&value, fixing): (&f64, &Fixing)| {
        (value - fixing.map_or(value.clamp(0.0, 1.0), f64::from)).abs() < 2e-3
    };
    assert!(point.iter().zip(fixings).all(is_within));
    assert!((cost - proof.bound).abs() < 2e-3 * (1.0 + cost), "{cost} {}", proof.bound);
    true
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_solve_of_a_dive_is_optimal(
        backend in prop::sample::select(Backend::all()),
        (count, length, dearest) in (2..150usize, 2..12usize, 1..9u32),
        seed: u64,
    ) {
        let mut random = Random::seed_from_u64(seed);
        let costs: Vec<f64> = (0..count).map(|_| random.random_range(u32::from(dearest < 8)..=dearest).into()).collect();
        let (lp, mut rows, mut fixings) = (&mut *backend.start(&costs), Vec::new(), vec![None; count]);
        let mut more_rows = || {
            let row = |_| {
                let terms = (0..length).map(|_| (random.random_range(0..count), [1, 1, 1, 1, 1, 2, 3, -1][random.random_range(0..8)]));
                let terms: Vec<(usize, i32)> = terms.collect();
                let most: i32 = terms.iter().map(|(_, coefficient)| coefficient).sum();
                Row::new(terms, most.min(random.random_range(1..3)))
            };
            Constraint::definitions((0..=count / 3).map(row).collect())
        };
        for round in 0..4 {
            let (new, basis) = (more_rows(), if round == 0 { Basis::default() } else { lp.basis() });
            rows.extend(new.iter().cloned());
            lp.load(basis.with_rows(&new), &fixings);
            if !solve_and_check(lp, &costs, &rows, &fixings) {
                break;
            }
            lp.push();
            let mut tried = fixings.clone();
            for column in (0..3).map(|step| (seed as usize % 997 + 7 * round + 31 * step) % count) {
                if tried[column].is_none() {
                    lp.fix(column, *tried[column].insert(column % 2 == 0));
                }
            }
            if solve_and_check(lp, &costs, &rows, &tried) && round % 2 == 1 {
                let local = more_rows();
                lp.replace_rows(&|_, _| false, &local, &tried);
                solve_and_check(lp, &costs, &[rows.clone(), local].concat(), &tried);
            }
            lp.pop(&fixings);
            prop_assert!(solve_and_check(lp, &costs, &rows, &fixings));
            fixings = tried;
        }
    }
}

#[test]
fn a_singular_basis_is_mended() {
    let rows =
        Constraint::definitions([[0, 1], [0, 1], [1, 2]].map(|columns| Row::at_least(columns, 1)).into());
    let (costs, fixings) = ([1.0, 3.0, 1.0], [None; 3]);
    for (backend, (tight, basic)) in itertools::iproduct!(Backend::all(), [(2, 2), (3, 1), (1, 3), (3, 3)]) {
        let tight_rows =
            rows.iter().enumerate().map(|(index, row)| (row.clone(), (index >= tight).then_some(1.0)));
        let mut lp = backend.start(&costs);
        lp.load(
            Basis { rows: tight_rows.collect(), columns: (0..basic).map(|column| (column, 1.0)).collect() },
            &fixings,
        );
        assert!(solve_and_check(&mut *lp, &costs, &rows, &fixings));
    }
}
