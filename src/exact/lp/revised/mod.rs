//! A revised dual simplex in `f64` on sparse factors, for 0-1 programs of any size.
//!
//! Row `i` is stored as `-terms + slack = -bound`, scaled. Variables from the number of columns on
//! are the slacks. Every variable has two finite bounds, so any basis is dual feasible once each
//! nonbasic variable sits at the right one, and a solve can start from any [`Basis`].

mod elimination;
mod factor;
mod pivot;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use elimination::Elimination;
use factor::{Cell, Factor, gather};
use pivot::Scratch;

use super::{Fixing, LpStatus, RowId, typical_cost};
use crate::containers::{Lists, NONE};
use crate::formulation::Row;
use crate::search::{Budget, Work};

/// Costs are lowered by up to this share, which breaks the ties that make the method stall.
const PERTURBATION: f64 = 1e-5;
/// A reduced cost on the wrong side by less than this is taken for 0.
const DUAL_NOISE: f64 = 1e-7;
/// Rounding calls for fresh factors after this many updates, even if they are still quick.
const MAX_UPDATES: usize = 200;
/// The pricing weights of new rows take a pass over all rows each, and cannot be interrupted.
const MOST_WEIGHING_WORK: usize = 10_000_000;

#[derive(Clone, Copy, Debug)]
struct Term {
    index: u32,
    value: f32,
}

/// The rows of an LP, and a vertex to start from.
#[derive(Clone, Default)]
pub(in crate::exact) struct Basis {
    /// Each with the pricing weight of its slack: 0 if that is unknown, and `None` if it is nonbasic.
    rows: Vec<(Arc<Row>, Option<f32>)>,
    /// The basic columns, with their pricing weights.
    columns: Vec<(u32, f32)>,
}

impl Basis {
    pub(in crate::exact) fn add_rows(&mut self, rows: impl IntoIterator<Item = Arc<Row>>) {
        self.rows.extend(rows.into_iter().map(|row| (row, Some(0.0))));
    }

    /// About the memory that it holds, with the rows that nothing else holds.
    pub(in crate::exact) fn bytes(&self) -> usize {
        let share = |row: &Arc<Row>| 16 + 16 * row.terms().len() / Arc::strong_count(row);
        self.rows.iter().map(|(row, _)| share(row)).sum::<usize>() + 8 * self.columns.len()
    }
}

/// A basic variable.
#[derive(Clone, Copy, Default)]
struct Basic {
    value: f64,
    lower: f64,
    upper: f64,
    /// The squared length of its row of the inverse.
    weight: f64,
}

/// All that a pivot changes.
#[derive(Default)]
struct Vertex {
    factor: Factor,
    /// By place.
    basics: Vec<Basic>,
    variables: Vec<u32>,
    /// By variable.
    places: Vec<u32>,
    bounds: Vec<[f64; 2]>,
    reduced_costs: Vec<f64>,
    /// The way in which each can move: 1 from its lower bound, -1 from its upper, and 0 if it is
    /// basic or fixed.
    directions: Vec<f64>,
    objective: f64,
    /// The work of the last factorization, and that of the pivots since.
    factor_work: Work,
    pivot_work: Work,
}

impl Vertex {
    fn copy_from(&mut self, other: &Self) {
        self.factor.copy_from(&other.factor);
        self.basics.clone_from(&other.basics);
        self.variables.clone_from(&other.variables);
        self.places.clone_from(&other.places);
        self.bounds.clone_from(&other.bounds);
        self.reduced_costs.clone_from(&other.reduced_costs);
        self.directions.clone_from(&other.directions);
        (self.objective, self.factor_work, self.pivot_work) =
            (other.objective, other.factor_work, other.pivot_work);
    }

    fn value(&self, variable: usize) -> f64 {
        let at_bound = self.bounds[variable][usize::from(self.directions[variable] < 0.0)];
        self.basics.get(self.places[variable] as usize).map_or(at_bound, |basic| basic.value)
    }
}

