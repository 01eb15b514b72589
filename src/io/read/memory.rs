//! Networks from data in memory, under the same options as a file.

use std::sync::Arc;

use crate::Error;
use crate::graph::{Graph, VertexSet};
use crate::io::Reader;
use crate::io::build::{Edges, Points, sides};
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, at_most};
use crate::io::network::{Account, Label, Labels, Names, Network, Space, Surface, Way};

/// A graph whose labels are numbers from 0.
#[allow(missing_docs, reason = "only the hidden `front` shows it")]
pub enum Listing {
    Edges {
        count: usize,
        ends: [Vec<u32>; 2],
        values: Option<Vec<f64>>,
        /// `None` if only the order of the ends can tell.
        is_directed: Option<bool>,
        /// If given, all other vertices are sites.
        clients: Option<Vec<u32>>,
    },
    /// The entries that a sparse matrix stores.
    Matrix {
        shape: [usize; 2],
        ends: [Vec<u32>; 2],
        values: Vec<f64>,
    },
    Points {
        sites: Cloud,
        clients: Option<Cloud>,
    },
}

/// The number and the coordinates of each point.
pub type Cloud = Vec<(u32, Vec<f64>)>;

type Name<'a> = &'a dyn Fn(u32) -> String;

impl Reader {
    /// The network of `listing`. Errors call a vertex by its `name`.
    pub(crate) fn assemble(mut self, listing: &Listing, name: Name<'_>) -> Result<Network> {
        self.check_limits()?;
        if !matches!(listing, Listing::Points { .. }) && (self.radius.is_some() || self.surface.is_some()) {
            let choice = Choice::new(ReadOption::AtMost, "X", "keeps the edges whose number is at most X");
            return Err(ReadError::unsupported("a radius and a surface are for points, and this is a graph")
                .or(choice));
        }
        let network = match listing {
            Listing::Edges { count, ends, values, is_directed, clients } => {
                if self.two_mode && *is_directed == Some(false) && clients.is_none() {
                    let choice = Choice::new(ReadOption::Clients, "VERTICES", "names one side");
                    return Err(ReadError::unsupported("an undirected graph cannot tell sites from clients")
                        .or(choice));
                }
                self.two_mode |= clients.is_some();
                let way = is_directed.map_or(Way::Unstated, Way::directed_if);
                let edges = self.listed(ends, values.as_deref(), way, ([*count; 2], 0), false, name)?;
                let mut network = edges.into_network(1, *count, Labels::From(0))?;
                clients.iter().try_for_each(|clients| network.split_off(clients, name))?;
                network
            }
            Listing::Matrix { shape: shape @ [rows, columns], ends, values } => {
                at_most(1, "vertices", *rows.max(columns) as u64, Graph::MAX_VERTICES)?;
                let offset = if self.two_mode { *rows as u32 } else { 0 };
                let edges = self.listed(
                    ends,
                    Some(values),
                    Way::Unstated,
                    (*shape, offset),
                    !self.keeps_zeros,
                    name,
                )?;
                if self.two_mode {
                    edges.into_two_mode(1, *shape, [Labels::From(0), Labels::From(0)])?
                } else if rows == columns {
                    edges.into_network(1, *rows, Labels::From(0))?
                } else {
                    let error =
                        ReadError::unsupported(format!("the matrix has {rows} rows and {columns} columns"));
                    return Err(
                        error.or(sides::two_mode("reads the rows as sites and the columns as clients"))
                    );
                }
            }
            Listing::Points { sites, clients } => {
                self.leaves_points_apart = clients.is_some();
                self.clients =
                    clients.as_ref().map(|cloud| self.joined(cloud, name)).transpose()?.map(Arc::new);
                self.edge_values = None;
                self.joined(sites, name)?
            }
        };
        self.finish(network)
    }

