use super::{Derivation, DerivedProblem, Piece, Violation};
use crate::Error;
use crate::formulation::Row;
use crate::graph::{Graph, VertexSet};

/// Each vertex holds some of `k` [colours](Piece::Colour), and one with none sees all `k` among its
/// neighbours. The value is the number of colours held, each times the weight of its vertex.
///
/// ```
/// use domination::{Instance, Solver, problem::Rainbow};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let (pieces, problem) = Instance::new(&graph)?.derive(Rainbow::new(2)?)?;
/// assert_eq!(Solver::new().solve_instance(&pieces, &problem)?.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rainbow {
    k: usize,
}

impl Rainbow {
    /// The problem with `k` colours.
    ///
    /// # Errors
    /// `k = 0`.
    pub fn new(k: usize) -> Result<Self, Error> {
        Ok(Self { k: Error::positive("k", k)? })
    }
}

impl DerivedProblem for Rainbow {
    fn derive(&self, graph: &Graph, derivation: &mut Derivation) -> Result<(), Error> {
        let pieces = graph.vertex_count().saturating_mul(self.k);
        derivation.allow(
            pieces,
            pieces,
            pieces.saturating_add(2 * graph.edge_count()).saturating_mul(self.k),
        )?;
        let with =
            derivation.offer_on_all(self.k, |vertex, colour| Piece::Colour { vertex, colour }, |_| 1)?;
        for vertex in graph.vertices() {
            for colour in 1..=self.k {
                let (own, around) = ((1..=self.k).map(|any| with(vertex, any)), graph.neighbors(vertex));
                derivation.need(vertex, Row::at_least(own.chain(around.map(|u| with(u, colour))), 1))?;
            }
        }
        Ok(())
    }

    fn check(&self, graph: &Graph, pieces: &[Piece]) -> Result<(), Violation> {
        let (mut holders, mut seen) = (VertexSet::with_capacity(graph.vertex_count()), Vec::new());
        for &piece in pieces {
            if let Piece::Colour { vertex, colour } = piece
                && vertex < graph.vertex_count()
                && (1..=self.k).contains(&colour)
            {
                holders.insert(vertex);
                seen.resize_with(seen.len().max(colour), || VertexSet::with_capacity(graph.vertex_count()));
                seen[colour - 1].extend(graph.neighbors(vertex));
            }
        }
        let sees_all = |v: usize| seen.len() == self.k && seen.iter().all(|seers| seers.contains(v));
        let lacking = graph.vertices().find(|&v| !holders.contains(v) && !sees_all(v));
        lacking.map_or(Ok(()), |vertex| Err(Violation::Unserved { vertex }))
    }
}
