//! The rows of a table.

use std::borrow::Cow;

use crate::io::diagnostic::Result;
use crate::io::frame::Cells;
use crate::io::text::{self, Numbers, is_number, simple_cell};

/// A row as it is visited.
#[derive(Clone, Copy)]
pub(crate) struct Record<'r> {
    pub(crate) line: usize,
    pub(crate) fields: &'r [&'r str],
    /// The map that may end the row, such as `{'weight': 2}`.
    pub(crate) attributes: &'r str,
    /// In a frame, the columns and the place of this row.
    pub(crate) cells: Option<(&'r [&'r Cells], usize)>,
}

impl<'r> Record<'r> {
    /// The field in `column`; empty if the row ends before it.
    #[inline]
    pub(crate) fn field(&self, column: usize) -> &'r str {
        self.fields.get(column).copied().unwrap_or_default()
    }

    /// Adds the number in `column`, which is to be `what`, to `numbers`. With `may_lack`, a cell such
    /// as `NA` is NaN.
    #[inline]
    pub(crate) fn read(
        &self,
        column: usize,
        numbers: &mut Numbers,
        what: &str,
        may_lack: bool,
    ) -> Result<f64> {
        let typed = self.cells.and_then(|(columns, row)| columns.get(column)?.number(row));
        match typed.or_else(|| simple_cell(self.field(column)).filter(|_| may_lack)) {
            Some(value) => Ok(numbers.push_known(if value.is_finite() { value } else { f64::NAN })),
            None => numbers.push(self.line, self.field(column), what),
        }
    }

    /// The fields, without empty ones at the end.
    #[inline]
    pub(crate) fn filled(&self) -> &'r [&'r str] {
        &self.fields[..width(self.fields)]
    }
}

/// One of the first rows of a table.
#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) line: usize,
    pub(crate) fields: Vec<String>,
    pub(crate) attributes: String,
}

impl Row {
    /// The number of fields, without empty ones at the end.
    pub(crate) fn width(&self) -> usize {
        width(&self.fields)
    }

    pub(crate) fn filled(&self) -> &[String] {
        &self.fields[..self.width()]
    }

    pub(crate) fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    /// The fields as counts. Blanks part them too, since the rows below may have another delimiter.
    pub(crate) fn counts(&self) -> Option<Vec<u64>> {
        self.fields.iter().flat_map(|field| field.split_ascii_whitespace()).map(text::digits).collect()
    }

    pub(crate) fn has_number(&self) -> bool {
        self.fields.iter().any(|field| is_number(field))
    }

    /// Whether the fields from `column` on count from `first`, as the default names of a data frame do.
    pub(crate) fn counts_from(&self, column: usize, first: u64) -> bool {
        let names = self.filled().get(column..).unwrap_or_default();
        names.len() > 1 && names.iter().zip(first..).all(|(name, number)| text::digits(name) == Some(number))
    }
}

fn width(fields: &[impl AsRef<str>]) -> usize {
    fields.iter().rposition(|field| !field.as_ref().is_empty()).map_or(0, |last| last + 1)
}

/// A row that another syntax has already split.
pub(crate) struct SplitRow<'a> {
    pub(crate) line: usize,
    pub(crate) fields: Vec<Cow<'a, str>>,
    pub(crate) attributes: &'a str,
}
