//! Arcs, lengths, and the order of the nearest.

use domination::io::{Network, ReadErrorKind, ReadOption, Reader};
use itertools::{Itertools, iproduct};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{assert_refuses, read, read_with};

const COUNT: usize = 7;

/// Arcs between the vertices 1 to `COUNT` with their lengths. Every vertex has one.
pub fn sample(seed: u64) -> Vec<(usize, usize, u32)> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let pairs = iproduct!(1..=COUNT, 1..=COUNT).filter(|(u, v)| u != v);
    let mut arc = |(u, v)| (u + 1 == v || rng.random_bool(0.2)).then(|| (u, v, rng.random_range(1..6)));
    pairs.filter_map(&mut arc).collect()
}

pub fn files(arcs: &[(usize, usize, u32)]) -> Vec<String> {
    let rows = |form: &str| {
        let row = |&(u, v, w): &(usize, usize, u32)| {
            form.replace("$u", &u.to_string()).replace("$v", &v.to_string()).replace("$w", &w.to_string())
        };
        arcs.iter().map(row).join("\n")
    };
    let nodes = |form: &str| (1..=COUNT).map(|vertex| form.replace("$v", &vertex.to_string())).join("\n");
    let cell = |u, v| arcs.iter().find(|arc| (arc.0, arc.1) == (u, v)).map_or(0, |arc| arc.2);
    let matrix = (1..=COUNT).map(|u| format!("{u},{}", (1..=COUNT).map(|v| cell(u, v)).join(","))).join("\n");
    let count = arcs.len();
    vec![
        format!("to,from,weight\n{}", rows("$v,$u,$w")),
        format!(",{}\n{matrix}", (1..=COUNT).join(",")),
        format!("p sp {COUNT} {count}\n{}", rows("a $u $v $w")),
        format!(
            "%%MatrixMarket matrix coordinate real general\n{COUNT} {COUNT} {count}\n{}",
            rows("$u $v $w")
        ),
        format!("*Vertices {COUNT}\n*Arcs\n{}", rows("$u $v $w")),
        format!("digraph {{ {} }}", rows("$u -> $v [weight=$w]")),
        format!(
            "graph [ directed 1 {} {} ]",
            nodes("node [ id $v ]"),
            rows("edge [ source $u target $v weight $w ]")
        ),
        rows(r#"{"source": $u, "target": $v, "weight": $w}"#),
    ]
}

/// Each pair of a server and a vertex that it serves, by label.
fn service(network: &Network) -> Vec<(usize, usize)> {
    let (graph, label) = (network.graph(), |v| network.label(v).unwrap().to_string().parse().unwrap());
    graph.vertices().flat_map(|v| graph.servers(v).map(move |u| (label(u), label(v)))).sorted().collect()
}

#[test]
fn service_agrees_with_all_shortest_paths() {
    for (seed, is_directed, reach, most) in iproduct!(0..30, [false, true], [None, Some(6)], [3, 9]) {
        let (arcs, mut far) = (sample(seed), [[99; COUNT + 1]; COUNT + 1]);
        for &(u, v, length) in arcs.iter().filter(|arc| arc.2 <= most) {
            far[u][v] = length.min(far[u][v]);
            far[v][u] = if is_directed { far[v][u] } else { far[u][v] };
        }
        for (via, u, v) in iproduct!(1..=COUNT, 1..=COUNT, 1..=COUNT).filter(|_| reach.is_some()) {
            far[u][v] = far[u][v].min(far[u][via] + far[via][v]);
        }
        let serves = |&(u, v): &(usize, usize)| u != v && far[u][v] <= reach.unwrap_or(9);
        let expected = iproduct!(1..=COUNT, 1..=COUNT).filter(serves).collect_vec();
        let reader = Reader::new().directed(is_directed).edge_values("weight").at_most(most.into());
        let reader = reach.into_iter().map(f64::from).fold(reader, Reader::reach);
        for file in files(&arcs) {
            assert_eq!(
                read_with(&reader, &file).map(|network| service(&network)),
                Ok(expected.clone()),
                "{file}"
            );
        }
    }
}

#[test]
fn a_direction_that_is_dropped_or_absent_gets_a_note() {
    let network = read("digraph { 2 -> 1 }").unwrap();
    assert_eq!(network.remarks()[0].choices[0].option, ReadOption::Directed);
    let directed = |file| read_with(&Reader::new().directed(true), file).unwrap();
    assert!(directed("graph { 2 -- 1 }").notes()[0].contains("serves both ways"));
    assert!(directed("1 2\n2 1\n").notes().is_empty());
    assert_eq!(service(&directed("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n")), [(1, 2), (2, 3), (3, 2)]);
    assert_eq!(service(&directed("p ds 2 1\n2 1\n")), [(2, 1)]);
}

#[test]
fn a_bad_length_is_refused_at_its_line() {
    let reader = Reader::new().edge_values("weight").reach(5.0);
    let cases = [
        ("from,to,weight\na,b,1\nb,c,-2\n", 3, "-2 is negative"),
        ("from,to,weight\na,b,1\nb,c\n", 3, "found nothing"),
        ("from,to,weight\na,b,far\n", 2, "`far`"),
        (",a,b,c\na,0,1,0\nb,1,0,-2\nc,0,-2,0\n", 3, "negative"),
        ("p sp 2 2\na 1 2 1\na 2 1\n", 3, "a number"),
        ("p ds 2 1\n1 2\n", 2, "a number"),
        ("graph {\na -- b [weight=-1] }", 2, "negative"),
    ];
    assert_refuses(&reader, &cases);
    assert!(read_with(&reader.at_least(0.0), cases[0].0).is_ok());
    assert_eq!(
        read_with(&Reader::new().reach(-1.0), "a b\n").unwrap_err().kind(),
        ReadErrorKind::Unsupported
    );
}

#[test]
fn a_reach_over_points_adds_up_their_distances() {
    let network = read_with(&Reader::new().radius(4.0).reach(6.0), "x y\n0 0\n3 0\n3 3\n3 7\n").unwrap();
    assert_eq!(service(&network), [(1, 2), (1, 3), (2, 1), (2, 3), (3, 1), (3, 2), (3, 4), (4, 3)]);
}

#[test]
fn the_nearest_come_first() {
    let order = |reader: Reader, file| {
        let mut others = [1, 2, 3];
        read_with(&reader, file).unwrap().sort_nearest(0, &mut others);
        others
    };
    let (star, valued) = ("a b 5\na c 2\na d 5\n", || Reader::new().edge_values("3"));
    assert_eq!(order(Reader::new(), star), [1, 2, 3]);
    assert_eq!(order(valued().at_most(9.0), star), [2, 1, 3]);
    assert_eq!(order(valued().at_least(1.0), star), [1, 3, 2]);
    assert_eq!(order(valued().directed(true), "a b 1\nb a 9\nc a 5\nd a 2\n"), [3, 2, 1]);
    let within = || Reader::new().radius(900.0);
    assert_eq!(order(within(), "x y z\n0 0 0\n1 0 9\n3 0 0\n2 0 0\n"), [3, 2, 1]);
    assert_eq!(order(within(), "lat lon\n80 0\n82 0\n80 5\n81 0\n"), [2, 3, 1]);
    assert_eq!(order(within(), "0 7 2 4\n7 0 1 1\n2 1 0 1\n4 1 1 0\n"), [2, 3, 1]);
}
