use super::{Cost, Formulation, Goal};
use crate::graph::VertexSet;

/// The sum of all costs stays below this, so that it is exact in an `f64` too.
const MAX_TOTAL: f64 = (1u64 << 50) as f64;

/// The map between the caller's weights and the engines' integer costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// A cost of 1 stands for `step × unit / divisor`. Apart, they keep decimals exact and the
    /// largest weights finite.
    step: f64,
    unit: f64,
    divisor: f64,
    /// The cost that stands for all the weights together.
    total: Cost,
    /// Whether each weight is a whole number of units. Otherwise costs are rounded down.
    pub(crate) is_exact: bool,
}

impl Scale {
    /// The coarsest scale that keeps `weights` apart, and their costs on it.
    pub(crate) fn of(weights: &[f64]) -> (Self, Vec<Cost>) {
        let total: f64 = weights.iter().sum();
        let least = weights.iter().copied().filter(|&weight| weight > 0.0).fold(f64::INFINITY, f64::min);
        for unit in [1.0, least] {
            for divisor in (0..=12).map(|digits| 10f64.powi(digits)) {
                let scaled = |weight: f64| weight / unit * divisor;
                let is_whole = |&weight: &f64| {
                    let cost = scaled(weight);
                    (cost > 0.0 || weight == 0.0) && (cost - cost.round()).abs() <= 2.0 * f64::EPSILON * cost
                };
                if scaled(total) < MAX_TOTAL && weights.iter().all(is_whole) {
                    let mut costs: Vec<Cost> =
                        weights.iter().map(|&weight| scaled(weight).round() as Cost).collect();
                    let common = costs.iter().fold(0, |common, &cost| num_integer::gcd(common, cost)).max(1);
                    costs.iter_mut().for_each(|cost| *cost /= common);
                    let total = costs.iter().sum();
                    return (Self { step: common as f64, unit, divisor, total, is_exact: true }, costs);
                }
            }
        }
        let costs = weights.iter().map(|weight| (weight / total * MAX_TOTAL) as Cost).collect();
        (
            Self { step: 1.0, unit: total, divisor: MAX_TOTAL, total: MAX_TOTAL as Cost, is_exact: false },
            costs,
        )
    }

    /// A scale for `weights` whose sum may be at most `limit`, with their costs and the greatest sum.
    pub(crate) fn up_to(weights: &[f64], limit: f64) -> (Self, Vec<Cost>, Cost) {
        let (mut scale, mut costs) = Self::of(weights);
        let is_blurred = !scale.is_exact && weights.iter().any(|&weight| weight > limit);
        if is_blurred {
            (scale, costs) =
                Self::of(&weights.iter().map(|&w| if w > limit { 0.0 } else { w }).collect::<Vec<_>>());
        }
        // The margin keeps a limit that is a sum of decimals from being rounded down.
        let steps = limit / scale.unit * scale.divisor / scale.step;
        let most = ((steps * (1.0 + 4.0 * f64::EPSILON)) as Cost).min(scale.total);
        for (cost, &weight) in
            costs.iter_mut().zip(weights).filter(|(_, weight)| is_blurred && **weight > limit)
        {
            *cost = ((weight / scale.weight(1)).min(MAX_TOTAL / weights.len() as f64 * 1_024.0) as Cost)
                .max(most + 1);
        }
        (scale, costs, most)
    }

    /// The same scale, where `total` stands for all the weights.
    pub(crate) fn with_total(self, total: Cost) -> Self {
        Self { total, ..self }
    }

    /// The caller's value for an engine's `cost`.
    pub(crate) fn value(self, goal: Goal, cost: Cost) -> f64 {
        self.weight(if goal == Goal::LeastWeight { cost } else { self.total.saturating_sub(cost) })
    }

    /// The caller's value for a `cost` that need not be whole.
    pub(crate) fn value_between(self, goal: Goal, cost: f64) -> f64 {
        let sign = if goal == Goal::LeastWeight { 1.0 } else { -1.0 };
        self.value(goal, cost as Cost) + sign * cost.fract() * self.weight(1)
    }

    /// The caller's value for `set`, whose `cost` may have been rounded down from `weights`.
    pub(crate) fn value_of_set(
        self,
        formulation: &Formulation,
        weights: &[f64],
        set: &VertexSet,
        cost: Cost,
    ) -> f64 {
        if self.is_exact || formulation.goal == Goal::MostServed {
            self.value(formulation.goal, cost)
        } else {
            formulation.counted(set).iter().fold(0.0, |sum, vertex| sum + weights[vertex])
        }
    }

    pub(crate) fn weight(self, cost: Cost) -> f64 {
        // Dividing last rounds once, so a sum of decimals prints as a decimal.
        let steps = cost as f64 * self.step;
        let scaled = steps * self.unit;
        if scaled.is_finite() { scaled / self.divisor } else { steps / self.divisor * self.unit }
    }
}
