//! What every engine is to the scheduler.

use std::sync::{Arc, Mutex};

use super::budget::{Budget, Work};
use super::incumbent::Incumbent;
use super::limits::Limits;
use super::memory::Lease;
use super::statistics::TreeStatistics;
use super::subproblem::{Link, Subproblem};
use crate::Error;

/// A search for sets or bounds that works in turns.
pub(crate) trait Engine: Send {
    /// Works until `budget` ends, and goes on from there in its next turn. It tells `incumbent`
    /// all that it has found before it returns. A set that another engine found may hold vertices
    /// which presolve forbade.
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn;

    /// The work that it expects to need for a proof, if it can tell.
    fn forecast(&self) -> Option<f64> {
        None
    }
}

/// How a turn ended.
pub(crate) enum Turn {
    Again,
    /// It has nothing more to give.
    Spent,
    /// It can do nothing until there is a set.
    NeedsSet,
    /// It is spent, and leaves these parts or this relaxation to the other engines.
    Split(Arc<dyn Link>, Vec<Subproblem<'static>>),
    /// It wants this subproblem searched for so much work, and then to go on with its turn.
    Restrict(Subproblem<'static>, Work),
    Failed(Error),
}

impl From<Result<(), Error>> for Turn {
    fn from(ending: Result<(), Error>) -> Self {
        ending.map_or_else(Self::Failed, |()| Self::Spent)
    }
}

/// What an engine is for, which sets its share of the work before it has gained anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Runs alone, and the next stage of the plan waits for it.
    Opening,
    /// Finds sets.
    Search,
    /// Improves sets where a search has stalled.
    Improvement,
    /// Is valid, where another engine usually does better.
    Secondary,
    /// Looks for a structure that most problems lack, and is a search on those that have it.
    Detection,
    /// Gives bounds, but cannot be relied on to close a gap.
    Bound,
    /// Closes the gap in the end.
    Proof,
    /// The branch-and-cut that would run alone, and so is sure of a share.
    Driver,
}

impl Purpose {
    pub(crate) fn proves(self) -> bool {
        matches!(self, Self::Proof | Self::Driver)
    }

    pub(crate) fn finds_sets(self) -> bool {
        matches!(self, Self::Search | Self::Improvement | Self::Secondary | Self::Detection)
    }
}

/// What an engine is given when it starts.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) incumbent: &'a Incumbent<'a>,
    pub(crate) limits: &'a Limits,
    pub(crate) memory: &'a Lease<'a>,
    pub(crate) statistics: &'a Mutex<TreeStatistics>,
    /// No other engine of the run has it.
    pub(crate) seed: u64,
}

pub(crate) type Started<'a> = Option<Box<dyn Engine + 'a>>;

/// Sets an engine up on its model, or finds that it has nothing to do.
pub(crate) type Start<M> = for<'a> fn(&'a M, Job<'a>, &mut Budget<'_>) -> Started<'a>;

trait Starter: Send + Sync {
    fn start<'a>(&'a self, job: Job<'a>, budget: &mut Budget<'_>) -> Started<'a>;
}

impl<M: Send + Sync> Starter for (Arc<M>, Start<M>) {
    fn start<'a>(&'a self, job: Job<'a>, budget: &mut Budget<'_>) -> Started<'a> {
        (self.1)(&self.0, job, budget)
    }
}

/// An engine before its first turn, when it costs nothing yet.
#[derive(Clone)]
pub(crate) struct EngineFactory {
    pub(crate) name: &'static str,
    pub(crate) purpose: Purpose,
    /// The memory that it needs to start.
    pub(crate) bytes: usize,
    /// A shorter turn would be mostly overhead.
    pub(crate) least_turn: Work,
    /// It is retired after this much work.
    pub(crate) most_work: Work,
    /// Whether a copy of it helps on each further thread.
    pub(crate) is_parallel: bool,
    starter: Arc<dyn Starter>,
}

impl EngineFactory {
    pub(crate) fn new<M: Send + Sync + 'static>(
        name: &'static str,
        purpose: Purpose,
        model: &Arc<M>,
        start: Start<M>,
    ) -> Self {
        let starter = Arc::new((model.clone(), start));
        Self { name, purpose, bytes: 0, least_turn: 0, most_work: Work::MAX, is_parallel: false, starter }
    }

    pub(crate) fn needing(self, bytes: usize, least_turn: usize) -> Self {
        Self { bytes, least_turn: least_turn as Work, ..self }
    }

    pub(crate) fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn parallel(self) -> Self {
        Self { is_parallel: true, ..self }
    }

    pub(crate) fn with_purpose(self, purpose: Purpose) -> Self {
        Self { purpose, ..self }
    }

    pub(crate) fn for_at_most(self, most_work: Work) -> Self {
        Self { most_work, ..self }
    }

    pub(crate) fn start<'a>(&'a self, job: Job<'a>, budget: &mut Budget<'_>) -> Started<'a> {
        budget.overtime(|budget| self.starter.start(job, budget))
    }
}
