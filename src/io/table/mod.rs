//! From text to a table: rows of fields, perhaps below a title and a header.

mod columns;
mod row;
mod source;
mod split;
mod syntax;

pub(crate) use columns::{MOST_NAMED, column_named, is_called, words};
pub(crate) use row::{Record, Row, SplitRow};
pub(crate) use source::{TOTALS, Table};
pub(crate) use split::split_blanks;
pub(crate) use syntax::{SAMPLE, is_comment};
