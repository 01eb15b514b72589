use std::sync::Arc;

use super::{DominationProblem, Violation};
use crate::formulation::{Condition, Cost, Formulation};
use crate::graph::observation::Observation;
use crate::graph::{GoOn, Graph, VertexSet};
use crate::separator::Forts;
use crate::{Error, Infeasibility, heuristic, reduce};

/// Every vertex is observed: first the set and its neighbours, and then, again and again, the one
/// hidden neighbour of an observed vertex that has just one. This places measurement units in a
/// power grid.
///
/// ```
/// use domination::{Solver, problem::Power};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// assert_eq!(Solver::new().solve(&graph, &Power::new())?.value(), Some(1.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Power;

impl Power {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        let mut observation = Observation::of(graph, []);
        observation.add_until(set.iter(), go_on);
        observation.first_hidden().map_or(Ok(()), |vertex| Err(Violation::Unobserved { vertex }))
    }
}

impl DominationProblem for Power {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::new(graph);
        formulation.add_separator(Forts::default());
        formulation.set_condition(*self);
        Ok(formulation)
    }

    checks_by_test!();
}

impl Condition for Power {
    fn holds(&self, graph: &Graph, set: &VertexSet) -> bool {
        self.check(graph, set).is_ok()
    }

    fn repair(&self, formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
        heuristic::observe_all(formulation, set, go_on);
    }

    fn presolve(&self, formulation: &mut Formulation, _: Cost, go_on: GoOn<'_>) -> Result<(), Infeasibility> {
        reduce::fix_observers(formulation, go_on)?;
        formulation.separators = vec![Arc::new(Forts { forbidden: formulation.forbidden.clone() })];
        Ok(())
    }
}
