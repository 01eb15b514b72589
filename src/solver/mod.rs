//! Options, the course of a solve, and the final form of every answer.

mod backbone;
mod calls;
mod center;
mod checker;
mod curve;
mod derive;
mod enumerate;
mod failures;
mod instance;
mod minimal;
mod near;
mod options;
mod outcome;
mod pass;
mod reach;
mod report;
mod roles;
mod run;
mod service;
mod shortcuts;
mod siting;
mod sources;
mod swaps;
mod terms;

pub(crate) use backbone::Backbone;
pub use center::{Center, Distances};
pub use enumerate::OptimalSets;
pub use failures::Outage;
pub use instance::{Instance, Verdict};
pub use minimal::MinimalSets;
pub use options::Solver;
#[cfg(feature = "front")]
pub use outcome::percent;
pub use outcome::{Outcome, Progress, Solution};
pub use report::{Report, Stop};
pub use roles::Roles;
pub use shortcuts::{connected_dominating_set, dominating_set, domination_number};
pub use terms::Coverage;
