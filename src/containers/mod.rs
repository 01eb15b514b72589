//! The small containers that the engines share.

pub(crate) mod bits;
mod growable_lists;
mod lists;
mod sparse_set;

pub(crate) use bits::{members, ones};
pub(crate) use growable_lists::GrowableLists;
pub(crate) use lists::Lists;
pub(crate) use sparse_set::{IndexSet, NONE, Placed, SparseSet};
