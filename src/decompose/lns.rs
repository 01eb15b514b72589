//! Large neighbourhood search on a cover: frees the columns around a random row, keeps the best set
//! elsewhere, and solves the rest exactly.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::VertexSet;
use crate::heuristic;
use crate::reduce::cover::reduce;
use crate::search::{
    Cover, EngineFactory, Entry, Incumbent, MILLISECOND, Purpose, Random, Relation, Subject, Subproblem,
    Turn, Work, Yielder, resumable,
};

/// The columns of the first neighbourhood. Later ones are as large as can mostly be solved.
const FIRST_SIZE: f64 = 60.0;
/// The work that a neighbourhood gets at first, and at most.
const LEAST_ALLOWANCE: Work = 3 * MILLISECOND;
const MOST_ALLOWANCE: Work = 200 * MILLISECOND;
/// For each nonzero, if a neighbourhood grows to the whole cover.
const BYTES_PER_ENTRY: usize = 8;

pub(crate) fn lns(cover: &Arc<Cover>) -> EngineFactory {
    EngineFactory::new("lns", Purpose::Improvement, cover, |cover, job, _| {
        resumable(job, move |mut yielder| async move { search(cover, &mut yielder).await })
    })
    .needing(BYTES_PER_ENTRY * cover.entry_count(), LEAST_ALLOWANCE as usize + 50 * cover.entry_count())
    .parallel()
}

async fn search(cover: &Cover, yielder: &mut Yielder<'_>) -> Turn {
    let (incumbent, mut random) = (yielder.job.incumbent, Random::seed_from_u64(yielder.job.seed));
    let (mut size, mut allowance, mut fruitless) = (FIRST_SIZE, LEAST_ALLOWANCE, 0.0);
    let count = cover.column_count() as f64;
    // A neighbourhood of over half the cover is no easier than the proof that other engines are after.
    while size <= count / 2.0 {
        let (cost, Some(mut set)) = (incumbent.cost(), incumbent.best()) else { return Turn::Spent };
        let (mut saved, mut unreported) = (false, 0);
        // A check of the whole set is worth several neighbourhoods on a large cover.
        while unreported <= 20 * cover.entry_count() as Work && incumbent.cost() == cost {
            let columns = around(cover, random.random_range(0..cover.row_count()), size as usize);
            let (is_better, is_solved) = improve(cover, &columns, &mut set, allowance, yielder).await;
            size *= if is_solved { 1.05 } else { 0.9 };
            size = size.max(FIRST_SIZE / 4.0);
            fruitless = if is_better { 0.0 } else { fruitless + size };
            if fruitless > 2.0 * count {
                (allowance, fruitless) = ((allowance + allowance / 2).min(MOST_ALLOWANCE), 0.0);
            }
            (saved, unreported) = (saved || is_better, unreported + allowance / 2);
        }
        if saved {
            incumbent.offer(&set);
            yielder.spend(3 * cover.entry_count() as Work).await;
        }
    }
    Turn::Spent
}

/// About `size` columns, the nearest to the row `center`.
fn around(cover: &Cover, center: usize, size: usize) -> Vec<usize> {
    let (mut rows, mut columns, mut done) = (vec![center], Vec::new(), 0);
    let (mut seen_rows, mut seen_columns) = (FxHashSet::from_iter([center]), FxHashSet::default());
    while let Some(&row) = rows.get(done).filter(|_| columns.len() < size) {
        done += 1;
        for column in cover
            .row(row)
            .iter()
            .map(|entry| entry.index as usize)
            .filter(|&column| seen_columns.insert(column))
            .take(size)
        {
            columns.push(column);
            rows.extend(
                cover
                    .column(column)
                    .iter()
                    .map(|entry| entry.index as usize)
                    .filter(|&row| seen_rows.insert(row)),
            );
        }
    }
    columns
}

