//! The LP of the present node, and what its duals prove.

use std::sync::Arc;

use super::branching::{Arrival, Branch};
use super::open::Node;
use super::outlook::Outlook;
use crate::exact::cuts::is_fractional;
use crate::exact::lp::prepare::essential_rows;
use crate::exact::lp::{Basis, Certificate, Fixing, LpStatus, Revised};
use crate::formulation::{Cost, Row};
use crate::graph::VertexSet;
use crate::search::{Budget, Incumbent, MILLISECOND, Pacer, Program, Work};
use crate::symmetry::{Group, Symmetries};

/// The LP aims this share past the target, so that the safe bound clears it too.
const OVERSHOOT: f64 = 1e-7;
/// A solve that takes more pivots than this for each row and column has stalled.
const PIVOTS_PER_LINE: usize = 20;
/// A factorization cannot be interrupted, and factors that fill in this far make pivots too slow to gain.
const LONGEST_FACTORIZATION: Work = 300 * MILLISECOND;

pub(super) struct Relaxation<'a> {
    pub(super) lp: Revised,
    /// The program's own rows. Those that the LP lacks are met by the fixings, or loose.
    pub(super) rows: Vec<Arc<Row>>,
    pub(super) costs: Vec<f64>,
    pub(super) fixings: Vec<Fixing>,
    pub(super) point: Vec<f64>,
    /// No set of the node costs less, and none of any other node less than `elsewhere`.
    pub(super) bound: f64,
    elsewhere: f64,
    certificate: Certificate,
    outlook: Outlook,
    /// No set costs more, so a higher bound proves that there is none.
    total_cost: f64,
    pub(super) incumbent: &'a Incumbent<'a>,
}

impl<'a> Relaxation<'a> {
    /// With the root of the search for a better set than the incumbent's.
    pub(super) fn new(program: &Program, incumbent: &'a Incumbent<'a>) -> (Self, Node) {
        let (fixings, costs) = crate::exact::lp::prepare::root(program, incumbent.cost());
        let rows: Vec<Arc<Row>> = essential_rows(&program.rows, &fixings).into_iter().map(Arc::new).collect();
        let mut basis = Basis::default();
        basis.add_rows(rows.iter().cloned());
        let relaxation = Self {
            lp: Revised::new(&costs),
            rows,
            fixings: Vec::new(),
            point: vec![0.0; costs.len()],
            bound: 0.0,
            elsewhere: 0.0,
            certificate: Certificate::default(),
            outlook: Outlook::default(),
            total_cost: costs.iter().sum(),
            costs,
            incumbent,
        };
        (
            relaxation,
            Node { bound: 0.0, depth: 0, fixings, basis: Arc::new(basis), arrival: None, group: None },
        )
    }

    /// The highest cost that would improve on the incumbent.
    pub(super) fn target(&self) -> f64 {
        (self.incumbent.cost() as f64 - 1.0).min(self.total_cost)
    }

    pub(super) fn cutoff(&self) -> f64 {
        self.target() + OVERSHOOT * (self.target().abs() + 100.0)
    }

    /// The LP's value without a proof, up to what prunes.
    pub(super) fn estimate(&self) -> f64 {
        self.lp.objective().min(self.cutoff())
    }

    fn raise_bound(&self, bound: f64) {
        self.incumbent.raise_bound(bound.min(self.target() + 1.0).ceil() as Cost);
    }

    /// Tells the incumbent and the scheduler that no open node has a bound below `bound`.
    pub(super) fn report(&mut self, bound: f64, pacer: &mut Pacer<'_>) {
        self.raise_bound(bound);
        if let Some(left) =
            self.outlook.work_left(pacer.budget.spent(), bound, self.target(), self.lp.typical_cost())
        {
            pacer.forecast(left);
        }
    }

    pub(super) fn enter(&mut self, node: Node, elsewhere: f64) {
        (self.bound, self.elsewhere, self.fixings) = (node.bound, elsewhere, node.fixings);
        self.lp.load(Arc::unwrap_or_clone(node.basis), &self.fixings);
    }

    pub(super) fn fix(&mut self, column: usize, value: bool) {
        self.fixings[column] = Some(value);
        self.lp.fix(column, value);
    }

