//! Answers as a person reads them.

use std::fmt::Display;
use std::io::{self, IsTerminal};

use domination::front::{AllSets, Answer, Findings, Problem, label, percent};
use domination::io::{Label, Network};
use domination::problem::Piece;
use domination::{Coverage, Outage, Outcome, Stop};

/// A longer list would scroll the answer off a terminal.
const MOST_SHOWN: usize = 500;

pub fn answer(answer: &Answer<'_>) -> String {
    let mut text = heading(&answer.problem, answer.network);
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
    text += &coverage(&answer.findings, answer.network);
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
    text + &details(answer)
}

/// A row of the table of a curve, and with the first its heading.
pub fn step(answer: &Answer<'_>, is_first: bool) -> String {
    let Answer { problem, network, outcome, .. } = answer;
    let line = |[step, value, bound, cost, members, status]: [String; 6]| {
        format!("{step:<8} {value:>10} {bound:>10} {cost:>10} {members:>8}  {status}\n")
    };
    let names = [problem.kind.step_name(), problem.measure(), "bound", "cost", "members", "status"];
    let head = is_first.then(|| heading(&problem.without_step(), network) + &line(names.map(String::from)));
    let members = outcome.set().map(|set| set.len() as f64);
    let cost = answer.findings.coverage.as_ref().map(|coverage| coverage.cost);
    let [step, value, bound, cost, members] = [answer.step, outcome.value(), outcome.bound(), cost, members]
        .map(|number| number.map_or("-".into(), |number| number.to_string()));
    let status = [answer.status()].into_iter().chain(answer.reason.as_deref()).collect::<Vec<_>>().join(": ");
    let skipped = answer.findings.skipped.iter().filter(|_| is_first).map(|all| skipped(all, network));
    let mut text = head.into_iter().chain(skipped).collect::<String>();
    text += &line([step, value, bound, cost, members, status]);
    text + &details(answer)
}

/// What `--near`, `--failures` and `--assign` add.
fn details(answer: &Answer<'_>) -> String {
    let (network, mut text) = (answer.network, String::new());
    if let Some(Some(changes)) = &answer.changes {
        let gone = changes.gone.iter().map(|label| quoted(Label::Name(label)));
        let dropped: Vec<String> = changes.dropped.iter().map(|&v| word(network, v)).chain(gone).collect();
        text += &row("added", vertices(network, &changes.added));
        text += &row("dropped", if dropped.is_empty() { "none".into() } else { dropped.join(" ") });
    }
    text += &failures(&answer.findings, network);
    let Some(assignment) = &answer.assignment else { return text };
    for (place, (client, by)) in assignment.served_by.iter().enumerate() {
        let by = match assignment.carried.as_ref().filter(|_| !by.is_empty()) {
            Some(carried) => {
                let parts = by.iter().zip(&carried[place]);
                parts
                    .map(|(&member, part)| format!("{}={part}", word(network, member)))
                    .collect::<Vec<_>>()
                    .join(" ")
            }
            None => vertices(network, by),
        };
        text += &row("served", format_args!("{} by {by}", word(network, *client)));
    }
    text
}

/// The findings of a check.
pub fn findings(findings: &Findings, network: &Network) -> String {
    coverage(findings, network) + &failures(findings, network)
}

fn coverage(findings: &Findings, network: &Network) -> String {
    let coverage = findings.coverage.iter().map(|Coverage { cost, worth, total, .. }| {
        // Rounding down shows 100% only if nothing is missing.
        let share =
            if worth >= total { 100.0 } else { (1e4 * worth / total + 1e-9).floor().min(9999.0) / 100.0 };
        row("cost", cost) + &row("worth", format_args!("{worth} of {total} ({share}%)"))
    });
    coverage.chain(findings.skipped.iter().map(|all| skipped(all, network))).collect()
}

fn skipped(clients: &[usize], network: &Network) -> String {
    row("skipped", format_args!("{} unreachable: {}", clients.len(), vertices(network, clients)))
}

/// The worst comes first.
fn failures(findings: &Findings, network: &Network) -> String {
    let mut outages: Vec<_> = findings.failures.iter().flatten().collect();
    outages.sort_by(|a, b| b.worth.total_cmp(&a.worth).then(b.members.cmp(&a.members)));
    let line = |Outage { member, members, worth, .. }: &Outage<usize>| {
        let (name, plural) = (word(network, *member), if *members == 1 { "" } else { "s" });
        row("failure", format_args!("{name} cuts off {members} member{plural} and a worth of {worth}"))
    };
    outages.into_iter().map(line).collect()
}

fn vertices(network: &Network, vertices: &[usize]) -> String {
    let pieces: Vec<Piece> = vertices.iter().copied().map(Piece::Vertex).collect();
    if pieces.is_empty() { "none".into() } else { list(network, &pieces) }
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
    quoted(label(network, vertex))
}

fn quoted(label: Label<'_>) -> String {
    match label {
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
