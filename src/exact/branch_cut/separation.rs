//! The rounds of cuts at a node. This is where the driver calls separators and the general cuts.
//!
//! The pool, the knapsack covers and the separators come first, while they raise the bound. Then
//! come the rounding cuts, which are dearer and hold only below their node.

use std::sync::Arc;
use std::time::Instant;

use rand::SeedableRng;

use super::domain::Domain;
use super::pool::{Backoff, Pool};
use super::relaxation::Relaxation;
use super::settings::Settings;
use crate::exact::cuts::{Cut, RoundingCuts, is_fractional, knapsack, select};
use crate::exact::lp::{Constraint, Origin, Rounding};
use crate::search::{Candidate, Program, Random, Work, Yielder, lock};

/// A round adds up to this many cuts, and more in proportion to the fractional columns.
const LEAST_CUTS: usize = 10;
const ROOT_CUTS: f64 = 0.3;
const TREE_CUTS: f64 = 0.1;
/// A row violated by less than this is not worth a place in the LP.
const ROOT_VIOLATION: f64 = 0.02;
const TREE_VIOLATION: f64 = 0.25;
/// A round below the root pays if it gains this share of a typical branch.
const PAYING: f64 = 0.4;
/// However little they pay, a source and a round of rounding cuts get this share of the nodes, and a
/// method this share of those rounds.
const LEAST_RATE: f64 = 0.001;
const LEAST_RATE_OF_METHOD: f64 = 0.1;
/// The root stops once some rounds together gain less than these shares of a column's cost and of the gap.
const STALL_OF_COST: f64 = 0.08;
const STALL_OF_GAP: f64 = 0.3;
const SHARES_PER_MEMBER: f64 = 4.0;
const ROOT_PATIENCE: usize = 8;
/// Sets that are rejected at one node before it branches anyway.
const MAX_REJECTIONS: usize = 200;

type Rows = Vec<Arc<Constraint>>;

/// A source of rows that hold at every node.
#[derive(Clone, Copy)]
enum Source {
    Pool,
    Knapsacks,
    Separator(usize),
}

#[derive(Clone)]
pub(super) struct Separation {
    pool: Pool,
    /// The program's rows that have knapsack covers.
    knapsacks: Rows,
    sources: Vec<(Source, Backoff)>,
    is_thorough: bool,
    /// How often a node gets a round of rounding cuts, and each method a run in such a round.
    rounds: Backoff,
    methods: [Backoff; Rounding::ALL.len()],
    random: Random,
    /// How many nodes below the root it has seen.
    nodes: u64,
}

