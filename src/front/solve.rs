//! The options of a solve, and the way from a network to its answer.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::answer::Answer;
use super::curve::Steps;
use super::extras::Extras;
use super::failure::Failure;
use super::findings::{Assignment, Findings};
use super::input::{Input, Needs};
use super::names::{Form, ProblemName};
use super::outputs::Outputs;
use super::problem::Problem;
use super::question::Question;
use super::search::{MethodName, SearchOptions};
use super::statistics::Statistics;
use super::{Host, files, search};
use crate::io::Network;
use crate::{Error, Infeasibility, MinimalSets, Outcome, Report, Solver};

/// Before the minimal sets, the search for a best one gets so many iterations, and these for each
/// vertex and edge. That proves any graph whose minimal sets can all be listed.
const BEFORE_MINIMAL: [u64; 2] = [200_000, 5];

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub(super) flags: Problem,
    #[command(flatten)]
    pub search: SearchOptions,
    /// How to search
    #[arg(long, value_name = "NAME", default_value = "auto", ignore_case = true, help_heading = "Search")]
    method: MethodName,
    /// Improve on the set in this solution file
    #[arg(long, value_name = "FILE", help_heading = "Search")]
    start: Option<PathBuf>,
    /// Start from the old set in this solution file, repaired if need be, and prefer it among equals
    #[arg(long, value_name = "FILE", conflicts_with_all = ["start", "all", "minimal", "roles"], help_heading = "Planning")]
    near: Option<PathBuf>,
    /// With --near: at most N members are new
    #[arg(
        long,
        value_name = "N",
        requires = "near",
        allow_negative_numbers = true,
        help_heading = "Planning"
    )]
    max_new: Option<usize>,
    /// Answer for each budget, or for each -k of max-coverage and center; a list such as 10,20,50 will do too
    #[arg(long, value_name = "FROM..TO[:STEP]", value_parser = Steps::parse, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["all", "minimal", "roles"], help_heading = "Planning")]
    pub(super) curve: Option<Steps>,
    #[command(flatten)]
    pub extras: Extras,
    /// Show what each engine and each separator did, and which engine closed the gap
    #[arg(long, help_heading = "Output")]
    statistics: bool,
    #[command(flatten)]
    pub files: Outputs,
    #[command(flatten)]
    pub input: Input,
}

