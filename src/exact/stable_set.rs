//! Covers whose rows each ask for one of two columns. The columns left out form a stable set, and a
//! bitset search with a clique-partition bound finds the heaviest, fastest when rows are many.

use fixedbitset::FixedBitSet;

use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Budget, Cover, Incumbent, Work};

/// This also bounds the depth of the recursion.
const MAX_COLUMNS: usize = 1_000;
/// Cores and linear programs do better unless one pair of columns in this many shares a row.
const MAX_SPARSITY: usize = 16;

pub(crate) fn suits(cover: &Cover) -> bool {
    let count = cover.column_count();
    count <= MAX_COLUMNS && count * count <= MAX_SPARSITY * cover.entry_count() && has_only_pairs(cover)
}

fn has_only_pairs(cover: &Cover) -> bool {
    (0..cover.row_count()).all(|row| cover.demands[row] == 1 && cover.row(row).len() == 2)
}

/// Settles `incumbent`, whose sets are columns of `cover`, unless `budget` ends first. Every row
/// must ask for one of two columns.
pub(crate) fn solve(cover: &Cover, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
    debug_assert!(has_only_pairs(cover));
    let count = cover.column_count();
    let mut columns: Vec<usize> = (0..count).collect();
    columns.sort_by_key(|&column| cover.column(column).len());
    let mut places = vec![0; count];
    columns.iter().enumerate().for_each(|(place, &column)| places[column] = place);
    let mut rivals = vec![FixedBitSet::with_capacity(count); count];
    for row in 0..cover.row_count() {
        let [first, second] = [0, 1].map(|end| places[cover.row(row)[end].index as usize]);
        rivals[first].insert(second);
        rivals[second].insert(first);
    }
    let costs: Vec<Cost> = columns.iter().map(|&column| cover.costs[column]).collect();
    let total = costs.iter().sum();
    let mut search = StableSetSearch { columns, costs, rivals, left_out: Vec::new(), incumbent };
    if search.extend((0..count).collect(), total, budget) {
        incumbent.settle();
    }
}

/// Columns are named by their places in the order of rising degree.
struct StableSetSearch<'a, 'b> {
    columns: Vec<usize>,
    costs: Vec<Cost>,
    rivals: Vec<FixedBitSet>,
    left_out: Vec<usize>,
    incumbent: &'a Incumbent<'b>,
}

impl StableSetSearch<'_, '_> {
    /// Tries to leave out more of `candidates`, from a set of `cost`. Says whether it finished.
    fn extend(&mut self, mut candidates: FixedBitSet, cost: Cost, budget: &mut Budget<'_>) -> bool {
        if candidates.is_clear() && cost < self.incumbent.cost() {
            let left_out: VertexSet = self.left_out.iter().map(|&place| self.columns[place]).collect();
            self.incumbent.offer(&left_out.complement(self.columns.len()));
        }
        let savings = self.savings(&candidates);
        if !budget.spend(100 + (15 + self.columns.len() as Work / 64) * savings.len() as Work) {
            return false;
        }
        for &(place, saving) in savings.iter().rev() {
            if cost - saving >= self.incumbent.cost() || self.incumbent.is_settled() {
                break;
            }
            candidates.remove(place);
            let mut rest = candidates.clone();
            rest.difference_with(&self.rivals[place]);
            self.left_out.push(place);
            if !self.extend(rest, cost - self.costs[place], budget) {
                return false;
            }
            self.left_out.pop();
        }
        true
    }

    /// The candidates clique by clique, each with the most that it and those before it can save.
    fn savings(&self, candidates: &FixedBitSet) -> Vec<(usize, Cost)> {
        let (mut rest, mut fitting) = (candidates.clone(), FixedBitSet::new());
        let mut savings = Vec::with_capacity(rest.count_ones(..));
        while !rest.is_clear() {
            let before = savings.last().map_or(0, |&(_, saving)| saving);
            let mut dearest = 0;
            fitting.clone_from(&rest);
            while let Some(place) = fitting.minimum() {
                rest.remove(place);
                fitting.intersect_with(&self.rivals[place]);
                dearest = self.costs[place].max(dearest);
                savings.push((place, before + dearest));
            }
        }
        savings
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::search::{Entry, Limits};
    use crate::testing::{cover_optimum, graphs, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn matches_brute_force(graph in graphs(11), costs in prop::collection::vec(0..5u64, 11)) {
            let rows = graph.edges().map(|(u, v)| (1, [u, v].map(|end| Entry { index: end as u32, amount: 1 })));
            let cover = Cover::new(costs[..graph.vertex_count()].to_vec(), rows);
            let incumbent = Incumbent::new(|set| cover.evaluate(set));
            solve(&cover, &incumbent, &mut Budget::new(&Limits::default(), Work::MAX));
            prop_assert!(incumbent.is_settled());
            prop_assert_eq!(incumbent.cost(), cover_optimum(&cover));
        }
    }
}