#[derive(Default)]
pub(in crate::exact) struct Revised {
    /// In units of `unit`.
    costs: Vec<f64>,
    perturbed: Vec<f64>,
    unit: f64,
    rows: Vec<Arc<Row>>,
    scales: Vec<f64>,
    right_sides: Vec<f64>,
    /// Without the columns that were fixed and nonbasic at the last load.
    by_row: Lists<Term>,
    by_column: Lists<Term>,
    vertex: Vertex,
    saved: Vertex,
    /// Whether the basic values lag behind the bounds.
    is_stale: bool,
    elimination: Elimination,
    scratch: Scratch,
    work: Work,
    pub(in crate::exact) pivots: usize,
}

impl Revised {
    pub(in crate::exact) fn new(costs: &[f64]) -> Self {
        const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
        let unit = typical_cost(costs);
        let costs: Vec<f64> = costs.iter().map(|cost| cost / unit).collect();
        let perturb = |(index, &cost): (usize, &f64)| {
            // The square keeps sums of the noise apart, which multiples of one number would not.
            let noise = PERTURBATION * ((index as f64 + 1.0).powi(2) * GOLDEN_RATIO).fract();
            if cost > 0.0 { cost * (1.0 - noise) } else { 0.1 * noise }
        };
        Self { perturbed: costs.iter().enumerate().map(perturb).collect(), costs, unit, ..Self::default() }
    }

    /// Starts again from `basis`, without the loose rows that `fixings` meet.
    pub(in crate::exact) fn load(&mut self, basis: Basis, fixings: &[Fixing]) {
        let bounds = &mut self.vertex.bounds;
        bounds.clear();
        bounds.extend(fixings.iter().map(|fixing| fixing.map_or([0.0, 1.0], |value| [value.into(); 2])));
        let mut is_kept: Vec<bool> = fixings.iter().map(Option::is_none).collect();
        basis.columns.iter().for_each(|&(column, _)| is_kept[column as usize] = true);
        self.rows.clear();
        self.scales.clear();
        self.right_sides.clear();
        self.by_row.clear();
        let mut weights = Vec::new();
        for (row, weight) in basis.rows {
            let (mut least, mut most, mut greatest) = (0.0, 0.0, 1);
            for (column, coefficient) in row.terms() {
                let ends = bounds[column].map(|end| end * coefficient as f64);
                least += ends[usize::from(coefficient < 0)];
                most += ends[usize::from(coefficient > 0)];
                greatest = greatest.max(coefficient.unsigned_abs());
            }
            self.work += 40 + 9 * row.terms().len() as Work;
            let mut bound = row.bound() as f64;
            if least >= bound && weight.is_some() {
                continue;
            }
            // A power of two loses no digits.
            let scale = 1.0 / (1u64 << greatest.ilog2()) as f64;
            bounds.push([0.0, (most - bound).max(0.0) * scale + 1.0]);
            for (column, coefficient) in row.terms() {
                if is_kept[column] {
                    self.by_row
                        .push(Term { index: column as u32, value: (-scale * coefficient as f64) as f32 });
                } else {
                    bound -= bounds[column][0] * coefficient as f64;
                }
            }
            self.by_row.close();
            self.right_sides.push(-scale * bound);
            self.scales.push(scale);
            self.rows.push(row);
            weights.push(weight);
        }
        self.by_column =
            self.by_row.transposed(fixings.len(), |row, term| (term.index, Term { index: row, ..term }));
        self.vertex.directions.clear();
        self.vertex.directions.resize(bounds.len(), 1.0);
        self.scratch.resize(self.rows.len(), bounds.len());
        self.factorize(basis.columns, weights);
    }

