//! The entry points: graphs, values and solutions, from files or from memory.

mod detect;

mod annotations;
mod distances;
mod graphs;
#[cfg(feature = "front")]
pub(crate) mod memory;
mod solutions;

pub use graphs::Networks;
#[cfg(feature = "front")]
pub use memory::NumberedGraph;
