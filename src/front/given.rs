//! Data that goes with a graph: from a file, or given in memory in its place.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::failure::Failure;
use super::input::Input;
use super::item::Key;
use super::names::Form;
use crate::io::memory::Listing;
use crate::io::{Entry, Label, Network, ReadError, Reader, Side};
use crate::problem::{MixedRequirement, Piece};

/// What a caller holds in memory.
#[derive(Default)]
pub struct Given {
    /// Its vertices are labelled by their numbers.
    pub graph: Option<Listing>,
    pub names: Option<Arc<dyn Names>>,
    /// The rows of each made-up path that an option holds.
    pub tables: Vec<(PathBuf, Vec<Row>)>,
}

/// The caller's own labels for the numbers of a graph in memory.
pub trait Names: Send + Sync {
    /// As a picture or a file shows it.
    fn plain(&self, number: u64) -> String;
    /// As a message does.
    fn quoted(&self, number: u64) -> String;
}

/// A vertex or an edge, and the number that it gets.
pub struct Row {
    pub vertex: Key,
    pub other: Option<Key>,
    /// Spelled out, since `+1` is a requirement of its own.
    pub word: String,
}

impl Given {
    pub(super) fn quote(&self, label: Label<'_>) -> String {
        match (&self.names, label) {
            (Some(names), Label::Number(number)) => names.quoted(number),
            _ => format!("{label:?}"),
        }
    }

    /// `network` with the labels by which a file knows its vertices.
    pub(super) fn spelled<'a>(&self, network: &'a Network) -> Result<Cow<'a, Network>, Failure> {
        let Some(names) = &self.names else { return Ok(Cow::Borrowed(network)) };
        let named = network.captioned(&|number| names.plain(number)).labelled_by_captions();
        let fault =
            || "some labels are blank or print alike, so no file can tell them apart".to_owned().into();
        named.map(Cow::Owned).ok_or_else(fault)
    }

    fn rows(&self, path: &Path) -> Option<&[Row]> {
        self.tables.iter().find(|table| table.0 == path).map(|table| table.1.as_slice())
    }

    /// The vertex of `key` on `side`; `None` if it lies only on the other.
    fn find(&self, key: &Key, side: Side, network: &Network) -> Result<Option<usize>, String> {
        let text = key.label().to_string();
        match network.find(&text, side) {
            None if network.vertex(&text).is_none() => Err(self.stranger(key)),
            found => Ok(found),
        }
    }

    fn vertex(&self, key: &Key, network: &Network) -> Result<usize, String> {
        network.vertex(&key.label().to_string()).ok_or_else(|| self.stranger(key))
    }

    fn stranger(&self, key: &Key) -> String {
        format!("vertex {} is not in the graph", self.quote(key.label()))
    }

    fn edge(&self, row: &Row, network: &Network) -> Result<(usize, usize), String> {
        let other = row.other.as_ref().ok_or("expected the two ends of an edge".to_owned())?;
        let (u, v) = (self.vertex(&row.vertex, network)?, self.vertex(other, network)?);
        let [one, other] = [&row.vertex, other].map(|key| move || self.quote(key.label()));
        let edge = network.graph().has_edge(u, v).then_some((u.min(v), u.max(v)));
        edge.ok_or_else(|| format!("no edge of the graph joins {} and {}", one(), other()))
    }

    fn convert<T>(&self, row: &Row, convert: impl Fn(&Entry) -> Result<T, ReadError>) -> Result<T, String> {
        let entry =
            Entry { line: 0, place: 0, value: row.word.parse().unwrap_or(f64::NAN), word: row.word.clone() };
        convert(&entry).map_err(|error| format!("at {}, {}", self.quote(row.vertex.label()), error.message()))
    }

    fn piece(&self, row: &Row, form: Form, network: &Network) -> Result<Option<Piece>, String> {
        if form == Form::Edges {
            return self.edge(row, network).map(|(u, v)| Some(Piece::Edge(u, v)));
        }
        let vertex = self.vertex(&row.vertex, network)?;
        match (form, row.word.parse()) {
            (Form::Vertices, _) if row.word.is_empty() => Ok(Some(Piece::Vertex(vertex))),
            (Form::Levels, Ok(level)) => Ok((level > 0).then_some(Piece::Level { vertex, level })),
            (Form::Colours, Ok(colour)) => Ok(Some(Piece::Colour { vertex, colour })),
            (Form::Levels, _) => Err("expected a whole level for each vertex".into()),
            (Form::Colours, _) => Err("expected whole colours for each vertex".into()),
            _ => Err("expected vertices, without levels or colours".into()),
        }
    }
}

