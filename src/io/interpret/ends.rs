//! The header of an edge list, and the columns that it gives the two ends.

use itertools::Itertools;

use super::axes::{self, is_wkt};
use super::overlap;
use super::roles::{Ends, KEYS, MEASURES, STAMPS, ends_in_number, named_ends, paired_ends, starts_with_key};
use crate::io::Format;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, quote};
use crate::io::network::is_label;
use crate::io::table::{MOST_NAMED, Record, Row, Table, column_named, is_called};
use crate::io::text::{self, is_number, is_one_of};

/// Where the ends are, and how sure that is.
pub(crate) enum Layout {
    /// The user or the header says so.
    Named(Ends),
    /// Nothing does, so these are the first two columns that can be ends.
    Assumed(Ends),
    /// The header shows that they are not the first two, but not where they are.
    Unknown(ReadError),
    /// It suggests so, and these columns are the next best.
    Doubted(Ends),
    /// One column holds both, as in Cytoscape's `a (pp) b`.
    Joined(usize),
}

/// The row and column that SciPy prints before an entry of a sparse matrix.
fn split_place(field: &str) -> Option<[&str; 2]> {
    let (row, column) = field.strip_prefix('(')?.strip_suffix(')')?.split_once(", ")?;
    text::digits(row).and(text::digits(column)).map(|_| [row, column])
}

/// The two ends in a field such as `a (pp) b` or `(0, 1)`.
pub(crate) fn split_joined(field: &str) -> Option<[&str; 2]> {
    if let Some(ends) = split_place(field) {
        return Some(ends);
    }
    let (source, rest) = field.split_once(" (")?;
    Some([source, rest.split_once(") ")?.1])
}

fn joined_column(header: &[String]) -> Option<usize> {
    column_named(header, "interaction sharedinteraction").and(column_named(header, "sharedname name"))
}

/// Settles the header of `table`, and finds the ends.
pub(crate) fn find(table: &mut Table<'_>) -> Result<Layout> {
    let named = find_named_ends(table)?;
    let first = table.first_row("edges")?.clone();
    let paired = paired_ends(&first.fields);
    let has_arrow = first.width() > 2 && is_one_of(first.field(1), "- -- -> <-> => \u{2013} \u{2192}");
    let assumed = [0, 1 + usize::from(has_arrow)];
    if named.is_none() {
        refuse_points(table, &first)?;
        if has_header(table, paired, assumed)? {
            // Names such as `u,v` above a column of numbers leave no doubt.
            let heads_numbers = |column| table.sample[1..].iter().all(|row| is_number(row.field(column)));
            if paired.is_some() && !first.has_number() && (0..first.width()).any(heads_numbers) {
                table.has_header = Some(true);
            }
            table.assume_header();
            table.align_header();
        }
    }
    let missing = "the columns of an edge list must include `source` and `target`";
    if let Some(ends) = table.given_columns(named_ends, &["source", "target"], missing)?.or(named) {
        return Ok(Layout::Named(ends));
    }
    let is_entry =
        |row: &Row| row.width() == 2 && split_place(row.field(0)).is_some() && is_number(row.field(1));
    if table.sample.iter().all(is_entry) {
        return Ok(Layout::Joined(0));
    }
    let Some(header) = table.header() else {
        note_default_names(table, &first);
        return Ok(Layout::Assumed(assumed));
    };
    let has_number = || ends_in_number(header) || !table.sample.iter().all(|row| is_label(row.field(2)));
    let is_joined =
        |&column: &usize| table.sample.iter().all(|row| split_joined(row.field(column)).is_some());
    Ok(if let Some(column) = joined_column(&header.fields).filter(is_joined) {
        Layout::Joined(column)
    } else if let Some(ends) = paired_ends(&header.fields) {
        Layout::Named(ends)
    } else if header.field(0).is_empty()
        && header.width() == 3
        && column_named(&header.fields, MEASURES).is_none()
    {
        Layout::Named([1, 2])
    } else if let Some(ends) = beside_measures(header) {
        Layout::Assumed(ends)
    } else if starts_with_key(header) && has_number() && overlap::key_is_end(table) {
        Layout::Named([0, 1])
    } else if names_other_things(header) {
        let message = "the header does not say which columns hold the ends of an edge";
        let error = ReadError::ambiguous(header.line, message, ReadOption::Columns).or(other_ends());
        // No other pair of columns is left.
        if ends_in_number(header) && starts_with_key(header) {
            return Err(error);
        }
        Layout::Unknown(error)
    } else if header.width() > 2 && column_named(&header.fields[..1], STAMPS).is_some() {
        let is_end = |column: usize| {
            !is_called(header.field(column), MEASURES)
                && table.sample.iter().all(|row| is_label(row.field(column)))
        };
        let is_numeric = |column| table.sample.iter().all(|row| is_number(row.field(column)));
        Layout::Doubted(if is_end(1) && is_end(2) && is_numeric(1) == is_numeric(2) {
            [1, 2]
        } else {
            assumed
        })
    } else {
        Layout::Assumed(assumed)
    })
}

/// Whether the first two columns are those of a long table: no pair occurs twice, and its labels do.
pub(crate) fn lists_pairs(table: &Table<'_>) -> bool {
    let pairs = || table.sample.iter().map(|row| [row.field(0), row.field(1)]);
    let labels = |end: usize| pairs().map(|pair| pair[end]).unique().count();
    pairs().flatten().all(is_label) && pairs().all_unique() && labels(0) + labels(1) <= table.sample.len() + 1
}