    /// The edges between two ranges of these `sizes`, of which the second begins at `offset`.
    fn listed(
        &self,
        [tails, heads]: &[Vec<u32>; 2],
        values: Option<&[f64]>,
        way: Way,
        (sizes, offset): ([usize; 2], u32),
        skips_zeros: bool,
        name: Name<'_>,
    ) -> Result<Edges<'_>> {
        let mut edges = Edges::new(self);
        // A matrix lists an edge twice, and whoever built a multigraph knows of its repeats.
        edges.is_mirrored = true;
        for (place, (&u, &v)) in tails.iter().zip(heads).enumerate() {
            if u as usize >= sizes[0] || v as usize >= sizes[1] {
                return Err(Error::unknown_vertex(u.max(v)).into());
            }
            let value = values.and_then(|values| values.get(place)).copied().unwrap_or(f64::NAN);
            if self.wants_values() {
                let number = Some(value).filter(|value| !value.is_nan());
                let number = number.ok_or_else(|| ReadError::unsupported("there is no number"));
                let about = |error: ReadError| error.about(format!("on the edge {}-{}", name(u), name(v)));
                number.and_then(|number| self.check_length(1, number)).map_err(about)?;
            }
            if !(skips_zeros && value == 0.0) {
                edges.add_valued(u, v + offset, way, value);
            }
        }
        Ok(edges)
    }

    fn joined(&self, cloud: &Cloud, name: Name<'_>) -> Result<Network> {
        let about = |error: ReadError| match error.line().and_then(|place| cloud.get(place)) {
            Some((number, _)) => error.about(format!("at the point {}", name(*number))),
            None => error,
        };
        let (mut points, mut labels) = (Points::default(), Names::default());
        for (place, (number, coordinates)) in cloud.iter().enumerate() {
            if !(2..=3).contains(&coordinates.len()) || !labels.insert(&number.to_string()).1 {
                return Err(about(ReadError::malformed(
                    place,
                    "expected one place of two or three coordinates",
                )));
            }
            points.push(place, coordinates);
        }
        points.join(self, Surface::Plane, Labels::Listed(labels), Account::default()).map_err(about)
    }
}

impl Network {
    /// Makes `clients` one side, and the other vertices the sites.
    fn split_off(&mut self, clients: &[u32], name: Name<'_>) -> Result<()> {
        let count = self.graph.vertex_count();
        let clients: VertexSet =
            clients.iter().map(|&client| client as usize).filter(|&v| v < count).collect();
        for link in &mut self.links {
            match link.ends.map(|end| clients.contains(end as usize)) {
                [false, true] => {}
                [true, false] => link.ends.reverse(),
                [are_clients, _] => {
                    let ([u, v], side) = (link.ends.map(name), if are_clients { "clients" } else { "sites" });
                    return Err(ReadError::unsupported(format!(
                        "an edge joins {u} and {v}, which are both {side}"
                    )));
                }
            }
        }
        self.split(&[clients.complement(count).to_vec(), clients.to_vec()])
    }

    fn numbers(&self) -> impl Iterator<Item = u64> {
        self.graph.vertices().map(|vertex| match self.label(vertex) {
            Some(Label::Number(number)) => number,
            _ => vertex as u64,
        })
    }

    /// The same network, whose pictures show a `name` for each number.
    pub(crate) fn captioned(&self, name: &dyn Fn(u64) -> String) -> Self {
        Self { captions: Some(self.numbers().map(name).collect()), ..self.clone() }
    }

    /// `None` unless the captions tell the vertices of each side apart.
    pub(crate) fn labelled_by_captions(mut self) -> Option<Self> {
        let captions = self.captions.as_deref()?;
        let side =
            |names: &[String]| Names::distinct(names.iter().map(|name| Some(&**name))).map(Labels::Names);
        self.labels = match self.site_count() {
            Some(sites) => Labels::sides(sites, [side(&captions[..sites])?, side(&captions[sites..])?]),
            None => side(captions)?,
        };
        Some(self)
    }

    /// Draws each number at its place, if all have a finite one.
    pub(crate) fn draw_at(&mut self, places: &[[f64; 2]]) {
        let place =
            |number| places.get(number as usize).copied().filter(|place| place.iter().all(|x| x.is_finite()));
        if let Some(points) = self.numbers().map(place).collect() {
            self.positions = Some((Space::Drawing, points));
        }
    }
}
