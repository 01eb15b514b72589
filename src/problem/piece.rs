use std::fmt;

/// A part of an answer that is not a set of vertices, in the caller's vertex ids `N`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Piece<N = usize> {
    /// A vertex itself, as the reason for a failed check or an infeasible problem names it.
    Vertex(N),
    /// A level above 0 on a vertex. Of several on one vertex, the highest holds.
    Level {
        /// The vertex.
        vertex: N,
        /// Its level.
        level: usize,
    },
    /// One of the colours on a vertex.
    Colour {
        /// The vertex.
        vertex: N,
        /// The colour, from 1.
        colour: usize,
    },
    /// An edge.
    Edge(N, N),
}

impl<N> Piece<N> {
    /// The same piece with each vertex renamed.
    pub fn map<M>(self, mut rename: impl FnMut(N) -> M) -> Piece<M> {
        match self {
            Self::Vertex(vertex) => Piece::Vertex(rename(vertex)),
            Self::Level { vertex, level } => Piece::Level { vertex: rename(vertex), level },
            Self::Colour { vertex, colour } => Piece::Colour { vertex: rename(vertex), colour },
            Self::Edge(u, v) => Piece::Edge(rename(u), rename(v)),
        }
    }

    /// The vertex that it lies on, or the two ends of an edge.
    pub fn vertices(self) -> impl Iterator<Item = N> {
        let (first, second) = match self {
            Self::Vertex(vertex) | Self::Level { vertex, .. } | Self::Colour { vertex, .. } => (vertex, None),
            Self::Edge(u, v) => (u, Some(v)),
        };
        std::iter::once(first).chain(second)
    }
}

/// Messages name their vertices by this, so it reads as a phrase.
impl<N: fmt::Debug> fmt::Debug for Piece<N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vertex(vertex) => vertex.fmt(formatter),
            Self::Level { vertex, level } => write!(formatter, "{vertex:?} at level {level}"),
            Self::Colour { vertex, colour } => write!(formatter, "{vertex:?} in colour {colour}"),
            Self::Edge(u, v) => write!(formatter, "{u:?}-{v:?}"),
        }
    }
}
