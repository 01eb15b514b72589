//! Tables of numbers with a row for each site and a column for each client.

use itertools::Itertools;

use super::axes::Axes;
use super::reading::{Fit, Reading, with_account};
use super::roles::{ends_in_number, is_series, named_ends, side_of, side_of_word};
use super::{cells, ends};
use crate::io::Format;
use crate::io::build::{Matrix, points};
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, counted, quote};
use crate::io::network::{Labels, Names, Network, Origin, Side, is_label, is_serial};
use crate::io::table::{Row, TOTALS, Table, words};
use crate::io::text::{self, is_cell, is_one_of, simple_cell};

/// Where the cells are.
struct Grid<'a> {
    /// The table from the first row of cells.
    table: Table<'a>,
    /// 1 if the first column holds names, and else 0.
    margin: usize,
    columns: usize,
    /// Whether a line above gives the numbers of rows and columns.
    has_shape: bool,
}

/// The reading of a table as a matrix. With `is_named`, it is one even if it breaks off in an error.
pub(crate) fn read(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    let grid = Grid::find(&table.with_row_names())?;
    let (fit, reason) = grid.judge().or(is_named.then_some((Fit::Weak, "each row is a site")))?;
    Some(Reading {
        what: "a matrix with a row for each site".into(),
        ..Reading::new(Format::Matrix, fit, reason, grid.into_network(fit))
    })
}

impl<'a> Grid<'a> {
    fn find(table: &Table<'a>) -> Option<Self> {
        let (mut table, wish) = (table.clone(), table.has_header);
        let is_title = |(row, next): &(&Row, &Row)| {
            let is_prose = !row.field(0).split_ascii_whitespace().all(is_cell);
            let stands_apart = row.width() == 1 || row.width() + 1 < next.width() || next.line > row.line + 1;
            is_prose && stands_apart && (row.width() == 1 || row.width() != next.width() && !row.has_number())
        };
        let titles = table.sample.iter().tuple_windows().take_while(is_title).count();
        table.skip_title(if table.usual_width() > 1 { titles } else { 0 });
        let has_shape = wish != Some(false) && take_shape(&mut table);
        settle_header(&mut table, wish.filter(|_| !has_shape));
        let width = table.sample.first()?.fields.len();
        let header = table.header();
        let has_corner = |header: &Row| {
            (is_row_name(header.field(0))
                && (side_of(header.field(0)).is_none()
                    || side_of(header.field(0)) != side_of(header.field(1))))
                || (!is_cell(header.field(0)) && is_cell(header.field(1)))
        };
        let margin = usize::from(
            (table.frame().is_some() && table.origin(0) == Origin::Index)
                || table.sample.iter().any(|row| !is_cell(row.field(0)))
                || header.is_some_and(|header| header.fields.len() < width || has_corner(header)),
        );
        // Spreadsheets pad their rows with empty cells.
        let width = match header {
            Some(header) => header.width() + usize::from(header.fields.len() < width),
            None => table.width(),
        };
        (width > margin).then(|| Self { table, margin, columns: width - margin, has_shape })
    }

    fn sample(&self) -> impl Iterator<Item = &str> {
        self.table.sample.iter().flat_map(|row| row.fields.iter().skip(self.margin).map(String::as_str))
    }

