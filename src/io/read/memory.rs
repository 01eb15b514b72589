//! Networks from data in memory, under the same options as a file.

use crate::Error;
use crate::graph::Graph;
use crate::io::Reader;
use crate::io::build::{Edges, points, sides};
use crate::io::diagnostic::{ReadError, ReadOption, Result, at_most};
use crate::io::frame::Frame;
use crate::io::interpret::{self, values};
use crate::io::network::{Attribute, Label, Labels, Network, Quantity, Way};
use crate::io::table::Table;

/// A graph whose labels are numbers from 0.
#[allow(missing_docs, reason = "only the hidden `front` shows it")]
pub struct NumberedGraph {
    /// The number of vertices twice, or the rows and columns of a sparse matrix.
    pub shape: [usize; 2],
    pub ends: [Vec<u32>; 2],
    pub values: Option<Vec<f64>>,
    /// `None` if only the order of the ends can tell.
    pub is_directed: Option<bool>,
    pub is_matrix: bool,
}

impl Reader {
    /// The network of `graph`. Errors call a vertex by its `name`.
    pub(crate) fn read_numbered(
        &self,
        graph: &NumberedGraph,
        name: &dyn Fn(Label<'_>) -> String,
    ) -> Result<Network> {
        if self.for_distances && self.reach.is_none() && graph.values.is_some() && !self.has_similarities() {
            self.refuse_ranges()?;
            return self.along_lengths().read_numbered(graph, name);
        }
        let NumberedGraph {
            shape: shape @ [rows, columns],
            ends: [tails, heads],
            values,
            is_directed,
            is_matrix,
        } = graph;
        self.check_limits()?;
        at_most(1, "vertices", *rows.max(columns) as u64, Graph::MAX_VERTICES)?;
        if self.radius.is_some() || self.surface.is_some() {
            let error = ReadError::unsupported("a radius and a surface are for points, and this is a graph");
            return Err(error.offer(ReadOption::AtMost, "X", "keeps the edges whose number is at most X"));
        } else if self.two_mode && *is_directed == Some(false) && self.client_labels.is_none() {
            let error = ReadError::unsupported("an undirected graph cannot tell sites from clients");
            return Err(error.offer(ReadOption::Clients, "VERTICES", "names one side"));
        } else if rows != columns && !self.two_mode {
            let error = ReadError::unsupported(format!("the matrix has {rows} rows and {columns} columns"));
            return Err(error.or(sides::two_mode("reads the rows as sites and the columns as clients")));
        }
        let (mut edges, mut zeros, has_sides) = (Edges::new(self), 0, *is_matrix && self.two_mode);
        // A matrix lists an edge twice, and whoever built a multigraph knows of its repeats.
        edges.is_mirrored = true;
        for (place, (&u, &v)) in tails.iter().zip(heads).enumerate() {
            let value = values.as_ref().and_then(|values| values.get(place)).copied().unwrap_or(f64::NAN);
            let [one, other] = [u, v].map(|end| move || name(Label::Number(end.into())));
            self.check_length(1, value)
                .map_err(|error| error.about(format!("on the edge {}-{}", one(), other())))?;
            if u as usize >= *rows || v as usize >= *columns {
                return Err(Error::unknown_vertex(u.max(v)).into());
            } else if *is_matrix && value == 0.0 && !self.keeps_zeros {
                zeros += usize::from(self.limits_numbers() && (has_sides || u != v));
            } else if !(*is_matrix && value.is_nan() && !self.wants_values()) {
                edges.add_valued(
                    u,
                    v + if has_sides { *rows as u32 } else { 0 },
                    is_directed.map_or(Way::Unstated, Way::directed_if),
                    value,
                );
            }
        }
        let mut network = if has_sides {
            edges.into_two_mode(1, *shape, [Labels::From(0), Labels::From(0)])
        } else {
            edges.into_network(1, *rows, Labels::From(0))
        }?;
        network.account.drop_zeros(zeros);
        self.finish_naming(network, name)
    }

    pub(crate) fn read_frame(&self, frame: &Frame) -> Result<Network> {
        self.check_limits()?;
        let networks =
            self.with_measure(|options| Ok(vec![options.finish(interpret::frame::read(frame, options)?)?]))?;
        networks.into_iter().next().ok_or_else(points::no_points)
    }

    /// As [`Reader::read_clients`].
    pub(crate) fn with_client_frame(self, frame: &Frame) -> Result<Self> {
        let points = |options: &Self| interpret::frame::read(frame, options);
        if self.radius.is_some() {
            return self.with_clients(points);
        }
        let labels = Table::of_frame(frame, &Self::new(), frame.has_own_index()).and_then(values::labels);
        Self { two_mode: false, ..self }.with_listed_clients(labels, points)
    }

    /// As [`Reader::read_attribute`].
    pub(crate) fn frame_attribute(frame: &Frame, network: &Network, quantity: Quantity) -> Result<Attribute> {
        let has_index = quantity.side.is_some() && (frame.names.is_some() || frame.columns.len() == 1);
        values::read(Table::of_frame(frame, &Self::new(), has_index)?, network, quantity, None)
    }
}
