//! A table in memory. With names it is read as its file would be; a bare array has only its shape.

use itertools::Itertools;

use super::axes::{Axes, ID_NAMES};
use super::roles::{MEASURES, ends_in, named_ends};
use super::{compare, ends};
use crate::io::build::{Edges, sides};
use crate::io::diagnostic::{Choice, ReadError, ReadErrorKind, ReadOption, Result, listed, quote};
use crate::io::frame::{Cells, Frame};
use crate::io::network::{Labels, Network, Space, is_label};
use crate::io::table::{Table, column_named};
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
        let network = compare::compare(&table, options.format, Vec::new());
        return network.or_else(|doubt| by_position(&table, frame, &doubt).ok_or(doubt));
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

/// A frame of two or three columns whose names leave a `doubt`, as edges or points in the order of its
/// columns. Programs rely on that order, so it holds unless the names or the cells speak against it.
fn by_position(table: &Table<'_>, frame: &Frame, doubt: &ReadError) -> Option<Network> {
    let (options, names) = (table.options, frame.names.as_deref()?);
    let is_open =
        options.columns.is_none() && options.format.is_none() && !options.for_distances && !options.hits_sets;
    let is_text = |column: usize| matches!(frame.columns.get(column), Some(Cells::Text(..)));
    if !is_open
        || !(2..=3).contains(&names.len())
        || table.width() > names.len()
        || named_ends(names).is_some()
    {
        return None;
    }
    let (roles, what) = if options.radius.is_some() {
        let fits =
            (!options.two_mode || options.leaves_points_apart) && column_named(names, ID_NAMES).is_none();
        (fits && Axes::named(names).is_none())
            .then_some((&["x", "y", "z"][..names.len()], "the coordinates"))?
    } else {
        let has_labels = table.sample[1..].iter().all(|row| is_label(row.field(0)) && is_label(row.field(1)));
        let has_places =
            Axes::named(names).is_some_and(|axes| axes.columns != [0, 1] || axes.surface.is_some());
        let has_later_end = is_text(2) || column_named(&names[..2], MEASURES).is_some();
        (has_labels && !has_places && !has_later_end)
            .then_some((&["source", "target"][..], "the ends of the edges"))?
    };
    let by_position = options.clone().columns(roles.iter().copied());
    let mut network =
        compare::compare(&Table::of_frame(frame, &by_position, false).ok()?, None, Vec::new()).ok()?;
    let read = listed(names[..roles.len()].iter().map(|name| quote(name)));
    let note = network.account.note(format!("read {read} as {what}, though {}", doubt.message()));
    note.choices = doubt.choices().to_vec();
    Some(network)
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
