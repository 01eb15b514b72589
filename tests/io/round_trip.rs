//! Seeded graphs written in every format that counts or numbers its vertices, and read back.

use domination::graph::{Graph, generate};
use domination::io::{Format, Reader, write_pace};
use itertools::Itertools;

use crate::read;

pub fn sample(seed: u64) -> Graph {
    let count = if seed.is_multiple_of(10) { 60 + seed % 9 } else { 2 + seed % 16 } as usize;
    let edges = generate::random(count, 0.02 + (seed % 7) as f64 / 20.0, seed).unwrap();
    Graph::from_edges(count, edges.edges().chain([(0, 1)])).unwrap()
}

fn six_bit_line(prefix: &str, count: usize, bits: Vec<bool>, padding: bool) -> String {
    let size = if count < 63 { vec![count] } else { vec![63, count >> 12, count >> 6 & 63, count & 63] };
    let value = |bits: &[bool]| {
        (0..6).fold(0, |value, place| value << 1 | usize::from(*bits.get(place).unwrap_or(&padding)))
    };
    let characters =
        size.into_iter().chain(bits.chunks(6).map(value)).map(|value| char::from(value as u8 + 63));
    format!("{prefix}{}\n", characters.collect::<String>())
}

fn sparse6(graph: &Graph) -> String {
    let count = graph.vertex_count();
    let step = |moves: bool, vertex: usize| {
        [moves]
            .into_iter()
            .chain((0..count.next_power_of_two().ilog2()).rev().map(move |place| vertex >> place & 1 == 1))
    };
    // Jumping to every vertex in turn is wasteful, but valid, and leaves the padding harmless.
    let steps = (1..count).flat_map(|v| {
        step(false, v).chain(graph.neighbors(v).filter(move |&u| u < v).flat_map(move |u| step(false, u)))
    });
    six_bit_line(":", count, steps.collect(), true)
}

/// Files that keep the order of the vertices.
pub fn files(graph: &Graph) -> Vec<(Format, String)> {
    let (n, m) = (graph.vertex_count(), graph.edge_count());
    let edges =
        |line: fn(usize, usize) -> String| graph.edges().map(|(u, v)| line(u + 1, v + 1) + "\n").join("");
    let vertices = |line: &dyn Fn(usize) -> String| graph.vertices().map(|v| line(v + 1) + "\n").join("");
    let mut pace = Vec::new();
    write_pace(&mut pace, graph).unwrap();
    let triangle = (0..n).flat_map(|v| (0..v).map(move |u| graph.has_edge(u, v)));
    vec![
        (Format::Pace, String::from_utf8(pace).unwrap()),
        (Format::Dimacs, format!("c note\np edge {n} {m}\n{}", edges(|u, v| format!("e {v} {u}")))),
        (
            Format::Metis,
            format!("{n} {m}\n{}", vertices(&|v| graph.neighbors(v - 1).map(|u| u + 1).join(" "))),
        ),
        (
            Format::Metis,
            format!(
                "{n} {m} 11\n{}",
                vertices(&|v| format!(
                    "{v} {}",
                    graph.neighbors(v - 1).map(|u| format!("{} 3", u + 1)).join(" ")
                ))
            ),
        ),
        (
            Format::MatrixMarket,
            format!(
                "%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n{}",
                edges(|u, v| format!("{v} {u} 1.5"))
            ),
        ),
        (Format::EdgeList, vertices(&|v| format!("{v}\t{v}")) + &edges(|u, v| format!("{} {}", u, v))),
        (
            Format::Csv,
            format!(
                "Source;Target\n{}{}",
                vertices(&|v| format!("\"é;{v}\";\"é;{v}\"")),
                edges(|u, v| format!("\"é;{u}\";\"é;{v}\""))
            ),
        ),
        (
            Format::Gml,
            format!(
                "graph [\n{}{}]",
                vertices(&|v| format!("node [ id {v} label \"&#65;{v}\" graphics [ x {v} y 1 ] ]")),
                edges(|u, v| format!("edge [ source {u} target {v} ]"))
            ),
        ),
        (
            Format::GraphMl,
            format!(
                "<graphml><graph>\n{}{}</graph></graphml>",
                vertices(&|v| format!("<node id='n{v}'><data key='label'>&amp;</data></node>")),
                edges(|u, v| format!("<edge source='n{u}' target='n{v}'/>"))
            ),
        ),
        (Format::Graph6, six_bit_line("", n, triangle.collect(), false)),
        (Format::Graph6, sparse6(graph)),
    ]
}

#[test]
fn every_format_is_detected_and_read_back() {
    for seed in 0..200 {
        let graph = sample(seed);
        for (_, file) in files(&graph) {
            let file = file.replace('\n', ["\n", "\r\n", "\r"][seed as usize % 3]);
            assert_eq!(read(&file).as_ref().map(|network| network.graph()), Ok(&graph), "{file:?}");
        }
    }
}

#[test]
fn coordinates_are_read_back() {
    for seed in 0..50 {
        let (graph, points) = generate::unit_disk(40, 0.2, seed).unwrap();
        let file = points.iter().map(|[x, y]| format!("{x};{y}\n").replace('.', ",")).join("");
        let network = crate::read_with(&Reader::new().radius(0.2), file).unwrap();
        assert_eq!((network.graph(), network.positions()), (&graph, Some(&points[..])));
    }
}

#[test]
fn a_format_with_counts_or_brackets_notices_lost_lines() {
    for (format, file) in (0..30).flat_map(|seed| files(&sample(seed))) {
        let lines: Vec<&str> = file.trim_end().lines().collect();
        if !matches!(format, Format::EdgeList | Format::Csv | Format::Graph6) {
            let result = crate::read_with(&Reader::new().format(format), lines[..lines.len() - 1].join("\n"));
            // A DIMACS file with half its edges passes for one that counts both directions, with a note.
            assert!(
                result.map_or_else(|error| error.line().is_some(), |network| !network.notes().is_empty()),
                "{file:?}"
            );
        }
    }
}
