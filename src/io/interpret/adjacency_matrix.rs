//! Square tables of numbers, with or without names along their sides.

use super::reading::{Fit, Reading, with_account};
use super::{biadjacency_matrix, cells};
use crate::io::Format;
use crate::io::build::{Matrix, sides};
use crate::io::diagnostic::{Choice, ReadError, ReadOption, quote};
use crate::io::network::{Labels, Names, Origin, is_serial};
use crate::io::table::{Row, SAMPLE, Table};
use crate::io::text::{self, is_cell, is_number, numbers};

/// Where the cells are.
struct Grid<'a> {
    /// The table from the first row of cells.
    table: Table<'a>,
    size: usize,
    /// 1 if the first column holds names, and else 0.
    margin: usize,
    column_names: Option<Vec<String>>,
    has_count: bool,
}

pub(crate) fn read(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    if table.options.two_mode {
        return biadjacency_matrix::read(table, is_named);
    }
    let table = &table.with_row_names();
    let last = table.sample.last()?;
    let width = if table.is_split_at_blanks() { last.width() } else { table.width() };
    let rows = table.count_rows((width + SAMPLE / 2) as u64);
    let refuse_damaged = || refuse_damaged(table, rows?);
    if width < 2 || !last.fields.iter().skip(1).all(|field| is_cell(field)) {
        return refuse_damaged();
    }
    let grids =
        [0, 1].into_iter().filter_map(|margin| Grid::find(table, rows? as usize, width - margin, margin));
    let best = grids.filter_map(|grid| grid.read(is_named)).max_by_key(|reading| reading.fit);
    best.or_else(refuse_damaged).or_else(|| refuse_oblong(table))
}

impl<'a> Grid<'a> {
    /// The grid in which the last `size` rows are cells, if those above can be a title, a count or names.
    fn find(table: &Table<'a>, rows: usize, size: usize, margin: usize) -> Option<Self> {
        let mut table = table.clone();
        let mut above = table.sample.get(..rows.checked_sub(size)?)?;
        let mut column_names = None;
        if let [rest @ .., last] = above
            && table.has_header != Some(false)
            && let Some(names) = Self::names_in(last, size, margin, table.has_header.is_some())
        {
            (above, column_names) = (rest, Some(names));
        }
        let is_count =
            |counts: Vec<u64>| counts.len() < size.min(3) && counts.first() == Some(&(size as u64));
        let has_count = above.last().and_then(Row::counts).is_some_and(is_count);
        let titles = above.len() - usize::from(has_count);
        let is_title = |row: &Row| {
            !is_number(row.field(0))
                && (row.width() <= 1 || !row.filled()[1..].iter().all(|field| is_cell(field)))
        };
        if !above[..titles].iter().all(is_title) || (table.frame().is_some() && !above.is_empty()) {
            return None;
        }
        table.skip_title(titles);
        table.take_rows(usize::from(has_count) + usize::from(column_names.is_some()));
        Some(Self { table, size, margin, column_names, has_count })
    }

    fn names_in(row: &Row, size: usize, margin: usize, is_told: bool) -> Option<Vec<String>> {
        let corner = row.width().checked_sub(size).filter(|&corner| corner <= margin)?;
        // The first row and column of a symmetric matrix agree too, but have a number in the corner.
        if corner == 1 && is_number(row.field(0)) && !is_told {
            return None;
        }
        let names = &row.filled()[corner..];
        let are_distinct = Names::distinct(names.iter().map(|name| Some(name.as_str()))).is_some();
        let are_names =
            is_told || margin == 1 || names.iter().all(|name| !is_cell(name) || text::digits(name).is_some());
        (are_distinct && are_names).then(|| names.to_vec())
    }

    fn read(mut self, is_named: bool) -> Option<Reading> {
        let line = self.table.sample.first()?.line;
        let (square, row_names) = cells::read(&self.table, self.margin, self.size).ok()?;
        let mut square = match square {
            Ok(square) => square,
            Err(error) => {
                return (self.size > 3).then(|| Reading::refusal(Format::Matrix, Fit::Likely, error));
            }
        };
        let order = self
            .column_names
            .as_ref()
            .and_then(|names| names.iter().map(|name| row_names.find(name)).collect::<Option<Vec<_>>>());
        if let Some(order) = order.as_ref().filter(|order| !order.is_sorted()) {
            for row in square.cells.chunks_mut(self.size) {
                let old = row.to_vec();
                order.iter().zip(old).for_each(|(&place, cell)| row[place] = cell);
            }
        }
        let (fit, reason) =
            self.judge(&square, &row_names, order.is_some()).or(is_named.then_some((Fit::Weak, "")))?;
        let (labels, origin) = match &self.column_names {
            _ if self.margin == 1 && (self.column_names.is_none() || order.is_some()) => {
                (Labels::numbers_or(row_names), self.table.origin(0))
            }
            Some(names) if self.margin == 0 || is_serial(&row_names) => {
                (Labels::numbers_or(names.iter().map(String::as_str).collect()), Origin::Header)
            }
            Some(_) if square.is_symmetric() => (Labels::numbers_or(row_names), self.table.origin(0)),
            Some(_) => return Some(Reading::new(Format::Matrix, fit, reason, Err(two_sets(line)))),
            None => (self.table.row_labels(0).ok()?, Origin::Index),
        };
        self.table.account.origins = [Some(origin); 2];
        self.table.account.left_out.extend(self.has_count.then(|| "the count above the matrix".into()));
        let network = square.into_graph(labels, self.table.options);
        Some(Reading::new(Format::Matrix, fit, reason, with_account(network, &self.table)))
    }

