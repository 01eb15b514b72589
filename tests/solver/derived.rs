//! Levels, colours and edges, against brute force over every assignment.

use domination::graph::{Graph, generate};
use domination::problem::*;
use domination::{
    DominationProblem, Error, Infeasibility, Instance, Method, Outcome, Solver, Verdict, Violation,
};
use itertools::Itertools;
use proptest::prelude::*;

use crate::oracle::members;
use crate::{EXACT_METHODS, cycle, path, seeded};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Roman,
    DoubleRoman,
    Rainbow(usize),
    Edge,
}

#[derive(Debug)]
struct Case {
    kind: Kind,
    graph: Graph,
    /// Of the vertices, or of the edges.
    weights: Vec<f64>,
    /// 0 requires a vertex, and 1 forbids it.
    fixings: Vec<u8>,
}

impl Case {
    fn derived(&self) -> (Instance<Piece>, Box<dyn DominationProblem>) {
        let fixed = |dice: u8| self.graph.vertices().filter(move |&v| self.fixings[v] == dice);
        let instance = Instance::from(self.graph.clone()).weigh(|v| self.weights[v]).unwrap();
        let instance = instance.require(fixed(0)).unwrap().forbid(fixed(1)).unwrap();
        match self.kind {
            Kind::Roman => instance.derive(Roman::new()),
            Kind::DoubleRoman => instance.derive(DoubleRoman::new()),
            Kind::Rainbow(k) => instance.derive(Rainbow::new(k).unwrap()),
            Kind::Edge => {
                instance.derive(EdgeDominating::weighted(self.weights[..self.graph.edge_count()].to_vec()))
            }
        }
        .unwrap()
    }

    /// Every answer, with its value if it is feasible. A state is a level, a mask of colours, or
    /// whether an edge is chosen.
    fn answers(&self) -> Vec<(Vec<Piece>, Option<f64>)> {
        let (graph, edges) = (&self.graph, self.graph.edges().collect_vec());
        let (places, states) = match self.kind {
            Kind::Roman => (graph.vertex_count(), 3),
            Kind::DoubleRoman => (graph.vertex_count(), 4),
            Kind::Rainbow(k) => (graph.vertex_count(), 1 << k),
            Kind::Edge => (edges.len(), 2u32),
        };
        let answer = |state: Vec<u32>| {
            let on = |vertex: usize| match self.kind {
                Kind::Rainbow(_) => {
                    members(state[vertex]).map(|c| Piece::Colour { vertex, colour: c + 1 }).collect()
                }
                Kind::Edge => vec![Piece::Edge(edges[vertex].0, edges[vertex].1)],
                _ => vec![Piece::Level { vertex, level: state[vertex] as usize }],
            };
            let pieces = (0..places).filter(|&place| state[place] > 0).flat_map(on).collect_vec();
            let holds = |v: usize| pieces.iter().any(|piece| piece.vertices().contains(&v));
            let around = |v: usize, level: u32| graph.neighbors(v).filter(|&u| state[u] == level).count();
            let is_served = |v: usize| match self.kind {
                Kind::Edge => holds(v) || graph.neighbors(v).all(holds),
                Kind::Roman => state[v] > 0 || around(v, 2) > 0,
                Kind::DoubleRoman if state[v] == 0 => around(v, 3) > 0 || around(v, 2) > 1,
                Kind::DoubleRoman => state[v] > 1 || around(v, 3) + around(v, 2) > 0,
                Kind::Rainbow(_) => {
                    state[v] > 0 || graph.neighbors(v).fold(0, |seen, u| seen | state[u]) == states - 1
                }
            };
            let is_feasible = graph.vertices().all(|v| is_served(v) && self.fixings[v] != u8::from(holds(v)));
            let amount =
                |state: u32| if let Kind::Rainbow(_) = self.kind { state.count_ones() } else { state };
            let value = state
                .iter()
                .zip(&self.weights)
                .fold(0.0, |sum, (&state, weight)| sum + f64::from(amount(state)) * weight);
            (pieces, is_feasible.then_some(value))
        };
        (0..places).map(|_| 0..states).multi_cartesian_product().map(answer).collect()
    }
}

