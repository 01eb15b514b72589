//! The generic branch-and-cut driver.

mod assignment;
mod bit_graph;
mod branching;
mod cutting;
mod endgame;
mod frontier;
mod knowledge;
mod node;
mod pool;
mod root_bound;
mod size;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::{Arc, OnceLock};

use frontier::{Frontier, Path, Seat};
use knowledge::Knowledge;
use node::{Evaluator, NodeDecision};
pub(crate) use root_bound::relaxation_bound;
use size::TreeSize;
use walk::Walker;

use super::lp::{Dense, LpSolver, MAX_ENTRIES};
use super::simd::Simd;
use crate::Error;
use crate::formulation::{Cost, Formulation, Separator};
use crate::search::{Blueprint, Cover, Pacer, Program, Purpose, Work, linear, resumable};
use crate::symmetry::Symmetries;

/// Setting up takes this for each nonzero and each variable.
const SETUP_WORK: [usize; 2] = [50, 500];
const SETUP_BYTES: [usize; 2] = [150, 1_400];
/// The root takes about an iteration for each row, at this work for each row.
const ROOT_WORK: f64 = 150.0;
/// No proof is expected of a tree whose root alone takes longer than a minute.
const LONGEST_ROOT: f64 = 60e9;

/// A tableau of so many cells stays in the second-level cache, and one with this many for each
/// nonzero is no larger than the factors that it stands for.
const QUICK_CELLS: usize = 400 * 400;
const CELLS_PER_ENTRY: usize = 10;
/// Past both of these, knapsack covers swell the tableau to several times its size.
const KNAPSACK_COLUMNS: usize = 256;
const KNAPSACK_DEMAND: u32 = 4;

/// What the copies of one search share.
struct Tree {
    program: Box<dyn Fn() -> Program + Send + Sync>,
    frontier: Frontier,
    symmetries: Symmetries,
    /// What the first copy knew after the root.
    template: OnceLock<Knowledge>,
}

/// The search of `formulation`, where `separators` enforce what its rows do not.
pub(crate) fn on_graph(
    formulation: &Arc<Formulation>,
    separators: Vec<Arc<dyn Separator>>,
    symmetries: &Symmetries,
) -> Option<Blueprint> {
    let (own, entries) = (formulation.clone(), formulation.entry_count());
    let open =
        formulation.vertex_count().saturating_sub(formulation.required.len() + formulation.forbidden.len());
    blueprint(entries, open, symmetries, move || Program::of_formulation(&own, separators.clone()))
}

pub(crate) fn on_cover(cover: &Arc<Cover>, symmetries: &Symmetries) -> Option<Blueprint> {
    let own = cover.clone();
    blueprint(cover.entry_count(), cover.column_count(), symmetries, move || Program::of_cover(&own))
}

/// Whether this search is worth running beside the cutting planes.
pub(crate) fn suits(cover: &Cover) -> bool {
    let is_swollen = cover.column_count() > KNAPSACK_COLUMNS
        && cover.demands.iter().any(|&demand| demand > KNAPSACK_DEMAND);
    let is_dense = cover.row_count() * cover.column_count() <= CELLS_PER_ENTRY * cover.entry_count();
    (is_dense || !is_swollen) && is_quick(cover.entry_count(), [cover.row_count(), cover.column_count()])
}

/// Whether a dense tableau of this shape pivots faster than sparse factors of so many nonzeros would.
pub(crate) fn is_quick(entries: usize, [rows, columns]: [usize; 2]) -> bool {
    let cells = rows.max(columns).saturating_mul(columns);
    cells <= QUICK_CELLS.max(CELLS_PER_ENTRY * entries).min(knowledge::MAX_DENSE_CELLS)
}

fn blueprint(
    entries: usize,
    variables: usize,
    symmetries: &Symmetries,
    program: impl Fn() -> Program + Send + Sync + 'static,
) -> Option<Blueprint> {
    let scaled = |rates| linear(rates, entries, variables);
    let purpose = if ROOT_WORK * (variables as f64).powi(2) <= LONGEST_ROOT {
        Purpose::Proof
    } else {
        Purpose::Sideline
    };
    let tree = Arc::new(Tree {
        program: Box::new(program),
        frontier: Frontier::default(),
        symmetries: symmetries.clone(),
        template: OnceLock::new(),
    });
    let blueprint = Blueprint::new("branch-and-cut", purpose, &tree, |tree, job, _| {
        resumable(job, move |mut pacer| async move { tree.search(&mut pacer).await.into() })
    });
    (entries <= MAX_ENTRIES).then(|| blueprint.needing(scaled(SETUP_BYTES), scaled(SETUP_WORK)).parallel())
}

impl Tree {
    async fn search(&self, pacer: &mut Pacer<'_>) -> Result<(), Error> {
        let seat = self.frontier.join(pacer.job.incumbent);
        let (known, subtree) = if seat.is_first() {
            let program = (self.program)();
            let entries: usize = program.rows.iter().map(|row| row.terms().len()).sum();
            pacer.budget.spend(linear(SETUP_WORK, entries, program.costs.len()) as Work);
            (Knowledge::new(Arc::new(program), pacer.job.incumbent.cost()), None)
        } else {
            let Some((subtree, known)) = seat.take(pacer).await.zip(self.template.get()) else {
                return Ok(());
            };
            (known.clone(), Some(subtree))
        };
        if known.fits_dense() {
            let lp = Dense::new(&known.costs, Simd::fastest());
            return self.walk(known, lp, seat, subtree, pacer).await;
        }
        #[cfg(feature = "cbc")]
        {
            let lp = super::lp::Sparse::new(&known.costs);
            self.walk(known, lp, seat, subtree, pacer).await?;
        }
        Ok(())
    }

    /// Searches `subtree`, or else the whole tree, and then whatever the other copies give away.
    async fn walk<'a>(
        &self,
        known: Knowledge,
        lp: impl LpSolver,
        seat: Seat<'a>,
        mut subtree: Option<(Path, Cost)>,
        pacer: &mut Pacer<'_>,
    ) -> Result<(), Error> {
        let incumbent = pacer.job.incumbent;
        let mut walker =
            Walker { evaluator: Evaluator::new(known, lp, incumbent), seat, size: TreeSize::new() };
        if subtree.is_none() {
            walker.jump(Vec::new());
            let evaluator = &mut walker.evaluator;
            if matches!(evaluator.evaluate(None, true, pacer).await?, NodeDecision::Prune) {
                walker.seat.report(None);
                return Ok(());
            }
            let known = &mut evaluator.known;
            known.first_rows.clear();
            evaluator.lp.visit_rows(|id| known.first_rows.push(id));
            self.template.get_or_init(|| known.clone());
        }
        loop {
            let floor = subtree.as_ref().map_or(0, |&(_, bound)| bound);
            // The path to a subtree does not say which of its ones were branches.
            let symmetries = if subtree.is_none() { self.symmetries.clone() } else { Symmetries::default() };
            if let Some((path, _)) = subtree {
                walker.jump(path);
            }
            if !walker.explore(floor, &symmetries, pacer).await? {
                return Ok(());
            }
            walker.seat.report(None);
            subtree = walker.seat.take(pacer).await;
            if subtree.is_none() {
                return Ok(());
            }
        }
    }
}