/// A data frame without names writes `0,1` above its rows, which reads as an edge.
fn note_default_names(table: &mut Table<'_>, first: &Row) {
    if table.has_header.is_some() || table.is_split_at_blanks() || !first.counts_from(0, 0) {
        return;
    }
    let is_alike = |row: Record<'_>| matches!([row.field(0), row.field(1)], ["0", "1"] | ["1", "0"]);
    if table.sample.len() > 1 && table.all_rows(|row| row.line == first.line || !is_alike(row)) {
        table.doubt_row(first.line, "an edge", "may number the columns");
    }
}

pub(crate) fn other_ends() -> Choice {
    Choice::new(ReadOption::Columns, "source=COLUMN,target=COLUMN", "picks the ends by name or position")
}

fn refuse_points(table: &Table<'_>, first: &Row) -> Result<()> {
    let is_open = table.options.columns.is_none() && table.options.format.is_none();
    if is_open
        && (first.width() > 2
            || table.options.for_distances
            || table.sample.last().is_some_and(|row| row.fields.iter().any(|field| is_wkt(field))))
        && paired_ends(&first.fields).is_none()
        && axes::has_points(table)
    {
        let error = ReadError::ambiguous(first.line, "the header names coordinates", ReadOption::Radius);
        return Err(error
            .offer(ReadOption::Radius, "R", "joins the points at most R apart")
            .or(Choice::format(Format::EdgeList)));
    }
    Ok(())
}

/// The ends that a header names, unless those words are also vertices, as in a flow network.
fn find_named_ends(table: &mut Table<'_>) -> Result<Option<Ends>> {
    let (sample, is_told) = (table.sample.clone(), table.has_header.is_some());
    let is_unique = |name: &String| sample.iter().filter(|row| row.fields.contains(name)).count() <= 1;
    let resolve = |names: &[String]| {
        named_ends(names).filter(|ends| is_told || ends.iter().all(|&end| is_unique(&names[end])))
    };
    let ends = table.find_header(resolve);
    match table.sample.first() {
        Some(row) if ends.is_none() && !is_told && named_ends(&row.fields).is_some() => Err(header_or_edge(
            row.line,
            "this row may be a header or an edge, since its names occur again".into(),
        )),
        _ => Ok(ends),
    }
}

pub(crate) fn header_or_edge(line: usize, message: String) -> ReadError {
    ReadError::ambiguous(line, message, ReadOption::Header)
        .offer(ReadOption::Header, "yes", "skips it")
        .offer(ReadOption::Header, "no", "reads it as an edge")
}

/// Whether the first row, whose names are not those of a usual header, is one all the same.
fn has_header(table: &Table<'_>, paired: Option<Ends>, assumed: Ends) -> Result<bool> {
    let [first, rest @ ..] = table.sample.as_slice() else { return Ok(false) };
    if let Some(is_present) = table.has_header {
        return Ok(is_present);
    }
    let is_picked = |entry: &String| {
        let name = entry.rsplit('=').next().unwrap_or_default();
        text::digits(name).is_none() && first.fields.iter().any(|field| field.eq_ignore_ascii_case(name))
    };
    let mut picks = table.options.columns.iter().flatten().chain(&table.options.edge_values);
    let is_indexed = first.field(0).is_empty() && rest.iter().all(|row| !row.field(0).is_empty());
    let has_words = |row: &Row| !is_number(row.field(0)) && !is_number(row.field(1));
    if rest.is_empty() {
        return Ok(paired.is_some() && first.width() > 2 && !first.has_number());
    } else if is_indexed || picks.any(is_picked) || (first.counts_from(0, 0) && rest.iter().all(has_words)) {
        return Ok(true);
    }
    let given = table.options.columns.as_deref().and_then(named_ends);
    let ends = given.or(paired).unwrap_or(assumed);
    let names = ends.map(|end| first.field(end));
    let mut is_first = true;
    if first.has_number()
        || !table.all_rows(|row| {
            std::mem::take(&mut is_first) || !ends.iter().any(|&end| names.contains(&row.field(end)))
        })
    {
        return Ok(false);
    }
    let heads_numbers = |column| rest.iter().all(|row| is_number(row.field(column)));
    let is_known = |name: &String| {
        (is_one_of(name, KEYS) || is_one_of(name, STAMPS))
            && rest.iter().all(|row| !row.fields.contains(name))
    };
    if (0..first.width()).any(heads_numbers) || (first.width() > 2 && first.fields.iter().any(is_known)) {
        return Ok(true);
    }
    let shape = |name: &str| {
        if name.chars().count() == 1 { String::new() } else { name.replace(char::is_numeric, "") }
    };
    if ends.iter().all(|&end| shape(first.field(end)) == shape(rest[0].field(end))) {
        return Ok(false);
    } else if paired.is_some() || joined_column(&first.fields).is_some() {
        return Ok(true);
    }
    let [source, target] = names.map(quote);
    Err(header_or_edge(
        first.line,
        format!("{source} and {target} occur in no other row, so this may be a header or an edge"),
    ))
}

/// The only two columns of a wider table that are no index and no measure, if they are not the first.
fn beside_measures(header: &Row) -> Option<Ends> {
    let is_end = |name: &String| !name.is_empty() && !is_called(name, MEASURES);
    let ends: Ends =
        header.filled().iter().take(MOST_NAMED).positions(is_end).collect_tuple::<(_, _)>()?.into();
    (ends != [0, 1] && column_named(&header.fields, KEYS).is_none()).then_some(ends)
}

/// Whether a header shows that its first two columns are not both ends.
fn names_other_things(header: &Row) -> bool {
    let is_key = header.field(0).is_empty() || column_named(&header.fields[..1], KEYS).is_some();
    let is_measure = column_named(&header.fields[..header.fields.len().min(2)], MEASURES).is_some();
    (is_key && header.width() > 2) || is_measure
}
