//! The `domination` binary, run as a user runs it.

mod planning;

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

const PATH: &str = "p ds 5 4\n1 2\n2 3\n3 4\n4 5\n";
const CYCLE: &str = "p ds 6 6\n1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n";

struct Folder(TempDir);

struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, content) in [("path.gr", PATH), ("cycle.gr", CYCLE)].iter().chain(files) {
            fs::write(folder.path().join(name), content).unwrap();
        }
        Self(folder)
    }

    fn spawn(&self, arguments: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_domination"));
        command.args(arguments.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn pipe(&self, arguments: &str, input: &str) -> Run {
        let mut child = self.spawn(arguments);
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Run::of(child)
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

impl Run {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), stdout, stderr }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).expect(&self.stderr)
    }
}

#[test]
fn every_problem_is_solved_and_its_solution_passes_the_check() {
    let folder = Folder::with(&[
        ("ban", "2 -1\n4 -1\n"),
        ("two", "3 -2\n"),
        ("pair", "1 +1\n"),
        ("cost", "2 10\n1 0.25\n"),
    ]);
    let cases = [
        ("path.gr", json!(2)),
        ("path.gr --distance 2", json!(1)),
        ("path.gr --weights cost", json!(1.25)),
        ("path.gr --require 3 --forbid 2,4", json!(3)),
        ("path.gr --problem k-dominating -k 2", json!(3)),
        ("path.gr --problem total", json!(3)),
        ("path.gr --problem connected", json!(3)),
        ("cycle.gr --problem connected-total -k 2", json!(6)),
        ("cycle.gr --problem club -s 3", json!(4)),
        ("cycle.gr --problem robust-club -s 4 -r 2", json!(6)),
        ("cycle.gr --problem latency -s 5", json!(4)),
        ("cycle.gr --problem latency -s 4 -r 2", json!(6)),
        ("cycle.gr --problem k-connected -k 1 -d 2", json!(5)),
        ("path.gr --problem selective --requirements ban", json!(3)),
        ("path.gr --problem generalized-selective --requirements two", json!(2)),
        ("path.gr --problem mixed-selective --requirements pair", json!(3)),
        ("cycle.gr --problem generalized --fraction 2/3", json!(3)),
        ("cycle.gr --problem generalized --fraction 0.5", json!(2)),
        ("cycle.gr --problem generalized --fraction 0.50000000000000001", json!(3)),
        ("path.gr --problem max-coverage -k 1", json!(3)),
        ("cycle.gr --problem independent", json!(2)),
    ];
    for (case, value) in cases {
        let run = folder.run(&format!("solve {case} --json --solution out"));
        let answer = run.json();
        let bound = &answer[if case.contains("coverage") { "upper_bound" } else { "lower_bound" }];
        assert_eq!(
            (run.code, &answer["status"], &answer["value"], bound),
            (Some(0), &json!("optimal"), &value, &value),
            "{case}"
        );
        let check = folder.run(&format!("check {case} --set out --json"));
        assert_eq!((check.code, &check.json()["value"]), (Some(0), &value), "{case}");
    }
}

#[test]
fn answers_and_reasons_use_the_labels_of_the_file() {
    let folder = Folder::with(&[("net.CSV", "From,To\nold mill,hub\nhub,7\n7,hub\n"), ("set", "1\n7\n")]);
    let run = folder.run("solve net.CSV --json");
    assert_eq!(run.json()["set"], json!(["hub"]));
    assert_eq!(run.stderr, "note: net.CSV: dropped 1 repeated edge\n");
    let run = folder.run("solve net.CSV --problem connected --forbid hub");
    assert!(
        run.code == Some(1) && run.stdout.contains("infeasible") && run.stdout.contains("vertex \""),
        "{}",
        run.stdout
    );
    let run = folder.run("check net.CSV --set set");
    assert!(run.code == Some(1) && run.stdout.contains("\"old mill\" needs 1"), "{}", run.stdout);
    let run = folder.run("solve path.gr --problem clique --json");
    assert_eq!((run.code, &run.json()["set"]), (Some(1), &Value::Null));
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let folder = Folder::with(&[
        ("cut.gr", "p ds 3 2\n1 2\n"),
        ("unsure.csv", "who,whom\nAnn,Bob\n"),
        ("one", "1\n1\n"),
    ]);
    let cases = [
        ("solve missing.gr", "missing.gr"),
        ("solve cut.gr", "cut.gr, line 2"),
        ("solve unsure.csv", "--header yes"),
        ("solve path.gr --problem connected --distance 2", "does not take --distance"),
        ("solve path.gr -k 2", "does not take -k"),
        ("solve path.gr --problem club", "needs -s"),
        ("solve path.gr --problem total -k 0", "k = 0"),
        ("solve path.gr --problem generalized --fraction -0.5", "not negative"),
        ("solve path.gr --require 6", "\"6\" is not in the graph"),
        ("solve path.gr --time-limit -1", "not negative"),
        ("solve path.gr --start one", "vertex 3 needs"),
        ("solve path.gr --svg nowhere/out.svg", "cannot write"),
        ("solve path.gr --dot path.gr", "an input"),
        ("generate random -n 5 -p 2", "between 0 and 1"),
    ];
    for (arguments, words) in cases {
        let run = folder.run(arguments);
        assert!(
            run.code == Some(2) && run.stdout.is_empty() && run.stderr.contains(words),
            "{arguments}: {}",
            run.stderr
        );
    }
}

