//! Finds the points near a place. A grid would compare two crowds that lie just out of each other's
//! reach pair by pair, and boxes tell them apart at once.

use std::ops::ControlFlow::{self, Break, Continue};

use super::generate::{MAX_EDGES, rounding};
use crate::Error;

pub(crate) type Place = [f64; 3];

/// The most points in a box that is not halved.
const LEAF: usize = 8;

/// The straight distance.
#[inline]
pub(crate) fn distance(one: Place, other: Place) -> f64 {
    let gaps = [0, 1, 2].map(|axis| one[axis] - other[axis]);
    let squared: f64 = gaps.iter().map(|gap| gap * gap).sum();
    // The slow way is safe from overflow and underflow.
    if squared.is_normal() { squared.sqrt() } else { gaps.into_iter().fold(0.0, f64::hypot) }
}

struct Ball {
    centre: Place,
    radius: f64,
    /// A squared distance below the first is surely inside, and one above the second surely outside.
    squares: [f64; 2],
}

impl Ball {
    fn new(centre: Place, radius: f64) -> Self {
        let squares = [radius * (1.0 - 1e-12), radius + 4.0 * rounding(radius, &centre)].map(|rim| rim * rim);
        // Squares that overflow or underflow decide nothing.
        let are_safe = squares.iter().all(|square| (1e-280..1e280).contains(square));
        Self { centre, radius, squares: if are_safe { squares } else { [0.0, f64::INFINITY] } }
    }

    #[inline]
    fn holds(&self, place: Place) -> bool {
        let Self { centre, radius, squares: [inside, outside] } = *self;
        let squared: f64 = [0, 1, 2].map(|axis| centre[axis] - place[axis]).iter().map(|gap| gap * gap).sum();
        squared <= outside
            && (squared < inside
                || distance(centre, place) <= radius + rounding(radius, [centre, place].as_flattened()))
    }
}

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
        self.search(&self.points, 0, &Ball::new(centre, radius), visit)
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
        ball: &Ball,
        visit: &mut impl FnMut(u32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if points.len() <= LEAF {
            return points.iter().filter(|point| ball.holds(point.0)).try_for_each(|point| visit(point.1));
        }
        let (lower, upper) = points.split_at(points.len() / 2);
        for (half, node) in [(lower, 2 * node + 1), (upper, 2 * node + 2)] {
            if ball.holds(nearest_in(self.boxes[node], ball.centre)) {
                self.search(half, node, ball, visit)?;
            }
        }
        Continue(())
    }

    /// Visits each point with the nearest of `others` and its distance, the first listed among equals.
    /// Each box passes on only those that may be nearest to a point in it (Kanungo and others, 2002).
    pub(crate) fn each_nearest(&self, mut others: Vec<(Place, u32)>, visit: &mut impl FnMut(u32, u32, f64)) {
        filter(&self.points, (&self.boxes, 0), (&mut others, 0), visit);
    }
}

/// The candidates for this box are those of `others` from `first` on.
fn filter(
    points: &[(Place, u32)],
    (boxes, node): (&[[Place; 2]], usize),
    (others, first): (&mut Vec<(Place, u32)>, usize),
    visit: &mut impl FnMut(u32, u32, f64),
) {
    let (corners @ [low, high], end) = (boxes[node], others.len());
    if points.len() <= LEAF || end - first <= 2 {
        for &(place, point) in points {
            let distances = others[first..].iter().map(|other| (distance(place, other.0), other.1));
            let nearest = distances.reduce(|best, other| if other.0 < best.0 { other } else { best });
            nearest.into_iter().for_each(|(distance, other)| visit(point, other, distance));
        }
        return;
    }
    let to_far_corner = |&(place, _): &(Place, u32)| {
        let far = |axis: usize| (place[axis] - low[axis]).abs().max((place[axis] - high[axis]).abs());
        distance([0, 1, 2].map(far), [0.0; 3])
    };
    let most = others[first..].iter().map(to_far_corner).fold(f64::INFINITY, f64::min);
    for other in first..end {
        let place = others[other].0;
        if distance(place, nearest_in(corners, place)) <= most {
            others.push(others[other]);
        }
    }
    let (lower, upper) = points.split_at(points.len() / 2);
    filter(lower, (boxes, 2 * node + 1), (others, end), visit);
    filter(upper, (boxes, 2 * node + 2), (others, end), visit);
    others.truncate(end);
}

/// The place in a box that is nearest to `place`.
#[inline]
fn nearest_in([low, high]: [Place; 2], place: Place) -> Place {
    [0, 1, 2].map(|axis| {
        // `max` and `min` would also look for NaN, which no coordinate is.
        let raised = if place[axis] < low[axis] { low[axis] } else { place[axis] };
        if raised > high[axis] { high[axis] } else { raised }
    })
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
