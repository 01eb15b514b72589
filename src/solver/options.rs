//! The options of a solve.

use std::fmt::{self, Debug};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::outcome::Progress;
use crate::exact::branch_cut::{LpSolver, NodeOrder};
use crate::formulation::Separator;
use crate::schedule::Method;
use crate::search::{CancelToken, Limits, Work};

/// An iteration is documented as about a microsecond.
pub(super) const WORK_PER_ITERATION: Work = 1_000;

/// The default memory limit. With the input beside it, a solve stays within a gigabyte; a larger
/// graph gets what its cover and one search take.
const LEAST_MEMORY: usize = 800_000_000;
const MEMORY_PER_SIZE: usize = 130;

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;
type SeparatorEdit = Arc<dyn Fn(&mut Vec<Arc<dyn Separator>>) + Send + Sync>;

/// The options of a solve. One solver may serve many calls, from several threads at once.
///
/// ```
/// use std::time::Duration;
/// use domination::{Solver, problem::Connected};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let outcome = Solver::new().time_limit(Duration::from_secs(10)).solve(&path, &Connected::new())?;
/// assert!(outcome.is_optimal());
/// assert_eq!(outcome.set(), Some(&[1.into(), 2.into()][..]));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Solver {
    pub(super) method: Method,
    pub(super) node_order: Option<NodeOrder>,
    pub(super) lp_solver: LpSolver,
    pub(super) time_limit: Option<Duration>,
    pub(super) iterations: Option<u64>,
    pub(super) gap: Option<f64>,
    pub(super) memory_limit: Option<usize>,
    pub(super) threads: usize,
    pub(super) seed: u64,
    pub(super) cancel: CancelToken,
    pub(super) observer: Option<Observer>,
    pub(super) separator_edit: Option<SeparatorEdit>,
}

impl Solver {
    /// [`Method::Auto`] on all cores, with seed 0 and no limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses how to search.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Makes branch-and-cut take its nodes in this order. By default the order follows from the
    /// instance, and [`Method::Auto`] runs both on a small one.
    #[must_use]
    pub fn node_order(mut self, order: NodeOrder) -> Self {
        self.node_order = Some(order);
        self
    }

    /// Chooses what solves the linear programs of branch-and-cut.
    #[must_use]
    pub fn lp_solver(mut self, solver: LpSolver) -> Self {
        self.lp_solver = solver;
        self
    }

    /// Stops each solve after `limit`, with the best checked set and a true bound.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops each thread after `count` steps of counted work, about a microsecond each. Unlike a
    /// time limit, this gives the same answer on every run with one thread.
    #[must_use]
    pub fn iterations(mut self, count: u64) -> Self {
        self.iterations = Some(count);
        self
    }

    /// Stops once [`Solution::gap`](crate::Solution::gap) is at most `gap`, such as 0.01 for 1%.
    /// Solving fails if `gap` is negative or NaN.
    #[must_use]
    pub fn gap(mut self, gap: f64) -> Self {
        self.gap = Some(gap);
        self
    }

    /// Lets a solve take about `bytes` of memory, over all its threads. An engine that would pass
    /// the limit steps aside, so a low one costs proofs and then quality. The default is 800 MB, or
    /// 130 bytes for each vertex and edge if that is more.
    #[must_use]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = Some(bytes);
        self
    }

    /// Uses at most `count` threads; 0 means one per core. One thread and one seed give one answer.
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = count;
        self
    }

    /// Seeds every random choice.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Stops, as at a time limit, once `token` is cancelled.
    #[must_use]
    pub fn cancel_token(mut self, token: CancelToken) -> Self {
        self.cancel = token;
        self
    }

    /// Calls `observer` whenever the best value or the bound improves. It runs on a searching
    /// thread, so it should be quick. [`Solver::watch`] also shows the sets.
    #[must_use]
    pub fn on_progress(mut self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Lets `edit` add, remove or reorder the separators of branch-and-cut and of [`Method::Cbc`]
    /// before each solve. The other engines run as they would anyway. Added separators must be valid for the problem. Removing
    /// one can cost time, but no optimum.
    #[must_use]
    pub fn separators(mut self, edit: impl Fn(&mut Vec<Arc<dyn Separator>>) + Send + Sync + 'static) -> Self {
        self.separator_edit = Some(Arc::new(edit));
        self
    }

    /// Whether a limit on time or work is sure to end each solve.
    pub(super) fn is_limited(&self) -> bool {
        self.time_limit.is_some() || self.iterations.is_some()
    }

    /// The memory limit for a problem with so many vertices and edges.
    pub(crate) fn memory_for(&self, size: usize) -> usize {
        self.memory_limit.unwrap_or(LEAST_MEMORY.max(size.saturating_mul(MEMORY_PER_SIZE)))
    }

    /// The work that the iteration budget allows.
    pub(super) fn allowance(&self) -> Work {
        self.iterations.map_or(Work::MAX, |count| count.saturating_mul(WORK_PER_ITERATION))
    }

    /// The limits of a solve that `began` then.
    pub(super) fn limits(&self, began: Instant) -> Limits {
        let deadline = self.time_limit.and_then(|limit| began.checked_add(limit));
        Limits { deadline, cancel: self.cancel.clone(), ..Limits::default() }
    }
}

impl Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Solver")
            .field("method", &self.method)
            .field("time_limit", &self.time_limit)
            .field("iterations", &self.iterations)
            .field("gap", &self.gap)
            .field("memory_limit", &self.memory_limit)
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
