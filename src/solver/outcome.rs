use std::time::Duration;

use crate::{Error, Infeasibility};

/// What a solve found and what it proved, in the caller's node ids `N`.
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
