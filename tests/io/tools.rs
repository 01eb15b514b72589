//! Seeded graphs as people's tools write them, and as editors then save them.

use domination::graph::{Graph, generate};
use domination::io::{Label, Reader};
use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::writers::{LABELLED, Labelled, NUMBERED, Style};
use crate::{assert_reads, assert_refuses, outline, read};

/// A random graph around a cycle, with more edges than could match another reading by chance.
fn labelled(seed: u64, label: impl Fn(usize) -> String) -> Labelled {
    // The first rows of the large one share few vertices.
    let count = if seed == 0 { 600 } else { 8 + seed as usize % 16 };
    let random = generate::random(count, (1 + seed % 4) as f64 / count as f64, seed).unwrap();
    let mut order = (0..count).collect_vec();
    order.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
    let cycle = order.iter().copied().circular_tuple_windows();
    let graph = Graph::from_edges(count, random.edges().chain(cycle).chain([(order[0], order[2])])).unwrap();
    Labelled { graph, labels: (0..count).map(label).collect() }
}

fn expected(Labelled { graph, labels }: &Labelled) -> String {
    let edge = |(u, v): (usize, usize)| [&labels[u], &labels[v]].into_iter().sorted().join("-");
    graph.edges().map(edge).sorted().join(" ")
}

fn saved_copies(style: &Style, graph: &Labelled) -> Vec<(&'static str, Vec<u8>)> {
    let text = style.write(graph, false);
    let utf16 = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let mut copies = vec![
        ("as written", text.clone().into()),
        ("in capitals", style.write(graph, true).into()),
        ("in UTF-16", utf16),
        ("on Windows", format!("\u{feff}{text}\n").replace('\n', "\r\n").into()),
        ("with empty rows", format!("\n{text}\n").replace('\n', "\n\n").into()),
    ];
    copies.extend(
        style.allows_title.then(|| ("below a title", format!("Survey of the valley\n\n{text}").into())),
    );
    copies
}

fn assert_read_back(styles: &[Style], label: impl Fn(usize) -> String) {
    let mut faults = Vec::new();
    for (seed, style) in (0..15).cartesian_product(styles) {
        let graph = labelled(seed, &label);
        for (how, file) in saved_copies(style, &graph) {
            let found = read(file).map(|network| {
                // Where a file has ids and names, the labels may be either.
                let place = |vertex: usize| network.vertex(&graph.labels[vertex]);
                let has_edge =
                    |(u, v)| place(u).zip(place(v)).is_some_and(|(u, v)| network.graph().has_edge(u, v));
                let report = network.report();
                (report.vertices, report.edges, graph.graph.edges().all(has_edge))
            });
            if found != Ok((graph.graph.vertex_count(), graph.graph.edge_count(), true)) {
                faults.push(((style.name, how), format!("{} {how}, seed {seed}: {found:?}", style.name)));
            }
        }
    }
    assert!(
        faults.is_empty(),
        "{}",
        faults.iter().unique_by(|fault| fault.0).map(|fault| &fault.1).join("\n")
    );
}

#[test]
fn names_are_read_back_from_every_style() {
    assert_read_back(&LABELLED, |vertex| format!("{}{vertex}", ["Elm", "Zoë", "fir"][vertex % 3]));
}

#[test]
fn numbers_are_read_back_from_every_style() {
    assert_read_back(&LABELLED, |vertex| vertex.to_string());
    assert_read_back(&LABELLED, |vertex| (100 + 7 * vertex).to_string());
    assert_read_back(&NUMBERED, |vertex| (vertex + 1).to_string());
}

#[test]
fn matrices_are_read_back_with_or_without_names() {
    for (seed, cells) in (1..40).cartesian_product([["0", "1"], ["0.0", "2.5"], ["FALSE", "TRUE"]]) {
        let (named, numbered) = (labelled(seed, |v| format!("v{v}")), labelled(seed, |v| v.to_string()));
        let graph = &named.graph;
        let row = |u| graph.vertices().map(|v| cells[usize::from(graph.has_edge(u, v))]).join(",");
        let bare = graph.vertices().map(row).join("\n");
        let beside_names = graph.vertices().map(|u| format!("v{u},{}", row(u))).join("\n");
        let names = named.labels.join(",");
        let with_names = [
            format!(",{names}\n{beside_names}"),
            format!("Survey of the valley\r\n\r\nsite,{names}\r\n{beside_names}").replace(',', ";"),
            format!("{names}\n{bare}"),
            beside_names,
        ];
        assert_reads(&Reader::new(), &with_names.each_ref().map(String::as_str), &expected(&named));
        let without = [
            format!("{}\n{}", graph.vertex_count(), bare.replace(',', " ")),
            format!("[[{}]]", bare.replace('\n', "],\n [")),
            format!("{}\n{bare}", numbered.labels.join(",")),
            bare,
        ];
        assert_reads(&Reader::new(), &without.each_ref().map(String::as_str), &expected(&numbered));
    }
}

