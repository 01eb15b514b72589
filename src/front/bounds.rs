//! The options of the bounds without a search, and what they give.

use std::time::{Duration, Instant};

use clap::Args;

use super::Host;
use super::answer::put_extent;
use super::failure::Failure;
use super::input::Input;
use super::item::Item;
use super::names::ProblemName;
use super::problem::Problem;
use crate::io::Network;
use crate::theory;

#[derive(Args)]
pub struct Bounds {
    /// Give the slower bounds only this long
    #[arg(long, value_name = "SECONDS", value_parser = super::search::duration, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    pub problem: Problem,
    #[command(flatten)]
    pub input: Input,
}

pub struct Estimate {
    pub bounds: theory::Bounds<usize>,
    /// Why no set is feasible.
    pub reason: Option<String>,
}

impl Bounds {
    pub fn validate(&self, host: &dyn Host) -> Result<(), Failure> {
        if self.problem.kind == ProblemName::Center {
            return Err(
                "--problem center has no bounds without a search; solve it with a --time-limit".into()
            );
        }
        self.problem.validate(&self.input, host).and_then(|()| self.problem.refuse_idle_values())
    }

    pub fn estimate(&self, network: &Network, host: &dyn Host, began: Instant) -> Result<Estimate, Failure> {
        let question = self.problem.question(&self.input, network, None, host)?;
        let time_left = self.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
        let bounds = theory::bounds(&question.instance, &question.problem, time_left)?;
        let reason = bounds
            .infeasibility
            .as_ref()
            .map(|reason| question.explain(reason, &self.problem, &self.input, network));
        Ok(Estimate { bounds, reason })
    }
}

impl Estimate {
    pub fn record(&self, network: &Network, time: Duration) -> Item {
        let best = [("lower_bound", self.bounds.lower.into()), ("upper_bound", self.bounds.upper.into())];
        let named = self.bounds.named.iter().map(|bound| (bound.name, bound.value.into()));
        let mut record = Item::Record(best.into_iter().chain(named).collect());
        if let Some(reason) = &self.reason {
            record.put("status", "infeasible".to_owned());
            record.put("reason", reason.clone());
        }
        put_extent(&mut record, network, time);
        record
    }
}
