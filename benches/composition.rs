//! What it costs to compose. Each drawn instance is solved as it is, with a separator that does nothing,
//! with the same in its formulation, and with a row that does not bind. Each of those should take at
//! most three times as long for a proof, and leave a gap at most two points wider.
//!
//! `cargo bench --bench composition -- [seconds for each solve, 2 by default] [seed]`

use std::sync::Arc;
use std::time::{Duration, Instant};

use domination::formulation::{Formulation, Row, Separator};
use domination::graph::{Graph, VertexSet, generate};
use domination::problem::{Connected, Constrained, Dominating, KConnected, KDominating};
use domination::{DominationProblem, Error, Instance, Solver, Violation};

/// Shorter times than this are mostly noise.
const LEAST_SECONDS: f64 = 0.01;

struct Idle;

impl Separator for Idle {
    fn name(&self) -> &str {
        "idle"
    }
}

struct WithIdle(Box<dyn DominationProblem>);

impl DominationProblem for WithIdle {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = self.0.formulate(graph)?;
        formulation.add_separator(Idle);
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        self.0.check(graph, set)
    }
}

fn problem(name: &str) -> Result<Box<dyn DominationProblem>, Error> {
    Ok(match name {
        "dominating" => Box::new(Dominating::new()),
        "2-dominating" => Box::new(KDominating::new(2)?),
        "connected" => Box::new(Connected::new()),
        _ => Box::new(KConnected::new(2, 2)?),
    })
}

/// The seconds and the gap in points.
fn measure(
    solver: &Solver,
    instance: &Instance<usize>,
    problem: &dyn DominationProblem,
) -> Result<(f64, f64), Error> {
    let began = Instant::now();
    let outcome = solver.solve_instance(instance, problem)?;
    let gap = if outcome.is_infeasible() { 0.0 } else { outcome.gap().unwrap_or(1.0) };
    Ok((began.elapsed().as_secs_f64(), 100.0 * gap))
}

fn main() -> Result<(), Error> {
    let mut numbers = std::env::args().filter_map(|word| word.parse::<f64>().ok());
    let (limit, seed) = (numbers.next().unwrap_or(2.0), numbers.next().unwrap_or(1.0) as u64);
    let solver = Solver::new().threads(1).time_limit(Duration::from_secs_f64(limit));
    let edited = solver.clone().separators(|list| list.push(Arc::new(Idle)));
    let (mut worst_ratio, mut worst_gap) = (0.0f64, 0.0f64);
    println!("{:<20}{:>17}{:>17}{:>17}{:>17}", "", "plain", "in the solver", "in the problem", "slack row");
    for name in ["dominating", "2-dominating", "connected", "2-connected"] {
        for count in [200, 400, 900, 3000] {
            let radius = (16.0 / (std::f64::consts::PI * count as f64)).sqrt();
            let instance = Instance::from(generate::unit_disk(count, radius, seed)?.0);
            let slack = Constrained::new(problem(name)?, [Row::at_most(0..count, count / 2)]);
            let results = [
                measure(&solver, &instance, &problem(name)?)?,
                measure(&edited, &instance, &problem(name)?)?,
                measure(&solver, &instance, &WithIdle(problem(name)?))?,
                measure(&solver, &instance, &slack)?,
            ];
            let (plain_seconds, plain_gap) = results[0];
            print!("{name:<14}{count:>6}");
            for (seconds, gap) in results {
                print!("{seconds:>8.3} s{gap:>6.1}%");
                worst_ratio = worst_ratio.max(seconds / plain_seconds.max(LEAST_SECONDS));
                worst_gap = worst_gap.max(gap - plain_gap);
            }
            println!();
        }
    }
    println!("at worst {worst_ratio:.1} times the time, and {worst_gap:.1} points more gap");
    Ok(())
}
