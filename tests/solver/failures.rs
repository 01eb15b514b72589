//! A caller's own problem that disagrees with itself or panics, and numbers at the edge of their range.

use std::sync::atomic::{AtomicUsize, Ordering};

use domination::formulation::{Cuts, Formulation, Row, Separator, Structure};
use domination::graph::{Graph, VertexSet, generate};
use domination::problem::*;
use domination::{DominationProblem, Error, Instance, Method, Outcome, Solver, Stop, Violation};

use crate::{EXACT_METHODS, complete, graph, optimum, path};

/// `base`, with an `edit` of its formulation and a further `test` in its check.
struct Own<P, E, T> {
    base: P,
    edit: E,
    test: T,
}

fn own<P, E, T>(base: P, edit: E, test: T) -> Own<P, E, T>
where
    E: Fn(&mut Formulation) -> Result<(), Error>,
    T: Fn(&Graph, &VertexSet) -> bool,
{
    Own { base, edit, test }
}

impl<P, E, T> DominationProblem for Own<P, E, T>
where
    P: DominationProblem,
    E: Fn(&mut Formulation) -> Result<(), Error> + Send + Sync,
    T: Fn(&Graph, &VertexSet) -> bool + Send + Sync,
{
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = self.base.formulate(graph)?;
        (self.edit)(&mut formulation)?;
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        self.base.check(graph, set)?;
        let refusal = || Violation::Other { message: "refused".into(), vertices: Vec::new() };
        (self.test)(graph, set).then_some(()).ok_or_else(refusal)
    }
}

fn is_restrained(graph: &Graph, set: &VertexSet) -> bool {
    graph.vertices().all(|v| set.contains(v) || graph.neighbors(v).any(|u| !set.contains(u)))
}

fn brute_force(graph: &Graph, problem: &dyn DominationProblem) -> Option<f64> {
    let sets = (0..1usize << graph.vertex_count())
        .map(|mask| graph.vertices().filter(|v| mask >> v & 1 == 1).collect());
    sets.filter(|set: &VertexSet| problem.check(graph, set).is_ok())
        .map(|set| set.len())
        .min()
        .map(|size| size as f64)
}

#[test]
fn a_check_that_refuses_more_than_the_formulation_still_gets_its_optimum() {
    let restrained = own(Dominating::new(), |_| Ok(()), is_restrained);
    assert_eq!(optimum(path(3), &restrained), Some(3.0));
    let choosy = own(Connected::new(), |_| Ok(()), |_, set| set.iter().filter(|&v| v < 4).count() <= 1);
    for seed in 0..150 {
        let graph = generate::random(9, 0.4, seed).unwrap();
        for problem in [&restrained as &dyn DominationProblem, &choosy] {
            let outcome = crate::solve(&graph, problem);
            assert!(outcome.is_optimal() || outcome.is_infeasible());
            assert_eq!(outcome.value(), brute_force(&graph, problem), "seed {seed}");
        }
    }
}

#[test]
fn a_disagreement_that_cannot_be_searched_away_is_named() {
    let instance = generate::random(80, 0.1, 1).unwrap().into();
    let large = own(Dominating::new(), |_| Ok(()), |_, set| set.len() >= 70);
    let failure = match Solver::new().iterations(50_000).solve_instance(&instance, &large) {
        Ok(Outcome::Feasible(solution)) => solution.failure,
        other => other.err(),
    };
    assert!(matches!(failure, Some(Error::Disagreement { .. })), "{failure:?}");
}

#[test]
fn rules_for_backbones_leave_coverage_alone() {
    let is_connected = |graph: &Graph, set: &VertexSet| Connected::new().check(graph, set).is_ok();
    let problem = own(MaxCoverage::new(3).unwrap(), |f| f.declare(Structure::Connected), is_connected);
    assert_eq!(optimum(path(3), &problem), Some(3.0));
}

#[test]
fn large_coefficients_are_met_to_the_last_unit() {
    let row = Row::new([(0, 10_000_000), (1, 10_000_000), (2, 20_000_000), (3, 10_000_002)], 30_000_002);
    let problem = own(Dominating::new(), |f| f.add_row(row.clone()), |_, set| row.holds_for(set));
    assert_eq!(optimum(Instance::from(path(4)).weights([2.0, 1.0, 4.0, 3.0]).unwrap(), &problem), Some(6.0));
}

