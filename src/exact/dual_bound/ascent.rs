//! The loop that every search for prices shares.

use crate::formulation::Cost;
use crate::search::{Work, Yielder};

/// Rounds double in length, from as many steps as one proof costs a few times over to far more
/// than any instance has needed.
const FIRST_ROUND: usize = 8;
const LAST_ROUND: usize = 16_384;
/// Past the first few, a round that moves the unrounded bound by less than this share is the last.
const STALL: f64 = 5e-5;

/// An iterative search for good prices.
pub(super) trait Ascent: Send {
    fn step(&mut self);

    /// What the prices so far prove, and the level of the present ones on any fixed scale.
    fn prove(&mut self) -> (Cost, f64);
}

/// Raises the bound to `fixed` plus what `ascent` proves, until that stalls.
pub(super) async fn climb(mut ascent: impl Ascent, fixed: Cost, step_work: Work, yielder: &mut Yielder<'_>) {
    let incumbent = yielder.job.incumbent;
    let (mut steps, mut level) = (0, 0.0);
    while steps <= LAST_ROUND && !incumbent.is_settled() {
        for _ in 0..steps {
            ascent.step();
            if !yielder.budget.spend(step_work) {
                incumbent.raise_bound(fixed + ascent.prove().0);
                yielder.spend(2 * step_work).await;
            }
        }
        let (proven, reached) = ascent.prove();
        incumbent.raise_bound(fixed + proven);
        yielder.spend(2 * step_work).await;
        if steps >= 8 * FIRST_ROUND && reached > 0.0 && (reached - level).abs() <= STALL * reached {
            return;
        }
        (level, steps) = (reached, FIRST_ROUND.max(2 * steps));
    }
}
