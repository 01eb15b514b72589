//! The LP on Clp. Each change of rows loads a new model, since each call of Clp factorizes afresh anyway.

use std::sync::Arc;

use super::{Basis, Constraint, Fixing, IsSpent, Lp, LpStatus, RowId, typical_cost};
use crate::exact::ffi::clp::{Clp, ClpEnding};
use crate::search::{Budget, MILLISECOND, Work};

/// The cost of an extra column that can meet every row. With it no LP is infeasible, so the duals
/// always carry the proof, where Clp's infeasibility rays would not.
const ELASTIC_COST: f64 = 1e7;
/// Clp cannot be interrupted, so one call gets at most this much work.
const WORK_PER_CALL: Work = 100 * MILLISECOND;
/// The factorization at the start of a call takes as long as so many iterations.
const ITERATIONS_PER_CALL: Work = 15;

pub(super) struct ClpLp {
    clp: Clp,
    /// In units of `unit`, with the elastic column last.
    costs: Vec<f64>,
    unit: f64,
    rows: Vec<Arc<Constraint>>,
    entries: usize,
    saved: Vec<Basis>,
}

impl ClpLp {
    pub(super) fn new(costs: &[f64]) -> Self {
        let unit = typical_cost(costs);
        let costs: Vec<f64> = costs.iter().map(|cost| cost / unit).chain([ELASTIC_COST]).collect();
        Self { clp: Clp::new(&costs), costs, unit, rows: Vec::new(), entries: 0, saved: Vec::new() }
    }

    fn reload(&mut self, basis: Basis) {
        if self.clp.fault().is_none() {
            self.clp = Clp::new(&self.costs);
        }
        let elastic = self.costs.len() - 1;
        self.clp.add_rows(basis.rows.iter().map(|(row, _)| {
            (row.terms().map(|(column, c)| (column, c as f64)).chain([(elastic, 1.0)]), row.bound() as f64)
        }));
        let mut is_basic = vec![false; self.costs.len()];
        basis.columns.iter().for_each(|&(column, _)| is_basic[column as usize] = true);
        is_basic.extend(basis.rows.iter().map(|(_, weight)| weight.is_some()));
        self.clp.set_basis(&is_basic);
        self.rows = basis.rows.into_iter().map(|(row, _)| row).collect();
        self.entries = self.rows.iter().map(|row| row.terms().len()).sum();
    }
}

impl Lp for ClpLp {
    fn load(&mut self, basis: Basis, _: &[Fixing]) {
        self.saved.clear();
        self.reload(basis);
    }

    fn basis(&self) -> Basis {
        let (is_basic, count) = (self.clp.basis(), self.costs.len());
        let rows = self.rows.iter().zip(&is_basic[count..]);
        Basis {
            rows: rows.map(|(row, is_basic)| (row.clone(), is_basic.then_some(0.0))).collect(),
            columns: (0..count - 1)
                .filter(|&column| is_basic[column])
                .map(|column| (column as u32, 0.0))
                .collect(),
        }
    }

    fn rows(&self) -> &[Arc<Constraint>] {
        &self.rows
    }

    fn replace_rows(&mut self, is_spent: IsSpent<'_>, rows: &[Arc<Constraint>], _: &[Fixing]) {
        let (mut basis, point) = (self.basis(), self.clp.values());
        basis.rows.retain(|(row, weight)| weight.is_none() || !is_spent(row, -row.violation(point)));
        self.reload(basis.with_rows(rows));
    }

    // Each solve sets the bounds from its fixings.
    fn fix(&mut self, _: usize, _: bool) {}

    fn push(&mut self) {
        self.saved.push(self.basis());
    }

    fn pop(&mut self, _: &[Fixing]) {
        self.saved.pop().into_iter().for_each(|basis| self.reload(basis));
    }

    fn refresh(&mut self, _: &[Fixing]) {}

    fn solve(
        &mut self,
        fixings: &[Fixing],
        cutoff: f64,
        pivots: &mut usize,
        budget: &mut Budget<'_>,
    ) -> LpStatus {
        self.clp.set_bounds(|column| match fixings.get(column) {
            Some(&Some(value)) => (value.into(), value.into()),
            Some(None) => (0.0, 1.0),
            None => (0.0, f64::MAX),
        });
        let per_iteration = (4_000 + 60 * (self.rows.len() + self.costs.len()) + 3 * self.entries) as Work;
        while *pivots > 0 {
            let most = ((WORK_PER_CALL / per_iteration).max(50) as usize).min(*pivots);
            let (ending, iterations) = self.clp.solve(cutoff / self.unit, most);
            let goes_on = budget.spend((iterations as Work + ITERATIONS_PER_CALL) * per_iteration);
            *pivots = pivots.saturating_sub(iterations);
            match (ending, self.clp.fault()) {
                (_, Some(fault)) => return LpStatus::Abandoned(Some(fault.clone().into())),
                (ClpEnding::Optimal, _) => return LpStatus::Optimal,
                (ClpEnding::PastLimit, _) => return LpStatus::CutOff,
                (ClpEnding::OutOfIterations, _) if iterations > 0 && goes_on => {}
                (ClpEnding::OutOfIterations, _) if iterations > 0 => return LpStatus::Paused,
                _ => break,
            }
        }
        LpStatus::Stalled
    }

    fn duals(&self, duals: &mut Vec<(RowId, f64)>) {
        let positive = (0..).zip(self.clp.duals()).filter(|&(_, &dual)| dual > 0.0);
        duals.extend(positive.map(|(row, dual)| (row, dual * self.unit)));
    }

    fn point(&self, values: &mut [f64], _: &mut [f32]) {
        values.iter_mut().zip(self.clp.values()).for_each(|(value, &solved)| *value = solved);
    }

    fn bytes(&self) -> usize {
        100 * self.entries + (500 + 16 * self.saved.len()) * (self.rows.len() + self.costs.len())
    }
}
