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

    /// Joins the points within the radius. `surface` is what the file suggests.
    pub(super) fn join(
        self,
        options: &Reader,
        surface: Surface,
        labels: Labels,
        mut account: Account,
    ) -> Result<Network> {
        let (radius, surface) = (radius(options)?, options.surface.unwrap_or(surface));
        let is_spatial = self.places.iter().any(|place| place[2] != 0.0);
        let positions: Vec<[f64; 2]> = self.places.iter().map(|&[x, y, _]| [x, y]).collect();
        let (graph, places) = match surface {
            Surface::Plane if is_spatial => (generate::within_radius(&self.places, radius)?, self.places),
            Surface::Plane => (generate::within_radius(&positions, radius)?, self.places),
            Surface::Sphere => {
                if options.surface.is_none() {
                    let note =
                        Note::new("the points are latitudes and longitudes, so the radius is in kilometres");
                    account.notes.push(note.or(Choice::new(
                        ReadOption::Surface,
                        "plane",
                        "measures in the unit of the file",
                    )));
                }
                if is_spatial {
                    account.leave_out("ignored", "the heights of the points".into());
                }
                let places = self.on_unit_sphere()?;
                (generate::within_radius(&places, chord(radius))?, places)
            }
        };
        let network = if options.wants_values() || options.keeps_links {
            with_distances(&graph, &places, surface, options)?
        } else {
            graph.into()
        };
        let space = if surface == Surface::Sphere { Space::Globe } else { Space::Plane };
        Ok(Network { labels, positions: Some((space, positions)), account, ..network })
    }

    fn on_unit_sphere(&self) -> Result<Vec<[f64; 3]>> {
        let place = |(&[longitude, latitude, _], &line): (&[f64; 3], &usize)| {
            if latitude.abs() > 90.0 || longitude.abs() > 360.0 {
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
            let ((east, front), (north, ring)) =
                (longitude.to_radians().sin_cos(), latitude.to_radians().sin_cos());
            Ok([ring * front, ring * east, north])
        };
        self.places.iter().zip(&self.lines).map(place).collect()
    }
}

/// The straight distance on the unit sphere that is `radius` kilometres on the ground. A radius
/// that is not valid is passed on, to be refused where all others are.
fn chord(radius: f64) -> f64 {
    let is_valid = radius.is_finite() && radius >= 0.0;
    if is_valid { 2.0 * ((radius / EARTH_RADIUS).min(std::f64::consts::PI) / 2.0).sin() } else { radius }
}

/// The graph with its length on each edge.
fn with_distances(graph: &Graph, places: &[[f64; 3]], surface: Surface, options: &Reader) -> Result<Network> {
    options.check_sole_value()?;
    let mut edges = Edges::new(options);
    for (u, v) in graph.edges() {
        let straight = (0..3).map(|axis| places[u][axis] - places[v][axis]).fold(0.0, f64::hypot);
        let length = match surface {
            Surface::Plane => straight,
            Surface::Sphere => 2.0 * EARTH_RADIUS * (straight / 2.0).min(1.0).asin(),
        };
        edges.add_valued(u as u32, v as u32, Way::Both, length);
    }
    edges.into_network(1, graph.vertex_count(), Labels::From(1))
}
