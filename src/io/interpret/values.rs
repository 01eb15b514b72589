//! Tables about the vertices or the edges of a network: weights, values, requirements and clients.

use std::ops::ControlFlow::Continue;

use itertools::Itertools;

use super::axes::Axes;
use super::roles::{Ends, ends_in, side_of};
use crate::io::diagnostic::{Choice, ReadError, ReadErrorKind, ReadOption, Result};
use crate::io::network::{Attribute, Network, Quantity, Side};
use crate::io::table::{MOST_NAMED, Row, Table, column_named, is_called};
use crate::io::text::{is_cell, is_number};

const VERTEX_NAMES: &str = "vertex node id name label vertexid nodeid site client osmid";
const VALUE_NAMES: &str = "value weight cost requirement demand population";

/// The `quantity` that `table` gives. `picked` names its column.
pub(crate) fn read(
    mut table: Table<'_>,
    network: &Network,
    quantity: Quantity,
    picked: Option<&str>,
) -> Result<Attribute> {
    let keys = match quantity.side {
        Some(side) => find_vertices(&mut table, network, side, picked)?.map(|key| vec![key]),
        None => find_ends(&mut table, network).map(Vec::from),
    };
    let count = 1 + usize::from(quantity.side.is_none());
    let is_named = keys.is_some() || picked.is_some();
    let keys = keys.unwrap_or_else(|| (0..count).collect());
    let column = match picked {
        Some(name) => table
            .find_column(name)
            .ok_or_else(|| ReadError::new(ReadErrorKind::MissingColumn, table.no_column(name).message()))?,
        None if is_named && !table.sample.is_empty() => find_value(&table, &keys, quantity)?,
        None => count,
    };
    let width = table
        .header()
        .filter(|_| is_named)
        .map_or(if is_named { table.width() } else { count + 1 }, |header| header.fields.len());
    // A label may hold spaces, since the value comes last.
    let is_spaced = table.is_split_at_blanks() && width == count + 1 && column == count;
    let (name, owner) = (quantity.name(), ["a vertex", "the two ends of an edge"][count - 1]);
    let misfit = |line, how| {
        ReadError::malformed(line, format!("expected {owner} and one {name}, found {how} fields"))
    };
    let entries = table.entries(&keys, |row| match row.filled() {
        ["c", ..] if table.frame().is_none() && network.vertex("c").is_none() => Ok(None),
        [label @ .., _] if is_spaced && label.len() > count => Ok(Some((label.join(" "), None, label.len()))),
        fields if fields.len() > width => Err(misfit(row.line, "more")),
        _ if count == 2 && row.fields.len() < 3 => Err(misfit(row.line, "fewer")),
        _ => Ok(Some((row.field(keys[0]).into(), keys.get(1).map(|&key| row.field(key).into()), column))),
    })?;
    let owners = if count == 1 { network.graph.vertex_count() } else { network.graph.edge_count() };
    if entries.is_empty() && owners > 0 {
        let error = ReadError::malformed(
            1,
            format!("the table lists no {name}s, which are rows of {owner} and a number"),
        );
        let choice = (quantity == Quantity::WEIGHT)
            .then(|| Choice::new(ReadOption::Weights, "FILE", "can be left out"));
        return Err(choice.into_iter().fold(error, ReadError::or));
    }
    Ok(Attribute { quantity, entries, is_of_graph: false })
}

/// The labels in a table that lists vertices, each with its line.
pub(crate) fn labels(mut table: Table<'_>) -> Result<Vec<(usize, String)>> {
    let find = |names: &[String]| {
        column_named(names, VERTEX_NAMES)
            .or_else(|| names.iter().position(|name| side_of(name) == Some(Side::Client)))
    };
    let named = if table.sample.is_empty() { None } else { table.find_header(find) };
    if named.is_none() && table.has_header == Some(true) {
        table.take_header(0);
    }
    let (is_list, mut labels) =
        (named.is_none() && table.sample.len() == 1 && table.frame().is_none(), Vec::new());
    table.each_row(|row| {
        match row.filled() {
            fields if is_list => labels.extend(fields.iter().map(|&field| (row.line, field.into()))),
            fields if table.is_split_at_blanks() && named.is_none() => {
                labels.push((row.line, fields.join(" ")))
            }
            _ => labels.push((row.line, row.field(named.unwrap_or(0)).into())),
        }
        Ok(Continue(()))
    })?;
    Ok(labels)
}

/// The column that the names of `quantity` point to, or else the only one that can be meant.
fn find_value(table: &Table<'_>, keys: &[usize], quantity: Quantity) -> Result<usize> {
    let header = table.header().map_or(&[][..], |header| &header.fields);
    let named = |names: &str| -> Vec<usize> {
        names
            .split(' ')
            .filter_map(|name| column_named(header, name))
            .filter(|column| !keys.contains(column))
            .collect()
    };
    let mut others = table.other_columns(keys);
    others.retain(|&column| column > 0 || table.name_of(0).is_some());
    if others.len() > 1 {
        others.retain(|&column| table.sample.iter().all(|row| is_cell(row.field(column))));
    }
    let places = Axes::named(header).map(|axes| axes.columns).unwrap_or_default();
    let known = named(VALUE_NAMES)
        .into_iter()
        .filter(|known| others.iter().all(|other| other == known || places.contains(other)));
    let choices = [named(quantity.name()), named(quantity.names), known.collect(), others.clone()];
    match &choices.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()[..] {
        [only] => Ok(*only),
        [] => Ok(keys.len()),
        several => {
            let (name, last) = (quantity.name(), table.pick(several[several.len() - 1]));
            let message = format!(
                "the {name}s may be in {}: name one after the file, as in FILE:{last}",
                table.name_columns(several.iter().copied())
            );
            Err(ReadError::new(ReadErrorKind::Ambiguous, message)
                .at(table.header().map_or(1, |header| header.line)))
        }
    }
}

