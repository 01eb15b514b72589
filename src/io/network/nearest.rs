//! Which neighbours of a vertex are nearest.

use super::geometry::{self, Space};
use super::model::Network;
use crate::graph::{Graph, kd_tree};

/// Where the entry of `vertex` for `neighbour` is, in a table with one for each end of each edge.
fn slot(graph: &Graph, vertex: usize, neighbour: usize) -> Option<usize> {
    let place = graph.adjacent(vertex).binary_search(&u32::try_from(neighbour).ok()?).ok()?;
    Some(graph.first_arc(vertex) + place)
}

/// For each vertex and neighbour, the best number on an arc from that neighbour. Less is nearer.
pub(crate) fn remoteness(
    graph: &Graph,
    arcs: impl Iterator<Item = (usize, usize, f64)>,
    is_similarity: bool,
) -> Vec<f64> {
    let mut table = vec![f64::INFINITY; 2 * graph.edge_count()];
    for (tail, head, value) in arcs {
        if let Some(slot) = slot(graph, head, tail) {
            table[slot] = table[slot].min(if is_similarity { -value } else { value });
        }
    }
    table
}

impl Network {
    /// Sorts `others` by how near they are to `vertex`, which itself comes first. Ties keep their order.
    /// It takes O(k log k log Δ) for k others.
    ///
    /// The numbers on the edges decide if any were read: the least is nearest, or the greatest if
    /// [`Reader::at_least`](crate::io::Reader::at_least) is the only limit, and a vertex without an edge
    /// to `vertex` comes last. Otherwise real positions decide. With neither, nothing moves.
    ///
    /// ```
    /// let reader = domination::io::Reader::new().edge_values("3").at_most(9.0);
    /// let network = reader.read("a b 7\na c 2\n".as_bytes())?.single()?;
    /// let mut others = [1, 2];
    /// network.sort_nearest(0, &mut others);
    /// assert_eq!(others, [2, 1]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    pub fn sort_nearest(&self, vertex: usize, others: &mut [usize]) {
        let place = self.place(vertex);
        if place.is_none() && self.remoteness.is_empty() {
            return;
        }
        let distance = |other: usize| match place {
            _ if other == vertex => Some(f64::NEG_INFINITY),
            Some(place) if self.remoteness.is_empty() => Some(kd_tree::distance(place, self.place(other)?)),
            _ => Some(self.remoteness[slot(&self.graph, vertex, other)?]),
        };
        // Adding zero makes the two zeros equal.
        let key = |other: usize| distance(other).unwrap_or(f64::INFINITY) + 0.0;
        others.sort_by(|&one, &other| key(one).total_cmp(&key(other)));
    }

    /// The real position of `vertex` in space; for one on the Earth, on the unit sphere.
    pub(crate) fn place(&self, vertex: usize) -> Option<[f64; 3]> {
        let (space, points) = self.positions.as_ref()?;
        let &[x, y] = points.get(vertex)?;
        match space {
            Space::Plane => Some([x, y, self.heights.get(vertex).copied().unwrap_or(0.0)]),
            Space::Globe => Some(geometry::on_unit_sphere(x, y)),
            Space::Drawing => None,
        }
    }
}
