//! Problems that engines derive from their own, and how those inform it.

use std::sync::Arc;

use super::budget::Work;
use super::cover::Cover;
use super::incumbent::Incumbent;
use crate::formulation::Formulation;
use crate::graph::VertexSet;
use crate::siting::Siting;

/// What engines work on.
#[derive(Clone)]
pub(crate) enum Subject {
    /// A presolved problem on a graph.
    Graph(Arc<Formulation>),
    /// A reduced covering problem.
    Cover(Arc<Cover>),
    /// A presolved problem on sites and clients, and a set to start from.
    Siting(Arc<Siting>, Option<VertexSet>),
}

/// What a problem is to the one that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// The caller's own problem.
    Root,
    /// Its sets and bounds add to those of its siblings.
    Part,
    /// It allows more sets, so it gives bounds, and sets that happen to pass the check.
    Relaxation,
    /// The relaxation that only lacks the caller's rows and separators. Where those do not bind, it is
    /// the problem itself.
    WithoutSideConstraints,
    /// It allows fewer sets, so it gives only sets.
    Restriction,
}

pub(crate) struct Subproblem<'a> {
    pub(crate) model: Subject,
    pub(crate) incumbent: Incumbent<'a>,
    pub(crate) relation: Relation,
    /// Its claim on work, as a share of its parent's.
    pub(crate) weight: f64,
}

/// Passes sets and bounds between a problem and those that were split from it.
pub(crate) trait Link: Send + Sync {
    /// Follows a turn of `work` on the subproblem with this `index`, and returns its own work.
    fn report(&self, index: usize, child: &Incumbent<'_>, parent: &Incumbent<'_>, work: Work) -> Work;

    /// Passes on what `report` has held back.
    fn flush(&self, _parent: &Incumbent<'_>) {}
}

impl Subject {
    /// About the bytes that it holds beyond the caller's graph.
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Graph(formulation) => 16 * formulation.vertex_count(),
            Self::Cover(cover) => cover.bytes(),
            Self::Siting(siting, _) => siting.bytes(),
        }
    }
}
