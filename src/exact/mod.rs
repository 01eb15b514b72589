//! The engines that prove bounds.

pub(crate) mod arborescence;
pub(crate) mod bitmask;
pub(crate) mod branch_cut;
#[cfg(feature = "cbc")]
pub(crate) mod cbc;
mod cuts;
pub(crate) mod deepening;
pub(crate) mod dual_bound;
pub(crate) mod dynamic_program;
#[cfg(any(feature = "cbc", feature = "sat"))]
mod ffi;
mod first_order;
mod lp;
#[cfg(feature = "sat")]
pub(crate) mod maxsat;
mod primal_dual;
mod simd;
pub(crate) mod siting;
pub(crate) mod stable_set;
