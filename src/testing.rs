//! Seeded small instances and brute force, for the unit tests of the engines.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::DominationProblem;
use crate::exact::branch_cut::{self, Settings};
use crate::formulation::{Cost, Formulation};
use crate::graph::{Graph, VertexSet};
use crate::problem::*;
use crate::search::{
    Budget, Cover, EngineFactory, Entry, Incumbent, Job, Limits, Memory, Subject, Subproblem, Turn, Work,
};

/// The same `cases` on every run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2013),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Graphs of every density; three in four are made connected by a random tree.
pub(crate) fn graphs(max_vertices: usize) -> impl Strategy<Value = Graph> {
    (1..=max_vertices, 0..90u8, 0..4u8).prop_flat_map(|(count, density, kind)| {
        let dice = prop::collection::vec(0..100u8, count * count);
        dice.prop_map(move |dice| {
            let pairs = (0..count).flat_map(|u| (0..u).map(move |v| (u, v)));
            let tree = (1..count).filter(|_| kind > 0).map(|v| (v, dice[v] as usize % v));
            Graph::from_edges(count, pairs.filter(|&(u, v)| dice[u * count + v] < density).chain(tree))
                .unwrap()
        })
    })
}

pub(crate) fn subsets(count: usize) -> impl Iterator<Item = VertexSet> {
    (0..1usize << count).map(move |mask| (0..count).filter(|v| mask >> v & 1 == 1).collect())
}

/// A problem on a small graph, often with costs and fixed vertices.
pub(crate) struct Case {
    pub(crate) problem: Box<dyn DominationProblem>,
    pub(crate) formulation: Formulation,
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Formulation { graph, costs, goal, .. } = &self.formulation;
        write!(
            f,
            "{:?} {goal:?} costs {costs:?} edges {:?}",
            self.formulation,
            graph.edges().collect::<Vec<_>>()
        )
    }
}

impl Case {
    pub(crate) fn of(problem: impl DominationProblem + 'static, graph: &Graph) -> Self {
        let mut formulation = problem.formulate(graph).unwrap();
        formulation.list_reach(usize::MAX, &mut |_| true).unwrap();
        Self { problem: Box::new(problem), formulation }
    }

    pub(crate) fn shared(&self) -> Arc<Formulation> {
        Arc::new(self.formulation.clone())
    }

    pub(crate) fn evaluate(&self, set: &VertexSet) -> Option<Cost> {
        let Formulation { graph, required, forbidden, .. } = &self.formulation;
        let fits = required.is_subset(set) && !forbidden.iter().any(|v| set.contains(v));
        (fits && self.problem.check(graph, set).is_ok()).then(|| self.formulation.cost(set))
    }

    /// Whether no vertex is both required and forbidden, which presolve would catch.
    pub(crate) fn is_consistent(&self) -> bool {
        !self.formulation.required.iter().any(|v| self.formulation.forbidden.contains(v))
    }

    pub(crate) fn incumbent(&self) -> Incumbent<'_> {
        Incumbent::new(|set| self.evaluate(set))
    }

    pub(crate) fn feasible_sets(&self) -> Vec<VertexSet> {
        subsets(self.formulation.vertex_count()).filter(|set| self.evaluate(set).is_some()).collect()
    }

    /// The least cost, or [`Incumbent::INFINITE`].
    pub(crate) fn optimum(&self) -> Cost {
        subsets(self.formulation.vertex_count())
            .filter_map(|set| self.evaluate(&set))
            .min()
            .unwrap_or(Incumbent::INFINITE)
    }
}

/// The families that [`cases`] draws from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Dominating,
    KDominating,
    Total,
    Selective,
    Connected,
    ConnectedTotal,
    KConnected,
    Club,
    RobustClub,
    Latency,
    Independent,
    Power,
    ZeroInjection,
    Restrained,
    OuterConnected,
    ConnectedWithin,
}

