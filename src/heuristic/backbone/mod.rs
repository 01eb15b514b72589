//! Heuristics for the connected structures.

mod annealing;
mod best_set;
mod blocks;
mod construct;
mod fans;
mod lns;
mod local_bfs;
mod probe;
mod prune;
mod restarts;
mod searches;
mod selection;
mod shortcuts;
mod substitutes;
#[cfg(test)]
mod tests;
mod weighting;

use self::best_set::BestSet;
pub(super) use self::searches::{all, annealing, first_set, local_search, refiners};
use crate::formulation::{Formulation, Structure};
use crate::search::{Budget, Incumbent, Turn};

/// Offers a first set. It finds one whenever all allowed vertices together are feasible, except
/// for clubs too large to check.
pub(crate) fn greedy(formulation: &Formulation, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
    if formulation.structure.connectivity() == 0 {
        return;
    }
    if let Some(set) = construct::construct(formulation, budget) {
        best_set::offer(formulation, &set.to_set(), incumbent, budget);
    } else if budget.is_over()
        && !incumbent.has_set()
        && matches!(formulation.structure, Structure::KConnected { .. })
    {
        // A wasteful set is better than none.
        incumbent.offer(&formulation.allowed());
    }
}

/// A search that can be paused after any step.
trait BackboneSearch: Send {
    /// Searches until `best_set` says to stop.
    fn run(&mut self, best_set: &mut BestSet<'_>, budget: &mut Budget<'_>) -> Turn;
}
