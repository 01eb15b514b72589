//! What `solve` can say beyond one best set.

use clap::Args;

use super::Host;
use super::answer::{AllSets, Assignment, RoleLists};
use super::failure::Failure;
use super::names::{Form, ProblemName};
use super::problem::Problem;
use super::question::Question;
use crate::io::Network;
use crate::problem::Piece;
use crate::{Error, Report, Solver};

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

impl Question {
    /// The pieces of each of `sets`, up to an error, which becomes a note.
    pub fn each(
        &self,
        sets: impl Iterator<Item = Result<Vec<usize>, Error>>,
        host: &dyn Host,
    ) -> impl Iterator<Item = Vec<Piece>> {
        let found = sets.map_while(|set| set.inspect_err(|error| host.note(error.to_string())).ok());
        found.map(|set| self.pieces(&set))
    }

    pub fn all_sets(&self, solver: &Solver, host: &dyn Host) -> Result<(Report<usize>, AllSets), Error> {
        let mut optimal = solver.optimal_sets(&self.instance, &self.problem)?;
        let mut sets: Vec<Vec<Piece>> = self.each(optimal.by_ref(), host).collect();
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
    ) -> Result<(Report<usize>, RoleLists), Error> {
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
            lists.map(|(role, all)| {
                (role, all.into_iter().map(|member| self.piece(member)).filter(can_be_chosen).collect())
            }),
        ))
    }

    /// With `is_direct`, members serve only their neighbours, which the file may rank.
    pub fn assignment(
        &self,
        set: Option<&[usize]>,
        network: &Network,
        is_direct: bool,
    ) -> Result<Assignment, Error> {
        let Some(set) = set else { return Ok(Vec::new()) };
        let mut assignment = Vec::new();
        for (client, mut by) in self.instance.served_by(&self.problem, set.iter().copied())? {
            if is_direct {
                network.sort_nearest(client, &mut by);
            }
            assignment.push((client, by.into_iter().map(Piece::Vertex).collect()));
        }
        Ok(assignment)
    }
}
