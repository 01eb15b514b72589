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
        ("ll_noheader.csv --radius 1.8", 0, "--columns id,lat,lon"),
        ("weights_then_edges.txt --format edge-list", 0, "--skip-lines 4"),
        ("ig.ncol --weights w_empty.csv", 2, "lists no weights"),
        ("pd_distance_matrix.csv", 2, "--at-most X"),
        ("sp_zeroed.mtx", 0, "--keep-zeros"),
        ("directed.graphml", 0, "--directed"),
        ("out.konect_bip", 0, "--two-mode"),
        ("gpd.geojson", 2, "--radius R"),
        ("lengths.csv --edge-values km --at-most 150", 2, "3 (`length`); --edge-values COLUMN"),
    ];
    for (arguments, code, advice) in cases {
        let output = run(&format!("solve {arguments}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && message.contains(advice), "{arguments}: {message}");
    }
}

/// Runs `arguments` in a folder with these files, of which the first is also stdin.
fn run_with(files: &[(&str, &str)], arguments: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, content)| fs::write(folder.path().join(name), content).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_domination"));
    command.stdin(fs::File::open(folder.path().join(files[0].0)).unwrap());
    command.args(arguments.split_whitespace()).current_dir(&folder).output().unwrap()
}

const TOWN: [(&str, &str); 13] = [
    ("masts.csv", "rent,x,y,POP\n2,0,0,1\n9,1,0,1\n3,2,0,50\n"),
    ("homes.csv", "name,x,y,POP\np,-1,0,4\nq,3,0,60\n"),
    ("census.csv", "year,GEOID,POP,POP2\n2020,q,7,1\n2020,p,80,1\n"),
    ("rents.csv", "id,rent,y\n2,1,5\n"),
    ("y", "2 0.5\n"),
    ("ring.dot", "graph { a [rent=1]; b [rent=5]; a -- b -- c }"),
    ("roads.csv", "u,v,toll\na,b,4\nb,a,2\nb,c,3\n"),
    ("kits.csv", "kit,price,parts\nA,1,1;2\nB,1,3\nC,5,1;2;3\n"),
    ("lines.txt", "1 2 5\n2 3\n4 3 6\n"),
    ("sized.txt", "2 1 5\n3 2 3 4\n2 4 6\n"),
    ("counts.graph", "7 4\n1 2\n2 3\n2 4\n2 5\n"),
    ("two.g6", "Bw\nCF\n"),
    ("breaks.txt", r"[('a\nb', 'a\\nb')]"),
];

#[test]
fn options_find_their_data_in_columns_and_lines() {
    let coverage = "masts.csv --radius 1 --clients homes.csv --problem max-coverage -k 1";
    let cases = [
        ("masts.csv --radius 1 --weights rent".to_owned(), "value", json!(5)),
        ("- --radius 1 --weights rent".into(), "value", json!(5)),
        ("masts.csv --radius 1 --weights masts.csv:rent".into(), "value", json!(5)),
        ("masts.csv --radius 1 --weights rents.csv:rent".into(), "set", json!([2])),
        ("masts.csv --radius 1 --weights y".into(), "value", json!(0.5)),
        (format!("{coverage} --values POP"), "value", json!(60)),
        (format!("{coverage} --values census.csv:POP"), "value", json!(80)),
        ("ring.dot --weights rent".into(), "set", json!(["a", "c"])),
        ("roads.csv --problem edge --weights toll".into(), "value", json!(2)),
        ("kits.csv --two-mode --weights price".into(), "set", json!(["A", "B"])),
        ("kits.csv --problem hitting-set".into(), "value", json!(2)),
        ("lines.txt --problem hitting-set --forbid 1,3,4".into(), "value", json!(2)),
        ("counts.graph".into(), "value", json!(3)),
        ("two.g6".into(), "graph", json!("Bw")),
        (
            "breaks.txt --assign --forbid a\\nb".into(),
            "served_by",
            json!({"a\nb": ["a\nb"], "a\\nb": ["a\nb"]}),
        ),
    ];
    for (arguments, key, expected) in cases {
        let output = run_with(&TOWN, &format!("solve {arguments} --json"));
        let line = output.stdout.split(|&byte| byte == b'\n').next().unwrap();
        let found: Value = serde_json::from_slice(line).unwrap_or_else(|_| panic!("{arguments}: {output:?}"));
        assert_eq!(found[key], expected, "{arguments}");
    }
}

