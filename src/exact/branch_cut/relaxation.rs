//! The LP of the present node, and what its duals prove: the bound, and fixing by reduced costs.

use std::sync::Arc;

use super::domain::Domain;
use super::forecast::BoundTrend;
use super::nodes::{Child, Node};
use super::propagation::BitGraph;
use super::settings::{NodeOrder, Settings};
use crate::exact::cuts::is_fractional;
use crate::exact::lp::{Basis, Constraint, Lp, LpStatus, Revised, SafeBound, typical_cost};
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Budget, Incumbent, MILLISECOND, Program, Work, Yielder, lock};

/// The LP aims this share past the target, so that the safe bound clears it too.
const OVERSHOOT: f64 = 2e-5;
/// A solve that takes more pivots than this for each row and column has stalled.
const PIVOTS_PER_LINE: usize = 20;
/// A cut with more slack than this leaves the LP.
const LOOSE: f64 = 0.1;
/// A point this near the cost of the best set, as a share of it, ties with it: ten times the
/// rounding of a sum in `f32`.
const TIE: f64 = 1e-5;
const TIE_WORK: Work = 100 * MILLISECOND;

pub(super) struct Relaxation<'a> {
    pub(super) program: Arc<Program>,
    pub(super) incumbent: &'a Incumbent<'a>,
    pub(super) domain: Domain,
    pub(super) lp: Box<dyn Lp>,
    pub(super) point: Vec<f64>,
    /// The row norms of [`Lp::point`].
    pub(super) norms: Vec<f32>,
    /// No set of the node costs less, and none of any other open node less than `others_bound`.
    pub(super) bound: f64,
    others_bound: f64,
    /// What the last solve of the node proved by itself.
    pub(super) value: f64,
    pub(super) is_root: bool,
    proof: SafeBound,
    /// The median of the positive costs.
    pub(super) unit: f64,
    /// No set costs more, so a higher bound proves that there is none.
    total_cost: f64,
    /// Present for a club that is small enough to propagate distances on.
    club: Option<BitGraph>,
    trend: Option<BoundTrend>,
    /// The ties to pass over before the next unperturbed solve, and after that one if it fails too.
    tie_pause: (u32, u32),
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(
        program: &Arc<Program>,
        domain: Domain,
        settings: Settings,
        incumbent: &'a Incumbent<'a>,
    ) -> Self {
        let costs = &domain.costs;
        Self {
            program: program.clone(),
            incumbent,
            lp: settings.backend.start(costs),
            point: vec![0.0; costs.len()],
            norms: vec![1.0; costs.len()],
            bound: 0.0,
            others_bound: 0.0,
            value: 0.0,
            is_root: true,
            proof: SafeBound::default(),
            unit: typical_cost(costs),
            total_cost: costs.iter().sum(),
            club: BitGraph::new(program).filter(BitGraph::is_club),
            trend: (settings.order == NodeOrder::BestBound).then(BoundTrend::default),
            tie_pause: (0, 1),
            domain,
        }
    }

    pub(super) fn root(&self) -> Node {
        let basis = Arc::new(Basis::guessed(&self.domain.rows, &self.program.guess));
        Node { child: Child::default(), fixings: self.domain.fixings.clone(), basis }
    }

    /// Moves to a node from the queue.
    pub(super) fn enter(&mut self, node: Node, others_bound: f64) -> Child {
        let Node { child, mut fixings, basis } = node;
        child.fixings().for_each(|(column, value)| _ = fixings[column].get_or_insert(value));
        self.domain.enter(&fixings);
        self.lp.load(Arc::unwrap_or_clone(basis), &self.domain.fixings);
        (self.bound, self.others_bound, self.is_root) = (child.bound, others_bound, child.branch.is_none());
        child
    }

    /// Moves from the present node to one of its children.
    pub(super) fn go_to(&mut self, child: &Child, others_bound: f64) {
        for (column, value) in child.fixings() {
            if self.domain.fixings[column].is_none() {
                self.fix(column, value);
            }
            if value {
                self.shed_rows();
            }
        }
        (self.bound, self.others_bound, self.is_root) = (child.bound, others_bound, child.branch.is_none());
    }

    pub(super) fn fix(&mut self, column: usize, value: bool) {
        self.domain.fix(column, value);
        self.lp.fix(column, value);
    }

    /// Saves the LP and the fixings, and returns the mark to give to `pop`.
    pub(super) fn push(&mut self) -> usize {
        self.lp.push();
        self.domain.mark()
    }

    pub(super) fn pop(&mut self, mark: usize) {
        self.domain.undo(mark);
        self.lp.pop(&self.domain.fixings);
    }

    /// The highest cost that would improve on the incumbent.
    pub(super) fn target(&self) -> f64 {
        (self.incumbent.cost() as f64 - 1.0).min(self.total_cost)
    }

    /// Whether the node may still hold a better set.
    pub(super) fn is_open(&self) -> bool {
        self.bound <= self.target()
    }

    /// The rows and the dual values of the last solve.
    pub(super) fn duals(&self) -> impl Iterator<Item = (&Arc<Constraint>, f64)> {
        let rows = self.lp.rows();
        self.proof.duals.iter().map(|&(row, dual)| (&rows[row as usize], dual))
    }

    /// Solves the LP, and fixes what the reduced costs and the structure imply. Says whether the node is open.
    pub(super) async fn solve(&mut self, yielder: &mut Yielder<'_>) -> bool {
        let mut is_retry = false;
        loop {
            let (pivots, cutoff) =
                (PIVOTS_PER_LINE * (self.lp.rows().len() + self.point.len() + 1), self.cutoff());
            let status =
                self.pivot(if is_retry { 2.0 * cutoff + 10.0 } else { cutoff }, pivots, true, yielder).await;
            if !self.is_open() {
                return false;
            }
            // A cutoff that the duals do not bear out is tried again, with fresh numbers.
            if status != LpStatus::Optimal {
                self.lp.refresh(&self.domain.fixings);
                if !std::mem::replace(&mut is_retry, true) {
                    continue;
                }
                // The places of the rows may have changed.
                self.proof.duals.clear();
            }
            self.forecast(yielder);
            self.read_point();
            self.fix_by_reduced_costs();
            self.shed_rows();
            match self.propagate(&mut yielder.budget) {
                Some(true) if status == LpStatus::Optimal => {}
                moved => return moved.is_some(),
            }
        }
    }

    /// Makes up to `pivots` pivots for a trial that `pop` will undo, and gives the trial's bound too.
    pub(super) async fn probe(&mut self, pivots: usize, yielder: &mut Yielder<'_>) -> (LpStatus, f64) {
        (self.pivot(self.cutoff(), pivots, false, yielder).await, self.proof.bound)
    }

    fn cutoff(&self) -> f64 {
        self.target() + OVERSHOOT * (self.target().abs() + 10.0)
    }

    async fn pivot(
        &mut self,
        cutoff: f64,
        mut pivots: usize,
        is_node: bool,
        yielder: &mut Yielder<'_>,
    ) -> LpStatus {
        loop {
            let Domain { costs, fixings, .. } = &self.domain;
            let status = self.lp.solve(fixings, cutoff, &mut pivots, &mut yielder.budget);
            yielder.budget.spend(self.proof.derive(&*self.lp, costs, fixings));
            if is_node {
                (self.value, self.bound) = (self.proof.bound, self.bound.max(self.proof.bound));
                let proven = self.bound.min(self.others_bound).min(self.target() + 1.0);
                self.incumbent.raise_bound(proven.ceil() as Cost);
                if self.is_root {
                    lock(yielder.job.statistics).root_bound = Some(proven);
                }
            }
            match status {
                LpStatus::Abandoned(failure) => yielder.give_up(failure.map(|failure| *failure)).await,
                LpStatus::Paused => yielder.pause().await,
                _ => return status,
            }
        }
    }

    fn forecast(&mut self, yielder: &mut Yielder<'_>) {
        let (bound, target) = (self.bound.min(self.others_bound), self.target());
        let left = self
            .trend
            .as_mut()
            .and_then(|trend| trend.left(yielder.budget.spent(), bound, target, self.unit));
        left.inspect(|&left| yielder.forecast(left));
    }

    pub(super) fn read_point(&mut self) {
        self.lp.point(&mut self.point, &mut self.norms);
        for (value, fixing) in self.point.iter_mut().zip(&self.domain.fixings) {
            *value = fixing.map_or(if *value > 1e-5 { value.min(1.0) } else { 0.0 }, f64::from);
        }
    }

    fn fix_by_reduced_costs(&mut self) {
        let room = self.target() - self.proof.bound;
        for column in 0..self.program.whole_count {
            let reduced = self.proof.reduced_costs[column];
            if reduced.abs() > room && self.domain.fixings[column].is_none() {
                self.fix(column, reduced < 0.0);
            }
        }
    }

    /// Applies what the structure implies. `None` means that no set is left, and `Some(true)` that
    /// the last point was cut off.
    pub(super) fn propagate(&mut self, budget: &mut Budget<'_>) -> Option<bool> {
        let Some(club) = &self.club else { return Some(false) };
        let (chosen, free) = (self.domain.with(Some(true)), self.domain.with(None));
        budget.spend(500 + 200 * chosen.len() as Work);
        let near = club.near_all(chosen, chosen | free);
        (chosen - near).is_empty().then_some(())?;
        let far = free - near;
        far.iter().for_each(|column| self.fix(column, false));
        Some(far.iter().any(|column| self.point[column] > 0.5 || is_fractional(self.point[column])))
    }

    fn shed_rows(&mut self) {
        self.lp.shed_rows(&|row, slack| self.domain.meets(row).unwrap_or(slack > LOOSE));
    }

    /// Swaps the rows that are met or loose for `cuts`.
    pub(super) fn add_cuts(&mut self, cuts: &[Arc<Constraint>]) {
        self.incumbent.audit_cuts(cuts, &self.domain.fixings);
        let is_spent = |row: &Constraint, slack| self.domain.meets(row).unwrap_or(slack > LOOSE);
        self.lp.replace_rows(&is_spent, cuts, &self.domain.fixings);
    }

    /// The members of the point, if it is whole on all of them.
    pub(super) fn whole_point(&self) -> Option<VertexSet> {
        let members = &self.point[..self.program.member_count];
        let is_whole = !members.iter().any(|&value| is_fractional(value));
        is_whole.then(|| (0..members.len()).filter(|&column| members[column] > 0.5).collect())
    }

    /// Gives `set` to the incumbent, and says whether it is feasible.
    pub(super) fn offer(&self, set: &VertexSet, budget: &mut Budget<'_>) -> bool {
        let terms: usize = self.domain.rows.iter().map(|row| 10 + 2 * row.terms().len()).sum();
        budget.spend((terms + 10 * self.program.graph.edge_count()) as Work);
        self.incumbent.offer(set)
    }

    /// Whether the point costs as much as the best set, though its bound falls short of that.
    pub(super) fn is_tied(&self) -> bool {
        let cost: f64 = self.domain.costs.iter().zip(&self.point).map(|(cost, value)| cost * value).sum();
        cost * (1.0 + TIE) >= self.target() + 1.0
    }

    /// Whether exact sums, or a solve in `f64` without perturbation, close a node that is tied.
    pub(super) fn breaks_tie(&mut self, budget: &mut Budget<'_>) -> bool {
        let (left, next) = self.tie_pause;
        self.bound = self.bound.max(self.domain.fixed_cost());
        if !self.is_open() || left > 0 {
            self.tie_pause.0 = left.saturating_sub(1);
            return !self.is_open();
        }
        let Domain { costs, fixings, .. } = &self.domain;
        let (mut lp, mut proof, mut pivots) =
            (Revised::unperturbed(costs), SafeBound::default(), 4 * costs.len());
        lp.load(self.lp.basis(), fixings);
        budget.overtime(|run| {
            run.portion(TIE_WORK, |budget| lp.solve(fixings, self.cutoff(), &mut pivots, budget))
        });
        budget.spend(proof.derive(&lp, costs, fixings));
        self.bound = self.bound.max(proof.bound);
        self.tie_pause = if self.is_open() { (next, next.saturating_mul(2)) } else { (0, 1) };
        !self.is_open()
    }

    /// About the memory that it holds, with the program and the domain's copies of its rows.
    pub(super) fn bytes(&self) -> usize {
        3 * self.domain.rows.iter().map(|row| row.bytes()).sum::<usize>()
            + 200 * self.point.len()
            + self.lp.bytes()
    }
}
