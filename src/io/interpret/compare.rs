//! A table is read in every way that the options allow, and the best reading is taken.

use super::axes::{self, Axes};
use super::reading::{self, AS_ASKED, BY_EXTENSION, Fit, Reading};
use super::roles::{ends_in, is_series};
use super::{
    adjacency_matrix, biadjacency_matrix, blocks, coordinates, counts, edge_list, ends, lists, positional,
    relations, sets, spaced, triangular_matrix,
};
use crate::io::build::points;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result};
use crate::io::network::Network;
use crate::io::table::{SplitRow, Table};
use crate::io::{Format, Reader};

/// Gives a reading of the table, if it has one. The flag says that the user or the file's extension
/// names the reader's format, so that it needs no evidence.
type Rival = fn(&Table<'_>, bool) -> Option<Reading>;

/// The readers that compete with the edge list.
const RIVALS: [(Format, Rival); 10] = [
    (Format::Matrix, triangular_matrix::read),
    (Format::Matrix, adjacency_matrix::read),
    (Format::AdjacencyList, lists::after_colons),
    (Format::AdjacencyList, lists::in_cells),
    (Format::AdjacencyList, blocks::with_degrees),
    (Format::AdjacencyList, lists::in_rows),
    (Format::AdjacencyList, positional::read),
    (Format::Lgl, blocks::lgl),
    (Format::Sif, relations::sif),
    (Format::EdgeIndex, relations::edge_index),
];

/// Whether the readers here handle `format`.
pub(crate) fn reads(format: Format) -> bool {
    matches!(format, Format::EdgeList | Format::Csv | Format::Coordinates | Format::Sets)
        || RIVALS.iter().any(|rival| rival.0 == format)
}

/// Whether `names` are those of the ends of an edge or, with a radius, of coordinates.
pub(crate) fn is_header(names: &[String], options: &Reader) -> bool {
    match options.radius {
        Some(_) => axes::Axes::named(names).is_some(),
        None => ends_in(names).is_some(),
    }
}

/// Reads the table in every way that the options allow, and takes the best.
pub(crate) fn compare(
    table: &Table<'_>,
    hint: Option<Format>,
    mut readings: Vec<Reading>,
) -> Result<Network> {
    let options = table.options;
    let line = table.sample.first().map_or(1, |row| row.line);
    let asked = options.format.filter(|&format| reads(format) && format != Format::Csv);
    if asked == Some(Format::Sets) && !options.has_sides() {
        let options = &Reader { hits_sets: true, ..options.clone() };
        let mut table = table.clone();
        table.options = options;
        return compare(&table, hint, readings);
    }
    let wants_sets =
        asked == Some(Format::Sets) || (options.hits_sets && !options.two_mode && asked.is_none());
    let may_be_sets = options.two_mode && asked.is_none() && !options.limits_numbers();
    if (wants_sets || may_be_sets)
        && (options.columns.is_none() || asked.is_some())
        && let Some(reading) = lists::after_colons(table, false)
            .filter(|_| wants_sets)
            .or_else(|| sets::in_cells(table))
            .or_else(|| wants_sets.then(|| sets::in_rows(table, asked.is_some())))
        && readings.iter().all(|other| other.fit < Fit::Likely)
    {
        return reading::choose(vec![reading], line);
    }
    if let Some(format) = asked.filter(|&format| RIVALS.iter().any(|rival| rival.0 == format)) {
        if options.radius.is_some() && format != Format::Matrix {
            return Err(points::not_points());
        }
        let reading = named(table, format, AS_ASKED).ok_or_else(|| {
            ReadError::malformed(line, format!("the file is not {}", format.description()))
                .settled_by(ReadOption::Format)
        })?;
        return reading::choose(vec![reading], line);
    }
    if options.radius.is_some() || hint == Some(Format::Coordinates) {
        points::radius(options)?;
        refuse_pairs(table)?;
        let may_be_distances =
            asked != Some(Format::Coordinates) && options.columns.is_none() && !options.leaves_points_apart;
        if may_be_distances
            && options.two_mode
            && let Some(distances) = biadjacency_matrix::read(table, true)
        {
            return reading::choose(vec![distances], line);
        }
        readings.push(coordinates::read(table));
        let matrices = RIVALS.iter().filter(|rival| may_be_distances && rival.0 == Format::Matrix);
        readings.extend(matrices.filter_map(|rival| rival.1(table, false)));
        return reading::choose(readings, line);
    }
    if let Some(reading) =
        hint.filter(|_| options.columns.is_none()).and_then(|format| named(table, format, BY_EXTENSION))
        && reading.network.is_ok()
    {
        return reading::choose(vec![reading], line);
    }
    let (mut edge_lists, counted) = (edge_list::read(table), counts::read(table));
    if let Some((plain, counted)) = edge_lists.first_mut().zip(counted.as_ref())
        && counted.fit >= plain.fit
    {
        // Naming the columns would not keep the first row from being read as counts.
        plain.choice = Choice::new(ReadOption::Header, "no", "reads the first row as an edge");
    }
    readings.extend(edge_lists.into_iter().chain(counted));
    if options.columns.is_none() {
        readings.extend(spaced::read(table));
        readings.extend(relations::two_mode(table).filter(|_| asked.is_none()));
        for mut reading in RIVALS.iter().filter_map(|(_, rival)| rival(table, false)) {
            // An edge list was asked for, so the others can only warn.
            if asked.is_some() {
                reading.fit = Fit::Weak;
            }
            readings.push(reading);
        }
    }
    reading::choose(readings, line)
}

/// As [`compare`], for the `rows` that another syntax has found in `content`. They count as a file of that syntax.
pub(crate) fn compare_rows(
    content: &str,
    rows: &[SplitRow<'_>],
    hint: Option<Format>,
    options: &Reader,
) -> Result<Network> {
    let mut network = compare(&Table::of_rows(content, options, rows)?, hint, Vec::new())?;
    network.account.format = None;
    Ok(network)
}

/// The best reading in `format`, which needs no evidence.
fn named(table: &Table<'_>, format: Format, reason: &str) -> Option<Reading> {
    let rivals = RIVALS.iter().filter(|rival| rival.0 == format);
    let reading = rivals
        .filter_map(|(_, rival)| rival(table, true))
        .min_by_key(|reading| std::cmp::Reverse(reading.fit))?;
    Some(Reading { fit: Fit::Certain, reason: reason.into(), ..reading })
}

/// Refuses a radius for a table of pairs, whose labels would be read as coordinates or distances.
fn refuse_pairs(table: &Table<'_>) -> Result<()> {
    let (options, Some(first)) = (table.options, table.sample.first()) else { return Ok(()) };
    let is_named =
        ends_in(&first.fields).is_some() && !is_series(first) && Axes::named(&first.fields).is_none();
    let is_bare =
        options.two_mode && table.width() == 3 && table.sample.len() > 3 && ends::lists_pairs(table);
    if (is_named && table.width() > 2 || is_bare) && options.columns.is_none() && options.format.is_none() {
        let error = ReadError::unsupported("a radius is for points or a matrix, and these rows are pairs")
            .at(first.line);
        return Err(error.offer(
            ReadOption::AtMost,
            "X",
            "in its place keeps those whose number is at most X",
        ));
    }
    Ok(())
}
