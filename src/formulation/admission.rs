//! Whether a formulation allows a set, whatever its problem's check says.

use super::{Formulation, Goal, Structure};
use crate::graph::connectivity::cut_smaller_than;
use crate::graph::nearby::first_short;
use crate::graph::{GoOn, Graph, VertexSet, until};
use crate::{DominationProblem, Violation};

impl Formulation {
    /// Whether `set` has the demands, the rows, the structure, the size and the condition, unless
    /// `stop` says to give up. Fixings and separators are not looked at.
    pub(crate) fn admits(&self, set: &VertexSet, stop: &dyn Fn() -> bool) -> Option<bool> {
        let needed = |vertex: usize| self.demands[vertex].when(set.contains(vertex));
        until(stop, |go_on| {
            !matches!(self.goal, Goal::MostCovered { size } if set.len() != size)
                && first_short(&self.graph, set, self.hops, needed, go_on).is_none()
                && self.rows.iter().all(|row| row.holds_for(set))
                && self.has(self.structure, set, go_on)
                && self.has(self.link_structure, set, go_on)
                && self.condition().iter().all(|condition| condition.holds(&self.graph, set))
        })
    }

    /// Whether rules will be applied that hold only if the check accepts all that is admitted.
    pub(crate) fn is_trusted(&self) -> bool {
        self.is_declarative() || self.is_covering() || self.whole_condition().is_some()
    }

    /// The verdict of `problem`, of which this is the formulation, together with that of the terms.
    pub(crate) fn check(
        &self,
        problem: &dyn DominationProblem,
        graph: &Graph,
        set: &VertexSet,
        stop: &dyn Fn() -> bool,
    ) -> Option<Result<(), Violation>> {
        let Some(terms) = &self.terms else { return problem.check_until(graph, set, stop) };
        match until(stop, |go_on| self.check_terms(terms, set, go_on))? {
            Ok(clients) => problem.check_until(&graph.clone().with_clients(clients), set, stop),
            Err(violation) => Some(Err(violation)),
        }
    }

    fn has(&self, structure: Structure, set: &VertexSet, go_on: GoOn<'_>) -> bool {
        let graph = if structure == Structure::Independent { &self.graph } else { self.graph.links() };
        set.len() >= structure.least_size()
            && match structure {
                Structure::Free => true,
                Structure::Independent => set.iter().all(|member| graph.neighbors_in(member, set) == 0),
                Structure::Connected => cut_smaller_than(graph, set, 1, go_on).is_none(),
                Structure::KConnected { k } => cut_smaller_than(graph, set, k, go_on).is_none(),
                Structure::Club { .. } | Structure::Latency { .. } => {
                    structure.weak_pair(graph, set, go_on).is_none()
                }
            }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::testing::{any_cases, seeded, subsets};

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn built_in_formulations_agree_with_their_checks(case in any_cases(7)) {
            let formulation = case.problem.formulate(&case.formulation.graph).unwrap();
            for set in subsets(formulation.vertex_count()) {
                let is_fixed = formulation.required.is_subset(&set) && set.is_subset(&formulation.allowed());
                let is_admitted = is_fixed && formulation.admits(&set, &|| false).unwrap();
                prop_assert_eq!(is_admitted, case.problem.check(&formulation.graph, &set).is_ok());
            }
        }
    }
}
