//! Finds the points near a place. A grid would compare two crowds that lie just out of each other's
//! reach pair by pair, and boxes tell them apart at once.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::Error;
use crate::graph::generate::{MAX_EDGES, rounding};
use crate::io::network::geometry;

type Place = [f64; 3];

/// The most points in a box that is not halved.
const LEAF: usize = 8;

pub(crate) struct KdTree {
    points: Vec<(Place, u32)>,
    /// The corners of each box. The halves of box i are 2i + 1 and 2i + 2.
    boxes: Vec<[Place; 2]>,
}

impl KdTree {
    /// Takes O(n log n).
    pub(crate) fn new(places: &[Place]) -> Self {
        let (mut points, mut boxes): (Vec<_>, _) = (places.iter().copied().zip(0..).collect(), Vec::new());
        halve(&mut points, 0, &mut boxes);
        Self { points, boxes }
    }

    /// Visits each point within `radius` of `centre`, give or take the rounding of the coordinates.
    pub(crate) fn each_within(
        &self,
        centre: Place,
        radius: f64,
        visit: &mut impl FnMut(u32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.search(&self.points, 0, (centre, radius), visit)
    }

    /// Refuses too many pairs of a point and one of `centres`, before any room is taken for them.
    pub(crate) fn refuse_crowds(
        &self,
        what: &'static str,
        centres: &[Place],
        radius: f64,
    ) -> Result<(), Error> {
        let mut found = 0;
        let mut count = |_| {
            found += 1;
            if found > MAX_EDGES { Break(()) } else { Continue(()) }
        };
        if self.points.len().saturating_mul(centres.len()) > MAX_EDGES {
            _ = centres.iter().try_for_each(|&centre| self.each_within(centre, radius, &mut count));
        }
        Error::at_most(what, found, MAX_EDGES)
    }

    fn search(
        &self,
        points: &[(Place, u32)],
        node: usize,
        ball @ (centre, radius): (Place, f64),
        visit: &mut impl FnMut(u32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let is_close = |place: Place| {
            geometry::distance(centre, place) <= radius + rounding(radius, [centre, place].as_flattened())
        };
        let [low, high] = self.boxes[node];
        if !is_close([0, 1, 2].map(|axis| centre[axis].max(low[axis]).min(high[axis]))) {
            return Continue(());
        } else if points.len() <= LEAF {
            return points.iter().filter(|point| is_close(point.0)).try_for_each(|point| visit(point.1));
        }
        let (lower, upper) = points.split_at(points.len() / 2);
        self.search(lower, 2 * node + 1, ball, visit)?;
        self.search(upper, 2 * node + 2, ball, visit)
    }
}

fn halve(points: &mut [(Place, u32)], node: usize, boxes: &mut Vec<[Place; 2]>) {
    let corner = |pick: fn(f64, f64) -> f64| {
        [0, 1, 2].map(|axis| points.iter().map(|point| point.0[axis]).reduce(pick).unwrap_or(0.0))
    };
    let (low, high) = (corner(f64::min), corner(f64::max));
    boxes.resize(boxes.len().max(node + 1), Default::default());
    boxes[node] = [low, high];
    if points.len() > LEAF {
        let side = |axis: usize| high[axis] - low[axis];
        let axis = (0..3).max_by(|&one, &other| side(one).total_cmp(&side(other))).unwrap_or(0);
        let middle = points.len() / 2;
        points.select_nth_unstable_by(middle, |one, other| one.0[axis].total_cmp(&other.0[axis]));
        let (lower, upper) = points.split_at_mut(middle);
        halve(lower, 2 * node + 1, boxes);
        halve(upper, 2 * node + 2, boxes);
    }
}