#[test]
fn data_frames_are_read_in_every_export() {
    let files = [
        "  source target\n0      a      b\n1      b      c\n2      c      d\n",
        ",neighbours,node,degree\n0,['b'],a,1\n1,\"['a', 'c']\",b,2\n2,\"['b', 'd']\",c,2\n",
        "| from | to |\n|---|---|\n| a | b |\n| b | c |\n| c | d |\n",
        "defaultdict(<class 'list'>, {'a': ['b'], 'b': ['c'], 'c': ['d']})",
        "from to\n1 a b\n2 b c\n3 c d\n",
        r#"[{"node1": "a", "node2": "b"}, {"node2": "c", "node1": "b"}, {"node1": "c", "node2": "d"}]"#,
        "{\"from\": \"a\", \"to\": \"b\"}\n{\"from\": \"b\", \"to\": \"c\"}\n{\"from\": \"c\", \"to\": \"d\"}\n",
        "[{'source': 'a', 'target': 'b'}, {'source': 'b', 'target': 'c'}, {'source': 'c', 'target': 'd'}]",
        r#"{"u": {"0": "a", "1": "b", "2": "c"}, "v": {"0": "b", "1": "c", "2": "d"}}"#,
        r#"{"columns": ["to", "from"], "index": [0, 1, 2], "data": [["b", "a"], ["c", "b"], ["d", "c"]]}"#,
        r#"{"a": {"b": 1, "c": 0}, "b": {"c": 1, "d": 0}, "d": {"c": 1, "a": 0}}"#,
        "1700000000 a b\n1700000060 b c\n1700000061 c d\n",
        "a: b(3)\nb: a(3) c(1)\nc: b(1) d(2)\n",
        "a: (b, 3)\nb: (a, 3), (c, 1)\nc: (b, 1), (d, 2)\n",
        "EdgeDataView([('a', 'b', {'weight': 1}), ('b', 'c', {'weight': 2}), ('c', 'd', {})])",
    ];
    assert_reads(&Reader::new(), &files, "a-b b-c c-d");
    assert_reads(&Reader::new(), &["\t0\t1\n0\t5\t6\n1\t6\t7\n"], "5-6 6-7");
    let sparse = "  (0, 1)\t1.0\n  (1, 2)\t1.0\n";
    assert_reads(&Reader::new(), &[sparse, "DL n=3\nformat = edgelist1\ndata:\n0 1\n1 2\n"], "0-1 1-2");
    let flow = r#"{"source": ["a"], "a": ["target"], "target": ["source"]}"#;
    assert_reads(&Reader::new(), &[flow], "a-source a-target source-target");
    assert_reads(&Reader::new(), &["4\n1 2\n0 3\n0\n1\n", "[[1, 2], [0, 3], [0], [1]]"], "0-1 0-2 1-3");
}

#[test]
fn declared_vertices_stay_without_an_edge() {
    let files = [
        "3 1\n1 2 0.5\n",
        "3\n1 2\n",
        "1: 2\n2: 1\n3:\n",
        "1 pp 2\n2 pp 1\n3\n",
        "node(1). node(2). node(3). edge(1,2).",
        "*Vertices 3\n*Edgeslist\n1 2\n",
        "graph { 3; subgraph s { 1:n -- {2} } }",
        r#"{"elements": {"nodes": [{"data": {"id": 1}}, {"data": {"id": 2}}, {"data": {"id": 3}}],
            "edges": [{"data": {"source": 1, "target": 2}}]}}"#,
        "mpc.bus = [1 1; 2 1; 3 1];\nmpc.branch = [1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 0];",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 4\n3 2 0\n",
    ];
    assert_reads(&Reader::new(), &files, "1-2 3");
}

