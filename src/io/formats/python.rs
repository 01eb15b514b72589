//! Graphs as Python prints them: a list of pairs, a pair a line, a dictionary of neighbours or a
//! nested list that is a matrix. Facts such as `edge(1,2).` have the same shape.

use std::borrow::Cow;

use itertools::Itertools;

use crate::io::error::{ReadError, Result, at_most};
use crate::io::literal::{self, items, scalar, unwrap};
use crate::io::note::{counted, listed};
use crate::io::table::{SplitRow, Table};
use crate::io::tabular::{self, Neighbours};
use crate::io::text::{self, LineCounter, is_one_of, quote};
use crate::io::{Format, Network, Reader, detect};

const EDGE_FACTS: &str = "edge e arc link adj";
const VERTEX_FACTS: &str = "vertex vtx node v";

/// The text after a title, or after an assignment such as `edges =`.
fn body(content: &str) -> Option<&str> {
    let mut lines = super::statements(content, &['#', '%']).take(super::MOST_TITLE_LINES);
    let (_, first) =
        lines.find(|(_, line)| line.contains(['(', '[', '{']) || !line.contains(char::is_alphabetic))?;
    let is_name =
        |name: &str| name.trim().chars().all(|character| character.is_alphanumeric() || character == '_');
    let start = first
        .split_once('=')
        .filter(|(name, _)| is_name(name))
        .map_or(first, |(_, value)| value.trim_ascii_start());
    Some(&content[text::offset(content, start)..])
}

pub(in crate::io) fn sign(content: &str) -> Option<Format> {
    let body = body(content)?;
    let first = items(body).next()?;
    let is_cut_short = body.starts_with(['[', '{']) && literal::group_length(body).is_none();
    let is_group = |item: &str| unwrap(item).is_some_and(|(name, _)| name.is_empty() || item.ends_with(')'));
    if !is_cut_short && !is_group(first) {
        return None;
    }
    // Two tuples on each of several lines are the labels of an edge list.
    let after =
        body[text::offset(body, first) + first.len()..].lines().next().unwrap_or_default().trim_ascii();
    let is_list = after.is_empty()
        || after.starts_with('.')
        || after.ends_with(',')
        || (after.starts_with(',') && items(after).count() > 2);
    let is_wrapped = |item: &str| unwrap(item).is_some_and(|(name, _)| !name.is_empty());
    let is_fact = !is_wrapped(first) || after.starts_with('.') || items(body).nth(1).is_none();
    (is_cut_short || (is_list && is_fact && items(body).take(8).all(is_group))).then_some(Format::Python)
}

