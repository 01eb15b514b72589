//! The small containers that the engines share.

pub(crate) mod bits;
mod lists;
mod shelves;
mod sparse_set;

pub(crate) use bits::{members, ones};
pub(crate) use lists::Lists;
pub(crate) use shelves::Shelves;
pub(crate) use sparse_set::{IndexSet, NONE, Placed, SparseSet};
