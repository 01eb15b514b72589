use std::fmt;

/// Why no feasible set exists, in the caller's vertex ids `N`. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Infeasibility<N = usize> {
    /// A vertex is both required and forbidden.
    RequiredAndForbidden {
        /// The vertex.
        vertex: N,
    },
    /// A vertex has too few neighbours that can be chosen.
    TooFewNeighbors {
        /// The vertex.
        vertex: N,
        /// How many chosen neighbours it needs.
        needed: usize,
        /// How many of its neighbours can be chosen.
        available: usize,
    },
    /// Too few vertices can be chosen.
    TooFewVertices {
        /// The least size of a feasible set.
        needed: usize,
        /// How many vertices can be chosen.
        available: usize,
    },
    /// More vertices are required than a set may hold.
    TooManyRequired {
        /// The size of a feasible set.
        size: usize,
        /// How many vertices are required.
        required: usize,
    },
    /// The graph is disconnected.
    Disconnected {
        /// Two vertices that no path joins.
        pair: (N, N),
    },
    /// A vertex cut has too few vertices that can be chosen (Theorem 8).
    SmallCut {
        /// The vertices of the cut, forbidden ones included.
        cut: Vec<N>,
        /// How many vertices of every cut a feasible set holds.
        needed: usize,
    },
    /// Two vertices are too far apart for any club to serve both (Theorem 4).
    TooFarApart {
        /// The two vertices.
        pair: (N, N),
        /// The greatest distance that a feasible set can span between them.
        limit: usize,
    },
    /// Two required vertices are adjacent, where the set must be independent.
    AdjacentRequired {
        /// The two vertices.
        pair: (N, N),
    },
    /// A complete search found no feasible set.
    Exhausted,
    /// A vertex does not get what it needs even if all is chosen that can be.
    Unservable {
        /// The vertex.
        vertex: N,
    },
    /// No short path joins two vertices, even if all is chosen that can be.
    Unjoinable {
        /// The two vertices.
        pair: (N, N),
        /// The most hops allowed.
        limit: usize,
        /// The vertices whose failure does it; empty if it takes none.
        failed: Vec<N>,
    },
}

impl<N> Infeasibility<N> {
    /// The same reason with each vertex renamed.
    pub fn map<M>(self, mut rename: impl FnMut(N) -> M) -> Infeasibility<M> {
        use Infeasibility as I;
        match self {
            Self::RequiredAndForbidden { vertex } => I::RequiredAndForbidden { vertex: rename(vertex) },
            Self::TooFewNeighbors { vertex, needed, available } => {
                I::TooFewNeighbors { vertex: rename(vertex), needed, available }
            }
            Self::TooFewVertices { needed, available } => I::TooFewVertices { needed, available },
            Self::TooManyRequired { size, required } => I::TooManyRequired { size, required },
            Self::Disconnected { pair: (a, b) } => I::Disconnected { pair: (rename(a), rename(b)) },
            Self::SmallCut { cut, needed } => {
                I::SmallCut { cut: cut.into_iter().map(rename).collect(), needed }
            }
            Self::TooFarApart { pair: (a, b), limit } => {
                I::TooFarApart { pair: (rename(a), rename(b)), limit }
            }
            Self::AdjacentRequired { pair: (a, b) } => I::AdjacentRequired { pair: (rename(a), rename(b)) },
            Self::Exhausted => I::Exhausted,
            Self::Unjoinable { pair: (a, b), limit, failed } => I::Unjoinable {
                pair: (rename(a), rename(b)),
                limit,
                failed: failed.into_iter().map(rename).collect(),
            },
            Self::Unservable { vertex } => I::Unservable { vertex: rename(vertex) },
        }
    }
}

impl<N: fmt::Debug> fmt::Display for Infeasibility<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RequiredAndForbidden { vertex } => {
                write!(f, "vertex {vertex:?} is both required and forbidden")
            }
            Self::TooFewNeighbors { vertex, needed, available } => {
                write!(
                    f,
                    "vertex {vertex:?} needs {needed} of its neighbours in the set, and {available} can be chosen"
                )
            }
            Self::TooFewVertices { needed, available } => {
                write!(f, "the set needs a size of at least {needed}, and {available} vertices can be chosen")
            }
            Self::TooManyRequired { size, required } => {
                write!(f, "the set has size {size}, and {required} vertices are required")
            }
            Self::Disconnected { pair: (a, b) } => {
                write!(f, "the graph is disconnected: no path joins {a:?} and {b:?}")
            }
            Self::SmallCut { cut, needed } => match (cut.as_slice(), needed) {
                ([vertex], 1) => write!(f, "vertex {vertex:?} is a cut vertex, and it cannot be chosen"),
                ([vertex], _) => {
                    write!(f, "vertex {vertex:?} is a cut vertex, and the set must be {needed}-connected")
                }
                _ => write!(
                    f,
                    "the vertices {cut:?} cut the graph, and fewer than {needed} of them can be chosen"
                ),
            },
            Self::TooFarApart { pair: (a, b), limit } => {
                write!(
                    f,
                    "vertices {a:?} and {b:?} are more than {limit} hops apart, too far for one club to serve both"
                )
            }
            Self::AdjacentRequired { pair: (a, b) } => {
                write!(f, "vertices {a:?} and {b:?} must both be chosen, and they are adjacent")
            }
            Self::Unjoinable { pair: (a, b), limit, failed } => {
                write!(f, "no set joins {a:?} and {b:?} in at most {limit} hops")?;
                if failed.is_empty() { Ok(()) } else { write!(f, " without {failed:?}") }
            }
            Self::Exhausted => write!(f, "a complete search found no feasible set"),
            Self::Unservable { vertex } => {
                write!(f, "vertex {vertex:?} is not served even if all is chosen that can be")
            }
        }
    }
}
