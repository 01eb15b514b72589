//! Sites and clients, from one file or two, and set systems.

use domination::io::{Format, Network, ReadErrorKind, ReadOption, Reader};
use itertools::{Itertools, iproduct};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{assert_refuses, read, read_with};

/// For each site, its number for each client. 0 is no edge.
pub type Cells = Vec<Vec<u32>>;

/// A table in which every site and every client has an edge.
pub fn sample(seed: u64) -> Cells {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (sites, clients) = (rng.random_range(3..12), rng.random_range(5..12));
    let mut cell = |site, client| {
        let is_edge = site == client % sites || client == site % clients || rng.random_bool(0.3);
        if is_edge { rng.random_range(1..9) } else { 0 }
    };
    (0..sites).map(|site| (0..clients).map(|client| cell(site, client)).collect()).collect()
}

fn entries(cells: &Cells) -> Vec<(usize, usize, u32)> {
    let places = iproduct!(0..cells.len(), 0..cells[0].len());
    places.map(|(site, client)| (site, client, cells[site][client])).filter(|entry| entry.2 > 0).collect()
}

/// Fills `form` for each edge: `$s` and `$c` are its ends from 1, and `$w` is its number.
fn rows(cells: &Cells, form: &str) -> String {
    let row = |(site, client, value): (usize, usize, u32)| {
        let (site, client) = ((site + 1).to_string(), (client + 1).to_string());
        form.replace("$s", &site).replace("$c", &client).replace("$w", &value.to_string()) + "\n"
    };
    entries(cells).into_iter().map(row).collect()
}

/// Files with a number on each edge. Each comes with the column of that number, if it needs one.
pub fn weighted_files(cells: &Cells) -> Vec<(&'static str, String)> {
    let (sites, clients, count) = (cells.len(), cells[0].len(), entries(cells).len());
    let matrix = |gap: &str, name: &dyn Fn(usize) -> String| {
        cells.iter().zip(1..).map(|(row, site)| format!("{}{}\n", name(site), row.iter().join(gap))).join("")
    };
    let names = |gap: &str| (1..=clients).map(|client| format!("p{client}")).join(gap);
    let dense = iproduct!(0..clients, 0..sites).map(|(client, site)| cells[site][client]).join("\n");
    let pajek = entries(cells).iter().map(|(s, c, w)| format!("{} {} {w}\n", sites + c + 1, s + 1)).join("");
    vec![
        ("km", format!("client,site,km\n{}", rows(cells, "p$c,p$s,$w"))),
        ("3", rows(cells, "$s $c $w")),
        ("km", format!("digraph {{\n{}}}", rows(cells, "p$s -> p$c [km=$w]"))),
        ("km", format!("[{}]", rows(cells, "($s, $c, {'km': $w}),"))),
        ("", format!("% bip\n{}", rows(cells, "$s $c $w"))),
        ("", format!(",{}\n{}", names(","), matrix(",", &|site| format!("p{site},")))),
        ("", format!("Depot;{}\n{}", names(";"), matrix(";", &|site| format!("p{site};")))),
        ("", format!("{}\n{}", names(" "), matrix(" ", &|site| format!("p{site} ")))),
        ("", format!("{}\n{}", names("\t"), matrix("\t", &|_| String::new()))),
        ("", format!("{sites} {clients}\n{}", matrix(" ", &|_| String::new()))),
        ("", matrix(" ", &|_| String::new())),
        ("", format!("{cells:?}")),
        ("", format!("%%MatrixMarket matrix array real general\n{sites} {clients}\n{dense}\n")),
        (
            "",
            format!(
                "%%MatrixMarket matrix coordinate real general\n{sites} {clients} {count}\n{}",
                rows(cells, "$s $c $w")
            ),
        ),
        ("", format!("*Vertices {} {sites}\n*Edges\n{pajek}", sites + clients)),
    ]
}

