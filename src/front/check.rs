//! The options of a check, and its verdict.

use std::path::PathBuf;

use clap::Args;

use super::Host;
use super::failure::Failure;
use super::findings::Findings;
use super::input::Input;
use super::item::Item;
use super::problem::Problem;
use crate::io::Network;

#[derive(Args)]
pub struct Check {
    /// The set: its size, then one vertex, level, colour or edge a line, with `c` comment lines
    #[arg(long, value_name = "SOLUTION")]
    set: PathBuf,
    /// Say how many members and how much worth the loss of each member cuts off
    #[arg(long)]
    failures: bool,
    #[command(flatten)]
    pub problem: Problem,
    #[command(flatten)]
    pub input: Input,
}

/// The verdict on a set.
pub struct Checked {
    /// The value of the set, or what it violates.
    pub verdict: Result<f64, String>,
    pub findings: Findings,
}

impl Check {
    pub fn validate(&self, host: &dyn Host) -> Result<(), Failure> {
        self.problem.validate(&self.input, host)?;
        if self.failures {
            self.problem.require_service("--failures")
        } else {
            self.problem.refuse_idle_values()
        }
    }

    pub fn run(&self, network: &Network, host: &dyn Host) -> Result<Checked, Failure> {
        let question = self.problem.question(&self.input, network, None, host)?;
        let (set, verdict) = question.judge(&self.set, self.problem.kind.form(), &self.input, network)?;
        Ok(Checked { verdict, findings: Findings::of(Some(&set), &self.problem, &question, self.failures)? })
    }
}

impl Checked {
    pub fn record(&self, network: &Network) -> Item {
        let mut record = Item::Record(vec![
            ("feasible", self.verdict.is_ok().into()),
            ("value", self.verdict.clone().ok().into()),
            ("violation", self.verdict.clone().err().into()),
        ]);
        self.findings.put_into(&mut record, network);
        record
    }
}
