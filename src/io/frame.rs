//! A table in memory: typed columns, with their names and an index.

#![allow(missing_docs, reason = "only the hidden `front` shows it")]
#![cfg_attr(not(feature = "front"), allow(dead_code))]

use std::fmt::Write;

use crate::io::network::{Crs, Shape};

/// Each column and the index have `rows` cells.
pub struct Frame {
    pub rows: usize,
    pub columns: Vec<Cells>,
    /// `None` for a bare array.
    pub names: Option<Vec<String>>,
    /// The label of each row.
    pub index: Cells,
    /// What the rows stand for and, after a backslash, the columns. It may be empty.
    pub index_name: String,
    pub crs: Option<Crs>,
}

pub enum Cells {
    Integers(Vec<i64>),
    /// NaN is a missing number.
    Numbers(Vec<f64>),
    /// All cells in one string, and where each ends. An empty one is missing.
    Text(String, Vec<usize>),
    Shapes(Vec<Shape>),
}

impl Frame {
    /// The line of the first row, as in the frame's CSV file.
    pub const FIRST_LINE: usize = 2;

    /// Whether the index holds more than the numbers of the rows.
    pub(crate) fn has_own_index(&self) -> bool {
        !self.index_name.is_empty() || !matches!(self.index, Cells::Integers(_))
    }
}

impl Cells {
    /// The cell, if the column is one of numbers.
    #[inline]
    pub(crate) fn number(&self, row: usize) -> Option<f64> {
        match self {
            Self::Integers(cells) => Some(cells[row] as f64),
            Self::Numbers(cells) => Some(cells[row]),
            _ => None,
        }
    }

    /// Appends the cell to `text`, as a file would have it.
    pub fn spell(&self, row: usize, text: &mut String) {
        _ = match self {
            Self::Integers(cells) => write!(text, "{}", cells[row]),
            Self::Numbers(cells) if cells[row].is_nan() => Ok(()),
            Self::Numbers(cells) => write!(text, "{}", cells[row]),
            Self::Text(all, ends) => {
                text.write_str(all[row.checked_sub(1).map_or(0, |above| ends[above])..ends[row]].trim())
            }
            Self::Shapes(cells) => match cells[row] {
                Shape::Point([x, y, _]) | Shape::Centroid([x, y]) => write!(text, "POINT ({x} {y})"),
                Shape::Other => Ok(()),
            },
        };
    }
}
