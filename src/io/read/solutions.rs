//! Solution files: a count, and then a vertex or a piece on each line.

use std::io::Read;

use rustc_hash::FxHashMap;

use crate::io::diagnostic::{ReadError, Result, quote};
use crate::io::network::Network;
use crate::io::{Reader, text};
use crate::problem::Piece;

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
        self.read_lines(input, "vertices", |line, label| network.vertex_on(line, label), |&vertex| vertex)
    }

    /// As [`Reader::read_solution`], where a label that is no vertex is given as it stands.
    #[cfg(feature = "front")]
    pub(crate) fn read_old_solution(
        &self,
        input: impl Read,
        network: &Network,
    ) -> Result<Vec<std::result::Result<usize, String>>> {
        let parse = |line, label: &str| match network.vertex_on(line, label) {
            Err(_) if !is_comment(label) => Ok(Err(label.trim().to_owned())),
            vertex => vertex.map(Ok),
        };
        self.read_lines(input, "vertices", parse, Clone::clone)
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

/// A vertex and the whole number after it, which is its `what`.
fn numbered(network: &Network, line: usize, row: &str, what: &str, least: u32) -> Result<(usize, usize)> {
    let (label, word) = row
        .rsplit_once([' ', '\t'])
        .ok_or_else(|| ReadError::expected(line, &format!("a vertex and its {what}"), row))?;
    let number = word.parse::<u32>().ok().filter(|&number| number >= least);
    let number = number
        .ok_or_else(|| ReadError::expected(line, &format!("a whole {what} of at least {least}"), word))?;
    Ok((network.vertex_on(line, label.trim_ascii_end())?, number as usize))
}
