//! Shrinks a covering problem to a kernel with the same optimum, and lifts sets back.

mod dominance;
mod folding;
mod forcing;
mod kernel;
mod lifting;
mod lists;
mod matrix;
mod order;
mod pieces;
#[cfg(test)]
mod tests;

pub(crate) use kernel::Reduced;
use matrix::{EditableCover, Line};

use crate::search::{Budget, Cover, MILLISECOND, Work};

/// The rules stop after this much work per nonzero, which keeps them linear on any input.
const WORK_PER_ENTRY: Work = 4_000;
/// The search for pieces looks at everything, so it is repeated only while it finds one this often.
const TRIES_PER_PIECE: usize = 2_000;

/// Applies every rule until none applies or `budget` ends. The result is valid either way.
pub(crate) fn reduce(cover: Cover, budget: &mut Budget<'_>) -> Reduced {
    let matrix = if budget.is_over() { None } else { EditableCover::new(&cover, budget.limits()) };
    let Some(mut matrix) = matrix else { return give_up(cover, budget) };
    let allowance = 10 * MILLISECOND + WORK_PER_ENTRY * cover.entry_count() as Work;
    budget.portion(allowance, |budget| apply_rules(&mut matrix, budget));
    Reduced::of(matrix, budget).unwrap_or_else(|| give_up(cover, budget))
}

/// Leaves `cover` as it is. The spending makes `budget` notice a limit that was reached meanwhile.
fn give_up(cover: Cover, budget: &mut Budget<'_>) -> Reduced {
    budget.spend(MILLISECOND);
    Reduced::unchanged(cover)
}

/// Turns to a dearer rule only when the cheaper ones have nothing left to do.
fn apply_rules(matrix: &mut EditableCover, budget: &mut Budget<'_>) {
    let mut seeks_pieces = true;
    while check_changed_lines(matrix, budget) {
        if matrix.resume_long_lines() {
            continue;
        }
        let touched = std::mem::take(&mut matrix.touched);
        let fold = |matrix: &mut EditableCover, row: usize| {
            matrix.rows.live(row) <= folding::MAX_CHOICES
                && matrix.columns_of(row).any(|column| touched.contains(column))
                && folding::fold(matrix, row)
        };
        if sweep(matrix, budget, fold).applied > 0 {
            continue;
        }
        if !seeks_pieces {
            break;
        }
        let Yield { tried, applied } = sweep(matrix, budget, pieces::cut_off);
        seeks_pieces = applied * TRIES_PER_PIECE > tried;
    }
}

/// Applies the rules that look at one row or column, and says whether to go on.
fn check_changed_lines(matrix: &mut EditableCover, budget: &mut Budget<'_>) -> bool {
    while !matrix.is_infeasible && budget.spend(matrix.take_work()) {
        match matrix.next_changed() {
            Some(Line::Row(row)) => {
                if !forcing::simplify_row(matrix, row) {
                    dominance::drop_implied_rows(matrix, row);
                }
            }
            Some(Line::Column(column)) => {
                let _ = forcing::simplify_column(matrix, column)
                    || dominance::drop_if_dominated(matrix, column)
                    || dominance::take_better_partner(matrix, column);
            }
            None => return true,
        }
    }
    false
}

#[derive(Default)]
struct Yield {
    tried: usize,
    applied: usize,
}

/// Tries `rule` on every clause.
fn sweep(
    matrix: &mut EditableCover,
    budget: &mut Budget<'_>,
    rule: impl Fn(&mut EditableCover, usize) -> bool,
) -> Yield {
    let mut count = Yield::default();
    budget.spend(matrix.row_count() as Work);
    for row in 0..matrix.row_count() {
        if matrix.demand(row) == 1 {
            count.tried += 1;
            count.applied += usize::from(rule(matrix, row));
            matrix.charge(1);
            if !check_changed_lines(matrix, budget) {
                break;
            }
        }
    }
    count
}
