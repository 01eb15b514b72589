//! `domination solve`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use domination::io::Network;
use domination::{Error, Method, Report, Solver, Verdict};

use crate::answer::{self, AllSets, Answer};
use crate::failure::{Failure, Status, note};
use crate::input::Input;
use crate::problem::{Problem, Question};
use crate::watch::Watch;
use crate::{Ending, output};

/// How long past the time limit input is still read and answered.
const GRACE: Duration = Duration::from_millis(700);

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
    /// List every optimal set
    #[arg(long, help_heading = "Search")]
    all: bool,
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
        self.problem.validate()?;
        let inputs: Vec<&Path> = self.problem.files().chain([self.input.file.as_path()]).collect();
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
            let task = watch.read(|| self.task(&network))?;
            let solver = self.search.solver_from(Solver::new()).method(self.method.into());
            let (Report { outcome, stop, engines, .. }, all) =
                watch.search(solver, |solver| self.solve(solver, &task))?;
            status = status.max(Status::found_if(outcome.set().is_some()));
            outcome.solution().and_then(|solution| solution.failure.as_ref()).into_iter().for_each(note);
            let engines = self.statistics.then_some(engines);
            let answer = Answer {
                problem: &self.problem,
                network: &network,
                outcome,
                stop,
                engines,
                all,
                time: since.elapsed(),
            };
            self.deliver(&answer, answered == 0)?;
            (answered, since) = (answered + 1, Instant::now());
        }
        Ok(status)
    }

    fn task(&self, network: &Network) -> Result<Question, Failure> {
        let task = self.problem.task(&self.input, network)?;
        let Some(path) = &self.start else { return Ok(task) };
        let start = self.input.read_beside(path, |reader, file| reader.read_solution(file, network))?;
        if let Verdict::Violated(violation) = task.instance.check(&task.problem, start.iter().copied())? {
            let violation = violation.map(|vertex| answer::label(network, vertex)).to_string();
            return Err(Error::InvalidStart { violation }.into());
        }
        Ok(Question { instance: task.instance.start(start)?, ..task })
    }

    fn solve(&self, solver: &Solver, task: &Question) -> Result<(Report<usize>, Option<AllSets>), Error> {
        if !self.all {
            return Ok((solver.report(&task.instance, &task.problem)?, None));
        }
        let mut optimal = solver.optimal_sets(&task.instance, &task.problem)?;
        let found = optimal.by_ref().map_while(|set| set.inspect_err(|error| note(error)).ok());
        let mut sets: Vec<Vec<usize>> = found.collect();
        sets.sort_unstable();
        Ok((optimal.report().clone(), Some(AllSets { sets, is_complete: optimal.is_complete() })))
    }

    /// Prints the answer and writes its files. A failure of one does not cost the others.
    fn deliver(&self, answer: &Answer<'_>, is_first: bool) -> Result<(), Failure> {
        let separator = if is_first { "" } else { "\n" };
        let printed =
            output::print(&if self.json { answer.json() } else { format!("{separator}{}", answer.plain()) });
        let (network, set) = (answer.network, answer.outcome.set());
        let members = set.unwrap_or_default();
        if let (Some(path), None) = (&self.solution, set) {
            note(format_args!("there is no set, so {} is not written", path.display()));
        }
        let written = [
            self.solution
                .as_ref()
                .zip(set)
                .map(|(path, set)| output::write(Some(path), |file| network.write_solution(file, set))),
            self.dot.as_ref().map(|path| output::write(Some(path), |file| network.write_dot(file, members))),
            self.svg.as_ref().map(|path| {
                output::write(Some(path), |file| network.write_svg(file, members, &answer.title()))
            }),
        ];
        written.into_iter().flatten().chain([printed]).collect()
    }
}
