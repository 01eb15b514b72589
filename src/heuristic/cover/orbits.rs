//! Looks for sets that are unions of orbits. A symmetric problem often has a symmetric optimum, and
//! the cover whose columns are the orbits of a small subgroup is several times smaller.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rand::{Rng, SeedableRng};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{CoverInput, CoverSearch};
use crate::formulation::Cost;
use crate::graph::{Graph, VertexSet};
use crate::heuristic::Style;
use crate::search::{Budget, Cover, Entry, Incumbent, Job, Random, Turn, Work, Yielder};
use crate::symmetry::Group;

/// A first search of a quotient gets this much work for each of its nonzeros.
const WORK_PER_ENTRY: Work = 1_000;
/// The quotients that are kept for longer searches.
const ELITE: usize = 12;

/// A cover by orbits.
struct Quotient {
    orbits: Vec<Vec<usize>>,
    cover: Cover,
    conflicts: Option<Graph>,
}

/// A subgroup, with the least cost found in its quotient and the searches that it has had.
struct Elite {
    subgroup: Group,
    cost: Cost,
    visits: u32,
}

/// Searches the quotients of `task` by subgroups of `group`, for ever.
pub(in crate::heuristic) async fn search(task: CoverInput<'_>, group: Group, yielder: &mut Yielder<'_>) {
    let mut random = Random::seed_from_u64(yielder.job.seed);
    // By the shape of their quotients, so that conjugate subgroups count once.
    let mut elites: BTreeMap<u64, Elite> = BTreeMap::new();
    for round in 0u64.. {
        let best = elites.values().sorted_by_key(|elite| elite.cost).collect_vec();
        let place = random.random_range(0..ELITE).min(random.random_range(0..ELITE));
        let subgroup = match best.get(place).filter(|_| round % 2 == 1) {
            Some(elite) => elite.subgroup.clone(),
            None => small_subgroup(&group, &mut random, &mut yielder.budget),
        };
        yielder.spend(20 * task.cover.entry_count() as Work).await;
        let Some(quotient) = Quotient::of(&task, &subgroup) else { continue };
        let elite = elites.entry(quotient.shape()).or_insert(Elite { subgroup, cost: Cost::MAX, visits: 0 });
        elite.visits += 1;
        let allowance = WORK_PER_ENTRY * Work::from(elite.visits) * quotient.cover.entry_count() as Work;
        elite.cost = elite.cost.min(quotient.search(&task, allowance, random.random(), yielder).await);
        if elites.len() > ELITE {
            let worst = elites.iter().max_by_key(|(_, elite)| elite.cost).map(|(&shape, _)| shape);
            elites.retain(|&shape, _| Some(shape) != worst);
        }
    }
}

/// The subgroup of one, two or three random elements, each raised to a power that shortens its cycles.
fn small_subgroup(group: &Group, random: &mut Random, budget: &mut Budget<'_>) -> Group {
    let count = [1, 1, 2, 2, 3][random.random_range(0..5)];
    let power = |_| {
        let element = group.element(random, budget);
        let start = random.random_range(0..element.len()) as u32;
        let cycle =
            std::iter::successors(Some(element[start as usize]), |&column| Some(element[column as usize]));
        let length = 1 + cycle.take_while(|&column| column != start).count();
        let divisors =
            (1..=length.div_ceil(2)).filter(|&divisor| length.is_multiple_of(divisor)).collect_vec();
        let exponent = divisors[random.random_range(0..divisors.len())];
        budget.spend((exponent * element.len()) as Work);
        (0..element.len() as u32)
            .map(|column| (0..exponent).fold(column, |image, _| element[image as usize]))
            .collect()
    };
    Group::new((0..count).map(power).collect())
}

