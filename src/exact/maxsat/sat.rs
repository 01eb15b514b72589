//! CaDiCaL behind a budget. Its effort is counted from its callbacks, never from the clock.

use crate::Error;
use crate::exact::ffi::cadical::{Cadical, Listener, SatAnswer};
use crate::search::{Budget, Limits, Work};

/// A variable from 1 up, or its negation.
pub(super) type Literal = i32;

/// In nanoseconds, like all work: entering the solver, and passing it a literal.
const WORK_PER_CALL: Work = 2_000;
const WORK_PER_LITERAL: Work = 60;
/// CaDiCaL polls about once in ten decisions.
const WORK_PER_POLL: Work = 3_000;
/// Decisions propagate further as the formula grows: this much a poll, for each literal per input.
const WORK_PER_DENSITY: Work = 45;
const WORK_PER_CONFLICT: Work = 25_000;
const WORK_PER_LEARNED_LITERAL: Work = 300;
/// A literal in its clause and watch lists, with its part of a variable.
pub(super) const BYTES_PER_LITERAL: usize = 60;
const POLLS_PER_LOOK_AT_LIMITS: u32 = 16;

struct Meter<'a> {
    limits: &'a Limits,
    allowance: Work,
    spent: Work,
    work_per_poll: Work,
    polls: u32,
    learned_literals: usize,
}

impl Listener for Meter<'_> {
    fn must_stop(&mut self) -> bool {
        self.spent += self.work_per_poll;
        self.polls = self.polls.wrapping_add(1);
        self.spent >= self.allowance
            || self.polls.is_multiple_of(POLLS_PER_LOOK_AT_LIMITS) && self.limits.is_reached()
    }

    fn learned(&mut self, length: usize) {
        self.spent += WORK_PER_CONFLICT + WORK_PER_LEARNED_LITERAL * length as Work;
        self.learned_literals += length;
    }
}

pub(super) struct Sat {
    solver: Cadical,
    clause: Vec<Literal>,
    learned_literals: usize,
    input_count: usize,
    variable_count: Literal,
    literal_count: usize,
    unreported: Work,
}

impl Sat {
    /// A solver with the variables `1..=input_count`.
    pub(super) fn new(input_count: usize) -> Self {
        let solver = Cadical::new(input_count as Literal);
        Self {
            solver,
            clause: Vec::new(),
            learned_literals: 0,
            input_count,
            variable_count: input_count as Literal,
            literal_count: 0,
            unreported: 0,
        }
    }

    pub(super) fn new_variable(&mut self) -> Literal {
        self.variable_count += 1;
        self.variable_count
    }

    pub(super) fn add_clause(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.clause.clear();
        self.clause.extend(clause);
        self.literal_count += self.clause.len();
        self.unreported += WORK_PER_LITERAL * self.clause.len() as Work;
        self.solver.add_clause(&self.clause);
    }

    /// The work of the clauses added since this or [`Sat::solve`] was last called.
    pub(super) fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.unreported)
    }

    /// About the memory that it holds. It forgets most of what it learns, and ever more of it.
    pub(super) fn bytes(&self) -> usize {
        BYTES_PER_LITERAL * self.literal_count
            + 300 * self.input_count
            + 2_000 * self.learned_literals.isqrt()
    }

    /// Solves under `assumptions`, on at most about `effort` of `budget`. What a call has learned
    /// stays, so one that ran out can be repeated.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Literal],
        effort: Work,
        budget: &mut Budget<'_>,
    ) -> Result<SatAnswer, Error> {
        if budget.is_over() {
            return Ok(SatAnswer::Unknown);
        }
        let allowance = effort.min(budget.remaining());
        let work_per_poll =
            WORK_PER_POLL + WORK_PER_DENSITY * (self.literal_count / self.input_count.max(1)) as Work;
        let mut meter = Meter {
            limits: budget.limits(),
            allowance,
            spent: 0,
            work_per_poll,
            polls: 0,
            learned_literals: 0,
        };
        let answer = self.solver.solve(assumptions, &mut meter);
        self.learned_literals += meter.learned_literals;
        let overhead = WORK_PER_CALL + WORK_PER_LITERAL * assumptions.len() as Work;
        budget.spend(meter.spent + overhead + self.take_work());
        answer
    }
}
