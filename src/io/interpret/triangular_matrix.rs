//! The lower half of a symmetric matrix, as PHYLIP writes it: each row is one cell longer than the last.

use itertools::Itertools;

use super::reading::{Fit, Reading, with_account};
use crate::io::Format;
use crate::io::build::Matrix;
use crate::io::network::{Labels, Names};
use crate::io::table::{Row, Table};
use crate::io::text::{self, is_cell, is_number};

pub(crate) fn read(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    let mut table = table.text().map(|_| table.clone())?;
    // Above the rows may stand their count, or the names of the columns.
    let grows = |rows: &[Row]| rows.iter().tuple_windows().all(|(row, next)| row.width() + 1 == next.width());
    let is_above_names =
        table.sample.get(1).is_some_and(|row| !is_cell(row.field(0))) && is_number(table.sample[0].field(0));
    let above = table.take_rows(usize::from(is_above_names || !grows(&table.sample)));
    let count = above.filter(|row| row.width() == 1).and_then(|row| text::digits(row.field(0)));
    let first = table
        .sample
        .first()
        .filter(|_| grows(&table.sample) && table.sample.len() > 3 - usize::from(is_named))?;
    let has_names = table.sample.iter().all(|row| !is_cell(row.field(0)));
    let margin = usize::from(has_names || first.width() == 2);
    let ends_alike = table.sample.iter().map(|row| row.filled().last()).all_equal();
    // Without names and a diagonal, the row of the first vertex is empty.
    let (has_diagonal, skipped) = match (margin, first.width()) {
        (1, width @ (1 | 2)) => (width == 2, 0),
        (0, 1) => (ends_alike, usize::from(!ends_alike)),
        _ => return None,
    };
    let (mut lines, mut names, mut numbers) = (vec![first.line; skipped], Names::default(), table.numbers());
    let is_read = table.all_rows(|row| {
        let cells = margin..margin + lines.len() + usize::from(has_diagonal);
        lines.push(row.line);
        row.filled().len() == cells.end
            && (margin == 0 || names.insert(row.field(0)).1)
            && cells.into_iter().all(|column| row.read(column, &mut numbers, "a number", true).is_ok())
    });
    let size = is_read.then_some(lines.len())?;
    let network = numbers.finish().and_then(|values| {
        if let Some(count) = count.filter(|&count| count != size as u64) {
            return Err(text::miscount(table.content, 1, "rows", count, size));
        }
        let mut matrix = Matrix { lines, columns: size, cells: vec![f64::NAN; size * size] };
        let places = (0..size)
            .flat_map(|row| (0..row + usize::from(has_diagonal)).map(move |column| row * size + column));
        places.zip(values).for_each(|(place, value)| matrix.cells[place] = value);
        matrix.mirror();
        matrix
            .into_graph(if margin == 1 { Labels::numbers_or(names) } else { Labels::From(0) }, table.options)
    });
    let fit = if has_names { Fit::Certain } else { Fit::Likely };
    Some(Reading::new(
        Format::Matrix,
        fit,
        "its rows of numbers form a triangle",
        with_account(network, &table),
    ))
}
