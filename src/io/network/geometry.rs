//! Distances in a plane and on the Earth.

use crate::graph::kd_tree::distance;

/// The mean radius, in kilometres.
pub(crate) const EARTH_RADIUS: f64 = 6371.0088;

/// Where points lie, which decides how far apart they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Surface {
    /// In a plane or in space. Distances are straight lines, in the unit of the file.
    Plane,
    /// On the Earth, at a longitude and a latitude in degrees. Distances are kilometres on the ground.
    Sphere,
}

/// What positions measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    /// Real coordinates.
    Plane,
    /// Longitude and latitude, in degrees.
    Globe,
    /// Places in someone's drawing, which have no scale.
    Drawing,
}

pub(crate) fn on_unit_sphere(longitude: f64, latitude: f64) -> [f64; 3] {
    let ((east, front), (north, ring)) = (longitude.to_radians().sin_cos(), latitude.to_radians().sin_cos());
    [ring * front, ring * east, north]
}

/// The distance in the unit of the radius.
pub(crate) fn length(one: [f64; 3], other: [f64; 3], space: Space) -> f64 {
    let straight = distance(one, other);
    if space == Space::Globe { on_the_ground(straight) } else { straight }
}

/// The kilometres for a straight distance through the unit sphere.
pub(crate) fn on_the_ground(straight: f64) -> f64 {
    2.0 * EARTH_RADIUS * (straight / 2.0).min(1.0).asin()
}

/// A geometry, as far as it gives a position.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "front"), allow(dead_code))]
#[allow(missing_docs, reason = "only the hidden `front` shows it")]
pub enum Shape {
    Point([f64; 3]),
    /// That of a polygon.
    Centroid([f64; 2]),
    /// A line, a collection or nothing.
    Other,
}

#[cfg(any(feature = "json", feature = "wkt"))]
impl Shape {
    /// The centroid of polygons, each of which is an outline and then its holes.
    pub(crate) fn of_polygons(polygons: &[Vec<Vec<[f64; 2]>>]) -> Self {
        // Measuring from a corner keeps the products small.
        let Some(&origin) = polygons.iter().flatten().flatten().next() else { return Self::Other };
        let mut total = [0.0; 3];
        for (place, ring) in polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
            let corners = ring.iter().map(|[x, y]| [x - origin[0], y - origin[1]]);
            let sides = corners.clone().zip(corners.cycle().skip(1));
            let sums = sides.fold([0.0; 3], |[area, x, y], (p, q)| {
                let cross = p[0] * q[1] - q[0] * p[1];
                [area + cross, x + (p[0] + q[0]) * cross, y + (p[1] + q[1]) * cross]
            });
            let sign = sums[0].signum() * if place == 0 { 1.0 } else { -1.0 };
            total = [0, 1, 2].map(|part| total[part] + sign * sums[part]);
        }
        let centroid = [0, 1].map(|axis| origin[axis] + total[axis + 1] / (3.0 * total[0]));
        if total[0] > 0.0 { Self::Centroid(centroid) } else { Self::Other }
    }
}

/// A coordinate reference system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "only the hidden `front` shows it")]
pub struct Crs {
    /// As in `EPSG:4326`.
    pub name: String,
    /// Whether it gives longitudes and latitudes.
    pub is_geographic: bool,
    pub unit: Option<String>,
}
