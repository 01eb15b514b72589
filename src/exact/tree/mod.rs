//! The generic branch-and-cut driver.

mod assignment;
mod bit_graph;
mod branching;
mod certificate;
mod cutting;
mod endgame;
mod node;
mod pool;
mod prepare;
mod residual;
#[cfg(test)]
mod tests;
mod walk;

use assignment::Assignment;
use bit_graph::BitGraph;
use branching::Brancher;
use certificate::Certificate;
use cutting::Cutter;
use endgame::Endgame;
use node::{Evaluator, Knowledge, NodeDecision};
use pool::Pool;
use walk::Walker;

use super::frontier;
use super::lp::{Dense, Fixing, LpSolver, LpStatus, RowId};
use super::simd::Simd;
use crate::formulation::Cost;
use crate::search::{Budget, Incumbent, Program, Work};

/// The dense simplex beats Clp up to about this many cells. Without Clp it goes on to what fits.
const MAX_DENSE_CELLS: usize = if cfg!(feature = "cbc") { 1000 * 1000 } else { 2500 * 2500 };
/// Past this many nonzeros, one factorization could overrun a deadline by more than a second.
const MAX_ENTRIES: usize = 2_000_000;
const MAX_RELAXATION_ROUNDS: usize = 200;

/// Whether a program with this many nonzeros is small enough for the LP engines.
pub(crate) fn accepts(entries: usize) -> bool {
    entries <= MAX_ENTRIES
}

/// Settles `incumbent`, or raises its bound as far as `budget` allows. A program that is too large
/// for the LP engines is left alone.
pub(crate) fn solve(program: &Program, incumbent: &Incumbent<'_>, threads: usize, budget: &mut Budget<'_>) {
    let Some(known) = prepare(program, incumbent.cost(), budget) else { return };
    if fits_dense(&known) {
        let simd = Simd::fastest();
        search(known, |costs| Dense::new(costs, simd), incumbent, threads, budget);
    } else {
        #[cfg(feature = "cbc")]
        search(known, super::lp::Sparse::new, incumbent, threads, budget);
    }
}

/// The value of the LP with the separators' cuts, or a lower bound on it if `budget` ends first.
/// `None` if the LP is infeasible.
pub(crate) fn relaxation_bound(program: &Program, budget: &mut Budget<'_>) -> Option<f64> {
    let Some(known) = prepare(program, Incumbent::INFINITE, budget) else { return Some(0.0) };
    #[cfg(feature = "cbc")]
    let lp = super::lp::Sparse::new(&known.costs);
    #[cfg(not(feature = "cbc"))]
    let Some(lp) = fits_dense(&known).then(|| Dense::new(&known.costs, Simd::fastest())) else {
        return Some(0.0);
    };
    cutting_planes(known, lp, budget)
}

fn cutting_planes(mut known: Knowledge<'_>, mut lp: impl LpSolver, budget: &mut Budget<'_>) -> Option<f64> {
    let total: f64 = known.costs.iter().sum();
    let (mut certificate, mut bound) = (Certificate::default(), 0.0f64);
    let mut point: Vec<f64> =
        known.assignment.fixings.iter().map(|&fixing| f64::from(fixing == Some(true))).collect();
    let mut mobility = vec![0.0; point.len()];
    let mut rows = known.first_rows.clone();
    lp.load(known.node(), &rows);
    for _ in 0..MAX_RELAXATION_ROUNDS {
        let status = lp.solve(known.node(), 2.0 * total + 1.0, budget);
        certificate.duals.clear();
        lp.duals(&mut certificate.duals);
        certificate.derive(&known.costs, known.node());
        bound = bound.max(certificate.bound);
        if status != LpStatus::Optimal || bound > total {
            break;
        }
        lp.point(&mut point, &mut mobility);
        rows.clear();
        known.cutter.separate_all(known.program, &mut known.pool, &point, &mut rows, budget);
        cutting::keep_deepest(&mut rows, known.pool.rows(), &point, usize::MAX);
        if rows.is_empty() {
            break;
        }
        lp.add_rows(known.node(), &rows);
    }
    (bound <= total).then_some(bound)
}

/// The root of the search for sets cheaper than `cutoff`.
fn prepare<'a>(program: &'a Program, cutoff: Cost, budget: &mut Budget<'_>) -> Option<Knowledge<'a>> {
    let entries: usize = program.rows.iter().map(|row| row.terms().len()).sum();
    if !accepts(entries) || !budget.spend(50 * (entries + program.costs.len()) as Work) {
        return None;
    }
    let fixing = |variable: usize| -> Fixing {
        let is_out = program.zeros.contains(variable) || program.costs[variable] >= cutoff;
        if program.ones.contains(variable) { Some(true) } else { is_out.then_some(false) }
    };
    let fixings: Vec<Fixing> = (0..program.costs.len()).map(fixing).collect();
    let rows = prepare::essential_rows(&program.rows, &fixings);
    Some(Knowledge {
        program,
        costs: program
            .costs
            .iter()
            .zip(&fixings)
            .map(|(&cost, &fixing)| if fixing == Some(false) { 0.0 } else { cost as f64 })
            .collect(),
        endgame: Endgame::new(program, &rows, &Assignment::new(fixings.clone(), &rows)),
        assignment: Assignment::new(fixings, &rows),
        cutter: Cutter::new(program, &rows),
        brancher: Brancher::new(program.member_count),
        club: BitGraph::new(program).filter(BitGraph::is_club),
        first_rows: (0..rows.len() as RowId).collect(),
        pool: Pool::new(rows),
    })
}

fn fits_dense(known: &Knowledge<'_>) -> bool {
    let free = known.assignment.fixings.iter().filter(|fixing| fixing.is_none()).count();
    // Cuts can add about as many binding rows as there are variables.
    free * known.pool.base().len().max(free) <= MAX_DENSE_CELLS
}

fn search<L: LpSolver>(
    known: Knowledge<'_>,
    new_lp: impl Fn(&[f64]) -> L + Sync,
    incumbent: &Incumbent<'_>,
    threads: usize,
    budget: &mut Budget<'_>,
) {
    let mut lp = new_lp(&known.costs);
    lp.load(known.node(), &known.first_rows);
    let mut evaluator = Evaluator::new(known, lp, incumbent);
    let decision = evaluator.evaluate(None, true, budget);
    if matches!(decision, NodeDecision::Prune) {
        return incumbent.settle();
    }
    incumbent.raise_bound(evaluator.bound.ceil() as Cost);
    let known = &mut evaluator.known;
    known.first_rows.clear();
    evaluator.lp.visit_rows(|id| known.first_rows.push(id));
    let template = known.clone();
    let another = || Walker {
        evaluator: Evaluator::new(template.clone(), new_lp(&template.costs), incumbent),
        is_at_root: false,
    };
    frontier::search(
        &mut Walker { evaluator, is_at_root: true },
        another,
        Vec::new(),
        incumbent,
        threads,
        budget,
    );
}
