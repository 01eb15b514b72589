//! A table in memory. With names it is read as its file would be; a bare array has only its shape.

use itertools::Itertools;

use super::roles::ends_in;
use super::{compare, ends};
use crate::io::build::{Edges, sides};
use crate::io::diagnostic::{Choice, ReadError, ReadErrorKind, ReadOption, Result};
use crate::io::frame::{Cells, Frame};
use crate::io::network::{Labels, Network, Space, is_label};
use crate::io::table::Table;
use crate::io::text::{is_cell, is_number, is_one_of, simple_cell};
use crate::io::{Format, Reader};

pub(crate) fn read(frame: &Frame, options: &Reader) -> Result<Network> {
    let is_end = |names: &Vec<String>| {
        let names: Vec<String> = [&frame.index_name].into_iter().chain(names).cloned().collect();
        ends_in(&names).is_some_and(|ends| ends.contains(&0))
    };
    let has_index = options.radius.is_none()
        && frame.has_own_index()
        && (frame.columns.len() == 1 || frame.names.as_ref().is_some_and(is_end));
    let table = Table::of_frame(frame, options, has_index)?;
    if frame.rows == 0 {
        let positions = Some((Space::Plane, Vec::new()));
        return Ok(Network { positions, ..Edges::new(options).into_network(1, 0, Labels::From(0))? });
    } else if frame.names.is_some() || options.columns.is_some() {
        return compare::compare(&table, options.format, Vec::new());
    }
    let (format, infers_format) =
        (options.format.map_or_else(|| format_of_array(&table, frame), Ok)?, options.format.is_none());
    let columns = (format == Format::EdgeList).then(|| vec!["source".into(), "target".into()]);
    let options = Reader { format: Some(format), columns, infers_format, ..options.clone() };
    let table = Table::of_frame(frame, &options, has_index)?;
    let mut network = compare::compare(&table, Some(format), Vec::new())?;
    let is_numeric = table.sample.iter().all(|row| is_number(row.field(0)) && is_number(row.field(1)));
    if infers_format
        && format == Format::EdgeList
        && options.two_mode
        && options.limits_numbers()
        && is_numeric
    {
        let note = network.account.note("each row of the array is read as a site, a client and their number");
        note.or(Choice::format(Format::Matrix));
    }
    Ok(network)
}

/// What an array holds. An error names the readings that it may have.
fn format_of_array(table: &Table<'_>, frame: &Frame) -> Result<Format> {
    let (options, rows, columns) = (table.options, frame.rows, table.width());
    let all = |count, holds: fn(&str) -> bool| {
        table.sample.iter().flat_map(|row| row.fields.iter().take(count)).all(|cell| holds(cell))
    };
    let doubt = |what: &str| {
        ReadError::new(
            ReadErrorKind::Ambiguous,
            format!("an array of {rows} rows and {columns} columns {what}"),
        )
    };
    let or_matrix =
        |what, other| Err(doubt(what).or(Choice::format(other)).or(Choice::format(Format::Matrix)));
    let (is_numeric, is_square) = (all(columns, is_cell), rows == columns);
    let may_be_matrix = is_numeric && (options.two_mode || (is_square && !options.leaves_points_apart));
    if frame.columns.iter().any(|cells| matches!(cells, Cells::Text(text, _) if text.starts_with('['))) {
        let error = ReadError::new(ReadErrorKind::Ambiguous, "each set may be one to meet, or a site");
        let error = error.offer(ReadOption::Format, Format::Sets, "chooses elements that meet every set");
        return options
            .has_sides()
            .then_some(Format::Sets)
            .ok_or(error.or(sides::two_mode("chooses sets that hold every element")));
    } else if options.radius.is_some() {
        let at = |row, column: usize| frame.columns[column].number(row);
        let are_distances =
            || (0..3).cartesian_product(0..3).all(|(u, v)| at(u, v) == at(v, u) && at(u, u) == Some(0.0));
        return match may_be_matrix {
            true if options.two_mode || columns > 3 => Ok(Format::Matrix),
            true if columns == 3 && are_distances() => {
                or_matrix("may be points or distances", Format::Coordinates)
            }
            _ => Ok(Format::Coordinates),
        };
    } else if options.hits_sets {
        return or_matrix("may hold a set in each row, or sites and clients", Format::Sets);
    }
    let has_ends = columns >= 2 && all(2, is_label) && !all(2, |cell| is_one_of(cell, "true false"));
    let names_column = options.edge_values.as_deref().is_some_and(|name| name != "weight");
    if !is_numeric || (has_ends && names_column) || (!may_be_matrix && (2..=3).contains(&columns)) {
        Ok(Format::EdgeList)
    } else if !may_be_matrix {
        let edges = Choice::format(if rows == 2 { Format::EdgeIndex } else { Format::EdgeList });
        Err(doubt("is not square")
            .or(sides::two_mode("reads rows as sites and columns as clients"))
            .or(edges))
    } else if !has_ends || columns > 3 || (columns == 2 && options.limits_numbers()) {
        Ok(Format::Matrix)
    } else if is_square
        || all(columns, |cell| simple_cell(cell).is_some())
        || (options.limits_numbers() && !ends::lists_pairs(table))
    {
        or_matrix("may be a list of edges or a matrix", Format::EdgeList)
    } else {
        Ok(Format::EdgeList)
    }
}
