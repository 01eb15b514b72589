//! The engines that prove bounds.

#[cfg(feature = "cbc")]
pub(crate) mod cbc;
pub(crate) mod dual_bound;
mod frontier;
mod lp;
#[cfg(feature = "sat")]
pub(crate) mod maxsat;
pub(crate) mod narrow;
mod simd;
pub(crate) mod stable_set;
pub(crate) mod tree;
