//! `domination check`.

use clap::Args;
use domination::front::{Check, Checked};

use crate::plain::{self, heading, row};
use crate::status::{Status, Stderr, report};
use crate::{Ending, output};

#[derive(Args)]
pub struct CheckCommand {
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    check: Check,
}

impl CheckCommand {
    pub fn run(&self) -> Ending {
        let Check { problem, input, .. } = &self.check;
        self.check.validate(&Stderr)?;
        let network = input.network(problem.needs(), &Stderr)?;
        let checked @ Checked { verdict, findings } = &self.check.run(&network, &Stderr)?;
        let text = if self.json {
            format!("{}\n", checked.record(&network).json())
        } else {
            let (result, detail) = match verdict {
                Ok(value) => ("passed: the set is feasible", row(problem.measure(), value)),
                Err(violation) => ("failed", row("reason", violation)),
            };
            heading(problem, &network)
                + &row("check", result)
                + &detail
                + &plain::findings(findings, &network)
        };
        // The exit code is the verdict, whether or not anyone reads the text.
        let printed = output::print(&text).map_or_else(report, |()| Status::Found);
        Ok(printed.max(Status::found_if(verdict.is_ok())))
    }
}
