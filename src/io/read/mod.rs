//! The entry points: graphs, values and solutions, from files or from memory.

mod detect;
mod edge_weights;
mod graphs;
#[cfg(feature = "front")]
pub(crate) mod memory;
mod solutions;
pub(crate) mod values;

pub use graphs::Networks;
