//! The `domination` binary on files as people's tools write them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/io/samples")
}

fn run(arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_domination"));
    command.args(arguments.split_whitespace()).current_dir(samples()).output().unwrap()
}

fn answer(arguments: &str) -> Value {
    let output = run(&format!("{arguments} --json"));
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{arguments}: {output:?}"))
}

#[test]
fn every_sample_gives_its_graph_and_value() {
    let table = fs::read_to_string(samples().join("expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let (arguments, expected) = row.rsplit_once('\t').unwrap();
        let found = answer(&format!("solve {arguments}"));
        assert_eq!(format!("{} {} {}", found["vertices"], found["edges"], found["value"]), expected, "{row}");
    }
}

#[test]
fn a_doubtful_sample_gets_the_flag_that_settles_it() {
    let cases = [
        ("ll_noheader.csv --radius 1.8", 2, "--columns id,lat,lon"),
        ("weights_then_edges.txt --format edge-list", 0, "--skip-lines 4"),
        ("ig.ncol --weights w_empty.csv", 2, "lists no weights"),
        ("pd_distance_matrix.csv", 2, "--at-most X"),
        ("sp_zeroed.mtx", 0, "--keep-zeros"),
        ("gpd.geojson", 2, "--radius R"),
        ("lengths.csv --at-most 150", 2, "3 (`length`); --edge-values COLUMN"),
    ];
    for (arguments, code, advice) in cases {
        let output = run(&format!("solve {arguments}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && message.contains(advice), "{arguments}: {message}");
    }
}

#[test]
fn inspect_says_what_was_read() {
    let arguments = "inspect lengths.csv --edge-values length --at-most 150";
    let report = answer(arguments);
    assert_eq!(report["columns"][2], json!({"role": "value", "position": 3, "name": "length"}));
    assert_eq!(report["first_edges"], json!([["a", "b"], ["b", "c"]]));
    assert_eq!(
        json!([report["format"], report["components"], report["max_degree"]]),
        json!(["edge-list", 2, 2])
    );
    assert_eq!(report["left_out"], json!(["1 of 3 edges by the threshold"]));

    let output = run(arguments);
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        text.contains("edge-list, since its header names the ends") && text.contains("4 vertices, 2 edges")
    );
    assert!(output.status.success() && output.stderr.is_empty());
}
