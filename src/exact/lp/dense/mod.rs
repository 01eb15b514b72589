//! A dense single-precision dual simplex for models of up to a few hundred columns.
//!
//! Each level of the search has its own tableau, which sheds fixed columns and met rows, so a pivot
//! deep in the tree touches only a few kilobytes.

mod simd;
mod simplex;
mod tableau;

use std::sync::Arc;

use simplex::{Crash, Iterate};
use tableau::{Strip, Tableau};

use super::{Basis, Constraint, Fixing, IsSpent, Lp, LpStatus, RowId, perturbed, typical_cost};
use crate::exact::simd::Simd;
use crate::search::{Budget, Work};

/// Pivots after which rounding errors call for a fresh tableau.
const MAX_AGE: usize = 2000;
const PERTURBATION: f64 = 1e-4;
/// A crashed basis with a dual value below this is given up for the slack basis.
const WORST_DUAL: f32 = -1e-3;
/// Blocks in all saved tableaus (128 MB). Levels past it are rebuilt on return.
const MAX_SAVED_BLOCKS: usize = 2 << 20;
const PIVOTS_PER_POLL: usize = 64;

pub(super) struct Dense {
    simd: Simd,
    /// Perturbed, and in units of `unit`.
    costs: Vec<f32>,
    unit: f64,
    /// All that were added on the way to this node. The tableaus name them by their places.
    rows: Vec<Arc<Constraint>>,
    current: Tableau,
    /// Each with the number of rows then.
    saved: Vec<(Saved, usize)>,
    saved_blocks: usize,
    #[expect(clippy::vec_box, reason = "a box goes to `saved` and back without an allocation")]
    spare: Vec<Box<Tableau>>,
    pivot_row: Strip,
    coefficients: Vec<f32>,
    entries: Vec<f32>,
}

enum Saved {
    Tableau(Box<Tableau>),
    Basis(Basis),
}

impl Dense {
    pub(super) fn new(costs: &[f64], simd: Simd) -> Self {
        let unit = typical_cost(costs);
        Self {
            simd,
            costs: perturbed(costs, unit, PERTURBATION).map(|cost| cost as f32).collect(),
            unit,
            rows: Vec::new(),
            current: Tableau::default(),
            saved: Vec::new(),
            saved_blocks: 0,
            spare: Vec::new(),
            pivot_row: Strip::default(),
            coefficients: vec![0.0; costs.len()],
            entries: Vec::new(),
        }
    }

    fn add_row(&mut self, row: &Arc<Constraint>, fixings: &[Fixing]) {
        self.current.add_row(
            self.rows.len() as RowId,
            row,
            fixings,
            &mut self.coefficients,
            &mut self.entries,
        );
        self.rows.push(row.clone());
    }

    fn start_from_slacks(&mut self, basis: &Basis, fixings: &[Fixing]) {
        self.rows.truncate(self.saved.last().map_or(0, |&(_, count)| count));
        self.current.reset(&self.costs, fixings);
        basis.rows.iter().for_each(|(row, _)| self.add_row(row, fixings));
    }

    fn reload(&mut self, basis: &Basis, fixings: &[Fixing]) {
        // A basic column needs its place in the tableau, even if it has been fixed since.
        let columns: Vec<usize> = basis.columns.iter().map(|&(column, _)| column as usize).collect();
        let mut relaxed = fixings.to_vec();
        columns.iter().for_each(|&column| relaxed[column] = None);
        self.start_from_slacks(basis, &relaxed);
        let tableau = &mut self.current;
        let tight = (0..basis.rows.len()).filter(|&row| basis.rows[row].1.is_none()).collect();
        simd::run(self.simd, Crash { tableau, pivot_row: &mut self.pivot_row, variables: &columns, tight });
        tableau.age = 0;
        for column in columns {
            fixings[column].inspect(|&value| tableau.fix(column, value));
        }
        for column in 0..tableau.nonbasic.len() {
            let cost = tableau.reduced_costs[column];
            if tableau.nonbasic[column].variable().is_some() && cost < 0.0 {
                tableau.flip(column);
            } else if cost < WORST_DUAL || cost.is_nan() {
                return self.start_from_slacks(basis, fixings);
            }
        }
    }
}

impl Lp for Dense {
    fn load(&mut self, basis: Basis, fixings: &[Fixing]) {
        self.saved.clear();
        self.saved_blocks = 0;
        self.reload(&basis, fixings);
    }

    fn basis(&self) -> Basis {
        let Tableau { basic, nonbasic, .. } = &self.current;
        let rows = [(basic, Some(0.0)), (nonbasic, None)].into_iter().flat_map(|(labels, weight)| {
            labels.iter().filter_map(move |label| Some((self.rows[label.slack()? as usize].clone(), weight)))
        });
        let columns = basic.iter().filter_map(|label| Some((label.variable()? as u32, 0.0)));
        Basis { rows: rows.collect(), columns: columns.collect() }
    }

