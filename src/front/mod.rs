//! From a problem's name and options to its answer, for the command line and the Python package.
//!
//! It is no part of the crate's interface, and may change in any release.

#![allow(missing_docs)]

mod answer;
mod bounds;
mod call;
mod check;
mod extras;
mod failure;
pub mod files;
mod given;
mod input;
mod item;
mod keywords;
pub mod names;
mod problem;
mod question;
mod search;
mod solve;

pub use answer::{AllSets, Answer, unknown};
pub use bounds::{Bounds, Estimate};
pub use call::{Call, Picture, Reply};
pub use check::Check;
pub use failure::{Cause, Failure};
pub use given::{Given, Names, Row};
pub use input::{Input, accept, spell};
pub use item::{Item, Key, label};
pub use keywords::{Keywords, respell};
pub use problem::Problem;
pub use question::Question;
pub use search::SearchOptions;
pub use solve::Solve;

pub use crate::io::memory::{Cloud, Listing};
pub use crate::solver::percent;

use crate::Solver;

/// The program around a run.
pub trait Host {
    /// Tells the user of something that was dropped or assumed.
    fn note(&self, message: String);

    /// Binds `solver` to the time left and to the user's interruptions, for a search that now begins.
    fn begin(&self, solver: Solver) -> Solver {
        solver
    }

    fn end(&self) {}
}

/// Runs `task` between [`Host::begin`] and [`Host::end`].
pub fn search<T>(host: &dyn Host, solver: Solver, task: impl FnOnce(&Solver) -> T) -> T {
    let result = task(&host.begin(solver));
    host.end();
    result
}
