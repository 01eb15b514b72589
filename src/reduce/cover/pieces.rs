//! Solves a small piece that hangs on a cut vertex, and leaves its prices behind.
//!
//! In a cover a cut vertex is a clause, the door, and one of its columns, the hinge. The piece
//! itself may have any demands and costs.

use super::lifting::LiftStep;
use super::matrix::EditableCover;
use crate::containers::ones;
use crate::formulation::Cost;

/// A door is tried with each pair of its columns, and a piece is solved by enumeration, so both
/// must be small.
const MAX_DOOR_LENGTH: usize = 6;
const MAX_COLUMNS: usize = 16;
const MAX_ROWS: usize = 24;

struct Appendage {
    columns: Vec<usize>,
    /// Without the door.
    rows: Vec<usize>,
}

/// The cost and the columns of a cheapest way to meet some demands.
type PricedColumns = (Cost, Vec<usize>);

/// Cuts off one piece behind the clause `door`, and says whether there was one.
pub(super) fn cut_off(matrix: &mut EditableCover, door: usize) -> bool {
    if matrix.rows.live(door) > MAX_DOOR_LENGTH {
        return false;
    }
    let columns: Vec<usize> = matrix.columns_of(door).collect();
    let mut piece =
        Appendage { columns: Vec::with_capacity(MAX_COLUMNS), rows: Vec::with_capacity(MAX_ROWS) };
    for &start in &columns {
        // A hinge that the search from `start` does not reach cannot stop it.
        let is_closed = piece.explore(matrix, start, door, start);
        let hinges: Vec<usize> = columns
            .iter()
            .copied()
            .filter(|c| *c != start && (is_closed || piece.columns.contains(c)))
            .collect();
        for hinge in hinges {
            if piece.explore(matrix, start, door, hinge) && !piece.rows.is_empty() {
                piece.replace(matrix, door, hinge);
                return true;
            }
        }
    }
    false
}

impl Appendage {
    /// Collects what `start` reaches without `door` and `hinge`, and says whether that is small.
    fn explore(&mut self, matrix: &EditableCover, start: usize, door: usize, hinge: usize) -> bool {
        self.rows.clear();
        self.columns.clear();
        self.columns.push(start);
        let mut next = 0;
        while let Some(&column) = self.columns.get(next) {
            next += 1;
            for row in matrix.rows_of(column) {
                if row == door || self.rows.contains(&row) {
                    continue;
                }
                self.rows.push(row);
                for other in matrix.columns_of(row).take(MAX_COLUMNS + 2) {
                    if other != hinge && !self.columns.contains(&other) {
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

    /// The hinge gets what it saves the piece as a discount, and a new column offers to meet the
    /// door at what that adds to the piece's cost.
    fn replace(&self, matrix: &mut EditableCover, door: usize, hinge: usize) {
        let demands = || self.rows.iter().map(|&row| (row, matrix.demand(row)));
        let helped =
            self.cheapest(matrix, demands().map(|(row, need)| (row, need - matrix.amount(row, hinge))));
        let alone = self.cheapest(matrix, demands());
        let helping = self.cheapest(matrix, demands().chain([(door, 1)]));
        let (Some(helped), Some(alone), Some(helping)) = (helped, alone, helping) else {
            return matrix.take(hinge);
        };
        let saving = alone.0 - helped.0;
        if saving >= matrix.costs[hinge] {
            return matrix.take(hinge);
        }
        self.rows.iter().for_each(|&row| matrix.delete_row(row));
        self.columns.iter().for_each(|&column| matrix.delete_column(column));
        matrix.offset += alone.0;
        matrix.discount(hinge, saving);
        let stand_in = matrix.add_column(door, helping.0 - alone.0);
        let cases = vec![(hinge, helped.1), (stand_in, helping.1)];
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
