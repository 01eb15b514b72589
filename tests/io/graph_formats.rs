use std::io::{self, Read};

use domination::io::{Format, Label, ReadErrorKind, Reader};

use crate::{assert_reads, assert_refuses, outline, read, read_with};

#[test]
fn numbered_formats_keep_isolated_vertices() {
    let files = [
        "c a path\np ds 4 2\n1 2\n\n2 3",
        "A title\nP EDGE 4 2\nE 1 2\nE 2 3\nn 4 7\n",
        "p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p col 4 4\ne 1 2 9\ne 2 3 9\n",
        "p sp 4 3\na 1 2 5\na 3 2 5\na 4 4 5\n",
        "```text\np ds 4 2\n1 2\n2 3\n```\n",
        "% METIS\n4 2\n2\n1 3\n% between\n2\n\n",
        "4 2\n2\n1 3\n2\n",
        "4 2 111 2\n1 5 6 2 9\n1 5 6 1 9 3 9\n\n1 5 6 2 9\n1 5 6\n",
        "%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 3\n2 1 0.5\n3 2 -1e3\n4 4 1\n",
        "%%matrixmarket MATRIX array integer symmetric\n4 4\n0\n1\n0\n0\n0\n1\n0\n0\n0\n0\n",
    ];
    assert_reads(&Reader::new(), &files, "1-2 2-3 4");
    assert_reads(&Reader::new(), &["3 1\n3\n\n1\n"], "1-3 2");
    assert_reads(&Reader::new(), &["2 0\n\n\n"], "1 2");
    assert_reads(&Reader::new(), &["2 0\n"], "0-2");
}

#[test]
fn loops_and_repeats_are_counted_in_notes() {
    let network = read("p ds 2 4\n1 2\n2 1\n1 2\n2 2\n").unwrap();
    assert_eq!(network.notes(), ["dropped 1 loop", "dropped 2 repeated edges"]);
    assert!(read("2 1\n2\n1\n").unwrap().notes().is_empty());
}

#[test]
fn malformed_files_get_their_line_and_cause() {
    assert_refuses(
        &Reader::new(),
        &[
            ("", 1, "empty"),
            ("p ds 3 2\n1 2\n", 2, "ends after 1 edges"),
            ("p ds 3 1\n1 2\n2 3\n", 3, "declares 1"),
            ("p ds 3 2\n1 2\n2", 3, "where a vertex should follow"),
            ("p ds 3 1\n0 1\n", 2, "from 1 to 3"),
            ("p ds 3 1\n1 2 3\n", 2, "after the two ends"),
            ("p ds -3 1\n1 2\n", 1, "number of vertices"),
            ("p ds 2 1\n1 2\np ds 2 1\n", 3, "second header"),
            ("p cnf 3 1\n1 2\n", 1, "not a graph"),
            ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", 2, "square"),
            ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", 3, "ends after 1"),
            ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, "not a declared node"),
            ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", 3, "line 2"),
            ("graph [\nnode [ id 1 ]\nnode [", 3, "ends inside"),
            ("graph [\nnode [ label \"a ]\n]", 2, "never closed"),
            ("<graphml><graph>\n<node id='a'/>\n", 2, "ends inside"),
            ("<graphml><graph>\n<node id='a'></edge>", 2, "well-formed"),
            ("<graphml><graph>\n<hyperedge/></graph></graphml>", 2, "hyperedges"),
            ("<?xml version='1.0'?>\n<svg/>", 2, "`svg`"),
            ("4 3\n2\n1 3\n2 4\n", 4, "ends after 3 vertices"),
            ("Bw\nD?\n", 2, "takes 2 characters"),
            ("PK\x03\x04", 0, "zip"),
            ("1 2\n2 \0\n", 2, "NUL"),
        ],
    );
    assert_refuses(
        &Reader::new().format(Format::Metis),
        &[
            ("3 2\n2\n1 3\n", 3, "ends after 2 vertices"),
            ("3 2\n2\n1 3\n1\n", 3, "does not list it"),
            ("3 3\n2\n1 3\n2\n", 4, "declares 3"),
            ("2 1\n2\n1\n1\n", 4, "one more"),
            ("2 1 1\n2\n1 4\n", 2, "edge weight"),
            ("2 1 7\n2\n1\n", 1, "format code"),
        ],
    );
}