impl Kind {
    pub(crate) const COVERING: &[Self] = &[Self::Dominating, Self::KDominating, Self::Total, Self::Selective];
    /// Those whose rows say all.
    pub(crate) const LINEAR: &[Self] =
        &[Self::Dominating, Self::KDominating, Self::Total, Self::Selective, Self::Independent];
    pub(crate) const BACKBONE: &[Self] = &[
        Self::Connected,
        Self::ConnectedTotal,
        Self::KConnected,
        Self::Club,
        Self::RobustClub,
        Self::Latency,
    ];
    /// Those whose conditions are rows or separators.
    pub(crate) const LAZY: &[Self] =
        &[Self::Power, Self::ZeroInjection, Self::Restrained, Self::OuterConnected, Self::ConnectedWithin];
    pub(crate) const ALL: &[Self] = &[
        Self::Dominating,
        Self::KDominating,
        Self::Total,
        Self::Selective,
        Self::Connected,
        Self::ConnectedTotal,
        Self::KConnected,
        Self::Club,
        Self::RobustClub,
        Self::Latency,
        Self::Independent,
        Self::Power,
        Self::ZeroInjection,
        Self::Restrained,
        Self::OuterConnected,
        Self::ConnectedWithin,
    ];

    fn problem(self, a: usize, b: usize, requirements: &[i64]) -> Box<dyn DominationProblem> {
        let hops = 1 + b / 3;
        match self {
            Self::Dominating => Box::new(Dominating::new().within(hops).unwrap()),
            Self::KDominating => Box::new(KDominating::new(a).unwrap().within(hops).unwrap()),
            Self::Total => Box::new(Total::new(a).unwrap()),
            Self::Selective => Box::new(GeneralizedSelective::new(requirements.iter().copied())),
            Self::Connected => Box::new(Connected::new()),
            Self::ConnectedTotal => Box::new(ConnectedTotal::new(a).unwrap()),
            Self::KConnected => Box::new(KConnected::new(a, b).unwrap()),
            Self::Club => Box::new(Club::new(a + b - 1).unwrap()),
            Self::RobustClub => Box::new(RobustClub::new(a, 2 + b / 3).unwrap()),
            Self::Latency => Box::new(Latency::new(a + 1, 1 + b / 3).unwrap()),
            Self::Independent => Box::new(Independent::new().within(hops).unwrap()),
            Self::Power => Box::new(Power::new()),
            Self::ZeroInjection => {
                Box::new(ZeroInjection::new((0..requirements.len()).filter(|&v| requirements[v] < a as i64)))
            }
            Self::Restrained => Box::new(Restrained::new()),
            Self::OuterConnected => Box::new(OuterConnected::new()),
            Self::ConnectedWithin => Box::new(ConnectedWithin::new(2 + b / 3).unwrap()),
        }
    }
}

pub(crate) fn cases(kinds: &'static [Kind], max_vertices: usize) -> impl Strategy<Value = Case> {
    cases_on(graphs(max_vertices), kinds, max_vertices)
}

pub(crate) fn cases_on(
    graphs: impl Strategy<Value = Graph>,
    kinds: &'static [Kind],
    max_vertices: usize,
) -> impl Strategy<Value = Case> {
    let per_vertex = prop::collection::vec((0..6u64, 0..14u8, -1..4i64), max_vertices);
    (graphs, prop::sample::select(kinds), 1..4usize, 1..4usize, any::<(bool, bool)>(), per_vertex).prop_map(
        |(graph, kind, a, b, (weighted, fixed), per_vertex)| {
            let per_vertex = &per_vertex[..graph.vertex_count()];
            let problem = kind.problem(a, b, &per_vertex.iter().map(|entry| entry.2).collect::<Vec<_>>());
            let Case { problem, mut formulation } = Case::of(problem, &graph);
            for (v, &(cost, fixing, _)) in per_vertex.iter().enumerate() {
                if weighted {
                    formulation.costs[v] = cost;
                }
                match (fixed, fixing) {
                    (true, 0) => formulation.require(v).unwrap(),
                    (true, 1 | 2) => formulation.forbid(v).unwrap(),
                    _ => {}
                }
            }
            Case { problem, formulation }
        },
    )
}

