//! The linear relaxation behind the tree: one interface, a dense simplex and CBC's Clp.
//!
//! A back end only suggests dual values. The tree derives every bound from them itself, so a
//! numerical fault here can cost time but no optimum.

mod certificate;
#[cfg(feature = "cbc")]
mod clp;
mod dense;
pub(super) mod precise;
pub(super) mod prepare;
mod revised;

pub(super) use certificate::Certificate;
#[cfg(feature = "cbc")]
pub(super) use clp::Sparse;
pub(super) use dense::Dense;
pub(super) use revised::{Basis, Revised};

use crate::Error;
use crate::formulation::Row;
use crate::search::Budget;

/// Past this many nonzeros, one factorization could overrun a deadline by more than a second.
pub(super) const MAX_ENTRIES: usize = 2_000_000;

/// The state of a variable at a node: `None` while it is free.
pub(super) type Fixing = Option<bool>;

/// A place in the list of rows that the tree keeps.
pub(super) type RowId = u32;

/// The node that a relaxation stands for.
#[derive(Clone, Copy)]
pub(super) struct LpNode<'a> {
    pub(super) rows: &'a [Row],
    pub(super) fixings: &'a [Fixing],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LpStatus {
    Optimal,
    /// The objective passed the cutoff, or no point is feasible.
    CutOff,
    /// The method made no progress.
    Stalled,
    /// The budget ended, and the next call goes on from here.
    Paused,
}

/// Minimizes `costs · x` over `0 ≤ x ≤ 1` and a changing set of rows, along a depth-first search.
pub(super) trait LpSolver: Send {
    /// Whether `pop` brings all dropped rows back, so that a row may be dropped for one subtree alone.
    const RESTORES_ROWS: bool;

    /// Starts again at `node` with the rows `ids`, and forgets every saved state.
    fn load(&mut self, node: LpNode<'_>, ids: &[RowId]);

    fn add_rows(&mut self, node: LpNode<'_>, ids: &[RowId]);

    /// Drops rows that are not binding and for which `is_spent(id, slack)` holds.
    fn drop_rows(&mut self, is_spent: impl Fn(RowId, f64) -> bool);

    /// Calls `visit` on every row in use, in saved states too.
    fn visit_rows(&self, visit: impl FnMut(RowId));

    fn fix(&mut self, variable: usize, value: bool);

    /// Saves the state.
    fn push(&mut self);

    /// Returns to the last saved state, which is that of `node`.
    fn pop(&mut self, node: LpNode<'_>);

    /// Recomputes what rounding may have spoiled.
    fn refresh(&mut self, node: LpNode<'_>);

    fn solve(&mut self, node: LpNode<'_>, cutoff: f64, budget: &mut Budget<'_>) -> LpStatus;

    /// The failure after which it does nothing more.
    fn fault(&self) -> Option<&Error> {
        None
    }

    /// About the memory that it holds.
    fn bytes(&self) -> usize;

    /// Lists the rows with a positive dual value.
    fn duals(&self, duals: &mut Vec<(RowId, f64)>);

    /// Writes the value of each free variable, and for a fractional one how freely it moves: the
    /// larger `mobility`, the less a branch on it will raise the bound.
    fn point(&self, values: &mut [f64], mobility: &mut [f32]);
}

/// The cost that a back end treats as 1: the median of the positive ones.
fn typical_cost(costs: &[f64]) -> f64 {
    let mut positive: Vec<f64> = costs.iter().copied().filter(|&cost| cost > 0.0).collect();
    if positive.is_empty() {
        return 1.0;
    }
    let middle = positive.len() / 2;
    *positive.select_nth_unstable_by(middle, f64::total_cmp).1
}
