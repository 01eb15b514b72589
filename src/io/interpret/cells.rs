//! The cells of a matrix.

use crate::io::network::{Names, labels};
use crate::io::text::{is_number, is_one_of};

/// The value of a cell that needs no decimal mark; NaN if it stands for no edge.
#[inline]
pub(crate) fn simple_cell(field: &str) -> Option<f64> {
    match field {
        "0" | "0.0" => Some(0.0),
        "1" | "1.0" => Some(1.0),
        "" => Some(f64::NAN),
        _ if field.starts_with(|first: char| first.is_ascii_digit()) => None,
        _ if is_one_of(field, "false") => Some(0.0),
        _ if is_one_of(field, "true") => Some(1.0),
        _ => is_one_of(field, "nan na inf infinity null none - . \u{221e}").then_some(f64::NAN),
    }
}

pub(crate) fn is_cell(field: &str) -> bool {
    simple_cell(field).is_some() || is_number(field)
}

/// Whether the names count from 0 or 1.
pub(crate) fn is_serial(names: &Names) -> bool {
    (0..2).any(|first| names.iter().zip(first..).all(|(name, number)| labels::number(name) == Some(number)))
}
