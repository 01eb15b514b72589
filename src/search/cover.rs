use itertools::Either;

use crate::containers::Lists;
use crate::formulation::{Cost, Formulation};
use crate::graph::VertexSet;

/// A nonzero of a [`Cover`]: the column in a row's list, or the row in a column's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry {
    pub(crate) index: u32,
    /// How much of the row's demand the column meets, from 1 up to that demand.
    pub(crate) amount: u32,
}

/// A pure covering problem: choose columns of least cost whose amounts meet each row's demand.
#[derive(Clone, Debug)]
pub(crate) struct Cover {
    pub(crate) costs: Vec<Cost>,
    /// All at least 1.
    pub(crate) demands: Vec<u32>,
    rows: Lists<Entry>,
    columns: Lists<Entry>,
}

impl Cover {
    /// About the memory of the cover of a formulation, as [`linear`](super::linear) takes it.
    pub(crate) const BYTES: [usize; 2] = [16, 20];

    /// Builds a cover from `(demand, entries)` rows that name no column twice. Rows without demand
    /// are dropped, and amounts are capped at the demand.
    pub(crate) fn new<R: IntoIterator<Item = Entry>>(
        costs: Vec<Cost>,
        rows: impl IntoIterator<Item = (u32, R)>,
    ) -> Self {
        let mut demands = Vec::new();
        let mut lists = Lists::default();
        for (demand, entries) in rows.into_iter().filter(|(demand, _)| *demand > 0) {
            let useful = entries.into_iter().filter(|entry| entry.amount > 0);
            lists.extend(useful.map(|entry| Entry { amount: entry.amount.min(demand), ..entry }));
            lists.open_list().sort_unstable();
            lists.close();
            demands.push(demand);
        }
        lists.shrink_to_fit();
        let columns =
            lists.transposed(costs.len(), |row, entry| (entry.index, Entry { index: row, ..entry }));
        Self { costs, demands, rows: lists, columns }
    }

    /// The demands and covering rows of `formulation` that its required vertices leave open. Column `v` is vertex
    /// `v`, and is empty if `v` is fixed. Where a vertex needs more inside the set than outside,
    /// only the lower demand is kept, so the cover is then a relaxation.
    pub(crate) fn of_demands(formulation: &Formulation) -> Self {
        let Formulation { reach, required, forbidden, .. } = formulation;
        let is_free = |v: usize| !required.contains(v) && !forbidden.contains(v);
        let any_required = !required.is_empty();
        let rows = reach.vertices().map(|v| {
            let met = if any_required { reach.neighbors_in(v, required) as u32 } else { 0 };
            let demand = formulation.demands[v];
            let inside = demand.inside.saturating_sub(met);
            let need = if required.contains(v) { inside } else { demand.outside.saturating_sub(met) };
            let own = is_free(v).then_some(Entry { index: v as u32, amount: need.saturating_sub(inside) });
            let others = reach.neighbors(v).filter(move |&u| is_free(u));
            (need, Either::Left(others.map(|u| Entry { index: u as u32, amount: 1 }).chain(own)))
        });
        let stated = formulation.rows.iter().filter(|row| row.is_covering()).map(|row| {
            let met: i64 = row.terms().filter(|&(v, _)| required.contains(v)).map(|(_, c)| c).sum();
            let entry = |(v, c): (usize, i64)| Entry { index: v as u32, amount: c.min(row.bound()) as u32 };
            (
                (row.bound() - met).max(0) as u32,
                Either::Right(row.terms().filter(move |&(v, _)| is_free(v)).map(entry)),
            )
        });
        Self::new(formulation.costs.clone(), rows.chain(stated))
    }

    pub(crate) fn row_count(&self) -> usize {
        self.demands.len()
    }

    pub(crate) fn column_count(&self) -> usize {
        self.costs.len()
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.rows.item_count()
    }

    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        16 * self.entry_count() + 12 * self.column_count() + 8 * self.row_count()
    }

    /// The columns of a row, in rising order.
    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[Entry] {
        self.rows.get(row)
    }

    /// The rows of a column, in rising order.
    #[inline]
    pub(crate) fn column(&self, column: usize) -> &[Entry] {
        self.columns.get(column)
    }

    /// The cost of the columns in `set`, if they meet every demand.
    pub(crate) fn evaluate(&self, set: &VertexSet) -> Option<Cost> {
        let mut open = self.demands.clone();
        for entry in set.iter().flat_map(|column| self.column(column)) {
            let left = &mut open[entry.index as usize];
            *left = left.saturating_sub(entry.amount);
        }
        open.iter().all(|&left| left == 0).then(|| set.iter().map(|column| self.costs[column]).sum())
    }
}
