//! Minimum dominating sets of petgraph graphs, with a proof or an honest gap.
//!
//! ```
//! use domination::{Solver, problem::Connected};
//! use petgraph::graph::UnGraph;
//!
//! let ring = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);
//! let outcome = Solver::new().solve(&ring, &Connected::new())?;
//! assert!(outcome.is_optimal());
//! assert_eq!(outcome.value(), Some(3.0));
//! # Ok::<(), domination::Error>(())
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | get a smallest set in one call | [`dominating_set`], [`connected_dominating_set`], [`domination_number`] |
//! | start from pairs of ids, or from weights on the nodes | [`Instance::from_edges`], [`Instance::serving`], [`Instance::weighted`] |
//! | choose a variant | [`problem`] |
//! | set limits, threads or a method | [`Solver`] |
//! | add weights, fixed vertices or a starting set, or check a set | [`Instance`] |
//! | say who serves whom: arcs, lengths, sites and clients, set systems | [`Instance::directed`], [`Instance::within_reach`], [`Instance::clients`], [`Instance::from_sets`] |
//! | place k members so that the farthest client is nearest | [`Center`], [`Distances`] |
//! | get levels, colours or edges | [`Instance::derive`] |
//! | learn more of the answers | [`Instance::served_by`], [`Solver::roles`], [`Solver::optimal_sets`], [`Solver::minimal_sets`] |
//! | ask what failures cut off, what each budget buys, or for a set near an old one | [`Instance::failures`], [`Solver::curve`], [`Solver::near`] |
//! | read the answer, and why the run ended | [`Outcome`], [`Report`] |
//! | read files, draw pictures, and hand on a plan | [`io`], [`io::Plan`] |
//! | define a problem or a family of cuts | [`DominationProblem`], [`formulation`], [`separator`] |
//! | add rows to a problem, and test one of your own | [`problem::Constrained`], [`brute_force`] |
//! | use bounds, connectivity and polytopes | [`theory`] |
//!
//! An unoptimized build solves many times more slowly. Put this in your `Cargo.toml`:
//!
//! ```toml
//! [profile.dev.package."*"]
//! opt-level = 2
//! ```
//!
//! Numbered results are those of Je Sang Sung, *Generalized Domination in Graphs with Applications
//! in Wireless Networks* (dissertation, Texas A&M University, 2013).

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]
#![deny(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(
        clippy::unwrap_used,
        clippy::expect_used,
        clippy::panic,
        clippy::print_stdout,
        clippy::print_stderr
    )
)]

pub mod brute_force;
mod containers;
mod decompose;
mod error;
mod exact;
pub mod formulation;
#[cfg(feature = "front")]
#[doc(hidden)]
pub mod front;
pub mod graph;
mod heuristic;
pub mod io;
pub mod problem;
mod reduce;
mod schedule;
mod search;
pub mod separator;
mod siting;
mod solver;
mod symmetry;
#[cfg(test)]
mod testing;
pub mod theory;

pub use error::Error;
pub use exact::branch_cut::{LpSolver, NodeOrder};
pub use formulation::Infeasibility;
/// The version of petgraph whose graphs this crate takes.
pub use petgraph;
pub use problem::{DominationProblem, Violation};
pub use schedule::{EngineStatistics, Method};
pub use search::{CancelToken, SeparatorStatistics};
pub use solver::{
    Center, Coverage, Distances, Instance, MinimalSets, OptimalSets, Outage, Outcome, Progress, Report,
    Roles, Solution, Solver, Stop, Verdict, connected_dominating_set, dominating_set, domination_number,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/extending.md")]
struct Extending;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Programs;

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;