    /// What the LP's present duals prove within `fixings`.
    pub(super) fn prove(&mut self, budget: &mut Budget<'_>) -> f64 {
        self.lp.duals(&mut self.certificate.duals);
        self.derive(budget)
    }

    /// The rows and the dual values of the last proof.
    pub(super) fn duals(&self) -> impl Iterator<Item = (&Arc<Row>, f64)> {
        self.certificate.duals.iter().map(|&(row, dual)| (&self.lp.rows()[row as usize], dual))
    }

    fn derive(&mut self, budget: &mut Budget<'_>) -> f64 {
        budget.spend(self.certificate.derive_from(&self.costs, self.lp.rows(), &self.fixings));
        self.certificate.bound
    }

    /// Solves the LP and fixes by reduced costs. Says whether the node may still hold a better set.
    pub(super) async fn solve(&mut self, pacer: &mut Pacer<'_>) -> bool {
        let end = self.lp.pivots + PIVOTS_PER_LINE * (self.lp.rows().len() + self.costs.len());
        loop {
            let status = self.lp.solve(self.cutoff(), end.saturating_sub(self.lp.pivots), &mut pacer.budget);
            self.bound = self.bound.max(self.prove(&mut pacer.budget));
            self.raise_bound(self.bound.min(self.elsewhere));
            if self.bound > self.target() {
                return false;
            }
            if self.lp.factor_work() > LONGEST_FACTORIZATION {
                pacer.give_up().await;
            }
            if status != LpStatus::Paused {
                break;
            }
            pacer.pause().await;
        }
        self.report(self.bound.min(self.elsewhere), pacer);
        self.read_point();
        if self.offer_point(&mut pacer.budget) {
            // The perturbation alone may keep the bound below the cost of this set.
            self.lp.unperturbed_duals(&mut self.certificate.duals);
            self.bound = self.bound.max(self.derive(&mut pacer.budget));
        }
        let room = self.target() - self.certificate.bound;
        for column in 0..self.costs.len() {
            let reduced = self.certificate.reduced_costs[column];
            if reduced.abs() > room && self.fixings[column].is_none() {
                self.fix(column, reduced < 0.0);
            }
        }
        pacer.budget.spend(10 * self.costs.len() as Work);
        self.bound <= self.target()
    }

    pub(super) fn read_point(&mut self) {
        for (column, value) in self.point.iter_mut().enumerate() {
            let solved = self.lp.value(column);
            *value = if solved > 1e-9 { solved.min(1.0) } else { 0.0 };
        }
    }

    /// Offers the point if it is whole, and says whether it is.
    pub(super) fn offer_point(&self, budget: &mut Budget<'_>) -> bool {
        let is_whole = !self.point.iter().any(|&value| is_fractional(value));
        if is_whole {
            self.offer((0..self.point.len()).filter(|&column| self.point[column] > 0.5).collect(), budget);
        }
        is_whole
    }

    pub(super) fn offer(&self, set: VertexSet, budget: &mut Budget<'_>) {
        budget.spend(self.rows.iter().map(|row| 10 + 2 * row.terms().len() as Work).sum());
        self.incumbent.offer(&set);
    }

    /// The sides `x = 0` and `x = 1` of `branch`.
    pub(super) fn children(
        &self,
        branch: Branch,
        depth: usize,
        group: Option<Group>,
        symmetries: &Symmetries,
        budget: &mut Budget<'_>,
    ) -> [Node; 2] {
        let known = group.clone().unwrap_or_else(|| symmetries.group());
        let basis = Arc::new(self.lp.basis(|_| false));
        [false, true].map(|is_up| {
            let mut fixings = self.fixings.clone();
            fixings[branch.column] = Some(is_up);
            if !is_up {
                known
                    .images(branch.column)
                    .into_iter()
                    .for_each(|image| _ = fixings[image].get_or_insert(false));
            }
            let group = if is_up { Some(known.fixing(branch.column, budget)) } else { group.clone() };
            let arrival = Arrival::of(self, branch.column, is_up);
            let bound = self.bound.max(branch.bounds[usize::from(is_up)]);
            Node { bound, depth, fixings, basis: basis.clone(), arrival, group }
        })
    }
}