#[test]
fn each_graph_of_a_pipe_gets_an_answer() {
    let run = Folder::with(&[]).pipe("solve - --problem total --json", "Bw\nB?\n:Cdv\n");
    let values: Vec<Value> =
        run.stdout.lines().map(|line| line.parse::<Value>().unwrap()["value"].take()).collect();
    assert_eq!((run.code, values), (Some(1), vec![json!(2), Value::Null, json!(2)]));
}

#[test]
fn all_lists_every_optimal_set_and_bounds_enclose_the_optimum() {
    let folder = Folder::with(&[]);
    let answer = folder.run("solve cycle.gr --all --json").json();
    assert_eq!((&answer["sets"], &answer["sets_complete"]), (&json!([[1, 4], [2, 5], [3, 6]]), &json!(true)));
    let bounds = folder.run("bounds cycle.gr --problem connected --json").json();
    assert!((1..=4).contains(&bounds["lower_bound"].as_u64().unwrap()), "{bounds}");
    assert!((4..=6).contains(&bounds["upper_bound"].as_u64().unwrap()), "{bounds}");
}

#[test]
fn generated_points_and_their_graph_agree() {
    let folder = Folder::with(&[]);
    folder.run("generate unit-disk -n 30 --radius 0.3 --seed 4 -o disk.gr");
    let points = folder.run("generate unit-disk -n 30 --coordinates --seed 4").stdout;
    let from_points =
        folder.pipe("solve - --radius 0.3 --threads 1 --json --svg a.svg --dot a.dot", &points).json();
    let from_graph = folder.run("solve disk.gr --threads 1 --json").json();
    assert_eq!((&from_points["edges"], &from_points["set"]), (&from_graph["edges"], &from_graph["set"]));
    assert!(folder.read("a.svg").contains("proven optimal") && folder.read("a.dot").contains("pos="));
}

#[test]
fn a_run_without_a_result_leaves_files_as_they_were() {
    let folder = Folder::with(&[("kept", "precious")]);
    assert_eq!(folder.run("solve path.gr --problem clique --solution kept").code, Some(1));
    assert_eq!(folder.pipe("solve - --svg kept", "Bw\nBw\n").code, Some(2));
    assert_eq!(folder.read("kept"), "precious");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 3);
}

