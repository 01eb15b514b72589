//! From a problem's name and options to its answer, for the command line and the Python package.
//!
//! It is no part of the crate's interface, and may change in any release.

#![allow(missing_docs)]

mod answer;
mod bounds;
mod building;
mod call;
mod captions;
mod center;
mod check;
mod curve;
mod extras;
mod failure;
pub mod files;
mod findings;
mod given;
mod input;
mod item;
mod keywords;
mod links;
mod messages;
pub mod names;
mod numbers;
mod outputs;
mod picture;
mod planning;
mod problem;
mod question;
mod search;
mod solve;
mod statistics;
mod tables;

pub use answer::{AllSets, Answer, unknown};
pub use bounds::{Bounds, Estimate};
pub use call::{Call, Reply};
pub use check::{Check, Checked};
pub use failure::{Cause, Failure};
pub use findings::Findings;
pub use given::{
    Data, Given, Names, Row, Rows, is_graph6, is_ordered, is_point_set, key_of, names_ends, origins,
};
pub use input::{Input, Needs};
pub use item::{Item, Key, label};
pub use keywords::{Keywords, respell};
pub use messages::{accept, spell};
pub use picture::Picture;
pub use problem::Problem;
pub use question::Question;
pub use search::SearchOptions;
pub use solve::Solve;

pub use crate::io::frame::{Cells, Frame};
pub use crate::io::network::{Crs, Origin, Shape};
pub use crate::io::read::NumberedGraph;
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
