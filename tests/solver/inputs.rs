//! Graph types, degenerate graphs, weights and bad input.

use domination::graph::Graph;
use domination::problem::*;
use domination::{Error, Instance, Solver, Verdict};
use petgraph::Undirected;
use petgraph::csr::Csr;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::graphmap::UnGraphMap;
use petgraph::matrix_graph::UnMatrix;
use petgraph::stable_graph::StableUnGraph;

use crate::{complete, cycle, graph, optimum, path};

#[test]
fn every_graph_type_is_answered_in_its_own_ids() {
    let (solver, problem) = (Solver::new(), Dominating::new());
    let mut stable = StableUnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
    stable.remove_node(0.into());
    assert_eq!(solver.solve(&stable, &problem).unwrap().set(), Some(&[NodeIndex::new(2)][..]));

    let map = UnGraphMap::<char, ()>::from_edges([('z', 'm'), ('m', 'a')]);
    assert_eq!(solver.solve(&map, &problem).unwrap().set(), Some(&['m'][..]));

    let mut csr = Csr::<(), (), Undirected>::with_nodes(3);
    csr.add_edge(0, 2, ());
    csr.add_edge(1, 2, ());
    assert_eq!(solver.solve(&csr, &problem).unwrap().set(), Some(&[2][..]));

    let mut matrix = UnMatrix::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
    matrix.remove_node(0.into());
    assert_eq!(solver.solve(&matrix, &problem).unwrap().set(), Some(&[2.into()][..]));
}

#[test]
fn loops_and_parallel_edges_change_nothing() {
    let messy = UnGraph::<(), ()>::from_edges([(0, 1), (1, 0), (0, 1), (1, 1), (1, 2), (2, 2)]);
    assert_eq!(Instance::new(&messy).unwrap().graph(), &path(3));
    assert!(Solver::new().solve(&messy, &Total::new(2).unwrap()).unwrap().is_infeasible());
}

#[test]
fn degenerate_graphs_get_the_mathematical_answer() {
    let (empty, single, apart) = (graph(0, &[]), graph(1, &[]), graph(4, &[(0, 1), (2, 3)]));
    let values = |problem: &dyn DominationProblem| {
        [&empty, &single, &apart, &complete(5)].map(|graph| optimum(graph.clone(), problem))
    };
    assert_eq!(values(&Dominating::new()), [Some(0.0), Some(1.0), Some(2.0), Some(1.0)]);
    assert_eq!(values(&Independent::new()), [Some(0.0), Some(1.0), Some(2.0), Some(1.0)]);
    assert_eq!(values(&Total::new(1).unwrap()), [Some(0.0), None, Some(4.0), Some(2.0)]);
    assert_eq!(values(&Connected::new()), [None, Some(1.0), None, Some(1.0)]);
    assert_eq!(values(&Clique::new()), [None, Some(1.0), None, Some(1.0)]);
    assert_eq!(values(&KConnected::new(1, 1).unwrap()), [None, None, None, Some(2.0)]);
    assert_eq!(values(&MaxCoverage::new(1).unwrap()), [None, Some(1.0), Some(2.0), Some(5.0)]);
}

#[test]
fn huge_parameters_are_answered() {
    let most = usize::MAX;
    assert_eq!(optimum(cycle(6), &KDominating::new(most).unwrap()), Some(6.0));
    assert_eq!(optimum(cycle(6), &Dominating::new().within(most).unwrap()), Some(1.0));
    assert_eq!(optimum(cycle(6), &Club::new(most).unwrap()), Some(4.0));
    assert_eq!(optimum(cycle(6), &KConnected::new(1, most).unwrap()), Some(6.0));
    assert_eq!(optimum(cycle(6), &KConnected::new(most, 1).unwrap()), None);
    assert_eq!(optimum(cycle(6), &RobustClub::new(most, most).unwrap()), None);
    assert_eq!(optimum(cycle(6), &Total::new(most).unwrap()), None);
    assert_eq!(optimum(cycle(6), &MaxCoverage::new(most).unwrap()), None);
    assert_eq!(optimum(cycle(6), &GeneralizedSelective::new([i64::MIN, 1, 1, 1, 1, 1])), None);
}

