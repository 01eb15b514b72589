//! Solution files: a count, and then a vertex or a piece on each line.

use std::io::{self, BufWriter, Read, Write};

use rustc_hash::FxHashMap;

use super::annotations::unknown_vertex;
use super::error::{ReadError, Result};
use super::text::{self, quote};
use super::{Network, Reader};
use crate::graph::VertexSet;
use crate::problem::Piece;

/// How many blanks of a line are tried as the gap between two labels.
const MOST_GAPS: usize = 32;

impl Reader {
    /// Reads a PACE solution: the size, then one label a line, with `c` comment lines.
    ///
    /// ```
    /// let reader = domination::io::Reader::new();
    /// let network = reader.read("p ds 3 1\n1 2\n".as_bytes())?.single()?;
    /// assert_eq!(reader.read_solution("c best\n2\n3\n1\n".as_bytes(), &network)?, [2, 0]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// An unknown or repeated vertex, or a size that is not the number of vertices listed.
    pub fn read_solution(&self, input: impl Read, network: &Network) -> Result<Vec<usize>> {
        self.read_lines(input, "vertices", |line, label| vertex(network, line, label), |&vertex| vertex)
    }

    /// Reads a count and then `vertex level` lines, as [`Piece::Level`]s. A level of 0 is left out.
    ///
    /// ```
    /// use domination::{io::Reader, problem::Piece};
    ///
    /// let network = Reader::new().read("a b\nb c\n".as_bytes())?.single()?;
    /// let pieces = Reader::new().read_levels("1\nb 2\n".as_bytes(), &network)?;
    /// assert_eq!(pieces, [Piece::Level { vertex: 1, level: 2 }]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// An unknown or repeated vertex, a level that is no whole number, or a wrong count.
    pub fn read_levels(&self, input: impl Read, network: &Network) -> Result<Vec<Piece>> {
        let parse = |line, row: &str| numbered(network, line, row, "level", 0);
        let levels = self.read_lines(input, "levels", parse, |&(vertex, _)| vertex)?;
        let held = levels.into_iter().filter(|&(_, level)| level > 0);
        Ok(held.map(|(vertex, level)| Piece::Level { vertex, level }).collect())
    }

    /// Reads a count and then `vertex colour` lines, as [`Piece::Colour`]s. A vertex has a line for
    /// each of its colours, which count from 1.
    ///
    /// # Errors
    /// An unknown vertex, a repeated line, a colour that is no such number, or a wrong count.
    pub fn read_colours(&self, input: impl Read, network: &Network) -> Result<Vec<Piece>> {
        let parse = |line, row: &str| numbered(network, line, row, "colour", 1);
        let colours = self.read_lines(input, "colours", parse, |&pair| pair)?;
        Ok(colours.into_iter().map(|(vertex, colour)| Piece::Colour { vertex, colour }).collect())
    }

    /// Reads a count and then `vertex vertex` lines, as [`Piece::Edge`]s with the lower end first.
    ///
    /// # Errors
    /// A pair that is no edge of the graph, a repeated edge, or a wrong count.
    pub fn read_edges(&self, input: impl Read, network: &Network) -> Result<Vec<Piece>> {
        let edges = self.read_lines(input, "edges", |line, row| network.edge_in(line, row), |&edge| edge)?;
        Ok(edges.into_iter().map(|(u, v)| Piece::Edge(u, v)).collect())
    }

    /// The lines below the count, no two of which may have one `key`.
    fn read_lines<T, K: Eq + std::hash::Hash>(
        &self,
        input: impl Read,
        what: &str,
        parse: impl Fn(usize, &str) -> Result<T>,
        key: impl Fn(&T) -> K,
    ) -> Result<Vec<T>> {
        let decoded = self.decode(input)?;
        let mut lines = text::lines(&decoded.text);
        let (size_line, size) = lines.find(|(_, line)| !is_comment(line)).unwrap_or((1, ""));
        let size = text::count(size_line, Some(size), "the size of the set")?;
        let (mut items, mut seen) = (Vec::new(), FxHashMap::default());
        for (line, row) in lines {
            // A vertex may be called `c`, so a line is a comment only if it is nothing else.
            let item = match parse(line, row) {
                Err(_) if is_comment(row) => continue,
                item => item.map_err(|error| decoded.explain(error))?,
            };
            if let Some(first) = seen.insert(key(&item), line) {
                let message = format!("{} is listed twice, first on line {first}", quote(row));
                return Err(ReadError::malformed(line, message));
            }
            items.push(item);
        }
        if items.len() as u64 != size {
            let message = format!("the size is given as {size}, but the file lists {} {what}", items.len());
            return Err(ReadError::malformed(size_line, message));
        }
        Ok(items)
    }
}

fn is_comment(line: &str) -> bool {
    let first = line.split_ascii_whitespace().next();
    first.is_none_or(|word| text::is_one_of(word, "c") || word.starts_with(['#', '%']))
}

/// What `find` makes of a label as it stands, or else without its quotes.
fn unquoted(label: &str, find: impl Fn(&str) -> Option<usize>) -> Option<usize> {
    find(label).or_else(|| find(label.trim().strip_prefix('"')?.strip_suffix('"')?))
}

fn vertex(network: &Network, line: usize, label: &str) -> Result<usize> {
    unquoted(label, |label| network.vertex(label)).ok_or_else(|| unknown_vertex(line, label))
}

/// A vertex and the whole number after it, which is its `what`.
fn numbered(network: &Network, line: usize, row: &str, what: &str, least: u32) -> Result<(usize, usize)> {
    let expected =
        |what: String, found| ReadError::malformed(line, format!("expected {what}, found {}", quote(found)));
    let (label, word) =
        row.rsplit_once([' ', '\t']).ok_or_else(|| expected(format!("a vertex and its {what}"), row))?;
    let number = word.parse::<u32>().ok().filter(|&number| number >= least);
    let number = number.ok_or_else(|| expected(format!("a whole {what} of at least {least}"), word))?;
    Ok((vertex(network, line, label.trim_ascii_end())?, number as usize))
}

