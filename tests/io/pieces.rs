//! Files of levels, colours and edges, and the weights of edges.

use domination::io::{ReadErrorKind, Reader};
use domination::problem::Piece;
use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::read;

#[test]
fn pieces_are_read_back_whatever_their_labels() {
    let mut labels = ["a", "c", "a b", "b a", "b", "a 2", "2", "c d", "#x", "\"q\"", "two\nlines", "a\tb"];
    for seed in 0..100 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        labels.shuffle(&mut rng);
        let quoted = labels.iter().map(|label| format!("\"{}\"", label.replace('"', "\"\"")));
        let rows = quoted.tuple_combinations().map(|(u, v)| format!("{u},{v}\n")).join("");
        let (reader, network) = (Reader::new(), read(format!("from,to\n{rows}")).unwrap());
        let graph = network.graph();
        let mut some = |pieces: Vec<Piece>| pieces.into_iter().filter(|_| rng.random()).collect_vec();
        let levels =
            some(graph.vertices().map(|vertex| Piece::Level { vertex, level: 1 + vertex % 3 }).collect());
        let colours =
            graph.vertices().cartesian_product(1..3).map(|(vertex, colour)| Piece::Colour { vertex, colour });
        let (colours, edges) =
            (some(colours.collect()), some(graph.edges().map(|(u, v)| Piece::Edge(u, v)).collect()));
        let file = |pieces: &[Piece]| {
            let mut file = Vec::new();
            network.write_pieces(&mut file, pieces).unwrap();
            file
        };
        assert_eq!(reader.read_levels(&file(&levels)[..], &network), Ok(levels));
        assert_eq!(reader.read_colours(&file(&colours)[..], &network), Ok(colours));
        assert_eq!(reader.read_edges(&file(&edges)[..], &network), Ok(edges));
    }
}

#[test]
fn a_faulty_line_is_named() {
    let (reader, network) = (Reader::new(), read("from,to\na,b\nb,New York\n").unwrap());
    let levels = |file: &str| reader.read_levels(file.as_bytes(), &network);
    let colours = |file: &str| reader.read_colours(file.as_bytes(), &network);
    let edges = |file: &str| reader.read_edges(file.as_bytes(), &network);
    let cases = [
        (levels("1\na\n"), 2, "a vertex and its level"),
        (levels("2\na 1\na 2\n"), 3, "twice"),
        (levels("1\na -1\n"), 2, "whole level"),
        (levels("1\nz 1\n"), 2, "not a vertex"),
        (levels("2\na 1\n"), 1, "lists 1 levels"),
        (colours("1\na 0\n"), 2, "at least 1"),
        (edges("1\na\tNew York\n"), 2, "no edge"),
        (edges("2\na b\nb a\n"), 3, "twice"),
        (edges("1\na\n"), 2, "two ends"),
    ];
    for (result, line, words) in cases {
        let error = result.unwrap_err();
        assert_eq!((error.kind(), error.line()), (ReadErrorKind::Malformed, Some(line)), "{error}");
        assert!(error.message().contains(words), "{error}");
    }
    assert_eq!(levels("c by hand\n2\na 0\nNew York 2\n"), Ok(vec![Piece::Level { vertex: 2, level: 2 }]));
    assert_eq!(edges("1\nNew York b\n"), Ok(vec![Piece::Edge(1, 2)]));
    assert!(network.write_pieces(Vec::new(), &[Piece::Edge(0, 2)]).is_err());
}

#[test]
fn edge_weights_follow_the_order_of_the_edges() {
    let network = read("from,to\na,b\nb,New York\na,d\n").unwrap();
    let weights = |file: &str| Reader::new().read_edge_weights(file.as_bytes(), &network);
    let files = [
        "New York b 2.5\na d 3\n",
        "\"New York\" b 2.5\nd a 3\n",
        "Costs\n\nfrom;to;price\nb;New York;2,5\na;d;3\n",
        ",weight,source,target\n0,2.5,b,New York\n1,3,a,d\n",
    ];
    for file in files {
        assert_eq!(weights(file), Ok(vec![1.0, 3.0, 2.5]), "{file:?}");
    }
    for (file, line) in [("", 1), ("a b 1\nb d 1\n", 2), ("a b 1\nb a 2\n", 2), ("a b -1\n", 1), ("a 2\n", 1)]
    {
        assert_eq!(weights(file).unwrap_err().line(), Some(line), "{file:?}");
    }
}
