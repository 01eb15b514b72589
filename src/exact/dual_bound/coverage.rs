//! The bound of the linear relaxation of maximum coverage.
//!
//! Give each vertex a price from 0 to its worth. A set leaves at least as much uncovered as all
//! prices add up to, less the prices within reach of each member.

use std::cmp::Reverse;

use super::ascent::{Ascent, climb};
use crate::formulation::{Cost, Formulation};
use crate::graph::Graph;
use crate::search::{Work, Yielder};

/// A cost of 1 in fixed point.
const ONE: u128 = 1 << 24;

/// Raises the bound on the worth that a set of `size` leaves uncovered.
pub(super) async fn raise(formulation: &Formulation, size: usize, yielder: &mut Yielder<'_>) {
    let Formulation { reach, served, costs, required, forbidden, .. } = formulation;
    let free: Vec<usize> =
        reach.vertices().filter(|&v| !required.contains(v) && !forbidden.contains(v)).collect();
    let open: Vec<usize> = reach
        .vertices()
        .filter(|&v| costs[v] > 0 && !around(reach, v).any(|u| required.contains(u)))
        .collect();
    let picks = size.saturating_sub(required.len()).min(free.len());
    let worth: Cost = open.iter().map(|&v| costs[v]).sum();
    if picks == 0 || worth == 0 {
        return yielder.job.incumbent.raise_bound(worth);
    }
    let count = reach.vertex_count();
    let mut prices = vec![0.0; count];
    let unit = worth as f32 / open.len() as f32;
    open.iter().for_each(|&v| prices[v] = costs[v] as f32 / unit);
    let share = picks as f32 / free.len() as f32;
    let mean_reach = 1.0 + 2.0 * reach.edge_count() as f32 / count as f32;
    let (choices, ahead) = (vec![0.0; count], vec![0.0; count]);
    let prices = CoveragePrices {
        reach,
        served,
        costs,
        unit,
        free,
        open,
        picks,
        share,
        mean_reach,
        choices,
        ahead,
        prices,
        penalty: mean_reach,
    };
    climb(prices, 0, (16 * count + 4 * reach.edge_count()) as Work, yielder).await;
}

fn around(reach: &Graph, vertex: usize) -> impl Iterator<Item = usize> {
    reach.neighbors(vertex).chain([vertex])
}

/// The state of a primal-dual hybrid gradient method.
struct CoveragePrices<'a> {
    reach: &'a Graph,
    served: &'a Graph,
    costs: &'a [Cost],
    /// The cost that a price of 1 stands for.
    unit: f32,
    free: Vec<usize>,
    /// The vertices that the required ones leave uncovered.
    open: Vec<usize>,
    picks: usize,
    /// The mean choice and the mean size of a neighbourhood, which scale the steps.
    share: f32,
    mean_reach: f32,
    choices: Vec<f32>,
    /// The choices, carried as far again as their last step.
    ahead: Vec<f32>,
    prices: Vec<f32>,
    /// The price of a place in the set.
    penalty: f32,
}

impl Ascent for CoveragePrices<'_> {
    fn step(&mut self) {
        let sum = |lists: &Graph, v: usize, values: &[f32]| around(lists, v).map(|u| values[u]).sum::<f32>();
        let length = |lists: &Graph, v: usize| (lists.degree(v) + 1) as f32;
        let mut total = 0.0;
        for &v in &self.free {
            let step = self.share / (length(self.served, v) + self.mean_reach);
            let moved =
                (self.choices[v] + step * (sum(self.served, v, &self.prices) - self.penalty)).clamp(0.0, 1.0);
            self.ahead[v] = 2.0 * moved - self.choices[v];
            self.choices[v] = moved;
            total += f64::from(self.ahead[v]);
        }
        for &v in &self.open {
            let lack = 1.0 - sum(self.reach, v, &self.ahead);
            self.prices[v] = (self.prices[v] + lack / (length(self.reach, v) * self.share))
                .clamp(0.0, self.costs[v] as f32 / self.unit);
        }
        self.penalty = (self.penalty + self.mean_reach * (total / self.picks as f64 - 1.0) as f32).max(0.0);
    }

    fn prove(&mut self) -> (Cost, f64) {
        let fixed = |v: usize| {
            ((self.prices[v] * self.unit * ONE as f32) as u128).min(u128::from(self.costs[v]) * ONE)
        };
        let fixed: Vec<u128> = self.reach.vertices().map(fixed).collect();
        let fixed = |v: usize| fixed[v];
        let mut loads: Vec<u128> =
            self.free.iter().map(|&v| around(self.served, v).map(fixed).sum()).collect();
        loads.select_nth_unstable_by_key(self.picks - 1, |&load| Reverse(load));
        let all: u128 = self.open.iter().map(|&v| fixed(v)).sum();
        let left = all.saturating_sub(loads[..self.picks].iter().sum());
        (left.div_ceil(ONE) as Cost, left as f64)
    }
}
