//! What the rules leave, numbered component by component.

use std::ops::Range;

use itertools::Itertools;

use super::lifting::Lifting;
use super::lists::EditableLists;
use super::matrix::EditableCover;
use super::order::{Component, Numbering};
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Budget, Cover, Entry};

/// A kernel whose optimum, plus `offset`, is that of the cover it came from. It has a set exactly
/// if that cover has one.
pub(crate) struct Reduced {
    pub(crate) kernel: Cover,
    pub(crate) offset: Cost,
    /// What became of the starting set. It may leave a few rows open.
    pub(crate) start: VertexSet,
    /// Independent parts that together hold every row of the kernel.
    components: Vec<Component>,
    /// The rules' number for each column of the kernel.
    origins: Vec<u32>,
    lifting: Lifting,
}

impl Reduced {
    pub(crate) fn unchanged(kernel: Cover, start: VertexSet) -> Self {
        let count = kernel.column_count();
        let components = vec![Component { rows: 0..kernel.row_count(), columns: 0..count }];
        Self {
            kernel,
            offset: 0,
            start,
            components,
            origins: (0..count as u32).collect(),
            lifting: Lifting::new((0..count as u32).collect(), count),
        }
    }

    /// Numbers what is left anew. Gives up only at the deadline or on cancellation.
    pub(super) fn of(mut matrix: EditableCover, budget: &mut Budget<'_>) -> Option<Self> {
        let Numbering { rows, columns, places, components } = Numbering::new(
            (0..matrix.row_count()).filter(|&row| matrix.demand(row) > 0),
            (matrix.row_count(), matrix.costs.len()),
            |row| matrix.columns_of(row),
            |column| matrix.rows_of(column),
            budget.limits(),
        )?;
        matrix.columns = EditableLists::default();
        let entries =
            |row: usize| matrix.row(row).map(|(column, amount)| Entry { index: places[column], amount });
        let costs = columns.iter().map(|&column| matrix.costs[column as usize]).collect();
        let kernel =
            Cover::new(costs, rows.iter().map(|&row| (matrix.demand(row as usize), entries(row as usize))));
        budget.spend(matrix.take_work());
        let start = columns.iter().positions(|&column| matrix.start.contains(column as usize)).collect();
        Some(Self {
            kernel,
            start,
            offset: matrix.offset,
            components,
            origins: columns,
            lifting: matrix.lifting,
        })
    }

    /// A set of the original cover that costs at most `offset` more than the kernel's feasible
    /// `set`. Takes linear time.
    pub(crate) fn lift(&self, set: &VertexSet) -> VertexSet {
        self.lifting.lift(set.iter().map(|column| self.origins[column] as usize))
    }

    /// Gives the kernel up as independent covers, each with its columns in the kernel.
    pub(crate) fn take_components(&mut self) -> Vec<(Range<usize>, Cover)> {
        let empty = Cover::new(Vec::new(), [(0, [])]);
        if let [whole] = &self.components[..] {
            return vec![(whole.columns.clone(), std::mem::replace(&mut self.kernel, empty))];
        }
        let covers = self.components.iter().map(|part| (part.columns.clone(), self.cover_of(part))).collect();
        self.kernel = empty;
        covers
    }

    /// `component` as a cover of its own, whose column 0 is the first of `component.columns`.
    fn cover_of(&self, component: &Component) -> Cover {
        let first = component.columns.start as u32;
        let entries = |row: usize| {
            self.kernel.row(row).iter().map(|entry| Entry { index: entry.index - first, ..*entry })
        };
        let rows = component.rows.clone().map(|row| (self.kernel.demands[row], entries(row)));
        Cover::new(self.kernel.costs[component.columns.clone()].to_vec(), rows)
    }
}
