use super::Row;
use crate::graph::{Graph, VertexSet};

/// A family of rows that every feasible set satisfies, generated on demand.
///
/// The driver calls it from several threads, and ignores rows that are not violated. A row that
/// cuts off a feasible set makes the answer wrong.
///
/// ```
/// use domination::formulation::{Cuts, Row, Separator};
/// use domination::graph::{Graph, VertexSet};
///
/// /// No two chosen vertices are adjacent.
/// struct NoEdge;
///
/// impl Separator for NoEdge {
///     fn name(&self) -> &str {
///         "no-edge"
///     }
///
///     fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
///         for (u, v) in graph.edges().filter(|&(u, v)| set.contains(u) && set.contains(v)) {
///             cuts.add(Row::at_most([u, v], 1));
///         }
///     }
/// }
/// ```
pub trait Separator: Send + Sync {
    /// A short name, by which a caller can find it in a list.
    fn name(&self) -> &str;

    /// Adds rows that the candidate `set` violates. If no separator rejects a set that fails the
    /// problem's check, the driver excludes just that set, which is exact but slow.
    fn enforce(&self, _graph: &Graph, _set: &VertexSet, _cuts: &mut Cuts<'_>) {}

    /// Adds rows that the fractional `point`, one value per vertex, violates. This only tightens
    /// the bound, so it may miss some.
    fn strengthen(&self, _graph: &Graph, _point: &[f64], _cuts: &mut Cuts<'_>) {}
}

/// Collects the rows of one round of separation.
#[derive(Default)]
pub struct Cuts<'a> {
    rows: Vec<Row>,
    /// Room for rows beyond [`Cuts::ENOUGH`].
    extra: usize,
    work: u64,
    stop: Option<&'a (dyn Fn() -> bool + Sync)>,
}

impl<'a> Cuts<'a> {
    /// More rows than this in one round slow the LP more than they help it.
    const ENOUGH: usize = 200;

    /// An empty collection, for calling a separator directly.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn until(stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { stop: Some(stop), ..Self::default() }
    }

    pub(crate) fn with_room_for(self, extra: usize) -> Self {
        Self { extra, ..self }
    }

    /// Adds a row.
    pub fn add(&mut self, row: Row) {
        self.rows.push(row);
    }

    /// Whether a separator should return now: the round has enough rows, or the run is over.
    pub fn is_done(&self) -> bool {
        self.rows.len() >= Self::ENOUGH + self.extra || self.stop.is_some_and(|stop| stop())
    }

    /// How many more rows the round takes.
    pub(crate) fn room(&self) -> usize {
        (Self::ENOUGH + self.extra).saturating_sub(self.rows.len())
    }

    /// Lets the rows so far not count against the round, as befits very short ones.
    pub(crate) fn make_room(&mut self) {
        self.extra += self.rows.len();
    }

    pub(crate) fn rewrite(&mut self, rewrite: impl Fn(&Row) -> Row) {
        self.rows.iter_mut().for_each(|row| *row = rewrite(row));
    }

    /// The rows so far.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Counts `work`, in about nanoseconds, towards [`Solver::iterations`](crate::Solver::iterations) and
    /// the engines' shares. One pass over the graph and the rows that are added are counted anyway.
    pub fn spend(&mut self, work: u64) {
        self.work = self.work.saturating_add(work);
    }

    /// Counts `work`, and says whether the run goes on.
    pub(crate) fn go_on(&mut self, work: u64) -> bool {
        self.spend(work);
        // A look at the clock is worth making about once in 65 µs.
        self.work >> 16 == (self.work - work) >> 16 || !self.stop.is_some_and(|stop| stop())
    }

    /// About the nanoseconds that the round took.
    pub(crate) fn work(&self, graph: &Graph) -> u64 {
        let terms: usize = self.rows.iter().map(|row| 10 + row.terms().len()).sum();
        self.work.saturating_add(4 * (graph.vertex_count() + graph.edge_count() + terms) as u64)
    }

    pub(crate) fn into_rows(self) -> Vec<Row> {
        self.rows
    }
}

impl std::fmt::Debug for Cuts<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(&self.rows).finish()
    }
}
