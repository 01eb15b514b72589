use std::sync::Arc;

use super::{DominationProblem, Violation};
use crate::formulation::{Condition, Cost, Formulation, Separator};
use crate::graph::observation::{Observation, Spread};
use crate::graph::{GoOn, Graph, VertexSet};
use crate::separator::Forts;
use crate::{Error, Infeasibility, heuristic, reduce};

/// Every vertex is observed: first the set and its neighbours, and then, again and again, the one
/// hidden neighbour of an observed vertex that has just one. This places measurement units in a
/// power grid in which no bus has a load or a generator; see [`ZeroInjection`] for any other.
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

    fn spread(&self) -> &Spread {
        &Spread::Everywhere
    }
}

/// Power domination in which only the listed buses, those without a load or a generator, pass
/// observation on. A member observes itself and its neighbours. Once all but one of a listed bus and
/// its neighbours are observed, so is the last.
///
/// ```
/// use domination::{Instance, problem::ZeroInjection};
///
/// let line = Instance::from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])?;
/// let buses = [line.index_of("c")?, line.index_of("d")?];
/// assert_eq!(line.solve(&ZeroInjection::new(buses))?.value(), Some(1.0));
/// assert_eq!(line.solve(&ZeroInjection::new([]))?.value(), Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ZeroInjection(Spread);

impl ZeroInjection {
    /// The problem with these `buses`, each given by its [index](crate::Instance::index_of).
    /// [`Network::zero_injection_buses`](crate::io::Network::zero_injection_buses) has those of a
    /// MATPOWER case. Solving and checking fail if one is not in the graph.
    pub fn new(buses: impl IntoIterator<Item = usize>) -> Self {
        Self(Spread::Around(buses.into_iter().collect()))
    }

    fn spread(&self) -> &Spread {
        &self.0
    }
}

/// Implements the problem and its condition for each type that has a `spread`.
macro_rules! observes {
    ($($problem:ty),+) => {$(
        impl $problem {
            fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
                let mut observation = Observation::of(graph, self.spread(), []);
                observation.add_until(set.iter(), go_on);
                observation.first_hidden().map_or(Ok(()), |vertex| Err(Violation::Unobserved { vertex }))
            }
        }

        impl DominationProblem for $problem {
            fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
                let mut formulation = Formulation::new(graph);
                formulation.separators = forts(self.spread(), &formulation);
                formulation.set_condition(self.clone());
                Ok(formulation)
            }

            checks_by_test!();

            fn validate(&self, graph: &Graph) -> Result<(), Error> {
                let Spread::Around(buses) = self.spread() else { return Ok(()) };
                let unknown = buses.iter().find(|&&bus| bus >= graph.vertex_count());
                unknown.map_or(Ok(()), |bus| Err(Error::unknown_vertex(bus)))
            }
        }

        impl Condition for $problem {
            fn holds(&self, graph: &Graph, set: &VertexSet) -> bool {
                self.check(graph, set).is_ok()
            }

            fn repair(&self, formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
                heuristic::observe_all(formulation, self.spread(), set, go_on);
            }

            fn presolve(
                &self,
                formulation: &mut Formulation,
                _: Cost,
                go_on: GoOn<'_>,
            ) -> Result<(), Infeasibility> {
                reduce::fix_observers(formulation, self.spread(), go_on)?;
                formulation.separators = forts(self.spread(), formulation);
                Ok(())
            }
        }
    )+};
}

observes!(Power, ZeroInjection);

fn forts(spread: &Spread, formulation: &Formulation) -> Vec<Arc<dyn Separator>> {
    vec![Arc::new(Forts { spread: spread.clone(), forbidden: formulation.forbidden.clone() })]
}