#[test]
fn pace_prints_the_size_and_then_the_vertices() {
    let run = Folder::with(&[]).pipe("pace", "c a star\np ds 4 2\n1 2\n2 3\n");
    assert_eq!((run.code, run.stdout.as_str()), (Some(0), "2\n2\n4\n"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = Folder::with(&[]).spawn("generate random -n 2000 -p 0.1");
    drop(child.stdout.take());
    let run = Run::of(child);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn the_time_limit_ends_a_wait_for_input() {
    let mut child = Folder::with(&[]).spawn("solve - --time-limit 0 --json");
    let _held_open = child.stdin.take();
    let run = Run::of(child);
    assert_eq!((run.code, &run.json()["status"]), (Some(1), &json!("unknown")));
}

#[cfg(unix)]
#[test]
fn a_signal_ends_in_a_checked_solution() {
    let folder = Folder::with(&[]);
    folder.run("generate random -n 5000 -p 0.004 -o hard.gr");
    for signal in ["TERM", "INT"] {
        let mut child = folder.spawn("pace --heuristic --threads 1");
        // The graph is larger than a pipe, so once it is written the handlers are in place.
        child.stdin.take().unwrap().write_all(folder.read("hard.gr").as_bytes()).unwrap();
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let run = Run::of(child);
        assert_eq!((run.code, folder.pipe("check hard.gr --set -", &run.stdout).code), (Some(0), Some(0)));
    }
}

#[test]
fn help_explains_the_problems_and_has_examples() {
    for arguments in ["--help", "solve --help"] {
        let help = Folder::with(&[]).run(arguments).stdout;
        assert!(help.contains("robust-club") && help.contains("stays one") && help.contains("Examples:"));
    }
}

#[test]
fn an_answer_says_why_the_run_ended_and_what_the_engines_did() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("generate random -n 400 -p 0.04 --output hard.gr").code, Some(0));
    for (arguments, stop) in [
        ("path.gr", "proof"),
        ("hard.gr --time-limit 0.2", "time-limit"),
        ("hard.gr --iterations 2000", "iterations"),
        ("hard.gr --gap 0.6", "gap"),
        ("hard.gr --method greedy", "stalled"),
    ] {
        let answer = folder.run(&format!("solve {arguments} --json")).json();
        assert_eq!((&answer["stop"], answer.get("engines")), (&json!(stop), None), "{arguments}");
    }
    let answer = folder.run("solve hard.gr --iterations 100000 --memory 1 --statistics --json").json();
    let engines = answer["engines"].as_array().unwrap();
    let engine = |name: &str| engines.iter().find(|engine| engine["name"] == name).unwrap();
    assert!(engine("local-search")["work"].as_u64() > Some(0) && engine("local-search")["seconds"].is_f64());
    assert_eq!(engine("branch-and-cut")["stepped_aside"], true);
    assert_eq!(folder.run("solve path.gr --gap -1").code, Some(2));
}

#[test]
fn further_problems_are_solved_checked_started_from_and_drawn() {
    let folder = Folder::with(&[
        ("cost", "2 10\n"),
        ("lines", "2 3 0.5\n"),
        ("people", "5 100\n"),
        ("sets.hgr", "p hs 5 3\n1 2 3\n3 4\n4 5\n"),
        ("roads.csv", "from,to,km\na,b,4\nb,c,5\nc,d,9\n"),
        ("masts.csv", "id,x,y\nm,0,0\nn,3,0\n"),
        ("homes.csv", "id,x,y\nm,1,0\nh,4,0\n"),
    ]);
    let cases = [
        ("cycle.gr --problem k-tuple -k 2", json!(4)),
        ("cycle.gr --problem total --fraction 1", json!(6)),
        ("path.gr --problem power", json!(1)),
        ("path.gr --problem restrained", json!(3)),
        ("cycle.gr --problem outer-connected", json!(4)),
        ("cycle.gr --problem connected-within --distance 2", json!(2)),
        ("path.gr --problem roman --weights cost", json!(4)),
        ("path.gr --problem double-roman", json!(6)),
        ("path.gr --problem rainbow -k 2", json!(3)),
        ("path.gr --problem edge --weights lines", json!(1.5)),
        ("path.gr --problem max-coverage -k 1 --values people", json!(102)),
        ("sets.hgr", json!(2)),
        ("sets.hgr --problem hitting-set --forbid 4", json!(2)),
        ("roads.csv --edge-values km --reach 9", json!(1)),
        ("roads.csv --edge-values km --reach 9 --directed", json!(2)),
        ("roads.csv --two-mode", json!(3)),
        ("masts.csv --radius 2 --clients homes.csv", json!(1)),
    ];
    for (case, value) in cases {
        let answer =
            folder.run(&format!("solve {case} --json --solution found --svg a.svg --dot a.dot")).json();
        assert_eq!((&answer["status"], &answer["value"]), (&json!("optimal"), &value), "{case}");
        assert_eq!(folder.run(&format!("check {case} --json --set found")).json()["value"], value, "{case}");
        assert_eq!(
            folder.run(&format!("solve {case} --json --start found --iterations 0")).json()["value"],
            value,
            "{case}"
        );
        assert_eq!(folder.run(&format!("bounds {case}")).code, Some(0), "{case}");
    }
}

#[test]
fn answers_tell_levels_colours_edges_servers_roles_and_minimal_sets() {
    let folder =
        Folder::with(&[("star", "hub a\nhub b\nhub c\n"), ("low", "1\nhub 1\n"), ("high", "1\nhub 3\n")]);
    let solve = |arguments: &str| folder.run(&format!("solve {arguments} --json")).json();
    let roman = solve("star --problem roman");
    assert_eq!((&roman["set"], &roman["levels"]), (&json!(["hub"]), &json!({"hub": 2})));
    assert_eq!(solve("star --problem rainbow -k 2")["colours"], json!({"hub": [1, 2]}));
    assert_eq!(solve("star --problem edge --require b")["set"], json!([["hub", "b"]]));
    assert_eq!(
        solve("star --assign")["served_by"],
        json!({"hub": ["hub"], "a": ["hub"], "b": ["hub"], "c": ["hub"]})
    );
    let roles = json!({"always": [], "sometimes": [1, 2, 4, 5], "never": [3], "undecided": []});
    assert_eq!(solve("path.gr --roles")["roles"], roles);
    let minimal = solve("star --minimal");
    assert_eq!(
        (&minimal["sets"], &minimal["sets_complete"]),
        (&json!([["hub"], ["a", "b", "c"]]), &json!(true))
    );
    for (file, words) in
        [("low", "vertex \"a\" and its neighbours"), ("high", "does not allow \"hub\" at level 3")]
    {
        let run = folder.run(&format!("check star --problem roman --set {file}"));
        assert!(run.code == Some(1) && run.stdout.contains(words), "{}", run.stdout);
    }
}

#[test]
fn an_option_that_does_not_apply_is_named() {
    let folder = Folder::with(&[("sets.hgr", "p hs 2 1\n1 2\n")]);
    let cases = [
        ("path.gr --problem connected --directed", "does not take --directed"),
        ("path.gr --problem roman --two-mode", "does not take --two-mode"),
        ("path.gr --values path.gr", "does not take --values"),
        ("path.gr --problem power --assign", "does not take --assign"),
        ("path.gr --problem restrained --minimal", "does not take --minimal"),
        ("path.gr --problem total -k 2 --fraction 0.5", "one of -k"),
        ("path.gr --reach 2 --distance 2", "--reach and --distance"),
        ("path.gr --problem hitting-set", "needs a set system"),
        ("sets.hgr --problem power", "does not take a set system"),
    ];
    for (case, words) in cases {
        let run = folder.run(&format!("solve {case}"));
        assert!(run.code == Some(2) && run.stderr.contains(words), "{case}: {}", run.stderr);
    }
}

#[test]
fn completions_know_the_flags_and_the_problems() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "zsh", "fish"] {
        let run = folder.run(&format!("completions {shell}"));
        assert!(
            run.code == Some(0) && run.stdout.contains("time-limit") && run.stdout.contains("robust-club")
        );
    }
    assert_eq!(folder.run("completions dos").code, Some(2));
}

