//! The options of a check, and its verdict.

use std::path::PathBuf;

use clap::Args;

use super::Host;
use super::failure::Failure;
use super::input::Input;
use super::item::Item;
use super::problem::Problem;
use crate::io::Network;

#[derive(Args)]
pub struct Check {
    /// The set: its size, then one vertex, level, colour or edge a line, with `c` comment lines
    #[arg(long, value_name = "SOLUTION")]
    set: PathBuf,
    #[command(flatten)]
    pub problem: Problem,
    #[command(flatten)]
    pub input: Input,
}

impl Check {
    pub fn validate(&self, host: &dyn Host) -> Result<(), Failure> {
        self.problem.validate(&self.input, host).and_then(|()| self.problem.refuse_idle_values())
    }

    /// The value of the set, or what it violates.
    pub fn verdict(&self, network: &Network, host: &dyn Host) -> Result<Result<f64, String>, Failure> {
        let question = self.problem.question(&self.input, network, None, host)?;
        Ok(question.judge(&self.set, self.problem.kind.form(), &self.input, network)?.map(|(_, value)| value))
    }

    pub fn record(verdict: &Result<f64, String>) -> Item {
        Item::Record(vec![
            ("feasible", verdict.is_ok().into()),
            ("value", verdict.clone().ok().into()),
            ("violation", verdict.clone().err().into()),
        ])
    }
}
