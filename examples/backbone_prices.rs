//! Plans a backbone for 1,000 radios, and prints what one more level of fault tolerance and one hop less
//! each cost.
//!
//! `cargo run --release --example backbone_prices [SECONDS]`

use std::time::Duration;

use domination::graph::generate;
use domination::problem::Latency;
use domination::{Instance, Outcome, Solver};

const HOPS: usize = 22;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let seconds = std::env::args().nth(1).map_or(Ok(10), |text| text.parse())?;
    let solver = Solver::new().time_limit(Duration::from_secs(seconds));
    let network = Instance::from(generate::unit_disk(1_000, 0.08, 1)?.0);
    let mut base = None;
    for (plan, hops, robustness) in
        [("as asked", HOPS, 1), ("one hop less", HOPS - 1, 1), ("one relay may fail", HOPS, 2)]
    {
        print!("{hops} hops, {plan}: ");
        match solver.solve_instance(&network, &Latency::new(hops, robustness)?)? {
            Outcome::Infeasible(reason) => println!("impossible, since {reason}"),
            outcome => match outcome.value().zip(outcome.bound()) {
                Some((relays, bound)) => {
                    println!(
                        "{relays} relays ({:+}), and no fewer than {bound}",
                        relays - *base.get_or_insert(relays)
                    )
                }
                None => println!("no backbone found in time"),
            },
        }
    }
    Ok(())
}
