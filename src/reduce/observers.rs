//! The reductions of power domination (Bläsius and Göttlicher, 2023).

use std::cmp::Reverse;

use crate::formulation::{Formulation, Infeasibility};
use crate::graph::GoOn;
use crate::graph::observation::{Observation, Spread};

/// Forbids each vertex whose neighbourhood another that costs no more observes, and requires each
/// without which the rest do not observe all, until nothing changes. Some optimal set remains.
pub(crate) fn fix_observers(
    formulation: &mut Formulation,
    spread: &Spread,
    go_on: GoOn<'_>,
) -> Result<(), Infeasibility> {
    let mut by_all = Observation::of(&formulation.graph, spread, []);
    if !by_all.add_until(formulation.allowed().iter(), go_on) {
        return Ok(());
    } else if let Some(vertex) = by_all.first_hidden() {
        return Err(Infeasibility::Unservable { vertex });
    }
    let Formulation { graph, costs, required, forbidden, .. } = formulation;
    let mut observation = Observation::of(graph, spread, required.iter());
    let mut free: Vec<usize> =
        graph.vertices().filter(|&v| !required.contains(v) && !forbidden.contains(v)).collect();
    loop {
        forbidden.extend(free.iter().copied().filter(|&v| !observation.is_useful(v)));
        let mut strong_first = free.clone();
        strong_first.sort_by_key(|&v| (costs[v], Reverse(graph.degree(v))));
        for vertex in strong_first {
            if forbidden.contains(vertex) {
                continue;
            }
            let before = observation.observed().len();
            observation.add(vertex);
            let revealed = observation.observed()[before..].iter().map(|&v| v as usize);
            let near = revealed.flat_map(|v| graph.neighbors(v).chain([v]));
            forbidden.extend(
                near.filter(|&v| v != vertex && costs[v] >= costs[vertex] && !observation.is_useful(v)),
            );
            observation.undo(before);
            if !go_on(2 * observation.take_work()) {
                return Ok(());
            }
        }
        free.retain(|&v| !forbidden.contains(v));
        let mut needed = Vec::new();
        observation.list_needed(&free, false, &mut needed, go_on);
        if needed.is_empty() {
            return Ok(());
        }
        required.extend(needed.iter().copied());
        observation.add_all(needed);
        free.retain(|&v| !required.contains(v));
    }
}
