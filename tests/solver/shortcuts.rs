//! The short ways in and out, and the comparison with brute force that callers get.

use domination::formulation::{Formulation, Row};
use domination::graph::{Graph, VertexSet, generate};
use domination::petgraph::stable_graph::StableUnGraph;
use domination::problem::*;
use domination::{DominationProblem, Error, Instance, Method, Solver, Violation, brute_force};

use crate::{cycle, graph, path};

#[test]
fn every_problem_passes_the_comparison() -> Result<(), Error> {
    brute_force::compare(|_| Dominating::new().within(2))?;
    brute_force::compare(|_| KDominating::new(2))?;
    brute_force::compare(|_| KTuple::new(2))?;
    brute_force::compare(|_| Total::new(1))?;
    brute_force::compare(|graph| Selective::new(graph.vertices().map(|v| v as i64 % 3 - 1)))?;
    brute_force::compare(|_| Ok(Independent::new()))?;
    brute_force::compare(|_| MaxCoverage::new(2))?;
    brute_force::compare(|_| Ok(Connected::new()))?;
    brute_force::compare(|_| ConnectedTotal::new(1))?;
    brute_force::compare(|_| ConnectedWithin::new(2))?;
    brute_force::compare(|_| KConnected::new(2, 1))?;
    brute_force::compare(|_| Club::new(2))?;
    brute_force::compare(|_| RobustClub::new(2, 2))?;
    brute_force::compare(|_| Ok(Power::new()))?;
    brute_force::compare(|graph| Ok(ZeroInjection::new(graph.vertices().step_by(2))))?;
    brute_force::compare(|_| Ok(Restrained::new()))?;
    brute_force::compare(|_| Ok(OuterConnected::new()))
}

#[test]
fn added_rows_pass_the_comparison() -> Result<(), Error> {
    let rows = |graph: &Graph| {
        [Row::at_most(graph.vertices().step_by(2), 1), Row::at_least(graph.vertices().step_by(3), 1)]
    };
    brute_force::compare(|graph| Ok(Constrained::new(Dominating::new(), rows(graph))))?;
    brute_force::compare(|graph| Ok(Constrained::new(Connected::new(), rows(graph))))?;
    brute_force::compare(|graph| Ok(Constrained::new(Power::new(), rows(graph))))?;
    brute_force::compare(|graph| Ok(Constrained::new(MaxCoverage::new(2)?, rows(graph))))?;
    let stray = Constrained::new(Dominating::new(), [Row::at_least([7], 1)]);
    assert!(matches!(Instance::from(path(3)).solve(&stray), Err(Error::UnknownVertex { .. })));
    Ok(())
}

/// The formulation of one problem with the check of another.
struct Mixed<F, C>(F, C);

impl<F: DominationProblem, C: DominationProblem> DominationProblem for Mixed<F, C> {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        self.0.formulate(graph)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        self.1.check(graph, set)
    }
}

#[test]
fn the_comparison_finds_a_formulation_that_asks_too_much_or_too_little() {
    let too_much = brute_force::compare(|_| Ok(Mixed(Independent::new(), Dominating::new())));
    let too_little = brute_force::compare(|_| Ok(Mixed(Dominating::new(), Restrained::new())));
    assert!(matches!(too_much, Err(Error::Mismatch { .. })), "{too_much:?}");
    assert!(matches!(too_little, Err(Error::Mismatch { .. })), "{too_little:?}");
    assert!(matches!(brute_force::optimum(&path(25).into(), &Power::new()), Err(Error::TooLarge { .. })));
}

#[test]
fn weights_on_the_nodes_follow_them_past_a_hole() -> Result<(), Error> {
    let mut network = StableUnGraph::<f32, ()>::default();
    let [gone, a, hub, b] = [0.0, 1.0, 5.0, 1.5].map(|weight| network.add_node(weight));
    network.extend_with_edges([(gone, a), (a, hub), (hub, b)]);
    network.remove_node(gone);
    let outcome = Instance::weighted(&network, |&weight| weight)?.solve(&Dominating::new())?;
    assert_eq!((outcome.value(), outcome.into_set()), (Some(2.5), Some(vec![a, b])));
    assert_eq!(domination::dominating_set(&network)?, [hub]);
    assert_eq!(domination::connected_dominating_set(&graph(2, &[]).to_petgraph())?, None);
    Ok(())
}

#[test]
fn a_site_serves_its_clients_and_not_the_reverse() -> Result<(), Error> {
    let chain = Instance::serving([(1, 2), (2, 3), (3, 4)])?;
    assert_eq!(chain.clone().forbid([1])?.solve(&Dominating::new())?.into_set(), Some(vec![2, 3]));
    assert!(chain.forbid([3])?.solve(&Dominating::new())?.is_infeasible());
    Ok(())
}

#[test]
fn every_outcome_prints_and_maps() -> Result<(), Error> {
    let optimal = Instance::from(path(3)).solve(&Dominating::new())?;
    assert_eq!(optimal.map(|vertex| ["a", "b", "c"][vertex]).to_string(), r#"optimal, value 1: ["b"]"#);

    let infeasible = Instance::from(graph(3, &[(0, 1)])).solve(&Total::new(1)?)?.map(|vertex| 10 * vertex);
    assert!(infeasible.to_string().starts_with("infeasible: ") && infeasible.to_string().contains("20"));
    assert_eq!(infeasible.gap(), None);

    let greedy = Solver::new().method(Method::Greedy);
    let feasible = greedy.solve_instance(&generate::random(200, 0.05, 1)?.into(), &Dominating::new())?;
    assert!(feasible.to_string().starts_with("feasible, value ") && feasible.to_string().contains("%: ["));
    assert!(feasible.gap() > Some(0.0) && feasible.clone().map(|vertex| vertex) == feasible);

    let problem = Constrained::new(Connected::new(), [Row::at_most(0..90, 80)]);
    let unknown = greedy.iterations(0).solve_instance(&cycle(90).into(), &problem)?;
    assert!(unknown.to_string().starts_with("unknown: "), "{unknown}");
    Ok(())
}
