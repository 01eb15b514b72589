//! Options, the course of a solve, and the final form of every answer.

mod calls;
mod enumerate;
mod instance;
mod judge;
mod options;
mod outcome;
mod pass;
mod reach;
mod report;
mod run;

pub use enumerate::OptimalSets;
pub use instance::{Instance, Verdict};
pub use options::Solver;
pub use outcome::{Outcome, Progress, Solution};
pub use report::{Report, Stop};
