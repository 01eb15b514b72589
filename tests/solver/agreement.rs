//! Every problem under every exact method, against brute force and against one another.

use domination::graph::{Graph, VertexSet, generate};
use domination::{Instance, Method, Solver, Verdict};
use proptest::prelude::*;

use crate::oracle::{Definition, Oracle, members};
use crate::{optimum, seeded};

#[derive(Debug)]
struct Case {
    graph: Graph,
    definition: Definition,
    hops: usize,
    weights: Vec<f64>,
    required: Vec<usize>,
    forbidden: Vec<usize>,
}

impl Case {
    fn instance(&self) -> Instance<usize> {
        let instance = Instance::from(self.graph.clone()).weights(self.weights.clone()).unwrap();
        instance.require(self.required.clone()).unwrap().forbid(self.forbidden.clone()).unwrap()
    }

    fn brute_force(&self) -> Option<f64> {
        let oracle = Oracle::new(&self.graph, self.hops);
        let fits = |set: &u32| {
            self.required.iter().all(|v| set >> v & 1 == 1)
                && self.forbidden.iter().all(|v| set >> v & 1 == 0)
        };
        let sets = (0..1u32 << self.graph.vertex_count())
            .filter(fits)
            .filter(|&set| oracle.is_feasible(&self.definition, set));
        match self.definition {
            Definition::MaxCoverage(_) => sets.map(|set| oracle.covered(set)).max().map(f64::from),
            _ => sets.map(|set| members(set).map(|v| self.weights[v]).sum()).min_by(f64::total_cmp),
        }
    }
}

prop_compose! {
    fn cases(sizes: std::ops::RangeInclusive<usize>, degrees: std::ops::Range<f64>)(count in sizes)(
        count in Just(count),
        (degree, seed) in (degrees.clone(), any::<u64>()),
        (index, a, b, hops) in (0..Definition::COUNT, 1..4usize, 1..4usize, prop::sample::select(vec![1, 1, 1, 2])),
        (is_weighted, is_fixed) in any::<(bool, bool)>(),
        vertices in prop::collection::vec((-3..4i64, 0..9u32, 0..16u8), count),
    ) -> Case {
        let marks: Vec<i64> = vertices.iter().map(|vertex| vertex.0).collect();
        let definition = Definition::nth(index, a, b, &marks);
        let fixed = |dice: &[u8]| (0..count).filter(|&v| is_fixed && dice.contains(&vertices[v].2)).collect();
        Case {
            graph: generate::random(count, (degree / count as f64).min(1.0), seed).unwrap(),
            hops: if definition.is_connected() { 1 } else { hops },
            definition,
            weights: vertices.iter().map(|vertex| if is_weighted { f64::from(vertex.1) / 4.0 } else { 1.0 }).collect(),
            required: fixed(&[0]),
            forbidden: fixed(&[1, 2]),
        }
    }
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn exact_methods_agree_with_brute_force(case in cases(0..=10, 1.5..8.0)) {
        prop_assert_eq!(optimum(case.instance(), &case.definition.problem(case.hops)), case.brute_force());
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn checks_agree_with_the_definitions(case in cases(0..=8, 1.5..8.0)) {
        let (oracle, problem) = (Oracle::new(&case.graph, case.hops), case.definition.problem(case.hops));
        for set in 0..1u32 << case.graph.vertex_count() {
            let passes = problem.check(&case.graph, &members(set).collect::<VertexSet>()).is_ok();
            prop_assert_eq!(passes, oracle.is_feasible(&case.definition, set), "{:b}", set);
        }
    }

    #[test]
    fn every_method_gives_a_checked_set_and_a_true_bound(case in cases(0..=9, 2.0..8.0), iterations in 0..300u64) {
        let (instance, problem, best) = (case.instance(), case.definition.problem(case.hops), case.brute_force());
        let sign = if matches!(case.definition, Definition::MaxCoverage(_)) { -1.0 } else { 1.0 };
        for method in [Method::Auto, Method::BranchAndCut, Method::Greedy, Method::Annealing, Method::LocalSearch] {
            let outcome = Solver::new().method(method).iterations(iterations).solve_instance(&instance, &problem).unwrap();
            if let Some(best) = best {
                prop_assert!(outcome.bound().is_some_and(|bound| sign * bound <= sign * best), "{:?} {:?}", method, outcome);
            }
            if let Some(solution) = outcome.solution() {
                prop_assert_eq!(instance.check(&problem, solution.set.clone()).unwrap(), Verdict::Feasible(solution.value));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn exact_methods_agree_beyond_brute_force(case in cases(22..=30, 5.0..12.0)) {
        // `optimum` asserts the agreement.
        let value = optimum(case.instance(), &case.definition.problem(case.hops));
        prop_assert!(value.is_none_or(|value| value >= 0.0));
    }
}

#[test]
fn threads_prove_what_one_thread_proves() {
    for (seed, index) in (0..8).zip([2, 3, 5, 8].into_iter().cycle()) {
        let instance = Instance::from(generate::random(75, 0.13, seed).unwrap());
        let problem = Definition::nth(index, 2, 2, &[]).problem(1);
        let solve = |threads| {
            Solver::new()
                .method(Method::BranchAndCut)
                .threads(threads)
                .solve_instance(&instance, &problem)
                .unwrap()
        };
        let (alone, together) = (solve(1), solve(4));
        assert!(together.is_optimal() || together.is_infeasible());
        assert_eq!(alone.value(), together.value());
    }
}
