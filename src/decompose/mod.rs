//! The engines that turn a problem into subproblems.

mod lazy_cover;
mod lns;
mod parts;
mod relaxation;

pub(crate) use lazy_cover::lazy_cover;
pub(crate) use lns::lns;
pub(crate) use parts::into_parts;
pub(crate) use relaxation::relaxations;
