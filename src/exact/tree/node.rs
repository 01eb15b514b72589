//! The work at one node: bound, fix, cut, and decide whether to branch.

use super::branching::{Branch, Brancher, INTEGRALITY};
use super::cutting::keep_deepest;
use super::endgame::Enumerated;
use super::knowledge::Knowledge;
use crate::Error;
use crate::containers::bits::Bits;
use crate::exact::lp::Certificate;
use crate::exact::lp::{LpSolver, LpStatus, RowId, precise};
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Budget, Incumbent, Pacer, Work};

/// A point this near the cost of the best set, as a share of it, ties with it: ten times the
/// rounding of a sum in `f32`.
const TIE: f64 = 1e-5;
/// The LP aims this share past the cutoff, so that the safe bound clears it too.
const OVERSHOOT: f64 = 2e-5;
/// Candidates rejected at one node before it branches anyway.
const MAX_REJECTIONS: usize = 200;
/// Rounds of cuts that may fail to move the root bound before the search starts.
const ROOT_PATIENCE: usize = 5;
const MAX_ROOT_ROUNDS: usize = 200;
const MAX_TREE_ROUNDS: usize = 2;
/// Cuts added in one round on a small model.
const ROOT_CUTS: usize = 50;
const TREE_CUTS: usize = 10;
/// A cut with more slack than this leaves the LP.
const LOOSE: f64 = 0.1;
/// The share of the duals on cuts up to which the endgame is tried.
const MAX_CUT_SHARE: f64 = 0.2;

/// The rounds of cuts at one node.
#[derive(Default)]
struct CutRounds {
    is_root: bool,
    fractional: usize,
    /// How many of those in a row have not moved the bound.
    idle: usize,
    rejections: usize,
}

pub(super) enum NodeDecision {
    /// The node holds nothing better than the incumbent.
    Prune,
    Branch(Branch),
}

pub(super) struct Evaluator<'a, L> {
    pub(super) known: Knowledge,
    pub(super) lp: L,
    incumbent: &'a Incumbent<'a>,
    /// The best bound seen at the current node.
    pub(super) bound: f64,
    /// No set costs more, so a higher bound proves that there is none.
    total_cost: f64,
    certificate: Certificate,
    point: Vec<f64>,
    mobility: Vec<f32>,
    found: Vec<RowId>,
    /// The ties to pass over before the next precise solve, and after that one if it fails too.
    tie_pause: (u32, u32),
}

impl<'a, L: LpSolver> Evaluator<'a, L> {
    pub(super) fn new(known: Knowledge, lp: L, incumbent: &'a Incumbent<'a>) -> Self {
        let count = known.costs.len();
        Self {
            total_cost: known.costs.iter().sum(),
            known,
            lp,
            incumbent,
            bound: 0.0,
            certificate: Certificate::default(),
            point: vec![0.0; count],
            mobility: vec![1.0; count],
            found: Vec::new(),
            tie_pause: (0, 1),
        }
    }

    pub(super) fn fix(&mut self, variable: usize, value: bool) {
        self.known.assignment.fix(variable, value);
        self.lp.fix(variable, value);
    }

    /// About the memory that it holds, with the program and the copy of its rows in `assignment`.
    pub(super) fn bytes(&self) -> usize {
        3 * self.known.pool.bytes() + 200 * self.point.len() + self.lp.bytes()
    }

    /// The highest cost that would improve on the incumbent.
    fn target(&self) -> f64 {
        (self.incumbent.cost() as f64 - 1.0).min(self.total_cost)
    }

    /// Evaluates the node that the side `up` of a branch led to, or else the root of a subtree.
    pub(super) async fn evaluate(
        &mut self,
        mut arrival: Option<(Branch, bool)>,
        is_root: bool,
        pacer: &mut Pacer<'_>,
    ) -> Result<NodeDecision, Error> {
        let mut rounds = CutRounds { is_root, ..CutRounds::default() };
        self.bound = f64::NEG_INFINITY;
        if self.propagate(&mut pacer.budget).is_none() || self.is_exhausted(false, &mut pacer.budget) {
            return Ok(NodeDecision::Prune);
        }
        loop {
            let previous = self.bound;
            let status = self.solve(is_root, pacer).await?;
            self.learn(arrival.take(), previous);
            let budget = &mut pacer.budget;
            if self.bound > self.target() {
                return Ok(NodeDecision::Prune);
            }
            self.read_point();
            if self.is_tied() && self.breaks_tie(budget) {
                return Ok(NodeDecision::Prune);
            }
            self.fix_by_reduced_costs();
            self.drop_spent_rows();
            match (self.propagate(budget), status) {
                (None, _) => return Ok(NodeDecision::Prune),
                (Some(true), LpStatus::Optimal) => continue,
                (Some(false), LpStatus::Optimal) => {}
                _ => break,
            }
            if rounds.fractional + rounds.rejections == 0 && self.is_exhausted(true, budget) {
                return Ok(NodeDecision::Prune);
            }
            self.find_cuts(&mut rounds, self.bound - previous, budget);
            if !self.add_found_cuts(is_root) {
                break;
            }
            if is_root || pacer.budget.limits().is_reached() {
                pacer.spend(0).await;
            }
        }
        Ok(self.branch_or_finish())
    }

