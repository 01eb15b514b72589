//! SteinLib's STP, of which only the section `Graph` matters here.

use crate::graph::Graph;
use crate::io::build::Edges;
use crate::io::diagnostic::{ReadError, Result, at_most, listed, quote};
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
            "nodes" if vertices.is_none() => {
                let count = text::count(line, words.next(), "the number of vertices")?;
                vertices = Some(at_most(line, "vertices", count, Graph::MAX_VERTICES)?);
            }
            "edges" | "arcs" => {
                let count = text::count(line, words.next(), "the number of edges")?;
                declared = Some((line, at_most(line, "edges", count, Graph::MAX_EDGES)?));
            }
            letter @ ("e" | "a") => {
                let count = vertices
                    .ok_or_else(|| ReadError::malformed(line, "an edge comes before the `Nodes` line"))?;
                let ends =
                    [text::vertex(line, words.next(), count)?, text::vertex(line, words.next(), count)?];
                edges.add_weighted(line, ends, Way::directed_if(letter == "a"), words.next())?;
            }
            _ => {
                return Err(ReadError::malformed(
                    line,
                    format!("expected an edge, found {}", quote(statement)),
                ));
            }
        }
    }
    let missing = || {
        ReadError::malformed(
            text::last_line(content),
            "the file has no section `Graph` with `Nodes` and `Edges`",
        )
    };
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
