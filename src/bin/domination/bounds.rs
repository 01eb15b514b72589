//! `domination bounds`.

use std::time::{Duration, Instant};

use clap::Args;
use domination::Error;
use domination::io::Network;
use domination::theory::{self, Side};
use serde_json::json;

use crate::answer::{heading, number, row, seconds};
use crate::failure::Status;
use crate::input::Input;
use crate::problem::Problem;
use crate::question::{Member, Question, Task};
use crate::{Ending, output};

#[derive(Args)]
pub struct Bounds {
    /// Give the slower bounds only this long
    #[arg(long, value_name = "SECONDS", value_parser = crate::solve::duration, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Print one line of JSON for each graph
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    input: Input,
}

impl Bounds {
    pub fn run(&self, began: Instant) -> Ending {
        self.problem.validate(&self.input)?;
        let (mut status, mut since) = (Status::Found, began);
        for (place, network) in self.input.networks(self.problem.wants_stored_weights(), false)?.enumerate() {
            let network = network?;
            let task = self.problem.task(&self.input, &network)?;
            let time_left = self.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
            let (text, is_feasible) = match task {
                Task::Vertices(question) => self.describe(&question, &network, time_left, since)?,
                Task::Pieces(question) => self.describe(&question, &network, time_left, since)?,
            };
            status = status.max(Status::found_if(is_feasible));
            output::print(&if self.json || place == 0 { text } else { format!("\n{text}") })?;
            since = Instant::now();
        }
        Ok(status)
    }

    /// The text, and whether a set may exist.
    fn describe<N: Member>(
        &self,
        question: &Question<N>,
        network: &Network,
        time_left: Option<Duration>,
        since: Instant,
    ) -> Result<(String, bool), Error> {
        let bounds = theory::bounds(&question.instance, &question.problem, time_left)?;
        let reason =
            bounds.infeasibility.clone().map(|reason| reason.map(|member| member.named(network)).to_string());
        let text = if self.json {
            json(network, &bounds, reason, since.elapsed())
        } else {
            heading(&self.problem, network) + &plain(&bounds, reason)
        };
        Ok((text, bounds.infeasibility.is_none()))
    }
}

fn json<N>(network: &Network, bounds: &theory::Bounds<N>, reason: Option<String>, time: Duration) -> String {
    let mut object = json!({"lower_bound": number(bounds.lower), "upper_bound": number(bounds.upper)});
    for bound in &bounds.named {
        object[bound.name] = number(Some(bound.value));
    }
    if let Some(reason) = reason {
        object["status"] = "infeasible".into();
        object["reason"] = reason.into();
    }
    object["vertices"] = network.size().0.into();
    object["edges"] = network.size().1.into();
    object["seconds"] = seconds(time).into();
    format!("{object}\n")
}

fn plain<N>(bounds: &theory::Bounds<N>, reason: Option<String>) -> String {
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
