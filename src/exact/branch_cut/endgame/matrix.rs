//! The program's rows as bits, by row and by column.

use crate::containers::bits::{Bits, CAPACITY};
use crate::search::Work;

#[derive(Clone)]
pub(super) struct BitMatrix {
    pub(super) rows: Box<[Bits; CAPACITY]>,
    pub(super) columns: Box<[Bits; CAPACITY]>,
    /// The columns that may share a set with each column.
    pub(super) compatible: Box<[Bits; CAPACITY]>,
    /// The greater of the numbers of rows and columns.
    pub(super) width: usize,
    pub(super) max_demand: usize,
    pub(super) work_per_row: Work,
    pub(super) work_per_check: Work,
}

impl BitMatrix {
    /// The `candidates` that are in each of `rows`.
    #[inline(always)]
    pub(super) fn in_all(&self, rows: Bits, mut candidates: Bits) -> Bits {
        for row in rows.iter() {
            candidates &= self.rows[row];
            if candidates.is_empty() {
                break;
            }
        }
        candidates
    }
}
