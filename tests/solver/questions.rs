//! Questions about a plan, against their definitions: failures, curves, and a set near an old one.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use domination::problem::{Connected, Dominating, KDominating, Relay};
use domination::{DominationProblem, Instance, Solver, Verdict};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use crate::{graph, seeded};

type Set = BTreeSet<usize>;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Cover,
    Twice,
    Connected,
    Relay { hops: Option<usize>, gateways: usize },
}

/// The sites come first, and the gateways are the first of those.
#[derive(Clone, Debug)]
struct Town {
    kind: Kind,
    links: Vec<(usize, usize)>,
    /// The sites in range of each client.
    ranges: Vec<Set>,
    weights: Vec<u8>,
    worths: Vec<u8>,
    chosen: Set,
}

fn towns(sites: usize) -> impl Strategy<Value = Town> {
    let relay = (proptest::option::of(1..5usize), 1..3usize)
        .prop_map(|(hops, gateways)| Kind::Relay { hops, gateways });
    let kind =
        prop_oneof![1 => Just(Kind::Cover), 1 => Just(Kind::Twice), 2 => Just(Kind::Connected), 3 => relay];
    let links = vec((0..sites, 0..sites), sites..3 * sites);
    let weights = prop_oneof![vec(1..2u8, sites), vec(0..4u8, sites)];
    (kind, links, vec(btree_set(0..sites, 1..4), 8), weights, vec(0..5u8, 8), btree_set(0..sites, 0..sites))
        .prop_map(|(kind, links, ranges, weights, worths, chosen)| Town {
            kind,
            links,
            ranges,
            weights,
            worths,
            chosen,
        })
}

impl Town {
    fn gateways(&self) -> Set {
        if let Kind::Relay { gateways, .. } = self.kind { (0..gateways).collect() } else { Set::new() }
    }

    fn instance(&self) -> Instance<usize> {
        let (sites, count) = (self.weights.len(), self.weights.len() + self.worths.len());
        let ranges = self.ranges.iter().zip(sites..);
        let edges: Vec<_> =
            ranges.flat_map(|(range, client)| range.iter().map(move |&site| (site, client))).collect();
        let weights = self.weights.iter().chain(&self.worths).map(|&weight| f64::from(weight));
        let instance =
            Instance::from(graph(count, &edges)).sites(0..sites).unwrap().clients(sites..count).unwrap();
        let instance = instance.weights(weights.clone()).unwrap().values(weights).unwrap();
        instance.links(self.links.clone()).unwrap().gateways(self.gateways()).unwrap()
    }

    fn problem(&self) -> Box<dyn DominationProblem> {
        match self.kind {
            Kind::Cover => Box::new(Dominating::new()),
            Kind::Twice => Box::new(KDominating::new(2).unwrap()),
            Kind::Connected => Box::new(Connected::new()),
            Kind::Relay { hops, .. } => Box::new(Relay::new().within_hops(hops.unwrap_or(99)).unwrap()),
        }
    }

    fn reached(&self, mut from: Set, members: &Set, hops: usize) -> Set {
        for _ in 0..hops {
            let arcs = self.links.iter().flat_map(|&(u, v)| [(u, v), (v, u)]);
            let next: Vec<_> = arcs.filter(|(u, v)| from.contains(u) && members.contains(v)).collect();
            from.extend(next.iter().map(|arc| arc.1));
        }
        from
    }

    fn online(&self, members: &Set) -> Set {
        match self.kind {
            Kind::Cover | Kind::Twice => members.clone(),
            Kind::Relay { hops, .. } => {
                self.reached(&self.gateways() & members, members, hops.unwrap_or(members.len()))
            }
            Kind::Connected => {
                let parts =
                    members.iter().map(|&member| self.reached([member].into(), members, members.len()));
                parts.min_by_key(|part| Reverse(part.len())).unwrap_or_default()
            }
        }
    }

