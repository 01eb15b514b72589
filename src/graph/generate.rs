//! Seeded random graphs, and the graph of points that lie close together.

use std::ops::Range;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Graph;
use crate::Error;

/// The most edges that a function of this module builds.
pub const MAX_EDGES: usize = 50_000_000;

/// A grid compares fewer pairs than this for each edge that it finds, unless the scale is absurd.
const COMPARISONS_PER_EDGE: usize = 20;

/// A random unit disk graph and its points: `vertex_count` uniform points of the unit square, joined
/// when at most `radius` apart. The mean degree is close to `π × radius² × vertex_count`. Takes
/// O(n log n + m log Δ).
///
/// ```
/// let (graph, points) = domination::graph::generate::unit_disk(100, 0.2, 7)?;
/// assert_eq!((graph.vertex_count(), points.len()), (100, 100));
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// Those of [`within_radius`].
pub fn unit_disk(vertex_count: usize, radius: f64, seed: u64) -> Result<(Graph, Vec<[f64; 2]>), Error> {
    Error::at_most("vertices", vertex_count, Graph::MAX_VERTICES)?;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let points: Vec<[f64; 2]> = (0..vertex_count).map(|_| [rng.random(), rng.random()]).collect();
    Ok((within_radius(&points, radius)?, points))
}

/// The random graph G(n, p): each pair is an edge with the given probability. Takes O(n + m log Δ).
///
/// ```
/// assert_eq!(domination::graph::generate::random(5, 1.0, 7)?.edge_count(), 10);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// A probability outside 0 to 1, or more than [`MAX_EDGES`] expected edges.
pub fn random(vertex_count: usize, probability: f64, seed: u64) -> Result<Graph, Error> {
    Error::at_most("vertices", vertex_count, Graph::MAX_VERTICES)?;
    if !(0.0..=1.0).contains(&probability) {
        let value = probability.to_string();
        return Err(Error::InvalidParameter { name: "probability", value, expected: "between 0 and 1" });
    }
    let count = vertex_count as u64;
    let expected = probability * (count * count.saturating_sub(1) / 2) as f64;
    Error::at_most("expected edges", expected as usize, MAX_EDGES)?;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut pairs = Vec::new();
    let (mut row, mut column) = (1, 0u64);
    // The gaps between edges in the lower triangle are geometric, so no pair costs a draw of its own.
    while probability > 0.0 && row < count {
        let gap = (-rng.random::<f64>()).ln_1p() / (-probability).ln_1p();
        column = column.saturating_add(gap as u64);
        while column >= row && row < count {
            column -= row;
            row += 1;
        }
        if row < count {
            pairs.push((column as u32, row as u32));
            column += 1;
        }
    }
    Ok(Graph::from_pairs(vertex_count, pairs))
}

/// Joins the points that are at most `radius` apart, on a line, in the plane or in space. A distance
/// that passes the radius only by the rounding of its coordinates counts as equal to it. Takes
/// O(n log n + m log Δ), through a grid.
///
/// ```
/// let graph = domination::graph::generate::within_radius(&[[0.1, 0.0], [0.4, 0.0], [0.8, 0.0]], 0.3)?;
/// assert_eq!(graph.edges().collect::<Vec<_>>(), [(0, 1)]);
/// # Ok::<(), domination::Error>(())
/// ```
///
/// # Errors
/// A negative radius, a number that is not finite, or more than [`MAX_EDGES`] edges.
pub fn within_radius<const D: usize>(points: &[[f64; D]], radius: f64) -> Result<Graph, Error> {
    const { assert!(1 <= D && D <= 3, "points have one to three coordinates") };
    const WHAT: &str = "pairs of points within the radius";
    Error::at_most("vertices", points.len(), Graph::MAX_VERTICES)?;
    if !(radius.is_finite() && radius >= 0.0) {
        let value = radius.to_string();
        return Err(Error::InvalidParameter { name: "radius", value, expected: "finite and not negative" });
    }
    if let Some(value) = points.as_flattened().iter().find(|value| !value.is_finite()) {
        let value = value.to_string();
        return Err(Error::InvalidParameter { name: "coordinate", value, expected: "finite" });
    }
    let grid = Grid::new(points, radius);
    // Two cells have no more pairs between them than within, so few within need no count.
    let inner = grid.cells.iter().map(|(_, cell)| (cell.len() as u64).pow(2)).sum::<u64>();
    let comparisons = grid
        .blocks()
        .take_while(|_| 3u64.pow(D as u32).div_ceil(2) * inner > MAX_EDGES as u64)
        .fold(0usize, |sum, (a, b)| sum.saturating_add(a.len().saturating_mul(b.len())));
    Error::at_most(WHAT, comparisons / COMPARISONS_PER_EDGE, MAX_EDGES)?;
    if comparisons > MAX_EDGES {
        // Counting first refuses an oversized graph before any of it is allocated.
        Error::at_most(WHAT, grid.close_pairs().take(MAX_EDGES + 1).count(), MAX_EDGES)?;
    }
    let mut pairs = Vec::new();
    grid.close_pairs().for_each(|pair| pairs.push(pair));
    Ok(Graph::from_pairs(points.len(), pairs))
}

