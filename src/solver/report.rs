//! How a solve went.

use super::outcome::Outcome;
use crate::schedule::EngineStatistics;
use crate::search::{Limits, SeparatorStatistics};

/// An outcome, with why the run ended and what each engine did.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Report<N> {
    /// What was found and proven.
    pub outcome: Outcome<N>,
    /// Why the run ended.
    pub stop: Stop,
    /// The engines that ran, in the order in which they started.
    pub engines: Vec<EngineStatistics>,
    /// The engine whose turn ended in the proof, if there is one.
    pub closed_by: Option<&'static str>,
    /// The nodes of branch-and-cut, over all threads and subproblems.
    pub nodes: u64,
    /// The bound of branch-and-cut at its root, after the cuts. It is `None` if the driver solved no
    /// LP of the whole problem, as when reductions split a cover into parts.
    pub root_bound: Option<f64>,
    /// The separators and general cuts that branch-and-cut called.
    pub separators: Vec<SeparatorStatistics>,
}

/// Why a run ended. It prints as its name, such as `time-limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stop {
    /// The set is optimal, or none exists.
    Proof,
    /// [`Solver::time_limit`](crate::Solver::time_limit).
    TimeLimit,
    /// [`Solver::iterations`](crate::Solver::iterations).
    Iterations,
    /// [`Solver::gap`](crate::Solver::gap).
    Gap,
    /// The cancel token, or the observer.
    Cancelled,
    /// No engine had more to give, or there was no limit and the searches had stopped gaining with
    /// no proof in sight.
    Stalled,
    /// See [`Solution::failure`](crate::Solution::failure).
    Failure,
}

impl Stop {
    /// The reason when `limits` are reached.
    pub(super) fn at(limits: &Limits) -> Self {
        if limits.is_called_off() { Self::Cancelled } else { Self::TimeLimit }
    }
}

impl std::fmt::Display for Stop {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Proof => "proof",
            Self::TimeLimit => "time-limit",
            Self::Iterations => "iterations",
            Self::Gap => "gap",
            Self::Cancelled => "cancelled",
            Self::Stalled => "stalled",
            Self::Failure => "failure",
        })
    }
}
