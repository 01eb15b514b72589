//! Breadth-first numbering, which finds the components and keeps neighbours close in memory.

use std::ops::Range;

use crate::graph::VertexSet;
use crate::search::Limits;

const UNSEEN: u32 = u32::MAX;
/// Lines between two looks at the limits.
pub(super) const LINES_PER_POLL: usize = 1024;

/// Consecutive rows of a kernel, and the consecutive columns that meet them.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub(crate) rows: Range<usize>,
    pub(crate) columns: Range<usize>,
}

/// The rows and columns that some rows lead to, in their new order.
pub(super) struct Numbering {
    pub(super) rows: Vec<u32>,
    pub(super) columns: Vec<u32>,
    /// The new number of each old column.
    pub(super) places: Vec<u32>,
    pub(super) components: Vec<Component>,
}

impl Numbering {
    /// Searches from each of `roots`. Gives up only when `limits` are reached.
    pub(super) fn new<C: Iterator<Item = usize>, R: Iterator<Item = usize>>(
        roots: impl Iterator<Item = usize>,
        (row_count, column_count): (usize, usize),
        columns_of: impl Fn(usize) -> C,
        rows_of: impl Fn(usize) -> R,
        limits: &Limits,
    ) -> Option<Self> {
        let mut places = vec![UNSEEN; column_count];
        let mut seen = VertexSet::with_capacity(row_count);
        let (mut rows, mut columns, mut components) = (Vec::new(), Vec::new(), Vec::new());
        for root in roots {
            if !seen.insert(root) {
                continue;
            }
            let (first_row, first_column) = (rows.len(), columns.len());
            rows.push(root as u32);
            let mut next = first_row;
            while let Some(&row) = rows.get(next) {
                if next.is_multiple_of(LINES_PER_POLL) && limits.is_reached() {
                    return None;
                }
                next += 1;
                for column in columns_of(row as usize) {
                    if places[column] == UNSEEN {
                        places[column] = columns.len() as u32;
                        columns.push(column as u32);
                        rows.extend(
                            rows_of(column).filter(|&other| seen.insert(other)).map(|other| other as u32),
                        );
                    }
                }
            }
            components.push(Component { rows: first_row..rows.len(), columns: first_column..columns.len() });
        }
        Some(Self { rows, columns, places, components })
    }
}
