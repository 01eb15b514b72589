//! A greedy completion of a set to one that observes the whole graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::formulation::Formulation;
use crate::graph::observation::{Observation, Spread};
use crate::graph::{GoOn, VertexSet};

/// Adds the vertex that reveals most for its cost while any is hidden, and then drops what is spare.
/// If it is stopped, it completes the set in one pass and drops nothing.
pub(crate) fn observe_all(formulation: &Formulation, spread: &Spread, set: &mut VertexSet, go_on: GoOn<'_>) {
    let Formulation { graph, costs, required, forbidden, .. } = formulation;
    let mut observation = Observation::of(graph, spread, []);
    let without_members = observation.observed().len();
    observation.add_all(set.iter().filter(|&member| member < graph.vertex_count()));
    // The bits of positive floats sort as the floats do.
    let merit = |observation: &mut Observation<'_>, vertex: usize| {
        let before = observation.observed().len();
        let revealed = observation.add(vertex);
        observation.undo(before);
        (revealed as f64 / (costs[vertex] as f64).max(0.5)).to_bits()
    };
    let (mut queue, mut changed) = (BinaryHeap::new(), graph.vertices().collect::<Vec<_>>());
    while go_on(observation.take_work() + 30) && observation.observed().len() < graph.vertex_count() {
        if let Some(vertex) = changed.pop() {
            if !forbidden.contains(vertex) && observation.is_useful(vertex) {
                queue.push((merit(&mut observation, vertex), vertex));
            }
            continue;
        }
        let Some((queued, vertex)) = queue.pop() else { break };
        if merit(&mut observation, vertex) < queued {
            changed.push(vertex);
            continue;
        }
        let before = observation.observed().len();
        observation.add(vertex);
        set.insert(vertex);
        // A member can reveal more than before next to what is newly observed.
        changed.extend(observation.observed()[before..].iter().flat_map(|&v| graph.neighbors(v as usize)));
        changed.sort_unstable();
        changed.dedup();
    }
    set.extend(graph.vertices().filter(|&v| !forbidden.contains(v) && observation.add(v) > 0));
    if !go_on(observation.take_work()) {
        return;
    }
    let mut members: Vec<usize> = set.iter().filter(|&member| !required.contains(member)).collect();
    members.sort_by_key(|&member| (Reverse(costs[member]), graph.degree(member)));
    observation.undo(without_members);
    observation.add_all(required.iter());
    let mut needed = Vec::new();
    observation.list_needed(&members, true, &mut needed, go_on);
    *set = required.iter().chain(needed).collect();
}
