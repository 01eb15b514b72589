//! The fixed columns of a node, with a trail to undo them, and the rows that the root keeps.

use std::sync::Arc;

use crate::containers::Lists;
use crate::containers::bits::Bits;
use crate::exact::lp::{Constraint, Fixing, Origin};
use crate::formulation::{Cost, Row};
use crate::search::Program;

/// Looking for implied rows stops after this many comparisons of terms.
const MAX_COMPARISONS: usize = 20_000_000;

#[derive(Clone)]
pub(super) struct Domain {
    /// The program's rows that the root leaves open, over the columns that it leaves free.
    pub(super) rows: Arc<[Arc<Constraint>]>,
    /// With 0 for the columns that the root rules out.
    pub(super) costs: Arc<[f64]>,
    pub(super) fixings: Vec<Fixing>,
    /// The columns that were fixed since the root, in order.
    trail: Vec<usize>,
    /// For each row, how far its least activity is below its bound.
    pub(super) shortfalls: Vec<i64>,
    /// At `2 * column + value`, the rows whose least activity that fixing raises, and by how much.
    raised: Arc<Lists<(u32, i64)>>,
}

impl Domain {
    /// The root of a search for sets cheaper than `cutoff`.
    pub(super) fn new(program: &Program, cutoff: Cost) -> Self {
        let state = |(column, &cost): (usize, &Cost)| match column {
            _ if program.ones.contains(column) => (Some(true), cost as f64),
            _ if program.zeros.contains(column) || cost >= cutoff && column < program.whole_count => {
                (Some(false), 0.0)
            }
            _ => (None, cost as f64),
        };
        let (fixings, costs): (Vec<Fixing>, Vec<f64>) = program.costs.iter().enumerate().map(state).unzip();
        let (rows, mut terms) =
            (essential_rows(&program.rows, &fixings, program.whole_count), Lists::default());
        for row in &rows {
            terms.extend(row.terms().map(|(column, c)| (2 * column as u32 + u32::from(c > 0), c.abs())));
            terms.close();
        }
        let shortfall = |row: &Row| row.bound() - row.terms().map(|(_, c)| c.min(0)).sum::<i64>();
        Self {
            shortfalls: rows.iter().map(shortfall).collect(),
            raised: Arc::new(
                terms.transposed(2 * costs.len(), |row, (fixing, amount)| (fixing, (row, amount))),
            ),
            rows: Constraint::definitions(rows).into(),
            costs: costs.into(),
            fixings,
            trail: Vec::new(),
        }
    }

    pub(super) fn fix(&mut self, column: usize, value: bool) {
        self.fixings[column] = Some(value);
        self.trail.push(column);
        for &(row, amount) in self.raised.get(2 * column + usize::from(value)) {
            self.shortfalls[row as usize] -= amount;
        }
    }

    /// The present place on the trail.
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Frees the columns that were fixed since `mark`.
    pub(super) fn undo(&mut self, mark: usize) {
        for column in self.trail.drain(mark..) {
            let value = self.fixings[column].take() == Some(true);
            for &(row, amount) in self.raised.get(2 * column + usize::from(value)) {
                self.shortfalls[row as usize] += amount;
            }
        }
    }

    /// The fixings as they were at `mark`.
    pub(super) fn fixings_at(&self, mark: usize) -> Vec<Fixing> {
        let mut fixings = self.fixings.clone();
        self.trail[mark..].iter().for_each(|&column| fixings[column] = None);
        fixings
    }

    /// Moves to the node with these `fixings`.
    pub(super) fn enter(&mut self, fixings: &[Fixing]) {
        self.undo(0);
        for (column, &fixing) in fixings.iter().enumerate() {
            if let (None, Some(value)) = (self.fixings[column], fixing) {
                self.fix(column, value);
            }
        }
    }

    /// The columns in this state, of a program that fits in [`Bits`].
    pub(super) fn with(&self, state: Fixing) -> Bits {
        let mut bits = Bits::EMPTY;
        for (word, fixings) in bits.0.iter_mut().zip(self.fixings.chunks(64)) {
            *word = fixings
                .iter()
                .enumerate()
                .fold(0, |word, (bit, &fixing)| word | u64::from(fixing == state) << bit);
        }
        bits
    }

    /// Whether every point of the node satisfies one of the program's rows; `None` for a cut.
    pub(super) fn meets(&self, row: &Constraint) -> Option<bool> {
        if let Origin::Definition(place) = row.origin { Some(self.shortfalls[place] <= 0) } else { None }
    }

    /// The cost of the columns that are fixed at 1.
    pub(super) fn fixed_cost(&self) -> f64 {
        self.costs
            .iter()
            .zip(&self.fixings)
            .map(|(cost, &fixing)| cost * f64::from(fixing == Some(true)))
            .sum()
    }
}

/// The row over the free variables, with coefficients no larger than they need to be. `None` if
/// every point satisfies it.
fn restrict(row: &Row, fixings: &[Fixing], whole_count: usize) -> Option<Row> {
    let free = row.terms().filter(|&(variable, _)| fixings[variable].is_none());
    let met: i64 = row.terms().filter(|&(variable, _)| fixings[variable] == Some(true)).map(|(_, c)| c).sum();
    let negative = |terms: &mut dyn Iterator<Item = (usize, i64)>| terms.map(|(_, c)| c.min(0)).sum::<i64>();
    // Written in `1 - x` for negative coefficients, the row is a covering row with this demand.
    let demand = row.bound() - met - negative(&mut free.clone());
    let capped = free
        .map(|(variable, c)| (variable, if variable < whole_count { c.min(demand).max(-demand) } else { c }));
    (demand > 0).then(|| Row::wide(capped.clone(), demand + negative(&mut capped.clone())))
}

/// The rows that `fixings` leave open, without those that a shorter covering row implies.
pub(super) fn essential_rows(rows: &[Row], fixings: &[Fixing], whole_count: usize) -> Vec<Row> {
    let mut rows: Vec<Row> = rows.iter().filter_map(|row| restrict(row, fixings, whole_count)).collect();
    rows.sort_by_key(|row| row.terms().len());
    let mut kept: Vec<Row> = Vec::new();
    let mut by_first_variable = vec![Vec::new(); fixings.len()];
    let mut coefficients = vec![0; fixings.len()];
    let mut comparisons = 0;
    for row in rows {
        if row.terms().all(|(_, c)| c > 0) && comparisons < MAX_COMPARISONS {
            row.terms().for_each(|(variable, c)| coefficients[variable] = c);
            let mut implies = |other: &Row| {
                other.bound() >= row.bound()
                    && other.terms().all(|(variable, c)| {
                        comparisons += 1;
                        c <= coefficients[variable]
                    })
            };
            let is_implied = row
                .terms()
                .flat_map(|(variable, _)| &by_first_variable[variable])
                .any(|&index: &usize| implies(&kept[index]));
            row.terms().for_each(|(variable, _)| coefficients[variable] = 0);
            if is_implied {
                continue;
            }
            if let Some((first, _)) = row.terms().next() {
                by_first_variable[first].push(kept.len());
            }
        }
        kept.push(row);
    }
    kept
}
