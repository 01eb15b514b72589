//! `domination inspect`.

use clap::Args;
use domination::front::{Input, spell};
use domination::io::{Column, Label, Network, Report};
use serde_json::{Value, json};

use crate::plain::row;
use crate::status::{Status, Stderr};
use crate::{Ending, output};

#[derive(Args)]
pub struct Inspect {
    /// Print one line of JSON for each graph
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Inspect {
    pub fn run(&self) -> Ending {
        for (place, network) in self.input.quiet_networks()?.enumerate() {
            let network = network?;
            let (report, separator) = (network.report(), if place == 0 { "" } else { "\n" });
            let links = self.input.link_count(&network, &Stderr)?;
            output::print(&if self.json {
                format!("{}\n", json(&report, links))
            } else {
                format!("{separator}{}", plain(&network, &report, links))
            })?;
        }
        Ok(Status::Found)
    }
}

fn json(report: &Report<'_>, links: Option<usize>) -> Value {
    let label = |label| match label {
        Label::Number(number) => Value::from(number),
        Label::Name(name) => Value::from(name),
    };
    let column =
        |column: &Column| json!({"role": column.role, "position": column.position, "name": column.name});
    json!({
        "format": report.format.map(|format| format.to_string()),
        "reason": report.reason,
        "columns": report.columns.iter().map(column).collect::<Value>(),
        "vertices": report.vertices,
        "edges": report.edges,
        "sites": report.sides.map(|[sites, _]| sites),
        "clients": report.sides.map(|[_, clients]| clients),
        "arcs": report.arcs,
        "links": links,
        "components": report.components,
        "isolated": report.isolated,
        "min_degree": report.min_degree,
        "max_degree": report.max_degree,
        "mean_degree": report.mean_degree,
        "first_edges": report.first_edges.iter().map(|edge| json!(edge.map(label))).collect::<Value>(),
        "left_out": report.left_out,
        "notes": report.notes.iter().map(spell).collect::<Value>(),
    })
}

fn plain(network: &Network, report: &Report<'_>, links: Option<usize>) -> String {
    let column = |column: &Column| {
        let name = column.name.as_deref().map(|name| format!(" ({:?})", Label::Name(name)));
        format!("{} in {}{}", column.role, column.position, name.unwrap_or_default())
    };
    let link = match report.arcs {
        _ if network.is_set_system() => "in",
        Some(_) => "->",
        None => "--",
    };
    let edge = |[u, v]: &[Label<'_>; 2]| format!("{u:?} {link} {v:?}");
    let is_cut = report.arcs.unwrap_or(network.graph().edge_count()) > report.first_edges.len();
    let Report { vertices, edges, components, isolated, min_degree, max_degree, mean_degree, .. } = report;
    let mut text: String = report
        .format
        .iter()
        .map(|format| row("format", format_args!("{format}, since {}", report.reason)))
        .collect();
    text += &rows("columns", report.columns.iter().map(column));
    if network.is_set_system() {
        text += &row("system", format_args!("{vertices} elements to choose from, {edges} sets to meet"));
    } else {
        let arcs = report.arcs.map(|arcs| format!(", {arcs} arcs")).unwrap_or_default();
        text += &row("graph", format_args!("{vertices} vertices, {edges} edges{arcs}"));
        text += &rows(
            "sides",
            report.sides.iter().map(|[sites, clients]| format!("{sites} sites, {clients} clients")),
        );
    }
    text.extend(links.map(|count| row("links", count)));
    text += &row("parts", format_args!("{components} (isolated vertices: {isolated})"));
    text += &row("degrees", format_args!("{min_degree} to {max_degree}, mean {mean_degree:.2}"));
    text += &rows("edges", report.first_edges.iter().map(edge).chain(is_cut.then(|| "...".into())));
    text += &rows(
        "left out",
        report.left_out.iter().cloned().chain(report.left_out.is_empty().then(|| "nothing".into())),
    );
    text + &rows("notes", report.notes.iter().map(spell))
}

/// A row for each of `values`, with `name` before the first.
fn rows(name: &str, values: impl Iterator<Item = String>) -> String {
    values.enumerate().map(|(place, value)| row(if place == 0 { name } else { "" }, value)).collect()
}
