//! Gaussian elimination of a basis: sparse with short columns first, and dense once it has filled in.

use super::Term;
use super::factor::{Cell, Factor, TINY};
use crate::containers::{GrowableLists, Lists, NONE};

/// A pivot is at least this share of the greatest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A column without a greater entry depends on the others.
const LEAST_PIVOT: f64 = 1e-8;
/// Dense elimination is quicker once the shortest column fills one in this many rows.
const DENSE_RATIO: usize = 5;
/// Spare room in each list, for fill and updates.
const SPARE: u32 = 6;

/// Columns are named by their positions in the list of basic ones.
#[derive(Default)]
pub(super) struct Elimination {
    /// The rows that are still to be pivoted, and what the others were when they were.
    rows: GrowableLists<Cell>,
    /// The rows of each column, including some that have been pivoted.
    patterns: GrowableLists<u32>,
    /// The open rows in each column, or [`NONE`] once it is done with.
    counts: Vec<u32>,
    /// The columns by count. One whose count has changed since is passed over.
    buckets: Vec<Vec<u32>>,
    least_count: usize,
    single_rows: Vec<u32>,
    is_open: Vec<bool>,
    /// The pivot row by column, and the last row in which each of its columns was met.
    scattered: Vec<(f64, u32)>,
    pivot_row: Vec<Cell>,
    pivot_column: Vec<Cell>,
    dense: Vec<f64>,
    /// The place of each column, or [`NONE`] if it had to leave the basis.
    pub(super) places: Vec<u32>,
}

impl Elimination {
    /// Factors the `basic` columns of `matrix` with the slacks of the rows that are not `tight`. Where
    /// those are no basis, columns leave and slacks come in.
    pub(super) fn run(&mut self, matrix: &Lists<Term>, basic: &[u32], tight: &[bool], factor: &mut Factor) {
        self.start(matrix, basic, tight, factor);
        let mut left = basic.len();
        while let Some((column, row)) = self.next_column() {
            let count = self.counts[column] as usize;
            if row.is_none() && count > 2 && DENSE_RATIO * count > left {
                self.finish_densely(factor);
                break;
            }
            self.eliminate(column, row, factor);
            left -= 1;
        }
        self.store_upper(matrix, basic, tight, factor);
    }

    fn start(&mut self, matrix: &Lists<Term>, basic: &[u32], tight: &[bool], factor: &mut Factor) {
        let terms =
            |column: u32| matrix.get(column as usize).iter().filter(|term| tight[term.index as usize]);
        let mut lengths = vec![0; tight.len()];
        self.counts.clear();
        for &column in basic {
            self.counts.push(terms(column).inspect(|term| lengths[term.index as usize] += 1).count() as u32);
            factor.visits += 20 + 8 * matrix.get(column as usize).len();
        }
        self.rows.reset(lengths.iter().map(|&length| 2 * length));
        self.patterns.reset(self.counts.iter().map(|&count| 2 * count));
        self.buckets.iter_mut().for_each(Vec::clear);
        self.buckets.resize_with(tight.len() + 1, Vec::new);
        for (position, &column) in basic.iter().enumerate() {
            for term in terms(column) {
                self.rows
                    .push(term.index as usize, Cell { index: position as u32, value: term.value.into() });
                self.patterns.push(position, term.index);
            }
            self.buckets[self.counts[position] as usize].push(position as u32);
        }
        self.least_count = 0;
        self.single_rows = (0..tight.len() as u32).filter(|&row| lengths[row as usize] == 1).collect();
        self.is_open = tight.to_vec();
        self.scattered = vec![(0.0, NONE); basic.len()];
        self.places = vec![NONE; basic.len()];
        factor.steps.clear();
        factor.step_pivots.clear();
        factor.updates.clear();
        factor.update_pivots.clear();
        factor.order.clear();
        factor.inverses = vec![1.0; tight.len()];
        factor.ranks = vec![NONE; tight.len()];
        factor.visits += 15 * tight.len();
    }

