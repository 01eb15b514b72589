//! Backbones, shares, budgets and capacities in every combination, against their definitions.

use std::collections::BTreeSet;

use domination::problem::{
    Connected, Constrained, Dominating, KConnected, KDominating, KTuple, MaxCoverage, Relay, Total,
};
use domination::{Infeasibility, Verdict, Violation};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

#[derive(Clone, Copy, Debug)]
enum Kind {
    Dominating,
    KDominating,
    KTuple,
    Total,
    Connected,
    KConnected { k: usize, d: usize },
    Relay { hops: Option<usize>, r: usize },
    MaxCoverage(usize),
}

#[derive(Clone, Copy, Debug)]
enum Quota {
    All,
    Tenths(u64),
    Budget(f64),
}

/// The first vertices are the sites. The others are the clients, and without any, the sites are.
#[derive(Clone, Debug)]
struct Town {
    kind: Kind,
    quota: Quota,
    sites: usize,
    count: usize,
    edges: Vec<(usize, usize)>,
    links: Vec<(usize, usize)>,
    gateways: Vec<usize>,
    weights: Vec<f64>,
    worths: Vec<f64>,
    capacities: Option<Vec<f64>>,
    required: Vec<usize>,
    forbidden: Vec<usize>,
    /// Sites of which at most one is chosen.
    rivals: Vec<usize>,
}

fn subsets(items: &[usize]) -> impl Iterator<Item = Vec<usize>> + '_ {
    (0..1usize << items.len()).map(|mask| {
        (0..items.len()).filter(|place| mask >> place & 1 == 1).map(|place| items[place]).collect()
    })
}

fn has(pairs: &[(usize, usize)], a: usize, b: usize) -> bool {
    pairs.contains(&(a, b)) || pairs.contains(&(b, a))
}

