//! The generated rows that hold at every node, and the rule by which sources of rows back off.

use std::cmp::Reverse;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::exact::lp::Constraint;
use crate::formulation::Row;
use crate::search::Work;

/// So that a program with few rows still has room for several rounds of cuts.
const LEAST_CAPACITY: usize = 1000;
/// One outcome changes the rate of a source by this factor, up to so many runs for each chance.
const STEP: f64 = 1.4;
const MOST_RATE: f64 = 2.0;

#[derive(Clone)]
pub(super) struct Pool {
    /// Each with the scan in which it was last violated.
    rows: IndexMap<Row, (Arc<Constraint>, u64), FxBuildHasher>,
    scans: u64,
    capacity: usize,
}

impl Pool {
    /// For a program with so many rows of its own.
    pub(super) fn new(row_count: usize) -> Self {
        Self { rows: IndexMap::default(), scans: 0, capacity: LEAST_CAPACITY.max(2 * row_count) }
    }

    /// Stores `row`. A full pool first forgets the half that has gone unused the longest.
    pub(super) fn insert(&mut self, row: &Arc<Constraint>) {
        if self.rows.len() >= self.capacity {
            self.rows.sort_by_cached_key(|_, &(_, last)| Reverse(last));
            self.rows.truncate(self.capacity / 2);
        }
        self.rows.insert(Row::clone(row), (row.clone(), self.scans));
    }

    /// The rows that `point` violates by more than `threshold`, and the work.
    pub(super) fn violated(&mut self, point: &[f64], threshold: f64) -> (Vec<Arc<Constraint>>, Work) {
        self.scans += 1;
        let (mut found, mut work) = (Vec::new(), 0);
        for (row, (constraint, last)) in &mut self.rows {
            work += 6 + row.terms().len();
            if row.violation(point) > threshold {
                *last = self.scans;
                found.push(constraint.clone());
            }
        }
        (found, work as Work)
    }

    /// About the memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        self.rows.values().map(|(row, _)| 50 + row.bytes()).sum()
    }
}

/// Runs a source of rows more often after it has paid, and less often after it has not.
#[derive(Clone, Copy)]
pub(super) struct Backoff {
    /// Its runs for each chance, and the least that this falls to.
    rate: f64,
    least_rate: f64,
    saved_up: f64,
}

impl Backoff {
    pub(super) fn new(least_rate: f64) -> Self {
        Self { rate: 1.0, least_rate, saved_up: 0.0 }
    }

    /// How many runs it gets at this chance.
    pub(super) fn runs(&mut self) -> usize {
        self.saved_up += self.rate;
        let runs = self.saved_up.floor();
        self.saved_up -= runs;
        runs as usize
    }

    pub(super) fn record(&mut self, has_paid: bool) {
        self.rate =
            (if has_paid { self.rate * STEP } else { self.rate / STEP }).clamp(self.least_rate, MOST_RATE);
    }
}
