//! Distances in a plane and on the Earth.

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

/// The straight distance.
pub(crate) fn distance(one: [f64; 3], other: [f64; 3]) -> f64 {
    let gaps = [0, 1, 2].map(|axis| one[axis] - other[axis]);
    let squared: f64 = gaps.iter().map(|gap| gap * gap).sum();
    // The slow way is safe from overflow and underflow.
    if squared.is_normal() { squared.sqrt() } else { gaps.into_iter().fold(0.0, f64::hypot) }
}

/// The distance in the unit of the radius.
pub(crate) fn length(one: [f64; 3], other: [f64; 3], space: Space) -> f64 {
    let straight = distance(one, other);
    if space == Space::Globe { 2.0 * EARTH_RADIUS * (straight / 2.0).min(1.0).asin() } else { straight }
}
