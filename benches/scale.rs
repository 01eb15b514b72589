//! Time to a first set, and peak memory, on unit disk graphs of 100,000 and 1,000,000 vertices.
//!
//! `cargo bench --bench scale [-- SECONDS [METHOD]]` gives each case a time limit of 10 seconds by
//! default, on one thread. Each runs in a process of its own, so that its peak memory is its own.

mod memory;

use std::error::Error;
use std::process::Command;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use domination::graph::{Graph, generate};
use domination::problem::{Connected, Dominating, Generalized};
use domination::{DominationProblem, Method, Solver};
use petgraph::unionfind::UnionFind;

const PROBLEMS: [&str; 3] = ["dominating", "generalized", "connected"];
const MEAN_DEGREE: f64 = 12.0;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, problem, count, seconds, method] = &arguments[..]
        && flag == "--case"
    {
        return run_case(problem, count.parse()?, seconds.parse()?, method);
    }
    // `cargo test` passes no `--bench`, and gets a small rehearsal.
    let is_bench = arguments.iter().any(|argument| argument == "--bench");
    let mut options = arguments.iter().map(String::as_str).filter(|option| is_bench && *option != "--bench");
    let (counts, seconds) = if is_bench { (["100000", "1000000"], "10") } else { (["100", "1000"], "0.1") };
    let (seconds, method) = (options.next().unwrap_or(seconds), options.next().unwrap_or("auto"));
    println!("| Problem | Vertices | First set (s) | First size | Last size | Bound | Run (s) | Peak (MB) |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (problem, count) in PROBLEMS.into_iter().flat_map(|problem| counts.map(|count| (problem, count))) {
        let case = ["--case", problem, count, seconds, method];
        if !Command::new(std::env::current_exe()?).args(case).status()?.success() {
            return Err(format!("{problem} on {count} vertices failed").into());
        }
    }
    Ok(())
}

fn run_case(name: &str, count: usize, seconds: f64, method: &str) -> Fallible<()> {
    let radius = (MEAN_DEGREE / (std::f64::consts::PI * count as f64)).sqrt();
    let mut graph = generate::unit_disk(count, radius, 1)?.0;
    let problem: Box<dyn DominationProblem> = match name {
        "dominating" => Box::new(Dominating::new()),
        "generalized" => Box::new(Generalized::fraction(0.3)?),
        _ => {
            graph = largest_component(&graph);
            Box::new(Connected::new())
        }
    };
    let method = match method {
        "auto" => Method::Auto,
        "greedy" => Method::Greedy,
        "annealing" => Method::Annealing,
        "local-search" => Method::LocalSearch,
        other => return Err(format!("unknown method {other}").into()),
    };
    let first = Arc::new(OnceLock::new());
    let observed = Arc::clone(&first);
    let solver = Solver::new().method(method).threads(1).time_limit(Duration::try_from_secs_f64(seconds)?);
    let solver = solver.on_progress(move |progress| {
        if let Some(value) = progress.value {
            observed.get_or_init(|| (progress.elapsed.as_secs_f64(), value));
        }
    });
    let (count, began) = (graph.vertex_count(), Instant::now());
    let outcome = solver.solve_instance(&graph.into(), &*problem)?;
    let run = began.elapsed().as_secs_f64();
    let (&(wait, first), last) = first.get().zip(outcome.value()).ok_or("no set within the limit")?;
    let (bound, peak) =
        (outcome.bound().unwrap_or(0.0), memory::peak_megabytes().unwrap_or("unknown".into()));
    println!("| {name} | {count} | {wait:.3} | {first} | {last} | {bound} | {run:.2} | {peak} |");
    Ok(())
}

fn largest_component(graph: &Graph) -> Graph {
    let mut links = UnionFind::new(graph.vertex_count());
    for (u, v) in graph.edges() {
        links.union(u, v);
    }
    let labels = links.into_labeling();
    let mut sizes = vec![0; labels.len()];
    labels.iter().for_each(|&label| sizes[label] += 1);
    let largest = graph.vertices().max_by_key(|&label| sizes[label]);
    graph.induced(&graph.vertices().filter(|&v| Some(labels[v]) == largest).collect()).0
}