impl Separation {
    pub(super) fn new(program: &Program, domain: &Domain, settings: Settings, seed: u64) -> Self {
        let knapsacks: Rows =
            domain.rows.iter().filter(|row| knapsack::applies(row, program.whole_count)).cloned().collect();
        let sources = [Source::Pool].into_iter().chain((!knapsacks.is_empty()).then_some(Source::Knapsacks));
        let sources = sources.chain((0..program.separators.len()).map(Source::Separator));
        Self {
            pool: Pool::new(domain.rows.len()),
            knapsacks,
            sources: sources.map(|source| (source, Backoff::new(LEAST_RATE))).collect(),
            is_thorough: settings.is_thorough,
            rounds: Backoff::new(LEAST_RATE),
            methods: [Backoff::new(LEAST_RATE_OF_METHOD); Rounding::ALL.len()],
            random: Random::seed_from_u64(seed),
            nodes: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.pool.bytes()
    }

    /// Adds cuts to the root until a branch would gain more.
    async fn strengthen_root(&mut self, root: &mut Relaxation<'_>, yielder: &mut Yielder<'_>) -> bool {
        let unit = cost_of_member(root);
        let (mut bounds, mut least, mut has_stalled) =
            (vec![root.bound], STALL_OF_COST * unit, !self.is_thorough);
        loop {
            let mut recent = vec![root.bound];
            // The few rows of the pool and the knapsacks do not repay a solve of their own after the first.
            let has_own_rounds = bounds.len() == 1 || !root.program.separators.is_empty();
            while has_own_rounds
                && recent.iter().nth_back(ROOT_PATIENCE).is_none_or(|earlier| root.bound - earlier > least)
            {
                if !self.enforce(root, yielder).await {
                    return false;
                }
                if !self.add_all_violated(root, yielder).await {
                    break;
                }
                if !root.solve(yielder).await {
                    return false;
                }
                recent.push(root.bound);
            }
            if !self.enforce(root, yielder).await {
                return false;
            }
            if has_stalled {
                return true;
            }
            if !self.round_of_rounding(root, yielder).await {
                return false;
            }
            bounds.push(root.bound);
            // Branching gains about as much with each doubling of the work, so cuts are judged alike.
            least = (STALL_OF_COST * unit).min(STALL_OF_GAP * (root.target() - root.bound));
            has_stalled = bounds
                .iter()
                .nth_back((bounds.len() / 3).max(2))
                .is_some_and(|earlier| root.bound - earlier <= least);
        }
    }

    /// Adds cuts while they gain enough beside a branch's `typical_gain`. Says whether the node is still
    /// open, as the other rounds do.
    pub(super) async fn strengthen(
        &mut self,
        node: &mut Relaxation<'_>,
        typical_gain: f64,
        yielder: &mut Yielder<'_>,
    ) -> bool {
        if node.is_root {
            return self.strengthen_root(node, yielder).await;
        }
        self.nodes += 1;
        let (least, node_work) = (PAYING * typical_gain, (1 + yielder.budget.spent() / self.nodes) as f64);
        loop {
            if !self.enforce(node, yielder).await {
                return false;
            }
            let (before, began) = (node.value, yielder.budget.spent());
            let Some((index, rows)) = self.ask_next(node, yielder) else { break };
            // A branch gains `typical_gain` for the work of two nodes, and a dear search must do as well.
            let price = typical_gain * (yielder.budget.spent() - began) as f64 / (2.0 * node_work);
            let is_open = add(node, rows, yielder).is_empty() || node.solve(yielder).await;
            let gain = if is_open { node.value - before } else { node.target() - before + typical_gain };
            let has_paid = gain > least + price;
            self.sources[index].1.record(has_paid);
            if !is_open {
                return false;
            } else if !has_paid {
                break;
            }
        }
        for _ in 0..if self.is_thorough { self.rounds.runs() } else { 0 } {
            let (before, is_open) = (node.value, self.round_of_rounding(node, yielder).await);
            self.rounds.record(!is_open || node.value - before > least);
            if !is_open {
                return false;
            }
        }
        self.enforce(node, yielder).await
    }

    /// The first source that is due and has rows, with those.
    fn ask_next(&mut self, node: &Relaxation<'_>, yielder: &mut Yielder<'_>) -> Option<(usize, Rows)> {
        for index in 0..self.sources.len() {
            if self.sources[index].1.runs() > 0 {
                let rows = self.ask(
                    self.sources[index].0,
                    node,
                    Candidate::Point(&node.point),
                    TREE_VIOLATION,
                    yielder,
                );
                if !rows.is_empty() {
                    return Some((index, rows));
                }
                self.sources[index].1.record(false);
            }
        }
        None
    }

    /// While the point is a set, offers it, and cuts it off if it is not feasible.
    pub(super) async fn enforce(&mut self, node: &mut Relaxation<'_>, yielder: &mut Yielder<'_>) -> bool {
        let mut last = None;
        for _ in 0..MAX_REJECTIONS {
            // An LP that is short of precision may return a set that its rows rule out.
            let Some(set) = node.whole_point().filter(|set| last.as_ref() != Some(set)) else { break };
            last = Some(set.clone());
            let mut rows = self.ask(Source::Pool, node, Candidate::Point(&node.point), 0.5, yielder);
            if rows.is_empty() {
                let is_feasible = node.offer(&set, &mut yielder.budget);
                for index in 0..if is_feasible { 0 } else { node.program.separators.len() } {
                    rows.extend(self.ask(Source::Separator(index), node, Candidate::Set(&set), 0.5, yielder));
                }
                // The further columns may make the set look better than it is.
                if node.program.member_count < node.point.len() && node.is_open() {
                    last = None;
                    for index in 1..self.sources.len() {
                        let point = Candidate::Point(&node.point);
                        rows.extend(self.ask(self.sources[index].0, node, point, ROOT_VIOLATION, yielder));
                    }
                }
                if is_feasible && rows.is_empty() {
                    break;
                }
            }
            if rows.is_empty() {
                rows.push(Constraint::new(node.program.excluding(&set), Origin::Exclusion));
                self.pool.insert(&rows[0]);
            }
            if add(node, rows, yielder).is_empty() {
                break;
            }
            if !node.solve(yielder).await {
                return false;
            }
            yielder.spend(0).await;
        }
        node.is_open()
    }

    /// Adds the best rows of every source to the LP of `root`, and says whether there was one.
    pub(super) async fn add_all_violated(
        &mut self,
        root: &mut Relaxation<'_>,
        yielder: &mut Yielder<'_>,
    ) -> bool {
        let mut rows = Vec::new();
        for index in 0..self.sources.len() {
            rows.extend(self.ask(
                self.sources[index].0,
                root,
                Candidate::Point(&root.point),
                ROOT_VIOLATION,
                yielder,
            ));
            yielder.spend(0).await;
        }
        !add(root, rows, yielder).is_empty()
    }

    /// The rows of `source` that the point of `node` violates by more than `threshold`.
    fn ask(
        &mut self,
        source: Source,
        node: &Relaxation<'_>,
        candidate: Candidate<'_>,
        threshold: f64,
        yielder: &mut Yielder<'_>,
    ) -> Rows {
        let (began, point) = (Instant::now(), &node.point);
        let (name, rows): (&str, Rows) = match source {
            Source::Pool => {
                let (rows, work) = self.pool.violated(point, threshold);
                yielder.budget.spend(work);
                ("pool", rows)
            }
            Source::Knapsacks => {
                yielder
                    .budget
                    .spend(self.knapsacks.iter().map(|row| 30 + 7 * row.terms().len() as Work).sum());
                let cover = |row: &Arc<Constraint>| {
                    Some(Constraint::new(
                        knapsack::cut(row, point, threshold)?,
                        Origin::Knapsack(Arc::downgrade(row)),
                    ))
                };
                ("knapsack-covers", self.knapsacks.iter().filter_map(cover).collect())
            }
            Source::Separator(index) => {
                let rows = node.program.separate(index, candidate, 0, &mut yielder.budget).into_iter();
                let deep = rows.filter(|row| row.violation(point) > threshold);
                let rows: Rows = deep.map(|row| Constraint::new(row, Origin::Separator(index))).collect();
                rows.iter().for_each(|row| self.pool.insert(row));
                (node.program.separators[index].name(), rows)
            }
        };
        lock(yielder.job.statistics).record(name, 1, rows.len() as u64, began.elapsed());
        rows
    }

    /// Adds one round of rounding cuts and solves again. Says whether the node is still open.
    async fn round_of_rounding(&mut self, node: &mut Relaxation<'_>, yielder: &mut Yielder<'_>) -> bool {
        if node.whole_point().is_some() {
            return true;
        }
        let (began, count, mut rows) = (yielder.budget.spent(), round_size(node), Vec::new());
        for source in [Source::Pool, Source::Knapsacks].into_iter().filter(|_| node.is_root) {
            rows.extend(self.ask(source, node, Candidate::Point(&node.point), ROOT_VIOLATION, yielder));
        }
        let mut works = [0; Rounding::ALL.len()];
        yielder.budget.spend(node.lp.rows().iter().map(|row| 20 + row.terms().len() as Work).sum());
        let mut search = RoundingCuts::new(
            &mut *node.lp,
            &node.point,
            &node.norms,
            &node.domain.fixings,
            node.program.whole_count,
        );
        for method in Rounding::ALL {
            let (runs, spent, clock) =
                (self.methods[method as usize].runs(), yielder.budget.spent(), yielder.time());
            if runs > 0 {
                let found = search.find(method, runs, count, &mut self.random, yielder).await;
                lock(yielder.job.statistics).record(
                    method.name(),
                    1,
                    found.len() as u64,
                    yielder.time() - clock,
                );
                works[method as usize] = yielder.budget.spent() - spent;
                rows.extend(found);
            }
        }
        let cuts = add(node, rows, yielder);
        if node.is_root {
            cuts.iter().for_each(|cut| self.pool.insert(&cut.row));
        }
        let is_open = cuts.is_empty() || node.solve(yielder).await;
        // Each new cut has gained about its dual value times its violation.
        let mut gains = [0.0; Rounding::ALL.len()];
        for (row, dual) in node.duals() {
            if let Origin::Rounding { method, .. } = row.origin {
                gains[method as usize] += cuts
                    .iter()
                    .find(|cut| Arc::ptr_eq(&cut.row, row))
                    .map_or(0.0, |cut| dual * cut.violation);
            }
        }
        // More runs find fewer new cuts, so a method must clearly beat the rate of the whole round.
        let rate = 1.5 * gains.iter().sum::<f64>() / (yielder.budget.spent() - began) as f64;
        for ((backoff, gain), work) in
            self.methods.iter_mut().zip(gains).zip(works).filter(|&(_, work)| work > 0)
        {
            backoff.record(gain > rate * work as f64);
        }
        is_open
    }
}

/// What a branch is about. Where further columns bear the costs, a member stands for several times its share of them.
fn cost_of_member(root: &Relaxation<'_>) -> f64 {
    let count = root.program.member_count;
    let further = root.domain.costs[count..].iter().filter(|&&cost| cost > 0.0).count();
    root.unit * (SHARES_PER_MEMBER * further as f64 / count.max(1) as f64).max(1.0)
}

fn round_size(node: &Relaxation<'_>) -> usize {
    let fractional = node.point.iter().filter(|&&value| is_fractional(value)).count();
    LEAST_CUTS + (fractional as f64 * if node.is_root { ROOT_CUTS } else { TREE_CUTS }) as usize
}

/// Adds the best of `rows` to the LP, and returns those.
fn add(node: &mut Relaxation<'_>, rows: Rows, yielder: &mut Yielder<'_>) -> Vec<Cut> {
    if rows.is_empty() {
        return Vec::new();
    }
    let (cuts, work) = select(rows, &node.point, round_size(node));
    yielder.budget.spend(work);
    if !cuts.is_empty() {
        node.add_cuts(&cuts.iter().map(|cut| cut.row.clone()).collect::<Rows>());
    }
    cuts
}