    /// The present rows and vertex, without the loose rows for which `is_spent(row)` holds.
    pub(in crate::exact) fn basis(&self, mut is_spent: impl FnMut(usize) -> bool) -> Basis {
        let rows = self.rows.iter().zip(self.slack_weights()).enumerate();
        let rows = rows.filter(|&(index, (_, weight))| weight.is_none() || !is_spent(index));
        Basis {
            rows: rows.map(|(_, (row, weight))| (row.clone(), weight)).collect(),
            columns: self.basic_columns(),
        }
    }

    fn slack_weights(&self) -> impl Iterator<Item = Option<f32>> {
        let Vertex { places, basics, .. } = &self.vertex;
        places[self.costs.len()..].iter().map(|&place| Some(basics.get(place as usize)?.weight as f32))
    }

    fn basic_columns(&self) -> Vec<(u32, f32)> {
        let basics = self.vertex.variables.iter().zip(&self.vertex.basics);
        let columns = basics.filter(|&(&variable, _)| (variable as usize) < self.costs.len());
        columns.map(|(&column, basic)| (column, basic.weight as f32)).collect()
    }

    fn refactorize(&mut self) {
        self.factorize(self.basic_columns(), self.slack_weights().collect());
    }

    /// Computes the whole vertex from its basic columns and the weights of its basic slacks.
    fn factorize(&mut self, mut columns: Vec<(u32, f32)>, mut slacks: Vec<Option<f32>>) {
        let (count, before) = (self.costs.len(), self.settle_work());
        loop {
            let basic: Vec<u32> = columns.iter().map(|&(column, _)| column).collect();
            let tight: Vec<bool> = slacks.iter().map(Option::is_none).collect();
            self.elimination.run(&self.by_column, &basic, &tight, &mut self.vertex.factor);
            let mut places = self.elimination.places.iter();
            columns.retain(|_| places.next() != Some(&NONE));
            let unused = slacks.iter_mut().zip(&self.vertex.factor.ranks);
            let unused = unused.filter(|(slack, rank)| slack.is_none() && **rank == NONE);
            if unused.map(|(slack, _)| *slack = Some(1.0)).count() == 0 && columns.len() == basic.len() {
                break;
            }
        }
        let has_columns = !columns.is_empty();
        let Vertex { basics, variables, places, bounds, .. } = &mut self.vertex;
        basics.resize(slacks.len(), Basic::default());
        variables.resize(slacks.len(), 0);
        places.clear();
        places.resize(bounds.len(), NONE);
        let loose =
            slacks.iter().zip(0..).filter_map(|(&weight, row)| Some((row, (count as u32 + row, weight?))));
        for (place, (variable, weight)) in loose.chain(self.elimination.places.iter().copied().zip(columns)) {
            let [lower, upper] = bounds[variable as usize];
            basics[place as usize] = Basic { value: 0.0, lower, upper, weight: weight.into() };
            (variables[place as usize], places[variable as usize]) = (variable, place);
        }
        self.compute_duals();
        self.compute_values();
        self.vertex.factor_work = self.settle_work() - before;
        self.vertex.pivot_work = 0;
        // Without basic columns each weight is 1, and with many unknown that is guess enough.
        let mut affordable = if has_columns { MOST_WEIGHING_WORK / self.rows.len().max(1) } else { 0 };
        for place in 0..self.rows.len() {
            if self.vertex.basics[place].weight == 0.0 {
                self.vertex.basics[place].weight = if affordable > 0 { self.inverse_row(place) } else { 1.0 };
                affordable = affordable.saturating_sub(1);
            }
        }
    }

    /// Leaves the prices of the rows in `scratch.inverse`.
    fn compute_prices(&mut self, is_perturbed: bool) {
        let costs = if is_perturbed { &self.perturbed } else { &self.costs };
        let Scratch { inverse, partial, .. } = &mut self.scratch;
        for (entry, &variable) in inverse.iter_mut().zip(&self.vertex.variables) {
            *entry = [costs.get(variable as usize).copied().unwrap_or(0.0)];
        }
        partial.clear();
        self.vertex.factor.solve_upper_transposed(0, inverse, partial);
        self.vertex.factor.solve_lower_transposed(inverse);
    }

