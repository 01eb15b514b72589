//! The least radius for k members, on drawn road networks and towns.
//!
//! `cargo bench --bench center [-- SECONDS]` gives each case a time limit of 60 seconds by default, on one
//! thread. Each runs in a process of its own, so that its peak memory is its own.

mod memory;
mod towns;

use std::error::Error;
use std::ops::ControlFlow;
use std::process::Command;
use std::time::{Duration, Instant};

use domination::graph::Graph;
use domination::{Center, Distances, Instance, Solver};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The layout, the number of sites, the percentage to serve, and the values of k.
type Cases = (&'static str, usize, u64, &'static [usize]);
const CASES: [Cases; 5] = [
    ("roads", 900, 100, &[5, 10, 20, 50, 100, 200]),
    ("town", 1_000, 100, &[5, 20, 100]),
    ("town", 10_000, 100, &[10, 50, 200, 1_000]),
    ("town", 1_000, 95, &[5, 20, 100]),
    ("town", 10_000, 95, &[10, 200, 1_000]),
];
const REHEARSAL: [Cases; 2] = [("roads", 100, 100, &[5]), ("town", 30, 95, &[3])];

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, layout, sites, percent, k, seconds] = &arguments[..]
        && flag == "--case"
    {
        return run_case(layout, sites.parse()?, percent.parse()?, k.parse()?, seconds.parse()?);
    }
    // `cargo test` passes no `--bench`, and gets a small rehearsal.
    let is_bench = arguments.iter().any(|argument| argument == "--bench");
    let seconds = arguments.iter().find(|word| is_bench && *word != "--bench").map_or("60", String::as_str);
    println!("| Layout | Sites | Served | k | First set (s) | Radius | Bound | Gap | Run (s) | Peak (MB) |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    for &(layout, sites, percent, sizes) in if is_bench { &CASES[..] } else { &REHEARSAL } {
        for k in sizes {
            let case = format!("--case {layout} {sites} {percent} {k} {seconds}");
            if !Command::new(std::env::current_exe()?).args(case.split(' ')).status()?.success() {
                return Err(format!("{case} failed").into());
            }
        }
    }
    Ok(())
}

fn run_case(layout: &str, sites: usize, percent: u64, k: usize, seconds: f64) -> Fallible<()> {
    let random = &mut Random::seed_from_u64(k as u64);
    let (instance, distances) = if layout == "roads" { roads(random, sites)? } else { town(random, sites)? };
    let solver = Solver::new().threads(1).time_limit(Duration::try_from_secs_f64(seconds)?);
    let (began, mut first) = (Instant::now(), None);
    let report =
        solver.watch_center(&instance.serve(percent, 100)?, &Center::new(k, distances)?, |now, _| {
            first = first.or(now.value.map(|_| now.elapsed.as_secs_f64()));
            ControlFlow::Continue(())
        })?;
    let (run, peak) = (began.elapsed().as_secs_f64(), memory::peak_megabytes().unwrap_or("unknown".into()));
    let (wait, best) = first.zip(report.outcome.solution()).ok_or("no set within the limit")?;
    let (radius, bound, gap) = (best.value, best.bound, 100.0 * best.gap());
    println!(
        "| {layout} | {sites} | {percent}% | {k} | {wait:.3} | {radius:.0} | {bound:.0} | {gap:.1}% | {run:.2} | {peak} |"
    );
    Ok(())
}

/// A grid with streets of random lengths. A quarter of those that run north are missing.
fn roads(random: &mut Random, count: usize) -> Fallible<(Instance<usize>, Distances)> {
    let (side, mut streets) = (count.isqrt(), Vec::new());
    for crossing in 0..count {
        let east = (crossing % side + 1 < side).then_some(crossing + 1);
        let north = (crossing % side == 0 || random.random_bool(0.75)).then_some(crossing + side);
        let ends = east.into_iter().chain(north).filter(|&end| end < count);
        streets.extend(ends.map(|end| (crossing, end, random.random_range(50.0..500.0))));
    }
    Ok((Graph::from_edges(count, [])?.into(), Distances::along_edges(count, streets)?))
}

fn town(random: &mut Random, sites: usize) -> Fallible<(Instance<usize>, Distances)> {
    let points = towns::points(random, sites);
    let instance =
        Instance::from(Graph::from_edges(points.len(), [])?).sites(0..sites)?.clients(sites..points.len())?;
    Ok((instance, Distances::between_points(points)?))
}
