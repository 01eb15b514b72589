//! The rounds of cuts at a node.

use std::sync::Arc;

use rand::SeedableRng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::effort::Efforts;
use super::lazy::LazyRows;
use super::node::Relaxation;
use crate::exact::cuts::{Cut, Round, Source, Target, is_fractional, knapsack};
use crate::formulation::Row;
use crate::search::{Pacer, Program, Random, Work};

/// A round adds up to this many cuts, and more in proportion to the fractional variables.
const LEAST_CUTS: usize = 10;
const ROOT_CUTS: f64 = 0.3;
const TREE_CUTS: f64 = 0.1;
/// The root ends once its last third of rounds gains less than these shares of a column's cost and of the gap.
const STALL_OF_COST: f64 = 0.08;
const STALL_OF_GAP: f64 = 0.3;
/// A round below the root pays if it gains this share of a typical branch.
const PAYING: f64 = 0.4;
/// A cut with more slack than this leaves the LP.
const LOOSE: f64 = 1e-6;
/// The fewest and the most nodes between two rounds below the root.
const SHORTEST_PAUSE: f64 = 0.5;
const LONGEST_PAUSE: f64 = 200.0;

/// The root goes on with the separators alone until so many rounds together gain too little.
const PATIENCE: usize = 8;
/// Another node does so while a round gains this share of a typical branch.
const PAYING_LAZILY: f64 = 0.2;

pub(super) struct Cutter<'a> {
    lazy: LazyRows<'a>,
    /// The program's rows that have knapsack covers, and the addresses of all its rows.
    knapsacks: Vec<Arc<Row>>,
    own_rows: FxHashSet<usize>,
    is_monotone: bool,
    /// Cuts of the root that have left its LP, the latest last. Those of other nodes hold only there.
    pool: Vec<Arc<Row>>,
    efforts: Efforts,
    /// The nodes from one round below the root to the next, and those since the last.
    pause: f64,
    waited: f64,
    random: Random,
}

fn address(row: &Arc<Row>) -> usize {
    Arc::as_ptr(row).addr()
}

fn is_monotone(rows: &[Arc<Row>]) -> bool {
    rows.iter().all(|row| row.terms().all(|(_, coefficient)| coefficient > 0))
}

/// How many cuts a round at `point` adds.
fn round_size(point: &[f64], is_root: bool) -> usize {
    let fractional = point.iter().filter(|&&value| is_fractional(value)).count();
    LEAST_CUTS + (fractional as f64 * if is_root { ROOT_CUTS } else { TREE_CUTS }) as usize
}

impl<'a> Cutter<'a> {
    pub(super) fn new(program: &'a Program, relaxation: &Relaxation<'_>, seed: u64) -> Self {
        let rows = &relaxation.rows;
        Self {
            lazy: LazyRows::new(program),
            knapsacks: rows.iter().filter(|row| knapsack::applies(row)).cloned().collect(),
            own_rows: rows.iter().map(address).collect(),
            is_monotone: is_monotone(rows),
            pool: Vec::new(),
            efforts: Efforts::new(),
            pause: 1.0,
            waited: 0.0,
            random: Random::seed_from_u64(seed),
        }
    }

    /// Adds cuts to the root until a branch would gain more. Says whether it may still hold a better set.
    pub(super) async fn strengthen_root(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        pacer: &mut Pacer<'_>,
    ) -> bool {
        let mut bounds = vec![relaxation.bound];
        loop {
            let least = STALL_OF_COST * relaxation.lp.typical_cost();
            if !(self.enforce(relaxation, true, least, pacer).await
                && self.round(relaxation, true, pacer).await)
            {
                return false;
            }
            bounds.push(relaxation.bound);
            // Branching gains about as much with each doubling of the work, so cuts are judged alike.
            let Some(earlier) = bounds.len().checked_sub(1 + (bounds.len() / 3).max(2)) else { continue };
            let room = relaxation.target() - relaxation.bound;
            let least = least.min(STALL_OF_GAP * room);
            if relaxation.bound - bounds[earlier] <= least {
                return self.enforce(relaxation, true, least, pacer).await;
            }
        }
    }

    /// Gives another node a round, the less often the less that gains beside a branch's `typical_gain`.
    pub(super) async fn strengthen(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        typical_gain: f64,
        pacer: &mut Pacer<'_>,
    ) -> bool {
        let least = PAYING_LAZILY * typical_gain;
        if !self.enforce(relaxation, false, least, pacer).await {
            return false;
        }
        self.waited += 1.0;
        while self.waited >= self.pause {
            self.waited = if self.pause < 1.0 { self.waited - self.pause } else { 0.0 };
            let before = relaxation.bound;
            let is_open = self.round(relaxation, false, pacer).await;
            let paid = !is_open || relaxation.bound - before > PAYING * typical_gain;
            self.pause = (self.pause * if paid { 0.7 } else { 1.4 }).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
            if !is_open {
                self.waited = 0.0;
                return false;
            }
        }
        true
    }

