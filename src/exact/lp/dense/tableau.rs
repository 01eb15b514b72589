//! The condensed simplex tableau, and the edits that keep it as small as the node that it serves.

use std::ops::{Index, IndexMut};

use super::simd::{Block, WIDTH};
use crate::exact::lp::{Fixing, RowId};
use crate::formulation::Row;

/// Stands for an absent upper bound without making infinities.
pub(super) const UNBOUNDED: f32 = 1e30;

/// What a row or column of the tableau measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(u32);

impl Label {
    const SLACK: u32 = 1 << 31;
    const COMPLEMENTED: u32 = 1 << 30;

    pub(super) fn of_variable(variable: usize) -> Self {
        Self(variable as u32)
    }

    pub(super) fn of_slack(row: RowId) -> Self {
        Self(row | Self::SLACK)
    }

    #[inline]
    pub(super) fn slack(self) -> Option<RowId> {
        (self.0 & Self::SLACK != 0).then_some(self.0 & !(Self::SLACK | Self::COMPLEMENTED))
    }

    #[inline]
    pub(super) fn variable(self) -> Option<usize> {
        (self.0 & Self::SLACK == 0).then_some((self.0 & !Self::COMPLEMENTED) as usize)
    }

    /// Whether it measures `1 - x` in place of `x`.
    #[inline]
    pub(super) fn is_complemented(self) -> bool {
        self.0 & Self::COMPLEMENTED != 0
    }

    #[inline]
    pub(super) fn complemented(self) -> Self {
        Self(self.0 ^ Self::COMPLEMENTED)
    }

    #[inline]
    fn is(self, variable: usize) -> bool {
        self.0 & !Self::COMPLEMENTED == variable as u32
    }
}

/// Numbers stored in whole blocks.
#[derive(Debug, Default)]
pub(super) struct Strip(pub(super) Vec<Block>);

impl Index<usize> for Strip {
    type Output = f32;

    #[inline(always)]
    fn index(&self, index: usize) -> &f32 {
        &self.0[index / WIDTH].0[index % WIDTH]
    }
}

impl IndexMut<usize> for Strip {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut f32 {
        &mut self.0[index / WIDTH].0[index % WIDTH]
    }
}

/// `basic[i] = values[i] + Σ cell(i, j) · nonbasic[j]`, where every nonbasic label is at 0.
///
/// Sixteen rows form a panel, with one block per column, so that a pivot streams through memory
/// and sums the row norms without leaving its lanes. Lanes past the last row hold zeros.
#[derive(Debug, Default)]
pub(super) struct Tableau {
    pub(super) cells: Vec<Block>,
    /// Blocks from one panel to the next; at least the number of columns.
    pub(super) stride: usize,
    pub(super) basic: Vec<Label>,
    pub(super) nonbasic: Vec<Label>,
    pub(super) values: Strip,
    pub(super) lower: Strip,
    pub(super) upper: Strip,
    /// The squared length of each row, as of the last pivot.
    pub(super) norms: Strip,
    pub(super) reduced_costs: Strip,
    pub(super) objective: f64,
    /// The dual value of a basic slack, once its row has shown that no point is feasible.
    pub(super) ray: Option<(RowId, f32)>,
    /// Pivots since the cells were computed from the rows.
    pub(super) age: usize,
}

impl Tableau {
    /// The tableau without rows, in which every free variable is at 0.
    pub(super) fn reset(&mut self, costs: &[f32], fixings: &[Fixing]) {
        let free = (0..costs.len()).filter(|&v| fixings[v].is_none());
        *self = Self { nonbasic: free.clone().map(Label::of_variable).collect(), ..Self::default() };
        self.stride = self.nonbasic.len();
        self.reduced_costs.0.resize(self.stride.div_ceil(WIDTH), Block::default());
        for (column, variable) in free.enumerate() {
            self.reduced_costs[column] = costs[variable];
        }
        self.objective =
            (0..costs.len()).filter(|&v| fixings[v] == Some(true)).map(|v| f64::from(costs[v])).sum();
    }

    /// Becomes a copy of `source` without the gaps that removed columns left.
    pub(super) fn copy_from(&mut self, source: &Self) {
        self.stride = source.nonbasic.len();
        self.cells.clear();
        for panel in 0..source.panel_count() {
            self.cells.extend_from_slice(&source.cells[panel * source.stride..][..self.stride]);
        }
        self.basic.clone_from(&source.basic);
        self.nonbasic.clone_from(&source.nonbasic);
        self.values.0.clone_from(&source.values.0);
        self.lower.0.clone_from(&source.lower.0);
        self.upper.0.clone_from(&source.upper.0);
        self.norms.0.clone_from(&source.norms.0);
        self.reduced_costs.0.clone_from(&source.reduced_costs.0);
        (self.objective, self.ray, self.age) = (source.objective, source.ray, source.age);
    }

    #[inline]
    pub(super) fn panel_count(&self) -> usize {
        self.values.0.len()
    }

    /// The blocks that hold `row`, one per column, and its lane in them.
    #[inline]
    pub(super) fn row(&self, row: usize) -> (&[Block], usize) {
        (&self.cells[row / WIDTH * self.stride..][..self.nonbasic.len()], row % WIDTH)
    }

