//! Chooses the variable to branch on: pseudocosts that correct a geometric prediction.

use crate::exact::lp::Fixing;

/// A value this close to 0 or 1 counts as whole.
pub(super) const INTEGRALITY: f64 = 1e-3;
/// A variable's own record starts as this many mean branches.
const PRIOR: f64 = 2.0;

/// A branch as it was taken, from which its effect on the bound is learnt.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) variable: usize,
    /// The variable's value and mobility, and the bound, before the branch.
    value: f64,
    mobility: f64,
    bound: f64,
}

/// Sums of the gains in the bound that branches made, and of those predicted for them.
#[derive(Clone, Copy, Default)]
struct Pseudocost {
    gained: f64,
    predicted: f64,
}

#[derive(Clone)]
pub(super) struct Brancher {
    /// Down and up, for each variable.
    records: Vec<[Pseudocost; 2]>,
    /// The mean branch on each side, and how many there were.
    means: [Pseudocost; 2],
    counts: [f64; 2],
}

impl Brancher {
    pub(super) fn new(count: usize) -> Self {
        Self {
            records: vec![Default::default(); count],
            means: [Pseudocost { gained: 1e-6, predicted: 1e-6 }; 2],
            counts: [1.0; 2],
        }
    }

    /// The best fractional variable or, failing that, a free one with the greatest value.
    pub(super) fn choose(
        &self,
        point: &[f64],
        mobility: &[f32],
        fixings: &[Fixing],
        bound: f64,
    ) -> Option<Branch> {
        let free = (0..self.records.len()).filter(|&variable| fixings[variable].is_none());
        let branches = free.map(|variable| Branch {
            variable,
            value: point[variable],
            mobility: f64::from(mobility[variable]) + 1e-3,
            bound,
        });
        branches
            .map(|branch| (self.score(branch), branch))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, branch)| branch)
    }

    /// A branch on the free variable that adds most to the cost of `point`, if any adds to it.
    pub(super) fn dearest(point: &[f64], costs: &[f64], fixings: &[Fixing], bound: f64) -> Option<Branch> {
        let share = |variable: usize| point[variable] * costs[variable];
        let paid = (0..point.len()).filter(|&variable| fixings[variable].is_none() && share(variable) > 0.0);
        let variable = paid.max_by(|&a, &b| share(a).total_cmp(&share(b)))?;
        Some(Branch { variable, value: point[variable], mobility: 1.0, bound })
    }

    fn score(&self, Branch { variable, value, mobility, .. }: Branch) -> f64 {
        if !(INTEGRALITY..=1.0 - INTEGRALITY).contains(&value) {
            return value - 2.0;
        }
        let [down, up] = [0, 1].map(|side| {
            let (own, mean) = (self.records[variable][side], self.means[side]);
            (own.gained + PRIOR * mean.gained) / (own.predicted + PRIOR * mean.predicted)
        });
        // The side `x = 0` holds more of the tree, so its gain counts twice. Each of the three
        // gains is divided by the cube root of the mobility.
        (down * value).powi(2) * up * (1.0 - value) / mobility
    }

    /// Learns that the `up` or down side of `branch` has the bound `bound`.
    pub(super) fn learn(&mut self, branch: Branch, up: bool, bound: f64) {
        let gained = (bound - branch.bound).max(0.0);
        let predicted = if up { 1.0 - branch.value } else { branch.value } / branch.mobility.cbrt();
        if gained.is_finite() && predicted.is_finite() && predicted > 0.0 {
            let side = usize::from(up);
            let (own, mean) = (&mut self.records[branch.variable][side], &mut self.means[side]);
            own.gained += gained;
            own.predicted += predicted;
            self.counts[side] += 1.0;
            mean.gained += (gained - mean.gained) / self.counts[side];
            mean.predicted += (predicted - mean.predicted) / self.counts[side];
        }
    }

    /// What the weaker side of a branch gains on average.
    pub(super) fn typical_gain(&self) -> f64 {
        self.means[0].gained.min(self.means[1].gained)
    }
}
