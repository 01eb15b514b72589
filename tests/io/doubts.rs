//! Files with two sensible readings, and ordinary files that must not get a second one.

use domination::graph::generate;
use domination::io::{Format, ReadOption, Reader};
use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{assert_reads, outline, read};

#[test]
fn a_note_names_the_option_that_gives_the_other_reading() {
    let plain = Reader::new;
    let cases = [
        ("0,1\n1,2\n2,3\n", "0-1 1-2 2-3", ReadOption::Header, plain().header(true), "1-2 2-3"),
        (
            "6 4\n1 2\n2 3\n3 4\n4 5\n",
            "1-2 2-3 3-4 4-5 6",
            ReadOption::Header,
            plain().header(false),
            "1-2 2-3 3-4 4-5 4-6",
        ),
        (
            "6 9\n1 2\n2 3\n3 4\n4 5\n",
            "1-2 2-3 3-4 4-5 6-9",
            ReadOption::Header,
            plain().header(true),
            "1-2 2-3 3-4 4-5",
        ),
        ("0 1 2\n1 2 3\n", "0-1 1-2", ReadOption::Format, plain().format(Format::EdgeIndex), "0-1 1-2 2-3"),
        ("1 a\n2 b\n#\n1 2\n", "1-2 1-a 2-b", ReadOption::SkipLines, plain().skip_lines(3), "1-2"),
        ("a pp b\na pp c\n", "a-pp", ReadOption::Format, plain().format(Format::Sif), "a-b a-c"),
        (
            "0 7 8\n1 7 9\n2 7 6\n",
            "0-7 1-7 2-7",
            ReadOption::Columns,
            plain().columns(["source=2", "target=3"]),
            "6-7 7-8 7-9",
        ),
        (
            "{'p': ['a', 'b'], 'q': ['b', 'c']}",
            "a-p b-p b-q c-q",
            ReadOption::Columns,
            plain().columns(["source=p", "target=q"]),
            "a-b b-c",
        ),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0\n",
            "1 2",
            ReadOption::KeepZeros,
            plain().keep_zeros(true),
            "1-2",
        ),
    ];
    for (file, taken, option, reader, other) in cases {
        let network = read(file).expect(file);
        assert_eq!(outline(&network), taken, "{file:?}");
        let mut choices = network.remarks().iter().flat_map(|note| &note.choices);
        assert!(choices.any(|choice| choice.option == option), "{file:?}: {:?}", network.notes());
        assert_reads(&reader, &[file], other);
    }
}

#[test]
fn an_edge_list_that_resembles_another_format_stays_one() {
    let cases = [
        ("0 1\n1 2\n", "0-1 1-2"),
        ("1 3\n2 3\n", "1-3 2-3"),
        ("4 5\n3 4\n2 3\n1 2\n0 1\n", "0-1 1-2 2-3 3-4 4-5"),
        ("# a\n1 2\n2 3\n# 2\n3 4\n", "1-2 2-3 3-4"),
        ("Ann,Bob\nBob,Cy Young\nDee,Ann\n", "Ann-Bob Ann-Dee Bob-Cy Young"),
        ("a,b,note: x\nb,c,note: y\n", "a-b b-c"),
        ("x:1 x:2\nx:2 y:1\n", "x:1-x:2 x:2-y:1"),
        ("graph a {'weight': 1}\na b {'weight': 1}\n", "a-b a-graph"),
        ("1 2 3\n1 3 4\n1 4 5\n1 5 6\n1 6 7\n1 7 8\n1 8 9\n1 9 2\n", "1-2 1-3 1-4 1-5 1-6 1-7 1-8 1-9"),
    ];
    for (file, expected) in cases {
        assert_reads(&Reader::new(), &[file], expected);
    }
    assert_reads(&Reader::new().header(true), &["p,q\n3,1\n2,3\n"], "1-3 2-3");
}

