//! The engines that turn a problem into subproblems.

mod lazy_cover;
mod parts;
mod relaxation;
mod windows;

pub(crate) use lazy_cover::lazy_cover;
pub(crate) use parts::into_parts;
pub(crate) use relaxation::relaxations;
pub(crate) use windows::windows;