    /// Adds rows of the separators while they gain more than `least`, or reject a whole point. Says whether
    /// the node may still hold a better set.
    async fn enforce(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        is_root: bool,
        least: f64,
        pacer: &mut Pacer<'_>,
    ) -> bool {
        let (mut bounds, patience) = (vec![relaxation.bound], if is_root { PATIENCE } else { 1 });
        while self.lazy.has_separators() {
            let Relaxation { point, fixings, .. } = &*relaxation;
            let has_stalled =
                bounds.iter().nth_back(patience).is_some_and(|earlier| relaxation.bound - earlier <= least);
            if has_stalled && point.iter().any(|&value| is_fractional(value)) {
                break;
            }
            let count = round_size(point, is_root);
            let rows =
                self.lazy.violated(point, is_root, if is_root { count } else { LEAST_CUTS }, pacer).await;
            let mut round = Round::new(Target { rows: &[], slacks: &[], point, fixings, is_monotone: false });
            let offering = round.offer(&rows);
            let (cuts, work) = round.best(count);
            pacer.spend(offering + work).await;
            if cuts.is_empty() {
                break;
            }
            relaxation.incumbent.audit_cuts(cuts.iter().map(|cut| &*cut.row), fixings);
            self.reload(relaxation, &cuts, is_root);
            let pivots = relaxation.lp.pivots;
            if !relaxation.solve(pacer).await {
                return false;
            }
            if relaxation.lp.pivots == pivots {
                break;
            }
            bounds.push(relaxation.bound);
        }
        true
    }

    async fn round(&mut self, relaxation: &mut Relaxation<'_>, is_root: bool, pacer: &mut Pacer<'_>) -> bool {
        let began = pacer.budget.spent();
        let cuts = self.separate(relaxation, is_root, pacer).await;
        relaxation.incumbent.audit_cuts(cuts.iter().map(|cut| &*cut.row), &relaxation.fixings);
        let added: FxHashMap<usize, &Cut> = cuts.iter().map(|cut| (address(&cut.row), cut)).collect();
        self.pool.retain(|row| !(is_root && added.contains_key(&address(row))));
        self.reload(relaxation, &cuts, is_root);
        let is_open = relaxation.solve(pacer).await;
        for (row, dual) in relaxation.duals() {
            if let Some(&&Cut { source: Some(source), violation, .. }) = added.get(&address(row)) {
                self.efforts.credit(source, dual * violation);
            }
        }
        self.efforts.settle(pacer.budget.spent() - began);
        is_open
    }

    async fn separate(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        is_root: bool,
        pacer: &mut Pacer<'_>,
    ) -> Vec<Cut> {
        let Relaxation { lp, point, fixings, .. } = relaxation;
        let rows = lp.rows().to_vec();
        let slacks: Vec<f64> = (0..rows.len()).map(|row| lp.slack(row)).collect();
        let count = round_size(point, is_root);
        let mut round = Round::new(Target {
            rows: &rows,
            slacks: &slacks,
            point,
            fixings,
            is_monotone: self.is_monotone && (!self.lazy.has_separators() || is_monotone(&rows)),
        });
        pacer.spend(20 * rows.len() as Work + round.add_knapsack_covers(&self.knapsacks)).await;
        // They cost next to nothing, so the dearer sources wait while these can fill a round.
        let is_filled = is_root && round.len() >= count;
        pacer.spend(round.offer(&self.pool)).await;
        for source in Source::ALL.into_iter().filter(|_| !is_filled) {
            let (runs, began) = (self.efforts.runs(source), pacer.budget.spent());
            if runs > 0 {
                round.add(source, runs, count, lp, &mut self.random, pacer).await;
                self.efforts.charge(source, pacer.budget.spent() - began);
            }
        }
        let (cuts, work) = round.best(count);
        pacer.spend(work).await;
        cuts
    }

    /// Swaps the LP's loose cuts for `cuts`.
    fn reload(&mut self, relaxation: &mut Relaxation<'_>, cuts: &[Cut], is_root: bool) {
        let lp = &relaxation.lp;
        let mut basis = lp.basis(|index| {
            let row = &lp.rows()[index];
            let is_spent = lp.slack(index) > LOOSE && !self.own_rows.contains(&address(row));
            if is_spent && is_root {
                self.pool.push(row.clone());
            }
            is_spent
        });
        self.pool.drain(..self.pool.len().saturating_sub(relaxation.rows.len()));
        basis.add_rows(cuts.iter().map(|cut| cut.row.clone()));
        relaxation.lp.load(basis, &relaxation.fixings);
    }
}
