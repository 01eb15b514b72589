//! What `solve` can say beyond one best set.

use std::io::{BufWriter, Write};
use std::time::{Duration, Instant};

use clap::Args;
use domination::io::Network;
use domination::problem::Piece;
use domination::{Error, MinimalSets, Report, Solver, Stop};

use crate::answer::{AllSets, Answer, Assignment, RoleLists, row};
use crate::failure::{Failure, note};
use crate::names::{Form, ProblemName};
use crate::output;
use crate::problem::Problem;
use crate::question::{Member, Question, pieces};
use crate::spelling::{list, list_json};

/// Sets that come slowly are still shown soon.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Args)]
#[command(next_help_heading = "More about the answer")]
pub struct Extras {
    /// List every optimal set
    #[arg(long)]
    pub all: bool,
    /// List every set from which no member can be dropped, as they are found
    #[arg(long, conflicts_with = "all")]
    pub minimal: bool,
    /// Say which vertices are in every optimal set, in some and in none
    #[arg(long)]
    pub roles: bool,
    /// Say which members serve each vertex, nearest first
    #[arg(long)]
    pub assign: bool,
}

impl Extras {
    pub fn validate(&self, problem: &Problem) -> Result<(), Failure> {
        if self.minimal && (!problem.kind.takes_servers() || problem.maximizes()) {
            return Err(problem.refusal("--minimal", "that is for covering problems"));
        }
        if self.assign && (problem.kind == ProblemName::Power || problem.kind.form() != Form::Vertices) {
            return Err(problem.refusal("--assign", "it does not serve a vertex by the members near it"));
        }
        Ok(())
    }
}

impl<N: Member> Question<N> {
    pub fn all_sets(&self, solver: &Solver) -> Result<(Report<N>, AllSets), Error> {
        let mut optimal = solver.optimal_sets(&self.instance, &self.problem)?;
        let found = optimal.by_ref().map_while(|set| set.inspect_err(|error| note(error)).ok());
        let mut sets: Vec<Vec<Piece>> = found.map(|set| pieces(&set)).collect();
        sets.sort_unstable();
        // A vertex that weighs nothing can hide one level under another.
        sets.dedup();
        Ok((optimal.report().clone(), AllSets { sets, is_complete: optimal.is_complete() }))
    }

    pub fn roles(
        &self,
        solver: &Solver,
        form: Form,
        network: &Network,
    ) -> Result<(Report<N>, RoleLists), Error> {
        let roles = solver.roles(&self.instance, &self.problem)?;
        let sites = if form == Form::Vertices { network.site_count().unwrap_or(usize::MAX) } else { 0 };
        let can_be_chosen = |piece: &Piece| !matches!(*piece, Piece::Vertex(vertex) if vertex >= sites);
        let lists = [
            ("always", roles.always),
            ("sometimes", roles.sometimes),
            ("never", roles.never),
            ("undecided", roles.undecided),
        ];
        Ok((
            roles.report,
            lists.map(|(role, all)| (role, all.into_iter().map(N::piece).filter(can_be_chosen).collect())),
        ))
    }

    /// With `is_direct`, members serve only their neighbours, which the file may rank.
    pub fn assignment(
        &self,
        set: Option<&[N]>,
        network: &Network,
        is_direct: bool,
    ) -> Result<Assignment, Error> {
        let Some(set) = set else { return Ok(Vec::new()) };
        let mut assignment = Vec::new();
        for (client, by) in self.instance.served_by(&self.problem, set.iter().copied())? {
            let mut by: Vec<usize> = by.into_iter().flat_map(|member| member.piece().vertices()).collect();
            let Some(client) = client.piece().vertices().next() else { continue };
            if is_direct {
                network.sort_nearest(client, &mut by);
            }
            assignment.push((client, by.into_iter().map(Piece::Vertex).collect()));
        }
        Ok(assignment)
    }
}

/// Prints `answer`, and then each of `sets` as it is found.
pub fn print_minimal<N: Member>(
    answer: &Answer<'_, N>,
    mut sets: MinimalSets<'_, N>,
    is_json: bool,
) -> Result<(), Failure> {
    output::write(None, |stdout| {
        let (mut out, mut count, mut flushed) = (BufWriter::new(stdout), 0u64, Instant::now());
        if is_json {
            let mut head = answer.json();
            head.as_object_mut().map(|head| head.shift_remove("stop"));
            write!(out, "{},\"sets\":[", head.to_string().strip_suffix('}').unwrap_or_default())?;
        } else {
            write!(out, "{}", answer.plain())?;
        }
        for set in sets.by_ref().map_while(|set| set.inspect_err(|error| note(error)).ok()) {
            if is_json {
                write!(
                    out,
                    "{}{}",
                    if count == 0 { "" } else { "," },
                    list_json(answer.network, &pieces(&set))
                )?;
            } else {
                write!(out, "{}", row("minimal", list(answer.network, &pieces(&set))))?;
            }
            count += 1;
            if count == 1 || flushed.elapsed() > FLUSH_INTERVAL {
                out.flush()?;
                flushed = Instant::now();
            }
        }
        let stop = sets.stop().filter(|&stop| stop != Stop::Proof).unwrap_or(answer.stop);
        if is_json {
            writeln!(out, "],\"sets_complete\":{},\"stop\":\"{stop}\"}}", sets.is_complete())?;
        } else {
            let extent = if sets.is_complete() {
                "all that are minimal"
            } else {
                "stopped early, so there may be more"
            };
            write!(out, "{}", row("sets", format_args!("{count} ({extent})")))?;
        }
        out.flush()
    })
}
