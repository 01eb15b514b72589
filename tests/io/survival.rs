//! What must hold for any bytes at all. The fuzz target shares this file.

use domination::graph::Graph;
use domination::io::{Network, ReadError, ReadErrorKind, Reader, Surface};

const FORMATS: &str = "pace dimacs metis mtx edge-list csv gml graphml graph6 coordinates adjlist matrix \
    edge-index python sif lgl gexf pajek json geojson dot matpower tsplib stp leda hgr scp rail sets";

/// Reads all but the last byte, which picks the options. A line feed picks none.
pub fn check(input: &[u8]) {
    let Some((&last, file)) = input.split_last().filter(|_| !may_be_huge(input)) else { return };
    let reader = options(usize::from(last ^ b'\n'));
    let target = Network::from(Graph::from_edges(9, (1..9).map(|vertex| (vertex - 1, vertex))).unwrap());
    let networks = reader.read(file).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    // Streets may join two sites.
    let has_streets = usize::from(last ^ b'\n') % 25 == 22;
    networks.iter().flatten().for_each(|network| check_network(network, has_streets));
    let errors = [
        networks.err(),
        reader.read_weights(file, &target).err(),
        reader.read_values(file, &target).err(),
        reader.read_edge_weights(file, &target).err(),
        reader.read_solution(file, &target).err(),
        reader.read_levels(file, &target).err(),
        reader.read_colours(file, &target).err(),
        reader.read_edges(file, &target).err(),
        reader.read_clients(file).err(),
    ];
    errors.iter().flatten().for_each(|error| check_error(error, file));
    #[cfg(feature = "front")]
    calls::check(file, usize::from(last));
}

/// The ways in that only the command line and Python have: frames, columns by name, and sets.
#[cfg(feature = "front")]
mod calls {
    use domination::front::{Call, Cells, Data, Frame, Given, Host};

    const KEYWORDS: [&str; 12] = [
        "weights=3",
        "problem=hitting-set",
        "problem=edge weights=weight",
        "two_mode=True weights=cost",
        "two_mode=True at_most=2 values=3",
        "two_mode=True radius=2",
        "radius=2 weights=cost",
        "radius=2 stored_weights=True",
        "reach=2",
        "format=matrix at_least=1",
        "format=sets",
        "format=edge-list two_mode=True",
    ];

    struct Quiet;

    impl Host for Quiet {
        fn note(&self, _: String) {}
    }

    /// The fields between commas and lines, in columns of the narrowest type that holds them.
    fn frame(file: &[u8], has_names: bool, has_index: bool) -> Frame {
        let text = String::from_utf8_lossy(file);
        let mut rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
        let width = rows.first().map_or(0, Vec::len);
        let names = (has_names && width > 0).then(|| rows.remove(0).into_iter().map(String::from).collect());
        let column = |column: usize| {
            let cells = || rows.iter().map(|row| row.get(column).copied().unwrap_or_default());
            let ends = cells().scan(0, |end, cell| {
                *end += cell.len();
                Some(*end)
            });
            let whole = cells().map(|cell| cell.parse().ok()).collect::<Option<_>>().map(Cells::Integers);
            let real = cells().map(|cell| cell.parse().ok()).collect::<Option<_>>().map(Cells::Numbers);
            whole.or(real).unwrap_or_else(|| Cells::Text(cells().collect(), ends.collect()))
        };
        let index = if has_index {
            column(width.saturating_sub(1))
        } else {
            Cells::Integers((0..rows.len() as i64).collect())
        };
        Frame {
            rows: rows.len(),
            columns: (0..width).map(column).collect(),
            names,
            index,
            index_name: String::new(),
            crs: None,
        }
    }