    /// How much the table looks like a matrix, and not like a list of edges with more columns.
    fn judge(&self) -> Option<(Fit, &'static str)> {
        let (table, options, width) = (&self.table, self.table.options, self.margin + self.columns);
        let header = table.header();
        let names_ends =
            header.is_some_and(|header| named_ends(&header.fields).is_some() || ends_in_number(header));
        let is_ragged = table.is_split_at_blanks() && !table.sample.iter().map(Row::width).all_equal();
        let (strays, cells) = (self.sample().filter(|cell| !is_cell(cell)).count(), self.sample().count());
        let has_word_column =
            || (self.margin..width.min(4)).any(|at| table.sample.iter().all(|row| !is_cell(row.field(at))));
        if names_ends || 4 * strays > cells || has_word_column() {
            return None;
        }
        let is_bit = |cell: &str| simple_cell(cell).is_some() || !is_cell(cell);
        let pairs = || table.sample.iter().map(|row| [row.field(0), row.field(1)]);
        let may_be_edges = pairs().flatten().all(is_label);
        let is_indexed =
            header.is_some_and(|header| header.field(0).is_empty()) || table.origin(0) == Origin::Index;
        let has_row_names = self.margin == 1 && pairs().map(|[name, _]| name).all_unique();
        Some(if self.has_shape {
            (Fit::Certain, "its first line gives its numbers of rows and columns")
        } else if self.margin == 1 && !has_row_names {
            return None;
        } else if is_indexed && (!may_be_edges || !pairs().all(|[name, _]| is_cell(name))) {
            (Fit::Certain, "it has names above its columns and beside its rows")
        } else if self.sample().all(is_bit) {
            let is_clear = self.columns > 1 && table.sample.len() > 1 && (width > 2 || !pairs().all_unique());
            (if is_clear { Fit::Certain } else { Fit::Weak }, BITS)
        } else if is_ragged
            || (may_be_edges && ((width == 2 && !options.limits_numbers()) || options.edge_values.is_some()))
        {
            return None;
        } else if self.columns > 2 && header.is_some_and(|header| is_series(header) && !header.has_number()) {
            (Fit::Certain, "the names of its columns form a series")
        } else if !may_be_edges {
            (Fit::Likely, NUMBERS)
        } else if width < 4 + usize::from(header.is_some()) && (header.is_none() || self.margin == 0) {
            // A threshold would take the third column for the number of an edge.
            let is_open = width > 2 && options.limits_numbers() && !ends::lists_pairs(table);
            (if is_open { Fit::Plain } else { Fit::Weak }, NUMBERS)
        } else {
            (if width > 4 || (has_row_names && !is_indexed) { Fit::Likely } else { Fit::Plain }, NUMBERS)
        })
    }

    fn column_labels(&self) -> Result<Labels> {
        let Some(header) = self.table.header() else { return Ok(Labels::From(0)) };
        let mut names = Names::default();
        let first = header.width() - self.columns.min(header.width());
        (first..first + self.columns)
            .try_for_each(|at| names.insert_new(header.line, "column of the matrix", header.field(at)))?;
        Ok(Labels::numbers_or(names))
    }

    /// A row of totals would be a site that serves everyone.
    fn refuse_totals(&self, matrix: &Matrix, names: &Names) -> Result<()> {
        let last_row = names.iter().last().zip(matrix.lines.last().copied());
        let last_column =
            self.table.header().and_then(|header| Some((header.filled().last()?.as_str(), header.line)));
        let is_totals = |(name, _): &(&str, usize)| text::is_one_of(name, TOTALS) || *name == "All";
        match last_row.into_iter().chain(last_column).find(is_totals) {
            Some((name, line)) if self.table.options.format.is_none() => {
                let message = format!("{} may head totals, which must be removed", quote(name));
                let keep = Choice::new(ReadOption::Format, Format::Matrix, "reads it as a site or a client");
                Err(ReadError::ambiguous(line, message, ReadOption::Format).or(keep))
            }
            _ => Ok(()),
        }
    }

    fn into_network(mut self, fit: Fit) -> Result<Network> {
        let options = self.table.options;
        // The letters `w,x,y,z` are rather clients than coordinates.
        let are_letters = |header: &Row| {
            self.columns > 3 && header.fields[self.margin..].iter().all(|name| name.len() == 1)
        };
        if self
            .table
            .header()
            .is_some_and(|header| Axes::named(&header.fields).is_some() && !are_letters(header))
            && options.format != Some(Format::Matrix)
        {
            return Err(points::needs_clients());
        }
        let (matrix, names) = cells::read(&self.table, self.margin, self.columns)?;
        let mut matrix = matrix?;
        self.refuse_totals(&matrix, &names)?;
        let (rows, has_header) = (matrix.lines.len(), self.table.header().is_some());
        // Without names, nothing but its shape says that a table is a matrix.
        let is_bare = !has_header && !self.has_shape && !matrix.is_binary();
        let has_own_names = self.margin == 1 && (has_header || !is_serial(&names));
        if options.format.is_none() && (is_bare || (fit < Fit::Certain && !has_own_names)) {
            let shape = format!("{} and {}", counted(rows, "site"), counted(self.columns, "client"));
            let choice = match options.radius {
                Some(_) => Choice::new(ReadOption::Clients, "FILE", "reads the rows as positions"),
                None => Choice::format(Format::EdgeList),
            };
            let note = self.table.account.note(format!("read as a matrix of {shape}")).or(choice);
            let first = matrix.cells.iter().take(self.columns);
            if !has_header
                && first.clone().all(|cell| cell.fract() == 0.0)
                && first.map(|cell| cell.to_bits()).all_unique()
            {
                note.offer(ReadOption::Header, "yes", "reads the first row as the names of the clients");
            }
        }
        let turned = self.rows_are_clients(&names);
        let origins = [if self.margin == 1 { self.table.origin(0) } else { Origin::Index }, Origin::Header];
        let row_labels =
            if self.margin == 1 { Labels::numbers_or(names) } else { self.table.row_labels(0)? };
        let mut labels = [row_labels, self.column_labels()?];
        self.table.account.origins = origins.map(Some);
        if let Some(is_turned) = turned {
            let [sites, clients] = if is_turned { ["columns", "rows"] } else { ["rows", "columns"] };
            self.table
                .account
                .note(format!("by their names, the {sites} are the sites and the {clients} the clients"));
        }
        if turned == Some(true) {
            labels.reverse();
            self.table.account.origins.reverse();
            matrix = matrix.transposed();
        }
        with_account(matrix.network(Labels::sides(matrix.lines.len(), labels), options), &self.table)
    }

