//! What a table means: edges, neighbours, points or a matrix.
//!
//! Each reader here says how well it explains the whole table, and gives up at the first row that it
//! cannot explain, so that an ordinary file is read about once.

mod adjacency_matrix;
mod axes;
mod biadjacency_matrix;
mod blocks;
mod cells;
mod compare;
mod coordinates;
mod counts;
mod edge_list;
mod ends;
#[cfg(feature = "front")]
pub(crate) mod frame;
mod lists;
mod overlap;
mod positional;
mod reading;
mod relations;
mod roles;
mod sets;
mod spaced;
mod triangular_matrix;
pub(crate) mod values;

pub(crate) use compare::{compare, compare_rows, is_header, reads};
pub(crate) use reading::{AS_ASKED, BY_EXTENSION, Fit, Reading, choose};
#[cfg(feature = "front")]
pub(crate) use roles::ends_in;
