//! The work that a dynamic program has left.

use crate::search::{Work, Yielder};

/// Tables that take longer than this to fill outgrow any memory, even if the forecast is three
/// times too high.
pub(super) const MAX_WORK: f64 = 900e9;

/// The expected work of a program's steps, corrected by what the finished ones took.
pub(super) struct Forecast {
    began: Work,
    behind: f64,
    ahead: f64,
    /// The first few steps say little about the rest, so the correction starts with this weight.
    inertia: f64,
}

impl Forecast {
    pub(super) fn new(expected: f64, yielder: &Yielder<'_>) -> Self {
        Self { began: yielder.budget.spent(), behind: 0.0, ahead: expected, inertia: expected / 50.0 + 1.0 }
    }

    /// Reports what is left before a step of `expected` work, and says whether that is within reach.
    pub(super) fn allows(&mut self, expected: f64, yielder: &mut Yielder<'_>) -> bool {
        let spent = (yielder.budget.spent() - self.began) as f64;
        let left = self.ahead * (spent + self.inertia) / (self.behind + self.inertia);
        yielder.forecast(left);
        self.behind += expected;
        self.ahead -= expected;
        left <= MAX_WORK
    }
}
