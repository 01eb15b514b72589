//! A table is read in every way that the options allow, and the best reading is taken.

use super::reading::{self, AS_ASKED, BY_EXTENSION, Fit, Reading};
use super::{
    adjacency_matrix, axes, biadjacency_matrix, blocks, coordinates, counts, edge_list, ends, lists,
    positional, relations, spaced,
};
use crate::io::build::points;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result};
use crate::io::network::Network;
use crate::io::table::Table;
use crate::io::{Format, Reader};

/// Gives a reading of the table, if it has one. The flag says that the user or the file's extension
/// names the reader's format, so that it needs no evidence.
type Rival = fn(&Table<'_>, bool) -> Option<Reading>;

/// The readers that compete with the edge list.
const RIVALS: [(Format, Rival); 9] = [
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
    matches!(format, Format::EdgeList | Format::Csv | Format::Coordinates)
        || RIVALS.iter().any(|rival| rival.0 == format)
}

/// Whether `names` are those of the ends of an edge or, with a radius, of coordinates.
pub(crate) fn is_header(names: &[String], options: &Reader) -> bool {
    match options.radius {
        Some(_) => axes::Axes::named(names).is_some(),
        None => ends_in(names).is_some(),
    }
}

/// The columns that a header calls the ends of an edge.
pub(crate) fn ends_in(names: &[String]) -> Option<[usize; 2]> {
    ends::named_ends(names).or_else(|| ends::paired_ends(names))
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
        let may_be_distances =
            asked != Some(Format::Coordinates) && options.columns.is_none() && !options.leaves_points_apart;
        if may_be_distances
            && options.two_mode
            && let Some(distances) = biadjacency_matrix::read(table, true)
        {
            return reading::choose(vec![distances], line);
        }
        readings.push(coordinates::read(table));
        readings.extend(may_be_distances.then(|| adjacency_matrix::read(table, false)).flatten());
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

/// The best reading in `format`, which needs no evidence.
fn named(table: &Table<'_>, format: Format, reason: &str) -> Option<Reading> {
    let rivals = RIVALS.iter().filter(|rival| rival.0 == format);
    let reading = rivals
        .filter_map(|(_, rival)| rival(table, true))
        .min_by_key(|reading| std::cmp::Reverse(reading.fit))?;
    Some(Reading { fit: Fit::Certain, reason: reason.into(), ..reading })
}
