//! Finishes a subtree with bitsets once only a few more vertices can be chosen.

mod level;
mod matrix;
mod search;
mod simd;

use level::{Level, MAX_DEMAND, WEIGHT_SUM};
use matrix::BitMatrix;
pub(super) use search::Enumerated;
use search::{Descent, Enumeration};

use super::domain::Domain;
use super::propagation::BitGraph;
use super::relaxation::Relaxation;
use crate::containers::bits::{Bits, CAPACITY};
use crate::exact::lp::Origin;
use crate::exact::simd::Simd;
use crate::formulation::Cost;
use crate::search::{Budget, Incumbent, MILLISECOND, Program, Work};

/// One enumeration gets this much work, and the tree aims to hand over about a tenth of that.
const ALLOWANCE: Work = 60 * MILLISECOND;
/// So few picks are quicker to enumerate than one LP is to solve.
const FEW_PICKS: usize = 4;
/// With more picks than this, subgradient bounds fall too far behind those of the LP.
const MOST_PICKS: usize = 14;
/// The share of the first weights that is spread evenly over the rows.
const EVEN_SHARE: f32 = 0.1;
/// Enumeration sees the program's rows alone, so it is lost where cuts have more of the duals than this.
const MAX_CUT_SHARE: f64 = 0.2;

#[derive(Clone)]
pub(super) struct Endgame {
    matrix: BitMatrix,
    row_count: usize,
    bit_graph: Option<BitGraph>,
    /// The cost of every free variable.
    unit: Cost,
    levels: Vec<Level>,
    /// The widest gap, in picks, between the LP bound and the target that has been quick to close.
    reach: f64,
    /// The duals of the program's rows at the last node that had an LP.
    duals: Vec<(usize, f64)>,
    pub(super) simd: Simd,
}

impl Endgame {
    /// `None` unless the program is small, its costs are equal, and its rows count chosen vertices.
    pub(super) fn new(program: &Program, domain: &Domain) -> Option<Self> {
        let rows = &domain.rows;
        let width = rows.len().max(program.costs.len());
        let free = (0..program.costs.len()).filter(|&variable| domain.fixings[variable].is_none());
        let unit = free.clone().map(|variable| program.costs[variable]).max().filter(|&unit| unit > 0)?;
        let max_demand = rows.iter().map(|row| row.bound() as usize).max()?;
        let is_plain = free.clone().all(|variable| program.costs[variable] == unit)
            && rows.iter().all(|row| row.terms().all(|(_, c)| c == 1));
        if !is_plain
            || width > CAPACITY
            || max_demand > MAX_DEMAND
            || program.member_count < program.costs.len()
        {
            return None;
        }
        let empty = || Box::new([Bits::EMPTY; CAPACITY]);
        let work_per_check = 40 * (program.graph.edge_count() + width) as Work;
        let mut matrix = BitMatrix {
            rows: empty(),
            columns: empty(),
            compatible: empty(),
            width,
            max_demand,
            work_per_row: 1 + width as Work / 64,
            work_per_check,
        };
        for (index, row) in rows.iter().enumerate() {
            matrix.rows[index] = row.terms().map(|(variable, _)| variable).collect();
            row.terms().for_each(|(variable, _)| matrix.columns[variable] |= Bits::single(index));
        }
        let bit_graph = BitGraph::new(program);
        let allowed =
            (0..program.costs.len()).filter(|&variable| domain.fixings[variable] != Some(false)).collect();
        for variable in free {
            matrix.compatible[variable] =
                bit_graph.as_ref().map_or(allowed, |bit_graph| bit_graph.compatible(variable, allowed));
        }
        Some(Self {
            matrix,
            row_count: rows.len(),
            bit_graph,
            unit,
            levels: Vec::new(),
            reach: 1.0,
            duals: Vec::new(),
            simd: Simd::fastest(),
        })
    }

