//! Finds the cuts for a fractional point: from the pool first, then from the separators that pay.

use super::pool::Pool;
use crate::exact::cuts::knapsack;
use crate::exact::lp::RowId;
use crate::formulation::{Cuts, Row};
use crate::search::{Budget, Program, Work};

/// A cut violated by less than this is not worth a row, at the root and below it.
const ROOT_VIOLATION: f64 = 0.02;
const TREE_VIOLATION: f64 = 0.25;
/// The range of the urgency that must add up between two turns of a source.
const SHORTEST_PAUSE: f64 = 0.5;
const LONGEST_PAUSE: f64 = 1000.0;

#[derive(Clone, Copy)]
enum Source {
    Pool,
    Knapsacks,
    Separator(usize),
}

/// Asks a source of cuts less often the less its cuts move the bound.
#[derive(Clone, Copy)]
struct Backoff {
    source: Source,
    pause: f64,
    waited: f64,
}

impl Backoff {
    fn record(&mut self, paid: bool) {
        let factor = if paid { 0.5 } else { 1.3 };
        self.pause = (self.pause * factor).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
    }
}

#[derive(Clone)]
pub(super) struct Cutter {
    knapsacks: Vec<usize>,
    sources: Vec<Backoff>,
    /// The source whose cuts await their verdict.
    on_trial: Option<usize>,
}

impl Cutter {
    pub(super) fn new(program: &Program, rows: &[Row]) -> Self {
        let sources = [Source::Pool, Source::Knapsacks]
            .into_iter()
            .chain((0..program.separators.len()).map(Source::Separator));
        Self {
            knapsacks: (0..rows.len()).filter(|&index| knapsack::applies(&rows[index])).collect(),
            sources: sources.map(|source| Backoff { source, pause: 1.0, waited: 0.0 }).collect(),
            on_trial: None,
        }
    }

    /// Lists the violated cuts of every source in `found`.
    pub(super) fn separate_all(
        &self,
        program: &Program,
        pool: &mut Pool,
        point: &[f64],
        found: &mut Vec<RowId>,
        budget: &mut Budget<'_>,
    ) {
        for backoff in &self.sources {
            found.extend(self.ask(backoff.source, program, pool, point, ROOT_VIOLATION, budget));
        }
    }

    /// Lists the violated cuts of the first source that is due and has some. A node with more
    /// `urgency` brings a source's turn nearer.
    pub(super) fn separate(
        &mut self,
        program: &Program,
        pool: &mut Pool,
        point: &[f64],
        urgency: f64,
        found: &mut Vec<RowId>,
        budget: &mut Budget<'_>,
    ) {
        for index in 0..self.sources.len() {
            let backoff = &mut self.sources[index];
            backoff.waited += urgency;
            if backoff.waited < backoff.pause {
                continue;
            }
            backoff.waited = 0.0;
            *found = self.ask(self.sources[index].source, program, pool, point, TREE_VIOLATION, budget);
            if !found.is_empty() {
                self.on_trial = Some(index);
                return;
            }
            self.sources[index].record(false);
        }
    }

    /// Learns whether the last cuts moved the bound enough.
    pub(super) fn judge(&mut self, paid: bool) {
        if let Some(index) = self.on_trial.take() {
            self.sources[index].record(paid);
        }
    }

    fn ask(
        &self,
        source: Source,
        program: &Program,
        pool: &mut Pool,
        point: &[f64],
        threshold: f64,
        budget: &mut Budget<'_>,
    ) -> Vec<RowId> {
        let mut found = Vec::new();
        match source {
            Source::Pool => {
                budget.spend(pool.find_violated(point, threshold, &mut found));
            }
            Source::Knapsacks => {
                for &index in &self.knapsacks {
                    let row = &pool.rows()[index];
                    budget.spend(4 * row.terms().len() as Work);
                    found.extend(knapsack::cut(row, point, threshold).map(|cut| pool.insert(cut)));
                }
            }
            Source::Separator(index) => {
                let limits = budget.limits();
                let stop = || limits.is_reached();
                let mut cuts = Cuts::until(&stop);
                program.separators[index].strengthen(
                    &program.graph,
                    &point[..program.member_count],
                    &mut cuts,
                );
                budget.spend(cuts.work(&program.graph));
                let violated = cuts.into_rows().into_iter().filter(|row| {
                    row.terms().all(|(v, _)| v < program.member_count) && row.violation(point) > threshold
                });
                found.extend(violated.map(|row| pool.insert(row)));
            }
        }
        found
    }
}

/// Keeps the `count` distinct cuts that lie farthest from `point`.
pub(super) fn keep_deepest(ids: &mut Vec<RowId>, rows: &[Row], point: &[f64], count: usize) {
    ids.sort_unstable();
    ids.dedup();
    if ids.len() > count {
        let depth = |row: &Row| {
            row.violation(point) / row.terms().map(|(_, c)| (c as f64).powi(2)).sum::<f64>().sqrt()
        };
        // The bits of positive floats are ordered as the floats are.
        ids.sort_by_cached_key(|&id| std::cmp::Reverse(depth(&rows[id as usize]).to_bits()));
        ids.truncate(count);
    }
}
