//! The fixed variables of the current node, with a trail to undo them.

use crate::containers::bits::Bits;
use crate::exact::lp::{Fixing, RowId};
use crate::formulation::Row;

#[derive(Clone)]
pub(super) struct Assignment {
    pub(super) fixings: Vec<Fixing>,
    pub(super) trail: Vec<(usize, bool)>,
    /// For each of the program's rows, how far its least activity is below its bound.
    pub(super) shortfalls: Vec<i64>,
    /// The rows whose least activity rises when a variable is fixed at 0 and at 1, and by how much.
    helped: Vec<[Vec<(RowId, i64)>; 2]>,
}

impl Assignment {
    /// The root, where `rows` hold free variables only.
    pub(super) fn new(fixings: Vec<Fixing>, rows: &[Row]) -> Self {
        let mut helped = vec![[Vec::new(), Vec::new()]; fixings.len()];
        for (id, row) in rows.iter().enumerate() {
            for (variable, coefficient) in row.terms() {
                helped[variable][usize::from(coefficient > 0)].push((id as RowId, coefficient.abs()));
            }
        }
        let shortfalls =
            rows.iter().map(|row| row.bound() - row.terms().map(|(_, c)| c.min(0)).sum::<i64>()).collect();
        Self { fixings, trail: Vec::new(), shortfalls, helped }
    }

    pub(super) fn fix(&mut self, variable: usize, value: bool) {
        self.fixings[variable] = Some(value);
        self.trail.push((variable, value));
        for &(id, amount) in &self.helped[variable][usize::from(value)] {
            self.shortfalls[id as usize] -= amount;
        }
    }

    /// Frees all but the first `length` variables of the trail.
    pub(super) fn undo(&mut self, length: usize) {
        for (variable, value) in self.trail.drain(length..) {
            self.fixings[variable] = None;
            for &(id, amount) in &self.helped[variable][usize::from(value)] {
                self.shortfalls[id as usize] += amount;
            }
        }
    }

    /// The variables in this state, of a program that fits in [`Bits`].
    pub(super) fn with(&self, state: Fixing) -> Bits {
        let mut bits = Bits::EMPTY;
        for (word, fixings) in bits.0.iter_mut().zip(self.fixings.chunks(64)) {
            *word = fixings
                .iter()
                .enumerate()
                .fold(0, |word, (bit, &fixing)| word | u64::from(fixing == state) << bit);
        }
        bits
    }

    /// Whether every point of the node satisfies one of the program's rows; `None` for a cut.
    pub(super) fn is_met(&self, id: RowId) -> Option<bool> {
        self.shortfalls.get(id as usize).map(|&shortfall| shortfall <= 0)
    }
}
