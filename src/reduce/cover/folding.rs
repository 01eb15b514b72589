//! Eliminates a short clause of which some optimal set holds exactly one column.
//!
//! The rule needs equal costs in the clause, and demand 1 in every row that its columns meet. It
//! shortens a path of vertices of degree two by three, and folds a column with two rows.

use super::lifting::LiftStep;
use super::matrix::EditableCover;
use crate::containers::ones;

/// A larger neighbourhood resolves into more clauses than a fold may add.
pub(super) const MAX_CHOICES: usize = 4;
const MAX_NEAR_ROWS: usize = 16;
const MAX_ROW_LENGTH: usize = 16;
/// A fold may add this many nonzeros, but no rows.
const MAX_GROWTH: usize = 8;

/// A set of near rows, one bit each.
type Mask = u32;

/// A clause, and the rows that share a column with it.
struct Star {
    /// The columns of the clause, and the near rows that each meets.
    choices: Vec<(usize, Mask)>,
    near: Vec<usize>,
    /// The other columns of each near row.
    outside: Vec<Vec<usize>>,
}

/// Folds the clause `row` if that is valid and shrinks the problem, and says whether it did.
pub(super) fn fold(matrix: &mut EditableCover, row: usize) -> bool {
    let Some(star) = Star::around(matrix, row).filter(|star| star.one_choice_suffices(matrix)) else {
        return false;
    };
    let Some(clauses) = star.resolvents(matrix, row) else {
        return false;
    };
    matrix.offset += matrix.costs[star.choices[0].0];
    star.near.iter().chain([&row]).for_each(|&old| matrix.delete_row(old));
    star.choices.iter().for_each(|&(column, _)| matrix.delete_column(column));
    clauses.iter().for_each(|clause| matrix.add_clause(clause));
    matrix.lifting.record(LiftStep::Completion { choices: star.choices, rows: star.outside });
    true
}

impl Star {
    fn around(matrix: &EditableCover, row: usize) -> Option<Self> {
        let cost = matrix.costs[matrix.columns_of(row).next()?];
        let fits =
            |column: usize| matrix.costs[column] == cost && matrix.columns.live(column) <= MAX_NEAR_ROWS;
        if matrix.rows.live(row) > MAX_CHOICES || !matrix.columns_of(row).all(fits) {
            return None;
        }
        let (mut choices, mut near) = (Vec::new(), Vec::new());
        for column in matrix.columns_of(row) {
            let mut mask = 0;
            for other in matrix.rows_of(column).filter(|&other| other != row) {
                let bit = near.iter().position(|&known| known == other).unwrap_or(near.len());
                if bit == MAX_NEAR_ROWS
                    || matrix.demand(other) > 1
                    || matrix.rows.live(other) > MAX_ROW_LENGTH
                {
                    return None;
                }
                if bit == near.len() {
                    near.push(other);
                }
                mask |= 1 << bit;
            }
            choices.push((column, mask));
        }
        let is_outside = |column: &usize| choices.iter().all(|choice| choice.0 != *column);
        let outside =
            near.iter().map(|&other| matrix.columns_of(other).filter(is_outside).collect()).collect();
        Some(Self { choices, near, outside })
    }

    /// Whether any two choices can be traded for one choice and an outside column at no extra cost.
    fn one_choice_suffices(&self, matrix: &EditableCover) -> bool {
        let cost = matrix.costs[self.choices[0].0];
        let one_column_meets = |rows: Mask| {
            ones(rows).next().is_none_or(|first| {
                matrix.charge(self.outside[first].len());
                self.outside[first].iter().any(|column| {
                    matrix.costs[*column] <= cost && ones(rows).all(|bit| self.outside[bit].contains(column))
                })
            })
        };
        self.choices.iter().enumerate().all(|(index, first)| {
            self.choices[..index].iter().all(|second| {
                self.choices.iter().any(|kept| one_column_meets((first.1 | second.1) & !kept.1))
            })
        })
    }

    /// The least sets of near rows that no single choice meets.
    fn conflicts(&self) -> Option<Vec<Mask>> {
        let all: Mask = (1 << self.near.len()) - 1;
        let mut conflicts = vec![0];
        for &(_, met) in &self.choices {
            let (mut kept, short): (Vec<Mask>, Vec<Mask>) =
                conflicts.iter().partition(|&&rows| rows & !met != 0);
            for grown in short.iter().flat_map(|rows| ones(all & !met).map(move |bit| rows | 1 << bit)) {
                if kept.iter().all(|rows| rows & !grown != 0) {
                    kept.push(grown);
                }
            }
            if kept.len() > 4 * MAX_NEAR_ROWS {
                return None;
            }
            conflicts = kept;
        }
        Some(conflicts)
    }

    /// The clauses that make the outside meet a row of every conflict, unless they are too large.
    fn resolvents(&self, matrix: &EditableCover, row: usize) -> Option<Vec<Vec<usize>>> {
        let merge = |rows: Mask| {
            let mut clause: Vec<usize> = ones(rows).flat_map(|bit| &self.outside[bit]).copied().collect();
            clause.sort_unstable();
            clause.dedup();
            matrix.charge(2 * clause.len());
            clause
        };
        let mut candidates: Vec<Vec<usize>> = self.conflicts()?.into_iter().map(merge).collect();
        candidates.sort_by_key(Vec::len);
        let mut room =
            MAX_GROWTH + self.near.iter().chain([&row]).map(|&old| matrix.rows.live(old)).sum::<usize>();
        let mut clauses: Vec<Vec<usize>> = Vec::new();
        for clause in candidates {
            let is_within = |shorter: &Vec<usize>| shorter.iter().all(|column| clause.contains(column));
            if !clauses.iter().any(is_within) && !is_implied(matrix, &clause) {
                room = room.checked_sub(clause.len()).filter(|_| clauses.len() <= self.near.len())?;
                clauses.push(clause);
            }
        }
        Some(clauses)
    }
}

/// Whether some row lies within the sorted `clause`.
fn is_implied(matrix: &EditableCover, clause: &[usize]) -> bool {
    let mut rows = clause.iter().flat_map(|&column| matrix.rows_of(column).take(MAX_NEAR_ROWS));
    rows.any(|row| {
        matrix.rows.live(row) <= clause.len()
            && matrix.columns_of(row).all(|column| clause.binary_search(&column).is_ok())
    })
}
