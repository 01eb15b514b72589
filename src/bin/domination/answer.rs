//! An outcome as a person and as a program reads it.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::time::Duration;

use domination::io::{Label, Network};
use domination::{EngineStatistics, Outcome, Stop};
use serde_json::{Value, json};

use crate::problem::Problem;

/// A longer set would scroll the answer off a terminal.
const MOST_SHOWN: usize = 500;

/// The optimal sets that `--all` found.
pub struct AllSets {
    pub sets: Vec<Vec<usize>>,
    pub is_complete: bool,
}

pub struct Answer<'a> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub outcome: Outcome<usize>,
    pub stop: Stop,
    pub engines: Option<Vec<EngineStatistics>>,
    pub all: Option<AllSets>,
    pub time: Duration,
}

impl Answer<'_> {
    fn status(&self) -> &'static str {
        match self.outcome {
            Outcome::Optimal(_) => "optimal",
            Outcome::Feasible(_) => "feasible",
            Outcome::Infeasible(_) => "infeasible",
            _ => "unknown",
        }
    }

    fn reason(&self) -> Option<String> {
        let Outcome::Infeasible(reason) = &self.outcome else { return None };
        Some(reason.clone().map(|vertex| label(self.network, vertex)).to_string())
    }

    pub fn json(&self) -> String {
        let labels = |set: &[usize]| -> Value {
            let value = |&vertex: &usize| match label(self.network, vertex) {
                Label::Number(number) => Value::from(number),
                Label::Name(name) => Value::from(name),
            };
            set.iter().map(value).collect()
        };
        let mut object = unknown(self.problem);
        object["status"] = self.status().into();
        object["value"] = number(self.outcome.value());
        object[bound_key(self.problem)] = number(self.outcome.bound());
        object["set"] = self.outcome.set().map(labels).into();
        object["vertices"] = self.network.graph().vertex_count().into();
        object["edges"] = self.network.graph().edge_count().into();
        object["seconds"] = seconds(self.time).into();
        object["gap"] = number(self.outcome.solution().map(|solution| solution.gap()));
        object["stop"] = self.stop.to_string().into();
        if let Some(engines) = &self.engines {
            object["engines"] = engines.iter().map(engine_json).collect();
        }
        if let Some(reason) = self.reason() {
            object["reason"] = reason.into();
        }
        if let Some(all) = &self.all {
            object["sets"] = all.sets.iter().map(|set| labels(set)).collect();
            object["sets_complete"] = all.is_complete.into();
        }
        format!("{object}\n")
    }

    pub fn plain(&self) -> String {
        let mut text = heading(self.problem, self.network);
        let status = match self.outcome {
            Outcome::Optimal(_) => "optimal (proven)",
            Outcome::Feasible(_) => "feasible (not proven optimal)",
            Outcome::Infeasible(_) => "infeasible (proven)",
            _ => "unknown (stopped with no set, and no proof that none exists)",
        };
        text += &row("status", status);
        text.extend(self.reason().map(|reason| row("reason", reason)));
        text.extend(self.outcome.value().map(|value| row(self.problem.measure(), value)));
        if let Some(bound) = self.outcome.bound() {
            let side = if self.problem.maximizes() { "at most" } else { "at least" };
            let gap = self.outcome.solution().map(|solution| format!(" (gap {})", percent(solution.gap())));
            text += &row("bound", format_args!("{side} {bound}{}", gap.unwrap_or_default()));
        }
        text += &row("time", format_args!("{:.3} s", self.time.as_secs_f64()));
        if self.stop != Stop::Proof {
            text += &row("stop", self.stop);
        }
        text.extend(self.engines.iter().flatten().map(engine_row));
        match self.all.as_ref().filter(|all| !all.sets.is_empty()) {
            None => text.extend(self.outcome.set().map(|set| row("set", self.list(set)))),
            Some(AllSets { sets, is_complete }) => {
                let extent =
                    if *is_complete { "all that are optimal" } else { "stopped early, so there may be more" };
                text += &row("sets", format_args!("{} ({extent})", sets.len()));
                text.extend(sets.iter().map(|set| row("set", self.list(set))));
            }
        }
        text
    }

    fn list(&self, set: &[usize]) -> String {
        let shown = if set.len() > MOST_SHOWN && io::stdout().is_terminal() { MOST_SHOWN } else { set.len() };
        let words = set[..shown].iter().map(|&vertex| match label(self.network, vertex) {
            label @ Label::Name(name) if name.contains([' ', ',', '"']) => format!("{label:?}"),
            label => label.to_string(),
        });
        let rest = (shown < set.len())
            .then(|| format!("and {} more (--solution FILE saves all)", set.len() - shown));
        if set.is_empty() { "(empty)".into() } else { words.chain(rest).collect::<Vec<_>>().join(" ") }
    }

    /// The answer in a line, above its picture.
    pub fn title(&self) -> String {
        let count = self.network.graph().vertex_count();
        let Some(solution) = self.outcome.solution() else {
            return format!(
                "{}: {}",
                self.problem,
                self.reason().unwrap_or_else(|| "no set was found".into())
            );
        };
        let measure = self.problem.measure();
        let value = if measure == "size" { String::new() } else { format!(", {measure} {}", solution.value) };
        let proof = if self.outcome.is_optimal() {
            "proven optimal".into()
        } else {
            format!("gap {}", percent(solution.gap()))
        };
        format!("{}: {} of {count} vertices{value}, {proof}", self.problem, solution.set.len())
    }
}

fn engine_json(engine: &EngineStatistics) -> Value {
    json!({
        "name": engine.name, "seconds": seconds(engine.time), "work": engine.work,
        "sets": engine.sets, "bounds": engine.bounds, "stepped_aside": engine.stepped_aside,
    })
}

fn engine_row(engine: &EngineStatistics) -> String {
    let EngineStatistics { name, time, work, sets, bounds, .. } = engine;
    let aside = if engine.stepped_aside { ", short of memory" } else { "" };
    row(
        "engine",
        format_args!(
            "{name:<16}{:>8.3} s, work {work}, {sets} sets, {bounds} bounds{aside}",
            time.as_secs_f64()
        ),
    )
}

/// The answer before anything is known, even the graph.
pub fn unknown(problem: &Problem) -> Value {
    json!({
        "status": "unknown", "value": null, bound_key(problem): null, "set": null,
        "vertices": null, "edges": null, "seconds": null,
    })
}

fn bound_key(problem: &Problem) -> &'static str {
    if problem.maximizes() { "upper_bound" } else { "lower_bound" }
}

/// The label of a vertex that the solver returned.
pub fn label(network: &Network, vertex: usize) -> Label<'_> {
    network.label(vertex).expect("the instance has the network's vertices")
}

/// A value as JSON: an integer if it is whole.
pub fn number(value: Option<f64>) -> Value {
    match value {
        Some(value) if value == value as i64 as f64 && value.abs() < 1e18 => (value as i64).into(),
        _ => value.into(),
    }
}

pub fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

/// Rounds up, so that no gap prints as 0.
fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4 - 1e-9).ceil().max(if share > 0.0 { 1.0 } else { 0.0 }).abs() / 100.0)
}

pub fn heading(problem: &Problem, network: &Network) -> String {
    let graph = network.graph();
    row("problem", problem)
        + &row("graph", format_args!("{} vertices, {} edges", graph.vertex_count(), graph.edge_count()))
}

pub fn row(name: &str, value: impl Display) -> String {
    format!("{name:<8} {value}\n")
}
