//! The calls that start a solve.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Instant;

use petgraph::Undirected;
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use super::instance::Instance;
use super::options::Solver;
use super::outcome::{Outcome, Progress};
use super::report::Report;
use super::run;
use crate::graph::VertexSet;
use crate::search::lock;
use crate::{DominationProblem, Error};

impl Solver {
    /// Solves `problem` on an undirected petgraph graph. All the problems are NP-hard, so without
    /// a limit this may take exponential time.
    ///
    /// # Errors
    /// Parameters that do not fit the graph, a size past a stated limit, or a failure before
    /// any set was found.
    pub fn solve<G>(&self, graph: G, problem: &dyn DominationProblem) -> Result<Outcome<G::NodeId>, Error>
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp<EdgeType = Undirected>,
        G::NodeId: Eq + Hash + Debug,
    {
        let began = Instant::now();
        Ok(run::solve(self, &Instance::new(graph)?, problem, began, None)?.outcome)
    }

    /// As [`Solver::solve`], with the weights, fixed vertices and starting set of `instance`.
    ///
    /// # Errors
    /// Those of [`Solver::solve`], or a starting set that is not feasible.
    pub fn solve_instance<N>(
        &self,
        instance: &Instance<N>,
        problem: &dyn DominationProblem,
    ) -> Result<Outcome<N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        Ok(self.report(instance, problem)?.outcome)
    }

    /// As [`Solver::solve_instance`], and says why the run ended and what each engine did.
    ///
    /// ```
    /// use domination::{Solver, Stop, graph::generate, problem::Dominating};
    ///
    /// let instance = generate::random(300, 0.03, 1)?.into();
    /// let report = Solver::new().gap(0.5).report(&instance, &Dominating::new())?;
    /// assert_eq!(report.stop, Stop::Gap);
    /// assert!(report.engines.iter().any(|engine| engine.sets > 0));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::solve_instance`].
    pub fn report<N>(
        &self,
        instance: &Instance<N>,
        problem: &dyn DominationProblem,
    ) -> Result<Report<N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        run::solve(self, instance, problem, Instant::now(), None)
    }

    /// As [`Solver::report`], and calls `observer` on each improvement, with the set if that is what
    /// improved. The run stops if it returns [`ControlFlow::Break`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use domination::{Solver, Stop, graph::generate, problem::Dominating};
    ///
    /// let instance = generate::random(300, 0.03, 1)?.into();
    /// let report = Solver::new().watch(&instance, &Dominating::new(), |_progress, set| match set {
    ///     Some(set) if set.len() <= 60 => ControlFlow::Break(()),
    ///     _ => ControlFlow::Continue(()),
    /// })?;
    /// assert_eq!(report.stop, Stop::Cancelled);
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::solve_instance`].
    pub fn watch<N>(
        &self,
        instance: &Instance<N>,
        problem: &dyn DominationProblem,
        observer: impl FnMut(&Progress, Option<&[N]>) -> ControlFlow<()> + Send,
    ) -> Result<Report<N>, Error>
    where
        N: Copy + Eq + Hash + Debug + Sync,
    {
        let (observer, ids) = (Mutex::new(observer), instance.ids());
        let watcher = |progress: &Progress, set: Option<&VertexSet>| {
            let set: Option<Vec<N>> = set.map(|set| set.iter().map(|vertex| ids[vertex]).collect());
            lock(&observer)(progress, set.as_deref())
        };
        run::solve(self, instance, problem, Instant::now(), Some(&watcher))
    }
}