pub fn set_files(cells: &Cells) -> [(Format, String); 3] {
    let (sites, clients) = (cells.len(), cells[0].len());
    let set = |client: usize| (1..=sites).filter(|site| cells[site - 1][client] > 0).collect_vec();
    let counted = |list: Vec<usize>, gap: &str| {
        format!("{}{gap}{}\n", list.len(), list.chunks(4).map(|line| line.iter().join(" ")).join("\n "))
    };
    let column = |(row, cost): (&Vec<u32>, usize)| {
        format!("{cost} {}", counted(row.iter().positions(|&cell| cell > 0).map(|at| at + 1).collect(), " "))
    };
    let lists = (0..clients).map(|client| counted(set(client), "\n ")).join("");
    let sets = (0..clients).map(|client| set(client).iter().join(" ")).join("\n");
    [
        (Format::Hgr, format!("c sets\np hs {sites} {clients}\n{sets}\n")),
        (Format::Scp, format!(" {clients} {sites}\n {}\n{lists}", (1..=sites).join(" "))),
        (Format::Rail, format!("{clients} {sites}\n{}", cells.iter().zip(1..).map(column).join(""))),
    ]
}

/// The site and the client of each edge, by the rank of their labels on their side.
fn pairs(network: &Network) -> Vec<(usize, usize)> {
    let (graph, sites) = (network.graph(), network.site_count().unwrap());
    let number = |vertex| {
        let label = network.label(vertex).unwrap().to_string();
        label.trim_start_matches(|first: char| !first.is_numeric()).parse::<usize>().unwrap()
    };
    let first = [0..sites, sites..graph.vertex_count()].map(|side| side.map(number).min().unwrap());
    assert!(graph.vertices().all(|vertex| graph.is_client(vertex) == (vertex >= sites)));
    graph.edges().map(|(u, v)| (number(u) - first[0], number(v) - first[1])).sorted().collect()
}

fn pairs_up_to(cells: &Cells, most: u32) -> Vec<(usize, usize)> {
    entries(cells)
        .into_iter()
        .filter(|entry| entry.2 <= most)
        .map(|(site, client, _)| (site, client))
        .collect()
}

fn two_mode() -> Reader {
    Reader::new().two_mode(true)
}

#[test]
fn two_mode_files_are_read_back_with_all_their_sites_and_clients() {
    for seed in 0..100 {
        let cells = sample(seed);
        let bits: Cells = cells.iter().map(|row| row.iter().map(|&cell| cell.min(1)).collect()).collect();
        for (cells, most) in [(&cells, 4), (&cells, 9), (&bits, 9)] {
            for (column, file) in weighted_files(cells) {
                let reader = if most < 9 { two_mode().at_most(most.into()) } else { two_mode() };
                let reader = if column.is_empty() { reader } else { reader.edge_values(column) };
                let file = file.replace('\n', ["\n", "\r\n", "\n\n"][seed as usize % 3]);
                let network = read_with(&reader, &file).unwrap_or_else(|error| panic!("{error}\n{file}"));
                let sides = network.report().sides;
                assert_eq!(sides, Some([cells.len(), cells[0].len()]), "{file}");
                assert_eq!(pairs(&network), pairs_up_to(cells, most), "{file}");
            }
        }
    }
}

#[test]
fn a_table_of_numbered_pairs_is_no_matrix() {
    let files = [
        "user,item,stars,time\n1,1,4,900\n1,2,3,950\n2,2,5,990\n",
        "1 1 4\n1 2 3\n2 2 5\n",
        "1 1\n1 2\n2 2\n",
    ];
    for file in files {
        assert_eq!(pairs(&read_with(&two_mode(), file).unwrap()), [(0, 0), (0, 1), (1, 1)], "{file}");
    }
}