    /// The column of a row that has no other, with that row; or else the shortest column.
    fn next_column(&mut self) -> Option<(usize, Option<u32>)> {
        while let Some(row) = self.single_rows.pop() {
            if let (true, [cell]) = (self.is_open[row as usize], self.rows.get(row as usize)) {
                return Some((cell.index as usize, Some(row)));
            }
        }
        loop {
            match self.buckets.get_mut(self.least_count)?.pop() {
                Some(column) if self.counts[column as usize] as usize == self.least_count => {
                    return Some((column as usize, None));
                }
                Some(_) => {}
                None => self.least_count += 1,
            }
        }
    }

    fn eliminate(&mut self, column: usize, single: Option<u32>, factor: &mut Factor) {
        self.counts[column] = NONE;
        self.pivot_column.clear();
        for &row in self.patterns.get(column).iter().filter(|&&row| self.is_open[row as usize]) {
            let cell = self.rows.take(row as usize, |cell| cell.index as usize == column);
            self.pivot_column.extend(cell.map(|cell| Cell { index: row, ..cell }));
            factor.visits += 15 + self.rows.get(row as usize).len() / 2;
        }
        let greatest = self.pivot_column.iter().fold(0.0, |greatest, cell| cell.value.abs().max(greatest));
        // A row with one entry changes no other, so its pivot may be smaller.
        let least =
            |row: u32| (greatest * THRESHOLD * if single == Some(row) { 0.01 } else { 1.0 }).max(LEAST_PIVOT);
        let stable = self.pivot_column.iter().filter(|cell| cell.value.abs() >= least(cell.index));
        let Some(&pivot) = stable.min_by_key(|cell| self.rows.get(cell.index as usize).len()) else { return };
        self.record(column, pivot, factor);
        self.pivot_row.clear();
        self.pivot_row.extend_from_slice(self.rows.get(pivot.index as usize));
        self.pivot_row.iter().for_each(|cell| self.scattered[cell.index as usize] = (cell.value, NONE));
        for &Cell { index: row, value } in &self.pivot_column {
            let multiple = value / pivot.value;
            if row != pivot.index && multiple.abs() > TINY {
                factor.steps.push(Cell { index: row, value: multiple });
                for cell in self.rows.get_mut(row as usize) {
                    let (entry, met) = &mut self.scattered[cell.index as usize];
                    cell.value -= multiple * *entry;
                    *met = row;
                }
                for &Cell { index, value } in &self.pivot_row {
                    if self.scattered[index as usize].1 != row {
                        self.rows.push(row as usize, Cell { index, value: -multiple * value });
                        self.patterns.push(index as usize, row);
                        self.counts[index as usize] += 1;
                    }
                }
                factor.visits += 15 + self.rows.get(row as usize).len() + 3 * self.pivot_row.len();
            }
            if self.rows.get(row as usize).len() == 1 {
                self.single_rows.push(row);
            }
        }
        close_step(factor, pivot.index);
        for cell in &self.pivot_row {
            let count = &mut self.counts[cell.index as usize];
            *count -= 1;
            self.scattered[cell.index as usize].0 = 0.0;
            self.buckets[*count as usize].push(cell.index);
            self.least_count = self.least_count.min(*count as usize);
        }
        factor.visits += 50 + 10 * self.pivot_row.len();
    }

    fn record(&mut self, column: usize, pivot: Cell, factor: &mut Factor) {
        let row = pivot.index as usize;
        (self.places[column], self.is_open[row]) = (pivot.index, false);
        (factor.inverses[row], factor.ranks[row]) = (1.0 / pivot.value, factor.order.len() as u32);
        factor.order.push(pivot.index);
    }

