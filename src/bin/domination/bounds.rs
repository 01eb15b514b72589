//! `domination bounds`.

use std::time::Instant;

use clap::Args;
use domination::front::{Bounds, Estimate};
use domination::theory::Side;

use crate::plain::{heading, row};
use crate::status::{Status, Stderr};
use crate::{Ending, output};

#[derive(Args)]
pub struct BoundsCommand {
    /// Print one line of JSON for each graph
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    bounds: Bounds,
}

impl BoundsCommand {
    pub fn run(&self, began: Instant) -> Ending {
        let Bounds { problem, input, .. } = &self.bounds;
        self.bounds.validate(&Stderr)?;
        let (mut status, mut since) = (Status::Found, began);
        for (place, network) in input.networks(problem.needs(), false, &Stderr)?.enumerate() {
            let network = network?;
            let estimate = self.bounds.estimate(&network, &Stderr, began)?;
            status = status.max(Status::found_if(estimate.reason.is_none()));
            output::print(&if self.json {
                format!("{}\n", estimate.record(&network, since.elapsed()).json())
            } else {
                let separator = if place == 0 { "" } else { "\n" };
                format!("{separator}{}{}", heading(problem, &network), plain(&estimate))
            })?;
            since = Instant::now();
        }
        Ok(status)
    }
}

fn plain(Estimate { bounds, reason }: &Estimate) -> String {
    if let Some(reason) = reason {
        return row("status", "infeasible (proven)") + &row("reason", reason);
    }
    let mut text = String::new();
    for (name, side, best) in [("lower", Side::Lower, bounds.lower), ("upper", Side::Upper, bounds.upper)] {
        text += &row(name, best.map_or("unknown".into(), |value| value.to_string()));
        let named = bounds.named.iter().filter(|bound| bound.side == side);
        text.extend(named.map(|bound| row("", format_args!("  {:<24} {}", bound.name, bound.value))));
    }
    text
}