impl Town {
    /// Points in the unit square, with about `near` sites in range of each.
    fn draw(seed: u64, sites: usize, near: f64) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let count = if random.random_ratio(1, 4) { sites } else { 3 * sites };
        let points: Vec<(f64, f64)> = (0..count).map(|_| random.random()).collect();
        let radius = (near / sites as f64 / 2.4).sqrt() * random.random_range(0.8..1.4);
        let pairs = |ends: std::ops::Range<usize>, radius: f64| -> Vec<(usize, usize)> {
            let is_near = |&(a, b): &(usize, usize)| {
                (points[a].0 - points[b].0).hypot(points[a].1 - points[b].1) <= radius
            };
            (0..sites)
                .flat_map(|a| ends.clone().filter(move |&b| a < b).map(move |b| (a, b)))
                .filter(is_near)
                .collect()
        };
        let edges = pairs(if count == sites { 0 } else { sites }..count, radius);
        let links = if count == sites {
            edges.clone()
        } else {
            pairs(0..sites, radius * random.random_range(0.8..1.5))
        };
        let kind = match random.random_range(0..14) {
            0 | 1 => Kind::Dominating,
            2 => Kind::KDominating,
            3 => Kind::KTuple,
            4 => Kind::Total,
            5 | 6 => Kind::Connected,
            7 => Kind::KConnected { k: random.random_range(1..4), d: random.random_range(1..3) },
            8 => Kind::MaxCoverage(random.random_range(1..=sites / 2)),
            _ => Kind::Relay {
                hops: random.random::<bool>().then(|| random.random_range(1..=2 + sites / 6)),
                r: [1, 1, 1, 2, 2, 3][random.random_range(0..6)],
            },
        };
        // Eighths are exact as floats, and are no whole numbers.
        let step = [1.0, 1.0, 0.125][random.random_range(0..3)];
        let mut amounts = |range: std::ops::Range<u32>| -> Vec<f64> {
            (0..count).map(|_| step * f64::from(random.random_range(range.clone()))).collect()
        };
        let (weights, worths, capacities) = (amounts(0..12), amounts(0..7), amounts(3..25));
        let has_terms = !matches!(kind, Kind::MaxCoverage(_));
        let quota = match random.random_range(0..3) {
            0 if has_terms => Quota::Tenths(random.random_range(3..=10)),
            1 if has_terms => Quota::Budget(step * random.random_range(3..3 * sites) as f64),
            _ => Quota::All,
        };
        let capacities = (has_terms && random.random_ratio(1, 3)).then_some(capacities);
        let mut few = |most: usize, odds: u32| -> Vec<usize> {
            let size = if random.random_ratio(1, odds) { random.random_range(1..=most) } else { 0 };
            (0..size).map(|_| random.random_range(0..sites)).collect::<BTreeSet<_>>().into_iter().collect()
        };
        let (gateways, required, forbidden, rivals) = (few(2, 1), few(2, 4), few(1, 4), few(4, 6));
        let gateways = if matches!(kind, Kind::Relay { .. }) { gateways } else { Vec::new() };
        Self {
            kind,
            quota,
            sites,
            count,
            edges,
            links,
            gateways,
            weights,
            worths,
            capacities,
            required,
            forbidden,
            rivals,
        }
    }

    fn instance(&self) -> Result<Instance<usize>, domination::Error> {
        let mut instance = Instance::from(graph(self.count, &self.edges));
        if self.count > self.sites {
            instance =
                instance.sites(0..self.sites)?.clients(self.sites..self.count)?.links(self.links.clone())?;
        }
        if !self.gateways.is_empty() {
            instance = instance.gateways(self.gateways.clone())?;
        }
        instance = match self.capacities.clone() {
            Some(capacities) => instance.capacities(capacities)?.loads(self.worths.clone())?,
            None => instance.values(self.worths.clone())?,
        };
        instance = match self.quota {
            Quota::All => instance,
            Quota::Tenths(tenths) => instance.serve(tenths, 10)?,
            Quota::Budget(budget) => instance.budget(budget)?,
        };
        instance.weights(self.weights.clone())?.require(self.required.clone())?.forbid(self.forbidden.clone())
    }

    fn problem(&self) -> Result<Box<dyn DominationProblem>, domination::Error> {
        let problem: Box<dyn DominationProblem> = match self.kind {
            Kind::Dominating => Box::new(Dominating::new()),
            Kind::KDominating => Box::new(KDominating::new(2)?),
            Kind::KTuple => Box::new(KTuple::new(2)?),
            Kind::Total => Box::new(Total::new(1)?),
            Kind::Connected => Box::new(Connected::new()),
            Kind::KConnected { k, d } => Box::new(KConnected::new(k, d)?),
            Kind::Relay { hops, r } => {
                Box::new(Relay::new().within_hops(hops.unwrap_or(usize::MAX))?.robust(r)?)
            }
            Kind::MaxCoverage(k) => Box::new(MaxCoverage::new(k)?),
        };
        let rivals = domination::formulation::Row::at_most(self.rivals.clone(), 1);
        Ok(Box::new(Constrained::new(problem, (!self.rivals.is_empty()).then_some(rivals))))
    }

    fn maximizes(&self) -> bool {
        matches!((self.kind, self.quota), (Kind::MaxCoverage(_), _) | (_, Quota::Budget(_)))
    }

    fn is_joined(&self, set: &[usize]) -> bool {
        let (failures, hops, least) = match self.kind {
            Kind::Connected => (0, None, 1),
            Kind::KConnected { k, .. } => (k - 1, None, k + 1),
            Kind::Relay { hops, r } => (r - 1, hops, 1),
            _ => return true,
        };
        let mortal: Vec<usize> = set.iter().copied().filter(|v| !self.gateways.contains(v)).collect();
        let survives = |failed: Vec<usize>| {
            let left: Vec<usize> = set.iter().copied().filter(|v| !failed.contains(v)).collect();
            let mut online = if self.gateways.is_empty() { vec![left[0]] } else { self.gateways.clone() };
            for _ in 0..hops.unwrap_or(left.len()) {
                online = left
                    .iter()
                    .copied()
                    .filter(|&v| online.iter().any(|&u| u == v || has(&self.links, u, v)))
                    .collect();
            }
            online == left
        };
        set.len() >= least && subsets(&mortal).filter(|failed| failed.len() <= failures).all(survives)
    }

    /// The members in range of `client`, if they serve it.
    fn servers(&self, client: usize, set: &[usize]) -> Option<Vec<usize>> {
        let is_near =
            |&v: &usize| has(&self.edges, v, client) || v == client && !matches!(self.kind, Kind::Total);
        let near: Vec<usize> = set.iter().copied().filter(is_near).collect();
        let is_served = match self.kind {
            Kind::KDominating => near.contains(&client) || near.len() >= 2,
            Kind::KConnected { d, .. } => near.contains(&client) || near.len() >= d,
            Kind::KTuple => near.len() >= 2,
            Kind::Relay { r, .. } => near.len() >= r || near.iter().any(|v| self.gateways.contains(v)),
            _ => !near.is_empty(),
        };
        is_served.then_some(near)
    }

    /// The value of `set`, if it is feasible.
    fn value(&self, set: &[usize]) -> Option<f64> {
        let count_in = |sites: &[usize]| sites.iter().filter(|v| set.contains(v)).count();
        let fits = count_in(&self.required) == self.required.len()
            && count_in(&self.gateways) == self.gateways.len()
            && count_in(&self.forbidden) == 0
            && count_in(&self.rivals) <= 1;
        (fits && self.is_joined(set)).then_some(())?;
        let clients = if self.count == self.sites { 0 } else { self.sites }..self.count;
        let total: f64 = self.worths[clients.clone()].iter().sum();
        let served: Vec<_> =
            clients.clone().filter_map(|v| Some((self.worths[v], self.servers(v, set)?))).collect();
        let beyond = |full: &[usize]| -> f64 {
            served
                .iter()
                .filter(|(_, near)| !near.iter().all(|v| full.contains(v)))
                .map(|client| client.0)
                .sum()
        };
        // The most that can be carried is the least cut: some members in full, and the clients of the others.
        let worth = self.capacities.as_ref().map_or_else(
            || beyond(&[]),
            |all| {
                subsets(set)
                    .map(|full| beyond(&full) + full.iter().map(|&v| all[v]).sum::<f64>())
                    .fold(total, f64::min)
            },
        );
        let cost: f64 = set.iter().map(|&v| self.weights[v]).sum();
        match (self.kind, self.quota) {
            (Kind::MaxCoverage(k), _) => (set.len() == k).then_some(worth),
            (_, Quota::Budget(budget)) => (cost <= budget).then_some(worth),
            (_, Quota::Tenths(tenths)) => (10.0 * worth >= tenths as f64 * total).then_some(cost),
            (_, Quota::All) => (served.len() == clients.len() && worth == total).then_some(cost),
        }
    }

    /// Each feasible set with its value, the best first.
    fn ranking(&self) -> Vec<(f64, Vec<usize>)> {
        let sites: Vec<usize> = (0..self.sites).collect();
        let mut sets: Vec<_> = subsets(&sites).filter_map(|set| Some((self.value(&set)?, set))).collect();
        sets.sort_by(|a, b| if self.maximizes() { b.0.total_cmp(&a.0) } else { a.0.total_cmp(&b.0) });
        sets
    }

    /// Whether `outcome` has `optimum` between its value and its bound.
    fn brackets(&self, outcome: &Outcome<usize>, optimum: f64) -> bool {
        let sign = if self.maximizes() { -1.0 } else { 1.0 };
        !matches!(outcome, Outcome::Infeasible(_))
            && outcome.solution().is_none_or(|found| {
                found.failure.is_none()
                    && sign * found.bound <= sign * optimum
                    && sign * optimum <= sign * found.value
            })
    }
}