    /// Whether the point costs as much as the best set, though its bound falls short of that.
    fn is_tied(&self) -> bool {
        let cost: f64 = self.known.costs.iter().zip(&self.point).map(|(cost, value)| cost * value).sum();
        cost * (1.0 + TIE) >= self.target() + 1.0
    }

    /// Whether exact sums or a precise solve prune the node.
    fn breaks_tie(&mut self, budget: &mut Budget<'_>) -> bool {
        if self.known.fixed_cost() > self.target() {
            return true;
        }
        let (left, next) = self.tie_pause;
        if left > 0 {
            self.tie_pause.0 -= 1;
            return false;
        }
        let mut ids = Vec::new();
        self.lp.visit_rows(|id| ids.push(id));
        ids.sort_unstable();
        ids.dedup();
        let (duals, work) = precise::duals(&self.known.costs, self.known.node(), &ids);
        let mut certificate = Certificate { duals, ..Certificate::default() };
        budget.spend(work + certificate.derive(&self.known.costs, self.known.node()));
        self.bound = self.bound.max(certificate.bound);
        let is_pruned = self.bound > self.target();
        self.tie_pause = if is_pruned { (0, 1) } else { (next, next.saturating_mul(2)) };
        is_pruned
    }

    /// Credits the rise of the bound from `previous` to the branch or the cuts that caused it.
    fn learn(&mut self, arrival: Option<(Branch, bool)>, previous: f64) {
        let target = self.target();
        let Knowledge { brancher, cutter, .. } = &mut self.known;
        if let Some((branch, up)) = arrival {
            // The LP stops at the cutoff, so a pruned side tells only that its gain was enough.
            brancher.learn(branch, up, self.bound.min(target + 0.2));
        }
        cutter.judge(self.bound > target.min(previous + brancher.typical_gain()));
    }

    /// Lists the cuts for the point, unless the node has had enough rounds.
    fn find_cuts(&mut self, rounds: &mut CutRounds, gain: f64, budget: &mut Budget<'_>) {
        if let Some(set) = self.whole_point() {
            rounds.rejections += 1;
            if rounds.rejections <= MAX_REJECTIONS {
                self.enforce(&set, budget);
            }
            return;
        }
        rounds.fractional += 1;
        rounds.idle = if gain > 1e-4 * self.bound.abs() { 0 } else { rounds.idle + 1 };
        let room = self.target() - self.bound;
        let Knowledge { program, pool, cutter, brancher, .. } = &mut self.known;
        if rounds.is_root && rounds.idle <= ROOT_PATIENCE && rounds.fractional <= MAX_ROOT_ROUNDS {
            cutter.separate_all(program, pool, &self.point, &mut self.found, budget);
        } else if !rounds.is_root && rounds.fractional <= MAX_TREE_ROUNDS {
            // A cut pays for itself over the subtree, which grows with the branches still to come.
            let urgency = (0.25 * room / brancher.typical_gain()).min(4.0).powi(2);
            cutter.separate(program, pool, &self.point, urgency, &mut self.found, budget);
        }
    }

    /// Solves the LP and raises `self.bound`. A cutoff that the duals do not bear out is tried again.
    async fn solve(&mut self, is_root: bool, pacer: &mut Pacer<'_>) -> Result<LpStatus, Error> {
        let mut is_retry = false;
        loop {
            let target = self.target();
            let cutoff = target + OVERSHOOT * (target.abs() + 10.0);
            let cutoff = if is_retry { 2.0 * cutoff + 10.0 } else { cutoff };
            let status = self.lp.solve(self.known.node(), cutoff, &mut pacer.budget);
            if let Some(fault) = self.lp.fault() {
                return Err(fault.clone());
            }
            self.certificate.duals.clear();
            self.lp.duals(&mut self.certificate.duals);
            pacer.budget.spend(self.certificate.derive(&self.known.costs, self.known.node()));
            self.bound = self.bound.max(self.certificate.bound);
            if is_root {
                self.incumbent.raise_bound(self.bound.min(target + 1.0).ceil() as Cost);
            }
            if status == LpStatus::Optimal || self.bound > target && status != LpStatus::Paused {
                return Ok(status);
            }
            if status == LpStatus::Paused {
                pacer.pause().await;
                continue;
            }
            self.lp.refresh(self.known.node());
            if std::mem::replace(&mut is_retry, true) {
                return Ok(LpStatus::Stalled);
            }
        }
    }