#[test]
fn a_fraction_counts_as_the_ratio_that_it_was_rounded_from() {
    for (fraction, ratio) in
        [(5.0 / 6.0, (5, 6)), (1.0 - 1.0 / 3.0, (2, 3)), (0.1 + 0.2, (3, 10)), (0.0, (0, 1))]
    {
        assert_eq!(Generalized::fraction(fraction).unwrap(), Generalized::ratio(ratio.0, ratio.1).unwrap());
    }
}

#[test]
fn a_fraction_counts_as_its_decimal() {
    let star = Graph::from_edges(101, (1..=100).map(|leaf| (0, leaf))).unwrap();
    let verdict = |count| Generalized::fraction(0.07).unwrap().check(&star, &(1..=count).collect());
    assert_eq!(verdict(6), Err(Violation::Undominated { vertex: 0, needed: 7, found: 6 }));
    assert_eq!(verdict(7), Err(Violation::Undominated { vertex: 8, needed: 1, found: 0 }));
}

#[test]
fn weights_of_any_scale_are_kept_apart() {
    let cheapest =
        |weights: [f64; 6]| optimum(Instance::from(cycle(6)).weights(weights).unwrap(), &Dominating::new());
    assert_eq!(cheapest([0.1, 0.3, 0.3, 0.2, 0.3, 0.3]), Some(0.3));
    assert_eq!(cheapest([1e300, 2.0, 1.0, 1e300, 2.0, 2.0]), Some(3.0));
    assert_eq!(cheapest([1e-300, 1.0, 1.0, 1e-300, 1.0, 1.0]), Some(2e-300));
    assert_eq!(cheapest([0.0; 6]), Some(0.0));
    let roots = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0].map(f64::sqrt);
    assert_eq!(cheapest(roots), Some(roots[0] + roots[3]));
}

#[test]
fn bad_input_names_its_cause() {
    let instance = || Instance::from(path(3));
    assert!(matches!(KDominating::new(0), Err(Error::InvalidParameter { name: "k", .. })));
    assert!(matches!(Club::new(0), Err(Error::InvalidParameter { name: "s", .. })));
    assert!(matches!(KConnected::new(1, 0), Err(Error::InvalidParameter { name: "d", .. })));
    assert!(matches!(Generalized::fraction(f64::NAN), Err(Error::InvalidParameter { name: "fraction", .. })));
    assert!(matches!(Selective::new([1, 2]), Err(Error::InvalidRequirement { position: 1, value: 2, .. })));
    assert!(matches!(instance().weights([1.0]), Err(Error::WrongLength { expected: 3, found: 1, .. })));
    assert_eq!(instance().require([3]).unwrap_err(), Error::UnknownVertex { vertex: "3".into() });
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(
            matches!(instance().weights([1.0, weight, 1.0]), Err(Error::InvalidWeight { vertex, .. }) if vertex == "1")
        );
    }
    let short_list = Solver::new().solve_instance(&instance(), &Generalized::new([1, 1]));
    assert!(matches!(short_list, Err(Error::WrongLength { expected: 3, found: 2, .. })));
    let bad_start = Solver::new().solve_instance(&instance().start([0]).unwrap(), &Dominating::new());
    assert!(matches!(bad_start, Err(Error::InvalidStart { violation }) if violation.contains("vertex 2")));
}

#[test]
fn a_check_names_what_fails() {
    let verdict = |problem: &dyn DominationProblem, set: &[usize]| {
        Instance::from(cycle(6)).check(problem, set.to_vec()).unwrap()
    };
    let apart = Violation::Disconnected { pair: (0, 3), failed: vec![] };
    assert_eq!(verdict(&Connected::new(), &[0, 3]), Verdict::Violated(apart));
    let far = Violation::TooFarApart { pair: (0, 3), limit: 2, failed: vec![] };
    assert_eq!(verdict(&Club::new(2).unwrap(), &[0, 1, 2, 3]), Verdict::Violated(far));
    let cut = Violation::Disconnected { pair: (0, 2), failed: vec![1] };
    assert_eq!(verdict(&KConnected::new(2, 1).unwrap(), &[0, 1, 2, 3]), Verdict::Violated(cut));
    assert_eq!(verdict(&Independent::new(), &[0, 3]), Verdict::Feasible(2.0));
}