    /// Whether enumeration shows that the node holds no better set. `is_solved` says that it has its LP.
    pub(super) fn exhausts(
        &mut self,
        node: &Relaxation<'_>,
        is_solved: bool,
        budget: &mut Budget<'_>,
    ) -> bool {
        let mut is_covering = false;
        if is_solved {
            let mut on_cuts = 0.0;
            self.duals.clear();
            for (row, dual) in node.duals() {
                match row.origin {
                    Origin::Definition(place) => self.duals.push((place, dual)),
                    _ => on_cuts += dual,
                }
            }
            is_covering = on_cuts <= MAX_CUT_SHARE * node.duals().map(|(_, dual)| dual).sum::<f64>();
        }
        let spent = node.domain.fixed_cost();
        loop {
            let target = node.target();
            if spent > target {
                return true;
            }
            let gap = is_covering.then_some(target - node.value);
            match self.attempt(&node.domain, target - spent, gap, node.incumbent, budget) {
                Some(Enumerated::Exhausted) => return true,
                Some(Enumerated::Improved) if node.target() < target => {}
                _ => return false,
            }
        }
    }

    /// Enumerates the node if that looks quicker than more LPs. `room` is the cost left to spend,
    /// and `gap` what the LP bound lacks to prune, if it is known and owes little to cuts.
    fn attempt(
        &mut self,
        domain: &Domain,
        room: f64,
        gap: Option<f64>,
        incumbent: &Incumbent<'_>,
        budget: &mut Budget<'_>,
    ) -> Option<Enumerated> {
        let picks = (room / self.unit as f64) as usize;
        let gap = gap.map_or(f64::INFINITY, |gap| gap / self.unit as f64);
        if picks > FEW_PICKS && (picks > MOST_PICKS || gap > self.reach) {
            return None;
        }
        let (verdict, work) = self.enumerate(domain, picks, incumbent, ALLOWANCE);
        budget.spend(work);
        if gap.is_finite() {
            self.reach = match verdict {
                Enumerated::TooHard => 0.9 * gap,
                Enumerated::Exhausted if work > ALLOWANCE / 4 => self.reach.min(gap),
                Enumerated::Exhausted if work < ALLOWANCE / 20 => self.reach.max(gap + 0.2),
                _ => self.reach,
            };
        }
        Some(verdict)
    }

    /// Searches the sets within `picks` of the node, starting from the last duals.
    pub(super) fn enumerate(
        &mut self,
        domain: &Domain,
        picks: usize,
        incumbent: &Incumbent<'_>,
        allowance: Work,
    ) -> (Enumerated, Work) {
        if self.levels.len() <= picks {
            self.levels.resize(picks + 1, Level::EMPTY);
        }
        let root = &mut self.levels[0];
        (root.chosen, root.candidates) = (domain.with(Some(true)), domain.with(None));
        for (layer, needs) in root.needs[..self.matrix.max_demand].iter_mut().enumerate() {
            *needs = (0..self.row_count).filter(|&row| domain.shortfalls[row] > layer as i64).collect();
        }
        let open_duals = self.duals.iter().filter(|&&(row, _)| domain.shortfalls[row] > 0);
        let dual_sum: f64 = open_duals.clone().map(|(_, dual)| dual).sum();
        let even = (EVEN_SHARE * WEIGHT_SUM / root.needs[0].len() as f32) as i16;
        root.weights.0.fill(0);
        root.needs[0].iter().for_each(|row| root.weights.0[row] = even);
        for &(row, dual) in open_duals {
            root.weights.0[row] += ((1.0 - EVEN_SHARE) * WEIGHT_SUM * (dual / dual_sum) as f32) as i16;
        }
        let (matrix, bit_graph) = (&self.matrix, self.bit_graph.as_ref());
        let mut search = Enumeration {
            matrix,
            bit_graph,
            incumbent,
            levels: &mut self.levels[..=picks],
            work: 1_000,
            allowance,
        };
        (simd::run(Descent { search: &mut search, depth: 0 }, matrix.width, self.simd), search.work)
    }
}
