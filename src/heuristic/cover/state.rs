//! A set of columns that need not be feasible, with the effect of every flip kept up to date.

use super::matrix::CompactCover;
use super::record::BestCover;
use crate::containers::{NONE, Placed, SparseSet};
use crate::formulation::Cost;
use crate::search::{Entry, Work};

#[derive(Clone, Copy, Debug)]
pub(super) struct RowState {
    /// The chosen amounts less the demand.
    pub(super) surplus: i32,
    /// The penalty for each unit of demand left open.
    pub(super) weight: i32,
    /// The exclusive or of the chosen columns of amount 1, which names a sole one at once.
    pub(super) owners: u32,
    /// Where the row is in the list of open rows, if it is open.
    place: u32,
}

impl Placed for RowState {
    #[inline]
    fn place(&mut self) -> &mut u32 {
        &mut self.place
    }
}

/// `SINGLE` promises that every demand is 1, which spares most passes over a row.
#[derive(Clone, Debug)]
pub(super) struct ScoredSet<const SINGLE: bool> {
    pub(super) chosen: Vec<bool>,
    /// The penalty that a chosen column saves, or that another would.
    pub(super) scores: Vec<i64>,
    pub(super) rows: Vec<RowState>,
    /// The rows whose demand is not met.
    pub(super) open: SparseSet,
    pub(super) cost: Cost,
    /// Work done that the owner has yet to report.
    pub(super) work: Work,
}

/// How much demand an entry of `amount` meets, or would meet, in a row with `surplus`.
#[inline]
fn share(surplus: i32, amount: u32, is_chosen: bool) -> i64 {
    let amount = i64::from(amount);
    (if is_chosen { amount } else { 0 } - i64::from(surplus)).clamp(0, amount)
}

impl<const SINGLE: bool> ScoredSet<SINGLE> {
    pub(super) fn new(matrix: &CompactCover, chosen: Vec<bool>, weight: impl Fn(usize) -> i32) -> Self {
        let mut state = Self {
            scores: vec![0; chosen.len()],
            rows: Vec::with_capacity(matrix.row_count()),
            open: SparseSet::default(),
            cost: matrix.costs.iter().zip(&chosen).map(|(&cost, &is_in)| cost * Cost::from(is_in)).sum(),
            chosen,
            work: 8 * matrix.entry_count() as Work,
        };
        for row in 0..matrix.row_count() {
            let (mut surplus, mut owners) = (-(matrix.demands[row] as i32), 0);
            for entry in matrix.rows.entries(row).filter(|entry| state.chosen[entry.index as usize]) {
                surplus += entry.amount as i32;
                owners ^= if entry.amount == 1 { entry.index } else { 0 };
            }
            state.rows.push(RowState { surplus, weight: 0, owners, place: NONE });
            if surplus < 0 {
                state.open.insert(row, &mut state.rows);
            }
            state.add_weight(matrix, row, weight(row));
        }
        state
    }

    #[inline]
    pub(super) fn add_weight(&mut self, matrix: &CompactCover, row: usize, extra: i32) {
        self.rows[row].weight += extra;
        let (surplus, extra) = (self.rows[row].surplus, i64::from(extra));
        if surplus <= 0 {
            let columns = matrix.rows.unit.get(row);
            for &column in columns {
                let counts = surplus < 0 || self.chosen[column as usize];
                self.scores[column as usize] += extra * i64::from(counts);
            }
            self.work += 10 + 2 * columns.len() as Work;
        }
        if !SINGLE {
            for &Entry { index, amount } in matrix.rows.heavy.get(row) {
                self.scores[index as usize] += extra * share(surplus, amount, self.chosen[index as usize]);
            }
        }
    }

    #[inline]
    pub(super) fn flip(&mut self, matrix: &CompactCover, column: usize) {
        self.flip_noting(matrix, column, |_| {});
    }

    /// Flips `column`, and tells `note` the chosen columns whose score may have changed.
    #[inline]
    pub(super) fn flip_noting(&mut self, matrix: &CompactCover, column: usize, mut note: impl FnMut(u32)) {
        // What a column saves once it is in is what it offered before.
        let score = self.scores[column];
        let joins = !self.chosen[column];
        let rows = matrix.columns.unit.get(column);
        if joins {
            self.cost += matrix.costs[column];
            rows.iter().for_each(|&row| self.shift::<true>(matrix, row as usize, column as u32, &mut note));
        } else {
            self.cost -= matrix.costs[column];
            rows.iter().for_each(|&row| self.shift::<false>(matrix, row as usize, column as u32, &mut note));
        }
        if !SINGLE {
            for &Entry { index, amount } in matrix.columns.heavy.get(column) {
                self.jump(
                    matrix,
                    index as usize,
                    if joins { amount as i32 } else { -(amount as i32) },
                    &mut note,
                );
            }
        }
        self.chosen[column] = joins;
        self.scores[column] = score;
        self.work += 20 + if SINGLE { 10 } else { 22 } * rows.len() as Work;
    }

