//! The record of the rules applied, which turns a set of the kernel into one of the whole cover.

use crate::graph::VertexSet;

/// How to choose among deleted columns, once the columns that outlived them are decided.
pub(super) enum LiftStep {
    /// Add the columns of the first case whose own column is in the set.
    FirstOf { cases: Vec<(usize, Vec<usize>)>, otherwise: Vec<usize> },
    /// Add a choice whose mask has the bit of every one of `rows` that the set misses.
    Completion { choices: Vec<(usize, u32)>, rows: Vec<Vec<usize>> },
}

pub(super) struct Lifting {
    /// The original number of each column. Later columns were added by a rule.
    names: Vec<u32>,
    original_count: usize,
    taken: VertexSet,
    steps: Vec<LiftStep>,
}

impl Lifting {
    pub(super) fn new(names: Vec<u32>, original_count: usize) -> Self {
        Self { taken: VertexSet::with_capacity(names.len()), names, original_count, steps: Vec::new() }
    }

    pub(super) fn take(&mut self, column: usize) {
        self.taken.extend([column]);
    }

    pub(super) fn record(&mut self, step: LiftStep) {
        self.steps.push(step);
    }

    /// The original columns that go with the surviving columns `chosen`.
    pub(super) fn lift(&self, chosen: impl Iterator<Item = usize>) -> VertexSet {
        let mut set = self.taken.clone();
        set.extend(chosen);
        for step in self.steps.iter().rev() {
            match step {
                LiftStep::FirstOf { cases, otherwise } => {
                    let case = cases.iter().find(|(column, _)| set.contains(*column));
                    set.extend(case.map_or(otherwise, |(_, columns)| columns).iter().copied());
                }
                LiftStep::Completion { choices, rows } => {
                    let is_missed = |row: &Vec<usize>| !row.iter().any(|&column| set.contains(column));
                    let missed: u32 =
                        rows.iter().enumerate().map(|(bit, row)| u32::from(is_missed(row)) << bit).sum();
                    set.extend(choices.iter().find(|(_, met)| missed & !met == 0).map(|&(column, _)| column));
                }
            }
        }
        let mut original = VertexSet::with_capacity(self.original_count);
        original.extend(set.iter().map_while(|column| self.names.get(column)).map(|&name| name as usize));
        original
    }
}
