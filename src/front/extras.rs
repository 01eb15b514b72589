//! What `solve` can say beyond one best set.

use clap::Args;

use super::answer::{AllSets, RoleLists};
use super::failure::Failure;
use super::names::{Form, ProblemName};
use super::problem::Problem;
use super::question::Question;
use super::{Host, search};
use crate::io::Network;
use crate::problem::Piece;
use crate::{Error, Report, Roles, Solver};

/// A listed piece, with its copies in the answer and in the text of that.
const BYTES_PER_PIECE: usize = 150;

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
    /// Say which members serve each vertex, nearest first; with a capacity, what each carries
    #[arg(long)]
    pub assign: bool,
    /// Say how many members and how much worth the loss of each member cuts off
    #[arg(long)]
    pub failures: bool,
}

impl Extras {
    pub fn validate(&self, problem: &Problem) -> Result<(), Failure> {
        let lists = [("--all", self.all), ("--minimal", self.minimal), ("--roles", self.roles)];
        if let Some((flag, _)) = lists.iter().find(|flag| flag.1 && problem.kind == ProblemName::Center) {
            return Err(
                problem.refusal(flag, "ask that of --problem dominating, with the radius that it finds")
            );
        }
        if self.minimal && (!problem.kind.takes_servers() || problem.maximizes()) {
            return Err(problem.refusal("--minimal", "that is for covering problems"));
        }
        if let Some((flag, _)) =
            problem.planning.given().find(|flag| self.minimal && flag.0 != "--skip-unreachable")
        {
            return Err(format!("--minimal is for covering problems, so it does not go with {flag}").into());
        }
        let flags = [("--assign", self.assign), ("--failures", self.failures)];
        flags.into_iter().filter(|flag| flag.1).try_for_each(|(flag, _)| problem.require_service(flag))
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
        // The other half of the memory is for the solves.
        let (mut room, mut is_cut_short) = (solver.memory_for(0) / 2, false);
        let fitting = self.each(optimal.by_ref(), host).take_while(|set| {
            is_cut_short = room == 0;
            room = room.saturating_sub(BYTES_PER_PIECE * (1 + set.len()));
            !is_cut_short
        });
        let mut sets: Vec<Vec<Piece>> = fitting.collect();
        if is_cut_short {
            host.note(format!("the list stops after {} sets, which fill the memory limit", sets.len()));
        }
        sets.sort_unstable();
        // A vertex that weighs nothing can hide one level under another.
        sets.dedup();
        Ok((optimal.report().clone(), AllSets { sets, is_complete: optimal.is_complete() && !is_cut_short }))
    }

    pub fn roles(
        &self,
        solver: &Solver,
        form: Form,
        network: &Network,
        host: &dyn Host,
    ) -> Result<(Report<usize>, RoleLists), Error> {
        let mut roles = search(host, solver.clone(), |solver| solver.roles(&self.instance, &self.problem))?;
        self.drop_hidden_levels(&mut roles, solver, host)?;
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

    /// On a vertex that weighs nothing, a level can be in an optimal set merely under a higher one. It
    /// has a role only if some optimal set shows it.
    fn drop_hidden_levels(
        &self,
        roles: &mut Roles<usize>,
        solver: &Solver,
        host: &dyn Host,
    ) -> Result<(), Error> {
        let (Some(weights), Some(optimum)) = (&self.instance.weights, roles.report.outcome.value()) else {
            return Ok(());
        };
        for member in std::mem::take(&mut roles.sometimes) {
            let is_level_of_same = |other: &usize| match (self.piece(member), self.piece(*other)) {
                (Piece::Level { vertex: u, .. }, Piece::Level { vertex: v, .. }) => u == v,
                _ => false,
            };
            let higher: Vec<usize> = (member + 1..weights.len()).take_while(is_level_of_same).collect();
            if weights[member] > 0.0 || higher.is_empty() {
                roles.sometimes.push(member);
                continue;
            }
            let mut showing = self.instance.clone().require([member])?.forbid(higher)?;
            showing.start = None;
            let outcome = search(host, solver.clone().gap(0.0), |solver| {
                solver.solve_instance(&showing, &self.problem)
            })?;
            match outcome.value() {
                Some(value) if value <= optimum * (1.0 + f64::EPSILON * weights.len() as f64) => {
                    roles.sometimes.push(member)
                }
                _ if outcome.is_optimal() || outcome.is_infeasible() => roles.never.push(member),
                _ => roles.undecided.push(member),
            }
        }
        roles.never.sort_unstable();
        roles.undecided.sort_unstable();
        Ok(())
    }
}
