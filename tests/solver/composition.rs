//! Problems of the caller's own that combine service, structure, rows and separators.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use domination::formulation::{Condition, Cuts, Formulation, Row, Separator, Structure};
use domination::graph::{Graph, VertexSet, generate};
use domination::problem::{ConnectedTotal, Constrained, Dominating, MaxCoverage, Power, Total};
use domination::{DominationProblem, Error, Infeasibility, Instance, Solver, Violation};
use petgraph::graph::DiGraph;
use proptest::prelude::*;

use crate::{graph, optimum, path, seeded};

/// Each client is served along an arc, and the members have a structure on the edges.
#[derive(Debug)]
struct Relays(Structure);

/// The hops between two vertices through `inner` ones.
fn hops(graph: &Graph, inner: &VertexSet, from: usize, to: usize) -> usize {
    let mut reached: VertexSet = [from].into_iter().collect();
    for count in 0..graph.vertex_count() {
        if reached.contains(to) {
            return count;
        }
        let senders: Vec<usize> = reached.iter().filter(|&v| v == from || inner.contains(v)).collect();
        reached.extend(senders.into_iter().flat_map(|v| graph.neighbors(v)));
    }
    usize::MAX
}

impl Relays {
    fn is_joined(&self, graph: &Graph, set: &VertexSet) -> bool {
        let all = VertexSet::full(graph.vertex_count());
        let within = |ends: &VertexSet, inner: &VertexSet, most: usize| {
            ends.iter().all(|a| ends.iter().all(|b| hops(graph, inner, a, b) <= most))
        };
        let without = |failed: usize| set.iter().filter(|&v| v != failed).collect::<VertexSet>();
        match self.0 {
            Structure::Connected => !set.is_empty() && within(set, set, set.len()),
            Structure::KConnected { k: 2 } => {
                set.len() > 2 && set.iter().map(without).all(|rest| within(&rest, &rest, set.len()))
            }
            Structure::Club { s, r: 1 } => !set.is_empty() && within(set, set, s),
            Structure::Club { s, r: 2 } => {
                set.len() > 1
                    && within(set, set, s)
                    && set.iter().map(without).all(|rest| within(&rest, &rest, s))
            }
            Structure::Latency { s, r: 1 } => !set.is_empty() && within(&all, set, s),
            other => unreachable!("{other:?}"),
        }
    }
}

impl DominationProblem for Relays {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::new(graph);
        graph.vertices().try_for_each(|vertex| formulation.demand(vertex, 1, 0))?;
        formulation.declare(self.0)?;
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        Dominating::new().check(graph, set)?;
        let apart = Violation::Other { message: "the members are not joined".into(), vertices: Vec::new() };
        self.is_joined(graph, set).then_some(()).ok_or(apart)
    }

    fn takes_servers(&self) -> bool {
        true
    }
}

fn directed(count: usize, arcs: &[(usize, usize)]) -> Instance<usize> {
    let mut graph = DiGraph::<(), (), usize>::default();
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs);
    Instance::directed(&graph).unwrap().graph().clone().into()
}

#[test]
fn a_structure_does_not_take_arcs_for_edges() {
    let outcome = directed(3, &[(0, 1), (1, 2)]).solve(&Relays(Structure::Connected)).unwrap();
    assert!(outcome.is_optimal());
    assert_eq!(outcome.set(), Some(&[0, 1][..]));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_structure_on_other_links_than_the_service_agrees_with_brute_force(
        vertices in prop::collection::vec((0..5u8, prop::bool::weighted(0.7)), 1..9),
        arcs in prop::collection::vec((0..8usize, 0..8usize), 0..30),
        structure in prop::sample::select(vec![
            Structure::Connected,
            Structure::KConnected { k: 2 },
            Structure::Club { s: 2, r: 1 },
            Structure::Club { s: 2, r: 2 },
            Structure::Latency { s: 3, r: 1 },
        ]),
    ) {
        let count = vertices.len();
        let arcs: Vec<_> = arcs.into_iter().map(|(u, v)| (u % count, v % count)).collect();
        let instance = directed(count, &arcs).weigh(|v| vertices[v].0.into()).unwrap();
        let (instance, problem) = (instance.clients((0..count).filter(|&v| vertices[v].1)).unwrap(), Relays(structure));
        let sets = (0..1usize << count).map(|mask| (0..count).filter(|v| mask >> v & 1 == 1).collect::<VertexSet>());
        let feasible = sets.filter(|set| problem.check(instance.graph(), set).is_ok());
        let least = feasible.map(|set| set.iter().map(|v| vertices[v].0).sum::<u8>()).min();
        prop_assert_eq!(optimum(instance, &problem), least.map(f64::from));
    }
}