/// Small lists match patterns by chance most often.
#[test]
fn a_small_edge_list_is_never_read_otherwise_in_silence() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut doubtful = 0;
    for seed in 0..3000 {
        let graph = generate::random(rng.random_range(3..12), 0.4, seed).unwrap();
        let (first, weights) = (rng.random_range(0..2), rng.random_range(0..3));
        let mut edges: Vec<_> = graph.edges().map(|(u, v)| (u + first, v + first)).collect();
        edges.shuffle(&mut rng);
        let mut row =
            |&(u, v)| [u, v].into_iter().chain((0..weights).map(|_| rng.random_range(1..9))).join(" ");
        let file = edges.iter().map(&mut row).join("\n");
        let name = |(u, v): &(usize, usize)| [u.to_string(), v.to_string()].iter().sorted().join("-");
        match read(&file) {
            _ if edges.is_empty() => continue,
            Ok(network) if outline(&network) == edges.iter().map(name).sorted().join(" ") => continue,
            Ok(network) => {
                assert!(network.notes().iter().any(|note| note.starts_with("read as")), "{file:?}")
            }
            Err(error) => assert!(error.option().is_some(), "{file:?}: {error}"),
        }
        doubtful += 1;
    }
    assert!(doubtful <= 3, "{doubtful}");
}

#[test]
fn the_report_says_what_was_read_and_what_was_not() {
    let file = "Lines\n\n# checked\nname,bus0,bus1,r\nL1,a,b,1\nL2,b,a,1\nL3,b,c,1\nL4,d,d,1\n";
    let network = read(file).unwrap();
    let report = network.report();
    let columns = report.columns.iter().map(|column| (column.role, column.position)).collect_vec();
    assert_eq!(columns, [("source", 2), ("target", 3)]);
    assert_eq!((report.vertices, report.edges, report.components, report.isolated), (4, 2, 2, 1));
    assert_eq!((report.min_degree, report.max_degree, report.mean_degree), (0, 2, 1.0));
    assert_eq!(format!("{:?}", report.first_edges), r#"[["a", "b"], ["b", "c"]]"#);
    let left_out = [
        "1 comment line",
        "the title, which ends on line 1",
        "columns 1 (`name`), 4 (`r`)",
        "1 loop",
        "1 repeated edge",
    ];
    assert_eq!(report.left_out, left_out);
}

#[test]
fn a_tiny_edge_list_with_numbers_stays_one() {
    crate::assert_reads(&Reader::new(), &["v1 v2 1\n"], "v1-v2");
    crate::assert_reads(&Reader::new(), &["a b 2 1\nc d 4 2\n"], "a-b c-d");
    crate::assert_reads(&Reader::new(), &["0 1 1 1\n1 3 1 1\n2 3 1 1\n"], "0-1 1-3 2-3");
}

#[test]
fn a_leading_time_or_index_gets_a_reading_and_the_other_columns() {
    let cases = [
        ("time,caller,callee\n1,a,b\n2,c,d\n", "a-b c-d", "source=1,target=2"),
        ("date,who,whom,cost\n2024-01-01,a,b,2\n2024-01-02,a,c,3\n", "a-b a-c", "source=1,target=2"),
        ("0,a,b\n1,b,c\n", "a-b b-c", "source=1,target=2"),
        ("0,a,b\n1,c,d\n", "0-a 1-c", "source=2,target=3"),
        ("1 5 6\n2 7 8\n3 9 4\n", "1-5 2-7 3-9", "source=2,target=3"),
    ];
    for (file, expected, other) in cases {
        let network = crate::read(file).unwrap();
        assert_eq!(crate::outline(&network), expected);
        assert!(network.notes().iter().any(|note| note.contains(other)), "{file:?}: {:?}", network.notes());
    }
}

#[test]
fn a_column_called_id_is_an_end_if_it_repeats_or_shares_values() {
    let reader = domination::io::Reader::new();
    let paths =
        ["id,friend,w\n1,2,3\n2,3,1\n", "id,friend,since\n1,2,1999\n2,3,2004\n", "id,a,b\n7,1,2\n8,2,3\n"];
    crate::assert_reads(&reader, &paths, "1-2 2-3");
    crate::assert_reads(&reader, &["id,friend,weight\nann,bob,1\nann,cy,2\n"], "ann-bob ann-cy");
    let sides =
        crate::read_with(&reader.clone().two_mode(true), "id,friend,w\n1,2,3\n2,3,1\n3,4,1\n").unwrap();
    assert_eq!((sides.site_count(), sides.size()), (Some(3), (6, 3)));
    crate::assert_refuses(&reader, &[("id,size,cost\n7,1,2\n8,2,3\n", 1, "which columns hold the ends")]);
}
