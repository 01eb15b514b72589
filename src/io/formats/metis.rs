//! METIS: a header, then a line for each vertex with its sizes, weights and neighbours.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::graph::Graph;
use crate::io::build::Edges;
use crate::io::diagnostic::{ReadError, ReadOption, Result, at_most};
use crate::io::interpret::{Fit, Reading};
use crate::io::network::{Labels, Network, Way};
use crate::io::text::{self, numbers};
use crate::io::{Format, Reader};

struct Header {
    line: usize,
    vertex_count: usize,
    edge_count: u64,
    has_sizes: bool,
    weight_count: u64,
    has_edge_weights: bool,
}

impl Header {
    fn parse(line: usize, content: &str) -> Result<Self> {
        let mut words = content.split_ascii_whitespace();
        let vertex_count = text::count(line, words.next(), "the number of vertices")
            .map_err(|error| error.settled_by(ReadOption::Format))?;
        let vertex_count = at_most(line, "vertices", vertex_count, Graph::MAX_VERTICES)?;
        let edge_count = text::edge_count(line, words.next())? as u64;
        let code = words.next().unwrap_or("0");
        let Ok(flags @ 0..8) = u8::from_str_radix(code, 2) else {
            return Err(ReadError::expected(line, "a format code of three binary digits", code));
        };
        let weight_count = text::count(line, words.next().or(Some("1")), "the number of vertex weights")?;
        let weight_count = if flags & 2 == 0 { 0 } else { weight_count.max(1) };
        Ok(Self {
            line,
            vertex_count,
            edge_count,
            has_sizes: flags & 4 != 0,
            weight_count,
            has_edge_weights: flags & 1 != 0,
        })
    }

    /// Passes on each neighbour in a vertex's line with the weight of its edge, and returns the
    /// vertex's first weight.
    fn read_row<'a>(
        &self,
        line: usize,
        row: &'a str,
        mut visit: impl FnMut(u32, Option<&'a str>) -> Result<()>,
    ) -> Result<Option<&'a str>> {
        let mut words = row.split_ascii_whitespace();
        let number = |word: Option<&'a str>, what: &str| match word {
            Some(word) if text::digits(word).is_some() || word.parse::<f64>().is_ok() => Ok(word),
            Some(word) => Err(ReadError::expected(line, what, word)),
            None => Err(ReadError::malformed(line, format!("the line ends where {what} should follow"))),
        };
        if self.has_sizes {
            number(words.next(), "a vertex size")?;
        }
        let mut weight = None;
        for _ in 0..self.weight_count {
            weight = weight.or(Some(number(words.next(), "a vertex weight")?));
        }
        while let word @ Some(_) = words.next() {
            let neighbour = text::vertex(line, word, self.vertex_count)?;
            visit(
                neighbour,
                self.has_edge_weights.then(|| number(words.next(), "an edge weight")).transpose()?,
            )?;
        }
        Ok(weight)
    }
}

/// The header, and the lines below it that are not comments.
fn split(content: &str) -> Result<(Header, impl Iterator<Item = (usize, &str)> + Clone)> {
    let mut lines = text::lines(content).filter(|(_, line)| !line.starts_with(['%', '#']));
    let first = lines.find(|(_, line)| !line.is_empty());
    let (line, first) = first.ok_or_else(|| ReadError::malformed(1, "the file has no header"))?;
    Ok((Header::parse(line, first)?, lines))
}

/// Whether the text starts with a header. A lone `n 0` is an edge, unless n blank lines follow.
fn is_plausible(content: &str) -> bool {
    split(content).is_ok_and(|(header, lines)| {
        header.edge_count > 0 || (header.vertex_count > 1 && lines.count() == header.vertex_count)
    })
}

/// The text as METIS, where nothing says that it is.
pub(crate) fn reading(content: &str, options: &Reader) -> Option<Reading> {
    let lists = is_plausible(content).then(|| read_lists(content, options))?;
    // The file may be METIS, and fail only for what the options ask of it.
    let asks_more = options.wants_values() || options.stored_weights;
    let fit = match &lists {
        Ok((_, 0)) => Fit::Certain,
        // With loops, a short cycle below its counts is symmetric too.
        Ok(_) => Fit::Likely,
        Err(_) if asks_more && parse(content, &Reader::new()).is_ok() => Fit::Certain,
        Err(_) => Fit::Weak,
    };
    let network = lists.map(|(network, _)| network);
    Some(Reading::new(
        Format::Metis,
        fit,
        "its lists of neighbours are symmetric and match its first line",
        network,
    ))
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    read_lists(content, options).map(|(network, _)| network)
}