type Read<'a, T> = &'a dyn Fn(&Reader, &mut dyn std::io::Read, &Network) -> Result<Vec<T>, ReadError>;

impl Input {
    /// What `read` makes of the file at `path`, or `take` of the rows that stand in for it.
    fn table<T>(
        &self,
        path: &Path,
        network: &Network,
        read: Read<'_, T>,
        take: impl FnOnce(&[Row]) -> Result<Vec<T>, String>,
    ) -> Result<Vec<T>, Failure> {
        if let Some(rows) = self.given.rows(path) {
            return take(rows).map_err(|fault| format!("{}: {fault}", path.display()).into());
        }
        let network = self.given.spelled(network)?;
        self.read_beside(path, |reader, file| read(reader, file, &network))
    }

    /// A table with a value for each vertex of `side`: that of its row, or else `default`.
    fn per_vertex<T: Clone>(
        &self,
        (path, network, read): (&Path, &Network, Read<'_, T>),
        (side, default): (Side, T),
        convert: impl Fn(&Entry) -> Result<T, ReadError>,
    ) -> Result<Vec<T>, Failure> {
        self.table(path, network, read, |rows| {
            let mut values = vec![default; network.graph().vertex_count()];
            for row in rows {
                if let Some(vertex) = self.given.find(&row.vertex, side, network)? {
                    values[vertex] = self.given.convert(row, &convert)?;
                }
            }
            Ok(values)
        })
    }

    pub(super) fn weights(&self, path: &Path, network: &Network) -> Result<Vec<f64>, Failure> {
        let read: Read<'_, _> = &|reader, file, network| reader.read_weights(file, network);
        self.per_vertex((path, network, read), (Side::Site, 1.0), |entry| entry.amount("weight"))
    }

    pub(super) fn values(&self, path: &Path, network: &Network) -> Result<Vec<f64>, Failure> {
        let read: Read<'_, _> = &|reader, file, network| reader.read_values(file, network);
        self.per_vertex((path, network, read), (Side::Client, 1.0), |entry| entry.amount("value"))
    }

    pub(super) fn requirements(
        &self,
        path: &Path,
        network: &Network,
        allowed: RangeInclusive<i64>,
    ) -> Result<Vec<i64>, Failure> {
        let read: Read<'_, _> =
            &|reader, file, network| reader.read_requirements(file, network, allowed.clone());
        self.per_vertex((path, network, read), (Side::Client, 1), |entry| entry.requirement(&allowed))
    }

    pub(super) fn mixed_requirements(
        &self,
        path: &Path,
        network: &Network,
    ) -> Result<Vec<MixedRequirement>, Failure> {
        let read: Read<'_, _> = &|reader, file, network| reader.read_mixed_requirements(file, network);
        self.per_vertex(
            (path, network, read),
            (Side::Client, MixedRequirement::Dominated),
            Entry::mixed_requirement,
        )
    }

    pub(super) fn edge_weights(&self, path: &Path, network: &Network) -> Result<Vec<f64>, Failure> {
        self.table(path, network, &|reader, file, network| reader.read_edge_weights(file, network), |rows| {
            let edges: Vec<_> = network.graph().edges().collect();
            let mut weights = vec![1.0; edges.len()];
            for row in rows {
                let edge = self.given.edge(row, network)?;
                let weight = self.given.convert(row, |entry| entry.amount("weight"))?;
                weights[edges.partition_point(|&other| other < edge)] = weight;
            }
            Ok(weights)
        })
    }

    pub(super) fn pieces(&self, path: &Path, form: Form, network: &Network) -> Result<Vec<Piece>, Failure> {
        let read: Read<'_, _> = &|reader, file, network| match form {
            Form::Vertices => {
                Ok(reader.read_solution(file, network)?.into_iter().map(Piece::Vertex).collect())
            }
            Form::Levels => reader.read_levels(file, network),
            Form::Colours => reader.read_colours(file, network),
            Form::Edges => reader.read_edges(file, network),
        };
        self.table(path, network, read, |rows| {
            rows.iter().filter_map(|row| self.given.piece(row, form, network).transpose()).collect()
        })
    }
}