#[test]
fn a_narrow_or_numbered_header_still_names_the_clients() {
    let files =
        [",c1,c2\ns1,1,1\ns2,0,1\n", "site,101,102\ns1,1,1\ns2,0,1\n", "Depot,101,102\n1,1,1\n2,0,1\n"];
    for file in files {
        assert_eq!(pairs(&read_with(&two_mode(), file).unwrap()), [(0, 0), (0, 1), (1, 1)], "{file}");
    }
}

#[test]
fn a_doubt_about_the_sides_names_its_option() {
    let cases = [
        ("2 3\n1 1\n1 2\n2 2\n1 3\n", ReadOption::SkipLines),
        ("1 0\n0 1\n1 1\n", ReadOption::Format),
        ("Crew,11,12,13,14\na,0,0,4,4\nb,3,2,0,0\n", ReadOption::Header),
    ];
    for (file, option) in cases {
        let network = read_with(&two_mode(), file).unwrap();
        let mut choices = network.remarks().iter().flat_map(|note| &note.choices);
        assert!(choices.any(|choice| choice.option == option), "{file}: {:?}", network.notes());
    }
}

#[test]
fn set_systems_are_detected_and_read_back_with_their_costs() {
    for cells in (0..200).map(sample) {
        for (format, file) in set_files(&cells) {
            let has_costs = format != Format::Hgr;
            let network = read_with(&Reader::new().stored_weights(has_costs), &file);
            let network = network.unwrap_or_else(|error| panic!("{error}\n{file}"));
            assert_eq!(
                (network.report().format, network.size()),
                (Some(format), (cells.len(), cells[0].len()))
            );
            assert_eq!(pairs(&network), pairs_up_to(&cells, 9), "{file}");
            assert_eq!(network.weights().map(|costs| costs[2]), has_costs.then_some(3.0));
            let is_told = |note: &String| note.contains("costs of the columns are not used");
            assert_eq!(read(&file).unwrap().notes().iter().any(is_told), has_costs);

            let cut = file.trim_end().rsplit_once('\n').unwrap().0;
            assert!(read_with(&Reader::new().format(format), cut).unwrap_err().line().is_some());
        }
    }
}

#[test]
fn damaged_sides_are_refused_at_their_line() {
    let cases = [
        ("p hs 3 2\n1 2\n2 4\n", 3, "from 1 to 3"),
        ("p hs 3 2\n\n2 3\n", 2, "set is empty"),
        ("p hs 3 1\n1 2\n2 3\n", 3, "lists 2 sets"),
        (",a,b,c\nx,1,0,1\ny,0,1\nz,1,1,1\n", 3, "expected 4 fields"),
        (",a,b,c\nx,1,0,1\ny,0,far,1\n", 3, "`far`"),
        (",a,b,a\nx,1,0,1\ny,0,1,1\n", 1, "`a` is used twice"),
        (",a,b,c\nx,3,4,5\ny,6,7,8\n", 2, "a number for every pair"),
        (",a,b,c\nx,1,0,1\ny,0,1,1\nTotal,1,1,2\n", 4, "totals"),
        ("*Vertices 3 2\n*Edges\n1 2\n", 1, "on one side"),
    ];
    assert_refuses(&two_mode(), &cases);
    assert_refuses(&Reader::new().format(Format::Scp), &[("1 2\n1 1\n1 3\n", 3, "a column from 1 to 2")]);
    assert_refuses(&two_mode().radius(1.0), &[("id,x,y\na,1,2\nb,3,4\n", 0, "positions of the clients")]);
    let oblong = "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n";
    assert_eq!(read(oblong).unwrap_err().option(), Some(ReadOption::TwoMode));
}

#[test]
fn a_radius_reads_a_matrix_as_distances_from_sites() {
    let files = [
        ",0,1,2\n0,0,2.5,9\n1,7,0,3\n",
        "0 2.5 9\n7 0 3\n",
        "%%MatrixMarket matrix coordinate real general\n2 3 5\n1 1 0\n1 2 2.5\n1 3 9\n2 2 0\n2 3 3\n",
    ];
    for file in files {
        let network = read_with(&two_mode().radius(3.0), file).unwrap();
        assert_eq!(pairs(&network), [(0, 0), (0, 1), (1, 1), (1, 2)], "{file}");
    }
}

