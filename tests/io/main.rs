//! Reading and writing files, through the public interface.

mod annotations;
mod damage;
mod distances;
mod doubts;
mod graph_formats;
mod limits;
mod meanings;
mod pictures;
mod pieces;
mod points;
mod round_trip;
mod service;
mod sides;
mod survival;
mod tables;
mod tools;
mod values;
mod writers;

use domination::io::{Network, Networks, ReadError, Reader};

fn read_with(reader: &Reader, bytes: impl AsRef<[u8]>) -> Result<Network, ReadError> {
    reader.read(bytes.as_ref()).and_then(Networks::single)
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Network, ReadError> {
    read_with(&Reader::new(), bytes)
}

/// The edges by label, then the isolated vertices, in an order that the file's own does not change.
fn outline(network: &Network) -> String {
    let (graph, name) = (network.graph(), |vertex| network.label(vertex).unwrap().to_string());
    let edge = |(u, v)| format!("{}-{}", name(u).min(name(v)), name(u).max(name(v)));
    let mut parts: Vec<String> = graph.edges().map(edge).collect();
    parts.extend(graph.vertices().filter(|&vertex| graph.degree(vertex) == 0).map(name));
    parts.sort();
    parts.join(" ")
}

#[track_caller]
fn assert_reads(reader: &Reader, files: &[&str], expected: &str) {
    for file in files {
        assert_eq!(
            read_with(reader, file).map(|network| outline(&network)).as_deref(),
            Ok(expected),
            "{file:?}"
        );
    }
}

/// Each file fails on its line, with a message that holds the given words.
#[track_caller]
fn assert_refuses(reader: &Reader, cases: &[(&str, usize, &str)]) {
    for &(file, line, words) in cases {
        let error = read_with(reader, file).map(|network| outline(&network)).expect_err(file);
        assert!(error.line().unwrap_or(0) == line && error.to_string().contains(words), "{file:?}: {error}");
    }
}
