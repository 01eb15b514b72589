use super::{Derivation, DerivedProblem, Piece, Violation};
use crate::Error;
use crate::formulation::Row;
use crate::graph::Graph;

/// Each vertex has a [level](Piece::Level) of 0, 1 or 2, and a 0 has a neighbour at 2. The value is
/// the sum of the levels, each times the weight of its vertex.
///
/// ```
/// use domination::{Instance, Solver, problem::Roman};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let (pieces, problem) = Instance::new(&graph)?.derive(Roman::new())?;
/// assert_eq!(Solver::new().solve_instance(&pieces, &problem)?.value(), Some(4.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Roman;

impl Roman {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self
    }
}

impl DerivedProblem for Roman {
    fn derive(&self, graph: &Graph, derivation: &mut Derivation) -> Result<(), Error> {
        let at = derivation.offer_on_all(2, level, |level| level)?;
        graph.vertices().try_for_each(|v| {
            let around = graph.neighbors(v).map(|u| at(u, 2));
            derivation.need(v, Row::at_least(around.chain([at(v, 1), at(v, 2)]), 1))
        })
    }

    fn check(&self, graph: &Graph, pieces: &[Piece]) -> Result<(), Violation> {
        check(graph, pieces, |own, around| own > 0 || around(2) > 0)
    }
}

/// Each vertex has a [level](Piece::Level) from 0 to 3. A 0 has a neighbour at 3 or two at 2, and a 1
/// has a neighbour at 2 or 3. The value is the sum of the levels, each times the weight of its vertex.
///
/// ```
/// use domination::{Instance, Solver, problem::DoubleRoman};
/// use petgraph::graph::UnGraph;
///
/// let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let (pieces, problem) = Instance::new(&graph)?.derive(DoubleRoman::new())?;
/// assert_eq!(Solver::new().solve_instance(&pieces, &problem)?.value(), Some(6.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DoubleRoman;

impl DoubleRoman {
    /// The problem, which has no parameter.
    pub fn new() -> Self {
        Self
    }
}

impl DerivedProblem for DoubleRoman {
    fn derive(&self, graph: &Graph, derivation: &mut Derivation) -> Result<(), Error> {
        let at = derivation.offer_on_all(3, level, |level| level)?;
        graph.vertices().try_for_each(|v| {
            let around = graph.neighbors(v).flat_map(|u| [(at(u, 2), 1), (at(u, 3), 2)]);
            derivation.need(v, Row::new(around.chain([(at(v, 1), 1), (at(v, 2), 2), (at(v, 3), 2)]), 2))
        })
    }

    fn check(&self, graph: &Graph, pieces: &[Piece]) -> Result<(), Violation> {
        check(graph, pieces, |own, around| own > 1 || around(3) > 0 || around(2) >= 2 - own)
    }
}

fn level(vertex: usize, level: usize) -> Piece {
    Piece::Level { vertex, level }
}

/// `is_served` gets the level of a vertex, and what counts its neighbours at a level.
fn check(
    graph: &Graph,
    pieces: &[Piece],
    is_served: impl Fn(usize, &dyn Fn(usize) -> usize) -> bool,
) -> Result<(), Violation> {
    let mut levels = vec![0; graph.vertex_count()];
    for &piece in pieces {
        if let Piece::Level { vertex, level } = piece
            && let Some(highest) = levels.get_mut(vertex)
        {
            *highest = level.max(*highest);
        }
    }
    let lacks = |&v: &usize| {
        !is_served(levels[v], &|level| graph.neighbors(v).filter(|&u| levels[u] == level).count())
    };
    graph.vertices().find(lacks).map_or(Ok(()), |vertex| Err(Violation::Unserved { vertex }))
}