#[test]
fn sizes_past_the_limits_are_refused_from_the_header() {
    let deep_gml = format!("graph [{}", " a [".repeat(100_000));
    let deep_xml = format!("<graphml>{}", "<a>".repeat(100_000));
    let files = [
        (Format::Pace, "p ds 4000000000 1\n1 2\n"),
        (Format::Dimacs, "p edge 5 99999999999999999999999\n"),
        (Format::Metis, "4000000000 1\n2\n1\n"),
        (Format::MatrixMarket, "4000000000 4000000000 1\n1 2\n"),
        (Format::Graph6, ":~~~~~~~~\n"),
        (Format::Gml, &deep_gml),
        (Format::GraphMl, &deep_xml),
    ];
    for (format, file) in files {
        assert_eq!(
            read_with(&Reader::new().format(format), file).unwrap_err().kind(),
            ReadErrorKind::TooLarge
        );
    }
    assert!(Reader::new().read(io::repeat(0)).is_err());
}

#[test]
fn gml_uses_labels_only_when_they_tell_nodes_apart() {
    let file = |second: &str| {
        format!(
            "Creator \"x [y]\"\nGRAPH[ edge[source 7 target 9] # why\n node[id 7 label \"R&amp;D &#233;\"] node[id 9 label \"{second}\"]]"
        )
    };
    assert_eq!(outline(&read(file("b & c")).unwrap()), "R&D é-b & c");
    assert_eq!(read(file("R&amp;D é")).unwrap().label(1), Some(Label::Number(9)));
}

#[test]
fn graphml_is_flattened_and_keeps_positions() {
    let file = r#"<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY e "boom">]><graphml>
        <key id="a" for="node" attr.name="x"><default>4</default></key><key id="b" for="node" attr.name="y"/>
        <graph edgedefault="directed"><node id="a&lt;"><data key="b">1</data></node>
        <node id="b"><data key="b">2</data><data key="note">&e;</data>
        <graph><node id="c"><data key="a">5</data><data key="b"><![CDATA[3]]></data></node></graph></node>
        <edge source="c" target="a&lt;"/></graph></graphml>"#;
    let network = read(file).unwrap();
    assert_eq!(outline(&network), "a<-c b");
    assert_eq!(network.positions().unwrap(), [[4.0, 1.0], [4.0, 2.0], [5.0, 3.0]]);
}

#[test]
fn stored_weights_are_read_only_when_asked_for() {
    let files = [
        "2 1 10\n1 2\n2.5 1\n",
        "p edge 2 1\nn 2 2.5\ne 1 2\n",
        "graph [ node [ id 1 ] node [ id 2 weight 2.5 ] ]",
        "<graphml><key id='w' attr.name='weight'/><graph><node id='a'/><node id='b'><data key='w'>2.5</data></node></graph></graphml>",
    ];
    let weighing = Reader::new().stored_weights(true);
    for file in files {
        assert_eq!(read(file).unwrap().weights(), None);
        assert_eq!(read_with(&weighing, file).unwrap().weights(), Some(&[1.0, 2.5][..]));
    }
    assert_refuses(
        &weighing,
        &[("p ds 1 0\n", 0, "no vertex weights"), ("p edge 1 0\nn 1 -2\n", 2, "not negative")],
    );
}

#[test]
fn the_graph6_family_decodes() {
    assert_reads(&Reader::new(), &["DQc\n", ">>graph6<<DQc", "\u{feff}DQc\r\n\r\n"], "0-2 0-4 1-3 3-4");
    assert_reads(&Reader::new(), &[":Fa@x^\n", ">>sparse6<<:Fa@x^"], "0-1 0-2 1-2 3 4 5-6");
    assert_reads(&Reader::new(), &["&DI?AO?\n"], "0-2 0-4 1-3 3-4");
}

#[test]
fn graph6_streams_are_read_as_they_come() {
    let endless = b"Bw\nA_\n".chain(io::repeat(b'\n'));
    let sizes =
        Reader::new().read(endless).unwrap().take(2).map(|network| network.unwrap().graph().edge_count());
    assert_eq!(sizes.collect::<Vec<_>>(), [3, 1]);
}
