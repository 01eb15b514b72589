//! Checks the sets that the engines offer, and notices when the check refuses what the formulation
//! allows. Reductions and special engines would prove wrong answers from then on.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use super::instance::check_fixings;
use crate::formulation::Formulation;
use crate::graph::{Graph, VertexSet};
use crate::search::{CheckResult, Limits};
use crate::{DominationProblem, Violation};

pub(super) struct Checker<'a> {
    problem: &'a dyn DominationProblem,
    graph: &'a Graph,
    formulation: &'a Formulation,
    limits: &'a Limits,
    /// A refusal needs the formulation's word and an acceptance the check's, so whichever was needed
    /// last is asked first.
    has_just_refused: AtomicBool,
    pub(super) disagreement: OnceLock<Violation>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        problem: &'a dyn DominationProblem,
        graph: &'a Graph,
        formulation: &'a Formulation,
        limits: &'a Limits,
    ) -> Self {
        Self {
            problem,
            graph,
            formulation,
            limits,
            has_just_refused: false.into(),
            disagreement: OnceLock::new(),
        }
    }

    pub(super) fn check(&self, set: &VertexSet) -> CheckResult {
        let result = self.try_to_check(set).unwrap_or(CheckResult::Inconclusive);
        self.has_just_refused.store(matches!(result, CheckResult::Infeasible), Ordering::Relaxed);
        result
    }

    fn try_to_check(&self, set: &VertexSet) -> Option<CheckResult> {
        let Self { problem, graph, formulation, limits, .. } = *self;
        let stop = || limits.is_overdue();
        // Otherwise the engines take the check's word anyway.
        let is_trusted = formulation.is_trusted();
        let asks_first = is_trusted && self.has_just_refused.load(Ordering::Relaxed);
        if check_fixings(&formulation.required, &formulation.forbidden, set).is_err()
            || asks_first && !formulation.admits(set, &stop)?
        {
            return Some(CheckResult::Infeasible);
        }
        let Err(violation) = formulation.check(problem, graph, set, &stop)? else {
            return Some(CheckResult::Feasible(formulation.cost(set)));
        };
        if asks_first || is_trusted && formulation.admits(set, &stop)? {
            self.disagreement.get_or_init(|| violation);
            limits.halt();
            return None;
        }
        Some(CheckResult::Infeasible)
    }
}
