//! Solves one fault-tolerant backbone of low latency with and without three families of cuts from
//! Sung (2013), and shows what each adds to the root bound and what it costs.

use std::sync::Arc;
use std::time::{Duration, Instant};

use domination::formulation::Separator;
use domination::graph::generate;
use domination::problem::RobustClub;
use domination::separator::{
    DiameterCriticalSets, LengthBoundedCuts, MinimalVertexCuts, RobustCuts, WeightedConnectivity,
};
use domination::{Error, Instance, Method, Solver};

/// The backbone stays within this many hops across when one of its radios fails.
const HOPS: usize = 6;
const ROBUSTNESS: usize = 2;

fn main() -> Result<(), Error> {
    let radios =
        Instance::from(generate::unit_disk(60, 0.3, 1)?.0).weigh(|radio| 3.0 + (radio % 4) as f64)?;
    let problem = RobustClub::new(HOPS, ROBUSTNESS)?;
    // These two make the model exact, and the others only tighten it.
    let model: [Arc<dyn Separator>; 2] =
        [Arc::new(MinimalVertexCuts::new(ROBUSTNESS)), Arc::new(LengthBoundedCuts::new(HOPS, ROBUSTNESS))];
    let families: [Arc<dyn Separator>; 3] = [
        Arc::new(WeightedConnectivity::new(ROBUSTNESS)),
        Arc::new(RobustCuts::new(ROBUSTNESS)),
        Arc::new(DiameterCriticalSets::new(HOPS)),
    ];
    for chosen in [&families[..0], &families[..1], &families[1..2], &families[2..], &families[..]] {
        let names: Vec<&str> = chosen.iter().map(|family| family.name()).collect();
        println!("with {}", if names.is_empty() { "the model alone".into() } else { names.join(", ") });
        let list = [chosen, &model].concat();
        let solver =
            Solver::new().method(Method::BranchAndCut).threads(1).time_limit(Duration::from_secs(20));
        let began = Instant::now();
        let report =
            solver.separators(move |separators| separators.clone_from(&list)).report(&radios, &problem)?;
        println!(
            "  value {}, bound {}, root bound {:.2}, {} nodes, {:.3} s",
            report.outcome.value().unwrap_or(f64::NAN),
            report.outcome.bound().unwrap_or(f64::NAN),
            report.root_bound.unwrap_or(f64::NAN),
            report.nodes,
            began.elapsed().as_secs_f64(),
        );
        for separator in &report.separators {
            let (name, seconds) = (&separator.name, separator.time.as_secs_f64());
            println!("  {name:<24}{:>7} calls{:>7} cuts{seconds:>8.3} s", separator.calls, separator.cuts);
        }
    }
    Ok(())
}
