//! The compact graph that problems and separators see, and seeded generators.
//!
//! Vertices are `0..n`, in the order in which the caller's graph lists its nodes.

mod adjacency;
pub(crate) mod connectivity;
pub(crate) mod flow;
pub mod generate;
pub(crate) mod low_link;
pub(crate) mod robustness;
#[cfg(test)]
mod tests;
pub(crate) mod traversal;
mod vertex_set;

pub use adjacency::Graph;
pub use vertex_set::VertexSet;

/// Is told the work of a long search, in nanoseconds, and says whether to go on. A search that is
/// stopped returns as if it had found nothing more.
pub(crate) type GoOn<'a> = &'a mut dyn FnMut(u64) -> bool;
