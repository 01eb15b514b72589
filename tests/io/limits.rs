//! Small files that ask for a great deal.

use domination::io::{ReadErrorKind, Reader};
use itertools::Itertools;

use crate::read;

#[test]
fn sizes_past_a_limit_are_refused() {
    let group = (0..4000).join(" ");
    let files = [
        "4000000000\n0 1\n1 2\n".to_owned(),
        "p hs 4000000000 1\n1\n".into(),
        "p hs 1 90000000\n1\n".into(),
        "*Vertices 4000000000\n".into(),
        "*Vertices 2\n*Vertices 99999999\n".into(),
        format!(
            "[{{{}}}{}]",
            (0..200).map(|key| format!("\"k{key}\": 1")).join(","),
            ",{\"k199\": 1}".repeat(100)
        ),
        "SECTION Graph\nNodes 4000000000\n".into(),
        "DIMENSION: 4000000000\nEDGE_DATA_SECTION\n-1\n".into(),
        "LEDA.GRAPH\nvoid\nvoid\n4000000000\n".into(),
        format!("graph {{ {{{group}}} -- {{{group}}} }}"),
        format!("graph {{ node [label={}] a }}", "x".repeat(300)),
        format!("[{{{}}}]", (0..300).map(|key| format!("\"k{key}\": 1")).join(",")),
    ];
    for file in files {
        assert_eq!(
            read(&file).map(drop).map_err(|error| error.kind()),
            Err(ReadErrorKind::TooLarge),
            "{file:.40}"
        );
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for depth in [Reader::MAX_DEPTH + 1, 100_000] {
        for (start, step) in [("", "["), ("{\"nodes\": ", "["), ("graph ", "{"), ("<gexf>", "<node>")] {
            let error = read(format!("{start}{}", step.repeat(depth))).unwrap_err();
            assert_eq!(error.kind(), ReadErrorKind::TooLarge, "{start}{step}: {error}");
        }
    }
}

#[test]
fn a_declared_matrix_takes_no_memory_before_its_cells_are_there() {
    let files = [
        "DIMENSION: 90000000\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1\n",
        "*Vertices 90000000\n*Matrix\n0 1\n",
    ];
    for file in files {
        assert_eq!(read(file).unwrap_err().kind(), ReadErrorKind::Malformed);
    }
}