    /// Whether enumeration shows that the node holds nothing better than the incumbent.
    fn is_exhausted(&mut self, is_solved: bool, budget: &mut Budget<'_>) -> bool {
        loop {
            let target = self.target();
            if self.known.endgame.is_none() {
                return false;
            }
            let spent = self.known.fixed_cost();
            let Knowledge { endgame: Some(endgame), assignment, .. } = &mut self.known else { return false };
            if spent > target {
                return true;
            }
            // Enumeration sees the program's rows alone, so it is lost where cuts carry the bound.
            let duals = &self.certificate.duals;
            let on_cuts: f64 =
                duals.iter().filter(|&&(id, _)| assignment.is_met(id).is_none()).map(|(_, dual)| dual).sum();
            let is_covering =
                is_solved && on_cuts <= MAX_CUT_SHARE * duals.iter().map(|(_, dual)| dual).sum::<f64>();
            let gap = is_covering.then_some(target - self.bound);
            match endgame.attempt(assignment, target - spent, gap, duals, self.incumbent, budget) {
                Some(Enumerated::Exhausted) => return true,
                Some(Enumerated::Improved) if self.target() < target => {}
                _ => return false,
            }
        }
    }

    fn read_point(&mut self) {
        self.lp.point(&mut self.point, &mut self.mobility);
        for (value, fixing) in self.point.iter_mut().zip(&self.known.assignment.fixings) {
            *value = fixing.map_or(if *value > 1e-5 { value.min(1.0) } else { 0.0 }, f64::from);
        }
    }

    fn fix_by_reduced_costs(&mut self) {
        let room = self.target() - self.certificate.bound;
        for variable in 0..self.point.len() {
            let reduced = self.certificate.reduced_costs[variable];
            if reduced.abs() > room && self.known.assignment.fixings[variable].is_none() {
                self.fix(variable, reduced < 0.0);
            }
        }
    }

    pub(super) fn drop_spent_rows(&mut self) {
        let assignment = &self.known.assignment;
        self.lp.drop_rows(|id, slack| {
            assignment.is_met(id).map_or(slack > LOOSE, |is_met| is_met && L::RESTORES_ROWS)
        });
    }

    /// Applies what the structure implies. `None` means that no set is left, and `Some(true)` that
    /// the last point was cut off.
    fn propagate(&mut self, budget: &mut Budget<'_>) -> Option<bool> {
        let Some(club) = &self.known.club else {
            return Some(false);
        };
        let (chosen, free) = (self.known.assignment.with(Some(true)), self.known.assignment.with(None));
        budget.spend(500 + 200 * chosen.len() as Work);
        let near = club.near_all(chosen, chosen | free);
        if !(chosen - near).is_empty() {
            return None;
        }
        let far: Bits = free - near;
        far.iter().for_each(|variable| self.fix(variable, false));
        Some(far.iter().any(|variable| self.point[variable] > INTEGRALITY))
    }

    fn whole_point(&self) -> Option<VertexSet> {
        let members = &self.point[..self.known.program.member_count];
        let is_whole = members.iter().all(|&value| value <= INTEGRALITY || value >= 1.0 - INTEGRALITY);
        is_whole.then(|| (0..members.len()).filter(|&v| members[v] > 0.5).collect())
    }

    /// Offers `set`; if it is not feasible, lists rows that cut it off.
    fn enforce(&mut self, set: &VertexSet, budget: &mut Budget<'_>) {
        let Knowledge { program, pool, .. } = &mut self.known;
        budget.spend(pool.find_violated(&self.point, 0.5, &mut self.found));
        if !self.found.is_empty() {
            return;
        }
        budget.spend(40 * (program.graph.edge_count() + program.member_count) as Work);
        if self.incumbent.offer(set) {
            return;
        }
        let mut rows = program.enforce(set, budget);
        if rows.is_empty() {
            rows.push(program.excluding(set));
        }
        self.found.extend(rows.into_iter().map(|row| pool.insert(row)));
    }

    fn add_found_cuts(&mut self, is_root: bool) -> bool {
        let count = (if is_root { ROOT_CUTS } else { TREE_CUTS }).max(self.point.len() / 10);
        keep_deepest(&mut self.found, self.known.pool.rows(), &self.point, count);
        if self.found.is_empty() {
            return false;
        }
        let cuts = self.found.iter().map(|&id| &self.known.pool.rows()[id as usize]);
        self.incumbent.audit_cuts(cuts, &self.known.assignment.fixings);
        self.lp.add_rows(self.known.node(), &self.found);
        self.found.clear();
        if self.known.pool.is_full() {
            let mut in_use = vec![false; self.known.pool.rows().len()];
            self.lp.visit_rows(|id| in_use[id as usize] = true);
            self.known.first_rows.iter().for_each(|&id| in_use[id as usize] = true);
            self.known.pool.evict(&in_use);
        }
        true
    }

    fn branch_or_finish(&mut self) -> NodeDecision {
        if self.bound > self.target() {
            return NodeDecision::Prune;
        }
        let Knowledge { program, assignment, brancher, costs, .. } = &self.known;
        // In a tie, only fixing what the point pays for can lead to a proof.
        let members = &self.point[..program.member_count];
        let dearest =
            self.is_tied().then(|| Brancher::dearest(members, costs, &assignment.fixings, self.bound));
        let choose = || brancher.choose(&self.point, &self.mobility, &assignment.fixings, self.bound);
        if let Some(branch) = dearest.flatten().or_else(choose) {
            return NodeDecision::Branch(branch);
        }
        self.incumbent
            .offer(&(0..program.member_count).filter(|&v| assignment.fixings[v] == Some(true)).collect());
        NodeDecision::Prune
    }
}
