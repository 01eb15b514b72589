//! One step of the dual simplex: steepest-edge pricing, and a ratio test that flips bounds.

use super::factor::{Cell, gather};
use super::{Basic, Revised, Vertex};
use crate::containers::NONE;
use crate::exact::lp::LpStatus;
use crate::search::Work;

/// Bounds are proven apart from the simplex, so these affect only speed.
const PRIMAL_TOLERANCE: f64 = 1e-6;
const DUAL_TOLERANCE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-6;
/// A pivot that its row and its column give this differently calls for fresh factors.
const DRIFT: f64 = 1e-7;
/// Rounding can take an updated weight below its true value, which is never near 0.
const LEAST_WEIGHT: f64 = 1e-4;

/// A nonbasic variable that would move the leaving one the right way, at this rate.
#[derive(Clone, Copy, Default)]
struct Candidate {
    variable: u32,
    rate: f64,
    cost: f64,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// A row of the basis's inverse, its nonzeros, and those of the upper factor's.
    pub(super) inverse: Vec<[f64; 1]>,
    pub(super) inverse_cells: Vec<Cell>,
    pub(super) partial: Vec<Cell>,
    /// That row times the matrix, by variable.
    pub(super) row: Vec<[f64; 1]>,
    /// The entering column beside the row of the inverse, as they are solved for.
    pair: Vec<[f64; 2]>,
    spike: Vec<Cell>,
    candidates: Vec<Candidate>,
    flips: Vec<u32>,
}

impl Scratch {
    pub(super) fn resize(&mut self, rows: usize, variables: usize) {
        self.inverse.resize(rows, [0.0]);
        self.pair.resize(rows, [0.0; 2]);
        self.row.resize(variables, [0.0]);
        self.candidates.resize(variables, Candidate::default());
    }
}

impl Basic {
    #[inline]
    fn excess(&self) -> f64 {
        let (below, above) = (self.lower - self.value, self.value - self.upper);
        if below > above { below } else { above }
    }
}

impl Revised {
    /// Makes one pivot, or says why there is none to make.
    pub(super) fn pivot(&mut self, cutoff: f64) -> Option<LpStatus> {
        if self.vertex.objective > cutoff {
            return Some(LpStatus::CutOff);
        }
        self.work += (300 + 7 * self.rows.len() + 2 * self.vertex.places.len()) as Work;
        let Some(place) = self.leaving_place() else { return Some(LpStatus::Optimal) };
        let weight = self.inverse_row(place);
        self.multiply_rows();
        let leaving = self.vertex.basics[place];
        let sign = if leaving.value > leaving.upper { 1.0 } else { -1.0 };
        let is_fresh = self.vertex.factor.update_pivots.is_empty();
        let entering = match self.entering_variable(sign, leaving.excess()) {
            Ok(entering) => entering,
            Err(excess) => {
                // No point is feasible, so the duals can go as far past the cutoff as they like.
                let length = (2.0 * (cutoff - self.vertex.objective) + 1.0) / excess;
                self.move_duals(sign * length);
                self.vertex.objective = f64::INFINITY;
                return Some(LpStatus::CutOff);
            }
        };
        self.solve_pair(entering);
        let (pivot, [expected]) = (self.scratch.pair[place][0], self.scratch.row[entering]);
        let is_accurate = (pivot - expected).abs() <= DRIFT * (1.0 + pivot.abs()) && pivot * expected > 0.0;
        if !is_accurate && !is_fresh {
            self.refactorize();
            return None;
        }
        if pivot * expected <= 0.0 || !pivot.is_finite() {
            return Some(LpStatus::Stalled);
        }
        self.flip_bounds();
        self.exchange(place, entering, sign, weight);
        None
    }

    fn leaving_place(&self) -> Option<usize> {
        let (mut best, mut score) = (None, 0.0);
        for (place, basic) in self.vertex.basics.iter().enumerate() {
            let excess = basic.excess() - PRIMAL_TOLERANCE;
            if excess * excess.abs() > score * basic.weight {
                (best, score) = (Some(place), excess * excess / basic.weight);
            }
        }
        best
    }

    /// Computes a row of the basis's inverse, and returns its squared length.
    pub(super) fn inverse_row(&mut self, place: usize) -> f64 {
        let Scratch { inverse, inverse_cells, partial, .. } = &mut self.scratch;
        self.vertex.factor.upper_row(place, inverse, partial);
        self.vertex.factor.solve_lower_transposed(inverse);
        gather(inverse, inverse_cells);
        self.work += 2 * inverse.len() as Work;
        inverse_cells.iter().map(|cell| cell.value * cell.value).sum::<f64>().max(LEAST_WEIGHT)
    }

    /// Sets `scratch.row` to `scratch.inverse` times the matrix.
    pub(super) fn multiply_rows(&mut self) {
        let (columns, slacks) = self.scratch.row.split_at_mut(self.costs.len());
        columns.fill([0.0]);
        slacks.copy_from_slice(&self.scratch.inverse);
        for &Cell { index, value } in &self.scratch.inverse_cells {
            let terms = self.by_row.get(index as usize);
            terms.iter().for_each(|term| columns[term.index as usize][0] += value * f64::from(term.value));
            self.work += 8 + terms.len() as Work * 3 / 4;
        }
    }