    /// Computes the reduced costs, and moves each nonbasic variable to the bound that suits its own.
    fn compute_duals(&mut self) {
        self.compute_prices(true);
        gather(&self.scratch.inverse, &mut self.scratch.inverse_cells);
        self.multiply_rows();
        let Vertex { places, bounds, reduced_costs, directions, .. } = &mut self.vertex;
        reduced_costs.clear();
        for (variable, (direction, [load])) in directions.iter_mut().zip(&self.scratch.row).enumerate() {
            let cost = self.perturbed.get(variable).unwrap_or(&0.0) - load;
            let is_basic = places[variable] != NONE;
            *direction = match (is_basic || bounds[variable][0] == bounds[variable][1], *direction < 0.0) {
                (true, _) => 0.0,
                (false, is_high) if cost < if is_high { DUAL_NOISE } else { -DUAL_NOISE } => -1.0,
                _ => 1.0,
            };
            reduced_costs.push(if is_basic || cost * *direction < 0.0 { 0.0 } else { cost });
        }
        self.work += 6 * bounds.len() as Work;
    }

    fn compute_values(&mut self) {
        let (count, vertex, values) = (self.costs.len(), &mut self.vertex, &mut self.scratch.inverse);
        values.iter_mut().zip(&self.right_sides).for_each(|(value, &side)| *value = [side]);
        for variable in (0..vertex.places.len()).filter(|&variable| vertex.places[variable] == NONE) {
            match (vertex.value(variable), variable.checked_sub(count)) {
                (0.0, _) => {}
                (value, Some(row)) => values[row][0] -= value,
                (value, None) => (self.by_column.get(variable).iter())
                    .for_each(|term| values[term.index as usize][0] -= value * f64::from(term.value)),
            }
        }
        vertex.factor.solve_lower(values);
        vertex.factor.solve_upper(values);
        vertex.basics.iter_mut().zip(values).for_each(|(basic, [value])| basic.value = *value);
        vertex.objective = (0..count).map(|column| self.perturbed[column] * vertex.value(column)).sum();
        self.work += 6 * vertex.places.len() as Work;
        self.is_stale = false;
    }

    pub(in crate::exact) fn fix(&mut self, column: usize, value: bool) {
        let (vertex, value) = (&mut self.vertex, f64::from(value));
        match vertex.basics.get_mut(vertex.places[column] as usize) {
            Some(basic) => (basic.lower, basic.upper) = (value, value),
            None => self.is_stale |= vertex.value(column) != value,
        }
        (vertex.bounds[column], vertex.directions[column]) = ([value; 2], 0.0);
    }

    /// Remembers the vertex and the bounds until the next load.
    pub(in crate::exact) fn save(&mut self) {
        if self.is_stale {
            self.compute_values();
        }
        // Every trial from here would otherwise pay for the updates, or for fresh factors.
        if self.vertex.pivot_work > self.vertex.factor_work {
            self.refactorize();
        }
        self.saved.copy_from(&self.vertex);
        self.work += self.copy_work();
    }

    pub(in crate::exact) fn restore(&mut self) {
        self.vertex.copy_from(&self.saved);
        self.is_stale = false;
        self.work += self.copy_work();
    }

    fn copy_work(&self) -> Work {
        (self.vertex.factor.size() / 2 + 3 * self.vertex.places.len()) as Work
    }