    fn judge(&self, square: &Matrix, row_names: &Names, names_agree: bool) -> Option<(Fit, &'static str)> {
        let is_regular = square.has_constant_diagonal();
        let is_symmetric = square.is_symmetric();
        // Three rows of three numbers are also a small weighted edge list.
        let is_large = self.size + self.margin > 3 || self.has_count;
        let has_plain_margin = self.margin == 0 || is_serial(row_names) || !row_names.iter().any(is_number);
        if names_agree && (self.size > 2 || (self.size == 2 && !row_names.iter().any(is_number))) {
            Some((Fit::Certain, "its rows and columns have the same names"))
        } else if self.size < 3 && !self.has_count {
            None
        } else if square.is_binary() && has_plain_margin {
            Some((Fit::Certain, "it is a square of zeros and ones"))
        } else if is_symmetric && (is_regular || is_large) {
            Some((if is_large { Fit::Certain } else { Fit::Likely }, "it is a symmetric square of numbers"))
        } else if is_regular && has_plain_margin {
            // Three rows that count up are as likely edges with two more columns.
            let may_be_edges =
                self.size == 3 && self.margin == 1 && self.column_names.is_none() && is_serial(row_names);
            Some((
                if is_large && !may_be_edges { Fit::Likely } else { Fit::Weak },
                "it is a square of numbers with a constant diagonal",
            ))
        } else {
            let is_open = self.size > 5 && self.table.options.radius.is_none() && has_plain_margin;
            is_open.then_some((Fit::Plain, "it is a square of numbers"))
        }
    }
}

fn two_sets(line: usize) -> ReadError {
    let message =
        "the rows and the columns of this matrix have different names, so it is no adjacency matrix";
    ReadError::unsupported(message).at(line).or(as_sides()).or(as_edges())
}

fn as_sides() -> Choice {
    sides::two_mode("reads its rows as sites and its columns as clients")
}

fn as_edges() -> Choice {
    Choice::new(
        ReadOption::Columns,
        "source,target",
        "reads the first two fields of each row as an edge, if it is no matrix",
    )
}

/// A matrix with a stray cell, row or column would read as edges between the numbers at its left.
fn refuse_damaged(table: &Table<'_>, rows: u64) -> Option<Reading> {
    let [first, rest @ ..] = table.sample.as_slice() else { return None };
    if rows < 5 || rows.abs_diff(table.usual_width() as u64) > 2 {
        return None;
    }
    let is_named =
        |row: &&Row| !is_cell(row.field(0)) && first.fields.iter().any(|name| name == row.field(0));
    let has_zeros = |column| {
        2 * rest.iter().filter(|row| numbers::value(row.field(column)) == Some(0.0)).count() > rest.len()
    };
    let cells = || rest.iter().flat_map(|row| row.filled().iter().skip(1).map(|field| (row.line, field)));
    let strays = || cells().filter(|(_, field)| !is_cell(field));
    let is_matrix = 4 * strays().count() < cells().count()
        && (2 * rest.iter().filter(is_named).count() > rest.len() || (has_zeros(1) && has_zeros(2)));
    let (line, flaw) = match strays().next() {
        Some((line, field)) => (line, format!("{} is not a number", quote(field))),
        None => (first.line, NOT_SQUARE.into()),
    };
    (is_matrix && (table.options.radius.is_none() || rest.iter().any(|row| is_named(&row))))
        .then(|| refusal(line, &flaw))
}

const NOT_SQUARE: &str = "it is not square: a row or a column may be missing";

fn refusal(line: usize, flaw: &str) -> Reading {
    let error = ReadError::malformed(line, format!("this looks like a matrix, but {flaw}"));
    let error = if flaw == NOT_SQUARE { error.or(as_sides()) } else { error };
    Reading::refusal(Format::Matrix, Fit::Likely, error.or(as_edges()))
}

/// Zeros and ones that are not a square would read as a few edges to the vertices 0 and 1.
fn refuse_oblong(table: &Table<'_>) -> Option<Reading> {
    let [first, rest @ ..] = table.sample.as_slice() else { return None };
    let is_bit = |field: &&str| {
        field.is_empty() || numbers::value(field).is_some_and(|value| value == 0.0 || value == 1.0)
    };
    let margin = usize::from(first.field(0).is_empty() || first.width() > 4);
    let is_matrix = first.width() > 2
        && rest.len() > 1
        && table.options.radius.is_none()
        && table.all_rows({
            let mut is_first = true;
            move |row| std::mem::take(&mut is_first) || row.fields.iter().skip(margin).all(is_bit)
        });
    is_matrix.then(|| refusal(first.line, NOT_SQUARE))
}
