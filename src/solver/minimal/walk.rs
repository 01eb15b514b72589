//! Enumeration of the sets from which no member can be dropped, after Murakami and Uno (2014).
//!
//! The search takes a row that is not met, and tries each of its columns in turn, without those
//! before it. It backs up as soon as some member is no longer needed for any row.

use crate::formulation::{Formulation, Structure};
use crate::graph::VertexSet;
use crate::heuristic;
use crate::search::{Budget, Cover, Entry, Work};

/// The row to branch on is the tightest of this many, so that a step takes constant time.
const ROWS_COMPARED: usize = 32;

pub(super) struct Walk {
    formulation: Formulation,
    pub(super) cover: Cover,
    /// One minimal set. Its columns come first, so that the first descent meets no dead end.
    guide: VertexSet,
    chosen: VertexSet,
    /// The columns that are chosen or ruled out, and the same in order.
    closed: VertexSet,
    trail: Vec<usize>,
    /// For each row, the chosen amounts less the demand, and the same with all columns that are left.
    surplus: Vec<i64>,
    room: Vec<i64>,
    /// For each member, the rows that would not be met without it.
    reasons: Vec<u32>,
    /// The members without a reason, and the rows without room.
    faults: usize,
    frames: Vec<Frame>,
    has_begun: bool,
}

struct Frame {
    /// All rows before this one are met.
    first_open: usize,
    untried: Vec<usize>,
    /// The column on trial, and the length of the trail once it was closed.
    trial: Option<(usize, usize)>,
}

impl Walk {
    pub(super) fn new(formulation: Formulation) -> Self {
        let cover = Cover::of_demands(&formulation);
        let surplus: Vec<i64> = cover.demands.iter().map(|&demand| -i64::from(demand)).collect();
        let supply = |row: usize| cover.row(row).iter().map(|entry| i64::from(entry.amount)).sum::<i64>();
        let room: Vec<i64> = (0..cover.row_count()).map(|row| surplus[row] + supply(row)).collect();
        let mut walk = Self {
            guide: heuristic::any_minimal(&formulation, &cover).unwrap_or_default(),
            chosen: VertexSet::with_capacity(cover.column_count()),
            closed: VertexSet::with_capacity(cover.column_count()),
            trail: Vec::new(),
            reasons: vec![0; cover.column_count()],
            faults: room.iter().filter(|&&room| room < 0).count(),
            frames: Vec::new(),
            has_begun: false,
            formulation,
            cover,
            surplus,
            room,
        };
        let Formulation { graph, required, forbidden, structure, .. } = walk.formulation.clone();
        for member in required.iter() {
            let clashes = structure == Structure::Independent && graph.neighbors_in(member, &required) > 0;
            walk.faults += usize::from(clashes || forbidden.contains(member));
            walk.close_rivals(member);
        }
        walk
    }

    /// The next set, unless there is none or `budget` ends.
    pub(super) fn next(&mut self, budget: &mut Budget<'_>) -> Option<VertexSet> {
        let mut is_fresh = !std::mem::replace(&mut self.has_begun, true);
        while budget.spend(200) {
            if is_fresh && self.faults == 0 && !self.branch() {
                return Some(self.chosen.iter().chain(self.formulation.required.iter()).collect());
            }
            let mut frame = self.frames.pop()?;
            if let Some((column, length)) = frame.trial.take() {
                self.reopen(length);
                self.choose(column, -1);
                self.count_room(column, -1);
            }
            is_fresh = false;
            if let Some(column) = frame.untried.pop().filter(|_| self.faults == 0) {
                self.closed.insert(column);
                self.trail.push(column);
                frame.trial = Some((column, self.trail.len()));
                self.choose(column, 1);
                self.close_rivals(column);
                budget.spend(30 * self.cover.column(column).len() as Work);
                self.frames.push(frame);
                is_fresh = true;
            }
        }
        None
    }

    /// Adds a frame for a row that is not met, and says whether there is one.
    fn branch(&mut self) -> bool {
        let from = self.frames.last().map_or(0, |frame| frame.first_open);
        let mut open = (from..self.cover.row_count()).filter(|&row| self.surplus[row] < 0).peekable();
        let Some(&first_open) = open.peek() else { return false };
        let row = open.take(ROWS_COMPARED).min_by_key(|&row| self.room[row]).unwrap_or(first_open);
        let columns = self.cover.row(row).iter().rev().map(|entry| entry.index as usize);
        let mut untried: Vec<usize> = columns.filter(|&column| !self.closed.contains(column)).collect();
        untried.sort_by_key(|&column| self.guide.contains(column));
        self.frames.push(Frame { first_open, untried, trial: None });
        true
    }

    /// Lets `column` join the set if `sign` is 1, and leave it if -1.
    fn choose(&mut self, column: usize, sign: i64) {
        let Self { cover, chosen, surplus, reasons, faults, .. } = self;
        chosen.remove(column);
        for entry in cover.column(column) {
            let (row, amount) = (entry.index as usize, i64::from(entry.amount));
            let without = surplus[row] + sign.min(0) * amount;
            surplus[row] += sign * amount;
            reasons[column] = reasons[column].wrapping_add_signed(i32::from(without < 0) * sign as i32);
            if without >= i64::from(cover.demands[row]) {
                continue;
            }
            let is_relieved =
                |other: &&Entry| (without + 1..=without + amount).contains(&other.amount.into());
            for other in cover.row(row).iter().filter(is_relieved).map(|other| other.index as usize) {
                if chosen.contains(other) {
                    *faults -= usize::from(reasons[other] == 0);
                    reasons[other] = reasons[other].wrapping_add_signed(-sign as i32);
                    *faults += usize::from(reasons[other] == 0);
                }
            }
        }
        if sign > 0 {
            chosen.insert(column);
        }
    }

    fn close_rivals(&mut self, member: usize) {
        if self.formulation.structure == Structure::Independent {
            for rival in self.formulation.graph.clone().neighbors(member) {
                if self.closed.insert(rival) {
                    self.trail.push(rival);
                    self.count_room(rival, -1);
                }
            }
        }
    }

    /// Frees the columns that were ruled out since the trail had this `length`.
    fn reopen(&mut self, length: usize) {
        for column in self.trail.split_off(length) {
            self.closed.remove(column);
            self.count_room(column, 1);
        }
    }

    fn count_room(&mut self, column: usize, sign: i64) {
        for entry in self.cover.column(column) {
            let room = &mut self.room[entry.index as usize];
            self.faults -= usize::from(*room < 0);
            *room += sign * i64::from(entry.amount);
            self.faults += usize::from(*room < 0);
        }
    }
}
