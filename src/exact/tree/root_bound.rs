//! The bound of the root alone, for those who study it.

use std::sync::Arc;

use super::cutting::keep_deepest;
use super::knowledge::Knowledge;
use crate::exact::lp::Certificate;
use crate::exact::lp::{LpSolver, LpStatus};
use crate::search::{Budget, Incumbent, Program};

/// As many rounds of cuts as the search gives its own root.
const MAX_ROUNDS: usize = 200;

/// The value of the LP with the separators' cuts, or a lower bound on it if `budget` ends first.
/// `None` if the LP is infeasible.
pub(crate) fn relaxation_bound(program: Program, budget: &mut Budget<'_>) -> Option<f64> {
    let known = Knowledge::new(Arc::new(program), Incumbent::INFINITE);
    #[cfg(feature = "cbc")]
    let lp = crate::exact::lp::Sparse::new(&known.costs);
    #[cfg(not(feature = "cbc"))]
    let Some(lp) = known
        .fits_dense()
        .then(|| crate::exact::lp::Dense::new(&known.costs, crate::exact::simd::Simd::fastest()))
    else {
        return Some(0.0);
    };
    cutting_planes(known, lp, budget)
}

fn cutting_planes(mut known: Knowledge, mut lp: impl LpSolver, budget: &mut Budget<'_>) -> Option<f64> {
    let total: f64 = known.costs.iter().sum();
    let (mut certificate, mut bound) = (Certificate::default(), 0.0f64);
    let mut point: Vec<f64> =
        known.assignment.fixings.iter().map(|&fixing| f64::from(fixing == Some(true))).collect();
    let mut mobility = vec![0.0; point.len()];
    let mut rows = known.first_rows.clone();
    lp.load(known.node(), &rows);
    for _ in 0..MAX_ROUNDS {
        let status = lp.solve(known.node(), 2.0 * total + 1.0, budget);
        certificate.duals.clear();
        lp.duals(&mut certificate.duals);
        certificate.derive(&known.costs, known.node());
        bound = bound.max(certificate.bound);
        if status != LpStatus::Optimal || bound > total {
            break;
        }
        lp.point(&mut point, &mut mobility);
        rows.clear();
        known.cutter.separate_all(&known.program, &mut known.pool, &point, &mut rows, budget);
        keep_deepest(&mut rows, known.pool.rows(), &point, usize::MAX);
        if rows.is_empty() {
            break;
        }
        lp.add_rows(known.node(), &rows);
    }
    (bound <= total).then_some(bound)
}