#[test]
fn broken_files_of_each_tool_get_their_line_and_cause() {
    assert_refuses(
        &Reader::new(),
        &[
            ("graph {\na -- b\n", 2, "the end of the file"),
            ("Survey\ngraph { a -- b }", 1, "expected `graph`"),
            ("*Vertices 2\n*Edges\n1 3\n", 3, "from 1 to 2"),
            ("*Vertices 2\n*Matrix\n0 1\n1\n", 4, "needs 4"),
            ("<gexf><graph>\n<edge source='a' target='b'/></graph></gexf>", 2, "not a declared node"),
            ("{\"nodes\": [],\n\"links\": [", 2, "not valid JSON"),
            ("[{\"node1\": 1, \"node2\": 2},\n{\"node1\": 1, \"other\": 2}]", 2, "lacks the key `other`"),
            ("[(0, 1),\n(1, 2), ..., (8, 9)]", 2, "not printed"),
            ("[(0, 1),\n(1, 2", 1, "never closed"),
            ("{'nodes': [0, 1], 'edges': [(0, 1)]}", 1, "json.dump"),
            ("edge(1,2).\nnode(1..5).", 2, "several facts"),
            ("mpc.bus = [1 1];\nmpc.branch = [\n1 2;\n];", 3, "bus 2 is not"),
            ("mpc.branch = [\n1 2;\n", 2, "ends inside"),
            ("SECTION Graph\nNodes 2\nEdges 2\nE 1 2 1\n", 4, "ends after 1"),
            ("LEDA.GRAPH\nstring\nvoid\n2\n|{a}|\n", 5, "ends after 1"),
            ("DIMENSION: 2\nEDGE_DATA_SECTION\n1 2\n", 3, "`-1`"),
            ("4 3\n1 2 0.5\n2 3 0.5\n", 3, "ends after 2"),
            (",x,y,z\na,0,1,0\nb,0,0,1\nc,1,1,0\n", 2, "different names"),
            ("0 2 0 0 0\n2 0 0 0 0\n0 0 0 ? 0\n0 0 3 0 1\n0 0 0 1 0\n", 3, "`?` is not a number"),
            ("0 2 0 0 0 0\n2 0 0 0 0 0\n0 0 0 3 0 0\n0 0 3 0 1 0\n0 0 0 1 0 7\n", 1, "not square"),
            ("name,bus0,bus1\n", 1, "no edges"),
            (",s1,s2,s3,s4\nc1,0,1,0,1\nc2,1,0,0,0\n", 1, "not square"),
            ("nodedef>name,label\na,A\n", 0, "GDF"),
            ("99999999 1\n1 2\n", 1, "numbers of vertices and edges"),
        ],
    );
}

#[test]
fn a_name_that_is_stored_as_an_attribute_labels_its_vertex() {
    let file = "graph { 0 [name=Ann, town=Ely]; 1 [name=Bob, town=Rye]; 0 -- 1 }";
    let network = read(file).unwrap();
    assert_eq!((outline(&network).as_str(), network.vertex("1")), ("Ann-Bob", Some(1)));
    assert_eq!(network.report().left_out, ["the node attributes `town`"]);
    assert_reads(&Reader::new().columns(["id=town"]), &[file], "Ely-Rye");
}

#[test]
fn a_label_stays_text_in_the_files_that_are_written() {
    let labels =
        ["007", "7", "1e3", "c", "# x", "node", "a \"b\"", "<b>&amp;", "a\\b\\", "}; x -- y", "=1+1"];
    let cell = |label: &str| format!("\"{}\"", label.replace('"', "\"\""));
    let rows = labels.iter().tuple_windows().map(|(u, v)| format!("{},{}\n", cell(u), cell(v))).join("");
    let network = read(format!("from,to\n{rows}")).unwrap();
    let all: Vec<usize> = network.graph().vertices().collect();
    assert!(all.iter().all(|&vertex| network.label(vertex) == Some(Label::Name(labels[vertex]))));

    let (mut dot, mut solution, mut svg) = (Vec::new(), Vec::new(), Vec::new());
    network.write_dot(&mut dot, &all).unwrap();
    assert_eq!(outline(&read(dot).unwrap()), outline(&network));
    network.write_solution(&mut solution, &all).unwrap();
    assert_eq!(Reader::new().read_solution(solution.as_slice(), &network), Ok(all.clone()));
    network.write_svg(&mut svg, &all, "").unwrap();
    let svg = String::from_utf8(svg).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;amp;") && !svg.contains("<b>"));
}
