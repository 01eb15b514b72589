//! Seeded points in every format that holds them.

use domination::graph::{Graph, generate};
use domination::io::{ReadOption, Reader, Surface};
use itertools::Itertools;

use crate::{assert_reads, assert_refuses, read_with};

/// `form` once for each point, whose number from 1 is `$i`.
fn rows(points: &[[f64; 2]], form: &str, separator: &str) -> String {
    let fill = |(place, [x, y]): (usize, &[f64; 2])| {
        form.replace("$i", &(place + 1).to_string())
            .replace("$x", &x.to_string())
            .replace("$y", &y.to_string())
    };
    points.iter().enumerate().map(fill).join(separator)
}

fn assert_all_give(graph: &Graph, radius: f64, files: &[String]) {
    for file in files.iter().flat_map(|file| [file.clone(), file.to_uppercase().replace('\n', "\r\n\r\n")]) {
        let network = read_with(&Reader::new().radius(radius), &file);
        assert_eq!(network.as_ref().map(|network| network.graph()), Ok(graph), "{file}");
    }
}

#[test]
fn points_in_a_plane_are_read_back() {
    for seed in 0..20 {
        let (graph, points) = generate::unit_disk(30, 0.25, seed).unwrap();
        let files = [
            format!("30\n{}", rows(&points, "$x $y", "\n")),
            format!("Survey of May\n30\n{}", rows(&points, "$i $x $y", "\n")),
            format!("x,y,z\n{}", rows(&points, "$x,$y,0.5", "\n")),
            format!("Dimension: 30\nNode_coord_section\n{}\nEOF", rows(&points, "$i $x $y", "\n")),
            format!("{{{}}}", rows(&points, "$i: ($x, $y)", ",\n")),
            format!("[{}]", rows(&points, r#"{"id": $i, "x": $x, "y": $y}"#, ",\n")),
            format!(r#"{{"y": [{}], "x": [{}]}}"#, rows(&points, "$y", ","), rows(&points, "$x", ",")),
        ];
        assert_all_give(&graph, 0.25, &files);
    }
}

/// Kilometres by the haversine formula.
fn ground_distance(one: [f64; 2], other: [f64; 2]) -> f64 {
    let half = |axis: usize| ((one[axis] - other[axis]).to_radians() / 2.0).sin().powi(2);
    let rings = one[1].to_radians().cos() * other[1].to_radians().cos();
    2.0 * 6371.0088 * (half(1) + rings * half(0)).sqrt().asin()
}

#[test]
fn places_on_the_globe_are_read_back() {
    for seed in 0..20 {
        let points = generate::unit_disk(30, 0.0, seed).unwrap().1;
        let points = points.iter().map(|[x, y]| [x - 70.0, y + 60.0]).collect_vec();
        let is_near = |&(u, v): &(usize, usize)| ground_distance(points[u], points[v]) <= 20.0;
        let graph = Graph::from_edges(30, (0..30).tuple_combinations().filter(is_near)).unwrap();
        let feature = r#"{"type": "Feature", "geometry": {"type": "Point", "coordinates": [$x, $y]}}"#;
        let files = [
            format!("stop_id,stop_lat,stop_lon\n{}", rows(&points, "s$i,$y,$x", "\n")),
            format!("Stops in May\nlng;lat\n{}", rows(&points, "$x;$y", "\n")),
            format!("name,geometry\n{}", rows(&points, "s$i,Point ($x $y)", "\n")),
            format!(r#"{{"features": [{}]}}"#, rows(&points, feature, ",\n")),
            rows(&points, feature, "\n"),
        ];
        assert_all_give(&graph, 20.0, &files);
    }
}

#[test]
fn degrees_without_a_header_give_no_clique_without_a_word() {
    let file = "a,48.10,11.50\nb,48.10,11.51\nc,48.20,11.50\nd,48.30,11.50\n";
    let within = Reader::new().radius(1.0);
    let note = read_with(&within, file).unwrap().remarks()[0].clone();
    assert!(note.message.contains("all others") && note.choices[0].option == ReadOption::Surface);
    assert_reads(&within.clone().columns(["id", "lat", "lon"]), &[file], "a-b c d");
    assert_reads(&within.surface(Surface::Plane), &[file], "a-b a-c a-d b-c b-d c-d");
}

#[test]
fn what_is_no_list_of_points_is_refused() {
    assert_refuses(
        &Reader::new().radius(1.0),
        &[
            ("3\n0 0\n1 1\n", 1, "declare 3 points"),
            ("DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n", 3, "ends after 1"),
            ("id,geometry\na,POINT (0 0)\nb,\"LINESTRING (0 0, 1 1)\"\n", 3, "expected a point"),
            ("{\"features\": [\n{\"geometry\": {\"type\": \"Polygon\"}}]}", 2, "empty or of another kind"),
        ],
    );
}
