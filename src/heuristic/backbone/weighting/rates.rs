//! Two schedules of the weighted search.

/// Tries for each step, of a move that never succeeds and of one that always does.
const FEWEST_TRIES: f32 = 0.03;
const MOST_TRIES: f32 = 15.0;
/// The steps spent at each size in the first round.
const FIRST_PATIENCE: u64 = 16;

/// Tries a kind of move about as often as it succeeds. Moves that keep the penalty are plentiful
/// and decisive on geometric graphs, and a waste of time on dense random ones.
#[derive(Default)]
pub(super) struct MoveRate {
    success: f32,
    credit: f32,
}

impl MoveRate {
    /// How many tries go with the next step.
    pub(super) fn tries(&mut self) -> u32 {
        self.credit += FEWEST_TRIES + MOST_TRIES * self.success;
        let tries = self.credit as u32;
        self.credit -= tries as f32;
        tries
    }

    pub(super) fn report(&mut self, succeeded: bool) {
        self.success += (f32::from(u8::from(succeeded)) - self.success) / 64.0;
    }
}

/// Bounds the size while there is no cost to beat. The bound rises to a top and starts again, at
/// half the speed, since a club's faults multiply in sets much larger than needed.
pub(super) struct Ceiling {
    range: std::ops::RangeInclusive<usize>,
    size: usize,
    patience: u64,
    waited: u64,
}

impl Ceiling {
    pub(super) fn new(start: usize, capacity: usize) -> Self {
        let range = start + 1..=(2 * start + 2).min(capacity);
        Self { range, size: start + 1, patience: FIRST_PATIENCE, waited: 0 }
    }

    /// The size that the set must stay below in the next step.
    pub(super) fn next(&mut self, capacity: usize) -> usize {
        self.waited += 1;
        if self.waited >= self.patience {
            self.waited = 0;
            self.size += 1 + self.size / 64;
            if self.size > *self.range.end() {
                self.size = *self.range.start();
                self.patience = self.patience.saturating_mul(2);
                self.range = self.size..=(self.range.end() + 1 + self.range.end() / 16).min(capacity);
            }
        }
        self.size
    }
}
