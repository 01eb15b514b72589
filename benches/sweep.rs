//! Solves families of relabelled graphs of growing size, with and without weights, by every method.
//!
//! `cargo bench --bench sweep -- [FILTER] [SECONDS]` gives the other methods `SECONDS` (1 by default)
//! and `auto` twice that, on one thread. It prints a line for each case whose name holds `FILTER`,
//! and names the methods that are ahead of `auto` in set or bound.

use std::time::{Duration, Instant};

use domination::graph::{Graph, generate};
use domination::problem::{Connected, Dominating};
use domination::{DominationProblem, Error, Instance, Method, Solver};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const SIZES: [usize; 7] = [100, 300, 1_000, 3_000, 10_000, 30_000, 100_000];
const LARGEST_DENSE: usize = 1_000;
const OTHERS: [Method; 4] = [Method::Greedy, Method::LocalSearch, Method::Annealing, Method::BranchAndCut];

type Edges = Vec<(usize, usize)>;

fn grid(rows: usize, columns: usize) -> Edges {
    let across = (0..rows * columns).filter(|v| v % columns > 0).map(|v| (v - 1, v));
    across.chain((columns..rows * columns).map(|v| (v - columns, v))).collect()
}

fn edges(family: &str, count: usize, random: &mut impl Rng) -> Result<Edges, Error> {
    Ok(match family {
        "cycle" => (0..count).map(|v| (v, (v + 1) % count)).collect(),
        "ladder" => grid(count / 2, 2),
        "grid" => grid(count / count.isqrt(), count.isqrt()),
        "tree" => (1..count).map(|v| (v, random.random_range(0..v))).collect(),
        _ => generate::random(count, 0.2, 1)?.edges().collect(),
    })
}

fn instance(family: &str, count: usize, is_weighted: bool) -> Result<Instance<usize>, Error> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    let edges = edges(family, count, &mut random)?;
    let mut labels: Vec<usize> = (0..=edges.iter().map(|&(u, v)| u.max(v)).max().unwrap_or(0)).collect();
    labels.shuffle(&mut random);
    let graph = Graph::from_edges(labels.len(), edges.iter().map(|&(u, v)| (labels[u], labels[v])))?;
    Instance::from(graph).weigh(|_| if is_weighted { random.random_range(1..=100).into() } else { 1.0 })
}

fn measure(
    name: &str,
    instance: &Instance<usize>,
    problem: &dyn DominationProblem,
    limit: Duration,
) -> Result<(), Error> {
    let solve = |method: Method, limit: Duration| {
        let outcome =
            Solver::new().method(method).threads(1).time_limit(limit).solve_instance(instance, problem)?;
        Ok::<_, Error>((outcome.value().unwrap_or(f64::INFINITY), outcome.bound().unwrap_or(f64::INFINITY)))
    };
    let began = Instant::now();
    let (value, bound) = solve(Method::Auto, 2 * limit)?;
    let mut line = format!("{name:<34}{value:>9}{bound:>9}{:>8.3} s", began.elapsed().as_secs_f64());
    // Nothing can be ahead of a proof.
    for method in OTHERS.into_iter().filter(|_| bound < value) {
        let other = solve(method, limit)?;
        if other.0 < value || other.1 > bound {
            line += &format!("  behind {method:?} {other:?}");
        }
    }
    println!("{line}");
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut words = std::env::args().skip(1).filter(|word| word != "--bench");
    let filter = words.next().unwrap_or_default();
    let limit = Duration::try_from_secs_f64(words.next().map_or(Ok(1.0), |word| word.parse())?)?;
    let problems: [(&str, &dyn DominationProblem); 2] =
        [("dominating", &Dominating::new()), ("connected", &Connected::new())];
    println!("{:<34}{:>9}{:>9}{:>10}", "case", "value", "bound", "time");
    for (problem_name, problem) in problems {
        for family in ["cycle", "ladder", "grid", "tree", "dense"] {
            for (weights, is_weighted) in [("unit", false), ("weighted", true)] {
                for count in SIZES.into_iter().filter(|&count| family != "dense" || count <= LARGEST_DENSE) {
                    let name = format!("{problem_name}/{family}/{weights}/{count}");
                    if name.contains(&filter) {
                        measure(&name, &instance(family, count, is_weighted)?, problem, limit)?;
                    }
                }
            }
        }
    }
    Ok(())
}