#[test]
fn a_column_or_a_layout_in_doubt_is_refused() {
    let cases = [
        ("masts.csv --radius 1 --weights rnet", "no such column or attribute"),
        (
            "masts.csv --radius 1 --clients homes.csv --problem max-coverage -k 1 --values census.csv",
            "`POP2`",
        ),
        ("masts.csv --radius 1 --weights rents.csv:rent --solution rents.csv", "an input of this run"),
        ("sized.txt --problem hitting-set", "the size or the number of its set"),
    ];
    for (arguments, words) in cases {
        let output = run_with(&TOWN, &format!("solve {arguments}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(words), "{arguments}: {message}");
    }
}

#[test]
fn pace_takes_a_hitting_set() {
    let output = run_with(&[("sets", "c three sets\np hs 5 3\n1 2\n2 3\n5\n")], "pace");
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"2\n2\n5\n"[..]));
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

#[test]
fn inspect_counts_sides_arcs_and_sets() {
    let cases = [
        ("triangle.hgr", json!([5, 3, 5, 3, null])),
        ("directed.graphml --directed", json!([4, 3, null, null, 3])),
        ("out.konect_bip --two-mode", json!([11, 10, 6, 5, null])),
        ("ll_gtfs_stops.txt --radius 1.8 --clients gpd.geojson", json!([20, 30, 10, 10, null])),
    ];
    for (arguments, expected) in cases {
        let report = answer(&format!("inspect {arguments}"));
        assert_eq!(
            json!(["vertices", "edges", "sites", "clients", "arcs"].map(|key| &report[key])),
            expected
        );
    }
    let output = run("inspect gpd.geojson --radius 1 --clients triangle.hgr");
    assert!(output.stderr.starts_with(b"error: triangle.hgr:"), "{output:?}");
}

/// Without the limit, each of these files would take gigabytes.
#[cfg(target_os = "linux")]
#[test]
fn files_past_a_limit_are_refused_under_a_memory_cap() {
    let folder = tempfile::tempdir().unwrap();
    let group = (0..30_000).map(|vertex| format!("{vertex} ")).collect::<String>();
    let crowd = "0 0\n".repeat(40_000);
    let cases = [
        ("p ds 4000000000 0\n".to_owned(), "", "limit"),
        ("p hs 1 90000000\n1\n".into(), "", "limit"),
        ("90000000 1\n1 1 1\n".into(), "--format rail", "limit"),
        ("1 90000000\n1 1 1\n".into(), "--format scp", "ends before"),
        ("%%MatrixMarket matrix array real general\n9000 90000000\n1\n".into(), "--two-mode", "ends after"),
        ("*Vertices 90000000\n*Matrix\n0 1\n".into(), "", "entries"),
        ("DIMENSION: 90000000\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0\n".into(), "", "ends"),
        (
            format!(",{}\n{}", group.replace(' ', "x,"), group.replace(' ', ",1\n")),
            "--two-mode --format matrix",
            "fields",
        ),
        (format!("graph {{ {{{group}}} -- {{{group}}} }}"), "", "limit"),
        (format!("{{\"nodes\": {}", "[".repeat(1_000_000)), "", "limit"),
        (format!("<gexf>{}", "<node>".repeat(1_000_000)), "", "limit"),
        (crowd.clone(), "--radius 1", "limit"),
        (crowd, "--radius 1 --clients file", "limit"),
    ];
    for (file, options, words) in cases {
        fs::write(folder.path().join("file"), &file).unwrap();
        let script = format!("ulimit -v 200000 && exec \"$0\" inspect file {options}");
        let mut command = Command::new("sh");
        let output = command
            .args(["-c", &script, env!("CARGO_BIN_EXE_domination")])
            .current_dir(&folder)
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(words), "{file:.40}: {message}");
    }
}