/// What `columns` must meet beside the members of `set` that are not among them, and the work.
fn neighbourhood(cover: &Cover, columns: &[usize], set: &VertexSet) -> (Cover, Work) {
    let places: FxHashMap<u32, u32> = columns.iter().map(|&column| column as u32).zip(0..).collect();
    let mut rows: Vec<usize> =
        columns.iter().flat_map(|&column| cover.column(column)).map(|entry| entry.index as usize).collect();
    rows.sort_unstable();
    rows.dedup();
    let left = |&row: &usize| {
        let kept = cover
            .row(row)
            .iter()
            .filter(|entry| set.contains(entry.index as usize) && !places.contains_key(&entry.index));
        let free = cover
            .row(row)
            .iter()
            .filter_map(|entry| Some(Entry { index: *places.get(&entry.index)?, ..*entry }));
        (kept.fold(cover.demands[row], |demand, entry| demand.saturating_sub(entry.amount)), free)
    };
    let work = rows.iter().map(|&row| 50 + 20 * cover.row(row).len() as Work).sum();
    (Cover::new(columns.iter().map(|&column| cover.costs[column]).collect(), rows.iter().map(left)), work)
}

/// Makes `set` as cheap on `columns` as `allowance` finds. Says whether it is now cheaper, and optimal there.
async fn improve(
    cover: &Cover,
    columns: &[usize],
    set: &mut VertexSet,
    allowance: Work,
    yielder: &mut Yielder<'_>,
) -> (bool, bool) {
    let (neighbourhood, work) = neighbourhood(cover, columns, set);
    yielder.spend(work).await;
    let start: VertexSet = (0..columns.len()).filter(|&place| set.contains(columns[place])).collect();
    let before: u64 = start.iter().map(|place| neighbourhood.costs[place]).sum();
    let reduced = reduce(neighbourhood, start, yielder).await;
    let kernel = Arc::new(reduced.kernel.clone());
    let check = kernel.clone();
    let own = Incumbent::new(move |set| check.evaluate(set));
    heuristic::complete(&kernel, reduced.start.iter()).inspect(|start| _ = own.offer(start));
    if !own.is_settled() {
        let model = Subject::Cover(kernel);
        yielder
            .restrict(
                Subproblem { model, incumbent: own.handle(), relation: Relation::Restriction, weight: 1.0 },
                allowance,
            )
            .await;
    }
    let Some(best) = own.best().filter(|_| reduced.offset + own.cost() < before) else {
        return (false, own.is_settled());
    };
    columns.iter().for_each(|&column| _ = set.remove(column));
    set.extend(reduced.lift(&best).iter().map(|place| columns[place]));
    (true, own.is_settled())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::problem::KDominating;
    use crate::testing::{Case, covers, drive, seeded, subsets};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn a_neighbourhood_has_the_sets_that_complete_the_rest(cover in covers(9), center in 0..18usize, size in 1..6usize) {
            let Some(set) = heuristic::complete(&cover, [].into_iter()).filter(|_| cover.row_count() > 0) else { return Ok(()) };
            let columns = around(&cover, center % cover.row_count(), size);
            let (neighbourhood, _) = neighbourhood(&cover, &columns, &set);
            for inside in subsets(columns.len()) {
                let whole = set.iter().filter(|column| !columns.contains(column)).chain(inside.iter().map(|place| columns[place]));
                prop_assert_eq!(neighbourhood.evaluate(&inside).is_some(), cover.evaluate(&whole.collect()).is_some());
            }
        }
    }

    #[test]
    fn neighbourhoods_thin_out_a_full_set() {
        let cycle = crate::graph::Graph::from_edges(400, (0..400).map(|v| (v, (v + 1) % 400))).unwrap();
        let cover = Arc::new(Cover::of_demands(&Case::of(KDominating::new(2).unwrap(), &cycle).formulation));
        let incumbent = Incumbent::new(|set| cover.evaluate(set));
        incumbent.offer(&VertexSet::full(400));
        drive([lns(&cover)], &incumbent, 0, 200 * MILLISECOND);
        assert!(incumbent.cost() <= 210);
    }
}
