//! Pictures of a network with an answer.

mod curve;
mod dot;
mod layout;
mod marks;
mod page;
mod svg;

pub use curve::write_curve_svg;

use crate::io::network::{EARTH_RADIUS, Label, Network, Space};

const CHOSEN: &str = "#d1495b";
const SERVED: &str = "#4f86b8";
const IDLE: &str = "#c9ced6";
const LEFT_OUT: &str = "#e08a00";

const INK: &str = "#22272e";

type Point = [f64; 2];

impl Network {
    /// What a picture calls `vertex`, with control characters escaped.
    fn caption(&self, vertex: usize) -> String {
        let caption = self.captions.as_ref().map(|captions| Label::Name(&captions[vertex]));
        caption.or(self.label(vertex)).map(|label| label.to_string()).unwrap_or_default()
    }

    fn is_site(&self, vertex: usize) -> bool {
        self.site_count().is_some_and(|sites| vertex < sites)
    }

    /// The file's positions in a plane, and the unit of that plane if it has a scale.
    fn plane_positions(&self) -> Option<(Vec<Point>, Option<&'static str>)> {
        let (space, points) = self.positions.as_ref()?;
        Some(match space {
            Space::Plane => (points.clone(), Some("")),
            Space::Drawing => (points.clone(), None),
            Space::Globe => (project(points), Some(" km")),
        })
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The equirectangular projection that is true at the middle of the points, in kilometres.
fn project(points: &[Point]) -> Vec<Point> {
    let sum = |part: fn(f64) -> f64| points.iter().map(|point| part(point[0].to_radians())).sum::<f64>();
    let meridian = sum(f64::sin).atan2(sum(f64::cos)).to_degrees();
    let [low, high] = bounding_box(points);
    let shrink = low[1].midpoint(high[1]).to_radians().cos();
    let east = |longitude: f64| ((longitude - meridian + 180.0).rem_euclid(360.0) - 180.0) * shrink;
    points
        .iter()
        .map(|&[longitude, latitude]| {
            [east(longitude), latitude].map(|degrees| degrees.to_radians() * EARTH_RADIUS)
        })
        .collect()
}

/// The lowest and the highest corner.
fn bounding_box(points: &[Point]) -> [Point; 2] {
    let corner = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0.0))
    };
    [corner(f64::min), corner(f64::max)]
}

/// Points scaled so that the longer side of their box runs from 0 to a given length.
struct Fitted {
    points: Vec<Point>,
    size: Point,
    /// How far one unit of the original points now is.
    scale: f64,
}

impl Fitted {
    fn new(points: &[Point], length: f64) -> Self {
        let [low, high] = bounding_box(points);
        // Halving first keeps the differences finite.
        let offset = |point: Point| [0, 1].map(|axis| point[axis] / 2.0 - low[axis] / 2.0);
        let half = offset(high)[0].max(offset(high)[1]).max(f64::MIN_POSITIVE);
        let place = |point: Point| offset(point).map(|value| value / half * length);
        Self {
            points: points.iter().copied().map(place).collect(),
            size: place(high),
            scale: length / half / 2.0,
        }
    }
}
