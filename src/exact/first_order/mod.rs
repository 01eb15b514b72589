//! The linear relaxation of a [`Program`] by a first-order method, for programs of any size.
//!
//! Each round asks the separators for rows, takes steps on the rows and columns that matter, and
//! derives a bound from the prices. That bound holds however far the steps are from the optimum.

mod prices;
mod rounding;
mod steps;

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use self::prices::Proof;
use crate::formulation::{Cost, Row};
use crate::search::{Candidate, Program, Work, Yielder};

/// The steps of the first round, how many more each later one takes, and the most.
const FIRST_STEPS: usize = 40;
const MORE_STEPS: usize = 10;
const MOST_STEPS: usize = 300;
/// A row or a column is left out of the steps after so many rounds without use. A cut is then dropped.
const IDLE_ROUNDS: u8 = 3;
/// A column is of use while its reduced cost is below this share of the prices that it meets, and a row
/// while its slack is below this share of its greatest coefficient.
const NEARLY_PAID: f64 = 0.06;
const NEARLY_TIGHT: f64 = 0.05;
/// A column whose reduced cost is within this share of the prices that it meets is taken for basic.
const BASIC: f64 = 1e-4;
/// The separators see this much more of a column that is nearly paid for, which makes cuts that last.
const CREEP: f64 = 0.002;
/// A row's entries, in the store and in both matrices of the steps.
const BYTES_PER_ENTRY: usize = 14;

/// A row over the columns that are not fixed.
struct Line {
    terms: Box<[(u32, f32)]>,
    bound: f64,
    /// The greatest absolute coefficient.
    scale: f32,
    price: f64,
    idle: u8,
    /// The hash of a cut, or `None` for a row of the definition.
    key: Option<u64>,
}

pub(crate) struct FirstOrder<'a> {
    program: &'a Program,
    lines: Vec<Line>,
    keys: FxHashSet<u64>,
    pub(crate) fixings: Vec<Option<bool>>,
    pub(crate) point: Vec<f64>,
    /// For each column, its rounds without use.
    idle: Vec<u8>,
    proof: Proof,
    /// The best bound after each round.
    bounds: Vec<f64>,
}

impl Line {
    fn new(row: &Row, key: Option<u64>, fixings: &[Option<bool>]) -> Self {
        let terms = row.terms().map(|(column, c)| (column as u32, c as f32)).collect();
        let mut line = Self { terms, bound: row.bound() as f64, scale: 1.0, price: 0.0, idle: 0, key };
        line.restrict(fixings);
        line
    }

    fn restrict(&mut self, fixings: &[Option<bool>]) {
        if self.terms.iter().any(|&(column, _)| fixings[column as usize].is_some()) {
            let ones = self.terms.iter().filter(|&&(column, _)| fixings[column as usize] == Some(true));
            self.bound -= ones.map(|&(_, c)| f64::from(c)).sum::<f64>();
            self.terms = self
                .terms
                .iter()
                .copied()
                .filter(|&(column, _)| fixings[column as usize].is_none())
                .collect();
        }
        self.scale = self.terms.iter().fold(1.0, |most, &(_, c)| c.abs().max(most));
    }

    fn row(&self) -> Row {
        Row::wide(self.terms.iter().map(|&(column, c)| (column as usize, c as i64)), self.bound as i64)
    }

    fn slack(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, c)| f64::from(c) * point[column as usize]).sum::<f64>() - self.bound
    }
}

impl<'a> FirstOrder<'a> {
    /// `rows` are those of `program`, which need not keep them. Their coefficients are [coarse](Row::coarsened).
    pub(crate) fn new(program: &'a Program, rows: Vec<Row>) -> Self {
        let state = |column| {
            program.ones.contains(column).then_some(true).or(program.zeros.contains(column).then_some(false))
        };
        let fixings: Vec<Option<bool>> = (0..program.costs.len()).map(state).collect();
        Self {
            program,
            lines: rows.into_iter().map(|row| Line::new(&row, None, &fixings)).collect(),
            keys: FxHashSet::default(),
            point: fixings.iter().map(|&fixing| f64::from(fixing == Some(true))).collect(),
            idle: vec![0; fixings.len()],
            proof: Proof::new(&program.costs),
            bounds: Vec::new(),
            fixings,
        }
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.lines.iter().map(|line| 8 + line.terms.len()).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        BYTES_PER_ENTRY * self.entry_count() + 100 * self.point.len()
    }

    pub(crate) fn bound(&self) -> f64 {
        self.bounds.last().copied().unwrap_or(0.0)
    }

    /// What the last third of the rounds have gained, once there are enough to tell.
    pub(crate) fn recent_gain(&self) -> f64 {
        let earlier = self.bounds.iter().nth_back((self.bounds.len() / 3).max(3));
        earlier.map_or(f64::INFINITY, |earlier| self.bound() - earlier)
    }

