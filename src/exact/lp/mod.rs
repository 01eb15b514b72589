//! The LP interface of the driver, with a dense simplex, a revised simplex and CBC's Clp behind it.
//!
//! A back end only suggests dual values. The driver derives every bound from them itself, so a
//! numerical fault here can cost time but no optimum.

#[cfg(feature = "cbc")]
mod clp;
mod constraint;
mod dense;
mod revised;
mod safe_bound;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub(super) use constraint::{Constraint, Origin, Rounding};
pub(super) use revised::Revised;
pub(super) use safe_bound::SafeBound;

use super::simd::Simd;
use crate::Error;
use crate::formulation::Row;
use crate::search::{Budget, Guess};

/// Past this many nonzeros, one factorization could overrun a deadline by more than a second.
pub(super) const MAX_ENTRIES: usize = 2_000_000;

/// The state of a column at a node: `None` while it is free.
pub(super) type Fixing = Option<bool>;

/// A place in [`Lp::rows`].
pub(super) type RowId = u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Backend {
    Dense(Simd),
    Revised,
    #[cfg(feature = "cbc")]
    Clp,
}

impl Backend {
    pub(super) fn start(self, costs: &[f64]) -> Box<dyn Lp> {
        match self {
            Self::Dense(simd) => Box::new(dense::Dense::new(costs, simd)),
            Self::Revised => Box::new(Revised::new(costs)),
            #[cfg(feature = "cbc")]
            Self::Clp => Box::new(clp::ClpLp::new(costs)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum LpStatus {
    Optimal,
    /// The objective passed the cutoff, or no point is feasible.
    CutOff,
    /// The pivots ran out, or the method made no progress.
    Stalled,
    /// The budget ended, and the next call goes on from here.
    Paused,
    /// It can do no more: one step would overrun the limits, or the back end failed with this error.
    Abandoned(Option<Box<Error>>),
}

/// The rows of an LP, and a vertex to start from. Any back end can load it.
#[derive(Clone, Default)]
pub(super) struct Basis {
    /// Each with the pricing weight of its slack: 0 if that is unknown, and `None` if it is nonbasic.
    rows: Vec<(Arc<Constraint>, Option<f32>)>,
    /// The basic columns, with their pricing weights.
    columns: Vec<(u32, f32)>,
}

impl Basis {
    pub(super) fn with_rows(mut self, rows: &[Arc<Constraint>]) -> Self {
        self.rows.extend(rows.iter().map(|row| (row.clone(), Some(0.0))));
        self
    }

    /// The basis of `rows` and the further rows of `guess`. A back end drops what makes it singular.
    pub(super) fn guessed(rows: &[Arc<Constraint>], guess: &Guess) -> Self {
        let mut tight: IndexSet<&Row, FxBuildHasher> = guess.tight_rows.iter().collect();
        let own = |row: &Arc<Constraint>| (row.clone(), (!tight.swap_remove::<Row>(row)).then_some(0.0));
        let mut rows: Vec<_> = rows.iter().map(own).collect();
        rows.extend(tight.into_iter().map(|row| (Constraint::new(row.clone(), Origin::Given), None)));
        Self { rows, columns: guess.basic_columns.iter().map(|&column| (column as u32, 0.0)).collect() }
    }

    /// About the memory that it holds, with its share of the rows.
    pub(super) fn bytes(&self) -> usize {
        let share = |row: &Arc<Constraint>| 16 + row.bytes() / Arc::strong_count(row);
        self.rows.iter().map(|(row, _)| share(row)).sum::<usize>() + 8 * self.columns.len()
    }
}

/// Says whether a row with this slack is to leave the LP.
pub(super) type IsSpent<'a> = &'a dyn Fn(&Constraint, f64) -> bool;

/// Minimizes `costs · x` over `0 ≤ x ≤ 1` and a changing set of rows, by the dual simplex method.
/// Each `fixings` argument is the state of the columns that `load`, `fix` and `pop` have led to.
pub(super) trait Lp: Send {
    /// Starts again from `basis`, and forgets every saved state.
    fn load(&mut self, basis: Basis, fixings: &[Fixing]);

    fn basis(&self) -> Basis;

    /// Rows that hold at the node, among them all that the LP has.
    fn rows(&self) -> &[Arc<Constraint>];

    /// Drops the spent rows that are not binding, and adds `rows`.
    fn replace_rows(&mut self, is_spent: IsSpent<'_>, rows: &[Arc<Constraint>], fixings: &[Fixing]);

    /// Drops the spent rows that are not binding, if that takes no factorization.
    fn shed_rows(&mut self, _is_spent: IsSpent<'_>) {}

    fn fix(&mut self, column: usize, value: bool);

    /// Saves the rows, the fixings and the vertex.
    fn push(&mut self);

    /// Returns to the state that was saved last.
    fn pop(&mut self, fixings: &[Fixing]);

    /// Recomputes what rounding may have spoiled.
    fn refresh(&mut self, fixings: &[Fixing]);

    /// Pivots until the vertex is optimal or past `cutoff`, and counts `pivots` down as it does.
    fn solve(
        &mut self,
        fixings: &[Fixing],
        cutoff: f64,
        pivots: &mut usize,
        budget: &mut Budget<'_>,
    ) -> LpStatus;

    /// Lists the rows with a positive dual value.
    fn duals(&self, duals: &mut Vec<(RowId, f64)>);

    /// Writes the value of each free column and, for a basic one, the squared norm of its row of the
    /// tableau or the inverse. The greater the norm, the less a branch on the column raises the bound.
    fn point(&self, values: &mut [f64], norms: &mut [f32]);

    /// The multiples of the rows whose sum holds the basic `column` once and no other basic variable,
    /// or none if the back end cannot tell.
    fn multipliers(&mut self, _column: usize, _budget: &mut Budget<'_>) -> Vec<(usize, f64)> {
        Vec::new()
    }

    /// About the memory that it holds.
    fn bytes(&self) -> usize;
}

/// The cost that a back end treats as 1: the median of the positive ones.
pub(super) fn typical_cost(costs: &[f64]) -> f64 {
    let mut positive: Vec<f64> = costs.iter().copied().filter(|&cost| cost > 0.0).collect();
    if positive.is_empty() {
        return 1.0;
    }
    let middle = positive.len() / 2;
    *positive.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// `costs` over `unit`, each lowered by up to `share` of it to break the ties that stall the method.
fn perturbed(costs: &[f64], unit: f64, share: f64) -> impl Iterator<Item = f64> {
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    costs.iter().enumerate().map(move |(index, &cost)| {
        // The square keeps sums of the noise apart, which multiples of one number would not.
        let noise = share * ((index as f64 + 1.0).powi(2) * GOLDEN_RATIO).fract();
        if cost > 0.0 { cost / unit * (1.0 - noise) } else { 0.1 * noise }
    })
}
