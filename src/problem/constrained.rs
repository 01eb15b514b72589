use super::{DominationProblem, Violation};
use crate::Error;
use crate::formulation::{Formulation, Row};
use crate::graph::{Graph, VertexSet};

/// Another problem, whose sets must also satisfy linear [rows](Row) on the vertices `0..n`.
/// [`Instance::row`](crate::Instance::row) states a row by the caller's ids instead.
///
/// Rows that the best sets satisfy anyway cost little, and so do rows on a covering problem whose
/// coefficients are all 1. Others leave the proof to the slower, general engines.
///
/// ```
/// use domination::problem::{Connected, Constrained};
/// use domination::{Instance, formulation::Row};
///
/// let ring = Instance::from_edges((0..6).map(|v| (v, (v + 1) % 6)))?;
/// let problem = Constrained::new(Connected::new(), [Row::at_most([0, 1, 2, 3], 1)]);
/// assert!(ring.solve(&problem)?.is_infeasible());
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constrained<P> {
    problem: P,
    rows: Vec<Row>,
}

impl<P: DominationProblem> Constrained<P> {
    /// `problem` under `rows`. Solving fails if a row names a vertex that is not in the graph.
    pub fn new(problem: P, rows: impl IntoIterator<Item = Row>) -> Self {
        Self { problem, rows: rows.into_iter().collect() }
    }

    fn check_rows(&self, set: &VertexSet) -> Result<(), Violation> {
        let Some(place) = self.rows.iter().position(|row| !row.holds_for(set)) else { return Ok(()) };
        let vertices = self.rows[place].terms().map(|(vertex, _)| vertex).collect();
        Err(Violation::Other { message: format!("row {place} does not hold"), vertices })
    }
}

impl<P: DominationProblem> DominationProblem for Constrained<P> {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = self.problem.formulate(graph)?;
        self.rows.iter().try_for_each(|row| formulation.add_row(row.clone()).map(drop))?;
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        self.check_rows(set).and_then(|()| self.problem.check(graph, set))
    }

    fn check_until(
        &self,
        graph: &Graph,
        set: &VertexSet,
        stop: &dyn Fn() -> bool,
    ) -> Option<Result<(), Violation>> {
        match self.check_rows(set) {
            Ok(()) => self.problem.check_until(graph, set, stop),
            refusal => Some(refusal),
        }
    }

    fn validate(&self, graph: &Graph) -> Result<(), Error> {
        self.problem.validate(graph)
    }

    fn takes_servers(&self) -> bool {
        self.problem.takes_servers()
    }
}
