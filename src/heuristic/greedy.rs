//! The greedy construction GR (Sung 2013, section 5.5.2): take the column that meets the most open
//! demand for its cost.

use std::cmp::Reverse;

use crate::containers::{Lists, NONE};
use crate::formulation::Formulation;
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Cover, Entry, Work};

/// A pass over more entries than this takes over a tenth of the second that may follow a deadline.
const MAX_LATE_ENTRIES: usize = 2_000_000;
/// Measured on graphs that fit the cache.
const WORK_PER_ENTRY: Work = 6;

/// Yields columns by falling gain per cost. Gains only fall, so one downward pass over a bucket
/// queue serves the whole construction, in time linear in the entries.
pub(super) struct Greedy<'a> {
    cover: &'a Cover,
    open: Vec<u32>,
    gains: Vec<u64>,
    /// Each row's entries above 1: the only ones whose gain changes before the row is met.
    heavy: Lists<Entry>,
    heads: Vec<u32>,
    next: Vec<u32>,
    lowest_rank: usize,
}

impl<'a> Greedy<'a> {
    pub(super) fn new(cover: &'a Cover) -> Self {
        let mut heavy = Lists::default();
        for row in 0..cover.row_count() {
            if cover.demands[row] > 1 {
                cover.row(row).iter().filter(|entry| entry.amount > 1).for_each(|&entry| heavy.push(entry));
            }
            heavy.close();
        }
        let columns = 0..cover.column_count();
        let supply = |column| cover.column(column).iter().map(|entry| u64::from(entry.amount)).sum();
        let mut greedy = Self {
            cover,
            open: cover.demands.clone(),
            gains: columns.clone().map(supply).collect(),
            heavy,
            heads: Vec::new(),
            next: vec![NONE; cover.column_count()],
            lowest_rank: rank(1, cover.costs.iter().copied().max().unwrap_or(1)),
        };
        columns.rev().for_each(|column| greedy.enqueue(column));
        greedy
    }

    /// The best column that has not been yielded, while one meets any open demand.
    pub(super) fn pop(&mut self) -> Option<usize> {
        loop {
            let head = self.heads.last_mut()?;
            if *head == NONE {
                self.heads.pop();
                continue;
            }
            let column = *head as usize;
            *head = self.next[column];
            if self.bucket(column) == Some(self.heads.len() - 1) {
                return Some(column);
            }
            self.enqueue(column);
        }
    }

    /// Counts `column` towards its rows, and returns the work done.
    pub(super) fn take(&mut self, column: usize) -> Work {
        let mut visited = 0;
        for &Entry { index, amount } in self.cover.column(column) {
            let row = index as usize;
            let (before, after) = (self.open[row], self.open[row].saturating_sub(amount));
            self.open[row] = after;
            let changed = if before > 0 && after == 0 { self.cover.row(row) } else { self.heavy.get(row) };
            for entry in changed {
                let lost = entry.amount.min(before) - entry.amount.min(after);
                self.gains[entry.index as usize] -= u64::from(lost);
            }
            visited += 1 + changed.len() as Work;
        }
        visited * WORK_PER_ENTRY
    }

    fn bucket(&self, column: usize) -> Option<usize> {
        let gain = self.gains[column];
        (gain > 0).then(|| rank(gain, self.cover.costs[column]) - self.lowest_rank)
    }

    fn enqueue(&mut self, column: usize) {
        if let Some(bucket) = self.bucket(column) {
            if bucket >= self.heads.len() {
                self.heads.resize(bucket + 1, NONE);
            }
            self.next[column] = std::mem::replace(&mut self.heads[bucket], column as u32);
        }
    }
}

/// Orders gains per cost, to eight binary digits.
fn rank(gain: u64, cost: u64) -> usize {
    /// Ranks a column that costs nothing above nearly all others, and keeps the buckets few.
    const FREE: f32 = 1.0 / 65_536.0;
    ((gain as f32 / (cost as f32).max(FREE)).to_bits() >> 15) as usize
}

