//! From bytes to lines, words, numbers and literals.

pub(crate) mod decode;
pub(crate) mod literal;
pub(crate) mod numbers;
mod words;

pub(crate) use decode::{Decoded, Input, MAX_BYTES};
pub(crate) use literal::{ELLIPSIS, MAX_DEPTH, entries, items, open_group, scalar, unwrap};
pub use numbers::DecimalMark;
pub(crate) use numbers::{EDGE_VALUE, Numbers, is_cell, is_number, simple_cell};
pub(crate) use words::*;
