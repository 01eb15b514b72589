//! The planner's flags, on a street of sites 10 apart.

use serde_json::{Value, json};

use crate::Folder;

const SITES: &str = "id,x,y,rent,room\na,0,0,1,9\nb,10,0,2,1\nc,20,0,3,4\nd,30,0,4,4\ne,15,5,9,9\n";
const HOMES: &str = "id,x,y,people\np,0,1,1\nq,20,1,2\nr,30,1,3\ns,25,0,4\n";
const TOWN: &str = "sites.csv --clients homes.csv --radius 5";
const RELAY: &str = "sites.csv --clients homes.csv --radius 5 --problem relay --gateways a --link-radius 10";

fn street(more: &[(&str, &str)]) -> Folder {
    Folder::with(&[&[("sites.csv", SITES), ("homes.csv", HOMES)], more].concat())
}

#[test]
fn each_option_changes_the_answer_and_its_set_passes_the_check() {
    let folder = street(&[("sight.csv", "from,to\na,d\nd,c\n"), ("small", "d 0\n")]);
    let cases = [
        (RELAY.into(), 4),
        (format!("{RELAY} --weights rent"), 10),
        (format!("{RELAY} -s 2 --skip-unreachable"), 3),
        (format!("{RELAY} --values people --serve 0.7"), 3),
        (format!("{RELAY} --values people --weights rent --budget 6"), 7),
        (format!("{RELAY} --loads people --capacities room --budget 4"), 9),
        (format!("{TOWN} --problem relay --gateways a --links sight.csv"), 3),
        (format!("{TOWN} --problem connected --links sight.csv"), 3),
        (format!("{TOWN} --problem connected --link-radius 10 --serve 3/4"), 2),
        (format!("{TOWN} --problem k-connected -k 2 -d 1 --link-radius 20"), 4),
        (format!("{TOWN} --problem max-coverage --budget 4 --weights rent --values people"), 7),
        (format!("{TOWN} --capacity 1 --serve 0.5"), 2),
        (format!("{TOWN} --capacities small --budget 9"), 3),
        ("sites.csv --clients homes.csv --radius 10 --problem relay --gateways a".into(), 4),
        ("sites.csv --radius 1 --link-radius 10 --problem connected".into(), 5),
        ("cycle.gr --problem relay --gateways 1 -r 2".into(), 6),
    ];
    for (case, value) in cases {
        let answer = folder.run(&format!("solve {case} --json --solution out")).json();
        let bound = &answer[if case.contains("--budget") { "upper_bound" } else { "lower_bound" }];
        assert_eq!((&answer["value"], bound), (&json!(value), &json!(value)), "{case}");
        let check = folder.run(&format!("check {case} --set out --json")).json();
        assert_eq!((&check["value"], &check["cost"]), (&json!(value), &answer["cost"]), "{case}");
    }
}

#[test]
fn the_sites_tell_whether_a_file_of_links_has_a_header() {
    let folder = street(&[("bare", "a b\nc d\n"), ("headed", "one two\na b\nc d\n"), ("slip", "a z\nc d\n")]);
    let links = |flags: &str| folder.run(&format!("inspect {TOWN} {flags} --json"));
    let counts = ["--links bare", "--links headed", "--link-radius 10"]
        .map(|flags| links(flags).json()["links"].clone());
    assert_eq!(counts, [2, 2, 5]);
    assert!(links("--links slip").stderr.contains("`z` is not in the graph"));
}

