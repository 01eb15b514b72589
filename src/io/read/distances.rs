//! The distances that an input gives: between points, in a table, along lengths, or in hops.

use crate::io::Reader;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result};
use crate::io::network::{Network, Space, geometry};
use crate::{Distances, Error};

impl Reader {
    /// Reads the input for its [distances](Network::distances), and so takes no radius and no reach.
    /// Points stay without edges, and numbers on edges or in a matrix are lengths. A table without a
    /// header is a list of edges unless its [format](Reader::format) says otherwise, or its clients
    /// are points. [`Reader::read_clients`] then takes either positions or a list of labels.
    ///
    /// ```
    /// use domination::{Center, Solver, io::Reader};
    ///
    /// let reader = Reader::new().for_distances(true).read_clients("x y\n0 3\n9 0\n".as_bytes())?;
    /// let network = reader.read("name x y\nwest 0 0\nmiddle 4 0\n".as_bytes())?.single()?;
    /// let report = Solver::new().center(&network.instance()?, &Center::new(1, network.distances()?)?)?;
    /// assert_eq!(network.labelled(&report.outcome).to_string(), r#"optimal, value 5: ["middle"]"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn for_distances(mut self, is_wanted: bool) -> Self {
        self.for_distances = is_wanted;
        self
    }

    /// Calls `read` with this reader. For distances, it calls it again if that shows points or lengths.
    pub(super) fn with_measure(&self, read: impl Fn(&Self) -> Result<Vec<Network>>) -> Result<Vec<Network>> {
        if !self.for_distances {
            return read(self);
        }
        self.refuse_ranges()?;
        let as_points = || match &self.client_fault {
            Some(fault) => {
                let (line, cause) = (fault.line().unwrap_or(1), fault.message());
                let message = format!(
                    "these are points, so the clients must be too, but on their line {line}, {cause}"
                );
                Err(ReadError::new(fault.kind(), message))
            }
            None => read(&Self { client_labels: None, ..self.between_points() }),
        };
        if self.surface.is_some() || self.clients.is_some() && self.client_labels.is_none() {
            return as_points();
        }
        let as_graph = Self { clients: None, leaves_points_apart: false, ..self.clone() };
        if self.wants_values() && !self.has_similarities() {
            return read(&as_graph.along_lengths());
        }
        let first = read(&as_graph);
        let is_offered = |is_sought: fn(&Choice) -> bool| match &first {
            Ok(networks) => {
                networks.iter().flat_map(Network::remarks).flat_map(|note| &note.choices).any(is_sought)
            }
            Err(error) => error.choices().iter().any(is_sought),
        };
        let names_axes = self
            .columns
            .iter()
            .flatten()
            .any(|column| matches!(column.split('=').next().map(str::trim), Some("x" | "lat")));
        let is_points = names_axes || is_offered(|choice| choice.option == ReadOption::Radius);
        if first.is_err() && (is_points || self.clients.is_some()) {
            // A list of clients may look like points too.
            as_points().or_else(|error| if is_points { Err(error) } else { first })
        } else if !self.has_similarities() && is_offered(reads_numbers) {
            read(&as_graph.along_lengths())
        } else {
            first
        }
    }

    /// The reader whose clients are the vertices with these `labels`. For distances they may be `points`
    /// instead, which only the file of the sites can tell.
    pub(super) fn with_listed_clients(
        self,
        labels: Result<Vec<(usize, String)>>,
        points: impl Fn(&Self) -> Result<Network>,
    ) -> Result<Self> {
        match self.for_distances.then(|| self.between_points().with_clients(points)) {
            Some(Ok(reader)) => {
                Ok(Self { radius: self.radius, client_labels: labels.ok().map(Into::into), ..reader })
            }
            Some(Err(error)) => {
                let labels = labels.map_err(|_| error.clone())?;
                Ok(Self { client_labels: Some(labels.into()), client_fault: Some(error), ..self })
            }
            None => Ok(Self { client_labels: Some(labels?.into()), ..self }),
        }
    }

    pub(super) fn refuse_ranges(&self) -> Result<()> {
        let message = "an input that is read for its distances takes no radius and no reach";
        self.radius.or(self.reach).map_or(Ok(()), |_| Err(ReadError::unsupported(message)))
    }

    fn between_points(&self) -> Self {
        Self { radius: Some(0.0), leaves_points_apart: true, ..self.clone() }
    }

    pub(super) fn along_lengths(&self) -> Self {
        Self { reach: Some(f64::INFINITY), keeps_zeros: self.keeps_zeros || self.two_mode, ..self.clone() }
    }
}

/// Whether `choice` is offered because the edges have numbers that were not read.
fn reads_numbers(choice: &Choice) -> bool {
    choice.option == ReadOption::AtMost
        || choice.option == ReadOption::EdgeValues && matches!(&*choice.value, "COLUMN" | "NAME")
}

impl Network {
    /// How far each site is from each client, for [`Center`](crate::Center). It takes O(n + m log m).
    /// [`Reader::for_distances`] reads all that this can use.
    ///
    /// | The input | The distance |
    /// | --- | --- |
    /// | points | the straight line, or kilometres on the ground for latitudes and longitudes |
    /// | a full matrix, or numbers between [sites and clients](Reader::two_mode) | the number; a pair without one is out of reach |
    /// | any other graph with numbers on its edges | the least sum along a path |
    /// | any other graph, or one whose numbers are similarities | hops |
    ///
    /// # Errors
    /// A length that is negative.
    pub fn distances(&self) -> Result<Distances, Error> {
        let (graph, count) = (&self.graph, self.graph.vertex_count());
        if self.is_point_set {
            let points = Distances::between_points(graph.vertices().filter_map(|v| self.place(v)))?;
            let is_round = matches!(self.positions, Some((Space::Globe, _)));
            return Ok(if is_round { points.shown_as(geometry::on_the_ground) } else { points });
        } else if self.remoteness.is_empty() || self.has_similarities {
            return Distances::along_arcs(
                count,
                self.edges_or_arcs().flat_map(|(u, v)| {
                    [(u, v, 1.0), (v, u, 1.0)].into_iter().take(if self.arcs.is_some() { 1 } else { 2 })
                }),
            );
        }
        let arcs = graph.vertices().flat_map(|head| graph.neighbors(head).map(move |tail| (tail, head)));
        let arcs = arcs.zip(&self.remoteness).map(|((tail, head), &length)| (tail, head, length));
        if self.is_cost_table {
            Distances::from_table(count, arcs)
        } else {
            Distances::along_arcs(count, arcs)
        }
    }
}
