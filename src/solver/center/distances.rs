//! How far each site is from each client, without a list of all pairs.

use std::sync::Arc;

use crate::Error;
use crate::graph::Graph;
use crate::graph::kd_tree::Place;
use crate::graph::lengths::Lengths;

/// The distance from each vertex, as a site, to each vertex, as a client. Vertices are given by their
/// [index](crate::Instance::index_of). Memory is linear in the input, and cloning takes O(1).
/// [`Network::distances`](crate::io::Network::distances) has those of a file.
///
/// ```
/// use domination::{Center, Distances, Instance, Solver, graph::Graph};
///
/// let distances = Distances::between_points([[0.0, 0.0], [3.0, 4.0], [6.0, 8.0]])?;
/// let points = Instance::from(Graph::from_edges(3, [])?);
/// assert_eq!(Solver::new().center(&points, &Center::new(1, distances)?)?.outcome.value(), Some(5.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Distances {
    pub(super) source: Arc<Source>,
    pub(super) vertex_count: usize,
    /// Gives the caller's number for a distance. It keeps their order.
    pub(super) shown: fn(f64) -> f64,
}

/// Arcs are kept twice: backwards, which leads to the sites, and then forwards.
#[derive(Debug)]
pub(super) enum Source {
    Points(Vec<Place>),
    Table([Lengths; 2]),
    Paths([Lengths; 2]),
}

impl Distances {
    /// Straight lines between points with up to three coordinates, one point for each vertex.
    ///
    /// # Errors
    /// A coordinate that is not finite, or more than three of them.
    pub fn between_points<const D: usize>(points: impl IntoIterator<Item = [f64; D]>) -> Result<Self, Error> {
        Error::at_most("coordinates", D, 3)?;
        let place = |(vertex, point): (usize, [f64; D])| {
            // No difference of two coordinates, and no distance, may overflow.
            if point.iter().all(|value| (4.0 * value).is_finite()) {
                return Ok([0, 1, 2].map(|axis| point.get(axis).copied().unwrap_or(0.0)));
            }
            let value = format!("{point:?}, for vertex {vertex},");
            Err(Error::InvalidParameter { name: "point", value, expected: "finite" })
        };
        let places: Vec<Place> = points.into_iter().enumerate().map(place).collect::<Result<_, _>>()?;
        Error::at_most("vertices", places.len(), Graph::MAX_VERTICES)?;
        Ok(Self { vertex_count: places.len(), source: Source::Points(places).into(), shown: |length| length })
    }

    /// The `(site, client, distance)` entries of a table. A pair that is left out, or infinitely far, is
    /// out of reach, and a vertex is at 0 from itself. Of a repeated pair the least counts.
    ///
    /// # Errors
    /// A vertex that is not below `vertex_count`, or a distance that is negative or NaN.
    pub fn from_table(
        vertex_count: usize,
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self, Error> {
        let source = Source::Table(both_ways(vertex_count, entries)?).into();
        Ok(Self { source, vertex_count, shown: |length| length })
    }

    /// Shortest paths from the sites along `(tail, head, length)` arcs. Their lengths are given to 14 digits,
    /// so that 0.1 and 0.2 add up to 0.3.
    ///
    /// # Errors
    /// A vertex that is not below `vertex_count`, or a length that is negative or NaN.
    pub fn along_arcs(
        vertex_count: usize,
        arcs: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self, Error> {
        let source = Source::Paths(both_ways(vertex_count, arcs)?).into();
        let rounded =
            |sum: f64| if sum.fract() == 0.0 { sum } else { format!("{sum:.13e}").parse().unwrap_or(sum) };
        Ok(Self { source, vertex_count, shown: rounded })
    }

    /// As [`Distances::along_arcs`], for edges that lead both ways. With lengths of 1 it counts hops.
    ///
    /// # Errors
    /// Those of [`Distances::along_arcs`].
    pub fn along_edges(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self, Error> {
        Self::along_arcs(
            vertex_count,
            edges.into_iter().flat_map(|(u, v, length)| [(u, v, length), (v, u, length)]),
        )
    }

    pub(crate) fn shown_as(self, shown: fn(f64) -> f64) -> Self {
        Self { shown, ..self }
    }
}

fn both_ways(
    count: usize,
    arcs: impl IntoIterator<Item = (usize, usize, f64)>,
) -> Result<[Lengths; 2], Error> {
    Error::at_most("vertices", count, Graph::MAX_VERTICES)?;
    let mut kept = Vec::new();
    for (tail, head, length) in arcs {
        if tail.max(head) >= count {
            return Err(Error::unknown_vertex(tail.max(head)));
        } else if length.is_nan() || length < 0.0 {
            let value = format!("{length}, from vertex {tail} to {head},");
            return Err(Error::InvalidParameter { name: "length", value, expected: "at least 0" });
        } else if length.is_finite() {
            Error::at_most("arcs", kept.len() + 1, 2 * Graph::MAX_EDGES)?;
            kept.push((tail as u32, head as u32, length));
        }
    }
    let forwards = kept.iter().map(|&(tail, head, length)| (tail as usize, head as usize, length));
    let backwards = forwards.clone().map(|(tail, head, length)| (head, tail, length));
    Ok([Lengths::new(count, backwards, f64::INFINITY)?, Lengths::new(count, forwards, f64::INFINITY)?])
}