/// The network, and the number of loops that it lacks.
fn read_lists(content: &str, options: &Reader) -> Result<(Network, usize)> {
    let wants_weights = options.stored_weights;
    let (header, lines) = split(content)?;
    // A blank line is an isolated vertex, unless every vertex has a line without it.
    let skips_blanks = lines.clone().filter(|(_, row)| !row.is_empty()).count() == header.vertex_count;
    let mut lines = lines.filter(|(_, row)| !(skips_blanks && row.is_empty()));
    let rows = lines.clone().take(header.vertex_count);

    let (mut edges, mut weights) = (Edges::new(options), Vec::new());
    let (mut row_count, mut balance) = (0, 0u64);
    for (line, row) in lines.by_ref().take(header.vertex_count) {
        let u = row_count as u32;
        let weight = header.read_row(line, row, |v, length| {
            // The two listings of an edge cancel out.
            balance = balance.wrapping_add(fingerprint(u, v)).wrapping_sub(fingerprint(v, u));
            if u <= v { edges.add_weighted(line, [u, v], Way::Both, length) } else { Ok(()) }
        })?;
        if let Some(weight) = weight.filter(|_| wants_weights) {
            weights.push(numbers::weight(line, weight)?);
        }
        row_count += 1;
    }
    if let Some((line, _)) = lines.find(|(_, row)| !row.is_empty()) {
        let message =
            format!("the header declares {} vertices, and this line is one more", header.vertex_count);
        return Err(ReadError::malformed(line, message));
    }
    let (listed, loops) = (edges.len(), edges.loops());
    let is_counted = [0, loops / 2, loops].contains(&listed.wrapping_sub(header.edge_count as usize));
    // Editors drop the blank lines of isolated vertices at the end.
    if row_count < header.vertex_count && (balance != 0 || !is_counted || header.weight_count > 0) {
        return Err(text::miscount(content, header.line, "vertices", header.vertex_count as u64, row_count));
    }
    if balance != 0 {
        check_symmetry(&header, rows)?;
    }
    options.refuse_two_mode("METIS")?;
    let network = edges.into_network(header.line, header.vertex_count, Labels::From(1))?;
    if !is_counted && network.graph.edge_count() as u64 != header.edge_count {
        return Err(text::miscount(content, header.line, "edges", header.edge_count, listed));
    }
    Ok((Network { weights: (wants_weights && header.weight_count > 0).then_some(weights), ..network }, loops))
}

/// A hash of an arc that is not linear, so that sums over different arcs differ.
fn fingerprint(u: u32, v: u32) -> u64 {
    let hash = FxBuildHasher.hash_one(u64::from(u) << 32 | u64::from(v));
    hash.wrapping_mul(hash >> 29 | 1)
}

/// Finds the first neighbour that does not list its vertex in turn.
fn check_symmetry<'a>(header: &Header, rows: impl Iterator<Item = (usize, &'a str)>) -> Result<()> {
    let mut arcs = Vec::new();
    for (u, (line, row)) in (0..).zip(rows) {
        header.read_row(line, row, |v, _| {
            arcs.push((u, v, line));
            Ok(())
        })?;
    }
    let known: FxHashSet<(u32, u32)> = arcs.iter().map(|&(u, v, _)| (u, v)).collect();
    arcs.iter().find(|&&(u, v, _)| !known.contains(&(v, u))).map_or(Ok(()), |&(u, v, line)| {
        Err(ReadError::malformed(
            line,
            format!("vertex {} lists {}, which does not list it in turn", u + 1, v + 1),
        ))
    })
}

/// Whether the header is followed by a pair for each edge, and so by no line for each vertex.
pub(crate) fn is_edge_list(content: &str) -> bool {
    split(content).is_ok_and(|(header, lines)| {
        let mut rows = lines.filter(|(_, row)| !row.is_empty());
        rows.clone().count() as u64 == header.edge_count
            && rows.all(|(_, row)| row.split_ascii_whitespace().count() == 2)
            && parse(content, &Reader::new()).is_err()
    })
}
