use crate::Error;
use crate::graph::robustness::{Weakness, fragile_pair, weak_pair};
use crate::graph::{GoOn, Graph, VertexSet};

/// The shape of the subgraph that a chosen set induces. On a plain graph the connected shapes also
/// dominate: each vertex outside the set has a neighbour in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Structure {
    /// Any shape.
    Free,
    /// No edge inside.
    Independent,
    /// Connected and not empty.
    Connected,
    /// More than `k` vertices, and connected after any `k - 1` leave.
    KConnected {
        /// The connectivity.
        k: usize,
    },
    /// Dominating and of diameter at most `s` after any `r - 1` or fewer members leave.
    Club {
        /// The greatest diameter.
        s: usize,
        /// The robustness; 1 for an ordinary club.
        r: usize,
    },
    /// Not empty, and any two vertices of the graph are joined by a path of at most `s` hops whose inner
    /// vertices are members, after any `r - 1` or fewer members leave.
    Latency {
        /// The most hops.
        s: usize,
        /// The robustness; 1 if no member may fail.
        r: usize,
    },
}

impl Structure {
    /// No vertex cut of the induced subgraph is smaller than this.
    pub(crate) fn connectivity(self) -> usize {
        match self {
            Self::Free | Self::Independent => 0,
            Self::Connected => 1,
            Self::KConnected { k } => k,
            Self::Club { r, .. } | Self::Latency { r, .. } => r,
        }
    }

    /// No two members are further apart in the induced subgraph, even after the failures that it allows.
    pub(crate) fn diameter(self) -> Option<usize> {
        match self {
            Self::Club { s, .. } | Self::Latency { s, .. } => Some(s),
            _ => None,
        }
    }

    /// A pair that `set` leaves too far apart, if the shape limits distances.
    pub(crate) fn weak_pair(self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Option<Weakness> {
        match self {
            Self::Club { s, r } => fragile_pair(graph, set, s, r - 1, go_on),
            Self::Latency { s, r } => weak_pair(graph, set, s, r - 1, go_on),
            _ => None,
        }
    }

    /// No set of this shape has fewer members.
    pub(crate) fn least_size(self) -> usize {
        self.connectivity().saturating_add(usize::from(matches!(self, Self::KConnected { .. })))
    }

    pub(super) fn validate(self) -> Result<(), Error> {
        match self {
            Self::KConnected { k } => Error::positive("k", k).map(drop),
            Self::Club { s, r } | Self::Latency { s, r } => {
                Error::positive("s", s).and(Error::positive("r", r)).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// The chosen neighbours that a vertex needs outside and inside the set. The neighbourhood of
    /// a vertex is a cut unless the vertex is universal (Proposition 1).
    pub(super) fn implied_demand(self, universal: bool) -> (usize, usize) {
        match self {
            Self::Free | Self::Independent => (0, 0),
            Self::KConnected { k } => (1, k),
            Self::Connected => (1, usize::from(!universal)),
            Self::Club { r, .. } | Self::Latency { r, .. } => (r, r - usize::from(universal)),
        }
    }
}
