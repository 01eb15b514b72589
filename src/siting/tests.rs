use std::sync::Arc;

use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::*;
use crate::formulation::Formulation;
use crate::graph::Graph;
use crate::graph::traversal::Bfs;
use crate::problem::{Connected, Dominating, KConnected, KDominating, Relay};
use crate::search::{Budget, Candidate, Incumbent, Limits, Random, Work};
use crate::testing::{drive, seeded, subsets};
use crate::{DominationProblem, Instance, exact, heuristic};

/// A small problem on sites and clients, and its model before any reduction.
struct Town {
    instance: Instance<usize>,
    problem: Box<dyn DominationProblem>,
    formulation: Formulation,
    siting: Siting,
}

impl Town {
    /// The `sites` lie on a ring, so that paths are long, and are the first vertices.
    fn draw(seed: u64, sites: usize) -> Self {
        let (random, count) = (&mut Random::seed_from_u64(seed), 3 * sites);
        let mut near = |v: usize, tries: usize| -> Vec<(usize, usize)> {
            (0..tries).map(|_| (v, (v + random.random_range(0..4)) % sites)).collect()
        };
        let edges: Vec<_> = (sites..count).flat_map(|client| near(client, 4)).collect();
        let links: Vec<_> = (0..sites).flat_map(|site| near(site, 3)).collect();
        let mut amounts = |least: u32, most: u32| -> Vec<f64> {
            (0..count).map(|_| random.random_range(least..most).into()).collect()
        };
        let (weights, worths, capacities) = (amounts(1, 9), amounts(1, 6), amounts(6, 25));
        let instance = Instance::from(Graph::from_edges(count, edges).unwrap());
        let instance = instance
            .sites(0..sites)
            .and_then(|own| own.clients(sites..count)?.links(links)?.weights(weights));
        let mut instance = instance.and_then(|own| own.values(worths.clone())?.loads(worths)).unwrap();
        let relay = Relay::new().within_hops(random.random_range(2..sites + 4)).unwrap();
        let problem: Box<dyn DominationProblem> = match random.random_range(0..9) {
            0 => Box::new(Dominating::new()),
            1 => Box::new(KDominating::new(2).unwrap()),
            2 => Box::new(Connected::new()),
            3 => Box::new(KConnected::new(2, 1).unwrap()),
            kind => {
                instance = instance.gateways([0, random.random_range(0..sites) * (kind % 2)]).unwrap();
                Box::new(relay.robust(1 + usize::from(kind > 6)).unwrap())
            }
        };
        let instance = match random.random_range(0..3) {
            0 => instance.serve(random.random_range(5..10), 10),
            1 => instance.budget(random.random_range(8..25).into()),
            _ => instance.skip_unreachable(&problem).map(|rest| rest.0),
        };
        let instance = instance
            .and_then(|own| if random.random_ratio(1, 3) { own.capacities(capacities) } else { Ok(own) })
            .unwrap();
        let mut formulation = instance.formulate(&problem).unwrap();
        formulation.costs = formulation.scale(&instance.counted_weights(formulation.goal)).1;
        let siting = Siting::of(&formulation, &VertexSet::full(sites), Vec::new()).0;
        Self { instance, problem, formulation, siting }
    }

    fn evaluate(&self, set: &VertexSet) -> Option<Cost> {
        self.instance.violation(&self.problem, set).is_none().then(|| self.formulation.cost(set))
    }

    fn feasible_sets(&self) -> Vec<(VertexSet, Cost)> {
        subsets(self.siting.site_count())
            .filter_map(|set| Some((set.clone(), self.evaluate(&set)?)))
            .collect()
    }

    fn optimum(&self) -> Cost {
        self.feasible_sets().into_iter().map(|set| set.1).min().unwrap_or(Incumbent::INFINITE)
    }
}

/// The columns of `set` in the program of `siting`, unless it has no tree on the arcs that are left.
fn columns_of(siting: &Siting, set: &VertexSet) -> Option<Vec<f64>> {
    (siting.required.is_subset(set) && set.is_subset(&siting.allowed())).then_some(())?;
    let (columns, groups, count) = (Columns::of(siting), &siting.groups, siting.site_count());
    let mut point = vec![0.0; columns.count];
    set.iter().for_each(|site| point[site] = 1.0);
    if let Some((backbone, parents)) =
        siting.backbone.as_ref().and_then(|own| Some((own, own.parents.as_ref()?)))
    {
        let starts = set.iter().filter(|&site| parents.get(site).contains(&(count as u32)));
        let mut search = Bfs::new(count);
        search.run(&backbone.links, starts.take(backbone.gateways.len().max(1)), count, |site| {
            set.contains(site)
        });
        let depth = |site: u32| {
            if site as usize == count { 0 } else { search.distance(site as usize).saturating_add(1) }
        };
        for site in set.iter() {
            let place =
                parents.get(site).iter().position(|&parent| depth(parent) == depth(site as u32) - 1)?;
            point[columns.first_arc + parents.range(site).start + place] = 1.0;
        }
    }
    let members =
        |group: usize| groups.sites.get(group).iter().filter(|entry| set.contains(entry.index as usize));
    let is_served =
        |&group: &usize| members(group).map(|entry| entry.amount).sum::<u32>() >= groups.demands[group];
    let arcs = (0..groups.count())
        .filter(is_served)
        .flat_map(|g| members(g).map(move |entry| (g as u32, entry.index, f64::INFINITY)));
    let capacity = |site: usize| siting.capacities.as_ref().map_or(1e9, |all| all[site] as f64);
    let loads: Vec<f64> = groups.worths.iter().map(|&worth| worth as f64).collect();
    let mut transport =
        crate::graph::transport::Transport::new(loads.clone(), (0..count).map(capacity), arcs, 0.0);
    transport.maximize(&mut |_| true);
    (0..groups.count()).filter_map(|group| columns.unserved(group)).for_each(|column| point[column] = 1.0);
    for (group, _, amount) in transport.carried() {
        columns.unserved(group).inspect(|&column| point[column] -= amount / loads[group]);
    }
    Some(point)
}

