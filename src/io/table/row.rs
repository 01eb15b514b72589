//! The rows of a table.

use std::borrow::Cow;

use crate::io::text::{self, is_number};

/// A row as it is visited.
#[derive(Clone, Copy)]
pub(crate) struct Record<'r> {
    pub(crate) line: usize,
    pub(crate) fields: &'r [&'r str],
    /// The map that may end the row, such as `{'weight': 2}`.
    pub(crate) attributes: &'r str,
}

impl<'r> Record<'r> {
    /// The field in `column`; empty if the row ends before it.
    #[inline]
    pub(crate) fn field(&self, column: usize) -> &'r str {
        self.fields.get(column).copied().unwrap_or_default()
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
