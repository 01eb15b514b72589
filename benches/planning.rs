//! Each kind of plan on drawn towns of 1,000 and 10,000 sites, with twenty times as many clients.
//!
//! `cargo bench --bench planning [-- SECONDS [KIND]]` gives the larger towns 60 seconds by default, and the
//! smaller a tenth of that, on one thread. Each runs in a process of its own, so that its peak memory is its own.

mod memory;
mod towns;

use std::error::Error;
use std::ops::Range;
use std::process::Command;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use domination::graph::Graph;
use domination::problem::{Dominating, KDominating, MaxCoverage, Relay};
use domination::{DominationProblem, Instance, Solver};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The words of a kind say what it asks for.
const KINDS: [&str; 11] = [
    "cover",
    "twice",
    "most",
    "budget",
    "share",
    "capacity",
    "relay",
    "relay-hops",
    "relay-survive",
    "relay-budget",
    "relay-hops-share-capacity",
];
/// In metres. A client has about 15 sites in range.
const RADIUS: f64 = 1_600.0;
const LINK_RADIUS: f64 = 2_300.0;
const SITES_PER_GATEWAY: usize = 300;
const HOPS: usize = 14;
/// A budget pays for about one site in this many.
const SITES_PER_MEMBER: usize = 14;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [flag, kind, sites, seconds] = &words[..]
        && flag == "--case"
    {
        return run_case(kind, sites.parse()?, seconds.parse()?);
    }
    // `cargo test` passes no `--bench`, and gets a small rehearsal.
    let is_bench = std::env::args().any(|word| word == "--bench");
    let (sizes, words) = if is_bench { (&[1_000, 10_000][..], &words[..]) } else { (&[30][..], &[][..]) };
    let seconds: f64 = words.first().map_or(Ok(60.0), |word| word.parse())?;
    println!("| Kind | Sites | First plan (s) | Value | Bound | Gap | Peak (MB) |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for kind in KINDS.into_iter().filter(|kind| words.get(1).is_none_or(|wanted| wanted == kind)) {
        for &sites in sizes {
            let case = ["--case", kind, &sites.to_string(), &(seconds * sites as f64 / 1e4).to_string()];
            Command::new(std::env::current_exe()?)
                .args(case)
                .status()?
                .success()
                .then_some(())
                .ok_or(kind)?;
        }
    }
    Ok(())
}

fn run_case(kind: &str, sites: usize, seconds: f64) -> Fallible<()> {
    let (instance, problem) = question(kind, sites)?;
    let first = Arc::new(OnceLock::new());
    let seen = first.clone();
    let solver = Solver::new().threads(1).time_limit(Duration::try_from_secs_f64(seconds.max(1.0))?);
    let solver = solver.on_progress(move |now| _ = now.value.map(|_| seen.set(now.elapsed.as_secs_f64())));
    let outcome = solver.solve_instance(&instance, &problem)?;
    let (wait, best) = first.get().zip(outcome.solution()).ok_or_else(|| format!("{kind}: {outcome:?}"))?;
    let (gap, peak) = (100.0 * best.gap(), memory::peak_megabytes().unwrap_or("unknown".into()));
    println!("| {kind} | {sites} | {wait:.2} | {} | {} | {gap:.1}% | {peak} |", best.value, best.bound);
    Ok(())
}

fn question(kind: &str, sites: usize) -> Fallible<(Instance<usize>, Box<dyn DominationProblem>)> {
    let (random, has) = (&mut Random::seed_from_u64(1), |word: &str| kind.contains(word));
    let points = towns::points(random, sites);
    let count = points.len();
    let mut amounts =
        |range: Range<u32>| (0..count).map(|_| random.random_range(range.clone()).into()).collect();
    let (costs, worths): (Vec<f64>, Vec<f64>) = (amounts(20..71), amounts(1..10));
    let graph = Graph::from_edges(count, pairs(&points, sites, sites..count, RADIUS))?;
    let mut instance = Instance::from(graph).sites(0..sites)?.clients(sites..count)?.weights(costs)?;
    let problem: Box<dyn DominationProblem> = if has("relay") {
        instance = instance.links(pairs(&points, sites, 0..sites, LINK_RADIUS))?;
        instance = instance.gateways(0..=sites / SITES_PER_GATEWAY)?;
        let relay = Relay::new().robust(if has("survive") { 2 } else { 1 })?;
        Box::new(if has("hops") { relay.within_hops(HOPS)? } else { relay })
    } else if has("twice") {
        Box::new(KDominating::new(2)?)
    } else if has("most") {
        Box::new(MaxCoverage::new(sites / SITES_PER_MEMBER)?)
    } else {
        Box::new(Dominating::new())
    };
    instance = instance.values(worths.clone())?.skip_unreachable(&problem)?.0;
    if has("share") {
        instance = instance.serve(95, 100)?;
    }
    if has("budget") {
        instance = instance.budget((35 * sites / SITES_PER_MEMBER + 70) as f64)?;
    }
    if has("capacity") {
        instance = instance.loads(worths)?.capacities(vec![900.0; count])?;
    }
    Ok((instance, problem))
}

/// The pairs of one of the first `sites` points and one of `others` that are at most `radius` apart.
fn pairs(points: &[[f64; 2]], sites: usize, others: Range<usize>, radius: f64) -> Vec<(usize, usize)> {
    let mut by_x: Vec<([f64; 2], usize)> = points[..sites].iter().copied().zip(0..).collect();
    by_x.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let near = |other: usize| {
        let [x, y] = points[other];
        let strip = by_x[by_x.partition_point(|site| site.0[0] < x - radius)..].iter();
        let strip = strip.take_while(move |site| site.0[0] <= x + radius);
        strip
            .filter(move |([u, v], _)| (u - x).powi(2) + (v - y).powi(2) <= radius * radius)
            .map(move |site| (site.1, other))
    };
    others.flat_map(near).collect()
}
