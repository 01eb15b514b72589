//! The limits and the method of a search.

use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};

use crate::{LpSolver, Method, NodeOrder, Solver};

#[derive(Clone, Copy, ValueEnum)]
pub enum MethodName {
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

#[derive(Clone, Copy, ValueEnum)]
enum NodeOrderName {
    /// The newest node first
    DepthFirst,
    /// The node of least bound first
    BestBound,
}

#[derive(Clone, Copy, ValueEnum)]
enum LpSolverName {
    /// The dense or the revised simplex of this program
    BuiltIn,
    /// COIN-OR's Clp
    Clp,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchOptions {
    /// Stop the whole run after this long, with the best set so far
    #[arg(long, value_name = "SECONDS", value_parser = duration, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop after N steps of about a microsecond; with one thread the answer is repeatable
    #[arg(long, value_name = "N")]
    pub(super) iterations: Option<u64>,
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
    /// The order of the nodes in branch-and-cut [default: chosen from the instance]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    node_order: Option<NodeOrderName>,
    /// What solves the linear programs of branch-and-cut
    #[arg(long, value_name = "NAME", default_value = "built-in", ignore_case = true)]
    lp_solver: LpSolverName,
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

    pub(super) fn memory_bytes(&self) -> Option<usize> {
        self.memory.map(|megabytes| megabytes.saturating_mul(1_000_000))
    }

    /// `base` with these options, but for the time limit.
    pub fn solver_from(&self, base: Solver) -> Solver {
        let solver = base.threads(self.threads.unwrap_or(0)).seed(self.seed);
        let solver = solver.lp_solver(match self.lp_solver {
            LpSolverName::BuiltIn => LpSolver::BuiltIn,
            LpSolverName::Clp => LpSolver::Clp,
        });
        let solver = match self.node_order {
            Some(NodeOrderName::DepthFirst) => solver.node_order(NodeOrder::DepthFirst),
            Some(NodeOrderName::BestBound) => solver.node_order(NodeOrder::BestBound),
            None => solver,
        };
        let solver = self.gap.into_iter().fold(solver, Solver::gap);
        let solver = self.memory_bytes().into_iter().fold(solver, Solver::memory_limit);
        self.iterations.into_iter().fold(solver, Solver::iterations)
    }
}
