//! Files that are easy to misread: each gives what its owner means, or a refusal that names the cause.

use domination::io::{Format, Network, ReadOption, Reader};
use itertools::Itertools;

use crate::{assert_reads, assert_refuses, read, read_with};

/// Each client with the vertices that serve it.
fn service(network: &Network) -> String {
    let (graph, name) = (network.graph(), |vertex| network.label(vertex).unwrap().to_string());
    let clients = graph.vertices().filter(|&vertex| graph.is_client(vertex));
    clients
        .map(|client| format!("{}<{}", name(client), graph.servers(client).map(name).sorted().join("")))
        .sorted()
        .join(" ")
}

#[track_caller]
fn assert_serves(reader: &Reader, files: &[&str], expected: &str) {
    for file in files {
        assert_eq!(
            read_with(reader, file).map(|network| service(&network)).as_deref(),
            Ok(expected),
            "{file:?}"
        );
    }
}

fn two_mode() -> Reader {
    Reader::new().two_mode(true)
}

#[test]
fn names_tell_the_sides_and_a_note_says_so() {
    let files = [
        "demand_id,facility_id,min\nx,A,1\nx,B,9\ny,B,2\n",
        "min,Fire Station,household\n1,A,x\n9,B,x\n2,B,y\n",
        "customer,crew,min\nx,A,1\nx,B,9\ny,B,2\n",
        "village,depot,min\nx,A,1\nx,B,9\ny,B,2\n",
        "customer,A,B\nx,1,9\ny,,2\n",
        "village\\depot,A,B\nx,1,9\ny,,2\n",
    ];
    assert_serves(&two_mode().at_most(5.0), &files, "x<A y<B");
    for file in files {
        let network = read_with(&two_mode().at_most(5.0), file).unwrap();
        assert!(network.notes().iter().any(|note| note.contains("the sites")), "{file}");
    }
    assert_serves(&two_mode(), &["depot,town,demand\nA,x,5\nB,y,7\n"], "x<A y<B");
    assert_reads(&Reader::new(), &["start_station,end_station,customer_id\na,b,7\nb,c,8\n"], "a-b b-c");
}

#[test]
fn an_empty_cell_is_out_of_reach_and_a_zero_is_a_distance() {
    let files =
        ["site,client,km\nA,p,0\nA,q,0\nA,r,\nB,p,NaN\nB,q,3\nB,r,inf\n", ",p,q,r\nA,0,0,\nB,NA,3,inf\n"];
    assert_serves(&two_mode().at_most(5.0), &files, "p<A q<AB r<");
    assert_serves(&two_mode().at_most(1.0), &[",p,q,r,s\nA,0,0,4,5\nB,6,7,1,1\n"], "p<A q<A r<B s<B");
}

#[test]
fn a_remark_beside_pairs_is_no_relation_and_no_list() {
    let file =
        "team,farm,km,road\n1,p,2,by the mill\n1,q,9,over the hill\n2,p,8,by the mill\n2,q,1,by the mill\n";
    assert_serves(&two_mode().edge_values("km").at_most(5.0), &[file], "p<1 q<2");
    assert_serves(&two_mode(), &[file], "p<12 q<12");
}

#[test]
fn sets_stand_on_lines_or_in_cells() {
    let cells = [
        "box,parts\nA,1;2\nB,2;3;4\n",
        "Boxes in May\n\nbox,parts\nA,1;2\nB,2;3;4\n",
        "box;parts\nA;1 2\nB;2 3 4\n",
        "box,parts\nA,\"[1, 2]\"\nB,\"[2, 3, 4]\"\n",
    ];
    assert_serves(&two_mode(), &cells, "1<A 2<AB 3<B 4<B");
    let sets = Reader::new().format(Format::Sets);
    assert_serves(&sets, &[&cells[..], &["A: 1 2\nB: 2 3 4\n", "A 1 2\nB 2 3 4\n"]].concat(), "A<12 B<234");
    assert_serves(&sets, &["1 2\n2 3 4\n"], "set 1<12 set 2<234");
    assert_serves(&sets.two_mode(true), &["1 2\n2\n"], "1<set 1 2<set 1set 2");
}

