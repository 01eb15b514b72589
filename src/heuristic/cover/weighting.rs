//! Row weighting: hold the cost below the last feasible one, meet a random open row, pay for it
//! with the column that is missed least, and raise the weights of the rows that stay open.

use rand::Rng;

use super::heap::Heap;
use super::matrix::CompactCover;
use super::record::BestCover;
use super::state::ScoredSet;
use crate::formulation::Cost;
use crate::heuristic::pick;
use crate::search::{Random, Work};

/// A row's first weight, in raises, and the same for a tabu search.
const FIRST_WEIGHT: i32 = 30;
const TABU_WEIGHT: i32 = 1_000;
/// Weights and step counts stay below twice this.
const CEILING: u32 = 1 << 30;

pub(super) struct RowWeighting<const SINGLE: bool> {
    pub(super) state: ScoredSet<SINGLE>,
    /// The cost to get below.
    target: Cost,
    /// One over each column's cost.
    rates: Vec<f32>,
    /// What each row's weight rises by.
    raises: Vec<u16>,
    /// The step of each column's last flip.
    stamps: Vec<u32>,
    step: u32,
    /// The chosen columns. A key may be too low, and is corrected when it reaches the front.
    heap: Heap,
    /// Holds every column in which the state and the record differ, unless it is full.
    trail: Vec<u32>,
    touched: Vec<u32>,
    /// Whether a counter is about to overflow, so that the search must start afresh.
    pub(super) is_worn: bool,
    /// Whether each step drops a column first, and never undoes the one before.
    pub(super) is_tabu: bool,
}

impl<const SINGLE: bool> RowWeighting<SINGLE> {
    pub(super) fn new(matrix: &CompactCover, record: &BestCover, is_tabu: bool) -> Self {
        let first = if is_tabu { TABU_WEIGHT } else { FIRST_WEIGHT };
        let count = matrix.column_count();
        let raises = raises(matrix);
        let mut search = Self {
            state: ScoredSet::new(matrix, record.chosen.clone(), |row| first * i32::from(raises[row])),
            target: record.cost,
            rates: matrix.costs.iter().map(|&cost| 1.0 / (cost as f32).max(1e-3)).collect(),
            raises,
            stamps: vec![0; count],
            step: 2,
            heap: Heap::new(count),
            trail: Vec::new(),
            touched: Vec::new(),
            is_worn: false,
            is_tabu,
        };
        for column in (0..count).filter(|&column| record.chosen[column]) {
            search.heap.insert(column, search.key(column));
        }
        search
    }

    /// One exchange. With odds of `tabu` in 256 it may not undo the step before.
    #[inline]
    pub(super) fn step(
        &mut self,
        matrix: &CompactCover,
        record: &mut BestCover,
        tabu: u8,
        random: &mut Random,
    ) {
        self.step += 1;
        let tenure = u32::from(self.is_tabu || random.random::<u8>() < tabu);
        let is_full = || self.state.cost + self.state.cost / self.heap.len().max(1) as Cost >= self.target;
        if self.is_tabu
            && is_full()
            && let Some(column) = self.best_leaver(tenure)
        {
            self.leave(matrix, column);
        }
        if let Some(&row) = pick(&self.state.open, random)
            && let Some(column) = self.best_entrant(matrix, row as usize, tenure)
        {
            for &rival in matrix.conflicts(column) {
                if self.state.chosen[rival as usize] {
                    self.leave(matrix, rival as usize);
                }
            }
            self.enter(matrix, column);
        }
        loop {
            if self.state.open.is_empty() && self.state.cost <= self.target {
                self.target = self.state.cost;
                self.save(matrix, record);
            }
            let Some(column) = (self.state.cost >= self.target).then(|| self.best_leaver(tenure)).flatten()
            else {
                break;
            };
            self.leave(matrix, column);
        }
        let mut highest = self.step;
        for place in 0..self.state.open.len() {
            let row = self.state.open[place] as usize;
            self.state.add_weight(matrix, row, self.raises[row].into());
            highest = highest.max(self.state.rows[row].weight as u32);
        }
        self.is_worn = highest >= CEILING;
        self.state.work += 12 * Work::from(self.stamps.len().ilog2());
    }

    /// Gives each row of a tabu search its first weight again.
    pub(super) fn forget(&mut self, matrix: &CompactCover) {
        for (row, &raise) in self.raises.iter().enumerate() {
            self.state.add_weight(matrix, row, TABU_WEIGHT * i32::from(raise) - self.state.rows[row].weight);
        }
        for column in (0..self.stamps.len()).filter(|&column| self.state.chosen[column]) {
            self.heap.lower(column, self.key(column));
        }
    }

    /// Takes note of outside changes to `record`, and moves there if it is ahead.
    pub(super) fn follow(&mut self, matrix: &CompactCover, record: &BestCover) {
        self.trail.resize(self.stamps.len(), 0);
        if record.cost < self.target {
            for column in 0..self.stamps.len() {
                match (self.state.chosen[column], record.chosen[column]) {
                    (true, false) => self.leave(matrix, column),
                    (false, true) => self.enter(matrix, column),
                    _ => {}
                }
            }
            self.target = record.cost;
            self.trail.clear();
        }
    }

    /// Makes the feasible state the record, in time linear in the flips since the last one.
    fn save(&mut self, matrix: &CompactCover, record: &mut BestCover) {
        if self.trail.len() == self.stamps.len() {
            self.trail.iter_mut().zip(0..).for_each(|(slot, column)| *slot = column);
        }
        self.state.work += 3 * self.trail.len() as Work;
        for column in self.trail.drain(..).map(|column| column as usize) {
            if record.chosen[column] != self.state.chosen[column] {
                record.flip(matrix, column);
            }
        }
    }

