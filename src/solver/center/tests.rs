use itertools::Itertools;
use rand::{Rng, SeedableRng};

use super::*;
use crate::graph::Graph;
use crate::search::Random;
use crate::{CancelToken, Method};

/// A question with every distance listed, so that its answers can be found from the definition.
struct Case {
    instance: Instance<usize>,
    center: Center,
    /// From each site to each client.
    table: Vec<Vec<f64>>,
    worths: Vec<u64>,
    share: (u64, u64),
}

impl Case {
    /// Only the first `sites` of `count` vertices can be chosen.
    fn draw(seed: u64, sites: usize, count: usize) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let (distances, table) = draw_distances(random, count, seed % 4);
        let mut some = |count, odds| (0..count).filter(|_| random.random_bool(odds)).collect_vec();
        let clients = some(count, if seed.is_multiple_of(3) { 0.7 } else { 1.0 });
        let [required, forbidden] =
            [0.08, 0.15].map(|odds| some(sites, if seed % 5 < 2 { odds } else { 0.0 }));
        let instance = Instance::from(Graph::from_edges(count, []).unwrap()).sites(0..sites).unwrap();
        let instance = instance.require(required).unwrap().forbid(forbidden).unwrap();
        let mut instance = instance.hint(some(sites, 0.2)).unwrap().clients(clients.clone()).unwrap();
        let (mut worths, mut share) = (vec![1; count], (1, 1));
        if seed % 7 < 3 {
            worths.fill_with(|| random.random_range(0..5));
            share = (random.random_range(0..=10u64).max(random.random_range(0..=10)), 10);
            instance = instance.values(worths.iter().map(|&worth| worth as f64)).unwrap();
            instance = instance.serve(share.0, share.1).unwrap();
        }
        (0..count).filter(|v| !clients.contains(v)).for_each(|v| worths[v] = 0);
        Self {
            instance,
            center: Center::new(random.random_range(1..5), distances).unwrap(),
            table,
            worths,
            share,
        }
    }

    fn distance(&self, set: &[usize], client: usize) -> f64 {
        set.iter().map(|&member| self.table[member][client]).fold(f64::INFINITY, f64::min)
    }

    fn value(&self, set: &[usize]) -> Option<f64> {
        let Instance { required, forbidden, .. } = &self.instance;
        let fits = required.iter().all(|v| set.contains(&v)) && !set.iter().any(|&v| forbidden.contains(v));
        let clients =
            self.worths.iter().enumerate().map(|(client, &worth)| (self.distance(set, client), worth));
        let (needed, mut served) = (self.worths.iter().sum::<u64>() * self.share.0, 0);
        let nearest_first = [(0.0, 0)].into_iter().chain(clients.sorted_by(|a, b| a.0.total_cmp(&b.0)));
        let mut enough = nearest_first.skip_while(|(_, worth)| {
            served += worth * self.share.1;
            served < needed
        });
        enough
            .next()
            .map(|last| last.0)
            .filter(|radius| fits && set.len() <= self.center.k && radius.is_finite())
    }

    fn optimum(&self, sites: usize) -> Option<f64> {
        let sets = (0..=self.center.k).flat_map(|size| (0..sites).combinations(size));
        sets.filter_map(|set| self.value(&set)).reduce(f64::min)
    }
}

