use crate::Error;

/// The shape of the subgraph that a chosen set induces. The connected shapes also dominate: each
/// vertex outside the set has a neighbour in it.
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
}

impl Structure {
    /// No vertex cut of the induced subgraph is smaller than this.
    pub(crate) fn connectivity(self) -> usize {
        match self {
            Self::Free | Self::Independent => 0,
            Self::Connected => 1,
            Self::KConnected { k } => k,
            Self::Club { r, .. } => r,
        }
    }

    /// No set of this shape has fewer members.
    pub(crate) fn least_size(self) -> usize {
        self.connectivity().saturating_add(usize::from(matches!(self, Self::KConnected { .. })))
    }

    pub(super) fn validate(self) -> Result<(), Error> {
        match self {
            Self::KConnected { k } => Error::positive("k", k).map(drop),
            Self::Club { s, r } => Error::positive("s", s).and(Error::positive("r", r)).map(drop),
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
            Self::Club { r, .. } => (r, r - usize::from(universal)),
        }
    }
}