    /// The column of `row` that gains most for its cost, and of those the one unchanged longest.
    #[inline]
    fn best_entrant(&mut self, matrix: &CompactCover, row: usize, tenure: u32) -> Option<usize> {
        if matrix.has_conflicts() {
            return self.best_evictor(matrix, row, tenure);
        }
        let ScoredSet { chosen, scores, work, .. } = &mut self.state;
        let mut best = (0, None);
        matrix.rows.entries(row).map(|entry| entry.index as usize).for_each(|column| {
            // A ban would force a column in however dear it is, so a recent one is only marked down.
            let discount = if self.step - self.stamps[column] <= tenure { 1.0 / 16.0 } else { 1.0 };
            let key = rank(scores[column] as f32 * self.rates[column] * discount, !self.stamps[column]);
            if key > best.0 && (SINGLE || !chosen[column]) {
                best = (key, Some(column));
            }
            *work += 5;
        });
        best.1
    }

    /// As [`Self::best_entrant`], counting the loss of the rivals that the column would evict.
    fn best_evictor(&mut self, matrix: &CompactCover, row: usize, tenure: u32) -> Option<usize> {
        // What a unit of cost is worth: the least that any chosen column saves with it.
        let price =
            self.best_leaver(0).map_or(0.0, |column| self.state.scores[column] as f32 * self.rates[column]);
        let ScoredSet { chosen, scores, rows, work, .. } = &mut self.state;
        let is_recent = |column: usize| self.step - self.stamps[column] <= tenure;
        let evicted = &mut self.touched;
        let merit = |&column: &usize| {
            evicted.extend(matrix.conflicts(column).iter().filter(|&&rival| chosen[rival as usize]));
            let own_rows = matrix.columns.unit.get(column);
            let tight = own_rows.iter().map(|&row| &rows[row as usize]).filter(|row| row.surplus == 0);
            let inherited = tight.filter(|row| evicted.iter().take(8).any(|&rival| rival == row.owners));
            let gain = scores[column] + inherited.map(|row| i64::from(row.weight)).sum::<i64>();
            let loss: i64 = evicted.iter().map(|&rival| scores[rival as usize]).sum();
            let freed: Cost = evicted.iter().map(|&rival| matrix.costs[rival as usize]).sum();
            let undoes = is_recent(column) || evicted.iter().any(|&rival| is_recent(rival as usize));
            evicted.clear();
            *work += 20 + 6 * own_rows.len() as Work;
            let refund = price * (freed as f32 - matrix.costs[column] as f32);
            (!undoes, (refund as i64).saturating_add(gain - loss), !self.stamps[column])
        };
        matrix.rows.entries(row).map(|entry| entry.index as usize).filter(|&c| !chosen[c]).max_by_key(merit)
    }

    /// The chosen column that saves least for its cost, if possible not one that has just come in.
    #[inline]
    fn best_leaver(&mut self, tenure: u32) -> Option<usize> {
        let first = loop {
            let &(key, column) = self.heap.front().first()?;
            let fresh = self.key(column as usize);
            if fresh <= key {
                break column as usize;
            }
            self.heap.raise_front(fresh);
            self.state.work += 40;
        };
        let is_recent = |column: usize| self.step - self.stamps[column] <= tenure;
        if !is_recent(first) {
            return Some(first);
        }
        let columns = self.heap.front().iter().map(|&(_, column)| column as usize);
        columns.min_by_key(|&column| self.key(column) | u64::from(is_recent(column)) << 63)
    }

    #[inline]
    fn key(&self, column: usize) -> u64 {
        rank(self.state.scores[column] as f32 * self.rates[column], self.stamps[column])
    }

    fn enter(&mut self, matrix: &CompactCover, column: usize) {
        self.stamp(column);
        self.state.flip_noting(matrix, column, |other| self.touched.push(other));
        self.heap.insert(column, self.key(column));
        self.state.work += 10 * self.touched.len() as Work;
        while let Some(other) = self.touched.pop() {
            self.heap.lower(other as usize, self.key(other as usize));
        }
    }

    fn leave(&mut self, matrix: &CompactCover, column: usize) {
        self.stamp(column);
        self.heap.remove(column);
        self.state.flip(matrix, column);
    }

    #[inline]
    fn stamp(&mut self, column: usize) {
        self.stamps[column] = self.step;
        if self.trail.len() < self.stamps.len() {
            self.trail.push(column as u32);
        }
    }
}

/// Orders by a `value` that is not negative, then by `tie`.
#[inline]
fn rank(value: f32, tie: u32) -> u64 {
    u64::from(value.to_bits()) << 32 | u64::from(tie)
}

/// 1 for most rows, and more for those that only unusually dear columns meet.
fn raises(matrix: &CompactCover) -> Vec<u16> {
    let cheapest: Vec<Cost> = (0..matrix.row_count()).map(|row| matrix.cheapest(row)).collect();
    let mut positive: Vec<Cost> = cheapest.iter().copied().filter(|&cost| cost > 0).collect();
    let middle = positive.len() / 2;
    let median = if positive.is_empty() { 1 } else { *positive.select_nth_unstable(middle).1 };
    cheapest.iter().map(|cost| (cost / (4 * median)).clamp(1, u16::MAX.into()) as u16).collect()
}
