//! The header of an edge list, and the columns that it gives the two ends.

use itertools::Itertools;

use super::axes;
use crate::io::Format;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, quote};
use crate::io::network::labels;
use crate::io::table::{MOST_NAMED, Record, Row, Table, column_named, words};
use crate::io::text::{self, is_number, is_one_of};

/// The names of the two end columns. A header uses both names of one pair, perhaps with an affix.
const END_NAMES: [(&str, &str); 18] = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("site", "client"),
    ("site", "customer"),
    ("facility", "client"),
    ("facility", "customer"),
    ("fbus", "tbus"),
    ("initnode", "termnode"),
];
const AFFIXES: [&str; 7] = ["", "id", "node", "nodeid", "vertex", "name", "bus"];

/// The words by which the names of two ends differ, as in `bus0` and `bus1`.
const TWINS: [(&str, &str); 9] = [
    ("0", "1"),
    ("1", "2"),
    ("a", "b"),
    ("i", "j"),
    ("u", "v"),
    ("from", "to"),
    ("source", "target"),
    ("src", "dst"),
    ("start", "end"),
];
const VERTEX_WORDS: &str =
    "node vertex id bus interactor protein gene genome station stop junction user person";
/// Names of columns that are no end of an edge.
const KEYS: &str = "id index edge edgeid linkid";
/// Names of columns that are seldom one.
const STAMPS: &str = "idx link suid time timestamp date datetime year unnamed0";
const MEASURES: &str = "weight cost length distance";

pub(crate) type Ends = [usize; 2];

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

pub(crate) fn named_ends(header: &[String]) -> Option<Ends> {
    let find = |stem: &str| {
        column_named(header, &AFFIXES.map(|affix| format!("{stem}{affix} {affix}{stem}")).join(" "))
    };
    END_NAMES.iter().find_map(|(source, target)| Some([find(source)?, find(target)?]))
}

/// Names such as `node1` and `node2` or `u` and `v`, which may also be those of vertices. Twins
/// whose names do not speak of vertices count only at the front of the table.
pub(crate) fn paired_ends(header: &[String]) -> Option<Ends> {
    let names: Vec<Vec<String>> = header.iter().take(MOST_NAMED / 4).map(|name| words(name)).collect();
    let are_twins = |&[first, second]: &Ends| {
        let mut differences = names[first].iter().zip(&names[second]).filter(|(one, other)| one != other);
        names[first].len() == names[second].len()
            && differences.next().is_some_and(|(one, other)| TWINS.contains(&(one, other)))
            && differences.next().is_none()
    };
    let pairs = || {
        (0..names.len())
            .flat_map(|first| (0..names.len()).map(move |second| [first, second]))
            .filter(are_twins)
    };
    let of_vertices = |&[first, _]: &Ends| match names[first].as_slice() {
        [letter] => is_one_of(letter, "u i"),
        name => name.iter().any(|word| is_one_of(word, VERTEX_WORDS)),
    };
    let is_in_front = |&[first, second]: &Ends| first + second == 1 && names[first].len() > 1;
    pairs().find(is_in_front).or_else(|| pairs().find(of_vertices))
}

/// Whether three or more names differ only in their numbers.
pub(crate) fn is_series(header: &Row) -> bool {
    let names = header.filled().iter().filter(|name| !name.is_empty());
    header.width() > 2 && names.map(|name| name.replace(char::is_numeric, "")).all_equal()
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
    } else if names_other_things(header) {
        let message = "the header does not say which columns hold the ends of an edge";
        Layout::Unknown(ReadError::ambiguous(header.line, message, ReadOption::Columns).or(other_ends()))
    } else if header.width() > 2 && column_named(&header.fields[..1], STAMPS).is_some() {
        let is_end = |column: usize| {
            column_named(&header.fields[column..=column], MEASURES).is_none()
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

/// Whether a field could name a vertex, as a fraction or an empty field could not.
pub(crate) fn is_label(field: &str) -> bool {
    !field.is_empty() && (!is_number(field) || labels::number(field).or(text::digits(field)).is_some())
}

/// A data frame without names writes `0,1` above its rows, which reads as an edge.
fn note_default_names(table: &mut Table<'_>, first: &Row) {
    if table.has_header.is_some() || table.is_split_at_blanks() || !first.counts_from(0, 0) {
        return;
    }
    let is_alike = |row: Record<'_>| matches!([row.field(0), row.field(1)], ["0", "1"] | ["1", "0"]);
    if table.sample.len() > 1 && table.all_rows(|row| row.line == first.line || !is_alike(row)) {
        table
            .account
            .note(format!("line {} is read as an edge, though it may number the columns", first.line))
            .offer(ReadOption::Header, "yes", "skips it");
    }
}

pub(crate) fn other_ends() -> Choice {
    Choice::new(ReadOption::Columns, "source=COLUMN,target=COLUMN", "picks the ends by name or position")
}

fn refuse_points(table: &Table<'_>, first: &Row) -> Result<()> {
    let is_open = table.options.columns.is_none() && table.options.format.is_none();
    if is_open && first.width() > 2 && paired_ends(&first.fields).is_none() && axes::has_points(table) {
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

/// Whether a header shows that its first two columns are not both ends.
fn names_other_things(header: &Row) -> bool {
    let is_key = header.field(0).is_empty() || column_named(&header.fields[..1], KEYS).is_some();
    let is_measure = column_named(&header.fields, MEASURES).is_some_and(|column| column < 2);
    (is_key && header.width() > 2) || is_measure
}