    /// Harris's ratio test, which goes past the variables that can flip to their other bound without
    /// removing all the `excess`. If all can, it returns what is left of that.
    fn entering_variable(&mut self, sign: f64, mut excess: f64) -> Result<usize, f64> {
        let Scratch { row, candidates, flips, .. } = &mut self.scratch;
        let Vertex { directions, reduced_costs, bounds, .. } = &self.vertex;
        let mut count = 0;
        for (variable, ([entry], direction)) in row.iter().zip(directions).enumerate() {
            candidates[count].variable = variable as u32;
            count += usize::from(sign * entry * direction > LEAST_PIVOT);
        }
        let mut open = &mut candidates[..count];
        for candidate in open.iter_mut() {
            let variable = candidate.variable as usize;
            (candidate.rate, candidate.cost) =
                (row[variable][0].abs(), reduced_costs[variable] * directions[variable]);
        }
        flips.clear();
        while !open.is_empty() {
            self.work += 4 * open.len() as Work;
            let mut reach = f64::MAX;
            for Candidate { rate, cost, .. } in open.iter() {
                if cost.max(0.0) + DUAL_TOLERANCE < reach * rate {
                    reach = (cost.max(0.0) + DUAL_TOLERANCE) / rate;
                }
            }
            let (mut passed, mut best) = (0, Candidate::default());
            for index in 0..open.len() {
                let candidate = open[index];
                if candidate.cost <= reach * candidate.rate {
                    excess -= candidate.rate * bounds[candidate.variable as usize][1];
                    best = if candidate.rate > best.rate { candidate } else { best };
                    open.swap(passed, index);
                    passed += 1;
                }
            }
            if passed == 0 {
                break;
            }
            if excess <= PRIMAL_TOLERANCE {
                return Ok(best.variable as usize);
            }
            flips.extend(open[..passed].iter().map(|candidate| candidate.variable));
            open = &mut open[passed..];
        }
        Err(excess)
    }

    /// Solves for the entering column, and for what the pricing weights need.
    fn solve_pair(&mut self, entering: usize) {
        let Scratch { inverse, pair, spike, .. } = &mut self.scratch;
        pair.iter_mut().zip(inverse).for_each(|(both, [entry])| *both = [0.0, *entry]);
        match entering.checked_sub(self.costs.len()) {
            Some(row) => pair[row][0] = 1.0,
            None => self
                .by_column
                .get(entering)
                .iter()
                .for_each(|term| pair[term.index as usize][0] = term.value.into()),
        }
        self.vertex.factor.solve_lower(pair);
        gather(pair, spike);
        self.vertex.factor.solve_upper(pair);
    }

    fn flip_bounds(&mut self) {
        let (vertex, Scratch { inverse: shifts, flips, .. }) = (&mut self.vertex, &mut self.scratch);
        if flips.is_empty() {
            return;
        }
        shifts.fill([0.0]);
        for variable in flips.iter().map(|&variable| variable as usize) {
            let step = vertex.directions[variable] * vertex.bounds[variable][1];
            vertex.directions[variable] *= -1.0;
            vertex.objective += step * vertex.reduced_costs[variable];
            match variable.checked_sub(self.costs.len()) {
                Some(row) => shifts[row][0] += step,
                None => (self.by_column.get(variable).iter())
                    .for_each(|term| shifts[term.index as usize][0] += step * f64::from(term.value)),
            }
        }
        vertex.factor.solve_lower(shifts);
        vertex.factor.solve_upper(shifts);
        vertex.basics.iter_mut().zip(shifts).for_each(|(basic, [shift])| basic.value -= *shift);
    }

    fn move_duals(&mut self, length: f64) {
        let costs = self.vertex.reduced_costs.iter_mut();
        costs.zip(&self.scratch.row).for_each(|(cost, [entry])| *cost -= length * entry);
    }

    /// Lets `entering` take `place`, whose row of the inverse has the squared length `weight`.
    fn exchange(&mut self, place: usize, entering: usize, sign: f64, weight: f64) {
        let (pivot, cost) = (self.scratch.pair[place][0], self.vertex.reduced_costs[entering]);
        let cost = if cost * self.vertex.directions[entering] > 0.0 { cost } else { 0.0 };
        self.move_duals(cost / pivot);
        let (vertex, Scratch { pair, spike, partial, .. }) = (&mut self.vertex, &self.scratch);
        let (old, leaving, inverse) = (vertex.basics[place], vertex.variables[place] as usize, 1.0 / pivot);
        let step = (old.value - if sign > 0.0 { old.upper } else { old.lower }) * inverse;
        for (basic, &[entry, product]) in vertex.basics.iter_mut().zip(pair) {
            let ratio = entry * inverse;
            let updated = basic.weight + ratio * (ratio * weight - 2.0 * product);
            basic.value -= step * entry;
            basic.weight = if updated > LEAST_WEIGHT { updated } else { LEAST_WEIGHT };
        }
        let ([lower, upper], value) = (vertex.bounds[entering], vertex.value(entering) + step);
        vertex.basics[place] =
            Basic { value, lower, upper, weight: (weight * inverse * inverse).max(LEAST_WEIGHT) };
        vertex.objective += cost * step;
        (vertex.reduced_costs[entering], vertex.reduced_costs[leaving]) = (0.0, -cost * inverse);
        vertex.directions[entering] = 0.0;
        vertex.directions[leaving] = if old.lower == old.upper { 0.0 } else { -sign };
        (vertex.places[entering], vertex.places[leaving]) = (place as u32, NONE);
        vertex.variables[place] = entering as u32;
        vertex.factor.replace(place, spike, partial, pivot);
    }
}