    fn rows(&self) -> &[Arc<Constraint>] {
        &self.rows
    }

    fn replace_rows(&mut self, is_spent: IsSpent<'_>, rows: &[Arc<Constraint>], fixings: &[Fixing]) {
        self.shed_rows(is_spent);
        rows.iter().for_each(|row| self.add_row(row, fixings));
    }

    fn shed_rows(&mut self, is_spent: IsSpent<'_>) {
        let tableau = &mut self.current;
        for place in (0..tableau.basic.len()).rev() {
            let row = tableau.basic[place].slack();
            if row.is_some_and(|row| is_spent(&self.rows[row as usize], tableau.values[place].into())) {
                tableau.remove_row(place);
            }
        }
    }

    fn fix(&mut self, column: usize, value: bool) {
        self.current.fix(column, value);
    }

    fn push(&mut self) {
        let saved = if self.saved_blocks + self.current.cells.len() > MAX_SAVED_BLOCKS {
            Saved::Basis(self.basis())
        } else {
            let mut copy = self.spare.pop().unwrap_or_default();
            copy.copy_from(&self.current);
            self.saved_blocks += self.current.cells.len();
            std::mem::swap(&mut self.current, &mut copy);
            Saved::Tableau(copy)
        };
        self.saved.push((saved, self.rows.len()));
    }

    fn pop(&mut self, fixings: &[Fixing]) {
        match self.saved.pop() {
            Some((Saved::Tableau(mut parent), count)) => {
                self.saved_blocks -= parent.cells.len();
                self.rows.truncate(count);
                std::mem::swap(&mut self.current, &mut parent);
                self.spare.push(parent);
            }
            Some((Saved::Basis(basis), _)) => self.reload(&basis, fixings),
            None => {}
        }
    }

    fn refresh(&mut self, fixings: &[Fixing]) {
        self.reload(&self.basis(), fixings);
    }

    fn solve(
        &mut self,
        fixings: &[Fixing],
        cutoff: f64,
        pivots: &mut usize,
        budget: &mut Budget<'_>,
    ) -> LpStatus {
        while *pivots > 0 {
            let (age, max_pivots) = (self.current.age, PIVOTS_PER_POLL.min(*pivots));
            let (tableau, pivot_row) = (&mut self.current, &mut self.pivot_row);
            let status =
                simd::run(self.simd, Iterate { tableau, pivot_row, cutoff: cutoff / self.unit, max_pivots });
            let (done, [rows, columns]) = (tableau.age - age, [tableau.basic.len(), tableau.nonbasic.len()]);
            *pivots -= done;
            let goes_on = budget.spend(((done + 2) * (150 + tableau.panel_count() * columns)) as Work);
            if status == LpStatus::Optimal && tableau.age > MAX_AGE.max(3 * (rows + columns)) {
                self.refresh(fixings);
            } else if status != LpStatus::Stalled {
                return status;
            }
            if !goes_on {
                return LpStatus::Paused;
            }
        }
        LpStatus::Stalled
    }

    fn duals(&self, duals: &mut Vec<(RowId, f64)>) {
        let tableau = &self.current;
        let positive = tableau.on_slacks(|column| tableau.reduced_costs[column]).chain(tableau.ray);
        duals.extend(
            positive.filter(|&(_, dual)| dual > 0.0).map(|(row, dual)| (row, f64::from(dual) * self.unit)),
        );
    }

    fn point(&self, values: &mut [f64], norms: &mut [f32]) {
        let tableau = &self.current;
        for label in &tableau.nonbasic {
            if let Some(variable) = label.variable() {
                values[variable] = f64::from(label.is_complemented());
            }
        }
        for (row, label) in tableau.basic.iter().enumerate() {
            if let Some(variable) = label.variable() {
                let value = f64::from(tableau.values[row]);
                values[variable] = if label.is_complemented() { 1.0 - value } else { value };
                norms[variable] = tableau.norms[row];
            }
        }
    }

    fn multipliers(&mut self, column: usize, budget: &mut Budget<'_>) -> Vec<(usize, f64)> {
        let tableau = &self.current;
        budget.spend(4 * (tableau.basic.len() + tableau.nonbasic.len()) as Work);
        let Some(place) = tableau.place_of(column) else { return Vec::new() };
        let (blocks, lane) = tableau.row(place);
        let sign = if tableau.basic[place].is_complemented() { -1.0 } else { 1.0 };
        tableau
            .on_slacks(|slack| sign * blocks[slack].0[lane])
            .map(|(row, times)| (row as usize, times.into()))
            .collect()
    }

    fn bytes(&self) -> usize {
        size_of::<simd::Block>() * (self.saved_blocks + 2 * self.current.cells.len())
    }
}
