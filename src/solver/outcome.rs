use std::fmt::{self, Debug};
use std::time::Duration;

use crate::{Error, Infeasibility};

/// What a solve found and what it proved, in the caller's node ids `N`. It prints as one line.
///
/// ```
/// use domination::{Instance, problem::Connected};
///
/// let outcome = Instance::from_edges([(1, 2), (2, 3), (3, 4)])?.solve(&Connected::new())?;
/// assert_eq!((outcome.value(), outcome.gap()), (Some(2.0), Some(0.0)));
/// assert_eq!(outcome.to_string(), "optimal, value 2: [2, 3]");
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Outcome<N> {
    /// A checked set, and a proof that none is better.
    Optimal(Solution<N>),
    /// A checked set, and a bound on how much better another could be.
    Feasible(Solution<N>),
    /// A proof that no set is feasible.
    Infeasible(Infeasibility<N>),
    /// The search stopped without a set and without a proof that none exists.
    #[non_exhaustive]
    Unknown {
        /// A proven bound on the value of any feasible set.
        bound: f64,
    },
}

/// A set that has passed its problem's check.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Solution<N> {
    /// The chosen vertices, in the order in which the graph lists them.
    pub set: Vec<N>,
    /// Their total weight or, for maximum coverage, the number or the worth of the vertices covered.
    pub value: f64,
    /// No set is better than this: a lower bound or, for maximum coverage, an upper one.
    pub bound: f64,
    /// What went wrong after the set was found: an engine failed, or the caller's own code panicked
    /// or disagreed with itself. The set and the bound still hold. It is not serialized.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub failure: Option<Error>,
}

impl<N> Solution<N> {
    /// The distance between the value and the bound, as a share of the larger.
    pub fn gap(&self) -> f64 {
        gap(self.value, self.bound)
    }
}

/// A share as a percentage. It rounds up, so that no gap prints as 0.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4 - 1e-9).ceil().max(if share > 0.0 { 1.0 } else { 0.0 }).abs() / 100.0)
}

pub(super) fn gap(value: f64, bound: f64) -> f64 {
    if value == bound { 0.0 } else { (value - bound).abs() / value.max(bound) }
}

impl<N> Outcome<N> {
    /// The best set with its value and bound, if one was found.
    pub fn solution(&self) -> Option<&Solution<N>> {
        match self {
            Self::Optimal(solution) | Self::Feasible(solution) => Some(solution),
            Self::Infeasible(_) | Self::Unknown { .. } => None,
        }
    }

    /// The best set, if one was found.
    pub fn set(&self) -> Option<&[N]> {
        self.solution().map(|solution| solution.set.as_slice())
    }

    /// The best set as a list of its own, if one was found.
    pub fn into_set(self) -> Option<Vec<N>> {
        match self {
            Self::Optimal(solution) | Self::Feasible(solution) => Some(solution.set),
            Self::Infeasible(_) | Self::Unknown { .. } => None,
        }
    }

    /// The [gap](Solution::gap) of the best set, if one was found: 0 with a proof, and at most 1.
    pub fn gap(&self) -> Option<f64> {
        self.solution().map(Solution::gap)
    }

    /// The value of the best set, if one was found.
    pub fn value(&self) -> Option<f64> {
        self.solution().map(|solution| solution.value)
    }

    /// The proven bound on the optimum; `None` if the problem is infeasible.
    pub fn bound(&self) -> Option<f64> {
        match self {
            Self::Unknown { bound } => Some(*bound),
            _ => self.solution().map(|solution| solution.bound),
        }
    }

    /// Whether the set is proven optimal.
    pub fn is_optimal(&self) -> bool {
        matches!(self, Self::Optimal(_))
    }

    /// Whether it is proven that no set is feasible.
    pub fn is_infeasible(&self) -> bool {
        matches!(self, Self::Infeasible(_))
    }

    /// The same outcome with each vertex renamed, in time linear in its set.
    pub fn map<M>(self, rename: impl FnMut(N) -> M) -> Outcome<M> {
        let is_optimal = self.is_optimal();
        match self {
            Self::Optimal(Solution { set, value, bound, failure })
            | Self::Feasible(Solution { set, value, bound, failure }) => {
                let solution = Solution { set: set.into_iter().map(rename).collect(), value, bound, failure };
                if is_optimal { Outcome::Optimal(solution) } else { Outcome::Feasible(solution) }
            }
            Self::Infeasible(reason) => Outcome::Infeasible(reason.map(rename)),
            Self::Unknown { bound } => Outcome::Unknown { bound },
        }
    }
}

impl<N: Debug> fmt::Display for Outcome<N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(Solution { set, value, .. }) => {
                write!(formatter, "optimal, value {value}: {set:?}")
            }
            Self::Feasible(best @ Solution { set, value, bound, .. }) => {
                let gap = percent(best.gap());
                write!(formatter, "feasible, value {value}, bound {bound}, gap {gap}: {set:?}")
            }
            Self::Infeasible(reason) => write!(formatter, "infeasible: {reason}"),
            Self::Unknown { bound } => write!(formatter, "unknown: no set was found, bound {bound}"),
        }
    }
}

/// What an observer is told whenever the best value or the bound improves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Progress {
    /// The value of the best set so far.
    pub value: Option<f64>,
    /// The proven bound so far.
    pub bound: f64,
    /// The time since the solve began.
    pub elapsed: Duration,
}
