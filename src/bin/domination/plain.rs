//! Answers as a person reads them.

use std::fmt::Display;
use std::io::{self, IsTerminal};

use domination::front::{AllSets, Answer, Problem, label, percent};
use domination::io::{Label, Network};
use domination::problem::Piece;
use domination::{Outcome, Stop};

/// A longer list would scroll the answer off a terminal.
const MOST_SHOWN: usize = 500;

pub fn answer(answer: &Answer<'_>) -> String {
    let mut text = heading(answer.problem, answer.network);
    let status = match answer.outcome {
        Outcome::Optimal(_) => "optimal (proven)",
        Outcome::Feasible(_) => "feasible (not proven optimal)",
        Outcome::Infeasible(_) => "infeasible (proven)",
        _ => "unknown (stopped with no set, and no proof that none exists)",
    };
    text += &row("status", status);
    text.extend(answer.reason.as_ref().map(|reason| row("reason", reason)));
    text.extend(answer.outcome.value().map(|value| row(answer.problem.measure(), value)));
    if let Some(bound) = answer.outcome.bound() {
        let side = if answer.problem.maximizes() { "at most" } else { "at least" };
        let gap = answer.outcome.gap().map(|gap| format!(" (gap {})", percent(gap)));
        text += &row("bound", format_args!("{side} {bound}{}", gap.unwrap_or_default()));
    }
    text += &row("time", format_args!("{:.3} s", answer.time.as_secs_f64()));
    if answer.stop != Stop::Proof {
        text += &row("stop", answer.stop);
    }
    text.extend(
        answer
            .statistics
            .iter()
            .flat_map(|statistics| statistics.lines())
            .map(|(name, line)| row(name, line)),
    );
    match answer.all.as_ref().filter(|all| !all.sets.is_empty()) {
        None => text.extend(answer.pieces.as_ref().map(|set| row("set", list(answer.network, set)))),
        Some(AllSets { sets, is_complete }) => {
            let extent =
                if *is_complete { "all that are optimal" } else { "stopped early, so there may be more" };
            text += &row("sets", format_args!("{} ({extent})", sets.len()));
            text.extend(sets.iter().map(|set| row("set", list(answer.network, set))));
        }
    }
    for (role, holders) in
        answer.roles.iter().flatten().filter(|(role, holders)| *role != "undecided" || !holders.is_empty())
    {
        text += &row("role", format_args!("{role} ({}): {}", holders.len(), list(answer.network, holders)));
    }
    for (client, by) in answer.assignment.iter().flatten() {
        let by = if by.is_empty() { "none".into() } else { list(answer.network, by) };
        text += &row("served", format_args!("{} by {by}", word(answer.network, *client)));
    }
    text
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

fn word(network: &Network, vertex: usize) -> String {
    match label(network, vertex) {
        label @ Label::Name(name) if name.contains([' ', ',', '"']) => format!("{label:?}"),
        label => label.to_string(),
    }
}

/// The pieces in a line, as in `a`, `a=2` or `a--b`.
pub fn list(network: &Network, pieces: &[Piece]) -> String {
    let shown =
        if pieces.len() > MOST_SHOWN && io::stdout().is_terminal() { MOST_SHOWN } else { pieces.len() };
    let words = pieces[..shown].iter().map(|&piece| match piece {
        Piece::Level { vertex, level: number } | Piece::Colour { vertex, colour: number } => {
            format!("{}={number}", word(network, vertex))
        }
        _ => piece.vertices().map(|vertex| word(network, vertex)).collect::<Vec<_>>().join("--"),
    });
    let rest = (shown < pieces.len())
        .then(|| format!("and {} more (a file or a pipe gets all)", pieces.len() - shown));
    if pieces.is_empty() { "(empty)".into() } else { words.chain(rest).collect::<Vec<_>>().join(" ") }
}