    /// Each feasible set with its value.
    fn feasible_sets(&self, instance: &Instance<usize>) -> Vec<(Set, f64)> {
        let (sites, problem) = (self.weights.len(), self.problem());
        let subsets =
            (0..1 << sites).map(|bits| (0..sites).filter(|site| bits >> site & 1 == 1).collect::<Set>());
        let valued = |set: Set| match instance.check(&problem, set.iter().copied()).unwrap() {
            Verdict::Feasible(value) => Some((set, value)),
            _ => None,
        };
        subsets.filter_map(valued).collect()
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_failure_cuts_off_what_a_search_without_the_member_misses(town in towns(14)) {
        let members = &town.chosen | &town.gateways();
        let before = town.online(&members);
        let need = if town.kind == Kind::Twice { 2 } else { 1 };
        let expected: Vec<_> = (&members - &town.gateways()).into_iter().map(|member| {
            let after = town.online(&(&before - &[member].into()));
            let is_cut_off = |range: &Set| {
                (range & &members).len() >= need && !range.is_disjoint(&before) && range.is_disjoint(&after)
            };
            let lost = town.ranges.iter().zip(&town.worths).filter(|(range, _)| is_cut_off(range));
            let others = (&before - &after).len().saturating_sub(1);
            (member, others, lost.map(|(_, &worth)| f64::from(worth)).sum::<f64>())
        }).collect();
        let outages = town.instance().failures(&town.problem(), members).unwrap();
        let found: Vec<_> = outages.iter().map(|outage| (outage.member, outage.members, outage.worth)).collect();
        prop_assert_eq!(found, expected);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_point_of_a_curve_is_the_optimum_for_its_budget(town in towns(7), budgets in vec(0..9u8, 3)) {
        let (instance, budgets) = (town.instance(), budgets.into_iter().map(f64::from));
        let curve = Solver::new().threads(1).curve(&instance, &town.problem(), budgets.clone()).unwrap();
        prop_assert!(curve.iter().map(|point| point.0).eq(budgets));
        for (budget, outcome) in curve {
            let sets = town.feasible_sets(&instance.clone().budget(budget).unwrap());
            prop_assert_eq!(outcome.value(), sets.iter().map(|set| set.1).reduce(f64::max));
            prop_assert_eq!(outcome.bound(), outcome.value());
        }
    }

    #[test]
    fn a_near_set_is_optimal_and_then_has_the_fewest_changes(
        town in towns(7),
        goal in 0..4,
        max_new in proptest::option::of(0..4usize),
        forbidden in proptest::option::of(2..7usize),
    ) {
        let instance = town.instance().forbid(forbidden).unwrap();
        let (instance, sign) = match goal {
            0 => (instance, 1.0),
            1 => (instance.serve(2, 3).unwrap(), 1.0),
            2 => (instance.capacities([3.0; 15]).unwrap().serve(1, 2).unwrap(), 1.0),
            _ => (instance.budget(4.0).unwrap(), -1.0),
        };
        let rank = |set: &Set, value: f64| ((sign * value) as i64, (set ^ &town.chosen).len());
        let is_allowed = |set: &Set| max_new.is_none_or(|most| (set - &town.chosen).len() <= most);
        let sets = town.feasible_sets(&instance);
        let best = sets.iter().filter(|(set, _)| is_allowed(set)).map(|(set, value)| rank(set, *value)).min();
        let report = Solver::new().threads(1).near(&instance, &town.problem(), town.chosen.clone(), max_new).unwrap();
        let found = report.outcome.solution().map(|best| (Set::from_iter(best.set.clone()), best.value));
        prop_assert!(found.iter().all(|found| sets.contains(found) && is_allowed(&found.0)));
        prop_assert_eq!(found.map(|(set, value)| rank(&set, value)), best);
        prop_assert!(report.outcome.is_optimal() || report.outcome.is_infeasible());
    }
}
