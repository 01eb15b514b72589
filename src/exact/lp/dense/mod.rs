//! A dense single-precision dual simplex for models of up to a few hundred variables.
//!
//! Each level of the search has its own tableau, which sheds fixed columns and met rows, so a pivot
//! deep in the tree touches only a few kilobytes.

mod simd;
mod simplex;
mod tableau;

use simplex::{Crash, Iterate};
use tableau::{Strip, Tableau};

use super::{LpNode, LpSolver, LpStatus, RowId, typical_cost};
use crate::exact::simd::Simd;
use crate::search::{Budget, Work};

/// Pivots after which rounding errors call for a fresh tableau.
const MAX_AGE: usize = 2000;
/// Costs are lowered by up to this share, which breaks the ties that make the method stall.
const PERTURBATION: f64 = 1e-4;
/// A crashed basis with a dual value below this is given up for the slack basis.
const WORST_DUAL: f32 = -1e-3;
/// Blocks in all saved tableaus (128 MB). Levels past it are rebuilt on return.
const MAX_SAVED_BLOCKS: usize = 2 << 20;
const PIVOTS_PER_POLL: usize = 64;

pub(crate) struct Dense {
    simd: Simd,
    /// Perturbed, and in units of `unit`.
    costs: Vec<f32>,
    unit: f64,
    current: Tableau,
    saved: Vec<Saved>,
    saved_blocks: usize,
    spare: Vec<Tableau>,
    pivot_row: Strip,
    coefficients: Vec<f32>,
    entries: Vec<f32>,
    /// The batches of pivots so far of a solve that is paused.
    batches: usize,
}

enum Saved {
    Whole(Box<Tableau>),
    Rows(Vec<RowId>),
}

impl Dense {
    pub(in crate::exact) fn new(costs: &[f64], simd: Simd) -> Self {
        const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
        let unit = typical_cost(costs);
        let perturbed = |(index, cost): (usize, &f64)| {
            let noise = PERTURBATION * (index as f64 * GOLDEN_RATIO).fract();
            (if *cost > 0.0 { cost / unit * (1.0 - noise) } else { 0.1 * noise }) as f32
        };
        Self {
            simd,
            costs: costs.iter().enumerate().map(perturbed).collect(),
            unit,
            current: Tableau::default(),
            saved: Vec::new(),
            saved_blocks: 0,
            spare: Vec::new(),
            pivot_row: Strip::default(),
            coefficients: vec![0.0; costs.len()],
            entries: Vec::new(),
            batches: 0,
        }
    }

    fn start_from_slacks(&mut self, node: LpNode<'_>, ids: &[RowId]) {
        self.current.reset(&self.costs, node.fixings);
        self.add_rows(node, ids);
    }
}

impl LpSolver for Dense {
    const RESTORES_ROWS: bool = true;

    fn load(&mut self, node: LpNode<'_>, ids: &[RowId]) {
        self.saved.clear();
        self.saved_blocks = 0;
        self.start_from_slacks(node, ids);
    }

    fn add_rows(&mut self, node: LpNode<'_>, ids: &[RowId]) {
        for &id in ids {
            self.current.add_row(
                id,
                &node.rows[id as usize],
                node.fixings,
                &mut self.coefficients,
                &mut self.entries,
            );
        }
    }

    fn drop_rows(&mut self, is_spent: impl Fn(RowId, f64) -> bool) {
        let tableau = &mut self.current;
        for row in (0..tableau.basic.len()).rev() {
            if tableau.basic[row].slack().is_some_and(|id| is_spent(id, tableau.values[row].into())) {
                tableau.remove_row(row);
            }
        }
    }

    fn visit_rows(&self, mut visit: impl FnMut(RowId)) {
        self.current.row_ids().for_each(&mut visit);
        for saved in &self.saved {
            match saved {
                Saved::Whole(tableau) => tableau.row_ids().for_each(&mut visit),
                Saved::Rows(ids) => ids.iter().copied().for_each(&mut visit),
            }
        }
    }

