//! SteinLib's STP, of which only the section `Graph` matters here.

use crate::io::build::Edges;
use crate::io::diagnostic::{ReadError, Result, listed, quote};
use crate::io::network::{Labels, Network, Way};
use crate::io::text::{self, MOST_TITLE_LINES, begins_with, is_one_of};
use crate::io::{Format, Reader};

pub(crate) fn sign(content: &str) -> Option<Format> {
    let mut lines = text::statements(content, &['#']).take(MOST_TITLE_LINES);
    let is_opening = |line: &str| begins_with(line, "33d32945") || line.eq_ignore_ascii_case("section graph");
    lines.any(|(_, line)| is_opening(line)).then_some(Format::Stp)
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let (mut edges, mut others) = (Edges::new(options), Vec::new());
    let (mut is_in_graph, mut vertices, mut declared) = (false, None, None);
    for (line, statement) in text::statements(content, &['#']) {
        let mut words = statement.split_ascii_whitespace();
        match words.next().unwrap_or_default().to_ascii_lowercase().as_str() {
            "section" => {
                let name = words.next().unwrap_or_default();
                is_in_graph = is_one_of(name, "graph");
                others.extend((!is_one_of(name, "graph comment comments")).then(|| quote(name)));
            }
            _ if !is_in_graph => {}
            "end" => is_in_graph = false,
            "nodes" if vertices.is_none() => vertices = Some(text::vertex_count(line, words.next())?),
            "edges" | "arcs" => declared = Some((line, text::edge_count(line, words.next())?)),
            letter @ ("e" | "a") => {
                let count = vertices
                    .ok_or_else(|| ReadError::malformed(line, "an edge comes before the `Nodes` line"))?;
                let ends = text::ends(line, &mut words, count)?;
                edges.add_weighted(line, ends, Way::directed_if(letter == "a"), words.next())?;
            }
            _ => {
                return Err(ReadError::expected(line, "an edge", statement));
            }
        }
    }
    let missing = || ReadError::at_end(content, "the file has no section `Graph` with `Nodes` and `Edges`");
    let (count, (line, declared)) = vertices.zip(declared).ok_or_else(missing)?;
    if declared != edges.len() {
        return Err(text::miscount(content, line, "edges", declared as u64, edges.len()));
    }
    let mut network = edges.into_network(line, count, Labels::From(1))?;
    if !others.is_empty() {
        network.account.leave_out("skipped", format!("the sections {}", listed(others)));
    }
    Ok(network)
}