    pub fn check(file: &[u8], choice: usize) {
        let pairs = KEYWORDS[choice % KEYWORDS.len()].split(' ').filter_map(|pair| pair.split_once('='));
        let keywords = pairs.map(|(name, value)| (name.into(), vec![value.into()])).collect();
        for data in [Data::Bytes(file.into()), Data::Frame(frame(file, choice & 64 == 0, choice & 128 != 0))]
        {
            let given = Given { graph: Some(data), ..Given::default() };
            if let Ok(network) = Call::new("solve", &keywords, "data".as_ref(), given).unwrap().read(&Quiet) {
                assert!(network.graph().vertices().all(|vertex| network.label(vertex).is_some()));
            }
        }
    }
}

fn options(choice: usize) -> Reader {
    let reader = Reader::new();
    let reader = match choice % 25 {
        1 => reader.radius(2.0),
        2 => reader.radius(2.0).surface(Surface::Sphere).stored_weights(true),
        3 => reader.stored_weights(true),
        4 => reader.header(true),
        5 => reader.header(false),
        6 => reader.at_most(2.0),
        7 => reader.edge_values("3").at_least(1.0),
        8 => reader.edge_values("weight").directed(true).keep_zeros(true),
        9 => reader.columns(["source=2", "target=3"]),
        10 => reader.columns(["id=name"]),
        11 => reader.radius(2.0).columns(["id", "lat", "lon"]).reach(3.0),
        12 => reader.skip_lines(1),
        13 => reader.delimiter(';'),
        14 => reader.directed(true),
        15 => reader.two_mode(true),
        16 => reader.two_mode(true).directed(true).stored_weights(true),
        17 => reader.two_mode(true).radius(2.0),
        18 => reader.two_mode(true).edge_values("weight").reach(3.0),
        19 => reader.reach(3.0).at_least(0.0),
        20 => reader.radius(2.0).reach(2.0).read_clients("x,y\n0,0\n1,2\n".as_bytes()).unwrap(),
        21 => reader.two_mode(true).at_most(2.0),
        22 => reader.reach(2.0).read_clients("1\n".as_bytes()).unwrap(),
        _ => reader,
    };
    match FORMATS.split(' ').cycle().nth(choice).filter(|_| choice >= 128) {
        Some(name) => reader.format(name.parse().unwrap()),
        None => reader,
    }
}

/// Whether the file could declare millions of isolated vertices, which is valid but slow.
fn may_be_huge(bytes: &[u8]) -> bool {
    let significant = |run: &[u8]| run.iter().skip_while(|&&digit| digit == b'0').count();
    let text: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0 && byte.is_ascii()).collect();
    text.windows(2).any(|pair| pair == b"~~")
        || [bytes, &text].iter().any(|bytes| {
            bytes.split(|byte| !byte.is_ascii_digit()).any(|run| (6..10).contains(&significant(run)))
        })
}

fn check_network(network: &Network, has_streets: bool) {
    let report = network.report();
    assert!(report.format.is_some() && !report.reason.is_empty());
    for text in network.notes().iter().chain(report.left_out) {
        assert!(!text.contains(char::is_control), "{text:?}");
    }
    assert!(network.weights().is_none_or(|weights| weights.len() == network.graph().vertex_count()));
    assert!(network.positions().is_none_or(|points| points.len() == network.graph().vertex_count()));
    assert!(network.graph().vertices().all(|vertex| network.label(vertex).is_some()));
    let (graph, sites) = (network.graph(), network.site_count());
    assert!(has_streets || sites.is_none_or(|sites| graph.edges().all(|(u, v)| u < sites && sites <= v)));
    network.sort_nearest(0, &mut graph.vertices().take(9).collect::<Vec<_>>());
}

fn check_error(error: &ReadError, file: &[u8]) {
    let is_gzip = file.starts_with(b"\x1f\x8b");
    let is_placed = error.line().is_some_and(|line| line > 0 && (is_gzip || line <= file.len() + 1));
    let is_about_options = matches!(error.kind(), ReadErrorKind::Unsupported | ReadErrorKind::MissingColumn);
    assert!(
        !error.to_string().contains(char::is_control) && (is_placed || is_about_options || is_gzip),
        "{error:?}: {}",
        file.escape_ascii()
    );
}
