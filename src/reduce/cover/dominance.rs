//! Rules that compare two rows or two columns. They hold for all demands and costs, and remove
//! twins as a special case.

use super::lists::signature;
use super::matrix::{EditableCover, LONG};

/// A line is compared with at most this many others.
const MAX_RIVALS: usize = 512;

/// Deletes the rows that are met whenever `row` is.
pub(super) fn drop_implied_rows(matrix: &mut EditableCover, row: usize) {
    let demand = matrix.demand(row);
    let full = || matrix.row(row).filter(|&(_, amount)| amount == demand).map(|(column, _)| column);
    let rank = |&(column, amount): &(usize, u32)| (amount < demand, matrix.columns.live(column));
    let Some((pivot, _)) = matrix.row(row).min_by_key(rank) else {
        return;
    };
    let needed = signature(full());
    let rivals = matrix.rows_of(pivot).take(MAX_RIVALS);
    let implied: Vec<usize> = rivals
        .filter(|&other| {
            other != row && matrix.rows.may_include(other, needed) && implies(matrix, row, other)
        })
        .collect();
    implied.into_iter().for_each(|other| matrix.delete_row(other));
}

/// Whether `other` is met by every set that meets `row` without a column that is full in `other`.
fn implies(matrix: &EditableCover, row: usize, other: usize) -> bool {
    let (demand, other_demand) = (matrix.demand(row), matrix.demand(other));
    let mut slack = i64::from(demand) - i64::from(other_demand);
    slack >= 0
        && matrix.row(row).all(|(column, amount)| {
            let there = matrix.amount(other, column);
            if there < other_demand {
                slack -= i64::from(amount.saturating_sub(there));
            }
            slack >= 0
        })
}

/// Deletes `column` if the columns that are as good in every respect together meet all its rows.
/// A set either lacks one of them, which can take its place, or does not need it.
pub(super) fn drop_if_dominated(matrix: &mut EditableCover, column: usize) -> bool {
    let Some(pivot) = matrix.rows_of(column).min_by_key(|&row| matrix.rows.live(row)) else {
        return false;
    };
    let needed = signature(matrix.rows_of(column));
    let is_as_good = |&other: &usize| {
        other != column
            && matrix.columns.may_include(other, needed)
            && matrix.costs[other] <= matrix.costs[column]
            && matrix.column(column).all(|(row, amount)| matrix.amount(row, other) >= amount)
    };
    let mut open: Option<Vec<(usize, u32)>> = None;
    let mut heirs = Vec::new();
    let is_dominated = matrix.columns_of(pivot).take(MAX_RIVALS).filter(is_as_good).any(|other| {
        heirs.extend(matrix.start.contains(column).then_some(other));
        let open =
            open.get_or_insert_with(|| matrix.rows_of(column).map(|row| (row, matrix.demand(row))).collect());
        open.retain_mut(|(row, left)| {
            *left = left.saturating_sub(matrix.amount(*row, other));
            *left > 0
        });
        open.is_empty()
    });
    if is_dominated {
        matrix.start.extend(heirs);
        matrix.delete_column(column);
    }
    is_dominated
}

/// Takes a partner of `column` that can replace it. A set without that partner holds all of the
/// partner's own partners, and these may meet the rows that it does not.
pub(super) fn take_better_partner(matrix: &mut EditableCover, column: usize) -> bool {
    let partners = |of: usize| {
        let matrix = &*matrix;
        matrix.rows_of(of).filter_map(move |row| matrix.partner(row, of))
    };
    let can_replace = |&partner: &usize| {
        let mut helpers: Vec<usize> =
            partners(partner).filter(|&other| other != column).chain([partner]).collect();
        helpers.sort_unstable();
        helpers.dedup();
        matrix.rows_of(column).all(|row| {
            let supply: u64 = helpers.iter().map(|&helper| u64::from(matrix.amount(row, helper))).sum();
            supply >= matrix.demand(row).into()
        })
    };
    let is_candidate = |&partner: &usize| {
        matrix.costs[partner] <= matrix.costs[column] && matrix.columns.live(partner) <= LONG
    };
    let better = partners(column).take(LONG).filter(is_candidate).find(can_replace);
    better.inspect(|&partner| matrix.take(partner)).is_some()
}
