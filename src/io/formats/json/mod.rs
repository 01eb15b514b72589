//! Graphs and points in JSON.

mod geo;
mod node_link;
mod value;

use std::borrow::Cow;

use super::{frames, python};
use crate::io::Reader;
use crate::io::build::points;
use crate::io::diagnostic::{ReadError, Result};
use crate::io::network::Network;
use crate::io::text::{self, literal};
use value::Value;

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    literal::check_depth(content)?;
    let content = &*without_non_finite(content);
    let lines = content.lines().filter(|line| !line.trim_ascii().is_empty());
    let is_record = |line: &str| line.trim_ascii().starts_with('{') && line.trim_ascii().ends_with('}');
    let records = if lines.clone().nth(1).is_some() && lines.clone().all(is_record) {
        let record = |line| Value::parse(line).map_err(|error| error.at(text::line_of(content, line)));
        lines.map(record).collect::<Result<_>>()?
    } else {
        let root = Value::parse(content)?;
        match (root.list(), root.object()) {
            (Some(records), _) => records,
            (_, Some(object)) if object.get("geometry").is_some() => vec![root],
            (_, Some(object)) => return read_object(content, root, object, options),
            _ => return Err(ReadError::malformed(1, "the JSON is neither an object nor a list")),
        }
    };
    let first = records.first().and_then(|record| record.object());
    if first.as_ref().is_some_and(|first| first.get("geometry").is_some()) {
        geo::read(content, &records, None, options)
    } else if options.radius.is_some()
        || options.columns.is_some()
        || first.is_some_and(node_link::is_foreign)
    {
        frames::read_records(content, records.iter().map(|record| record.0), options)
    } else {
        node_link::read_records(content, records, options)
    }
}

fn read_object(
    content: &str,
    root: Value<'_>,
    object: value::Object<'_>,
    options: &Reader,
) -> Result<Network> {
    if let Some(features) = object.get("features").and_then(Value::list) {
        return geo::read(content, &features, object.get("crs"), options);
    }
    let others = node_link::other_members(&object);
    match node_link::find(object) {
        Some(_) if options.radius.is_some() => Err(points::not_points()),
        Some(parts) => node_link::read(content, parts, options).map(|mut network| {
            if !others.is_empty() {
                network.account.leave_out("ignored", format!("the members {others}"));
            }
            network
        }),
        None => python::read_mapping(content, root.0, options),
    }
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. They become null.
fn without_non_finite(content: &str) -> Cow<'_, str> {
    if !content.contains("NaN") && !content.contains("Infinity") {
        return content.into();
    }
    let (mut plain, mut is_in_string) = (String::with_capacity(content.len()), false);
    for piece in content.split_inclusive('"') {
        if is_in_string {
            plain.push_str(piece);
        } else {
            plain.push_str(
                &piece.replace("-Infinity", "null").replace("Infinity", "null").replace("NaN", "null"),
            );
        }
        let escapes = piece.trim_end_matches('"').bytes().rev().take_while(|&byte| byte == b'\\').count();
        is_in_string ^= escapes % 2 == 0;
    }
    plain.into()
}
