//! Arcs, lengths, clients and the further variants, and all that is said of their answers, against
//! brute force on bit masks.

use std::time::Duration;

use domination::graph::{Graph, generate};
use domination::problem::*;
use domination::{DominationProblem, Error, Infeasibility, Instance, Method, Outcome, Solver, Stop, Verdict};
use petgraph::graphmap::{DiGraphMap, UnGraphMap};
use proptest::prelude::*;

use crate::oracle::members;
use crate::{cycle, graph, optimum, path, seeded};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    KDominating,
    KTuple,
    Influence,
    Independent,
    Coverage,
    Power,
    ZeroInjection,
    Restrained,
    OuterConnected,
    ConnectedWithin,
}

use Kind as K;

const SERVED: &[Kind] = &[K::KDominating, K::KTuple, K::Influence, K::Independent, K::Coverage];
const PLAIN: &[Kind] = &[K::Power, K::ZeroInjection, K::Restrained, K::OuterConnected, K::ConnectedWithin];

#[derive(Debug)]
struct Case {
    kind: Kind,
    k: usize,
    count: usize,
    /// An edge is listed in both directions.
    arcs: Vec<(usize, usize, u32)>,
    is_directed: bool,
    /// With a reach the lengths count, and otherwise each arc is one of the hops.
    reach: Option<u32>,
    hops: usize,
    weights: Vec<f64>,
    clients: u32,
    required: u32,
    forbidden: u32,
}

fn mask(vertices: impl IntoIterator<Item = usize>) -> u32 {
    vertices.into_iter().fold(0, |mask, v| mask | 1 << v)
}

impl Case {
    fn all(&self) -> u32 {
        (1 << self.count) - 1
    }

    fn instance(&self) -> Instance<usize> {
        let (mut one_way, mut both_ways) = (DiGraphMap::<usize, u32>::new(), UnGraphMap::<usize, u32>::new());
        (0..self.count).for_each(|v| _ = (one_way.add_node(v), both_ways.add_node(v)));
        one_way.extend(self.arcs.iter().copied());
        both_ways.extend(self.arcs.iter().copied());
        let length = |(_, _, &length): (usize, usize, &u32)| f64::from(length) / 10.0;
        let mut instance = match (self.is_directed, self.reach.map(|reach| f64::from(reach) / 10.0)) {
            (false, None) => Instance::new(&both_ways),
            (true, None) => Instance::directed(&one_way),
            (false, Some(reach)) => Instance::within_reach(&both_ways, reach, length),
            (true, Some(reach)) => Instance::within_reach(&one_way, reach, length),
        }
        .unwrap();
        if self.clients != self.all() {
            instance = instance.clients(members(self.clients)).unwrap();
        }
        let instance = instance.weights(self.weights.clone()).unwrap().values(self.weights.clone()).unwrap();
        instance
            .require(members(self.required))
            .unwrap()
            .sites(members(self.all() & !self.forbidden))
            .unwrap()
    }

    fn problem(&self) -> Box<dyn DominationProblem> {
        let (k, hops) = (self.k, self.hops);
        match self.kind {
            K::KDominating => Box::new(KDominating::new(k).unwrap().within(hops).unwrap()),
            K::KTuple => Box::new(KTuple::new(k).unwrap().within(hops).unwrap()),
            K::Influence => Box::new(Generalized::fraction(0.5).unwrap().total().within(hops).unwrap()),
            K::Independent => Box::new(Independent::new().within(hops).unwrap()),
            K::Coverage => Box::new(MaxCoverage::new(k).unwrap().within(hops).unwrap()),
            K::Power => Box::new(Power::new()),
            K::ZeroInjection => Box::new(ZeroInjection::new((0..self.count).step_by(k))),
            K::Restrained => Box::new(Restrained::new()),
            K::OuterConnected => Box::new(OuterConnected::new()),
            K::ConnectedWithin => Box::new(ConnectedWithin::new(hops).unwrap()),
        }
    }

    /// For each vertex, those that can serve it with their distances, itself included.
    fn servers(&self) -> Vec<Vec<(u32, usize)>> {
        let to = |target: usize| {
            let mut distances: Vec<u32> =
                (0..self.count).map(|v| if v == target { 0 } else { 1_000 }).collect();
            for &(u, v, length) in self.arcs.iter().cycle().take(self.count * self.arcs.len()) {
                distances[u] = distances[u].min(distances[v] + self.reach.map_or(1, |_| length));
            }
            distances
                .into_iter()
                .zip(0..)
                .filter(|&(d, _)| d <= self.reach.unwrap_or(self.hops as u32))
                .collect()
        };
        (0..self.count).map(to).collect()
    }