impl Solve {
    /// The problem, which for a curve is that of its first step.
    pub fn problem(&self) -> Cow<'_, Problem> {
        self.curve
            .as_ref()
            .map_or(Cow::Borrowed(&self.flags), |steps| Cow::Owned(self.flags.at(steps.first())))
    }

    pub fn needs(&self) -> Needs<'_> {
        self.flags.needs()
    }

    /// Refuses options that do not go together and files that cannot be written, before any is read.
    pub fn validate(&self, host: &dyn Host) -> Result<(), Failure> {
        self.curve.iter().try_for_each(|steps| steps.validate(&self.flags))?;
        let (problem, input) = (self.problem(), &self.input);
        problem.validate(input, host)?;
        self.extras.validate(&problem)?;
        match self.files.table_flag() {
            Some(flag) => problem.require_service(flag)?,
            None if !self.extras.failures => problem.refuse_idle_values()?,
            None => {}
        }
        if self.near.is_some() && problem.kind.form() != Form::Vertices {
            return Err(problem.refusal("--near", "its answers are not sets of vertices"));
        }
        if self.max_new.is_some() && problem.kind == ProblemName::Center {
            return Err(problem.refusal("--max-new", "keep old members with --require"));
        }
        let beside = problem.files().chain(input.files()).chain(input.links.as_deref());
        let inputs: Vec<&Path> = beside.chain([input.file.as_path()]).collect();
        self.files.paths().try_for_each(|path| files::probe(path, &inputs))
    }

    pub fn question(&self, network: &Network, host: &dyn Host) -> Result<Question, Failure> {
        self.files.admit(network)?;
        let mut question = self.problem().question(&self.input, network, self.search.memory_bytes(), host)?;
        question.old = self.near.as_ref().map(|path| self.input.old_set(path, network, host)).transpose()?;
        let Some(path) = &self.start else { return Ok(question) };
        let (start, verdict) = question.judge(path, self.flags.kind.form(), &self.input, network)?;
        verdict.map_err(|violation| Error::InvalidStart { violation })?;
        Ok(Question { instance: question.instance.start(start)?, ..question })
    }

    /// Whether it asks for one best set, by the default method.
    pub(super) fn is_plain(&self) -> bool {
        let Extras { all, minimal, roles, .. } = self.extras;
        matches!(self.method, MethodName::Auto) && !(all || minimal || roles) && self.curve.is_none()
    }

    /// A flag that was given, and is not about all optimal sets.
    pub(super) fn single_flag(&self) -> Option<&'static str> {
        let center = (self.flags.kind == ProblemName::Center).then_some("--problem center");
        center.or(self.near.as_ref().map(|_| "--near")).or(self.curve.as_ref().map(|_| "--curve"))
    }

    pub(super) fn solver(&self) -> Solver {
        self.search.solver_from(Solver::new()).method(self.method.into())
    }

    pub fn minimal_sets<'a>(
        &self,
        question: &'a Question,
        host: &dyn Host,
    ) -> Result<MinimalSets<'a, usize>, Error> {
        search(host, self.solver(), |solver| solver.minimal_sets(&question.instance, &question.problem))
    }

    /// The answer, with all that the options ask for but the minimal sets.
    pub fn find<'a>(
        &self,
        question: &Question,
        network: &'a Network,
        host: &dyn Host,
        since: Instant,
    ) -> Result<Answer<'a>, Failure> {
        self.answer(self.flags.clone(), 1, question, network, host, since)
    }

    /// The first of so many `solves`, which share the time that is left.
    pub(super) fn answer<'a>(
        &self,
        problem: Problem,
        solves: usize,
        question: &Question,
        network: &'a Network,
        host: &dyn Host,
        since: Instant,
    ) -> Result<Answer<'a>, Failure> {
        let extras = &self.extras;
        let find_roles = || question.roles(&self.solver(), problem.kind.form(), network, host);
        let roles = extras.roles.then(find_roles).transpose()?;
        let all = extras
            .all
            .then(|| search(host, self.solver(), |solver| question.all_sets(solver, host)))
            .transpose()?;
        let ((of_roles, roles), (of_all, all)) = (roles.unzip(), all.unzip());
        let later_stop = of_all.as_ref().map(|report| report.stop);
        let report = match of_roles.or(of_all) {
            Some(report) => report,
            None => {
                let size = (network.graph().vertex_count() + network.graph().edge_count()) as u64;
                let brief = (extras.minimal && self.search.iterations.is_none())
                    .then(|| BEFORE_MINIMAL[0] + BEFORE_MINIMAL[1] * size);
                let solver = brief.into_iter().fold(self.solver(), Solver::iterations);
                let solve = |solver: &Solver| question.report(solver, self.max_new);
                search(host, solver, |solver| solver.within_share(solves, solve))?
            }
        };
        let statistics = self.statistics.then(|| Statistics::of(&report));
        let Report { outcome, stop, .. } = report;
        if let Some(failure) = outcome.solution().and_then(|solution| solution.failure.as_ref()) {
            host.note(failure.to_string());
        }
        let explain = |reason: &Infeasibility<usize>| {
            let limit = self.max_new.filter(|_| *reason == Infeasibility::Exhausted);
            let limit = limit.map(|most| format!(" under --max-new {most}")).unwrap_or_default();
            question.explain(reason, &problem, &self.input, network) + &limit
        };
        let set = outcome.set();
        Ok(Answer {
            network,
            assignment: extras.assign.then(|| Assignment::of(set, question, network)).transpose()?,
            findings: Findings::of(set, &problem, question, extras.failures)?,
            changes: question.old.as_ref().map(|old| set.map(|set| old.changes(set))),
            pieces: set.map(|set| question.pieces(set)),
            reason: if let Outcome::Infeasible(reason) = &outcome { Some(explain(reason)) } else { None },
            has_links: self.input.link_flag().is_some(),
            step: None,
            stop: later_stop.unwrap_or(stop),
            problem,
            outcome,
            statistics,
            all,
            roles,
            time: since.elapsed(),
        })
    }

    pub fn write_files(
        &self,
        answer: &Answer<'_>,
        question: &Question,
        host: &dyn Host,
    ) -> Result<(), Failure> {
        self.files.write(answer, question, &self.input, host)
    }
}
