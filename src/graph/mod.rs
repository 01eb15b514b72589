//! The compact graph that problems and separators see, and seeded generators.
//!
//! Vertices are `0..n`, in the order in which the caller's graph lists its nodes.

mod adjacency;
pub(crate) mod arc_flow;
pub(crate) mod connectivity;
pub(crate) mod flow;
pub(crate) mod gateway_paths;
pub mod generate;
pub(crate) mod kd_tree;
pub(crate) mod lengths;
pub(crate) mod low_link;
pub(crate) mod nearby;
pub(crate) mod observation;
pub(crate) mod robustness;
mod service;
#[cfg(test)]
mod tests;
pub(crate) mod transport;
pub(crate) mod traversal;
mod vertex_set;

pub use adjacency::Graph;
pub use vertex_set::VertexSet;

/// Is told the work of a long search, in nanoseconds, and says whether to go on. A search that is
/// stopped returns as if it had found nothing more.
pub(crate) type GoOn<'a> = &'a mut dyn FnMut(u64) -> bool;

/// The result of `search`, unless `stop` says to give up on it.
pub(crate) fn until<T>(stop: &dyn Fn() -> bool, search: impl FnOnce(GoOn<'_>) -> T) -> Option<T> {
    /// `stop` reads a clock, which is worth doing about once in this many nanoseconds.
    const INTERVAL: u64 = 50_000;
    let (mut unasked, mut is_stopped) = (0, false);
    let result = search(&mut |work| {
        unasked += work;
        if unasked >= INTERVAL {
            (unasked, is_stopped) = (0, is_stopped || stop());
        }
        !is_stopped
    });
    (!is_stopped).then_some(result)
}