    fn finish_densely(&mut self, factor: &mut Factor) {
        let mut columns: Vec<usize> = (0..self.counts.len()).filter(|&c| self.counts[c] != NONE).collect();
        columns.sort_by_key(|&column| self.counts[column]);
        let rows = (0..self.is_open.len()).filter(|&row| self.is_open[row]);
        // Each open row, with where it starts in the array and how many steps have changed it.
        let mut rows: Vec<(usize, usize, usize)> = rows
            .enumerate()
            .map(|(line, row)| (row, line * columns.len(), self.rows.get(row).len()))
            .collect();
        let mut dense = std::mem::take(&mut self.dense);
        dense.clear();
        dense.resize(rows.len() * columns.len(), 0.0);
        columns.iter().enumerate().for_each(|(offset, &column)| self.counts[column] = offset as u32);
        for &(row, start, _) in &rows {
            for cell in self.rows.get(row) {
                dense[start + self.counts[cell.index as usize] as usize] = cell.value;
            }
            self.rows.clear(row);
        }
        let mut rest = Vec::new();
        for (offset, &column) in columns.iter().enumerate() {
            let size = |line: usize| dense[rows[line].1 + offset].abs();
            let least = (THRESHOLD * (0..rows.len()).map(size).fold(0.0, f64::max)).max(LEAST_PIVOT);
            let stable = (0..rows.len()).filter(|&line| size(line) >= least);
            let Some(line) = stable.min_by_key(|&line| rows[line].2) else { continue };
            let (row, start, fill) = rows.swap_remove(line);
            let pivot = Cell { index: row as u32, value: dense[start + offset] };
            self.record(column, pivot, factor);
            rest.clear();
            rest.extend_from_slice(&dense[start + offset + 1..start + columns.len()]);
            for (&value, &column) in
                rest.iter().zip(&columns[offset + 1..]).filter(|(value, _)| value.abs() > TINY)
            {
                self.rows.push(row, Cell { index: column as u32, value });
            }
            for (other, start, other_fill) in &mut rows {
                let multiple = dense[*start + offset] / pivot.value;
                if multiple.abs() > TINY {
                    factor.steps.push(Cell { index: *other as u32, value: multiple });
                    let entries = dense[*start + offset + 1..].iter_mut();
                    entries.zip(&rest).for_each(|(entry, value)| *entry -= multiple * value);
                    *other_fill = fill.max(*other_fill) + 1;
                    factor.visits += 10 + rest.len() / 4;
                }
            }
            close_step(factor, pivot.index);
            factor.visits += 8 * (rows.len() + rest.len());
        }
        self.dense = dense;
    }

    /// Writes the upper factor: the pivot rows, and the rows of the slacks as they are in `matrix`.
    fn store_upper(&self, matrix: &Lists<Term>, basic: &[u32], tight: &[bool], factor: &mut Factor) {
        let Factor { columns, rows, order, visits, .. } = factor;
        let (mut heights, mut widths) = (vec![0; tight.len()], vec![SPARE; tight.len()]);
        let placed = || basic.iter().zip(&self.places).filter(|(_, place)| **place != NONE);
        for (&column, &place) in placed() {
            let terms = matrix.get(column as usize);
            heights[place as usize] = terms.len() as u32;
            terms.iter().for_each(|term| widths[term.index as usize] += 1);
        }
        for &row in order.iter() {
            let cells = self.rows.get(row as usize);
            widths[row as usize] = cells.len() as u32 + SPARE;
            for cell in cells {
                if let Some(height) = heights.get_mut(self.places[cell.index as usize] as usize) {
                    *height += 1;
                }
            }
        }
        columns.reset(heights);
        rows.reset(widths);
        let mut store = |row: u32, place: u32, value: f64| {
            columns.push(place as usize, Cell { index: row, value });
            rows.push(row as usize, Cell { index: place, value });
            *visits += 6;
        };
        for (&column, &place) in placed() {
            for term in matrix.get(column as usize).iter().filter(|term| !tight[term.index as usize]) {
                store(term.index, place, term.value.into());
            }
        }
        for &row in order.iter() {
            for cell in self.rows.get(row as usize) {
                let place = self.places[cell.index as usize];
                if place != NONE && cell.value.abs() > TINY {
                    store(row, place, cell.value);
                }
            }
        }
    }
}

/// Ends the step of `pivot`, unless it changed no row.
fn close_step(factor: &mut Factor, pivot: u32) {
    if !factor.steps.open_list().is_empty() {
        factor.steps.close();
        factor.step_pivots.push(pivot);
    }
}