/// Points, a table, edges or arcs. Lengths are tenths, whose sums depend on their order.
fn draw_distances(random: &mut Random, count: usize, kind: u64) -> (Distances, Vec<Vec<f64>>) {
    if kind == 0 {
        let points =
            (0..count).map(|_| [(); 2].map(|()| f64::from(random.random_range(0..12)))).collect_vec();
        let apart = |[x, y]: [f64; 2], [u, v]: [f64; 2]| ((x - u).powi(2) + (y - v).powi(2)).sqrt();
        let table =
            points.iter().map(|&site| points.iter().map(|&client| apart(site, client)).collect()).collect();
        return (Distances::between_points(points).unwrap(), table);
    }
    let arcs = (0..[count * count, 2 * count, 4 * count][kind as usize - 1])
        .map(|_| (random.random_range(0..count), random.random_range(0..count), random.random_range(0..30)))
        .collect_vec();
    let mut tenths = vec![vec![f64::INFINITY; count]; count];
    let reversed = arcs.iter().filter(|_| kind == 2).map(|&(u, v, length)| (v, u, length));
    for (u, v, length) in arcs.iter().copied().chain(reversed).chain((0..count).map(|v| (v, v, 0))) {
        tenths[u][v] = tenths[u][v].min(length.into());
    }
    for (via, u, v) in itertools::iproduct!(0..count, 0..count, 0..count).filter(|_| kind > 1) {
        tenths[u][v] = tenths[u][v].min(tenths[u][via] + tenths[via][v]);
    }
    let arcs = arcs.into_iter().map(|(u, v, length)| (u, v, f64::from(length) / 10.0));
    let make = [Distances::from_table, Distances::along_edges, Distances::along_arcs][kind as usize - 1];
    let table = tenths.iter().map(|row| row.iter().map(|length| length / 10.0).collect()).collect();
    (make(count, arcs).unwrap(), table)
}

fn cases(count: u64) -> impl Iterator<Item = (u64, Case, Option<f64>)> {
    (0..count).map(|seed| {
        let sites = 1 + seed as usize % 11;
        let case = Case::draw(seed, sites, sites + seed as usize % 37);
        let optimum = case.optimum(sites);
        (seed, case, optimum)
    })
}

#[test]
fn the_optimum_is_that_of_brute_force() {
    let (mut with_covers, mut infeasible) = (0, 0);
    for (seed, case, optimum) in cases(1500) {
        let method = if seed % 2 == 0 { Method::Auto } else { Method::BranchAndCut };
        let report = Solver::new().threads(1).method(method).center(&case.instance, &case.center).unwrap();
        assert_eq!((report.stop, report.outcome.value()), (Stop::Proof, optimum), "seed {seed}");
        assert_eq!(report.outcome.set().and_then(|set| case.value(set)), optimum, "seed {seed}");
        with_covers += usize::from(report.engines.len() > 1);
        infeasible += usize::from(report.outcome.is_infeasible());
    }
    assert!(
        with_covers > 500 && infeasible > 50,
        "{with_covers} took covers, and {infeasible} were infeasible"
    );
}

#[test]
fn every_limit_leaves_a_true_set_and_bound() {
    let cancelled = CancelToken::new();
    cancelled.cancel();
    let one = Solver::new().threads(1);
    let solvers = [
        (one.clone().iterations(40), Stop::Iterations),
        (one.clone().gap(0.3), Stop::Gap),
        (one.clone().memory_limit(5_000), Stop::Stalled),
        (one.clone().cancel_token(cancelled), Stop::Cancelled),
        (one.clone().time_limit(Default::default()), Stop::TimeLimit),
    ];
    let mut stopped = [0; 5];
    for (seed, case, optimum) in cases(400) {
        for ((solver, stop), stopped) in solvers.iter().zip(&mut stopped) {
            let (mut bound, mut value) = (0.0, f64::INFINITY);
            let observer = |progress: &Progress, set: Option<&[usize]>| {
                assert!(
                    progress.bound >= bound && progress.value.is_none_or(|new| new <= value),
                    "seed {seed}"
                );
                assert!(set.is_none_or(|set| case.value(set) == progress.value), "seed {seed}");
                (bound, value) = (progress.bound, progress.value.unwrap_or(value));
                ControlFlow::Continue(())
            };
            let report = solver.watch_center(&case.instance, &case.center, observer).unwrap();
            let outcome = &report.outcome;
            assert_eq!(outcome.set().and_then(|set| case.value(set)), outcome.value(), "seed {seed}");
            assert!(optimum.is_none_or(|optimum| outcome.bound().unwrap() <= optimum), "seed {seed}");
            assert!(
                report.stop == *stop || report.stop == Stop::Proof && outcome.value() == optimum,
                "seed {seed}"
            );
            *stopped += usize::from(report.stop == *stop);
        }
    }
    assert!(stopped.iter().all(|&count| count > 10), "{stopped:?}");
}

