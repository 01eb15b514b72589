//! What each kind of input says of distances, and a MATPOWER case of its buses.

use domination::io::{ReadError, Reader};
use domination::{Center, Solver};

use crate::{read, read_with};

/// The least radius for one member, and the notes.
fn radius(reader: Reader, clients: Option<&str>, file: &str) -> Result<(f64, String), ReadError> {
    let reader = reader.for_distances(true);
    let reader = if let Some(clients) = clients { reader.read_clients(clients.as_bytes())? } else { reader };
    let network = read_with(&reader, file)?;
    let center = Center::new(1, network.distances()?)?;
    let outcome = Solver::new().center(&network.instance()?, &center)?.outcome;
    Ok((outcome.value().unwrap_or(f64::INFINITY), network.notes().join("; ")))
}

#[test]
fn each_kind_of_input_has_its_own_distance() {
    let (plain, sides) = (Reader::new, || Reader::new().two_mode(true));
    let gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 km 7 ] ]";
    for (reader, clients, file, expected) in [
        (plain(), None, "a b\nb c\nc d\n", 2.0),
        (plain(), None, "p ds 5 4\n1 2\n2 3\n3 4\n4 5\n", 2.0),
        (plain(), None, "a b 4\nb c 5\nc d 9\n", 9.0),
        (plain(), None, "from,to,km\na,b,0.1\nb,c,0.2\nc,d,0.3\n", 0.3),
        (plain(), None, "from,to,kind\na,b,road\nb,c,rail\n", 1.0),
        (plain(), None, "p sp 3 2\na 1 2 4\na 2 3 5\n", 5.0),
        (plain().directed(true), None, "p sp 3 2\na 1 2 4\na 2 3 5\n", 9.0),
        (plain().directed(true), None, "a b\nb c\n", 2.0),
        (plain().edge_values("min"), None, "from,to,km,min\na,b,1,6\nb,c,1,7\n", 7.0),
        (plain().at_most(6.0), None, "a b 6\nb c 6\nc d 6\na d 7\nb d 7\n", 12.0),
        (plain().at_least(0.5), None, "a b 0.9\nb c 0.8\nc d 0.7\na c 0.1\n", 2.0),
        (plain(), None, gml, 1.0),
        (plain().edge_values("km"), None, gml, 7.0),
        // A full matrix has no shortcuts, and one with zeros for missing edges has paths.
        (plain(), None, ",a,b,c,d\na,0,1,9,8\nb,1,0,1,7\nc,9,1,0,1\nd,8,7,1,0\n", 7.0),
        (plain(), None, ",a,b,c,d\na,0,4,0,0\nb,4,0,5,0\nc,0,5,0,9\nd,0,0,9,0\n", 9.0),
        (sides(), None, ",p,q,r\nwest,0,1,9\neast,8,1,1\n", 8.0),
        (sides(), None, ",p,q,r\nwest,0,0,3\neast,,1,1\n", 3.0),
        (sides(), None, "client,site,minutes\np,west,1\nq,west,1\nq,east,1\nr,east,1\n", f64::INFINITY),
        (plain(), Some("a\nd\n"), "a b 4\nb c 5\nc d 2\n", 7.0),
        (plain(), Some("New York\nLos Angeles\n"), "from,to,km\nNew York,x,3\nx,Los Angeles,4\n", 4.0),
        (plain(), Some("a\nd\n"), "a b\nb c\nc d\n", 2.0),
        (plain(), Some("id,x,y\na,0,0\nc,1,1\n"), "a b 4\nb c 5\n", 5.0),
        (plain(), None, "id,x,y\na,0,0\nb,3,4\nc,6,8\n", 5.0),
        (plain(), None, "x,y\n0,0\n3,4\n6,8\n", 5.0),
        (plain(), None, "0.5 0\n3.5 4\n6.5 8\n", 5.0),
        (plain().columns(["id", "x", "y"]), None, "1 0 0\n2 3 4\n3 6 8\n", 5.0),
        (plain().format("coordinates".parse().unwrap()), None, "0 0\n3 4\n6 8\n", 5.0),
        (plain(), Some("0 3\n9 0\n"), "0 0\n4 0\n", 5.0),
        (plain(), Some("id,x,y\na,0,3\nb,9,0\n"), "id,x,y\na,0,0\nb,4,0\n", 5.0),
    ] {
        assert_eq!(radius(reader, clients, file).map(|answer| answer.0), Ok(expected), "{file}");
    }
    let (degree, _) = radius(plain(), None, "lat,lon\n0,0\n0,1\n0,2\n").unwrap();
    assert!((degree - 111.195).abs() < 1e-3, "{degree}");
    assert!(radius(plain(), None, gml).unwrap().1.contains("hops, though the edges have `km`"));
}

#[test]
fn distances_that_are_in_doubt_are_refused() {
    let points = "id,x,y\na,0,0\nb,3,4\n";
    for (reader, clients, file, words) in [
        (Reader::new(), None, "from,to,km,min\na,b,1,6\nb,c,1,7\n", "distances need the length of each edge"),
        (Reader::new(), None, "a b 4\nb c -5\n", "line 2: the length -5 is negative"),
        (Reader::new().radius(3.0), None, points, "takes no radius"),
        (Reader::new(), Some("id,x,y\np,1,1\nq,2,far\n"), points, "line 3, expected a coordinate"),
        (Reader::new(), Some("a\nb\n"), points, "so the clients must be too"),
        (Reader::new(), Some("a\nz\n"), "a b 4\nb c 5\n", "among the clients"),
    ] {
        let error = radius(reader, clients, file).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_bus_without_load_or_supply_has_zero_injection() {
    let buses = "mpc.bus = [\n1 3 0 0;\n2 1 5 0;\n3 1 0 2;\n4 1 0 0;\n5 2 0 0;\n6 4 0 0;\n7 1 0 0;\n];\n";
    let grid = format!("{buses}mpc.branch = [\n1 2;\n2 3;\n3 4;\n4 5;\n5 7;\n];\n");
    let generators = "mpc.gen = [\n1 0 0 0 0 1 100 1;\n5 0 0 0 0 1 100 0;\n];\n";
    let labels = |rest: &str| {
        let network = read(format!("{grid}{rest}")).unwrap();
        let label = |&bus: &usize| network.label(bus).unwrap().to_string();
        Some(network.zero_injection_buses()?.iter().map(label).collect::<Vec<_>>().join(" "))
    };
    for (after, expected) in [
        ("", Some("4 5 7")),
        ("mpc.dcline = [\n4 2 1;\n5 7 0;\n];", Some("5 7")),
        ("mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;", Some("4 5 7")),
        ("mpc.bus(4, PD) = 1;", None),
        ("mpc.gen(2, GEN_STATUS) = 1;", None),
    ] {
        assert_eq!(labels(&format!("{generators}{after}")).as_deref(), expected, "{after}");
    }
    assert_eq!((labels(""), labels("mpc.gen = [\n1 0;\n];")), (None, None));
}