/// A cover with no pair in `conflicts` and no spare column, unless the construction gets stuck or
/// `budget` is over already. If it ends midway, one pass in column order completes the set, unless
/// the cover is so large that this would overrun a deadline.
pub(super) fn construct(
    cover: &Cover,
    conflicts: Option<&Graph>,
    budget: &mut Budget<'_>,
) -> Option<VertexSet> {
    let limits = budget.limits();
    let is_too_late = || cover.entry_count() > MAX_LATE_ENTRIES && limits.is_reached();
    if budget.is_over() || is_too_late() {
        budget.poll();
        return None;
    }
    let mut greedy = Greedy::new(cover);
    let mut closed = VertexSet::with_capacity(cover.column_count());
    let mut picks = Vec::new();
    let mut rest = 0..cover.column_count();
    while let Some(column) = if budget.is_over() { rest.find(|&c| greedy.gains[c] > 0) } else { greedy.pop() }
    {
        if budget.is_over() && is_too_late() {
            return None;
        }
        if closed.insert(column) {
            closed.extend(conflicts.iter().flat_map(|graph| graph.neighbors(column)));
            picks.push(column);
            budget.spend(greedy.take(column));
        }
    }
    budget.spend(WORK_PER_ENTRY * cover.entry_count() as Work);
    greedy.open.iter().all(|&left| left == 0).then(|| without_spare(cover, picks))
}

/// `start` made a cover without spare columns, unless there is none.
pub(crate) fn complete(cover: &Cover, start: impl Iterator<Item = usize>) -> Option<VertexSet> {
    let mut greedy = Greedy::new(cover);
    let mut picks: Vec<usize> = start.inspect(|&column| _ = greedy.take(column)).collect();
    let given: VertexSet = picks.iter().copied().collect();
    while let Some(column) = greedy.pop() {
        if !given.contains(column) {
            greedy.take(column);
            picks.push(column);
        }
    }
    greedy.open.iter().all(|&left| left == 0).then(|| without_spare(cover, picks))
}

/// Drops what the demands can spare of the feasible `picks`, the dearest and then the first picked
/// first.
fn without_spare(cover: &Cover, mut picks: Vec<usize>) -> VertexSet {
    let mut surplus: Vec<i64> = cover.demands.iter().map(|&demand| -i64::from(demand)).collect();
    for entry in picks.iter().flat_map(|&column| cover.column(column)) {
        surplus[entry.index as usize] += i64::from(entry.amount);
    }
    picks.sort_by_key(|&column| Reverse(cover.costs[column]));
    let mut set = VertexSet::with_capacity(cover.column_count());
    for column in picks {
        let entries = cover.column(column);
        if entries.iter().all(|entry| surplus[entry.index as usize] >= i64::from(entry.amount)) {
            entries.iter().for_each(|entry| surplus[entry.index as usize] -= i64::from(entry.amount));
        } else {
            set.insert(column);
        }
    }
    set
}

/// Drops the members of a feasible `set` that no demand needs, the dearest first. Lifting a set
/// from a kernel can leave some.
pub(crate) fn drop_spare(formulation: &Formulation, set: &mut VertexSet) {
    if formulation.rows.is_empty() {
        drop_spare_where(formulation, set, &mut |_, _| true);
    } else {
        let members = set.iter().filter(|&member| !formulation.required.contains(member));
        *set = without_spare(&Cover::of_demands(formulation), members.collect());
        set.union_with(&formulation.required);
    }
}

/// Drops the members that no demand needs and that `may_leave` the set, in one pass. Says whether
/// there was one.
pub(crate) fn drop_spare_where(
    formulation: &Formulation,
    set: &mut VertexSet,
    may_leave: &mut dyn FnMut(&VertexSet, usize) -> bool,
) -> bool {
    let Formulation { served, demands, required, costs, .. } = formulation;
    let mut counts = vec![0u32; served.vertex_count()];
    set.iter().flat_map(|member| served.neighbors(member)).for_each(|vertex| counts[vertex] += 1);
    let mut members: Vec<usize> = set.iter().filter(|&member| !required.contains(member)).collect();
    members.sort_by_key(|&member| Reverse(costs[member]));
    let mut has_dropped = false;
    for member in members {
        let need = |v: usize| if set.contains(v) { demands[v].inside } else { demands[v].outside };
        if counts[member] >= demands[member].outside
            && served.neighbors(member).all(|v| counts[v] > need(v))
            && may_leave(set, member)
        {
            has_dropped |= set.remove(member);
            served.neighbors(member).for_each(|vertex| counts[vertex] -= 1);
        }
    }
    has_dropped
}