#[test]
fn a_lower_triangle_is_a_symmetric_matrix() {
    let named = [
        "4\na\nb 1\nc 9 9\nd 9 9 2\n",
        "a\t0\nb\t1\t0\nc\t9\t9\t0\nd\t9\t9\t2\t0\n",
        ",a,b,c,d\na,,,,\nb,1,,,\nc,9,9,,\nd,9,9,2,\n",
    ];
    assert_reads(&Reader::new().at_most(2.0), &named, "a-b c-d");
    assert_reads(&Reader::new().at_most(2.0), &["0\n1 0\n9 9 0\n9 9 2 0\n"], "0-1 2-3");
    assert_reads(&Reader::new().at_most(2.0), &["1\n9 9\n9 9 2\n9 9 9 8\n"], "0-1 2-3 4");
    assert_refuses(&Reader::new().at_most(2.0), &[("5\na\nb 1\nc 9 9\nd 9 9 2\n", 5, "declares 5")]);
}

#[test]
fn the_words_of_an_option_pick_its_column() {
    let (reader, network) = (Reader::new(), read("a b\n").unwrap());
    let file = "town,cost,population,need\nb,3,70,2\n".as_bytes();
    assert_eq!(reader.read_weights(file, &network), Ok(vec![1.0, 3.0]));
    assert_eq!(reader.read_values(file, &network), Ok(vec![1.0, 70.0]));
    assert_eq!(reader.read_requirements(file, &network, 0..=9), Ok(vec![1, 2]));
    for file in ["name,cost,people\nb,3,70\n", "name,demand,population\nb,3,70\n"] {
        let error = reader.read_values(file.as_bytes(), &network).unwrap_err();
        assert!(error.message().contains("2 (`") && error.message().contains("3 (`"), "{error}");
    }
    assert!(reader.read_requirements("".as_bytes(), &network, 0..=9).is_err());
}

#[test]
fn listed_clients_are_served_along_the_roads() {
    let roads = "from,to,km\np,A,1\nA,B,1\nB,q,1\nq,r,1\n";
    let reader = Reader::new().reach(2.0);
    for clients in ["p\nq\nr\n", "p q r\n", "name,people\np,4\nq,5\nr,6\n"] {
        let network = read_with(&reader.clone().read_clients(clients.as_bytes()).unwrap(), roads).unwrap();
        assert_eq!(network.site_count(), Some(2));
        assert_eq!(service(&network), "p<AB q<ABr r<Bq");
    }
}

