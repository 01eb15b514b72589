//! Points from any format, which a radius turns into a graph.

use super::edges::Edges;
use crate::graph::{Graph, generate};
use crate::io::Reader;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, counted};
use crate::io::network::{Account, Crs, EARTH_RADIUS, Labels, Network, Shape, Space, Surface, Way, geometry};

#[derive(Default)]
pub(crate) struct Points {
    /// x, y and z, which is 0 in a plane.
    places: Vec<[f64; 3]>,
    lines: Vec<usize>,
    /// How many stand for polygons.
    centroids: usize,
    pub(crate) crs: Option<Crs>,
}

pub(crate) fn radius(options: &Reader) -> Result<f64> {
    options.radius.ok_or_else(|| {
        let choice = Choice::new(ReadOption::Radius, "R", "joins those at most R apart");
        ReadError::unsupported("the file holds points, which need a radius").or(choice)
    })
}

impl Points {
    /// Adds a point of two or three coordinates.
    pub(crate) fn push(&mut self, line: usize, coordinates: &[f64]) {
        self.places.push([0, 1, 2].map(|axis| coordinates.get(axis).copied().unwrap_or(0.0)));
        self.lines.push(line);
    }

    pub(crate) fn push_shape(&mut self, line: usize, shape: Shape) -> Result<()> {
        match &shape {
            Shape::Point(place) => self.push(line, place),
            Shape::Centroid(place) => self.push(line, place),
            Shape::Other => {
                let message = "expected a point or a polygon, and this geometry is empty or of another kind";
                return Err(ReadError::unsupported(message).at(line));
            }
        }
        self.centroids += usize::from(matches!(shape, Shape::Centroid(_)));
        Ok(())
    }

    /// Names the system of the points by its EPSG `code`.
    pub(crate) fn set_epsg(&mut self, code: u64) {
        // Nearly all geographic systems in use have these codes, and so have a few projected ones.
        let is_geographic = matches!(code, 4000..5000 | 6318 | 6668 | 7844) && self.fit_the_globe();
        self.crs = Some(Crs { name: format!("EPSG:{code}"), is_geographic, unit: None });
    }

    pub(crate) fn len(&self) -> usize {
        self.places.len()
    }

    /// Whether every x could be a longitude and every y a latitude.
    pub(crate) fn fit_the_globe(&self) -> bool {
        self.places.iter().all(|[x, y, _]| x.abs() <= 180.0 && y.abs() <= 90.0)
    }

    pub(crate) fn are_whole(&self) -> bool {
        self.places.as_flattened().iter().all(|value| value.fract() == 0.0)
    }

    /// The diagonal of the points' box, if they look like degrees in either order: fractions that
    /// huddle far from the origin.
    pub(crate) fn extent_in_degrees(&self) -> Option<f64> {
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
    pub(crate) fn join(
        self,
        options: &Reader,
        surface: Surface,
        labels: Labels,
        mut account: Account,
    ) -> Result<Network> {
        let surface = self
            .crs
            .as_ref()
            .map_or(surface, |crs| if crs.is_geographic { Surface::Sphere } else { Surface::Plane });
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
        if self.centroids > 0 {
            account.note(format!("the centroid stands for each of {}", counted(self.centroids, "polygon")));
        }
        if let Some(Crs { name, unit, .. }) =
            self.crs.as_ref().filter(|_| !is_round && options.surface.is_none())
        {
            let unit = unit.as_ref().map(|unit| format!(", the {unit}")).unwrap_or_default();
            account.note(format!(
                "the points are in the projected system {name}, so the radius is in its unit{unit}"
            ));
        }
        if is_round {
            if options.surface.is_none() {
                let choice = Choice::new(ReadOption::Surface, "plane", "measures in the unit of the file");
                account
                    .note("the points are latitudes and longitudes, so the radius is in kilometres")
                    .or(choice);
            }
            if is_spatial {
                account.leave_out("ignored", "the heights of the points");
            }
            places.iter_mut().for_each(|place| *place = geometry::on_unit_sphere(place[0], place[1]));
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
        Ok(Network {
            labels,
            positions: Some((space, positions)),
            heights,
            is_point_set: true,
            account,
            crs: self.crs,
            ..network
        })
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
                    .offer(ReadOption::Columns, "lat=COLUMN,lon=COLUMN", "picks the columns of a table")
                    .offer(ReadOption::Surface, "plane", "reads them as x and y"));
            }
        }
        Ok(())
    }
}

pub(crate) fn needs_clients() -> ReadError {
    ReadError::unsupported("one table of points cannot tell sites from clients").offer(
        ReadOption::Clients,
        "FILE",
        "gives the positions of the clients",
    )
}

/// The radius as a straight distance; for points on the Earth, through the unit sphere.
pub(crate) fn straight_radius(options: &Reader, space: Space) -> Result<f64> {
    Ok(straight(radius(options)?, space))
}

pub(super) fn straight(radius: f64, space: Space) -> f64 {
    let chord = || 2.0 * ((radius / EARTH_RADIUS).min(std::f64::consts::PI) / 2.0).sin();
    if space == Space::Globe { chord() } else { radius }
}

/// The graph with its length on each edge.
fn with_distances(graph: &Graph, places: &[[f64; 3]], space: Space, options: &Reader) -> Result<Network> {
    options.check_sole_value()?;
    let mut edges = Edges::new(options);
    for (u, v) in graph.edges() {
        edges.add_valued(u as u32, v as u32, Way::Both, geometry::length(places[u], places[v], space));
    }
    edges.into_network(1, graph.vertex_count(), Labels::From(1))
}

pub(crate) fn no_points() -> ReadError {
    ReadError::unsupported("sites and clients in two files need positions, and this file has none")
}

pub(crate) fn space_of(network: &Network) -> Result<Space> {
    network.positions.as_ref().map(|(space, _)| *space).ok_or_else(no_points)
}

pub(crate) fn not_points() -> ReadError {
    ReadError::unsupported("a radius needs coordinates or a table of distances, and this is a graph file")
}
