//! What each of several budgets buys.

use std::fmt::Debug;
use std::hash::Hash;
use std::time::Instant;

use super::instance::Instance;
use super::options::Solver;
use super::outcome::Outcome;
use super::report::{Report, Stop};
use crate::{DominationProblem, Error};

impl Solver {
    /// Solves `problem` for each [budget](Instance::budget), and starts each solve from the set before
    /// it. With rising budgets the value therefore never falls.
    ///
    /// The time limit holds for the whole call: a solve gets an equal share of what is left. The
    /// iteration budget and the gap limit hold for each.
    ///
    /// ```
    /// use domination::{Instance, Solver, problem::Dominating};
    ///
    /// let path = Instance::from_edges((0..6).map(|v| (v, v + 1)))?;
    /// let curve = Solver::new().curve(&path, &Dominating::new(), [1.0, 2.0, 3.0])?;
    /// assert!(curve.iter().map(|(_, outcome)| outcome.value()).eq([3.0, 6.0, 7.0].map(Some)));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Instance::budget`] and [`Solver::solve_instance`].
    pub fn curve<N>(
        &self,
        instance: &Instance<N>,
        problem: &dyn DominationProblem,
        budgets: impl IntoIterator<Item = f64>,
    ) -> Result<Vec<(f64, Outcome<N>)>, Error>
    where
        N: Copy + Eq + Hash + Debug,
    {
        let (budgets, began): (Vec<f64>, _) = (budgets.into_iter().collect(), Instant::now());
        let (mut instance, mut curve) = (instance.clone(), Vec::<(f64, Outcome<N>)>::new());
        for &budget in &budgets {
            instance = instance.budget(budget)?;
            if let Some(set) = curve.iter().rev().find_map(|(_, outcome)| outcome.set()) {
                instance = instance.following(problem, set)?;
            }
            let time_limit = self.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
            let (solver, solves) = (Self { time_limit, ..self.clone() }, budgets.len() - curve.len());
            curve.push((
                budget,
                solver.within_share(solves, |solver| solver.report(&instance, problem))?.outcome,
            ));
        }
        Ok(curve)
    }

    #[cfg(feature = "front")]
    pub(crate) fn time_left(&self) -> Option<std::time::Duration> {
        self.time_limit
    }

    /// Runs the first of so many `solves` within its share of the time limit. If that is too little for
    /// any set, it tries again with more, since a few answers are worth more than none.
    pub(crate) fn within_share<N>(
        &self,
        solves: usize,
        solve: impl Fn(&Self) -> Result<Report<N>, Error>,
    ) -> Result<Report<N>, Error> {
        let (began, mut parts) = (Instant::now(), u32::try_from(solves.max(1)).unwrap_or(u32::MAX));
        loop {
            let time_limit = self.time_limit.map(|limit| limit.saturating_sub(began.elapsed()) / parts);
            let report = solve(&Self { time_limit, ..self.clone() })?;
            if parts == 1 || report.stop != Stop::TimeLimit || report.outcome.set().is_some() {
                return Ok(report);
            }
            parts = parts.div_ceil(4);
        }
    }
}

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// Starts from the answer to a like question: as it is if it is feasible, and else repaired.
    pub(crate) fn following(mut self, problem: &dyn DominationProblem, set: &[N]) -> Result<Self, Error> {
        let set = self.locate(set.iter().copied())?;
        self.start = self.violation(problem, &set).is_none().then(|| set.clone());
        self.hint = Some(set);
        Ok(self)
    }
}
