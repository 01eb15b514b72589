//! Matrix Market: the non-zeros of a matrix, sparse or dense.

use crate::graph::Graph;
use crate::io::build::{Edges, points, sides};
use crate::io::diagnostic::{ReadError, Result, at_most};
use crate::io::network::{Labels, Network, Way};
use crate::io::text::{self, is_one_of, numbers};
use crate::io::{Format, Reader};

pub(crate) fn sign(content: &str) -> Option<Format> {
    let first_word = content.split_ascii_whitespace().next()?;
    is_one_of(first_word.trim_start_matches('%'), "matrixmarket").then_some(Format::MatrixMarket)
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let banner = content.trim_ascii_start().lines().next().unwrap_or_default().to_lowercase();
    let says =
        |word: &str| banner.contains("matrixmarket") && banner.split_ascii_whitespace().any(|w| w == word);
    let mut lines = text::statements(content, &['%', '#']);
    let missing = || ReadError::at_end(content, "the file ends before the size of the matrix");
    let (line, size) = lines.next().ok_or_else(missing)?;
    let mut words = size.split_ascii_whitespace();
    let rows = text::count(line, words.next(), "the number of rows")?;
    let columns = text::count(line, words.next(), "the number of columns")?;
    let is_general = says("general");
    if rows != columns && !(options.two_mode && (is_general || !says("matrix"))) {
        let message = format!("a graph needs a square matrix, and this one is {rows} by {columns}");
        let error = ReadError::malformed(line, message);
        let choice = sides::two_mode("reads its rows as sites and its columns as clients");
        return Err(if options.two_mode { error } else { error.or(choice) });
    }
    let first_column = if options.two_mode { rows } else { 0 };
    let count = at_most(line, "vertices", first_column.saturating_add(columns), Graph::MAX_VERTICES)?;
    let says_pattern = says("pattern");
    if options.radius.is_some() && says_pattern {
        return Err(points::not_points());
    }
    let is_half = ["symmetric", "skew-symmetric", "hermitian"].into_iter().any(says);
    // The half that a skew-symmetric matrix leaves out has other numbers.
    let is_skew = says("skew-symmetric") && options.limits_numbers();
    let way = if is_half && !is_skew { Way::Both } else { Way::Unstated };
    let keeps_zeros = options.keeps_zeros || options.radius.is_some();
    let (mut edges, mut zeros, mut found) = (Edges::new(options), 0, 0);
    edges.is_mirrored = is_skew;
    let mut add = |line, [row, column]: [u32; 2], word: Option<&str>| {
        add_entry(&mut edges, line, [row, first_column as u32 + column], way, word)?;
        if row == column || !(is_skew || (options.two_mode && is_half)) {
            return Ok(());
        }
        let negated = word.filter(|_| is_skew).and_then(numbers::finite).map(|value| (-value).to_string());
        add_entry(&mut edges, line, [column, first_column as u32 + row], way, negated.as_deref().or(word))
    };
    let declared = if says("array") {
        // Columns run from the top, from the diagonal or from below it.
        let offset = if is_general { None } else { Some(u32::from(says("skew-symmetric"))) };
        let below = move |column| {
            (offset.map_or(0, |offset| column + offset)..rows as u32).map(move |row| [row, column])
        };
        let mut places = (0..columns as u32).flat_map(below).fuse();
        for (line, entry) in lines {
            let words = entry.split_ascii_whitespace();
            if words.clone().any(|word| word.parse::<f64>().is_err()) {
                return Err(ReadError::expected(line, "a number", entry));
            }
            if let Some(ends) = places.next().filter(|_| keeps_zeros || !is_zero(words.clone())) {
                add(line, ends, words.clone().next())?;
            } else {
                // The zeros of a dense matrix are no news, unless they could be lengths.
                zeros += usize::from(options.two_mode && options.limits_numbers());
            }
            found += 1;
        }
        offset.map_or(rows * columns, |offset| rows * (rows + 1) / 2 - rows * u64::from(offset))
    } else {
        let declared = text::count(line, words.next(), "the number of entries")?;
        at_most(line, "entries", declared, Graph::MAX_EDGES)?;
        for (line, entry) in lines {
            let mut words = entry.split_ascii_whitespace();
            let row = text::vertex(line, words.next(), rows as usize)?;
            let column = text::vertex(line, words.next(), columns as usize)?;
            if !keeps_zeros && !says_pattern && is_zero(words.clone()) {
                zeros += 1;
            } else {
                add(line, [row, column], words.next())?;
            }
            found += 1;
        }
        declared
    };
    if found as u64 != declared {
        return Err(text::miscount(content, line, "entries", declared, found));
    }
    let mut network = if options.two_mode {
        edges.into_two_mode(line, [rows as usize, columns as usize], [Labels::From(1), Labels::From(1)])
    } else {
        edges.into_network(line, count, Labels::From(1))
    }?;
    network.account.drop_zeros(zeros);
    Ok(network)
}

/// Adds an entry as an edge. With a radius it is a distance, which must be within that.
fn add_entry(
    edges: &mut Edges<'_>,
    line: usize,
    [u, v]: [u32; 2],
    way: Way,
    word: Option<&str>,
) -> Result<()> {
    let Some(radius) = edges.options.radius else { return edges.add_weighted(line, [u, v], way, word) };
    edges.options.check_sole_value()?;
    let distance = edges.options.edge_value(line, word.unwrap_or_default())?;
    if distance <= radius && u != v {
        edges.add_valued(u, v, way, distance);
    }
    Ok(())
}

/// Whether an entry has a value, real or complex, and that is zero.
fn is_zero<'a>(parts: impl Iterator<Item = &'a str>) -> bool {
    let mut parts = parts.peekable();
    parts.peek().is_some() && parts.all(|part| part.parse() == Ok(0.0))
}
