use domination::Solver;
use domination::io::Reader;
use domination::problem::Dominating;
use domination::problem::MixedRequirement::{Banned, Dominated, Paired};

use crate::read;

const FRIENDS: &str = "from,to\nAnn Lee,Bob\nBob,c\n";

#[test]
fn weights_read_the_same_however_they_are_saved() {
    let network = read(FRIENDS).unwrap();
    let files = [
        "Ann Lee 2.5\nc 0\n",
        "# costs\n\"Ann Lee\"\t2.5\n\nc\t0\nc\t0\n",
        "\u{feff}Who;Price\r\nAnn Lee;2,5\r\nc;0\r\n",
        "Costs in May\nweight,note,name\n2.5,old,Ann Lee\n0,,c\n",
        "vertex weight\nAnn Lee 2,5\nc 0\n",
    ];
    for file in files {
        assert_eq!(
            Reader::new().read_weights(file.as_bytes(), &network),
            Ok(vec![2.5, 1.0, 0.0]),
            "{file:?}"
        );
    }
}

#[test]
fn bad_values_get_their_line() {
    let network = read("p ds 3 0\n").unwrap();
    let cases = [
        ("1 1\n4 1\n", 2, "not a vertex"),
        ("1 1\n2 -1\n", 2, "not negative"),
        ("1 nan\n2 1\n", 1, "expected a number"),
        ("1 1\n2 inf\n", 2, "expected a number"),
        ("1 1\n1 2\n", 2, "another value"),
        ("1 1\n2\n", 2, "found nothing"),
        ("1,1\n2,1,5\n", 2, "more fields"),
        ("1 1,234\n", 1, "may be"),
        ("x 5\n1 2\n", 1, "not a vertex"),
    ];
    for (file, line, words) in cases {
        let error = Reader::new().read_weights(file.as_bytes(), &network).expect_err(file);
        assert!(error.line() == Some(line) && error.message().contains(words), "{file:?}: {error}");
    }
}

#[test]
fn requirements_are_whole_and_keep_a_plus_sign() {
    let (reader, network) = (Reader::new(), read("p ds 3 0\n").unwrap());
    let signed = |file: &str| reader.read_requirements(file.as_bytes(), &network, -2..=2);
    assert_eq!(signed("c why\n1 -2\n3 2.0\n"), Ok(vec![-2, 1, 2]));
    assert!(signed("1 3\n").is_err() && signed("1 0.5\n").is_err());
    let mixed = reader.read_mixed_requirements("1 +1\n2 1\n3 -1\n".as_bytes(), &network);
    assert_eq!(mixed, Ok(vec![Paired, Dominated, Banned]));
}

#[test]
fn solutions_round_trip_with_any_label() {
    let network = read("from,to\nc,\"two\nlines\"\n#x,c d\n7,\"\"\"q\"\"\"\n").unwrap();
    let everything: Vec<usize> = network.graph().vertices().collect();
    let mut file = Vec::new();
    network.write_solution(&mut file, &everything).unwrap();
    assert_eq!(everything.len(), 6);
    assert_eq!(Reader::new().read_solution(file.as_slice(), &network), Ok(everything));
    assert!(network.write_solution(Vec::new(), &[6]).is_err());
}

#[test]
fn a_solution_must_match_its_size() {
    let network = read("p ds 3 0\n").unwrap();
    for (file, line) in [("2\n1\n", 1), ("c\n2\n1\n1\n", 4), ("1\n9\n", 2), ("", 1), ("1 2\n", 1)] {
        assert_eq!(Reader::new().read_solution(file.as_bytes(), &network).unwrap_err().line(), Some(line));
    }
}

#[test]
fn a_file_of_weights_reaches_the_solver() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("friends.weights");
    std::fs::write(&path, "Bob 5\n").unwrap();
    let reader = Reader::new().weights_file(&path);
    let network = reader.read(FRIENDS.as_bytes()).unwrap().single().unwrap();
    let outcome = Solver::new().solve_network(&network, &Dominating::new()).unwrap();
    assert_eq!(network.labelled(&outcome).to_string(), r#"optimal, value 2: ["Ann Lee", "c"]"#);
    let stranger = reader.read("a b\n".as_bytes()).unwrap_err();
    assert!(stranger.message().contains("friends.weights") && stranger.line() == Some(1), "{stranger}");
}
