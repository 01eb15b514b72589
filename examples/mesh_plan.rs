//! A mesh network for a town, from the positions of its roofs and homes: the cheapest plan that serves
//! 95% of the people, what each failure cuts off, and what each budget buys.
//!
//!     cargo run --release --features csv --example mesh_plan
//!
//! It writes a map, a table, GeoJSON and a curve to `target/mesh`.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::time::Duration;

use domination::Solver;
use domination::io::{Reader, write_curve_svg};
use domination::problem::Relay;

const ROOFS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/mesh/roofs.csv");
const HOMES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/mesh/homes.csv");
const FOLDER: &str = "target/mesh";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A radio serves homes within 350 m, and talks to radios within 600 m.
    let reader = Reader::new().radius(0.35).link_radius(0.6).read_clients(File::open(HOMES)?)?;
    let network = reader.load(ROOFS)?;
    let town = (network.instance()?)
        .weights(reader.read_weights(File::open(ROOFS)?, &network)?)?
        .values(reader.read_values(File::open(HOMES)?, &network)?)?
        .gateways([network.vertex("r1").ok_or("there is no roof r1")?])?;
    let problem = Relay::new().within_hops(5)?;
    let solver = Solver::new().time_limit(Duration::from_secs(30));
    fs::create_dir_all(FOLDER)?;
    let create = |name: &str| File::create(format!("{FOLDER}/{name}"));

    let outcome = solver.solve_instance(&town.clone().serve(95, 100)?, &problem)?;
    println!("{}", network.labelled(&outcome));
    let set = outcome.set().ok_or("no plan was found")?;
    let plan = network.plan(&town, &problem, set)?;
    plan.write_svg(create("map.svg")?, "95% of the people, within 5 hops of the gateway")?;
    plan.write_csv(create("plan.csv")?)?;
    plan.write_geojson(create("plan.geojson")?)?;

    let mut outages = town.failures(&problem, set.iter().copied())?;
    outages.sort_by_key(|outage| Reverse(outage.worth as u64));
    println!("\nfailure  radios  people");
    for outage in &outages {
        let roof = network.label(outage.member).ok_or("a member has no label")?.to_string();
        println!("{roof:<7} {:>7} {:>7}", outage.members, outage.worth);
    }

    let curve = solver.curve(&town, &problem, (1..=7).map(|step| f64::from(100 * step)))?;
    write_curve_svg(create("curve.svg")?, &curve, ["rent", "people served"], "What each budget buys")?;
    println!("\nbudget   people");
    for (budget, outcome) in &curve {
        println!("{budget:<7} {:>7}", outcome.value().unwrap_or(0.0));
    }
    Ok(())
}
