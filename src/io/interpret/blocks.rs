//! Adjacency lists with a line for each neighbour.

use super::lists;
use super::reading::{Fit, Reading};
use crate::io::Format;
use crate::io::build::Neighbours;
use crate::io::table::{Row, Table, is_comment, split_blanks};
use crate::io::text::{self, is_number};

/// NetworkX's multiline list: a vertex and its degree, then that many lines such as `b {}`.
pub(crate) fn with_degrees(table: &Table<'_>, _is_named: bool) -> Option<Reading> {
    let mut lines = text::lines(table.text()?).filter(|(_, row)| !row.is_empty() && !is_comment(row));
    let (mut lists, mut failure) = (Neighbours::new(table.options), Ok(()));
    let separators = [' ', '\t', ',', ';', '|'];
    while let Some((line, row)) = lines.next() {
        let (head, degree) = row.rsplit_once(separators)?;
        if !lists.begin(line, head.trim()) {
            return None;
        }
        for _ in 0..text::digits(degree)? {
            let (line, row) = lines.next()?;
            let (name, map) = row.split_at(row.find('{')?);
            let name = Some(name.trim_end_matches(separators)).filter(|name| !name.is_empty())?;
            failure = failure.and(lists.add_with_map(line, name, map));
        }
    }
    let is_block = lists.edges.len() > 0 || failure.is_err();
    let reason = "each vertex is followed by as many lines as its degree";
    is_block.then(|| lists::reading(Fit::Certain, reason, failure.map(|()| lists), table))
}

/// LGL: `# vertex`, then a line for each neighbour, perhaps with a weight.
pub(crate) fn lgl(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    let (mut lists, mut failure) = (Neighbours::new(table.options), Ok(()));
    let (mut fields, mut has_lone_name) = (Vec::new(), false);
    for (line, row) in text::lines(table.text()?).filter(|(_, row)| !row.is_empty()) {
        let head = row.strip_prefix('#');
        split_blanks(line, head.unwrap_or(row).trim_ascii_start(), &mut fields).ok()?;
        match (head, &fields[..]) {
            (Some(_), [head]) if lists.begin(line, head) || is_named => {}
            (None, [name, weight @ ..])
                if lists.lists > 0 && weight.len() < 2 && weight.iter().all(|word| is_number(word)) =>
            {
                has_lone_name |= weight.is_empty();
                failure = failure.and(lists.add_weighted(line, name, weight.first().copied()));
            }
            _ => return None,
        }
    }
    // Without these signs, it is an edge list with a comment above each part.
    let is_lgl = is_named || has_lone_name || (lists.is_linked() && lists.edges.loops() == 0);
    let may_be_edges =
        || table.sample.iter().flat_map(Row::filled).all(|field| text::digits(field).is_some());
    let fit = if has_lone_name {
        Fit::Certain
    } else if may_be_edges() {
        Fit::Weak
    } else {
        Fit::Likely
    };
    let reason = "each `#` line names a vertex, and the lines below it its neighbours";
    is_lgl.then(|| Reading::new(Format::Lgl, fit, reason, failure.and_then(|()| lists.into_network())))
}
