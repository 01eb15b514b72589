//! Locating domination, defined outside the crate: the fewest detectors that tell where a fault is.
//! A detector knows of a fault at its own vertex, and senses one next to it without knowing which.
//! So no two vertices without a detector may have the same detectors among their neighbours.
//!
//!     cargo run --release --example locating_domination [GRAPH_FILE]
//!
//! Each pair of vertices needs a detector on one of them, or next to just one. Few of those rows ever
//! matter, so a separator finds them as they are broken.

use std::collections::HashMap;

use domination::formulation::{Cuts, Formulation, Row, Separator};
use domination::graph::{Graph, VertexSet, generate};
use domination::io::{Network, Reader};
use domination::problem::Dominating;
use domination::{DominationProblem, Error, Solver, Violation};

struct Locating;

impl DominationProblem for Locating {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Dominating::new().formulate(graph)?;
        formulation.add_separator(Pairs);
        Ok(formulation)
    }

    fn check(&self, graph: &Graph, set: &VertexSet) -> Result<(), Violation> {
        Dominating::new().check(graph, set)?;
        match confused(graph, set).next() {
            Some(pair) => Err(Violation::Other {
                message: "no detector tells these apart".into(),
                vertices: pair.into(),
            }),
            None => Ok(()),
        }
    }
}

/// Pairs of vertices outside `set` that have the same neighbours in it.
fn confused(graph: &Graph, set: &VertexSet) -> impl Iterator<Item = [usize; 2]> {
    let mut by_detectors = HashMap::new();
    graph.vertices().filter(|&vertex| !set.contains(vertex)).filter_map(move |vertex| {
        let detectors: Vec<usize> = graph.neighbors(vertex).filter(|&other| set.contains(other)).collect();
        Some([by_detectors.insert(detectors, vertex)?, vertex])
    })
}

/// The rows "some detector tells these two apart".
struct Pairs;

impl Separator for Pairs {
    fn name(&self) -> &str {
        "pairs"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        for [u, v] in confused(graph, set) {
            let only =
                |a: usize, b: usize| graph.neighbors(a).filter(move |&w| w != b && !graph.has_edge(b, w));
            cuts.add(Row::at_least(only(u, v).chain(only(v, u)).chain([u, v]), 1));
            if cuts.is_done() {
                return;
            }
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let building = match std::env::args_os().nth(1) {
        Some(path) => Reader::new().open(path)?.single()?,
        None => Network::from(generate::unit_disk(80, 0.14, 1)?.0),
    };
    let outcome = Solver::new().solve_instance(&building.instance()?, &Locating)?;
    let rooms: Vec<_> =
        outcome.set().unwrap_or_default().iter().filter_map(|&room| building.label(room)).collect();
    println!(
        "{} detectors locate a fault among {} vertices: {rooms:?}",
        rooms.len(),
        building.graph().vertex_count()
    );
    Ok(())
}

#[test]
fn the_solver_agrees_with_brute_force() -> Result<(), Error> {
    domination::brute_force::compare(|_| Ok(Locating))
}