impl Network {
    /// Writes `set` as a PACE solution, which [`Reader::read_solution`] reads back. Takes
    /// O(n) and a sort of the set.
    ///
    /// # Errors
    /// Those of `output`, or a vertex that is not in the graph.
    pub fn write_solution(&self, output: impl Write, set: &[usize]) -> io::Result<()> {
        self.write_pieces(output, &self.members(set)?.iter().map(Piece::Vertex).collect::<Vec<_>>())
    }

    /// Writes the number of `pieces`, and then each as a line of `vertex level`, `vertex colour` or
    /// `vertex vertex`. A tab stands between the two if a label holds a space.
    /// [`Reader::read_levels`], [`Reader::read_colours`] and [`Reader::read_edges`] read them back.
    ///
    /// ```
    /// let network = domination::io::Reader::new().read("a b\nb c\n".as_bytes())?.single()?;
    /// let mut file = Vec::new();
    /// network.write_pieces(&mut file, &[domination::problem::Piece::Edge(0, 1)])?;
    /// assert_eq!(file, b"1\na b\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of `output`, or a vertex or an edge that is not in the graph.
    pub fn write_pieces(&self, output: impl Write, pieces: &[Piece]) -> io::Result<()> {
        let pieces = self.checked(pieces)?;
        let name = |vertex| self.label(vertex).map(|label| label.to_string()).unwrap_or_default();
        let mut output = BufWriter::new(output);
        writeln!(output, "{}", pieces.len())?;
        for piece in pieces {
            let words = match piece {
                Piece::Vertex(vertex) => vec![name(vertex)],
                Piece::Level { vertex, level: number } | Piece::Colour { vertex, colour: number } => {
                    vec![name(vertex), number.to_string()]
                }
                Piece::Edge(u, v) => vec![name(u), name(v)],
            };
            let gap = if words.iter().any(|word| word.contains(' ')) { "\t" } else { " " };
            writeln!(output, "{}", words.join(gap))?;
        }
        output.flush()
    }

    pub(super) fn members(&self, set: &[usize]) -> io::Result<VertexSet> {
        match set.iter().find(|&&vertex| vertex >= self.graph.vertex_count()) {
            Some(vertex) => Err(invalid(crate::Error::UnknownVertex { vertex: vertex.to_string() })),
            None => Ok(set.iter().copied().collect()),
        }
    }

    /// The pieces in order and once each, with the highest level of a vertex and the lower end of
    /// an edge first.
    pub(super) fn checked(&self, pieces: &[Piece]) -> io::Result<Vec<Piece>> {
        self.members(&pieces.iter().flat_map(|piece| piece.vertices()).collect::<Vec<_>>())?;
        let check = |&piece: &Piece| match piece {
            Piece::Edge(u, v) if self.graph.has_edge(u, v) => Ok(Piece::Edge(u.min(v), u.max(v))),
            Piece::Edge(..) => Err(invalid(format!("{piece:?} is not an edge of the graph"))),
            Piece::Colour { colour: 0, .. } => Err(invalid("colours count from 1")),
            _ => Ok(piece),
        };
        let mut pieces: Vec<Piece> = pieces.iter().map(check).collect::<io::Result<_>>()?;
        pieces.retain(|piece| !matches!(piece, Piece::Level { level: 0, .. }));
        pieces.sort_unstable_by(|one, other| other.cmp(one));
        pieces.dedup_by(|lower, kept| match (*lower, *kept) {
            (Piece::Level { vertex, .. }, Piece::Level { vertex: other, .. }) => vertex == other,
            (lower, kept) => lower == kept,
        });
        pieces.reverse();
        Ok(pieces)
    }

    /// The edge between the vertices with these labels, with its lower end first.
    pub(super) fn edge_between(&self, line: usize, labels: [&str; 2]) -> Result<(usize, usize)> {
        labels.iter().try_for_each(|label| vertex(self, line, label).map(drop))?;
        let edge = |[site, client]: [&str; 2]| {
            let u = unquoted(site, |label| self.vertex(label))?;
            let v = unquoted(client, |label| self.client(label))?;
            self.graph.has_edge(u, v).then_some((u.min(v), u.max(v)))
        };
        edge(labels).or_else(|| edge([labels[1], labels[0]])).ok_or_else(|| {
            let [one, other] = labels.map(quote);
            ReadError::malformed(line, format!("no edge of the graph joins {one} and {other}"))
        })
    }

    /// The edge whose two labels make up `row`. They may hold spaces.
    pub(super) fn edge_in(&self, line: usize, row: &str) -> Result<(usize, usize)> {
        let gap = if row.contains('\t') { '\t' } else { ' ' };
        let gaps = row.match_indices(gap).filter(|&(at, _)| !row[..at].ends_with(gap)).take(MOST_GAPS);
        let readings: Vec<_> =
            gaps.map(|(at, _)| self.edge_between(line, [row[..at].trim(), row[at..].trim()])).collect();
        let fault = |message: &str| Err(ReadError::malformed(line, format!("{} {message}", quote(row))));
        match (&readings[..], &readings.iter().flatten().collect::<Vec<_>>()[..]) {
            ([only], _) => only.clone(),
            (_, [edge]) => Ok(**edge),
            (_, []) => fault("is not the two ends of an edge of the graph"),
            _ => fault("may be either of two edges: put a tab between the labels"),
        }
    }
}

fn invalid(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}
