//! A cover as clauses, and the cores that can be read off its rows.

use std::iter::repeat_n;

use super::sat::{Literal, Sat};
use super::totalizer::{Totalizer, witnesses};
use crate::search::{Cover, Entry};

/// Cliques are grown among this many partners of a column.
const MAX_CLIQUE: usize = 32;

pub(super) fn variable_of(column: usize) -> Literal {
    column as Literal + 1
}

/// The total amount of the columns that do not meet `row` alone.
pub(super) fn partial_supply(cover: &Cover, row: usize) -> u64 {
    let amounts = cover.row(row).iter().map(|entry| entry.amount);
    amounts.filter(|&amount| amount < cover.demands[row]).map(u64::from).sum()
}

/// About the number of literals that [`add_row`] adds for all rows.
pub(super) fn size(cover: &Cover) -> u64 {
    let of_row = |row: usize| {
        let (demand, supply) = (u64::from(cover.demands[row]), partial_supply(cover, row));
        supply.saturating_mul(4 * demand.min(1 + supply.saturating_sub(demand)))
    };
    (0..cover.row_count()).map(of_row).fold(cover.entry_count() as u64, u64::saturating_add)
}

/// Demands a column that meets `row` alone, or enough of the others. It counts those that are
/// chosen or those that are not, whichever needs the shorter counter.
pub(super) fn add_row(cover: &Cover, row: usize, sat: &mut Sat) {
    let demand = cover.demands[row] as usize;
    let (mut full, mut partial) = (Vec::new(), Vec::new());
    for &Entry { index, amount } in cover.row(row) {
        let variable = variable_of(index as usize);
        if amount as usize == demand {
            full.push(variable)
        } else {
            partial.extend(repeat_n(variable, amount as usize))
        }
    }
    match partial.len().checked_sub(demand) {
        Some(slack) if slack < demand => {
            partial.iter_mut().for_each(|variable| *variable = -*variable);
            full.extend(Totalizer::new(&partial).more_than(slack, sat).map(|too_many| -too_many));
        }
        Some(_) => full.extend(witnesses(&partial, demand, sat).last()),
        None => {}
    }
    sat.add_clause(full);
}

/// The rows, those that stand in the way of the fewest others first.
pub(super) fn packing_order(cover: &Cover) -> Vec<usize> {
    let mut rows: Vec<usize> = (0..cover.row_count()).collect();
    rows.sort_by_cached_key(|&row| {
        let entries = cover.row(row);
        (entries.len(), entries.iter().map(|entry| cover.column(entry.index as usize).len()).sum::<usize>())
    });
    rows
}

/// Columns that pass `is_free`, and how many of them every set holds: those of `row`, or a clique
/// of two-column rows around it.
pub(super) fn evident_core(
    cover: &Cover,
    row: usize,
    is_free: impl Fn(usize) -> bool,
) -> Option<(Vec<usize>, usize)> {
    let mut columns: Vec<usize> = cover.row(row).iter().map(|entry| entry.index as usize).collect();
    if !columns.iter().all(|&column| is_free(column)) {
        return None;
    }
    if columns.len() == 2 && cover.demands[row] == 1 {
        for candidate in partners(cover, columns[0]).filter(|&column| is_free(column)).take(MAX_CLIQUE) {
            if columns.iter().all(|&member| partners(cover, candidate).any(|partner| partner == member)) {
                columns.push(candidate);
            }
        }
        let count = columns.len() - 1;
        return Some((columns, count));
    }
    let mut amounts: Vec<u32> = cover.row(row).iter().map(|entry| entry.amount).collect();
    amounts.sort_unstable();
    let mut open = cover.demands[row];
    let count = amounts.iter().rev().position(|&amount| {
        open = open.saturating_sub(amount);
        open == 0
    })?;
    Some((columns, count + 1))
}

/// Some columns that share a row with `column` and with no third one.
fn partners(cover: &Cover, column: usize) -> impl Iterator<Item = usize> {
    let rows = cover.column(column).iter().take(8 * MAX_CLIQUE).map(|entry| cover.row(entry.index as usize));
    rows.filter(|row| row.len() == 2)
        .flatten()
        .map(|entry| entry.index as usize)
        .filter(move |&other| other != column)
}