#[test]
fn each_file_names_its_own_side() {
    let (reader, network) = (Reader::new(), read_with(&two_mode(), "a a\na b\nx b\n").unwrap());
    assert_eq!(["a", "x", "b"].map(|label| network.vertex(label)), [Some(0), Some(1), Some(3)]);
    assert_eq!(reader.read_weights("a 5\n".as_bytes(), &network), Ok(vec![5.0, 1.0, 1.0, 1.0]));
    assert_eq!(reader.read_values("a 5\n".as_bytes(), &network), Ok(vec![1.0, 1.0, 5.0, 1.0]));
    assert_eq!(reader.read_requirements("a 2\n".as_bytes(), &network, 0..=2), Ok(vec![1, 1, 2, 1]));
    assert_eq!(reader.read_edge_weights("a a 2\nb x 3\n".as_bytes(), &network), Ok(vec![2.0, 1.0, 3.0]));
    assert!(reader.read_weights("b 5\n".as_bytes(), &network).unwrap_err().message().contains("is a client"));
    assert!(reader.read_values("x 5\n".as_bytes(), &network).unwrap_err().message().contains("is a site"));

    let system = read("p hs 2 2\n1\n1 2\n").unwrap();
    assert_eq!(reader.read_values("set 1 5\n2 7\n".as_bytes(), &system), Ok(vec![1.0, 1.0, 5.0, 7.0]));
}

fn joined(reader: Reader, sites: &str, clients: &str) -> Network {
    read_with(&reader.read_clients(clients.as_bytes()).unwrap(), sites).unwrap()
}

#[test]
fn two_files_of_points_join_as_one_file_would_across_its_halves() {
    for (seed, header) in iproduct!(0..40, ["x,y", "x,y,z", "lat,lon"]) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut point = || header.split(',').map(|_| f64::from(rng.random_range(-12..12)) / 10.0).join(",");
        let [sites, clients] = [30, 50].map(|count| (0..count).map(|_| point() + "\n").join(""));
        let reader = Reader::new().radius((seed % 8) as f64 * if header == "lat,lon" { 13.0 } else { 0.1 });
        let whole = read_with(&reader, format!("{header}\n{sites}{clients}")).unwrap();
        let network = joined(reader, &format!("{header}\n{sites}"), &format!("{header}\n{clients}"));
        assert!(network.graph().edges().eq(whole.graph().edges().filter(|&(u, v)| u < 30 && v >= 30)));
        assert_eq!((network.site_count(), network.positions()), (Some(30), whole.positions()));
    }
}

#[test]
fn crowds_just_out_of_reach_are_not_compared_pair_by_pair() {
    let crowd = |x: f64| format!("x y\n{}", format!("{x} 0\n").repeat(100_000));
    assert_eq!(joined(Reader::new().radius(1.0), &crowd(0.0), &crowd(1.1)).size(), (200_000, 0));
}

#[test]
fn a_fault_belongs_to_the_file_that_has_it() {
    let within = || Reader::new().radius(1.0);
    assert_eq!(within().read_clients("x,y\n1,2\n3,far\n".as_bytes()).unwrap_err().line(), Some(3));
    assert_eq!(
        within().read_clients("p ds 1 0\n".as_bytes()).unwrap_err().kind(),
        ReadErrorKind::Unsupported
    );
    assert_eq!(
        Reader::new().read_clients("1 2\n".as_bytes()).unwrap_err().option(),
        Some(ReadOption::Radius)
    );
    let reader = within().read_clients("lat,lon\n1,2\n".as_bytes()).unwrap();
    assert_refuses(
        &reader,
        &[("x,y\n1,2\n", 0, "the clients have latitudes"), ("lat,lon\n99,2\n", 2, "Earth")],
    );
}