    /// The cuts that have a price, and perhaps such rows of the definition, over the columns that are free.
    pub(crate) fn priced_rows(&self, with_definition: bool) -> impl Iterator<Item = Row> {
        self.lines
            .iter()
            .filter(move |line| line.price > 0.0 && (with_definition || line.key.is_some()))
            .map(Line::row)
    }

    /// The columns that look basic.
    pub(crate) fn basic_columns(&self) -> impl Iterator<Item = usize> {
        let is_basic = |&column: &usize| match self.point[column] {
            _ if self.fixings[column].is_some() => false,
            0.0 | 1.0 => {
                self.proof.is_nearly_paid(column, BASIC) && !self.proof.is_nearly_paid(column, -BASIC)
            }
            _ => true,
        };
        (0..self.point.len()).filter(is_basic)
    }

    /// One round, which adds up to about `most_rows` from each separator, and raises the incumbent's bound.
    pub(crate) async fn round(&mut self, most_rows: usize, yielder: &mut Yielder<'_>) {
        if !self.bounds.is_empty() {
            self.separate(most_rows, yielder).await;
        }
        self.take_steps((FIRST_STEPS + MORE_STEPS * self.bounds.len()).min(MOST_STEPS), yielder).await;
        self.proof.price(&self.lines, &self.program.costs);
        self.note_use();
        let bound = self.proof.improve(&self.lines, &self.program.costs, &self.fixings);
        self.bounds.push(bound.max(self.bound()));
        let (incumbent, total) = (yielder.job.incumbent, self.program.costs.iter().sum::<Cost>());
        incumbent.raise_bound(if bound > total as f64 { Cost::MAX } else { bound.ceil() as Cost });
        self.fix(incumbent.cost() as f64 - 1.0 - bound);
        self.proof.price(&self.lines, &self.program.costs);
        yielder.spend(16 * (self.entry_count() + self.point.len()) as Work).await;
    }

    async fn separate(&mut self, most_rows: usize, yielder: &mut Yielder<'_>) {
        // It also hides slight violations, so every other round has none.
        let creep = if self.bounds.len() % 2 == 1 { CREEP } else { 0.0 };
        let mut shown = self.point.clone();
        let helpers = self.program.member_count..self.program.whole_count;
        let creeps = |&column: &usize| {
            self.idle[column] == 0 && self.program.costs[column] == 0 && self.fixings[column].is_none()
        };
        helpers.filter(creeps).for_each(|column| shown[column] = shown[column].max(creep));
        for index in 0..self.program.separators.len() {
            let rows = yielder
                .budget
                .overtime(|budget| self.program.separate(index, Candidate::Point(&shown), most_rows, budget));
            let work = rows.into_iter().map(|row| self.add_cut(&row.coarsened())).sum();
            yielder.spend(work).await;
        }
    }

    /// Adds `row` unless it is there, and returns the work.
    pub(crate) fn add_cut(&mut self, row: &Row) -> Work {
        let key = FxBuildHasher.hash_one(row);
        if self.keys.insert(key) {
            let mut line = Line::new(row, Some(key), &self.fixings);
            // The columns that a price would pay for first take part in the steps.
            self.proof.reprice(&mut line);
            for &(column, c) in &line.terms {
                if c > 0.0 && self.proof.is_nearly_paid(column as usize, NEARLY_PAID) {
                    self.idle[column as usize] = 0;
                }
            }
            self.lines.push(line);
        }
        20 * row.terms().len() as Work
    }

    /// Notes which rows and columns are of use, and drops the cuts that are not.
    fn note_use(&mut self) {
        for (column, idle) in self.idle.iter_mut().enumerate() {
            let is_used = self.point[column] > 0.0 || self.proof.is_nearly_paid(column, NEARLY_PAID);
            *idle = if is_used { 0 } else { idle.saturating_add(1) };
        }
        self.lines.retain_mut(|line| {
            let margin = if line.key.is_some() { -NEARLY_TIGHT / 5.0 } else { NEARLY_TIGHT };
            let is_used = line.price > 0.0 || line.slack(&self.point) < margin * f64::from(line.scale);
            line.idle = if is_used { 0 } else { line.idle.saturating_add(1) };
            line.key.filter(|_| line.idle >= IDLE_ROUNDS).is_none_or(|key| !self.keys.remove(&key))
        });
    }

    /// Fixes the whole columns whose reduced costs pass `room`.
    fn fix(&mut self, room: f64) {
        let mut has_fixed = false;
        for (column, &reduced) in self.proof.reduced_costs[..self.program.whole_count].iter().enumerate() {
            if reduced.abs() > room.max(0.0) && self.fixings[column].is_none() {
                (self.fixings[column], self.point[column]) = (Some(reduced < 0.0), f64::from(reduced < 0.0));
                has_fixed = true;
            }
        }
        if has_fixed {
            self.lines.iter_mut().for_each(|line| line.restrict(&self.fixings));
        }
    }
}