#[test]
fn bad_options_are_named() {
    let folder =
        street(&[("minus", "p -1\n"), ("stray", "a p\n"), ("pairs", "a p\nb q\n"), ("old", "1\na\n")]);
    let cases = [
        (format!("{RELAY} --gateways p"), r#"--gateways: "p" is a client"#),
        (format!("{RELAY} --gateways z"), r#"--gateways: vertex "z" is not in the graph"#),
        (format!("{RELAY} --forbid a"), r#""a" is also in --forbid"#),
        (format!("{RELAY} --links stray"), "'--link-radius <L>' cannot be used with '--links <FILE>'"),
        (
            format!("{TOWN} --problem connected --links stray"),
            "stray: a link joins two sites, and `p` is a client",
        ),
        (format!("{TOWN} --problem relay"), "needs --gateways"),
        (format!("{TOWN} --gateways a"), "that is for --problem relay"),
        (format!("{TOWN} --link-radius 3"), "does not take --link-radius"),
        (format!("{TOWN} --problem connected --link-radius -1"), "link radius must be at least 0"),
        (
            format!("{TOWN} --capacity 2 --loads minus"),
            "minus, line 1: expected a load that is finite and not negative",
        ),
        (format!("{TOWN} --capacity -2"), "'-2' for '--capacity <C>'"),
        (format!("{TOWN} --loads people"), "--loads needs --capacity"),
        (format!("{TOWN} --capacity 2 --serve 1 --values people"), "--values does not go with a capacity"),
        (format!("{TOWN} --serve 98"), "--serve 98 is not allowed: a share is from 0 to 1"),
        (format!("{TOWN} --serve 1 --budget 2"), "'--serve <F>' cannot be used with '--budget <B>'"),
        (format!("{TOWN} --problem max-coverage -k 1 --budget 2"), "one of -k and --budget"),
        (format!("{TOWN} --curve 1..3 --budget 2"), "does not go with --budget"),
        (format!("{TOWN} --curve 3..1"), "the steps must rise"),
        (format!("{TOWN} --curve 1..3:0"), "the steps must rise"),
        (format!("{TOWN} --curve 1..3 --csv out"), "cannot be used with '--csv <FILE>'"),
        (format!("{TOWN} --max-new 1"), "--near <FILE>"),
        ("pairs --two-mode --problem connected".into(), "give --links FILE"),
        ("path.gr --problem connected --link-radius 2".into(), "a link radius needs positions"),
        ("path.gr --problem independent --budget 2".into(), "does not take --budget"),
        ("path.gr --problem roman --near old".into(), "does not take --near"),
        ("path.gr --problem power --failures".into(), "does not take --failures"),
        ("path.gr --geojson out".into(), "--geojson needs positions"),
    ];
    for (case, message) in cases {
        let run = folder.run(&format!("solve {case}"));
        assert!(run.code == Some(2) && run.stderr.contains(message), "{case}: {}", run.stderr);
    }
}

#[test]
fn unreachable_clients_are_named_or_skipped() {
    let folder = street(&[]);
    let refused = folder.run(&format!("solve {RELAY} -s 2 --json"));
    let reason = refused.json()["reason"].to_string();
    assert!(
        refused.code == Some(1) && reason.contains("1 client") && reason.contains("--skip-unreachable"),
        "{reason}"
    );
    assert_eq!(
        folder.run(&format!("solve {RELAY} -s 2 --skip-unreachable --json")).json()["unreachable"],
        json!(["r"])
    );
}

#[test]
fn an_assignment_keeps_to_the_capacities() {
    let (folder, case) = (street(&[]), format!("solve {TOWN} --loads people --capacity 5 --assign"));
    let answer = folder.run(&format!("{case} --json")).json();
    let carried = &answer["carried"];
    let on = |site: &str| ["q", "r", "s"].iter().filter_map(|home| carried[home][site].as_u64()).sum::<u64>();
    assert!(on("c") <= 5 && on("d") <= 5 && on("c") + on("d") == 9, "{carried}");
    assert_eq!((&carried["p"], &answer["served_by"]["s"]), (&json!({"a": 1}), &json!(["c", "d"])));
    assert!(folder.run(&case).stdout.contains("served   r by d=3\n"));
}

#[test]
fn failures_are_told_by_solve_and_check() {
    let folder = street(&[]);
    let case = format!("{RELAY} --values people --failures");
    let expected = json!({"b": {"members": 2, "worth": 9}, "c": {"members": 1, "worth": 9}, "d": {"members": 0, "worth": 3}});
    assert_eq!(folder.run(&format!("solve {case} --json --solution out")).json()["failures"], expected);
    assert_eq!(folder.run(&format!("check {case} --json --set out")).json()["failures"], expected);
    assert!(
        folder
            .run(&format!("check {case} --set out"))
            .stdout
            .contains("c cuts off 1 member and a worth of 9")
    );
}

#[test]
fn a_curve_has_a_line_for_each_step() {
    let folder = street(&[]);
    let curve = |case: &str, key: &str| -> Value {
        let run = folder.run(&format!("solve {case} --values people --json --svg curve.svg"));
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        let answers = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        answers.map(|answer| json!([answer[key], answer["value"]])).collect()
    };
    assert_eq!(
        curve(&format!("{RELAY} --weights rent --curve 0..10:5"), "budget"),
        json!([[0, null], [5, 1], [10, 10]])
    );
    assert_eq!(curve(&format!("{TOWN} --curve 0.8..1:0.1"), "budget"), json!([[0.8, 0], [0.9, 0], [1, 7]]));
    assert_eq!(curve(&format!("{TOWN} --problem max-coverage --curve 1,3"), "k"), json!([[1, 7], [3, 10]]));
    assert!(folder.read("curve.svg").contains("<title>3: 10</title>"));
}

#[test]
fn a_new_plan_stays_near_the_old_one() {
    let folder = street(&[("old", "2\n3\n9\n"), ("all", "3\n1\n3\n5\n")]);
    let run = folder.run("solve cycle.gr --near old --json --solution old");
    assert_eq!((&run.json()["added"], &run.json()["dropped"]), (&json!([6]), &json!([9])));
    assert!(run.stderr.contains("does not have 1 of the old members"));
    assert!(folder.run("solve cycle.gr --near old").stdout.ends_with("added    none\ndropped  none\n"));
    assert_eq!(folder.run("solve cycle.gr --near all --json").json()["value"], 2);
    assert_eq!(folder.run("solve cycle.gr --near all --max-new 0 --json").json()["value"], 3);
}

#[test]
fn the_table_the_map_and_the_picture_tell_one_plan() {
    let folder = street(&[("homes.csv", &HOMES.replace("q,", "=1+1,").replace("s,2", "\"s;\"\"t\",2"))]);
    let files = "--csv plan.csv --geojson plan.json --svg plan.svg";
    assert_eq!(folder.run(&format!("solve {RELAY} --values people --serve 0.7 {files}")).code, Some(0));
    let table = [
        "id,kind,chosen,role,served_by,in_range,load,hops,next_hop,weight,worth,x,y",
        "a,site,true,gateway,,,1,0,,1,,0,0",
        "b,site,true,relay,,,0,1,a,1,,10,0",
        "c,site,true,member,,,6,2,b,1,,20,0",
        "d,site,false,unused,,,0,,,1,,30,0",
        "e,site,false,unused,,,0,,,1,,15,5",
        "p,client,false,served,a,1,1,1,a,,1,0,1",
        "'=1+1,client,false,served,c,1,2,3,c,,2,20,1",
        "r,client,false,unserved,,0,0,,,,3,30,1",
        r#""s;""t",client,false,served,c,1,4,3,c,,4,25,0"#,
    ];
    assert_eq!(folder.read("plan.csv").lines().collect::<Vec<_>>(), table);

    let map: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    let features = map["features"].as_array().unwrap();
    let count = |kind: &str| features.iter().filter(|feature| feature["properties"]["kind"] == kind).count();
    assert_eq!(["site", "client", "link", "service"].map(count), [5, 4, 2, 3]);
    assert_eq!(
        (&features[6]["properties"]["id"], &features[8]["properties"]["id"]),
        (&json!("=1+1"), &json!("s;\"t"))
    );
    assert_eq!(
        features[10]["geometry"],
        json!({"type": "LineString", "coordinates": [[10.0, 0.0], [20.0, 0.0]]})
    );

    let picture = folder.read("plan.svg");
    let group =
        |id: &str| picture.split(&format!("<g id=\"{id}\"")).nth(1).unwrap().split("</g>").next().unwrap();
    assert!(group("gateways").contains("<title>a<") && group("left-out").contains("<title>r<"));
    assert_eq!(["backbone", "served-links"].map(|id| group(id).matches('M').count()), [2, 3]);
}

#[test]
fn the_table_shows_loads_that_are_partly_carried_and_the_roles() {
    let folder = street(&[]);
    folder.run(&format!(
        "solve {TOWN} --loads people --capacity 2.5 --budget 1 --require a --roles --csv one.csv"
    ));
    assert!(folder.read("one.csv").contains("a,site,true,member,,,1,,,1,,0,0,always\n"));
    folder.run(&format!("solve {TOWN} --loads people --capacity 2.5 --budget 1 --require d --csv two.csv"));
    let table = folder.read("two.csv");
    assert!(table.contains("d,site,true,member,,,2.5,") && table.contains("partly-served,d,1,"), "{table}");
}

#[test]
fn the_commands_of_the_page_on_planning_run() {
    let folder = Folder::with(&[
        ("roofs.csv", include_str!("../../docs/mesh/roofs.csv")),
        ("homes.csv", include_str!("../../docs/mesh/homes.csv")),
    ]);
    let page = include_str!("../../docs/planning.md").replace("docs/mesh/", "");
    let function = page.split("  domination ").nth(1).and_then(|rest| rest.split("\"$@\"").next()).unwrap();
    let calls = page
        .lines()
        .filter_map(|line| line.strip_prefix("mesh"))
        .filter(|rest| rest.is_empty() || rest.starts_with(" -"));
    for options in calls {
        let words: Vec<_> = function
            .split_whitespace()
            .chain(options.split_whitespace())
            .filter(|&word| word != "\\")
            .collect();
        let run = folder.run(&format!("{} --iterations 100000 --threads 1", words.join(" ")));
        assert_eq!(run.code, Some(options.is_empty().into()), "{options}: {}{}", run.stdout, run.stderr);
        assert!(run.stdout.lines().filter(|line| line.starts_with("reason")).all(|line| page.contains(line)));
    }
    assert!(page.contains(folder.read("plan.csv").lines().next().unwrap()));
}

#[test]
fn a_center_is_solved_checked_assigned_and_traced() {
    let folder = street(&[("old", "2\n2\n5\n"), ("apart", "a p 1\nb q 2\nc r 3\n")]);
    let case = "sites.csv --clients homes.csv --problem center";
    let answer = folder
        .run(&format!("solve {case} -k 2 --serve 1/2 --require a --forbid d --assign --json --solution out"))
        .json();
    assert_eq!((&answer["value"], &answer["worth"]), (&json!(1), &json!(2)));
    assert_eq!(answer["served_by"], json!({"p": ["a"], "q": ["c"], "r": [], "s": []}));
    assert_eq!(folder.run(&format!("check {case} -k 2 --serve 3/4 --set out --json")).json()["value"], 5);
    assert_eq!(folder.run(&format!("check {case} -k 1 --set out")).code, Some(1));
    let curve = folder.run("solve path.gr --problem center --curve 1,2,5").stdout;
    let radii: Vec<_> = curve.lines().skip(2).filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert_eq!(radii, ["radius", "2", "1", "0"]);
    assert_eq!(
        folder.run("solve cycle.gr --problem center -k 2 --near old --json").json()["added"],
        json!([])
    );
    let skipping = folder
        .run("solve apart --two-mode --problem center -k 2 --forbid c --skip-unreachable --json")
        .json();
    assert_eq!((&skipping["value"], &skipping["unreachable"]), (&json!(2), &json!(["r"])));
    for flag in ["--radius 1", "--weights rent", "--budget 2", "--roles", "--failures"] {
        let run = folder.run(&format!("solve {case} -k 1 {flag}"));
        assert!(
            run.stderr.contains(&format!("does not take {}", flag.split(' ').next().unwrap())),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn zero_injection_buses_come_from_a_file_or_from_the_case() {
    let case = "function mpc = line\nmpc.bus = [\n1 1 0 0;\n2 1 5 1;\n3 1 5 1;\n4 1 0 0;\n5 1 5 1;\n6 1 5 1;\n];\n\
        mpc.gen = [\n1 0 0 0 0 1 100 1;\n];\nmpc.branch = [\n1 2 0 1;\n2 3 0 1;\n3 4 0 1;\n4 5 0 1;\n5 6 0 1;\n];\n";
    let folder = Folder::with(&[("two", "3\n4\n"), ("none", ""), ("stray", "3\n9\n"), ("case.m", case)]);
    let solve =
        |buses: &str| folder.run(&format!("solve path.gr --problem power --zero-injection {buses} --json"));
    assert_eq!(["two", "none"].map(|buses| solve(buses).json()["value"].clone()), [1, 2]);
    assert!(solve("stray").stderr.contains("stray, line 2: `9` is not a vertex"));
    assert!(solve("auto").stderr.contains("needs a MATPOWER case"));
    assert!(folder.run("solve case.m --problem power").stderr.contains("--zero-injection auto"));
    let run = folder.run("solve case.m --problem power --zero-injection auto --json");
    assert!(run.json()["value"] == 2 && !run.stderr.contains("--zero-injection"), "{}", run.stderr);
}
