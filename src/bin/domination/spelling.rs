//! Vertices, levels, colours and edges as JSON and as text.

use std::io::{self, IsTerminal};

use domination::io::{Label, Network};
use domination::problem::Piece;
use serde_json::{Map, Value, json};

use crate::answer::label;
use crate::names::Form;

/// A longer list would scroll the answer off a terminal.
const MOST_SHOWN: usize = 500;

fn vertex_json(network: &Network, vertex: usize) -> Value {
    match label(network, vertex) {
        Label::Number(number) => number.into(),
        Label::Name(name) => name.into(),
    }
}

/// A vertex as its label, and any other piece as a pair.
pub fn list_json(network: &Network, pieces: &[Piece]) -> Value {
    let name = |vertex: usize| vertex_json(network, vertex);
    let spell = |&piece: &Piece| match piece {
        Piece::Level { vertex, level: number } | Piece::Colour { vertex, colour: number } => {
            json!([name(vertex), number])
        }
        Piece::Edge(u, v) => json!([name(u), name(v)]),
        _ => piece.vertices().next().map(name).into(),
    };
    pieces.iter().map(spell).collect()
}

/// The edges, or the vertices that hold anything.
pub fn set_json(network: &Network, form: Form, pieces: &[Piece]) -> Value {
    if form == Form::Edges {
        return list_json(network, pieces);
    }
    let mut holders: Vec<usize> = pieces.iter().flat_map(|piece| piece.vertices()).collect();
    holders.dedup();
    holders.into_iter().map(|vertex| vertex_json(network, vertex)).collect()
}

/// The level or the colours of each vertex that has any.
pub fn holdings_json(network: &Network, pieces: &[Piece]) -> Value {
    let mut holdings = Map::new();
    for &piece in pieces {
        match piece {
            Piece::Level { vertex, level } => {
                _ = holdings.insert(label(network, vertex).to_string(), level.into())
            }
            Piece::Colour { vertex, colour } => {
                let colours = holdings.entry(label(network, vertex).to_string()).or_insert_with(|| json!([]));
                colours.as_array_mut().into_iter().for_each(|colours| colours.push(colour.into()));
            }
            _ => {}
        }
    }
    holdings.into()
}

pub fn word(network: &Network, vertex: usize) -> String {
    match label(network, vertex) {
        label @ Label::Name(name) if name.contains([' ', ',', '"']) => format!("{label:?}"),
        label => label.to_string(),
    }
}

/// The pieces in a line, as in `a`, `a=2` or `a--b`.
pub fn list(network: &Network, pieces: &[Piece]) -> String {
    let shown =
        if pieces.len() > MOST_SHOWN && io::stdout().is_terminal() { MOST_SHOWN } else { pieces.len() };
    let words = pieces[..shown].iter().map(|&piece| match piece {
        Piece::Level { vertex, level: number } | Piece::Colour { vertex, colour: number } => {
            format!("{}={number}", word(network, vertex))
        }
        _ => piece.vertices().map(|vertex| word(network, vertex)).collect::<Vec<_>>().join("--"),
    });
    let rest = (shown < pieces.len())
        .then(|| format!("and {} more (a file or a pipe gets all)", pieces.len() - shown));
    if pieces.is_empty() { "(empty)".into() } else { words.chain(rest).collect::<Vec<_>>().join(" ") }
}
