//! The numbers on edges and vertices.

use domination::Solver;
use domination::io::{ReadErrorKind, ReadOption, Reader};
use domination::problem::Dominating;
use itertools::Itertools;

use crate::{assert_reads, read, read_with};

/// The path a, b, c, whose edges have the numbers 1 and 5.
const PATHS: [&str; 9] = [
    "from;to;Weight\na;b;1,0\nb;c;5\n",
    "a b {'weight': 1}\nb c {'weight': 5}\n",
    ",a,b,c\na,0,1,0\nb,1,0,5\nc,0,5,0\n",
    "{'a': {'b': {'weight': 1}}, 'b': {'c': {'weight': 5}}}",
    r#"{"links": [{"source": "a", "target": "b", "weight": 1}, {"source": "b", "target": "c", "weight": 5}]}"#,
    "graph { edge [weight=5]; a -- b [weight=1]; b -- c }",
    "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n2 3 5\n",
    "<gexf><graph><node id='a'/><node id='b'/><node id='c'/>
        <edge source='a' target='b'/><edge source='b' target='c' weight='5'/></graph></gexf>",
    "<graphml><key id='w' for='edge' attr.name='weight'><default>1</default></key><graph>
        <node id='a'/><node id='b'/><node id='c'/><edge source='a' target='b'/>
        <edge source='b' target='c'><data key='w'>5</data></edge></graph></graphml>",
];

#[test]
fn thresholds_keep_the_edges_that_pass_and_all_vertices() {
    let weighted = || Reader::new().edge_values("weight");
    assert_reads(&weighted().at_most(1.0), &PATHS, "a-b c");
    assert_reads(&weighted().at_least(5.0), &PATHS, "a b-c");
    assert_reads(&weighted().at_least(2.0).at_most(4.0), &PATHS, "a b c");
    assert_reads(&Reader::new().edge_values("4").at_most(2.0), &["a b 9 1\nb c 1 9\nb a 9 9\n"], "a-b c");
}

#[test]
fn a_full_matrix_needs_a_threshold_and_no_column() {
    let files = [
        ",1,2,3\n1,0,2,9\n2,2,0,7\n3,9,7,0\n",
        "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n2 9\n7\n",
        "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 2 0 9 7 0\n",
    ];
    for file in files {
        assert_eq!(read(file).unwrap_err().option(), Some(ReadOption::AtMost));
    }
    assert_reads(&Reader::new().at_most(7.0), &files, "1-2 2-3");
    assert_reads(&Reader::new().radius(2.0), &files, "1-2 3");
}

#[test]
fn a_missing_or_unreadable_number_is_an_error() {
    let kind = |reader: Reader, file| read_with(&reader.at_most(1.0), file).unwrap_err().kind();
    for file in PATHS.into_iter().chain(["p ds 2 1\n1 2\n", "a b\n", "Bw\n"]) {
        assert_eq!(kind(Reader::new().edge_values("km"), file), ReadErrorKind::MissingColumn, "{file:?}");
    }
    assert_eq!(kind(Reader::new().edge_values("km"), "from,to,km\na,b,far\n"), ReadErrorKind::NotNumeric);
    assert_eq!(kind(Reader::new().at_least(2.0), PATHS[2]), ReadErrorKind::Unsupported);
}

#[test]
fn stored_weights_reach_the_solver() {
    let files = [
        "p edge 3 2\nn 1 1\nn 2 50\nn 3 1\ne 1 2\ne 2 3\n",
        "graph { a [weight=1]; b [weight=50]; a -- b -- c }",
    ];
    for (file, (is_weighted, best)) in files.iter().cartesian_product([(true, &[0, 2][..]), (false, &[1])]) {
        let network = read_with(&Reader::new().stored_weights(is_weighted), file).unwrap();
        let outcome = Solver::new().solve_instance(&network.instance().unwrap(), &Dominating::new()).unwrap();
        assert_eq!(outcome.set(), Some(best), "{file:?}");
    }
}

#[test]
fn weights_are_read_as_a_data_frame_saves_them() {
    let network = read("a b\nb c\n").unwrap();
    let weights = |file: &str| Reader::new().read_weights(file.as_bytes(), &network);
    for file in [",0\na,2\nc,3\n", ",cost\na,2\nc,3\n", "0,1\na,2\nc,3\n", ",node,weight\n0,a,2\n1,c,3\n"] {
        assert_eq!(weights(file), Ok(vec![2.0, 1.0, 3.0]), "{file:?}");
    }
    for file in ["", "\n", "node,weight\n", "# none\n"] {
        assert!(weights(file).unwrap_err().message().contains("no weights"), "{file:?}");
    }
}
