//! A plain dual simplex in `f64`, without perturbation, for the few nodes whose bound ties with the
//! best set. The fast back ends miss such a tie by their rounding, and would never prune it.

use super::{LpNode, RowId};
use crate::search::Work;

/// One solve then takes up to a few tenths of a second.
const MAX_CELLS: usize = 250_000;
/// A value above minus this is feasible, and an entry below it is no pivot.
const TOLERANCE: f64 = 1e-9;

/// Each basic variable equals its `values` entry plus its row of `cells` times the nonbasic ones,
/// which are all 0. Labels from `free.len()` on are the slacks of the rows.
struct Dictionary {
    cells: Vec<Vec<f64>>,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

/// Dual values for the rows `ids` at `node`, and the work done. They are optimal unless the LP is
/// too large, infeasible or stalls.
pub(in crate::exact) fn duals(costs: &[f64], node: LpNode<'_>, ids: &[RowId]) -> (Vec<(RowId, f64)>, Work) {
    let free: Vec<usize> = (0..costs.len()).filter(|&variable| node.fixings[variable].is_none()).collect();
    if free.len() * ids.len() > MAX_CELLS {
        return (Vec::new(), costs.len() as Work);
    }
    let mut dictionary = Dictionary {
        cells: vec![vec![0.0; free.len()]; ids.len()],
        values: ids.iter().map(|&id| -node.rows[id as usize].bound() as f64).collect(),
        reduced_costs: free.iter().map(|&variable| costs[variable]).collect(),
        basic: (free.len()..free.len() + ids.len()).collect(),
        nonbasic: (0..free.len()).collect(),
    };
    for (row, &id) in ids.iter().enumerate() {
        for (variable, coefficient) in node.rows[id as usize].terms() {
            match free.binary_search(&variable) {
                Ok(column) => dictionary.cells[row][column] = coefficient as f64,
                Err(_) => {
                    dictionary.values[row] +=
                        coefficient as f64 * f64::from(node.fixings[variable] == Some(true))
                }
            }
        }
    }
    let pivots = (0..4 * (free.len() + ids.len())).take_while(|_| dictionary.pivot().is_some()).count();
    let priced = dictionary.nonbasic.iter().zip(dictionary.reduced_costs).filter(|&(_, dual)| dual > 0.0);
    let duals = priced.filter_map(|(label, dual)| Some((ids[label.checked_sub(free.len())?], dual)));
    (duals.collect(), ((pivots + 4) * (100 + free.len() * ids.len() / 2)) as Work)
}

impl Dictionary {
    /// Drives the most infeasible variable out of the basis, unless there is none or no pivot.
    fn pivot(&mut self) -> Option<()> {
        let excess = |row: usize| {
            let is_bounded = self.basic[row] < self.nonbasic.len();
            (-self.values[row]).max(if is_bounded { self.values[row] - 1.0 } else { 0.0 })
        };
        let infeasible = (0..self.values.len()).filter(|&row| excess(row) > TOLERANCE);
        let row = infeasible.max_by(|&a, &b| excess(a).total_cmp(&excess(b)))?;
        if self.values[row] > 0.0 {
            // From here on the variable stands for its distance from 1.
            self.values[row] = 1.0 - self.values[row];
            self.cells[row].iter_mut().for_each(|cell| *cell = -*cell);
        }
        let cells = &self.cells[row];
        let ratio = |column: usize| self.reduced_costs[column].max(0.0) / cells[column];
        let helpful = (0..cells.len()).filter(|&column| cells[column] > TOLERANCE);
        let column =
            helpful.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)).then(cells[b].total_cmp(&cells[a])))?;
        let mut solved = std::mem::take(&mut self.cells[row]);
        let entry = std::mem::replace(&mut solved[column], -1.0);
        solved.iter_mut().for_each(|cell| *cell /= -entry);
        let value = self.values[row] / -entry;
        let substitute = |cells: &mut [f64]| {
            let factor = cells.get_mut(column).map_or(0.0, std::mem::take);
            if factor != 0.0 {
                cells.iter_mut().zip(&solved).for_each(|(cell, solved)| *cell += factor * solved);
            }
            factor
        };
        for (cells, other) in self.cells.iter_mut().zip(&mut self.values) {
            *other += substitute(cells) * value;
        }
        substitute(&mut self.reduced_costs);
        (self.cells[row], self.values[row]) = (solved, value);
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        Some(())
    }
}
