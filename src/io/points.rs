//! Points from any format, which a radius turns into a graph.

use super::edges::{Edges, Way};
use super::error::{ReadError, ReadOption, Result};
use super::labels::Labels;
use super::network::Space;
use super::note::{Choice, Note};
use super::report::Account;
use super::{Network, Reader};
use crate::graph::{Graph, generate};

/// The mean radius, in kilometres.
pub(super) const EARTH_RADIUS: f64 = 6371.0088;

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

#[derive(Default)]
pub(super) struct Points {
    /// x, y and z, which is 0 in a plane.
    places: Vec<[f64; 3]>,
    lines: Vec<usize>,
}

pub(super) fn radius(options: &Reader) -> Result<f64> {
    options.radius.ok_or_else(|| {
        let choice = Choice::new(ReadOption::Radius, "R", "joins those at most R apart");
        ReadError::unsupported("the file holds points, which need a radius").or(choice)
    })
}

impl Points {
    /// Adds a point of two or three coordinates.
    pub(super) fn push(&mut self, line: usize, coordinates: &[f64]) {
        self.places.push([0, 1, 2].map(|axis| coordinates.get(axis).copied().unwrap_or(0.0)));
        self.lines.push(line);
    }

    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    /// Whether every x could be a longitude and every y a latitude.
    pub(super) fn fit_the_globe(&self) -> bool {
        self.places.iter().all(|[x, y, _]| x.abs() <= 180.0 && y.abs() <= 90.0)
    }

    pub(super) fn are_whole(&self) -> bool {
        self.places.as_flattened().iter().all(|value| value.fract() == 0.0)
    }

    /// The diagonal of the points' box, if they look like degrees in either order: fractions that
    /// huddle far from the origin.
    pub(super) fn extent_in_degrees(&self) -> Option<f64> {
        let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
            let values = self.places.iter().map(|place| place[axis]);
            values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
        });
        let reach = [left.abs().max(right.abs()), bottom.abs().max(top.abs())];
        let (far, near) = (reach[0].max(reach[1]), reach[0].min(reach[1]));
        let extent = (right - left).hypot(top - bottom);
        let huddle = extent > 0.0 && 2.0 * extent < far && far > 1.5;
        (huddle && far <= 180.0 && near <= 90.0 && !self.are_whole()).then_some(extent)
    }

    /// Joins the points within the radius, unless they are one side of a network. `surface` is what the file suggests.
    pub(super) fn join(
        self,
        options: &Reader,
        surface: Surface,
        labels: Labels,
        mut account: Account,
    ) -> Result<Network> {
        let is_round = options.surface.unwrap_or(surface) == Surface::Sphere;
        let space = if is_round { Space::Globe } else { Space::Plane };
        let radius = straight_radius(options, space)?;
        if options.two_mode && !options.leaves_points_apart {
            return Err(needs_clients());
        }
        self.check(is_round)?;
        let is_spatial = self.places.iter().any(|place| place[2] != 0.0);
        let positions: Vec<[f64; 2]> = self.places.iter().map(|&[x, y, _]| [x, y]).collect();
        let heights = self.places.iter().filter(|_| is_spatial && !is_round).map(|place| place[2]).collect();
        let mut places = self.places;
        if is_round {
            if options.surface.is_none() {
                let note =
                    Note::new("the points are latitudes and longitudes, so the radius is in kilometres");
                let choice = Choice::new(ReadOption::Surface, "plane", "measures in the unit of the file");
                account.notes.push(note.or(choice));
            }
            if is_spatial {
                account.leave_out("ignored", "the heights of the points".into());
            }
            places.iter_mut().for_each(|place| *place = on_unit_sphere(place[0], place[1]));
        }
        let graph = if options.leaves_points_apart {
            Graph::from_edges(places.len(), [])
        } else if is_round || is_spatial {
            generate::within_radius(&places, radius)
        } else {
            generate::within_radius(&positions, radius)
        }?;
        let network = if options.wants_values() {
            with_distances(&graph, &places, space, options)?
        } else {
            graph.into()
        };
        Ok(Network { labels, positions: Some((space, positions)), heights, account, ..network })
    }

    /// Refuses a point that is nowhere.
    fn check(&self, is_round: bool) -> Result<()> {
        for (place @ &[longitude, latitude, _], &line) in self.places.iter().zip(&self.lines) {
            if !place.iter().all(|value| value.is_finite()) {
                return Err(ReadError::malformed(line, "a coordinate is not finite"));
            } else if is_round && (latitude.abs() > 90.0 || longitude.abs() > 360.0) {
                let message =
                    format!("latitude {latitude} and longitude {longitude} are not a place on Earth");
                return Err(ReadError::malformed(line, message)
                    .or(Choice::new(
                        ReadOption::Columns,
                        "lat=COLUMN,lon=COLUMN",
                        "picks the columns of a table",
                    ))
                    .or(Choice::new(ReadOption::Surface, "plane", "reads them as x and y")));
            }
        }
        Ok(())
    }
}

pub(super) fn needs_clients() -> ReadError {
    ReadError::unsupported("one file of points cannot tell sites from clients").or(Choice::new(
        ReadOption::Clients,
        "FILE",
        "gives the positions of the clients",
    ))
}

pub(super) fn on_unit_sphere(longitude: f64, latitude: f64) -> [f64; 3] {
    let ((east, front), (north, ring)) = (longitude.to_radians().sin_cos(), latitude.to_radians().sin_cos());
    [ring * front, ring * east, north]
}

/// The radius as a straight distance; for points on the Earth, through the unit sphere.
pub(super) fn straight_radius(options: &Reader, space: Space) -> Result<f64> {
    let radius = radius(options)?;
    let chord = || 2.0 * ((radius / EARTH_RADIUS).min(std::f64::consts::PI) / 2.0).sin();
    Ok(if space == Space::Globe { chord() } else { radius })
}

/// The straight distance.
pub(super) fn distance(one: [f64; 3], other: [f64; 3]) -> f64 {
    let gaps = [0, 1, 2].map(|axis| one[axis] - other[axis]);
    let squared: f64 = gaps.iter().map(|gap| gap * gap).sum();
    // The slow way is safe from overflow and underflow.
    if squared.is_normal() { squared.sqrt() } else { gaps.into_iter().fold(0.0, f64::hypot) }
}

/// The distance in the unit of the radius.
pub(super) fn length(one: [f64; 3], other: [f64; 3], space: Space) -> f64 {
    let straight = distance(one, other);
    if space == Space::Globe { 2.0 * EARTH_RADIUS * (straight / 2.0).min(1.0).asin() } else { straight }
}

/// The graph with its length on each edge.
fn with_distances(graph: &Graph, places: &[[f64; 3]], space: Space, options: &Reader) -> Result<Network> {
    options.check_sole_value()?;
    let mut edges = Edges::new(options);
    for (u, v) in graph.edges() {
        edges.add_valued(u as u32, v as u32, Way::Both, length(places[u], places[v], space));
    }
    edges.into_network(1, graph.vertex_count(), Labels::From(1))
}