fn solver() -> Solver {
    Solver::new().threads(1)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_combination_agrees_with_its_definition(seed: u64, sites in 4..9usize) {
        let town = Town::draw(seed, sites, 3.5);
        let (instance, problem, ranking) = (town.instance()?, town.problem()?, town.ranking());
        for set in subsets(&(0..sites).collect::<Vec<_>>()).step_by(7) {
            let found = if let Verdict::Feasible(value) = instance.check(&problem, set.clone())? { Some(value) } else { None };
            prop_assert_eq!(found, town.value(&set), "{:?} on {:?}", set, town);
        }
        let optimum = ranking.first().map(|best| best.0);
        for &method in EXACT_METHODS.iter().filter(|&&method| method != Method::Cbc || seed % 8 == 0) {
            let outcome = solver().method(method).solve_instance(&instance, &problem)?;
            prop_assert!(outcome.is_optimal() || matches!(outcome, Outcome::Infeasible(_)), "{:?} on {:?}", method, town);
            prop_assert_eq!(outcome.value(), optimum, "{:?} on {:?}", method, town);
        }
        for method in [Method::Greedy, Method::Annealing] {
            let outcome = solver().method(method).iterations(1_000).solve_instance(&instance, &problem)?;
            prop_assert!(optimum.is_none_or(|optimum| town.brackets(&outcome, optimum)), "{:?} on {:?}", method, town);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn all_optimal_sets_are_listed(seed: u64) {
        let town = Town::draw(seed, 6, 3.5);
        let (instance, problem, ranking) = (town.instance()?, town.problem()?, town.ranking());
        let best: BTreeSet<_> = ranking.iter().filter(|set| set.0 == ranking[0].0).map(|set| set.1.clone()).collect();
        let listed = solver().optimal_sets(&instance, &problem)?.collect::<Result<Vec<_>, _>>()?;
        prop_assert_eq!(listed.len(), best.len(), "{:?}", town);
        prop_assert_eq!(listed.into_iter().collect::<BTreeSet<_>>(), best);
    }

    #[test]
    fn roles_and_bounds_heed_the_terms(seed: u64) {
        let town = Town::draw(seed, 6, 3.5);
        let (instance, problem, ranking) = (town.instance()?, town.problem()?, town.ranking());
        let Some(&(optimum, _)) = ranking.first() else { return Ok(()) };
        let bounds = domination::theory::bounds(&instance, &problem, None)?;
        prop_assert!(bounds.infeasibility.is_none(), "{:?}", town);
        prop_assert!(bounds.lower.is_none_or(|lower| lower <= optimum) && bounds.upper.is_none_or(|upper| optimum <= upper));
        let best = || ranking.iter().filter(|set| set.0 == optimum);
        let always: Vec<usize> = (0..6).filter(|site| best().all(|set| set.1.contains(site))).collect();
        prop_assert_eq!(solver().roles(&instance, &problem)?.always, always);
    }

    /// These towns are large enough for cuts, fixing and branching. The search alone uses none of them,
    /// so a proof that is wrong shows when it finds a better set.
    #[test]
    fn no_search_beats_a_proof(seed: u64, sites in 20..36usize) {
        let (town, limited) = (Town::draw(seed, sites, 6.0), solver().iterations(300_000));
        let problem = town.problem()?;
        let instance = town.instance()?.skip_unreachable(&problem)?.0;
        let methods = [Method::Annealing, Method::BranchAndCut, Method::Auto];
        let outcomes = methods.map(|method| {
            let limited = if method == Method::Annealing { solver().iterations(20_000) } else { limited.clone() };
            limited.method(method).solve_instance(&instance, &problem).unwrap()
        });
        let values = outcomes.iter().filter_map(Outcome::value);
        let best = values.reduce(if town.maximizes() { f64::max } else { f64::min });
        prop_assert!(best.is_none_or(|best| outcomes.iter().all(|outcome| town.brackets(outcome, best))), "{:?}", outcomes);
    }
}

/// Sites 0 to 3 in a line from the gateway 0, and the clients 4 to 7, each in range of one site.
fn street() -> Instance<usize> {
    let instance = Instance::from(graph(8, &[(0, 4), (1, 5), (2, 6), (3, 7)]));
    let instance = instance.sites(0..4).unwrap().clients(4..8).unwrap();
    instance.links([(0, 1), (1, 2), (2, 3)]).unwrap().gateways([0]).unwrap()
}

#[test]
fn an_impossible_request_says_why() -> Result<(), domination::Error> {
    let (relay, short) = (Relay::new(), Relay::new().within_hops(1)?);
    let reason = |instance: Instance<usize>, problem: &Relay| match instance.solve(problem).unwrap() {
        Outcome::Infeasible(reason) => reason,
        other => panic!("{other:?}"),
    };
    assert_eq!(
        reason(street(), &short),
        Infeasibility::Unreachable { count: 2, clients: vec![6, 7], cut_off: Some(2) }
    );
    assert_eq!(
        reason(street().require([3])?, &short),
        Infeasibility::CutOff { vertex: 3, limit: Some(1), failures: 0 }
    );
    assert_eq!(
        reason(street().serve(3, 4)?, &short),
        Infeasibility::ShareOutOfReach { needed: 3.0, available: 2.0 }
    );
    assert_eq!(reason(street().budget(0.5)?, &relay), Infeasibility::OverBudget { cost: 1.0 });
    let weak = street().capacities([1.0, 1.0, 0.5, 1.0, 0.0, 0.0, 0.0, 0.0])?;
    assert_eq!(
        reason(weak, &relay).to_string(),
        "an area has too little capacity: a load of 1 from 1 client (6) can go only to 1 site (2), with a capacity of 0.5"
    );
    let apart = street().links([(0, 1), (1, 2)])?.solve(&Connected::new())?;
    assert!(matches!(apart, Outcome::Infeasible(Infeasibility::Unreachable { count: 1, .. })), "{apart:?}");
    let apart = Instance::from(graph(5, &[(0, 2), (0, 3), (1, 4)])).sites([0, 1])?.clients(2..5)?;
    assert_eq!(
        apart.solve(&Connected::new())?,
        Outcome::Infeasible(Infeasibility::Unlinked { count: 1, clients: vec![4] })
    );
    let (rest, skipped) = street().skip_unreachable(&short)?;
    assert_eq!((rest.solve(&short)?.set(), skipped), (Some(&[0, 1][..]), vec![6, 7]));
    let gap = Violation::CutOff { vertex: 2, limit: None, failed: Vec::new() };
    assert_eq!(street().serve(1, 2)?.check(&relay, [0, 2])?, Verdict::Violated(gap));
    Ok(())
}

#[test]
fn a_budget_is_not_spent_on_members_that_serve_no_one() -> Result<(), domination::Error> {
    let instance = street().clients([4, 5])?.budget(10.0)?.start(0..4)?;
    assert_eq!(instance.solve(&Relay::new())?.set(), Some(&[0, 1][..]));
    Ok(())
}

#[test]
fn bad_terms_are_refused_by_name() -> Result<(), domination::Error> {
    let says = |error: domination::Error, words: &str| assert!(error.to_string().contains(words), "{error}");
    says(street().serve(3, 2).unwrap_err(), "share");
    says(street().budget(f64::NAN).unwrap_err(), "budget");
    says(street().loads([-1.0; 8]).unwrap_err(), "load");
    says(street().capacities([1.0; 3]).unwrap_err(), "capacity");
    says(street().serve(1, 2)?.budget(3.0)?.solve(&Relay::new()).unwrap_err(), "exclude each other");
    says(street().budget(3.0)?.solve(&MaxCoverage::new(2)?).unwrap_err(), "maximum coverage");
    says(Instance::from(graph(2, &[(0, 1)])).solve(&Relay::new()).unwrap_err(), "gateways");
    Ok(())
}

#[test]
fn amounts_without_a_common_unit_are_solved() -> Result<(), domination::Error> {
    for seed in 0..60 {
        let mut town = Town::draw(seed, 7, 3.5);
        town.weights.iter_mut().chain(&mut town.worths).for_each(|amount| *amount = amount.powf(1.01));
        if let Quota::Tenths(tenths) = &mut town.quota {
            *tenths = (*tenths).min(9);
        }
        // All of a load is then carried only up to rounding, which the definition here does not allow for.
        town.capacities.take_if(|_| matches!(town.quota, Quota::All));
        let outcome = solver().solve_instance(&town.instance()?, &town.problem()?)?;
        let optimum = town.ranking().first().map(|best| best.0);
        assert_eq!(outcome.is_optimal(), optimum.is_some(), "{town:?}");
        assert!(
            outcome.value().zip(optimum).is_none_or(|(value, optimum)| (value - optimum).abs() < 1e-9),
            "{town:?}"
        );
    }
    Ok(())
}
