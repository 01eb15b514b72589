//! The engines that prove bounds.

pub(crate) mod arborescence;
pub(crate) mod best_first;
#[cfg(feature = "cbc")]
pub(crate) mod cbc;
mod cuts;
pub(crate) mod dual_bound;
#[cfg(any(feature = "cbc", feature = "sat"))]
mod ffi;
mod lp;
#[cfg(feature = "sat")]
pub(crate) mod maxsat;
pub(crate) mod narrow;
pub(crate) mod picks;
mod simd;
pub(crate) mod stable_set;
pub(crate) mod tree;
pub(crate) mod word;
