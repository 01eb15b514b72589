//! A covering problem that can be edited, and that remembers which of its lines changed.

use std::cell::Cell;
use std::collections::VecDeque;

use itertools::Itertools;

use super::lifting::Lifting;
use super::lists::EditableLists;
use super::order::Numbering;
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Cover, Entry, Limits, Work};

/// Longer lines wait until the others are done, or each change beside a hub would rescan it.
pub(super) const LONG: usize = 64;
/// A step reads one entry, and mostly misses the cache.
const WORK_PER_STEP: Work = 12;

pub(super) enum Line {
    Row(usize),
    Column(usize),
}

/// The rows, or the columns, that await a check.
struct Worklist {
    short: VecDeque<u32>,
    long: Vec<u32>,
    listed: VertexSet,
}

impl Worklist {
    fn of_all(count: usize) -> Self {
        Self { short: (0..count as u32).collect(), long: Vec::new(), listed: VertexSet::full(count) }
    }

    fn add(&mut self, line: usize, length: usize) {
        if self.listed.contains(line) {
            return;
        }
        self.listed.extend([line]);
        if length > LONG { self.long.push(line as u32) } else { self.short.push_back(line as u32) }
    }

    fn pop(&mut self) -> Option<usize> {
        let line = self.short.pop_front()? as usize;
        self.listed.remove(line);
        Some(line)
    }
}

/// A row of demand 1 is called a clause. A column is full in a row if it meets the demand alone.
pub(super) struct EditableCover {
    pub(super) rows: EditableLists,
    pub(super) columns: EditableLists,
    pub(super) costs: Vec<Cost>,
    /// 0 for a deleted row.
    demands: Vec<u32>,
    live_columns: VertexSet,
    /// The set that the search starts from, or better columns in place of its own.
    pub(super) start: VertexSet,
    /// The cost that the rules have committed to.
    pub(super) offset: Cost,
    pub(super) lifting: Lifting,
    pub(super) is_infeasible: bool,
    /// The columns in or beside a change.
    pub(super) touched: VertexSet,
    /// The rows whose demand fell since their last check.
    eased: VertexSet,
    changed_rows: Worklist,
    changed_columns: Worklist,
    steps: Cell<Work>,
}

impl EditableCover {
    /// Copies `cover` in breadth-first order, unless `limits` are reached first.
    pub(super) fn new(cover: &Cover, start: &VertexSet, limits: &Limits) -> Option<Self> {
        let index = |entry: &Entry| entry.index as usize;
        let order = Numbering::new(
            0..cover.row_count(),
            (cover.row_count(), cover.column_count()),
            |row| cover.row(row).iter().map(index),
            |column| cover.column(column).iter().map(index),
            limits,
        )?;
        let (rows, columns, entries) = (order.rows.len(), order.columns.len(), cover.entry_count());
        let mut row_places = vec![0; rows];
        order.rows.iter().zip(0..).for_each(|(&row, place)| row_places[row as usize] = place);
        let old_rows = || order.rows.iter().map(|&row| row as usize);
        let old_columns = || order.columns.iter().map(|&column| column as usize);
        Some(Self {
            rows: EditableLists::renumbered(
                old_rows().map(|row| cover.row(row)),
                &order.places,
                entries,
                limits,
            )?,
            columns: EditableLists::renumbered(
                old_columns().map(|c| cover.column(c)),
                &row_places,
                entries,
                limits,
            )?,
            costs: old_columns().map(|column| cover.costs[column]).collect(),
            demands: old_rows().map(|row| cover.demands[row]).collect(),
            live_columns: VertexSet::full(columns),
            start: old_columns().positions(|column| start.contains(column)).collect(),
            offset: 0,
            lifting: Lifting::new(order.columns, cover.column_count()),
            is_infeasible: false,
            touched: VertexSet::full(columns),
            eased: VertexSet::with_capacity(rows),
            changed_rows: Worklist::of_all(rows),
            changed_columns: Worklist::of_all(columns),
            steps: Cell::new(3 * entries as Work),
        })
    }

    /// The number of rows, deleted ones included.
    pub(super) fn row_count(&self) -> usize {
        self.demands.len()
    }

    #[inline]
    pub(super) fn demand(&self, row: usize) -> u32 {
        self.demands[row]
    }