/// Points sorted into cubes so large that close points lie in cubes that touch.
struct Grid<const D: usize> {
    radius: f64,
    sorted: Vec<([i64; D], [f64; D], u32)>,
    /// In rising order, each with its part of `sorted`.
    cells: Vec<([i64; D], Range<usize>)>,
}

impl<const D: usize> Grid<D> {
    fn new(points: &[[f64; D]], radius: f64) -> Self {
        let side = (radius + 4.0 * rounding(radius, points.as_flattened())).max(f64::MIN_POSITIVE);
        let cell = |point: [f64; D]| point.map(|value| (value / side).floor() as i64);
        let mut sorted: Vec<_> = points.iter().zip(0..).map(|(&point, v)| (cell(point), point, v)).collect();
        sorted.sort_unstable_by_key(|entry| entry.0);
        let mut cells = Vec::new();
        let mut begin = 0;
        for members in sorted.chunk_by(|a, b| a.0 == b.0) {
            cells.push((members[0].0, begin..begin + members.len()));
            begin += members.len();
        }
        Self { radius, sorted, cells }
    }

    /// Each pair of touching cells once, and each cell with itself, as ranges of `sorted`.
    fn blocks(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let around = 3i64.pow(D as u32);
        (around / 2..around).flat_map(move |code| {
            let step: [i64; D] = std::array::from_fn(|axis| code / 3i64.pow((D - 1 - axis) as u32) % 3 - 1);
            // The neighbours in one direction rise with the cells, so one pass finds them all.
            let mut others = self.cells.iter().peekable();
            self.cells.iter().filter_map(move |(cell, members)| {
                let wanted: [i64; D] = std::array::from_fn(|axis| cell[axis] + step[axis]);
                while others.next_if(|other| other.0 < wanted).is_some() {}
                others
                    .peek()
                    .filter(|other| other.0 == wanted)
                    .map(|other| (members.clone(), other.1.clone()))
            })
        })
    }

    fn close_pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        self.blocks().flat_map(move |(members, others)| {
            members.flat_map(move |place| {
                let (_, point, v) = self.sorted[place];
                let later = &self.sorted[others.start.max(place + 1)..others.end];
                later.iter().filter(move |other| self.is_close(point, other.1)).map(move |other| (v, other.2))
            })
        })
    }

    fn is_close(&self, a: [f64; D], b: [f64; D]) -> bool {
        let reach = (self.radius + rounding(self.radius, [a, b].as_flattened())).max(f64::MIN_POSITIVE);
        // Dividing before squaring keeps every scale from overflow.
        a.iter().zip(b).map(|(a, b)| ((a - b) / reach).powi(2)).sum::<f64>() <= 1.0
    }
}

/// How far rounding can move a distance between points with these coordinates.
pub(crate) fn rounding(radius: f64, coordinates: &[f64]) -> f64 {
    4.0 * f64::EPSILON * coordinates.iter().fold(radius, |most, value| most.max(value.abs()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees_with_all_pairs<const D: usize>(seed: u64) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let tenths: Vec<[i64; D]> = (0..60).map(|_| [(); D].map(|()| rng.random_range(-12..12))).collect();
        let points: Vec<[f64; D]> =
            tenths.iter().map(|point| point.map(|value| value as f64 / 10.0)).collect();
        let radius = rng.random_range(0..14i64);
        let graph = within_radius(&points, radius as f64 / 10.0).unwrap();
        for (u, a) in tenths.iter().enumerate() {
            for (v, b) in tenths.iter().enumerate().skip(u + 1) {
                let squared: i64 = a.iter().zip(b).map(|(a, b)| (a - b).pow(2)).sum();
                assert_eq!(graph.has_edge(u, v), squared <= radius.pow(2), "{a:?} {b:?} {radius}");
            }
        }
    }

    #[test]
    fn the_grid_agrees_with_exact_arithmetic() {
        for seed in 0..50 {
            agrees_with_all_pairs::<1>(seed);
            agrees_with_all_pairs::<2>(seed);
            agrees_with_all_pairs::<3>(seed);
        }
    }

    #[test]
    fn random_graphs_follow_their_probability_and_seed() {
        assert_eq!(random(30, 0.0, 1).unwrap().edge_count(), 0);
        assert_eq!(random(30, 1.0, 1).unwrap().edge_count(), 435);
        assert_eq!(random(0, 0.5, 1).unwrap().vertex_count(), 0);
        assert!((9_500..10_400).contains(&random(1_000, 0.02, 1).unwrap().edge_count()));
        assert_eq!(random(50, 0.2, 1), random(50, 0.2, 1));
        assert_ne!(random(50, 0.2, 1), random(50, 0.2, 2));
    }

    #[test]
    fn oversized_and_senseless_requests_are_refused() {
        assert!(matches!(random(1_000_000, 0.5, 0), Err(Error::TooLarge { .. })));
        assert!(matches!(unit_disk(100_000, 2.0, 0), Err(Error::TooLarge { .. })));
        assert!(matches!(random(5, f64::NAN, 0), Err(Error::InvalidParameter { .. })));
        assert!(matches!(unit_disk(5, -1.0, 0), Err(Error::InvalidParameter { .. })));
        assert!(matches!(within_radius(&[[f64::NAN]], 1.0), Err(Error::InvalidParameter { .. })));
    }
}