    /// Appends the slack of `row`. `coefficients` is scratch space of zeros, one per variable.
    pub(super) fn add_row(
        &mut self,
        id: RowId,
        row: &Row,
        fixings: &[Fixing],
        coefficients: &mut [f32],
        entries: &mut Vec<f32>,
    ) {
        let mut value = -row.bound() as f32;
        for (variable, coefficient) in row.terms() {
            coefficients[variable] = coefficient as f32;
        }
        // Takes each coefficient that the tableau has a place for, which leaves the fixed ones.
        let mut take = |label: Label, value: &mut f32| {
            let coefficient = label.variable().map_or(0.0, |v| std::mem::take(&mut coefficients[v]));
            if label.is_complemented() {
                *value += coefficient;
                return -coefficient;
            }
            coefficient
        };
        entries.clear();
        entries.extend(self.nonbasic.iter().map(|&label| take(label, &mut value)));
        for (index, &label) in self.basic.iter().enumerate() {
            let coefficient = take(label, &mut value);
            if coefficient != 0.0 {
                value += coefficient * self.values[index];
                let (blocks, lane) = self.row(index);
                for (entry, block) in entries.iter_mut().zip(blocks) {
                    *entry += coefficient * block.0[lane];
                }
            }
        }
        for (variable, _) in row.terms() {
            let coefficient = std::mem::take(&mut coefficients[variable]);
            if fixings[variable] == Some(true) {
                value += coefficient;
            }
        }
        self.append(Label::of_slack(id), value, entries);
    }

    fn append(&mut self, label: Label, value: f32, entries: &[f32]) {
        let index = self.basic.len();
        if index.is_multiple_of(WIDTH) {
            self.resize_panels(index / WIDTH + 1);
        }
        self.basic.push(label);
        (self.values[index], self.lower[index], self.upper[index]) = (value, 0.0, UNBOUNDED);
        let mut norm = 0.0;
        for (block, &entry) in self.cells[index / WIDTH * self.stride..].iter_mut().zip(entries) {
            block.0[index % WIDTH] = entry;
            norm += entry * entry;
        }
        self.norms[index] = norm;
    }

    fn resize_panels(&mut self, count: usize) {
        self.cells.resize(count * self.stride, Block::default());
        for strip in [&mut self.values, &mut self.lower, &mut self.upper, &mut self.norms] {
            strip.0.resize(count, Block::default());
        }
    }

    /// Removes a row; the last one takes its place.
    pub(super) fn remove_row(&mut self, row: usize) {
        self.basic.swap_remove(row);
        let (last, columns) = (self.basic.len(), self.nonbasic.len());
        let (before, tail) = self.cells.split_at_mut(last / WIDTH * self.stride);
        if row / WIDTH == last / WIDTH {
            for block in &mut tail[..columns] {
                block.0[row % WIDTH] = block.0[last % WIDTH];
                block.0[last % WIDTH] = 0.0;
            }
        } else {
            for (to, from) in before[row / WIDTH * self.stride..].iter_mut().zip(&mut tail[..columns]) {
                to.0[row % WIDTH] = std::mem::take(&mut from.0[last % WIDTH]);
            }
        }
        for strip in [&mut self.values, &mut self.lower, &mut self.upper, &mut self.norms] {
            strip[row] = strip[last];
            strip[last] = 0.0;
        }
        if last.is_multiple_of(WIDTH) {
            self.resize_panels(last / WIDTH);
        }
    }

    /// Fixes a column at 0 by removing it; the last one takes its place.
    #[inline]
    pub(super) fn remove_column(&mut self, column: usize) {
        self.nonbasic.swap_remove(column);
        let last = self.nonbasic.len();
        for panel in self.cells.chunks_exact_mut(self.stride) {
            panel[column] = panel[last];
        }
        self.reduced_costs[column] = self.reduced_costs[last];
        self.reduced_costs[last] = 0.0;
    }

    /// Moves a nonbasic variable to its other bound.
    pub(super) fn flip(&mut self, column: usize) {
        for (panel, values) in self.cells.chunks_exact_mut(self.stride).zip(&mut self.values.0) {
            for (cell, value) in panel[column].0.iter_mut().zip(&mut values.0) {
                *value += *cell;
                *cell = -*cell;
            }
        }
        self.objective += f64::from(self.reduced_costs[column]);
        self.reduced_costs[column] = -self.reduced_costs[column];
        self.nonbasic[column] = self.nonbasic[column].complemented();
    }

    pub(super) fn fix(&mut self, variable: usize, value: bool) {
        if let Some(column) = self.column_of(variable) {
            if self.nonbasic[column].is_complemented() != value {
                self.flip(column);
            }
            self.remove_column(column);
        } else if let Some(row) = self.place_of(variable) {
            let target = f32::from(value != self.basic[row].is_complemented());
            (self.lower[row], self.upper[row]) = (target, target);
        }
    }

    pub(super) fn column_of(&self, variable: usize) -> Option<usize> {
        self.nonbasic.iter().position(|label| label.is(variable))
    }

    pub(super) fn place_of(&self, variable: usize) -> Option<usize> {
        self.basic.iter().position(|label| label.is(variable))
    }

    /// The binding rows, each with the `entry` of its slack's column.
    pub(super) fn on_slacks(&self, entry: impl Fn(usize) -> f32) -> impl Iterator<Item = (RowId, f32)> {
        self.nonbasic
            .iter()
            .enumerate()
            .filter_map(move |(column, label)| Some((label.slack()?, entry(column))))
    }
}
