//! `domination solve`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use domination::io::Network;
use domination::{Error, Method, Report, Solver};

use crate::answer::{self, Answer};
use crate::extras::{self, Extras};
use crate::failure::{Failure, Status, note};
use crate::input::Input;
use crate::problem::Problem;
use crate::question::{Member, Question, Task};
use crate::watch::Watch;
use crate::{Ending, output};

/// How long past the time limit input is still read and answered.
const GRACE: Duration = Duration::from_millis(700);
/// Before the minimal sets, the search for a best one gets so many iterations, and these for each
/// vertex and edge. That proves any graph whose minimal sets can all be listed.
const BEFORE_MINIMAL: [u64; 2] = [200_000, 5];

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Heuristics and exact engines chosen from the instance
    Auto,
    /// The generic branch-and-cut alone
    BranchAndCut,
    /// CBC's own search
    Cbc,
    /// One greedy construction
    Greedy,
    /// Simulated annealing
    Annealing,
    /// Reductions, then local search
    LocalSearch,
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Auto => Self::Auto,
            MethodName::BranchAndCut => Self::BranchAndCut,
            MethodName::Cbc => Self::Cbc,
            MethodName::Greedy => Self::Greedy,
            MethodName::Annealing => Self::Annealing,
            MethodName::LocalSearch => Self::LocalSearch,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchOptions {
    /// Stop the whole run after this long, with the best set so far
    #[arg(long, value_name = "SECONDS", value_parser = duration, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop after N steps of about a microsecond; with one thread the answer is repeatable
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Stop once the relative gap is at most G, such as 0.01 for 1%
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    gap: Option<f64>,
    /// Let the search take about this many megabytes [default: 800, or more for a huge graph]
    #[arg(long, value_name = "MB")]
    memory: Option<usize>,
    /// Use at most N threads [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Seed the random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub fn duration(word: &str) -> Result<Duration, &'static str> {
    let seconds = word.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds that is not negative")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl SearchOptions {
    pub fn deadline(&self, began: Instant) -> Option<Instant> {
        began.checked_add(self.time_limit?)
    }

    /// `base` with these options, but for the time limit.
    pub fn solver_from(&self, base: Solver) -> Solver {
        let solver = base.threads(self.threads.unwrap_or(0)).seed(self.seed);
        let solver = self.gap.into_iter().fold(solver, Solver::gap);
        let solver = self
            .memory
            .map(|megabytes| megabytes.saturating_mul(1_000_000))
            .into_iter()
            .fold(solver, Solver::memory_limit);
        self.iterations.into_iter().fold(solver, Solver::iterations)
    }
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    problem: Problem,
    #[command(flatten)]
    search: SearchOptions,
    /// How to search
    #[arg(long, value_name = "NAME", default_value = "auto", ignore_case = true, help_heading = "Search")]
    method: MethodName,
    /// Improve on the set in this solution file
    #[arg(long, value_name = "FILE", help_heading = "Search")]
    start: Option<PathBuf>,
    #[command(flatten)]
    extras: Extras,
    /// Print one line of JSON for each graph
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Show the time and the work of each engine, and the sets and bounds that it gave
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
    input: Input,
}

impl Solve {
    pub fn run(&self, began: Instant) -> Ending {
        self.problem.validate(&self.input)?;
        self.extras.validate(&self.problem)?;
        let inputs: Vec<&Path> =
            self.problem.files().chain(self.input.files()).chain([self.input.file.as_path()]).collect();
        let files: Vec<&PathBuf> = [&self.svg, &self.dot, &self.solution].into_iter().flatten().collect();
        files.iter().try_for_each(|path| output::probe(path, &inputs))?;
        let fallback = self.json.then(|| answer::unknown(&self.problem));
        let watch = Watch::start(self.search.deadline(began), GRACE, fallback)?;
        let mut networks = self.input.networks(self.problem.wants_stored_weights(), !files.is_empty())?;
        let (mut status, mut answered, mut since) = (Status::Found, 0u64, began);
        while let Some(network) = watch.read(|| networks.next()) {
            if answered > 0 && watch.is_over(GRACE) {
                note(format_args!("stopped after graph {answered}, before the end of the input"));
                return Ok(Status::NotFound);
            }
            let network = network?;
            let context = Context { network: &network, watch: &watch, since, is_first: answered == 0 };
            status = status.max(match watch.read(|| self.problem.task(&self.input, &network))? {
                Task::Vertices(question) => self.answer(question, context)?,
                Task::Pieces(question) => self.answer(question, context)?,
            });
            (answered, since) = (answered + 1, Instant::now());
        }
        Ok(status)
    }