    /// The columns of `row` in rising order, with their amounts.
    #[inline]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, u32)> + Clone + '_ {
        let demand = self.demands[row];
        let entries = self.rows.get(row).iter().inspect(|_| self.charge(1));
        entries
            .map(move |entry| (entry.index as usize, entry.amount.min(demand)))
            .filter(|&(column, _)| self.live_columns.contains(column))
    }

    /// The rows of `column` in rising order, with its amounts.
    #[inline]
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = (usize, u32)> + Clone + '_ {
        let entries = self.columns.get(column).iter().inspect(|_| self.charge(1));
        entries
            .map(|entry| (entry.index as usize, entry.amount.min(self.demands[entry.index as usize])))
            .filter(|&(_, amount)| amount > 0)
    }

    #[inline]
    pub(super) fn columns_of(&self, row: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.row(row).map(|(column, _)| column)
    }

    #[inline]
    pub(super) fn rows_of(&self, column: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.column(column).map(|(row, _)| row)
    }

    /// How much of the demand of `row` is met by `column`. Neither may be deleted.
    #[inline]
    pub(super) fn amount(&self, row: usize, column: usize) -> u32 {
        self.charge(1);
        self.rows.amount(row, column).min(self.demands[row])
    }

    /// The other column of `row`, if that is a clause of `column` and one more.
    pub(super) fn partner(&self, row: usize, column: usize) -> Option<usize> {
        let is_pair = self.demands[row] == 1 && self.rows.live(row) == 2;
        is_pair.then(|| self.columns_of(row).find(|&other| other != column))?
    }

    pub(super) fn delete_row(&mut self, row: usize) {
        self.demands[row] = 0;
        for position in 0..self.rows.get(row).len() {
            let column = self.rows.get(row)[position].index as usize;
            if self.live_columns.contains(column) {
                self.columns.lose_one(column, |row| self.demands[row] > 0);
                self.recheck_column(column);
            }
        }
    }

    pub(super) fn delete_column(&mut self, column: usize) {
        self.live_columns.remove(column);
        for position in 0..self.columns.get(column).len() {
            let row = self.columns.get(column)[position].index as usize;
            if self.demands[row] > 0 {
                self.rows.lose_one(row, |column| self.live_columns.contains(column));
                self.recheck_row(row);
            }
        }
    }

    /// Puts `column` in the set.
    pub(super) fn take(&mut self, column: usize) {
        self.offset += self.costs[column];
        self.lifting.take(column);
        self.delete_column(column);
        for position in 0..self.columns.get(column).len() {
            let Entry { index, amount } = self.columns.get(column)[position];
            match self.demands[index as usize] {
                0 => {}
                demand if demand <= amount => self.delete_row(index as usize),
                demand => {
                    self.demands[index as usize] = demand - amount;
                    self.eased.extend([index as usize]);
                }
            }
        }
    }

    /// Lowers the cost of `column` by `saving`, which the offset must hold already.
    pub(super) fn discount(&mut self, column: usize, saving: Cost) {
        let saving = saving.min(self.costs[column]);
        self.costs[column] -= saving;
        self.recheck_around(column);
    }

    /// Adds the clause of `columns`, which are in rising order.
    pub(super) fn add_clause(&mut self, columns: &[usize]) {
        let row = self.demands.len();
        self.demands.push(1);
        self.rows.add(&[]);
        for &column in columns {
            self.rows.push(row, Entry { index: column as u32, amount: 1 });
            self.columns.push(column, Entry { index: row as u32, amount: 1 });
            self.recheck_column(column);
        }
        self.recheck_row(row);
    }

    /// Adds a column that lies in the clause `row` alone.
    pub(super) fn add_column(&mut self, row: usize, cost: Cost) -> usize {
        let column = self.costs.len();
        self.costs.push(cost);
        self.live_columns.extend([column]);
        self.columns.add(&[Entry { index: row as u32, amount: 1 }]);
        self.rows.push(row, Entry { index: column as u32, amount: 1 });
        self.recheck_around(column);
        column
    }

    /// The next row or column to check. Rows come first, since forcing is the cheapest rule.
    pub(super) fn next_changed(&mut self) -> Option<Line> {
        while let Some(row) = self.changed_rows.pop() {
            if self.demands[row] > 0 {
                self.pass_on_change(row);
                return Some(Line::Row(row));
            }
        }
        let column =
            std::iter::from_fn(|| self.changed_columns.pop()).find(|&c| self.live_columns.contains(c))?;
        self.touched.extend([column]);
        Some(Line::Column(column))
    }

    /// Puts the waiting long lines on the queue, and says whether there were any.
    pub(super) fn resume_long_lines(&mut self) -> bool {
        let mut any = false;
        for queue in [&mut self.changed_rows, &mut self.changed_columns] {
            any |= !queue.long.is_empty();
            queue.short.extend(queue.long.drain(..));
        }
        any
    }

    /// Counts `steps` looks at an entry.
    #[inline]
    pub(super) fn charge(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as Work);
    }

    /// The work done since the last call.
    pub(super) fn take_work(&self) -> Work {
        WORK_PER_STEP * self.steps.take()
    }

    /// Lists the lines for which a change of `row` may have opened a rule.
    fn pass_on_change(&mut self, row: usize) {
        let is_eased = self.eased.remove(row);
        for position in 0..self.rows.get(row).len() {
            let column = self.rows.get(row)[position].index as usize;
            self.touched.extend([column]);
            if self.live_columns.contains(column) && (is_eased || self.rows.live(row) == 2) {
                self.recheck_column(column);
                if is_eased && self.demands[row] == 1 && self.columns.live(column) <= LONG {
                    self.rows_of(column)
                        .collect::<Vec<_>>()
                        .into_iter()
                        .for_each(|near| self.recheck_row(near));
                }
            }
        }
    }

    /// Lists `column` and the columns that it may have come to dominate.
    fn recheck_around(&mut self, column: usize) {
        self.recheck_column(column);
        let rows = self.rows_of(column).take(LONG).filter(|&row| self.rows.live(row) <= LONG);
        let near: Vec<usize> = rows.flat_map(|row| self.columns_of(row)).collect();
        near.into_iter().for_each(|other| self.recheck_column(other));
    }

    fn recheck_row(&mut self, row: usize) {
        self.charge(2);
        self.changed_rows.add(row, self.rows.live(row));
    }

    fn recheck_column(&mut self, column: usize) {
        self.charge(2);
        self.changed_columns.add(column, self.columns.live(column));
    }
}