impl Quotient {
    /// `None` if `subgroup` is trivial, or no union of its orbits meets the demands.
    fn of(task: &CoverInput<'_>, subgroup: &Group) -> Option<Self> {
        let (cover, count) = (task.cover, subgroup.generators().first()?.len());
        let mut links = UnionFind::<usize>::new(count);
        for (column, &image) in subgroup.generators().iter().flat_map(|images| images.iter().enumerate()) {
            links.union(column, image as usize);
        }
        let labels = links.into_labeling();
        let mut orbits = vec![Vec::new(); count];
        (0..count)
            .filter(|&column| !cover.column(column).is_empty())
            .for_each(|column| orbits[labels[column]].push(column));
        let rivals =
            |column: usize| task.conflicts.into_iter().flat_map(move |graph| graph.neighbors(column));
        orbits.retain(|orbit| {
            orbit.first().is_some_and(|&first| rivals(first).all(|rival| labels[rival] != labels[first]))
        });
        let mut places = vec![None; count];
        orbits
            .iter()
            .zip(0u32..)
            .for_each(|(orbit, place)| orbit.iter().for_each(|&column| places[column] = Some(place)));
        let (mut rows, mut seen) = (Vec::new(), FxHashSet::default());
        for (row, &demand) in cover.demands.iter().enumerate() {
            let moved = cover
                .row(row)
                .iter()
                .filter_map(|entry| Some(Entry { index: places[entry.index as usize]?, ..*entry }));
            let merge = |a: Entry, b: Entry| {
                if a.index == b.index {
                    Ok(Entry { amount: a.amount.saturating_add(b.amount), ..a })
                } else {
                    Err((a, b))
                }
            };
            let entries = moved.sorted_unstable().coalesce(merge).collect_vec();
            (entries.iter().map(|entry| u64::from(entry.amount)).sum::<u64>() >= demand.into())
                .then_some(())?;
            if seen.insert((demand, entries.clone())) {
                rows.push((demand, entries));
            }
        }
        let clashes = orbits
            .iter()
            .zip(0..)
            .flat_map(|(orbit, place)| rivals(orbit[0]).map(move |rival| (place, rival)));
        let clashes = clashes.filter_map(|(place, rival)| Some((place, places[rival]?)));
        let conflicts = task.conflicts.map(|_| Graph::from_pairs(orbits.len(), clashes.collect()));
        let costs =
            orbits.iter().map(|orbit| orbit.iter().map(|&column| cover.costs[column]).sum()).collect();
        Some(Self { cover: Cover::new(costs, rows), orbits, conflicts })
    }

    /// A hash that no renumbering changes.
    fn shape(&self) -> u64 {
        let hash = |column: usize| {
            FxBuildHasher.hash_one((self.cover.costs[column], self.cover.column(column).len()))
        };
        (0..self.orbits.len()).map(|column| hash(column).wrapping_pow(3)).fold(0, u64::wrapping_add)
    }

    /// Offers the best set that `allowance` finds, and returns the cost of its orbits.
    async fn search(
        &self,
        task: &CoverInput<'_>,
        allowance: Work,
        seed: u64,
        yielder: &mut Yielder<'_>,
    ) -> Cost {
        let own = Incumbent::new(|set| self.cover.evaluate(set));
        let input = CoverInput { conflicts: self.conflicts.as_ref(), ..(&self.cover).into() };
        let job = Job { incumbent: &own, seed, ..yielder.job };
        let end = yielder.budget.spent().saturating_add(allowance);
        let mut engine =
            yielder.budget.overtime(|budget| CoverSearch::start(input, Style::Weighting, job, budget));
        while let Some(search) = engine.as_mut().filter(|_| yielder.budget.spent() < end) {
            let turn =
                yielder.budget.portion(end - yielder.budget.spent(), |budget| search.advance(&own, budget));
            if let Some(set) = own.best().filter(|_| task.fixed.1 + own.cost() < yielder.job.incumbent.cost())
            {
                let members = set.iter().flat_map(|orbit| self.orbits[orbit].iter().copied());
                yielder.job.incumbent.offer(&members.chain(task.fixed.0.iter()).collect::<VertexSet>());
            }
            if !matches!(turn, Turn::Again) || own.is_settled() {
                break;
            }
            yielder.spend(0).await;
        }
        own.cost()
    }
}