    /// What the corner says of the sides, as `customer` or `depot\zone` does, or else all names of one side.
    fn rows_are_clients(&self, row_names: &Names) -> Option<bool> {
        let header = self.table.header().map_or(&[][..], Row::filled);
        let (corner, names) = header.split_at(header.len().saturating_sub(self.columns));
        let mut corner = corner.iter().flat_map(|corner| corner.split(['\\', '/'])).map(side_of);
        let common = |names: &mut dyn Iterator<Item = &str>| {
            names.map(|name| words(name).iter().find_map(|word| side_of_word(word))).all_equal_value().ok()?
        };
        let rows = corner.next().flatten().or_else(|| common(&mut row_names.iter()));
        let columns = corner.next().flatten().or_else(|| common(&mut names.iter().map(String::as_str)));
        rows.map(|side| side == Side::Client)
            .or(columns.map(|side| side == Side::Site))
            .filter(|_| rows != columns)
    }
}

const BITS: &str = "it is a table of zeros and ones";
const NUMBERS: &str = "each row holds the same count of numbers";

/// Whether `name` may stand in the corner, above the names of the rows.
fn is_row_name(name: &str) -> bool {
    name.is_empty() || is_one_of(name, "id name label index") || side_of(name).is_some()
}

/// Takes the names of the columns, if the user or the first row says that there are any.
fn settle_header(table: &mut Table<'_>, wish: Option<bool>) {
    let [first, rest @ ..] = table.sample.as_slice() else { return };
    let (corner, names) = (first.field(0), first.filled().get(1..).unwrap_or_default());
    let has_words = !names.is_empty() && names.iter().all(|name| !is_cell(name) || name.is_empty());
    let is_above_numbers = !is_cell(corner) && rest.iter().all(|row| is_cell(row.field(0)));
    let has_corner =
        (is_row_name(corner) || is_above_numbers) && rest.iter().all(|row| !row.field(0).is_empty());
    let is_short = rest.iter().all(|row| row.fields.len() == first.fields.len() + 1);
    // A data grid without names numbers its columns from 0.
    let is_numbered = first.width() > 2 && first.counts_from(0, 0) && !table.is_split_at_blanks();
    if wish.unwrap_or(!rest.is_empty() && (has_words || has_corner || is_short)) {
        table.take_header(0);
    } else if wish.is_none() && is_numbered && !rest.is_empty() {
        table.assume_header();
    }
}

/// Skips a first line that gives the numbers of rows and columns.
fn take_shape(table: &mut Table<'_>) -> bool {
    let [first, second, ..] = table.sample.as_slice() else { return false };
    let Some(&[rows, columns]) = first.counts().as_deref() else { return false };
    let (line, lines) = (first.line, rows.saturating_add(1));
    let is_shape = columns > 2 && second.width() as u64 == columns && table.count_rows(lines) == Some(lines);
    if is_shape {
        table.take_rows(1);
        table.account.left_out.push(format!("the 2 counts on line {line}"));
    }
    is_shape
}
