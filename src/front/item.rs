//! An answer as a tree of plain data, which becomes JSON or Python objects.

use serde_json::Value;

use super::names::Form;
use crate::io::{Label, Network};
use crate::problem::Piece;

/// A label that has left its network.
#[derive(Clone, Debug)]
pub enum Key {
    Number(u64),
    Name(String),
}

#[derive(Clone)]
pub enum Item {
    Nothing,
    Flag(bool),
    Number(f64),
    Text(String),
    Vertex(Key),
    /// A vertex on the side of the clients, where a site may have the same label.
    Client(Key),
    /// An edge, or a vertex with its level or colour.
    Pair(Box<[Item; 2]>),
    /// Its order means nothing.
    Set(Vec<Item>),
    List(Vec<Item>),
    ByVertex(Vec<(Key, Item)>),
    Record(Vec<(&'static str, Item)>),
}

/// The label of a vertex that the solver returned.
pub fn label(network: &Network, vertex: usize) -> Label<'_> {
    network.label(vertex).unwrap_or(Label::Number(vertex as u64))
}

impl Key {
    pub(super) fn of(network: &Network, vertex: usize) -> Self {
        match label(network, vertex) {
            Label::Number(number) => Self::Number(number),
            Label::Name(name) => Self::Name(name.into()),
        }
    }

    /// The label with nothing escaped.
    pub(super) fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Name(name) => name.clone(),
        }
    }

    pub(super) fn label(&self) -> Label<'_> {
        match self {
            Self::Number(number) => Label::Number(*number),
            Self::Name(name) => Label::Name(name),
        }
    }
}

impl Item {
    /// A vertex as its label, and any other piece as a pair.
    pub(super) fn piece(network: &Network, piece: Piece) -> Self {
        let name = |vertex: usize| Self::Vertex(Key::of(network, vertex));
        match piece {
            Piece::Vertex(vertex) => name(vertex),
            Piece::Level { vertex, level: number } | Piece::Colour { vertex, colour: number } => {
                Self::Pair(Box::new([name(vertex), number.into()]))
            }
            Piece::Edge(u, v) => Self::Pair(Box::new([name(u), name(v)])),
        }
    }

    pub fn pieces(network: &Network, pieces: &[Piece]) -> Self {
        Self::Set(pieces.iter().map(|&piece| Self::piece(network, piece)).collect())
    }

    pub(super) fn clients(network: &Network, clients: &[usize]) -> Self {
        Self::Set(clients.iter().map(|&client| Self::Client(Key::of(network, client))).collect())
    }

    /// The level or the colours of each vertex that has any, or else the pieces themselves.
    pub(super) fn holdings(network: &Network, form: Form, pieces: &[Piece]) -> Self {
        if !matches!(form, Form::Levels | Form::Colours) {
            return Self::pieces(network, pieces);
        }
        let number = |piece: &Piece| match *piece {
            Piece::Level { level: number, .. } | Piece::Colour { colour: number, .. } => number.into(),
            _ => Self::Nothing,
        };
        let holder = |piece: &Piece| piece.vertices().next().unwrap_or_default();
        let holding = |held: &[Piece]| {
            let item = if form == Form::Levels {
                number(&held[0])
            } else {
                Self::Set(held.iter().map(number).collect())
            };
            (Key::of(network, holder(&held[0])), item)
        };
        Self::ByVertex(pieces.chunk_by(|one, next| holder(one) == holder(next)).map(holding).collect())
    }

    /// Sets a field of a record. One that is new comes last.
    pub fn put(&mut self, name: &'static str, item: impl Into<Self>) {
        let Self::Record(fields) = self else { return };
        match fields.iter_mut().find(|field| field.0 == name) {
            Some(field) => field.1 = item.into(),
            None => fields.push((name, item.into())),
        }
    }

    /// A number that is whole, and so prints as an integer.
    pub fn whole(number: f64) -> Option<i64> {
        (number == number as i64 as f64 && number.abs() < 1e18).then_some(number as i64)
    }

    pub fn json(self) -> Value {
        match self {
            Self::Nothing => Value::Null,
            Self::Flag(flag) => flag.into(),
            Self::Number(number) => Self::whole(number).map_or(number.into(), Value::from),
            Self::Text(text) | Self::Vertex(Key::Name(text)) | Self::Client(Key::Name(text)) => text.into(),
            Self::Vertex(Key::Number(number)) | Self::Client(Key::Number(number)) => number.into(),
            Self::Pair(pair) => (*pair).into_iter().map(Self::json).collect(),
            Self::Set(items) | Self::List(items) => items.into_iter().map(Self::json).collect(),
            Self::ByVertex(entries) => {
                entries.into_iter().map(|(key, item)| (key.text(), item.json())).collect()
            }
            Self::Record(fields) => fields.into_iter().map(|(name, item)| (name, item.json())).collect(),
        }
    }
}

impl From<bool> for Item {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<f64> for Item {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Item {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<String> for Item {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

/// Seconds, to the microsecond.
impl From<std::time::Duration> for Item {
    fn from(time: std::time::Duration) -> Self {
        Self::Number(time.as_micros() as f64 / 1e6)
    }
}

impl<T: Into<Item>> From<Option<T>> for Item {
    fn from(item: Option<T>) -> Self {
        item.map_or(Self::Nothing, Into::into)
    }
}
