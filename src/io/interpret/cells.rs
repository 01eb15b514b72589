//! The cells of a table as a matrix.

use std::ops::ControlFlow::Continue;

use crate::io::build::Matrix;
use crate::io::diagnostic::{ReadError, ReadErrorKind, Result};
use crate::io::network::Names;
use crate::io::table::Table;

/// The matrix of the rows of `table`, and the names in its `margin` if that is 1.
pub(crate) fn read(table: &Table<'_>, margin: usize, columns: usize) -> Result<(Result<Matrix>, Names)> {
    let (mut lines, mut names, mut numbers, width) =
        (Vec::new(), Names::default(), table.numbers(), margin + columns);
    table.each_row_of(&|column| column < margin, |row| {
        // Short rows would let a small file ask for a large matrix.
        if row.fields.len() < width || row.filled().len() > width {
            let message =
                format!("expected {width} fields in each row of the matrix, found {}", row.fields.len());
            return Err(ReadError::malformed(row.line, message));
        } else if margin == 1 {
            names.insert_new(row.line, "row of the matrix", row.field(0))?;
        }
        for column in margin..width {
            row.read(column, &mut numbers, "a number", true)
                .map_err(|error| error.of_kind(ReadErrorKind::NotNumeric))?;
        }
        lines.push(row.line);
        Ok(Continue(()))
    })?;
    Ok((numbers.finish().map(|cells| Matrix { lines, columns, cells }), names))
}