    fn with_start<N: Member>(
        &self,
        question: Question<N>,
        network: &Network,
    ) -> Result<Question<N>, Failure> {
        let Some(path) = &self.start else { return Ok(question) };
        let judged = question.judge(path, self.problem.kind.form(), &self.input, network)?;
        let (start, _) = judged.map_err(|violation| Error::InvalidStart { violation })?;
        Ok(Question { instance: question.instance.start(start)?, ..question })
    }

    fn solver(&self) -> Solver {
        self.search.solver_from(Solver::new()).method(self.method.into())
    }

    fn answer<N: Member>(&self, question: Question<N>, context: Context<'_>) -> Ending {
        let question = context.watch.read(|| self.with_start(question, context.network))?;
        let answer = self.find(&question, context)?;
        answer.outcome.solution().and_then(|solution| solution.failure.as_ref()).into_iter().for_each(note);
        let separated = if context.is_first || self.json { Ok(()) } else { output::print("\n") };
        // A failure of one output does not cost the others.
        let (written, printed) = if self.extras.minimal {
            let list = |solver: &Solver| solver.minimal_sets(&question.instance, &question.problem);
            (
                self.write_files(&answer),
                extras::print_minimal(&answer, context.watch.search(self.solver(), list)?, self.json),
            )
        } else {
            let printed =
                output::print(&if self.json { format!("{}\n", answer.json()) } else { answer.plain() });
            (self.write_files(&answer), printed)
        };
        written.and(separated).and(printed).map(|()| Status::found_if(answer.outcome.set().is_some()))
    }

    fn find<'a, N: Member>(
        &'a self,
        question: &Question<N>,
        context: Context<'a>,
    ) -> Result<Answer<'a, N>, Failure> {
        let (Context { network, watch, since, .. }, extras) = (context, &self.extras);
        let find_roles = |solver: &Solver| question.roles(solver, self.problem.kind.form(), network);
        let roles = extras.roles.then(|| watch.search(self.solver(), find_roles)).transpose()?;
        let all = extras
            .all
            .then(|| watch.search(self.solver(), |solver| question.all_sets(solver)))
            .transpose()?;
        let ((of_roles, roles), (of_all, all)) = (roles.unzip(), all.unzip());
        let later_stop = of_all.as_ref().map(|report| report.stop);
        let Report { outcome, stop, engines, .. } = match of_roles.or(of_all) {
            Some(report) => report,
            None => {
                let size = (network.graph().vertex_count() + network.graph().edge_count()) as u64;
                let brief = (extras.minimal && self.search.iterations.is_none())
                    .then(|| BEFORE_MINIMAL[0] + BEFORE_MINIMAL[1] * size);
                let solver = brief.into_iter().fold(self.solver(), Solver::iterations);
                watch.search(solver, |solver| solver.report(&question.instance, &question.problem))?
            }
        };
        let is_direct = self.problem.distance.is_none_or(|hops| hops == 1)
            && !self.input.service_flags().contains(&"--reach");
        Ok(Answer {
            problem: &self.problem,
            network,
            assignment: extras
                .assign
                .then(|| question.assignment(outcome.set(), network, is_direct))
                .transpose()?,
            outcome,
            stop: later_stop.unwrap_or(stop),
            engines: self.statistics.then_some(engines),
            all,
            roles,
            time: since.elapsed(),
        })
    }

    fn write_files<N: Member>(&self, answer: &Answer<'_, N>) -> Result<(), Failure> {
        let (network, set) = (answer.network, answer.pieces());
        let pieces = set.as_deref().unwrap_or_default();
        if let (Some(path), None) = (&self.solution, &set) {
            note(format_args!("there is no set, so {} is not written", path.display()));
        }
        let solution = self.solution.as_ref().filter(|_| set.is_some());
        let written = [
            solution.map(|path| output::write(Some(path), |file| network.write_pieces(file, pieces))),
            self.dot
                .as_ref()
                .map(|path| output::write(Some(path), |file| network.write_pieces_dot(file, pieces))),
            self.svg.as_ref().map(|path| {
                output::write(Some(path), |file| network.write_pieces_svg(file, pieces, &answer.title()))
            }),
        ];
        written.into_iter().flatten().collect()
    }
}

/// Where one graph stands in the run.
#[derive(Clone, Copy)]
struct Context<'a> {
    network: &'a Network,
    watch: &'a Watch,
    since: Instant,
    is_first: bool,
}
