//! CaDiCaL behind a budget. Its effort is counted from its callbacks, never from the clock.

use crate::search::{Budget, Limits, Work};

/// A variable from 1 up, or its negation.
pub(super) type Literal = i32;

const WORK_PER_CALL: Work = 2_000;
const WORK_PER_LITERAL: Work = 60;
/// CaDiCaL polls about once in ten decisions.
const WORK_PER_POLL: Work = 3_000;
/// Decisions propagate further as the formula grows: this much a poll, for each literal per input.
const WORK_PER_DENSITY: Work = 45;
const WORK_PER_CONFLICT: Work = 25_000;
const WORK_PER_LEARNED_LITERAL: Work = 300;
const POLLS_PER_LOOK_AT_LIMITS: u32 = 16;

pub(super) enum SatAnswer {
    Satisfiable,
    /// Some of the assumptions that cannot all hold; none if the clauses alone cannot.
    Core(Vec<Literal>),
    Unknown,
}

struct Meter {
    limits: Limits,
    allowance: Work,
    spent: Work,
    work_per_poll: Work,
    polls: u32,
}

impl cadical::Callbacks for Meter {
    fn terminate(&mut self) -> bool {
        self.spent += self.work_per_poll;
        self.polls = self.polls.wrapping_add(1);
        self.spent >= self.allowance
            || self.polls.is_multiple_of(POLLS_PER_LOOK_AT_LIMITS) && self.limits.is_reached()
    }

    fn max_length(&self) -> i32 {
        i32::MAX
    }

    fn learn(&mut self, clause: &[Literal]) {
        self.spent += WORK_PER_CONFLICT + WORK_PER_LEARNED_LITERAL * clause.len() as Work;
    }
}

pub(super) struct Sat {
    solver: cadical::Solver<Meter>,
    input_count: usize,
    variable_count: Literal,
    literal_count: usize,
    unreported: Work,
}

impl Sat {
    /// A solver with the variables `1..=input_count`.
    pub(super) fn new(input_count: usize) -> Self {
        let mut solver = cadical::Solver::new();
        solver.reserve(input_count as Literal);
        Self { solver, input_count, variable_count: input_count as Literal, literal_count: 0, unreported: 0 }
    }

    pub(super) fn new_variable(&mut self) -> Literal {
        self.variable_count += 1;
        self.variable_count
    }

    pub(super) fn add_clause(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.solver.add_clause(clause.into_iter().inspect(|_| {
            self.literal_count += 1;
            self.unreported += WORK_PER_LITERAL;
        }));
    }

    /// The work of the clauses added since this or [`Sat::solve`] was last called.
    pub(super) fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.unreported)
    }

    /// The length of all clauses added.
    pub(super) fn literal_count(&self) -> usize {
        self.literal_count
    }

    /// Solves under `assumptions`, on at most about `effort` of `budget`. What a call has learned
    /// stays, so one that ran out can be repeated.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Literal],
        effort: Work,
        budget: &mut Budget<'_>,
    ) -> SatAnswer {
        if budget.is_over() {
            return SatAnswer::Unknown;
        }
        let allowance = effort.min(budget.remaining());
        let work_per_poll =
            WORK_PER_POLL + WORK_PER_DENSITY * (self.literal_count / self.input_count.max(1)) as Work;
        let limits = budget.limits().clone();
        self.solver.set_callbacks(Some(Meter { limits, allowance, spent: 0, work_per_poll, polls: 0 }));
        let result = self.solver.solve_with(assumptions.iter().copied());
        let searched = self.solver.get_callbacks().map_or(0, |meter| meter.spent);
        let overhead = WORK_PER_CALL + WORK_PER_LITERAL * assumptions.len() as Work;
        budget.spend(searched + overhead + self.take_work());
        match result {
            Some(true) => SatAnswer::Satisfiable,
            Some(false) => {
                SatAnswer::Core(assumptions.iter().copied().filter(|&a| self.solver.failed(a)).collect())
            }
            None => SatAnswer::Unknown,
        }
    }

    /// The value of `variable`, straight after [`SatAnswer::Satisfiable`].
    pub(super) fn is_true(&self, variable: Literal) -> bool {
        self.solver.value(variable) == Some(true)
    }
}