#[test]
fn ties_among_weightless_vertices_are_pruned() {
    let ring = (0..5).map(|v| (v, (v + 1) % 5));
    let fan = (5..45).flat_map(|v| [(v, 0), (v, 1), (v, (v + 1).min(44))]);
    let weight = |v: usize| if v < 5 { (1_000_001 + v) as f64 / 1e6 } else { 0.0 };
    let instance = Instance::from(Graph::from_edges(45, ring.chain(fan)).unwrap()).weigh(weight).unwrap();
    for method in [Method::Auto, Method::BranchAndCut] {
        let solver = Solver::new().method(method).iterations(200_000);
        let outcome = solver.solve_instance(&instance, &Connected::new()).unwrap();
        assert_eq!((outcome.value(), outcome.is_optimal()), (Some(3.000006), true));
    }
}

#[test]
fn an_unused_weight_does_not_make_values_tie() {
    let instance = Instance::from(complete(3)).weights([1e12, 1e12 + 1.0, 1e30]).unwrap();
    let problem = Dominating::new();
    let sets: Result<Vec<_>, _> = Solver::new().optimal_sets(&instance, &problem).unwrap().collect();
    assert_eq!(sets.unwrap(), [[0]]);
}

#[test]
fn the_largest_weights_do_not_overflow() {
    let instance = Instance::from(graph(2, &[(0, 1)])).weights([6e307, 9e307]).unwrap();
    assert_eq!(optimum(instance, &Dominating::new()), Some(6e307));
}

fn assert_fails_with_a_set(solver: &Solver, problem: &dyn DominationProblem) {
    let instance =
        Instance::from(generate::random(120, 0.06, 1).unwrap()).weigh(|v| 3.0 + (v % 5) as f64).unwrap();
    let report = solver.report(&instance.start(0..120).unwrap(), problem).unwrap();
    let Outcome::Feasible(solution) = report.outcome else { panic!("{report:?}") };
    assert_eq!(report.stop, Stop::Failure);
    assert!(solution.failure.is_some_and(|failure| failure.to_string().contains("on purpose")));
}

struct Panicking;

impl Separator for Panicking {
    fn name(&self) -> &str {
        "panicking"
    }

    fn enforce(&self, _: &Graph, _: &VertexSet, _: &mut Cuts<'_>) {
        panic!("on purpose");
    }

    fn strengthen(&self, _: &Graph, _: &[f64], _: &mut Cuts<'_>) {
        panic!("on purpose");
    }
}

#[test]
fn a_panic_in_the_callers_code_is_reported_and_costs_no_set() {
    for (&method, threads) in EXACT_METHODS.iter().flat_map(|method| [(method, 1), (method, 3)]) {
        let solver = Solver::new().method(method).threads(threads);
        let calls = AtomicUsize::new(0);
        let tiring =
            |_: &Graph, _: &VertexSet| calls.fetch_add(1, Ordering::Relaxed) < 2 || panic!("on purpose");
        assert_fails_with_a_set(&solver, &own(Dominating::new(), |_| Ok(()), tiring));
        let separators = |list: &mut Vec<_>| list.push(std::sync::Arc::new(Panicking) as _);
        assert_fails_with_a_set(&solver.clone().separators(separators), &Connected::new());
        assert_fails_with_a_set(&solver.on_progress(|_| panic!("on purpose")), &Connected::new());
    }
}

#[test]
fn a_panic_before_any_set_is_an_error() {
    let problem = own(Dominating::new(), |_| Ok(()), |_, _| panic!("on purpose"));
    let error = Solver::new().solve_instance(&path(5).into(), &problem).unwrap_err();
    assert!(matches!(error, Error::Engine(message) if message.contains("on purpose")));
}

/// Wrongly asks for half of the vertices.
struct WantsHalf;

impl Separator for WantsHalf {
    fn name(&self) -> &str {
        "wants-half"
    }

    fn strengthen(&self, graph: &Graph, _: &[f64], cuts: &mut Cuts<'_>) {
        cuts.add(Row::at_least(graph.vertices(), graph.vertex_count() / 2));
    }
}

#[test]
#[cfg(debug_assertions)]
fn a_known_optimum_shows_the_engine_that_rules_it_out() {
    let instance =
        Instance::from(generate::random(100, 0.08, 1).unwrap()).weigh(|v| (20 + v % 7) as f64).unwrap();
    let solver = Solver::new().method(Method::BranchAndCut);
    let best = solver.solve_instance(&instance, &Dominating::new()).unwrap().set().unwrap().to_vec();
    let instance = instance.known_optimum(best).unwrap();
    assert!(solver.solve_instance(&instance, &Dominating::new()).unwrap().is_optimal());
    let solver = solver.separators(|list| list.push(std::sync::Arc::new(WantsHalf)));
    let outcome = solver.solve_instance(&instance, &Dominating::new()).unwrap();
    let failure = outcome.solution().unwrap().failure.as_ref().unwrap().to_string();
    assert!(failure.contains("branch-and-cut") && failure.contains("cuts off the known set"), "{failure}");
}