/// Refuses brackets that are nested too deep, before anything is parsed.
pub(super) fn check_depth(content: &str) -> Result<()> {
    let (mut depth, mut quote, mut is_escaped, mut line) = (0usize, None, false, 1);
    for byte in content.bytes() {
        line += usize::from(byte == b'\n');
        match (quote, byte) {
            (Some(mark), _) if (byte == mark && !is_escaped) || byte == b'\n' => quote = None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => {
                depth = at_most(line, "nested brackets", depth as u64 + 1, Reader::MAX_DEPTH)?
            }
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    Ok(())
}

pub(in crate::io) fn parse(content: &str, options: &Reader) -> Result<Network> {
    check_depth(content)?;
    let body = body(content).unwrap_or(content);
    let mut list = body;
    // A call such as `EdgeView([...])` or `array([...], dtype=int)` wraps the list.
    while let Ok(only) = items(list).exactly_one()
        && let Some((name, inside)) = unwrap(only)
    {
        let first = items(inside).next().unwrap_or_default();
        if only.ends_with('}') && literal::is_mapping(inside) {
            return read_mapping(content, only, options);
        } else if !name.is_empty() && first.starts_with(['[', '{']) {
            list = first;
        } else if only.ends_with([']', '}'])
            && (first.is_empty() || unwrap(first).is_some_and(|(name, _)| !name.starts_with("np.")))
        {
            list = inside;
            break;
        } else {
            break;
        }
    }
    let mut network = read_list(content, list, options)?;
    let title = super::statements(&content[..text::offset(content, body)], &['#', '%'])
        .filter(|(_, line)| !line.ends_with('='));
    title.last().into_iter().for_each(|(line, _)| network.account.skip_title(line));
    Ok(network)
}

fn not_a_group(content: &str, item: &str) -> ReadError {
    if item.contains(['(', '[', '{']) && unwrap(item).is_none() {
        let message = format!("the bracket in {} is never closed", quote(item));
        return ReadError::malformed(text::line_of(content, item), message);
    }
    ReadError::malformed(
        text::line_of(content, item),
        format!("expected a list or a tuple, found {}", quote(item)),
    )
}

fn read_list(content: &str, list: &str, options: &Reader) -> Result<Network> {
    let (mut rows, mut lines, mut vertices, mut others) =
        (Vec::new(), LineCounter::new(content), 0, Vec::new());
    for item in items(list) {
        let (name, inside) = unwrap(item).ok_or_else(|| not_a_group(content, item))?;
        let mut fields: Vec<Cow<'_, str>> = items(inside).map(scalar).collect();
        let attributes =
            items(inside).last().filter(|last| fields.len() > 2 && last.starts_with('{')).unwrap_or_default();
        fields.truncate(fields.len() - usize::from(!attributes.is_empty()));
        if is_one_of(name, VERTEX_FACTS) && fields.len() == 1 && !fields[0].contains("..") {
            // A loop is how an edge list names a vertex.
            fields.push(fields[0].clone());
            vertices += 1;
        } else if !name.is_empty() && !is_one_of(name, EDGE_FACTS) {
            others.push(item);
            continue;
        }
        rows.push(SplitRow { line: lines.line_at(text::offset(content, item)), fields, attributes });
    }
    if let Some(range) = others.iter().find(|item| item.contains("..")) {
        return Err(ReadError::unsupported(format!(
            "the range in {} is not supported: list each vertex",
            quote(range)
        ))
        .at(text::line_of(content, range)));
    }
    let mut network = match by_position(&rows, options) {
        Some(network) => network,
        None => tabular::compare(&Table::of_rows(content, options, &rows)?, None, Vec::new()),
    }?;
    network.account.format = Some(Format::Python);
    if vertices > 0 {
        let loops = counted(vertices, "loop");
        network.account.notes.retain(|note| !note.message.ends_with(&loops));
        network.account.left_out.retain(|part| *part != loops);
    }
    if !others.is_empty() {
        let names = others.iter().filter_map(|item| unwrap(item)).map(|(name, _)| quote(name)).unique();
        network.account.leave_out("skipped", format!("the facts {}", listed(names)));
    }
    Ok(network)
}

/// The rows as the neighbours of the vertices 0, 1, 2 and so on, if they agree with each other. Pairs
/// are edges all the same.
fn by_position(rows: &[SplitRow<'_>], options: &Reader) -> Option<Result<Network>> {
    if options.radius.is_some() || rows.iter().all(|row| row.fields.len() == 2) {
        return None;
    }
    let is_vertex = |name: &Cow<'_, str>| text::digits(name).is_some_and(|number| number < rows.len() as u64);
    let mut lists = Neighbours::new(options);
    for (vertex, row) in rows.iter().enumerate() {
        lists.begin(row.line, &vertex.to_string());
        (row.fields.iter().all(is_vertex) && row.fields.iter().all_unique()).then_some(())?;
        row.fields.iter().for_each(|name| lists.add(row.line, name));
    }
    lists.is_symmetric().then(|| lists.into_network())
}

/// A dictionary of lists, of sets or of dictionaries, as NetworkX exports them.
pub(super) fn read_mapping(content: &str, mapping: &str, options: &Reader) -> Result<Network> {
    let mut lines = LineCounter::new(content);
    if options.radius.is_some() {
        let row = |(key, place)| {
            let (_, inside) = unwrap(place).ok_or_else(detect::not_points)?;
            let fields = [key].into_iter().chain(items(inside)).map(scalar).collect();
            Ok(SplitRow { line: lines.line_at(text::offset(content, key)), fields, attributes: "" })
        };
        let rows: Vec<SplitRow<'_>> = literal::entries(mapping).map(row).collect::<Result<_>>()?;
        return tabular::compare(
            &Table::of_rows(content, options, &rows)?,
            Some(Format::Coordinates),
            Vec::new(),
        );
    }
    let mut lists = Neighbours::new(options);
    let has_tuple_keys = literal::entries(mapping).any(|(key, _)| key.starts_with('('));
    for (key, list) in literal::entries(mapping) {
        let line = lines.line_at(text::offset(content, key));
        lists.begin(line, &scalar(key));
        let (_, inside) = unwrap(list).ok_or_else(|| not_a_group(content, list))?;
        if list.ends_with('}') && literal::is_mapping(inside) {
            for (name, data) in literal::entries(list) {
                if data.starts_with('{') {
                    lists.add_with_map(line, &scalar(name), data)
                } else {
                    lists.add_weighted(line, &scalar(name), Some(data))
                }?;
            }
            continue;
        }
        for member in items(inside) {
            // A pair is a neighbour and a weight, unless the vertices themselves are tuples.
            let pair = unwrap(member)
                .filter(|(name, _)| name.is_empty() && !has_tuple_keys)
                .map(|(_, pair)| items(pair).collect_tuple());
            match pair {
                Some(Some((name, weight))) if !member.starts_with('{') => {
                    lists.add_weighted(line, &scalar(name), Some(&scalar(weight)))?
                }
                Some(_) => {
                    return Err(ReadError::malformed(
                        line,
                        format!("expected a neighbour, found {}", quote(member)),
                    ));
                }
                None => lists.add(line, &scalar(member)),
            }
        }
    }
    lists.into_network()
}
