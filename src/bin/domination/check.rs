//! `domination check`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use crate::answer::{heading, number, row};
use crate::failure::Status;
use crate::input::Input;
use crate::problem::Problem;
use crate::question::Task;
use crate::{Ending, output};

#[derive(Args)]
pub struct Check {
    /// The set: its size, then one vertex, level, colour or edge a line, with `c` comment lines
    #[arg(long, value_name = "SOLUTION")]
    set: PathBuf,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    input: Input,
}

impl Check {
    pub fn run(&self) -> Ending {
        self.problem.validate(&self.input)?;
        let network = self.input.network(self.problem.wants_stored_weights())?;
        let (form, input) = (self.problem.kind.form(), &self.input);
        let verdict = match self.problem.task(input, &network)? {
            Task::Vertices(question) => {
                question.judge(&self.set, form, input, &network)?.map(|(_, value)| value)
            }
            Task::Pieces(question) => {
                question.judge(&self.set, form, input, &network)?.map(|(_, value)| value)
            }
        };
        let text = if self.json {
            let value = number(verdict.as_ref().ok().copied());
            format!(
                "{}\n",
                json!({"feasible": verdict.is_ok(), "value": value, "violation": verdict.as_ref().err()})
            )
        } else {
            let (result, detail) = match &verdict {
                Ok(value) => ("passed: the set is feasible", row(self.problem.measure(), value)),
                Err(violation) => ("failed", row("reason", violation)),
            };
            heading(&self.problem, &network) + &row("check", result) + &detail
        };
        // The exit code is the verdict, whether or not anyone reads the text.
        let printed = output::print(&text).map_or_else(crate::Failure::report, |()| Status::Found);
        Ok(printed.max(Status::found_if(verdict.is_ok())))
    }
}
