use super::{Derivation, DerivedProblem, Piece, Violation};
use crate::Error;
use crate::formulation::Row;
use crate::graph::{Graph, VertexSet};

/// Every edge is a chosen [edge](Piece::Edge) or shares an end with one. The value is their number
/// or their own weight; the weights of vertices play no part. A piece has its ends in the order in
/// which the graph lists them.
///
/// ```
/// use domination::{Instance, Solver, problem::EdgeDominating};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let (pieces, problem) = Instance::new(&graph)?.derive(EdgeDominating::new())?;
/// assert_eq!(Solver::new().solve_instance(&pieces, &problem)?.value(), Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EdgeDominating {
    weights: Option<Vec<f64>>,
}

impl EdgeDominating {
    /// The problem in which every edge weighs 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// The problem with one weight for each edge, in the order of [`Graph::edges`].
    pub fn weighted(weights: impl IntoIterator<Item = f64>) -> Self {
        Self { weights: Some(weights.into_iter().collect()) }
    }
}

impl DerivedProblem for EdgeDominating {
    fn derive(&self, graph: &Graph, derivation: &mut Derivation) -> Result<(), Error> {
        if let Some(weights) = self.weights.as_ref().filter(|weights| weights.len() != graph.edge_count()) {
            let (value, expected) = (weights.len().to_string(), "the number of edges");
            return Err(Error::InvalidParameter { name: "the number of weights", value, expected });
        }
        let mut at = vec![Vec::new(); graph.vertex_count()];
        for (index, (u, v)) in graph.edges().enumerate() {
            let edge =
                derivation.offer(Piece::Edge(u, v), self.weights.as_ref().map_or(1.0, |all| all[index]))?;
            at[u].push(edge);
            at[v].push(edge);
        }
        // A vertex with a leaf is an end in any case, and its one row spares the square of its degree.
        let stems: VertexSet =
            graph.vertices().filter(|&v| graph.neighbors(v).any(|u| graph.degree(u) == 1)).collect();
        stems.iter().try_for_each(|v| derivation.need(v, Row::at_least(at[v].iter().copied(), 1)))?;
        for (u, v) in graph.edges().filter(|&(u, v)| !stems.contains(u) && !stems.contains(v)) {
            let others = at[v].iter().filter(|edge| at[u].binary_search(edge).is_err());
            derivation.need(u, Row::at_least(at[u].iter().chain(others).copied(), 1))?;
        }
        Ok(())
    }

    fn check(&self, graph: &Graph, pieces: &[Piece]) -> Result<(), Violation> {
        let edges =
            pieces.iter().filter(|piece| matches!(**piece, Piece::Edge(u, v) if graph.has_edge(u, v)));
        let ends: VertexSet = edges.flat_map(|edge| edge.vertices()).collect();
        let missed = graph.edges().find(|&(u, v)| !ends.contains(u) && !ends.contains(v));
        missed.map_or(Ok(()), |pair| Err(Violation::UndominatedEdge { pair }))
    }
}