#[test]
fn a_named_system_decides_the_unit() {
    let feature = |x| format!(r#"{{"geometry": {{"type": "Point", "coordinates": [{x}, 0]}}}}"#);
    let file = |code| {
        format!(
            r#"{{"crs": {{"properties": {{"name": "EPSG:{code}"}}}}, "features": [{}, {}]}}"#,
            feature(0),
            feature(1)
        )
    };
    let within = Reader::new().radius(2.0);
    assert_reads(
        &within,
        &[&file(25832), "id,geom\n1,SRID=3857;POINT(0.5 0)\n2,SRID=3857;POINT(1 0)\n"],
        "1-2",
    );
    assert_reads(&within, &[&file(4258), "id,geom\n1,SRID=4326;POINT(0 0)\n2,SRID=4326;POINT(1 0)\n"], "1 2");
    let reader = within.read_clients(file(25833).as_bytes()).unwrap();
    assert_refuses(&reader, &[(&file(25832), 0, "EPSG:25832 and EPSG:25833")]);
}

#[test]
fn a_polygon_stands_for_its_centroid() {
    let file = "id,wkt\na,\"POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0), (0 0, 2 0, 2 2, 0 2, 0 0))\"\n";
    let network = read_with(&Reader::new().radius(1.0), file).unwrap();
    assert_eq!(network.positions(), Some(&[[3.0, 1.0]][..]));
    assert!(network.notes().iter().any(|note| note.contains("centroid")));
}

#[test]
fn a_matpower_case_is_read_as_matlab_would_run_it() {
    let case = |bus: &str, branch: &str, after: &str| {
        format!("mpc.bus = [\n1 3;\n2 1;\n{bus}];\nmpc.branch = [\n1 2 0.1;\n{branch}];\n{after}\n")
    };
    let files = [
        case("3 4;\n", "2 3 0.1;\n", ""),
        case("%{\n3 1;\n%}\n", "%{\n2 3 0.1;\n%}\n", ""),
        case("", "", "mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;"),
    ];
    assert_reads(&Reader::new(), &files.each_ref().map(String::as_str), "1-2");
    for change in ["mpc.branch(1, BR_STATUS) = 0;", "mpc.branch(1, :) = [];", "mpc.bus = [1 3];"] {
        assert_refuses(&Reader::new(), &[(&case("", "", change), 8, "changes the")]);
    }
}

#[test]
fn formats_keep_their_finer_rules() {
    let arcs = ["digraph { b -> a [dir=back] }", "digraph { edge [dir=both]; a -> b [dir=forward] }"];
    assert_serves(&Reader::new().directed(true), &arcs, "a< b<a");
    let files = [
        "graph { subgraph g { 1 } subgraph g { 3 } subgraph g {} -- 2; 4 }",
        "*Vector v\n*Vertices 4\n1\n1\n1\n1\n*Network\n*Vertices 4\n*Edges\n1 2\n2 3\n",
        "dl n = 4 format = edgelist1\ndata:\n1 2\n2 3\n",
    ];
    assert_reads(&Reader::new(), &files, "1-2 2-3 4");
    let skew = "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 -3\n";
    assert_serves(&Reader::new().at_least(1.0).directed(true), &[skew], "1< 2<1");
    assert_reads(&Reader::new().format(Format::Sif), &["a b\tpp\tc\nd e f\ng h i\n"], "a b-c d e f g h i");
}

#[test]
fn a_layout_that_is_not_read_is_refused_by_name() {
    let cases = [
        ("3,1,u,graph,2,Int64,simplegraph\n1,2\n", 0, "Julia"),
        ("M = [0 1;\n1 0];\n", 0, "MATLAB"),
        ("NumberOfNodes:\n2\nPositions\n", 0, "sections"),
        ("\0\0\x27\x0a\0\0", 0, "geopandas.read_file"),
        ("SQLite format 3\0", 0, "GeoPackage"),
        ("PAR1\x15\x04", 0, "pandas.read_parquet"),
        ("PK\x03\x04", 0, "pandas.read_excel"),
    ];
    assert_refuses(&Reader::new(), &cases);
    assert_refuses(&two_mode(), &[("9 4\n1 2 3 6\n1 3 4 7\n1 1 2 5\n1 4 8 9\n", 1, "may be sets")]);
    let error = read_with(&two_mode().radius(5.0), "origin,destination,km\n1,1,3\n1,2,9\n").unwrap_err();
    assert_eq!(error.option(), Some(ReadOption::AtMost));
}

#[test]
fn labels_that_print_alike_stay_apart_in_a_solution() {
    let (reader, network) = (Reader::new(), read(r"[('a\nb', 'a\\nb'), ('c\\n\nd', 'c\n\\nd')]").unwrap());
    for vertex in network.graph().vertices() {
        let mut file = Vec::new();
        network.write_solution(&mut file, &[vertex]).unwrap();
        assert_eq!(reader.read_solution(file.as_slice(), &network), Ok(vec![vertex]));
    }
    // Earlier releases left the backslashes of a label as they were.
    let network = read(r"[('C:\\new\nfile', 'x')]").unwrap();
    assert_eq!(reader.read_solution("1\nC:\\new\\nfile\n".as_bytes(), &network), Ok(vec![0]));
}
