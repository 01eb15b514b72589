//! The rows that one searcher knows: the program's own, and a bounded store of cuts.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::exact::lp::RowId;
use crate::formulation::Row;
use crate::search::Work;

/// So that a program with few rows still has room for several rounds of cuts.
const LEAST_CAPACITY: usize = 1000;

#[derive(Clone)]
pub(super) struct Pool {
    rows: Vec<Row>,
    /// Rows below this are the program's, and the rest are cuts.
    base_count: usize,
    /// The stored cuts, with the time at which each was last violated.
    cuts: Vec<(RowId, u64)>,
    by_hash: FxHashMap<u64, RowId>,
    vacant: Vec<RowId>,
    clock: u64,
    capacity: usize,
}

impl Pool {
    pub(super) fn new(rows: Vec<Row>) -> Self {
        let base_count = rows.len();
        let capacity = LEAST_CAPACITY.max(2 * base_count);
        Self {
            rows,
            base_count,
            cuts: Vec::new(),
            by_hash: FxHashMap::default(),
            vacant: Vec::new(),
            clock: 0,
            capacity,
        }
    }

    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub(super) fn base(&self) -> &[Row] {
        &self.rows[..self.base_count]
    }

    /// Stores a cut unless it is known, and returns its id.
    pub(super) fn insert(&mut self, row: Row) -> RowId {
        let hash = FxBuildHasher.hash_one(&row);
        if let Some(&id) = self.by_hash.get(&hash).filter(|&&id| self.rows[id as usize] == row) {
            return id;
        }
        let id = self.vacant.pop().unwrap_or(self.rows.len() as RowId);
        match self.rows.get_mut(id as usize) {
            Some(slot) => *slot = row,
            None => self.rows.push(row),
        }
        self.by_hash.insert(hash, id);
        self.cuts.push((id, self.clock));
        id
    }

    /// Lists the stored cuts that `point` violates by more than `threshold`, and returns the work.
    pub(super) fn find_violated(&mut self, point: &[f64], threshold: f64, found: &mut Vec<RowId>) -> Work {
        self.clock += 1;
        let mut entries = 0;
        for (id, last_use) in &mut self.cuts {
            let row = &self.rows[*id as usize];
            entries += 4 + row.terms().len();
            if row.violation(point) > threshold {
                *last_use = self.clock;
                found.push(*id);
            }
        }
        entries as Work
    }

    /// About the memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        self.rows.iter().map(|row| 60 + 16 * row.terms().len()).sum()
    }

    pub(super) fn is_full(&self) -> bool {
        self.cuts.len() > self.capacity
    }

    /// Forgets the older half of the cuts, except those marked `in_use`.
    pub(super) fn evict(&mut self, in_use: &[bool]) {
        self.cuts.sort_by_key(|&(id, last_use)| std::cmp::Reverse((in_use[id as usize], last_use)));
        let pinned = self.cuts.partition_point(|&(id, _)| in_use[id as usize]);
        for (id, _) in self.cuts.drain(pinned.max(self.capacity / 2)..) {
            let row = std::mem::replace(&mut self.rows[id as usize], Row::at_least([], 0));
            self.by_hash.remove(&FxBuildHasher.hash_one(&row));
            self.vacant.push(id);
        }
        self.capacity = self.capacity.max(pinned + pinned / 2);
    }
}