    /// Lets `column`, of amount 1, join or leave `row`.
    #[inline(always)]
    fn shift<const JOINS: bool>(
        &mut self,
        matrix: &CompactCover,
        row: usize,
        column: u32,
        note: &mut impl FnMut(u32),
    ) {
        let before = self.rows[row];
        let step = if JOINS { 1 } else { -1 };
        self.rows[row].surplus += step;
        self.rows[row].owners ^= column;
        // The surplus and the owners without `column`.
        let lower = if JOINS { before.surplus } else { before.surplus - 1 };
        let others = if JOINS { before.owners } else { before.owners ^ column };
        let change = -i64::from(step * before.weight);
        if SINGLE {
            self.scores[(if lower == 0 { others } else { column }) as usize] += change;
            if lower == 0 {
                note(others);
            }
        } else {
            self.update_heavy(matrix, row, before.surplus, note);
        }
        if lower == -1 || (!SINGLE && lower == 0) {
            let columns = matrix.rows.unit.get(row);
            for &other in columns {
                let counts = SINGLE || self.chosen[other as usize] == (lower == 0);
                self.scores[other as usize] += change * i64::from(counts);
                if !SINGLE && lower == 0 && counts {
                    note(other);
                }
            }
            self.work += 12 + if SINGLE { 1 } else { 3 } * columns.len() as Work;
            if lower == -1 {
                if JOINS {
                    self.open.remove(row, &mut self.rows)
                } else {
                    self.open.insert(row, &mut self.rows)
                }
            }
        }
    }

    /// Moves the surplus of `row` by a larger amount.
    fn jump(&mut self, matrix: &CompactCover, row: usize, step: i32, note: &mut impl FnMut(u32)) {
        let RowState { surplus: before, weight, .. } = self.rows[row];
        let after = before + step;
        self.rows[row].surplus = after;
        self.update_heavy(matrix, row, before, note);
        let changes =
            [false, true].map(|is_in| (share(after, 1, is_in) - share(before, 1, is_in)) * i64::from(weight));
        if changes != [0, 0] {
            let columns = matrix.rows.unit.get(row);
            for &other in columns {
                self.scores[other as usize] += changes[usize::from(self.chosen[other as usize])];
                if changes[1] != 0 && self.chosen[other as usize] {
                    note(other);
                }
            }
            self.work += 25 + 3 * columns.len() as Work;
        }
        match (before < 0, after < 0) {
            (true, false) => self.open.remove(row, &mut self.rows),
            (false, true) => self.open.insert(row, &mut self.rows),
            _ => {}
        }
    }

    #[inline(always)]
    fn update_heavy(&mut self, matrix: &CompactCover, row: usize, before: i32, note: &mut impl FnMut(u32)) {
        let RowState { surplus, weight, .. } = self.rows[row];
        for &Entry { index, amount } in matrix.rows.heavy.get(row) {
            let is_in = self.chosen[index as usize];
            let change = share(surplus, amount, is_in) - share(before, amount, is_in);
            self.scores[index as usize] += change * i64::from(weight);
            if is_in && change != 0 {
                note(index);
            }
        }
    }

    /// Meets the open rows in a copy of this set, and lets `record` take over its better parts.
    pub(super) fn merge_into(&mut self, matrix: &CompactCover, record: &mut BestCover) {
        let surplus = self.rows.iter().map(|row| row.surplus).collect();
        let copy = BestCover { chosen: self.chosen.clone(), surplus, cost: self.cost };
        self.work += 15 * self.chosen.len() as Work;
        self.work += copy.completed(matrix).map_or(0, |cover| record.absorb(matrix, &cover.chosen));
    }

    /// In a debug build, checks every incremental figure against a recomputation.
    pub(super) fn audit(&self, matrix: &CompactCover) {
        if cfg!(debug_assertions) {
            let fresh = Self::new(matrix, self.chosen.clone(), |row| self.rows[row].weight);
            let figures = |row: &RowState| (row.surplus, row.owners);
            assert!(self.rows.iter().map(figures).eq(fresh.rows.iter().map(figures)));
            assert_eq!((self.cost, self.open.len()), (fresh.cost, fresh.open.len()));
            assert!(self.open.iter().all(|&row| self.rows[row as usize].surplus < 0));
            assert_eq!(self.scores, fresh.scores);
        }
    }
}
