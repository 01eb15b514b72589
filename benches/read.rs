//! Time and peak memory of reading a graph of 100,000 and of 1,000,000 edges in each style.
//!
//! `cargo bench --features formats --bench read` reads each file in a process of its own, so that
//! its peak memory is its own.

mod memory;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/io/writers.rs"]
mod writers;

use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use domination::graph::Graph;
use domination::io::Reader;
use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use writers::{LABELLED, Labelled, NUMBERED};

const EDGES_PER_VERTEX: usize = 5;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    if let Some((_, edges)) = std::env::args().tuple_windows().find(|(flag, _)| flag == "--case") {
        return run_case(edges.parse()?);
    }
    // `cargo test` passes no `--bench`, and gets a small rehearsal.
    let is_bench = std::env::args().any(|argument| argument == "--bench");
    let sizes = if is_bench { [100_000, 1_000_000] } else { [100, 1000] };
    println!("| Style | Edges | File (MB) | Time (s) | Peak (MB) |\n| --- | ---: | ---: | ---: | ---: |");
    for (styles, prefix) in [(&LABELLED[..], "v"), (&NUMBERED[..], "")] {
        let graphs = [random(sizes[0], prefix)?, random(sizes[1], prefix)?];
        for (style, graph) in styles.iter().cartesian_product(&graphs) {
            let (file, edges) = (style.write(graph, false), graph.graph.edge_count());
            println!(
                "| {} | {edges} | {:.1} | {} |",
                style.name,
                file.len() as f64 / 1e6,
                measure(&file, edges)?
            );
        }
    }
    Ok(())
}

/// A graph of exactly `edges` edges: each vertex picks neighbours in the half of a ring after it.
fn random(edges: usize, prefix: &str) -> Fallible<Labelled> {
    let (count, mut rng) = (edges / EDGES_PER_VERTEX, Xoshiro256PlusPlus::seed_from_u64(0));
    let band = (count - 1) / 2 / EDGES_PER_VERTEX;
    let picks = (0..count).cartesian_product(0..EDGES_PER_VERTEX);
    let pairs =
        picks.map(|(u, pick)| (u, (u + pick * band + rng.random_range(1..=band)) % count)).collect_vec();
    let labels = (1..=count).map(|number| format!("{prefix}{number}")).collect();
    Ok(Labelled { graph: Graph::from_edges(count, pairs)?, labels })
}

fn measure(file: &str, edges: usize) -> Fallible<String> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child =
        command.args(["--case", &edges.to_string()]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    child.stdin.take().ok_or("no pipe")?.write_all(file.as_bytes())?;
    let output = child.wait_with_output()?;
    if output.status.success() { Ok(String::from_utf8(output.stdout)?) } else { Err("a case failed".into()) }
}

fn run_case(edges: usize) -> Fallible<()> {
    let began = Instant::now();
    let network = Reader::new().read(std::io::stdin().lock())?.single()?;
    let seconds = began.elapsed().as_secs_f64();
    if network.graph().edge_count() != edges {
        return Err(format!("read {} of {edges} edges", network.graph().edge_count()).into());
    }
    print!("{seconds:.2} | {}", memory::peak_megabytes().unwrap_or("unknown".into()));
    Ok(())
}
