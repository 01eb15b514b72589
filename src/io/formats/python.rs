//! Graphs as Python prints them: a list of pairs, a pair a line, a dictionary of neighbours or a
//! nested list that is a matrix. Facts such as `edge(1,2).` have the same syntax.

use itertools::Itertools;

use super::{facts, frames};
use crate::io::build::{Neighbours, points};
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result};
use crate::io::interpret;
use crate::io::network::Network;
use crate::io::table::SplitRow;
use crate::io::text::{
    self, ELLIPSIS, LineCounter, MOST_TITLE_LINES, is_one_of, items, literal, numbers, open_group, scalar,
    unwrap,
};
use crate::io::{Format, Reader};

/// The text after a title, or after an assignment such as `edges =`.
fn body(content: &str) -> Option<&str> {
    let mut lines = text::statements(content, &['#', '%']).take(MOST_TITLE_LINES);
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

pub(crate) fn sign(content: &str) -> Option<Format> {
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

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    literal::check_depth(content)?;
    let body = body(content).unwrap_or(content);
    let mut list = body;
    // A call such as `EdgeView([...])` or `array([...], dtype=int)` wraps the list.
    while let Ok(only) = items(list).exactly_one()
        && let Some((name, inside)) = unwrap(only)
    {
        let first = items(inside).next().unwrap_or_default();
        if only.ends_with('}') && literal::is_mapping(inside) {
            return read_mapping(content, only, options);
        } else if name == "defaultdict" {
            list = items(inside).last().unwrap_or_default();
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
    let title = text::statements(&content[..text::offset(content, body)], &['#', '%'])
        .filter(|(_, line)| !line.ends_with('='));
    title.last().into_iter().for_each(|(line, _)| network.account.skip_title(line));
    Ok(network)
}

fn read_list(content: &str, list: &str, options: &Reader) -> Result<Network> {
    match items(list).next().and_then(unwrap) {
        Some(("", inside)) if literal::is_mapping(inside) => {
            return frames::read_records(content, items(list), options);
        }
        Some((name, _)) if !name.is_empty() => return facts::read(content, list, options),
        _ => {}
    }
    let (mut rows, mut lines) = (Vec::new(), LineCounter::new(content));
    for item in items(list) {
        let mut fields: Vec<&str> = items(open_group(content, item)?.1).collect();
        if let Some(gap) = fields.iter().find(|field| **field == ELLIPSIS) {
            open_group(content, gap)?;
        }
        let has_map = fields.len() > 2;
        let attributes = fields.pop_if(|last| has_map && last.starts_with('{')).unwrap_or_default();
        let fields = fields.into_iter().map(scalar).collect();
        rows.push(SplitRow { line: lines.line_at(text::offset(content, item)), fields, attributes });
    }
    interpret::compare_rows(content, &rows, None, options)
}

/// A dictionary of lists, of sets or of dictionaries, as NetworkX exports them.
pub(super) fn read_mapping(content: &str, mapping: &str, options: &Reader) -> Result<Network> {
    if let Some(network) = frames::read_columns(content, mapping, options) {
        return network;
    }
    let has_key = |names| literal::entries(mapping).any(|(key, _)| is_one_of(&scalar(key), names));
    if has_key("nodes vertices") && has_key("edges links adjacency") {
        let message = "lists of nodes and edges are read from JSON only: save them with `json.dump`";
        return Err(ReadError::unsupported(message).at(text::line_of(content, mapping)));
    }
    let mut lines = LineCounter::new(content);
    if options.radius.is_some() {
        let row = |(key, place)| {
            let (_, inside) = unwrap(place).ok_or_else(points::not_points)?;
            let fields = [key].into_iter().chain(items(inside)).map(scalar).collect();
            Ok(SplitRow { line: lines.line_at(text::offset(content, key)), fields, attributes: "" })
        };
        let rows: Vec<SplitRow<'_>> = literal::entries(mapping).map(row).collect::<Result<_>>()?;
        return interpret::compare_rows(content, &rows, Some(Format::Coordinates), options);
    }
    let (mut lists, mut zeros) = (Neighbours::new(options), 0);
    let has_tuple_keys = literal::entries(mapping).any(|(key, _)| key.starts_with('('));
    for (key, list) in literal::entries(mapping) {
        let line = lines.line_at(text::offset(content, key));
        lists.begin(line, &scalar(key));
        let (_, inside) = open_group(content, list)?;
        if list.ends_with('}') && literal::is_mapping(inside) {
            for (name, data) in literal::entries(list) {
                if data.starts_with('{') {
                    lists.add_with_map(line, &scalar(name), data)?;
                } else if !options.keeps_zeros && numbers::finite(data) == Some(0.0) {
                    zeros += 1;
                } else {
                    lists.add_weighted(line, &scalar(name), Some(data))?;
                }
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
                    return Err(ReadError::expected(line, "a neighbour", member));
                }
                None => lists.add(line, &scalar(member)),
            }
        }
    }
    let may_be_columns = !lists.is_linked() && literal::entries(mapping).nth(1).is_some();
    let mut network = lists.into_network()?;
    network.account.drop_zeros(zeros);
    if may_be_columns && network.graph.edge_count() > 0 {
        let choice = Choice::new(ReadOption::Columns, "source=KEY,target=KEY", "reads the lists as columns");
        network
            .account
            .note("each key is read as a vertex, though none is in the list of another")
            .or(choice);
    }
    Ok(network)
}
