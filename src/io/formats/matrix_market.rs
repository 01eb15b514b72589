//! Matrix Market: the non-zeros of a square matrix, sparse or dense.

use crate::graph::Graph;
use crate::io::edges::{Edges, Way};
use crate::io::error::{ReadError, Result, at_most};
use crate::io::labels::Labels;

use crate::io::text::{self, is_one_of, quote};
use crate::io::{Format, Network, Reader};

pub(in crate::io) fn sign(content: &str) -> Option<Format> {
    let first_word = content.split_ascii_whitespace().next()?;
    is_one_of(first_word.trim_start_matches('%'), "matrixmarket").then_some(Format::MatrixMarket)
}

pub(in crate::io) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let banner = content.trim_ascii_start().lines().next().unwrap_or_default().to_lowercase();
    let says =
        |word: &str| banner.contains("matrixmarket") && banner.split_ascii_whitespace().any(|w| w == word);
    let mut lines = super::statements(content, &['%', '#']);
    let missing =
        || ReadError::malformed(text::last_line(content), "the file ends before the size of the matrix");
    let (line, size) = lines.next().ok_or_else(missing)?;
    let mut words = size.split_ascii_whitespace();
    let rows = text::count(line, words.next(), "the number of rows")?;
    let columns = text::count(line, words.next(), "the number of columns")?;
    let count = at_most(line, "vertices", rows, Graph::MAX_VERTICES)?;
    if rows != columns {
        return Err(ReadError::malformed(
            line,
            format!("a graph needs a square matrix, and this one is {rows} by {columns}"),
        ));
    }
    let says_pattern = says("pattern");
    let way = if says("general") { Way::Unstated } else { Way::Both };
    let (mut edges, mut zeros, mut found) = (Edges::new(options), 0, 0);
    let declared = if says("array") {
        // Columns run from the top, from the diagonal or from below it.
        let offset = if says("general") { None } else { Some(u32::from(says("skew-symmetric"))) };
        let below = move |column| {
            (offset.map_or(0, |offset| column + offset)..count as u32).map(move |row| [row, column])
        };
        let mut places = (0..count as u32).flat_map(below);
        for (line, entry) in lines {
            let words = entry.split_ascii_whitespace();
            if words.clone().any(|word| word.parse::<f64>().is_err()) {
                return Err(ReadError::malformed(line, format!("expected a number, found {}", quote(entry))));
            }
            if let Some(ends) = places.next().filter(|_| options.keeps_zeros || !is_zero(words.clone())) {
                edges.add_weighted(line, ends, way, words.clone().next())?;
            }
            found += 1;
        }
        offset.map_or(rows * rows, |offset| rows * (rows + 1) / 2 - rows * u64::from(offset))
    } else {
        let declared = text::count(line, words.next(), "the number of entries")?;
        at_most(line, "entries", declared, Graph::MAX_EDGES)?;
        for (line, entry) in lines {
            let mut words = entry.split_ascii_whitespace();
            let ends = [text::vertex(line, words.next(), count)?, text::vertex(line, words.next(), count)?];
            if !options.keeps_zeros && !says_pattern && is_zero(words.clone()) {
                zeros += 1;
            } else {
                edges.add_weighted(line, ends, way, words.next())?;
            }
            found += 1;
        }
        declared
    };
    if found as u64 != declared {
        return Err(super::miscount(content, line, "entries", declared, found));
    }
    let mut network = edges.into_network(line, count, Labels::From(1))?;
    network.account.drop_zeros(zeros);
    Ok(network)
}

/// Whether an entry has a value, real or complex, and that is zero.
fn is_zero<'a>(parts: impl Iterator<Item = &'a str>) -> bool {
    let mut parts = parts.peekable();
    parts.peek().is_some() && parts.all(|part| part.parse() == Ok(0.0))
}
