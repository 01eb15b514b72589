//! Solves a small piece that hangs on a cut vertex, and leaves its prices behind.
//!
//! In a cover a cut vertex is a clause, the cut row, and one of its columns, the cut column. The piece
//! itself may have any demands and costs.

use super::lifting::LiftStep;
use super::matrix::EditableCover;
use crate::containers::ones;
use crate::formulation::Cost;

/// A cut row is tried with each pair of its columns, and a piece is solved by enumeration, so both
/// must be small.
const MAX_CUT_ROW_LENGTH: usize = 6;
const MAX_COLUMNS: usize = 16;
const MAX_ROWS: usize = 24;

struct Appendage {
    columns: Vec<usize>,
    /// Without the cut row.
    rows: Vec<usize>,
}

/// The cost and the columns of a cheapest way to meet some demands.
type PricedColumns = (Cost, Vec<usize>);

/// Cuts off one piece behind the clause `cut_row`, and says whether there was one.
pub(super) fn cut_off(matrix: &mut EditableCover, cut_row: usize) -> bool {
    if matrix.rows.live(cut_row) > MAX_CUT_ROW_LENGTH {
        return false;
    }
    let columns: Vec<usize> = matrix.columns_of(cut_row).collect();
    let mut piece =
        Appendage { columns: Vec::with_capacity(MAX_COLUMNS), rows: Vec::with_capacity(MAX_ROWS) };
    for &start in &columns {
        // A cut column that the search from `start` does not reach cannot stop it.
        let is_closed = piece.explore(matrix, start, cut_row, start);
        let cut_columns: Vec<usize> = columns
            .iter()
            .copied()
            .filter(|c| *c != start && (is_closed || piece.columns.contains(c)))
            .collect();
        for cut_column in cut_columns {
            if piece.explore(matrix, start, cut_row, cut_column) && !piece.rows.is_empty() {
                piece.replace(matrix, cut_row, cut_column);
                return true;
            }
        }
    }
    false
}

impl Appendage {
    /// Collects what `start` reaches without `cut_row` and `cut_column`, and says whether that is small.
    fn explore(&mut self, matrix: &EditableCover, start: usize, cut_row: usize, cut_column: usize) -> bool {
        self.rows.clear();
        self.columns.clear();
        self.columns.push(start);
        let mut next = 0;
        while let Some(&column) = self.columns.get(next) {
            next += 1;
            for row in matrix.rows_of(column) {
                if row == cut_row || self.rows.contains(&row) {
                    continue;
                }
                self.rows.push(row);
                for other in matrix.columns_of(row).take(MAX_COLUMNS + 2) {
                    if other != cut_column && !self.columns.contains(&other) {
                        self.columns.push(other);
                    }
                }
                if self.rows.len() > MAX_ROWS || self.columns.len() > MAX_COLUMNS {
                    return false;
                }
            }
        }
        true
    }

    /// The cut column gets what it saves the piece as a discount, and a new column offers to meet the
    /// cut row at what that adds to the piece's cost.
    fn replace(&self, matrix: &mut EditableCover, cut_row: usize, cut_column: usize) {
        let demands = || self.rows.iter().map(|&row| (row, matrix.demand(row)));
        let helped =
            self.cheapest(matrix, demands().map(|(row, need)| (row, need - matrix.amount(row, cut_column))));
        let alone = self.cheapest(matrix, demands());
        let helping = self.cheapest(matrix, demands().chain([(cut_row, 1)]));
        let (Some(helped), Some(alone), Some(helping)) = (helped, alone, helping) else {
            return matrix.take(cut_column);
        };
        let saving = alone.0 - helped.0;
        if saving >= matrix.costs[cut_column] {
            return matrix.take(cut_column);
        }
        self.rows.iter().for_each(|&row| matrix.delete_row(row));
        self.columns.iter().for_each(|&column| matrix.delete_column(column));
        matrix.offset += alone.0;
        matrix.discount(cut_column, saving);
        let stand_in = matrix.add_column(cut_row, helping.0 - alone.0);
        let cases = vec![(cut_column, helped.1), (stand_in, helping.1)];
        matrix.lifting.record(LiftStep::FirstOf { cases, otherwise: alone.1 });
    }

    fn cheapest(
        &self,
        matrix: &EditableCover,
        demands: impl Iterator<Item = (usize, u32)>,
    ) -> Option<PricedColumns> {
        let amounts =
            |row: usize| self.columns.iter().map(|&column| matrix.amount(row, column).into()).collect();
        let mut search = PieceSearch {
            rows: demands.map(|(row, need)| (need.into(), amounts(row))).collect(),
            costs: self.columns.iter().map(|&column| matrix.costs[column]).collect(),
            best: None,
            nodes: 0,
        };
        search.branch(0, 0);
        matrix.charge(search.nodes * self.rows.len());
        search.best.map(|(cost, chosen)| (cost, ones(chosen).map(|bit| self.columns[bit]).collect()))
    }
}

/// Exhaustive search over sets of a piece's columns, one bit each.
struct PieceSearch {
    /// The demand, and the amount of every column.
    rows: Vec<(u64, Vec<u64>)>,
    costs: Vec<Cost>,
    best: Option<(Cost, u32)>,
    nodes: usize,
}

impl PieceSearch {
    fn branch(&mut self, chosen: u32, mut excluded: u32) {
        self.nodes += 1;
        let cost = ones(chosen).map(|bit| self.costs[bit]).sum();
        if self.best.is_some_and(|best| best.0 <= cost) {
            return;
        }
        let open = self
            .rows
            .iter()
            .filter(|(need, amounts)| ones(chosen).map(|bit| amounts[bit]).sum::<u64>() < *need);
        let helpers =
            |amounts: &[u64]| (0..amounts.len()).map(|bit| u32::from(amounts[bit] > 0) << bit).sum::<u32>();
        let options = open.map(|(_, amounts)| helpers(amounts) & !chosen & !excluded);
        let Some(options) = options.min_by_key(|options| options.count_ones()) else {
            self.best = Some((cost, chosen));
            return;
        };
        for bit in ones(options) {
            self.branch(chosen | 1 << bit, excluded);
            excluded |= 1 << bit;
        }
    }
}
