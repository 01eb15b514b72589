//! The relaxation on Clp, for models too large for a dense tableau.

use rustc_hash::FxHashMap;

use super::{LpNode, LpSolver, LpStatus, RowId, typical_cost};
use crate::Error;
use crate::exact::ffi::clp::{BASIC, Clp, ClpEnding, STATUS_BITS};
use crate::search::{Budget, MILLISECOND, Work};

/// The cost of an extra column that can meet every row. With it no LP is infeasible, so the duals
/// always carry the proof, where Clp's infeasibility rays would not.
const ELASTIC_COST: f64 = 1e7;
/// Clp cannot be interrupted, so one call gets at most this much work. Each call factorizes afresh,
/// which takes as long as some tens of iterations.
const WORK_PER_CALL: Work = 100 * MILLISECOND;
/// Columns and rows in all saved bases.
const MAX_SAVED: usize = 8 << 20;

pub(crate) struct Sparse {
    clp: Clp,
    /// In units of `unit`, with the elastic column last.
    costs: Vec<f64>,
    unit: f64,
    /// The id and the bound of each of Clp's rows.
    rows: Vec<(RowId, f64)>,
    entries: usize,
    saved: Vec<Basis>,
    /// The iterations so far of a solve that is paused.
    iterations: usize,
}

/// The status of each column, and of each row that is binding. Empty if it was not kept.
#[derive(Default)]
struct Basis {
    columns: Vec<u8>,
    binding: FxHashMap<RowId, u8>,
}

impl Sparse {
    /// For `size` rows and columns with so many nonzeros.
    pub(crate) fn iteration_work(size: usize, entries: usize) -> Work {
        (4_000 + 60 * size + 3 * entries) as Work
    }

    pub(crate) fn new(costs: &[f64]) -> Self {
        let unit = typical_cost(costs);
        let costs: Vec<f64> = costs.iter().map(|cost| cost / unit).chain([ELASTIC_COST]).collect();
        Self {
            clp: Clp::new(&costs),
            costs,
            unit,
            rows: Vec::new(),
            entries: 0,
            saved: Vec::new(),
            iterations: 0,
        }
    }
}

impl LpSolver for Sparse {
    const RESTORES_ROWS: bool = false;

    fn load(&mut self, node: LpNode<'_>, ids: &[RowId]) {
        if self.clp.fault().is_none() {
            self.clp = Clp::new(&self.costs);
        }
        self.rows.clear();
        self.saved.clear();
        self.add_rows(node, ids);
        self.entries = ids.iter().map(|&id| node.rows[id as usize].terms().len()).sum();
    }

    fn add_rows(&mut self, node: LpNode<'_>, ids: &[RowId]) {
        let elastic = self.costs.len() - 1;
        self.clp.add_rows(ids.iter().map(|&id| {
            let row = &node.rows[id as usize];
            (
                row.terms().map(|(variable, c)| (variable, c as f64)).chain([(elastic, 1.0)]),
                row.bound() as f64,
            )
        }));
        self.rows.extend(ids.iter().map(|&id| (id, node.rows[id as usize].bound() as f64)));
    }

    fn drop_rows(&mut self, is_spent: impl Fn(RowId, f64) -> bool) {
        let rows = &self.rows;
        let mut deleted = self
            .clp
            .delete_loose_rows(|row, activity| is_spent(rows[row].0, activity - rows[row].1))
            .into_iter()
            .peekable();
        let mut places = 0..;
        self.rows.retain(|_| {
            let place = places.next();
            deleted.next_if(|&row| Some(row) == place).is_none()
        });
    }

    fn visit_rows(&self, visit: impl FnMut(RowId)) {
        let saved = self.saved.iter().flat_map(|basis| basis.binding.keys().copied());
        self.rows.iter().map(|&(id, _)| id).chain(saved).for_each(visit);
    }

    // Each solve reads the bounds from its node.
    fn fix(&mut self, _variable: usize, _value: bool) {}

    fn push(&mut self) {
        let statuses = self.clp.statuses();
        let fits = self.saved.len() * statuses.len() < MAX_SAVED;
        let basis = statuses.split_at_checked(self.costs.len()).filter(|_| fits).map(|(columns, rows)| {
            let rows = self.rows.iter().zip(rows).map(|(&(id, _), status)| (id, status & STATUS_BITS));
            let columns = columns.iter().map(|status| status & STATUS_BITS).collect();
            Basis { columns, binding: rows.filter(|&(_, status)| status != BASIC).collect() }
        });
        self.saved.push(basis.unwrap_or_default());
    }

    /// Brings back the binding rows that were dropped since, and the basis.
    fn pop(&mut self, node: LpNode<'_>) {
        let Some(Basis { columns, mut binding }) = self.saved.pop().filter(|basis| !basis.columns.is_empty())
        else {
            return;
        };
        let mut rows: Vec<u8> = self.rows.iter().map(|(id, _)| binding.remove(id).unwrap_or(BASIC)).collect();
        let (dropped, statuses): (Vec<RowId>, Vec<u8>) = binding.into_iter().unzip();
        if !dropped.is_empty() {
            self.add_rows(node, &dropped);
        }
        rows.extend(statuses);
        for (status, saved) in self.clp.statuses().iter_mut().zip(columns.into_iter().chain(rows)) {
            *status = saved;
        }
    }

    fn refresh(&mut self, _node: LpNode<'_>) {}

    fn solve(&mut self, node: LpNode<'_>, cutoff: f64, budget: &mut Budget<'_>) -> LpStatus {
        self.clp.set_bounds(|column| match node.fixings.get(column) {
            Some(&Some(value)) => (value.into(), value.into()),
            Some(None) => (0.0, 1.0),
            None => (0.0, f64::MAX),
        });
        let size = self.rows.len() + self.costs.len();
        let per_iteration = Self::iteration_work(size, self.entries);
        let max_iterations = (WORK_PER_CALL / per_iteration).max(50) as usize;
        let mut done = std::mem::take(&mut self.iterations);
        while done <= 50 * size {
            let (ending, iterations) = self.clp.solve(cutoff / self.unit, max_iterations);
            let goes_on = budget.spend((iterations as Work + 15) * per_iteration);
            done += max_iterations;
            match ending {
                ClpEnding::Optimal => return LpStatus::Optimal,
                ClpEnding::PastLimit => return LpStatus::CutOff,
                ClpEnding::OutOfIterations if goes_on => {}
                ClpEnding::OutOfIterations => {
                    self.iterations = done;
                    return LpStatus::Paused;
                }
                ClpEnding::Failed => break,
            }
        }
        LpStatus::Stalled
    }

    fn fault(&self) -> Option<&Error> {
        self.clp.fault()
    }

    fn bytes(&self) -> usize {
        let size = self.rows.len() + self.costs.len();
        100 * self.entries + 500 * size + 10 * MAX_SAVED.min(self.saved.len() * size)
    }

    fn duals(&self, duals: &mut Vec<(RowId, f64)>) {
        let positive = self.rows.iter().zip(self.clp.duals()).filter(|&(_, &dual)| dual > 0.0);
        duals.extend(positive.map(|(&(id, _), dual)| (id, dual * self.unit)));
    }

    fn point(&self, values: &mut [f64], _mobility: &mut [f32]) {
        for (value, &solved) in values.iter_mut().zip(self.clp.values()) {
            *value = solved;
        }
    }
}