#[test]
fn the_commands_of_the_tutorial_run() {
    let folder = Folder::with(&[("radios.txt", include_str!("../../docs/radios.txt"))]);
    let commands =
        include_str!("../../docs/tutorial.md").lines().filter_map(|line| line.strip_prefix("domination "));
    let mut printed = String::new();
    for command in commands {
        let run = folder.run(&command.replace("docs/", "").replace("--time-limit 2", "--iterations 100000"));
        assert_eq!(run.code, Some(0), "{command}: {}", run.stderr);
        printed += &run.stdout;
    }
    for said in ["80 vertices, 465 edges", "at least 19 (gap 0%)", "passed", "feasible (not proven optimal)"]
    {
        assert!(printed.contains(said), "{said} is not in {printed}");
    }
}

#[test]
fn statistics_show_the_tree_its_separators_and_the_engine_that_closed_the_gap() {
    let folder = Folder::with(&[("cost", "2 3\n5 2\n")]);
    let solve = "solve cycle.gr --problem connected --weights cost --method branch-and-cut --node-order best-bound --statistics";
    let answer = folder.run(&format!("{solve} --json")).json();
    assert_eq!(answer["closed_by"], "branch-and-cut");
    assert!(answer["nodes"].as_u64() > Some(0) && answer["root_bound"].as_f64() <= answer["value"].as_f64());
    assert!(
        answer["separators"]
            .as_array()
            .unwrap()
            .iter()
            .any(|separator| separator["calls"].as_u64() > Some(0))
    );
    let plain = folder.run(solve).stdout;
    assert!(
        ["closed by branch-and-cut", "root bound", "calls"].iter().all(|words| plain.contains(words)),
        "{plain}"
    );
}

#[test]
fn a_level_that_only_lies_under_a_higher_one_has_no_role() {
    let folder = Folder::with(&[("three.gr", "p ds 3 2\n1 2\n2 3\n"), ("cost", "2 0\n")]);
    let roles = folder.run("solve three.gr --problem roman --weights cost --roles").stdout;
    assert!(roles.contains("always (1): 2=2\n") && roles.contains("sometimes (0)"), "{roles}");
}

#[test]
fn the_list_of_all_sets_stops_at_the_memory_limit() {
    let matching: String = (1..=100).map(|edge| format!("{} {}\n", 2 * edge - 1, 2 * edge)).collect();
    let folder = Folder::with(&[("matching.gr", &format!("p ds 200 100\n{matching}"))]);
    let run = folder.run("solve matching.gr --all --memory 2 --json");
    let answer = run.json();
    assert_eq!((&answer["status"], &answer["sets_complete"]), (&json!("optimal"), &json!(false)));
    assert!(answer["sets"].as_array().unwrap().len() > 10 && run.stderr.contains("memory limit"));
}

#[test]
fn a_derived_problem_that_would_pass_the_memory_limit_is_refused() {
    let run = Folder::with(&[]).run("solve path.gr --problem rainbow -k 1500 --memory 100");
    assert!(run.code == Some(2) && run.stderr.contains("memory limit"), "{}", run.stderr);
}
