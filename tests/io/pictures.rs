use domination::graph::{Graph, generate};
use domination::io::{Network, Reader};
use domination::problem::Piece;
use quick_xml::events::Event;

use crate::{read, read_with};

fn svg(network: &Network, set: &[usize]) -> String {
    let mut file = Vec::new();
    network.write_svg(&mut file, set, "a <title>").unwrap();
    String::from_utf8(file).unwrap()
}

/// The centres of the vertices, those outside the set first. The picture must be well-formed.
fn centres(picture: &str) -> Vec<[f64; 2]> {
    let (mut events, mut centres) = (quick_xml::Reader::from_str(picture), Vec::new());
    loop {
        match events.read_event().unwrap() {
            Event::Start(tag) if tag.name().0 == "circle" => {
                centres.push(
                    ["cx", "cy"]
                        .map(|name| tag.try_get_attribute(name).unwrap().unwrap().value.parse().unwrap()),
                );
            }
            Event::Eof => return centres,
            _ => {}
        }
    }
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

#[test]
fn labels_stay_text() {
    let network = read("from,to\n<script>&,\"a\"\"];\\\"\n<script>&,\x1b[31m]\n").unwrap();
    let picture = svg(&network, &[0]);
    assert_eq!(centres(&picture).len(), 3);
    assert!(
        picture.contains("&lt;script&gt;&amp;") && !picture.contains("<script") && !picture.contains('\x1b')
    );
    let mut dot = Vec::new();
    network.write_dot(&mut dot, &[0, 1]).unwrap();
    assert!(String::from_utf8(dot).unwrap().contains(r#""<script>&" -- "a\"];\\" [color"#));
}

#[test]
fn real_coordinates_keep_their_shape_with_north_up() {
    let network = read_with(&Reader::new().radius(5.0), "a 0 0\nb 4 0\nc 0 3\n").unwrap();
    let [a, b, c] = centres(&svg(&network, &[]))[..] else { panic!("three vertices") };
    assert_eq!([b[0] - a[0], a[1] - c[1], distance(b, c)], [800.0, 600.0, 1000.0]);
}

#[test]
fn a_computed_layout_unrolls_a_cycle() {
    for count in [12, 2_000] {
        let cycle = Graph::from_edges(count, (0..count).map(|v| (v, (v + 1) % count))).unwrap();
        let points = centres(&svg(&cycle.into(), &[]));
        assert!((0..count / 2).all(|v| distance(points[v], points[v + count / 2]) > 600.0), "{count}");
    }
}

#[test]
fn degenerate_networks_stay_on_the_page() {
    let mut networks: Vec<Network> =
        [0, 1, 30].map(|count| generate::random(count, 0.03, 1).unwrap().into()).into();
    for points in ["a 1 1\nb 1 1\n", "a -1e308 0\nb 1e308 0\n", "a 0 0\nb 0 1e-320\n"] {
        networks.push(read_with(&Reader::new().radius(1.0), points).unwrap());
    }
    for network in networks {
        let picture = svg(&network, &[]);
        assert!(!picture.contains("NaN") && !picture.contains("inf"));
        assert!(centres(&picture).as_flattened().iter().all(|value| (0.0..=920.0).contains(value)));
    }
}

#[test]
fn pieces_show_as_digits_slices_and_bold_edges() {
    let network = read("a b\nb c\n").unwrap();
    let colour = |colour| Piece::Colour { vertex: 1, colour };
    let cases = [
        (vec![Piece::Level { vertex: 1, level: 2 }], ">2</text>", "level=2"),
        (vec![colour(1), colour(3)], ">b {1, 3}</text>", r#"colours="1,3""#),
        (vec![Piece::Edge(2, 1)], ">chosen edge<", r#""b" -- "c" [chosen=true"#),
    ];
    for (pieces, in_svg, in_dot) in cases {
        let (mut picture, mut dot) = (Vec::new(), Vec::new());
        network.write_pieces_svg(&mut picture, &pieces, "").unwrap();
        network.write_pieces_dot(&mut dot, &pieces).unwrap();
        assert_eq!(read(&dot).unwrap().graph(), network.graph());
        let [picture, dot] = [picture, dot].map(|file| String::from_utf8(file).unwrap());
        assert!(centres(&picture).len() == 3 && picture.contains(in_svg) && dot.contains(in_dot), "{in_dot}");
    }
}

#[test]
fn arcs_have_arrows_and_sites_are_squares() {
    let network = read_with(&Reader::new().two_mode(true).directed(true), "a a\na b\n").unwrap();
    let (picture, mut dot) = (svg(&network, &[0]), Vec::new());
    assert_eq!((centres(&picture).len(), picture.matches("<rect x").count()), (2, 1));
    assert!(picture.contains(r#"class="arrows""#));
    network.write_dot(&mut dot, &[0]).unwrap();
    assert!(String::from_utf8(dot).unwrap().contains(r#""site a" -> "client a""#));
}

#[test]
fn a_long_title_is_broken_into_lines() {
    let mut file = Vec::new();
    read("a b\n").unwrap().write_svg(&mut file, &[], &("word ".repeat(40) + &"W".repeat(100))).unwrap();
    let picture = String::from_utf8(file).unwrap();
    let lines =
        picture.lines().filter_map(|line| line.split_once(r#"font-size="18">"#)).map(|(_, text)| text);
    assert!(lines.clone().count() > 3 && lines.into_iter().all(|text| text.len() < 100));
}
