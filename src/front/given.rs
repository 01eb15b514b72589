//! Data in memory, in place of the files that the options name.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::failure::Failure;
use super::item::Key;
use super::names::Form;
use crate::io::frame::Frame;
use crate::io::network::{Origin, Side};
use crate::io::read::NumberedGraph;
use crate::io::{Format, Label, Network};
use crate::problem::Piece;

/// What a caller holds in memory.
#[derive(Default)]
pub struct Given {
    pub graph: Option<Data>,
    /// The positions of the clients, or their labels.
    pub clients: Option<Frame>,
    /// Those of a [`Data::Numbered`].
    pub names: Option<Arc<dyn Names>>,
    /// What stands behind each made-up path that an option holds.
    pub tables: Vec<(PathBuf, Rows)>,
}

pub enum Data {
    Numbered(NumberedGraph),
    Frame(Frame),
    /// The content of a file.
    Bytes(Arc<[u8]>),
    /// One that an earlier call with the same options has read.
    Network(Arc<Network>),
}

pub enum Rows {
    Listed(Vec<Row>),
    Frame(Frame),
}

/// Where the frames behind `network` have the labels of its sites and of its clients. With one mode,
/// any vertex may be in either place.
pub fn origins(network: &Network) -> [Option<Origin>; 2] {
    network.account.origins
}

/// Whether the vertices are the rows or the columns of a table, and not only named in its cells.
pub fn is_ordered(network: &Network) -> bool {
    matches!(network.account.format, Some(Format::Coordinates | Format::Matrix | Format::Sets))
}

/// Whether the input holds points, and no edges of its own.
pub fn is_point_set(network: &Network) -> bool {
    network.is_point_set
}

/// The site or the client that a cell with this `text` stands for.
pub fn key_of(network: &Network, text: &str, is_client: bool) -> Option<Key> {
    Some(Key::of(network, network.find(text, if is_client { Side::Client } else { Side::Site })?))
}

/// Whether a header names the two ends of an edge.
pub fn names_ends(header: &[String]) -> bool {
    crate::io::interpret::ends_in(header).is_some()
}

/// Whether the first line of `text` is valid graph6.
pub fn is_graph6(text: &str) -> bool {
    crate::io::formats::graph6::is_graph(text.lines().next().unwrap_or_default().as_bytes())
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
        let fault = || "some labels are blank or print alike, so no file can tell them apart".into();
        named.map(Cow::Owned).ok_or_else(fault)
    }

    pub(super) fn rows(&self, path: &Path) -> Option<&Rows> {
        self.tables.iter().find(|table| table.0 == path).map(|table| &table.1)
    }

    fn vertex(&self, key: &Key, network: &Network) -> Result<usize, String> {
        network
            .vertex(&key.text())
            .ok_or_else(|| format!("vertex {} is not in the graph", self.quote(key.label())))
    }

    fn edge(&self, row: &Row, network: &Network) -> Result<(usize, usize), String> {
        let other = row.other.as_ref().ok_or("expected the two ends of an edge".to_owned())?;
        let (u, v) = (self.vertex(&row.vertex, network)?, self.vertex(other, network)?);
        let [one, other] = [&row.vertex, other].map(|key| move || self.quote(key.label()));
        let edge = network.graph().has_edge(u, v).then_some((u.min(v), u.max(v)));
        edge.ok_or_else(|| format!("no edge of the graph joins {} and {}", one(), other()))
    }

    pub(super) fn piece(&self, row: &Row, form: Form, network: &Network) -> Result<Option<Piece>, String> {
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
