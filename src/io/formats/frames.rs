//! Tables in JSON or Python's notation, as data frames are exported: a list of records, a dictionary
//! of columns, or `columns` beside `data`.

use std::borrow::Cow;

use itertools::Itertools;

use crate::io::Reader;
use crate::io::diagnostic::{ReadError, Result, at_most, quote};
use crate::io::interpret;
use crate::io::network::Network;
use crate::io::table::{MOST_NAMED, SplitRow};
use crate::io::text::{self, LineCounter, entries, items, literal, open_group, scalar, unwrap};

/// Reads records such as `{"from": "a", "to": "b"}`. The keys of the first are the header.
pub(super) fn read_records<'a>(
    content: &'a str,
    records: impl Iterator<Item = &'a str> + Clone,
    options: &Reader,
) -> Result<Network> {
    let first = records.clone().next().unwrap_or_default();
    let keys: Vec<_> = entries(first).map(|(key, _)| scalar(key)).collect();
    at_most(text::line_of(content, first), "keys in a record", keys.len() as u64, MOST_NAMED)?;
    let (mut lines, mut rows, mut cells) = (LineCounter::new(content), Vec::new(), 0);
    for record in records {
        let line = lines.line_at(text::offset(content, record));
        let mut fields = Vec::new();
        for (key, value) in entries(record) {
            let key = scalar(key);
            let Some(column) = keys.iter().position(|known| *known == key) else {
                let message = format!("the first record lacks the key {}", quote(&key));
                return Err(ReadError::malformed(line, message));
            };
            fields.resize(fields.len().max(column + 1), Cow::default());
            fields[column] = cell(value);
        }
        // Records that lack most keys would take far more memory than the file.
        cells = at_most(line, "cells in the records", (cells + fields.len()) as u64, content.len())?;
        rows.push(SplitRow { line, fields, attributes: "" });
    }
    read_table(content, keys, rows, options)
}

/// Reads `mapping` as a table, unless its keys are rather vertices.
pub(super) fn read_columns(content: &str, mapping: &str, options: &Reader) -> Option<Result<Network>> {
    let members: Vec<_> =
        entries(mapping).take(MOST_NAMED + 1).map(|(key, value)| (scalar(key), value)).collect();
    let member = |name: &str| members.iter().find(|(key, _)| key == name).map(|&(_, value)| value);
    if let Some((names, data)) = member("columns").zip(member("data")) {
        return Some(read_split(content, names, data, options));
    }
    let keys: Vec<String> = members.iter().map(|(key, _)| key.to_string()).collect();
    if keys.len() > MOST_NAMED || !(options.columns.is_some() || interpret::is_header(&keys, options)) {
        return None;
    }
    let columns: Vec<Vec<&str>> = members.iter().map(|&(_, column)| cells(column)).collect::<Option<_>>()?;
    let length = columns.iter().map(Vec::len).all_equal_value().ok()?;
    // A flow network has vertices that are called `source` and `target`.
    let is_key = |value: &str| keys.iter().any(|key| *key == scalar(value));
    let names_keys = |column| unwrap(column).is_some_and(|(_, inside)| items(inside).any(is_key));
    if options.columns.is_none() && members.iter().any(|&(_, column)| names_keys(column)) {
        return None;
    }
    let mut lines = LineCounter::new(content);
    let row = |place: usize| SplitRow {
        line: lines.line_at(text::offset(content, columns[0][place])),
        fields: columns.iter().map(|column| cell(column[place])).collect(),
        attributes: "",
    };
    let rows = (0..length).map(row).collect();
    Some(read_table(content, members.into_iter().map(|(key, _)| key).collect(), rows, options))
}

fn read_split(content: &str, names: &str, data: &str, options: &Reader) -> Result<Network> {
    let fields = |list| Ok::<Vec<_>, ReadError>(items(open_group(content, list)?.1).map(cell).collect());
    let mut lines = LineCounter::new(content);
    let row = |row| {
        Ok(SplitRow { line: lines.line_at(text::offset(content, row)), fields: fields(row)?, attributes: "" })
    };
    let rows = items(open_group(content, data)?.1).map(row).collect::<Result<_>>()?;
    read_table(content, fields(names)?, rows, options)
}

/// The cells of a list, or of a dictionary from the names of the rows.
fn cells(column: &str) -> Option<Vec<&str>> {
    let (_, inside) = unwrap(column)?;
    Some(if literal::is_mapping(inside) {
        entries(column).map(|(_, value)| value).collect()
    } else {
        items(inside).collect()
    })
}

fn cell(value: &str) -> Cow<'_, str> {
    if matches!(value, "null" | "None") { Cow::default() } else { scalar(value) }
}

fn read_table<'a>(
    content: &'a str,
    header: Vec<Cow<'a, str>>,
    mut rows: Vec<SplitRow<'a>>,
    options: &Reader,
) -> Result<Network> {
    let line = rows.first().map_or(1, |row| row.line);
    rows.insert(0, SplitRow { line, fields: header, attributes: "" });
    interpret::compare_rows(content, &rows, None, &options.clone().header(true))
}
