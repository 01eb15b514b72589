//! What a built-in problem knows of the condition that its rows and separators state.

use super::{Cost, Formulation, Infeasibility};
use crate::graph::{GoOn, Graph, VertexSet};

/// A formulation has one only while it says nothing else but demands and fixings, so the rules here
/// may rest on the whole problem.
pub(crate) trait Condition: Send + Sync {
    fn holds(&self, graph: &Graph, set: &VertexSet) -> bool;

    /// Tries to make a feasible set without spare members of `set`, which meets the demands.
    fn repair(&self, formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>);

    /// Fixes vertices and sharpens the rows, so that an optimal set remains if one costs less than
    /// `cutoff`. The error says why there is no set at all.
    fn tighten(
        &self,
        formulation: &mut Formulation,
        cutoff: Cost,
        go_on: GoOn<'_>,
    ) -> Result<(), Infeasibility>;
}
