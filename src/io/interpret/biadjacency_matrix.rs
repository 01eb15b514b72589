//! Tables of numbers with a row for each site and a column for each client.

use itertools::Itertools;

use super::axes::Axes;
use super::cells::{is_cell, is_serial, simple_cell};
use super::ends;
use super::reading::{Fit, Reading, with_account};
use crate::io::build::{Biadjacency, biadjacency, points};
use crate::io::diagnostic::{Choice, ReadError, ReadErrorKind, ReadOption, Result, counted, quote};
use crate::io::network::{Labels, Names, Network};
use crate::io::table::{Row, TOTALS, Table};
use crate::io::{Format, text};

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
    let frame = Grid::find(table)?;
    let (fit, reason) = frame.judge().or(is_named.then_some((Fit::Weak, "each row is a site")))?;
    Some(Reading {
        what: "a matrix with a row for each site".into(),
        ..Reading::new(Format::Matrix, fit, reason, frame.into_network(fit))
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
            is_row_name(header.field(0)) || (!is_cell(header.field(0)) && is_cell(header.field(1)))
        };
        let margin = usize::from(
            table.sample.iter().any(|row| !is_cell(row.field(0)))
                || header.is_some_and(|header| header.fields.len() < width || has_corner(header)),
        );
        // Spreadsheets pad their rows with empty cells.
        let width = match header {
            Some(header) => header.width() + usize::from(header.fields.len() < width),
            None => table.width(),
        };
        (width > margin).then_some(Self { table, margin, columns: width - margin, has_shape })
    }

    fn sample(&self) -> impl Iterator<Item = &str> {
        self.table.sample.iter().flat_map(|row| row.fields.iter().skip(self.margin).map(String::as_str))
    }

    /// How much the table looks like a matrix, and not like a list of edges with more columns.
    fn judge(&self) -> Option<(Fit, &'static str)> {
        let (table, options, width) = (&self.table, self.table.options, self.margin + self.columns);
        let header = table.header();
        let names_ends = header.is_some_and(|header| ends::named_ends(&header.fields).is_some());
        let is_ragged = table.is_split_at_blanks() && !table.sample.iter().map(Row::width).all_equal();
        let (strays, cells) = (self.sample().filter(|cell| !is_cell(cell)).count(), self.sample().count());
        let has_word_column =
            || (self.margin..width.min(4)).any(|at| table.sample.iter().all(|row| !is_cell(row.field(at))));
        if names_ends || 4 * strays > cells || has_word_column() {
            return None;
        }
        let is_bit = |cell: &str| simple_cell(cell).is_some() || !is_cell(cell);
        let pairs = || table.sample.iter().map(|row| [row.field(0), row.field(1)]);
        let may_be_edges = pairs().flatten().all(ends::is_label);
        let is_indexed = header.is_some_and(|header| header.field(0).is_empty());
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
        } else if is_ragged || (may_be_edges && (width == 2 || options.edge_values.is_some())) {
            return None;
        } else if self.columns > 2
            && header.is_some_and(|header| ends::is_series(header) && !header.has_number())
        {
            (Fit::Certain, "the names of its columns form a series")
        } else if !may_be_edges {
            (Fit::Likely, NUMBERS)
        } else if width < 4 + usize::from(header.is_some()) && (header.is_none() || self.margin == 0) {
            (Fit::Weak, NUMBERS)
        } else {
            (if width > 4 || (has_row_names && !is_indexed) { Fit::Likely } else { Fit::Plain }, NUMBERS)
        })
    }

    fn cells(&self) -> Result<(Biadjacency, Names)> {
        let (mut cells, mut lines, mut names) = (Vec::new(), Vec::new(), Names::default());
        let (mut numbers, mut places, width) = (self.table.numbers(), Vec::new(), self.margin + self.columns);
        self.table.each_row(|row| {
            let (line, name) = (row.line, row.field(0));
            // Short rows would let a small file ask for a large matrix.
            if row.fields.len() < width || row.filled().len() > width {
                let message =
                    format!("expected {width} fields in each row of the matrix, found {}", row.fields.len());
                return Err(ReadError::malformed(line, message));
            } else if self.margin == 1 && (name.is_empty() || !names.insert(name).1) {
                return Err(unnamed(line, "row", name));
            }
            for field in &row.fields[self.margin..width] {
                let simple = simple_cell(field);
                if simple.is_none() {
                    let pushed = numbers.push(line, field, "a number");
                    pushed.map_err(|error| error.of_kind(ReadErrorKind::NotNumeric))?;
                    places.push(cells.len());
                }
                cells.push(simple.unwrap_or(0.0));
            }
            lines.push(line);
            Ok(std::ops::ControlFlow::Continue(()))
        })?;
        places.into_iter().zip(numbers.finish()?).for_each(|(place, value)| cells[place] = value);
        Ok((Biadjacency { lines, columns: self.columns, cells }, names))
    }

    fn column_labels(&self) -> Result<Labels> {
        let Some(header) = self.table.header() else { return Ok(Labels::From(0)) };
        let mut names = Names::default();
        for name in &header.filled()[header.width() - self.columns.min(header.width())..] {
            if name.is_empty() || !names.insert(name).1 {
                return Err(unnamed(header.line, "column", name));
            }
        }
        if names.len() < self.columns {
            return Err(unnamed(header.line, "column", ""));
        }
        Ok(Labels::numbers_or(names))
    }

    /// A row of totals would be a site that serves everyone.
    fn refuse_totals(&self, oblong: &Biadjacency, names: &Names) -> Result<()> {
        let last_row = names.iter().last().zip(oblong.lines.last().copied());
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
        if self.table.header().is_some_and(|header| Axes::named(&header.fields).is_some())
            && options.format != Some(Format::Matrix)
        {
            return Err(points::needs_clients());
        }
        let (oblong, names) = self.cells()?;
        self.refuse_totals(&oblong, &names)?;
        let (rows, has_header) = (oblong.lines.len(), self.table.header().is_some());
        // Without names, nothing but its shape says that a table is a matrix.
        let is_bare = !has_header && !self.has_shape && !biadjacency::is_binary(&oblong.cells);
        let has_own_names = self.margin == 1 && (has_header || !is_serial(&names));
        if options.format.is_none() && (is_bare || (fit < Fit::Certain && !has_own_names)) {
            let shape = format!("{} and {}", counted(rows, "site"), counted(self.columns, "client"));
            let choice = match options.radius {
                Some(_) => Choice::new(ReadOption::Clients, "FILE", "reads the rows as positions"),
                None => Choice::format(Format::EdgeList),
            };
            let note = self.table.account.note(format!("read as a matrix of {shape}")).or(choice);
            let first = oblong.cells.iter().take(self.columns);
            if !has_header
                && first.clone().all(|cell| cell.fract() == 0.0)
                && first.map(|cell| cell.to_bits()).all_unique()
            {
                note.offer(ReadOption::Header, "yes", "reads the first row as the names of the clients");
            }
        }
        let sites = if self.margin == 1 { Labels::numbers_or(names) } else { Labels::From(0) };
        with_account(oblong.into_network([sites, self.column_labels()?], options), &self.table)
    }
}

const BITS: &str = "it is a table of zeros and ones";
const NUMBERS: &str = "each row holds the same count of numbers";

fn unnamed(line: usize, what: &str, name: &str) -> ReadError {
    let flaw = if name.is_empty() { "one has none".into() } else { format!("{} is used twice", quote(name)) };
    ReadError::malformed(line, format!("each {what} of the matrix needs a name of its own, and {flaw}"))
}

/// Whether `name` may stand in the corner, above the names of the rows.
fn is_row_name(name: &str) -> bool {
    name.is_empty() || text::is_one_of(name, "id name site label index facility")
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
    // A data frame without names numbers its columns from 0.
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
    let words = first.fields.iter().flat_map(|field| field.split_ascii_whitespace());
    let Some((Some(rows), Some(columns))) = words.map(text::digits).collect_tuple() else { return false };
    let (line, lines) = (first.line, rows.saturating_add(1));
    let is_shape = columns > 2 && second.width() as u64 == columns && table.count_rows(lines) == Some(lines);
    if is_shape {
        table.take_rows(1);
        table.account.left_out.push(format!("the 2 counts on line {line}"));
    }
    is_shape
}
