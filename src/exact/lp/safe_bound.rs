//! Safe bounds: what any nonnegative dual values prove, computed in `f64` with a rounding margin.

use super::{Fixing, Lp, RowId};
use crate::search::Work;

/// The Lagrangian bound of a node, and the reduced costs behind it.
#[derive(Default)]
pub(in crate::exact) struct SafeBound {
    pub(in crate::exact) duals: Vec<(RowId, f64)>,
    /// Moving a free variable away from its cheaper bound raises `bound` by the magnitude of this.
    pub(in crate::exact) reduced_costs: Vec<f64>,
    /// No point of the node costs less.
    pub(in crate::exact) bound: f64,
}

impl SafeBound {
    /// Derives the bound from the duals of `lp`, and returns the work done.
    pub(in crate::exact) fn derive(&mut self, lp: &dyn Lp, costs: &[f64], fixings: &[Fixing]) -> Work {
        let rows = lp.rows();
        self.duals.clear();
        lp.duals(&mut self.duals);
        self.reduced_costs.clear();
        self.reduced_costs.extend_from_slice(costs);
        let (mut bound, mut magnitude, mut entries) = (0.0, 0.0, 0);
        for &(id, dual) in &self.duals {
            let row = &rows[id as usize];
            for (variable, coefficient) in row.terms() {
                self.reduced_costs[variable] -= dual * coefficient as f64;
            }
            bound += dual * row.bound() as f64;
            magnitude += dual * row.magnitude;
            entries += row.terms().len();
        }
        for (&reduced, &fixing) in self.reduced_costs.iter().zip(fixings) {
            bound += reduced * f64::from(fixing.unwrap_or(reduced < 0.0));
            magnitude += reduced.abs();
        }
        let margin = 4.0 * f64::EPSILON * (self.duals.len() + costs.len() + 2) as f64 * magnitude;
        self.bound = if margin.is_finite() { bound - margin } else { f64::NEG_INFINITY };
        (entries + 4 * costs.len()) as Work
    }
}
