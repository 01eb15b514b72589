//! What the search knows of a program.

use std::sync::Arc;

use super::assignment::Assignment;
use super::bit_graph::BitGraph;
use super::branching::Brancher;
use super::cutting::Cutter;
use super::endgame::Endgame;
use super::pool::Pool;
use crate::exact::lp::prepare::{essential_rows, root};
use crate::exact::lp::{LpNode, RowId};
use crate::formulation::Cost;
use crate::search::Program;

/// The dense simplex beats Clp up to about this many cells. Without Clp it goes on until one batch
/// of pivots takes a quarter of a second.
pub(super) const MAX_DENSE_CELLS: usize = if cfg!(feature = "cbc") { 1000 * 1000 } else { 2500 * 2500 };

/// All that a copy of the search knows apart from its LP. The others start from what the first knew
/// after the root.
#[derive(Clone)]
pub(super) struct Knowledge {
    pub(super) program: Arc<Program>,
    pub(super) costs: Vec<f64>,
    pub(super) assignment: Assignment,
    pub(super) pool: Pool,
    pub(super) endgame: Option<Endgame>,
    pub(super) cutter: Cutter,
    pub(super) brancher: Brancher,
    /// Present for a club that is small enough to propagate distances on.
    pub(super) club: Option<BitGraph>,
    /// The rows with which the LP of a subtree starts.
    pub(super) first_rows: Vec<RowId>,
}

impl Knowledge {
    pub(super) fn node(&self) -> LpNode<'_> {
        LpNode { rows: self.pool.rows(), fixings: &self.assignment.fixings }
    }

    /// The root of the search for sets cheaper than `cutoff`.
    pub(super) fn new(program: Arc<Program>, cutoff: Cost) -> Self {
        let (fixings, costs) = root(&program, cutoff);
        let rows = essential_rows(&program.rows, &fixings);
        let assignment = Assignment::new(fixings, &rows);
        Self {
            costs,
            endgame: Endgame::new(&program, &rows, &assignment),
            assignment,
            cutter: Cutter::new(&program, &rows),
            brancher: Brancher::new(program.member_count),
            club: BitGraph::new(&program).filter(BitGraph::is_club),
            first_rows: (0..rows.len() as RowId).collect(),
            pool: Pool::new(rows),
            program,
        }
    }

    pub(super) fn fits_dense(&self) -> bool {
        let free = self.assignment.fixings.iter().filter(|fixing| fixing.is_none()).count();
        // Cuts can add about as many binding rows as there are variables.
        free * self.pool.base().len().max(free) <= MAX_DENSE_CELLS
    }

    /// The cost of the variables that are fixed at 1.
    pub(super) fn fixed_cost(&self) -> f64 {
        self.costs
            .iter()
            .zip(&self.assignment.fixings)
            .map(|(cost, &fixing)| cost * f64::from(fixing == Some(true)))
            .sum()
    }
}