prop_compose! {
    fn cases(most_answers: f64)(
        kind in prop::sample::select(vec![Kind::Roman, Kind::DoubleRoman, Kind::Rainbow(2), Kind::Rainbow(3), Kind::Edge]),
        (fewer, density, seed) in (prop::sample::select(vec![0, 0, 0, 1, 2, 9]), 0.15..0.7, any::<u64>()),
        (is_weighted, is_fixed) in any::<(bool, bool)>(),
        weights in prop::collection::vec(0..7u32, 16),
        fixings in prop::collection::vec(0..8u8, 16),
    ) -> Case {
        let states = match kind { Kind::Roman | Kind::Edge => 3.0, Kind::Rainbow(3) => 8.0, _ => 4.0 };
        let count = (most_answers.log(states) as usize).saturating_sub(fewer);
        let drawn = generate::random(count, density, seed).unwrap();
        Case {
            kind,
            graph: Graph::from_edges(count, drawn.edges().take(most_answers.log2() as usize)).unwrap(),
            weights: weights.iter().map(|&weight| if is_weighted { f64::from(weight) / 2.0 } else { 1.0 }).collect(),
            fixings: if is_fixed { fixings } else { vec![2; 16] },
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_method_agrees_with_brute_force(case in cases(7_000.0)) {
        let ((instance, problem), answers) = (case.derived(), case.answers());
        let best = answers.iter().filter_map(|answer| answer.1).reduce(f64::min);
        for &method in EXACT_METHODS.iter().chain(&[Method::Greedy, Method::Annealing, Method::LocalSearch]) {
            let solver = Solver::new().method(method).threads(1);
            let solver = if EXACT_METHODS.contains(&method) { solver } else { solver.iterations(300) };
            let outcome = solver.solve_instance(&instance, &problem)?;
            prop_assert_eq!(outcome.is_infeasible(), best.is_none());
            prop_assert!(outcome.bound() <= best && best <= outcome.value());
            prop_assert!(outcome.bound() == outcome.value() || !EXACT_METHODS.contains(&method));
        }
    }

    #[test]
    fn checks_agree_with_the_definitions(case in cases(600.0)) {
        let (instance, problem) = case.derived();
        for (pieces, value) in case.answers() {
            let verdict = instance.check(&problem, pieces)?;
            prop_assert_eq!(if let Verdict::Feasible(value) = verdict { Some(value) } else { None }, value);
        }
    }
}

#[test]
fn long_paths_and_cycles_have_their_known_values() {
    fn value(graph: Graph, problem: impl DerivedProblem) -> Option<f64> {
        let (instance, problem) = Instance::from(graph).derive(problem).unwrap();
        let outcome = Solver::new().solve_instance(&instance, &problem).unwrap();
        outcome.value().filter(|_| outcome.is_optimal())
    }
    assert_eq!(value(cycle(1_000), Roman::new()), Some(667.0));
    assert_eq!(value(path(1_000), DoubleRoman::new()), Some(1_001.0));
    assert_eq!(value(path(1_000), Rainbow::new(2).unwrap()), Some(501.0));
    assert_eq!(value(cycle(1_000), EdgeDominating::new()), Some(334.0));
}

#[test]
fn faults_name_the_vertices_of_the_graph() {
    let (instance, problem) = Instance::from(path(4)).forbid([2, 3]).unwrap().derive(Roman::new()).unwrap();
    let outcome = Solver::new().solve_instance(&instance, &problem).unwrap();
    assert_eq!(outcome, Outcome::Infeasible(Infeasibility::Unservable { vertex: Piece::Vertex(3) }));
    let verdict = instance.check(&problem, [Piece::Level { vertex: 0, level: 1 }]).unwrap();
    assert_eq!(verdict, Verdict::Violated(Violation::Unserved { vertex: Piece::Vertex(1) }));
    let too_many = Instance::from(path(4)).derive(Rainbow::new(usize::MAX).unwrap());
    assert!(matches!(too_many, Err(Error::TooLarge { .. })));
}

#[test]
fn a_derived_instance_that_would_pass_the_memory_limit_is_refused_by_name() {
    let refusals = [
        Instance::from(path(1)).derive_within(Rainbow::new(5_000).unwrap(), 100_000_000).err(),
        Instance::from(cycle(20_000)).derive_within(EdgeDominating::new(), 5_000_000).err(),
    ];
    for refusal in refusals {
        assert!(refusal.is_some_and(|error| error.to_string().contains("memory limit")));
    }
    assert!(Instance::from(cycle(20_000)).derive_within(EdgeDominating::new(), 50_000_000).is_ok());
}

#[test]
fn many_colours_on_few_vertices_are_settled_by_the_first_set_and_bound() {
    let (colours, problem) = Instance::from(cycle(6)).derive(Rainbow::new(200).unwrap()).unwrap();
    let report = Solver::new().report(&colours, &problem).unwrap();
    assert!(report.outcome.is_optimal() && report.outcome.value() == Some(6.0));
    assert!(report.engines.iter().all(|engine| ["presolve", "greedy"].contains(&engine.name)));
}

#[test]
fn a_large_derived_instance_gets_a_set_before_any_engine_starts() {
    let (colours, problem) = Instance::from(cycle(60_000)).derive(Rainbow::new(2).unwrap()).unwrap();
    let report = Solver::new().iterations(1).report(&colours, &problem).unwrap();
    assert!(report.outcome.set().is_some() && report.engines.len() == 1);
}
