//! Problems whose answers are not sets of vertices.

use super::{Piece, Violation};
use crate::Error;
use crate::formulation::Row;
use crate::graph::Graph;

/// The most terms in all rows. They then take about a gigabyte, with the cover that is made of them.
const MAX_TERMS: usize = 30_000_000;
/// For each piece or row and each term: the derived instance, its cover and a greedy construction.
const BYTES_PER_LINE: usize = 180;
const BYTES_PER_TERM: usize = 36;
const MEGABYTE: usize = 1_000_000;

/// A problem whose answer is made of [`Piece`]s. It lists the pieces that can be chosen and the rows
/// that they must meet. [`Instance::derive`](crate::Instance::derive) makes an instance of those, on
/// which every call of the solver works, and whose sets are the answers.
///
/// ```
/// use domination::formulation::Row;
/// use domination::graph::Graph;
/// use domination::problem::{Derivation, DerivedProblem, Piece};
/// use domination::{Error, Instance, Solver, Violation};
///
/// /// Every vertex is an end of a chosen edge.
/// struct EdgeCover;
///
/// impl DerivedProblem for EdgeCover {
///     fn derive(&self, graph: &Graph, derivation: &mut Derivation) -> Result<(), Error> {
///         let mut at = vec![Vec::new(); graph.vertex_count()];
///         for (u, v) in graph.edges() {
///             let edge = derivation.offer(Piece::Edge(u, v), 1.0)?;
///             at[u].push(edge);
///             at[v].push(edge);
///         }
///         (0..).zip(at).try_for_each(|(vertex, edges)| derivation.need(vertex, Row::at_least(edges, 1)))
///     }
///
///     fn check(&self, graph: &Graph, pieces: &[Piece]) -> Result<(), Violation> {
///         let ends: Vec<usize> = pieces.iter().flat_map(|piece| piece.vertices()).collect();
///         let missed = graph.vertices().find(|vertex| !ends.contains(vertex));
///         missed.map_or(Ok(()), |vertex| Err(Violation::Unserved { vertex }))
///     }
/// }
///
/// let path = Instance::from(Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?);
/// let (edges, problem) = path.derive(EdgeCover)?;
/// let outcome = Solver::new().solve_instance(&edges, &problem)?;
/// assert_eq!(outcome.set(), Some(&[Piece::Edge(0, 1), Piece::Edge(2, 3)][..]));
/// # Ok::<(), Error>(())
/// ```
pub trait DerivedProblem: Send + Sync {
    /// Describes exactly the answers that [`check`](Self::check) accepts.
    ///
    /// # Errors
    /// Parameters that do not fit `graph`, or those of [`Derivation`].
    fn derive(&self, graph: &Graph, derivation: &mut Derivation) -> Result<(), Error>;

    /// Tests `pieces`, which were all offered, against the definition.
    ///
    /// # Errors
    /// The vertex or pair of `graph` that fails.
    fn check(&self, graph: &Graph, pieces: &[Piece]) -> Result<(), Violation>;
}

/// The pieces and the rows of a [`DerivedProblem`] on one graph.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The graph's own vertices, which cannot be chosen, and then the pieces on offer.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) costs: Vec<f64>,
    /// Each row with the vertex that it serves.
    pub(crate) rows: Vec<(usize, Row)>,
    weights: Vec<f64>,
    terms: usize,
    memory_limit: usize,
}

impl Derivation {
    pub(crate) fn new(weights: Vec<f64>, memory_limit: usize) -> Self {
        let pieces = (0..weights.len()).map(Piece::Vertex).collect();
        Self { pieces, costs: vec![0.0; weights.len()], rows: Vec::new(), weights, terms: 0, memory_limit }
    }

    /// The weight that the instance gives `vertex`; 1 if it gives none.
    pub fn weight(&self, vertex: usize) -> f64 {
        self.weights.get(vertex).copied().unwrap_or(1.0)
    }

    /// Lets `piece`, which is new, be chosen at `cost`, and returns the number by which rows name it.
    /// The numbers are consecutive.
    ///
    /// # Errors
    /// A piece on an unknown vertex, a bare vertex, or more than 30 million pieces.
    pub fn offer(&mut self, piece: Piece, cost: f64) -> Result<usize, Error> {
        if matches!(piece, Piece::Vertex(_)) {
            return Err(Error::Unsupported("a derived problem offers a vertex as a level of 1".into()));
        }
        piece.vertices().try_for_each(|vertex| self.known(vertex))?;
        self.allow(self.pieces.len(), self.rows.len(), self.terms)?;
        self.pieces.push(piece);
        self.costs.push(cost);
        Ok(self.pieces.len() - 1)
    }

    /// Adds a row that the chosen pieces must meet. If none can, the reason names `vertex`.
    ///
    /// # Errors
    /// An unknown vertex, a number that no piece has, or more than 30 million terms in all rows.
    pub fn need(&mut self, vertex: usize, row: Row) -> Result<(), Error> {
        self.known(vertex)?;
        let offered = self.weights.len()..self.pieces.len();
        if let Some((number, _)) = row.terms().find(|(number, _)| !offered.contains(number)) {
            let (value, expected) = (number.to_string(), "the number of a piece on offer");
            return Err(Error::InvalidParameter { name: "piece", value, expected });
        }
        self.terms += row.terms().len();
        self.rows.push((vertex, row));
        self.allow(self.pieces.len(), self.rows.len(), self.terms)
    }

    /// Refuses an instance of this size.
    pub(super) fn allow(&self, pieces: usize, rows: usize, terms: usize) -> Result<(), Error> {
        Error::at_most("terms in the rows of the derived instance", terms.max(pieces), MAX_TERMS)?;
        let bytes = BYTES_PER_LINE * (pieces + rows) + BYTES_PER_TERM * terms;
        Error::at_most(
            "megabytes for the derived instance under the memory limit",
            bytes.div_ceil(MEGABYTE),
            self.memory_limit.div_ceil(MEGABYTE),
        )
    }

    /// Offers `piece(vertex, i)` for each `i` from 1 to `count` on every vertex, at `multiple(i)` times
    /// its weight. Returns what gives the number of such a piece.
    pub(super) fn offer_on_all(
        &mut self,
        count: usize,
        piece: fn(usize, usize) -> Piece,
        multiple: fn(usize) -> usize,
    ) -> Result<impl Fn(usize, usize) -> usize + Copy + use<>, Error> {
        let first = self.pieces.len();
        for vertex in 0..self.weights.len() {
            for index in 1..=count {
                self.offer(piece(vertex, index), multiple(index) as f64 * self.weights[vertex])?;
            }
        }
        Ok(move |vertex: usize, index: usize| first + vertex * count + index - 1)
    }

    fn known(&self, vertex: usize) -> Result<(), Error> {
        (vertex < self.weights.len()).then_some(()).ok_or_else(|| Error::unknown_vertex(vertex))
    }
}
