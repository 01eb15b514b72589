//! A revised dual simplex in `f64` on sparse factors, for 0-1 programs of any size.
//!
//! Row `i` is stored as `-terms + slack = -bound`, scaled. Variables from the number of columns on
//! are the slacks. Every variable has two finite bounds, so any basis is dual feasible once each
//! nonbasic variable sits at the right one, and a solve can start from any [`Basis`].

mod elimination;
mod factor;
mod pivot;

use std::sync::Arc;

use elimination::Elimination;
use factor::{Cell, Factor, gather};
use pivot::Scratch;

use super::{Basis, Constraint, Fixing, IsSpent, Lp, LpStatus, RowId, perturbed, typical_cost};
use crate::containers::{Lists, NONE};
use crate::search::{Budget, MILLISECOND, Work};

const PERTURBATION: f64 = 1e-5;
/// A reduced cost on the wrong side by less than this is taken for 0.
const DUAL_NOISE: f64 = 1e-7;
/// Rounding calls for fresh factors after this many updates, even if they are still quick.
const MAX_UPDATES: usize = 200;
/// The pricing weights of new rows take a pass over all rows each, and cannot be interrupted.
const MOST_WEIGHING_WORK: usize = 10_000_000;
/// A factorization cannot be interrupted, and factors that fill in this far make pivots too slow to gain.
const LONGEST_FACTORIZATION: Work = 300 * MILLISECOND;

#[derive(Clone, Copy, Debug)]
struct Term {
    index: u32,
    value: f32,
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

    /// As a [`Basis`] has them, where the slacks follow `count` columns.
    fn slack_weights(&self, count: usize) -> impl Iterator<Item = Option<f32>> {
        self.places[count..].iter().map(|&place| Some(self.basics.get(place as usize)?.weight as f32))
    }

    fn basic_columns(&self, count: usize) -> Vec<(u32, f32)> {
        let columns =
            self.variables.iter().zip(&self.basics).filter(|&(&variable, _)| (variable as usize) < count);
        columns.map(|(&column, basic)| (column, basic.weight as f32)).collect()
    }
}

#[derive(Default)]
pub(in crate::exact) struct Revised {
    /// Perturbed, and in units of `unit`.
    costs: Vec<f64>,
    unit: f64,
    rows: Vec<Arc<Constraint>>,
    scales: Vec<f64>,
    right_sides: Vec<f64>,
    /// Without the columns that were fixed and nonbasic at the last load.
    by_row: Lists<Term>,
    by_column: Lists<Term>,
    vertex: Vertex,
    /// The saved states. The last is still a whole vertex if the rows have not changed since.
    saved: Vec<Basis>,
    last_saved: Vertex,
    has_last_saved: bool,
    /// Whether the basic values lag behind the bounds.
    is_stale: bool,
    elimination: Elimination,
    scratch: Scratch,
    work: Work,
}

impl Revised {
    pub(super) fn new(costs: &[f64]) -> Self {
        Self::perturbed_by(costs, PERTURBATION)
    }

    /// One that may stall, but whose duals prove the LP's whole value.
    pub(in crate::exact) fn unperturbed(costs: &[f64]) -> Self {
        Self::perturbed_by(costs, 0.0)
    }

    fn perturbed_by(costs: &[f64], share: f64) -> Self {
        let unit = typical_cost(costs);
        Self { costs: perturbed(costs, unit, share).collect(), unit, ..Self::default() }
    }