    /// Pivots until the vertex is optimal or past `cutoff`, or for `max_pivots`, which is a stall.
    pub(in crate::exact) fn solve(
        &mut self,
        cutoff: f64,
        max_pivots: usize,
        budget: &mut Budget<'_>,
    ) -> LpStatus {
        if self.is_stale {
            self.compute_values();
        }
        for _ in 0..max_pivots {
            let before = self.settle_work();
            let ending = self.pivot(cutoff / self.unit);
            self.vertex.pivot_work += self.settle_work() - before;
            let Vertex { factor, factor_work, pivot_work, .. } = &self.vertex;
            // Updates slow each pivot, by about half when the pivots have taken this long.
            if ending.is_none()
                && (factor.update_pivots.len() >= MAX_UPDATES || *pivot_work > 6 * factor_work)
            {
                self.refactorize();
            }
            let goes_on = budget.spend(self.take_work());
            if let Some(status) = ending.or((!goes_on).then_some(LpStatus::Paused)) {
                return status;
            }
        }
        LpStatus::Stalled
    }

    fn settle_work(&mut self) -> Work {
        self.work += std::mem::take(&mut self.vertex.factor.visits) as Work;
        self.work
    }

    /// The work that no budget has been told of.
    pub(in crate::exact) fn take_work(&mut self) -> Work {
        self.settle_work();
        std::mem::take(&mut self.work)
    }

    /// About the memory that it holds.
    pub(in crate::exact) fn bytes(&self) -> usize {
        32 * self.by_row.item_count() + 50 * self.vertex.factor.size() + 300 * self.vertex.places.len()
    }

    /// The work of the last factorization.
    pub(in crate::exact) fn factor_work(&self) -> Work {
        self.vertex.factor_work
    }

    /// The median of the positive costs.
    pub(in crate::exact) fn typical_cost(&self) -> f64 {
        self.unit
    }

    pub(in crate::exact) fn rows(&self) -> &[Arc<Row>] {
        &self.rows
    }

    /// An estimate of the bound that the duals prove.
    pub(in crate::exact) fn objective(&self) -> f64 {
        self.vertex.objective * self.unit
    }

    pub(in crate::exact) fn value(&self, column: usize) -> f64 {
        self.vertex.value(column)
    }

    /// How far the point is inside a row, in that row's own units.
    pub(in crate::exact) fn slack(&self, row: usize) -> f64 {
        self.vertex.value(self.costs.len() + row) / self.scales[row]
    }

    /// How freely a basic column moves: the larger this is, the less a branch on it raises the bound.
    pub(in crate::exact) fn mobility(&self, column: usize) -> f64 {
        self.vertex.basics.get(self.vertex.places[column] as usize).map_or(1.0, |basic| basic.weight)
    }

    /// Lists the rows with a positive dual value.
    pub(in crate::exact) fn duals(&self, duals: &mut Vec<(RowId, f64)>) {
        self.list_duals(self.vertex.reduced_costs[self.costs.len()..].iter().copied(), duals);
    }

    /// As [`Self::duals`], for the same basis without the perturbation.
    pub(in crate::exact) fn unperturbed_duals(&mut self, duals: &mut Vec<(RowId, f64)>) {
        self.compute_prices(false);
        self.list_duals(self.scratch.inverse.iter().map(|[price]| -price), duals);
    }

    fn list_duals(&self, scaled: impl Iterator<Item = f64>, duals: &mut Vec<(RowId, f64)>) {
        let positive = (0..).zip(scaled).filter(|&(_, dual)| dual > 0.0);
        duals.clear();
        duals.extend(positive.map(|(row, dual)| (row, dual * self.scales[row as usize] * self.unit)));
    }

    /// The multiples of the rows whose sum holds the basic `column` once, and no other basic variable.
    pub(in crate::exact) fn multipliers(&mut self, column: usize) -> Vec<(usize, f64)> {
        let place = self.vertex.places[column];
        if place == NONE {
            return Vec::new();
        }
        self.inverse_row(place as usize);
        let unscaled = |&Cell { index, value }: &Cell| (index as usize, -value * self.scales[index as usize]);
        self.scratch.inverse_cells.iter().map(unscaled).collect()
    }
}
