//! The dissertation's own integer programs, solved by CBC. They are here for study and comparison:
//! [`Solver`](crate::Solver) is much faster. All of them minimize the number of vertices.

mod club;
mod connected;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use super::{UndirectedGraph, disconnection, named};
use crate::exact::cbc::{CbcOptions, Enforce};
use crate::formulation::{Cost, Formulation, Row};
use crate::graph::{Graph, VertexSet};
use crate::problem::{Club, Connected};
use crate::search::{Budget, Incumbent, Limits, Program, Work};
use crate::{DominationProblem, Error, Infeasibility, Instance, Outcome, Solution, heuristic};

/// The most nonzeros that a compact club model may have; it has about `2 s n (m + 2n)`.
pub const MAX_NONZEROS: usize = 10_000_000;

/// An integer program for dominating clubs or for connected domination.
///
/// ```
/// use domination::theory::models::{Model, Switches};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let compact = Model::CompactClub { s: 2, switches: Switches::ALL };
/// assert_eq!(compact.solve(&path, None)?.value(), Some(3.0));
/// assert_eq!(Model::SpanningTree.solve(&path, None)?.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The smallest dominating `s`-club, by (3.2)-(3.9) with symmetric path variables.
    CompactClub {
        /// The greatest diameter.
        s: usize,
        /// The variant of the model.
        switches: Switches,
    },
    /// The smallest connected dominating set, by compact club models with rising `s` (chapter 6).
    RisingClubs {
        /// The variant of each model.
        switches: Switches,
    },
    /// The smallest connected dominating set, by (6.9)-(6.14) with lazy subtour rows.
    SpanningTree,
    /// The smallest connected dominating set, by (6.15)-(6.17): nothing but lazy minimal vertex
    /// cuts, and one row that excludes the empty set.
    VertexCuts,
}

/// The variants of the compact club model. Start from a constant, and change its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Switches {
    /// DCF: require the diameter-critical vertices (Proposition 3).
    pub critical_fixing: bool,
    /// NIF: forbid each vertex whose neighbourhood lies in another's (Proposition 2).
    pub inclusion_fixing: bool,
    /// The rows that ask for domination.
    pub domination: DominationRows,
}

impl Switches {
    /// The column "Basic" of Table 3.1.
    pub const BASIC: Self =
        Self { critical_fixing: false, inclusion_fixing: false, domination: DominationRows::Closed };
    /// The column "DCF".
    pub const DCF: Self = Self { critical_fixing: true, ..Self::BASIC };
    /// The column "NIF".
    pub const NIF: Self = Self { inclusion_fixing: true, ..Self::BASIC };
    /// The column "ONI".
    pub const ONI: Self = Self { domination: DominationRows::Open, ..Self::BASIC };
    /// The column "All".
    pub const ALL: Self = Self { critical_fixing: true, inclusion_fixing: true, ..Self::ONI };
}

/// How the compact club model asks for domination. A graph with a universal vertex always gets the
/// closed rows, since the others would cut that vertex off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DominationRows {
    /// (3.3): every closed neighbourhood holds a chosen vertex.
    Closed,
    /// (3.11), ONI: every open neighbourhood does.
    Open,
    /// (6.1)-(6.3): the open neighbourhoods also hold `n + p - 2` chosen vertices in all, where `p`
    /// is the total domination number, which CBC finds first.
    Counted,
}

impl Model {
    /// Solves this model on `graph`, starting from a greedy set as section 3.7 does. This takes
    /// exponential time at worst; at `time_limit` it returns the best set and bound so far.
    ///
    /// # Errors
    /// `s = 0`, a model of more than [`MAX_NONZEROS`] nonzeros, or a failure of CBC.
    pub fn solve<G: UndirectedGraph>(
        self,
        graph: G,
        time_limit: Option<Duration>,
    ) -> Result<Outcome<G::NodeId>, Error> {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let limits = Limits { deadline, ..Limits::default() };
        let instance = Instance::new(graph)?;
        let graph = &instance.graph;
        let problem: Box<dyn DominationProblem> = match self {
            Self::CompactClub { s, .. } => Box::new(Club::new(s)?),
            _ => Box::new(Connected::new()),
        };
        if let Some(reason) = disconnection(&instance) {
            return Ok(Outcome::Infeasible(reason));
        }
        let incumbent = smallest(graph, &problem);
        let mut budget = Budget::new(&limits, Work::MAX);
        if let Self::CompactClub { s, .. } = self {
            club::check_size(graph, s)?;
        }
        heuristic::backbone::greedy(&problem.formulate(graph)?, &incumbent, &mut budget);
        self.run(graph, &incumbent, &mut budget)?;
        let bound = incumbent.bound() as f64;
        let solution = |set: VertexSet| Solution {
            value: set.len() as f64,
            set: named(&instance, set.iter()),
            bound,
            failure: None,
        };
        Ok(match (incumbent.best(), incumbent.is_settled()) {
            (Some(set), true) => Outcome::Optimal(solution(set)),
            (Some(set), false) => Outcome::Feasible(solution(set)),
            (None, true) => Outcome::Infeasible(Infeasibility::Exhausted),
            (None, false) => Outcome::Unknown { bound },
        })
    }

    /// `graph` is connected and not empty.
    fn run(self, graph: &Graph, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Result<(), Error> {
        match self {
            Self::CompactClub { s, switches } => club::solve(graph, s, switches, incumbent, budget),
            Self::RisingClubs { switches } => club::solve_rising(graph, switches, incumbent, budget),
            Self::SpanningTree => connected::solve_spanning_tree(graph, incumbent, budget),
            Self::VertexCuts => connected::solve_vertex_cuts(graph, incumbent, budget),
        }
    }
}

/// An incumbent that keeps the smallest set which passes the check of `problem`.
fn smallest<'a>(graph: &'a Graph, problem: &'a dyn DominationProblem) -> Incumbent<'a> {
    Incumbent::new(|set| problem.check(graph, set).is_ok().then(|| set.len() as Cost))
}

/// The program that counts chosen vertices, and has `variable_count` variables in all.
fn counting_program(graph: &Graph, variable_count: usize, rows: Vec<Row>) -> Program {
    let mut program = Program::of_formulation(&Formulation::new(graph), Vec::new());
    program.costs.resize(variable_count, 0);
    (program.rows, program.whole_count) = (rows, variable_count);
    program
}

/// CBC's cuts, heuristics and strong branching slow all these models down severalfold.
fn options(integer_count: usize, enforce: Enforce<'_>) -> CbcOptions<'_> {
    CbcOptions { integer_count, enforce, plain_nodes: u64::MAX }
}

fn closed_rows(graph: &Graph) -> Vec<Row> {
    graph.vertices().map(|v| Row::at_least(graph.neighbors(v).chain([v]), 1)).collect()
}