    /// The value of each set, by its mask, if it is feasible.
    fn values(&self) -> Vec<Option<f64>> {
        let into = |v: usize| mask(self.arcs.iter().filter(|arc| arc.1 == v).map(|arc| arc.0));
        let adjacent: Vec<u32> = (0..self.count).map(into).collect();
        let near: Vec<u32> =
            self.servers().iter().map(|all| mask(all.iter().map(|server| server.1))).collect();
        let around = |set: u32| members(set).fold(set, |around, v| around | adjacent[v]);
        let is_connected =
            |set: u32| (0..self.count).fold(set & set.wrapping_neg(), |part, _| around(part) & set) == set;
        let value = |set: u32| {
            let (rest, has) = (self.all() & !set, |v: usize| set >> v & 1 == 1);
            let seen = |v: usize| (near[v] & set).count_ones() as usize;
            let each = |holds: &dyn Fn(usize) -> bool| members(self.clients).all(holds);
            let dominates = each(&|v| seen(v) > 0);
            let spread = |seen: u32, _| {
                let hidden = members(seen).map(|v| adjacent[v] & !seen);
                hidden.filter(|hidden| hidden.count_ones() == 1).fold(seen, |seen, last| seen | last)
            };
            let balance = |seen: u32, _| {
                let hidden = (0..self.count).step_by(self.k).map(|bus| around(1 << bus) & !seen);
                hidden.filter(|hidden| hidden.count_ones() == 1).fold(seen, |seen, last| seen | last)
            };
            let is_feasible = match self.kind {
                K::KDominating => each(&|v| has(v) || seen(v) >= self.k),
                K::KTuple => each(&|v| seen(v) >= self.k),
                K::Influence => {
                    each(&|v| 2 * (seen(v) - usize::from(has(v))) >= adjacent[v].count_ones() as usize)
                }
                K::Independent => dominates && members(set).all(|v| adjacent[v] & set == 0),
                K::Coverage => set.count_ones() as usize == self.k,
                K::Power => (0..self.count).fold(around(set), spread) == self.all(),
                K::ZeroInjection => (0..self.count).fold(around(set), balance) == self.all(),
                K::Restrained => dominates && members(rest).all(|v| adjacent[v] & rest != 0),
                K::OuterConnected => dominates && is_connected(rest),
                K::ConnectedWithin => dominates && set != 0 && is_connected(set),
            };
            let counted = if self.kind == K::Coverage {
                mask(members(self.clients).filter(|&v| seen(v) > 0))
            } else {
                set
            };
            let fits = set & self.required == self.required && set & self.forbidden == 0;
            (is_feasible && fits).then(|| members(counted).fold(0.0, |sum, v| sum + self.weights[v]))
        };
        (0..=self.all()).map(value).collect()
    }

    fn optimal(&self, values: &[Option<f64>]) -> Vec<u32> {
        let best = values.iter().flatten().copied().reduce(if self.kind == K::Coverage {
            f64::max
        } else {
            f64::min
        });
        (0..=self.all())
            .filter(|&set| values[set as usize].zip(best).is_some_and(|(a, b)| (a - b).abs() < 1e-9))
            .collect()
    }
}

prop_compose! {
    fn cases(kinds: &'static [Kind], most: usize, units: &'static [f64])(count in 0..=most)(
        count in Just(count),
        (kind, unit) in (prop::sample::select(kinds), prop::sample::select(units)),
        (degree, seed) in (1.5..5.0f64, any::<u64>()),
        (k, hops, reach) in (1..4usize, prop::sample::select(vec![1, 1, 2, 3]), prop::option::weighted(0.3, 0..7u32)),
        (is_weighted, is_fixed, is_directed, has_clients) in any::<(bool, bool, bool, bool)>(),
        vertices in prop::collection::vec((0..5u32, 0..12u8, 0..3u8), count),
        pairs in prop::collection::vec((0..3u8, 0..4u32), count * count),
    ) -> Case {
        let is_served = SERVED.contains(&kind);
        let (is_directed, reach) = (is_directed && is_served, reach.filter(|_| is_served));
        let graph = generate::random(count, (degree / count as f64).min(1.0), seed).unwrap();
        let ways = |(u, v): (usize, usize)| {
            let (way, length) = pairs[u * count + v];
            [(u, v, length), (v, u, length)].into_iter().zip(0..).filter(move |&(_, lost)| !is_directed || lost != way)
        };
        let fixed = |dice: &[u8]| mask((0..count).filter(|&v| is_fixed && dice.contains(&vertices[v].1)));
        Case {
            arcs: graph.edges().flat_map(ways).map(|(arc, _)| arc).collect(),
            hops: if is_served && reach.is_none() || kind == K::ConnectedWithin { hops } else { 1 },
            // The unit goes into every other weight, so that an odd one has no common scale with 1.
            weights: (0..count).map(|v| if is_weighted { f64::from(vertices[v].0) * [1.0, unit][v % 2] } else { 1.0 }).collect(),
            clients: mask((0..count).filter(|&v| !(has_clients && is_served) || vertices[v].2 > 0)),
            required: fixed(&[0]),
            forbidden: fixed(&[1, 2]),
            kind, k, count, is_directed, reach,
        }
    }
}

