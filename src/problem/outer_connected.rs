use std::sync::Arc;

use super::restrained::{grow_outside, not_enclosed, require_leaves};
use super::{DominationProblem, Violation, definitions};
use crate::formulation::{Condition, Cost, Formulation};
use crate::graph::traversal::components;
use crate::graph::{GoOn, Graph, VertexSet};
use crate::separator::OuterCuts;
use crate::{Error, Infeasibility};

/// The set dominates, and the vertices outside it are connected or none.
///
/// ```
/// use domination::{Solver, problem::OuterConnected};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// assert_eq!(Solver::new().solve(&graph, &OuterConnected::new())?.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OuterConnected;

impl OuterConnected {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self
    }
}

impl DominationProblem for OuterConnected {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::uniform(graph, 1, 0)?;
        formulation.add_separator(OuterCuts::default());
        formulation.set_condition(*self);
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        definitions::dominates_outside(graph, set, 1, &mut |_| true, 1)?;
        match outside(graph, set).as_slice() {
            [first, second, ..] => Err(Violation::Separated { pair: (first[0], second[0]) }),
            _ => Ok(()),
        }
    }
}

impl Condition for OuterConnected {
    fn holds(&self, graph: &Graph, set: &VertexSet) -> bool {
        outside(graph, set).len() <= 1
    }

    fn repair(&self, formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
        let Formulation { graph, costs, forbidden, .. } = formulation;
        let merit = |part: &Vec<usize>| {
            (part.iter().any(|&v| forbidden.contains(v)), part.iter().map(|&v| costs[v]).sum::<Cost>())
        };
        if let Some(kept) = outside(graph, set).into_iter().max_by_key(merit) {
            *set = kept.into_iter().collect::<VertexSet>().complement(graph.vertex_count());
        }
        grow_outside(formulation, set, go_on);
    }

    /// A better set leaves more weight outside than the best one does, so no lighter part can be all of it.
    fn presolve(
        &self,
        formulation: &mut Formulation,
        cutoff: Cost,
        _: GoOn<'_>,
    ) -> Result<(), Infeasibility> {
        let costs: Arc<[Cost]> = formulation.costs.as_slice().into();
        let Some(too_light) = costs.iter().sum::<Cost>().checked_sub(cutoff) else { return Ok(()) };
        let Formulation { graph, rows, .. } = formulation;
        rows.extend(graph.vertices().filter(|&v| costs[v] <= too_light).map(|v| not_enclosed(graph, v)));
        let clash = require_leaves(formulation, |v| costs[v] <= too_light);
        formulation.separators = vec![Arc::new(OuterCuts::heavier_than(too_light, costs))];
        clash.map_or(Ok(()), |_| Err(Infeasibility::Exhausted))
    }
}

fn outside(graph: &Graph, set: &VertexSet) -> Vec<Vec<usize>> {
    components(graph, &set.complement(graph.vertex_count()))
}