/// One in three has no arcs.
fn presolved(town: &Town) -> Option<Arc<Siting>> {
    let siting = town.siting.presolved(&mut |_| true)?;
    Some(Arc::new(if siting.prices[0] % 3 == 0 { siting.without_arcs() } else { siting }))
}

proptest! {
    #![proptest_config(seeded(400))]

    /// The arcs too: the set must have a breadth-first tree on those that are left.
    #[test]
    fn reductions_keep_a_best_set_at_its_cost(seed: u64, sites in 5..10usize) {
        let town = Town::draw(seed, sites);
        let kept = presolved(&town).into_iter().flat_map(|siting| {
            let costs = siting.program().costs;
            town.feasible_sets().into_iter().filter_map(move |(set, cost)| {
                let priced: f64 = columns_of(&siting, &set)?.iter().zip(&costs).map(|(value, &cost)| value * cost as f64).sum();
                assert!((priced - cost as f64).abs() < 1e-6);
                Some(cost)
            })
        });
        prop_assert_eq!(kept.min().unwrap_or(Incumbent::INFINITE), town.optimum());
    }

    #[test]
    fn rows_and_cuts_hold_for_every_set(seed: u64, sites in 5..10usize) {
        let (town, random, limits) = (Town::draw(seed, sites), &mut Random::seed_from_u64(seed), Limits::default());
        let Some(siting) = presolved(&town) else { return Ok(()) };
        let (program, budget) = (siting.program(), &mut Budget::new(&limits, Work::MAX));
        let points: Vec<_> = town.feasible_sets().iter().filter_map(|(set, _)| columns_of(&siting, set)).collect();
        let mut rows = program.rows.clone();
        for round in 0..12 {
            // A feasible point with a few columns changed passes the nearest cuts, and so reaches the flows.
            let base = points.get(random.random_range(0..=points.len())).cloned().unwrap_or_else(|| vec![0.0; program.costs.len()]);
            let changed = |value: f64| if random.random_ratio(1, 2 + round) { random.random() } else { value };
            let point: Vec<f64> = base.into_iter().map(changed).collect();
            let set = siting.allowed().iter().filter(|&site| siting.required.contains(site) || point[site] > 0.5).collect();
            for index in 0..program.separators.len() {
                rows.extend(program.separate(index, Candidate::Point(&point), 0, budget));
                rows.extend(program.separate(index, Candidate::Set(&set), 0, budget));
            }
        }
        for (row, point) in rows.iter().flat_map(|row| points.iter().map(move |point| (row, point))) {
            prop_assert!(row.violation(point) < 1e-6, "{:?} cuts off {:?}", row, point);
        }
    }

    /// The incumbent is one above the optimum, which lets the bound fix the most.
    #[test]
    fn the_bound_and_the_tree_keep_the_optimum(seed: u64, sites in 5..11usize) {
        let town = Town::draw(seed, sites);
        let (Some(siting), optimum) = (presolved(&town), town.optimum()) else { return Ok(()) };
        let (guide, settings) = (&Guide::default(), exact::branch_cut::Settings::strong_nodes());
        for engine in [exact::siting::bound(&siting, guide), exact::siting::driver(&siting, guide, settings)] {
            let (incumbent, proves) = (Incumbent::new(|set| town.evaluate(set)), engine.purpose.proves());
            incumbent.keep(&VertexSet::default(), optimum.saturating_add(1));
            drive([engine], &incumbent, seed, Work::MAX);
            prop_assert!(incumbent.bound() <= optimum);
            prop_assert!(!proves || incumbent.cost() == optimum && incumbent.is_settled());
        }
    }
}

#[test]
fn the_search_offers_only_feasible_sets_and_mostly_the_best() {
    let (mut solvable, mut solved) = (0, 0);
    for seed in 0..200 {
        let town = Town::draw(seed, 10);
        let Some(siting) = presolved(&town).filter(|_| town.optimum() != Incumbent::INFINITE) else {
            continue;
        };
        let incumbent =
            Incumbent::new(|set| Some(town.evaluate(set).expect("a set that is offered is feasible")));
        incumbent.keep(&VertexSet::default(), 1_000);
        drive([heuristic::siting::annealing(&siting, &Guide::default())], &incumbent, seed, 2_000_000);
        (solvable, solved) = (solvable + 1, solved + usize::from(incumbent.cost() == town.optimum()));
    }
    assert!(solvable > 100 && 10 * solved > 9 * solvable, "{solved} of {solvable}");
}
