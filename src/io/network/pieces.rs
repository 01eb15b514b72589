//! The vertices, levels, colours and edges of an answer, written as a solution file.

use std::io::{self, BufWriter, Write};

use super::model::Network;
use crate::graph::VertexSet;
use crate::problem::Piece;

impl Network {
    /// Writes `set` as a PACE solution, which [`read_solution`](crate::io::Reader::read_solution) reads back. Takes
    /// O(n) and a sort of the set.
    ///
    /// # Errors
    /// Those of `output`, or a vertex that is not in the graph.
    pub fn write_solution(&self, output: impl Write, set: &[usize]) -> io::Result<()> {
        self.write_pieces(output, &self.members(set)?.iter().map(Piece::Vertex).collect::<Vec<_>>())
    }

    /// Writes the number of `pieces`, and then each as a line of `vertex level`, `vertex colour` or
    /// `vertex vertex`. A tab stands between the two if a label holds a space.
    /// A [`Reader`](crate::io::Reader) reads them back.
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
        let name = |vertex| self.labels.spell(vertex);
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

    pub(crate) fn members(&self, set: &[usize]) -> io::Result<VertexSet> {
        match set.iter().find(|&&vertex| vertex >= self.graph.vertex_count()) {
            Some(vertex) => Err(invalid(crate::Error::UnknownVertex { vertex: vertex.to_string() })),
            None => Ok(set.iter().copied().collect()),
        }
    }

    /// The pieces in order and once each, with the highest level of a vertex and the lower end of
    /// an edge first.
    pub(crate) fn checked(&self, pieces: &[Piece]) -> io::Result<Vec<Piece>> {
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
}

fn invalid(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, error)
}
