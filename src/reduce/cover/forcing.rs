//! Rules that need no comparison of two lines. They hold for all demands and costs.

use super::lifting::LiftStep;
use super::matrix::EditableCover;

/// Takes the columns that `row` cannot do without, or restates it as clauses. Says whether it did.
pub(super) fn simplify_row(matrix: &mut EditableCover, row: usize) -> bool {
    let demand = matrix.demand(row);
    let supply: u64 = matrix.row(row).map(|(_, amount)| u64::from(amount)).sum();
    let Some(slack) = supply.checked_sub(demand.into()) else {
        matrix.is_infeasible = true;
        return true;
    };
    if slack >= demand.into() {
        return demand > 1 && restate(matrix, row);
    }
    let needed = matrix.row(row).filter(|&(_, amount)| u64::from(amount) > slack);
    let needed: Vec<usize> = needed.map(|(column, _)| column).collect();
    needed.iter().for_each(|&column| matrix.take(column));
    !needed.is_empty()
}

/// Replaces `row` by clauses if its partial columns help not at all, or only all together.
fn restate(matrix: &mut EditableCover, row: usize) -> bool {
    let demand = matrix.demand(row);
    let partial = || matrix.row(row).filter(|&(_, amount)| amount < demand);
    let supply: u64 = partial().map(|(_, amount)| u64::from(amount)).sum();
    let full: Vec<usize> = matrix.row(row).filter(|entry| entry.1 == demand).map(|entry| entry.0).collect();
    let clauses = match (supply.checked_sub(demand.into()), &full[..]) {
        (None, _) => vec![full],
        (Some(slack), &[only]) if partial().all(|(_, amount)| u64::from(amount) > slack) => {
            partial().map(|(column, _)| vec![column.min(only), column.max(only)]).collect()
        }
        _ => return false,
    };
    matrix.delete_row(row);
    clauses.iter().for_each(|clause| matrix.add_clause(clause));
    true
}

/// Settles `column` if it is useless, free or pendant, and says whether it did.
pub(super) fn simplify_column(matrix: &mut EditableCover, column: usize) -> bool {
    match (matrix.columns.live(column), matrix.costs[column]) {
        (0, _) => matrix.delete_column(column),
        (_, 0) => matrix.take(column),
        (1, _) => return absorb_pendant(matrix, column),
        _ => return false,
    }
    true
}

/// A column that only stands in for a dearer partner is paid for now, and the partner refunds it.
fn absorb_pendant(matrix: &mut EditableCover, column: usize) -> bool {
    let cost = matrix.costs[column];
    let pair = matrix.rows_of(column).find_map(|row| Some((row, matrix.partner(row, column)?)));
    let Some((row, partner)) = pair.filter(|&(_, partner)| matrix.costs[partner] > cost) else {
        return false;
    };
    matrix.lifting.record(LiftStep::FirstOf { cases: vec![(partner, Vec::new())], otherwise: vec![column] });
    matrix.delete_row(row);
    matrix.delete_column(column);
    matrix.offset += cost;
    matrix.discount(partner, cost);
    true
}
