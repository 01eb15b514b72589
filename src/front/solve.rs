//! The options of a solve, and the way from a network to its answer.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::answer::Answer;
use super::extras::Extras;
use super::failure::Failure;
use super::input::Input;
use super::problem::Problem;
use super::question::Question;
use super::search::{MethodName, SearchOptions};
use super::statistics::Statistics;
use super::{Host, files, search};
use crate::io::Network;
use crate::{Error, MinimalSets, Outcome, Report, Solver};

/// Before the minimal sets, the search for a best one gets so many iterations, and these for each
/// vertex and edge. That proves any graph whose minimal sets can all be listed.
const BEFORE_MINIMAL: [u64; 2] = [200_000, 5];

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub problem: Problem,
    #[command(flatten)]
    pub search: SearchOptions,
    /// How to search
    #[arg(long, value_name = "NAME", default_value = "auto", ignore_case = true, help_heading = "Search")]
    method: MethodName,
    /// Improve on the set in this solution file
    #[arg(long, value_name = "FILE", help_heading = "Search")]
    start: Option<PathBuf>,
    #[command(flatten)]
    pub extras: Extras,
    /// Show what each engine and each separator did, and which engine closed the gap
    #[arg(long, help_heading = "Output")]
    statistics: bool,
    /// Draw the network and the set
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    svg: Option<PathBuf>,
    /// Write them for Graphviz
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    dot: Option<PathBuf>,
    /// Write the set as a PACE solution, which `check` reads
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    solution: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

impl Solve {
    /// Refuses options that do not go together and files that cannot be written, before any is read.
    pub fn validate(&self, host: &dyn Host) -> Result<(), Failure> {
        self.problem.validate(&self.input, host)?;
        self.problem.refuse_idle_values()?;
        self.extras.validate(&self.problem)?;
        let inputs: Vec<&Path> = self
            .problem
            .files()
            .chain(self.input.files())
            .chain(self.input.links.as_deref())
            .chain([self.input.file.as_path()])
            .collect();
        self.outputs().try_for_each(|path| files::probe(path, &inputs))
    }

    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.svg, &self.dot, &self.solution].into_iter().flatten()
    }

    pub fn question(&self, network: &Network, host: &dyn Host) -> Result<Question, Failure> {
        let question = self.problem.question(&self.input, network, self.search.memory_bytes(), host)?;
        let Some(path) = &self.start else { return Ok(question) };
        let judged = question.judge(path, self.problem.kind.form(), &self.input, network)?;
        let (start, _) = judged.map_err(|violation| Error::InvalidStart { violation })?;
        Ok(Question { instance: question.instance.start(start)?, ..question })
    }

    /// Whether it asks for one best set, by the default method.
    pub(super) fn is_plain(&self) -> bool {
        let Extras { all, minimal, roles, .. } = self.extras;
        matches!(self.method, MethodName::Auto) && !(all || minimal || roles)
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
        &'a self,
        question: &Question,
        network: &'a Network,
        host: &dyn Host,
        since: Instant,
    ) -> Result<Answer<'a>, Failure> {
        let extras = &self.extras;
        let find_roles = || question.roles(&self.solver(), self.problem.kind.form(), network, host);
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
                search(host, solver, |solver| solver.report(&question.instance, &question.problem))?
            }
        };
        let statistics = self.statistics.then(|| Statistics::of(&report));
        let Report { outcome, stop, .. } = report;
        if let Some(failure) = outcome.solution().and_then(|solution| solution.failure.as_ref()) {
            host.note(failure.to_string());
        }
        let is_direct = self.problem.distance.is_none_or(|hops| hops == 1)
            && !self.input.service_flags().contains(&"--reach");
        Ok(Answer {
            problem: &self.problem,
            network,
            assignment: extras
                .assign
                .then(|| question.assignment(outcome.set(), network, is_direct))
                .transpose()?,
            coverage: (outcome.set().filter(|_| self.problem.planning.is_partial()))
                .map(|set| question.instance.coverage(&question.problem, set.iter().copied()))
                .transpose()?,
            skipped: question.skipped.clone(),
            pieces: outcome.set().map(|set| question.pieces(set)),
            reason: match &outcome {
                Outcome::Infeasible(reason) => Some(question.explain(reason, &self.input, network)),
                _ => None,
            },
            outcome,
            stop: later_stop.unwrap_or(stop),
            statistics,
            all,
            roles,
            time: since.elapsed(),
        })
    }

    /// A failure of one file does not cost the others.
    pub fn write_files(&self, answer: &Answer<'_>, host: &dyn Host) -> Result<(), Failure> {
        if self.outputs().next().is_none() {
            return Ok(());
        }
        let network = self.input.given.spelled(answer.network)?;
        let pieces = answer.pieces.as_deref().unwrap_or_default();
        if let (Some(path), None) = (&self.solution, &answer.pieces) {
            host.note(format!("there is no set, so {} is not written", path.display()));
        }
        let solution = self.solution.as_ref().filter(|_| answer.pieces.is_some());
        let written = [
            solution.map(|path| files::write(path, |file| network.write_pieces(file, pieces))),
            self.dot.as_ref().map(|path| files::write(path, |file| network.write_pieces_dot(file, pieces))),
            self.svg.as_ref().map(|path| {
                files::write(path, |file| network.write_pieces_svg(file, pieces, &answer.title()))
            }),
        ];
        written.into_iter().flatten().collect()
    }
}