#[test]
fn methods_without_a_proof_end_by_themselves() {
    for (seed, case, optimum) in cases(120) {
        for method in [Method::Greedy, Method::LocalSearch] {
            let solver = Solver::new().threads(1).method(method);
            let outcome = solver.center(&case.instance, &case.center).unwrap().outcome;
            assert_eq!(outcome.set().and_then(|set| case.value(set)), outcome.value(), "seed {seed}");
            assert!(optimum.is_none_or(|optimum| outcome.bound().unwrap() <= optimum), "seed {seed}");
        }
    }
}

#[test]
fn checks_and_assignments_follow_the_definition() {
    for seed in 0..300 {
        let mut case = Case::draw(seed, 40, 60);
        case.center.k = 12;
        let random = &mut Random::seed_from_u64(seed);
        let set =
            (0..40).filter(|&v| case.instance.required.contains(v) || random.random_bool(0.2)).collect_vec();
        let value = match case.center.check(&case.instance, set.clone()).unwrap() {
            Verdict::Feasible(value) => Some(value),
            Verdict::Violated(_) => None,
        };
        assert_eq!(value, case.value(&set), "seed {seed}");
        for (client, server) in case.center.served_by(&case.instance, set.clone()).unwrap() {
            let least = Some(case.distance(&set, client)).filter(|distance| distance.is_finite());
            assert_eq!(
                server.map(|(member, far)| [case.table[member][client], far]),
                least.map(|far| [far; 2])
            );
        }
    }
}

#[test]
fn what_cannot_be_answered_says_why() {
    let islands = Instance::from_edges([("a", "b"), ("c", "d")]).unwrap();
    let center = |k| Center::new(k, Distances::along_edges(4, [(0, 1, 1.0), (2, 3, 1.0)]).unwrap()).unwrap();
    let answer = |instance: &Instance<&'static str>, k| match Solver::new().center(instance, &center(k)) {
        Ok(report) => report.outcome.to_string(),
        Err(error) => error.to_string(),
    };
    let one_side = islands.clone().sites(["a"]).unwrap();
    for (answer, part) in [
        (answer(&islands, 1), "infeasible"),
        (answer(&one_side, 2), r#"2 clients ("c", "d")"#),
        (answer(&one_side.serve(3, 4).unwrap(), 2), "needs a worth of 3"),
        (answer(&islands.clone().start(["a"]).unwrap(), 2), r#"no member is in reach of vertex "c""#),
        (answer(&islands.clone().budget(1.0).unwrap(), 2), "no budget"),
        (answer(&Instance::from_edges([("a", "b")]).unwrap(), 2), "4 entries"),
        (Distances::along_arcs(2, [(0, 1, -1.0)]).unwrap_err().to_string(), "-1, from vertex 0 to 1"),
        (Distances::from_table(2, [(0, 2, 1.0)]).unwrap_err().to_string(), "vertex 2"),
        (Distances::between_points([[0.0], [f64::NAN]]).unwrap_err().to_string(), "for vertex 1"),
    ] {
        assert!(answer.contains(part), "{answer}");
    }
}

#[test]
fn a_group_has_every_site_that_is_near_one_of_its_clients() {
    let mut met = 0;
    for seed in 0..200 {
        let random = &mut Random::seed_from_u64(seed);
        let (distances, table) = draw_distances(random, 30, seed % 4);
        let mut nearby = Nearby::new(&distances, (0..30).collect(), (0..30).collect());
        let group = (0..30).filter(|_| random.random_bool(0.1)).collect_vec();
        let mut least = [f64::INFINITY; 30];
        nearby.each_site_near(&group, 2.05, |site, far| least[site as usize] = least[site as usize].min(far));
        for (site, &client) in (0..30).cartesian_product(&group) {
            let distance = table[site][client as usize];
            assert!(distance > 2.05 || least[site] <= distance + 1e-12, "seed {seed}");
            met += usize::from(distance <= 2.05 && group.len() > 1);
        }
    }
    assert!(met > 1_000, "{met}");
}