fn any_case(most: usize, units: &'static [f64]) -> impl Strategy<Value = Case> {
    prop_oneof![cases(SERVED, most, units), cases(PLAIN, most, units)]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_method_agrees_with_brute_force(case in any_case(10, &[0.25])) {
        let (instance, problem, values) = (case.instance(), case.problem(), case.values());
        let best = case.optimal(&values).first().and_then(|&set| values[set as usize]);
        prop_assert_eq!(optimum(instance.clone(), &problem), best);
        for method in [Method::Greedy, Method::Annealing, Method::LocalSearch] {
            let outcome = Solver::new().method(method).threads(1).iterations(300).solve_instance(&instance, &problem)?;
            prop_assert!(!outcome.is_infeasible() || best.is_none());
            if let Some((found, best)) = outcome.solution().zip(best) {
                prop_assert_eq!(values[mask(found.set.clone()) as usize], Some(found.value));
                prop_assert!((found.value - best) * (found.bound - best) <= 0.0);
            }
        }
    }

    #[test]
    fn checks_agree_with_the_definitions(case in any_case(6, &[0.25])) {
        let (instance, problem) = (case.instance(), case.problem());
        for (set, value) in (0..).zip(case.values()) {
            let verdict = instance.check(&problem, members(set))?;
            prop_assert_eq!(if let Verdict::Feasible(value) = verdict { Some(value) } else { None }, value);
        }
    }

    #[test]
    fn roles_are_those_of_all_optimal_sets(case in any_case(10, &[0.25, std::f64::consts::PI])) {
        let optimal = case.optimal(&case.values());
        let some = optimal.iter().fold(0, |some, set| some | set);
        let every = optimal.iter().fold(some, |every, set| every & set);
        let (instance, problem, solver) = (case.instance(), case.problem(), Solver::new().threads(1));
        let roles = solver.roles(&instance, &problem)?;
        prop_assert_eq!(roles.report.stop, Stop::Proof);
        prop_assert_eq!([roles.always, roles.sometimes, roles.never].map(mask), [every, some & !every, case.all() & !some]);
        let mut listed = solver.optimal_sets(&instance, &problem)?.map(|set| set.map(mask)).collect::<Result<Vec<_>, _>>()?;
        listed.sort_unstable();
        prop_assert_eq!(listed, optimal);
    }

    #[test]
    fn minimal_sets_are_listed_once_each(case in cases(&SERVED[..4], 10, &[1.0])) {
        let (values, problem) = (case.values(), case.problem());
        let is_feasible = |set: u32| values[set as usize].is_some();
        let minimal = (0..=case.all()).filter(|&set| is_feasible(set) && members(set).all(|v| !is_feasible(set ^ 1 << v)));
        let mut sets = Solver::new().minimal_sets(&case.instance(), &problem)?;
        let mut listed = sets.by_ref().map(|set| set.map(mask)).collect::<Result<Vec<_>, _>>()?;
        listed.sort_unstable();
        prop_assert!(sets.is_complete());
        prop_assert_eq!(listed, minimal.collect::<Vec<_>>());
    }

    #[test]
    fn each_client_has_its_servers_nearest_first(case in cases(SERVED, 9, &[1.0]), set: u32) {
        let (set, servers) = (set & case.all(), case.servers());
        let served = case.instance().served_by(&case.problem(), members(set))?;
        prop_assert_eq!(mask(served.iter().map(|(client, _)| *client)), case.clients);
        for (client, by) in served {
            let own = if case.kind == K::Influence { 1 << client } else { 0 };
            prop_assert_eq!(mask(by.clone()) | own, mask(servers[client].iter().map(|server| server.1)) & set | own);
            prop_assert!(by.iter().is_sorted_by_key(|&member| servers[client].iter().find(|server| server.1 == member).unwrap().0));
        }
    }
}

#[test]
fn roles_agree_with_a_solve_for_each_vertex() {
    let solver = Solver::new().threads(1);
    for seed in 0..6 {
        let graph = generate::random(90, 0.025, seed).unwrap();
        let weights = graph
            .vertices()
            .map(|v| [1.0, 1.0 + (v % 2) as f64, 1.0 + (v % 2) as f64 * 2f64.sqrt()][seed as usize % 3]);
        let (instance, problem) = (
            Instance::from(graph.clone()).weights(weights).unwrap(),
            KDominating::new(1 + seed as usize / 3).unwrap(),
        );
        let roles = solver.roles(&instance, &problem).unwrap();
        let ties = |fixed: Result<Instance<usize>, Error>| {
            let value = solver.solve_instance(&fixed.unwrap(), &problem).unwrap().value();
            value.is_some_and(|value| value < roles.report.outcome.value().unwrap() + 1e-9)
        };
        for v in graph.vertices() {
            assert_eq!(
                roles.never.contains(&v),
                !ties(instance.clone().require([v])),
                "seed {seed}, vertex {v}"
            );
            assert_eq!(
                roles.always.contains(&v),
                !ties(instance.clone().forbid([v])),
                "seed {seed}, vertex {v}"
            );
        }
    }
}

