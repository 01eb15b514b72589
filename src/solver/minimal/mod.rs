//! All the sets from which no member can be dropped.

mod walk;

use std::fmt::{self, Debug};
use std::hash::Hash;
use std::time::Instant;

use self::walk::Walk;
use super::instance::Instance;
use super::options::Solver;
use super::report::Stop;
use crate::formulation::{Formulation, Structure};
use crate::search::{Budget, Limits, Work};
use crate::{DominationProblem, Error};

impl Solver {
    /// A lazy iterator over the feasible sets from which no member but a required one can be dropped,
    /// each once. Weights play no part. It needs a covering problem or independent domination.
    ///
    /// It takes linear memory. Sets mostly follow one another in linear time, though no bound on
    /// the delay is known. The time limit and the iteration budget run from this call to the last set.
    ///
    /// ```
    /// use domination::{Instance, Solver, graph::Graph, problem::Dominating};
    ///
    /// let (path, problem) = (Instance::from(Graph::from_edges(3, [(0, 1), (1, 2)])?), Dominating::new());
    /// let sets = Solver::new().minimal_sets(&path, &problem)?;
    /// assert_eq!(sets.collect::<Result<Vec<_>, _>>()?, [vec![1], vec![0, 2]]);
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Parameters that do not fit the graph, or a problem of another kind.
    pub fn minimal_sets<'a, N>(
        &self,
        instance: &Instance<N>,
        problem: &'a dyn DominationProblem,
    ) -> Result<MinimalSets<'a, N>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        let limits = self.limits(Instant::now());
        let mut formulation = Error::contain("the formulation", || instance.formulate(problem))?;
        let is_independent = formulation.structure == Structure::Independent;
        let structure = if is_independent { Structure::Free } else { formulation.structure };
        if !(Formulation { structure, ..formulation.clone() }).is_covering() {
            return Err(Error::Unsupported("minimal sets are listed only for covering problems".into()));
        }
        let is_listed = formulation.list_reach(usize::MAX, &mut |_| !limits.is_reached())?;
        Ok(MinimalSets {
            instance: instance.clone(),
            problem,
            stop: (!is_listed).then(|| Stop::at(&limits)),
            allowance: self.allowance(),
            walk: Walk::new(formulation),
            limits,
        })
    }
}

/// The iterator of [`Solver::minimal_sets`]. It ends after an error or at a limit.
pub struct MinimalSets<'a, N> {
    instance: Instance<N>,
    problem: &'a dyn DominationProblem,
    limits: Limits,
    allowance: Work,
    walk: Walk,
    stop: Option<Stop>,
}

impl<N> MinimalSets<'_, N> {
    /// Whether every minimal set has been given.
    pub fn is_complete(&self) -> bool {
        self.stop == Some(Stop::Proof)
    }

    /// Why it ended, once it has.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

impl<N: Copy + Eq + Hash + Debug> Iterator for MinimalSets<'_, N> {
    type Item = Result<Vec<N>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.stop.is_some() {
            return None;
        }
        let mut budget = Budget::new(&self.limits, self.allowance);
        let Some(set) = self.walk.next(&mut budget) else {
            self.stop = Some(match () {
                () if !budget.is_over() => Stop::Proof,
                () if budget.remaining() == 0 => Stop::Iterations,
                () => Stop::at(&self.limits),
            });
            return None;
        };
        budget.spend(5 * self.walk.cover.entry_count() as Work);
        self.allowance = budget.remaining();
        let checked = Error::contain("the check", || match self.instance.violation(self.problem, &set) {
            Some(violation) => Err(Error::Disagreement { violation: violation.to_string() }),
            None => Ok(set.iter().map(|vertex| self.instance.ids[vertex]).collect()),
        });
        self.stop = checked.is_err().then_some(Stop::Failure);
        Some(checked)
    }
}

impl<N: Copy + Eq + Hash + Debug> std::iter::FusedIterator for MinimalSets<'_, N> {}

impl<N> Debug for MinimalSets<'_, N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("MinimalSets").field("stop", &self.stop).finish_non_exhaustive()
    }
}
