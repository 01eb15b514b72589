use std::io::Write;

use domination::io::{DecimalMark, Format, Label, ReadErrorKind, ReadOption, Reader};

use crate::{assert_reads, assert_refuses, outline, read, read_with};

#[test]
fn named_edges_read_the_same_however_they_are_saved() {
    let files = [
        "Ann Lee,Bob\nBob,Cy\n",
        "\u{feff}SOURCE ,Target\r\nAnn Lee,Bob\r\n\r\nBob,Cy\r\n,\r\n",
        "Friends, by year\n\nfrom;to;km\nAnn Lee;Bob;1,5\nBob;Cy;2\n",
        "sep=|\nAnn Lee|Bob\nBob|Cy",
        "id,Target,Source\r1,Bob,Ann\u{a0}Lee\r2,Cy,Bob\r",
        "\"Ann Lee\", \"Bob\"\n\"Bob\", \"Cy\"\n",
        "person\tfriend\tyears\nAnn Lee\tBob\t3\nBob\tCy\t4\n",
        "# a comment, \"quoted\"\n\"Ann Lee\" Bob {'a': 1, 'b': 2}\nBob Cy {} # why\n",
        "\"Ann Lee\" -- Bob\nBob -- Cy\n",
        "Friends\nAnn Lee,Bob\nBob,Cy\n",
        "node_1,node_2\nAnn Lee,Bob\nBob,Cy\n",
    ];
    assert_reads(&Reader::new(), &files, "Ann Lee-Bob Bob-Cy");
    assert_reads(&Reader::new(), &["a b\nc d\n"], "a-b c-d");
    assert_reads(&Reader::new().format(Format::Csv), &["#a,#b\n#b,\"c,\"\"d\"\n"], "#a-#b #b-c,\"d");
}

#[test]
fn numbered_edges_keep_their_numbers() {
    let files = [
        "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t10\n10\t9000000000\n",
        "The links of our campus\n0 10\n10   9000000000\n",
        "u v\n0 10 \n10\t9000000000\n",
        "0 10 0,5\n10 9000000000 1,5\n",
        "a,b\n0,10.0\n10,9.0e+09\n",
    ];
    assert_reads(&Reader::new(), &files, "0-10 10-9000000000");
    assert_eq!(read(files[0]).unwrap().label(1), Some(Label::Number(10)));
    let padded = read("007 7\n").unwrap();
    assert_eq!(padded.label(0), Some(Label::Name("007")));
    assert!(padded.notes()[0].contains("different vertices"));
    assert!(read("1 2\n2 3\n3 NA\n").unwrap().notes().concat().contains("`NA` on line 3"));
}

#[test]
fn an_ambiguous_table_names_the_option_that_settles_it() {
    let plain = Reader::new;
    let cases = [
        ("person,friend\nAnn,Bob\n", ReadOption::Header, plain().header(true), "Ann-Bob"),
        ("Eve,Mal\nAnn,Bob\n", ReadOption::Header, plain().header(false), "Ann-Bob Eve-Mal"),
        ("source,target\nsource,a\n", ReadOption::Header, plain().header(false), "a-source source-target"),
        ("4 2\n1 2\n2 3\n", ReadOption::Header, plain().header(true), "1-2 2-3 4"),
        ("id,one,other\n1,5,6\n", ReadOption::Columns, plain().columns(["_", "source", "target"]), "5-6"),
        ("id x y\n1 5 6\n", ReadOption::Radius, plain().radius(1.0), "1"),
        ("1 0.5\n2 0.5\n", ReadOption::Radius, plain().format(Format::EdgeList), "0.5-1 0.5-2"),
        ("(0,1) (0,2)x,\n", ReadOption::Delimiter, plain().delimiter(' '), "(0,1)-(0,2)x,"),
    ];
    for (file, option, reader, expected) in cases {
        let error = read(file).expect_err(file);
        assert_eq!((error.kind(), error.option()), (ReadErrorKind::Ambiguous, Some(option)), "{file:?}");
        assert_reads(&reader, &[file], expected);
    }
}

