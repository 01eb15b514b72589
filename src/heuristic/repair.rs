//! Makes a set that meets the demands satisfy the link structure and the condition too.

use super::joining::join_up;
use crate::formulation::{Formulation, Structure};
use crate::graph::{GoOn, VertexSet};
use crate::search::{Budget, Work};

/// The work, per vertex and edge, that the repair of one set may take: some hundred checks.
pub(super) const REPAIR_WORK: Work = 5_000;

pub(super) fn has_repair(formulation: &Formulation) -> bool {
    formulation.condition().is_some() || formulation.link_structure != Structure::Free
}

/// Tries to make `set` feasible, and says whether there was a way to try.
pub(crate) fn repair(formulation: &Formulation, set: &mut VertexSet, budget: &mut Budget<'_>) -> bool {
    let most = REPAIR_WORK * formulation.size() as Work;
    budget.portion(most, |budget| repair_while(formulation, set, &mut |work| budget.spend(work)));
    has_repair(formulation)
}

pub(super) fn repair_while(formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
    if formulation.link_structure != Structure::Free {
        join_up(formulation, set, go_on);
    }
    formulation.condition().inspect(|condition| condition.repair(formulation, set, go_on));
}
