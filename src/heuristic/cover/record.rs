//! The best cover so far, improved part by part.
//!
//! On a large graph a search is always ahead in some places and behind in others, so its whole set
//! is rarely a record. The differences between two covers fall into groups that share no needy row,
//! and each group can be settled on its own.

use std::cmp::Reverse;

use super::matrix::CompactCover;
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::Work;

/// A set of columns with the surplus of each row.
#[derive(Clone, Debug)]
pub(super) struct BestCover {
    pub(super) chosen: Vec<bool>,
    pub(super) surplus: Vec<i32>,
    pub(super) cost: Cost,
}

impl BestCover {
    /// The columns of `set`, made a cover without spare ones, unless that fails.
    pub(super) fn of_set(matrix: &CompactCover, set: &VertexSet) -> Option<Self> {
        let surplus = matrix.demands.iter().map(|&demand| -(demand as i32)).collect();
        let mut record = Self { chosen: vec![false; matrix.column_count()], surplus, cost: 0 };
        let flags = matrix.flags(set);
        (0..flags.len()).filter(|&column| flags[column]).for_each(|column| record.flip(matrix, column));
        record.completed(matrix)
    }

    pub(super) fn members(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.chosen.len()).filter(|&column| self.chosen[column])
    }

    #[inline]
    pub(super) fn flip(&mut self, matrix: &CompactCover, column: usize) {
        self.chosen[column] ^= true;
        let sign = if self.chosen[column] { 1 } else { -1 };
        self.cost = self.cost.wrapping_add_signed(i64::from(sign) * matrix.costs[column] as i64);
        let entries = matrix.columns.entries(column);
        entries.for_each(|entry| self.surplus[entry.index as usize] += sign * entry.amount as i32);
    }

    /// Meets each open row with the columns that do most for their cost, and drops the spare ones.
    /// `None` if a row runs out of columns.
    pub(super) fn completed(mut self, matrix: &CompactCover) -> Option<Self> {
        let mut ranked = Vec::new();
        for row in 0..matrix.row_count() {
            if self.surplus[row] >= 0 {
                continue;
            }
            let candidates = matrix.rows.entries(row).map(|entry| entry.index as usize);
            ranked.extend(candidates.filter(|&c| !self.chosen[c]).map(|c| (self.worth(matrix, c), c)));
            ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            while self.surplus[row] < 0 {
                let (_, column) = ranked.pop()?;
                if matrix.conflicts(column).iter().all(|&rival| !self.chosen[rival as usize]) {
                    self.flip(matrix, column);
                }
            }
            ranked.clear();
        }
        self.trim(matrix);
        Some(self)
    }

    /// The open demand that `column` meets for its cost, judged by its first rows if it is long.
    fn worth(&self, matrix: &CompactCover, column: usize) -> f32 {
        let entries = matrix.columns.entries(column).take(64);
        let gain: i64 =
            entries.map(|e| i64::from((-self.surplus[e.index as usize]).clamp(0, e.amount as i32))).sum();
        (gain as f32 + 0.01) / matrix.costs[column] as f32
    }

    /// Drops every column that the demands can spare, the dearest first.
    pub(super) fn trim(&mut self, matrix: &CompactCover) {
        let mut spare: Vec<usize> = (0..self.chosen.len()).filter(|&c| self.is_spare(matrix, c)).collect();
        spare.sort_by_key(|&column| Reverse(matrix.costs[column]));
        for column in spare {
            if self.is_spare(matrix, column) {
                self.flip(matrix, column);
            }
        }
    }

    #[inline]
    fn is_spare(&self, matrix: &CompactCover, column: usize) -> bool {
        self.chosen[column]
            && matrix.columns.entries(column).all(|e| self.surplus[e.index as usize] >= e.amount as i32)
    }

    /// Takes over each group of differences in which the feasible `other` is no dearer, and returns
    /// the work done.
    pub(super) fn absorb(&mut self, matrix: &CompactCover, other: &[bool]) -> Work {
        let mut differs: Vec<bool> = self.chosen.iter().zip(other).map(|(a, b)| a != b).collect();
        let differences: Vec<usize> = (0..other.len()).filter(|&column| differs[column]).collect();
        differences.iter().filter(|&&column| !other[column]).for_each(|&column| self.flip(matrix, column));
        // Only the rows that the common columns leave open tie differences together.
        let mut ties: Vec<bool> = self.surplus.iter().map(|&surplus| surplus < 0).collect();
        let mut group = Vec::new();
        for &root in &differences {
            if !std::mem::take(&mut differs[root]) {
                continue;
            }
            group.push(root);
            let (mut done, mut costs) = (0, [0, 0]);
            while let Some(&column) = group.get(done) {
                done += 1;
                costs[usize::from(other[column])] += matrix.costs[column];
                let rivals = matrix.conflicts(column).iter().map(|&rival| rival as usize);
                group.extend(rivals.filter(|&next| std::mem::take(&mut differs[next])));
                for row in matrix.columns.entries(column).map(|entry| entry.index as usize) {
                    if std::mem::take(&mut ties[row]) {
                        let columns = matrix.rows.entries(row).map(|entry| entry.index as usize);
                        group.extend(columns.filter(|&next| std::mem::take(&mut differs[next])));
                    }
                }
            }
            let adopts = costs[1] <= costs[0];
            group.drain(..).filter(|&c| other[c] == adopts).for_each(|column| self.flip(matrix, column));
        }
        self.trim(matrix);
        let degree = (matrix.entry_count() / other.len().max(1)) as Work;
        200 + (6 + degree / 2) * other.len() as Work + (20 + 12 * degree) * differences.len() as Work
    }
}