#[test]
fn a_broken_table_is_not_read_as_something_else() {
    assert_refuses(
        &Reader::new(),
        &[
            ("1 2\n2 3\n3", 3, "expected 2 fields"),
            ("1 2 3\n2 3 4 5\n", 2, "expected 3 fields"),
            ("from,to\na,b\nb,\n", 3, "field 2 is empty"),
            ("from,to\n\n\na,b\nb,Lee, Ann\n", 5, "found 3"),
            ("from,to\na,\"b\nb,c\n", 2, "never closed"),
            ("from,to\n", 1, "no edges"),
            ("from,to,km\na,b,1\nTotal,1,1\n", 3, "totals"),
            ("0,1,0,0\n1,0,1,0\n0,1,0,1\n0,1,0,1\n0,0,1,0\n0,0,1,0\n", 1, "not square"),
            ("0-1\n1-2\n", 1, "one field"),
            ("Target,Weight\na,1\nb,2\n", 1, "which columns"),
            ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", 3, "ends after 2"),
        ],
    );
}

#[test]
fn coordinates_read_the_same_however_they_are_saved() {
    let files = [
        "1 0 0\n2 1.5 2\n3 1200.5 0\n",
        "0 0\n1.5 2\n1200.5 0\n",
        "Survey of May\nID;X (m);Y (m)\n1;0;0\n2;1,5;2\n3;1.200,5;0\n",
        "y_pos,x_pos,mote id,note\n0,0,1,\n2,1.5,2,roof\n0,\"1,200.5\",3,\n",
        "1 0 0\n2 1,5 2\n3 1200,5 0\n",
        "# x y z\n0 0 0\n0 1.5 2\n0 0 \u{2212}7\n",
        "nr east north\n1 0 0\n2 15e-1 2\n3 1200 0\n",
    ];
    let within = Reader::new().radius(2.5);
    assert_reads(&within, &files, "1-2 3");
    assert_refuses(
        &within,
        &[
            ("a 0 0\na 1 1\n", 2, "`a` is used twice"),
            ("a 0 0\nb NaN 1\n", 2, "expected a coordinate"),
            ("a;0,5;0\nb;0.5;1\n", 2, "decimal mark"),
            ("a;0;0\nb;1,234;1\n", 2, "1234 or 1.234"),
            ("a;0;0\nb;1.234;1\n", 2, "1.234 or 1234"),
            ("0.5 1 2 3\n", 1, "which of the 4"),
            ("id,x\n1,2\n", 1, "does not name both"),
            ("lat,lon\n120,10\n", 2, "Earth"),
            ("p ds 2 1\n1 2\n", 0, "graph file"),
        ],
    );
    assert_reads(&within.clone().decimal(DecimalMark::Comma), &["a;0;0\nb;1,234;1\n"], "a-b");
    assert_reads(&within.decimal(DecimalMark::Point), &["a;0;0\nb;1,234;1\n"], "a b");
}

#[test]
fn latitudes_and_longitudes_are_measured_in_kilometres() {
    // A degree of the equator is 111.2 km.
    let file = ["name,latitude,longitude\nwest,0,179.5\neast,0,-179.5\n"];
    assert_reads(&Reader::new().radius(111.3), &file, "east-west");
    assert_reads(&Reader::new().radius(111.1), &file, "east west");
}

#[test]
fn encodings_and_gzip_are_undone() {
    let text = "from\tto\r\nZoë\tBob\r\nZoe\u{308}\tCy\r\n";
    let units = || text.encode_utf16();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    let files = [
        [0xfeff].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
        b"from,to\nZo\xeb,Bob\nZo\xeb,Cy\n".to_vec(),
        gzip.clone(),
    ];
    for file in &files {
        assert_eq!(outline(&read(file).unwrap()), "Bob-Zoë Cy-Zoë");
    }
    assert!(read(&files[2]).unwrap().notes()[0].contains("windows-1252"));
    assert!(matches!(read(&gzip[..gzip.len() - 9]).unwrap_err().kind(), ReadErrorKind::Io(_)));

    let cyrillic = b"from,to\na,\xc8\xe2\xe0\xed\n";
    let error = read(cyrillic).unwrap_err();
    assert_eq!((error.line(), error.option()), (Some(2), Some(ReadOption::Encoding)));
    assert_eq!(outline(&read_with(&Reader::new().encoding("cp1251"), cyrillic).unwrap()), "a-Иван");
    assert!(read(b"c \xc8\xe2\xe0\xed\np ds 1 0\n").unwrap().notes().is_empty());
}
