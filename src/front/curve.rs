//! `--curve`: one answer for each budget or each k.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::failure::Failure;
use super::names::ProblemName;
use super::numbers::amount;
use super::problem::Problem;
use super::question::Question;
use super::solve::Solve;
use super::{Host, files, search};
use crate::graph::VertexSet;
use crate::io::{Network, rounded, write_curve_svg};
use crate::{Outcome, Solver, Stop};

const MOST_STEPS: usize = 10_000;

/// The budgets or the values of k, in rising order. There is at least one.
#[derive(Clone)]
pub struct Steps(Vec<f64>);

impl Steps {
    pub(super) fn parse(word: &str) -> Result<Self, String> {
        let steps: Vec<f64> = match word.split_once("..") {
            None if word.contains(':') => {
                return Err("expected FROM..TO[:STEP], or a list such as 10,20,50".into());
            }
            None => word.split(',').map(amount).collect::<Result<_, _>>()?,
            Some((from, rest)) => {
                let (to, step) = rest.split_once(':').unwrap_or((rest, "1"));
                let (from, to, step) = (amount(from)?, amount(to)?, amount(step)?);
                let steps = (0..=MOST_STEPS).map(|place| rounded(from + place as f64 * step));
                steps.take_while(|&step| step <= rounded(to)).collect()
            }
        };
        if steps.is_empty() || !steps.is_sorted_by(|one, next| one < next) {
            return Err("the steps must rise".into());
        } else if steps.len() > MOST_STEPS {
            return Err(format!("that is more than {MOST_STEPS} steps; give a STEP, as in FROM..TO:STEP"));
        }
        Ok(Self(steps))
    }

    pub(super) fn first(&self) -> f64 {
        self.0[0]
    }

    pub(super) fn validate(&self, problem: &Problem) -> Result<(), Failure> {
        let kind = problem.kind;
        let clash = match kind.varies_k() {
            _ if problem.planning.budget.is_some() => "--budget",
            true if problem.k.is_some() => "-k",
            true if self.0.iter().any(|&k| k < 1.0 || k.fract() != 0.0) => {
                return Err(format!(
                    "--curve gives -k for --problem {kind}, so its steps are whole and at least 1"
                )
                .into());
            }
            false if !kind.is_for_planning() => return Err(problem.refusal("--curve", "it has no budget")),
            false if problem.planning.serve.is_some() => "--serve",
            _ => return Ok(()),
        };
        Err(format!("--curve gives the {} of each answer, so it does not go with {clash}", kind.step_name())
            .into())
    }
}

impl ProblemName {
    fn varies_k(self) -> bool {
        matches!(self, Self::MaxCoverage | Self::Center)
    }

    /// What the steps of a curve are.
    pub fn step_name(self) -> &'static str {
        if self.varies_k() { "k" } else { "budget" }
    }
}

impl Problem {
    /// The problem at one step of a curve.
    pub(super) fn at(&self, step: f64) -> Self {
        let mut problem = self.clone();
        if self.kind.varies_k() {
            problem.k = Some(step as usize);
        } else {
            problem.planning.budget = Some(step);
        }
        problem
    }

    /// The problem of the whole curve.
    pub fn without_step(&self) -> Self {
        let mut problem = Self { k: self.k.filter(|_| !self.kind.varies_k()), ..self.clone() };
        problem.planning.budget = None;
        problem
    }
}

/// What it takes to draw a curve.
pub struct Chart {
    points: Vec<(f64, Outcome<usize>)>,
    axes: [&'static str; 2],
    title: String,
}

impl Chart {
    pub(super) fn write(&self, file: &mut dyn Write) -> io::Result<()> {
        write_curve_svg(file, &self.points, self.axes, &self.title)
    }
}

impl Solve {
    pub fn has_curve(&self) -> bool {
        self.curve.is_some()
    }

    /// Hands `take` the answer for each step. `question` is that of the first, and becomes that of the last.
    pub fn trace(
        &self,
        question: &mut Question,
        network: &Network,
        host: &dyn Host,
        mut since: Instant,
        take: &mut dyn FnMut(&Answer<'_>) -> Result<(), Failure>,
    ) -> Result<Chart, Failure> {
        let steps = self.curve.as_ref().map_or(&[][..], |steps| &steps.0);
        let mut points: Vec<(f64, Outcome<usize>)> = Vec::new();
        for &step in steps {
            let problem = self.flags.at(step);
            if let Some((_, before)) = points.last() {
                question.advance(&problem, network, before.set())?;
            }
            let solves = steps.len() - points.len();
            let answer =
                Answer { step: Some(step), ..self.answer(problem, solves, question, network, host, since)? };
            take(&answer)?;
            since = Instant::now();
            points.push((step, answer.outcome));
            let is_late = || search(host, Solver::new(), |solver| solver.time_left() == Some(Duration::ZERO));
            if points.len() < steps.len() && (answer.stop == Stop::Cancelled || is_late()) {
                host.note(format!("the curve stops after {} of {} steps", points.len(), steps.len()));
                break;
            }
        }
        let axes = [self.flags.kind.step_name(), self.problem().measure()];
        Ok(Chart {
            points,
            axes,
            title: format!("{}: {} for each {}", self.flags.name_on(network), axes[1], axes[0]),
        })
    }

    pub fn write_chart(&self, chart: &Chart) -> Result<(), Failure> {
        self.files.svg.iter().try_for_each(|path| files::write(path, |file| chart.write(file)))
    }
}

impl Question {
    /// Becomes the question of `problem`, a later step of a curve, and starts from the set `before`.
    fn advance(
        &mut self,
        problem: &Problem,
        network: &Network,
        before: Option<&[usize]>,
    ) -> Result<(), Failure> {
        let mut instance = self.instance.clone();
        let mut set = before.unwrap_or_default().to_vec();
        match problem.planning.budget {
            _ if self.center.is_some() => {
                self.center = Some(problem.center(network)?);
                self.instance = if before.is_some() { instance.start(set)? } else { instance };
                return Ok(());
            }
            Some(budget) => instance = instance.budget(budget)?,
            None => {
                self.problem = problem.with_size()?;
                // A set has exactly k members, and more of them serve no less.
                let taken: VertexSet = set.iter().copied().chain(instance.forbidden.iter()).collect();
                let spare = taken.complement(instance.ids.len());
                set.extend(spare.iter().take(problem.k.unwrap_or(0).saturating_sub(set.len())));
            }
        }
        self.instance = if before.is_some() { instance.following(&self.problem, &set)? } else { instance };
        Ok(())
    }
}
