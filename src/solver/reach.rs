//! Lists the pairs within the distance, which the engines need. There can be far more of them than
//! edges, so a set and a bound come first.

use crate::Error;
use crate::formulation::{Formulation, Goal};
use crate::graph::traversal::deepest_first;
use crate::heuristic::unlisted;
use crate::reduce::bounds::packing;
use crate::search::{Budget, Incumbent, MILLISECOND, Memory, Work};

/// A list that takes no more work than this is made at once.
const QUICK_LIST: Work = MILLISECOND;
/// The list, and the cover that even the greedy makes of it.
const BYTES_PER_PAIR: usize = 2 * (4 + 16);

/// Says whether the pairs are listed. The error says that there are too many, and no set without them.
pub(super) fn list(
    formulation: &mut Formulation,
    incumbent: &Incumbent<'_>,
    memory: &Memory,
    budget: &mut Budget<'_>,
) -> Result<bool, Error> {
    let most_pairs = memory.free() / BYTES_PER_PAIR;
    let mut left = QUICK_LIST;
    let mut is_quick = |work: Work| {
        left = left.saturating_sub(work);
        left > 0
    };
    if formulation.list_reach(most_pairs, &mut is_quick) == Ok(true) {
        return Ok(true);
    }
    if budget.is_over() {
        return Ok(false);
    }
    if formulation.graph.serves_along_edges() {
        let (order, parents) = deepest_first(&formulation.graph);
        if let Some(set) = unlisted::first_set(formulation, &order, &parents, budget) {
            incumbent.offer(&set);
        }
        if formulation.goal == Goal::LeastWeight && formulation.terms.is_none() && !budget.is_over() {
            incumbent.raise_bound(packing(formulation, &order, budget));
        }
    }
    if incumbent.is_settled() {
        return Ok(false);
    }
    // Any answer is worth more than the memory limit.
    let most_pairs = if incumbent.has_set() { most_pairs } else { usize::MAX };
    let listing = formulation.list_reach(most_pairs, &mut |work| budget.spend(work));
    listing.or_else(|too_many| if incumbent.has_set() { Ok(false) } else { Err(too_many) })
}
