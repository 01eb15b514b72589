//! An outcome with all that was asked beside it.

use std::time::Duration;

use super::findings::{Assignment, Changes, Findings};
use super::item::Item;
use super::names::Form;
use super::percent;
use super::problem::Problem;
use super::statistics::Statistics;
use crate::io::Network;
use crate::problem::Piece;
use crate::{Outcome, Stop};

/// The optimal sets that `--all` found.
pub struct AllSets {
    pub sets: Vec<Vec<Piece>>,
    pub is_complete: bool,
}

/// Each role by its name, with those that have it.
pub type RoleLists = [(&'static str, Vec<Piece>); 4];

pub struct Answer<'a> {
    pub problem: Problem,
    pub network: &'a Network,
    pub outcome: Outcome<usize>,
    /// The set of the outcome.
    pub pieces: Option<Vec<Piece>>,
    /// Why it is infeasible.
    pub reason: Option<String>,
    pub stop: Stop,
    pub statistics: Option<Statistics>,
    pub all: Option<AllSets>,
    pub roles: Option<RoleLists>,
    pub assignment: Option<Assignment>,
    pub findings: Findings,
    /// With `--near`, and if there is a set, how it differs from the old one.
    pub changes: Option<Option<Changes>>,
    /// Its budget or its k, on a curve.
    pub step: Option<f64>,
    /// Whether the links are not the edges.
    pub(super) has_links: bool,
    pub time: Duration,
}

impl Answer<'_> {
    pub fn status(&self) -> &'static str {
        match self.outcome {
            Outcome::Optimal(_) => "optimal",
            Outcome::Feasible(_) => "feasible",
            Outcome::Infeasible(_) => "infeasible",
            Outcome::Unknown { .. } => "unknown",
        }
    }

    /// The edges, or the vertices that hold anything.
    fn chosen(&self) -> Option<Vec<Piece>> {
        let mut chosen = self.pieces.clone()?;
        if self.problem.kind.form() != Form::Edges {
            chosen = chosen.into_iter().flat_map(Piece::vertices).map(Piece::Vertex).collect();
            chosen.dedup();
        }
        Some(chosen)
    }

    pub fn record(&self) -> Item {
        let (network, form) = (self.network, self.problem.kind.form());
        let mut record = unknown(&self.problem);
        record.put("status", self.status().to_owned());
        record.put("value", self.outcome.value());
        record.put(bound_key(&self.problem), self.outcome.bound());
        record.put("set", self.chosen().map(|set| Item::pieces(network, &set)));
        if let Form::Levels | Form::Colours = form {
            let key = if form == Form::Levels { "levels" } else { "colours" };
            record.put(key, self.pieces.as_ref().map(|set| Item::holdings(network, form, set)));
        }
        put_extent(&mut record, network, self.time);
        record.put("gap", self.outcome.gap());
        record.put("stop", self.stop.to_string());
        if let Some(step) = self.step {
            record.put(self.problem.kind.step_name(), step);
        }
        self.findings.put_into(&mut record, network);
        if let Some(changes) = &self.changes {
            Changes::put_into(changes.as_ref(), &mut record, network);
        }
        if let Some(statistics) = &self.statistics {
            statistics.put_into(&mut record);
        }
        if let Some(reason) = &self.reason {
            record.put("reason", reason.clone());
        }
        if let Some(all) = &self.all {
            let sets = all.sets.iter().map(|set| Item::holdings(network, form, set));
            record.put("sets", Item::List(sets.collect()));
            record.put("sets_complete", all.is_complete);
        }
        if let Some(roles) = &self.roles {
            let roles = roles.iter().map(|(role, holders)| (*role, Item::pieces(network, holders)));
            record.put("roles", Item::Record(roles.collect()));
        }
        if let Some(assignment) = &self.assignment {
            assignment.put_into(&mut record, network, self.pieces.is_some());
        }
        record
    }

    /// The answer in a line, above its picture.
    pub fn title(&self) -> String {
        let (name, graph) = (self.problem.name_on(self.network), self.network.graph());
        let Some(solution) = self.outcome.solution() else {
            return format!("{name}: {}", self.reason.as_deref().unwrap_or("no set was found"));
        };
        let measure = self.problem.measure();
        let value = if measure == "size" { String::new() } else { format!(", {measure} {}", solution.value) };
        let proof = if self.outcome.is_optimal() {
            "proven optimal".into()
        } else {
            format!("gap {}", percent(solution.gap()))
        };
        let form = self.problem.kind.form();
        let chosen = self.chosen().map_or(0, |set| set.len());
        let (count, kind) = match (form, self.network.site_count()) {
            (Form::Edges, _) => (graph.edge_count(), "edges"),
            (_, Some(sites)) => (sites, "sites"),
            _ => (graph.vertex_count(), "vertices"),
        };
        format!("{name}: {chosen} of {count} {kind}{value}, {proof}")
    }
}

/// The answer before anything is known, even the graph.
pub fn unknown(problem: &Problem) -> Item {
    let names = ["status", "value", bound_key(problem), "set", "vertices", "edges", "seconds"];
    let mut record = Item::Record(names.map(|name| (name, Item::Nothing)).into());
    record.put("status", "unknown".to_owned());
    record
}

pub(super) fn put_extent(record: &mut Item, network: &Network, time: Duration) {
    record.put("vertices", network.size().0);
    record.put("edges", network.size().1);
    record.put("seconds", time);
    if let Some(name) = &network.name {
        record.put("graph", name.parse::<usize>().map_or_else(|_| Item::from(name.clone()), Item::from));
    }
}

fn bound_key(problem: &Problem) -> &'static str {
    if problem.maximizes() { "upper_bound" } else { "lower_bound" }
}
