//! The [`DominationProblem`] trait and the variants that implement it.
//!
//! Lists with one entry per vertex follow the order in which the graph lists its nodes. To
//! make a problem takes time linear in those lists; to solve any of them is NP-hard.

/// Gives a problem with a `distance` field its `within` method.
macro_rules! at_a_distance {
    ($($problem:ty),+) => {$(
        impl $problem {
            /// Lets a chosen vertex dominate up to `hops` away.
            ///
            /// # Errors
            /// `hops = 0`.
            pub fn within(mut self, hops: usize) -> Result<Self, $crate::Error> {
                self.distance = $crate::Error::positive("distance", hops)?;
                Ok(self)
            }
        }
    )+};
}

/// Implements both checks by the problem's `test` method, which can be stopped.
macro_rules! checks_by_test {
    () => {
        fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
            self.test(graph, set, &mut |_| true)
        }

        fn check_until(
            &self,
            graph: &Graph,
            set: &VertexSet,
            stop: &dyn Fn() -> bool,
        ) -> Option<Result<(), Violation>> {
            $crate::graph::until(stop, |go_on| self.test(graph, set, go_on))
        }
    };
}

/// For a problem whose check rests on `definitions::dominates`, which heeds who serves whom.
macro_rules! takes_servers {
    () => {
        fn takes_servers(&self) -> bool {
            true
        }
    };
}

mod club;
mod connected;
mod connected_within;
mod constrained;
mod definitions;
mod derived;
mod dominating;
mod edge;
mod generalized;
mod independent;
mod k_connected;
mod k_tuple;
mod latency;
mod max_coverage;
mod outer_connected;
mod piece;
mod power;
mod rainbow;
mod relay;
mod restrained;
mod roman;
mod selective;
mod total;
mod violation;

pub use club::{Clique, Club, RobustClub};
pub use connected::{Connected, ConnectedTotal};
pub use connected_within::ConnectedWithin;
pub use constrained::Constrained;
pub use derived::{Derivation, DerivedProblem};
pub use dominating::{Dominating, KDominating};
pub use edge::EdgeDominating;
pub use generalized::Generalized;
pub use independent::Independent;
pub use k_connected::KConnected;
pub use k_tuple::KTuple;
pub use latency::Latency;
pub use max_coverage::MaxCoverage;
pub use outer_connected::OuterConnected;
pub use piece::Piece;
pub use power::{Power, ZeroInjection};
pub use rainbow::Rainbow;
pub use relay::Relay;
pub use restrained::Restrained;
pub use roman::{DoubleRoman, Roman};
pub use selective::{GeneralizedSelective, MixedRequirement, MixedSelective, Selective};
pub use total::Total;
pub use violation::Violation;

use crate::Error;
use crate::formulation::Formulation;
use crate::graph::{Graph, VertexSet};

/// A kind of dominating set. A problem formulates itself for the engines, and checks a set
/// straight from its definition; the solver returns no set that fails the check.
///
/// ```
/// use domination::formulation::Formulation;
/// use domination::graph::{Graph, VertexSet};
/// use domination::{DominationProblem, Error, Solver, Violation};
/// use petgraph::graph::UnGraph;
///
/// /// Every closed neighbourhood holds two chosen vertices.
/// struct DoubleDomination;
///
/// impl DominationProblem for DoubleDomination {
///     fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
///         let mut formulation = Formulation::new(graph);
///         for vertex in graph.vertices() {
///             formulation.demand(vertex, 2, 1)?;
///         }
///         Ok(formulation)
///     }
///
///     fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
///         for vertex in graph.vertices() {
///             let found = graph.neighbors(vertex).filter(|&u| set.contains(u)).count();
///             let needed = if set.contains(vertex) { 1 } else { 2 };
///             if found < needed {
///                 return Err(Violation::Undominated { vertex, needed, found });
///             }
///         }
///         Ok(())
///     }
/// }
///
/// let triangle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
/// assert_eq!(Solver::new().solve(&triangle, &DoubleDomination)?.value(), Some(2.0));
/// # Ok::<(), Error>(())
/// ```
pub trait DominationProblem: Send + Sync {
    /// Describes exactly the sets that [`check`](Self::check) accepts.
    ///
    /// # Errors
    /// Parameters that do not fit `graph`.
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error>;

    /// Tests `set` against the definition.
    ///
    /// # Errors
    /// The vertex, pair or cut that fails.
    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation>;

    /// As [`check`](Self::check), but may give up with `None` once `stop` says so. The solver calls
    /// this one, so a check that can take long should implement it to keep to the time limit.
    fn check_until(
        &self,
        graph: &Graph,
        set: &VertexSet,
        _stop: &dyn Fn() -> bool,
    ) -> Option<Result<(), Violation>> {
        Some(self.check(graph, set))
    }

    /// Tests that the parameters fit `graph`. It runs before `formulate` and `check`.
    ///
    /// # Errors
    /// Parameters that do not fit, such as a list of the wrong length.
    fn validate(&self, _graph: &Graph) -> Result<(), Error> {
        Ok(())
    }

    /// Whether the check heeds [`Graph::servers`] and [`Graph::is_client`], as the demands of a
    /// formulation do. Only then is an instance with arcs, a reach or clients accepted.
    fn takes_servers(&self) -> bool {
        false
    }
}

/// Every method, for a type that dereferences to a problem.
macro_rules! forwards_to_target {
    () => {
        fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
            (**self).formulate(graph)
        }

        fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
            (**self).check(graph, set)
        }

        fn check_until(
            &self,
            graph: &Graph,
            set: &VertexSet,
            stop: &dyn Fn() -> bool,
        ) -> Option<Result<(), Violation>> {
            (**self).check_until(graph, set, stop)
        }

        fn validate(&self, graph: &Graph) -> Result<(), Error> {
            (**self).validate(graph)
        }

        fn takes_servers(&self) -> bool {
            (**self).takes_servers()
        }
    };
}

impl<P: DominationProblem + ?Sized> DominationProblem for Box<P> {
    forwards_to_target!();
}

/// A problem that [`Constrained`] need not own. An implementation for every reference could clash with a caller's.
pub(crate) struct Borrowed<'a>(pub(crate) &'a dyn DominationProblem);

impl<'a> std::ops::Deref for Borrowed<'a> {
    type Target = dyn DominationProblem + 'a;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl DominationProblem for Borrowed<'_> {
    forwards_to_target!();
}
