//! An outcome as a person and as a program reads it.

use std::fmt::Display;
use std::time::Duration;

use domination::io::{Label, Network};
use domination::problem::Piece;
use domination::{EngineStatistics, Outcome, Stop};
use serde_json::{Map, Value, json};

use crate::names::Form;
use crate::problem::Problem;
use crate::question::{Member, pieces};
use crate::spelling::{holdings_json, list, list_json, set_json, word};

/// The optimal sets that `--all` found.
pub struct AllSets {
    pub sets: Vec<Vec<Piece>>,
    pub is_complete: bool,
}

/// Each role by its name, with those that have it.
pub type RoleLists = [(&'static str, Vec<Piece>); 4];
/// Each client with the members that serve it.
pub type Assignment = Vec<(usize, Vec<Piece>)>;

pub struct Answer<'a, N> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub outcome: Outcome<N>,
    pub stop: Stop,
    pub engines: Option<Vec<EngineStatistics>>,
    pub all: Option<AllSets>,
    pub roles: Option<RoleLists>,
    pub assignment: Option<Assignment>,
    pub time: Duration,
}

impl<N: Member> Answer<'_, N> {
    pub fn pieces(&self) -> Option<Vec<Piece>> {
        self.outcome.set().map(pieces)
    }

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
        Some(reason.clone().map(|member| member.named(self.network)).to_string())
    }

    pub fn json(&self) -> Value {
        let (network, form, set) = (self.network, self.problem.kind.form(), self.pieces());
        let mut object = unknown(self.problem);
        object["status"] = self.status().into();
        object["value"] = number(self.outcome.value());
        object[bound_key(self.problem)] = number(self.outcome.bound());
        object["set"] = set.as_ref().map(|set| set_json(network, form, set)).into();
        if let Form::Levels | Form::Colours = form {
            let key = if form == Form::Levels { "levels" } else { "colours" };
            object[key] = set.map(|set| holdings_json(network, &set)).into();
        }
        object["vertices"] = network.size().0.into();
        object["edges"] = network.size().1.into();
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
            let spell = if let Form::Levels | Form::Colours = form { holdings_json } else { list_json };
            object["sets"] = all.sets.iter().map(|set| spell(network, set)).collect();
            object["sets_complete"] = all.is_complete.into();
        }
        if let Some(roles) = &self.roles {
            let roles = roles.iter().map(|(role, holders)| (role.to_string(), list_json(network, holders)));
            object["roles"] = roles.collect::<Map<_, _>>().into();
        }
        if let Some(assignment) = &self.assignment {
            let served = assignment
                .iter()
                .map(|(client, by)| (label(network, *client).to_string(), list_json(network, by)));
            object["served_by"] = self.outcome.set().map(|_| served.collect::<Map<_, _>>()).into();
        }
        object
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
            None => text.extend(self.pieces().map(|set| row("set", list(self.network, &set)))),
            Some(AllSets { sets, is_complete }) => {
                let extent =
                    if *is_complete { "all that are optimal" } else { "stopped early, so there may be more" };
                text += &row("sets", format_args!("{} ({extent})", sets.len()));
                text.extend(sets.iter().map(|set| row("set", list(self.network, set))));
            }
        }
        for (role, holders) in
            self.roles.iter().flatten().filter(|(role, holders)| *role != "undecided" || !holders.is_empty())
        {
            text += &row("role", format_args!("{role} ({}): {}", holders.len(), list(self.network, holders)));
        }
        for (client, by) in self.assignment.iter().flatten() {
            let by = if by.is_empty() { "none".into() } else { list(self.network, by) };
            text += &row("served", format_args!("{} by {by}", word(self.network, *client)));
        }
        text
    }

    /// The answer in a line, above its picture.
    pub fn title(&self) -> String {
        let (name, graph) = (self.problem.name_on(self.network), self.network.graph());
        let Some(solution) = self.outcome.solution() else {
            return format!("{name}: {}", self.reason().unwrap_or_else(|| "no set was found".into()));
        };
        let measure = self.problem.measure();
        let value = if measure == "size" { String::new() } else { format!(", {measure} {}", solution.value) };
        let proof = if self.outcome.is_optimal() {
            "proven optimal".into()
        } else {
            format!("gap {}", percent(solution.gap()))
        };
        let form = self.problem.kind.form();
        let chosen = set_json(self.network, form, &pieces(&solution.set)).as_array().map_or(0, Vec::len);
        let (count, kind) = match (form, self.network.site_count()) {
            (Form::Edges, _) => (graph.edge_count(), "edges"),
            (_, Some(sites)) => (sites, "sites"),
            _ => (graph.vertex_count(), "vertices"),
        };
        format!("{name}: {chosen} of {count} {kind}{value}, {proof}")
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
    let (vertices, edges) = network.size();
    let size = match network.site_count() {
        _ if network.is_set_system() => format!("{vertices} elements, {edges} sets"),
        Some(sites) => format!("{sites} sites, {} clients, {edges} edges", vertices - sites),
        None => format!("{vertices} vertices, {edges} edges"),
    };
    row("problem", problem.name_on(network)) + &row("graph", size)
}

pub fn row(name: &str, value: impl Display) -> String {
    format!("{name:<8} {value}\n")
}
