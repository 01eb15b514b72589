//! Covers whose rows each ask for one of two columns. The columns left out form a stable set, and a
//! bitset search with a clique-partition bound finds the heaviest, fastest when rows are many.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Budget, Cover, Engine, EngineFactory, Incumbent, Purpose, Turn, Work};

/// The engine, if every row of `cover` asks for one of two columns.
pub(crate) fn search(cover: &Arc<Cover>) -> Option<EngineFactory> {
    let count = cover.column_count();
    let has_only_pairs =
        (0..cover.row_count()).all(|row| cover.demands[row] == 1 && cover.row(row).len() == 2);
    let factory = EngineFactory::new("stable-set", Purpose::Proof, cover, |cover, _, budget| {
        budget.spend((cover.column_count().pow(2) / 16) as Work);
        Some(Box::new(start(cover)))
    });
    // Each level of the search lists its candidates, and the first dive is as long as this turn.
    let cells = count.saturating_mul(count);
    has_only_pairs.then(|| factory.needing(cells.saturating_mul(4), cells.saturating_mul(4)))
}

fn start(cover: &Cover) -> StableSetSearch {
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
    let mut search = StableSetSearch { columns, costs, rivals, path: Vec::new(), spent: 0, forecast: 0.0 };
    search.descend((0..count).collect(), total, None);
    search
}

/// Columns are named by their places in the order of rising degree.
struct StableSetSearch {
    columns: Vec<usize>,
    costs: Vec<Cost>,
    rivals: Vec<FixedBitSet>,
    path: Vec<Omission>,
    spent: Work,
    forecast: f64,
}

/// A set of `cost` that leaves out one column more than the one before it on the path.
struct Omission {
    left_out: Option<usize>,
    cost: Cost,
    /// The columns that it could leave out too, and those of them that are still to be tried.
    candidates: FixedBitSet,
    savings: Vec<(usize, Cost)>,
    tried: usize,
}

impl Engine for StableSetSearch {
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        while let Some(last) = self.path.last_mut() {
            let promising = last.savings.pop().filter(|&(_, saving)| last.cost - saving < incumbent.cost());
            let Some((place, _)) = promising else {
                if last.tried == 0 && last.cost < incumbent.cost() {
                    let left_out: VertexSet =
                        self.path.iter().filter_map(|step| Some(self.columns[step.left_out?])).collect();
                    incumbent.offer(&left_out.complement(self.columns.len()));
                }
                self.path.pop();
                continue;
            };
            last.tried += 1;
            last.candidates.remove(place);
            let (mut rest, cost) = (last.candidates.clone(), last.cost - self.costs[place]);
            rest.difference_with(&self.rivals[place]);
            if !budget.spend(self.descend(rest, cost, Some(place))) || incumbent.is_settled() {
                self.expect(incumbent.cost());
                return Turn::Again;
            }
        }
        incumbent.settle();
        Turn::Spent
    }

    fn forecast(&self) -> Option<f64> {
        Some(self.forecast)
    }
}

impl StableSetSearch {
    /// Extends the path, and returns the work.
    fn descend(&mut self, candidates: FixedBitSet, cost: Cost, left_out: Option<usize>) -> Work {
        let savings = self.savings(&candidates);
        let work = 100 + (15 + self.columns.len() as Work / 64) * savings.len() as Work;
        self.spent += work;
        self.path.push(Omission { left_out, cost, candidates, savings, tried: 0 });
        work
    }

    /// Forecasts the work below `limit`, if the branches of a node are all as large.
    fn expect(&mut self, limit: Cost) {
        let (mut done, mut share) = (f64::MIN_POSITIVE, 1.0);
        for step in self.path.iter().filter(|step| step.tried > 0) {
            let left = step.savings.iter().filter(|&&(_, saving)| step.cost - saving < limit).count();
            share /= (step.tried + left) as f64;
            done += share * (step.tried - 1) as f64;
        }
        self.forecast = (self.spent as f64 * (1.0 - done) / done).min(1e100);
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
    use crate::search::Entry;
    use crate::testing::{cover_optimum, finish, graphs, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn matches_brute_force(graph in graphs(11), costs in prop::collection::vec(0..5u64, 11)) {
            let rows = graph.edges().map(|(u, v)| (1, [u, v].map(|end| Entry { index: end as u32, amount: 1 })));
            let cover = Arc::new(Cover::new(costs[..graph.vertex_count()].to_vec(), rows));
            let incumbent = Incumbent::new(|set| cover.evaluate(set));
            finish(search(&cover), &incumbent);
            prop_assert!(incumbent.is_settled());
            prop_assert_eq!(incumbent.cost(), cover_optimum(&cover));
        }
    }
}
