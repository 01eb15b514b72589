//! The rows of the separators, which hold at every node.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::exact::cuts::is_fractional;
use crate::formulation::{Cuts, Row};
use crate::search::{Pacer, Program, Work};

/// A fractional point must violate a row by this much, at the root and below it.
const ROOT_VIOLATION: f64 = 0.02;
const TREE_VIOLATION: f64 = 0.1;
/// The pool keeps so many rows for each variable.
const POOL_PER_VARIABLE: usize = 10;
/// The most calls between two turns of a separator that finds nothing.
const LONGEST_PAUSE: u32 = 64;

pub(super) struct LazyRows<'a> {
    program: &'a Program,
    /// Each with the call in which it was last violated.
    pool: Vec<(Arc<Row>, u32)>,
    known: FxHashSet<Arc<Row>>,
    /// For each separator, its pause and the call at which that ends.
    pauses: Vec<(u32, u32)>,
    calls: u32,
}

impl<'a> LazyRows<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let pauses = vec![(0, 0); program.separators.len()];
        Self { program, pool: Vec::new(), known: FxHashSet::default(), pauses, calls: 0 }
    }

    pub(super) fn has_separators(&self) -> bool {
        !self.pauses.is_empty()
    }

    /// Rows that `point` violates: from the pool, and from the separators unless that has `enough`.
    pub(super) async fn violated(
        &mut self,
        point: &[f64],
        is_root: bool,
        enough: usize,
        pacer: &mut Pacer<'_>,
    ) -> Vec<Arc<Row>> {
        let (program, limits) = (self.program, pacer.job.limits);
        let least = if is_root { ROOT_VIOLATION } else { TREE_VIOLATION };
        self.calls = self.calls.wrapping_add(1);
        let (mut found, mut work) = (Vec::new(), 0);
        for (row, last) in &mut self.pool {
            work += 10 + row.terms().len() as Work;
            if row.violation(point) > least {
                found.push(row.clone());
                *last = self.calls;
            }
        }
        pacer.spend(work).await;
        if found.len() >= enough {
            return found;
        }
        let is_whole = !point.iter().any(|&value| is_fractional(value));
        let set = is_whole.then(|| (0..point.len()).filter(|&v| point[v] > 0.5).collect());
        let stop = || limits.is_reached();
        for (separator, (pause, due)) in program.separators.iter().zip(&mut self.pauses) {
            let mut cuts = Cuts::until(&stop);
            if let Some(set) = &set {
                separator.enforce(&program.graph, set, &mut cuts);
            } else if is_root || *due <= self.calls {
                separator.strengthen(&program.graph, point, &mut cuts);
            } else {
                continue;
            }
            let (work, before) = (cuts.work(&program.graph), found.len());
            for row in cuts.into_rows().into_iter().filter(|row| {
                row.terms().all(|(v, _)| v < program.member_count) && row.violation(point) > least
            }) {
                let row = Arc::new(row);
                if self.known.insert(row.clone()) {
                    self.pool.push((row.clone(), self.calls));
                    found.push(row);
                }
            }
            if !is_whole && !is_root {
                *pause = if found.len() > before {
                    *pause / 2
                } else {
                    (*pause + *pause / 2 + 1).min(LONGEST_PAUSE)
                };
                *due = self.calls.saturating_add(*pause);
            }
            pacer.spend(work).await;
        }
        self.trim(POOL_PER_VARIABLE * point.len());
        found
    }

    /// Halves a pool of more than `most` rows.
    fn trim(&mut self, most: usize) {
        if self.pool.len() > most {
            self.pool.sort_by_key(|&(_, last)| std::cmp::Reverse(last));
            self.pool.drain(most / 2..).for_each(|(row, _)| _ = self.known.remove(&row));
        }
    }
}