/// Cases in which some edges serve only one way, and some vertices are no clients.
pub(crate) fn one_way_cases(max_vertices: usize) -> impl Strategy<Value = Case> {
    const KINDS: &[Kind] =
        &[Kind::Dominating, Kind::KDominating, Kind::Total, Kind::Selective, Kind::Independent];
    let dice = prop::collection::vec(0..4u8, max_vertices * max_vertices);
    (cases(KINDS, max_vertices), dice).prop_map(move |(Case { problem, formulation }, dice)| {
        let Formulation { graph, costs, required, forbidden, .. } = formulation;
        let is_kept = |&(u, v): &(usize, usize)| dice[u * max_vertices + v] > 0;
        let arcs = graph.edges().flat_map(|(u, v)| [(u, v), (v, u)]).filter(is_kept);
        let clients = graph.vertices().filter(|&v| is_kept(&(v, v))).collect();
        let Case { problem, formulation } =
            Case::of(problem, &graph.clone().with_arcs(arcs).with_clients(clients));
        Case { problem, formulation: Formulation { costs, required, forbidden, ..formulation } }
    })
}

/// Cases of every kind, those with arcs included.
pub(crate) fn any_cases(max_vertices: usize) -> impl Strategy<Value = Case> {
    prop_oneof![3 => cases(Kind::ALL, max_vertices), 1 => one_way_cases(max_vertices)]
}

/// Covers with and without costs and higher demands; a few are infeasible.
pub(crate) fn covers(max_columns: usize) -> impl Strategy<Value = Cover> {
    (1..=max_columns, 1..4u32, any::<bool>()).prop_flat_map(|(columns, max_demand, weighted)| {
        let entries = prop::collection::btree_map(0..columns as u32, 1..=max_demand, 1..=columns.min(5));
        let rows = prop::collection::vec((1..=max_demand, entries), 0..=2 * columns);
        (prop::collection::vec(0..6u64, columns), rows).prop_map(move |(costs, rows)| {
            let rows = rows.into_iter().map(|(demand, entries)| {
                let demand = demand.min(entries.values().sum::<u32>() + u32::from(entries.contains_key(&7)));
                (demand, entries.into_iter().map(|(index, amount)| Entry { index, amount }))
            });
            Cover::new(if weighted { costs } else { vec![1; columns] }, rows)
        })
    })
}

/// The least cost of `cover`, or [`Incumbent::INFINITE`].
pub(crate) fn cover_optimum(cover: &Cover) -> Cost {
    subsets(cover.column_count()).filter_map(|set| cover.evaluate(&set)).min().unwrap_or(Incumbent::INFINITE)
}

/// Runs `engines` until they are spent or `incumbent` is settled.
pub(crate) fn finish(engines: impl IntoIterator<Item = EngineFactory>, incumbent: &Incumbent<'_>) -> Work {
    drive(engines, incumbent, 0, Work::MAX)
}

/// Gives `engines` very short turns in rotation, so that they pause in every place, until they have
/// had `allowance`. Returns their work.
pub(crate) fn drive(
    engines: impl IntoIterator<Item = EngineFactory>,
    incumbent: &Incumbent<'_>,
    seed: u64,
    allowance: Work,
) -> Work {
    let (limits, memory) = (Limits::default(), Memory::new(usize::MAX));
    let (factories, lease) = (engines.into_iter().collect::<Vec<_>>(), memory.claim(0));
    let job = Job { incumbent, limits: &limits, memory: &lease, statistics: &Default::default(), seed };
    let mut budget = Budget::new(&limits, allowance);
    let mut engines: Vec<_> =
        factories.iter().filter_map(|factory| factory.start(job, &mut budget)).collect();
    while !engines.is_empty() && !incumbent.is_settled() && budget.spend(1) {
        let length = 2_000 + budget.spent() / 8;
        engines.retain_mut(|engine| {
            budget.portion(length, |budget| {
                loop {
                    match engine.advance(incumbent, budget) {
                        Turn::Restrict(Subproblem { model: Subject::Graph(part), incumbent, .. }, work) => {
                            budget.spend(drive(
                                crate::heuristic::local_search(&part),
                                &incumbent,
                                seed,
                                work,
                            ));
                        }
                        Turn::Restrict(Subproblem { model: Subject::Cover(part), incumbent, .. }, work) => {
                            let engine =
                                branch_cut::on_cover(&part, Settings::strong_nodes(), &Default::default());
                            budget.spend(drive(engine, &incumbent, seed, work));
                        }
                        Turn::Failed(failure) => panic!("{failure}"),
                        turn => break matches!(turn, Turn::Again | Turn::NeedsSet),
                    }
                }
            })
        });
    }
    budget.spent()
}