#[test]
fn a_limit_leaves_roles_undecided_and_minimal_sets_incomplete() {
    let (instance, problem) = (Instance::from(generate::random(400, 0.03, 1).unwrap()), Dominating::new());
    let roles = Solver::new().iterations(2_000).roles(&instance, &problem).unwrap();
    assert_eq!((roles.undecided.len(), roles.report.stop), (400, Stop::Iterations));
    let mut sets = Solver::new().iterations(2_000).minimal_sets(&instance, &problem).unwrap();
    assert!(sets.by_ref().count() > 1);
    assert_eq!(sets.stop(), Some(Stop::Iterations));
    let mut sets = Solver::new().time_limit(Duration::ZERO).minimal_sets(&instance, &problem).unwrap();
    assert_eq!((sets.next(), sets.is_complete()), (None, false));
}

#[test]
fn minimal_sets_of_a_large_graph_come_at_once() {
    let (instance, problem) =
        (Instance::from(generate::random(20_000, 0.0003, 1).unwrap()), Dominating::new());
    let sets = Solver::new().iterations(500_000).minimal_sets(&instance, &problem).unwrap();
    assert_eq!(sets.take(50).filter(Result::is_ok).count(), 50);
}

#[test]
fn what_cannot_be_served_is_named() {
    let reason =
        |instance: Result<Instance<usize>, Error>, problem: &dyn DominationProblem| match Solver::new()
            .solve_instance(&instance.unwrap(), problem)
            .unwrap()
        {
            Outcome::Infeasible(reason) => reason,
            other => panic!("{other:?}"),
        };
    let empty_set = Instance::from_sets(2, [vec![0, 1], vec![]]);
    assert_eq!(
        reason(empty_set, &Dominating::new()),
        Infeasibility::TooFewNeighbors { vertex: 3, needed: 1, available: 0 }
    );
    let island = Instance::from(graph(3, &[(0, 1)])).forbid([2]);
    assert_eq!(reason(island, &Power::new()), Infeasibility::Unservable { vertex: 2 });
    assert_eq!(
        reason(Instance::from(path(4)).forbid([3]), &Restrained::new()),
        Infeasibility::Unservable { vertex: 3 }
    );
}

#[test]
fn what_does_not_apply_is_refused() {
    let (plain, solver) = (Instance::from(cycle(5)), Solver::new());
    let partial = plain.clone().clients([0]).unwrap();
    assert!(matches!(solver.solve_instance(&partial, &Club::new(2).unwrap()), Err(Error::Unsupported(_))));
    assert!(matches!(partial.check(&Power::new(), [0]), Err(Error::Unsupported(_))));
    assert!(matches!(partial.derive(Roman::new()), Err(Error::Unsupported(_))));
    assert!(matches!(solver.minimal_sets(&plain, &Restrained::new()), Err(Error::Unsupported(_))));
    assert!(matches!(plain.served_by(&Power::new(), [0]), Err(Error::Unsupported(_))));
    assert!(matches!(Instance::from_sets(2, [[2]]), Err(Error::UnknownVertex { .. })));
    let road = UnGraphMap::<&str, f64>::from_edges([("a", "b", -1.0)]);
    let message = Instance::within_reach(&road, 1.0, |(_, _, &km)| km).unwrap_err().to_string();
    assert!(message.contains("-1, from \"a\" to \"b\""), "{message}");
}

#[test]
fn a_stricter_check_than_the_rules_of_power_assume_gets_its_own_optimum() {
    /// Power domination from the last vertex, which the rules would trade for a neighbour.
    struct FromTheEnd;
    impl DominationProblem for FromTheEnd {
        fn formulate(&self, graph: &Graph) -> Result<domination::formulation::Formulation, Error> {
            Power::new().formulate(graph)
        }

        fn check(
            &self,
            graph: &Graph,
            set: &domination::graph::VertexSet,
        ) -> Result<(), domination::Violation> {
            if !set.contains(4) {
                return Err(domination::Violation::MissingRequired { vertex: 4 });
            }
            Power::new().check(graph, set)
        }
    }
    assert_eq!(optimum(path(5), &FromTheEnd), Some(1.0));
}
