//! A fort is a set of vertices in which no other vertex has exactly one neighbour. Observation never
//! spreads into one, so a power dominating set has a member in or next to every fort (Brimkov, Fast
//! and Hicks, 2019). Where only some buses pass observation on, it is a set that holds exactly one of no
//! such bus and its neighbours.

use std::hash::BuildHasher;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rustc_hash::FxBuildHasher;

use crate::formulation::{Cuts, Row, Separator};
use crate::graph::observation::{Observation, Spread};
use crate::graph::{Graph, VertexSet};
use crate::search::Random;

#[derive(Clone, Debug)]
pub(crate) struct Forts {
    pub(crate) spread: Spread,
    /// The rows leave these out, and are the shorter for it.
    pub(crate) forbidden: VertexSet,
}

impl Separator for Forts {
    fn name(&self) -> &str {
        "forts"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        self.separate(graph, set, &|_| 0.0, cuts);
    }

    fn strengthen(&self, graph: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        if super::fits(graph, point) {
            let whole = graph.vertices().filter(|&v| point[v] > 0.99).collect();
            self.separate(graph, &whole, &|v| point[v], cuts);
        }
    }
}

impl Forts {
    /// Adds the rows of disjoint forts that `set` leaves hidden. It reveals each hidden part by further
    /// members, those of most `value` first, but for any that would reveal the rest of it. Those make a
    /// row that no shorter one implies.
    fn separate(&self, graph: &Graph, set: &VertexSet, value: &dyn Fn(usize) -> f64, cuts: &mut Cuts<'_>) {
        let mut random = Random::seed_from_u64(FxBuildHasher.hash_one(set.to_vec()));
        let mut observation = Observation::of(graph, &self.spread, set.iter());
        let mut seen = VertexSet::with_capacity(graph.vertex_count());
        let mut parts = hidden_parts(graph, &observation, graph.vertices(), &mut seen);
        while let Some(mut part) = parts.pop() {
            let size = part.iter().filter(|&&v| observation.is_hidden(v)).count();
            part.shuffle(&mut random);
            part.sort_by(|&a, &b| value(b).total_cmp(&value(a)));
            let (mut left, mut row) = (size, Vec::new());
            for &vertex in part.iter().filter(|&&v| !self.forbidden.contains(v)) {
                let before = observation.observed().len();
                match observation.add(vertex) {
                    revealed if revealed < left => left -= revealed,
                    _ => {
                        observation.undo(before);
                        row.push(vertex);
                    }
                }
                if !cuts.go_on(observation.take_work() + 40) {
                    return;
                }
                // By now it may have fallen apart, and each piece holds a fort of its own.
                if 2 * left <= size {
                    break;
                }
            }
            if 2 * left <= size {
                parts.extend(hidden_parts(graph, &observation, part.into_iter(), &mut seen));
            } else {
                cuts.add(Row::at_least(row, 1));
            }
            if cuts.is_done() {
                return;
            }
        }
    }
}

/// The hidden vertices of `region` with their neighbours, in parts that do not affect one another.
/// `seen` is left empty.
fn hidden_parts(
    graph: &Graph,
    observation: &Observation<'_>,
    region: impl Iterator<Item = usize>,
    seen: &mut VertexSet,
) -> Vec<Vec<usize>> {
    let mut parts = Vec::new();
    for root in region.filter(|&v| observation.is_hidden(v)) {
        if !seen.insert(root) {
            continue;
        }
        let (mut part, mut head) = (vec![root], 0);
        while let Some(&vertex) = part.get(head) {
            head += 1;
            let is_linked = |other: usize| observation.is_hidden(vertex) || observation.is_hidden(other);
            part.extend(graph.neighbors(vertex).filter(|&other| is_linked(other) && seen.insert(other)));
        }
        parts.push(part);
    }
    parts.iter().flatten().for_each(|&vertex| _ = seen.remove(vertex));
    parts
}
