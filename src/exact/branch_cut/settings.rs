//! The choices within the driver.

use crate::exact::lp::Backend;
use crate::exact::simd::Simd;
use crate::search::Cover;

/// A tableau of so many cells stays in the second-level cache, and one with this many for each
/// nonzero is no larger than the factors that it stands for.
const QUICK_CELLS: usize = 400 * 400;
const CELLS_PER_ENTRY: usize = 10;
const MAX_CELLS: usize = 1000 * 1000;
/// Past both of these, knapsack covers swell the tableau to several times its size.
const KNAPSACK_COLUMNS: usize = 256;
const KNAPSACK_DEMAND: u32 = 4;

/// The order in which branch-and-cut takes its open nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeOrder {
    /// The newest node first, which needs little memory and makes each node quick.
    DepthFirst,
    /// The node of least bound first, which raises the proven bound soonest.
    BestBound,
}

/// The code that solves the linear programs of branch-and-cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LpSolver {
    /// The crate's own dual simplex: a dense one for small programs and a revised one for large ones.
    #[default]
    BuiltIn,
    /// COIN-OR's Clp, which is several times slower here. It needs the `cbc` feature.
    Clp,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) order: NodeOrder,
    pub(super) backend: Backend,
    /// Whether nodes get rounding cuts, strong branching and dives.
    pub(crate) is_thorough: bool,
    /// Whether subtrees with few members left to choose are enumerated.
    pub(super) has_endgame: bool,
}

impl Settings {
    /// Many nodes of some microseconds each, for a program that [suits](suits_dense) a dense tableau.
    pub(crate) fn quick_nodes() -> Self {
        let backend = Backend::Dense(Simd::fastest());
        Self { order: NodeOrder::DepthFirst, backend, is_thorough: false, has_endgame: true }
    }

    /// Few nodes, each with the best bound that cuts can give it.
    pub(crate) fn strong_nodes() -> Self {
        Self { order: NodeOrder::BestBound, backend: Backend::Revised, is_thorough: true, has_endgame: false }
    }

    pub(crate) fn solved_by(self, solver: LpSolver) -> Self {
        match solver {
            #[cfg(feature = "cbc")]
            LpSolver::Clp => Self { backend: Backend::Clp, ..self },
            _ => self,
        }
    }
}

/// Whether a dense tableau of this shape pivots faster than sparse factors of so many nonzeros would.
pub(crate) fn suits_dense(entries: usize, [rows, columns]: [usize; 2]) -> bool {
    // Cuts can add about as many binding rows as there are columns.
    rows.max(columns).saturating_mul(columns) <= QUICK_CELLS.max(CELLS_PER_ENTRY * entries).min(MAX_CELLS)
}

pub(crate) fn suits_dense_cover(cover: &Cover) -> bool {
    let (entries, rows, columns) = (cover.entry_count(), cover.row_count(), cover.column_count());
    let is_swollen =
        columns > KNAPSACK_COLUMNS && cover.demands.iter().any(|&demand| demand > KNAPSACK_DEMAND);
    (rows * columns <= CELLS_PER_ENTRY * entries || !is_swollen) && suits_dense(entries, [rows, columns])
}