    fn fix(&mut self, variable: usize, value: bool) {
        self.current.fix(variable, value);
    }

    fn push(&mut self) {
        if self.saved_blocks + self.current.cells.len() > MAX_SAVED_BLOCKS {
            self.saved.push(Saved::Rows(self.current.row_ids().collect()));
            return;
        }
        let mut child = self.spare.pop().unwrap_or_default();
        child.copy_from(&self.current);
        self.saved_blocks += self.current.cells.len();
        self.saved.push(Saved::Whole(Box::new(std::mem::replace(&mut self.current, child))));
    }

    fn pop(&mut self, node: LpNode<'_>) {
        match self.saved.pop() {
            Some(Saved::Whole(parent)) => {
                self.saved_blocks -= parent.cells.len();
                self.spare.push(std::mem::replace(&mut self.current, *parent));
            }
            Some(Saved::Rows(ids)) => self.start_from_slacks(node, &ids),
            None => {}
        }
    }

    fn refresh(&mut self, node: LpNode<'_>) {
        let ids: Vec<RowId> = self.current.row_ids().collect();
        let variables: Vec<usize> = self.current.basic.iter().filter_map(|label| label.variable()).collect();
        let loose = self.current.basic.len() - variables.len();
        self.start_from_slacks(node, &ids);
        let tableau = &mut self.current;
        let tight = (loose..ids.len()).collect();
        simd::run(self.simd, Crash { tableau, pivot_row: &mut self.pivot_row, variables: &variables, tight });
        tableau.age = 0;
        for column in 0..tableau.nonbasic.len() {
            let cost = tableau.reduced_costs[column];
            if tableau.nonbasic[column].variable().is_some() && cost < 0.0 {
                tableau.flip(column);
            } else if cost < WORST_DUAL || cost.is_nan() {
                return self.start_from_slacks(node, &ids);
            }
        }
    }

    fn solve(&mut self, node: LpNode<'_>, cutoff: f64, budget: &mut Budget<'_>) -> LpStatus {
        let size = self.current.basic.len() + self.current.nonbasic.len();
        for batch in std::mem::take(&mut self.batches)..=20 * size / PIVOTS_PER_POLL {
            let age = self.current.age;
            let (tableau, pivot_row) = (&mut self.current, &mut self.pivot_row);
            let status = simd::run(
                self.simd,
                Iterate { tableau, pivot_row, cutoff: cutoff / self.unit, max_pivots: PIVOTS_PER_POLL },
            );
            let pivots = tableau.age - age;
            let goes_on =
                budget.spend(((pivots + 2) * (150 + tableau.panel_count() * tableau.nonbasic.len())) as Work);
            // At an optimum no fixed variable is left in the basis by more than a tie, so the
            // fresh tableau can take the same basis.
            if status == LpStatus::Optimal && tableau.age > MAX_AGE.max(3 * size) {
                self.refresh(node);
            } else if status != LpStatus::Stalled {
                return status;
            }
            if !goes_on {
                self.batches = batch + 1;
                return LpStatus::Paused;
            }
        }
        LpStatus::Stalled
    }

    fn bytes(&self) -> usize {
        size_of::<simd::Block>() * (self.saved_blocks + 2 * self.current.cells.len())
    }

    fn duals(&self, duals: &mut Vec<(RowId, f64)>) {
        let tableau = &self.current;
        let slacks = tableau
            .nonbasic
            .iter()
            .enumerate()
            .filter_map(|(column, label)| Some((label.slack()?, tableau.reduced_costs[column])));
        let positive = slacks.chain(tableau.ray).filter(|&(_, dual)| dual > 0.0);
        duals.extend(positive.map(|(id, dual)| (id, f64::from(dual) * self.unit)));
    }

    fn point(&self, values: &mut [f64], mobility: &mut [f32]) {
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
                mobility[variable] = tableau.norms[row];
            }
        }
    }
}
