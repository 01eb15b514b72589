//! LEDA's native format: a banner, two types, the nodes and the edges.

use crate::io::build::Edges;
use crate::io::diagnostic::{ReadError, Result};
use crate::io::network::{Labels, Names, Network, Way};
use crate::io::text::{self, begins_with};
use crate::io::{Format, Reader};

pub(crate) fn sign(content: &str) -> Option<Format> {
    begins_with(text::statements(content, &['#']).next()?.1, "leda.graph").then_some(Format::Leda)
}

/// The text between `|{` and `}|`.
fn information(line: usize, statement: &str) -> Result<&str> {
    let inside = statement.split_once("|{").and_then(|(_, rest)| rest.strip_suffix("}|"));
    inside.ok_or_else(|| ReadError::expected(line, "`|{...}|`", statement))
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let mut lines = text::statements(content, &['#']).skip(3).peekable();
    let direction = lines.next_if(|(_, statement)| statement.starts_with('-'));
    let way = Way::directed_if(direction.is_none_or(|(_, statement)| statement != "-2"));
    let or_end = |next: Option<_>| {
        next.map_or_else(|| (text::last_line(content), None), |(line, word)| (line, Some(word)))
    };
    let (line, word) = or_end(lines.next());
    let vertex_count = text::vertex_count(line, word)?;
    let labels: Vec<&str> = lines
        .by_ref()
        .take(vertex_count)
        .map(|(line, node)| information(line, node))
        .collect::<Result<_>>()?;
    if labels.len() < vertex_count {
        return Err(text::miscount(content, line, "vertices", vertex_count as u64, labels.len()));
    }
    let (line, word) = or_end(lines.next());
    let edge_count = text::edge_count(line, word)?;
    let mut edges = Edges::new(options);
    for (line, statement) in lines {
        let mut words = statement.split_ascii_whitespace();
        let ends = text::ends(line, &mut words, vertex_count)?;
        edges.add_weighted(
            line,
            ends,
            way,
            Some(information(line, statement)?).filter(|value| !value.is_empty()),
        )?;
    }
    if edges.len() != edge_count {
        return Err(text::miscount(content, line, "edges", edge_count as u64, edges.len()));
    }
    let labels = Names::distinct(labels.into_iter().map(Some)).map_or(Labels::From(1), Labels::numbers_or);
    edges.into_network(line, vertex_count, labels)
}