    /// Starts again from `basis`, without the loose rows that `fixings` meet.
    fn reload(&mut self, basis: Basis, fixings: &[Fixing]) {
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

    fn basis_at(&self, vertex: &Vertex) -> Basis {
        let count = self.costs.len();
        Basis {
            rows: self.rows.iter().cloned().zip(vertex.slack_weights(count)).collect(),
            columns: vertex.basic_columns(count),
        }
    }

    /// Keeps only the basis of the state that was saved last.
    fn compress_last_saved(&mut self) {
        if std::mem::take(&mut self.has_last_saved) {
            self.saved.push(self.basis_at(&self.last_saved));
        }
    }

    fn refactorize(&mut self) {
        let count = self.costs.len();
        self.factorize(self.vertex.basic_columns(count), self.vertex.slack_weights(count).collect());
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

    /// Computes the reduced costs, and moves each nonbasic variable to the bound that suits its own.
    fn compute_duals(&mut self) {
        let Scratch { inverse, partial, .. } = &mut self.scratch;
        for (entry, &variable) in inverse.iter_mut().zip(&self.vertex.variables) {
            *entry = [self.costs.get(variable as usize).copied().unwrap_or(0.0)];
        }
        partial.clear();
        self.vertex.factor.solve_upper_transposed(0, inverse, partial);
        self.vertex.factor.solve_lower_transposed(inverse);
        gather(&self.scratch.inverse, &mut self.scratch.inverse_cells);
        self.multiply_rows();
        let Vertex { places, bounds, reduced_costs, directions, .. } = &mut self.vertex;
        reduced_costs.clear();
        for (variable, (direction, [load])) in directions.iter_mut().zip(&self.scratch.row).enumerate() {
            let cost = self.costs.get(variable).unwrap_or(&0.0) - load;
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
        vertex.objective = (0..count).map(|column| self.costs[column] * vertex.value(column)).sum();
        self.work += 6 * vertex.places.len() as Work;
        self.is_stale = false;
    }

    fn settle_work(&mut self) -> Work {
        self.work += std::mem::take(&mut self.vertex.factor.visits) as Work;
        self.work
    }

    /// Tells `budget` of the work so far, and says whether to go on.
    fn charge(&mut self, budget: &mut Budget<'_>) -> bool {
        self.settle_work();
        budget.spend(std::mem::take(&mut self.work))
    }
}

impl Lp for Revised {
    fn load(&mut self, basis: Basis, fixings: &[Fixing]) {
        self.saved.clear();
        self.has_last_saved = false;
        self.reload(basis, fixings);
    }

    fn basis(&self) -> Basis {
        self.basis_at(&self.vertex)
    }

    fn rows(&self) -> &[Arc<Constraint>] {
        &self.rows
    }

    fn replace_rows(&mut self, is_spent: IsSpent<'_>, rows: &[Arc<Constraint>], fixings: &[Fixing]) {
        self.compress_last_saved();
        let mut basis = self.basis();
        let mut slacks =
            (self.costs.len()..).zip(&self.scales).map(|(slack, scale)| self.vertex.value(slack) / scale);
        basis.rows.retain(|(row, weight)| {
            !slacks.next().is_some_and(|slack| weight.is_some() && is_spent(row, slack))
        });
        self.reload(basis.with_rows(rows), fixings);
    }

    fn fix(&mut self, column: usize, value: bool) {
        let (vertex, value) = (&mut self.vertex, f64::from(value));
        match vertex.basics.get_mut(vertex.places[column] as usize) {
            Some(basic) => (basic.lower, basic.upper) = (value, value),
            None => self.is_stale |= vertex.value(column) != value,
        }
        (vertex.bounds[column], vertex.directions[column]) = ([value; 2], 0.0);
    }

    fn push(&mut self) {
        self.compress_last_saved();
        if self.is_stale {
            self.compute_values();
        }
        // Every trial from here would otherwise pay for the updates, or for fresh factors.
        if self.vertex.pivot_work > self.vertex.factor_work {
            self.refactorize();
        }
        self.settle_work();
        self.last_saved.copy_from(&self.vertex);
        self.has_last_saved = true;
        self.work += (self.vertex.factor.size() / 2 + 3 * self.vertex.places.len()) as Work;
    }

    fn pop(&mut self, fixings: &[Fixing]) {
        if std::mem::take(&mut self.has_last_saved) {
            self.settle_work();
            std::mem::swap(&mut self.vertex, &mut self.last_saved);
            self.is_stale = false;
        } else if let Some(basis) = self.saved.pop() {
            self.reload(basis, fixings);
        }
    }

    fn refresh(&mut self, _: &[Fixing]) {
        self.refactorize();
    }

    fn solve(&mut self, _: &[Fixing], cutoff: f64, pivots: &mut usize, budget: &mut Budget<'_>) -> LpStatus {
        if self.is_stale {
            self.compute_values();
        }
        while *pivots > 0 {
            if self.vertex.factor_work > LONGEST_FACTORIZATION {
                return LpStatus::Abandoned(None);
            }
            let before = self.settle_work();
            let ending = self.pivot(cutoff / self.unit);
            *pivots -= usize::from(ending.is_none());
            self.vertex.pivot_work += self.settle_work() - before;
            let Vertex { factor, factor_work, pivot_work, .. } = &self.vertex;
            // Updates slow each pivot, by about half when the pivots have taken this long.
            if ending.is_none()
                && (factor.update_pivots.len() >= MAX_UPDATES || *pivot_work > 6 * factor_work)
            {
                self.refactorize();
            }
            let goes_on = self.charge(budget);
            if let Some(status) = ending.or((!goes_on).then_some(LpStatus::Paused)) {
                return status;
            }
        }
        LpStatus::Stalled
    }

    fn duals(&self, duals: &mut Vec<(RowId, f64)>) {
        let positive =
            (0..).zip(&self.vertex.reduced_costs[self.costs.len()..]).filter(|&(_, &dual)| dual > 0.0);
        duals.extend(positive.map(|(row, dual)| (row, dual * self.scales[row as usize] * self.unit)));
    }

    fn point(&self, values: &mut [f64], norms: &mut [f32]) {
        let Vertex { basics, places, .. } = &self.vertex;
        for (column, (value, norm)) in values.iter_mut().zip(norms).enumerate() {
            *value = self.vertex.value(column);
            *norm = basics.get(places[column] as usize).map_or(1.0, |basic| basic.weight as f32);
        }
    }

    fn multipliers(&mut self, column: usize, budget: &mut Budget<'_>) -> Vec<(usize, f64)> {
        let place = self.vertex.places[column];
        if place == NONE {
            return Vec::new();
        }
        self.inverse_row(place as usize);
        self.charge(budget);
        let unscaled = |&Cell { index, value }: &Cell| (index as usize, -value * self.scales[index as usize]);
        self.scratch.inverse_cells.iter().map(unscaled).collect()
    }

    fn bytes(&self) -> usize {
        let per_variable = 300 + 16 * self.saved.len();
        32 * self.by_row.item_count()
            + 50 * self.vertex.factor.size()
            + per_variable * self.vertex.places.len()
    }
}