fn begins_with_vertex(row: &Row, network: &Network) -> bool {
    (1..=row.width().min(MOST_NAMED)).any(|end| network.vertex(&row.fields[..end].join(" ")).is_some())
}

/// Whether a data frame has made up the header, such as `,0`, `,0,1`, `node,0` or `0,1`.
fn has_default_header(table: &Table<'_>, network: &Network) -> bool {
    let Some((first, rest)) = table.sample.split_first() else { return false };
    let is_unnamed = first.field(1) == "0" && column_named(&first.fields, VERTEX_NAMES) == Some(0);
    let is_default =
        is_unnamed || (first.counts_from(0, 0) && rest.iter().all(|row| !is_number(row.field(0))));
    network.vertex(first.field(0)).is_none()
        && (first.field(0).is_empty() || (first.width() == 2 && is_default))
}

/// Skips the title and the header. Returns the column of the vertices, if there is a choice of columns.
fn find_vertices(
    table: &mut Table<'_>,
    network: &Network,
    side: Side,
    picked: Option<&str>,
) -> Result<Option<usize>> {
    // A label with spaces makes a row wider than the others, as a title is.
    let is_entry = |row: &Row| matches!(row.filled(), [label @ .., value] if is_number(value) && network.vertex(&label.join(" ")).is_some());
    let is_header = |names: &[String]| match picked {
        Some(picked) => names.iter().position(|name| name == picked),
        None => column_named(names, VERTEX_NAMES).and(column_named(names, VALUE_NAMES)),
    };
    if table.has_header.unwrap_or_else(|| has_default_header(table, network)) {
        table.take_header(0);
    } else if table.sample.first().is_none_or(is_entry) {
        return Ok(None);
    } else if let (first_rows, None) = (table.sample.clone(), table.find_header(is_header)) {
        let is_prose = |row: &Row| !row.has_number() && !begins_with_vertex(row, network);
        // No row that names a vertex may pass for a title or a header.
        let kept = table.sample.first().map_or(usize::MAX, |row| row.line);
        if let Some(row) = first_rows.iter().find(|row| row.line < kept && begins_with_vertex(row, network)) {
            return Err(ReadError::malformed(row.line, "expected a vertex and one value"));
        } else if matches!(&table.sample[..], [first, second, ..] if is_prose(first) && second.has_number()) {
            table.take_header(0);
        }
        if table.header().is_none_or(|header| header.width() != table.usual_width()) {
            return Ok(None);
        }
    }
    Ok(Some(find_key(table, network, side, picked.and_then(|name| table.find_column(name)))))
}

/// The column of the vertices: the first by its name or its place that holds them, and is not `value`.
fn find_key(table: &Table<'_>, network: &Network, side: Side, value: Option<usize>) -> usize {
    let header = table.header().map_or(&[][..], |header| &header.fields);
    let cells = |column| table.sample.iter().map(move |row| row.field(column));
    let sided = header.iter().position(|name| side_of(name) == Some(side) && !name.ends_with('s'));
    let ids = header.iter().positions(|name| name.to_lowercase().ends_with("id"));
    // An unnamed index beside two columns only counts the rows.
    let is_pair = header.len() == 3
        && header[0].is_empty()
        && value.is_none()
        && column_named(header, VALUE_NAMES) != Some(1);
    let placed = is_pair.then_some(1).into_iter().chain([0]);
    let texts = (0..table.width().min(MOST_NAMED)).filter(|&column| !cells(column).all(is_number));
    let candidates =
        sided.into_iter().chain(column_named(header, VERTEX_NAMES)).chain(ids).chain(placed).chain(texts);
    let is_free = |&column: &usize| {
        Some(column) != value && !is_called(table.name_of(column).unwrap_or(""), VALUE_NAMES)
    };
    let holds_vertices = |&column: &usize| cells(column).all(|cell| network.find(cell, side).is_some());
    candidates.filter(is_free).find_or_first(holds_vertices).unwrap_or(0)
}

/// Skips the title and the header, and returns the columns of the ends if it names them.
fn find_ends(table: &mut Table<'_>, network: &Network) -> Option<Ends> {
    let names_ends = |row: &Row| !row.has_number() && ends_in(&row.fields).is_some();
    let is_prose = |row: &&Row| !row.has_number() && !begins_with_vertex(row, network);
    let named = table.sample.iter().take_while(|row| is_prose(row) || names_ends(row)).position(names_ends);
    table.take_header(named.or(table.sample.iter().take_while(is_prose).count().checked_sub(1))?);
    table.align_header();
    ends_in(&table.header()?.fields)
}