#[test]
fn a_value_that_no_set_can_cover_does_not_blur_the_others() {
    let edges = [(0, 1), (1, 2), (3, 4), (3, 5), (3, 6), (3, 7), (7, 8), (8, 9), (9, 10)];
    for huge in [1e16, 1e300] {
        let valued = Instance::from(graph(12, &edges))
            .values((0..12).map(|v| if v == 11 { huge } else { 1.0 }))
            .unwrap();
        let (forbidden, problem) = (valued.clone().forbid([11]).unwrap(), MaxCoverage::new(1).unwrap());
        assert_eq!(optimum(forbidden.clone(), &problem), Some(5.0));
        assert_eq!(optimum(valued.clone().require([3]).unwrap(), &problem), Some(5.0));
        assert_eq!(optimum(valued, &Constrained::new(problem, [Row::at_most([11], 0)])), Some(5.0));
        let all: Result<Vec<_>, _> = Solver::new().optimal_sets(&forbidden, &problem).unwrap().collect();
        assert_eq!(all.unwrap(), [[3]]);
    }
}

#[test]
fn a_member_of_a_total_set_does_not_serve_itself_whatever_the_structure() {
    let path = Instance::from(path(4));
    let connected = path.served_by(&ConnectedTotal::new(1).unwrap(), [1, 2]).unwrap();
    assert_eq!(connected[1], (1, vec![2]));
    assert_eq!(connected, path.served_by(&Total::new(1).unwrap(), [1, 2]).unwrap());
}

#[test]
fn rows_can_be_stated_by_id() {
    let path = Instance::from_edges([(2, 1), (1, 0)]).unwrap();
    assert_eq!((path.index_of(2), path.index_of(0)), (Ok(0), Ok(2)));
    let with_zero = Constrained::new(Dominating::new(), [path.at_least([0], 1).unwrap()]);
    assert!(path.solve(&with_zero).unwrap().set().unwrap().contains(&0));
    assert!(path.row([(7, 1)], 1).unwrap_err().to_string().contains('7'));
}

/// Power domination by the public interface alone, with counts of the calls that it gets.
#[derive(Clone, Default)]
struct OwnPower {
    repairs: Arc<AtomicUsize>,
    presolves: Arc<AtomicUsize>,
    calls: Arc<AtomicUsize>,
    work_per_call: u64,
}

impl DominationProblem for OwnPower {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::new(graph);
        formulation.add_separator(self.clone());
        formulation.set_condition(self.clone());
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        Power::new().check(graph, set)
    }
}

impl Separator for OwnPower {
    fn name(&self) -> &str {
        "more-members"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        self.calls.fetch_add(1, Ordering::Relaxed);
        cuts.spend(self.work_per_call);
        if !self.holds(graph, set) {
            cuts.add(Row::at_least(graph.vertices().filter(|&v| !set.contains(v)), 1));
        }
    }
}

impl Condition for OwnPower {
    fn holds(&self, graph: &Graph, set: &VertexSet) -> bool {
        self.check(graph, set).is_ok()
    }

    fn repair(&self, formulation: &Formulation, set: &mut VertexSet, _: &mut dyn FnMut(u64) -> bool) {
        self.repairs.fetch_add(1, Ordering::Relaxed);
        while let Err(Violation::Unobserved { vertex }) = self.check(formulation.graph(), set) {
            set.insert(vertex);
        }
    }

    fn presolve(
        &self,
        formulation: &mut Formulation,
        _: u64,
        _: &mut dyn FnMut(u64) -> bool,
    ) -> Result<(), Infeasibility> {
        self.presolves.fetch_add(1, Ordering::Relaxed);
        let graph = formulation.graph().clone();
        graph.vertices().filter(|&v| graph.degree(v) == 0).for_each(|v| formulation.require(v).unwrap());
        Ok(())
    }
}

#[test]
fn a_callers_problem_gets_repair_and_presolve_under_further_rows_too() {
    let instance = Instance::from(generate::random(200, 0.012, 1).unwrap());
    for rows in [vec![], vec![Row::at_most(0..200, 199)]] {
        let own = OwnPower::default();
        let solver = Solver::new().threads(1).iterations(20_000);
        let outcome = solver.solve_instance(&instance, &Constrained::new(own.clone(), rows)).unwrap();
        assert!(outcome.set().is_some());
        assert!(own.repairs.load(Ordering::Relaxed) > 0 && own.presolves.load(Ordering::Relaxed) > 0);
    }
}

#[test]
fn the_work_that_a_separator_reports_counts_towards_the_iterations() {
    let own = OwnPower { work_per_call: 10_000_000, ..OwnPower::default() };
    let instance = Instance::from(generate::random(200, 0.012, 1).unwrap());
    Solver::new().threads(1).iterations(100_000).solve_instance(&instance, &own).unwrap();
    assert!((1..=12).contains(&own.calls.load(Ordering::Relaxed)), "{:?}", own.calls);
}
